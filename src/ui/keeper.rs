//! Where the document in hand is saved, whether it has been, and the copy that outlives a crash.

use crate::edit::Document;
use crate::files::recovery::Autosave;
use crate::files::{FileError, Home, NotSaved};
use std::path::{Path, PathBuf};

pub struct Keeper {
    home: Option<Home>,
    /// The document as its file has it, or as it came.
    saved: Option<Document>,
    autosave: Option<Autosave>,
}

impl Keeper {
    pub fn new(home: Option<Home>, saved: Option<Document>, recovery_folder: Option<PathBuf>) -> Self {
        Self { home, saved, autosave: recovery_folder.map(|folder| Autosave::in_folder(&folder)) }
    }

    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| home.path.as_path())
    }

    pub fn saved(&self) -> Option<&Document> {
        self.saved.as_ref()
    }

    pub fn has_changes(&self, document: &Document) -> bool {
        self.saved.as_ref() != Some(document)
    }

    /// A failure changes nothing. With `overrules`, it replaces what others have saved to the document's file since.
    pub fn save(&mut self, document: &Document, path: PathBuf, overrules: bool) -> Result<(), NotSaved> {
        let mut home = match &self.home {
            Some(home) if home.path == path => home.clone(),
            earlier => Home::chosen(path, earlier.as_ref()),
        };
        home.save(document, overrules)?;
        (self.home, self.saved) = (Some(home), Some(document.clone()));
        self.give_up();
        Ok(())
    }

    /// After each change.
    pub fn protect(&mut self, document: &Document) -> Result<(), FileError> {
        let (has_changes, origin) = (self.has_changes(document), self.home.as_ref().map(|home| home.path.as_path()));
        match &mut self.autosave {
            Some(autosave) if has_changes => return autosave.write(document, origin),
            _ => self.give_up(),
        }
        Ok(())
    }

    /// A run, as it would be saved, takes the place of its document's copy. It belongs to the document's file only if
    /// that has changes to come.
    pub fn protect_run(&mut self, document: &Document, run: &Document) -> Result<(), FileError> {
        let origin = self.home.as_ref().filter(|_| self.has_changes(document)).map(|home| home.path.as_path());
        self.autosave.as_mut().map_or(Ok(()), |autosave| autosave.write(run, origin))
    }

    pub fn give_up(&mut self) {
        self.autosave.iter_mut().for_each(Autosave::discard);
    }
}
