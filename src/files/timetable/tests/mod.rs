//! What the tests of timetables are written with.

mod feeds;
mod fitting;
mod tables;

use super::*;
use crate::edit::Document;
use crate::line::Line;
use crate::text::Language;
use std::io::Write;

/// Hoz is a halt, and trains off the branch at the junction run toward Duna.
const STATIONS: &str = "name;code;km\nAlba;01001;0\nBif. Jara;J;5\nBrezo;01002;10\nHoz (apd);01003;15\n\
    Peña del Cerro;01004;20\nDuna;01005;30";

fn line_of(table: &str) -> Line {
    let sheet = import::read_text(table);
    import::to_line(&sheet, &import::Mapping::detect(&sheet)).unwrap().line
}

fn line() -> Line {
    line_of(STATIONS)
}

/// The line's stops lie due north of Alba. Soto is far to the east, and Valle beyond Duna.
const STOPS: &str = "stop_id,stop_name,stop_lat,stop_lon\n01001,Alba,40.0,-3\n01002,Brezo,40.09,-3\n\
    01003,Hoz,40.135,-3\n01004,Penya de El Cerro,40.18,-3\n01005,Duna,40.27,-3\nS,Soto,40.0,-2.6\nV,Valle,40.5,-3\n";

const EVERY_DAY: &str = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n\
    all,1,1,1,1,1,1,1,20220701,20220731\n";

/// A feed's files, by name.
#[derive(Clone)]
pub struct Files(Vec<(String, String)>);

impl Files {
    /// Each trip is its number, and then calls such as `01002@8:10` or `01002@8:10-8:12`. `-` is no number.
    pub fn of(trips: &[&str]) -> Self {
        let mut listed = "route_id,service_id,trip_id,trip_short_name\n".to_owned();
        let mut calls = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n".to_owned();
        for (id, trip) in trips.iter().enumerate() {
            let (number, rest) = trip.split_once(' ').unwrap();
            listed += &format!("r,all,t{id},{}\n", number.trim_matches('-'));
            for (sequence, (stop, times)) in rest.split(' ').map(|call| call.split_once('@').unwrap()).enumerate() {
                let (arrive, depart) = times.split_once('-').unwrap_or((times, times));
                calls += &format!("t{id},{arrive}:00,{depart}:00,{stop},{sequence}\n");
            }
        }
        let files = Self(Vec::new()).with("stops.txt", STOPS).with("calendar.txt", EVERY_DAY);
        let files = files.with("routes.txt", "route_id,route_short_name,route_type\nr,MD,2\n");
        files.with("trips.txt", &listed).with("stop_times.txt", &calls)
    }

    fn without(mut self, name: &str) -> Self {
        self.0.retain(|(other, _)| other != name);
        self
    }

    fn with(self, name: &str, text: &str) -> Self {
        let mut files = self.without(name);
        files.0.push((name.into(), text.into()));
        files
    }

    pub fn replacing(mut self, old: &str, new: &str) -> Self {
        assert!(self.0.iter().any(|(_, text)| text.contains(old)), "{old}");
        self.0.iter_mut().for_each(|(_, text)| *text = text.replace(old, new));
        self
    }

    pub fn zipped(&self) -> Vec<u8> {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (name, text) in &self.0 {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    fn on(&self, date: &str) -> Result<Published, String> {
        read("feed.zip", &self.zipped(), date.parse().ok())
    }

    fn fitted(&self) -> Fitted {
        fit(&self.on("2022-07-07").unwrap(), &line(), &Decisions::default()).unwrap()
    }
}

fn read(name: &str, bytes: &[u8], date: Option<NaiveDate>) -> Result<Published, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    Source::read(&path).and_then(|source| source.day(date, None)).map_err(|error| error.to_string())
}

/// As `00371 Alba 08:00, Brezo 08:10-08:12, Duna 08:30`. It also holds that the day can be saved and run.
fn trains_on(line: &Line, fitted: &Fitted) -> Vec<String> {
    let mut document = Document::of_line(line.clone());
    document.plan.trains = fitted.trains.iter().map(|train| train.planned()).collect();
    assert_eq!(crate::files::tests::reread(&document).plan, document.plan);
    document.scenario().unwrap();
    let written = fitted.trains.iter().map(|fitted| &fitted.train).map(|train| {
        let [from, to] = train.ends();
        let label = train.service.label.clone().unwrap_or(train.service.number.to_string());
        let mut parts = vec![format!("{label} {} {}", from.name(line), train.depart.written())];
        for call in &train.calls {
            let mut times: Vec<_> = call.times().map(|time| time.written()).collect();
            times.dedup();
            parts.push(format!("{} {}", call.at.name(line), times.join("-")).trim().to_owned());
        }
        parts.extend(train.call_at(to).is_none().then(|| to.name(line).to_owned()));
        parts.join(", ")
    });
    written.collect()
}

fn trains(fitted: &Fitted) -> Vec<String> {
    trains_on(&line(), fitted)
}

#[track_caller]
fn assert_says(fitted: &Fitted, text: &str) {
    let notes = fitted.notes.iter().map(|note| Language::En.say(note));
    let all: Vec<_> = notes
        .chain([&fitted.remarks, &fitted.left_out].map(|r| r.sentences(Language::En)).into_iter().flatten())
        .collect();
    assert!(all.iter().any(|sentence| sentence.contains(text)), "«{text}» is not in {all:#?}");
}

#[track_caller]
fn assert_fails(result: Result<Published, String>, text: &str) {
    let error = result.unwrap_err();
    assert!(error.contains(text), "{error}");
}
