//! Distances and speeds.

use std::ops::{Add, Sub};

/// A kilometre point.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Km(pub f64);

/// A length, or a position measured from kilometre zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Metres(pub f64);

/// A speed in whole km/h.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Speed(pub u16);

impl From<Km> for Metres {
    fn from(km: Km) -> Self {
        Self(km.0 * 1000.0)
    }
}

impl From<Metres> for Km {
    fn from(metres: Metres) -> Self {
        Self(metres.0 / 1000.0)
    }
}

impl Add for Metres {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Metres {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Speed {
    pub fn metres_per_second(self) -> f64 {
        f64::from(self.0) / 3.6
    }
}
