//! What a driver does at each signal. It follows from the notice he holds, not from the state of the line.

use super::state::{Caution, Driver, Permit};
use super::{Aspect, Clearance, Fault, Limit, Notice, NoticeKind, Position, Rule, Train, TrainId, World};
use crate::line::{
    ATP_STEPS, BlockSystem, Family, Metres, Passage, Place, Section, Signal, SignalId, SignalKind, Speed, StationTrack,
};

/// RCF 4.4.2.3.2 a and 4.4.3.5.6 b.1.
pub const UNDER_NOTICE: Speed = Speed(120);
/// RCF 2.1.2.7.2 a.
const ON_SIGHT: Speed = Speed(40);
/// RCF 2.1.2.3.1, 2.1.2.7.2 a and 3.1.2.3.
const OVER_POINTS: Speed = Speed(30);
/// RCF 4.4.3.5.6 b.3.
const CONTRAVIA_THROUGH_CLOSED_STATION: Speed = Speed(30);
/// RCF 4.4.2.3.2, 4.4.3.5.6 b.2 and b.3; F-RCF-03/2021 4.[2] a.
const OVER_CHECKED_POINTS: Speed = Speed(10);
/// The RCF gives no figure.
const SHORT_OF_POINTS: Metres = Metres(5.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Treatment {
    Obeyed,
    Nonexistent,
    /// It only tells how the open-line points lie.
    CheckOnly,
}

impl Treatment {
    /// Whether it is right to call the signal nonexistent, or not to. One that only checks points may be called
    /// either (RCF 4.4.2.3.2 a).
    pub fn agrees_with(self, is_called_nonexistent: bool) -> bool {
        self == Self::CheckOnly || is_called_nonexistent == (self == Self::Nonexistent)
    }

    pub fn id(self) -> &'static str {
        match self {
            Self::Obeyed => "obeyed",
            Self::Nonexistent => "nonexistent",
            Self::CheckOnly => "check-only",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duty {
    pub signal: SignalId,
    pub treatment: Treatment,
    pub rule: Rule,
}

/// A speed that a driver may not exceed, and what sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Maximum {
    pub speed: Speed,
    pub cause: Limit,
}

/// One place in front of a train, and on what terms the driver enters it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ahead {
    pub place: Place,
    /// At the signal that stands before it.
    pub duty: Option<Duty>,
    pub may_enter: bool,
    /// It holds until the tail has left the place.
    pub maximum: Maximum,
    /// What an automatic driver keeps to. Over some points he is slower than he has to be.
    pub limit: Speed,
    pub(super) caution: Caution,
}

impl Ahead {
    /// Whether the driver may enter it, with no caution that a later aspect could lift.
    pub fn is_plain(self) -> bool {
        self.may_enter && self.caution == Caution::None
    }
}

fn treatment(notice: Option<&Notice>, signal: &Signal) -> (Treatment, Rule) {
    use {NoticeKind::*, SignalKind::*, Treatment::*};
    let applies = |notice: &&Notice| match signal.place {
        Place::OpenLine { track, .. } => track == notice.track && notice.covers(signal.place),
        _ => notice.stretch().has_station(signal.station) && signal.station != notice.to,
    };
    let Some(notice) = notice.filter(applies) else { return (Obeyed, Rule::NoNotice) };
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

impl<'a> World<'a> {
    pub fn notice_of(self, train: &Train) -> Option<&'a Notice> {
        self.driver(train.id)?.notice.as_ref()
    }

    pub fn duty(self, train: &Train, signal: SignalId) -> Duty {
        let own = self.layout.signal(signal);
        let (treatment, rule) = match treatment(self.notice_of(train), own) {
            _ if self.booked(train.id).works.is_some() => match own.kind {
                SignalKind::Intermediate | SignalKind::Marker => (Treatment::Nonexistent, Rule::EvbNonexistent),
                kind if kind.guards_route() => (Treatment::Obeyed, Rule::EvbRebase),
                _ => (Treatment::Obeyed, Rule::NoNotice),
            },
            (_, Rule::NoNotice) if own.kind == SignalKind::Marker && self.runs_without_atp(train.id, own.place) => {
                (Treatment::Nonexistent, Rule::MarkerWithoutAtp)
            }
            (obeyed, Rule::NoNotice) if own.kind == SignalKind::Marker => (obeyed, Rule::CabSignal),
            (obeyed, Rule::NoNotice) if self.is_block_board(own) => (obeyed, Rule::RadioAuthorisation),
            (obeyed, Rule::NoNotice) if self.leads_to_nominal_bt(own) => (obeyed, Rule::NominalBtGo),
            (obeyed, Rule::NoNotice) if own.absent && own.kind == SignalKind::Exit => {
                (obeyed, Rule::MarcheWithNoSignal)
            }
            (obeyed, Rule::NoNotice) if own.absent && own.kind == SignalKind::Entry => (obeyed, Rule::EntryByRadio),
            duty => duty,
        };
        Duty { signal, treatment, rule }
    }

    /// Toward nominal BT a rebase stands for the signal alone, and marche el tren has to follow (RCF 1.5.1.8.1).
    pub fn still_needs_go(self, train: &Train, signal: SignalId) -> bool {
        matches!(self.permit(train.id, signal), Some(Permit::Rebase { .. }))
            && self.duty(train, signal).rule == Rule::NominalBtGo
    }

    /// Under the block by radio, an exit signal is only a board.
    pub fn is_block_board(self, signal: &Signal) -> bool {
        let toward_radio =
            self.line().beside(signal.station, signal.heading).is_some_and(|own| own.block == BlockSystem::Radio);
        signal.kind == SignalKind::Exit && toward_radio && !self.post(signal.station).closed
    }

    fn leads_to_nominal_bt(self, signal: &Signal) -> bool {
        let toward_bt =
            self.line().beside(signal.station, signal.heading).is_some_and(|section| section.block == BlockSystem::Bt);
        signal.kind == SignalKind::Exit && toward_bt && !self.post(signal.station).closed
    }

    /// The duty at the end of the place. Points with no protection signal matter only under a notice.
    fn duty_ending(self, train: &Train, place: Place) -> Option<Duty> {
        let duty = self.duty(train, self.layout.signal_ending(place, train.heading)?);
        let signal = self.layout.signal(duty.signal);
        // Points that lie wrong stop any driver who sees them.
        let lie_wrong = matches!(place, Place::OpenLine { section, track, .. } if self.has_fault(section.stretch(), track, Fault::LinePoints));
        (!signal.absent || signal.kind.guards_route() || duty.rule != Rule::NoNotice || lie_wrong).then_some(duty)
    }

    /// Whether the train runs, or is about to leave, on cab signalling.
    pub fn has_cab_signal(self, train: &Train) -> bool {
        let (hop, track) = match self.position(train) {
            Some(Position::OnLine { hop, track }) => (Some(hop), track),
            Some(Position::InStation { station, track }) => (
                self.hop(station, train.heading),
                self.route_for(train.id, station, train.heading).map_or(track.lane(), |route| route.passage.track),
            ),
            None => return false,
        };
        let is_off = self
            .clearances()
            .any(|held| (held.departure.train, held.clearance, Some(held.hop)) == (train.id, Clearance::AtpOff, hop));
        self.notice_of(train).is_none()
            && !is_off
            && self.booked(train.id).works.is_none()
            && hop.is_some_and(|hop| {
                matches!(self.family(hop, track), Family::Bca | Family::Continuous) && !self.block_failed(hop, track)
            })
    }

    /// Whether each piece there is a canton of its own, which the cab keeps a train out of.
    pub fn is_continuously_spaced(self, place: Place) -> bool {
        matches!(place, Place::OpenLine { section, .. } if self.line().section(section).block.family() == Family::Continuous)
    }

    /// Whether the equipment stops the train, whatever its driver or an RC does.
    pub fn is_under_continuous_control(self, train: &Train) -> bool {
        let section = match train.head {
            Place::OpenLine { section, .. } => Some(self.line().section(section)),
            _ => train.head.station().and_then(|station| self.line().beside(station, train.heading)),
        };
        section.is_some_and(|own| own.block.family() == Family::Continuous) && self.has_cab_signal(train)
    }

    /// Whether ATP's codes hold on the place: on its open line, and in the stations beside that.
    /// A driver with a notice brakes by them too, since it may end at any moment.
    pub fn has_speed_codes(self, place: Place) -> bool {
        let is_coded = |section: &Section| section.block == BlockSystem::Atp;
        match place {
            Place::OpenLine { section, .. } => is_coded(self.line().section(section)),
            _ => place.station().is_some_and(|station| self.line().sections_beside(station).any(is_coded)),
        }
    }

    /// ATP's speed for this circuit, and the one for entering the next.
    pub fn speed_code(self, train: &'a Train) -> Option<[Speed; 2]> {
        let free = self.ahead(train).take_while(|ahead| ahead.may_enter).take(ATP_STEPS.len()).count();
        let step = |free: usize| ATP_STEPS[free.min(ATP_STEPS.len() - 1)];
        (self.has_speed_codes(train.head) && self.notice_of(train).is_none())
            .then(|| [step(free), free.checked_sub(1).map_or(Speed(0), step)])
    }

    /// Whether the driver has leave to pass the signal at stop, and if so whether on sight.
    pub fn leave_to_pass(self, train: TrainId, signal: SignalId) -> Option<bool> {
        match self.permit(train, signal)? {
            Permit::Rebase { on_sight } | Permit::OwnCheck { on_sight, .. } => Some(on_sight),
            Permit::OrderToGo | Permit::Missed | Permit::TooClose => None,
        }
    }

    /// ASFA goes to BTS mode where a BT passes intermediate signals (RCF 4.4.2.3.2 a).
    pub fn asfa_in_bts(self, train: &Train) -> bool {
        self.notice_of(train).filter(|notice| !train.reached.is_before(notice.from, train.heading)).is_some_and(
            |notice| {
                let mut places =
                    notice.stretch().sections().flat_map(|section| self.layout.pieces(section, notice.track));
                let intermediate = |id| self.layout.signal(id).kind == SignalKind::Intermediate;
                notice.kind == NoticeKind::Bt
                    && places.any(|place| self.layout.signal_ending(place, train.heading).is_some_and(intermediate))
            },
        )
    }

    /// The places ahead, as the points lie now, up to the train's last station.
    pub fn ahead(self, train: &'a Train) -> impl Iterator<Item = Ahead> + 'a {
        self.beyond(train, None)
    }

    /// The same, from the place after one that the driver has already seen.
    pub fn beyond(self, train: &'a Train, seen: Option<Ahead>) -> impl Iterator<Item = Ahead> + 'a {
        self.look_along(train, seen, move |place| self.next_place(place, train.heading))
    }

    /// The next place, and the caution that the driver will be under there.
    pub(super) fn step_ahead(self, train: &Train) -> Option<(Place, Caution)> {
        let caution = self.caution_after(train, self.duty_ending(train, train.head), self.driver(train.id)?.caution);
        Some((self.next_place(train.head, train.heading)?, caution))
    }

    /// The places that the driver expects: those of his routes, and else the straight and usual way.
    pub fn expected_way(self, train: &'a Train) -> impl Iterator<Item = Ahead> + 'a {
        self.look_along(train, None, move |place| {
            let next = self.layout.next(place, train.heading, &[])?;
            let Place::Points(straight) = next else { return Some(next) };
            if self.post(straight.station).closed {
                return self.next_place(place, train.heading);
            }
            if let Some(route) = self.route_for(train.id, straight.station, straight.side) {
                return Some(Place::Points(route.passage));
            }
            if straight.side != train.heading {
                let is_trailed = !self.line().serves(straight.station, straight.station_track, train.heading);
                return Some(if is_trailed {
                    Place::Points(Passage { station_track: StationTrack::LOOP, ..straight })
                } else {
                    next
                });
            }
            let usual = self
                .line()
                .section(self.line().section_beside(straight.station, straight.side)?)
                .usual_track(train.heading);
            let usual = self.booked(train.id).works.map_or(usual, |works| works.track);
            let notified = self.notice_of(train).filter(|notice| notice.covers(next)).map(|notice| notice.track);
            Some(Place::Points(Passage { track: notified.unwrap_or(usual), ..straight }))
        })
    }

    fn look_along(
        self,
        train: &'a Train,
        seen: Option<Ahead>,
        next: impl Fn(Place) -> Option<Place> + 'a,
    ) -> impl Iterator<Item = Ahead> + 'a {
        let driver = self.driver(train.id);
        let here = (train.head, driver.map_or(Caution::None, |driver| driver.caution));
        let mut behind = seen.map_or(here, |seen| (seen.place, seen.caution));
        std::iter::from_fn(move || {
            if matches!(behind.0, Place::Platform { station, .. } if station == self.service(train.id).to) {
                return None;
            }
            let ahead = self.meet(train, driver?, behind, next(behind.0)?);
            behind = (ahead.place, ahead.caution);
            Some(ahead)
        })
    }

    fn caution_after(self, train: &Train, duty: Option<Duty>, before: Caution) -> Caution {
        let Some(Duty { signal, .. }) = duty else { return before };
        match (self.permit(train.id, signal), self.layout.signal(signal).kind) {
            (Some(permit), _) if permit.is_on_sight() => Caution::OnSight,
            _ if before == Caution::OnSight && self.says_nothing_of_the_canton(train, signal) => Caution::OnSight,
            (_, SignalKind::Entry) if self.aspect(signal) == Aspect::AnuncioDeParada => Caution::SlowOverExitPoints,
            _ => Caution::None,
        }
    }

    fn meet(self, train: &Train, driver: &Driver, (from, before): (Place, Caution), place: Place) -> Ahead {
        let duty = self.duty_ending(train, from);
        let permit = duty.and_then(|duty| self.permit(train.id, duty.signal));
        let kind = duty.map(|duty| self.layout.signal(duty.signal).kind);
        let caution = self.caution_after(train, duty, before);
        let is_permitted = permit.is_some() && !duty.is_some_and(|duty| self.still_needs_go(train, duty.signal));
        let passes = is_permitted
            || duty.is_none_or(|duty| match (duty.treatment, kind) {
                _ if duty.rule == Rule::NominalBtGo => false,
                (Treatment::Nonexistent, kind) => kind != Some(SignalKind::Exit),
                // Even dark, a preavanzada can order no stop (RCF 4.3.1.1).
                (_, Some(SignalKind::Preadvance)) => true,
                _ => duty.rule == Rule::BtAdvance || self.lets_pass(duty.signal),
            });
        let booked_stop = matches!(from, Place::Platform { station, .. } if self.must_stop_at(train, station))
            || self.must_pause_on(train, from);
        let is_spaced = driver.notice.is_none() && self.is_continuously_spaced(place);
        let is_barred = |on_sight: bool| {
            self.train_on(place).is_some() && (!on_sight || self.train_to_follow(train, place).is_none())
        };
        let is_behind = match from == train.head {
            true => train.behind.is_some(),
            false => before == Caution::OnSight && self.train_on(from).is_some(),
        };
        let sees_train = is_behind || ((caution == Caution::OnSight || is_spaced) && is_barred(!is_spaced));

        let notice = driver.notice.as_ref().filter(|notice| notice.covers(place));
        let starts_here = train.standing && from == train.head;
        let points = if let Place::Points(passage) = place { Some(passage) } else { None };
        let must_slow = points.is_some_and(|passage| {
            passage.diverges()
                || before == Caution::SlowOverExitPoints
                || (starts_here && !self.starts_freely(train, from))
        });
        let closed_contravia = notice.is_some_and(|notice| notice.kind == NoticeKind::Contravia)
            && place.station().is_some_and(|station| self.post(station).closed);
        let is_unsignalled = duty.is_some_and(|duty| self.layout.signal(duty.signal).absent);
        let has_checked = matches!(permit, Some(Permit::OwnCheck { over_points: true, .. }));
        let maxima = [
            (closed_contravia && (is_unsignalled || has_checked), OVER_CHECKED_POINTS, Limit::ClosedStation),
            (has_checked && notice.is_some(), OVER_CHECKED_POINTS, Limit::CheckedPoints),
            (closed_contravia, CONTRAVIA_THROUGH_CLOSED_STATION, Limit::ClosedStation),
            (must_slow || has_checked, OVER_POINTS, Limit::Points),
            (caution == Caution::OnSight, ON_SIGHT, Limit::OnSight),
            (notice.is_some(), notice.and_then(|notice| notice.speed).unwrap_or(UNDER_NOTICE), Limit::Notice),
        ];
        let maximum = maxima.into_iter().rfold(self.usual_maximum(train, place), |lowest, (applies, speed, cause)| {
            if applies && speed <= lowest.speed { Maximum { speed, cause } } else { lowest }
        });
        let is_wary =
            points.is_some() && (starts_here || before != Caution::None || kind == Some(SignalKind::Retroceso));
        let prudent = [(is_wary, OVER_POINTS), (has_checked, OVER_CHECKED_POINTS)];
        let limit =
            prudent.into_iter().filter_map(|(applies, speed)| applies.then_some(speed)).fold(maximum.speed, Speed::min);
        Ahead { place, duty, may_enter: passes && !booked_stop && !sees_train, maximum, limit, caution }
    }

    /// That of the train and of the line.
    pub fn usual_maximum(self, train: &Train, place: Place) -> Maximum {
        Maximum { speed: self.service(train.id).speed.min(self.layout.line_speed(place)), cause: Limit::Other }
    }

    /// Whether a start from there leaves straight points at full speed: only after a booked stop, and not in BAB
    /// (RCF 3.1.2.3).
    fn starts_freely(self, train: &Train, from: Place) -> bool {
        let (Place::Platform { station, .. }, service) = (from, self.service(train.id)) else { return false };
        (station == service.from || service.stops.contains(&station))
            && self.line().beside(station, train.heading).is_none_or(|section| section.block != BlockSystem::Bab)
    }

    /// Where a driver stops who is held by a signal that only tells how the points lie: at those points, to check them
    /// (RCF 4.4.2.3.2 a, 4.4.3.5.6 b.2).
    pub fn place_to_check(self, train: &Train, ahead: Ahead) -> Option<Metres> {
        let duty = ahead.duty.filter(|duty| duty.treatment == Treatment::CheckOnly && !ahead.may_enter)?;
        let (signal, sign) = (self.layout.signal(duty.signal), train.heading.sign());
        let Place::OpenLine { section, .. } = signal.place else { return None };
        let [start, end] = [signal.place, ahead.place].map(|place| self.layout.end_of(place, train.heading).0 * sign);
        let points = self.line().section(section).points.iter().map(|&km| Metres::from(km).0 * sign);
        let stop = points.filter(|&at| at >= start).fold(end, f64::min) - SHORT_OF_POINTS.0;
        (stop > start && !signal.absent && !self.must_pause_on(train, signal.place)).then_some(Metres(stop * sign))
    }

    /// His duty at the signal before him, if that is nonexistent and he has nothing else to stop for.
    pub fn stops_needlessly(self, train: &'a Train) -> Option<Duty> {
        self.ahead(train)
            .next()
            .filter(|ahead| ahead.may_enter)?
            .duty
            .filter(|duty| duty.treatment == Treatment::Nonexistent)
    }

    /// The rule that has a running train stop at the end of its place, whatever the signals show.
    pub(super) fn against_not_stopping(self, train: &Train) -> Option<Rule> {
        match train.head {
            _ if train.standing => None,
            Place::Platform { station, .. } => self.must_stop_at(train, station).then_some(Rule::BookedStop),
            Place::OpenLine { section, piece, .. } if self.must_pause_on(train, train.head) => {
                let is_crossing = self.layout.joint(section, piece, train.heading).unprotected_crossing;
                Some(if is_crossing { Rule::StopAtCrossing } else { Rule::BookedStop })
            }
            _ => None,
        }
    }

    /// The rule that a driver breaks who runs past the signal at the end of his place, or past where it would stand.
    pub(super) fn against_running_past(self, train: &Train) -> Option<Rule> {
        let duty = self.duty_ending(train, train.head)?;
        let signal = self.layout.signal(duty.signal);
        let has_leave = self.permit(train.id, duty.signal).is_some() && !self.still_needs_go(train, duty.signal);
        let runs_through = !train.standing && !self.must_stop_at(train, signal.station);
        match duty.treatment {
            _ if has_leave || duty.rule == Rule::BtAdvance => None,
            Treatment::Nonexistent if signal.kind != SignalKind::Exit => None,
            Treatment::Nonexistent if signal.absent => Some(duty.rule),
            Treatment::Nonexistent => Some(if runs_through { Rule::SenalDePaso } else { Rule::MarcheElTren }),
            _ if duty.rule == Rule::NominalBtGo => Some(duty.rule),
            _ if self.lets_pass(duty.signal) => None,
            Treatment::CheckOnly => Some(duty.rule),
            Treatment::Obeyed if signal.absent => Some(duty.rule),
            // He has stopped, but has not done what would let him pass.
            Treatment::Obeyed if train.standing => self.own_check_rule(train, duty.signal).or(Some(Rule::StopAtSignal)),
            Treatment::Obeyed => Some(Rule::StopAtSignal),
        }
    }

    /// The signal at which the train is standing because of what it shows.
    pub fn signal_holding(self, train: &Train) -> Option<SignalId> {
        let Duty { signal, treatment, .. } = self.duty_ending(train, train.head).filter(|_| train.standing)?;
        let counts = treatment != Treatment::Nonexistent;
        (counts && !self.lets_pass(signal) && self.permit(train.id, signal).is_none()).then_some(signal)
    }

    /// The rule, if any, by which a driver held at this signal may pass it with nobody's leave.
    pub fn own_check_rule(self, train: &Train, id: SignalId) -> Option<Rule> {
        let (signal, duty) = (self.layout.signal(id), self.duty(train, id));
        let unstaffed = self.notice_of(train).is_some_and(|notice| {
            notice.kind == NoticeKind::Bt
                && notice.stretch().has_inside(signal.station)
                && !notice.names(signal.station)
        });
        match signal.kind {
            _ if duty.treatment == Treatment::CheckOnly => Some(duty.rule),
            kind if kind.guards_route() && self.post(signal.station).closed => {
                let contravia = self.notice_of(train).is_some_and(|notice| notice.kind == NoticeKind::Contravia);
                Some(if contravia { Rule::PassContraviaAtClosedStation } else { Rule::PassAtClosedStation })
            }
            kind if kind.guards_route() && unstaffed => Some(Rule::PassAtUnstaffedStation),
            SignalKind::Intermediate | SignalKind::Advance if duty.rule == Rule::NoNotice => {
                Some(Rule::PassPermissiveSignal)
            }
            _ => None,
        }
    }
}
