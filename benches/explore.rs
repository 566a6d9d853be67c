//! Four stations or more, three trains, a BT or BTV over the whole line from establishment to restoration, and two mistakes.
//!
//! `cargo bench --features benchmarks --bench explore [-- NAME] [-- stateright]`

#[path = "../src/analysis/tests/reference.rs"]
mod reference;

use contravia::benchmarks::{MistakeKind, Progress, Question, Situation, Transitions, explore, read_run};
use std::time::Instant;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const BT: [(&str, &str); 4] = [("fail-block", "I"), ("establish-bt", "I"), ("repair-block", "I"), ("restore", "I")];
const BTV: [(&str, &str); 4] =
    [("close-track", "II"), ("establish-btv", "I"), ("reopen-track", "II"), ("restore", "I")];

fn file(block: &str, ctc: bool, orders: [(&str, &str); 4], last: char) -> String {
    let stations = (0..)
        .zip('A'..=last)
        .map(|(index, code)| format!("[[station]]\ncode = \"{code}\"\nname = \"{code}\"\nkm = {}\n", 8 * index));
    let trains = [(1, 'A', last), (2, last, 'A'), (3, 'A', last)].map(|(number, from, to)| {
        format!("[[train]]\nnumber = {number}\nfrom = \"{from}\"\nto = \"{to}\"\ndepart = \"08:1{number}\"\n")
    });
    let events = orders.map(|(order, track)| {
        format!("[[event]]\nat = \"08:00\"\ndo = \"{order}\"\nbetween = [\"A\", \"{last}\"]\ntrack = \"{track}\"\n")
    });
    format!("format = 1\nname = \"Benchmark\"\nblock = \"{block}\"\nctc = {ctc}\n")
        + &stations.chain(trains).chain(events).collect::<String>()
}

fn main() {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (compare, names): (Vec<_>, Vec<_>) = words.iter().partition(|word| *word == "stateright");
    let cases = [
        ("bt-stations", "BAD", false, BT, 'D'),
        ("btv-stations", "BAD", false, BTV, 'D'),
        ("bt-ctc", "BAD", true, BT, 'D'),
        ("btv-ctc", "BAD", true, BTV, 'D'),
        ("bt-single-track", "BAU", false, BT, 'D'),
        ("bt-stations-6", "BAD", false, BT, 'F'),
        ("bt-stations-8", "BAD", false, BT, 'H'),
    ];
    for (name, block, ctc, orders, last) in
        cases.into_iter().filter(|(name, ..)| names.is_empty() || names.iter().any(|wanted| wanted == name))
    {
        let path = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&path, file(block, ctc, orders, last)).unwrap();
        let ((_, scenario, _), question) = (read_run(path.path()).unwrap(), Question::with_mistakes(2));
        let start = Instant::now();
        let found = explore(&scenario, &question, &Progress::default());
        print!(
            "{name}: {} situations, {} findings, complete: {}, {:.1?}",
            found.states,
            found.findings.len(),
            found.is_complete(),
            start.elapsed()
        );
        if !compare.is_empty() {
            let start = Instant::now();
            reference::count_situations(Transitions::new(&scenario, &question), rayon::current_num_threads());
            print!("; stateright {:.1?}", start.elapsed());
        }
        println!();
    }
}
