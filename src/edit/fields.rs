//! The single values that the inspector and the scenario's tables set.

use super::items::own_signals;
use super::{Item, Outcome, Plan, Planned, ReadyLayout, Refused, Repeat, in_range, names, station_tracks, tidy_text};
use crate::line::{
    BlockSystem, Control, Crossover, Direction, Flank, Gate, Km, Line, Opening, Part, SectionId, SignalKind, Site,
    Speed, StationEnd, StationId, StationSignal, Words,
};
use crate::rules::Order;
use crate::sim::NamedStep;
use crate::sim::{Call, Clock, Remark, Stop, Timetabled, Trigger};

#[derive(Clone, Debug, PartialEq)]
pub enum LineField {
    Name(String),
    Description(Words),
    Odd(Direction),
    RunsOnLeft(bool),
}

#[derive(Clone, Debug, PartialEq)]
pub enum StationField {
    Name(String),
    Code(String),
    Km(Km),
    Control(Control),
    Rc(bool),
    Opening(Opening),
    Closed(bool),
    OverLoop(bool),
    LitBoard(bool),
    HasMl(bool),
    WorkedFrom(Option<StationId>),
    CtcArea(String),
    Branch(Option<Direction>),
    Consigna(String),
    Loops(Flank, u8),
    Layout(ReadyLayout),
    /// The tracks that were assumed are the real ones.
    ConfirmTracks,
    /// Whether that one is laid.
    Crossover(Crossover, bool),
    AllCrossovers,
    End(Direction, Option<StationEnd>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SectionField {
    Block(BlockSystem),
    Tracks(u8),
    Ctc(bool),
    Speed(Speed),
}

#[derive(Clone, Debug, PartialEq)]
pub enum SignalField {
    /// Empty gives it back its standard name.
    Name(String),
    Kind(SignalKind),
}

/// An index one past the last adds a train or an event.
#[derive(Clone, Debug, PartialEq)]
pub enum PlanChange {
    Title(Words),
    Description(Words),
    SetTrain(usize, Planned),
    RemoveTrain(usize),
    /// In place of all that there are.
    SetTrains(Vec<Planned>),
    SetEvent(usize, Clock, Order),
    RemoveEvent(usize),
    Aim(Words),
    SetRemark(usize, Remark),
    RemoveRemark(usize),
    SetMistake(usize, Clock, NamedStep),
    RemoveMistake(usize),
    ForgetPast,
}

pub fn some_text(text: &str) -> Outcome<String> {
    Some(tidy_text(text)).filter(|text| !text.is_empty()).ok_or(Refused::NeedsText)
}

pub fn free_code(line: &Line, code: &str) -> Outcome<String> {
    Some(some_text(code)?).filter(|code| line.is_free_code(code)).ok_or(Refused::CodeTaken)
}

/// A text given in one language only stands for both.
fn tidy_words(words: &Words) -> Words {
    let [es, en] = [&words.es, &words.en].map(|text| tidy_text(text));
    let or = |text: &String, other: &String| if text.is_empty() { other.clone() } else { text.clone() };
    Words { es: or(&es, &en), en: or(&en, &es) }
}

fn require(holds: bool) -> Outcome<()> {
    if holds { Ok(()) } else { Err(Refused::OutOfRange) }
}

impl LineField {
    pub(super) fn set(&self, line: &mut Line) -> Outcome<()> {
        match self {
            Self::Name(name) => line.name = some_text(name)?,
            Self::Description(words) => line.description = tidy_words(words),
            Self::Odd(heading) => line.odd = *heading,
            Self::RunsOnLeft(left) => line.runs_on_left = *left,
        }
        Ok(())
    }
}

impl StationField {
    pub(super) fn set(&self, line: &mut Line, id: StationId) -> Outcome<Item> {
        let mut station = line.station(id).clone();
        match *self {
            Self::Name(ref name) => {
                station.name = some_text(name)?;
                if names::is_invented(line.station(id)) {
                    station.code = names::code_from(name, |code| code == station.code || line.is_free_code(code));
                }
            }
            Self::Code(ref code) if tidy_text(code) == station.code => {}
            Self::Code(ref code) => station.code = free_code(line, code)?,
            Self::Km(km) => station.km = in_range(km)?,
            // Left unsaid, the mode follows later changes to the CTC.
            Self::Control(control) => {
                station.control = Some(control).filter(|&control| control != line.standard_control(id))
            }
            Self::Rc(present) => station.rc = present,
            Self::Opening(opening) => {
                (station.opening, station.closed) = (opening, station.closed && opening != Opening::Permanent)
            }
            Self::Closed(closed) => station.closed = closed,
            Self::OverLoop(over) => station.over_loop = over,
            Self::LitBoard(lit) => station.lit_board = lit,
            Self::HasMl(has) => station.lacks_ml = !has,
            Self::WorkedFrom(master) => {
                require(master.is_none_or(|master| line.has(Part::Station(master))))?;
                (station.worked_from, station.control) = (master.filter(|&master| master != id), None);
            }
            Self::CtcArea(ref name) => station.ctc_area = tidy_text(name),
            Self::Branch(Some(_)) if station.branch.is_none() && line.spare_tracks(id) == 0 => {
                return Err(Refused::TooManyTracks);
            }
            Self::Branch(branch) => station.branch = branch,
            Self::Consigna(ref text) => station.consigna = tidy_text(text),
            Self::Loops(flank, count) => {
                station_tracks::set_loops(line, id, flank, count)?;
                station.loops = line.station(id).loops;
            }
            Self::Layout(layout) => station = layout.lay(line, id),
            Self::ConfirmTracks => _ = station.tracks.get_or_insert_default(),
            Self::Crossover(crossover, is_laid) => {
                let laid = station.crossovers.get_or_insert_with(|| line.possible_crossovers(id));
                laid.retain(|&other| other != crossover);
                laid.extend(is_laid.then_some(crossover));
            }
            Self::AllCrossovers => station.crossovers = None,
            Self::End(side, end) => station.ends[side as usize] = end.map(|end| line.fit_end(id, side, end)),
        }
        line.stations[id.index()] = station;
        Ok(Item::Fixed(Part::Station(id)))
    }
}

impl SectionField {
    /// The block and the number of tracks each bring the other into line.
    pub(super) fn set(self, line: &mut Line, id: SectionId) -> Outcome<Item> {
        let section = &mut line.sections[id.index()];
        match self {
            Self::Block(block) => {
                let counts = block.track_counts();
                (section.block, section.tracks) = (block, section.tracks.clamp(*counts.start(), *counts.end()));
                section.ctc &= block.family().detects_trains();
            }
            Self::Tracks(tracks) => {
                (section.block, section.tracks) = (section.block.for_tracks(tracks).ok_or(Refused::OutOfRange)?, tracks)
            }
            Self::Ctc(ctc) => section.ctc = ctc,
            Self::Speed(speed) => section.speed = require(Speed::RANGE.contains(&speed.0)).map(|()| speed)?,
        }
        Ok(Item::Fixed(Part::Section(id)))
    }
}

pub fn set_gate(line: &mut Line, id: StationId, signal: StationSignal) -> Item {
    let (gate, signals) = (signal.gate, &mut line.stations[id.index()].signals);
    signals.retain(|other| other.gate != gate);
    signals.push(signal);
    Item::Fixed(Part::Signal(Site::Gate(id, gate)))
}

impl SignalField {
    pub(super) fn set(&self, line: &mut Line, site: Site) -> Outcome<Item> {
        let name = |text| some_text(text).ok();
        match site {
            Site::Gate(id, gate) => {
                let mut signal = line.signal_at(id, gate);
                match self {
                    Self::Name(text) => signal.name = name(text).filter(|_| signal.kind.is_some()),
                    Self::Kind(kind) => signal.kind = Some(require(gate.kinds().contains(kind)).map(|()| *kind)?),
                }
                Ok(set_gate(line, id, signal))
            }
            Site::Open(id, index) => {
                let signal = &mut own_signals(line, id)[index];
                match self {
                    Self::Name(text) => signal.name = name(text),
                    Self::Kind(kind) => {
                        signal.kind = require(SignalKind::OF_OPEN_LINE.contains(kind)).map(|()| *kind)?
                    }
                }
                Ok(Item::Signal(signal.clone()))
            }
        }
    }
}

impl Gate {
    /// The kinds of signal that can stand at it.
    pub fn kinds(self) -> &'static [SignalKind] {
        match self {
            Self::Exit(..) => &[SignalKind::Exit],
            Self::Entrance(..) => &[SignalKind::Entry, SignalKind::Retroceso],
        }
    }
}

fn put<T>(list: &mut Vec<T>, most: usize, index: usize, value: T) -> Outcome<()> {
    match list.get_mut(index) {
        Some(old) => *old = value,
        None if index < most => list.push(value),
        None => return Err(Refused::TooMany),
    }
    Ok(())
}

fn take<T>(list: &mut Vec<T>, index: usize) -> Outcome<()> {
    if index < list.len() { Ok(_ = list.remove(index)) } else { Err(Refused::NothingToActOn) }
}

impl PlanChange {
    pub(super) fn apply(&self, plan: &mut Plan, line: &Line) -> Outcome<()> {
        let exists = |id: StationId| line.has(Part::Station(id));
        match *self {
            Self::Title(ref words) => plan.title = tidy_words(words),
            Self::Description(ref words) => plan.description = tidy_words(words),
            Self::SetTrain(index, ref planned) => {
                let (service, repeat) = (&planned.first.service, planned.repeat);
                require([service.from, service.to].into_iter().chain(service.stops.iter().copied()).all(exists))?;
                require(service.halts.iter().all(|&halt| line.has(Part::Halt(halt))))?;
                let is_there = |call: &Call| match call.at {
                    Stop::Station(id) => exists(id),
                    Stop::Halt(id) => line.has(Part::Halt(id)),
                };
                require(planned.first.calls.iter().all(is_there))?;
                require(service.label.as_ref().is_none_or(|label| label.chars().count() <= Timetabled::LONGEST_LABEL))?;
                require(Timetabled::NUMBERS.contains(&service.number) && Speed::RANGE.contains(&service.speed.0))?;
                require(Timetabled::LENGTHS.contains(&service.length.0) && planned.first.depart <= Clock::LAST)?;
                require(
                    repeat.is_none_or(|r| Repeat::MINUTES.contains(&r.minutes) && Repeat::COUNTS.contains(&r.count)),
                )?;
                put(&mut plan.trains, Plan::MOST_TRAINS, index, planned.clone())?;
            }
            Self::RemoveTrain(index) => take(&mut plan.trains, index)?,
            Self::SetTrains(ref trains) => {
                plan.trains.clear();
                for (index, planned) in trains.iter().enumerate() {
                    Self::SetTrain(index, planned.clone()).apply(plan, line)?;
                }
            }
            Self::SetEvent(index, time, order) => {
                require(order.fits(line) && time <= Clock::LAST)?;
                put(&mut plan.events, Plan::MOST_EVENTS, index, (time, order))?;
            }
            Self::SetMistake(index, time, ref step) => {
                require(step.is_complete() && time <= Clock::LAST)?;
                put(&mut plan.mistakes, Plan::MOST_EVENTS, index, (time, step.clone()))?;
            }
            Self::RemoveMistake(index) => take(&mut plan.mistakes, index)?,
            Self::RemoveEvent(index) => take(&mut plan.events, index)?,
            Self::Aim(ref words) => plan.aim = tidy_words(words),
            Self::SetRemark(index, Remark { when, ref text }) => {
                require(match when {
                    Trigger::Time(time) => time <= Clock::LAST,
                    Trigger::Leaves(_, station) | Trigger::Arrives(_, station) => exists(station),
                    _ => true,
                })?;
                let text = tidy_words(text);
                some_text(&text.es)?;
                put(&mut plan.remarks, Plan::MOST_REMARKS, index, Remark { when, text })?;
            }
            Self::RemoveRemark(index) => take(&mut plan.remarks, index)?,
            Self::ForgetPast => plan.past.clear(),
        }
        Ok(())
    }
}
