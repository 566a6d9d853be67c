//! Edits by example, and random rows of them.

mod examples;
mod properties;
mod station_tracks;

use super::*;
use crate::line::{
    BlockSystem, Control, Crossing, Direction, Level, OpenSignal, Opening, SignalKind, Speed, SpeedLimit, Words,
};
use crate::rules::{Order, Service};
use crate::sim::{Clock, Timetabled};
use proptest::prelude::*;
use strum::IntoEnumIterator;

/// Numbers that become an edit once there is a document to make it on.
pub type Whim = (u8, u16, u16, u16);

pub fn any_whims(most: usize) -> impl Strategy<Value = Vec<Whim>> {
    prop::collection::vec(any::<Whim>(), 0..most)
}

/// Texts that a careless writer of TOML would get wrong.
const TEXTS: [&str; 8] = ["Norte", " dos  espacios ", "<b>&\"", "=1+1", "a\\b # c", "CTC", "", "Sils\nñ 🚆 '''"];

fn parts(line: &Line) -> Vec<Vec<Part>> {
    let of_stations = |each: &dyn Fn(StationId) -> Vec<Part>| line.station_ids().flat_map(each).collect();
    let of_sections = |each: &dyn Fn(SectionId) -> Vec<Part>| line.whole().sections().flat_map(each).collect();
    let kinds: [Vec<Part>; 11] = [
        of_stations(&|id| vec![Part::Station(id)]),
        of_stations(&|id| line.station_tracks(id).map(|track| Part::StationTrack(id, track)).collect()),
        of_stations(&|id| {
            line.possible_crossovers(id).into_iter().map(|crossover| Part::Crossover(id, crossover)).collect()
        }),
        of_stations(&|id| line.gates(id).into_iter().map(|gate| Part::Signal(Site::Gate(id, gate))).collect()),
        of_sections(&|id| vec![Part::Section(id)]),
        of_sections(&|id| (0..line.open_signals(id).len()).map(|i| Part::Signal(Site::Open(id, i))).collect()),
        of_sections(&|id| (0..line.section(id).points.len()).map(|index| Part::Points(id, index)).collect()),
        line.halt_ids().map(Part::Halt).collect(),
        (0..line.crossings.len()).map(Part::Crossing).collect(),
        (0..line.limits.len()).map(Part::Limit).collect(),
        (0..line.km_breaks.len()).map(Part::KmBreak).collect(),
    ];
    kinds.into_iter().filter(|parts| !parts.is_empty()).collect()
}

fn pick<T: Clone>(items: &[T], number: u16) -> T {
    items[usize::from(number) % items.len()].clone()
}

pub fn edit_for(Document { line, plan }: &Document, (kind, a, b, c): Whim) -> Edit {
    if line.is_empty() {
        return Edit::DrawTrack(Km(f64::from(a % 40) - 20.0), Km(f64::from(b % 60)));
    }
    let [low, high] = [line.whole().low, line.whole().high].map(|id| line.station(id).km.0);
    let km = Metres(1000.0 * (low - 2.0 + (high - low + 4.0) * f64::from(a) / 65535.0)).km();
    let stations: Vec<_> = line.station_ids().collect();
    let (station, other, section) =
        (pick(&stations, a), pick(&stations, b), pick(&Vec::from_iter(line.whole().sections()), a));
    let kinds = parts(line);
    let part = pick(&pick(&kinds, b), c);
    let several =
        vec![part, pick(&pick(&kinds, c), a), pick(&pick(&kinds, b), a)][..1 + usize::from(kind / 100)].to_vec();
    let (heading, track, flag, text) =
        (pick(&Direction::BOTH, b), Track((c % 4) as u8), c % 2 == 0, pick(&TEXTS, c).to_owned());
    let words = Words { es: text.clone(), en: pick(&TEXTS, b).into() };
    let of_station = |field| Edit::Stations(vec![station], field);
    let station_track = pick(&Vec::from_iter(line.station_tracks(station)), b);
    let of_track = |field| Edit::StationTrack(station, station_track, field);
    match kind % 50 {
        0 => Edit::AddStation { km, junction: false },
        1 => Edit::AddStation { km, junction: true },
        2 => Edit::AddHalt(km),
        3 | 4 => Edit::Add(Item::Signal(OpenSignal {
            kind: pick(&SignalKind::OF_OPEN_LINE, c / 4),
            track,
            heading,
            km,
            name: None,
        })),
        5 if b % 3 == 0 => {
            let new = crate::line::KmBreak { km, becomes: crate::line::Posted(f64::from(c % 30)) };
            if line.km_breaks.is_empty() || flag { Edit::Add(Item::KmBreak(new)) } else { Edit::CorrectKmBreak(0, new) }
        }
        5 => Edit::Add(Item::Points(km)),
        6 => Edit::Add(Item::Crossing(Crossing { km, protected: flag })),
        7 => {
            let (to, speed) = ((Metres::from(km) + Metres(f64::from(b % 6000))).km(), Speed(30 + c % 90));
            Edit::Add(Item::Limit(SpeedLimit {
                from: km,
                to,
                speed,
                track: (b % 3 == 0).then_some(track),
                temporary: flag,
            }))
        }
        8 => Edit::AddLoop(station, pick(&Flank::BOTH, b), (c % 3 == 0).then_some(pick(&Direction::BOTH, c))),
        9 | 10 => of_station(StationField::Loops(pick(&Flank::BOTH, b / 2), 0)),
        11..=14 if line.main_tracks(station) > 1 => {
            of_station(StationField::Crossover(pick(&line.possible_crossovers(station), b), c % 5 == 0))
        }
        15 | 16 => Edit::Delete(vec![Part::Signal(Site::Gate(station, pick(&line.gates(station), b)))]),
        17..=19 => Edit::Move { parts: several, by: Metres(f64::from(a % 8000) - 4000.0), onto: flag.then_some(track) },
        20 => Edit::Flip(several),
        21 | 22 => Edit::Delete(several),
        23 => Edit::Duplicate(several),
        24 => Edit::Paste(copy(line, &several), km),
        25 => Edit::Standardise(several),
        26 => Edit::Sections(vec![section], SectionField::Block(pick(&crate::line::samples::safe_blocks(), b))),
        27 => Edit::Sections(vec![section], SectionField::Tracks(1 + (b % 4) as u8)),
        28 => {
            Edit::Sections(vec![section], pick(&[SectionField::Ctc(flag), SectionField::Speed(Speed(60 + c % 200))], b))
        }
        29 => of_station(StationField::Control(pick(&Control::BOTH, b))),
        30 => of_station(pick(
            &[
                StationField::Opening(pick(&Opening::ALL, c)),
                StationField::Closed(true),
                StationField::Rc(flag),
                StationField::OverLoop(true),
                StationField::LitBoard(flag),
                StationField::HasMl(false),
            ],
            b,
        )),
        31 | 32 => of_station(StationField::WorkedFrom(Some(if flag {
            StationId(station.0.saturating_sub(1))
        } else {
            other
        }))),
        33 => of_station(StationField::CtcArea(text)),
        34 => {
            let of_text =
                [StationField::Name, StationField::Code, StationField::Consigna].map(|field| field(text.clone()));
            of_station(pick(
                &[&of_text[..], &[StationField::Km(km), StationField::Branch(flag.then_some(heading))]].concat(),
                b,
            ))
        }
        35 => {
            let fields = [
                LineField::Name(text),
                LineField::Description(words),
                LineField::Odd(heading),
                LineField::RunsOnLeft(flag),
            ];
            Edit::Line(pick(&fields, a))
        }
        36 => match part {
            Part::Signal(site) if flag => Edit::Signal(site, SignalField::Name(text)),
            _ => Edit::Signal(Site::Gate(station, pick(&line.gates(station), b)), SignalField::Kind(SignalKind::Entry)),
        },
        37 => Edit::Plan(PlanChange::Title(words)),
        38 => {
            let order = pick(
                &Order::each_kind(
                    section.stretch(),
                    flag.then_some(track),
                    if let Part::Signal(site) = part {
                        site
                    } else {
                        Site::Gate(station, pick(&line.gates(station), c))
                    },
                ),
                b / 10,
            );
            Edit::Plan(PlanChange::SetEvent(plan.events.len(), Clock::at(8, 0).after(f64::from(c % 4000)), order))
        }
        40 | 41 => of_station(StationField::Layout(pick(&Vec::from_iter(ReadyLayout::iter()), b))),
        42 => of_track(TrackField::Number(1 + (c % 9) as u8)),
        43..=46 => {
            of_track(TrackField::Length(Some(Metres(f64::from(if kind < 200 { 60 + c % 350 } else { 20 + c % 1000 })))))
        }
        47 => of_track(TrackField::Platform(false)),
        48 => of_track(TrackField::BufferStop(Some(pick(&Direction::BOTH, c)))),
        49 => of_station(pick(
            &[StationField::ConfirmTracks, StationField::Loops(pick(&Flank::BOTH, b), (c % 12) as u8)],
            c / 12,
        )),
        _ => {
            let (speed, length) = (Speed(60 + c % 140), Metres(f64::from(50 + c % 600)));
            let (stops, halts) = (vec![pick(&stations, c)], line.halt_ids().take(usize::from(b % 3)).collect());
            let (shunts, starts_on) = (a % 5 != 0, (b % 7 == 0).then_some(1 + (c % 3) as u8));
            let service = Service {
                stops,
                halts,
                speed,
                length,
                shunts,
                starts_on,
                ..Service::standard(1 + u32::from(a % 30), station, other)
            };
            let first = Timetabled::untimed(service, Clock::at(8, 0).after(f64::from(b % 3000)));
            Edit::Plan(PlanChange::SetTrain(
                plan.trains.len(),
                Planned { first, repeat: flag.then_some(Repeat { minutes: 7, count: 3 }) },
            ))
        }
    }
}

/// The document after every one-click fix for an error, if that leaves none.
pub fn mended(mut document: Document) -> Option<Document> {
    for _ in 0..500 {
        let Some(&error) = document.findings().first().filter(|finding| finding.level() == Level::Error) else {
            return Some(document);
        };
        document = document.edited(&document.fix_for(error)?).ok()?.0;
    }
    panic!("the fixes go round in circles: {:?}", document.findings());
}

/// The line after those of the edits whose errors can be mended, and which leave trains a way from end to end.
pub fn reworked(line: Line, whims: &[Whim]) -> Line {
    whims.iter().fold(line, |line, &whim| {
        let document = Document::of_line(line);
        let edited = document.edited(&edit_for(&document, whim)).ok().map(|(edited, _)| Document::of_line(edited.line));
        let is_passable = |line: &Line| {
            line.stations.iter().all(|station| !station.closed || station.opening == Opening::Ac)
                && line.stations.iter().filter(|station| !station.closed).count() >= 2
        };
        edited.and_then(mended).filter(|edited| is_passable(&edited.line)).unwrap_or(document).line
    })
}
