//! A shunt, from agreeing it to reporting it back.

use crate::guide::advice::{Advice, Next, Task, attempt, makes_sense};
use crate::rules::{Action, Interlocking, Shunt, ShuntStage, Shunting, World, trouble};

pub fn advise(world: World, shunt: &Shunt) -> Option<Advice> {
    let (outlet, step) = (shunt.outlet, |step| Action::Shunt(shunt.outlet, step));
    let unlock = Action::Interlocking(Interlocking::UnlockThrough(outlet.station, outlet.track));
    let is_to_be_agreed = trouble::needs_agreement(world, outlet);
    let next = match shunt.stage {
        // Unlocking the route of a train that is about to be booked through would only have it locked again.
        stage if stage < ShuntStage::UnderWay && makes_sense(world, unlock) => {
            match world.procedures().any(|p| p.is_being_established() || !p.entries.is_empty()) {
                true => attempt(world, step(Shunting::Start)),
                false => attempt(world, unlock),
            }
        }
        ShuntStage::Wanted if is_to_be_agreed => attempt(world, step(Shunting::Ask)),
        ShuntStage::Asked if is_to_be_agreed => attempt(world, step(Shunting::Agree)),
        ShuntStage::Wanted | ShuntStage::Asked | ShuntStage::Agreed => attempt(world, step(Shunting::Start)),
        ShuntStage::UnderWay => Next::Step(step(Shunting::Finish)),
        ShuntStage::Back => attempt(world, step(Shunting::ReportBack)),
    };
    Some(Advice { task: Task::Shunt(outlet), next })
}
