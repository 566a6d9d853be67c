//! The bundled edge cases, each held to what its article says.

use super::*;
use crate::line::samples::*;
use crate::line::{Control, Speed};
use crate::rules::{Action, Move};
use crate::text::{Language, Phrasebook};

fn start(name: &str) -> Simulation {
    Simulation::new(&bundled(name).scenario().unwrap(), Staffing::Automatic)
}

fn played(name: &str) -> Simulation {
    let mut run = start(name);
    run.run_to_end();
    run
}

impl Simulation {
    pub(super) fn said(&self, formula: Formula) -> Vec<String> {
        let messages = self.record().messages.iter().filter(|message| message.telefonema.formula == formula);
        messages
            .map(|m| Language::Es.telefonema(&Phrasebook::default(), self.world(), &m.telefonema, m.quoted).text)
            .collect()
    }

    /// The telefonemas, leaving out each train's asking, granting and arriving.
    pub(super) fn formalities(&self) -> String {
        let codes = self.codes();
        codes.split(' ').filter(|code| !["L4.5", "L4.6", "L4.8"].contains(code)).collect::<Vec<_>>().join(" ")
    }
}

#[test]
fn each_case_has_its_telefonemas_in_order() {
    for (name, codes) in [
        (
            "bt-hand-over",
            "L4.12 L4.15 L4.15 L4.14 L4.17 L4.15 L4.16 L4.16 L4.33 L4.17 L4.43 L4.44 L4.44 L4.17 L4.21 L4.22 L4.22",
        ),
        ("ctc-restores", "L4.12 L4.15 L4.15 L4.14 L4.17 L4.21 L4.22 L4.22 L4.23"),
        ("btv-hand-over", "L4.26 L4.29 L4.32 L5.2 L4.27 L4.28 L4.28 L4.33 L4.32 L4.30 L4.31 L4.31 L4.37 L4.38"),
        ("btv-block-fails", "L4.24 L4.25 failure L4.17 L4.32 L4.37 L4.38"),
        ("back-to-normal", "L4.24 L4.24 L4.25 L4.25 L4.33 L4.32 L4.34 L4.37 L4.37 L4.38 L4.38"),
        ("stuck-without-ctc", "L4.2 L4.3 L5.2 L5.2 L4.10 L4.11 L4.17 L4.18 lift L4.19"),
        ("bt-beneath-btv", "L4.10 L4.11 L4.24 L4.25 failure L4.32 L4.37 L4.38 L4.17 L4.18 L4.19"),
        (
            "ctc-fails-under-bt",
            "L4.12 entry L4.17 L2.4 L4.15 L4.15 situation L4.14 L4.15 L4.16 L4.16 L4.33 L4.17 L4.21 L4.21 L4.22 L4.22 L4.22 L4.22",
        ),
        ("ml-to-mc", "L5.1 L5.2"),
        ("bca", "atp L4.12 entry L4.17 L2.4 release L4.13"),
        ("bem", "unblock"),
        ("non-shunting", "L4.41 L4.41 L4.41 L4.4"),
        ("no-exit-signal", "L2.4"),
        ("no-exit-signal-ctc", "L4.1"),
    ] {
        assert_eq!(played(name).formalities(), codes, "{name}");
    }
}

#[test]
fn cantons_signals_and_modes_change_as_stations_join_and_leave() {
    let run = played("bt-hand-over");
    let cantons: Vec<_> = run
        .record()
        .regimes
        .iter()
        .filter(|change| change.regime.is_some())
        .map(|change| &change.cantons[..])
        .collect();
    assert_eq!(cantons, [&[AC][..], &[AC], &[AB, BC], &[AC]]);
    assert_eq!([0, 1, 2].map(|train| run.signals(train, B).starts_with('-')), [false, true, false]);
    assert!([A, B, C].iter().all(|&station| run.world().post(station).control == Control::Central));
}

#[test]
fn joining_a_btv_is_worded_as_prescribed() {
    let run = played("btv-hand-over");
    assert_eq!(
        run.said(Formula::HandOverBtv),
        [
            "Entre Alba y Cerro no hay ningún tren por la vía I. Inicie la circulación con BTV por dicha vía y tome el ML. Sin RC que intervenga: Brezo."
        ]
    );
    assert_eq!(run.said(Formula::AskToJoinBtv), ["Solicito mi incorporación a la BTV."]);
    assert_eq!(
        run.said(Formula::AgreeJoinBtv)[0],
        "Conforme con su incorporación a la BTV. Entre Alba y Cerro por la vía I, último tren recibido fue el 1002."
    );
    assert_eq!(
        run.said(Formula::ContraviaNotice)[0],
        "Circulará a contravía entre Cerro y Alba. Sin RC que intervenga: Brezo."
    );
}

#[test]
fn a_notice_carries_a_loop_and_a_lower_speed_and_the_driver_keeps_to_it() {
    assert!(played("closed-ac").said(Formula::BtNotice)[0].ends_with("Cerradas, con paso por vía desviada: Brezo."));
    let mut run = start("full-notice");
    run.run_until(Clock::at(8, 6), |_| false);
    assert!(run.said(Formula::BtNotice)[0].contains("No excederá de 100 km/h."));
    run.run_until(Clock::at(8, 15), |run| {
        assert!(run.motion(TrainId(0)).unwrap().1 <= 100.01);
        false
    });
    assert!(run.leg(0, A).max_speed > 99.0);
}

#[test]
fn a_rebase_is_on_sight_in_ba_and_at_normal_speed_in_bla_and_bsl() {
    for (name, manner) in [
        ("ml-to-mc", "marcha a la vista"),
        ("btv-hand-over", "marcha a la vista"),
        ("bla-counters", "marcha normal"),
        ("bsl", "marcha normal"),
    ] {
        assert!(played(name).said(Formula::Rebase)[0].contains(manner), "{name}");
    }
}

#[test]
fn only_a_driver_who_was_not_told_looks_for_the_board_first() {
    let looks = |name| {
        played(name).record().deeds.iter().any(|deed| matches!(deed.action, Action::Move(_, Move::CheckBoard(_))))
    };
    assert!(looks("closed-ac") && !looks("closing"));
}

#[test]
fn the_crawl_over_unprotected_points_ends_once_the_tail_is_clear() {
    let mut run = start("unprotected-points");
    run.run_until(Clock::at(8, 11), |_| false);
    assert_eq!(run.speed_limit(TrainId(0)), Some(Speed(10)));
    run.run_until(Clock::at(8, 13), |_| false);
    assert_eq!(run.speed_limit(TrainId(0)), Some(Speed(120)));
}

#[test]
fn the_cab_shows_zero_until_the_way_is_set_and_nothing_without_atp() {
    let mut run = start("bca");
    assert_eq!(run.cab(TrainId(0)).unwrap().limit, Speed(0));
    run.run_until(Clock::at(8, 2), |_| false);
    assert_eq!(run.cab(TrainId(0)).unwrap().limit, Speed(160));
    run.run_until(Clock::at(8, 9), |_| false);
    assert!(run.motion(TrainId(1)).is_some() && run.cab(TrainId(1)).is_none());
}

#[test]
fn a_closure_waits_for_a_train_and_its_opposite_calls_it_off() {
    let mut part_time = line(crate::line::BlockSystem::Bau, false);
    part_time.stations[0].opening = crate::line::Opening::Ac;
    let run = run(
        part_time,
        &[train(1, A, B, "08:05")],
        &[("08:04", Order::SetClosed(A, true)), ("08:06", Order::SetClosed(A, false))],
    );
    assert!(
        run.record().refusals.is_empty()
            && run.record().deeds.iter().all(|deed| !matches!(deed.action, Action::Order(_)))
    );
}

#[test]
fn a_driver_sent_over_undetected_points_with_nobody_there_is_told_to_check_them() {
    let events =
        [&bt(AB)[..], &[("08:00", Order::Points { station: A, side: crate::line::Direction::Up, failed: true })]]
            .concat();
    let run = run(line(crate::line::BlockSystem::Bad, true), &[train(1, A, B, "08:10")], &events);
    assert_eq!(
        run.said(Formula::Go),
        ["Marche el tren 1 de vía 1. Comprobará la posición de las agujas del itinerario."]
    );
}

#[test]
fn a_through_train_stops_for_marche_el_tren_where_there_is_no_exit_signal() {
    let bare = without_exit(
        line(crate::line::BlockSystem::Bt, false),
        B,
        crate::line::StationTrack::Main(Track::I),
        crate::line::Direction::Up,
    );
    let run = run(bare, &[train(1, A, C, "08:00")], &[]);
    let go = run.record().messages.iter().find(|message| message.telefonema.formula == Formula::Go).unwrap();
    assert!(Some(go.time) > run.leg(0, A).arrived);
}

#[test]
fn one_arrival_notice_serves_a_btv_and_a_train_that_does_not_shunt() {
    let mut light = train(1, A, B, "08:10");
    light.service.shunts = false;
    assert_eq!(
        run(line(crate::line::BlockSystem::Bad, false), &[light], &btv(AB)).codes(),
        "L4.24 L4.25 L4.5 L4.6 L4.41 L4.8"
    );
}
