//! Each user flow, clicked through at 1280×720. Things are found by the names that a screen reader would speak.

mod files_and_settings;
mod procedures;
mod simulating;

use super::app::App;
use super::dialogs::Picked;
use super::settings::Store;
use crate::sim::Simulation;
use crate::text::{Language, say};
use eframe::egui::Key;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use std::path::PathBuf;

struct User {
    window: Harness<'static, App>,
    language: Language,
}

impl User {
    fn new(language: Language) -> Self {
        Self::with(language, Store::in_folder(None), || Picked::Nothing)
    }

    fn with(language: Language, mut store: Store, picker: impl Fn() -> Picked + 'static) -> Self {
        store.settings.language.get_or_insert(language);
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let window = builder.build_eframe(|creation| App::new(&creation.egui_ctx, store, Box::new(move |_| picker())));
        let mut user = Self { window, language };
        user.settle();
        user
    }

    /// The teaching line with no trains.
    fn on_empty_line() -> Self {
        let mut user = Self::with(Language::En, Store::in_folder(None), || Picked::File(bundled("alba-encina.toml")));
        user.click("Open…");
        user
    }

    /// Long enough for a menu to open and the camera to arrive.
    fn settle(&mut self) -> &mut Self {
        self.window.run_steps(8);
        self
    }

    #[track_caller]
    fn click(&mut self, name: &str) -> &mut Self {
        let last = self.window.query_all_by_label(name).last();
        let node = last.or_else(|| self.window.query_all_by_label_contains(name).last());
        let node = node.unwrap_or_else(|| panic!("nothing is named {name}"));
        assert!(self.window.ctx.content_rect().contains(node.rect().center()), "{name} is off the screen");
        node.click();
        self.settle()
    }

    fn press(&mut self, key: Key) -> &mut Self {
        self.window.key_press(key);
        self.settle()
    }

    #[track_caller]
    fn type_into(&mut self, field: &str, text: &str) -> &mut Self {
        self.window.get_by_role_and_label(eframe::egui::Role::TextInput, field).focus();
        self.settle().window.key_press_modifiers(eframe::egui::Modifiers::COMMAND, Key::A);
        self.settle().window.event(eframe::egui::Event::Text(text.into()));
        self.settle()
    }

    /// Opens a drop-down list and picks from it.
    #[track_caller]
    fn choose(&mut self, field: &str, choice: &str) -> &mut Self {
        self.window.get_by_role_and_label(eframe::egui::Role::ComboBox, field).click();
        self.settle().window.query_all_by_label(choice).last().unwrap().scroll_to_me();
        self.settle().settle().click(choice)
    }

    fn sees(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        assert!(self.sees(text), "«{text}» is not shown");
        self
    }

    fn run(&self) -> &Simulation {
        &self.window.state().session().unwrap().simulation
    }

    /// Clicks the guide's main button, whatever it is, until the text is shown.
    #[track_caller]
    fn follow_guide_to(&mut self, text: &str) -> &mut Self {
        let buttons = ["send-step", "do-step", "skip-ahead", "skip-event"].map(|key| say!(self.language, key));
        for _ in 0..150 {
            if self.sees(text) {
                return self;
            }
            let button = buttons.iter().find(|button| self.sees(button)).unwrap();
            self.window.get_by_label(button).click();
            self.window.run_steps(3);
        }
        panic!("the guide never came to «{text}», after {}", self.run().codes());
    }
}

fn bundled(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("lines").join(name)
}
