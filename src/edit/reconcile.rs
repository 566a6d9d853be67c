//! After an edit: brings along what depends on the part that changed, and puts the line in its one
//! canonical form, in which nothing standard is spelt out.

use super::Document;
use crate::line::{
    Direction, HaltId, Km, Line, Metres, OpenSignal, Section, SectionId, SignalKind, Site, StationId, StationSet,
    Stretch, Track,
};
use crate::rules::{Order, Target};
use crate::sim::{Blank, ClassInput, SeatAct};
use crate::sim::{Input, NamedStep, Participation, Role, Stop, Timetabled, Trigger};

pub fn with_old(document: &mut Document, old: &Line) {
    let line = &mut document.line;
    line.halts.sort_by(|a, b| a.km.0.total_cmp(&b.km.0));
    line.crossings.sort_by(|a, b| a.km.0.total_cmp(&b.km.0));
    line.limits.sort_by(|a, b| a.from.0.total_cmp(&b.from.0));
    line.km_breaks.sort_by(|a, b| a.km.0.total_cmp(&b.km.0));
    let renaming = Renaming::between(old, line);
    for station in &mut line.stations {
        station.worked_from = station.worked_from.and_then(|master| renaming.stations[master.index()]);
    }
    rehome_points(line);
    for id in line.station_ids() {
        tidy_station(line, id, old, renaming.stations.iter().position(|&new| new == Some(id)));
    }
    for id in line.whole().sections() {
        let ends =
            [id.stretch().low, id.stretch().high].map(|end| renaming.stations.iter().position(|&new| new == Some(end)));
        let same = match ends {
            [Some(low), Some(high)] if high == low + 1 => Some(SectionId(low as u16)),
            _ => None,
        };
        carry_signals(line, id, old, same);
    }
    let plan = &mut document.plan;
    plan.trains.retain_mut(|planned| renaming.follow_train(&mut planned.first, line).is_some());
    let follow_order = |order: &mut Order| {
        renaming.follow_order(*order, old, line).filter(|new| new.fits(line)).map(|new| *order = new)
    };
    plan.events.retain_mut(|(_, order)| follow_order(order).is_some());
    let is_on_the_line =
        |step: &NamedStep| step.km.into_iter().chain(step.cue.map(|cue| cue.km)).all(|at| line.locate(at).is_some());
    plan.mistakes.retain_mut(|(_, step)| renaming.follow_named_step(step).is_some() && is_on_the_line(step));
    plan.remarks.retain_mut(|remark| match &mut remark.when {
        Trigger::Leaves(_, station) | Trigger::Arrives(_, station) => renaming.follow([station]).is_some(),
        _ => true,
    });
    let follow_input = |input: &mut Input| match input {
        Input::Order(order) => follow_order(order),
        Input::AddTrain(train) => renaming.follow_train(train, line),
        Input::Step(named_step, filled) | Input::Class(ClassInput::Act(_, SeatAct::Step(named_step, filled))) => {
            let blanks = filled.iter_mut().flat_map(|filled| &mut filled.blanks);
            renaming.follow(
                blanks.filter_map(|blank| if let Blank::From(id) | Blank::To(id) = blank { Some(id) } else { None }),
            )?;
            renaming.follow_named_step(named_step).filter(|()| is_on_the_line(named_step))
        }
        Input::Participation(Participation { role: Role::Station(station) | Role::Ctc(station), .. }) => {
            renaming.follow([station])
        }
        _ => Some(()),
    };
    let follow_seat = |input: &mut Input| {
        if let Input::Class(input) = input { renaming.follow(input.station_mut()) } else { Some(()) }
    };
    plan.past.retain_mut(|(_, input)| follow_seat(input).and_then(|()| follow_input(input)).is_some());
}

/// For each old station and halt, what it is now called, if it is still there.
struct Renaming {
    stations: Vec<Option<StationId>>,
    halts: Vec<Option<HaltId>>,
}

impl Renaming {
    fn between(old: &Line, new: &Line) -> Self {
        let index = |old: Vec<&String>, new: Vec<&String>| -> Vec<Option<usize>> {
            // In a list as long as before, a code that is gone has been retyped.
            let retyped = new.iter().position(|code| !old.contains(code)).filter(|_| old.len() == new.len());
            old.iter().map(|code| new.iter().position(|other| other == code).or(retyped)).collect()
        };
        let [before, after] = [old, new].map(|line| line.stations.iter().map(|station| &station.code).collect());
        let stations = index(before, after).into_iter().map(|new| new.map(|index| StationId(index as u16))).collect();
        let [before, after] = [old, new].map(|line| line.halts.iter().map(|halt| &halt.code).collect());
        Self { stations, halts: index(before, after).into_iter().map(|new| new.map(HaltId)).collect() }
    }

    /// The part of the stretch that lies between stations which remain.
    fn stretch(&self, old: Stretch) -> Option<Stretch> {
        let mut remaining = old.stations().filter_map(|id| self.stations[id.index()]);
        Some(Stretch { low: remaining.next()?, high: remaining.next_back()? })
    }

    fn follow<'a>(&self, stations: impl IntoIterator<Item = &'a mut StationId>) -> Option<()> {
        stations.into_iter().try_for_each(|station| self.stations[station.index()].map(|new| *station = new))
    }

    fn follow_named_step(&self, named_step: &mut NamedStep) -> Option<()> {
        self.follow(named_step.station.iter_mut().chain(&mut named_step.to).chain(&mut named_step.stations))
    }

    fn follow_train(&self, train: &mut Timetabled, line: &Line) -> Option<()> {
        let service = &mut train.service;
        (service.from, service.to) = if service.from == service.to {
            (self.stations[service.from.index()]?, self.stations[service.to.index()]?)
        } else {
            let (journey, heading) = (self.stretch(service.journey())?, service.heading());
            (journey.start(heading), journey.end(heading))
        };
        service.stops = service.stops.iter().filter_map(|stop| self.stations[stop.index()]).collect();
        service.halts = service.halts.iter().filter_map(|halt| self.halts[halt.0]).collect();
        service.halts.sort();
        service.end_halts = service.end_halts.map(|halt| self.halts[halt?.0]);
        service.berths.retain_mut(|(station, _)| self.follow([station]).is_some());
        train.calls.retain_mut(|call| match &mut call.at {
            Stop::Station(station) => self.follow([station]).is_some(),
            Stop::Halt(halt) => self.halts[halt.0].map(|new| *halt = new).is_some(),
        });
        train.tidy(line);
        Some(())
    }

    fn follow_order(&self, order: Order, old: &Line, new: &Line) -> Option<Order> {
        Some(order.aimed_at(match order.target() {
            Target::Line(stretch, track) => Target::Line(self.stretch(stretch)?, track),
            Target::Stations(stations, track) => {
                Target::Stations(StationSet::of(stations.iter().filter_map(|id| self.stations[id.index()]))?, track)
            }
            Target::Station(station) => Target::Station(self.stations[station.index()]?),
            Target::Particulars => Target::Particulars,
            Target::Signal(Site::Gate(station, gate)) => {
                Target::Signal(Site::Gate(self.stations[station.index()]?, gate))
            }
            Target::Signal(site @ Site::Open(section, index)) => {
                Target::Signal(if new.sections == old.sections && new.stations == old.stations {
                    site
                } else {
                    nearest_like(new, old.open_signals(section).get(index)?)?
                })
            }
        }))
    }
}

fn rehome_points(line: &mut Line) {
    let mut strays: Vec<(SectionId, Km)> = Vec::new();
    for id in line.whole().sections() {
        let points = std::mem::take(&mut line.sections[id.index()].points);
        strays.extend(points.into_iter().map(|km| (id, km)));
    }
    strays.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
    strays.dedup_by_key(|&mut (_, km)| km);
    for (section, km) in strays {
        let home = if line.lies_in(km, section.stretch()) { section } else { line.section_at(km).unwrap_or(section) };
        let points = &mut line.sections[home.index()].points;
        points.extend((points.len() < Section::MOST_POINTS).then_some(km));
    }
}

fn tidy_station(line: &mut Line, id: StationId, old: &Line, was: Option<usize>) {
    line.tidy_tracks(id);
    let (possible, gates) = (line.possible_crossovers(id), line.gates(id));
    let mut station = line.station(id).clone();
    if let Some(laid) = &station.crossovers {
        // Tracks that are new come with their crossovers.
        let before = was.map_or(possible.clone(), |index| old.possible_crossovers(StationId(index as u16)));
        let kept: Vec<_> = possible
            .iter()
            .copied()
            .filter(|crossover| laid.contains(crossover) || !before.contains(crossover))
            .collect();
        station.crossovers = (kept != possible).then_some(kept);
    }
    station.signals.retain(|signal| {
        gates.contains(&signal.gate)
            && (signal.name.is_some() || signal.kind != Some(line.standard_kind_at(id, signal.gate)))
    });
    station.signals.sort_by_key(|signal| signal.gate);
    for side in Direction::BOTH {
        station.ends[side as usize].take_if(|end| *end == line.standard_end(id, side));
    }
    line.stations[id.index()] = station;
}

fn of_way(signals: &[OpenSignal], way: (Track, Direction)) -> Vec<OpenSignal> {
    signals.iter().filter(|signal| (signal.track, signal.heading) == way).cloned().collect()
}

/// Where the ground under a section's signals has changed, a track that had the standard ones gets
/// the standard ones again, and one with signals of its own keeps them.
fn carry_signals(line: &mut Line, id: SectionId, old: &Line, same: Option<SectionId>) {
    let section = line.section(id).clone();
    let ground = |line: &Line, id| (Section { signals: None, ..line.section(id).clone() }, line.open_line(id));
    let mut signals = match (same, &section.signals) {
        (Some(_), None) => return,
        (Some(was), Some(signals)) if ground(old, was) == ground(line, id) => signals.clone(),
        _ => {
            let [low, high] = [id.stretch().low, id.stretch().high].map(|end| line.station(end).km);
            let overlaps =
                |was: &SectionId| old.station(was.stretch().low).km < high && low < old.station(was.stretch().high).km;
            let sources = same.map_or_else(|| old.whole().sections().filter(overlaps).collect(), |was| vec![was]);
            let standard = line.standard_signals(id);
            let carried = |way| {
                let is_own =
                    |&was: &SectionId| of_way(&old.open_signals(was), way) != of_way(&old.standard_signals(was), way);
                let edited =
                    same.is_some_and(|was| of_way(&line.open_signals(id), way) != of_way(&old.open_signals(was), way));
                match same {
                    _ if !edited && !sources.iter().any(is_own) => of_way(&standard, way),
                    Some(was) => {
                        stretched(line, id, old, was, of_way(&line.open_signals(id), way), &of_way(&standard, way))
                    }
                    None => {
                        let mut kept: Vec<_> =
                            sources.iter().flat_map(|&was| of_way(&old.open_signals(was), way)).collect();
                        kept.retain(|signal| line.is_on_open_line(id, signal.km));
                        kept
                    }
                }
            };
            section.each_way().flat_map(carried).take(Line::MOST_OF_A_KIND).collect()
        }
    };
    signals.sort_by(OpenSignal::order);
    line.sections[id.index()].signals = Some(signals).filter(|signals| *signals != line.standard_signals(id));
}

/// Block signals keep their share of the open line, and protection signals follow their points.
fn stretched(
    line: &Line,
    id: SectionId,
    old: &Line,
    was: SectionId,
    mut signals: Vec<OpenSignal>,
    standard: &[OpenSignal],
) -> Vec<OpenSignal> {
    let ([old_low, old_high], [low, high]) = (old.open_line(was), line.open_line(id));
    let is_protection = |signal: &OpenSignal| signal.kind == SignalKind::Protection;
    // Moving an entry signal, as against a station, leaves the others where they are.
    let ends = |line: &Line, id: SectionId| Direction::BOTH.map(|side| line.station(id.stretch().end(side)).km);
    if ends(old, was) != ends(line, id) && old_low < old_high && low < high {
        for signal in signals.iter_mut().filter(|signal| !is_protection(signal)) {
            let share = (Metres::from(signal.km) - old_low).0 / (old_high - old_low).0;
            signal.km = line.onto_open_line(id, low + Metres(share * (high - low).0)).km();
        }
    }
    if old.section(was).points != line.section(id).points {
        let before = old.standard_signals(was);
        signals.retain(|signal| !is_protection(signal) || standard.contains(signal) || !before.contains(signal));
        let is_new =
            |signal: &&OpenSignal| is_protection(signal) && !before.contains(signal) && !signals.contains(signal);
        signals.extend(standard.iter().filter(is_new).cloned().collect::<Vec<_>>());
    }
    signals
}

/// Open-line signals have no lasting name, so an event goes on with the nearest of the same kind, track and direction.
fn nearest_like(line: &Line, old: &OpenSignal) -> Option<Site> {
    let section = line.section_at(old.km)?;
    let signals = line.open_signals(section);
    let alike =
        Line::signals_met(&signals, old.track, old.heading).into_iter().filter(|(_, signal)| signal.kind == old.kind);
    let away = |signal: &OpenSignal| (signal.km.0 - old.km.0).abs();
    alike.min_by(|(_, a), (_, b)| away(a).total_cmp(&away(b))).map(|(index, _)| Site::Open(section, index))
}
