//! The nominal block systems, as the few answers in which they differ.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockSystem {
    Bau,
    Bad,
    Bab,
    Blau,
    Blad,
    Blab,
}

impl BlockSystem {
    pub const ALL: [Self; 6] = [Self::Bau, Self::Bad, Self::Bab, Self::Blau, Self::Blad, Self::Blab];

    /// The RCF's other nominal blocks.
    pub const NOT_SIMULATED: [&str; 4] = ["BSL", "BCA", "BT", "BEM"];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bau => "BAU",
            Self::Bad => "BAD",
            Self::Bab => "BAB",
            Self::Blau => "BLAU",
            Self::Blad => "BLAD",
            Self::Blab => "BLAB",
        }
    }

    /// The name that a driver's notice uses.
    pub fn family(self) -> &'static str {
        if self.has_signal_cantons() { "BA" } else { "BLA" }
    }

    /// In BA a canton runs from signal to signal; in BLA, between open stations (RCF 1.5.1.13.5).
    pub fn has_signal_cantons(self) -> bool {
        matches!(self, Self::Bau | Self::Bad | Self::Bab)
    }

    /// Whether each track is signalled for both directions, and so has a block direction.
    pub fn is_two_way(self) -> bool {
        !matches!(self, Self::Bad | Self::Blad)
    }

    /// The system of the same family that serves so many tracks: this one, if it does.
    pub fn for_tracks(self, tracks: u8) -> Option<Self> {
        let serves = |other: &Self| other.family() == self.family() && other.track_counts().contains(&tracks);
        [self].into_iter().chain(Self::ALL).find(serves)
    }

    /// The numbers of tracks that the system can serve; the least is the standard one.
    pub fn track_counts(self) -> RangeInclusive<u8> {
        match self {
            Self::Bau | Self::Blau => 1..=1,
            Self::Bad | Self::Blad => 2..=2,
            Self::Bab | Self::Blab => 2..=4,
        }
    }
}
