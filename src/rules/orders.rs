//! Takes each order to the subjects that have something to say of it.

use super::state::{Party, Railway, State, World};
use super::step::{Blanks, Order, Rule, Step, Verbs, Verdict, only_if};
use super::{equipment, stations, telephone, trouble};
use crate::line::{Control, StationId};

impl Step for Order {
    type On = ();

    /// Files write an order as an event, by [`Order::id`].
    fn verbs(_: &Blanks) -> Verbs<Self> {
        Vec::new()
    }

    fn blanks(self, (): ()) -> Blanks {
        Blanks::default()
    }

    fn actor(self, _: World, (): ()) -> Option<Party> {
        Some(Party::Pm)
    }

    fn station(self, world: World, (): ()) -> Option<StationId> {
        if let Self::Incident(incident) = self {
            trouble::station_of_incident(world, incident)
        } else {
            Order::station(self)
        }
    }

    fn reason(self, _: World, (): ()) -> Option<Rule> {
        None
    }

    fn check(self, world: World, (): (), verdict: &mut Verdict) -> Option<()> {
        if let Some((stretch, track)) = self.extent() {
            Self::tracks(world.line(), stretch, track).next()?;
        }
        match self {
            Self::Establish { regime, stretch, track } => {
                telephone::check_establishing(world, regime, stretch, track, verdict)
            }
            Self::Restore { stretch, track } => telephone::check_restoring(world, stretch, track, verdict),
            Self::Join { .. } | Self::Withdraw { .. } => telephone::check_change_order(world, self, verdict),
            Self::SetClosed(station, closed) => stations::check_closing(world, station, closed, verdict)?,
            Self::Staff(station) => only_if(!world.post(station).closed)?,
            Self::EmergencyMl(station) => {
                only_if(world.post(station).control == Control::Central)?;
                stations::check_mode(world, station, Control::Local, verdict)?;
            }
            Self::SetControl(station, control) => {
                stations::check_mode(world, station, control, verdict)?;
                telephone::check_control_change(world, station, control, verdict);
            }
            Self::Incident(incident) => trouble::check_incident(world, incident, verdict)?,
            _ => equipment::check_fault(world, self, verdict)?,
        }
        Some(())
    }

    fn apply(self, railway: &Railway, state: &mut State, (): ()) -> Option<()> {
        match self {
            Self::Establish { regime, stretch, track } => {
                telephone::order_establishing(railway, state, regime, stretch, track)?
            }
            Self::Restore { stretch, track } => telephone::order_restoring(railway, state, stretch, track)?,
            Self::Join { .. } | Self::Withdraw { .. } => telephone::order_change(railway, state, self),
            Self::SetClosed(station, closed) => {
                stations::set_closed(railway, state, station, closed);
                telephone::forget_pointless(railway, state);
            }
            Self::Staff(station) => state.truth.posts[station.index()].has_rc = true,
            Self::EmergencyMl(station) => {
                let post = &mut state.truth.posts[station.index()];
                (post.control, post.in_emergency) = (Control::Local, true);
                telephone::defer_stations_inside_runs(railway, state);
            }
            Self::SetControl(station, control) => state.set_control(station, control),
            Self::Incident(incident) => trouble::apply_incident(railway, state, incident)?,
            _ => {
                equipment::apply_fault(railway, state, self)?;
                if let Self::FailBlock { stretch, track } | Self::RepairBlock { stretch, track } = self {
                    telephone::note_block(state, stretch, track, matches!(self, Self::FailBlock { .. }));
                }
                telephone::defer_stations_inside_runs(railway, state);
            }
        }
        Some(())
    }
}
