//! Automatic staff: they take the guide's steps, each after the time that it costs.

use super::Clock;
use crate::guide::{self, Advice, Task};
use crate::line::StationId;
use crate::rules::{Action, Move, Rule, TrainId, World};

const ROUTINE_SECONDS: f64 = 2.0;
/// A telefonema, or any other step of degraded working.
pub const STEP_SECONDS: f64 = 10.0;
const CHECKING_POINTS_SECONDS: f64 = 30.0;
/// RCF 2.1.2.7.2 a.
const PERMISSIVE_SIGNAL_SECONDS: f64 = 180.0;
/// A C board is on the platform, and not at the entry.
const FINDING_THE_BOARD_SECONDS: f64 = 60.0;
const LEAVING_THE_LINE_SECONDS: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Staffing {
    Automatic,
    /// Steps of degraded working are left to the user.
    Guided,
}

#[derive(Clone, Debug)]
pub struct Staff {
    pub staffing: Staffing,
    /// Steps in hand, each with the time at which it will be done.
    in_hand: Vec<(Clock, Action)>,
    /// Where the user has worked a train's signals himself, routine staff must not undo it.
    by_hand: Vec<(TrainId, StationId)>,
}

impl Staff {
    pub fn new(staffing: Staffing) -> Self {
        Self { staffing, in_hand: Vec::new(), by_hand: Vec::new() }
    }

    pub fn hand_over(&mut self, train: TrainId, station: StationId) {
        self.by_hand.push((train, station));
    }

    /// Whether the advice is part of the work that a user plays.
    pub fn is_users(&self, world: World, advice: &Advice) -> bool {
        match (advice.task, advice.step()) {
            (_, Some(action)) if guide::is_drivers(action) => false,
            (Task::Run(train), Some(action)) => {
                world.station_of(action).is_some_and(|at| self.by_hand.contains(&(train, at)))
            }
            (Task::Run(_), None) => false,
            _ => true,
        }
    }

    pub fn take_up(&mut self, world: World, advice: &[Advice], now: Clock) {
        let mut in_hand = Vec::new();
        for advice in advice {
            let Some(action) = advice.step() else { continue };
            let users = self.is_users(world, advice);
            if !(users && self.staffing == Staffing::Guided) {
                let begun = self.in_hand.iter().find(|(_, own)| *own == action).copied();
                in_hand.push(begun.unwrap_or_else(|| (now.after(seconds_for(world, action, users)), action)));
            }
        }
        self.in_hand = in_hand;
    }

    pub fn next(&self) -> Option<(Clock, Action)> {
        self.in_hand.iter().copied().reduce(|first, other| if other.0 < first.0 { other } else { first })
    }
}

fn seconds_for(world: World, action: Action, degraded: bool) -> f64 {
    match action {
        Action::Move(_, Move::Leave) => LEAVING_THE_LINE_SECONDS,
        Action::Move(..) if guide::reason(world, action) == Some(Rule::PassPermissiveSignal) => {
            PERMISSIVE_SIGNAL_SECONDS
        }
        Action::Move(_, Move::CheckBoard(station)) if world.line().station(station).lit_board => STEP_SECONDS,
        Action::Move(_, Move::CheckBoard(_)) => FINDING_THE_BOARD_SECONDS,
        Action::Move(..) => CHECKING_POINTS_SECONDS,
        _ if degraded => STEP_SECONDS,
        _ => ROUTINE_SECONDS,
    }
}
