//! Seeded random clicks, keys, typing and drags at every workspace. `PROPTEST_CASES` sets how many rounds.

use super::*;
use eframe::egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, pos2, vec2};
use egui_kittest::kittest::{By, NodeT};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use std::path::Path;

const WHIMS: usize = 120;
/// A whim may leave the workspace, so it is gone back to this often.
const WHIMS_BETWEEN_RETURNS: usize = 20;
const TYPED: [&str; 14] = [
    "",
    "0",
    "-1",
    "7",
    "12,5",
    "99999999999999999999",
    "1e308",
    "nan",
    "inf",
    "23:59",
    "999:59:59",
    "<b>&\"'",
    "Ñ🚂\u{202e}",
    "nombre;km\nA;0\nB;3",
];

#[derive(Clone, Debug)]
enum Whim {
    Click(Target, PointerButton),
    Drag(Target, Target),
    Scroll(Target, f32),
    Press(Key, Modifiers),
    Type(&'static str),
    Paste(&'static str),
    /// Into one of the fields on screen.
    Fill(Index, &'static str),
}

#[derive(Clone, Debug)]
enum Target {
    Widget(Index),
    Point(f32, f32),
}

fn any_whim() -> impl Strategy<Value = Whim> {
    let target = || {
        let point = (-20.0..1300f32, 46.0..740f32).prop_map(|(x, y)| Target::Point(x, y));
        prop_oneof![3 => any::<Index>().prop_map(Target::Widget), 1 => point]
    };
    let common = [Key::Enter, Key::Enter, Key::Tab, Key::Space, Key::Escape, Key::Delete, Key::PageUp, Key::PageDown];
    let key = prop_oneof![
        select(common.to_vec()),
        select(Key::ALL.iter().copied().filter(|key| key.name().len() <= 5).collect::<Vec<_>>())
    ];
    let modifiers = prop_oneof![5 => Just(Modifiers::NONE), 1 => Just(Modifiers::SHIFT), 1 => Just(Modifiers::COMMAND)];
    prop_oneof![
        12 => target().prop_map(|target| Whim::Click(target, PointerButton::Primary)),
        1 => target().prop_map(|target| Whim::Click(target, PointerButton::Secondary)),
        3 => (target(), target()).prop_map(|(from, to)| Whim::Drag(from, to)),
        1 => (target(), -900.0..900f32).prop_map(|(target, by)| Whim::Scroll(target, by)),
        6 => (key, modifiers).prop_map(|(key, modifiers)| Whim::Press(key, modifiers)),
        1 => select(TYPED.to_vec()).prop_map(Whim::Type),
        1 => select(TYPED.to_vec()).prop_map(Whim::Paste),
        2 => (any::<Index>(), select(TYPED.to_vec())).prop_map(|(field, text)| Whim::Fill(field, text)),
    ]
}

impl User {
    /// The middle of each such widget that is on screen, below the bar that changes the workspace.
    fn widgets(&self, is_wanted: fn(Role) -> bool) -> Vec<Pos2> {
        let nodes = self
            .window
            .query_all(By::new().predicate(move |node| is_wanted(node.role()) && node.bounding_box().is_some()));
        let centres = nodes.filter(|node| !node.accesskit_node().is_disabled()).map(|node| node.rect().center());
        centres.filter(|&at| at.y > 46.0 && self.window.ctx.content_rect().contains(at)).collect()
    }

    fn place_of(&self, target: &Target) -> Pos2 {
        let is_live =
            |role| !matches!(role, Role::Label | Role::TextRun | Role::GenericContainer | Role::Window | Role::Unknown);
        match (target, self.widgets(is_live)) {
            (&Target::Point(x, y), _) => pos2(x, y),
            (Target::Widget(_), widgets) if widgets.is_empty() => Pos2::ZERO,
            (Target::Widget(index), widgets) => *index.get(&widgets),
        }
    }

    fn tap(&mut self, at: Pos2, button: PointerButton) {
        self.window.event(Event::PointerMoved(at));
        self.button(at, button, true).button(at, button, false);
    }

    fn indulge(&mut self, whim: &Whim) {
        match whim {
            Whim::Click(target, button) => self.tap(self.place_of(target), *button),
            Whim::Drag(from, to) => {
                let (from, to) = (self.place_of(from), self.place_of(to));
                self.pull(from, to).button(to, PointerButton::Primary, false);
            }
            Whim::Scroll(target, by) => {
                self.window.event(Event::PointerMoved(self.place_of(target)));
                let (unit, delta) = (MouseWheelUnit::Point, vec2(0.0, *by));
                self.window.event(Event::MouseWheel {
                    unit,
                    delta,
                    phase: TouchPhase::Move,
                    source: MouseWheelSource::Unknown,
                    modifiers: Modifiers::NONE,
                });
            }
            Whim::Press(Key::Q, _) => {}
            Whim::Press(key, modifiers) => self.window.key_press_modifiers(*modifiers, *key),
            Whim::Type(text) => self.window.event(Event::Text((*text).into())),
            Whim::Paste(text) => self.window.event(Event::Paste((*text).into())),
            Whim::Fill(index, text) => {
                let fields =
                    self.widgets(|role| matches!(role, Role::TextInput | Role::MultilineTextInput | Role::SpinButton));
                if !fields.is_empty() {
                    self.tap(*index.get(&fields), PointerButton::Primary);
                    self.window.key_press_modifiers(Modifiers::COMMAND, Key::A);
                    self.window.event(Event::Text((*text).into()));
                    self.window.key_press(Key::Enter);
                }
            }
        }
        self.window.step();
    }

    fn back_out(&mut self) {
        for _ in 0..4 {
            self.window.key_press(Key::Escape);
            self.window.step();
        }
    }

    /// Clicks each of them that is there to be clicked.
    fn make_for(&mut self, keys: &[&str]) {
        for key in keys {
            let name = say!(self.language, key);
            if let Some(node) = self.window.query_all_by_label(&name).next() {
                node.click();
            }
            self.window.run_steps(3);
        }
    }
}

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { _ = std::fs::copy(from, to).unwrap() }
    }
}

/// `way` has the messages that name what is clicked to get to the workspace.
fn throw_whims(file: &str, way: &[&str]) {
    let config = ProptestConfig { max_shrink_iters: 0, ..crate::sim::tests::properties::config(2) };
    let rounds = (prop::collection::vec(any_whim(), WHIMS), select(vec![Language::Es, Language::En]));
    let outcome = TestRunner::new(config).run(&rounds.no_shrink(), |(whims, language)| {
        let mut user = User::with(language, Store::in_folder(None), || Picked::Nothing);
        // A user may type what no typeface has.
        user.window.ctx.set_missing_glyph_policy(eframe::egui::MissingGlyphPolicy::Tofu);
        // A whim may save, so it gets files of its own.
        let folder = tempfile::tempdir().unwrap();
        copy_folder(&bundled(""), folder.path());
        user.window.state_mut().open(folder.path().join(file));
        user.settle().make_for(way);
        for whims in whims.chunks(WHIMS_BETWEEN_RETURNS) {
            whims.iter().for_each(|whim| user.indulge(whim));
            user.back_out();
            user.make_for(way);
        }
        // The work can still be saved, and the window still answers.
        prop_assert_eq!(&crate::files::tests::reread(user.document()), user.document());
        user.back_out();
        user.press(Key::F1);
        prop_assert!(user.sees(&say!(language, "keys-tab")));
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{}", failure.to_string().lines().next().unwrap_or_default());
    }
}

#[test]
fn the_gallery_and_the_rulebook() {
    throw_whims("alba-encina.toml", &["screen-gallery"]);
    throw_whims("alba-encina.toml", &["rulebook"]);
}

#[test]
fn the_editor() {
    throw_whims("lessons/open-line-points.toml", &["screen-edit"]);
}

#[test]
fn the_simulator() {
    throw_whims("lessons/btv-hand-over.toml", &["screen-simulate"]);
    throw_whims("scenarios/270-traffic.toml", &["screen-simulate"]);
}

#[test]
fn an_exam() {
    throw_whims("lessons/bt-stations.toml", &["screen-simulate", "cast-mode", "mode-exam"]);
}

#[test]
fn the_explorer() {
    throw_whims("lessons/bt-single-track.toml", &["screen-explore"]);
}

#[test]
fn the_review() {
    throw_whims("alba-encina.toml", &["screen-review"]);
}
