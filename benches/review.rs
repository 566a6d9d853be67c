//! The review of a 490 km BAD line with CTC and 50 stations, and the map of delays of a scenario's day.
//!
//! `cargo bench --features benchmarks --bench review [-- SCENARIO]`

use contravia::benchmarks::review::{Basis, Card, Day, Delays, Review, Staffings, Trouble};
use contravia::benchmarks::{Progress, open};
use std::hint::black_box;
use std::time::Instant;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn timed<T>(name: &str, work: impl Fn() -> T) -> T {
    let once = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    };
    let mut times = [(); 5].map(once);
    times.sort();
    println!("{name}: {:.0?}", times[2]);
    work()
}

/// With no scenario, it is Maçanet–Portbou with a train each way every half hour.
fn delays(scenario: Option<String>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let line =
        open(concat!(env!("CARGO_MANIFEST_DIR"), "/lines/270-macanet-portbou.toml").as_ref()).unwrap().document.line;
    let [first, last] = [0, line.stations.len() - 1].map(|index| &line.stations[index].code);
    let trains = [(1, first, last), (2, last, first)].map(|(number, from, to)| {
        format!("[[train]]\nnumber = {number}\nfrom = '{from}'\nto = '{to}'\ndepart = '6:05'\nevery = 30\ncount = 34\n")
    });
    std::fs::write(&file, include_str!("../lines/270-macanet-portbou.toml").to_owned() + &trains.concat()).unwrap();
    let document = open(scenario.as_ref().map_or(file.path(), AsRef::as_ref)).unwrap().document;
    let (scenario, basis) = (document.scenario().unwrap(), Basis::of(document.plan.services()));
    let day = Day::of(scenario.clone());
    let map =
        timed("the map of delays", || Delays::of(&scenario.layout, &basis, day.clone(), &Progress::default())).unwrap();
    println!("{} trains, {} sections, {} hours", day.trains.len(), map.costs.len(), map.hours.len());
}

fn main() {
    delays(std::env::args().skip(1).find(|word| !word.starts_with('-')));
    let stations =
        (0..50).map(|index| format!("[[station]]\ncode = \"S{index}\"\nname = \"S{index}\"\nkm = {}\n", 10 * index));
    let file = tempfile::NamedTempFile::new().unwrap();
    let head = "format = 1\nname = \"Benchmark\"\nblock = \"BAD\"\nctc = true\n".to_owned();
    std::fs::write(&file, head + &stations.collect::<String>()).unwrap();
    let (line, basis) = (open(file.path()).unwrap().document.line, Basis::of([].into_iter()));
    let review = timed("findings and capacity", || Review::of(&line, basis));
    let (layout, stretch) = (&review.layout, review.worst_stretch().unwrap());
    timed("a card", || Card::of(layout, &basis, stretch, Trouble::BlockFails(None)));
    timed("staffing four sections with 3 RCs", || Staffings::of(layout, &basis, stretch, 3));
    timed("staffing the whole line with 12 RCs", || Staffings::of(layout, &basis, line.whole(), 12));
}
