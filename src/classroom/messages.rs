//! What seats and their host say to each other, as JSON. Documents and acts are in it as a saved run has them.

use super::handshake::VERSION;
use super::roll::{LONGEST_NAME, Roll};
use crate::sim::Objection;
use crate::text::{Phrase, phrase};
use serde::{Deserialize, Serialize};
use std::io;
use std::sync::Arc;

pub const LONGEST_REQUEST: usize = 8 << 10;
pub const LONGEST_NEWS: usize = 32 << 20;

/// A seat's first message.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hello {
    pub name: String,
    /// The same each time that one program joins, so that it can take the place of its own dead connection.
    pub ticket: u64,
    pub seat: Option<String>,
    pub is_automatic: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    Seat(String),
    Act {
        text: String,
        /// It was lawful on the trainee's screen, and is not to become a mistake on the way.
        only_if_lawful: bool,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum News {
    Refused(Failure),
    /// Under this name. It follows the class as it stands.
    Admitted(String),
    /// The document with every act so far, in place of whatever came before.
    Whole {
        document: String,
        now: String,
    },
    Act(String),
    /// With the number of actions that the run has carried out by then, as a check.
    Clock(String, u64),
    Roll(Roll),
    /// One for each request, after whatever came of it.
    Answer(Option<Denial>),
}

pub fn encoded(message: &impl Serialize) -> Arc<[u8]> {
    serde_json::to_vec(message).unwrap_or_default().into()
}

/// Why a trainee is not in the class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Failure {
    Unreachable,
    Garbled,
    #[serde(skip)]
    OtherVersion(String),
    WrongCode,
    TooManyGuesses,
    Full,
    Over,
    BadName,
    NameTaken,
    SeatTaken,
    SeatUnknown,
    /// The seat's copy of the run has not done what the host's did.
    Diverged,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::InvalidData { Self::Garbled } else { Self::Unreachable }
    }
}

impl Failure {
    pub fn phrase(&self) -> Phrase {
        match self {
            Self::Unreachable => phrase!("classroom-unreachable"),
            Self::Garbled => phrase!("classroom-garbled"),
            Self::OtherVersion(theirs) => phrase!("classroom-other-version", theirs = theirs, own = VERSION),
            Self::WrongCode => phrase!("classroom-wrong-code"),
            Self::TooManyGuesses => phrase!("classroom-too-many-guesses"),
            Self::Full => phrase!("classroom-full"),
            Self::Over => phrase!("classroom-over"),
            Self::BadName => phrase!("classroom-bad-name", most = LONGEST_NAME),
            Self::NameTaken => phrase!("classroom-name-taken"),
            Self::SeatTaken => phrase!("classroom-seat-taken"),
            Self::SeatUnknown => phrase!("classroom-seat-unknown"),
            Self::Diverged => phrase!("classroom-diverged"),
        }
    }
}

/// Why something that was asked of the hall is not done.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Denial {
    AnothersSeat,
    SeatTaken,
    OnThePhone,
    Paused,
    Overtaken,
    JournalFull,
}

impl From<Objection> for Denial {
    fn from(objection: Objection) -> Self {
        match objection {
            Objection::NotItsOwn => Self::AnothersSeat,
            Objection::OnThePhone => Self::OnThePhone,
            Objection::NotPossible => Self::Overtaken,
        }
    }
}

impl Denial {
    pub fn phrase(self) -> Phrase {
        phrase!(match self {
            Self::AnothersSeat => "classroom-anothers-seat",
            Self::SeatTaken => "classroom-seat-taken",
            Self::OnThePhone => "phone-busy",
            Self::Paused => "classroom-wait-for-start",
            Self::Overtaken => "classroom-overtaken",
            Self::JournalFull => "classroom-journal-full",
        })
    }
}
