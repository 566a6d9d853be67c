//! Each user flow, clicked through at 1280×720. Things are found by the names that a screen reader would speak.

mod cab;
mod calls;
mod class;
mod classroom;
mod desktop;
mod edge_cases;
mod editing;
mod exams;
mod exploring;
mod files_and_settings;
mod keeping;
mod keyboard;
mod legibility;
mod monkey;
mod procedures;
mod reviewing;
mod rulebook;
mod simulating;
mod station_tracks;
mod tables;
mod timetables;
mod trouble;

use super::app::App;
use super::choosing::Picked;
use super::desktop::{Answering, Desktop};
use super::settings::Store;
use crate::edit::Document;
use crate::sim::Simulation;
use crate::text::{Language, say};
use eframe::egui::{Event, Key, Modifiers, PointerButton, Pos2, Role};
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

    fn with(language: Language, store: Store, picker: impl Fn() -> Picked + 'static) -> Self {
        Self::at(language, store, Answering(picker))
    }

    fn at(language: Language, mut store: Store, desktop: impl Desktop + 'static) -> Self {
        store.settings.language.get_or_insert(language);
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05);
        let window = builder.build_eframe(|creation| {
            let mut app = App::new(&creation.egui_ctx, store, Box::new(desktop));
            app.offer_recovery();
            app
        });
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

    #[track_caller]
    fn centre_of(&self, name: &str) -> Pos2 {
        self.window.query_all_by_label(name).last().unwrap_or_else(|| panic!("nothing is named {name}")).rect().center()
    }

    fn point_at(&mut self, at: Pos2) -> &mut Self {
        self.window.event(Event::PointerMoved(at));
        self.window.run_steps(2);
        self
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) -> &mut Self {
        let modifiers = self.window.ctx.input(|input| input.modifiers);
        self.window.event(Event::PointerButton { pos, button, pressed, modifiers });
        self.window.step();
        self
    }

    fn click_at(&mut self, at: Pos2) -> &mut Self {
        self.point_at(at)
            .button(at, PointerButton::Primary, true)
            .button(at, PointerButton::Primary, false)
            .settle()
            .settle()
    }

    /// Presses and moves, without letting go.
    fn pull(&mut self, from: Pos2, to: Pos2) -> &mut Self {
        self.point_at(from).button(from, PointerButton::Primary, true).point_at(from.lerp(to, 0.5)).point_at(to)
    }

    fn drag(&mut self, from: Pos2, to: Pos2) -> &mut Self {
        self.pull(from, to).button(to, PointerButton::Primary, false).settle().settle()
    }

    fn holding(&mut self, modifiers: Modifiers, act: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        self.send(Event::ModifiersChanged(modifiers));
        act(self).send(Event::ModifiersChanged(Modifiers::NONE))
    }

    fn command(&mut self, key: Key) -> &mut Self {
        self.window.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle()
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.window.event(event);
        self.settle()
    }

    /// Types into a field and confirms it.
    #[track_caller]
    fn enter(&mut self, field: &str, text: &str) -> &mut Self {
        self.type_into(field, text).press(Key::Enter)
    }

    fn document(&self) -> &Document {
        self.window.state().in_hand().0.unwrap().document()
    }

    fn press(&mut self, key: Key) -> &mut Self {
        self.window.key_press(key);
        self.settle()
    }

    #[track_caller]
    fn type_into(&mut self, field: &str, text: &str) -> &mut Self {
        self.window.get_by_role_and_label(Role::TextInput, field).focus();
        self.settle().window.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.settle().window.event(Event::Text(text.into()));
        self.settle()
    }

    /// In the window's own file browser, whose last field is the one for the name.
    #[track_caller]
    fn name_file(&mut self, name: impl AsRef<std::path::Path>) -> &mut Self {
        self.expect("File name:").window.query_all_by_role(Role::TextInput).last().unwrap().focus();
        self.settle().command(Key::A).send(Event::Text(name.as_ref().to_str().unwrap().into()))
    }

    /// Opens a drop-down list and picks from it.
    #[track_caller]
    fn choose(&mut self, field: &str, choice: &str) -> &mut Self {
        self.window.get_by_role_and_label(Role::ComboBox, field).click();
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
        self.window.state().in_hand().1.unwrap().run()
    }

    /// Clicks the guide's main button, whatever it is, until the text is shown.
    #[track_caller]
    fn follow_guide_to(&mut self, text: &str) -> &mut Self {
        let buttons =
            ["send-step", "do-step", "continue", "skip-ahead", "skip-event"].map(|key| say!(self.language, key));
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
