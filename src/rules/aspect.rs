//! What each signal shows. Aspects are never stored: they follow from the indications.

use super::state::Permit;
use super::{Fault, SignalFault, TrainId, World};
use crate::line::{Direction, Family, Passage, Place, Signal, SignalId, SignalKind, StationTrack, Stretch, Track};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    ViaLibre,
    ViaLibreCondicional,
    AnuncioDePrecaucion,
    AnuncioDeParada,
    MovimientoAutorizado,
    Parada(StopCause),
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopCause {
    NoRoute,
    KeptClosed,
    Occupied(Option<TrainId>),
    BlockDirection,
    BlockFailed,
    /// The signal itself has failed.
    Faulty,
    /// Its points are not detected as lying right.
    Points,
}

impl<'a> World<'a> {
    pub fn aspect(self, id: SignalId) -> Aspect {
        if let Some(aspect) = self.restriction(id) {
            return aspect;
        }
        let signal = self.layout.signal(id);
        let next = self.next_announced_signal(signal);
        let next_at_stop = next.is_none_or(|next| self.restriction(next).is_some());
        match signal.kind {
            SignalKind::Retroceso => Aspect::MovimientoAutorizado,
            SignalKind::Protection | SignalKind::Marker => Aspect::ViaLibre,
            // Failed, one that has no stop aspect counts as showing the worst that it can (RCF 5.1.3.7).
            SignalKind::Advance if self.signal_fault(id).is_some() => Aspect::AnuncioDeParada,
            SignalKind::Preadvance if self.signal_fault(id).is_some() => Aspect::ViaLibreCondicional,
            SignalKind::Preadvance if next.is_some_and(|next| self.aspect(next) == Aspect::ViaLibre) => {
                Aspect::ViaLibre
            }
            SignalKind::Preadvance => Aspect::ViaLibreCondicional,
            _ if next_at_stop => Aspect::AnuncioDeParada,
            _ if next.and_then(|next| self.route_from(next)).is_some_and(|r| r.passage.diverges()) => {
                Aspect::AnuncioDePrecaucion
            }
            _ => Aspect::ViaLibre,
        }
    }

    /// Whether its aspect is other than stop or dark, which takes no look at the next signal.
    pub fn lets_pass(self, id: SignalId) -> bool {
        self.restriction(id).is_none()
    }

    /// The places from `first` to the signal that ends their canton.
    pub fn canton_from(self, first: Option<Place>, heading: Direction) -> impl Iterator<Item = Place> + 'a {
        std::iter::successors(first, move |&place| {
            if self.ends_canton(place, heading) { None } else { self.next_place(place, heading) }
        })
    }

    pub fn canton_after(self, id: SignalId) -> impl Iterator<Item = Place> + 'a {
        let signal = self.layout.signal(id);
        self.canton_from(self.next_place(signal.place, signal.heading), signal.heading)
    }

    pub fn ends_canton(self, place: Place, heading: Direction) -> bool {
        if self.is_continuously_spaced(place) {
            return true;
        }
        let Some(signal) = self.layout.signal_ending(place, heading).map(|id| self.layout.signal(id)) else {
            return false;
        };
        if let (SignalKind::Marker, Place::OpenLine { section, track, .. }) = (signal.kind, place) {
            return self.widen(section.stretch()).is_some_and(|hop| self.family(hop, track) == Family::Bca);
        }
        let at_open_station = signal.kind.guards_route() && !self.post(signal.station).closed;
        // Where BA gives way to BLA at a closed station, the BLA's canton begins at its exit signal.
        let behind = self.line().beside(signal.station, heading.opposite());
        if signal.kind == SignalKind::Exit && !signal.absent && behind.is_some_and(|own| own.block.has_signal_cantons())
        {
            return true;
        }
        at_open_station
            || self.divides_bsl(signal)
            || (signal.kind != SignalKind::Protection && self.has_signal_cantons(signal))
    }

    /// A BSL canton lies between signals that can show stop (RCF 1.5.1.13.5), as a closed station's can. With no exit
    /// signal there, nothing would guard the line beyond, so the canton runs on.
    pub(super) fn divides_bsl(self, signal: &Signal) -> bool {
        let is_closed = signal.kind.guards_route() && !signal.absent && self.post(signal.station).closed;
        let exit = || {
            let (hop, passage) = (self.hop(signal.station, signal.heading)?, self.through_passage(signal)?);
            (self.family(hop, passage.track) == Family::Bsl).then_some(())?;
            self.layout.signal_ending(passage.platform(), signal.heading)
        };
        is_closed && exit().is_some_and(|id| !self.layout.signal(id).absent)
    }

    pub(super) fn has_signal_cantons(self, signal: &Signal) -> bool {
        let section = match signal.place {
            Place::OpenLine { section, .. } => Some(section),
            _ => self.line().section_beside(signal.station, signal.heading),
        };
        section.is_some_and(|id| self.line().section(id).block.has_signal_cantons())
    }

    fn next_announced_signal(self, signal: &Signal) -> Option<SignalId> {
        let step = |&place: &Place| self.next_place(place, signal.heading);
        std::iter::successors(step(&signal.place), step)
            .filter_map(|place| self.layout.signal_ending(place, signal.heading))
            .find(|&id| {
                let next = self.layout.signal(id);
                // With no entry signal to repeat it, a stop inside the station has to be announced from here.
                let is_open_gap = next.absent && next.kind == SignalKind::Entry && self.restriction(id).is_none();
                !is_open_gap
                    && !matches!(next.kind, SignalKind::Protection | SignalKind::Preadvance | SignalKind::Marker)
            })
    }

    /// Parada or dark, if the signal shows either.
    fn restriction(self, id: SignalId) -> Option<Aspect> {
        let signal = self.layout.signal(id);
        let has_stop = self.can_show_stop(id);
        let aspect = match signal.place {
            _ if has_stop && self.signal_fault(id) == Some(SignalFault::Dark) => Some(Aspect::Dark),
            _ if has_stop && self.signal_fault(id).is_some() => Some(Aspect::Parada(StopCause::Faulty)),
            Place::OpenLine { section, track, .. } if !signal.kind.guards_route() => {
                self.open_line_restriction(id, section.stretch(), track)
            }
            _ => self.route_signal_stop(id).map(Aspect::Parada),
        }?;
        let held =
            self.state.belief.permits.iter().any(|&(_, signal, permit)| (signal, permit) == (id, Permit::TooClose));
        (!held).then_some(aspect)
    }

    /// BA's intermediate and advance signals, which a driver may pass by himself (RCF 2.1.2.7.2).
    pub fn has_letter_p(self, id: SignalId) -> bool {
        matches!(self.layout.signal(id).kind, SignalKind::Intermediate | SignalKind::Advance) && self.can_show_stop(id)
    }

    fn can_show_stop(self, id: SignalId) -> bool {
        let signal = self.layout.signal(id);
        signal.kind != SignalKind::Preadvance && (signal.kind != SignalKind::Advance || self.has_stop_aspect(signal))
    }

    /// Only BA's advance signal ends a canton, and not on the wrong line (RCF 4.3.1.1, 4.2.2.1).
    fn has_stop_aspect(self, advance: &Signal) -> bool {
        let contravia = matches!(advance.place, Place::OpenLine { section, track, .. } if self.line().section(section).is_contravia(track, advance.heading));
        self.has_signal_cantons(advance) && !contravia
    }

    fn open_line_restriction(self, id: SignalId, section: Stretch, track: Track) -> Option<Aspect> {
        let signal = self.layout.signal(id);
        let failed = self.block_failed(section, track);
        let hop = self.widen(section).unwrap_or(section);
        match signal.kind {
            _ if signal.absent => Some(Aspect::Dark),
            SignalKind::Advance if !self.has_stop_aspect(signal) => None,
            SignalKind::Advance if failed => Some(Aspect::Parada(StopCause::BlockFailed)),
            _ if failed => Some(Aspect::Dark),
            SignalKind::Marker if self.family(hop, track) != Family::Bca => Some(Aspect::Dark),
            SignalKind::Preadvance => None,
            SignalKind::Protection if self.has_fault(section, track, Fault::LinePoints) => {
                Some(Aspect::Parada(StopCause::Points))
            }
            SignalKind::Protection => self.occupation(self.canton_after(id).take(1)).map(Aspect::Parada),
            _ if !self.block_faces(self.widen(section), track, signal.heading) => {
                Some(Aspect::Parada(StopCause::BlockDirection))
            }
            _ => self.occupation(self.canton_after(id)).map(Aspect::Parada),
        }
    }

    fn block_faces(self, hop: Option<Stretch>, track: Track, heading: Direction) -> bool {
        hop.is_some_and(|hop| {
            if self.section_of(hop).block.is_two_way() {
                self.block_direction(hop, track) == Some(heading)
            } else {
                track.normal_direction() == heading
            }
        })
    }

    /// A train that is really there comes before a false occupation.
    fn occupation(self, places: impl Iterator<Item = Place>) -> Option<StopCause> {
        let trains = places.filter(|&place| self.shows_occupied(place)).map(|place| self.train_on(place));
        trains.reduce(Option::or).map(StopCause::Occupied)
    }

    fn route_signal_stop(self, id: SignalId) -> Option<StopCause> {
        let signal = self.layout.signal(id);
        let passage = match (self.route_from(id), self.through_passage(signal)) {
            (Some(route), _) if route.open => route.passage,
            (Some(_), _) => return Some(StopCause::KeptClosed),
            // Where there is no signal, nothing holds a train on a through route (RCF 4.5.1.1.2 b.1).
            (None, Some(_))
                if signal.absent && (signal.kind == SignalKind::Exit || self.post(signal.station).closed) =>
            {
                return None;
            }
            (None, Some(passage)) if self.through_faces(passage, signal.heading) => passage,
            // The CTC opens the signal for a contravía train that is booked through (RCF 4.4.3.3.9).
            (None, Some(passage))
                if signal.kind != SignalKind::Exit && self.opens_for_contravia(passage, signal.heading) =>
            {
                passage
            }
            (None, Some(_)) => return Some(StopCause::BlockDirection),
            (None, None) => return Some(StopCause::NoRoute),
        };
        if self.post(signal.station).points_failed[signal.side() as usize] && !signal.absent {
            return Some(StopCause::Points);
        }
        if signal.kind != SignalKind::Exit {
            return self.occupation([Place::Points(passage), passage.platform()].into_iter());
        }
        let hop = self.hop(signal.station, signal.heading);
        if hop.is_none_or(|hop| self.block_failed(hop, passage.track)) {
            return Some(StopCause::BlockFailed);
        }
        self.occupation(self.canton_after(id))
            .filter(|_| hop.is_some_and(|hop| self.family(hop, passage.track).detects_trains()))
    }

    fn opens_for_contravia(self, Passage { station, track, .. }: Passage, heading: Direction) -> bool {
        let booked =
            self.booked_through(station, track).filter(|_| !self.post(station).closed && !self.is_cut_off(station));
        let notice = booked
            .and_then(|id| self.train(id))
            .filter(|train| train.heading == heading)
            .and_then(|train| self.notice_of(train));
        notice.is_some_and(|notice| notice.kind == super::NoticeKind::Contravia)
    }

    pub fn through_passage(self, signal: &Signal) -> Option<Passage> {
        let track = match signal.place {
            Place::Platform { track: StationTrack::Main(track), .. } | Place::OpenLine { track, .. } => track,
            _ => Track::I,
        };
        let [Place::Points(down), platform, Place::Points(up)] = self.through_places(signal.station, track) else {
            return None;
        };
        let is_on_it = signal.kind != SignalKind::Exit || signal.place == platform;
        (is_on_it && self.is_through(signal.station, track)).then_some(if signal.side() == Direction::Up {
            up
        } else {
            down
        })
    }

    /// A through route's signals work by themselves, for the way that the coming train runs.
    fn through_faces(self, Passage { station, track, .. }: Passage, heading: Direction) -> bool {
        let (behind, ahead) = (self.hop(station, heading.opposite()), self.hop(station, heading));
        let inside = |place| {
            self.trains_in(Stretch::at(station)).iter().any(|train| train.heading == heading && train.is_on(place))
        };
        let coming =
            self.block_faces(behind, track, heading) || self.through_places(station, track).into_iter().any(inside);
        coming
            && ahead.is_some_and(|hop| {
                !self.section_of(hop).is_contravia(track, heading)
                    && self.block_direction(hop, track) != Some(heading.opposite())
            })
    }
}
