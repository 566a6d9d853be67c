//! ML and MC, and the CTC's consent where the two meet (RCF 4.1.2).

use crate::line::{Centre, Control, Direction, StationId, Stretch};
use crate::rules::state::{Party, World};
use crate::rules::step::{Exit, Formula, Outbound, Rule, Terms, Verdict, Who, only_if, rules};

rules! {
    Procedural EmergencyMl "emergency-ml" "4.1.2.2.3",
    Physical McNeedsCtc "mc-needs-ctc" "4.1.2.4.1",
    Procedural CtcConsent "ctc-consent" "4.1.2.4.3",
    Physical CtcOutOfOrder "ctc-out-of-order" "4.1.2.5",
    Physical MlNeedsRc "ml-needs-rc" "4.1.2.5",
    Physical NoLocalPanel "no-local-panel" "4.4.2.2.2",
    Procedural RebaseConsent "rebase-consent" "5.2.1.2.1 f",
}

pub fn check_mode(world: World, station: StationId, control: Control, verdict: &mut Verdict) -> Option<()> {
    only_if(!world.post(station).closed)?;
    match control {
        Control::Local => {
            verdict.require(!world.line().station(station).lacks_ml, Rule::NoLocalPanel);
            verdict.require(world.post(station).has_rc, Rule::MlNeedsRc);
        }
        Control::Central => verdict.require(world.line().centre(station).is_some(), Rule::McNeedsCtc),
    }
    Some(())
}

/// Whether whoever has to work that side of the station can reach it. A signal is always worked from the centre, if there is one.
pub fn check_reach(world: World, station: StationId, side: Direction, is_signal: bool, verdict: &mut Verdict) {
    let is_remote = is_signal && world.line().centre_of_side(station, side).is_some()
        || world.operator(station, side) != Party::Station(station);
    verdict.require(!(is_remote && world.is_cut_off(station)), Rule::CtcOutOfOrder);
}

/// Who authorises degraded working there.
pub fn authoriser_of(world: World, stretch: Stretch) -> Party {
    match world.line().centre_over(stretch) {
        Some(Centre::Ctc(area)) => Party::Ctc(area),
        _ => Party::Pm,
    }
}

fn is_toward_a_ctc(outbound: &Outbound) -> bool {
    matches!(outbound.receiver, Party::Ctc(_)) && outbound.sender != outbound.receiver
}

/// For a station in ML to open its signal toward one in MC.
pub const CTC_CONSENT: Terms = Terms {
    is_needed: |outbound, exit| is_toward_a_ctc(outbound) && outbound.is_local() && exit != Exit::ByRebase,
    giver: |_| Who::Receiver,
    ..Terms::plain("ctc-consent", Rule::CtcConsent)
};

/// For a rebase toward one.
pub const REBASE_CONSENT: Terms = Terms {
    is_needed: |outbound, exit| is_toward_a_ctc(outbound) && exit == Exit::ByRebase,
    giver: |_| Who::Receiver,
    telefonema: |_| Some((Formula::RebaseConsent, Who::Sender)),
    ..Terms::plain("rebase-consent", Rule::RebaseConsent)
};
