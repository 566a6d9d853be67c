//! The blocks outside the RCF in which a train needs a permit for each canton: by radio, by token, by time, and the simplified electric one.

use super::only_if;
use crate::line::{BlockSystem, Direction, Passage, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{Clearance, Departure, Held, Party, Position, Rule, State, TrainId, World};
use Clearance::*;

impl Clearance {
    pub const OF_OTHER_BLOCKS: [Self; 9] = [
        RadioAsked,
        RadioAuthorised,
        RadioReadBack,
        TokenFetched,
        TokenHeld,
        FlightAsked,
        FlightGranted,
        IntervalKept,
        Requested,
    ];

    /// For a permit: the rule by which it keeps other trains off the canton, and the one by which it is given back.
    pub fn permit_rules(self) -> Option<[Rule; 2]> {
        match self {
            RadioAuthorised => Some([Rule::RadioCantonFree, Rule::RadioArrival]),
            TokenHeld => Some([Rule::TokenIsHere, Rule::TokenTravels]),
            FlightGranted | IntervalKept => Some([Rule::FlightOneWay, Rule::FlightArrival]),
            Requested => Some([Rule::SimplifiedCantonFree; 2]),
            _ => None,
        }
    }

    /// Whether trains that run the same way may hold one at once.
    pub fn is_of_flight(self) -> bool {
        matches!(self, FlightGranted | IntervalKept)
    }
}

impl<'a> World<'a> {
    pub fn permits_on(self, hop: Stretch) -> impl Iterator<Item = &'a Held> + Clone {
        self.clearances().filter(move |held| held.hop == hop && held.clearance.permit_rules().is_some())
    }

    pub fn permit_of(self, departure: Departure) -> Option<&'a Held> {
        self.permits_on(self.hop_of(departure)?).find(|held| held.departure == departure)
    }

    /// The end of the hop at which its staff is, or from which it last set out.
    pub fn token_end(self, hop: Stretch) -> Direction {
        if self.state.truth.tracks[hop.first_section().index()][0].token_is_high {
            Direction::Up
        } else {
            Direction::Down
        }
    }

    /// In the order in which they are obtained.
    pub(super) fn permits_required(self, departure: Departure, hop: Stretch) -> &'static [Clearance] {
        let (heading, own) =
            (self.service(departure.train).heading(), self.permit_of(departure).map(|held| held.clearance));
        let mut permits = self.permits_on(hop);
        match self.section_of(hop).block {
            BlockSystem::Radio => &[RadioAsked, RadioAuthorised, RadioReadBack],
            BlockSystem::Token if self.token_end(hop) == heading && permits.next().is_none() => &[TokenFetched],
            BlockSystem::Token => &[TokenHeld],
            BlockSystem::TimeInterval if own == Some(FlightGranted) => &[],
            BlockSystem::TimeInterval
                if permits.any(|held| self.service(held.departure.train).heading() == heading) =>
            {
                &[IntervalKept]
            }
            BlockSystem::TimeInterval => &[FlightAsked, FlightGranted],
            BlockSystem::SimplifiedElectric => &[Requested],
            _ => &[],
        }
    }

    /// Who takes the step, if it is not an RC's. `None` stands for giving the permit back.
    pub fn permit_actor(self, departure: Departure, obtained: Option<Clearance>) -> Option<Party> {
        match (obtained, self.section_of(self.hop_of(departure)?).block) {
            (Some(RadioAuthorised), _) => Some(Party::Pm),
            (Some(RadioAsked | RadioReadBack | Requested), _) | (None, BlockSystem::Radio | BlockSystem::Token) => {
                Some(Party::Driver(departure.train))
            }
            _ => None,
        }
    }

    /// Whether the train's head has passed the detector halfway along a simplified block's canton.
    pub fn is_past_detector(self, train: TrainId, hop: Stretch) -> bool {
        let middle = (self.line().open_line(hop.first_section())[0].0
            + hop.sections().next_back().map_or(0.0, |last| self.line().open_line(last)[1].0))
            / 2.0;
        self.train(train).is_some_and(|train| {
            let beyond = (self.layout.end_of(train.head, train.heading).0 - middle) * train.heading.sign() > 1.0;
            beyond && self.position(train) == Some(Position::OnLine { hop, track: Track::I })
        })
    }
}

pub fn check_obtaining(
    world: World,
    departure: Departure,
    hop: Stretch,
    clearance: Clearance,
    verdict: &mut Verdict,
) -> Option<()> {
    let follows = |first| only_if(world.holds(departure, first).is_some());
    // Each of these is asked for, or handed over, at a train that stands in the station.
    only_if(
        world.train(departure.train)?.stands_in(departure.from)
            || matches!(clearance, FlightAsked | FlightGranted | IntervalKept),
    )?;
    match clearance {
        RadioAuthorised => follows(RadioAsked),
        RadioReadBack => follows(RadioAuthorised),
        FlightGranted => follows(FlightAsked),
        IntervalKept => {
            let waiting = world.permits_on(hop).find(|held| !held.used);
            verdict.require_none(waiting.map(|held| held.departure.train), Rule::IntervalKept);
            Some(())
        }
        _ => Some(()),
    }
}

/// What trailable points and the simplified block's detectors ask of an entry.
pub fn check_entry(
    world: World,
    passage: Passage,
    train: Option<TrainId>,
    clears: bool,
    verdict: &mut Verdict,
) -> Option<()> {
    verdict.require(
        world.line().serves(passage.station, passage.station_track, passage.side.opposite()),
        Rule::TrailablePoints,
    );
    let hop = world.hop(passage.station, passage.side)?;
    let holder = world.permits_on(hop).find(|held| held.clearance == Requested && Some(held.departure.train) == train);
    verdict.require(
        !clears || holder.is_none_or(|held| world.is_past_detector(held.departure.train, hop)),
        Rule::SimplifiedEntry,
    );
    Some(())
}

pub fn put_token(state: &mut State, hop: Stretch, end: Direction) {
    state.truth.tracks[hop.first_section().index()][0].token_is_high = end == Direction::Up;
}
