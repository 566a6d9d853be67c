//! The short code that lets a trainee in.

use serde::{Deserialize, Serialize};
use std::{fmt, io};

/// With no I, O, 0 or 1, which are misread on a projector. There are 32, so that a random byte favours none.
const ALPHABET: &[u8; 32] = b"ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
const LENGTH: usize = 6;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Code(String);

impl Code {
    pub fn fresh() -> io::Result<Self> {
        let mut bytes = [0; LENGTH];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self(bytes.iter().map(|&byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()])).collect()))
    }

    /// Case, spaces and hyphens do not count.
    pub fn typed(text: &str) -> Self {
        Self(text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_uppercase).collect())
    }

    pub(super) fn secret(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.0.split_at_checked(LENGTH / 2) {
            Some((first, second)) => write!(formatter, "{first}-{second}"),
            None => formatter.write_str(&self.0),
        }
    }
}
