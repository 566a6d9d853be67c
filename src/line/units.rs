//! Distances and speeds.

use std::ops::{Add, RangeInclusive, Sub};

/// A kilometre point, counted through any break in the posts: see [`super::Posted`].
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
        // To the millimetre, which keeps 1.001 km from being 1000.9999999999999 m.
        Self((km.0 * 1e6).round() / 1000.0)
    }
}

impl Km {
    pub const RANGE: RangeInclusive<f64> = -10_000.0..=10_000.0;
}

impl Metres {
    /// To the whole metre, so that it is written with three decimals at most.
    pub fn km(self) -> Km {
        Km(self.0.round() / 1000.0 + 0.0)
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
    pub const RANGE: RangeInclusive<u16> = 10..=400;

    pub fn metres_per_second(self) -> f64 {
        f64::from(self.0) / 3.6
    }
}
