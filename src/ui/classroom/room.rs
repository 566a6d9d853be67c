//! A class that this window is in, as its instructor or as a trainee.

use super::{ClassroomCommand, instructor, lobby, telephone, top_bar};
use crate::classroom::{self, Denial, Host, Link, Presence, Replica, Roll, Steering};
use crate::edit::Document;
use crate::sim::{Clock, Input, Role, SeatAct, Simulation};
use crate::text::{phrase, say};
use crate::ui::command::Desk;
use crate::ui::simulate::{Alert, ClassChange, Outlook, Session, SessionCommand, class_desk};
use crate::ui::widgets::{modal, primary};
use eframe::egui::{Context, Ui, UserAttentionType, ViewportCommand};
use std::time::Duration;

/// The class goes on in other threads, and the window looks at it this often.
const GLANCE: Duration = Duration::from_millis(40);

pub struct Room {
    side: Side,
    pub session: Session,
    pub(super) scene: Scene,
    /// What the session was last given: the replica's jumps, acts and time, and the outlook.
    followed: Option<(u64, usize, Clock, Outlook)>,
    is_asking_to_go: bool,
    was_ringing: bool,
}

enum Side {
    Instructor(Host),
    Trainee(Link),
}

/// What the class's own panels show.
pub(super) struct Scene {
    /// With every seat's steps.
    pub run: Simulation,
    pub roll: Roll,
    /// For the instructor: the address and the code.
    pub door: Option<(String, String)>,
    /// The trainee whose view is on screen.
    pub name: Option<String>,
    pub presence: Presence,
    pub is_projecting: bool,
    pub logbook_trouble: Option<String>,
}

impl Scene {
    pub fn seat(&self) -> Option<Role> {
        self.roll.seat_of(&self.run, self.name.as_deref()?)
    }

    /// Those that are worth sitting at, each with its name on the roll and in words.
    pub fn seats(&self, desk: &Desk) -> Vec<(Role, String, String)> {
        let (world, journeys) = (self.run.world(), &self.run.record().journeys);
        let has_work = |seat: &Role| match *seat {
            Role::Station(station) => !world.post(station).closed,
            Role::Driver(number) => {
                world.train_numbered(number).is_some_and(|id| journeys[id.index()].arrived.is_none())
            }
            _ => true,
        };
        let named = |seat| (seat, classroom::seat_name(world.line(), seat), desk.language.part_played(world, seat));
        let all = classroom::seats(&self.run).into_iter().map(named);
        all.filter(|(seat, name, _)| self.roll.offers(name) && (has_work(seat) || self.roll.holder_of(name).is_some()))
            .collect()
    }
}

impl Room {
    pub fn hosting(host: Host) -> Self {
        let (session, mut scene) = Self::first_look(host.hall().replica());
        scene.door = Some((classroom::shown_address(host.address), host.code().to_string()));
        scene.is_projecting = true;
        Self::with(Side::Instructor(host), session, scene)
    }

    pub fn attending(link: Link) -> Option<Self> {
        let (session, scene) = Self::first_look(link.standing().replica.as_ref()?);
        Some(Self::with(Side::Trainee(link), session, scene))
    }

    fn first_look(replica: &Replica) -> (Session, Scene) {
        let scene = Scene {
            run: replica.run().clone(),
            roll: replica.roll.clone(),
            door: None,
            name: None,
            presence: Presence::Present,
            is_projecting: false,
            logbook_trouble: None,
        };
        (Session::in_class(replica.document.clone(), replica.scenario.clone(), &replica.timeline), scene)
    }

    fn with(side: Side, session: Session, scene: Scene) -> Self {
        Self { side, session, scene, followed: None, is_asking_to_go: false, was_ringing: false }
    }

    pub fn is_hosting(&self) -> bool {
        matches!(self.side, Side::Instructor(_))
    }

    /// The class as a saved run, once it has ended.
    pub fn outcome(&self) -> Option<Document> {
        let ended = |replica: &Replica| replica.is_over().then(|| replica.saved());
        match &self.side {
            Side::Instructor(host) => ended(host.hall().replica()),
            Side::Trainee(link) => ended(link.standing().replica.as_ref()?),
        }
    }

    pub fn discard_logbook(&self) {
        if let Side::Instructor(host) = &self.side {
            host.hall().discard_logbook();
        }
    }

    /// Returns whether the class is still under way.
    pub fn catch_up(&mut self) -> bool {
        let Self { side, session, scene, followed, .. } = self;
        let mut follow = |replica: &Replica, scene: &mut Scene, session: &mut Session| {
            let (roll, run) = (&replica.roll, replica.run());
            let seat = scene.name.as_ref().and_then(|name| roll.seat_of(run, name));
            let outlook = seat.map_or(Outlook::Instructor, Outlook::Seat);
            let now = (replica.jumps, replica.timeline.past().len(), run.now(), outlook);
            scene.roll.clone_from(roll);
            if let Some(before) = Some(followed.replace(now)).filter(|&before| before != Some(now)) {
                scene.run = run.clone();
                let change = match before {
                    Some((jumps, acts, ..)) if (jumps, acts) == (now.0, now.1) => ClassChange::RanOn,
                    Some((jumps, ..)) if jumps == now.0 => ClassChange::WasActedOn,
                    _ => ClassChange::Jumped,
                };
                session.follow_class(&replica.timeline, outlook, change);
            }
            !replica.is_over()
        };
        match side {
            Side::Instructor(host) => {
                let hall = host.hall();
                scene.name.take_if(|name| hall.replica().roll.member(name).is_none_or(|member| member.seat.is_none()));
                scene.logbook_trouble.clone_from(&hall.logbook_trouble);
                follow(hall.replica(), scene, session)
            }
            Side::Trainee(link) => {
                let mut standing = link.standing();
                (scene.name, scene.presence) = (Some(standing.name.clone()), standing.presence.clone());
                let goes_on = standing.replica.as_ref().is_none_or(|replica| follow(replica, scene, session));
                session.alert = standing.denial.take().map(denied).or(session.alert.take());
                goes_on
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, takes_keys: bool) {
        let (context, is_hosting) = (ui.ctx().clone(), self.is_hosting());
        let Self { session, scene, .. } = self;
        context.request_repaint_after(GLANCE);
        top_bar::show(ui, desk, scene);
        let (seat, is_in_touch) = (scene.seat(), scene.presence == Presence::Present);
        match seat {
            _ if scene.is_projecting => lobby::projector(ui, desk, scene),
            _ if !is_in_touch => lobby::cut_off(ui, desk, scene),
            None if !is_hosting => lobby::seats(ui, desk, scene),
            _ => {
                if takes_keys && !self.is_asking_to_go {
                    class_desk::keys(ui, desk, session);
                }
                class_desk::show(ui, desk, session, |ui, desk, session| match seat {
                    Some(seat) => seat_panel(ui, desk, scene, session, seat),
                    None => instructor::show(ui, desk, scene, session),
                });
            }
        }
        let is_ringing = seat.zip(scene.run.class()).is_some_and(|(seat, class)| class.call_to(seat).is_some());
        if !std::mem::replace(&mut self.was_ringing, is_ringing) && is_ringing && !is_hosting {
            context.send_viewport_cmd(ViewportCommand::RequestUserAttention(UserAttentionType::Informational));
        }
        if self.is_asking_to_go {
            ask_to_go(&context, desk, is_hosting);
        }
    }

    pub fn apply(&mut self, command: ClassroomCommand) {
        match (command, &self.side) {
            (ClassroomCommand::Steer(steering), Side::Instructor(host)) => {
                self.scene.is_projecting &= !matches!(steering, Steering::Run(true));
                let outcome = host.hall().steer(steering);
                self.session.alert = outcome.err().map(denied).or(self.session.alert.take());
            }
            (ClassroomCommand::Watch(name), Side::Instructor(_)) => {
                (self.scene.name, self.scene.is_projecting) = (name, false)
            }
            (ClassroomCommand::Project(is_wanted), Side::Instructor(_)) => self.scene.is_projecting = is_wanted,
            (ClassroomCommand::TakeSeat(seat), Side::Trainee(link)) => link.standing().ask_for_seat(seat),
            (ClassroomCommand::Answer(act), _) => self.act(act, false),
            (ClassroomCommand::AskToGo(is_asking), _) => self.is_asking_to_go = is_asking,
            _ => {}
        }
    }

    pub fn play(&mut self, command: SessionCommand) {
        let steering = match command {
            SessionCommand::TogglePlay => Steering::Run(!self.scene.roll.is_running),
            SessionCommand::Seek(time) => Steering::Rewind(time),
            // A telephone that rings or waits comes before any other step.
            SessionCommand::Act(_) if self.is_on_the_phone() => {
                return self.session.alert = Some(denied(Denial::OnThePhone));
            }
            command => match (self.session.apply_in_class(command), self.scene.name.is_some()) {
                (Some((input, _)), false) => Steering::Give(input),
                (Some((Input::Step(step, written), is_lawful)), true) => {
                    return self.act(SeatAct::Step(step, written), is_lawful);
                }
                (Some((Input::Drive(control), _)), true) => return self.act(SeatAct::Drive(control), false),
                (Some((Input::Mark(marked), _)), true) => return self.act(SeatAct::Mark(marked), false),
                _ => return,
            },
        };
        self.apply(ClassroomCommand::Steer(steering));
    }

    fn is_on_the_phone(&self) -> bool {
        let (seat, class) = (self.scene.seat(), self.scene.run.class());
        seat.zip(class).is_some_and(|(seat, class)| class.call_from(seat).or(class.call_to(seat)).is_some())
    }

    fn act(&mut self, act: SeatAct, only_if_lawful: bool) {
        match (&self.side, self.scene.seat()) {
            (Side::Trainee(link), Some(seat)) => {
                self.session.alert = None;
                link.standing().act(seat, act, only_if_lawful)
            }
            _ => self.session.alert = Some(Alert::Message(phrase!("classroom-only-watching"))),
        }
    }
}

fn denied(denial: Denial) -> Alert {
    Alert::Message(denial.phrase())
}

fn seat_panel(ui: &mut Ui, desk: &mut Desk, scene: &Scene, session: &Session, seat: Role) {
    if let Some(name) = scene.name.as_ref().filter(|_| scene.door.is_some()) {
        ui.colored_label(desk.palette.amber, say!(desk, "classroom-watching", name = name));
        desk.on_click(primary(ui, desk, say!(desk, "classroom-stop-watching")), ClassroomCommand::Watch(None));
        ui.separator();
    } else if !scene.roll.is_running {
        ui.colored_label(desk.palette.amber, say!(desk, "classroom-wait-for-start"));
    }
    ui.add_enabled_ui(scene.door.is_none() && scene.roll.is_running, |ui| {
        if scene.run.is_halted() || !telephone::call(ui, desk, &scene.run, seat) {
            telephone::last_word(ui, desk, &scene.run, seat);
            class_desk::seat_guide(ui, desk, session);
        }
    });
}

fn ask_to_go(context: &Context, desk: &mut Desk, is_hosting: bool) {
    let key = if is_hosting { "classroom-end" } else { "classroom-leave" };
    let is_dismissed = modal(context, desk, say!(desk, key), 440.0, |ui, desk| {
        ui.label(say!(desk, format!("{key}-hint")));
        ui.horizontal(|ui| {
            let going = if is_hosting { ClassroomCommand::Steer(Steering::End) } else { ClassroomCommand::Leave };
            let label = say!(desk, if is_hosting { "classroom-end-now" } else { "classroom-leave-now" });
            desk.on_click(primary(ui, desk, label), going);
            desk.on_click(ui.button(say!(desk, "classroom-stay")), ClassroomCommand::AskToGo(false));
        });
    });
    if is_dismissed {
        desk.send(ClassroomCommand::AskToGo(false));
    }
}
