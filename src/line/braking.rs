//! How long a train takes to stop, with the figures of V. Canosa, *Los sistemas de bloqueo en el ferrocarril*.

use super::Metres;

/// Seconds from the need to stop until the brakes bite.
pub const REACTION: f64 = 6.0;
/// Service braking, in m/s².
pub const DECELERATION: f64 = 0.4;

/// The highest speed, in m/s, from which a train stops within the distance.
pub fn speed_that_stops_in(distance: Metres) -> f64 {
    DECELERATION * (f64::sqrt(REACTION * REACTION + 2.0 * distance.0 / DECELERATION) - REACTION)
}

/// From a speed in m/s to a stand, reaction included.
pub fn stopping_distance(speed: f64) -> Metres {
    Metres(speed * REACTION + speed * speed / (2.0 * DECELERATION))
}

/// Emergency braking, in m/s². This figure is Contravía's own.
pub const EMERGENCY_DECELERATION: f64 = 1.0;
