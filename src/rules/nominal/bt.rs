//! Where BT is the line's own block, an open exit signal is no order to go (RCF 1.5.1.8). Its steps are in `telephone`.

use crate::line::{BlockSystem, Signal, SignalId, SignalKind};
use crate::rules::state::{Authority, Train, World};
use crate::rules::step::{Rule, rules};

rules! {
    Procedural NominalBtGo "nominal-bt-go" "1.5.1.8.1",
    Explanatory SignalGivesOrderToGo "signal-gives-order-to-go" "1.5.1.8.1",
}

pub fn leads_to_nominal_bt(world: World, signal: &Signal) -> bool {
    let toward_bt =
        world.line().beside(signal.station, signal.heading).is_some_and(|section| section.block == BlockSystem::Bt);
    signal.kind == SignalKind::Exit && toward_bt && !world.post(signal.station).closed
}

/// Toward nominal BT a rebase stands for the signal alone, and marche el tren has to follow (RCF 1.5.1.8.1).
pub fn still_needs_go(world: World, train: &Train, id: SignalId) -> bool {
    let signal = world.layout.signal(id);
    matches!(world.authority(train.id, id), Some(Authority::Rebase { .. } | Authority::UncheckedRebase))
        && leads_to_nominal_bt(world, signal)
        && !world.is_outside_block(train.id)
        && !world.notice_of(train).is_some_and(|notice| notice.governs(signal))
}
