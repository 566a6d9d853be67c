//! Under the guide: the role, the mode, and whether the staff play by themselves.

use super::session::{Session, SessionCommand, View};
use crate::sim::{Mode, Participation, Role, Staffing};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::widgets::split_row;
use eframe::egui::Ui;

const MODE_WIDTH: f32 = 104.0;

pub fn show(ui: &mut Ui, desk: &mut Desk, session: &Session) {
    let (run, examining) = (session.run(), session.is_examining());
    let (world, participation) = (run.world(), run.participation());
    ui.add_enabled_ui(!session.has_exam_to_lose(), |ui| {
        ui.horizontal(|ui| {
            let width = Some(ui.available_width() - MODE_WIDTH - ui.spacing().item_spacing.x);
            let role = Field { name: &say!(desk, "cast-role"), width }.pick_lazily(
                ui,
                Some(participation.role),
                &desk.language.part_played(world, participation.role),
                || roles(desk, session),
            );
            let modes = Mode::ALL.map(|mode| (mode, say!(desk, format!("mode-{}", mode.id()))));
            let mode = Field { name: &say!(desk, "cast-mode"), width: Some(MODE_WIDTH) }.pick(
                ui,
                Some(session.present_mode()),
                &modes,
            );
            role.into_iter()
                .for_each(|role| desk.send(SessionCommand::Participation(Participation { role, ..participation })));
            mode.into_iter().for_each(|mode| desk.send(SessionCommand::SetMode(mode)));
        });
    });
    let (mut automatic, mut clicked) = (participation.staffing == Staffing::Automatic, [false; 2]);
    let [finish, staff] = &mut clicked;
    split_row(
        ui,
        |ui| *finish = ui.button(say!(desk, if examining { "exam-hand-in" } else { "debrief" })).clicked(),
        |ui| {
            ui.add_space(4.0);
            if !examining {
                *staff = ui
                    .checkbox(&mut automatic, say!(desk, "let-it-play"))
                    .on_hover_text(say!(desk, "let-it-play-help"))
                    .clicked();
            }
        },
    );
    if *finish {
        desk.send(if examining { SessionCommand::AskToHandIn } else { SessionCommand::Show(View::Debrief) });
    }
    if *staff {
        desk.send(toggle_staffing(participation));
    }
}

fn roles(desk: &Desk, session: &Session) -> Vec<(Role, String)> {
    let (run, world, participation) = (session.run(), session.run().world(), session.run().participation());
    let staffed = world.line().station_ids().filter(|&id| !world.post(id).closed).map(Role::Station);
    let running =
        run.trains_by_departure().into_iter().filter(|train| run.record().journeys[train.index()].arrived.is_none());
    let drivers = running.map(|train| Role::Driver(world.service(train).number));
    let mut roles: Vec<_> =
        [Role::EveryRc].into_iter().chain(Role::ctcs(world.line())).chain(staffed).chain(drivers).collect();
    roles.extend((!roles.contains(&participation.role)).then_some(participation.role));
    roles.into_iter().map(|role| (role, desk.language.part_played(world, role))).collect()
}

pub fn toggle_staffing(participation: Participation) -> SessionCommand {
    let staffing = if participation.staffing == Staffing::User { Staffing::Automatic } else { Staffing::User };
    SessionCommand::Participation(Participation { staffing, ..participation })
}
