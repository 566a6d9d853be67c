//! How a subject states all that it has to say of one clearance.

use super::{Formula, Rule, Verdict};
use crate::line::{BlockSystem, Direction, Family, Stretch};
use crate::rules::state::{Clearance, Departure, HeldClearance, Party, Route, State, World};

/// How a train is to get past the exit.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    OnSignal,
    ByRebase,
    WithNoSignal,
}

/// A departure, with what its clearances are judged by.
#[derive(Clone, Copy)]
pub struct Outbound<'a> {
    pub world: World<'a>,
    pub departure: Departure,
    pub heading: Direction,
    pub hop: Stretch,
    pub block: BlockSystem,
    pub family: Family,
    /// The RCs at the two ends of the hop.
    pub sender: Party,
    pub receiver: Party,
}

impl<'a> Outbound<'a> {
    pub fn of(world: World<'a>, departure: Departure) -> Option<Self> {
        let (heading, hop) = (world.service(departure.train).heading(), world.hop_of(departure)?);
        let (block, family) = (world.section_of(hop).block, world.family(hop, departure.track));
        let sender = world.operator(departure.from, heading);
        let receiver = world.operator(hop.end(heading), heading.opposite());
        Some(Self { world, departure, heading, hop, block, family, sender, receiver })
    }

    /// Whether the sender is at the station.
    pub fn is_local(&self) -> bool {
        self.sender == Party::Station(self.departure.from)
    }

    pub fn has(&self, clearance: Clearance) -> bool {
        self.world.held_clearance(self.departure, clearance).is_some()
    }

    pub fn has_left_on(&self, clearance: Clearance) -> bool {
        self.world.held_clearance(self.departure, clearance).is_some_and(|held| held.used)
    }

    pub fn is_standing(&self) -> bool {
        self.world.train(self.departure.train).is_some_and(|train| train.stands_in(self.departure.from))
    }

    pub fn route(&self) -> Option<&'a Route> {
        let Departure { train, from, track } = self.departure;
        self.world.route_for(train, from, self.heading).filter(|route| route.passage.track == track)
    }

    /// These steps free the whole hop, so any train's vehicles bear on them.
    pub fn check_arrived(&self, rule: Rule, verdict: &mut Verdict) -> Option<()> {
        let train = self.world.train(self.departure.train)?;
        let on_its_way = (!self.world.has_reached(train, self.hop.end(self.heading))).then_some(train.id);
        verdict.require_none(on_its_way.or(self.world.vehicles_in(self.hop, self.departure.track)), rule);
        Some(())
    }

    pub fn party(&self, who: Who) -> Party {
        match who {
            Who::Sender => self.sender,
            Who::Receiver => self.receiver,
            Who::Driver => Party::Driver(self.departure.train),
            Who::Pm => Party::Pm,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Who {
    Sender,
    Receiver,
    Driver,
    Pm,
}

pub struct Terms {
    /// Of the step that obtains it, in files.
    pub verb: &'static str,
    /// The rule that a departure without it breaks.
    pub rule: Rule,
    /// The rule that explains the step, where that is another.
    pub reason: fn(&Outbound) -> Option<Rule>,
    pub is_needed: fn(&Outbound, Exit) -> bool,
    pub giver: fn(&Outbound) -> Who,
    pub check: fn(&Outbound, &mut Verdict) -> Option<()>,
    /// The request that it answers, and so takes the place of.
    pub answers: Option<Clearance>,
    pub effect: fn(&mut State, HeldClearance),
    /// With whom it is sent to.
    pub telefonema: fn(&Outbound) -> Option<(Formula, Who)>,
}

impl Terms {
    /// Those of something that the sender sees to by himself.
    pub const fn plain(verb: &'static str, rule: Rule) -> Self {
        Self {
            verb,
            rule,
            reason: |_| None,
            is_needed: |_, _| false,
            giver: |_| Who::Sender,
            check: |_, _| Some(()),
            answers: None,
            effect: |state, held| state.belief.clearances.push(held),
            telefonema: |_| None,
        }
    }
}
