//! `day.toml`, a day of 400 trains on 490 km: in the window, and as `contravia run` with faults and when it grows tenfold.
//!
//! `cargo bench --features benchmarks --bench day`

use contravia::benchmarks::Window;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn spread(times: impl Iterator<Item = Duration>) -> String {
    let mut times: Vec<_> = times.collect();
    times.sort();
    let at = |percent: usize| times[(times.len() - 1) * percent / 100];
    format!("median {:.1?}, 99th percentile {:.1?}, worst {:.1?}", at(50), at(99), at(100))
}

/// Where the system tells it.
fn peak_memory(process: u32) -> Option<String> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|row| row.strip_prefix("VmHWM:"))?.trim().trim_end_matches(" kB");
    Some(format!("{} MB", kilobytes.parse::<u64>().ok()? / 1024))
}

fn in_the_window(day: &Path) {
    let start = Instant::now();
    let mut window = Window::opening(day);
    window.frame();
    println!("first frame, less the graphics driver: {:.0?}", start.elapsed());
    let end = window.play_to_end();
    let seeks = (1..=300).map(|step| end * (f64::from(step) * 0.618_034).fract());
    println!(
        "seek and frame: {}",
        spread(seeks.map(|time| timed(|| {
            window.seek(time);
            window.frame();
        })))
    );
    let zooms = [1.0, 3.0, 10.0, 20.0, 1000.0].map(|zoom| (zoom, "cab"));
    for (zoom, tab) in zooms.into_iter().chain([(1.0, "graph"), (1.0, "events")]) {
        window.seek(17.0 * 3600.0);
        window.show(tab);
        window.zoom(zoom);
        window.play(300);
        println!("frame at ×300, zoom ×{zoom}, {tab}: {}", spread((0..300).map(|_| timed(|| _ = window.frame()))));
    }
    window.seek(end / 2.0);
    window.zoom(1.0);
    println!("repaints asked for in 100 paused frames: {}", (0..100).filter(|_| window.frame()).count());
    println!("peak memory: {}", peak_memory(std::process::id()).unwrap_or_default());
}

/// The line and timetable of `day.toml`, carried on.
fn grown(stations: u32, days: u32) -> String {
    let last = stations - 1;
    let station = |index| format!("[[station]]\ncode = 'S{index}'\nname = 'Estación {index}'\nkm = {}\n", 10 * index);
    let trains = |day| {
        [(1, 0, last), (2, last, 0)].map(|(number, from, to)| {
            let (number, hour) = (1000 * day + number, 24 * day);
            format!("[[train]]\nnumber = {number}\nfrom = 'S{from}'\nto = 'S{to}'\ndepart = '{hour}:05'\nevery = 6\ncount = 200\n")
        })
    };
    let tables = (0..stations).map(station).chain((0..days).flat_map(trains));
    "format = 1\nname = 'Grown'\nblock = 'BAD'\nctc = true\n".to_owned() + &tables.collect::<String>()
}

/// The program waits with all its memory while nobody reads its output, which is when that is looked up.
fn run(file: &Path) -> (Duration, String) {
    let start = Instant::now();
    let mut program =
        Command::new(env!("CARGO_BIN_EXE_contravia")).arg("run").arg(file).stdout(Stdio::piped()).spawn().unwrap();
    let mut output = program.stdout.take().unwrap();
    std::io::Read::read_exact(&mut output, &mut [0]).unwrap();
    let memory = peak_memory(program.id()).unwrap_or_default();
    std::io::copy(&mut output, &mut std::io::sink()).unwrap();
    assert!(program.wait().unwrap().success());
    (start.elapsed(), memory)
}

/// The block fails on one track of one section between those hours, and BT is worked.
fn bt(from: u32, until: u32) -> String {
    let events = [(from, "fail-block"), (from, "establish-bt"), (until, "repair-block"), (until, "restore")];
    let event =
        |(hour, order)| format!("[[event]]\nat = '{hour}:00'\ndo = '{order}'\nbetween = ['S24', 'S25']\ntrack = 'I'\n");
    events.map(event).concat()
}

/// 36 trains each way, half an hour apart.
fn single_track(stations: u32) -> String {
    grown(stations, 1).replace("BAD", "BAU").replace("every = 6\ncount = 200", "every = 30\ncount = 36")
}

fn saved(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    file
}

fn main() {
    let (day, stuck) =
        (grown(50, 1), "[[event]]\nat = '0:00'\ndo = 'stick-signal'\nstation = 'S24'\nsignal = 'S1/3'\n");
    let nominal_bt = "[[section]]\nfrom = 'S49'\nto = 'S50'\nblock = 'BT'\nctc = false\n";
    let cases = [
        ("the day", day.clone()),
        ("a stuck signal", day.clone() + stuck),
        ("an hour of BT", day.clone() + &bt(8, 9)),
        ("twelve hours of BT", day.clone() + &bt(6, 18)),
        (
            "a queue behind a block that is failed for four hours",
            day.clone() + &bt(6, 10).replace("establish-bt", "fail-block"),
        ),
        ("a section of nominal BT", format!("{day}[[station]]\ncode = 'S50'\nname = 'Ramal'\nkm = 500\n{nominal_bt}")),
        ("500 stations", grown(500, 1)),
        ("500 stations, twelve hours of BT", grown(500, 1) + &bt(6, 18)),
        ("ten days", grown(50, 10)),
        ("single track, 20 stations", single_track(20)),
        ("single track, 200 stations", single_track(200)),
    ];
    println!("the window, with twelve hours of BT");
    in_the_window(saved(&cases[3].1).path());
    for (name, text) in cases {
        let file = saved(&text);
        let mut runs = [(); 5].map(|()| run(file.path()));
        runs.sort();
        println!("run, {name}: {:.2?}, {}", runs[2].0, runs[2].1);
    }
}
