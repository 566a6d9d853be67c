//! What has happened, in order.

use super::session::Session;
use crate::rules::Incident;
use crate::text::{Chronicle, Happening, say};
use crate::ui::command::Desk;
use crate::ui::keyboard::scroll_by_arrows;
use crate::ui::widgets::{citation, note, split_row};
use eframe::egui::{Label, RichText, ScrollArea, Ui};

const ROW: f32 = 18.0;
const ROOM_FOR_ARTICLES: f32 = 520.0;

/// Whether the user's role knows of it. An exam keeps its mistakes for the end.
pub fn is_known(session: &Session, happening: Happening) -> bool {
    let (world, station_view) =
        (session.run().world(), session.briefing.station_view.as_ref().map(|&(station_view, _)| station_view));
    match happening {
        _ if super::class_desk::is_hidden_from(session, happening) => false,
        Happening::Mistake(mistake) => !session.is_examining() && (mistake.by_user || station_view.is_none()),
        // The trainee learns of a failure from its driver.
        Happening::Deed(deed)
            if session.is_examining() && matches!(deed.incident(), Some(Incident::FailTrain { .. })) =>
        {
            false
        }
        Happening::Deed(deed) => station_view.is_none_or(|station_view| station_view.knows_of(world, deed)),
        Happening::Regime(change) => station_view
            .is_none_or(|station_view| change.cantons.iter().any(|stretch| stretch.overlaps(station_view.reach))),
        Happening::Movement { station, .. } => {
            station_view.is_none_or(|station_view| station_view.has_station(world, station))
        }
        Happening::Refusal(_) | Happening::Hazard(_) => true,
    }
}

pub fn show(ui: &mut Ui, desk: &Desk, session: &Session) {
    let (world, record) = (session.run().world(), session.run().record());
    let mut chronicle = Chronicle::of(record);
    chronicle.others.retain(|&(_, happening)| is_known(session, happening));
    // Only the RC of one station misses some of the movements.
    let known = session
        .briefing
        .station_view
        .as_ref()
        .map(|_| chronicle.from(0).filter(|&(_, happening)| is_known(session, happening)).collect::<Vec<_>>());
    let count = known.as_ref().map_or(chronicle.count(), Vec::len);
    if count == 0 {
        ui.label(note(say!(desk, "events-empty")));
        return;
    }
    ui.spacing_mut().item_spacing.y = 2.0;
    ScrollArea::vertical().auto_shrink(false).stick_to_bottom(true).show_rows(ui, ROW, count, |ui, rows| {
        scroll_by_arrows(ui, || say!(desk, "list-entries"));
        ui.set_width(ui.available_width() - 8.0);
        let shown = known
            .as_ref()
            .map_or_else(|| chronicle.from(rows.start).take(rows.len()).collect(), |all| all[rows.clone()].to_vec());
        for (time, happening) in shown {
            ui.horizontal_top(|ui| {
                ui.set_height(ROW);
                ui.add_sized([56.0, ROW - 2.0], Label::new(note(time.to_string())));
                let colour = if happening.is_trouble() { desk.palette.red } else { desk.palette.text };
                let text = RichText::new(desk.language.happening(world, happening)).size(13.0).color(colour);
                let rule =
                    happening.rule().filter(|_| !session.is_examining() && ui.available_width() > ROOM_FOR_ARTICLES);
                split_row(
                    ui,
                    |ui| rule.into_iter().for_each(|rule| citation(ui, desk, rule)),
                    |ui| _ = ui.add(Label::new(text).truncate()),
                );
            });
        }
    });
}
