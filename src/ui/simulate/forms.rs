//! The dialogs for adding a train, and for a fault or order on any stretch.

use super::session::{Alert, Session, SessionCommand};
use super::telefonema_form::{self, Draft};
use super::{menus, offers};
use crate::line::{Direction, Speed, StationId, Stretch, Track};
use crate::rules::{Action, Service, World};
use crate::sim::{Clock, Simulation, Timetabled};
use crate::text::say;
use crate::ui::command::{Command, Desk};
use crate::ui::widgets::{first_track, modal, note, primary, works};
use eframe::egui::{ComboBox, Context, DragValue, Grid, Key, Popup, RichText, TextEdit, Ui};

pub enum Form {
    Train { service: Service, depart: String, stops_everywhere: bool, number_typed: bool },
    Order { ends: [StationId; 2], track: Option<Track> },
    Telefonema(Draft),
    Exam { seed: u32, with_incident: bool },
    HandIn,
}

impl Form {
    pub fn train(simulation: &Simulation, from: Option<StationId>) -> Self {
        let world = simulation.world();
        let whole = world.line().whole();
        let open_end = |heading: Direction| {
            world.open_station_from(whole.end(heading), heading.opposite()).unwrap_or(whole.end(heading))
        };
        let from = from.unwrap_or(open_end(Direction::Down));
        let to = open_end(if from == open_end(Direction::Up) { Direction::Down } else { Direction::Up });

        let service = Service::standard(0, from, to);
        let next_minute = Clock((simulation.now().0 / 60.0).floor() * 60.0 + 60.0);
        Self::Train { service, depart: next_minute.written(), stops_everywhere: false, number_typed: false }
    }

    pub fn exam() -> Self {
        let now = std::time::SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self::Exam { seed: 1 + now.subsec_micros() % 9999, with_incident: false }
    }

    pub fn order((stretch, track): (Stretch, Track)) -> Self {
        Self::Order { ends: [stretch.low, stretch.high], track: Some(track) }
    }
}

pub fn show(context: &Context, desk: &mut Desk, session: &mut Session) {
    let Some(mut form) = session.form.take() else { return };
    let (title, width) = match form {
        Form::Train { .. } => ("add-train-title", 420.0),
        Form::Order { .. } => ("orders-title", 640.0),
        Form::Telefonema(_) => ("exam-write", 780.0),
        Form::Exam { .. } => ("exam-new", 460.0),
        Form::HandIn => ("exam-hand-in-now", 420.0),
    };
    let title = say!(desk, title).trim_end_matches('…').to_owned();
    let dismissed = modal(context, desk, title, width, |ui, desk| match &mut form {
        Form::Train { service, depart, stops_everywhere, number_typed } => {
            train_fields(ui, desk, session.run().world(), service, depart, number_typed);
            ui.checkbox(stops_everywhere, say!(desk, "field-stops"));
            service.stops = service.journey().inner_stations().filter(|_| *stops_everywhere).collect();
            let line = session.run().world().line();
            service.halts = line
                .halt_ids()
                .filter(|&id| *stops_everywhere && line.lies_in(line.halt(id).km, service.journey()))
                .collect();
            train_buttons(ui, desk, session.run(), service, depart);
        }
        Form::Order { ends, track } => order_form(ui, desk, session, ends, track),
        Form::Telefonema(draft) => telefonema_form::show(ui, desk, session, draft),
        Form::Exam { seed, with_incident } => exam_form(ui, desk, seed, with_incident, session.new_acts() > 0),
        Form::HandIn => {
            ui.label(say!(desk, "exam-hand-in-early"));
            ui.horizontal(|ui| {
                desk.on_click(primary(ui, desk, say!(desk, "exam-see-marks")), SessionCommand::HandIn);
                desk.on_click(ui.button(say!(desk, "exam-go-on")), SessionCommand::CloseForm);
            });
        }
    });
    session.form = Some(form);
    if dismissed {
        desk.send(SessionCommand::CloseForm);
    }
}

fn exam_form(ui: &mut Ui, desk: &mut Desk, seed: &mut u32, with_incident: &mut bool, replaces_work: bool) {
    ui.label(say!(desk, "exam-about"));
    if replaces_work {
        ui.colored_label(desk.palette.amber, say!(desk, "exam-replaces"));
    }
    ui.horizontal(|ui| {
        let label = ui.label(say!(desk, "exam-seed"));
        ui.add(DragValue::new(seed).range(1..=999_999)).labelled_by(label.id);
    });
    ui.checkbox(with_incident, say!(desk, "exam-with-incident"));
    ui.horizontal(|ui| {
        desk.on_click(
            primary(ui, desk, say!(desk, "exam-start")),
            Command::Examine { seed: *seed, with_incident: *with_incident },
        );
        desk.on_click(ui.button(say!(desk, "cancel")), SessionCommand::CloseForm);
    });
}

fn station_field(ui: &mut Ui, desk: &Desk, world: World, key: &str, station: &mut StationId) {
    let label = ui.label(say!(desk, key));
    let picker = ComboBox::from_id_salt(key).width(260.0).height(360.0).truncate().selected_text(world.name(*station));
    let shown = picker.show_ui(ui, |ui| {
        for each in world.line().whole().stations() {
            ui.selectable_value(station, each, world.name(each));
        }
    });
    shown.response.labelled_by(label.id);
    ui.end_row();
}

/// The first free number with the parity of that direction.
fn free_number(world: World, heading: Direction) -> u32 {
    let first = 3000 + u32::from(world.line().parity(heading));
    (first..)
        .step_by(2)
        .find(|&number| world.services().iter().all(|service| service.number != number))
        .unwrap_or(first)
}

fn train_fields(
    ui: &mut Ui,
    desk: &Desk,
    world: World,
    service: &mut Service,
    depart: &mut String,
    number_typed: &mut bool,
) {
    Grid::new("train").spacing([16.0, 8.0]).show(ui, |ui| {
        station_field(ui, desk, world, "field-from", &mut service.from);
        station_field(ui, desk, world, "field-to", &mut service.to);
        if !*number_typed {
            service.number = free_number(world, service.heading());
        }
        let mut field = |key: &str, widget: &mut dyn FnMut(&mut Ui) -> eframe::egui::Response| {
            let label = ui.label(say!(desk, key));
            let changed = widget(ui).labelled_by(label.id).changed();
            ui.end_row();
            changed
        };
        *number_typed |=
            field("field-number", &mut |ui| ui.add(DragValue::new(&mut service.number).range(Timetabled::NUMBERS)));
        field("field-depart", &mut |ui| ui.add(TextEdit::singleline(depart).desired_width(80.0)));
        field("field-speed", &mut |ui| {
            ui.add(DragValue::new(&mut service.speed.0).range(Speed::RANGE).suffix(" km/h"))
        });
        field("field-length", &mut |ui| {
            ui.add(DragValue::new(&mut service.length.0).range(Timetabled::LENGTHS).fixed_decimals(0).suffix(" m"))
        });
        ui.label(say!(desk, "field-first-track"));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            first_track(ui, desk, world.line(), service)
        });
        ui.end_row();
    });
    ui.checkbox(&mut service.shunts, say!(desk, "field-shunts"));
    works(ui, desk, world.line(), service);
}

fn train_buttons(ui: &mut Ui, desk: &mut Desk, simulation: &Simulation, service: &Service, depart: &str) {
    let train = Clock::typed(depart).ok_or_else(|| say!(desk, "field-bad-time")).and_then(|depart| {
        let train = Timetabled::untimed(service.clone(), depart);
        match simulation.fault_of(&train) {
            Some(fault) => Err(desk.say(&fault.phrase(simulation.world().line(), service.number))),
            None => Ok(train),
        }
    });
    ui.label(RichText::new(train.as_ref().err().map_or("", String::as_str)).color(desk.palette.red));
    ui.horizontal(|ui| {
        let add = ui.add_enabled_ui(train.is_ok(), |ui| primary(ui, desk, say!(desk, "add"))).inner;
        if let Ok(train) = train {
            // In a list or on a button, Enter is theirs.
            let free = ui.memory(|memory| memory.focused().is_none()) && !Popup::is_any_open(ui.ctx());
            if add.clicked() || (free && ui.input(|input| input.key_pressed(Key::Enter))) {
                desk.send(SessionCommand::AddTrain(train));
            }
        }
        desk.on_click(ui.button(say!(desk, "cancel")), SessionCommand::CloseForm);
    });
}

fn order_form(ui: &mut Ui, desk: &mut Desk, session: &Session, ends: &mut [StationId; 2], track: &mut Option<Track>) {
    let world = session.run().world();
    Grid::new("order").spacing([16.0, 8.0]).show(ui, |ui| {
        station_field(ui, desk, world, "field-between", &mut ends[0]);
        station_field(ui, desk, world, "field-and", &mut ends[1]);
        let tracks = world.line().most_tracks(Stretch::between(ends[0], ends[1])).max(1);
        *track = track.map(|track| track.min(Track(tracks - 1)));
        if tracks == 1 {
            return;
        }
        ui.label(say!(desk, "field-track"));
        ui.horizontal(|ui| {
            for each in (0..tracks).map(Track) {
                ui.radio_value(track, Some(each), each.name());
            }
            ui.radio_value(track, None, say!(desk, "field-all-tracks"));
        });
    });
    ui.separator();
    if ends[0] == ends[1] {
        ui.label(RichText::new(say!(desk, "field-same-station")).color(desk.palette.red));
    } else {
        let lists =
            [offers::on_line, offers::lesser].map(|offer| offer(world, Stretch::between(ends[0], ends[1]), *track));
        ui.columns(2, |columns| {
            for (ui, orders) in columns.iter_mut().zip(&lists) {
                for &order in orders {
                    menus::action_button(ui, desk, session, desk.language.command(order), Action::Order(order));
                }
            }
        });
        let orders = lists.concat();
        ui.label(match session.alert {
            Some(Alert::Refused(Action::Order(order), breach)) if orders.contains(&order) => {
                RichText::new(desk.language.breach(world, breach)).color(desk.palette.red)
            }
            _ if world.section_of(Stretch::between(ends[0], ends[1])).block.is_two_way() => note(""),
            _ => note(say!(desk, "orders-hint")),
        });
    }
    desk.on_click(ui.button(say!(desk, "close")), SessionCommand::CloseForm);
}
