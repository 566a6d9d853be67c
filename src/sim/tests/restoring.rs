//! Ending a BT or BTV, and handing one over when the CTC can no longer work it.

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Control, Speed, StationSet};
use crate::rules::Fault;

fn slow_train(to: StationId, depart: &str) -> Timetabled {
    let mut train = train(1, A, to, depart);
    train.service.speed = Speed(40);
    train
}

#[test]
fn one_telefonema_tells_the_driver_of_the_restoration_for_all_that_is_left_of_his_notice() {
    let whole = Stretch { low: A, high: D };
    let events = [bt(whole), repair("08:30", whole)].concat();
    let all = run(line(Bad, false), &[slow_train(D, "08:20")], &events);
    assert_eq!(all.said(Formula::BlockRestored), ["Restablecido el BA entre A y D por la vía I."]);

    // What is still under BT stays as it was notified.
    let part = run(line(Bad, false), &[slow_train(D, "08:20")], &[bt(whole), repair("08:30", AC)].concat());
    assert_eq!(part.said(Formula::BlockRestored), ["Restablecido el BA entre A y C por la vía I."]);
    assert_eq!((part.said(Formula::BtNotice).len(), part.leg(0, C).regime), (1, Some(Regime::Bt)));
}

#[test]
fn a_btv_and_the_bt_beneath_it_each_end_with_their_own_telefonemas() {
    let at = |time, order| [(time, order)];
    let btv_over = |time| btv(AB).map(|(_, order)| (time, order));
    let bt_beneath = |time| bt(AB).map(|(_, order)| (time, order));
    let reopen =
        |time| [btv(AB)[0].1.remedy().unwrap(), Order::Restore { stretch: AB, track: ON_I }].map(|order| (time, order));
    let mend = |time| at(time, Order::RepairBlock { stretch: AB, track: ON_I });
    for (events, codes) in [
        (
            [&bt(AB)[..], &btv_over("08:10"), &repair("08:30", AB), &reopen("10:00")].concat(),
            "L4.10 L4.11 L4.24 L4.25 failure L4.18 L4.19 L4.37 L4.38",
        ),
        (
            [&bt(AB)[..], &btv_over("08:10"), &mend("08:30"), &reopen("10:00")].concat(),
            "L4.10 L4.11 L4.24 L4.25 failure L4.17 L4.37 L4.38 L4.18 L4.19",
        ),
        (
            [&btv(AB)[..], &bt_beneath("08:10"), &reopen("08:30"), &repair("10:00", AB)].concat(),
            "L4.24 L4.25 failure L4.37 L4.38 L4.17 L4.18 L4.19",
        ),
    ] {
        let run = run(line(Bad, false), &[train(1, A, B, "09:00")], &events);
        assert_eq!((run.formalities().as_str(), &run.record().refusals[..]), (codes, &[][..]));
        assert!(run.world().procedures().next().is_none());
    }
}

#[test]
fn with_no_last_train_a_telefonema_says_so_and_is_marked_as_not_the_official_wording() {
    let run = run(line(Bad, false), &[], &btv(AB));
    assert_eq!(run.said(Formula::ProposeBtv), ["Se establece la BTV por la vía I. No he expedido ningún tren."]);
    for message in &run.record().messages {
        let wording = crate::text::Language::Es.telefonema(&Default::default(), run.world(), &message.telefonema, None);
        assert!(wording.has_own_addition && !wording.text.contains('—'));
    }
}

#[test]
fn stations_take_over_with_a_train_in_the_canton_whenever_the_ctc_loses_control() {
    let fail = Order::Fault { fault: Fault::Ctc, present: true, stretch: AC, track: None };
    let join = Order::Join { stations: StationSet::of([A, B, C]).unwrap(), track: ON_I };
    let staff = [A, B, C].map(|station| ("08:02", Order::Staff(station)));
    let trains = [slow_train(C, "08:05"), train(3, A, C, "08:15")];
    // The order to join may come first, and be waiting for the canton to clear.
    for (loss, joins_at) in [(fail, "08:12"), (fail, "08:08"), (Order::EmergencyMl(C), "08:12")] {
        let run = run(line(Bad, true), &trains, &[&bt(AC)[..], &staff, &[("08:10", loss), (joins_at, join)]].concat());
        let told = "Cantón ocupado entre A y C por la vía I. Último tren expedido: 1, que circula hacia C.";
        assert_eq!((run.said(Formula::Situation), &run.record().refusals[..]), (vec![told.to_owned()], &[][..]));
        assert!(!run.said(Formula::HandOverBt)[0].contains("No hay ningún tren"));
        assert_eq!(run.senders(Formula::Arrival), [C, B, C].map(Party::Station));
        assert!([A, B, C].iter().all(|&station| run.world().post(station).control == Control::Local));
    }
}

#[test]
fn the_prompts_alone_bring_every_train_in_whenever_the_ctc_fails_under_its_bt_or_btv() {
    let whole = Stretch { low: A, high: D };
    let fail = Order::Fault { fault: Fault::Ctc, present: true, stretch: whole, track: None };
    let trains = [train(1, A, D, "08:05"), train(2, D, A, "08:06"), train(3, A, C, "08:20"), train(4, C, A, "08:25")];
    for (block, trouble) in [(Bau, bt(whole)), (Bad, bt(whole)), (Bad, btv(whole))] {
        for seconds in (0..5400).step_by(97) {
            let mut run = Simulation::new(&scenario(line(block, true), &trains, &trouble), Staffing::Automatic);
            run.run_until(Clock::at(8, 3).after(f64::from(seconds)), |_| false);
            run.play_out([fail]);
            for _ in 0..20 {
                let orders_called_for = crate::guide::orders_called_for(run.world()).into_iter();
                let dilemmas = crate::guide::dilemmas(run.world()).into_iter().flat_map(|dilemma| dilemma.courses);
                let offered = dilemmas.filter_map(|course| {
                    if let crate::rules::CourseKind::Order(order) = course.kind { Some(order) } else { None }
                });
                let staffing =
                    |order: &Order| matches!(order, Order::Staff(_) | Order::Join { .. } | Order::SetControl(..));
                run.play_out(orders_called_for.chain(offered).find(staffing));
            }
            let context = format!("{block:?} {:?} after {seconds} s: {:?}", trouble[1], run.advice());
            assert!(run.record().hazards.is_empty() && run.is_over(), "{context}");
        }
    }
}

#[test]
fn the_situation_names_every_train_in_the_canton() {
    let fail = Order::Fault { fault: Fault::Ctc, present: true, stretch: AB, track: None };
    let join = Order::Join { stations: StationSet::of([A, B]).unwrap(), track: ON_I };
    let events = [fail, Order::Staff(A), Order::Staff(B), join].map(|order| ("08:16", order));
    let run =
        run(line(Bad, true), &[slow_train(B, "08:05"), train(3, A, B, "08:10")], &[&btv(AB)[..], &events].concat());
    assert!(
        run.said(Formula::Situation)[0]
            .ends_with("3, que circula hacia B. También está en el cantón el tren 1, que circula hacia B.")
    );
}

#[test]
fn whenever_the_order_to_join_comes_no_station_joins_inside_a_trains_run() {
    let join = Order::Join { stations: StationSet::of([A, B, C]).unwrap(), track: ON_I };
    let staff = [A, B, C].map(|station| ("08:02", Order::Staff(station)));
    let trains = [train(1, A, C, "08:05"), train(3, A, C, "08:15")];
    for seconds in (0..300).step_by(10) {
        let mut scenario = scenario(line(Bad, true), &trains, &[&bt(AC)[..], &staff].concat());
        let at = Clock::at(8, 3).after(f64::from(seconds));
        scenario.events.extend([(at, join), (at.after(25.0), Order::EmergencyMl(C))]);
        let mut run = Simulation::new(&scenario, Staffing::Automatic);
        run.run_to_end();
        assert!(run.is_over() && run.world().procedures().all(|procedure| procedure.entries.is_empty()), "{seconds}");
    }
}
