//! The incidents that an instructor can bring about from the schematic, and the mistakes that he can have staff make.

use super::menus::{order, order_in_full, steps, submenu};
use super::session::Session;

use crate::guide;
use crate::line::{Chainage, Metres, SectionId, StationId, Track};
use crate::rules::{Action, Cause, Incident, Order, Rule, TrainId, Works};
use crate::text::say;
use crate::ui::command::Desk;

use eframe::egui::Ui;

/// Those that would do something, if only to be refused with a reason.
fn worth_offering(session: &Session, incidents: impl IntoIterator<Item = Incident>) -> Vec<Order> {
    let makes_sense = |&order: &Order| {
        session.run().refusal(Action::Order(order)).is_none_or(|breach| breach.rule != Rule::NotApplicable)
    };
    incidents.into_iter().map(Order::Incident).filter(makes_sense).collect()
}

fn in_full(ui: &mut Ui, desk: &mut Desk, session: &Session, key: &str, orders: Vec<Order>) {
    if !orders.is_empty() {
        ui.menu_button(say!(desk, key), |ui| {
            orders.into_iter().for_each(|each| order_in_full(ui, desk, session, each))
        });
    }
}

pub fn mistakes(ui: &mut Ui, desk: &mut Desk, session: &Session, mut actions: Vec<Action>) {
    actions.retain(|&action| session.run().participation().may_take(session.run().world(), action));
    if !actions.is_empty() {
        ui.menu_button(say!(desk, "make-a-mistake"), |ui| steps(ui, desk, session, actions));
    }
}

pub fn of_train(ui: &mut Ui, desk: &mut Desk, session: &Session, id: TrainId) {
    let world = session.run().world();
    let Some((here, (head, _))) = world.train(id).zip(session.run().motion(id)) else { return };
    steps(ui, desk, session, guide::choices_about_train(world, here));
    let (train, engine) = (world.service(id).number, guide::engine_number(world));
    let ends = world.stranding(here).into_iter().flat_map(|of| <[StationId; 2]>::from(of.way()));
    for rescue in worth_offering(session, ends.map(|station| Incident::SendRescue { train, station, engine })) {
        order_in_full(ui, desk, session, rescue);
    }
    // In an end station its head is beyond the line's first km or its last.
    let [low, high] =
        [world.line().whole().low, world.line().whole().high].map(|end| Chainage::from(world.line().station(end).km));
    let failure = world
        .stoppage(id, Cause::Failure)
        .is_none()
        .then_some(Incident::FailTrain { train, at: Chainage::from(head).clamp(low, high) });
    let others = [
        Incident::RepairTrain(train),
        Incident::SetBack { train, asked: false },
        Incident::SetBack { train, asked: true },
        Incident::CancelSetBack(train),
        Incident::DivideTrain(train),
        Incident::Detection { train, lost: true },
        Incident::Detection { train, lost: false },
    ];
    submenu(ui, desk, session, "incidents", worth_offering(session, failure.into_iter().chain(others)));
    mistakes(ui, desk, session, guide::mistakes_about_train(world, here));
}

/// An obstruction falls halfway along the section. The editor can put one anywhere.
pub fn of_track(ui: &mut Ui, desk: &mut Desk, session: &Session, section: SectionId, track: Track) {
    let world = session.run().world();
    let [low, high] = world.line().open_line(section);
    let is_here =
        |&&(at, on): &&(Chainage, Track)| on == track && world.line().locate(at).is_some_and(|(id, _)| id == section);
    let clearing = world.troubles().obstructions.iter().filter(is_here).map(|&(at, track)| Incident::Obstruction {
        at,
        track,
        present: false,
    });
    let obstruction = Incident::Obstruction { at: Metres(low.0.midpoint(high.0)).into(), track, present: true };
    let works = world.widen(section.stretch()).map(|hop| Incident::Works { hop, track, minutes: Works::USUAL_MINUTES });
    in_full(ui, desk, session, "incidents", worth_offering(session, clearing.chain([obstruction]).chain(works)));
}

pub fn of_crossing(ui: &mut Ui, desk: &mut Desk, session: &Session, index: usize) {
    let at = session.run().world().line().crossings[index].km.into();
    for each in worth_offering(session, [true, false].map(|failed| Incident::Crossing { at, failed })) {
        order(ui, desk, session, each);
    }
}

pub fn of_station(ui: &mut Ui, desk: &mut Desk, session: &Session, station: StationId) {
    let (world, minutes) = (session.run().world(), Incident::USUAL_SHUNT_MINUTES);
    let outlets = || guide::outlets(world, station).into_iter();
    let shunts = [false, true]
        .into_iter()
        .flat_map(|outside| outlets().map(move |outlet| Incident::Shunt { outlet, minutes, outside }));
    let runaways = outlets().map(|outlet| Incident::Runaway { outlet, rests_at: None, number: None });
    let blades = outlets()
        .filter(|outlet| outlet.track == Track::I)
        .map(|outlet| Incident::OpenPoints { station, side: outlet.side });
    in_full(ui, desk, session, "shunts", worth_offering(session, shunts));
    in_full(ui, desk, session, "incidents", worth_offering(session, runaways.chain(blades)));
    mistakes(ui, desk, session, guide::mistakes_at_station(world, station));
}
