//! The report that a crash leaves beside the log.

use super::log_file;
use std::any::Any;
use std::backtrace::Backtrace;
use std::io::Write;
use std::path::Path;

const MOST_REPORTS: usize = 10;
const REPORT: &str = "crash_";

/// On any thread. Unsaved work needs nothing here: its copy was written as it changed.
pub fn report_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(&panic.to_string());
        usual(panic);
    }));
}

/// Windows ends a program in silence when its code, or a graphics driver's, faults.
/// `then` gets the cause, and says whether the program has done its job after all.
#[cfg(windows)]
pub fn report_faults(then: impl Fn(&str) -> Result<(), String> + Send + Sync + 'static) {
    use windows_sys::Win32::System::Diagnostics::Debug::{EXCEPTION_POINTERS, SetUnhandledExceptionFilter};
    type Then = Box<dyn Fn(&str) -> Result<(), String> + Send + Sync>;
    static THEN: std::sync::Mutex<Option<Then>> = std::sync::Mutex::new(None);

    unsafe extern "system" fn on_fault(fault: *const EXCEPTION_POINTERS) -> i32 {
        // SAFETY: Windows gives a filter valid pointers.
        let record = unsafe { &*(*fault).ExceptionRecord };
        let (code, address) = (record.ExceptionCode, record.ExceptionAddress as usize);
        // It is taken, so that a second fault only ends the program. This thread may have run out of stack.
        let then = THEN.lock().ok().and_then(|mut then| then.take());
        let outcome = std::thread::Builder::new().spawn(move || {
            let cause = format!("exception {code:#010x} at {address:#x}");
            report(&cause);
            then.is_some_and(|then| then(&cause).is_ok())
        });
        let is_well = outcome.is_ok_and(|thread| thread.join().unwrap_or(false));
        std::process::exit(if is_well { 0 } else { super::last_words::STATUS })
    }

    THEN.lock().into_iter().zip([then]).for_each(|(mut slot, then)| *slot = Some(Box::new(then)));
    // SAFETY: the filter is a function of the right type, and lasts as long as the program.
    unsafe { SetUnhandledExceptionFilter(Some(on_fault)) };
}

pub fn message_of(panic: &(dyn Any + Send)) -> &str {
    panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str)).unwrap_or_default()
}

fn report(cause: &str) {
    let text = format!("{}\n{cause}\n\n{}\n", log_file::program(), Backtrace::force_capture());
    log_file::folder().into_iter().for_each(|folder| _ = write(&folder, &log_file::now(), &text));
    log::error!("{cause}");
}

/// Only the latest few are kept.
fn write(folder: &Path, time: &str, text: &str) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    // Windows allows no colon in a name. One panic may bring on another within the second.
    let path = folder.join(format!("{REPORT}{}.txt", time.replace(':', "-")));
    std::fs::File::options().create(true).append(true).open(path)?.write_all(text.as_bytes())?;
    let names = std::fs::read_dir(folder)?.filter_map(|file| file.ok()?.file_name().into_string().ok());
    let mut reports: Vec<_> = names.filter(|name| name.starts_with(REPORT)).collect();
    reports.sort();
    reports.iter().rev().skip(MOST_REPORTS).try_for_each(|name| std::fs::remove_file(folder.join(name)))
}

#[cfg(test)]
#[test]
fn only_the_latest_reports_are_kept_and_nothing_else_is_removed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("contravia.log"), "").unwrap();
    (10..25).for_each(|minute| write(folder.path(), &format!("2026-01-01T08:{minute}:00Z"), "cause").unwrap());
    let exists = |name: &str| folder.path().join(name).exists();
    assert!(
        exists("contravia.log")
            && exists("crash_2026-01-01T08-15-00Z.txt")
            && !exists("crash_2026-01-01T08-14-00Z.txt")
    );
}
