//! The `class` table of an act: what was done to the run as a class, and from which seat.

use super::run_file;
use crate::files::syntax::keys::Keys;
use crate::files::syntax::table::{Read, Value};
use crate::line::Line;
use crate::sim::{ClassInput, Clock, Input, Mode, SeatAct};
use crate::text::phrase;

const KEYS: [&str; 8] = ["does", "mode", "role", "station", "train", "trainee", "act", "exchange"];
const VERBS: [&str; 7] = ["open", "seat", "act", "readback", "challenge", "hangup", "close"];

pub fn read(value: &Value, line: &Line) -> Read<ClassInput> {
    let table = value.inner(&KEYS)?;
    let seat = || table.require("role").and_then(|_| run_file::role(&table, line));
    let exchange = || table.require("exchange")?.whole(1..=u32::MAX).map(|number| number as usize - 1);
    Ok(match table.require("does")?.choice(&VERBS.map(|verb| (verb, verb)))? {
        "open" => ClassInput::Open(table.require("mode")?.choice(&Mode::ALL.map(|mode| (mode.id(), mode)))?),
        "seat" => ClassInput::Seat(seat()?, table.optional("trainee", Value::text)?),
        "act" => ClassInput::Act(seat()?, seat_act(&table.require("act")?, line)?),
        "readback" => ClassInput::Act(seat()?, SeatAct::ReadBack(exchange()?)),
        "challenge" => ClassInput::Act(seat()?, SeatAct::Challenge(exchange()?)),
        "hangup" => ClassInput::Act(seat()?, SeatAct::HangUp),
        _ => ClassInput::Close,
    })
}

fn seat_act(value: &Value, line: &Line) -> Read<SeatAct> {
    let keys: Vec<_> = run_file::act_keys().into_iter().filter(|&key| key != "class").collect();
    match run_file::read_act(&value.inner(&keys)?, line)?.1 {
        Input::Step(step, written) => Ok(SeatAct::Step(step, written)),
        Input::Drive(control) => Ok(SeatAct::Drive(control)),
        Input::Mark(marked) => Ok(SeatAct::Mark(marked)),
        _ => Err(value.error(phrase!("classroom-not-a-seats-act"))),
    }
}

pub fn write(line: &Line, time: Clock, input: &ClassInput) -> Keys {
    let does = |verb| Keys::default().text("does", verb);
    let from = |verb, seat| run_file::write_role(does(verb), line, seat);
    let act = |seat, input| from("act", seat).put("act", run_file::write_act(line, time, &input).inline());
    match input.clone() {
        ClassInput::Open(mode) => does("open").text("mode", mode.id()),
        ClassInput::Seat(seat, name) => from("seat", seat).text("trainee", &name.unwrap_or_default()),
        ClassInput::Act(seat, SeatAct::Step(step, written)) => act(seat, Input::Step(step, written)),
        ClassInput::Act(seat, SeatAct::Drive(control)) => act(seat, Input::Drive(control)),
        ClassInput::Act(seat, SeatAct::Mark(marked)) => act(seat, Input::Mark(marked)),
        ClassInput::Act(seat, SeatAct::ReadBack(index)) => from("readback", seat).put("exchange", index + 1),
        ClassInput::Act(seat, SeatAct::Challenge(index)) => from("challenge", seat).put("exchange", index + 1),
        ClassInput::Act(seat, SeatAct::HangUp) => from("hangup", seat),
        ClassInput::Close => does("close"),
    }
}
