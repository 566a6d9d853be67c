//! The inspector's fields for one station or several.

use super::fields::{Form, common};
use super::track_form;
use crate::edit::{Edit, StationField};
use crate::line::{Control, Direction, Line, Opening, StationId};
use crate::text::say;

pub fn show(form: &mut Form, line: &Line, ids: &[StationId]) -> Vec<Option<Edit>> {
    let (mut fields, mut of_tracks) = (Vec::new(), Vec::new());
    match *ids {
        [] => {}
        [id] => {
            let station = line.station(id);
            fields.extend([
                form.text("field-name", &station.name).map(StationField::Name),
                form.text("field-code", &station.code).map(StationField::Code),
                form.km("field-km", line, station.km).map(StationField::Km),
            ]);
            fields.extend(working(form, line, ids));
            let ways = Direction::BOTH.map(|way| (Some(way), form.desk.language.toward(line, way)));
            let branches: Vec<_> = [(None, say!(form.desk, "no"))].into_iter().chain(ways).collect();
            fields.push(form.pick("field-branch", Some(station.branch), &branches).map(StationField::Branch));
            fields.push(form.text("field-consigna", &station.consigna).map(StationField::Consigna));
            form.ui.separator();
            fields.extend(track_form::layout(form, line, ids));
            of_tracks = track_form::table(form, line, id);
            fields.extend(crossovers(form, line, id).map(Some));
        }
        _ => {
            fields = working(form, line, ids);
            form.ui.separator();
            fields.extend(track_form::layout(form, line, ids));
        }
    }
    fields.into_iter().map(|field| Some(Edit::Stations(ids.to_vec(), field?))).chain(of_tracks).collect()
}

/// What several stations can be given at once.
fn working(form: &mut Form, line: &Line, ids: &[StationId]) -> Vec<Option<StationField>> {
    let (each, language) = (|| ids.iter().map(|&id| line.station(id)), form.desk.language);
    let control = common(ids.iter().map(|&id| line.initial_control(id)));
    let modes = Control::BOTH.map(|mode| (mode, mode.name().to_owned()));
    let mut fields = vec![form.buttons("field-control", control, &modes).map(StationField::Control)];
    if ids.iter().any(|&id| line.initial_control(id) == Control::Central && !line.needs_own_rc(id)) {
        fields.push(form.flag("field-rc", common(each().map(|station| station.rc))).map(StationField::Rc));
    } else {
        let key = if each().all(|station| station.closed) { "no" } else { "rc-always" };
        form.field("field-rc", |_, ui, desk| ui.label(say!(desk, key)));
    }
    let openings = Opening::ALL.map(|opening| (opening, language.opening(opening)));
    fields.push(
        form.pick("field-service", common(each().map(|station| station.opening)), &openings).map(StationField::Opening),
    );
    if each().any(|station| station.closed || station.opening != Opening::Permanent) {
        fields.push(form.flag("field-closed", common(each().map(|station| station.closed))).map(StationField::Closed));
    }
    if each().any(|station| station.opening == Opening::Ac) {
        fields.push(
            form.flag("field-lit-board", common(each().map(|station| station.lit_board))).map(StationField::LitBoard),
        );
        fields.push(
            form.flag("field-over-loop", common(each().map(|station| station.over_loop))).map(StationField::OverLoop),
        );
    }
    if ids.iter().any(|&id| line.centre(id).is_some() || line.station(id).lacks_ml) {
        fields
            .push(form.flag("field-has-ml", common(each().map(|station| !station.lacks_ml))).map(StationField::HasMl));
    }
    let others = line.station_ids().filter(|id| !ids.contains(id)).map(|id| (Some(id), line.station(id).name.clone()));
    let masters: Vec<_> = [(None, say!(language, "nobody"))].into_iter().chain(others).collect();
    let master = common(each().map(|station| station.worked_from));
    fields.push(form.pick("field-worked-from", master, &masters).map(StationField::WorkedFrom));
    if ids.iter().any(|&id| line.touches_ctc(id)) {
        let area = common(each().map(|station| station.ctc_area.as_str())).unwrap_or("—");
        fields.push(form.text("field-area", area).map(StationField::CtcArea));
    }
    fields
}

fn crossovers(form: &mut Form, line: &Line, id: StationId) -> Option<StationField> {
    let (possible, mut changed) = (line.possible_crossovers(id), None);
    for side in [Direction::Down, Direction::Up]
        .into_iter()
        .filter(|&side| possible.iter().any(|crossover| crossover.side == side))
    {
        let label = say!(form.desk, "field-crossovers-toward", station = line.name_toward(id, side));
        form.named(&label, |_, ui, _| {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 10.0;
                for &crossover in possible.iter().filter(|crossover| crossover.side == side) {
                    let mut laid = line.has_crossover(id, crossover);
                    if ui.checkbox(&mut laid, format!("{}→{}", crossover.from.name(), crossover.to.name())).changed()
                    {
                        changed = Some(StationField::Crossover(crossover, laid));
                    }
                }
            })
        });
    }
    changed
}
