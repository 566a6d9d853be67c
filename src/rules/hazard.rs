//! Hazards, judged from where the trains are, what the lamps show and how far each canton reaches. No entry in a book
//! bears on them.

use super::action::Action;
use super::driver::Move;
use super::equipment;
use super::state::{DangerKind, ErrandKind, EvbStep};
use super::state::{Position, Regime, Train, TrainId, World};
use super::step::{Incident, Order};
use super::trouble::{Lapse, Stopping};
use crate::line::SectionId;
use crate::line::{BlockSystem, Direction, Family, Place, StationId, StationTrack, Stretch, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case")]
pub enum HazardKind {
    HeadOn,
    CatchingUp,
    ConflictingMove,
    /// A train is on the wrong line, and a signal lets another in against it.
    UnprotectedContravia,
    /// A train that is not on sight has entered a canton that is meant for one, with another in it.
    SharedCanton,
    Derailment,
    /// A train comes within sight of something that blocks its track.
    Obstruction,
    /// A train runs onto a failed level crossing with no leave to.
    Crossing,
    /// A train meets a shunt, on the points or beyond them.
    Shunt,
    /// A train stands on a track that is too short, with its tail on the points.
    Fouling,
    /// A train has entered a track that is closed, or given over to works.
    ClosedTrack,
}

impl HazardKind {
    pub fn id(self) -> &'static str {
        self.into()
    }

    /// Two trains may share a canton and never meet, and a crossing may be empty, so a run can go on from some.
    pub fn stops_the_clock(self) -> bool {
        !matches!(self, Self::SharedCanton | Self::Fouling | Self::ClosedTrack | Self::Crossing)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hazard {
    pub kind: HazardKind,
    /// The same one twice, if there is no other.
    pub trains: [TrainId; 2],
}

impl Hazard {
    fn of(kind: HazardKind, one: TrainId, other: TrainId) -> Self {
        Self { kind, trains: [one.min(other), one.max(other)] }
    }
}

/// Those that the action has just brought about, each with its place.
pub fn hazards_after(world: World, action: Action) -> Vec<(Hazard, Place)> {
    let mover = mover_of(world, action);
    let mut found = Vec::from_iter(of_one_train(world, action));
    if let Some(train) = mover.filter(|train| is_in_company(world, train)) {
        found.extend(hazards_of(world, train).map(|hazard| (hazard, train.head)));
    }
    let (truth, errands) = (&world.state.truth, &world.troubles().errands);
    if found.iter().all(|(hazard, _)| !hazard.kind.stops_the_clock())
        && !(truth.on_wrong_line.is_empty() && errands.is_empty())
    {
        let unasked =
            errands.iter().filter(|errand| errand.kind == ErrandKind::SettingBackUnasked).map(|errand| errand.train);
        let unasked = unasked.filter(|id| !truth.on_wrong_line.contains(id));
        let announced =
            |id: &TrainId| world.errand_kind(*id).is_some_and(|kind| kind != ErrandKind::SettingBackUnasked);
        let on_wrong_line = truth
            .on_wrong_line
            .iter()
            .copied()
            .filter(|id| !announced(id))
            .chain(unasked)
            .filter_map(|id| world.train(id));
        found.extend(on_wrong_line.filter_map(|train| Some((unprotected(world, train)?, train.head))));
    }
    if let Some(train) =
        mover.filter(|train| found.is_empty() && world.errand(train.id).is_none() && matches!(action, Action::Move(..)))
        && let Some(other) = sharing_canton_with(world, train)
    {
        found.push((Hazard::of(HazardKind::SharedCanton, train.id, other), train.head));
    }
    found
}

/// The train that the action has moved, turned or set loose.
fn mover_of<'a>(world: World<'a>, action: Action) -> Option<&'a Train> {
    let order = match action {
        Action::Move(id, Move::Advance)
        | Action::Lapse(id, Lapse::SetBackUnasked)
        | Action::Stop(id, Stopping::MoveOff) => return world.train(id),
        Action::Lapse(id, Lapse::Hurry(_)) => return world.train(id).filter(|train| train.behind.is_some()),
        Action::Order(order @ Order::Incident(Incident::Runaway { .. })) => order,
        Action::Blunder(blunder) => blunder.order()?,
        _ => return None,
    };
    world.train(world.railway().provided(&order.service(world.line())?)?)
}

/// The hazard that a train has come to with no other.
fn of_one_train(world: World, action: Action) -> Option<(Hazard, Place)> {
    let Action::Move(id, step) = action else { return None };
    let (train, troubles) = (world.train(id)?, world.troubles());
    let kind = match (step, train.head) {
        (Move::Advance | Move::Overturn, _) if troubles.derailed.contains(&id) => HazardKind::Derailment,
        (Move::Advance, Place::Points(passage)) if equipment::is_shunted_over(world, passage) => HazardKind::Shunt,
        (Move::Advance, Place::OpenLine { section, track, .. })
            if enters_closed_track(world, train, section, track) =>
        {
            HazardKind::ClosedTrack
        }
        (Move::Reach(at), _) => match world.dangers().find(|danger| danger.at == at)?.kind {
            DangerKind::Obstruction => HazardKind::Obstruction,
            DangerKind::Shunt => HazardKind::Shunt,
            DangerKind::Crossing(_) => HazardKind::Crossing,
        },
        (Move::Halt, Place::Platform { station, track })
            if troubles.misrouted.contains(&id) && world.service(id).is_too_long_for(world.layout, station, track) =>
        {
            HazardKind::Fouling
        }
        _ => return None,
    };
    Some((Hazard::of(kind, id, id), train.head))
}

fn enters_closed_track(world: World, train: &Train, section: SectionId, track: Track) -> bool {
    let has_gang = || {
        world
            .evb_on(section.stretch(), track)
            .is_some_and(|evb| evb.step == EvbStep::Grant && world.recoveries().gangs.contains(&evb.train))
    };
    matches!(train.body.last(), Some(Place::Points(_)))
        && (world.track_closed(section.stretch(), track) || has_gang())
        && (!world.is_outside_block(train.id) || world.errand_kind(train.id) == Some(ErrandKind::Runaway))
        && !world.troubles().caught_by_closure.contains(&(train.id, section))
}

/// Whether there is anything that its head could have met: vehicles, or a train in its station or on its track of its section.
fn is_in_company(world: World, train: &Train) -> bool {
    let is_near = |place| match (place, train.head) {
        (Place::OpenLine { section, track, .. }, Place::OpenLine { section: s, track: t, .. }) => {
            (section, track) == (s, t)
        }
        _ => true,
    };
    let others = world.state.truth.whereabouts.beside(train.head).filter(|&other| other != train.id);
    !world.state.truth.vehicles.is_empty()
        || others.filter_map(|id| world.train(id)).any(|other| other.places().any(is_near))
}

/// Another train in the canton that this one's head has just entered.
fn sharing_canton_with<'a>(world: World<'a>, train: &'a Train) -> Option<TrainId> {
    let from = *train.body.last().filter(|_| !world.runs_on_sight(train.id))?;
    let Position::OnLine { hop, track } = world.position(train)? else { return None };
    let (procedure, has_notice) = (
        world.procedure_on(hop, track).filter(|procedure| procedure.is_in_force()),
        world.notice_of(train).is_some_and(|notice| notice.covers(train.head)),
    );
    let sets_out = from.station() == Some(hop.start(train.heading)) && matches!(from, Place::Platform { .. });
    let by_telephone = procedure.filter(|_| sets_out && !runs_through(world, train, hop.start(train.heading)));
    let in_its_canton = by_telephone.and_then(|procedure| {
        // Under a BTV the block's own cantons still keep apart the trains that run on its signals.
        let may_follow = procedure.regime == Regime::Btv && !has_notice;
        let canton = procedure.canton_of(hop);
        // An EVB takes its own hop, and no more of a longer canton.
        let is_at_work = |train: &Train| world.timetabled(train.id).works.is_some();
        let extent = |other| if is_at_work(train) || is_at_work(other) { hop } else { canton };
        let shares = |&other: &&'a Train| {
            other.id != train.id
                && !(may_follow && other.heading == train.heading)
                && is_in_canton(world, other, extent(other), track)
        };
        world.trains_in(canton).into_iter().find(shares).map(|other| other.id)
    });
    // These keep trains apart by time, or by the cab, and not by cantons.
    let block = world.section_of(hop).block;
    let has_cantons = block != BlockSystem::TimeInterval && block.family() != Family::Continuous;
    let beyond_its_signal = || {
        (!has_notice && has_cantons && equipment::ends_canton(world, from, train.heading)).then_some(())?;
        let on = |place| {
            world
                .state
                .truth
                .whereabouts
                .beside(place)
                .find(|&id| id != train.id && world.train(id).is_some_and(|train| train.is_on(place)))
        };
        equipment::canton_from(world, Some(train.head), train.heading).find_map(on)
    };
    in_its_canton.or_else(beyond_its_signal)
}

/// Whether its notice takes the train through the station, which is then inside its canton.
fn runs_through(world: World, train: &Train, station: StationId) -> bool {
    world.notice_of(train).is_some_and(|notice| notice.stretch().has_inside(station) && !notice.names(station))
}

fn is_in_canton(world: World, train: &Train, canton: Stretch, track: Track) -> bool {
    let is_on_its_line = |place| matches!(place, Place::OpenLine { section, track: this_track, .. } if this_track == track && canton.contains(section.stretch()));
    train.places().any(is_on_its_line)
        || world.position(train).is_some_and(|position| match position {
            Position::OnLine { hop, track: other_track } => other_track == track && canton.contains(hop),
            Position::InStation { station, track: station_track } => {
                canton.has_inside(station)
                    && station_track == StationTrack::Main(track)
                    && runs_through(world, train, station)
            }
        })
}

fn unprotected(world: World, train: &Train) -> Option<Hazard> {
    let Place::OpenLine { section, track, .. } = train.head else { return None };
    let hop = world.widen(section.stretch())?;
    let mut against = world.routes_into(hop, track).filter(|route| route.open && route.heading != train.heading);
    let other = against.find(|route| world.signal_of(route).is_some_and(|id| equipment::lets_pass(world, id)))?.train;
    Some(Hazard { kind: HazardKind::UnprotectedContravia, trains: [train.id, other] })
}

/// The hazards that the train's head has run into.
pub fn hazards_of<'a>(world: World<'a>, train: &'a Train) -> impl Iterator<Item = Hazard> + 'a {
    let with = |other: TrainId, kind| Hazard::of(kind, train.id, other);
    let others =
        world.in_order(world.state.truth.whereabouts.beside(train.head).filter(|&other| other != train.id)).into_iter();
    let is_clear_of =
        move |one: TrainId, other| world.errand(one).is_some_and(|errand| errand.clear_of.contains(&other));
    let keeps_behind = train.behind.is_some() && world.driver(train.id).is_some_and(|driver| driver.haste.is_none());
    let met = others
        .filter(move |other| !is_clear_of(train.id, other.id) && !is_clear_of(other.id, train.id))
        .filter_map(move |other| {
            Some(with(other.id, other.places().find_map(|place| meeting(train, keeps_behind, other.heading, place))?))
        });
    let left_behind =
        world.state.truth.vehicles.iter().filter(|&&(owner, place)| owner != train.id && place == train.head);
    met.chain(left_behind.map(move |&(owner, _)| with(owner, HazardKind::CatchingUp)))
}

fn meeting(train: &Train, keeps_behind: bool, other_heading: Direction, other: Place) -> Option<HazardKind> {
    let opposing = train.heading != other_heading;
    match (train.head, other) {
        (Place::OpenLine { section, track, .. }, Place::OpenLine { section: s, track: t, .. })
            if opposing && (section, track) == (s, t) =>
        {
            Some(HazardKind::HeadOn)
        }
        (mine, theirs) if mine == theirs && keeps_behind => None,
        (mine, theirs) if mine == theirs => Some(if opposing { HazardKind::HeadOn } else { HazardKind::CatchingUp }),
        (Place::Points(mine), Place::Points(theirs)) if mine.conflicts_with(theirs) => {
            Some(HazardKind::ConflictingMove)
        }
        _ => None,
    }
}
