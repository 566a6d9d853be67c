//! Asking the user for a file.

use super::App;
use crate::files;
use crate::text::say;
use crate::ui::choosing::{Choice, Chooser, Purpose};
use crate::ui::command::Desk;
use crate::ui::dialogs::Dialog;
use crate::ui::export::Export;
use eframe::egui::Context;
use std::path::{Path, PathBuf};

impl App {
    /// Where a file of that purpose would go, or a place to start looking for one.
    fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let (present_path, name) = match (purpose, &self.editor) {
            (Purpose::LoadPhrasebook | Purpose::SavePhrasebook, _) => {
                (None, say!(self.language(), "phrasebook-new-name"))
            }
            (Purpose::SaveExploration, Some(editor)) => (
                None,
                format!("{} · {}", self.language().title(editor.document()), say!(self.language(), "explore-report")),
            ),
            (Purpose::SaveDossier, Some(editor)) => {
                (None, format!("{} · {}", editor.document().line.name, say!(self.language(), "review-dossier")))
            }
            (Purpose::Export(export), Some(editor)) => {
                let title = self.language().title(editor.document());
                (
                    None,
                    if export == Export::Run {
                        say!(self.language(), "export-run-name", title = title)
                    } else {
                        title.to_owned()
                    },
                )
            }
            (_, Some(editor)) => (editor.keeper.path(), editor.document().line.name.clone()),
            (_, None) => (None, String::new()),
        };
        let folder = self.store.settings.recent_files.first().and_then(|path| path.parent()).map(Path::to_owned);
        let file_name = format!("{}.{}", files::portable_name(&name), purpose.extensions()[0]);
        let documents =
            || directories::UserDirs::new()?.document_dir().filter(|path| path.is_dir()).map(Path::to_owned);
        present_path.map_or_else(
            || folder.or_else(documents).or_else(std::env::home_dir).unwrap_or_default().join(file_name),
            Path::to_owned,
        )
    }

    pub(super) fn pick(&mut self, purpose: Purpose) {
        if purpose != Purpose::Save || self.editor.is_some() {
            self.chooser = Some(Chooser::open(&*self.desktop, self.language(), purpose, &self.suggestion(purpose)));
        }
    }

    pub(super) fn show_chooser(&mut self, context: &Context, desk: &mut Desk) {
        let Some(chooser) = &mut self.chooser else { return };
        let purpose = chooser.purpose;
        match chooser.show(context, desk) {
            None => return,
            Some(Choice::Cancelled) => {}
            Some(Choice::File { path, may_replace: false }) if purpose.writes() && path.exists() => {
                self.dialog = Some(Dialog::Replace(purpose, path))
            }
            Some(Choice::File { path, .. }) => desk.send(purpose.command(path)),
        }
        self.chooser = None;
        context.request_repaint();
    }
}
