//! The scenario: its trains, its faults and orders, its title and its remarks.

use super::fields::{Field, Form};
use super::mistake_row;
use super::{Editor, EditorCommand, event_row, remark_row, train_row};
use crate::edit::{Document, Edit, Finding, PlanChange, Planned, Repeat};
use crate::line::{Line, StationId, Track};
use crate::rules::{Order, Regime, Service};
use crate::sim::{Clock, Timetabled};
use crate::text::{phrase, say};
use crate::ui::command::Desk;
use crate::ui::schematic::paint_flag;
use crate::ui::widgets::{describe, note, quiet, strong, tab};
use eframe::egui::{Align, Label, Layout, Role, ScrollArea, Sense, Ui, vec2};

const ROW: f32 = 28.0;
const FIRST_DEPARTURE: Clock = Clock::at(8, 5);
const FIRST_EVENT: Clock = Clock::at(8, 0);
pub(super) const HALF_HOURLY: Repeat = Repeat { minutes: 30, count: 4 };
/// Each column's message, and its share of the width.
const TRAIN_COLUMNS: [(&str, f32); 10] = [
    ("field-number", 0.085),
    ("field-from", 0.16),
    ("field-to", 0.16),
    ("field-depart", 0.09),
    ("column-kmh", 0.06),
    ("column-metres", 0.085),
    ("column-stops", 0.1),
    ("column-every", 0.095),
    ("column-count", 0.075),
    ("column-more", 0.07),
];
const EVENT_COLUMNS: [(&str, f32); 6] = [
    ("column-time", 0.09),
    ("column-event", 0.29),
    ("column-where", 0.18),
    ("field-and", 0.18),
    ("field-track", 0.14),
    ("column-figure", 0.1),
];
const MISTAKE_COLUMNS: [(&str, f32); 7] = [
    ("column-not-before", 0.1),
    ("column-mistake", 0.31),
    ("field-train", 0.08),
    ("field-signal", 0.1),
    ("column-figure", 0.12),
    ("column-cue", 0.17),
    ("column-cue-km", 0.11),
];

const REMARK_COLUMNS: [(&str, f32); 4] =
    [("column-when", 0.2), ("column-which", 0.12), ("column-station", 0.13), ("column-remark", 0.53)];

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum PlanTab {
    Trains,
    Events,
    Mistakes,
    Title,
    Remarks,
}

pub fn show(ui: &mut Ui, desk: &mut Desk, editor: &mut Editor) {
    let wanted_row = editor.plan_row.take();
    let Document { line, plan } = editor.document();
    ui.spacing_mut().interact_size.y = 26.0;
    ui.horizontal(|ui| {
        ui.label(strong(say!(desk, "scenario"), 14.0));
        let trains: u32 = plan.trains.iter().map(Planned::count).sum();
        let tabs = [
            (PlanTab::Trains, say!(desk, "tab-trains", count = trains)),
            (PlanTab::Events, say!(desk, "tab-orders", count = plan.events.len())),
            (PlanTab::Mistakes, say!(desk, "tab-mistakes", count = plan.mistakes.len())),
            (PlanTab::Title, say!(desk, "tab-title")),
            (PlanTab::Remarks, say!(desk, "tab-remarks", count = plan.remarks.len())),
        ];
        for (each, name) in tabs {
            let is_open = editor.plan_tab == Some(each);
            desk.on_click(tab(ui, desk, name, is_open), EditorCommand::ShowPlan(Some(each).filter(|_| !is_open)));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let Some(open) = editor.plan_tab else { return };
            desk.on_click(quiet(ui, say!(desk, "hide")), EditorCommand::ShowPlan(None));
            let additions = match open {
                PlanTab::Trains => vec![
                    ("add-service", new_train(editor.document(), Some(HALF_HOURLY))),
                    ("add-one-train", new_train(editor.document(), None)),
                ],
                PlanTab::Events => vec![("add-event", new_event(editor))],
                PlanTab::Mistakes => vec![("add-mistake", mistake_row::new_mistake(editor.document()))],
                PlanTab::Title if plan.past.is_empty() => Vec::new(),
                PlanTab::Title => vec![("lesson-forget-past", PlanChange::ForgetPast)],
                PlanTab::Remarks => vec![("add-remark", remark_row::new_remark(desk.language, editor.document()))],
            };
            for (key, change) in additions {
                desk.on_click(ui.button(say!(desk, key)), Edit::Plan(change));
            }
        });
    });
    let changes = match editor.plan_tab {
        None => Vec::new(),
        Some(PlanTab::Trains) => table(ui, desk, editor, &TRAIN_COLUMNS, wanted_row, |cells, index| {
            train_row::show(cells, editor.document(), index).map(|planned| PlanChange::SetTrain(index, planned))
        }),
        Some(PlanTab::Events) => table(ui, desk, editor, &EVENT_COLUMNS, wanted_row, |cells, index| {
            event_row::show(
                cells,
                line,
                plan.trains.first().map_or(1001, |planned| planned.first.service.number),
                plan.events[index],
            )
            .map(|(time, order)| PlanChange::SetEvent(index, time, order))
        }),
        Some(PlanTab::Mistakes) => table(ui, desk, editor, &MISTAKE_COLUMNS, wanted_row, |cells, index| {
            mistake_row::show(cells, editor.document(), index)
        }),
        Some(PlanTab::Remarks) => table(ui, desk, editor, &REMARK_COLUMNS, wanted_row, |cells, index| {
            remark_row::show(cells, editor.document(), &plan.remarks[index])
                .map(|remark| PlanChange::SetRemark(index, remark))
        }),
        Some(PlanTab::Title) => {
            ui.spacing_mut().item_spacing.y = 3.0;
            let mut form = Form { ui, desk };
            let title = form.field("field-title", |field, ui, desk| field.words(ui, desk, &plan.title));
            let description = form.field("field-briefing", |field, ui, desk| field.words(ui, desk, &plan.description));
            let aim = form.field("field-aim", |field, ui, desk| field.words(ui, desk, &plan.aim));
            let begins = plan.past.last().map(|(time, _)| format!(" {}", say!(desk, "lesson-begins", time = time)));
            ui.label(note(say!(desk, "about-title") + &begins.unwrap_or_default()));
            title
                .map(PlanChange::Title)
                .into_iter()
                .chain(description.map(PlanChange::Description))
                .chain(aim.map(PlanChange::Aim))
                .collect()
        }
    };
    changes.into_iter().for_each(|change| desk.send(Edit::Plan(change)));
}

/// By turns in each direction, between the outermost open stations.
fn new_train(Document { line, plan }: &Document, repeat: Option<Repeat>) -> PlanChange {
    let open = || line.station_ids().filter(|&id| !line.station(id).closed);
    let (low, high) = (open().next().unwrap_or(line.whole().low), open().next_back().unwrap_or(line.whole().high));
    let last = plan.trains.last().map(|planned| &planned.first);
    let (from, to) =
        if last.is_some_and(|last| last.service.from < last.service.to) { (high, low) } else { (low, high) };

    let mut service = Service::standard(0, from, to);
    service.number = plan.free_number(line.parity(service.heading()), repeat.map_or(1, |repeat| repeat.count), None);
    let depart = last.map_or(FIRST_DEPARTURE, |last| last.depart.after(300.0));
    PlanChange::SetTrain(plan.trains.len(), Planned { first: Timetabled::untimed(service, depart), repeat })
}

/// What would naturally follow the last one; at first, a failure on the selected section.
fn new_event(editor: &Editor) -> PlanChange {
    let Document { line, plan } = editor.document();
    let selected = line.whole().sections().find(|&id| editor.selection.contains(&crate::line::Part::Section(id)));
    let first =
        Order::FailBlock { stretch: selected.unwrap_or(line.whole().first_section()).stretch(), track: Some(Track::I) };
    let (time, order) = match plan.events.last() {
        None => (FIRST_EVENT, first),
        Some(&(time, last)) => match last {
            Order::FailBlock { stretch, track } => (time, Order::Establish { regime: Regime::Bt, stretch, track }),
            Order::CloseTrack { stretch, track: Some(closed) } => (
                time,
                Order::Establish {
                    regime: Regime::Btv,
                    stretch,
                    track: Some(if closed == Track::I { Track::II } else { Track::I }),
                },
            ),
            Order::Establish { regime: Regime::Bt, stretch, track } => {
                (time.after(1800.0), Order::RepairBlock { stretch, track })
            }
            Order::Establish { stretch, .. } => (time.after(1800.0), Order::ReopenTrack { stretch, track: None }),
            Order::RepairBlock { stretch, track } | Order::ReopenTrack { stretch, track } => {
                (time, Order::Restore { stretch, track })
            }
            Order::Staff(station) => (time, Order::SetControl(station, crate::line::Control::Local)),
            _ => last.remedy().map_or((time.after(600.0), first), |remedy| (time.after(1800.0), remedy)),
        },
    };
    PlanChange::SetEvent(plan.events.len(), time, order)
}

/// One row's cells, which are filled from left to right.
pub(super) struct Cells<'a> {
    ui: &'a mut Ui,
    desk: &'a mut Desk,
    columns: std::slice::Iter<'a, (&'static str, f32)>,
    width: f32,
}

impl Cells<'_> {
    pub fn next<T>(&mut self, body: impl FnOnce(Field, &mut Ui, &mut Desk) -> Option<T>) -> Option<T> {
        let &(key, share) = self.columns.next()?;
        let (name, size) = (say!(self.desk, key), vec2(self.width * share - 4.0, ROW));
        let cell = self.ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            body(Field { name: &name, width: Some(size.x) }, ui, self.desk)
        });
        cell.inner
    }

    pub fn skip(&mut self) {
        self.next(|_, _, _| None::<()>);
    }

    pub fn skip_all_but(&mut self, last: usize) {
        while self.columns.len() > last {
            self.skip();
        }
    }

    pub fn whole(&mut self, value: Option<u32>, range: std::ops::RangeInclusive<u32>) -> Option<u32> {
        self.next(|field, ui, desk| field.whole(ui, desk, value, range))
    }

    pub fn time(&mut self, time: Clock) -> Option<Clock> {
        self.next(|field, ui, desk| {
            field.parsed(ui, desk, &time.written(), |text| {
                Clock::typed(text).ok_or(phrase!("field-needs-time", found = text))
            })
        })
    }

    pub fn station(&mut self, line: &Line, current: StationId) -> Option<StationId> {
        self.next(|field, ui, _| field.station(ui, line, current))
    }
}

fn table(
    ui: &mut Ui,
    desk: &mut Desk,
    editor: &Editor,
    columns: &[(&'static str, f32)],
    wanted_row: Option<usize>,
    row: impl Fn(&mut Cells, usize) -> Option<PlanChange>,
) -> Vec<PlanChange> {
    let (plan, tab, width) = (&editor.document().plan, editor.plan_tab, ui.available_width() - 56.0);
    let (count, none_yet, removal): (_, _, fn(usize) -> PlanChange) = match tab {
        Some(PlanTab::Trains) => (plan.trains.len(), "no-trains-yet", PlanChange::RemoveTrain),
        Some(PlanTab::Mistakes) => (plan.mistakes.len(), "no-mistakes-yet", PlanChange::RemoveMistake),
        Some(PlanTab::Remarks) => (plan.remarks.len(), "no-remarks-yet", PlanChange::RemoveRemark),
        _ => (plan.events.len(), "no-events-yet", PlanChange::RemoveEvent),
    };
    if count == 0 {
        ui.label(note(say!(desk, none_yet)));
        return Vec::new();
    }
    (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(4.0, 2.0), 16.0);
    ui.horizontal(|ui| {
        ui.allocate_space(vec2(16.0, 16.0));
        for &(key, share) in columns {
            let size = vec2(width * share - 4.0, 16.0);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                ui.set_min_size(size);
                ui.add(Label::new(note(say!(desk, key))).truncate());
            });
        }
    });
    let mut changes = Vec::new();
    let area = ScrollArea::vertical().id_salt(tab).auto_shrink(false);
    let area = wanted_row
        .into_iter()
        .fold(area, |area, row| area.vertical_scroll_offset(row.saturating_sub(2) as f32 * (ROW + 2.0)));
    area.show_rows(ui, ROW, count, |ui, rows| {
        for index in rows {
            let finding = editor.findings.iter().find(|finding| match **finding {
                Finding::Train(row, _) | Finding::TooManyTrains(row) | Finding::WrongParity(row) => {
                    tab == Some(PlanTab::Trains) && row == index
                }
                Finding::Event(row, _) => tab == Some(PlanTab::Events) && row == index,
                Finding::Line(_) => false,
            });
            ui.push_id((tab, index), |ui| {
                ui.horizontal(|ui| {
                    let (flag, hover) = ui.allocate_exact_size(vec2(16.0, ROW), Sense::hover());
                    if let Some(finding) = finding {
                        paint_flag(ui.painter(), desk.palette, flag.center(), finding.level());
                        hover.on_hover_text(desk.say(&finding.phrase(editor.document())));
                    }
                    changes.extend(row(&mut Cells { ui, desk, columns: columns.iter(), width }, index));
                    let removal = removal(index);
                    let name = desk.language.edit(&Edit::Plan(removal.clone()), editor.document());
                    let button = quiet(ui, "×".into()).on_hover_text(&name);
                    describe(&button, Role::Button, || name.clone());
                    changes.extend(button.clicked().then_some(removal));
                })
            });
        }
    });
    changes
}
