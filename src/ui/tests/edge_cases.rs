//! Joining and leaving, lesser faults and closing stations, set up from the schematic and the editor.

use super::*;
use crate::line::{Direction, StationId};
use crate::rules::Order;

#[test]
fn every_case_is_clicked_through_to_its_end() {
    let mut user = User::new(Language::En);
    for (name, case) in crate::files::bundled::cases().unwrap() {
        let title = Language::En.title(&case);
        user.command(Key::R).click("Cases (").type_into(&say!(Language::En, "rulebook-search"), title).click(title);
        if !case.plan.mistakes.is_empty() {
            user.click("As the rules require");
        }
        for _ in 0..200 {
            if user.run().advice().is_empty() && !user.run().has_future() {
                break;
            }
            user.window.key_press(Key::Enter);
            user.window.run_steps(2);
        }
        let have_arrived = user.run().have_all_arrived();
        assert!(if name == "lessons/time-interval.toml" { user.run().is_halted() } else { have_arrived }, "{name}");
    }
}

#[test]
fn stations_take_a_bt_over_and_one_joins_and_leaves() {
    let mut user = User::on_empty_line();
    user.click("Whole line")
        .click("Faults and orders…")
        .choose("Between", "Cerro")
        .choose("and", "Encina")
        .click("Fail the block");
    user.press(Key::Enter).follow_guide_to("Established").click("Send an RC: Encina");
    user.click("Join the BT or BTV: Cerro and Encina, track I")
        .expect("Hand the BT over")
        .follow_guide_to("Established");
    user.click("Station Duna")
        .click("Join the BT or BTV: Duna")
        .expect("takes part in a BT only with an RC")
        .click("Station Duna")
        .click("Send an RC");
    user.click("Station Duna")
        .click("Join the BT or BTV: Duna")
        .expect("Duna joins the BT")
        .follow_guide_to("Established");
    user.click("Station Duna")
        .click("Leave the BT or BTV: Duna")
        .expect("Duna leaves the BT")
        .follow_guide_to("Established");
    assert_eq!(user.run().codes(), "L4.12 L4.15 L4.15 L4.14 L4.15 L4.16 L4.16 L4.43 L4.44 L4.44");
}

#[test]
fn a_faulty_signal_lays_out_the_options_and_a_train_is_taken_past_it() {
    let mut user = User::on_empty_line();
    user.click("Signal Alba S1/1").click("Faults of this signal").click("Stick the signal at stop");
    user.expect("Authorise each train past the signal").expect("Order BT: Alba – Brezo, track I");
    user.click("Add a train…").click("Add").follow_guide_to("«Autorizo al Maquinista del tren 3001");
    user.click("Track I, Alba – Brezo")
        .click("Other faults")
        .click("Show a false occupation")
        .expect("False occupation: Alba – Brezo");
}

#[test]
fn each_sort_of_event_is_planned_in_the_editor() {
    let mut user = User::new(Language::En);
    user.draw_line().click("Faults and orders (0)").click("+ Fault or order");
    let planned = |user: &mut User| user.document().plan.events[0].1;
    user.choose("What happens", "Notify 60 km/h").enter("km/h", "45");
    assert!(matches!(planned(&mut user), Order::NotifySpeed { speed, .. } if speed.0 == 45));
    user.choose("What happens", "Fail the points").choose("At, or between", "Salinas");
    assert_eq!(planned(&mut user), Order::Points { station: StationId(1), side: Direction::Down, failed: true });
    user.choose("What happens", "Put the signal out").choose("Signal", "E2 · km 0.5");
    assert!(matches!(planned(&mut user), Order::Signal { site, .. } if user.document().line.signal_name(site) == "E2"));
    user.choose("What happens", "Join the BT or BTV").click("Stations").click("Salinas").press(Key::Escape);
    assert!(matches!(planned(&mut user), Order::Join { stations, .. } if stations.iter().eq([StationId(0)])));
    user.click("Trains (0)").click("+ Train").click("More").click("3").click("Shunts track circuits");
    let service = &user.document().plan.trains[0].first.service;
    assert_eq!((service.starts_on, service.shunts), (Some(3), false));
}

#[test]
fn a_works_train_is_planned_in_the_editor_and_guided_through_its_evb() {
    let mut user = User::new(Language::En);
    user.click("Block by occupation (EVB)").click("Edit").click("Trains (2)").click("+ Train");
    user.window.get_all_by_label("More").last().unwrap().click();
    user.settle().click("Works train, under EVB").expect("needs two neighbouring stations");
    user.press(Key::Escape).command(Key::Z).command(Key::Z).click("Simulate");
    user.follow_guide_to("grants the EVB for 9001").follow_guide_to("moves as its Encargado directs");
    user.follow_guide_to("hands the track back").follow_guide_to("only then did the BTV end");
}
