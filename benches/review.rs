//! The review of a 490 km BAD line with CTC and 50 stations.
//!
//! `cargo bench --features benchmarks --bench review`

use contravia::benchmarks::open;
use contravia::benchmarks::review::{Basis, Card, Review, Staffings, Trouble};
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

fn main() {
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
