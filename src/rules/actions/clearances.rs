//! What has to be obtained for one departure before its signal opens or is passed, and given back after.

use super::{interlocking, only_if, permits};
use crate::line::{BlockSystem, Family, Passage, Place, SignalId, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{
    Aspect, Breach, Charge, Clearance, ClearanceStep, Departure, Fault, Held, Hold, Party, Position, Railway, Route,
    Rule, State, Train, TrainId, World,
};

/// How a train is to get past the exit.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    OnSignal,
    ByRebase,
    WithNoSignal,
}

impl Clearance {
    pub const OF_THE_RCF: [Self; 12] = [
        Self::CtcConsent,
        Self::NonShunting,
        Self::AtpOff,
        Self::ElectricAsked,
        Self::ElectricHeld,
        Self::RebaseConsent,
        Self::HoldAsked,
        Self::HoldAgreed,
        Self::LastTrainChecked,
        Self::SeenClear,
        Self::RouteConfirmed,
        Self::UnblockAsked,
    ];

    /// The rule that calls for it.
    pub fn rule(self) -> Rule {
        match self {
            Self::CtcConsent => Rule::CtcConsent,
            Self::NonShunting => Rule::NonShuntingAnnounced,
            Self::AtpOff => Rule::AtpOff,
            Self::ElectricAsked | Self::ElectricHeld => Rule::BemLine,
            Self::RebaseConsent => Rule::RebaseConsent,
            Self::HoldAsked | Self::HoldAgreed => Rule::BabHold,
            Self::LastTrainChecked => Rule::LastTrainChecked,
            Self::SeenClear => Rule::ExitSeenClear,
            Self::RouteConfirmed => Rule::RouteConfirmed,
            Self::UnblockAsked => Rule::BemUnblock,
            Self::RadioAsked | Self::RadioAuthorised => Rule::RadioAuthorisation,
            Self::RadioReadBack => Rule::RadioReadBack,
            Self::TokenFetched | Self::TokenHeld => Rule::TokenNeeded,
            Self::FlightAsked | Self::FlightGranted => Rule::FlightAgreed,
            Self::IntervalKept => Rule::IntervalKept,
            Self::Requested => Rule::SimplifiedRequest,
        }
    }

    /// Whether it keeps every other train off the hop until somebody ends it.
    pub fn is_exclusive(self) -> bool {
        matches!(self, Self::NonShunting | Self::ElectricAsked | Self::ElectricHeld | Self::UnblockAsked)
            || self.permit_rules().is_some()
    }

    /// Whether it is a state of the equipment, and not something that people have said or seen.
    pub(in crate::rules) fn is_equipment(self) -> bool {
        matches!(self, Self::ElectricAsked | Self::ElectricHeld | Self::Requested)
    }
}

impl<'a> World<'a> {
    pub fn clearances(self) -> impl Iterator<Item = &'a Held> + Clone {
        self.state.indication.electric.iter().chain(&self.state.belief.clearances)
    }

    pub fn holds(self, departure: Departure, clearance: Clearance) -> Option<&'a Held> {
        self.clearances().find(|held| (held.departure, held.clearance) == (departure, clearance))
    }

    /// Whether the driver has been told to run over the place with the ATP disconnected.
    pub fn runs_without_atp(self, train: TrainId, place: Place) -> bool {
        let covers =
            |held: &Held| matches!(place, Place::OpenLine { section, .. } if held.hop.contains(section.stretch()));
        self.clearances()
            .any(|held| (held.departure.train, held.clearance) == (train, Clearance::AtpOff) && covers(held))
    }

    /// The RCs at the two ends of the departure's hop, the sender first.
    pub fn ends_of(self, departure: Departure) -> Option<[Party; 2]> {
        let heading = self.service(departure.train).heading();
        Some([
            self.operator(departure.from, heading),
            self.operator(self.hop_of(departure)?.end(heading), heading.opposite()),
        ])
    }

    /// In the order in which they are obtained.
    pub fn required(self, departure: Departure, exit: Exit) -> Vec<Clearance> {
        use Clearance::*;
        let Some((hop, [sender, receiver])) = self.hop_of(departure).zip(self.ends_of(departure)) else {
            return Vec::new();
        };
        let (block, family) = (self.section_of(hop).block, self.family(hop, departure.track));
        let toward_a_ctc = matches!(receiver, Party::Ctc(_)) && sender != receiver;
        let (rebase, unseen) = (exit == Exit::ByRebase, exit == Exit::WithNoSignal);
        let is_local = sender == Party::Station(departure.from);
        let uncounted = self.block_failed(hop, departure.track) || self.has_fault(hop, departure.track, Fault::Circuit);
        let is_held = self.state.belief.holds.contains(&self.hold_for(departure));
        let hold = rebase && !is_held && self.rebase_terms(hop, false) == Ok(Rule::BabHold);
        [
            (CtcConsent, toward_a_ctc && is_local && !rebase),
            (RebaseConsent, toward_a_ctc && rebase),
            (HoldAsked, hold),
            (HoldAgreed, hold),
            (LastTrainChecked, rebase && uncounted && matches!(family, Family::Bla | Family::Bsl | Family::Bca)),
            (NonShunting, !self.service(departure.train).shunts && family != Family::Bt),
            (AtpOff, block == BlockSystem::Bca && (family == Family::Bsl || rebase)),
            (ElectricAsked, block == BlockSystem::Bem && self.holds(departure, ElectricHeld).is_none()),
            (ElectricHeld, family == Family::Bem),
            (SeenClear, unseen && is_local),
            (RouteConfirmed, unseen && !is_local),
        ]
        .into_iter()
        .filter_map(|(clearance, needed)| needed.then_some(clearance))
        .chain(self.permits_required(departure, hop).iter().copied())
        .collect()
    }

    pub fn missing(self, departure: Departure, exit: Exit) -> impl Iterator<Item = Clearance> + 'a {
        self.required(departure, exit).into_iter().filter(move |&clearance| self.holds(departure, clearance).is_none())
    }

    /// The other train whose clearance keeps this one off the hop.
    pub fn kept_off_by(self, hop: Stretch, track: Track, train: Option<TrainId>) -> Option<Breach> {
        let in_the_way = |held: &&Held| {
            held.clearance.is_exclusive()
                && (held.hop, held.departure.track) == (hop, track)
                && Some(held.departure.train) != train
                && !(held.clearance.is_of_flight()
                    && train
                        .is_some_and(|own| self.service(own).heading() == self.service(held.departure.train).heading()))
        };
        self.clearances().find(in_the_way).map(|held| Breach {
            rule: match held.clearance.permit_rules() {
                Some([rule, _]) => rule,
                None if held.clearance == Clearance::NonShunting => Rule::NonShuntingAhead,
                None => Rule::BemCantonFree,
            },
            train: Some(held.departure.train),
        })
    }

    fn hold_for(self, Departure { train, from, track }: Departure) -> Hold {
        Hold { from, heading: self.service(train).heading(), track }
    }

    /// The exit signal, or the place for one, that the train is at or is routed to.
    pub fn exit_signal_of(self, train: &Train, departure: Departure) -> Option<SignalId> {
        let track = self.station_track_of(train, departure.from)?;
        self.layout.signal_ending(Place::Platform { station: departure.from, track }, train.heading)
    }
}

pub fn check_held(world: World, departure: Departure, exit: Exit, verdict: &mut Verdict) {
    world.missing(departure, exit).for_each(|clearance| verdict.breaks(clearance.rule()));
}

pub fn check(world: World, departure: Departure, step: ClearanceStep, verdict: &mut Verdict) -> Option<()> {
    let (train, hop, track) = (world.train(departure.train)?, world.hop_of(departure)?, departure.track);
    only_if(world.booked(train.id).works.is_none())?;
    only_if(hop.start(train.heading) == departure.from && track.0 < world.section_of(hop).tracks)?;
    let has_left = |clearance| world.holds(departure, clearance).is_some_and(|held| held.used);
    let check_arrived = |verdict: &mut Verdict, rule| {
        let on_its_way = (!world.has_reached(train, hop.end(train.heading))).then_some(train.id);
        verdict.require_none(on_its_way.or(world.vehicles_in(hop, track)), rule);
    };
    match step {
        ClearanceStep::Obtain(clearance) if world.holds(departure, clearance).is_some() => return None,
        ClearanceStep::Obtain(Clearance::UnblockAsked) => {
            only_if(has_left(Clearance::ElectricHeld) && world.has_fault(hop, track, Fault::Release))?;
            check_arrived(verdict, Rule::BemArrival);
        }
        ClearanceStep::Obtain(Clearance::AtpOff) if world.position(train) == Some(Position::OnLine { hop, track }) => {
            only_if(world.section_of(hop).block == BlockSystem::Bca && world.has_fault(hop, track, Fault::Atp))?;
            let foremost = world.next_to_arrive(hop, track, train.heading).filter(|&first| first != train.id);
            let ahead = world.ahead(train).take_while(|ahead| ahead.place.station() != Some(hop.end(train.heading)));
            verdict.require_none(
                foremost.or(ahead.into_iter().find_map(|ahead| world.train_on(ahead.place))),
                Rule::BslCantonFree,
            );
        }
        ClearanceStep::Obtain(clearance) => check_obtaining(world, train, departure, clearance, verdict)?,
        ClearanceStep::Withdraw => {
            only_if(world.clearances().any(|held| held.departure == departure && !held.used))?;
            let route =
                world.route_for(train.id, departure.from, train.heading).filter(|route| route.passage.track == track);
            verdict.require(route.is_none_or(|route| !world.gives_authority(route)), Rule::StopBeforeCancelling);
        }
        ClearanceStep::Release if world.permit_of(departure).is_some() => {
            let permit = world.permit_of(departure).filter(|held| held.used)?;
            check_arrived(verdict, permit.clearance.permit_rules()?[1]);
        }
        ClearanceStep::Release => {
            only_if(has_left(Clearance::ElectricHeld) && world.holds(departure, Clearance::UnblockAsked).is_none())?;
            check_arrived(verdict, Rule::BemArrival);
            verdict.require(!world.has_fault(hop, track, Fault::Release), Rule::BemWillNotRelease);
        }
        ClearanceStep::Unblock => {
            only_if(has_left(Clearance::ElectricHeld))?;
            verdict.require(world.holds(departure, Clearance::UnblockAsked).is_some(), Rule::BemUnblock);
        }
        ClearanceStep::ConfirmArrival => {
            let by_stations = world
                .procedure_of(departure)
                .is_some_and(|p| p.charge == Charge::Stations && p.entry(departure).is_some());
            only_if(has_left(Clearance::NonShunting) && !by_stations)?;
            check_arrived(verdict, Rule::ArrivalComplete);
        }
    }
    Some(())
}

fn check_obtaining(
    world: World,
    train: &Train,
    departure: Departure,
    clearance: Clearance,
    verdict: &mut Verdict,
) -> Option<()> {
    let (hop, track, signal) = (world.hop_of(departure)?, departure.track, world.exit_signal_of(train, departure)?);
    let exits = match world.layout.signal(signal).absent {
        true => &[Exit::WithNoSignal][..],
        false if world.cannot_clear(signal, track) => &[Exit::OnSignal, Exit::ByRebase],
        false => &[Exit::OnSignal],
    };
    only_if(
        world.service(train.id).journey().contains(hop)
            && exits.iter().any(|&exit| world.required(departure, exit).contains(&clearance)),
    )?;
    let follows = |first| world.holds(departure, first).is_some();
    let route = world.route_for(train.id, departure.from, train.heading).filter(|route| route.passage.track == track);
    if clearance.is_exclusive() {
        verdict.0.extend(world.kept_off_by(hop, track, Some(train.id)));
    }
    match clearance {
        Clearance::ElectricHeld => {
            only_if(world.section_of(hop).block == BlockSystem::BemToma || follows(Clearance::ElectricAsked))?
        }
        Clearance::HoldAgreed => {
            only_if(follows(Clearance::HoldAsked))?;
            let coming = world
                .other_train_in(hop, track, train.id)
                .filter(|&other| world.service(other).heading() != train.heading);
            verdict.require_none(coming, Rule::RebaseWayFree);
        }
        Clearance::LastTrainChecked => {
            verdict.require_none(world.other_train_in(hop, track, train.id), Rule::RebaseWayFree)
        }
        Clearance::RouteConfirmed => verdict.require(route.is_some(), Rule::ExitRouteSet),
        Clearance::SeenClear => {
            // With this train's route set, no other signal of that side could be showing anything.
            only_if(route.is_none() && train.stands_in(departure.from))?;
            verdict.0.extend(against_via_libre(world, train, hop, track));
        }
        own if Clearance::OF_OTHER_BLOCKS.contains(&own) => {
            permits::check_obtaining(world, departure, hop, own, verdict)?
        }
        _ => {}
    }
    Some(())
}

/// What keeps every other exit signal of that side from showing vía libre, if the RC opened it.
fn against_via_libre(world: World, train: &Train, hop: Stretch, track: Track) -> Option<Breach> {
    let (side, station) = (train.heading, hop.start(train.heading));
    let passages =
        world.line().station_tracks(station).map(|station_track| Passage { station, side, station_track, track });
    let would_show_it = |passage: Passage| {
        let mut state = world.state.clone();
        interlocking::throw_points(&mut state, passage);
        state.indication.routes.add(Route { passage, heading: side, train: train.id, open: true, entered: false });
        let is_free = world.routes().all(|route| !route.passage.conflicts_with(passage));
        is_free
            && world
                .layout
                .signal_before(passage, side)
                .is_some_and(|id| World { state: &state, ..world }.aspect(id) == Aspect::ViaLibre)
    };
    let is_seen = passages
        .filter(|&passage| world.line().has_passage(passage) && !world.lacks_signal(passage, side))
        .any(would_show_it);
    (!is_seen).then(|| Breach { rule: Rule::ExitSeenClear, train: world.other_train_in(hop, track, train.id) })
}

impl State {
    pub(in crate::rules) fn each_clearance(&mut self, mut keep: impl FnMut(&mut Held) -> bool) {
        self.indication.electric.retain_mut(&mut keep);
        self.belief.clearances.retain_mut(&mut keep);
    }
}

pub fn apply(railway: &Railway, state: &mut State, departure: Departure, step: ClearanceStep) -> Option<()> {
    let world = railway.view(state);
    let (hop, train) = (world.hop_of(departure)?, world.train(departure.train)?);
    let hold = world.hold_for(departure);
    let used = world.station_track_of(train, departure.from).is_none();
    let (heading, carries_token) = (train.heading, world.holds(departure, Clearance::TokenHeld).is_some());
    state.each_clearance(|held| {
        held.departure != departure
            || match step {
                ClearanceStep::Obtain(new) => !matches!(
                    (new, held.clearance),
                    (Clearance::ElectricHeld, Clearance::ElectricAsked) | (Clearance::HoldAgreed, Clearance::HoldAsked)
                ),
                ClearanceStep::Withdraw => held.used,
                ClearanceStep::Release | ClearanceStep::Unblock => {
                    !matches!(held.clearance, Clearance::ElectricHeld | Clearance::UnblockAsked)
                        && held.clearance.permit_rules().is_none()
                }
                ClearanceStep::ConfirmArrival => held.clearance != Clearance::NonShunting,
            }
    });
    match step {
        ClearanceStep::Obtain(Clearance::HoldAgreed) => state.belief.holds.push(hold),
        ClearanceStep::Obtain(Clearance::TokenFetched) => {
            permits::put_token(state, hop, heading.opposite());
            state.belief.clearances.push(Held { departure, hop, clearance: Clearance::TokenHeld, used });
        }
        ClearanceStep::Obtain(clearance) => {
            let list =
                if clearance.is_equipment() { &mut state.indication.electric } else { &mut state.belief.clearances };
            list.push(Held { departure, hop, clearance, used });
        }
        _ => {
            if step == ClearanceStep::Release && carries_token {
                permits::put_token(state, hop, heading);
            }
            interlocking::release_direction(railway, state, hop, departure.track)
        }
    }
    Some(())
}

/// Only once the station's exit signals work again.
pub fn check_lifting(world: World, hold: Hold, verdict: &mut Verdict) -> Option<()> {
    only_if(world.state.belief.holds.contains(&hold))?;
    let platforms = world.line().station_tracks(hold.from).map(|track| Place::Platform { station: hold.from, track });
    let mut exits = platforms.filter_map(|place| world.layout.signal_ending(place, hold.heading));
    verdict.require(!exits.any(|id| world.is_faulty(id)), Rule::BabHoldLifted);
    Some(())
}

pub fn lift(state: &mut State, hold: Hold) -> Option<()> {
    state.belief.holds.retain(|&other| other != hold);
    Some(())
}
