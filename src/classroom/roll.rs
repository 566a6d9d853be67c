//! Who is in the class and how its clock is set, which is no part of the run; and the seats, by name.

use crate::line::Line;
use crate::sim::{Role, Simulation};
use serde::{Deserialize, Serialize};

pub const MOST_MEMBERS: usize = 64;
/// In characters.
pub const LONGEST_NAME: usize = 40;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Roll {
    pub members: Vec<Member>,
    /// The only seats that may be taken, unless it is empty.
    pub offered: Vec<String>,
    pub is_running: bool,
    pub speed: u32,
    /// The clock keeps real time while a trainee has something to do.
    pub slows_for_trainees: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    /// It is kept for one who is away.
    pub seat: Option<String>,
    pub is_present: bool,
    /// Automatic staff play the seat while its trainee is away.
    pub has_stand_in: bool,
    pub is_automatic: bool,
}

impl Roll {
    /// Whoever comes back may not type the same capitals.
    pub fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name.to_lowercase() == name.to_lowercase())
    }

    pub fn holder_of(&self, seat: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.seat.as_deref() == Some(seat))
    }

    pub fn offers(&self, seat: &str) -> bool {
        self.offered.is_empty() || self.offered.iter().any(|offered| offered == seat)
    }

    pub fn seat_of(&self, run: &Simulation, name: &str) -> Option<Role> {
        seat_named(run, self.member(name)?.seat.as_deref()?)
    }
}

/// One line of plain text, with nothing that hides or reorders what is around it.
pub fn tidy_name(typed: &str) -> Option<String> {
    let name = typed.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_plain = |letter: char| letter.is_alphanumeric() || letter.is_ascii_graphic() || " ·’ºª".contains(letter);
    ((1..=LONGEST_NAME).contains(&name.chars().count()) && name.chars().all(is_plain)).then_some(name)
}

/// Its stations, its CTCs, and its trains' drivers.
pub fn seats(run: &Simulation) -> Vec<Role> {
    let world = run.world();
    let drivers = run.trains_by_departure().into_iter().map(|train| Role::Driver(world.service(train).number));
    world.line().station_ids().map(Role::Station).chain(Role::ctcs(world.line())).chain(drivers).collect()
}

/// A station's code, `CTC` or a train's number, with more said only where that would name two seats.
pub fn seat_name(line: &Line, seat: Role) -> String {
    let is_a_code = |name: &str| line.stations.iter().any(|station| station.code.eq_ignore_ascii_case(name));
    match seat {
        Role::EveryRc => String::new(),
        Role::Station(station) => line.station(station).code.clone(),
        Role::Ctc(_) if Role::ctcs(line).first() == Some(&seat) && !is_a_code("CTC") => "CTC".into(),
        Role::Ctc(station) => format!("CTC:{}", line.station(station).code),
        Role::Driver(number) if is_a_code(&number.to_string()) => format!("train:{number}"),
        Role::Driver(number) => number.to_string(),
    }
}

pub fn seat_named(run: &Simulation, name: &str) -> Option<Role> {
    seats(run).into_iter().find(|&seat| seat_name(run.world().line(), seat) == name)
}
