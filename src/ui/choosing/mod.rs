//! Choosing a file: in the system's dialog, or failing that in a browser inside the window.

mod purpose;

pub use purpose::Purpose;

use super::command::Desk;
use super::desktop::Desktop;
use super::widgets::modal;
use crate::text::{Language, say};
use eframe::egui::{Align2, Context, Id, LayerId, Order, TextEdit, Vec2, vec2};
use egui_file::State;
use std::path::{Path, PathBuf};

const BROWSER: &str = "file browser";

/// What a file dialog shows.
pub struct Request {
    pub title: String,
    pub kind: String,
    pub extensions: Vec<&'static str>,
    pub folder: Option<PathBuf>,
    /// For a file that is to be written.
    pub name: Option<String>,
}

#[derive(Debug, PartialEq)]
pub enum Picked {
    File(PathBuf),
    Nothing,
    NoDialog,
}

/// A dialog of the system's that is open. It is called every frame until it answers.
pub type Asking = Box<dyn FnMut(&Context) -> Option<Picked>>;

pub struct Chooser {
    pub purpose: Purpose,
    request: Request,
    means: Means,
}

enum Means {
    System(Asking),
    Browser(Box<egui_file::FileDialog>),
}

pub enum Choice {
    /// `may_replace` if the user has been asked about replacing that very file.
    File {
        path: PathBuf,
        may_replace: bool,
    },
    Cancelled,
}

impl Chooser {
    /// `suggested` is where to save, or else a file in the folder to start from.
    pub fn open(desktop: &dyn Desktop, language: Language, purpose: Purpose, suggested: &Path) -> Self {
        let request = Request {
            title: say!(language, purpose.title()).trim_end_matches('…').to_owned(),
            kind: purpose.kind(language),
            extensions: purpose.extensions(),
            folder: suggested.parent().filter(|folder| folder.is_dir()).map(Path::to_owned),
            name: suggested.file_name().filter(|_| purpose.writes()).map(|name| name.to_string_lossy().into_owned()),
        };
        Self { purpose, means: Means::System(desktop.ask_for_file(&request)), request }
    }

    pub fn show(&mut self, context: &Context, desk: &mut Desk) -> Option<Choice> {
        let picked = match &mut self.means {
            Means::System(asking) => asking(context).or_else(|| wait(context, desk, &self.request.title))?,
            Means::Browser(browser) => match browse(context, browser) {
                State::Open => return None,
                State::Selected => browser.path().map_or(Picked::Nothing, |path| Picked::File(path.to_owned())),
                State::Cancelled | State::Closed => Picked::Nothing,
            },
        };
        match picked {
            Picked::File(path) if self.purpose.writes() => {
                let whole = self.purpose.complete(path.clone());
                let may_replace = whole == path && matches!(self.means, Means::System(_));
                Some(Choice::File { path: whole, may_replace })
            }
            Picked::File(path) => Some(Choice::File { path, may_replace: false }),
            Picked::Nothing => Some(Choice::Cancelled),
            Picked::NoDialog => {
                self.means = Means::Browser(Box::new(self.browser(context, desk)));
                context.request_repaint();
                None
            }
        }
    }

    fn browser(&self, context: &Context, desk: &Desk) -> egui_file::FileDialog {
        let (purpose, request) = (self.purpose, &self.request);
        let word = |key: &str| say!(desk, key).into();
        // Its mode for opening ignores a name that is typed and then confirmed by the button.
        let mut browser = egui_file::FileDialog::save_file()
            .title(&request.title)
            .initial_path(request.folder.clone().or_else(std::env::home_dir).unwrap_or_default())
            .default_filename(request.name.clone().unwrap_or_default())
            .show_files_filter(Box::new(move |path| purpose.fits(path)))
            .save_button_text(word(if purpose.writes() { "browser-save" } else { "browser-open" }))
            .open_button_text(word("browser-enter"))
            .cancel_button_text(word("cancel"))
            .new_folder_button_text(word("browser-new-folder"))
            .new_folder_name_text(word("browser-folder-name"))
            .refresh_button_hover_text(word("browser-refresh"))
            .parent_folder_button_hover_text(word("browser-up"))
            .file_label_text(word("browser-name"))
            .show_hidden_checkbox_text(word("browser-hidden"))
            .show_new_folder(purpose.writes())
            .show_rename(false)
            .keep_on_top(true)
            .id(Id::unique(BROWSER))
            .anchor(Align2::CENTER_CENTER, Vec2::ZERO)
            .default_size(vec2(680.0, 460.0).min(context.content_rect().size() - vec2(60.0, 100.0)));
        browser.open();
        browser
    }
}

/// Its rows line up only if they are as high as this window's buttons.
fn browse(context: &Context, browser: &mut egui_file::FileDialog) -> State {
    let usual = context.global_style();
    context.global_style_mut(|style| style.spacing.interact_size.y = 27.0);
    let state = browser.show(context).state();
    context.set_global_style(usual);
    // It would go on showing a path that was typed in its top box, and save somewhere else.
    let typed = browser.path().filter(|path| path.parent() != Some(browser.directory()) || !path.exists());
    if let Some(typed) = typed.filter(|_| state == State::Open) {
        let folder = typed.parent().filter(|_| typed.is_file()).unwrap_or(browser.directory()).to_owned();
        browser.set_path(folder);
    }
    if context.memory(|memory| memory.focused().is_none()) && !context.input(|input| input.pointer.any_down()) {
        focus_name(context);
    }
    state
}

/// The browser's last text box, whose id it does not tell.
fn focus_name(context: &Context) {
    let layer = LayerId::new(Order::Middle, Id::unique(BROWSER));
    let widgets: Vec<_> =
        context.viewport(|viewport| viewport.this_pass.widgets.get_layer(layer).map(|widget| widget.id).collect());
    if let Some(name) = widgets.into_iter().rfind(|&id| TextEdit::load_state(context, id).is_some()) {
        context.memory_mut(|memory| memory.request_focus(name));
    }
}

/// The system's dialog may hang, or open out of sight, so there is a way on without it.
fn wait(context: &Context, desk: &mut Desk, title: &str) -> Option<Picked> {
    let mut picked = None;
    modal(context, desk, title.to_owned(), 440.0, |ui, desk| {
        ui.label(say!(desk, "browser-waiting"));
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            for (key, answer) in [("browser-instead", Picked::NoDialog), ("cancel", Picked::Nothing)] {
                if ui.button(say!(desk, key)).clicked() {
                    picked = Some(answer);
                }
            }
        });
    });
    picked
}
