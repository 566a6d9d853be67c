//! A train's run as phases of constant acceleration. Distances are metres along its own direction.

use crate::line::braking::DECELERATION;
use smallvec::{SmallVec, smallvec};

/// In m/s².
const ACCELERATION: f64 = 0.5;

/// Positions closer than this are the same.
pub const TOLERANCE: f64 = 1e-6;

/// A speed limit, in m/s, that holds until the head reaches `until`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zone {
    pub until: f64,
    pub limit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub time: f64,
    pub distance: f64,
    pub speed: f64,
}

/// The fastest run that keeps every limit and stops at the end of the last zone.
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Never empty. Acceleration is constant from each point to the next.
    points: SmallVec<[Point; 6]>,
}

impl Profile {
    pub fn plan(start: Point, zones: &[Zone]) -> Self {
        let zones = &zones[zones.iter().take_while(|zone| zone.until <= start.distance + TOLERANCE).count()..];
        let mut profile = Self { points: SmallVec::new() };
        profile.points.push(start);
        if let [only] = zones {
            profile.cross(only, 0.0);
        } else {
            std::iter::zip(zones, exit_speeds(zones)).for_each(|(zone, exit)| profile.cross(zone, exit));
        }
        // Only a start that is already at the end can have left some speed.
        if let Some(last) = profile.points.last_mut() {
            last.speed = 0.0;
        }
        profile
    }

    /// A run that has been made: the points, for as long as they do not go backward.
    pub fn through(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut kept: SmallVec<[Point; 6]> = SmallVec::new();
        for point in points {
            if kept.last().is_some_and(|last| point.distance < last.distance - TOLERANCE) {
                break;
            }
            kept.push(point);
        }
        (!kept.is_empty()).then_some(Self { points: kept })
    }

    fn cross(&mut self, zone: &Zone, exit: f64) {
        let Point { distance, speed, .. } = self.end();
        let (length, squared) = (zone.until - distance, speed * speed);
        if squared - 2.0 * DECELERATION * length >= exit * exit {
            // On the braking curve; or beyond it, when the train brakes as hard as it must.
            return self.reach(zone.until, exit);
        }
        let exit = exit.min(f64::sqrt(squared + 2.0 * ACCELERATION * length));
        let meeting =
            (2.0 * ACCELERATION * DECELERATION * length + DECELERATION * squared + ACCELERATION * exit * exit)
                / (ACCELERATION + DECELERATION);
        let top = meeting.sqrt().min(zone.limit);
        let rate = if top >= speed { ACCELERATION } else { -DECELERATION };
        self.reach(distance + (top * top - squared) / (2.0 * rate), top);
        self.reach(zone.until - (top * top - exit * exit) / (2.0 * DECELERATION), top);
        self.reach(zone.until, exit);
    }

    fn reach(&mut self, distance: f64, speed: f64) {
        let last = self.end();
        if distance > last.distance && last.speed + speed > 0.0 {
            let time = last.time + 2.0 * (distance - last.distance) / (last.speed + speed);
            self.points.push(Point { time, distance, speed });
        }
    }

    /// Where and when the train comes to a stand.
    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    fn phases(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn at(&self, time: f64) -> Point {
        let Some((from, to)) = self.phases().find(|(_, to)| time < to.time) else {
            return Point { time, ..self.end() };
        };
        let elapsed = (time - from.time).max(0.0);
        let speed = from.speed + (to.speed - from.speed) * elapsed / (to.time - from.time);
        Point { time, distance: from.distance + (from.speed + speed) / 2.0 * elapsed, speed }
    }

    /// When the head gets to `distance`, if it does.
    pub fn time_at(&self, distance: f64) -> Option<f64> {
        if distance <= self.points[0].distance + TOLERANCE {
            return Some(self.points[0].time);
        }
        let (from, to) = self.phases().find(|(_, to)| distance <= to.distance + TOLERANCE)?;
        let share = ((distance - from.distance) / (to.distance - from.distance)).min(1.0);
        let speed = f64::sqrt((from.speed * from.speed * (1.0 - share) + to.speed * to.speed * share).max(0.0));
        Some((from.time + 2.0 * (distance - from.distance) / (from.speed + speed)).min(to.time))
    }

    /// When the head goes beyond `distance`, which for a train that stands there is when it starts.
    pub fn time_leaving(&self, distance: f64) -> Option<f64> {
        let (from, _) = self.phases().find(|(_, to)| to.distance > distance + TOLERANCE)?;
        Some(self.time_at(distance)?.max(from.time))
    }

    /// When, from `after` on, the speed is first more than that.
    pub fn time_above(&self, speed: f64, after: f64) -> Option<f64> {
        if self.at(after).speed > speed {
            return Some(after);
        }
        let (from, to) = self.phases().find(|(_, to)| to.time > after && to.speed > speed)?;
        Some(
            (from.time + (to.time - from.time) * (speed - from.speed) / (to.speed - from.speed) + TOLERANCE).max(after),
        )
    }

    /// The points at which the acceleration changes, strictly between two times.
    pub fn changes(&self, after: f64, before: f64) -> impl Iterator<Item = Point> + '_ {
        self.points.iter().copied().filter(move |point| after < point.time && point.time < before)
    }
}

/// The speed at which each zone may be left, working back from the final stop.
fn exit_speeds(zones: &[Zone]) -> SmallVec<[f64; 8]> {
    let mut exits: SmallVec<[f64; 8]> = smallvec![0.0; zones.len()];
    for index in (1..zones.len()).rev() {
        let length = zones[index].until - zones[index - 1].until;
        let brakeable = f64::sqrt(exits[index] * exits[index] + 2.0 * DECELERATION * length);
        exits[index - 1] = brakeable.min(zones[index].limit).min(zones[index - 1].limit);
    }
    exits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::braking::{REACTION, stopping_distance};

    #[test]
    fn from_100_a_train_stops_in_about_1130_m_and_75_s() {
        let speed = 100.0 / 3.6;
        let distance = stopping_distance(speed).0;
        let profile =
            Profile::plan(Point { time: 0.0, distance: 0.0, speed }, &[Zone { until: distance, limit: speed }]);
        assert!((distance - 1130.0).abs() < 5.0, "{distance}");
        assert!((profile.end().time - 75.0).abs() < 1.0, "{:?}", profile.end());
        assert!((profile.at(REACTION).speed - speed).abs() < 1e-9 && profile.at(REACTION + 1.0).speed < speed);
    }

    #[test]
    fn a_lower_limit_is_met_where_it_begins_and_kept_to_its_end() {
        let zones = [
            Zone { until: 5000.0, limit: 40.0 },
            Zone { until: 5400.0, limit: 8.0 },
            Zone { until: 9000.0, limit: 40.0 },
        ];
        let profile = Profile::plan(Point { time: 0.0, distance: 0.0, speed: 0.0 }, &zones);
        let speed_at = |distance| profile.at(profile.time_at(distance).unwrap()).speed;
        for (distance, speed) in
            [(400.0, 20.0), (2000.0, 40.0), (5000.0, 8.0), (5400.0, 8.0), (8500.0, 20.0), (9000.0, 0.0)]
        {
            assert!((speed_at(distance) - speed).abs() < 1e-6, "at {distance}: {}", speed_at(distance));
        }
        assert_eq!(profile.time_at(9001.0), None);
    }
}
