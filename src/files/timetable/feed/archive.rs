//! The files of a feed, in a zip or a folder, and how large they may be.

use crate::files::disk::source::{FileError, open_file};
use crate::text::phrase;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use zip::ZipArchive;
use zip::result::ZipError;

pub const MOST_ZIP_MEGABYTES: u64 = 128;
/// Of the files that are read. Nine times Renfe's long-distance feed.
pub const MOST_UNPACKED_MEGABYTES: u64 = 512;

const STOP_TIMES: &str = "stop_times.txt";
pub const FILES: [&str; 7] =
    ["stops.txt", "routes.txt", "trips.txt", STOP_TIMES, "calendar.txt", "calendar_dates.txt", "frequencies.txt"];

pub struct Archive {
    pub path: PathBuf,
    /// `None` for a folder.
    zip: Option<ZipArchive<File>>,
    /// By the name that GTFS gives it.
    members: BTreeMap<&'static str, Member>,
}

struct Member {
    stored_as: String,
    size: u64,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let fail = |cause| FileError::of(path, cause);
        let (zip, listed) = if path.is_dir() { (None, list_folder(path)?) } else { list_zip(path)? };
        // People zip the folder, and not only its files.
        let split = |member: &Member| {
            let name = member.stored_as.to_lowercase();
            let (folder, file) = name.split_at(name.rfind(['/', '\\']).map_or(0, |at| at + 1));
            (folder.to_owned(), file.to_owned())
        };
        let folders: Vec<_> = listed.iter().map(split).filter(|(_, file)| file == STOP_TIMES).collect();
        let folder = match &folders[..] {
            [] => return Err(fail(phrase!("feed-lacks-file", file = STOP_TIMES))),
            [(folder, _)] => folder,
            _ => return Err(fail(phrase!("feed-several"))),
        };
        let known = listed.into_iter().filter_map(|member| {
            let (within, file) = split(&member);
            Some((FILES.into_iter().find(|known| *known == file && within == *folder)?, member))
        });
        let members: BTreeMap<_, _> = known.collect();
        if members.values().map(|member| member.size).fold(0, u64::saturating_add) > MOST_UNPACKED_MEGABYTES << 20 {
            return Err(fail(phrase!("feed-unpacks-too-large", most = MOST_UNPACKED_MEGABYTES)));
        }
        Ok(Self { path: path.to_owned(), zip, members })
    }

    pub fn has(&self, file: &str) -> bool {
        self.members.contains_key(file)
    }

    /// With the size that it is said to have, which its reader has to hold it to.
    pub fn file(&mut self, file: &str) -> Result<(Box<dyn Read + '_>, u64), FileError> {
        let lacking = || FileError::of(&self.path, phrase!("feed-lacks-file", file = file));
        let Member { stored_as, size } = self.members.get(file).ok_or_else(lacking)?;
        let damaged = |error: ZipError| FileError::of(&self.path, phrase!("feed-damaged", cause = error));
        let bytes: Box<dyn Read> = match &mut self.zip {
            Some(zip) => Box::new(zip.by_name(stored_as).map_err(damaged)?),
            None => Box::new(open_file(&self.path.join(stored_as))?),
        };
        Ok((bytes, *size))
    }
}

fn list_folder(path: &Path) -> Result<Vec<Member>, FileError> {
    let entries = path.read_dir().map_err(|error| FileError::of(path, phrase!("file-unreadable", cause = error)))?;
    let members = entries.flatten().filter_map(|entry| {
        let size = entry.path().metadata().ok().filter(|data| data.is_file())?.len();
        Some(Member { stored_as: entry.file_name().into_string().ok()?, size })
    });
    Ok(members.collect())
}

fn list_zip(path: &Path) -> Result<(Option<ZipArchive<File>>, Vec<Member>), FileError> {
    let file = open_file(path)?;
    if file.metadata().is_ok_and(|data| data.len() > MOST_ZIP_MEGABYTES << 20) {
        return Err(FileError::of(path, phrase!("file-too-large", most = MOST_ZIP_MEGABYTES)));
    }
    let damaged = |error: ZipError| FileError::of(path, phrase!("feed-damaged", cause = error));
    let mut zip = ZipArchive::new(file).map_err(damaged)?;
    let mut members = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        members.push(Member { stored_as: entry.name().map_err(damaged)?.to_string(), size: entry.size() });
    }
    Ok((Some(zip), members))
}
