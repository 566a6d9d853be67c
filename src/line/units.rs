//! Distances and speeds.

use super::Direction;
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

/// A whole metre along the line. Unlike [`Metres`], it can be part of the discrete state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chainage(pub i32);

impl From<Metres> for Chainage {
    fn from(position: Metres) -> Self {
        Self(position.0.round() as i32)
    }
}

impl From<Km> for Chainage {
    fn from(km: Km) -> Self {
        Metres::from(km).into()
    }
}

impl Chainage {
    pub fn metres(self) -> Metres {
        Metres(self.0.into())
    }

    pub fn km(self) -> Km {
        self.metres().km()
    }

    /// Greater for the one that a train running in `heading` meets later.
    pub fn along(self, heading: Direction) -> f64 {
        f64::from(self.0) * heading.sign()
    }

    pub fn moved(self, distance: Metres, heading: Direction) -> Self {
        Metres(f64::from(self.0) + distance.0 * heading.sign()).into()
    }
}
