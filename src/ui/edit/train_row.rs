//! One train's row of the scenario, with its stops and their times.

use super::fields::Field;
use super::timetable::{Cells, HALF_HOURLY};
use crate::edit::{Document, Planned, Repeat};
use crate::line::{Line, Metres, Speed};
use crate::sim::{Call, Clock, Stop, Timetabled};
use crate::text::{phrase, say};
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::widgets::{describe, first_track, note, works};
use eframe::egui::{Checkbox, Grid, Role, ScrollArea, Ui};

const SHORT_FIELD: f32 = 64.0;

pub fn show(cells: &mut Cells, Document { line, plan }: &Document, index: usize) -> Option<Planned> {
    let old = &plan.trains[index];
    let mut new = old.clone();
    let train = &mut new.first;
    if let Some(typed) = cells.next(|field, ui, desk| number(field, ui, desk, &train.service.name())) {
        (train.service.number, train.service.label) = typed;
    }
    let ends = train.ends().map(|end| cells.next(|field, ui, _| stop(field, ui, line, end)));
    if ends != [None; 2] {
        move_ends(train, line, ends);
        if train.service.heading() != old.first.service.heading() {
            train.service.number = plan.free_number(line.parity(train.service.heading()), old.count(), Some(index));
            (train.service.label, train.calls) = (None, Vec::new());
        }
    }
    cells.time(train.depart).into_iter().for_each(|depart| train.postpone(depart.0 - train.depart.0));
    let service = &mut train.service;
    let speeds = u32::from(*Speed::RANGE.start())..=u32::from(*Speed::RANGE.end());
    service.speed =
        cells.whole(Some(service.speed.0.into()), speeds).map_or(service.speed, |speed| Speed(speed as u16));
    let lengths = *Timetabled::LENGTHS.start() as u32..=*Timetabled::LENGTHS.end() as u32;
    service.length =
        cells.whole(Some(service.length.0 as u32), lengths).map_or(service.length, |length| Metres(length.into()));
    cells.next(|field, ui, desk| stops(field, ui, desk, line, train));
    let minutes = cells.whole(old.repeat.map(|repeat| repeat.minutes), Repeat::MINUTES);
    let count = cells.whole(Some(old.count()), Repeat::COUNTS);
    cells.next(|field, ui, desk| {
        field.drop_down(ui, "…".into(), |ui| {
            ui.horizontal(|ui| {
                ui.label(say!(desk, "field-first-track"));
                first_track(ui, desk, line, &mut train.service)
            });
            ui.checkbox(&mut train.service.shunts, say!(desk, "field-shunts"));
            ui.checkbox(&mut train.service.has_asfa, say!(desk, "field-asfa"));
            works(ui, desk, line, &mut train.service);
        });
        None::<()>
    });
    if minutes.is_some() || count.is_some() {
        let usual = old.repeat.unwrap_or(HALF_HOURLY);
        new.repeat = Some(Repeat { minutes: minutes.unwrap_or(usual.minutes), count: count.unwrap_or(usual.count) })
            .filter(|repeat| repeat.count > 1);
    }
    (new != *old).then_some(new)
}

/// The number, and the label too if it is typed with zeros before it.
fn number(field: Field, ui: &mut Ui, desk: &mut Desk, shown: &str) -> Option<(u32, Option<String>)> {
    let range = Timetabled::NUMBERS;
    let complaint = phrase!("field-needs-whole", field = field.name, least = range.start(), most = range.end());
    field.parsed(ui, desk, shown, |text| {
        let is_digits = text.len() <= Timetabled::LONGEST_LABEL && text.bytes().all(|byte| byte.is_ascii_digit());
        let number = text.parse().ok().filter(|number| is_digits && range.contains(number)).ok_or(complaint.clone())?;
        Ok((number, text.starts_with('0').then(|| text.to_owned())))
    })
}

fn stop(field: Field, ui: &mut Ui, line: &Line, current: Stop) -> Option<Stop> {
    let all = || Stop::all(line).into_iter().map(|stop| (stop, stop.name(line).to_owned())).collect::<Vec<_>>();
    field.pick_lazily(ui, Some(current), current.name(line), all)
}

fn move_ends(train: &mut Timetabled, line: &Line, picked: [Option<Stop>; 2]) -> Option<()> {
    let [was_from, was_to] = train.ends();
    let (from, to) = (picked[0].unwrap_or(was_from), picked[1].unwrap_or(was_to));
    // Picking the other end turns the train round.
    let (from, to) = if from == to { (was_to, was_from) } else { (from, to) };
    let depart = train.call_at(from).and_then(|call| call.depart).unwrap_or(train.depart);
    train.set_ends(line, from, to)?;
    let is_between = |stop: Stop| (stop.km(line).0 - from.km(line).0) * (stop.km(line).0 - to.km(line).0) < 0.0;
    train.service.stops.retain(|&station| is_between(Stop::Station(station)));
    train.service.halts.retain(|&halt| is_between(Stop::Halt(halt)));
    train.calls.retain(|call| call.at != from);
    (train.service.starts_on, train.depart) = (None, depart);
    train.tidy(line);
    Some(())
}

fn stops(field: Field, ui: &mut Ui, desk: &mut Desk, line: &Line, train: &mut Timetabled) -> Option<()> {
    let ([from, to], before) = (train.ends(), train.clone());
    let mut between = Stop::all(line);
    between.retain(|stop| (stop.km(line).0 - from.km(line).0) * (stop.km(line).0 - to.km(line).0) < 0.0);
    if to.km(line) < from.km(line) {
        between.reverse();
    }
    let count = between.iter().filter(|&&stop| train.stops_at(stop)).count();
    field.drop_down(ui, say!(desk, "stops-count", count = count, all = between.len()), |ui| {
        if ui.button(say!(desk, "stops-all")).clicked() {
            between.iter().for_each(|&stop| train.stop_at(stop));
        }
        if ui.button(say!(desk, "stops-none")).clicked() {
            (train.service.stops, train.service.halts) = (Vec::new(), Vec::new());
        }
        ScrollArea::vertical().max_height(260.0).min_scrolled_height(260.0).show_aside(ui, |ui| {
            Grid::new("calls").min_col_width(SHORT_FIELD).show(ui, |ui| {
                ui.label("");
                for key in ["call-arrive", "call-depart", "field-track"] {
                    ui.label(note(say!(desk, key)));
                }
                ui.end_row();
                between.iter().chain([&to]).for_each(|&stop| call_row(ui, desk, line, train, stop));
            });
        });
    });
    (*train != before).then(|| train.tidy(line));
    None
}

fn call_row(ui: &mut Ui, desk: &mut Desk, line: &Line, train: &mut Timetabled, stop: Stop) {
    let (mut stops, is_last) = (train.stops_at(stop), stop == train.ends()[1]);
    if ui.add_enabled(!is_last, Checkbox::new(&mut stops, stop.name(line))).changed() {
        train.service.stops.retain(|&station| Stop::Station(station) != stop);
        train.service.halts.retain(|&halt| Stop::Halt(halt) != stop);
        stops.then(|| train.stop_at(stop));
    }
    let old = train.call_at(stop).unwrap_or(Call::untimed(stop));
    let name = |desk: &Desk, key: &str| format!("{} · {}", say!(desk, key), stop.name(line));
    let mut time = |ui: &mut Ui, key: &str, time: Option<Clock>| {
        let read = |text: &str| match text {
            "" => Ok(None),
            _ => Clock::typed(text).map(Some).ok_or(phrase!("field-needs-time", found = text)),
        };
        let field = Field { name: &name(desk, key), width: Some(SHORT_FIELD) };
        field.parsed(ui, desk, &time.map(Clock::written).unwrap_or_default(), read).unwrap_or(time)
    };
    let arrive = time(ui, "call-arrive", old.arrive);
    let depart = if is_last { (ui.label(""), old.depart).1 } else { time(ui, "call-depart", old.depart) };
    let (call, mut has_changed, mut has_track) = (Call { at: stop, arrive, depart }, false, false);
    if let Stop::Station(station) = stop {
        let (berth, name) = (train.service.berth(station), name(desk, "field-track"));
        let numbers = line.station_tracks(station).map(|track| line.track_number(station, track));
        let next = numbers.filter(|&number| Some(number) > berth).min();
        // A list of choices would close the panel that it is in.
        let button = ui
            .button(berth.map_or("—".into(), |number| number.to_string()))
            .on_hover_text(say!(desk, "call-track-hint"));
        describe(&button, Role::Button, || name.clone());
        if button.clicked() {
            train.service.berths.retain(|&(at, _)| at != station);
            train.service.berths.extend(next.map(|number| (station, number)));
            has_changed = true;
        }
        has_track = train.service.berth(station).is_some();
    }
    if has_changed || call != old {
        train.calls.retain(|other| other.at != stop);
        (has_track || call.times().next().is_some()).then(|| train.set_call(line, call));
    }
    ui.end_row();
}
