//! A class in the window. The `doorway` leads into one, and the `room` then has the window to itself.

mod doorway;
mod instructor;
mod lobby;
mod room;
mod telephone;
mod top_bar;

pub use doorway::Doorway;
pub use room::Room;

use super::command::Command;
use crate::classroom::Steering;
use crate::sim::SeatAct;

pub enum ClassroomCommand {
    AskToOpen,
    AskToJoin,
    /// The doorway's main button.
    Enter,
    CloseDoorway,
    DiscardRecovered,
    TakeSeat(String),
    Answer(SeatAct),
    Steer(Steering),
    /// The view of the trainee of that name, or else the instructor's own.
    Watch(Option<String>),
    /// The address and the code, large.
    Project(bool),
    /// Whether the question "end the class?", or "leave it?", is on screen.
    AskToGo(bool),
    Leave,
}

impl From<ClassroomCommand> for Command {
    fn from(command: ClassroomCommand) -> Self {
        Self::Classroom(command)
    }
}

impl From<Steering> for Command {
    fn from(steering: Steering) -> Self {
        ClassroomCommand::Steer(steering).into()
    }
}
