//! Which signals a driver obeys, and which he may pass by himself. It follows from his notice, not from the state of the line.

use crate::line::{Place, Signal, SignalId, SignalKind};
use crate::rules::state::ErrandKind;
use crate::rules::state::{Authority, Notice, NoticeKind, Train, TrainId, World};
use crate::rules::step::{Rule, rules};
use crate::rules::{equipment, nominal, other};

rules! {
    Explanatory NoNotice "no-notice" "2.1.1.2",
    Procedural StopAtSignal "stop-at-signal" "2.1.2.7.1",
    Explanatory PassPermissiveSignal "pass-permissive-signal" "2.1.2.7.2 a",
    Explanatory EntryByRadio "entry-by-radio" "4.4.1.6.1 c",
    Explanatory BtOpenLineNonexistent "bt-open-line-nonexistent" "4.4.2.3.2 a",
    Explanatory BtProtection "bt-protection" "4.4.2.3.2 a",
    Explanatory UnprotectedPoints "unprotected-points" "4.4.2.3.2 a",
    Explanatory BtExitNonexistent "bt-exit-nonexistent" "4.4.2.3.2 b",
    Explanatory BtExitCounts "bt-exit-counts" "4.4.2.3.2 b",
    Explanatory BtAdvance "bt-advance" "4.4.2.3.2 b",
    Explanatory BtEntry "bt-entry" "4.4.2.3.2 b",
    Explanatory PassAtUnstaffedStation "pass-at-unstaffed-station" "4.4.2.3.2 b",
    Explanatory ContraviaExitNonexistent "contravia-exit-nonexistent" "4.4.3.5.6 b.1",
    Explanatory ContraviaExitCounts "contravia-exit-counts" "4.4.3.5.6 b.1",
    Explanatory ContraviaProtection "contravia-protection" "4.4.3.5.6 b.2",
    Explanatory ContraviaEntry "contravia-entry" "4.4.3.5.6 b.3",
    Explanatory ContraviaFirstPoints "contravia-first-points" "4.4.3.5.6 b.3",
    Explanatory PassContraviaAtClosedStation "pass-contravia-at-closed-station" "4.4.3.5.6 b.3",
    Explanatory PassAtClosedStation "pass-at-closed-station" "4.5.1.1.2",
    Explanatory SetBackNonexistent "set-back-nonexistent" "3.6.2.3.1",
    Explanatory SetBackAdvance "set-back-advance" "3.6.2.3.2",
    Explanatory SetBackEntry "set-back-entry" "3.6.2.3.2",
    Explanatory RescueRunning "rescue-running" "3.6.3.3.1",
    Explanatory ErrandProtection "errand-protection" "",
    Explanatory BtExitWhereNoticeBegins "bt-exit-where-notice-begins" "F-RCF-01/2021 4.[2]",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Treatment {
    Obeyed,
    Nonexistent,
    /// It only tells how the open-line points lie.
    CheckOnly,
}

impl Treatment {
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Whether it is right to call the signal nonexistent, or not to. One that only checks points may be called
    /// either (RCF 4.4.2.3.2 a).
    pub fn agrees_with(self, is_called_nonexistent: bool) -> bool {
        self == Self::CheckOnly || is_called_nonexistent == (self == Self::Nonexistent)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duty {
    pub signal: SignalId,
    pub treatment: Treatment,
    pub rule: Rule,
}

impl Duty {
    /// An advance signal that he takes for anuncio de parada if it orders him to stop.
    pub fn passes_at_stop(self) -> bool {
        matches!(self.rule, Rule::BtAdvance | Rule::SetBackAdvance)
    }
}

fn treatment(notice: Option<&Notice>, signal: &Signal) -> (Treatment, Rule) {
    use {NoticeKind::*, SignalKind::*, Treatment::*};
    let Some(notice) = notice.filter(|notice| notice.governs(signal)) else { return (Obeyed, Rule::NoNotice) };
    match (notice.kind, signal.kind) {
        (_, Exit) if signal.absent => {
            (if notice.names(signal.station) { Nonexistent } else { Obeyed }, Rule::MarcheWithNoSignal)
        }
        (_, Protection) if signal.absent => (CheckOnly, Rule::UnprotectedPoints),
        (_, Entry) if signal.absent => (Obeyed, Rule::EntryByRadio),
        (_, Retroceso) if signal.absent => (Obeyed, Rule::ContraviaFirstPoints),
        (Bt, Exit) if notice.from == signal.station => (Nonexistent, Rule::BtExitWhereNoticeBegins),
        (Bt, Exit) if notice.names(signal.station) => (Nonexistent, Rule::BtExitNonexistent),
        (Bt, Exit) => (Obeyed, Rule::BtExitCounts),
        (Bt, Intermediate | Preadvance | Marker) => (Nonexistent, Rule::BtOpenLineNonexistent),
        (Bt, Advance) => (Obeyed, Rule::BtAdvance),
        (Bt, Entry | Retroceso) => (Obeyed, Rule::BtEntry),
        (Bt, Protection) => (CheckOnly, Rule::BtProtection),
        (Contravia, Exit) if notice.names(signal.station) => (Nonexistent, Rule::ContraviaExitNonexistent),
        (Contravia, Exit) => (Obeyed, Rule::ContraviaExitCounts),
        (Contravia, Protection) => (CheckOnly, Rule::ContraviaProtection),
        (Contravia, Intermediate | Marker | Preadvance | Advance | Entry | Retroceso) => (Obeyed, Rule::ContraviaEntry),
    }
}

/// RCF 3.6.2.3 says this of a train that sets back. Contravía has a rescue do the same, on its way out and home.
fn on_errand(world: World, train: &Train, signal: &Signal) -> (Treatment, Rule) {
    let is_rescue = matches!(world.errand_kind(train.id), Some(ErrandKind::Fetching(_) | ErrandKind::Towed));
    match signal.kind {
        SignalKind::Intermediate | SignalKind::Marker | SignalKind::Preadvance if is_rescue => {
            (Treatment::Nonexistent, Rule::RescueRunning)
        }
        SignalKind::Intermediate | SignalKind::Marker | SignalKind::Preadvance => {
            (Treatment::Nonexistent, Rule::SetBackNonexistent)
        }
        SignalKind::Advance => (Treatment::Obeyed, Rule::SetBackAdvance),
        SignalKind::Protection => (Treatment::CheckOnly, Rule::ErrandProtection),
        SignalKind::Entry | SignalKind::Retroceso | SignalKind::Exit => (Treatment::Obeyed, Rule::SetBackEntry),
    }
}

pub fn duty(world: World, train: &Train, signal: SignalId) -> Duty {
    let posted = world.layout.signal(signal);
    let (treatment, rule) = match treatment(world.notice_of(train), posted) {
        _ if world.errand(train.id).is_some() => on_errand(world, train, posted),
        _ if world.timetabled(train.id).works.is_some() => match posted.kind {
            SignalKind::Intermediate | SignalKind::Marker => (Treatment::Nonexistent, Rule::EvbNonexistent),
            kind if kind.guards_route() => (Treatment::Obeyed, Rule::EvbRebase),
            _ => (Treatment::Obeyed, Rule::NoNotice),
        },
        duty if !matches!(posted.kind, SignalKind::Marker | SignalKind::Exit) && !posted.absent => duty,
        (_, Rule::NoNotice)
            if posted.kind == SignalKind::Marker && nominal::runs_without_atp(world, train.id, posted.place) =>
        {
            (Treatment::Nonexistent, Rule::MarkerWithoutAtp)
        }
        (obeyed, Rule::NoNotice) if posted.kind == SignalKind::Marker => (obeyed, Rule::CabSignal),
        (obeyed, Rule::NoNotice) if other::is_block_board(world, posted) => (obeyed, Rule::RadioAuthorisation),
        (obeyed, Rule::NoNotice) if nominal::leads_to_nominal_bt(world, posted) => (obeyed, Rule::NominalBtGo),
        (obeyed, Rule::NoNotice) if posted.absent && posted.kind == SignalKind::Exit => {
            (obeyed, Rule::MarcheWithNoSignal)
        }
        (obeyed, Rule::NoNotice) if posted.absent && posted.kind == SignalKind::Entry => (obeyed, Rule::EntryByRadio),
        duty => duty,
    };
    Duty { signal, treatment, rule }
}

/// The duty at the end of the place. Points with no protection signal matter only under a notice.
#[inline]
pub fn duty_ending(world: World, train: &Train, place: Place) -> Option<Duty> {
    let duty = duty(world, train, world.layout.signal_ending(place, train.heading)?);
    let signal = world.layout.signal(duty.signal);
    // Points that lie wrong stop any driver who sees them.
    let lie_wrong = || equipment::points_lie_wrong(world, place);
    (!signal.absent || signal.kind.guards_route() || duty.rule != Rule::NoNotice || lie_wrong()).then_some(duty)
}

/// The signal at which the train is standing because of what it shows.
pub fn signal_holding(world: World, train: &Train) -> Option<SignalId> {
    let Duty { signal, treatment, .. } =
        duty_ending(world, train, train.head).filter(|_| train.standing && train.detention.is_none())?;
    let counts = treatment != Treatment::Nonexistent;
    (counts && !equipment::lets_pass(world, signal) && world.authority(train.id, signal).is_none()).then_some(signal)
}

/// The rule, if any, by which a driver held at this signal may pass it with nobody's leave.
pub fn own_check_rule(world: World, train: &Train, id: SignalId) -> Option<Rule> {
    let (signal, duty) = (world.layout.signal(id), duty(world, train, id));
    let unstaffed = world.notice_of(train).is_some_and(|notice| {
        notice.kind == NoticeKind::Bt && notice.stretch().has_inside(signal.station) && !notice.names(signal.station)
    });
    match signal.kind {
        _ if duty.treatment == Treatment::CheckOnly => Some(duty.rule),
        kind if kind.guards_route() && world.post(signal.station).closed => {
            let contravia = world.notice_of(train).is_some_and(|notice| notice.kind == NoticeKind::Contravia);
            Some(if contravia { Rule::PassContraviaAtClosedStation } else { Rule::PassAtClosedStation })
        }
        kind if kind.guards_route() && unstaffed => Some(Rule::PassAtUnstaffedStation),
        SignalKind::Intermediate | SignalKind::Advance if duty.rule == Rule::NoNotice => {
            Some(Rule::PassPermissiveSignal)
        }
        _ => None,
    }
}

/// Whether the driver has leave to pass the signal at stop, and if so whether on sight.
pub fn passes_on_sight(world: World, train: TrainId, signal: SignalId) -> Option<bool> {
    match world.authority(train, signal)? {
        Authority::Rebase { on_sight } | Authority::OwnCheck { on_sight, .. } => Some(on_sight),
        Authority::UncheckedRebase => Some(false),
        Authority::OrderToGo | Authority::Missed | Authority::Overrun | Authority::Unbidden | Authority::TooClose => {
            None
        }
    }
}

/// The rule that a driver breaks who runs past the signal at the end of his place, or past where it would stand.
pub fn against_running_past(world: World, train: &Train) -> Option<Rule> {
    let duty = duty_ending(world, train, train.head)?;
    let signal = world.layout.signal(duty.signal);
    let has_leave =
        world.authority(train.id, duty.signal).is_some() && !nominal::still_needs_go(world, train, duty.signal);
    let runs_through = !train.standing && !world.must_stop_at(train, signal.station);
    match duty.treatment {
        _ if has_leave || duty.passes_at_stop() => None,
        Treatment::Nonexistent if signal.kind != SignalKind::Exit => None,
        Treatment::Nonexistent if signal.absent => Some(duty.rule),
        Treatment::Nonexistent => Some(if runs_through { Rule::SenalDePaso } else { Rule::MarcheElTren }),
        _ if duty.rule == Rule::NominalBtGo => Some(duty.rule),
        _ if equipment::lets_pass(world, duty.signal) => None,
        Treatment::CheckOnly => Some(duty.rule),
        Treatment::Obeyed if signal.absent => Some(duty.rule),
        // He has stopped, but has not done what would let him pass.
        Treatment::Obeyed if train.standing => own_check_rule(world, train, duty.signal).or(Some(Rule::StopAtSignal)),
        Treatment::Obeyed => Some(Rule::StopAtSignal),
    }
}
