//! What lies along the line apart from stations and signals.

use super::{Km, Speed, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HaltId(pub usize);

/// An apeadero: a platform on the open line, which takes no part in the block.
#[derive(Clone, Debug, PartialEq)]
pub struct Halt {
    pub code: String,
    pub name: String,
    pub km: Km,
}

/// A level crossing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossing {
    pub km: Km,
    pub protected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpeedLimit {
    pub from: Km,
    pub to: Km,
    pub speed: Speed,
    /// `None` is every track.
    pub track: Option<Track>,
    /// Notices list the temporary ones (RCF 4.4.2.3.1 d).
    pub temporary: bool,
}

impl SpeedLimit {
    pub fn overlaps(&self, low: Km, high: Km) -> bool {
        self.from < high && low < self.to
    }

    pub fn applies_to(&self, track: Track) -> bool {
        self.track.is_none_or(|other| other == track)
    }
}
