//! Who can work each station from afar: a CTC, or the RC of another station.

use super::{Control, Direction, Line, StationId, Stretch};

/// One CTC, named by the first station that it works. The CTC that has no name is `Area::default()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Area(Option<StationId>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Centre {
    Ctc(Area),
    Station(StationId),
}

impl Line {
    pub fn area(&self, station: StationId) -> Area {
        let name = &self.station(station).ctc_area;
        Area(if name.is_empty() { None } else { self.station_ids().find(|&id| self.station(id).ctc_area == *name) })
    }

    /// As in "CTC" or "CTC Norte".
    pub fn area_name(&self, area: Area) -> String {
        area.0.map_or("CTC".into(), |station| format!("CTC {}", self.station(station).ctc_area))
    }

    pub fn touches_ctc(&self, station: StationId) -> bool {
        self.sections_beside(station).any(|section| section.ctc)
    }

    /// Who works the station when it is in MC.
    pub fn centre(&self, station: StationId) -> Option<Centre> {
        let by_station = self.station(station).worked_from.map(Centre::Station);
        by_station.or_else(|| self.touches_ctc(station).then(|| Centre::Ctc(self.area(station))))
    }

    /// The same for one of its sides: a CTC does not work the side on which it has ended.
    pub fn centre_of_side(&self, station: StationId, side: Direction) -> Option<Centre> {
        let beyond_ctc = self.beside(station, side).is_some_and(|section| !section.ctc);
        self.centre(station).filter(|centre| matches!(centre, Centre::Station(_)) || !beyond_ctc)
    }

    /// The one RC who can work both ends of the stretch, if there is one.
    pub fn centre_over(&self, stretch: Stretch) -> Option<Centre> {
        let of = |station, side| self.centre_of_side(station, side).unwrap_or(Centre::Station(station));
        let (low, high) = (of(stretch.low, Direction::Up), of(stretch.high, Direction::Down));
        (low == high).then_some(low)
    }

    /// Whether the station is the one that works the stretch, and so keeps its own mode.
    pub fn is_centre_over(&self, station: StationId, stretch: Stretch) -> bool {
        self.centre_over(stretch) == Some(Centre::Station(station))
    }

    /// Where nobody can work a side from afar, somebody on the spot has to.
    pub fn needs_own_rc(&self, station: StationId) -> bool {
        Direction::BOTH.into_iter().any(|side| self.centre_of_side(station, side).is_none())
    }

    pub fn standard_control(&self, station: StationId) -> Control {
        if self.needs_own_rc(station) { Control::Local } else { Control::Central }
    }

    pub fn initial_control(&self, station: StationId) -> Control {
        self.station(station).control.unwrap_or(self.standard_control(station))
    }
}
