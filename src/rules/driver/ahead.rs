//! The places in front of a train: whether its driver may enter each, and how fast.

use super::duties::{Duty, Treatment, duty_ending};
use super::on_sight::{says_nothing_of_the_canton, train_to_follow};
use super::stops::must_pause_on;
use crate::line::{BlockSystem, Metres, Passage, Place, SignalId, SignalKind, Speed, StationTrack};
use crate::rules::equipment::Aspect;
use crate::rules::state::ErrandKind;
use crate::rules::state::{Authority, Caution, Driver, NoticeKind, Train, TrainId, UNDER_NOTICE, World};
use crate::rules::step::{Rule, rules};
use crate::rules::{equipment, nominal};

rules! {
    Procedural MaximumSpeed "maximum-speed" "1.5.1.10.1",
    Procedural OnSightSpeed "on-sight-speed" "2.1.2.7.2 a",
    Procedural PointsSpeed "points-speed" "3.1.2.3",
    Procedural CheckedPointsSpeed "checked-points-speed" "4.4.2.3.2",
    Procedural BtSpeed "bt-speed" "4.4.2.3.2 a",
    Procedural ContraviaSpeed "contravia-speed" "4.4.3.5.6 b.1",
    Procedural ContraviaPointsSpeed "contravia-points-speed" "4.4.3.5.6 b.2",
    Procedural ClosedStationSpeed "closed-station-speed" "4.4.3.5.6 b.3",
}

/// RCF 2.1.2.7.2 a.
const ON_SIGHT: Speed = Speed(40);

/// RCF 2.1.2.3.1, 2.1.2.7.2 a and 3.1.2.3.
pub const OVER_POINTS: Speed = Speed(30);

/// RCF 4.4.3.5.6 b.3.
const CONTRAVIA_THROUGH_CLOSED_STATION: Speed = Speed(30);

/// RCF 4.4.2.3.2, 4.4.3.5.6 b.2 and b.3; F-RCF-03/2021 4.[2] a.
const OVER_CHECKED_POINTS: Speed = Speed(10);

/// The RCF gives no figure.
const SHORT_OF_POINTS: Metres = Metres(5.0);

/// What sets a maximum speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Limit {
    Notice,
    OnSight,
    Points,
    CheckedPoints,
    /// Which the train runs through contravía.
    ClosedStation,
    /// The train or the line.
    Other,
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
    pub(in crate::rules) caution: Caution,
}

impl Ahead {
    /// Whether the driver may enter it, with no caution that a later aspect could lift.
    pub fn is_plain(self) -> bool {
        self.may_enter && self.caution == Caution::None
    }
}

/// The places ahead, as the points lie now, up to the train's last station.
pub fn ahead<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Ahead> + 'a {
    beyond(world, train, None)
}

/// The same, from the place after one that the driver has already seen.
pub fn beyond<'a>(world: World<'a>, train: &'a Train, seen: Option<Ahead>) -> impl Iterator<Item = Ahead> + 'a {
    look_along(world, train, seen, move |place| world.next_place(place, train.heading))
}

/// The next place, and the caution that the driver will be under there.
pub fn step_ahead(world: World, train: &Train) -> Option<(Place, Caution)> {
    let caution = caution_after(world, train, duty_ending(world, train, train.head), world.driver(train.id)?.caution);
    Some((world.next_place(train.head, train.heading)?, caution))
}

/// The places that the driver expects: those of his routes, and else the straight and usual way.
pub fn expected_way<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Ahead> + 'a {
    look_along(world, train, None, move |place| {
        let next = world.layout.next(place, train.heading, &[])?;
        let Place::Points(straight) = next else { return Some(next) };
        if world.post(straight.station).closed {
            return world.next_place(place, train.heading);
        }
        if let Some(route) = world.route_for(train.id, straight.station, straight.side) {
            return Some(Place::Points(route.passage));
        }
        if straight.side != train.heading {
            let is_trailed = !world.line().serves(straight.station, straight.station_track, train.heading);
            return Some(if is_trailed {
                Place::Points(Passage { station_track: StationTrack::LOOP, ..straight })
            } else {
                next
            });
        }
        let usual = world
            .line()
            .section(world.line().section_beside(straight.station, straight.side)?)
            .usual_track(train.heading);
        let usual = world.timetabled(train.id).works.map_or(usual, |works| works.track);
        let notified = world.notice_of(train).filter(|notice| notice.covers(next)).map(|notice| notice.track);
        Some(Place::Points(Passage { track: notified.unwrap_or(usual), ..straight }))
    })
}

fn look_along<'a>(
    world: World<'a>,
    train: &'a Train,
    seen: Option<Ahead>,
    next: impl Fn(Place) -> Option<Place> + 'a,
) -> impl Iterator<Item = Ahead> + 'a {
    let driver = world.driver(train.id);
    let here = (train.head, driver.map_or(Caution::None, |driver| driver.caution));
    let mut behind = seen.map_or(here, |seen| (seen.place, seen.caution));
    std::iter::from_fn(move || {
        if matches!(behind.0, Place::Platform { station, .. } if station == world.service(train.id).to) {
            return None;
        }
        let ahead = meet(world, train, driver?, behind, next(behind.0)?);
        behind = (ahead.place, ahead.caution);
        Some(ahead)
    })
}

/// On an errand the way has been found free for him, and in haste he does not look.
fn is_heedless_of_trains(world: World, train: &Train) -> bool {
    world.errand(train.id).is_some() || world.driver(train.id).is_some_and(|driver| driver.haste.is_some())
}

fn caution_after(world: World, train: &Train, duty: Option<Duty>, before: Caution) -> Caution {
    if is_heedless_of_trains(world, train) {
        return Caution::None;
    }
    let Some(Duty { signal, .. }) = duty else { return before };
    match (world.authority(train.id, signal), world.layout.signal(signal).kind) {
        (Some(authority), _) if authority.is_on_sight() => Caution::OnSight,
        _ if before == Caution::OnSight && says_nothing_of_the_canton(world, train, signal) => Caution::OnSight,
        (_, SignalKind::Entry) if equipment::aspect(world, signal) == Aspect::AnuncioDeParada => {
            Caution::SlowOverExitPoints
        }
        _ => Caution::None,
    }
}

fn meet(world: World, train: &Train, driver: &Driver, (from, before): (Place, Caution), place: Place) -> Ahead {
    let errand = world.errand_kind(train.id);
    let is_detained = train.detention.is_some() && from == train.head;
    if errand == Some(ErrandKind::Runaway) {
        let maximum = usual_maximum(world, train, place);
        return Ahead {
            place,
            duty: None,
            may_enter: !is_detained,
            maximum,
            limit: maximum.speed,
            caution: Caution::None,
        };
    }
    let duty = duty_ending(world, train, from);
    let authority = duty.and_then(|duty| world.authority(train.id, duty.signal));
    let kind = duty.map(|duty| world.layout.signal(duty.signal).kind);
    let caution = caution_after(world, train, duty, before);
    let is_permitted =
        authority.is_some() && !duty.is_some_and(|duty| nominal::still_needs_go(world, train, duty.signal));
    let passes = is_permitted
        || duty.is_none_or(|duty| match (duty.treatment, kind) {
            _ if duty.rule == Rule::NominalBtGo => false,
            (Treatment::Nonexistent, kind) => kind != Some(SignalKind::Exit),
            // Even dark, a preavanzada can order no stop (RCF 4.3.1.1).
            (_, Some(SignalKind::Preadvance)) => true,
            _ => duty.passes_at_stop() || equipment::lets_pass(world, duty.signal),
        });
    let booked_stop = matches!(from, Place::Platform { station, .. } if world.must_stop_at(train, station) && authority != Some(Authority::Overrun))
        || must_pause_on(world, train, from);
    let is_spaced = driver.notice.is_none() && errand.is_none() && equipment::is_continuously_spaced(world, place);
    let is_barred = |on_sight: bool| {
        world.train_on(place).is_some() && (!on_sight || train_to_follow(world, train, place).is_none())
    };
    let is_behind = match from == train.head {
        true => train.behind.is_some() && driver.haste.is_none(),
        false => before == Caution::OnSight && world.train_on(from).is_some(),
    };
    let sees_train = is_behind || ((caution == Caution::OnSight || is_spaced) && is_barred(!is_spaced));

    let notice = driver.notice.as_ref().filter(|notice| notice.covers(place));
    let starts_here = train.standing && from == train.head;
    let points = if let Place::Points(passage) = place { Some(passage) } else { None };
    let must_slow = points.is_some_and(|passage| {
        passage.diverges()
            || before == Caution::SlowOverExitPoints
            || (starts_here && !starts_freely(world, train, from))
    });
    let closed_contravia = notice.is_some_and(|notice| notice.kind == NoticeKind::Contravia)
        && place.station().is_some_and(|station| world.post(station).closed);
    let is_unsignalled = duty.is_some_and(|duty| world.layout.signal(duty.signal).absent);
    let has_checked = matches!(authority, Some(Authority::OwnCheck { over_points: true, .. }));
    // Of two equal limits, the later is the one that is named.
    let mut maximum = usual_maximum(world, train, place);
    let mut keep_to = |applies: bool, speed, cause| {
        if applies && speed <= maximum.speed {
            maximum = Maximum { speed, cause };
        }
    };
    keep_to(notice.is_some(), notice.and_then(|notice| notice.speed).unwrap_or(UNDER_NOTICE), Limit::Notice);
    keep_to(caution == Caution::OnSight, ON_SIGHT, Limit::OnSight);
    keep_to(must_slow || has_checked, OVER_POINTS, Limit::Points);
    keep_to(closed_contravia, CONTRAVIA_THROUGH_CLOSED_STATION, Limit::ClosedStation);
    keep_to(has_checked && notice.is_some(), OVER_CHECKED_POINTS, Limit::CheckedPoints);
    keep_to(closed_contravia && (is_unsignalled || has_checked), OVER_CHECKED_POINTS, Limit::ClosedStation);
    let is_wary = points.is_some() && (starts_here || before != Caution::None || kind == Some(SignalKind::Retroceso));
    let usual = || usual_maximum(world, train, place).speed;
    let limit = match () {
        () if let Some(haste) = driver.haste => usual().min(haste),
        () if authority == Some(Authority::Overrun)
            && !duty.is_some_and(|duty| equipment::lets_pass(world, duty.signal)) =>
        {
            usual()
        }
        () if has_checked => maximum.speed.min(OVER_CHECKED_POINTS),
        () if is_wary => maximum.speed.min(OVER_POINTS),
        () => maximum.speed,
    };
    Ahead { place, duty, may_enter: passes && !booked_stop && !sees_train && !is_detained, maximum, limit, caution }
}

/// That of the train and of the line.
pub fn usual_maximum(world: World, train: &Train, place: Place) -> Maximum {
    Maximum { speed: world.service(train.id).speed.min(world.layout.line_speed(place)), cause: Limit::Other }
}

/// Whether a start from there leaves straight points at full speed: only after a booked stop, and not in BAB
/// (RCF 3.1.2.3).
fn starts_freely(world: World, train: &Train, from: Place) -> bool {
    let (Place::Platform { station, .. }, service) = (from, world.service(train.id)) else { return false };
    (station == service.from || service.stops.contains(&station))
        && world.line().beside(station, train.heading).is_none_or(|section| section.block != BlockSystem::Bab)
}

/// The rule that a driver breaks who exceeds the limit.
pub fn speed_rule(world: World, train: &Train, limit: Limit) -> Rule {
    match (limit, world.notice_of(train).map(|notice| notice.kind)) {
        (Limit::Notice, Some(NoticeKind::Contravia)) => Rule::ContraviaSpeed,
        (Limit::Notice, _) => Rule::BtSpeed,
        (Limit::CheckedPoints, Some(NoticeKind::Contravia)) => Rule::ContraviaPointsSpeed,
        (Limit::CheckedPoints, _) => Rule::CheckedPointsSpeed,
        (Limit::OnSight, _) => Rule::OnSightSpeed,
        (Limit::Points, _) => Rule::PointsSpeed,
        (Limit::ClosedStation, _) => Rule::ClosedStationSpeed,
        (Limit::Other, _) => Rule::MaximumSpeed,
    }
}

/// Where a driver stops who is held by a signal that only tells how the points lie: at those points, to check them
/// (RCF 4.4.2.3.2 a, 4.4.3.5.6 b.2).
pub fn place_to_check(world: World, train: &Train, ahead: Ahead) -> Option<Metres> {
    let duty = ahead.duty.filter(|duty| duty.treatment == Treatment::CheckOnly && !ahead.may_enter)?;
    let (signal, sign) = (world.layout.signal(duty.signal), train.heading.sign());
    let Place::OpenLine { section, .. } = signal.place else { return None };
    let [start, end] = [signal.place, ahead.place].map(|place| world.layout.end_of(place, train.heading).0 * sign);
    let points = world.line().section(section).points.iter().map(|&km| Metres::from(km).0 * sign);
    let stop = points.filter(|&at| at >= start).fold(end, f64::min) - SHORT_OF_POINTS.0;
    (stop > start && !signal.absent && !must_pause_on(world, train, signal.place)).then_some(Metres(stop * sign))
}

/// His duty at the signal before him, if that is nonexistent and he has nothing else to stop for.
pub fn stops_needlessly<'a>(world: World<'a>, train: &'a Train) -> Option<Duty> {
    ahead(world, train)
        .next()
        .filter(|ahead| ahead.may_enter)?
        .duty
        .filter(|duty| duty.treatment == Treatment::Nonexistent)
}

/// The train that a driver on sight has to stop short of.
pub fn train_followed<'a>(world: World<'a>, train: &'a Train) -> Option<TrainId> {
    let has_leave = |&(id, _, authority): &(TrainId, SignalId, Authority)| id == train.id && authority.is_on_sight();
    (world.runs_on_sight(train.id) || world.state.belief.authorities.iter().any(has_leave)).then_some(())?;
    (!is_heedless_of_trains(world, train)).then_some(())?;
    let mut on_sight = ahead(world, train).take_while(|ahead| ahead.may_enter && ahead.caution == Caution::OnSight);
    train.behind.or_else(|| on_sight.find_map(|ahead| train_to_follow(world, train, ahead.place)))
}

/// The signals ahead, as the points lie, that its driver means to stop at: the nearest first.
pub fn signals_to_stop_at<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = SignalId> + 'a {
    let holds = move |&id: &SignalId| world.authority(train.id, id).is_none() && !equipment::lets_pass(world, id);
    ahead(world, train).filter(|ahead| !ahead.may_enter).filter_map(|ahead| Some(ahead.duty?.signal)).filter(holds)
}
