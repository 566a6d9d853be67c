//! A class of 24 on loopback, each at a station of a BT line: how long a step takes to reach every seat, and how long
//! one who joins after an hour takes to catch up.
//!
//! `cargo bench --features benchmarks --bench classroom`

use contravia::benchmarks::classroom::{Application, Code, Hall, Host, Link, Logbook, Setting, Steering, next_act};
use contravia::benchmarks::read_run;
use std::time::{Duration, Instant};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SEATS: usize = 24;

fn scenario() -> String {
    let stations =
        (0..SEATS).map(|index| format!("[[station]]\ncode = 'S{index}'\nname = 'S{index}'\nkm = {}\n", 6 * index));
    let journeys = [(101, 0, 11), (202, 11, 0), (301, 12, 23), (402, 23, 12)];
    let trains = journeys.map(|(number, from, to)| {
        format!(
            "[[train]]\nnumber = {number}\nfrom = 'S{from}'\nto = 'S{to}'\ndepart = '8:00'\nevery = 15\ncount = 5\n"
        )
    });
    format!("format = 1\nname = 'Benchmark'\nblock = 'BT'\n{}{}", stations.collect::<String>(), trains.concat())
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.toml");
    std::fs::write(&path, scenario()).unwrap();
    let (document, _, timeline) = read_run(&path).unwrap();
    let start = timeline.present().now();
    let hall = Hall::open(&document, Vec::new(), start, Setting::default()).unwrap();
    let logbook = Logbook::in_folder(folder.path()).unwrap();
    let host = Host::open(hall, Code::fresh().unwrap(), &["127.0.0.1:0".parse().unwrap()], Some(logbook)).unwrap();
    let join = |name: String, seat| {
        let (address, code) = (host.address, host.code().clone());
        Link::joined(Application { address, code, name, seat, is_automatic: false }).unwrap()
    };
    let links: Vec<_> = (0..SEATS).map(|index| join(format!("Trainee {index}"), Some(format!("S{index}")))).collect();
    [Steering::Speed(300), Steering::Run(true)].into_iter().for_each(|steering| host.hall().steer(steering).unwrap());

    let mut times = Vec::new();
    while host.hall().replica().run().now() < start.after(3600.0) {
        for link in &links {
            let mut standing = link.standing();
            let (seat, replica) = (standing.seat().unwrap(), standing.replica.as_ref().unwrap());
            let (acts, Some(act)) = (replica.timeline.past().len(), next_act(replica.run(), seat)) else { continue };
            let sent = Instant::now();
            standing.act(seat, act, true);
            drop(standing);
            if link.wait_until(Duration::MAX, |standing| !standing.is_asking).denial.is_none() {
                for other in &links {
                    drop(
                        other.wait_until(Duration::MAX, |it| it.replica.as_ref().unwrap().timeline.past().len() > acts),
                    );
                }
                times.push(sent.elapsed());
            }
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    times.sort();
    let [median, worst] = [times.len() / 2, times.len() - 1].map(|index| times[index]);
    println!("{} steps reached {SEATS} seats in {median:.1?} at the median, and {worst:.1?} at worst", times.len());
    let knocked = Instant::now();
    let late = join("Latecomer".into(), None);
    let acts = late.standing().replica.as_ref().unwrap().timeline.past().len();
    println!("a latecomer caught up on an hour of {acts} acts in {:.0?}", knocked.elapsed());
}
