//! Automatic staff: they take the guide's steps, each after the time that it costs.

use crate::guide::{self, Advice, Task};
use crate::line::{Speed, StationId};
use crate::rules::{Action, Clearance, ClearanceStep, Move, Rule, TrainId, World};
use crate::rules::{Rescuing, Shunting, Stopping};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Participation, Role, Staffing};
use crate::sim::record::Record;
use smallvec::SmallVec;

const ROUTINE_SECONDS: f64 = 2.0;

/// A telefonema, or any other step of degraded working.
pub const STEP_SECONDS: f64 = 10.0;

const CHECKING_POINTS_SECONDS: f64 = 30.0;

/// RCF 2.1.2.7.2 a.
pub const PERMISSIVE_SIGNAL_SECONDS: f64 = 180.0;

/// A C board is on the platform, and not at the entry.
const FINDING_THE_BOARD_SECONDS: f64 = 60.0;

const LEAVING_THE_LINE_SECONDS: f64 = 20.0;

/// Canosa gives no figure for either of these.
const INTERVAL_SECONDS: f64 = 300.0;

const BY_ROAD: Speed = Speed(50);

// Nor does the RCF for any of these.
/// For a driver to find that his train cannot go on, or to get ready for another way; for an engine to be brought up.
const GETTING_READY_SECONDS: f64 = 60.0;
const COUPLING_SECONDS: f64 = 300.0;
const REJOINING_SECONDS: f64 = 600.0;
/// For an RC to make out from his panel that a train has passed a signal at stop, and to raise its driver.
const NOTICING_SECONDS: f64 = 45.0;

/// A step that staff have set about.
#[derive(Clone, Copy, Debug)]
struct InHand {
    done: Clock,
    action: Action,
    train: Option<TrainId>,
}

#[derive(Clone, Debug)]
pub struct Staff {
    pub participation: Participation,
    /// In a class, the roles that are left to people, in place of the one user's.
    pub seats: Option<Vec<Role>>,
    pub telefonema_seconds: f64,
    /// In the order of the advice.
    in_hand: Vec<InHand>,
    /// The first of them to be done.
    next: Option<(Clock, Action)>,
    /// Where the user has worked a train's signals himself, routine staff must not undo it.
    by_hand: Vec<(TrainId, StationId)>,
    /// Steps that take time, and that the user has set about.
    begun: Vec<Action>,
}

impl Staff {
    pub fn new(staffing: Staffing) -> Self {
        Self {
            participation: Participation { staffing, ..Participation::default() },
            seats: None,
            telefonema_seconds: STEP_SECONDS,
            in_hand: Vec::new(),
            next: None,
            by_hand: Vec::new(),
            begun: Vec::new(),
        }
    }

    pub fn hand_over(&mut self, train: TrainId, station: StationId) {
        self.by_hand.push((train, station));
    }

    pub fn set_about(&mut self, action: Action) {
        self.begun.push(action);
    }

    /// Whether the step waits for the user.
    pub fn is_users(&self, world: World, advice: &Advice) -> bool {
        advice.step().is_some_and(|action| {
            let is_a_check = matches!(action, Action::Move(_, step) if step != Move::Leave);
            self.participation.staffing == Staffing::User
                && !self.begun.contains(&action)
                && (is_a_check || self.is_degraded(world, advice))
                && match &self.seats {
                    Some(seats) => {
                        seats.iter().any(|&role| Participation { role, ..self.participation }.plays(world, action))
                    }
                    None => self.participation.plays(world, action),
                }
        })
    }

    /// Whether the advice is part of the work that a user may play, as against routine.
    pub fn is_degraded(&self, world: World, advice: &Advice) -> bool {
        match (advice.task, advice.step()) {
            (_, Some(action)) if guide::is_drivers(action) => false,
            (Task::Run(train), Some(action)) => {
                world.station_of(action).is_some_and(|at| self.by_hand.contains(&(train, at)))
            }
            (Task::Run(_), None) => false,
            _ => true,
        }
    }

    /// `only` is the one train whose advice has changed, in routine.
    pub fn take_up(&mut self, world: World, advice: &[Advice], only: Option<TrainId>, record: &Record, now: Clock) {
        self.begun.retain(|&action| advice.iter().any(|advice| advice.step() == Some(action)));
        let (new, old) = match only {
            Some(train) => (
                world.span_of(train, advice, |advice| advice.task.train()),
                world.span_of(train, &self.in_hand, |in_hand| in_hand.train),
            ),
            None => (0..advice.len(), 0..self.in_hand.len()),
        };
        let (mut in_hand, mut passed) = (SmallVec::<[InHand; 4]>::new(), old.start);
        for advice in advice[new].iter().filter(|advice| !self.is_users(world, advice)) {
            let Some(action) = advice.step() else { continue };
            // Steps mostly keep their order, so the search goes on from the last one found.
            let found = (passed..old.end).chain(old.start..passed).find(|&index| self.in_hand[index].action == action);
            passed = found.map_or(passed, |index| index + 1);
            let done = found.map(|index| self.in_hand[index].done).unwrap_or_else(|| {
                let seconds = self.seconds_for(world, action, self.is_degraded(world, advice));
                now.after(seconds).max(not_before(world, record, action))
            });
            in_hand.push(InHand { done, action, train: advice.task.train() });
        }
        if in_hand.is_empty() && old.is_empty() {
            return;
        }
        self.in_hand.splice(old, in_hand);
        let first = self.in_hand.iter().reduce(|first, other| if other.done < first.done { other } else { first });
        self.next = first.map(|in_hand| (in_hand.done, in_hand.action));
    }

    pub fn next(&self) -> Option<(Clock, Action)> {
        self.next
    }

    fn seconds_for(&self, world: World, action: Action, degraded: bool) -> f64 {
        match action {
            Action::Move(_, Move::Leave) => LEAVING_THE_LINE_SECONDS,
            Action::Move(..) if world.reason(action) == Some(Rule::PassPermissiveSignal) => PERMISSIVE_SIGNAL_SECONDS,
            Action::Move(_, Move::CheckBoard(station)) if world.line().station(station).lit_board => STEP_SECONDS,
            Action::Move(_, Move::CheckBoard(_)) => FINDING_THE_BOARD_SECONDS,
            Action::Move(..) => CHECKING_POINTS_SECONDS,
            Action::Rescue(_, Rescuing::Ask | Rescuing::PlaceEngine(..)) | Action::Stop(_, Stopping::MoveOff) => {
                GETTING_READY_SECONDS
            }
            Action::Rescue(_, Rescuing::Couple) => COUPLING_SECONDS,
            Action::Stop(_, Stopping::Rejoin) => REJOINING_SECONDS,
            Action::Stop(id, Stopping::OrderStop) if world.driver(id).is_some_and(|driver| driver.is_seen_astray()) => {
                NOTICING_SECONDS
            }
            Action::Shunt(outlet, Shunting::Finish) => {
                world.shunt_at(outlet).map_or(0.0, |shunt| 60.0 * f64::from(shunt.minutes))
            }
            Action::Clearance(departure, ClearanceStep::Obtain(Clearance::TokenFetched)) => {
                let km = |id| world.line().station(id).km.0;
                world
                    .hop_of(departure)
                    .map_or(0.0, |hop| 1000.0 * (km(hop.high) - km(hop.low)) / BY_ROAD.metres_per_second())
            }
            _ if degraded && world.telefonema(action).is_some() => self.telefonema_seconds,
            _ if degraded => STEP_SECONDS,
            _ => ROUTINE_SECONDS,
        }
    }
}

/// A gang works until its hour is nearly up, and a train of a flight follows the last one out after the interval.
fn not_before(world: World, record: &Record, action: Action) -> Clock {
    if let Action::Stop(gang, Stopping::FinishWork) = action {
        return record.hour_of_works(gang).map_or(Clock(0.0), |hour| hour.after(-GETTING_READY_SECONDS));
    }
    let Action::Clearance(departure, ClearanceStep::Obtain(Clearance::IntervalKept)) = action else {
        return Clock(0.0);
    };
    let legs = record.journeys.iter().flat_map(|journey| &journey.legs);
    let earlier = legs
        .filter(|leg| {
            leg.from == departure.from && leg.from.is_before(leg.to, world.service(departure.train).heading())
        })
        .map(|leg| leg.departed.after(INTERVAL_SECONDS));
    earlier.fold(Clock(0.0), Clock::max)
}
