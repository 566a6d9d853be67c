//! The preview's three pages: the trains, the stops, and what is left out or assumed.

use crate::edit::Planned;
use crate::files::timetable::{Decisions, Fitted, FittedStop, Found};
use crate::line::Line;
use crate::sim::{Stop, Timetabled};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::widgets::{describe, note, strong, tab};
use eframe::egui::{Align, Label, Layout, RichText, Role, ScrollArea, Ui, vec2};
use std::collections::BTreeSet;

const ROW_HEIGHT: f32 = 26.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Trains,
    Stops,
    Notes,
}

#[derive(Default)]
pub struct Pages {
    page: Page,
    /// Until then, the page follows what there is to see to.
    is_chosen: bool,
    /// The numbers of the trains that are not wanted.
    pub unticked: BTreeSet<u32>,
}

impl Pages {
    pub fn follow(&mut self, fitted: &Fitted) {
        if !self.is_chosen {
            self.page = if fitted.stops.iter().any(FittedStop::is_in_doubt) { Page::Stops } else { Page::Trains };
        }
    }

    pub fn wanted<'a>(&'a self, fitted: &'a Fitted) -> impl Iterator<Item = Planned> {
        fitted.trains.iter().filter(|each| !self.unticked.contains(&each.train.service.number)).map(|e| e.planned())
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &Desk, line: &Line, fitted: &Fitted, decisions: &mut Decisions) {
        let notes = fitted.notes.len() + fitted.remarks.all.len();
        let titles = [
            (Page::Trains, say!(desk, "feed-page-trains", count = fitted.trains.len())),
            (Page::Stops, say!(desk, "feed-page-stops", count = fitted.stops.len())),
            (Page::Notes, say!(desk, "feed-page-notes", count = fitted.left_out.count(), notes = notes)),
        ];
        ui.horizontal(|ui| {
            for (page, title) in titles {
                if tab(ui, desk, title, self.page == page).clicked() {
                    (self.page, self.is_chosen) = (page, true);
                }
            }
        });
        let area = ScrollArea::vertical().id_salt(self.page as u8).auto_shrink(false);
        match self.page {
            Page::Trains => {
                _ = area.show_rows(ui, ROW_HEIGHT, fitted.trains.len(), |ui, rows| {
                    for each in &fitted.trains[rows] {
                        row(ui, |ui| self.train(ui, desk, line, &each.train, &each.route));
                    }
                })
            }
            Page::Stops => {
                _ = area.show_rows(ui, ROW_HEIGHT, fitted.stops.len(), |ui, rows| {
                    fitted.stops[rows].iter().for_each(|each| row(ui, |ui| stop(ui, desk, line, each, decisions)));
                })
            }
            Page::Notes => _ = area.show(ui, |ui| account(ui, desk, fitted)),
        }
        self.is_chosen |= !decisions.settled.is_empty();
    }

    fn train(&mut self, ui: &mut Ui, desk: &Desk, line: &Line, train: &Timetabled, route: &str) {
        let (number, [from, to]) = (train.service.number, train.ends());
        let label = train.service.label.clone().unwrap_or_else(|| number.to_string());
        let mut is_wanted = !self.unticked.contains(&number);
        let tick = ui.checkbox(&mut is_wanted, "");
        describe(&tick, Role::CheckBox, || say!(desk, "feed-take-train", train = label));
        if tick.changed() && !self.unticked.remove(&number) {
            self.unticked.insert(number);
        }
        let timed = |place: Stop, time: Option<crate::sim::Clock>| {
            format!("{} {}", time.map(|time| time.written()).unwrap_or_default(), place.name(line)).trim().to_owned()
        };
        cell(ui, 70.0, strong(label.clone(), 13.0));
        cell(ui, 80.0, note(route));
        cell(ui, 230.0, timed(from, Some(train.depart)).into());
        cell(ui, 230.0, timed(to, train.call_at(to).and_then(|call| call.arrive)).into());
        let calls: Vec<_> = train.calls.iter().filter(|call| call.at != to).collect();
        ui.label(note(say!(desk, "feed-calls", count = calls.len()))).on_hover_ui(|ui| {
            calls.iter().for_each(|call| _ = ui.label(timed(call.at, call.depart)));
        });
    }
}

fn row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), ROW_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_height(ROW_HEIGHT);
        ui.spacing_mut().interact_size.y = ROW_HEIGHT - 4.0;
        ui.spacing_mut().button_padding.y = 2.0;
        contents(ui)
    });
}

fn cell(ui: &mut Ui, width: f32, text: RichText) {
    ui.scope(|ui| {
        ui.set_width(width);
        ui.add(Label::new(text).truncate());
    });
}

fn stop(ui: &mut Ui, desk: &Desk, line: &Line, stop: &FittedStop, decisions: &mut Decisions) {
    let colour = if stop.is_in_doubt() { desk.palette.amber } else { desk.palette.text };
    cell(ui, 240.0, RichText::new(&stop.title).color(colour));
    let name = |place: Option<Stop>| place.map_or_else(|| say!(desk, "feed-off-line"), |at| at.name(line).to_owned());
    let shown = if stop.is_in_doubt() { say!(desk, "feed-unsettled") } else { name(stop.place) };
    let likely = if let Found::Doubtful(places) = &stop.found { &places[..] } else { &[] };
    let choices = || {
        let others = Stop::all(line).into_iter().filter(|place| !likely.contains(place)).map(Some);
        let places = likely.iter().copied().map(Some).chain([None]).chain(others);
        places.map(|place| (place, name(place))).collect::<Vec<_>>()
    };
    let field = Field { name: &say!(desk, "feed-place-of", stop = stop.title), width: Some(220.0) };
    let mut picked = field.pick_lazily(ui, (!stop.is_in_doubt()).then_some(stop.place), &shown, choices);
    match (&stop.found, likely) {
        _ if stop.is_settled => _ = ui.label(note(say!(desk, "feed-by-user"))),
        (Found::ByCode(_), _) => _ = ui.label(note(say!(desk, "feed-by-code"))),
        (Found::ByName(_), _) => _ = ui.label(note(say!(desk, "feed-by-name"))),
        (_, &[place]) => {
            let is_it = ui.button(say!(desk, "feed-is-it", place = place.name(line))).clicked();
            let is_not = ui.button(say!(desk, "feed-is-not")).clicked();
            picked = picked.or((is_it || is_not).then_some(is_it.then_some(place)));
        }
        _ => {}
    }
    decisions.settled.extend(picked.map(|place| (stop.index, place)));
}

fn account(ui: &mut Ui, desk: &Desk, fitted: &Fitted) {
    let notes = fitted.notes.iter().map(|note| desk.say(note)).chain(fitted.remarks.sentences(desk.language));
    let lists: [(_, Vec<_>); 2] =
        [("feed-left-out-title", fitted.left_out.sentences(desk.language).collect()), ("feed-notes", notes.collect())];
    for (title, sentences) in lists.into_iter().filter(|(_, sentences)| !sentences.is_empty()) {
        ui.label(strong(say!(desk, title), 14.0));
        sentences.into_iter().for_each(|sentence| _ = ui.label(RichText::new(sentence).size(13.0)));
    }
}
