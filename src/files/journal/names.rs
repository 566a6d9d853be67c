//! How a journal names trains, people, rules, places and signals, so that the names outlast the program's own ids.

use crate::edit::Document;
use crate::files::syntax::keys::{Keys, list, name_of, quoted};
use crate::files::syntax::table::{Read, Table, Value};
use crate::files::tables::lesson_file::among;
use crate::files::tables::line_file::{self, DIRECTIONS, station_id};
use crate::files::tables::station_file::ENDS;
use crate::line::{Direction, Layout, Line, Passage, Place, SignalId, StationId};
use crate::rules::Service;
use crate::rules::{Breach, Party, Railway, Rule, TrainId};
use crate::sim::Input;
use crate::sim::services_called_for;
use crate::text::phrase;
use std::sync::Arc;

const PLACE_KEYS: [&str; 6] = ["station", "platform", "end", "track", "metre", "toward"];

pub struct Names {
    /// With the trains that the user added.
    pub railway: Railway,
}

impl Names {
    pub fn of(Document { line, plan }: &Document) -> Self {
        let mut railway =
            Railway::new(Arc::new(Layout::draft(line.clone())), plan.timetable().map(|train| train.service));
        for service in services_called_for(&railway, &plan.events, &plan.mistakes) {
            railway.provide(Some(service));
        }
        for (_, input) in &plan.past {
            railway.provide(input.service(&railway));
            if let Input::AddTrain(train) = input {
                railway.add(train.service.clone());
            }
        }
        Self { railway }
    }

    pub fn line(&self) -> &Line {
        &self.railway.layout.line
    }

    pub fn number(&self, train: TrainId) -> u32 {
        self.railway.services[train.index()].number
    }

    pub fn train(&self, value: &Value) -> Read<TrainId> {
        self.numbered(value, value.whole(1..=*Service::SPARE_NUMBERS.end())?)
    }

    fn numbered(&self, value: &Value, number: u32) -> Read<TrainId> {
        self.railway.train_numbered(number).ok_or_else(|| value.error(phrase!("journal-train-unknown", train = number)))
    }

    pub fn write_trains(&self, trains: &[TrainId]) -> String {
        list(trains.iter().map(|&train| self.number(train).to_string()))
    }

    pub fn write_stations(&self, stations: &[StationId]) -> String {
        list(stations.iter().map(|&station| quoted(self.code(station))))
    }

    pub fn stations(&self, value: &Value) -> Read<Vec<StationId>> {
        value.list(Line::MOST_STATIONS, |code| station_id(self.line(), code))
    }

    pub fn code(&self, station: StationId) -> &str {
        &self.line().station(station).code
    }

    pub fn rule(value: &Value) -> Read<Rule> {
        among(value, Rule::all().iter().map(|&rule| (rule.id(), rule)))
    }

    pub fn write_breach(&self, Breach { rule, train }: Breach) -> String {
        Keys::default().text("rule", rule.id()).maybe("train", train.map(|train| self.number(train))).inline()
    }

    pub fn breach(&self, value: &Value) -> Read<Breach> {
        let table = value.inner(&["rule", "train"])?;
        Ok(Breach {
            rule: Self::rule(&table.require("rule")?)?,
            train: table.optional("train", |train| self.train(train))?,
        })
    }

    /// A CTC goes by one of its stations.
    pub fn write_party(&self, party: Party) -> String {
        let line = self.line();
        quoted(&match party {
            Party::Pm => "pm".into(),
            Party::Station(station) => format!("station {}", self.code(station)),
            Party::Ctc(area) => {
                let first = line.station_ids().find(|&station| line.area(station) == area);
                format!("ctc {}", first.map_or("", |station| self.code(station)))
            }
            Party::Driver(train) => format!("driver {}", self.number(train)),
            Party::Works(train) => format!("works {}", self.number(train)),
        })
    }

    pub fn party(&self, value: &Value) -> Read<Party> {
        let (text, line) = (value.text()?, self.line());
        let unknown = || value.error(phrase!("journal-party-unknown", found = text));
        let (kind, name) = text.split_once(' ').unwrap_or((&text, ""));
        let station = || line.station_ids().find(|&station| self.code(station) == name).ok_or_else(unknown);
        let train = || self.numbered(value, name.parse().map_err(|_| unknown())?);
        match kind {
            "pm" => Ok(Party::Pm),
            "station" => station().map(Party::Station),
            "ctc" => station().map(|station| Party::Ctc(line.area(station))),
            "driver" => train().map(Party::Driver),
            "works" => train().map(Party::Works),
            _ => Err(unknown()),
        }
    }

    /// A piece of open line goes by its middle.
    pub fn write_place(&self, place: Place) -> Keys {
        let in_station = |station, track| {
            Keys::default()
                .text("station", self.code(station))
                .put("platform", self.line().track_number(station, track))
        };
        match place {
            Place::Platform { station, track } => in_station(station, track),
            Place::Points(Passage { station, side, station_track, track }) => {
                in_station(station, station_track).text("end", name_of(&ENDS, side)).text("track", track.name())
            }
            Place::OpenLine { track, .. } => {
                let [high, low] = Direction::BOTH.map(|end| self.railway.layout.end_of(place, end).0);
                Keys::default().put("metre", format!("{:?}", high.midpoint(low))).text("track", track.name())
            }
        }
    }

    pub fn place(&self, value: &Value) -> Read<Place> {
        self.place_in(&value.inner(&PLACE_KEYS)?)
    }

    fn place_in(&self, table: &Table) -> Read<Place> {
        let (layout, line) = (&self.railway.layout, self.line());
        let nowhere = || table.error(phrase!("journal-place-unknown"));
        let track = table.optional("track", line_file::track)?;
        let Some(station) = table.optional("station", |code| station_id(line, code))? else {
            let (metre, track) = (table.require("metre")?.number(f64::MIN..=f64::MAX)?, track.ok_or_else(nowhere)?);
            let sections = line.whole().sections().filter(|&section| track.0 < line.section(section).tracks);
            let mut pieces = sections.flat_map(|section| layout.pieces(section, track));
            return pieces.find(|&piece| metre <= layout.end_of(piece, Direction::Up).0).ok_or_else(nowhere);
        };
        let station_track =
            line.track_numbered(station, table.require("platform")?.whole(1..=99)?).ok_or_else(nowhere)?;
        match table.optional("end", |end| end.choice(&ENDS))?.zip(track) {
            None => Ok(Place::Platform { station, track: station_track }),
            Some((side, track)) if track.0 < line.main_tracks(station) => {
                Ok(Place::Points(Passage { station, side, station_track, track }))
            }
            Some(_) => Err(nowhere()),
        }
    }

    /// By the place at whose end it stands, since a signal's name need not be its own alone.
    pub fn write_signal(&self, id: SignalId) -> String {
        let signal = self.railway.layout.signal(id);
        self.write_place(signal.place).text("toward", name_of(&DIRECTIONS, signal.heading)).inline()
    }

    /// The first from that place on, in case the line has since been divided more finely.
    pub fn signal(&self, value: &Value) -> Read<SignalId> {
        let (table, layout) = (value.inner(&PLACE_KEYS)?, &self.railway.layout);
        let heading = table.require("toward")?.choice(&DIRECTIONS)?;
        let along_the_line = |&place: &Place| layout.next(place, heading, &[]).filter(|next| next.station().is_none());
        std::iter::successors(Some(self.place_in(&table)?), along_the_line)
            .find_map(|place| layout.signal_ending(place, heading))
            .ok_or_else(|| table.error(phrase!("journal-place-unknown")))
    }
}
