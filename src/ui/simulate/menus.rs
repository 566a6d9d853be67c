//! What can be done to each thing on the schematic.

use super::offers;
use super::session::{Session, SessionCommand};
use super::trouble_menus;
use crate::guide;
use crate::line::{Direction, Opening, Place, SectionId, SignalId, StationId, Track};
use crate::rules::{Action, Order, Party, driver};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::schematic::Element;
use crate::ui::widgets::{note, strong};
use eframe::egui::{Button, Popup, Response, RichText, ScrollArea, SetOpenCommand, TextWrapMode, Ui};

/// Either button opens it: a newcomer tries the left one.
pub fn attach(response: &Response, desk: &mut Desk, session: &Session, element: Element) {
    let opens = (response.clicked() || response.secondary_clicked()).then_some(SetOpenCommand::Bool(true));
    let popup = Popup::menu(response).open_memory(opens);
    let popup =
        if matches!(element, Element::Track(..)) && !response.has_focus() { popup.at_pointer_fixed() } else { popup };
    popup.show(|ui| {
        ui.label(strong(element.name(desk.language, session.run().world()), 14.0));
        scrolling(ui, |ui| match element {
            _ if session.run().is_halted() => _ = ui.label(note(say!(desk, "hazard-menu"))),
            _ if !super::tooltips::is_in_sight(session, element) => _ = ui.label(note(say!(desk, "out-of-sight"))),
            _ if session.is_examining() || session.seat().is_some() => exam_menu(ui, desk, session, element),
            Element::Station(station) => station_menu(ui, desk, session, station),
            Element::StationTrack(station, track) => {
                let layout = session.run().world().layout;
                let exits = Direction::BOTH
                    .into_iter()
                    .filter_map(|side| layout.signal_ending(Place::Platform { station, track }, side));
                exits.for_each(|signal| signal_menu(ui, desk, session, signal));
                desk.on_click(ui.button(say!(desk, "add-train-here")), SessionCommand::AskForTrain(Some(station)));
            }
            Element::Track(section, track) => track_menu(ui, desk, session, section, track),
            Element::Signal(signal) => {
                signal_menu(ui, desk, session, signal);
                submenu(ui, desk, session, "signal-faults", offers::at_signal(session.run().world(), signal));
                trouble_menus::mistakes(ui, desk, session, guide::mistakes_at_signal(session.run().world(), signal));
                if let Place::OpenLine { section, track, .. } = session.run().world().layout.signal(signal).place {
                    ui.separator();
                    ui.label(note(Element::Track(section, track).name(desk.language, session.run().world())));
                    track_menu(ui, desk, session, section, track);
                }
            }
            Element::Points(section, _, track) => track_menu(ui, desk, session, section, track),
            Element::Crossing(index) => trouble_menus::of_crossing(ui, desk, session, index),
            Element::Badge(_) | Element::Crossover(..) | Element::Halt(_) | Element::KmBreak(_) | Element::Limit(_) => {
                ui.label(note(say!(desk, "changed-in-editor")));
            }
            Element::Train(train) => {
                desk.on_click(ui.button(say!(desk, "view-as-driver")), SessionCommand::Select(Some(train)));
                let world = session.run().world();
                steps(
                    ui,
                    desk,
                    session,
                    world.train(train).into_iter().flat_map(|train| guide::choices_of_driver(world, train)),
                );
                trouble_menus::of_train(ui, desk, session, train);
            }
        });
    });
}

/// The trainee's own steps there, and none of the instructor's orders.
fn exam_menu(ui: &mut Ui, desk: &mut Desk, session: &Session, element: Element) {
    let world = session.run().world();
    let choices = match element {
        Element::Station(station) => guide::choices_at_station(world, station),
        Element::Signal(signal) => guide::choices_at_signal(world, signal),
        Element::Train(train) => {
            world.train(train).map(|train| guide::choices_about_train(world, train)).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    if !choices.iter().any(|&action| session.run().participation().may_take(world, action)) {
        ui.label(note(say!(desk, "exam-nothing-here")));
    }
    steps(ui, desk, session, choices);
}

fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
    let most = ui.ctx().content_rect().height() * 0.6;
    ScrollArea::vertical().max_height(most).min_scrolled_height(most).show_aside(ui, contents);
}

/// An action that the rules refuse cites its article, and is greyed if it cannot be done; trying it brings the reason up.
pub fn action_button(ui: &mut Ui, desk: &mut Desk, session: &Session, label: String, action: Action) {
    let run = session.run();
    let response = match session.obstacle(action).or(run.refusal(action)).filter(|_| !session.is_examining()) {
        None => ui.button(label),
        Some(breach) => {
            let (label, colour) = match session.obstacle(action) {
                Some(_) => (RichText::new(label).weak(), desk.palette.red),
                None => (RichText::new(label), desk.palette.amber),
            };
            let button = Button::new(label).right_text(RichText::new(breach.rule.citation()).size(12.0).color(colour));
            ui.add(button).on_hover_text(desk.language.breach(run.world(), breach))
        }
    };
    desk.on_click(response, SessionCommand::Act(action));
}

pub fn steps(ui: &mut Ui, desk: &mut Desk, session: &Session, actions: impl IntoIterator<Item = Action>) {
    for action in
        actions.into_iter().filter(|&action| session.run().participation().may_take(session.run().world(), action))
    {
        action_button(ui, desk, session, desk.language.step(session.run().world(), action), action);
    }
}

pub fn order(ui: &mut Ui, desk: &mut Desk, session: &Session, order: Order) {
    action_button(ui, desk, session, desk.language.command(order), Action::Order(order));
}

/// With what it is about, where the menu's title does not tell.
pub fn order_in_full(ui: &mut Ui, desk: &mut Desk, session: &Session, order: Order) {
    let label =
        format!("{}: {}", desk.language.command(order), desk.language.order_extent(session.run().world(), order));
    action_button(ui, desk, session, label, Action::Order(order));
}

pub fn submenu(ui: &mut Ui, desk: &mut Desk, session: &Session, key: &str, orders: Vec<Order>) {
    if !orders.is_empty() {
        ui.menu_button(say!(desk, key), |ui| orders.into_iter().for_each(|each| order(ui, desk, session, each)));
    }
}

fn track_menu(ui: &mut Ui, desk: &mut Desk, session: &Session, section: SectionId, track: Track) {
    let world = session.run().world();
    for each in offers::on_line(world, section.stretch(), Some(track)) {
        order(ui, desk, session, each);
    }
    submenu(ui, desk, session, "other-faults", offers::lesser(world, section.stretch(), Some(track)));
    trouble_menus::of_track(ui, desk, session, section, track);
    ui.separator();
    desk.on_click(
        ui.button(say!(desk, "longer-stretch")),
        SessionCommand::AskForOrder(Some((section.stretch(), track))),
    );
}

fn signal_menu(ui: &mut Ui, desk: &mut Desk, session: &Session, signal: SignalId) {
    let world = session.run().world();
    let held = world.trains().iter().filter(|train| driver::signal_holding(world, train) == Some(signal));
    let mut choices = guide::choices_at_signal(world, signal);
    choices.extend(held.flat_map(|train| guide::choices_of_driver(world, train)));
    if choices.is_empty() {
        ui.label(note(say!(desk, "signal-is-automatic")));
    }
    steps(ui, desk, session, choices);
}

fn station_menu(ui: &mut Ui, desk: &mut Desk, session: &Session, station: StationId) {
    let world = session.run().world();
    let post = world.post(station);
    if post.closed {
        ui.label(note(say!(desk, "station-is-closed")));
        order(ui, desk, session, Order::SetClosed(station, false));
        return steps(
            ui,
            desk,
            session,
            world
                .trains()
                .iter()
                .map(|train| Action::Tell(train.id, station))
                .filter(|&action| world.refusal(action).is_none()),
        );
    }
    if !post.has_rc {
        order(ui, desk, session, Order::Staff(station));
    }
    order(ui, desk, session, Order::SetControl(station, post.control.other()));
    if world.refusal(Action::Order(Order::EmergencyMl(station))).is_none() {
        order(ui, desk, session, Order::EmergencyMl(station));
    }
    if world.line().station(station).opening != Opening::Permanent {
        order(ui, desk, session, Order::SetClosed(station, true));
    }
    for each in offers::taking_part(world, station) {
        order_in_full(ui, desk, session, each);
    }
    ui.menu_button(say!(desk, "points-faults"), |ui| {
        offers::on_points(world, station).for_each(|each| order_in_full(ui, desk, session, each))
    });
    trouble_menus::of_station(ui, desk, session, station);
    desk.on_click(ui.button(say!(desk, "add-train-here")), SessionCommand::AskForTrain(Some(station)));
    let keeper = world.line().centre(station).filter(|_| !post.has_rc).map_or(Party::Station(station), Party::from);
    let label = say!(desk, "show-book", keeper = desk.language.party(world, keeper));
    desk.on_click(ui.button(label), SessionCommand::ShowBook(keeper));
    let choices = guide::choices_at_station(world, station);
    if !choices.is_empty() {
        ui.separator();
    }
    steps(ui, desk, session, choices);
}

/// Everything else that could be done where the guide's step takes place.
pub fn alternatives(ui: &mut Ui, desk: &mut Desk, session: &Session, step: Action) {
    let world = session.run().world();
    let stations: Vec<_> = match step {
        Action::Establish(id, _) | Action::Restore(id, _) => id.stretch.stations().collect(),
        _ => world.station_of(step).into_iter().collect(),
    };
    let train = session.briefing.task().and_then(|task| task.train()).and_then(|id| world.train(id));
    let signals = session.briefing.duties.iter().map(|duty| duty.signal).filter(|&id| {
        let signal = world.layout.signal(id);
        train.is_some_and(|train| Some(train.id) == session.briefing.viewed) && stations.contains(&signal.station)
    });
    let at_stations = stations.iter().flat_map(|&station| guide::choices_at_station(world, station));
    let about_train = train.filter(|_| matches!(session.briefing.task(), Some(guide::Task::Trouble(_))));
    let at_stations =
        about_train.into_iter().flat_map(|train| guide::choices_about_train(world, train)).chain(at_stations);
    let mut choices = Vec::new();
    for action in at_stations.chain(signals.flat_map(|id| guide::choices_at_signal(world, id))) {
        if action != step && !choices.contains(&action) {
            choices.push(action);
        }
    }
    scrolling(ui, |ui| {
        steps(ui, desk, session, choices);
        ui.label(note(say!(desk, "act-on-schematic")));
    });
}
