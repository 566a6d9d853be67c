//! An EVB as the books have it (RCF 3.3.3).

use super::Blockage;
use super::{TrainId, World};
use crate::line::{Stretch, Track};

/// In their order. Each one's name is its verb in files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "kebab-case", prefix = "evb-")]
pub enum EvbStep {
    Request,
    Authorise,
    Propose,
    Agree,
    Grant,
    HandBack,
    ReportEnd,
    AgreeEnd,
}

/// An EVB as the books have it, from its request to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Evb {
    pub train: TrainId,
    pub hop: Stretch,
    pub track: Track,
    /// The last that has been taken.
    pub step: EvbStep,
}

impl<'a> World<'a> {
    pub fn evbs(self) -> impl Iterator<Item = &'a Evb> {
        self.state.belief.evbs.iter()
    }

    pub fn evb_of(self, train: TrainId) -> Option<&'a Evb> {
        self.evbs().find(|evb| evb.train == train)
    }

    pub fn evb_on(self, stretch: Stretch, track: Track) -> Option<&'a Evb> {
        self.evbs().find(|evb| evb.track == track && evb.hop.overlaps(stretch))
    }

    /// Whether ordinary trains have to do without the track: it is closed, blocked for long, or given over to works.
    pub fn is_out_of_use(self, stretch: Stretch, track: Track) -> bool {
        self.track_closed(stretch, track)
            || self.evb_on(stretch, track).is_some()
            || matches!(self.blockage(stretch, track), Some(Blockage::Obstruction | Blockage::Socorro))
    }

    pub fn has_worked(self, train: TrainId) -> bool {
        self.state.truth.worked.contains(&train)
    }
}
