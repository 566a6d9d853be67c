//! A small log, so that a user has something to send with a fault report.

use log::{Level, LevelFilter, Log, Metadata, Record};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

const NAME: &str = "contravia.log";
/// A log that has grown past its size takes this name, in place of the one before it.
const EARLIER: &str = "contravia.earlier.log";
const MOST_BYTES: u64 = 128 << 10;

/// On this machine, where the settings may roam with the user.
pub fn folder() -> Option<PathBuf> {
    let folders = crate::ui::settings::user_folders()?;
    Some(folders.state_dir().unwrap_or(folders.data_local_dir()).join("logs"))
}

/// A log that cannot be written is no cause to stop.
pub fn start() {
    _ = log::set_logger(Box::leak(Box::new(LogFile(Mutex::new(folder())))));
    log::set_max_level(LevelFilter::Info);
    log::info!("{}", program());
}

pub fn program() -> String {
    use std::env::consts::{ARCH, OS};
    format!("Contravía {} on {OS} {ARCH}", env!("CARGO_PKG_VERSION"))
}

pub fn now() -> String {
    humantime::format_rfc3339_seconds(SystemTime::now().max(SystemTime::UNIX_EPOCH)).to_string()
}

struct LogFile(Mutex<Option<PathBuf>>);

impl Log for LogFile {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn || metadata.target().starts_with("contravia")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            super::file_dialog::overhear(record);
            let row = format!("{} {} {} {}\n", now(), std::process::id(), record.level(), record.args());
            if let Ok(Some(folder)) = self.0.lock().as_deref() {
                _ = append(folder, &row);
            }
        }
    }

    fn flush(&self) {}
}

/// The file is not kept open, so that several windows can share it and the user can delete it.
fn append(folder: &Path, row: &str) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let path = folder.join(NAME);
    if std::fs::metadata(&path).is_ok_and(|file| file.len() > MOST_BYTES) {
        std::fs::rename(&path, folder.join(EARLIER))?;
    }
    File::options().create(true).append(true).open(path)?.write_all(row.as_bytes())
}

#[cfg(test)]
#[test]
fn the_log_stays_small_and_keeps_the_latest_rows() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("logs");
    (0..1000).for_each(|number| append(&folder, &format!("{number:>999}\n")).unwrap());
    let sizes: Vec<_> =
        std::fs::read_dir(&folder).unwrap().map(|file| file.unwrap().metadata().unwrap().len()).collect();
    assert!(sizes.len() == 2 && sizes.iter().all(|&size| size <= MOST_BYTES + 1000), "{sizes:?}");
    assert!(std::fs::read_to_string(folder.join(NAME)).unwrap().ends_with(" 999\n"));
}
