//! The simplified electric block, with its detectors and trailable points.

use super::permits::permits_on;
use crate::line::{BlockSystem, Passage, Stretch, Track};
use crate::rules::state::{Clearance, Position, TrainId, World};
use crate::rules::step::{Rule, Terms, Verdict, Who, only_if, rules};

rules! {
    Physical SimplifiedCantonFree "simplified-canton-free" "Canosa: simplificado",
    Physical SimplifiedRequest "simplified-request" "Canosa: simplificado",
    Physical SimplifiedEntry "simplified-entry" "Canosa: simplificado",
    Physical TrailablePoints "trailable-points" "Canosa: simplificado",
}

/// The block locks the canton at the driver's request.
pub const REQUESTED: Terms = Terms {
    is_needed: |outbound, _| outbound.block == BlockSystem::SimplifiedElectric,
    giver: |_| Who::Driver,
    check: |outbound, _| only_if(outbound.is_standing()),
    effect: |state, held| state.indication.electric.push(held),
    ..Terms::plain("request-canton", Rule::SimplifiedRequest)
};

/// Whether the train's head has passed the detector halfway along a simplified block's canton.
pub fn is_past_detector(world: World, train: TrainId, hop: Stretch) -> bool {
    let middle = (world.line().open_line(hop.first_section())[0].0
        + hop.sections().next_back().map_or(0.0, |last| world.line().open_line(last)[1].0))
        / 2.0;
    world.train(train).is_some_and(|train| {
        let beyond = (world.layout.end_of(train.head, train.heading).0 - middle) * train.heading.sign() > 1.0;
        beyond && world.position(train) == Some(Position::OnLine { hop, track: Track::I })
    })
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
    let holder = permits_on(world, hop)
        .find(|held| held.clearance == Clearance::Requested && Some(held.departure.train) == train);
    verdict.require(
        !clears || holder.is_none_or(|held| is_past_detector(world, held.departure.train, hop)),
        Rule::SimplifiedEntry,
    );
    Some(())
}
