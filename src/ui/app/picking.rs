//! Asking the user for a file.

use super::App;
use crate::text::say;
use crate::ui::dialogs::{Dialog, Picked, Purpose};
use crate::ui::export::Export;
use eframe::egui::Context;
use std::path::{Path, PathBuf};

impl App {
    /// Where a file of that purpose would go, or a place to start looking for one.
    fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let (own, name) = match (purpose, &self.editor) {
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
        let file_name: String =
            name.chars().take(80).map(|c| if "/\\:*?\"<>|".contains(c) { '-' } else { c }).collect();
        own.map_or_else(
            || folder.or_else(std::env::home_dir).unwrap_or_default().join(file_name + "." + purpose.extension()),
            Path::to_owned,
        )
    }

    pub(super) fn pick(&mut self, context: &Context, purpose: Purpose) {
        if purpose == Purpose::Save && self.editor.is_none() {
            return;
        }
        let suggested = self.suggestion(purpose);
        let type_path = |path: &Path| Some(Dialog::TypePath(purpose, path.display().to_string()));
        match (self.picker)(self.language(), purpose, &suggested) {
            Picked::File(path) if purpose.writes() => match purpose.complete(path.clone()) {
                // The system's dialog has not asked about this one.
                whole if whole != path && whole.exists() => self.dialog = type_path(&whole),
                whole => self.apply(context, purpose.command(whole)),
            },
            Picked::File(path) => self.apply(context, purpose.command(path)),
            Picked::Nothing => {}
            Picked::NoDialog => self.dialog = type_path(if purpose.writes() { &suggested } else { Path::new("") }),
        }
    }
}
