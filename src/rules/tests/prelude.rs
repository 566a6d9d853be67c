//! What a subject's tests are written with. Each rule that can refuse is seen to refuse one action and allow another.

pub use super::*;
pub(crate) use crate::guide;
pub use crate::line::BlockSystem::{self, *};
pub use crate::line::samples::*;
pub use crate::line::{Control, Direction, Gate, Opening, Site, Speed, StationSet};
pub use Regime::{Bt, Btv};
pub use {Dispatch::*, Establishing::*, Notifying::*, Restoring::*};

/// The rules seen both to refuse and to allow.
#[derive(Default)]
pub struct Seen(pub Vec<Rule>);

impl Seen {
    /// The rule refuses one action, and nothing refuses the other.
    #[track_caller]
    pub fn contrast(&mut self, rule: Rule, refused: (&Bench, impl Into<Action>), allowed: (&Bench, impl Into<Action>)) {
        let breaches = refused.0.world().breaches(refused.1.into());
        assert!(breaches.iter().any(|breach| breach.rule == rule), "{rule:?} is not among {breaches:?}");
        assert_eq!(allowed.0.world().breaches(allowed.1.into()), [], "{rule:?}");
        self.0.push(rule);
    }

    /// The rule refuses the action, and nothing does after `remedy`.
    #[track_caller]
    pub fn until(
        &mut self,
        rule: Rule,
        bench: &mut Bench,
        action: impl Into<Action>,
        remedy: impl FnOnce(&mut Bench) -> &mut Bench,
    ) {
        let (before, action) = (bench.clone(), action.into());
        self.contrast(rule, (&before, action), (remedy(bench), action));
    }

    /// The rule refuses the action now, and nothing does once the guide has come to it.
    #[track_caller]
    pub fn too_early(&mut self, rule: Rule, bench: &Bench, action: Action) {
        let mut later = bench.clone();
        later.play_to(|next| next == action);
        self.contrast(rule, (bench, action), (&later, action));
    }
}

pub type Case = (&'static str, fn(&mut Seen));

/// Makes a test of each function, and lists them for the coverage table.
macro_rules! cases {
    ($($name:ident),*) => {
        pub const CASES: &[Case] = &[$((stringify!($name), $name)),*];

        mod each {
            $(#[test] fn $name() { super::$name(&mut Default::default()); })*
        }
    };
}
pub(crate) use cases;

pub fn clearance(train: TrainId, from: StationId, step: ClearanceStep) -> Action {
    Action::Clearance(Departure { train, from, track: Track::I }, step)
}

pub fn obtain(train: TrainId, from: StationId, wanted: Clearance) -> Action {
    clearance(train, from, ClearanceStep::Obtain(wanted))
}

pub fn fault(fault: Fault, present: bool) -> Order {
    Order::Fault { fault, present, stretch: AB, track: ON_I }
}

/// The first train stands on A's main track, bound for B; the others have yet to appear.
pub fn ready(line: Line) -> Bench {
    Bench::new(line, &[(A, B), (A, B), (B, A)]).place(FIRST, MAIN).clone()
}

pub fn plain(block: BlockSystem) -> Line {
    line(block, false)
}

pub fn in_ml(block: BlockSystem) -> Line {
    let mut line = line(block, true);
    line.stations.iter_mut().for_each(|station| station.control = Some(Control::Local));
    line
}

pub fn withdraw(station: StationId) -> Order {
    Order::Withdraw { stations: StationSet::only(station), track: ON_I }
}

pub fn station_set(stations: &[StationId]) -> StationSet {
    StationSet::of(stations.iter().copied()).unwrap()
}

pub fn join(stations: &[StationId]) -> Order {
    Order::Join { stations: station_set(stations), track: ON_I }
}

pub fn change(kind: ChangeKind, stations: &[StationId], step: ChangeStep) -> Action {
    Action::Change(ChangeId { kind, stations: station_set(stations), track: Track::I }, step)
}

/// A train with its route set, at an exit signal that the fault keeps at stop; and its rebase.
pub fn held(line: Line, fault: Order) -> (Bench, Action) {
    let mut b = ready(line);
    b.act(b.exit(FIRST, Track::I, false)).act(fault);
    let rebase = Action::Rebase(FIRST, b.signal(A, "S1/1"));
    (b, rebase)
}

pub fn stuck_exit() -> Order {
    Order::Signal { site: Site::Gate(A, Gate::Exit(MAIN, Direction::Up)), fault: Some(SignalFault::AtStop) }
}
