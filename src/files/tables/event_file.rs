//! Reading one `[[event]]` of a scenario.

use super::line_file::{self, station_id};
use super::station_file::{self, ENDS};
use crate::files::syntax::keys::{Keys, list, name_of, quoted};
use crate::files::syntax::table::{Read, Table, Value, nearest};
use crate::line::{Chainage, Track};
use crate::line::{Line, Site, StationId, StationSet, Stretch};
use crate::rules::{Incident, Particulars, Works};
use crate::rules::{Order, Target};
use crate::sim::Clock;
use crate::sim::Timetabled;
use crate::text::phrase;

pub const KEYS: [&str; 17] = [
    "at", "do", "between", "track", "station", "stations", "control", "end", "signal", "nth", "speed", "train",
    "engine", "km", "minutes", "rests_at", "number",
];

pub fn kinds(line: &Line) -> Vec<Order> {
    let site = Site::Open(line.whole().first_section(), 0);
    let incidents = Incident::each_kind(line, line.whole(), Track::I, site, 0).into_iter().map(Order::Incident);
    Order::each_kind(line.whole(), None, site).into_iter().chain(incidents).collect()
}

pub fn read(table: &Table, line: &Line) -> Read<(Clock, Order)> {
    let order = order(table, line)?;
    Ok((table.require("at")?.time()?, order))
}

pub fn order(table: &Table, line: &Line) -> Read<Order> {
    let kind =
        table.require("do")?.choice(&kinds(line).into_iter().map(|kind| (kind.id(), kind)).collect::<Vec<_>>())?;
    let allowed: &[_] = match (kind, kind.target()) {
        (Order::SetControl(..), _) => &["station", "control"],
        (Order::Points { .. }, _) => &["station", "end"],
        (Order::NotifySpeed { .. }, _) => &["between", "track", "speed"],
        (_, Target::Line(..)) => &["between", "track"],
        (_, Target::Stations(..)) => &["stations", "track"],
        (_, Target::Station(_)) => &["station"],
        (_, Target::Signal(_)) => &[if table.has("station") { "station" } else { "between" }, "signal", "nth"],
        (_, Target::Particulars) => &[],
    };
    table.refuse_others(&KEYS[2..], &[allowed, &keys_of_particulars(kind)].concat(), kind.id())?;
    let track = table.optional("track", line_file::track)?;
    let mut order = kind.aimed_at(match kind.target() {
        Target::Line(..) => Target::Line(stretch(&table.require("between")?, line)?, track),
        Target::Stations(..) => Target::Stations(stations(&table.require("stations")?, line)?, track),
        Target::Station(_) => Target::Station(station_id(line, &table.require("station")?)?),
        Target::Signal(_) => Target::Signal(signal(table, line)?),
        Target::Particulars => Target::Particulars,
    });
    match &mut order {
        Order::SetControl(_, control) => *control = station_file::control(&table.require("control")?)?,
        Order::NotifySpeed { speed, .. } => *speed = table.require("speed")?.speed()?,
        Order::Points { station, side, .. } => {
            let end = table.require("end")?;
            *side = end.choice(&ENDS)?;
            line.beside(*station, *side)
                .ok_or_else(|| end.error(phrase!("event-no-such-end", station = line.station(*station).name)))?;
        }
        Order::Incident(incident) => read_particulars(table, line, incident)?,
        _ => {}
    }
    Ok(order)
}

fn keys_of_particulars(order: Order) -> Vec<&'static str> {
    let Order::Incident(mut incident) = order else { return Vec::new() };
    let Particulars { train, engine, at, side, track, minutes, rests_at, number } = incident.particulars();
    let keys = [
        ("train", train.is_some()),
        ("engine", engine.is_some()),
        ("km", at.is_some()),
        ("end", side.is_some()),
        ("track", track.is_some()),
        ("minutes", minutes.is_some()),
        ("rests_at", rests_at.is_some()),
        ("number", number.is_some()),
    ];
    keys.into_iter().filter_map(|(key, is_taken)| is_taken.then_some(key)).collect()
}

fn read_particulars(table: &Table, line: &Line, incident: &mut Incident) -> Read<()> {
    fn fill<T>(blank: Option<&mut T>, read: impl FnOnce() -> Read<T>) -> Read<()> {
        blank.map_or(Ok(()), |blank| read().map(|value| *blank = value))
    }
    let train_number = |value: &Value| value.whole(Timetabled::NUMBERS);
    let Particulars { train, engine, at, side, track, minutes, rests_at, number } = incident.particulars();
    fill(train, || super::run_file::number(&table.require("train")?))?;
    fill(engine, || train_number(&table.require("engine")?))?;
    fill(at, || km_on(line, &table.require("km")?))?;
    fill(side, || table.require("end")?.choice(&ENDS))?;
    let is_single = line.most_tracks(line.whole()) == 1 && !table.has("track");
    fill(track, || if is_single { Ok(Track::I) } else { line_file::track(&table.require("track")?) })?;
    fill(minutes, || table.require("minutes")?.whole(Works::MINUTES))?;
    fill(rests_at, || table.optional("rests_at", |km| km_on(line, km)))?;
    fill(number, || table.optional("number", train_number))?;
    match *incident {
        Incident::Works { .. } if !is_single => table.require("track").map(drop),
        _ if Order::Incident(*incident).fits(line) => Ok(()),
        Incident::Crossing { at, .. } => Err(table.error(phrase!("event-no-crossing", km = write_km(at)))),
        Incident::Obstruction { at, .. } if line.open_section_at(at.km()).is_none() => {
            Err(table.error(phrase!("event-km-in-station", km = write_km(at))))
        }
        _ => Err(table.error(phrase!("event-no-such-way"))),
    }
}

/// One between the line's first station and its last.
pub fn km_on(line: &Line, value: &Value) -> Read<Chainage> {
    let at = Chainage::from(value.km()?);
    line.locate(at).map(|_| at).ok_or_else(|| value.error(phrase!("event-km-off-the-line", km = write_km(at))))
}

pub fn write_km(at: Chainage) -> String {
    format!("{:?}", at.km().0)
}

fn stretch(value: &Value, line: &Line) -> Read<Stretch> {
    match value.list(Line::MOST_STATIONS, |code| station_id(line, code))?[..] {
        [a, b] if a != b => Ok(Stretch::between(a, b)),
        _ => Err(value.error(phrase!("event-needs-two-stations"))),
    }
}

fn stations(value: &Value, line: &Line) -> Read<StationSet> {
    let named = value.list(Line::MOST_STATIONS, |code| station_id(line, code))?;
    StationSet::of(named).ok_or_else(|| value.error(phrase!("event-needs-stations")))
}

/// The signals of the same station or section as `site`.
fn neighbours(line: &Line, site: Site) -> Vec<(Site, String)> {
    match site {
        Site::Gate(id, _) => line
            .gates(id)
            .into_iter()
            .filter_map(|gate| Some((Site::Gate(id, gate), line.gate_name(id, gate)?)))
            .collect(),
        Site::Open(id, _) => {
            (0..).map(|index| Site::Open(id, index)).zip(line.open_signal_names(id, &line.open_signals(id))).collect()
        }
    }
}

/// Those of them that have the name.
pub fn namesakes(line: &Line, site: Site, name: &str) -> Vec<Site> {
    neighbours(line, site).into_iter().filter(|(_, called)| called == name).map(|(site, _)| site).collect()
}

fn signal(table: &Table, line: &Line) -> Read<Site> {
    let places: Vec<_> = match table.optional("station", |code| station_id(line, code))? {
        Some(id) => line.gates(id).into_iter().take(1).map(|gate| Site::Gate(id, gate)).collect(),
        None => stretch(&table.require("between")?, line)?.sections().map(|id| Site::Open(id, 0)).collect(),
    };
    let written = table.require("signal")?;
    let name = written.text()?;
    let found: Vec<_> = places.iter().flat_map(|&place| namesakes(line, place, &name)).collect();
    match (&found[..], table.get("nth")) {
        ([], _) => {
            let known: Vec<_> = places.iter().flat_map(|&place| neighbours(line, place)).collect();
            let nearest = nearest(&name, known.iter().map(|(_, name)| name.as_str()));
            let key = if known.is_empty() { "event-no-signals-there" } else { "event-no-such-signal" };
            Err(written.error(phrase!(key, signal = name, nearest = nearest)))
        }
        (_, Some(nth)) => Ok(found[nth.whole(1..=found.len())? - 1]),
        (&[only], None) => Ok(only),
        _ => Err(written.error(phrase!("event-which-signal", signal = name, count = found.len()))),
    }
}

pub fn write(line: &Line, time: Clock, order: Order) -> Keys {
    let code = |id: StationId| &line.station(id).code;
    let between = |keys: Keys, stretch: Stretch| {
        keys.put("between", list([stretch.low, stretch.high].map(|id| quoted(code(id)))))
    };
    let keys = Keys::default().text("at", &time.exact()).text("do", order.id());
    let keys = match order.target() {
        Target::Line(stretch, track) => between(keys, stretch).text("track", track.map_or("", |track| track.name())),
        Target::Stations(stations, track) => keys
            .put("stations", list(stations.iter().map(|id| quoted(code(id)))))
            .text("track", track.map_or("", |track| track.name())),
        Target::Station(station) => keys.text("station", code(station)),
        Target::Particulars => keys,
        Target::Signal(site) => {
            let keys = match site {
                Site::Gate(station, _) => keys.text("station", code(station)),
                Site::Open(section, _) => between(keys, section.stretch()),
            };
            let name = line.signal_name(site);
            let namesakes = namesakes(line, site, &name);
            keys.text("signal", &name).maybe(
                "nth",
                namesakes
                    .iter()
                    .position(|&other| other == site)
                    .filter(|_| namesakes.len() > 1)
                    .map(|index| index + 1),
            )
        }
    };
    match order {
        Order::SetControl(_, control) => keys.text("control", control.name()),
        Order::Points { side, .. } => keys.text("end", name_of(&ENDS, side)),
        Order::NotifySpeed { speed, .. } => keys.put("speed", speed.0),
        Order::Incident(mut incident) => {
            let Particulars { train, engine, at, side, track, minutes, rests_at, number } = incident.particulars();
            (keys.maybe("train", train).maybe("engine", engine).maybe("km", at.map(|at| write_km(*at))))
                .text("end", side.map_or("", |side| name_of(&ENDS, *side)))
                .text("track", track.map_or("", |track| track.name()))
                .maybe("minutes", minutes)
                .maybe("rests_at", rests_at.and_then(|at| at.map(write_km)))
                .maybe("number", number.and_then(|number| *number))
        }
        _ => keys,
    }
}
