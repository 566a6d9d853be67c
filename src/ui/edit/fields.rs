//! Fields that hand back a value once, when the user has finished giving it.

use super::EditorCommand;
use crate::files::import;
use crate::line::{Km, Line, Posted, StationId, Words};
use crate::text::{Phrase, phrase, say};
use crate::ui::command::Desk;
use crate::ui::widgets::{describe, note};
use eframe::egui::{
    Align, Button, ComboBox, Context, Id, Key, Label, Layout, Popup, PopupCloseBehavior, Pos2, Response, Role,
    TextEdit, TextWrapMode, Ui, vec2,
};
use std::ops::RangeInclusive;

const LABEL_SHARE: f32 = 0.4;
const ROW_HEIGHT: f32 = 26.0;

/// The one field that holds text not yet handed back: its id, that text, and the last pass in which it was drawn.
#[derive(Clone)]
struct Draft(Id, String, u64);

fn draft_id() -> Id {
    Id::unique("draft")
}

fn draft(context: &Context) -> Option<Draft> {
    let draft: Option<Draft> = context.data(|data| data.get_temp(draft_id()));
    draft.filter(|Draft(_, _, pass)| pass + 1 >= context.cumulative_pass_nr())
}

/// The corner of the last field to hand back its text, and the pass in which it did.
#[derive(Clone, Copy)]
struct Entered(Pos2, u64);

pub fn just_entered(context: &Context) -> Option<Pos2> {
    let Entered(corner, pass) = context.data(|data| data.get_temp(draft_id()))?;
    (pass == context.cumulative_pass_nr()).then_some(corner)
}

pub fn is_typing(context: &Context) -> bool {
    draft(context).is_some()
}

/// A label on the left, and what `body` draws on the right.
pub fn row<T>(ui: &mut Ui, label: &str, body: impl FnOnce(&mut Ui) -> T) -> T {
    let width = ui.available_width() * LABEL_SHARE;
    ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(vec2(width, ROW_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(vec2(width, ROW_HEIGHT));
            ui.add(Label::new(note(label)).wrap());
        });
        ui.spacing_mut().item_spacing.x = 3.0;
        body(ui)
    })
    .inner
}

/// One field. Its name is for screen readers and complaints, and its width fills the row unless it is set.
pub struct Field<'a> {
    pub name: &'a str,
    pub width: Option<f32>,
}

impl Field<'_> {
    fn width(&self, ui: &Ui) -> f32 {
        self.width.unwrap_or(ui.available_width())
    }

    /// The new text, on Enter or on leaving the field. Escape gives it up.
    pub fn text(&self, ui: &mut Ui, value: &str) -> Option<String> {
        self.hinted_text(ui, value, "")
    }

    /// The same, with what holds while it is left empty shown faintly.
    pub fn hinted_text(&self, ui: &mut Ui, value: &str, hint: &str) -> Option<String> {
        let id = ui.scope_id().with(self.name);
        let typed = draft(ui.ctx()).filter(|Draft(owner, ..)| *owner == id);
        let mut text = typed.as_ref().map_or(value, |Draft(_, text, _)| text).to_owned();
        let edit =
            TextEdit::singleline(&mut text).id(id).hint_text(hint).margin(vec2(5.0, 4.0)).desired_width(self.width(ui));
        let response = ui.add(edit);
        describe(&response, Role::TextInput, || self.name.to_owned());
        if response.gained_focus() {
            select_all(&response, &text);
        }
        if response.has_focus() {
            if text != value || typed.is_some() {
                let pass = ui.ctx().cumulative_pass_nr();
                ui.data_mut(|data| data.insert_temp(draft_id(), Draft(id, text, pass)));
            }
            return None;
        }
        if typed.is_some() {
            ui.data_mut(|data| data.remove::<Draft>(draft_id()));
        }
        let is_entered = text != value && !ui.input(|input| input.key_pressed(Key::Escape));
        if is_entered {
            let entry = Entered(response.rect.right_bottom(), ui.ctx().cumulative_pass_nr());
            ui.data_mut(|data| data.insert_temp(draft_id(), entry));
        }
        is_entered.then_some(text)
    }

    /// The text in the interface's language; the other follows it until it is given its own.
    pub fn words(&self, ui: &mut Ui, desk: &Desk, words: &Words) -> Option<Words> {
        let text = self.text(ui, desk.language.words(words))?;
        let other = |wording: &String| if words.es == words.en { text.clone() } else { wording.clone() };
        Some(
            desk.language.pick(
                Words { es: text.clone(), en: other(&words.en) },
                Words { en: text.clone(), es: other(&words.es) },
            ),
        )
    }

    /// What cannot be read gets a complaint, and leaves the value as it was.
    pub fn parsed<T>(
        &self,
        ui: &mut Ui,
        desk: &mut Desk,
        value: &str,
        read: impl Fn(&str) -> Result<T, Phrase>,
    ) -> Option<T> {
        read(self.text(ui, value)?.trim()).map_err(|complaint| desk.send(EditorCommand::Complain(complaint))).ok()
    }

    pub fn posted(&self, ui: &mut Ui, desk: &mut Desk, km: Posted) -> Option<Posted> {
        let read = |text: &str| import::typed_km(text).ok_or(phrase!("unreadable-km", found = text));
        self.parsed(ui, desk, &desk.language.posted(km), read)
    }

    /// Shown and typed as it is posted.
    pub fn km(&self, ui: &mut Ui, desk: &mut Desk, line: &Line, km: Km) -> Option<Km> {
        let typed = self.posted(ui, desk, line.posted(km))?;
        let found = line.find_posted(typed, km);
        if found.is_none() {
            desk.send(EditorCommand::Complain(phrase!("field-km-skipped", km = typed.0)));
        }
        found
    }

    pub fn whole(&self, ui: &mut Ui, desk: &mut Desk, value: Option<u32>, range: RangeInclusive<u32>) -> Option<u32> {
        let complaint = phrase!("field-needs-whole", field = self.name, least = range.start(), most = range.end());
        let read = |text: &str| text.parse().ok().filter(|number| range.contains(number)).ok_or(complaint.clone());
        self.parsed(ui, desk, &value.map(|value| value.to_string()).unwrap_or_default(), read)
    }

    /// `current` is `None` where several things differ.
    pub fn pick<T: Copy + PartialEq>(&self, ui: &mut Ui, current: Option<T>, choices: &[(T, String)]) -> Option<T> {
        let shown = choices.iter().find(|(value, _)| Some(*value) == current).map_or("—", |(_, name)| name);
        self.pick_lazily(ui, current, shown, || choices)
    }

    /// For choices that are too many to name in every frame.
    pub fn pick_lazily<T: Copy + PartialEq, C: AsRef<[(T, String)]>>(
        &self,
        ui: &mut Ui,
        current: Option<T>,
        shown: &str,
        choices: impl FnOnce() -> C,
    ) -> Option<T> {
        let (mut picked, width) = (None, self.width(ui));
        let picker = ui.scope(|ui| {
            ui.set_max_width(width);
            let list = ComboBox::from_id_salt(self.name).width(width).height(340.0).truncate().selected_text(shown);
            list.show_ui(ui, |ui| picked = buttons_in(ui, current, choices().as_ref())).response
        });
        describe(&picker.inner, Role::ComboBox, || self.name.to_owned());
        // A long choice is cut short in its box.
        picker.inner.on_hover_text(shown);
        picked
    }

    /// A button that opens a panel, which stays open while things are ticked in it.
    pub fn drop_down(&self, ui: &mut Ui, label: String, contents: impl FnOnce(&mut Ui)) {
        let button = ui.add(Button::new(label).truncate().min_size(vec2(self.width(ui), 0.0)));
        describe(&button, Role::Button, || self.name.to_owned());
        Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            contents(ui)
        });
    }

    pub fn station(&self, ui: &mut Ui, line: &Line, current: StationId) -> Option<StationId> {
        self.pick(
            ui,
            Some(current),
            &line.station_ids().map(|id| (id, line.station(id).name.clone())).collect::<Vec<_>>(),
        )
    }
}

fn select_all(response: &Response, text: &str) {
    use eframe::egui::text::{CCursor, CCursorRange};
    let mut state = TextEdit::load_state(&response.ctx, response.id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(&response.ctx, response.id);
}

fn buttons_in<T: Copy + PartialEq>(ui: &mut Ui, current: Option<T>, choices: &[(T, String)]) -> Option<T> {
    let clicked =
        |(value, name): &(T, String)| ui.selectable_label(Some(*value) == current, name).clicked().then_some(*value);
    choices.iter().filter_map(clicked).last().filter(|&value| Some(value) != current)
}

/// The inspector's rows, each under the label that a message gives it.
pub struct Form<'a> {
    pub ui: &'a mut Ui,
    pub desk: &'a mut Desk,
}

impl Form<'_> {
    pub fn field<T>(&mut self, key: &str, body: impl FnOnce(Field, &mut Ui, &mut Desk) -> T) -> T {
        self.named(&say!(self.desk, key), body)
    }

    pub fn named<T>(&mut self, name: &str, body: impl FnOnce(Field, &mut Ui, &mut Desk) -> T) -> T {
        row(self.ui, name, |ui| body(Field { name, width: None }, ui, self.desk))
    }

    pub fn text(&mut self, key: &str, value: &str) -> Option<String> {
        self.field(key, |field, ui, _| field.text(ui, value))
    }

    pub fn km(&mut self, key: &str, line: &Line, km: Km) -> Option<Km> {
        self.field(key, |field, ui, desk| field.km(ui, desk, line, km))
    }

    pub fn speed(&mut self, current: Option<crate::line::Speed>) -> Option<crate::line::Speed> {
        let range = u32::from(*crate::line::Speed::RANGE.start())..=u32::from(*crate::line::Speed::RANGE.end());
        let speed = self
            .field("field-kmh", |field, ui, desk| field.whole(ui, desk, current.map(|speed| speed.0.into()), range));
        speed.map(|speed| crate::line::Speed(speed as u16))
    }

    pub fn pick<T: Copy + PartialEq>(&mut self, key: &str, current: Option<T>, choices: &[(T, String)]) -> Option<T> {
        self.field(key, |field, ui, _| field.pick(ui, current, choices))
    }

    /// A few short choices, side by side.
    pub fn buttons<T: Copy + PartialEq>(
        &mut self,
        key: &str,
        current: Option<T>,
        choices: &[(T, String)],
    ) -> Option<T> {
        self.field(key, |_, ui, _| {
            ui.spacing_mut().button_padding = vec2(7.0, 3.0);
            buttons_in(ui, current, choices)
        })
    }

    pub fn flag(&mut self, key: &str, current: Option<bool>) -> Option<bool> {
        self.field(key, |field, ui, _| {
            let mut value = current.unwrap_or(false);
            let response = ui.add(eframe::egui::Checkbox::without_text(&mut value).indeterminate(current.is_none()));
            describe(&response, Role::CheckBox, || field.name.to_owned());
            response.changed().then_some(value)
        })
    }

    pub fn note(&mut self, key: &str) {
        self.ui.label(note(say!(self.desk, key)));
    }
}

/// The value that all have, if they agree.
pub fn common<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}
