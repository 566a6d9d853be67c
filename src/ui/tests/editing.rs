//! Drawing a line and planning a scenario, with the pointer and the keys.

use super::*;
use crate::line::{BlockSystem, Control, Direction, Km, Opening, SectionId, SignalKind, StationId};
use eframe::egui::{pos2, vec2};

impl User {
    /// In the editor, on a new line of two stations 22 km apart.
    pub(super) fn draw_line(&mut self) -> &mut Self {
        let new = self.centre_of("New line");
        self.click_at(new).drag(pos2(100.0, 400.0), pos2(892.0, 400.0))
    }

    /// A point on a section's track, so far along it.
    fn along(&self, track: &str, share: f32) -> Pos2 {
        let rect = self.window.get_by_label(track).rect();
        rect.left_center().lerp(rect.right_center(), share)
    }

    #[track_caller]
    fn point_and_click(&mut self, name: &str) -> &mut Self {
        let at = self.centre_of(name);
        self.click_at(at)
    }

    fn use_tool(&mut self, tool: &str, at: impl Fn(&Self) -> Pos2) -> &mut Self {
        let button = self.window.get_by_role_and_label(Role::RadioButton, tool).rect().center();
        let at = at(self.click_at(button));
        self.click_at(at)
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.document().line.stations.iter().map(|station| station.name.as_str()).collect()
    }
}

fn drawn() -> User {
    let mut user = User::new(Language::En);
    user.draw_line();
    user
}

const TRACK_I: &str = "Track I, Robledo – Salinas";

#[test]
fn a_newcomer_draws_four_stations_with_the_mouse_and_is_guided_through_a_bt() {
    let mut user = drawn();
    user.click_at(user.along(TRACK_I, 0.33));
    user.click_at(user.along("Track I, Fuentes – Salinas", 0.5));
    assert_eq!(user.names(), ["Robledo", "Fuentes", "Molinos", "Salinas"]);

    let standard = user.document().line.open_signals(SectionId(0)).into_owned();
    let advance = user.centre_of("Signal Fuentes E'1");
    user.drag(advance, advance + vec2(9.0, 0.0));
    user.use_tool("Signal", |user| user.along("Track II, Robledo – Fuentes", 0.93) + vec2(0.0, -2.0));
    let signals = user.document().line.open_signals(SectionId(0)).into_owned();
    let advance_km =
        |signals: &[crate::line::OpenSignal]| signals.iter().find(|s| s.kind == SignalKind::Advance).unwrap().km;
    assert!(signals.len() == standard.len() + 1 && advance_km(&signals) > advance_km(&standard));

    user.point_and_click("Mode of Robledo").point_and_click("Mode of Fuentes");
    let modes: Vec<_> =
        user.document().line.station_ids().map(|id| user.document().line.initial_control(id).name()).collect();
    assert_eq!(modes, ["ML", "ML", "MC", "MC"]);

    user.point_and_click("Simulate this line")
        .point_and_click("Track I, Robledo – Fuentes")
        .point_and_click("Fail the block");
    user.point_and_click("Order BT (Enter)").expect("Establish BT").follow_guide_to("Established");
    assert_eq!(user.run().codes(), "L4.10 L4.11");
}

#[test]
fn each_tool_adds_its_thing() {
    let mut user = drawn();
    user.use_tool("Halt", |user| user.along(TRACK_I, 0.25));
    user.use_tool("Level crossing", |user| user.along(TRACK_I, 0.45)).click("Protected");
    user.use_tool("Points", |user| user.along(TRACK_I, 0.65));
    user.use_tool("Loop", |user| user.centre_of("Track 2 of Salinas") - vec2(0.0, 22.0));
    user.click("Speed limit").click("temporary (LTV)");
    user.drag(user.along(TRACK_I, 0.1), user.along(TRACK_I, 0.35)).enter("Speed, km/h", "30");
    user.use_tool("Junction", |user| user.along(TRACK_I, 0.85));
    user.use_tool("Track", |user| user.along("Track II, Robledo – Molinos", 0.55));
    let line = &user.document().line;
    assert_eq!((line.halts.len(), line.crossings[0].protected, line.sections[0].points.len()), (1, false, 1));
    assert_eq!((line.stations[2].loops, line.stations[1].branch), ([1, 1], Some(Direction::Up)));
    assert!(
        line.limits[0].temporary && line.limits[0].speed.0 == 30 && line.limits[0].to.0 - line.limits[0].from.0 > 4.0
    );
    assert_eq!((line.sections[0].tracks, line.sections[0].block), (3, BlockSystem::Bab));
    user.expect("No problems");
}

#[test]
fn a_crossover_or_a_stations_signal_is_deleted_and_laid_again() {
    let mut user = drawn();
    let standard = user.document().clone();
    let crossover = user.press(Key::V).centre_of("Crossover I→II at Robledo, toward Salinas");
    user.click_at(crossover).press(Key::Delete).point_and_click("Signal Robledo R2").press(Key::Delete);
    assert_eq!(user.document().line.stations[0].crossovers.as_ref().map(Vec::len), Some(1));
    user.use_tool("Crossover", |_| crossover);
    user.use_tool("Signal", |user| {
        user.centre_of("No entry signal: track I into Robledo, from Salinas") - vec2(10.0, 0.0)
    });
    assert_eq!(user.document(), &standard);
}

#[test]
fn a_drag_shows_as_it_goes_is_one_step_to_undo_and_escape_gives_it_up() {
    let mut user = drawn();
    let (start, from) = (user.document().clone(), user.centre_of("Station Salinas") - vec2(0.0, 20.0));
    let to = from - vec2(100.0, 0.0);
    user.pull(from, to).settle();
    assert!((user.centre_of("Station Salinas").x - to.x).abs() < 4.0 && user.document() == &start);
    user.press(Key::Escape).button(to, PointerButton::Primary, false).settle();
    assert_eq!(user.document(), &start);

    let moved = user.drag(from, to).document().clone();
    assert!(moved.line.stations[1].km < Km(19.0));
    user.click("More…").click("Undo: Move: Station Salinas");
    assert_eq!(user.document(), &start);
    assert_eq!(user.command(Key::Y).document(), &moved);
}

#[test]
fn the_inspector_edits_a_station_and_refuses_what_makes_no_sense() {
    let mut user = drawn();
    user.click_at(user.centre_of("Station Salinas") - vec2(0.0, 20.0));
    user.enter("Name", "Río <b>")
        .enter("Km", "18+250")
        .choose("Service", "AC")
        .click("RC present")
        .enter("CTC area", "Sur");
    user.enter("Code", "ROB").expect("That code is taken").enter("Km", "far").expect("«far» is not a km");
    let station = &user.document().line.stations[1];
    assert_eq!((station.name.as_str(), station.code.as_str(), station.km), ("Río <b>", "RIO", Km(18.25)));
    assert_eq!((station.opening, station.rc, station.ctc_area.as_str()), (Opening::Ac, true, "Sur"));

    user.type_into("Name", "Never confirmed").click("Simulate").expect("Station Never confirmed");
    user.click("Edit line").click("The whole line's settings").click("left").choose("Odd trains run", "toward Robledo");
    assert!(
        user.centre_of("Track I, Robledo – Never confirmed").y
            < user.centre_of("Track II, Robledo – Never confirmed").y
    );
    user.expect("Signal Robledo S2/1");
}

#[test]
fn several_things_are_selected_changed_copied_and_pasted_together() {
    let mut user = drawn();
    user.press(Key::V).command(Key::A).press(Key::M).choose("Block", "BLAD · double");
    assert!(user.document().line.stations.iter().all(|station| station.control == Some(Control::Local)));
    assert_eq!(user.document().line.sections[0].block, BlockSystem::Blad);

    user.command(Key::Z).press(Key::Escape);
    let count = |user: &User| user.document().line.open_signals(SectionId(0)).len();
    let (standard, [left, right]) = (count(&user), [0.02, 0.21].map(|share| user.along(TRACK_I, share)));
    user.holding(Modifiers::SHIFT, |user| user.drag(left + vec2(0.0, 60.0), right + vec2(0.0, 8.0)))
        .expect("2 elements");
    user.send(Event::Cut);
    assert_eq!(count(&user), standard - 2);
    user.point_at(user.along(TRACK_I, 0.45)).send(Event::Paste("anything".into()));
    assert!(count(&user) == standard && user.document().line.sections[0].signals.is_some());

    user.point_and_click("Signal Salinas E'1")
        .holding(Modifiers::SHIFT, |user| user.point_and_click("Signal Robledo E'2"));
    let at = user.centre_of("Signal Robledo E'2");
    user.point_at(at)
        .button(at, PointerButton::Secondary, true)
        .button(at, PointerButton::Secondary, false)
        .settle()
        .click("Delete Del");
    assert_eq!(count(&user), standard - 2);
    assert_eq!(user.click("Standard signals everywhere").document().line.sections[0].signals, None);
}

#[test]
fn a_problem_keeps_the_line_in_the_editor_points_at_its_cause_and_is_fixed_with_a_click() {
    let mut user = drawn();
    user.click("CTC").point_and_click("Mode of Salinas").press(Key::Escape).press(Key::Escape);
    user.click("Simulate").expect("cannot be simulated").expect("Salinas is in MC, but no CTC reaches it");
    assert_eq!(user.window.get_by_role_and_label(Role::TextInput, "Name").value().as_deref(), Some("Salinas"));
    user.click("Fix → Station Salinas: set «Mode» to ML")
        .expect("No problems")
        .command(Key::E)
        .expect("Normal working");
}

#[test]
fn a_scenario_is_planned_in_the_window_and_a_run_lasts_until_an_edit() {
    let mut user = drawn();
    user.click_at(user.along(TRACK_I, 0.5)).click("Trains (0)").click("+ Repeating service");
    user.enter("Departure", "8.02").enter("Trains", "2").enter("Every, min", "0").expect("from 1 to 1440");
    user.click("Stops").click("Stop everywhere").press(Key::Escape).choose("From", "Salinas");
    let planned = &user.document().plan.trains[0];
    assert_eq!(
        (planned.count(), planned.first.service.number, &planned.first.service.stops[..]),
        (2, 1002, &[StationId(1)][..])
    );

    user.click("Faults and orders (0)")
        .click("+ Fault or order")
        .choose("What happens", "Close the track")
        .choose("Track", "II");
    user.click("+ Fault or order")
        .click("Simulate")
        .expect("Establish BTV")
        .follow_guide_to("Send train 1002 under BTV");
    let now = user.run().now();
    assert!(user.click("Edit line").click("Simulate").run().now() >= now);
    user.click("Edit line").click("Trains (2)").click("Remove train 1002").expect("will start again").click("Simulate");
    assert!(user.run().world().services().is_empty() && user.run().codes().is_empty());
}

#[test]
fn deleting_a_station_says_what_went_with_it() {
    let mut user = drawn();
    user.click_at(user.along(TRACK_I, 0.5)).click("Trains (0)").click("+ Train");
    user.click("Faults and orders (0)").click("+ Fault or order");
    user.click_at(user.centre_of("Station Robledo") - vec2(0.0, 20.0)).press(Key::Delete);
    user.expect("Also gone: 1 fault or order, 0 halts. One train is cut short or removed.");
}

#[test]
fn a_warning_does_not_keep_a_line_from_running_and_a_signal_does_not_take_a_tools_click() {
    let mut user = drawn();
    user.use_tool("Level crossing", |user| user.centre_of("Signal Salinas E'1"));
    assert_eq!(user.document().line.crossings.len(), 1);
    user.press(Key::V).point_and_click("Signal Robledo E'2").press(Key::Delete).expect("1 warning");
    user.click("Simulate this line").expect("Normal working");
}
