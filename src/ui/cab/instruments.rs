//! What is laid over the view: the speed, the ASFA's mode, and what the next signal is to the driver.

use super::Cab;
use super::lineside::side_of;
use super::signal_head::VIOLET;
use super::survey::Survey;
use crate::rules::{Treatment, driver};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::theme::{bold, regular, rgb};
use crate::ui::widgets::describe;
use eframe::egui::{Align2, Color32, FontId, Rect, Role, Sense, Ui, vec2};

const INK: Color32 = rgb(0xe9ecf2);
const CAUTION: Color32 = rgb(0xf6c445);
const WARNING: Color32 = rgb(0xff7a7f);
/// A signal is announced from this far off, in metres.
const ANNOUNCED_FROM: f64 = 1500.0;
/// A lower limit is announced in time to brake for it from 200 km/h.
const LIMIT_ANNOUNCED_FROM: f64 = 4000.0;

type Row = (String, FontId, Color32);

/// Rows of text on a dark plate, in a corner of the view.
fn plate(ui: &Ui, area: Rect, corner: Align2, width: f32, rows: Vec<Row>, help: String) {
    let painter = ui.painter_at(area);
    let said = rows.iter().map(|(text, ..)| text.as_str()).collect::<Vec<_>>().join(" · ");
    let galleys: Vec<_> = rows.into_iter().map(|(text, font, ink)| painter.layout(text, font, ink, width)).collect();
    let size =
        galleys.iter().fold(vec2(0.0, 0.0), |all, galley| vec2(all.x.max(galley.size().x), all.y + galley.size().y));
    let plate = corner.align_size_within_rect(size + vec2(16.0, 8.0), area.shrink(6.0));
    painter.rect_filled(plate, 6.0, Color32::from_rgba_unmultiplied(10, 12, 18, 215));
    let mut at = plate.min + vec2(8.0, 4.0);
    for galley in galleys {
        let height = galley.size().y;
        painter.galley(at, galley, INK);
        at.y += height;
    }
    let response = ui.interact(plate, ui.scope_id().with(("instrument", corner)), Sense::hover());
    describe(&response, Role::Label, || said.clone());
    response.on_hover_text(help);
}

pub fn show(ui: &Ui, desk: &Desk, survey: &Survey) {
    let (Cab { run, world, train, .. }, area) = (survey.cab, survey.area);
    let now = run.motion(train.id).map_or(0.0, |(_, speed)| speed.round());
    let (limit, said, help) = match (driver::speed_code(world, train), run.cab(train.id)) {
        (Some([permitted, target]), _) => {
            (Some(permitted), say!(desk, "gauge-code", permitted = permitted.0, target = target.0), "cab-code-help")
        }
        (_, Some(permitted)) => {
            let ahead = permitted
                .distance
                .map(|left| format!(" · {}", super::strip::distance(desk, left.0)))
                .unwrap_or_default();
            (Some(permitted.limit), say!(desk, "gauge-cab-limit", speed = permitted.limit.0) + &ahead, "cab-speed-help")
        }
        _ => {
            let limit = run.speed_limit(train.id);
            let is_in_bts = driver::asfa_in_bts(world, train);
            let asfa = (
                say!(desk, if is_in_bts { "asfa-bts" } else { "asfa-normal" }),
                bold(11.5),
                if is_in_bts { VIOLET } else { INK },
            );
            plate(ui, area, Align2::RIGHT_BOTTOM, f32::INFINITY, vec![asfa], say!(desk, "asfa-help"));
            (
                limit,
                limit.map(|limit| say!(desk, "gauge-limit", speed = limit.0)).unwrap_or_default(),
                "speed-limit-help",
            )
        }
    };
    let ink = if limit.is_some_and(|limit| now > f64::from(limit.0)) { WARNING } else { INK };
    let mut speed = vec![(format!("{now} km/h"), bold(17.0), ink), (said, regular(11.5), ink)];
    let lower =
        run.limit_ahead(train.id).filter(|(_, left)| left.0 < LIMIT_ANNOUNCED_FROM && run.cab(train.id).is_none());
    if let Some((limit, left)) = lower {
        let said = match left.0 < 5.0 {
            true => say!(desk, "gauge-limit-next", speed = limit.0),
            false => say!(desk, "gauge-limit-ahead", speed = limit.0, distance = super::strip::distance(desk, left.0)),
        };
        speed.push((said, bold(11.5), CAUTION));
    }
    plate(ui, area, Align2::LEFT_BOTTOM, f32::INFINITY, speed, say!(desk, help));
    callout(ui, desk, survey);
}

fn callout(ui: &Ui, desk: &Desk, survey: &Survey) {
    let (cab, area) = (survey.cab, survey.area);
    let next = cab.posts().into_iter().next().filter(|post| cab.shows_marks && post.distance < ANNOUNCED_FROM);
    let Some(post) = next else { return };
    let (name, ink) = (post.name(desk, cab.world), if post.duty.treatment == Treatment::Obeyed { INK } else { VIOLET });
    let mut rows = vec![
        (format!("{name}: {}", post.treatment(desk, cab)), bold(12.5), ink),
        (post.why(desk, cab), regular(11.5), INK),
    ];
    rows.extend(cab.world.runs_on_sight(cab.train.id).then(|| (say!(desk, "driver-on-sight"), regular(11.5), CAUTION)));
    // On the side away from the signal, which it must not hide.
    let corner = if side_of(survey, cab.world.layout.signal(post.duty.signal)) < 0.0 {
        Align2::RIGHT_TOP
    } else {
        Align2::LEFT_TOP
    };
    plate(ui, area, corner, 0.5 * area.width() - 16.0, rows, desk.language.rule(post.duty.rule));
}
