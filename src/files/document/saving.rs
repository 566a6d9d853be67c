//! Saving a document where it came from, with its author's comments, and never over somebody else's work unasked.

use super::writing::{scenario_to_toml, to_toml};
use crate::edit::Document;
use crate::files::disk::replacing::{Staged, write_atomically};
use crate::files::disk::source::{FileError, Source};
use crate::files::syntax::comments;
use crate::line::Line;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The file that a document is saved to.
#[derive(Clone, Debug, PartialEq)]
pub struct Home {
    pub path: PathBuf,
    known: Known,
    /// For a scenario whose line is in another file.
    line_file: Option<LineFile>,
}

#[derive(Clone, Debug, PartialEq)]
struct LineFile {
    /// As the scenario names it.
    reference: String,
    line: Line,
    known: Known,
}

/// What a file is known to hold.
#[derive(Clone, Debug, PartialEq)]
enum Known {
    /// As it was last read or written here.
    Text(Arc<str>),
    /// The user has chosen to put the document there, whatever it holds. These are the texts that it came from.
    Chosen(Vec<Arc<str>>),
    /// It has been written since the document was last in step with it.
    Outdated,
}

#[derive(Debug)]
pub enum NotSaved {
    /// Another window or program has saved this file since.
    Changed(PathBuf),
    Failed(FileError),
}

impl From<FileError> for NotSaved {
    fn from(error: FileError) -> Self {
        Self::Failed(error)
    }
}

impl Known {
    fn texts(&self) -> Vec<Arc<str>> {
        match self {
            Self::Text(text) => vec![text.clone()],
            Self::Chosen(texts) => texts.clone(),
            Self::Outdated => Vec::new(),
        }
    }

    /// The new text with the comments that the file has, or the error that it is no longer as it was known.
    fn successor(&self, path: &Path, new: String, overrules: bool) -> Result<String, NotSaved> {
        let found = Source::from_disk(path).ok().map(|source| Arc::<str>::from(source.text));
        let is_changed =
            path.is_file() && !matches!(self, Self::Chosen(_)) && found.clone().map(Self::Text).as_ref() != Some(self);
        if is_changed && !overrules {
            return Err(NotSaved::Changed(path.to_owned()));
        }
        let commented = if *self == Self::Outdated { Vec::from_iter(found) } else { self.texts() };
        Ok(comments::carried_over(&commented, new))
    }
}

impl Home {
    /// A file that the user has named, for a document that has been in `earlier`.
    pub fn chosen(path: PathBuf, earlier: Option<&Self>) -> Self {
        let of_line = earlier.and_then(|home| home.line_file.as_ref()).map(|file| &file.known);
        let texts = of_line.into_iter().chain(earlier.map(|home| &home.known)).flat_map(Known::texts);
        Self { path, known: Known::Chosen(texts.collect()), line_file: None }
    }

    pub fn whole(source: &Source) -> Self {
        Self { path: source.path.clone(), known: Known::Text(source.text.as_str().into()), line_file: None }
    }

    /// A line file with trains of its own is left alone: a change to its stations could break them.
    pub fn of_scenario(source: &Source, reference: String, of_line: &Self, in_line_file: &Document) -> Self {
        let line_file = LineFile { reference, line: in_line_file.line.clone(), known: of_line.known.clone() };
        Self { line_file: Some(line_file).filter(|_| in_line_file.plan.is_empty()), ..Self::whole(source) }
    }

    /// For recovered work: files that were written after `time` hold something that it does not have.
    pub fn known_at(mut self, time: std::time::SystemTime) -> Self {
        let is_newer =
            |path: &Path| path.metadata().and_then(|file| file.modified()).is_ok_and(|written| written > time);
        if is_newer(&self.path) {
            self.known = Known::Outdated;
        }
        let folder = self.path.parent().unwrap_or(Path::new(""));
        if let Some(file) = self.line_file.as_mut().filter(|file| is_newer(&folder.join(&file.reference))) {
            file.known = Known::Outdated;
        }
        self
    }

    /// With `overrules`, it replaces what others have saved since. A failure changes no file.
    pub fn save(&mut self, document: &Document, overrules: bool) -> Result<(), NotSaved> {
        let mut of_line = None;
        let new = match &self.line_file {
            None => to_toml(document),
            Some(LineFile { reference, line, known }) => {
                let path = self.path.parent().unwrap_or(Path::new("")).join(reference);
                if *line != document.line || !path.exists() {
                    let text = known.successor(&path, to_toml(&Document::of_line(document.line.clone())), overrules)?;
                    of_line = Some((path, text));
                }
                scenario_to_toml(document, reference)
            }
        };
        let text = self.known.successor(&self.path, new, overrules)?;
        // Both files are written before either is put in place.
        let staged_line = of_line.as_ref().map(|(path, text)| Staged::text(path, text)).transpose()?;
        let staged = Staged::text(&self.path, &text)?;
        staged_line.map(Staged::commit).transpose()?;
        if let Some((file, (_, text))) = self.line_file.as_mut().zip(of_line.as_ref()) {
            (file.line, file.known) = (document.line.clone(), Known::Text(text.as_str().into()));
        }
        staged.commit()?;
        self.known = Known::Text(text.into());
        Ok(())
    }
}

/// Replaces a TOML file, and keeps the comments that it has.
pub fn write_toml(path: &Path, text: String) -> Result<(), FileError> {
    let old = Source::from_disk(path).map(|source| Arc::<str>::from(source.text));
    write_atomically(path, &comments::carried_over(old.ok().as_slice(), text))
}
