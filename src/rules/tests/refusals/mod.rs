//! For every rule that can refuse: an action that it refuses, and the same kind of action allowed.

mod blocks;
mod bt_and_btv;
mod faults;
mod other_systems;
mod stations;
mod works;

use super::*;
use crate::line::BlockSystem::{self, *};
use crate::line::samples::*;
use crate::line::{Control, Direction, Opening};
use Dispatch::*;
use Formality::*;
use Regime::{Bt, Btv};

use std::collections::BTreeMap;

/// The rules seen both to refuse and to allow.
#[derive(Default)]
pub struct Seen(Vec<Rule>);

impl Seen {
    /// The rule refuses one action, and nothing refuses the other.
    #[track_caller]
    fn contrast(&mut self, rule: Rule, refused: (&Bench, impl Into<Action>), allowed: (&Bench, impl Into<Action>)) {
        let breaches = refused.0.world().breaches(refused.1.into());
        assert!(breaches.iter().any(|breach| breach.rule == rule), "{rule:?} is not among {breaches:?}");
        assert_eq!(allowed.0.world().breaches(allowed.1.into()), [], "{rule:?}");
        self.0.push(rule);
    }

    /// The rule refuses the action, and nothing does after `remedy`.
    #[track_caller]
    fn until(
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
    fn too_early(&mut self, rule: Rule, bench: &Bench, action: Action) {
        let mut later = bench.clone();
        later.play_to(|next| next == action);
        self.contrast(rule, (bench, action), (&later, action));
    }
}

macro_rules! cases {
    ($($file:ident: $($name:ident),*;)*) => {
        mod each {
            $($(#[test] fn $name() { super::$file::$name(&mut Default::default()); })*)*
        }

        /// For each rule, the first test that has it both refuse and allow.
        pub fn tests_by_rule() -> BTreeMap<Rule, &'static str> {
            let mut tests = BTreeMap::new();
            $($(
                let mut seen = Seen::default();
                $file::$name(&mut seen);
                seen.0.into_iter().for_each(|rule| _ = tests.entry(rule).or_insert(stringify!($name)));
            )*)*
            tests
        }
    };
}

cases! {
    bt_and_btv: routes, missing_equipment, nominal_block, orders, modes, establishing_between_stations,
        establishing_by_the_ctc, bt_cycle, btv_cycle, ctc_cycle, long_notices, restoring, rebase;
    blocks: bem, nominal_bt, bca_without_atp, remote_control, no_exit_signal, non_shunting;
    other_systems: radio, token, time_interval, simplified_electric, continuous;
    works: evb;
    stations: handing_over, handing_over_a_btv, losing_control, joining_and_leaving, opening_and_closing;
    faults: what_can_fail, rebase_or_bt, wrong_points, block_failing_under_btv, speeds, stops;
}

fn clearance(train: TrainId, from: StationId, step: ClearanceStep) -> Action {
    Action::Clearance(Departure { train, from, track: Track::I }, step)
}

fn obtain(train: TrainId, from: StationId, wanted: Clearance) -> Action {
    clearance(train, from, ClearanceStep::Obtain(wanted))
}

fn fault(fault: Fault, present: bool) -> Order {
    Order::Fault { fault, present, stretch: AB, track: ON_I }
}

/// The first train stands on A's main track, bound for B; the others have yet to appear.
fn ready(line: Line) -> Bench {
    Bench::new(line, &[(A, B), (A, B), (B, A)]).place(FIRST, MAIN).clone()
}

fn plain(block: BlockSystem) -> Line {
    line(block, false)
}

fn in_ml(block: BlockSystem) -> Line {
    let mut line = line(block, true);
    line.stations.iter_mut().for_each(|station| station.control = Some(Control::Local));
    line
}
