//! Importing one day of a national GTFS feed: the time, and the most memory that the process has held.
//!
//! `cargo bench --features benchmarks --bench timetable [-- FEED LINE YYYY-MM-DD]`
//!
//! With no arguments it makes a feed of the size and shape of Renfe's long-distance one: 804 stops, 14,141 trips with
//! a service each, 46,000 exceptions and 90,000 calls, in rows padded to 350 characters.

use contravia::benchmarks::open;
use contravia::benchmarks::timetable::{Decisions, Source, fit};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const STOPS: usize = 804;
const TRIPS: usize = 14_141;
/// Each train has a trip for each of so many periods.
const PERIODS: usize = 12;

fn write_feed(path: &Path) {
    let mut zip = ZipWriter::new(File::create(path).unwrap());
    let mut file = |name: &str, header: &str, rows: &mut dyn Iterator<Item = String>| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        for row in [header.to_owned()].into_iter().chain(rows) {
            zip.write_all(format!("{row:349}\r\n").as_bytes()).unwrap();
        }
    };
    let id = |trip: usize| format!("{:05}12022-{:02}-01", 1 + trip / PERIODS, month(trip));
    let stop = |stop| format!("{stop:05},,Lugar {stop},,{},-3.7,,,,,Europe/Madrid", 10.0 + 0.08 * stop as f64);
    let stops = "stop_id,stop_code,stop_name,stop_desc,stop_lat,stop_lon,zone_id,stop_url,location_type,parent_station";
    file("stops.txt", stops, &mut (1..=STOPS).map(stop));
    file("routes.txt", "route_id,route_short_name,route_type", &mut (0..578).map(|route| format!("R{route},MD,2")));
    let trip = |trip| format!("R{},S{1},{1},,{2:05},,,", trip % 578, id(trip), 1 + trip / PERIODS);
    let trips = "route_id,service_id,trip_id,trip_headsign,trip_short_name,direction_id,block_id,shape_id";
    file("trips.txt", trips, &mut (0..TRIPS).map(trip));
    let week = |trip| format!("S{},1,1,1,1,1,1,1,2022{1:02}01,2022{1:02}28", id(trip), month(trip));
    let weeks = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date";
    file("calendar.txt", weeks, &mut (0..TRIPS).map(week));
    let exception = |row| format!("S{},2022{:02}{},2", id(row % TRIPS), month(row % TRIPS), 10 + row / TRIPS);
    file("calendar_dates.txt", "service_id,date,exception_type", &mut (0..46_110).map(exception));
    let calls = (0..TRIPS).flat_map(|trip| {
        let train = trip / PERIODS;
        let count = 6 + usize::from(train % 5 < 2);
        (0..count).map(move |call| {
            let along = if train.is_multiple_of(2) { call } else { count - call };
            let (stop, minutes) = (1 + train * 7 % (STOPS - 8) + along, 330 + train * 37 % 960 + 9 * call);
            let time = |minutes| format!("{}:{:02}:00", minutes / 60, minutes % 60);
            format!("{},{},{},{stop:05},{},,,,", id(trip), time(minutes), time(minutes + 1), call + 1)
        })
    });
    let header = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,stop_headsign,pickup_type,drop_off_type";
    file("stop_times.txt", header, &mut { calls });
    zip.finish().unwrap();
}

fn month(trip: usize) -> usize {
    1 + trip % PERIODS
}

fn write_line(path: &Path) {
    let station = |i| format!("[[station]]\ncode = \"{i:05}\"\nname = \"Lugar {i}\"\nkm = {}\n", 10 * i);
    let stations: String = (100..150).map(station).collect();
    std::fs::write(path, format!("format = 1\nname = \"Benchmark\"\nblock = \"BAD\"\n{stations}")).unwrap();
}

/// Only Linux tells it so simply.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|row| row.strip_prefix("VmHWM:"))?.trim_end_matches("kB").trim();
    Some(format!("{} MB", kilobytes.parse::<u64>().ok()? / 1024))
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let (feed, line, date) = match &arguments[..] {
        [feed, line, date] => (PathBuf::from(feed), PathBuf::from(line), date.as_str()),
        [] => {
            let (feed, line) = (folder.path().join("feed.zip"), folder.path().join("line.toml"));
            write_feed(&feed);
            write_line(&line);
            (feed, line, "2022-07-07")
        }
        _ => return eprintln!("give FEED LINE YYYY-MM-DD, or nothing"),
    };
    let (line, start) = (open(&line).unwrap().document.line, Instant::now());
    let source = Source::read(&feed).unwrap();
    let reading = start.elapsed();
    let day = source.day(Some(date.parse().unwrap()), None).unwrap();
    let trains = fit(&day, &line, &Decisions::default()).unwrap().trains.len();
    let all = start.elapsed();
    println!("reading the feed: {reading:.0?}");
    println!("fitting the day's {} trips, which give {trains} trains: {:.0?}", day.trips.len(), all - reading);
    println!("in all: {all:.0?}; peak memory: {}", peak_memory().as_deref().unwrap_or("unknown on this system"));
}
