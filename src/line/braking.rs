//! How long a train takes to stop, with the figures of V. Canosa, *Los sistemas de bloqueo en el ferrocarril*.

use super::Metres;

/// Seconds from the need to stop until the brakes bite.
pub const REACTION: f64 = 6.0;
/// Service braking, in m/s².
pub const DECELERATION: f64 = 0.4;

/// From a speed in m/s to a stand, reaction included.
pub fn stopping_distance(speed: f64) -> Metres {
    Metres(speed * REACTION + speed * speed / (2.0 * DECELERATION))
}
