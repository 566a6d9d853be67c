//! Where the km posts jump or start again.
//!
//! A [`Km`] is counted on from the line's first count as if there were no break, so the difference of two is a true
//! distance. People see and type a [`Posted`] km.

use super::{Km, Line, Metres};

/// A km as the posts beside the track give it. Two places on a line may have the same.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Posted(pub f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KmBreak {
    pub km: Km,
    /// What the posts count on from.
    pub becomes: Posted,
}

impl KmBreak {
    /// How far the posts beyond it are ahead of the unbroken count.
    pub fn lead(self) -> Metres {
        Metres::from(Km(self.becomes.0)) - self.km.into()
    }
}

impl Posted {
    /// Where it lies, on a stretch whose posts have that lead.
    pub fn less(self, lead: Metres) -> Km {
        (Metres::from(Km(self.0)) - lead).km()
    }
}

impl Km {
    pub fn plus(self, lead: Metres) -> Posted {
        Posted((Metres::from(self) + lead).km().0)
    }
}

impl Line {
    pub const MOST_KM_BREAKS: usize = 100;

    /// How far the posts there are ahead of the unbroken count. A break itself belongs to the count that it ends.
    pub fn lead_at(&self, km: Km) -> Metres {
        self.km_breaks.iter().rfind(|each| each.km < km).map_or(Metres(0.0), |each| each.lead())
    }

    pub fn posted(&self, km: Km) -> Posted {
        km.plus(self.lead_at(km))
    }

    pub fn km_break_at(&self, km: Km) -> Option<KmBreak> {
        self.km_breaks.iter().copied().find(|each| each.km == km)
    }

    /// The place with that km which is nearest to `near`. There is none if a break skips it.
    pub fn find_posted(&self, posted: Posted, near: Km) -> Option<Km> {
        let starts = [None].into_iter().chain(self.km_breaks.iter().map(Some));
        let ends = self.km_breaks.iter().map(Some).chain([None]);
        let ends_of_line = self.stations.first().zip(self.stations.last());
        let places = starts.zip(ends).filter_map(|(start, end)| {
            let km = posted.less(start.map_or(Metres(0.0), |start| start.lead()));
            let holds = |km: Km| start.is_none_or(|start| start.km <= km) && end.is_none_or(|end| km <= end.km);
            // Another count would have any km at all somewhere beyond the end of the line.
            let is_on_line = ends_of_line.is_some_and(|(first, last)| first.km <= km && km <= last.km);
            (holds(km) && (holds(near) || is_on_line)).then_some((!is_on_line, km))
        });
        let away = |km: Km| (km.0 - near.0).abs();
        places.min_by(|a, b| a.0.cmp(&b.0).then(away(a.1).total_cmp(&away(b.1)))).map(|(_, km)| km)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{BlockSystem, samples::line_at};

    /// The posts run from 100 to 110, from 115 to 125, and from 120 to 130.
    fn broken() -> Line {
        let km_breaks = [(110.0, 115.0), (120.0, 120.0)].map(|(km, to)| KmBreak { km: Km(km), becomes: Posted(to) });
        Line { km_breaks: km_breaks.into(), ..line_at(BlockSystem::Bau, false, &[100.0, 112.0, 130.0]) }
    }

    #[test]
    fn each_place_has_the_km_of_its_own_count() {
        let posted = [99.0, 110.0, 110.001, 120.0, 121.5].map(|km| broken().posted(Km(km)).0);
        assert_eq!(posted, [99.0, 110.0, 115.001, 125.0, 121.5]);
    }

    #[test]
    fn a_posted_km_is_found_nearby_unless_it_is_skipped() {
        let find = |posted, near| broken().find_posted(Posted(posted), Km(near)).map(|km| km.0);
        assert_eq!([find(122.0, 112.0), find(122.0, 129.0), find(104.0, 129.0)], [117.0, 122.0, 104.0].map(Some));
        assert_eq!([find(112.0, 105.0), find(140.0, 105.0), find(140.0, 130.0)], [None, None, Some(140.0)]);
    }
}
