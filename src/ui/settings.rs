//! The user's preferences and recent files, kept in the platform's configuration folder.

use super::simulate::Drawer;
use super::zoom::Zoom;
use crate::files;
use crate::text::Language;
use serde::{Deserialize, Serialize};
use std::io;
use std::path::PathBuf;

const MOST_RECENT_FILES: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// `None` follows the system.
    pub language: Option<Language>,
    pub light_theme: bool,
    pub presentation_size: bool,
    pub recent_files: Vec<PathBuf>,
    pub phrasebook: Option<PathBuf>,
    #[serde(skip_serializing_if = "is_default")]
    pub drawer: Drawer,
    #[serde(skip_serializing_if = "is_default")]
    pub zoom: Zoom,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub fn user_folders() -> Option<directories::ProjectDirs> {
    directories::ProjectDirs::from("", "", "Contravia")
}

impl Settings {
    pub fn remember(&mut self, path: PathBuf) {
        // TOML cannot hold a name that is not Unicode.
        if path.to_str().is_some() {
            self.recent_files.retain(|other| *other != path);
            self.recent_files.insert(0, path);
            self.recent_files.truncate(MOST_RECENT_FILES);
        }
    }
}

pub struct Store {
    pub settings: Settings,
    folder: Option<PathBuf>,
}

impl Store {
    pub fn in_user_folder() -> Self {
        Self::in_folder(user_folders().map(|folders| folders.config_dir().to_owned()))
    }

    /// Missing or damaged settings give the defaults: they must never stop a start.
    pub fn in_folder(folder: Option<PathBuf>) -> Self {
        let text = folder.as_ref().and_then(|folder| std::fs::read_to_string(folder.join("settings.toml")).ok());
        let mut settings: Settings = text.and_then(|text| toml::from_str(&text).ok()).unwrap_or_default();
        settings.recent_files.retain(|path| path.file_name().is_some());
        settings.recent_files.truncate(MOST_RECENT_FILES);
        Self { settings, folder }
    }

    /// Where copies of unsaved work go.
    pub fn recovery_folder(&self) -> Option<PathBuf> {
        self.folder.as_ref().map(|folder| folder.join("recovery"))
    }

    pub fn save(&self) -> io::Result<()> {
        let Some(folder) = &self.folder else { return Ok(()) };
        std::fs::create_dir_all(folder)?;
        let text = toml::to_string(&self.settings).map_err(io::Error::other)?;
        files::write_toml(&folder.join("settings.toml"), text).map_err(io::Error::other)
    }
}
