//! The dialogs that lead into a class: opening one, joining one, and taking up one that was cut short.

use super::{ClassroomCommand, Room};
use crate::classroom::{self, Application, Code, Failure, Hall, Host, Link, Logbook, Presence, Recovered, Setting};
use crate::edit::Document;
use crate::sim::{Clock, Input, Mode, Past};
use crate::text::{Phrase, phrase, say};
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::simulate::Session;
use crate::ui::widgets::{modal, note, primary, strong};
use eframe::egui::{Context, Key, TextEdit, Ui};
use std::net::SocketAddr;
use std::path::Path;
use std::time::Duration;

pub struct Doorway {
    way: Way,
    trouble: Option<Phrase>,
}

enum Way {
    Opening(Box<Opening>),
    Joining {
        address: String,
        code: String,
        name: String,
        link: Option<Link>,
    },
    /// It is used up by trying.
    Recovering(Option<Box<Recovered>>, Vec<SocketAddr>),
}

struct Opening {
    document: Document,
    /// The acts and the time at the run's opening, and at its present.
    start: (Past, Clock),
    present: (Past, Clock),
    is_from_present: bool,
    mode: Mode,
    networks: Vec<SocketAddr>,
    network: SocketAddr,
}

/// Another class on the same computer may have the usual port.
fn or_any_port(address: SocketAddr) -> [SocketAddr; 2] {
    [address, SocketAddr::new(address.ip(), 0)]
}

impl Doorway {
    pub fn opening(session: &Session, networks: Vec<SocketAddr>) -> Option<Self> {
        let past = session.timeline.past();
        let scene = past.iter().rposition(|(_, input)| *input == Input::Begin).map_or(0, |index| index + 1);
        let opening = Opening {
            document: session.document.clone(),
            start: (past[..scene].to_vec(), session.opening),
            present: (past.to_vec(), session.run().now()),
            // On a bare line, what the instructor has set up is the exercise.
            is_from_present: session.document.plan.events.is_empty() && session.new_acts() > 0,
            mode: session.present_mode(),
            network: *networks.first()?,
            networks,
        };
        Some(Self { way: Way::Opening(Box::new(opening)), trouble: None })
    }

    pub fn joining() -> Self {
        let (address, code, name) = Default::default();
        Self { way: Way::Joining { address, code, name, link: None }, trouble: None }
    }

    pub fn recovering(recovered: Recovered, networks: Vec<SocketAddr>) -> Self {
        Self { way: Way::Recovering(Some(Box::new(recovered)), networks), trouble: None }
    }

    pub fn discard(self) {
        if let Way::Recovering(Some(recovered), _) = self.way {
            recovered.logbook.discard();
        }
    }

    /// The room, once it can be gone into. Joining takes a while, and sends this command again when it is done.
    pub fn enter(&mut self, logbooks: Option<&Path>) -> Option<Room> {
        let entered = match &mut self.way {
            Way::Opening(opening) => opening.open(logbooks).map(Some),
            Way::Recovering(recovered, networks) => {
                let Recovered { door, replica, logbook } = *recovered.take()?;
                let others = networks.iter().copied().flat_map(or_any_port);
                let addresses: Vec<_> = [door.address].into_iter().chain(others).collect();
                let host = Host::open(Hall::reopen(replica, Setting::default()), door.code, &addresses, Some(logbook));
                host.map(|host| Some(Room::hosting(host))).map_err(cannot_listen)
            }
            Way::Joining { link: link @ Some(_), .. } => {
                let presence = link.as_ref()?.standing().presence.clone();
                match (link.take_if(|_| presence != Presence::Joining)?, presence) {
                    (_, Presence::Failed(failure)) => Err(failure.phrase()),
                    (link, _) => Ok(Room::attending(link)),
                }
            }
            Way::Joining { address, code, name, link } => match classroom::typed_address(address) {
                Some(address) => {
                    let (code, name) = (Code::typed(code), name.clone());
                    *link = Some(Link::join(Application { address, code, name, seat: None, is_automatic: false }));
                    Ok(None)
                }
                None => Err(phrase!("classroom-bad-address")),
            },
        };
        self.trouble = entered.as_ref().err().cloned();
        entered.ok().flatten()
    }

    pub fn show(&mut self, context: &Context, desk: &mut Desk) {
        let (title, button) = match self.way {
            Way::Opening(_) => ("classroom-open", "classroom-open-now"),
            Way::Joining { .. } => ("classroom-join", "classroom-join-now"),
            Way::Recovering(..) => ("classroom-recover", "classroom-recover-now"),
        };
        let title = say!(desk, title).trim_end_matches('…').to_owned();
        let is_dismissed = modal(context, desk, title, 500.0, |ui, desk| {
            let is_ready = self.way.show(ui, desk);
            self.trouble.iter().for_each(|trouble| _ = ui.colored_label(desk.palette.red, desk.say(trouble)));
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                let enter = ui.add_enabled_ui(is_ready, |ui| primary(ui, desk, say!(desk, button))).inner;
                desk.on_click(enter, ClassroomCommand::Enter);
                if matches!(self.way, Way::Recovering(Some(_), _)) {
                    desk.on_click(ui.button(say!(desk, "classroom-discard")), ClassroomCommand::DiscardRecovered);
                }
                desk.on_click(ui.button(say!(desk, "cancel")), ClassroomCommand::CloseDoorway);
            });
        });
        if is_dismissed {
            desk.send(ClassroomCommand::CloseDoorway);
        }
    }
}

fn cannot_listen(error: std::io::Error) -> Phrase {
    phrase!("classroom-cannot-listen", cause = error)
}

impl Way {
    /// Returns whether the main button can be pressed.
    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) -> bool {
        match self {
            Self::Opening(opening) => {
                opening.show(ui, desk);
                true
            }
            Self::Recovering(recovered, _) => {
                if let Some(Recovered { replica, .. }) = recovered.as_deref() {
                    let (title, time) = (desk.language.title(&replica.document), replica.run().now().spoken());
                    ui.label(say!(desk, "classroom-recover-hint", title = title, time = time));
                }
                recovered.is_some()
            }
            Self::Joining { address, code, name, link } => {
                ui.label(say!(desk, "classroom-join-hint"));
                let mut is_confirmed = false;
                let fields = [
                    ("classroom-address", &mut *address),
                    ("classroom-code", &mut *code),
                    ("classroom-name", &mut *name),
                ];
                for (key, text) in fields {
                    let label = ui.label(strong(say!(desk, key), 13.5));
                    let field = TextEdit::singleline(text).char_limit(60).desired_width(f32::INFINITY).margin(6);
                    let field = ui.add_enabled(link.is_none(), field).labelled_by(label.id);
                    is_confirmed |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                }
                let is_ready = link.is_none() && [address, code, name].iter().all(|text| !text.trim().is_empty());
                if link.is_some() {
                    ui.label(note(say!(desk, "classroom-joining")));
                    ui.ctx().request_repaint_after(Duration::from_millis(50));
                }
                let is_answered = link.as_ref().is_some_and(|link| link.standing().presence != Presence::Joining);
                if is_answered || (is_ready && is_confirmed) {
                    desk.send(ClassroomCommand::Enter);
                }
                is_ready
            }
        }
    }
}

impl Opening {
    fn show(&mut self, ui: &mut Ui, desk: &Desk) {
        ui.label(strong(desk.language.title(&self.document), 15.0));
        ui.label(say!(desk, "classroom-open-hint"));
        ui.add_space(4.0);
        let meanings = ["classroom-guided", "classroom-free", "classroom-exam"];
        for (mode, meaning) in Mode::ALL.into_iter().zip(meanings) {
            ui.radio_value(&mut self.mode, mode, say!(desk, meaning));
        }
        ui.add_space(4.0);
        if self.present != self.start {
            ui.checkbox(&mut self.is_from_present, say!(desk, "classroom-from-here", time = self.present.1.spoken()));
        }
        let name = |address: SocketAddr| match address.ip().is_loopback() {
            true => say!(desk, "classroom-this-computer"),
            false => address.ip().to_string(),
        };
        let networks: Vec<_> = self.networks.iter().map(|&address| (address, name(address))).collect();
        ui.horizontal(|ui| {
            let name = say!(desk, "classroom-network");
            ui.label(&name);
            let picked = Field { name: &name, width: Some(240.0) }.pick(ui, Some(self.network), &networks);
            self.network = picked.unwrap_or(self.network);
        });
        let is_alone = self.network.ip().is_loopback();
        ui.label(note(say!(desk, if is_alone { "classroom-this-computer-hint" } else { "classroom-network-hint" })));
    }

    fn open(&self, logbooks: Option<&Path>) -> Result<Room, Phrase> {
        let (past, now) = if self.is_from_present { self.present.clone() } else { self.start.clone() };
        let setting = Setting { mode: self.mode, ..Setting::default() };
        let mut hall = Hall::open(&self.document, past, now, setting).map_err(|failure: Failure| failure.phrase())?;
        // A class that cannot be kept on disk is still better than none, and the room says so.
        let logbook = logbooks.map(Logbook::in_folder).transpose();
        hall.logbook_trouble = logbook.as_ref().err().map(ToString::to_string);
        let open = |code| Host::open(hall, code, &or_any_port(self.network), logbook.ok().flatten());
        Code::fresh().and_then(open).map(Room::hosting).map_err(cannot_listen)
    }
}
