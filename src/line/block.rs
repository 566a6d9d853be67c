//! The nominal block systems, as the few answers in which they differ.

use super::{Metres, Speed};
use std::ops::RangeInclusive;
use strum::IntoEnumIterator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumIter)]
#[strum(serialize_all = "UPPERCASE")]
pub enum BlockSystem {
    Bau,
    Bad,
    Bab,
    Blau,
    Blad,
    Blab,
    Bsl,
    Bca,
    Bt,
    /// De petición y concesión: the line is asked for and granted electrically (RCF 4ET1.1.1.2).
    Bem,
    /// De toma de vía: it is taken.
    #[strum(serialize = "BEM-toma")]
    BemToma,
    /// This and the rest are not in today's RCF. They follow V. Canosa, *Los sistemas de bloqueo en el ferrocarril*.
    #[strum(serialize = "radio")]
    Radio,
    #[strum(serialize = "pilotaje")]
    Token,
    #[strum(serialize = "tiempo")]
    TimeInterval,
    #[strum(serialize = "simplificado")]
    SimplifiedElectric,
    Atp,
    #[strum(serialize = "móvil")]
    Moving,
}

/// How a system keeps trains apart (RCF 1.5.1.13.5, 1.5.1.14).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// Signals, with a canton from each to the next.
    Ba,
    /// Signals, with a canton between open stations.
    Bla,
    Bsl,
    /// The cab's speed, with a canton from each marker to the next.
    Bca,
    /// Telefonemas.
    Bt,
    /// Exit signals that the two RCs unlock for each other.
    Bem,
    /// Something else that one departure obtains, and gives back on arriving: an authorisation, a staff, a place in a flight.
    Permit,
    /// The cab, which keeps a train short of the one ahead.
    Continuous,
}

impl Family {
    /// The name that a driver's notice uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ba => "BA",
            Self::Bla => "BLA",
            Self::Bsl => "BSL",
            Self::Bca => "BCA",
            Self::Bt => "BT",
            Self::Bem => "BEM",
            Self::Permit | Self::Continuous => "bloqueo",
        }
    }

    /// Whether its signals know of a train on the open line. If not, each station needs its own RC.
    pub fn detects_trains(self) -> bool {
        !matches!(self, Self::Bt | Self::Bem | Self::Permit)
    }
}

/// ATP's steps of speed, by how many circuits are free beyond the one that a train is on.
pub const ATP_STEPS: [Speed; 3] = [Speed(30), Speed(60), Speed(90)];

impl BlockSystem {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn family(self) -> Family {
        match self {
            Self::Bau | Self::Bad | Self::Bab => Family::Ba,
            Self::Blau | Self::Blad | Self::Blab => Family::Bla,
            Self::Bsl => Family::Bsl,
            Self::Bca => Family::Bca,
            Self::Bt => Family::Bt,
            Self::Bem | Self::BemToma => Family::Bem,
            Self::Radio | Self::Token | Self::TimeInterval | Self::SimplifiedElectric => Family::Permit,
            Self::Atp | Self::Moving => Family::Continuous,
        }
    }

    pub fn is_in_rcf(self) -> bool {
        !matches!(self.family(), Family::Permit | Family::Continuous)
    }

    /// Whether it needs nobody at its stations, whose points are trailable.
    pub fn is_unstaffed(self) -> bool {
        matches!(self, Self::Radio | Self::SimplifiedElectric)
    }

    /// How finely the open line is divided, where trains follow one another with no signal between them.
    /// ATP's circuits are long enough to brake from one code to the next.
    pub fn grain(self) -> Option<Metres> {
        match self {
            Self::Atp => Some(Metres(450.0)),
            Self::TimeInterval => Some(Metres(250.0)),
            Self::Moving => Some(Metres(100.0)),
            _ => None,
        }
    }

    /// Whether each signal on the open line ends a canton.
    pub fn has_signal_cantons(self) -> bool {
        self.family() == Family::Ba
    }

    /// Whether each track is signalled for both directions, and so has a block direction.
    pub fn is_two_way(self) -> bool {
        !matches!(self, Self::Bad | Self::Blad)
    }

    /// The system that serves so many tracks: this one, another of its family, or else a BLA.
    pub fn for_tracks(self, tracks: u8) -> Option<Self> {
        let serving = || [self].into_iter().chain(Self::iter()).filter(|other| other.track_counts().contains(&tracks));
        [self.family(), Family::Bla].into_iter().find_map(|family| serving().find(|other| other.family() == family))
    }

    /// The numbers of tracks that the system can serve.
    pub fn track_counts(self) -> RangeInclusive<u8> {
        match self {
            Self::Bau | Self::Blau | Self::Bt | Self::Bem | Self::BemToma => 1..=1,
            Self::Bad | Self::Blad => 2..=2,
            Self::Bab | Self::Blab => 2..=4,
            Self::Radio | Self::Token | Self::TimeInterval | Self::SimplifiedElectric => 1..=1,
            Self::Bsl | Self::Bca | Self::Atp | Self::Moving => 1..=4,
        }
    }

    pub fn standard_tracks(self) -> u8 {
        (*self.track_counts().end()).min(2)
    }
}
