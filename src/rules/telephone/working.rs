//! How a train may be sent onto a track: on the block's signals, through the book, or not at all (RCF 4.4.1.2).

use crate::line::{Direction, Passage, StationId, Stretch, Track};
use crate::rules::state::Blockage;
use crate::rules::state::{
    BtBeneath, Change, Charge, Departure, Hold, NoticeKind, Procedure, Regime, Stage, TrainId, World,
};
use crate::rules::step::{Breach, Rule, Verdict, rules};
use crate::rules::{clearances, other, stations};

rules! {
    Procedural TakesNoPart "takes-no-part" "4.4.1.1",
    Procedural CantonFree "canton-free" "4.4.1.2 a",
    Procedural LineGranted "line-granted" "4.4.1.2 b",
    Procedural EntryAfterGranting "entry-after-granting" "4.4.1.6.1 a",
    Procedural NotYetInForce "not-yet-in-force" "4.4.2.1.4 c",
    Procedural CtcBtNotYetInForce "ctc-bt-not-yet-in-force" "4.4.2.1.5 d",
    Procedural CtcBooksTrain "ctc-books-train" "4.4.2.1.5 d",
    Procedural BtExitsStayAtStop "bt-exits-stay-at-stop" "4.4.2.3.1 b",
    Explanatory EntryRoute "entry-route" "4.4.2.3.1 c",
    Procedural ContraviaNeedsBtv "contravia-needs-btv" "4.4.3.1",
    Procedural BtvNotYetInForce "btv-not-yet-in-force" "4.4.3.2",
    Procedural CtcBtvNeedsBlock "ctc-btv-needs-block" "4.4.3.2.2",
    Procedural CtcBtvBooksTrain "ctc-btv-books-train" "4.4.3.2.2 b",
    Explanatory BtvNormalDirection "btv-normal-direction" "4.4.3.5.2",
    Procedural BtvNoOpposingTrain "btv-no-opposing-train" "4.4.3.5.2 a",
    Procedural ContraviaExitsStayAtStop "contravia-exits-stay-at-stop" "4.4.3.5.3",
    Explanatory ContraviaEntryRoute "contravia-entry-route" "4.4.3.5.3 b",
    Procedural CtcChecksContravia "ctc-checks-contravia" "4.4.3.5.5 b",
    Explanatory Consigna "consigna" "F-RCF-01/2021 4.[5]",
}

/// How a train may be sent onto a hop's track.
#[derive(Clone, Copy, Debug)]
pub enum Working<'a> {
    /// On the nominal block's signals.
    Signals,
    /// Through the book, and with this notice if the signals will not do.
    Booked {
        procedure: &'a Procedure,
        notice: Option<NoticeKind>,
    },
    Barred(Rule),
}

pub fn working<'a>(world: World<'a>, hop: Stretch, track: Track, heading: Direction) -> Working<'a> {
    let procedure = world.procedure_on(hop, track).filter(|procedure| procedure.stage != Stage::Ended);
    let contravia = world.section_of(hop).is_contravia(track, heading);
    if world.evb_on(hop, track).is_some() {
        return Working::Barred(Rule::EvbInForce);
    }
    if world.track_closed(hop, track) {
        return Working::Barred(Rule::TrackClosed);
    }
    if let Some(blockage) = world.blockage(hop, track) {
        return Working::Barred(blockage_rule(blockage));
    }
    if stations::has_closed_nc_station(world, hop) {
        return Working::Barred(Rule::NcStationClosed);
    }
    if contravia && procedure.is_none_or(|procedure| procedure.regime != Regime::Btv) {
        return Working::Barred(Rule::ContraviaNeedsBtv);
    }
    let against = Hold { from: hop.end(heading), heading: heading.opposite(), track };
    if world.state.belief.holds.contains(&against) && !procedure.is_some_and(Procedure::is_in_force) {
        return Working::Barred(Rule::BabHeld);
    }
    let Some(procedure) = procedure else { return Working::Signals };
    if procedure.is_being_established() {
        // Until the stretch is shut, the block goes on working, and trains inside it run out.
        let at_the_door = hop.start(heading) == procedure.id.stretch.start(heading);
        let shut = (at_the_door && procedure.exits_closed[heading as usize])
            || matches!(procedure.stage, Stage::Proposed { .. })
            || procedure.confirmed_free
            || procedure.has_bt_beneath();
        return if shut || contravia { Working::Barred(not_yet_in_force_rule(procedure)) } else { Working::Signals };
    }
    let failed = world.block_failed(procedure.canton_of(hop), track);
    if let Some(rule) = loss_of_control(world, procedure, hop) {
        return Working::Barred(rule);
    }
    let is_unreported = (failed && !procedure.failure_reported) || procedure.bt_beneath == BtBeneath::Ordered;
    let notice = match procedure.regime {
        _ if procedure.stage != Stage::InForce => return Working::Barred(Rule::RestorationUnderWay),
        _ if world.change_on(hop, track).is_some_and(Change::is_agreed) => {
            return Working::Barred(Rule::ChangeUnderWay);
        }
        _ if procedure.nominal => None,
        Regime::Btv if failed && procedure.charge == Charge::Ctc => return Working::Barred(Rule::CtcBtvNeedsBlock),
        Regime::Btv if is_unreported => return Working::Barred(Rule::BtvFailureReported),
        Regime::Btv if contravia => Some(NoticeKind::Contravia),
        Regime::Btv if !failed && !procedure.has_bt_beneath() => None,
        // With its block failed, a BTV is plain BT in the normal direction too (RCF 4.4.3.2).
        Regime::Btv | Regime::Bt => Some(NoticeKind::Bt),
    };
    Working::Booked { procedure, notice }
}

pub fn blockage_rule(blockage: Blockage) -> Rule {
    match blockage {
        Blockage::Obstruction => Rule::TrackObstructed,
        Blockage::Socorro => Rule::SocorroHoldsTrack,
        Blockage::SettingBack => Rule::SetBackHoldsTrack,
        Blockage::Shunt => Rule::ShuntHoldsTrack,
        Blockage::Runaway => Rule::RunawayHoldsTrack,
    }
}

pub fn not_yet_in_force_rule(procedure: &Procedure) -> Rule {
    if procedure.is_ctc_bt() {
        Rule::CtcBtNotYetInForce
    } else {
        procedure.regime.pick(Rule::NotYetInForce, Rule::BtvNotYetInForce)
    }
}

/// The rule by which a train needs an entry in the book before it leaves.
pub fn booking_rule(procedure: &Procedure, heading: Direction) -> Rule {
    match procedure.charge {
        Charge::Stations => Rule::LineGranted,
        Charge::Ctc if procedure.is_contravia(heading) => Rule::CtcChecksContravia,
        Charge::Ctc => procedure.regime.pick(Rule::CtcBooksTrain, Rule::CtcBtvBooksTrain),
    }
}

/// What keeps the RC who is in charge alone from working one of the stretch's stations.
pub fn loss_of_control(world: World, procedure: &Procedure, stretch: Stretch) -> Option<Rule> {
    let is_remote = |&id: &StationId| !world.post(id).closed && !world.line().is_centre_over(id, procedure.id.stretch);
    stretch.stations().filter(|_| procedure.charge == Charge::Ctc).filter(is_remote).find_map(|id| {
        match world.post(id) {
            // Under the CTC's BTV a station may be in ML anyway.
            _ if procedure.regime == Regime::Btv => world.is_cut_off(id).then_some(Rule::CtcOutOfOrder),
            post if post.ctc_failed => Some(Rule::CtcOutOfOrder),
            post => post.in_emergency.then_some(Rule::EmergencyMl),
        }
    })
}

/// The cantons of the book; for a BTV, those of contravía trains.
pub fn cantons(world: World, procedure: &Procedure) -> Vec<Stretch> {
    let mut cantons: Vec<_> = world.hops(procedure.id.stretch, Direction::Up).map(|h| procedure.canton_of(h)).collect();
    cantons.dedup();
    cantons
}

/// The train in the book that keeps `train` out of the canton.
pub fn canton_obstacle(world: World, procedure: &Procedure, hop: Stretch, train: TrainId) -> Option<Breach> {
    let heading = world.service(train).heading();
    let on_signals = !procedure.nominal
        && matches!(working(world, hop, procedure.id.track, heading), Working::Booked { notice: None, .. });
    // BAD's own cantons keep normal-direction trains apart (RCF 4.4.3.5.2 d).
    let may_follow =
        on_signals && procedure.canton_of(hop).sections().all(|id| world.line().section(id).block.has_signal_cantons());
    let mut others = procedure.entries_in(procedure.canton_of(hop)).filter(|entry| entry.train() != train);
    let other =
        others.find(|entry| !may_follow || entry.heading() != heading || !world.service(entry.train()).shunts)?;
    let rule = if on_signals && other.heading() != heading { Rule::BtvNoOpposingTrain } else { Rule::CantonFree };
    Some(Breach { rule, train: Some(other.train()) })
}

/// What bars a train from any hop of the stretch.
pub fn bar_along(world: World, stretch: Stretch, track: Track, heading: Direction) -> Option<Breach> {
    world.hops(stretch, heading).find_map(|hop| match working(world, hop, track, heading) {
        Working::Barred(rule) => Some(rule.into()),
        _ => None,
    })
}

/// A canton between two RCs is taken whole: a train is sent by one station that takes part, and received by another.
pub fn against_part_of_canton(world: World, train: TrainId, hop: Stretch, track: Track) -> Option<Breach> {
    let (procedure, service) = (world.procedure_on(hop, track)?, world.service(train));
    let is_part = procedure.leaves_out(hop.start(service.heading())) || procedure.leaves_out(service.to);
    is_part.then_some(Rule::TakesNoPart.into())
}

/// What the book asks before a train is let into the station.
pub fn check_receiving(world: World, passage: Passage, train: Option<TrainId>, verdict: &mut Verdict) -> Option<()> {
    if train.is_some_and(|train| world.errand(train).is_some()) {
        return Some(());
    }
    let hop = world.hop(passage.station, passage.side)?;
    let agreed = world.procedure_on(hop, passage.track).filter(|p| p.is_in_force() && p.charge == Charge::Stations);
    let granted = agreed.is_none_or(|procedure| procedure.entries.iter().any(|entry| Some(entry.train()) == train));
    verdict.require(granted, Rule::EntryAfterGranting);
    Some(())
}

/// What the way of working asks before a train is let out, on its signal or past it.
pub fn check_sending(world: World, passage: Passage, train: Option<TrainId>, verdict: &mut Verdict) -> Option<()> {
    let (hop, track, heading) = (world.hop(passage.station, passage.side)?, passage.track, passage.side);
    match working(world, hop, track, heading) {
        Working::Signals => {}
        Working::Barred(rule) => verdict.breaks(rule),
        Working::Booked { notice: Some(NoticeKind::Bt), .. } => verdict.breaks(Rule::BtExitsStayAtStop),
        Working::Booked { notice: Some(NoticeKind::Contravia), .. } => verdict.breaks(Rule::ContraviaExitsStayAtStop),
        Working::Booked { procedure, notice: None } => {
            let departure = train.map(|train| Departure { train, from: passage.station, track });
            verdict.0.extend(train.and_then(|train| canton_obstacle(world, procedure, hop, train)));
            verdict.require(
                departure.and_then(|departure| procedure.entry(departure)).is_some(),
                booking_rule(procedure, heading),
            );
        }
    }
    let untold = train.and_then(|id| world.untold_crossing(world.train(id)?, hop));
    verdict.require(untold.is_none(), Rule::CrossingNotice);
    // A driver who holds an authorisation cannot know that another does too.
    let is_authorised = other::permits_on(world, hop).any(|held| Some(held.departure.train) == train);
    // Nor does a staff that is elsewhere hold any train back.
    verdict.0.extend(
        clearances::kept_off_by(world, hop, track, train)
            .filter(|breach| !is_authorised && breach.rule != Rule::TokenIsHere),
    );
    Some(())
}
