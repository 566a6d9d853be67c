//! The block by token: a train takes the hop's staff with it.

use super::permits::permits_on;
use crate::line::{BlockSystem, Direction, Stretch};
use crate::rules::state::{Clearance, HeldClearance, State, World};
use crate::rules::step::{Outbound, Rule, Terms, only_if, rules};

rules! {
    Physical TokenIsHere "token-is-here" "Canosa: pilotaje",
    Physical TokenTravels "token-travels" "Canosa: pilotaje",
    Procedural TokenNeeded "token-needed" "Canosa: pilotaje",
    Explanatory TokenReturned "token-returned" "Canosa: pilotaje",
}

/// The staff is brought back by road, and so is in hand.
pub const TOKEN_FETCHED: Terms = Terms {
    verb: "fetch-token",
    reason: |_| Some(Rule::TokenReturned),
    is_needed: |outbound, _| outbound.block == BlockSystem::Token && is_at_the_far_end(outbound),
    effect: |state, held| {
        put_token(state, held.hop, held.heading().opposite());
        state.belief.clearances.push(HeldClearance { clearance: Clearance::TokenHeld, ..held });
    },
    ..TOKEN_HELD
};

pub const TOKEN_HELD: Terms = Terms {
    is_needed: |outbound, _| outbound.block == BlockSystem::Token && !is_at_the_far_end(outbound),
    check: |outbound, _| only_if(outbound.is_standing()),
    ..Terms::plain("take-token", Rule::TokenNeeded)
};

fn is_at_the_far_end(&Outbound { world, hop, heading, .. }: &Outbound) -> bool {
    token_end(world, hop) == heading && permits_on(world, hop).next().is_none()
}

/// The end of the hop at which its staff is, or from which it last set out.
pub fn token_end(world: World, hop: Stretch) -> Direction {
    if world.state.truth.tracks[hop.first_section().index()][0].token_is_high { Direction::Up } else { Direction::Down }
}

pub fn put_token(state: &mut State, hop: Stretch, end: Direction) {
    state.truth.tracks[hop.first_section().index()][0].token_is_high = end == Direction::Up;
}
