//! The orders about trains in trouble, and about what gets in their way.

use super::order::{Order, Target};
use crate::line::{Chainage, Direction, Line, Metres, Outlet, Part, Site, Speed, StationId, Stretch, Track};
use crate::rules::state::{Service, ServiceKind, Works};

/// Contravía's own figures: the RCF has none.
const RUNAWAY_SPEED: Speed = Speed(30);
const RUNAWAY_LENGTH: Metres = Metres(40.0);
const ENGINE_LENGTH: Metres = Metres(20.0);

/// Trains go by their numbers, since an order may come before its train does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Incident {
    FailTrain {
        train: u32,
        at: Chainage,
    },
    RepairTrain(u32),
    SendRescue {
        train: u32,
        station: StationId,
        engine: u32,
    },
    /// The RC orders it, unless the driver has `asked`.
    SetBack {
        train: u32,
        asked: bool,
    },
    CancelSetBack(u32),
    DivideTrain(u32),
    Obstruction {
        at: Chainage,
        track: Track,
        present: bool,
    },
    Crossing {
        at: Chainage,
        failed: bool,
    },
    Shunt {
        outlet: Outlet,
        minutes: u32,
        outside: bool,
    },
    /// With a place to come to rest, nothing stops the vehicles before it.
    Runaway {
        outlet: Outlet,
        rests_at: Option<Chainage>,
        number: Option<u32>,
    },
    /// With no train.
    Works {
        hop: Stretch,
        track: Track,
        minutes: u32,
    },
    FalseClear(Site),
    Detection {
        train: u32,
        lost: bool,
    },
    OpenPoints {
        station: StationId,
        side: Direction,
    },
}

/// What an incident names beside its [`Target`], for files and forms to fill in alike.
#[derive(Default)]
pub struct Particulars<'a> {
    pub train: Option<&'a mut u32>,
    pub engine: Option<&'a mut u32>,
    pub at: Option<&'a mut Chainage>,
    pub side: Option<&'a mut Direction>,
    pub track: Option<&'a mut Track>,
    pub minutes: Option<&'a mut u32>,
    pub rests_at: Option<&'a mut Option<Chainage>>,
    pub number: Option<&'a mut Option<u32>>,
}

impl From<Incident> for Order {
    fn from(incident: Incident) -> Self {
        Self::Incident(incident)
    }
}

impl Incident {
    pub const USUAL_ENGINE: u32 = 9001;
    pub const USUAL_SHUNT_MINUTES: u32 = 15;

    pub fn id(self) -> &'static str {
        match self {
            Self::FailTrain { .. } => "fail-train",
            Self::RepairTrain(_) => "repair-train",
            Self::SendRescue { .. } => "send-rescue",
            Self::SetBack { asked: false, .. } => "set-back",
            Self::SetBack { asked: true, .. } => "want-set-back",
            Self::CancelSetBack(_) => "cancel-set-back",
            Self::DivideTrain(_) => "divide-train",
            Self::Obstruction { present: true, .. } => "obstruct",
            Self::Obstruction { present: false, .. } => "clear-obstruction",
            Self::Crossing { failed: true, .. } => "fail-crossing",
            Self::Crossing { failed: false, .. } => "repair-crossing",
            Self::Shunt { outside: true, .. } => "shunt",
            Self::Shunt { outside: false, .. } => "shunt-inside",
            Self::Runaway { .. } => "runaway",
            Self::Works { .. } => "grant-works",
            Self::FalseClear(_) => "false-clear",
            Self::Detection { lost: true, .. } => "lose-train",
            Self::Detection { lost: false, .. } => "detect-train",
            Self::OpenPoints { .. } => "open-points",
        }
    }

    /// One of each name: about the train, halfway along the stretch's first section, at its first station, or on the signal.
    pub fn each_kind(line: &Line, stretch: Stretch, track: Track, site: Site, train: u32) -> Vec<Self> {
        let (station, side, hop) = (stretch.low, Direction::Up, stretch.first_section().stretch());
        let [low, high] =
            if line.has(Part::Station(hop.high)) { line.open_line(hop.first_section()) } else { [Metres(0.0); 2] };
        let at = Chainage::from(Metres(low.0.midpoint(high.0)));
        let crossings = line.crossings.iter().map(|crossing| Chainage::from(crossing.km));
        let crossing = crossings.min_by_key(|crossing| crossing.0.abs_diff(at.0)).unwrap_or(at);
        let (outlet, minutes) = (Outlet { station, side, track }, Self::USUAL_SHUNT_MINUTES);
        vec![
            Self::FailTrain { train, at },
            Self::RepairTrain(train),
            Self::SendRescue { train, station, engine: Self::USUAL_ENGINE },
            Self::SetBack { train, asked: false },
            Self::SetBack { train, asked: true },
            Self::CancelSetBack(train),
            Self::DivideTrain(train),
            Self::Obstruction { at, track, present: true },
            Self::Obstruction { at, track, present: false },
            Self::Crossing { at: crossing, failed: true },
            Self::Crossing { at: crossing, failed: false },
            Self::Shunt { outlet, minutes, outside: true },
            Self::Shunt { outlet, minutes, outside: false },
            Self::Runaway { outlet, rests_at: None, number: None },
            Self::Works { hop, track, minutes: Works::USUAL_MINUTES },
            Self::FalseClear(site),
            Self::Detection { train, lost: true },
            Self::Detection { train, lost: false },
            Self::OpenPoints { station, side },
        ]
    }

    pub fn particulars(&mut self) -> Particulars<'_> {
        let none = Particulars::default();
        match self {
            Self::FailTrain { train, at } => Particulars { train: Some(train), at: Some(at), ..none },
            Self::SendRescue { train, engine, .. } => Particulars { train: Some(train), engine: Some(engine), ..none },
            Self::RepairTrain(train)
            | Self::SetBack { train, .. }
            | Self::CancelSetBack(train)
            | Self::DivideTrain(train)
            | Self::Detection { train, .. } => Particulars { train: Some(train), ..none },
            Self::Obstruction { at, track, .. } => Particulars { at: Some(at), track: Some(track), ..none },
            Self::Crossing { at, .. } => Particulars { at: Some(at), ..none },
            Self::Shunt { outlet: Outlet { side, track, .. }, minutes, .. } => {
                Particulars { side: Some(side), track: Some(track), minutes: Some(minutes), ..none }
            }
            Self::Runaway { outlet: Outlet { side, track, .. }, rests_at, number } => Particulars {
                side: Some(side),
                track: Some(track),
                rests_at: Some(rests_at),
                number: Some(number),
                ..none
            },
            Self::Works { minutes, .. } => Particulars { minutes: Some(minutes), ..none },
            Self::OpenPoints { side, .. } => Particulars { side: Some(side), ..none },
            Self::FalseClear(_) => none,
        }
    }

    pub fn train(mut self) -> Option<u32> {
        self.particulars().train.copied()
    }

    pub fn chainage(mut self) -> Option<Chainage> {
        self.particulars().at.copied()
    }

    pub(super) fn target(self) -> Target {
        match self {
            Self::SendRescue { station, .. }
            | Self::OpenPoints { station, .. }
            | Self::Shunt { outlet: Outlet { station, .. }, .. }
            | Self::Runaway { outlet: Outlet { station, .. }, .. } => Target::Station(station),
            Self::Works { hop, track, .. } => Target::Line(hop, Some(track)),
            Self::FalseClear(site) => Target::Signal(site),
            _ => Target::Particulars,
        }
    }

    pub(super) fn aim_at(&mut self, target: Target) {
        match (self, target) {
            (
                Self::SendRescue { station, .. }
                | Self::OpenPoints { station, .. }
                | Self::Shunt { outlet: Outlet { station, .. }, .. }
                | Self::Runaway { outlet: Outlet { station, .. }, .. },
                Target::Station(new),
            ) => *station = new,
            (Self::Works { hop, track, .. }, Target::Line(new, on)) => (*hop, *track) = (new, on.unwrap_or(*track)),
            (Self::FalseClear(site), Target::Signal(new)) => *site = new,
            _ => {}
        }
    }

    /// Whether the line has the end, the track and the km that it names.
    pub(super) fn fits(mut self, line: &Line) -> bool {
        if let Self::Obstruction { at, .. } = self
            && line.open_section_at(at.km()).is_none()
        {
            return false;
        }
        let (target, is_crossing) = (self.target(), matches!(self, Self::Crossing { .. }));
        let Particulars { at, side, track, rests_at, .. } = self.particulars();
        let section = match (at, side, target) {
            (Some(&mut at), ..) if is_crossing && line.crossings.iter().all(|each| at != each.km.into()) => None,
            (Some(&mut at), ..) => line.locate(at).map(|(section, _)| section),
            (_, Some(&mut side), Target::Station(station)) if line.has(Part::Station(station)) => {
                line.section_beside(station, side)
            }
            _ => return true,
        };
        section.is_some_and(|id| track.is_none_or(|track| track.0 < line.section(id).tracks))
            && rests_at.and_then(|at| *at).is_none_or(|at| line.locate(at).is_some())
    }

    pub(super) fn is_hidden(self) -> bool {
        matches!(
            self,
            Self::FailTrain { .. }
                | Self::RepairTrain(_)
                | Self::DivideTrain(_)
                | Self::FalseClear(_)
                | Self::Detection { .. }
                | Self::OpenPoints { .. }
        )
    }

    pub(super) fn remedy(self) -> Option<Order> {
        Some(match self {
            Self::FailTrain { train, .. } => Self::RepairTrain(train).into(),
            Self::Obstruction { at, track, present: true } => Self::Obstruction { at, track, present: false }.into(),
            Self::Crossing { at, failed: true } => Self::Crossing { at, failed: false }.into(),
            Self::Detection { train, lost: true } => Self::Detection { train, lost: false }.into(),
            Self::FalseClear(site) => Order::Signal { site, fault: None },
            Self::OpenPoints { station, side } => Order::Points { station, side, failed: false },
            _ => return None,
        })
    }

    /// What the railway has to be provided with before the order can be given.
    pub(super) fn service(self, line: &Line) -> Option<Service> {
        Some(match self {
            Self::SendRescue { station, engine, .. } => Service {
                kind: ServiceKind::RescueEngine,
                length: ENGINE_LENGTH,
                ..Service::standard(engine, station, station)
            },
            Self::Runaway { outlet: Outlet { station, .. }, number, .. } => Service {
                kind: ServiceKind::Runaway,
                label: number.is_none().then(|| format!("ESC-{}", line.station(station).code)),
                speed: RUNAWAY_SPEED,
                length: RUNAWAY_LENGTH,
                ..Service::standard(
                    number.unwrap_or(Service::SPARE_NUMBERS.start() + u32::from(station.0)),
                    station,
                    station,
                )
            },
            Self::Works { hop, track, minutes } => Service {
                kind: ServiceKind::Gang,
                label: Some("EVB".into()),
                length: Metres(0.0),
                works: Some(Works { track, minutes, returns: false }),
                ..Service::standard(gang_number(hop, track, minutes), hop.low, hop.high)
            },
            _ => return None,
        })
    }
}

/// It is never shown, and is the same for the same works in every run, since saved steps name the gang by it.
fn gang_number(hop: Stretch, track: Track, minutes: u32) -> u32 {
    let place = (u32::from(hop.low.0) * 16 + u32::from(hop.high.0 - hop.low.0) % 16) * 8 + u32::from(track.0);
    2 * Service::SPARE_NUMBERS.start() + place * (Works::MINUTES.end() + 1) + minutes
}
