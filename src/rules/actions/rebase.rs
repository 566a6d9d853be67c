//! Authority to pass a signal at stop (RCF 5.2.1), in the two cases that a failed block calls for:
//! a protection signal in front of a train with no notice, and an exit signal between two stations that one RC works.

use super::only_if;
use crate::line::{Place, SignalId, SignalKind};
use crate::rules::catalogue::Verdict;
use crate::rules::state::Permit;
use crate::rules::{Railway, Rule, State, TrainId, Working, World};

pub fn check(world: World, id: TrainId, signal_id: SignalId, verdict: &mut Verdict) -> Option<()> {
    let (train, signal) = (world.train(id)?, world.layout.signal(signal_id));
    only_if(world.signal_holding(train) == Some(signal_id) && world.own_check_rule(train, signal_id).is_none())?;
    if signal.kind == SignalKind::Protection {
        verdict.require_none(world.train_shown_on(world.canton_after(signal_id)), Rule::RebaseWayFree);
        return Some(());
    }
    only_if(signal.kind == SignalKind::Exit && !signal.absent && !world.must_stop_at(train, signal.station))?;
    let (hop, track) = (world.hop(signal.station, train.heading)?, world.route_from(signal_id)?.passage.track);
    let ends = [
        world.operator(signal.station, train.heading),
        world.operator(hop.end(train.heading), train.heading.opposite()),
    ];
    only_if(ends[0] == ends[1] && world.block_failed(hop, track))?;
    match world.working(hop, track, train.heading) {
        Working::Signals => {}
        Working::Barred(rule) => verdict.breaks(rule),
        Working::Booked { .. } => verdict.breaks(Rule::BtExitsStayAtStop),
    }
    verdict.require_none(world.train_in_or_let_into(hop, track), Rule::RebaseWayFree);
    Some(())
}

impl World<'_> {
    /// Only BLA's exit signal is passed at normal speed (RCF 5.2.1.2.4 to 6).
    pub fn rebase_is_on_sight(self, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        matches!(signal.place, Place::OpenLine { .. }) || self.has_signal_cantons(signal)
    }
}

pub fn apply(railway: &Railway, state: &mut State, train: TrainId, signal: SignalId) -> Option<()> {
    let on_sight = railway.view(state).rebase_is_on_sight(signal);
    state.driver_mut(train)?.permits.push((signal, Permit::Rebase { on_sight }));
    Some(())
}
