//! What trouble asks of a run: engines and vehicles that no timetable has, trains that turn, and how a hazard ends.

use super::simulation::Simulation;

use crate::rules::{Action, Hazard, HazardKind, Lapse, Move, Rescuing, Service, ServiceKind, TrainId};
use crate::sim::inputs::Timetabled;
use crate::sim::motion::{Body, Encounter, Runner, encounter, kmh};

use std::sync::Arc;

impl Simulation {
    /// Adds the engine, the vehicles or the gang, unless the run has it already.
    pub(in crate::sim) fn provide(&mut self, wanted: Option<Service>) {
        if let Some(service) = wanted.filter(|wanted| self.railway.lacks(wanted)) {
            self.timetable(Timetabled::untimed(service, self.now));
        }
    }

    /// After an action that may have brought something onto the line, taken it off, or given a train another way to go.
    pub(super) fn fit_runners(&mut self, action: Action, only: Option<TrainId>) {
        let (world, now) = (self.railway.view(&self.state), self.now);
        for train in world.trains().iter().filter(|train| only.is_none_or(|id| id == train.id)) {
            let has_new_speed = matches!(action, Action::Lapse(id, Lapse::Hurry(_)) | Action::Rescue(id, Rescuing::Couple) if id == train.id);
            match self.runners.of_mut(train.id) {
                Some(runner) if runner.heading != train.heading => {
                    self.record.note_motion(runner, now);
                    runner.turn(world, train, now);
                    self.record.note_turn(runner, now);
                }
                Some(runner) if has_new_speed => runner.take_new_limits(world, train),
                None if world.timetabled(train.id).kind != ServiceKind::Train => {
                    let mut runner = Runner::appear(world, train, now, now);
                    self.following
                        .iter()
                        .for_each(|following| runner.keep_to(following.journal.path_of(train.id), now));
                    Arc::make_mut(&mut self.departures)[train.id.index()] = now;
                    self.record.note_provided(world, train, &runner, now);
                    self.runners.add(runner);
                }
                _ => {}
            }
        }
        if let Action::Rescue(..) = action {
            let engines = (0..world.services().len() as u32).map(TrainId).filter(|&id| world.train(id).is_none());
            for id in engines.filter(|&id| world.timetabled(id).kind == ServiceKind::RescueEngine) {
                self.runners.of(id).into_iter().for_each(|runner| self.record.note_turn(runner, now));
                self.runners.remove(id);
            }
        }
    }

    /// `None` in a frozen run, whose times mean nothing, and for vehicles whose place is known only roughly.
    pub(super) fn encounter_of(&self, hazard: Hazard, action: Action) -> Option<Encounter> {
        let (world, now) = (self.world(), self.now);
        (!self.is_frozen() && !hazard.trains.iter().any(|&id| world.is_incomplete(id))).then_some(())?;
        let body = |id| {
            let train = world.train(id)?;
            Some(Body::of_train(world, train, self.runners.of(id)?.whole_plan(world, train, now), now.0))
        };
        let [first, second] = hazard.trains;
        Some(match (hazard.kind, action) {
            (HazardKind::Obstruction | HazardKind::Shunt, Action::Move(_, Move::Reach(at))) => {
                encounter(body(first)?, Body::lying_at(at.metres().0), now.0)
            }
            (HazardKind::Fouling, _) => return None,
            (HazardKind::SharedCanton, _) => Encounter::NearMiss(body(first)?.gap_to(&body(second)?).round() as u32),
            _ if first == second => {
                Encounter::Passing(Some(kmh(self.runners.of(first)?.speed(now) / 3.6)).filter(|speed| speed.0 > 0)?)
            }
            _ => encounter(body(first)?, body(second)?, now.0),
        })
    }
}
