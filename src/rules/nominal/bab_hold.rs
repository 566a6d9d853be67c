//! A rebase in BAB with no CTC: the next station first agrees to send nothing the other way (RCF 4.2.1.4.1).

use super::exit_signals;
use crate::line::Place;
use crate::rules::equipment;
use crate::rules::state::{Clearance, Hold, Party, Railway, State, World};
use crate::rules::step::{
    Blanks, Exit, Formula, Outbound, Rule, Step, Telefonema, Terms, Verbs, Verdict, Who, only_if, rules, verbs_on,
};

rules! {
    Procedural BabHold "bab-hold" "4.2.1.4.1",
    Procedural BabHeld "bab-held" "4.2.1.4.1",
    Procedural BabHoldLifted "bab-hold-lifted" "4.2.1.4.1",
}

fn needs_hold(&Outbound { world, hop, departure, heading, .. }: &Outbound, exit: Exit) -> bool {
    exit == Exit::ByRebase
        && !world.state.belief.holds.contains(&Hold { from: departure.from, heading, track: departure.track })
        && exit_signals::rebase_terms(world, hop, false) == Ok(Rule::BabHold)
}

pub const HOLD_ASKED: Terms = Terms {
    is_needed: needs_hold,
    telefonema: |_| Some((Formula::AskHold, Who::Receiver)),
    ..Terms::plain("ask-hold", Rule::BabHold)
};

/// It outlasts the departure.
pub const HOLD_AGREED: Terms = Terms {
    is_needed: needs_hold,
    giver: |_| Who::Receiver,
    check: |outbound @ &Outbound { world, hop, departure, heading, .. }, verdict| {
        let other = equipment::other_train_in(world, hop, departure.track, departure.train);
        verdict.require_none(other.filter(|&other| world.service(other).heading() != heading), Rule::RebaseWayFree);
        only_if(outbound.has(Clearance::HoldAsked))
    },
    answers: Some(Clearance::HoldAsked),
    effect: |state, held| {
        state.belief.holds.push(Hold {
            from: held.departure.from,
            heading: held.heading(),
            track: held.departure.track,
        })
    },
    telefonema: |_| Some((Formula::AgreeHold, Who::Sender)),
    ..Terms::plain("agree-hold", Rule::BabHold)
};

#[derive(Clone, Copy)]
pub struct LiftHold;

impl Step for LiftHold {
    type On = Hold;

    fn verbs(&Blanks { station, side, track, .. }: &Blanks) -> Verbs<Self> {
        let hold = || Some(Hold { from: station?, heading: side?, track: track? });
        verbs_on(hold(), [("lift-hold", Some(Self))])
    }

    fn blanks(self, hold: Hold) -> Blanks {
        Blanks { side: Some(hold.heading), ..Blanks::at(hold.from, hold.track) }
    }

    fn actor(self, world: World, hold: Hold) -> Option<Party> {
        Some(world.operator(hold.from, hold.heading))
    }

    fn reason(self, _: World, _: Hold) -> Option<Rule> {
        Some(Rule::BabHoldLifted)
    }

    /// Only once the station's exit signals work again.
    fn check(self, world: World, hold: Hold, verdict: &mut Verdict) -> Option<()> {
        only_if(world.state.belief.holds.contains(&hold))?;
        let platforms =
            world.line().station_tracks(hold.from).map(|track| Place::Platform { station: hold.from, track });
        let mut exits = platforms.filter_map(|place| world.layout.signal_ending(place, hold.heading));
        verdict.require(!exits.any(|id| equipment::is_faulty(world, id)), Rule::BabHoldLifted);
        Some(())
    }

    fn apply(self, _: &Railway, state: &mut State, hold: Hold) -> Option<()> {
        state.belief.holds.retain(|&other| other != hold);
        Some(())
    }

    fn telefonema(self, world: World, Hold { from, heading, track }: Hold, actor: Party) -> Option<Telefonema> {
        let to = world.hop(from, heading).map_or(from, |hop| hop.end(heading));
        Some(Telefonema::new(Formula::LiftHold, actor, world.operator(to, heading.opposite()), track, (from, to)))
    }
}
