//! What a file is wanted for.

use crate::files;
use crate::text::{Language, say};
use crate::ui::command::Command;
use crate::ui::export::Export;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    Import,
    Timetable,
    Save,
    LoadPhrasebook,
    SavePhrasebook,
    Export(Export),
    SaveExploration,
    SaveDossier,
    /// An earlier version of the line.
    Compare,
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "open-title",
            Self::Import => "import-title",
            Self::Timetable => "feed-import",
            Self::Save => "save-title",
            Self::LoadPhrasebook => "phrasebook-load",
            Self::SavePhrasebook => "phrasebook-export",
            Self::Export(export) => export.name(),
            Self::SaveExploration => "explore-save",
            Self::SaveDossier => "review-save",
            Self::Compare => "compare-with-file",
        }
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Save | Self::SavePhrasebook | Self::Export(_) | Self::SaveExploration | Self::SaveDossier)
    }

    /// A new file gets the first.
    pub fn extensions(self) -> Vec<&'static str> {
        match self {
            Self::Open | Self::Save | Self::Compare | Self::Export(Export::Run) => vec![files::EXTENSION, "toml"],
            Self::Import => crate::files::import::EXTENSIONS.into(),
            Self::Timetable => ["zip"].into_iter().chain(files::import::EXTENSIONS).collect(),
            Self::LoadPhrasebook | Self::SavePhrasebook => vec!["toml"],
            Self::Export(export) => vec![export.extension()],
            Self::SaveExploration | Self::SaveDossier => vec!["html"],
        }
    }

    /// What files of its kind are called.
    pub fn kind(self, language: Language) -> String {
        match self {
            Self::Open | Self::Save | Self::Compare | Self::Export(Export::Run) => say!(language, "open-filter"),
            Self::Import => say!(language, "import-filter"),
            Self::Timetable => say!(language, "feed-filter"),
            _ => self.extensions()[0].to_uppercase(),
        }
    }

    pub fn fits(self, path: &Path) -> bool {
        path.extension()
            .is_some_and(|found| self.extensions().iter().any(|extension| found.eq_ignore_ascii_case(extension)))
    }

    /// The path, as a file of the kind that is written.
    pub fn complete(self, path: PathBuf) -> PathBuf {
        if self.fits(&path) { path } else { path.with_added_extension(self.extensions()[0]) }
    }

    /// What is done with the file.
    pub fn command(self, path: PathBuf) -> Command {
        match self {
            Self::Open | Self::Import => Command::Open(path),
            Self::Timetable => Command::ReadTimetable(path),
            Self::Save => Command::SaveAs(path),
            Self::LoadPhrasebook => Command::UsePhrasebook(Some(path)),
            Self::SavePhrasebook => Command::ExportPhrasebook(path),
            Self::Export(export) => Command::Export(export, path),
            Self::SaveExploration => Command::SaveExploration(path),
            Self::SaveDossier => Command::SaveDossier(path),
            Self::Compare => Command::CompareWith(path),
        }
    }
}
