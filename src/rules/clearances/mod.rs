//! Obtaining and giving back the clearances whose terms the subjects before this one state.

use crate::line::{BlockSystem, StationId, Stretch, Track};
use crate::rules::state::{
    Clearance, Departure, HeldClearance, Party, Position, Railway, State, Train, TrainId, World,
};
use crate::rules::step::{
    Blanks, Breach, Exit, Formula, Outbound, Rule, Step, Telefonema, Terms, Verbs, Verdict, Who, only_if, verbs_on,
};
use crate::rules::{equipment, nominal, other, stations};
use strum::{IntoEnumIterator, VariantArray};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClearanceStep {
    Obtain(Clearance),
    /// Gives back those that the train has not used.
    Withdraw,
    /// The arrival that frees the line: a BEM's, given electrically, or that of a permit's holder.
    Release,
    /// Both RCs work its artificial release.
    Unblock,
    /// L4.8 or L4.4, for a train that does not shunt track circuits.
    ConfirmArrival,
}

pub fn terms(clearance: Clearance) -> &'static Terms {
    match clearance {
        Clearance::CtcConsent => &stations::CTC_CONSENT,
        Clearance::RebaseConsent => &stations::REBASE_CONSENT,
        Clearance::HoldAsked => &nominal::HOLD_ASKED,
        Clearance::HoldAgreed => &nominal::HOLD_AGREED,
        Clearance::LastTrainChecked => &nominal::LAST_TRAIN_CHECKED,
        Clearance::NonShunting => &nominal::NON_SHUNTING,
        Clearance::AtpOff => &nominal::ATP_OFF,
        Clearance::ElectricAsked => &nominal::ELECTRIC_ASKED,
        Clearance::ElectricHeld => &nominal::ELECTRIC_HELD,
        Clearance::SeenClear => &nominal::SEEN_CLEAR,
        Clearance::RouteConfirmed => &nominal::ROUTE_CONFIRMED,
        Clearance::UnblockAsked => &nominal::UNBLOCK_ASKED,
        Clearance::RadioAsked => &other::RADIO_ASKED,
        Clearance::RadioAuthorised => &other::RADIO_AUTHORISED,
        Clearance::RadioReadBack => &other::RADIO_READ_BACK,
        Clearance::TokenFetched => &other::TOKEN_FETCHED,
        Clearance::TokenHeld => &other::TOKEN_HELD,
        Clearance::FlightAsked => &other::FLIGHT_ASKED,
        Clearance::FlightGranted => &other::FLIGHT_GRANTED,
        Clearance::IntervalKept => &other::INTERVAL_KEPT,
        Clearance::Requested => &other::REQUESTED,
    }
}

/// In the order in which they are obtained.
pub fn required(world: World, departure: Departure, exit: Exit) -> Vec<Clearance> {
    let (Some(outbound), mut required) = (Outbound::of(world, departure), Vec::new()) else { return Vec::new() };
    for &clearance in Clearance::VARIANTS {
        if (terms(clearance).is_needed)(&outbound, exit) {
            required.push(clearance);
        }
    }
    required
}

pub fn missing<'a>(world: World<'a>, departure: Departure, exit: Exit) -> impl Iterator<Item = Clearance> + 'a {
    required(world, departure, exit)
        .into_iter()
        .filter(move |&clearance| world.held_clearance(departure, clearance).is_none())
}

pub fn check_held(world: World, departure: Departure, exit: Exit, verdict: &mut Verdict) {
    missing(world, departure, exit).for_each(|clearance| verdict.breaks(terms(clearance).rule));
}

/// The other train whose clearance keeps this one off the hop.
pub fn kept_off_by(world: World, hop: Stretch, track: Track, train: Option<TrainId>) -> Option<Breach> {
    let held = world.clearance_against(hop, track, train)?;
    let rule = match other::permit_rules(held.clearance) {
        Some([rule, _]) => rule,
        None if held.clearance == Clearance::NonShunting => Rule::NonShuntingAhead,
        None => Rule::BemCantonFree,
    };
    Some(Breach { rule, train: Some(held.departure.train) })
}

impl Step for ClearanceStep {
    type On = Departure;

    fn verbs(blanks: &Blanks) -> Verbs<Self> {
        let obtaining = Clearance::iter().map(|clearance| (terms(clearance).verb, Self::Obtain(clearance)));
        let ending = [
            ("give-back", Self::Withdraw),
            ("release", Self::Release),
            ("unblock", Self::Unblock),
            ("confirm-arrival", Self::ConfirmArrival),
        ];
        verbs_on(blanks.departure(), obtaining.chain(ending).map(|(verb, step)| (verb, Some(step))))
    }

    fn blanks(self, departure: Departure) -> Blanks {
        Blanks::of_departure(departure)
    }

    fn actor(self, world: World, departure: Departure) -> Option<Party> {
        let outbound = Outbound::of(world, departure)?;
        Some(outbound.party(match self {
            Self::Obtain(clearance) => (terms(clearance).giver)(&outbound),
            Self::Withdraw => Who::Sender,
            Self::Release if matches!(outbound.block, BlockSystem::Radio | BlockSystem::Token) => Who::Driver,
            Self::Release | Self::Unblock => Who::Receiver,
            Self::ConfirmArrival => nominal::confirmer_of_arrival(&outbound),
        }))
    }

    fn station(self, world: World, departure: Departure) -> Option<StationId> {
        let outbound = Outbound::of(world, departure)?;
        let is_at_the_far_end = match self {
            Self::Obtain(clearance) => (terms(clearance).giver)(&outbound) == Who::Receiver,
            _ => self != Self::Withdraw,
        };
        Some(if is_at_the_far_end { outbound.hop.end(outbound.heading) } else { departure.from })
    }

    fn reason(self, world: World, departure: Departure) -> Option<Rule> {
        let outbound = Outbound::of(world, departure)?;
        Some(match self {
            Self::Obtain(clearance) => (terms(clearance).reason)(&outbound).unwrap_or(terms(clearance).rule),
            Self::Withdraw if outbound.has(Clearance::NonShunting) => Rule::NonShuntingAnnounced,
            Self::Withdraw => Rule::RouteOfNoUse,
            Self::Release => match other::permit_of(world, departure) {
                Some(permit) => other::permit_rules(permit.clearance)?[1],
                None => Rule::BemArrival,
            },
            Self::Unblock => Rule::BemUnblock,
            Self::ConfirmArrival if nominal::confirmer_of_arrival(&outbound) == Who::Driver => Rule::NonShuntingArrived,
            Self::ConfirmArrival => Rule::NonShuntingArrivalNotice,
        })
    }

    fn check(self, world: World, departure: Departure, verdict: &mut Verdict) -> Option<()> {
        let (train, hop, track) = (world.train(departure.train)?, world.hop_of(departure)?, departure.track);
        only_if(!world.is_outside_block(train.id))?;
        only_if(hop.start(train.heading) == departure.from && track.0 < world.section_of(hop).tracks)?;
        let outbound = &Outbound::of(world, departure)?;
        match self {
            Self::Obtain(clearance) if outbound.has(clearance) => None,
            Self::Obtain(Clearance::UnblockAsked) => (nominal::UNBLOCK_ASKED.check)(outbound, verdict),
            Self::Obtain(Clearance::AtpOff) if world.position(train) == Some(Position::OnLine { hop, track }) => {
                nominal::check_atp_off_under_way(outbound, train, verdict)
            }
            Self::Obtain(clearance) => check_obtaining(outbound, train, clearance, verdict),
            Self::Withdraw => {
                verdict.require(
                    outbound.route().is_none_or(|route| !world.gives_authority(route)),
                    Rule::StopBeforeCancelling,
                );
                only_if(world.clearances().any(|held| held.departure == departure && !held.used))
            }
            Self::Release => match other::permit_of(world, departure) {
                Some(permit) => {
                    outbound.check_arrived(other::permit_rules(permit.clearance).filter(|_| permit.used)?[1], verdict)
                }
                None => nominal::check_release(outbound, verdict),
            },
            Self::Unblock => nominal::check_unblocking(outbound, verdict),
            Self::ConfirmArrival => nominal::check_confirming_arrival(outbound, verdict),
        }
    }

    fn apply(self, railway: &Railway, state: &mut State, departure: Departure) -> Option<()> {
        let world = railway.view(state);
        let (hop, train) = (world.hop_of(departure)?, world.train(departure.train)?);
        let used = world.station_track_of(train, departure.from).is_none();
        let (heading, carries_token) = (train.heading, world.held_clearance(departure, Clearance::TokenHeld).is_some());
        let is_ended = |held: &HeldClearance| match self {
            Self::Obtain(clearance) => terms(clearance).answers == Some(held.clearance),
            Self::Withdraw => !held.used,
            Self::Release | Self::Unblock => {
                matches!(held.clearance, Clearance::ElectricHeld | Clearance::UnblockAsked)
                    || held.clearance.is_permit()
            }
            Self::ConfirmArrival => held.clearance == Clearance::NonShunting,
        };
        state.each_clearance(|held| held.departure != departure || !is_ended(held));
        if self == Self::Release && carries_token {
            other::put_token(state, hop, heading);
        }
        match self {
            Self::Obtain(clearance) => {
                (terms(clearance).effect)(state, HeldClearance { departure, hop, clearance, used })
            }
            _ => equipment::release_direction(railway, state, hop, departure.track),
        }
        Some(())
    }

    fn telefonema(self, world: World, departure: Departure, actor: Party) -> Option<Telefonema> {
        let outbound = Outbound::of(world, departure)?;
        let (formula, to) = match self {
            Self::Obtain(clearance) => (terms(clearance).telefonema)(&outbound)?,
            Self::Withdraw if outbound.sender != outbound.receiver && outbound.has(Clearance::NonShunting) => {
                (Formula::NonShuntingAnnulled, Who::Receiver)
            }
            Self::Release => other::telefonema_of_return(world, other::permit_of(world, departure)?)?,
            Self::ConfirmArrival if actor == outbound.receiver => (Formula::Arrival, Who::Sender),
            Self::ConfirmArrival => (Formula::DriverArrived, Who::Receiver),
            Self::Withdraw | Self::Unblock => return None,
        };
        let between = (departure.from, outbound.hop.end(outbound.heading));
        Some(Telefonema::new(formula, actor, outbound.party(to), departure.track, between).about(departure.train))
    }
}

fn check_obtaining(outbound: &Outbound, train: &Train, clearance: Clearance, verdict: &mut Verdict) -> Option<()> {
    let Outbound { world, departure, hop, .. } = *outbound;
    let signal = world.exit_signal_of(train, departure)?;
    let exits = match world.layout.signal(signal).absent {
        true => &[Exit::WithNoSignal][..],
        false if equipment::cannot_clear(world, signal, departure.track) => &[Exit::OnSignal, Exit::ByRebase],
        false => &[Exit::OnSignal],
    };
    let is_needed = exits.iter().any(|&exit| (terms(clearance).is_needed)(outbound, exit));
    only_if(is_needed && world.service(train.id).journey().contains(hop))?;
    if clearance.is_exclusive() {
        verdict.0.extend(kept_off_by(world, hop, departure.track, Some(train.id)));
    }
    (terms(clearance).check)(outbound, verdict)
}
