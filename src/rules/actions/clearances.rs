//! What has to be obtained for one departure before its signal opens or is passed, and given back after.

use super::only_if;
use crate::line::{BlockSystem, Family, Place, SignalId, Stretch, Track};
use crate::rules::catalogue::Verdict;
use crate::rules::{
    Breach, Clearance, ClearanceStep, Departure, Fault, Held, Party, Position, Railway, Rule, State, Train, TrainId,
    World,
};

/// How a train is to get past the exit.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    OnSignal,
    ByRebase,
    WithNoSignal,
}

impl Clearance {
    pub const ALL: [Self; 12] = [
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
        }
    }

    /// Whether it keeps every other train off the hop until somebody ends it.
    pub fn is_exclusive(self) -> bool {
        matches!(self, Self::NonShunting | Self::ElectricAsked | Self::ElectricHeld | Self::UnblockAsked)
    }

    /// Whether it is a state of the equipment, and not something that people have said or seen.
    pub(in crate::rules) fn is_equipment(self) -> bool {
        matches!(self, Self::ElectricAsked | Self::ElectricHeld)
    }
}

impl Held {
    /// An RC's word to send nothing binds until the train has left, when the block takes over.
    pub fn keeps_others_off(&self) -> bool {
        self.clearance.is_exclusive() || (self.clearance == Clearance::HoldAgreed && !self.used)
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
        let hold = rebase && self.rebase_terms(hop, false) == Ok(Rule::BabHold);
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
        .collect()
    }

    pub fn missing(self, departure: Departure, exit: Exit) -> impl Iterator<Item = Clearance> + 'a {
        self.required(departure, exit).into_iter().filter(move |&clearance| self.holds(departure, clearance).is_none())
    }

    /// The other train whose clearance keeps this one off the hop.
    pub fn kept_off_by(self, hop: Stretch, track: Track, train: Option<TrainId>) -> Option<Breach> {
        let in_the_way = |held: &&Held| {
            held.keeps_others_off()
                && (held.hop, held.departure.track) == (hop, track)
                && Some(held.departure.train) != train
        };
        self.clearances().find(in_the_way).map(|held| Breach {
            rule: match held.clearance {
                Clearance::NonShunting => Rule::NonShuntingAhead,
                Clearance::HoldAgreed => Rule::BabHeld,
                _ => Rule::BemCantonFree,
            },
            train: Some(held.departure.train),
        })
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
            only_if(has_left(Clearance::NonShunting))?;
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
    if clearance.is_exclusive() || matches!(clearance, Clearance::HoldAsked | Clearance::HoldAgreed) {
        verdict.0.extend(world.kept_off_by(hop, track, Some(train.id)));
    }
    match clearance {
        Clearance::ElectricHeld => {
            only_if(world.section_of(hop).block == BlockSystem::BemToma || follows(Clearance::ElectricAsked))?
        }
        Clearance::HoldAgreed => only_if(follows(Clearance::HoldAsked))?,
        Clearance::LastTrainChecked => {
            verdict.require_none(world.other_train_in(hop, track, train.id), Rule::RebaseWayFree)
        }
        Clearance::RouteConfirmed => verdict.require(route.is_some(), Rule::ExitRouteSet),
        Clearance::SeenClear => {
            // With this train's route set, no other signal of that side could be showing anything.
            only_if(route.is_none() && train.stands_in(departure.from))?;
            verdict.0.extend(against_via_libre(world, train, hop, track));
        }
        _ => {}
    }
    Some(())
}

/// What would keep another exit signal from showing vía libre: a route set, or a train in the first two cantons.
fn against_via_libre(world: World, train: &Train, hop: Stretch, track: Track) -> Option<Breach> {
    let (heading, from) = (train.heading, hop.start(train.heading));
    let in_hop = |place: &Place| place.station() != Some(hop.end(heading));
    let first: Vec<_> =
        world.canton_from(Some(Place::Points(crate::line::Passage::straight(from, heading, track))), heading).collect();
    let second = world.canton_from(first.last().and_then(|&last| world.next_place(last, heading)), heading);
    let occupied = first.iter().copied().chain(second).take_while(in_hop).find(|&place| world.shows_occupied(place));
    let routed = world.routes_into(hop, track).next().map(|route| route.train);
    let is_clear = occupied.is_none() && routed.is_none() && !world.block_failed(hop, track);
    (!is_clear).then(|| Breach {
        rule: Rule::ExitSeenClear,
        train: routed.or(occupied.and_then(|place| world.train_on(place))),
    })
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
    let used = world.station_track_of(train, departure.from).is_none();
    state.each_clearance(|held| {
        held.departure != departure
            || match step {
                ClearanceStep::Obtain(new) => {
                    (new, held.clearance) != (Clearance::ElectricHeld, Clearance::ElectricAsked)
                }
                ClearanceStep::Withdraw => held.used,
                ClearanceStep::Release | ClearanceStep::Unblock => {
                    !matches!(held.clearance, Clearance::ElectricHeld | Clearance::UnblockAsked)
                }
                ClearanceStep::ConfirmArrival => held.clearance != Clearance::NonShunting,
            }
    });
    match step {
        ClearanceStep::Obtain(clearance) => {
            let list =
                if clearance.is_equipment() { &mut state.indication.electric } else { &mut state.belief.clearances };
            list.push(Held { departure, hop, clearance, used });
        }
        _ => super::interlocking::release_direction(railway, state, hop, departure.track),
    }
    Some(())
}
