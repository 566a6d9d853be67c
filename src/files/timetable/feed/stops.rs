//! A feed's stops, with each station's platforms counted as the station.

use super::archive::Archive;
use super::records::Table;
use crate::edit::tidy_text;
use crate::files::disk::source::FileError;
use crate::files::timetable::published::{Position, PublishedStop};
use crate::text::phrase;
use foldhash::HashMap;

const STOPS: Table<6> = Table {
    file: "stops.txt",
    columns: ["stop_id", "stop_name", "stop_code", "stop_lat", "stop_lon", "parent_station"],
    required: 2,
    most_rows: 200_000,
};

pub struct Stops {
    pub stations: Vec<PublishedStop>,
    /// The station of each `stop_id`.
    pub indices: HashMap<String, u32>,
}

pub fn read(archive: &mut Archive) -> Result<Stops, FileError> {
    let (mut rows, mut by_id) = (Vec::<(PublishedStop, String)>::new(), HashMap::<String, usize>::default());
    STOPS.read(archive, |_, [id, name, code, latitude, longitude, parent]| {
        let codes = [id].into_iter().chain(Some(code).filter(|code| !code.is_empty())).map(str::to_owned).collect();
        let stop = PublishedStop { name: tidy_text(name), codes, position: position(latitude, longitude) };
        match by_id.get(id) {
            Some(&earlier) if rows[earlier].0.name == stop.name => {}
            Some(_) => return Err(phrase!("feed-repeated-id", id = id)),
            None => {
                by_id.insert(id.to_owned(), rows.len());
                rows.push((stop, parent.to_owned()));
            }
        }
        Ok(())
    })?;
    let mut stops = Stops { stations: Vec::new(), indices: HashMap::default() };
    let mut station_of_row = HashMap::default();
    for (row, (stop, parent)) in rows.iter().enumerate() {
        let top = by_id.get(parent).copied().filter(|_| !parent.is_empty()).unwrap_or(row);
        let index = *station_of_row.entry(top).or_insert_with(|| {
            stops.stations.push(rows[top].0.clone());
            stops.stations.len() - 1
        });
        if top != row {
            stops.stations[index].codes.extend(stop.codes.iter().cloned());
        }
        stops.indices.insert(stop.codes[0].clone(), index as u32);
    }
    Ok(stops)
}

/// Zeros stand for a position that is not known.
fn position(latitude: &str, longitude: &str) -> Option<Position> {
    let (latitude, longitude): (f64, f64) = (latitude.parse().ok()?, longitude.parse().ok()?);
    (latitude != 0.0 && latitude.abs() <= 90.0 && longitude.abs() <= 180.0).then_some(Position { latitude, longitude })
}
