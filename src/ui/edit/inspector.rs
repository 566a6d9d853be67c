//! Everything about the selection, or about the line when nothing is selected.

use super::fields::{Form, common};
use super::{Editor, EditorCommand, actions, km_break_form, station_form, track_form};
use crate::edit::{Edit, Item, LineField, SectionField, SignalField};
use crate::line::{
    BlockSystem, Crossing, Direction, Halt, Line, Metres, Part, SectionId, SignalKind, Site, SpeedLimit, Track,
};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::widgets::{note, strong};
use eframe::egui::{ScrollArea, Ui};
use strum::IntoEnumIterator;

pub fn show(ui: &mut Ui, desk: &mut Desk, editor: &Editor) {
    let (line, selection) = (&editor.document().line, &editor.selection);
    let title = if selection.is_empty() { say!(desk, "the-line") } else { desk.language.parts(line, selection) };
    ui.label(strong(title, 16.0));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = [4.0, 4.0].into();
        ui.spacing_mut().button_padding = [7.0, 3.0].into();
        for (key, shortcut, edit) in actions::offered(editor) {
            let button = ui.button(eframe::egui::RichText::new(say!(desk, key)).size(13.0));
            desk.on_click(button.on_hover_text(ui.ctx().format_shortcut(&shortcut)), edit);
        }
    });
    if !selection.is_empty() {
        desk.on_click(ui.link(note(say!(desk, "back-to-line"))), EditorCommand::Select(Vec::new()));
    }
    ui.separator();
    ScrollArea::vertical().auto_shrink(false).id_salt(selection).show_aside(ui, |ui| {
        ui.set_width(ui.available_width() - 6.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.push_id(selection, |ui| {
            let mut form = Form { ui, desk };
            let edits = fields(&mut form, line, selection);
            desk.commands.extend(edits.into_iter().flatten().map(Into::into));
        });
    });
}

type Edits = Vec<Option<Edit>>;

fn fields(form: &mut Form, line: &Line, selection: &[Part]) -> Edits {
    let stations: Vec<_> = line.station_ids().filter(|&id| selection.contains(&Part::Station(id))).collect();
    let sections: Vec<_> = line.whole().sections().filter(|&id| selection.contains(&Part::Section(id))).collect();
    match *selection {
        [] => {
            let mut edits = whole_line(form, line);
            if !line.is_empty() {
                form.ui.separator();
                form.note("all-sections");
                edits.extend(of_sections(form, line, &line.whole().sections().collect::<Vec<_>>()));
                km_break_form::list(form, line);
            }
            edits
        }
        [Part::StationTrack(id, track)] => track_form::one(form, line, id, track),
        [Part::Crossover(..)] => {
            form.note("about-crossover");
            Vec::new()
        }
        [Part::KmBreak(index)] => vec![km_break_form::show(form, line, index)],
        [Part::Signal(site)] => signal(form, line, site),
        [part @ (Part::Points(..) | Part::Halt(_) | Part::Crossing(_) | Part::Limit(_))] => {
            feature(form, line, part).into_iter().map(|item| Some(Edit::Replace(part, item?))).collect()
        }
        _ => {
            let mut edits = station_form::show(form, line, &stations);
            if !stations.is_empty() && !sections.is_empty() {
                form.ui.separator();
            }
            edits.extend(of_sections(form, line, &sections));
            edits
        }
    }
}

fn whole_line(form: &mut Form, line: &Line) -> Edits {
    let language = form.desk.language;
    let sides = [(false, say!(language, "side-right")), (true, say!(language, "side-left"))];
    [
        form.text("field-name", &line.name).map(LineField::Name),
        form.field("field-description", |field, ui, desk| field.words(ui, desk, &line.description))
            .map(LineField::Description),
        form.pick("field-odd", Some(line.odd), &Direction::BOTH.map(|way| (way, language.toward(line, way))))
            .map(LineField::Odd),
        form.buttons("field-side", Some(line.runs_on_left), &sides).map(LineField::RunsOnLeft),
    ]
    .map(|field| field.map(Edit::Line))
    .into()
}

fn of_sections(form: &mut Form, line: &Line, ids: &[SectionId]) -> Edits {
    if ids.is_empty() {
        return Vec::new();
    }
    let (each, language) = (|| ids.iter().map(|&id| line.section(id)), form.desk.language);
    let blocks: Vec<_> = BlockSystem::iter().map(|block| (block, language.block_choice(block))).collect();
    let counts = [1, 2, 3, 4].map(|count| (count, count.to_string()));
    [
        form.buttons("field-tracks", common(each().map(|section| section.tracks)), &counts).map(SectionField::Tracks),
        form.pick("field-block", common(each().map(|section| section.block)), &blocks).map(SectionField::Block),
        form.flag("field-ctc", common(each().map(|section| section.ctc))).map(SectionField::Ctc),
        form.speed(common(each().map(|section| section.speed))).map(SectionField::Speed),
    ]
    .map(|field| Some(Edit::Sections(ids.to_vec(), field?)))
    .into()
}

fn signal(form: &mut Form, line: &Line, site: Site) -> Edits {
    let (part, language, name) = (Part::Signal(site), form.desk.language, line.signal_name(site));
    let (kind, kinds, heading) = match site {
        Site::Gate(station, gate) => (line.signal_at(station, gate).kind, gate.kinds(), gate.heading()),
        Site::Open(section, index) => {
            let signal = &line.open_signals(section)[index];
            (Some(signal.kind), &SignalKind::OF_OPEN_LINE[..], signal.heading)
        }
    };
    let kinds: Vec<_> = kinds.iter().map(|&kind| (kind, language.signal_kind(kind))).collect();
    if kind.is_none() {
        let place = |&(kind, _): &(SignalKind, String)| {
            let edit = Edit::Signal(site, SignalField::Kind(kind));
            form.ui
                .button(say!(language, "edit-place-signal", kind = language.signal_kind(kind)))
                .clicked()
                .then_some(edit)
        };
        return kinds.iter().map(place).collect();
    }
    let shift = |by, onto| Edit::Move { parts: vec![part], by, onto };
    let mut edits = vec![
        form.text("field-name", &name).map(|name| Edit::Signal(site, SignalField::Name(name))),
        form.pick("field-kind", kind, &kinds).map(|kind| Edit::Signal(site, SignalField::Kind(kind))),
        form.km("field-km", line, line.km_of(part)).map(|km| shift(Metres::from(km) - line.km_of(part).into(), None)),
    ];
    match site {
        Site::Open(section, index) => {
            let tracks: Vec<_> =
                line.section(section).each_track().map(|track| (track, track.name().to_owned())).collect();
            let ways = Direction::BOTH.map(|way| (way, language.toward(line, way)));
            let signal_track = line.open_signals(section)[index].track;
            edits.push(
                form.buttons("field-track", Some(signal_track), &tracks).map(|track| shift(Metres(0.0), Some(track))),
            );
            edits.push(form.pick("field-faces", Some(heading), &ways).map(|_| Edit::Flip(vec![part])));
        }
        Site::Gate(..) => form.note("about-gate"),
    }
    if line.is_assumed(part) {
        form.note("assumed-signal");
    }
    edits
}

/// The part as each changed field would have it.
fn feature(form: &mut Form, line: &Line, part: Part) -> Vec<Option<Item>> {
    match Item::of(line, part) {
        Item::Halt(halt) => [
            form.text("field-name", &halt.name).map(|name| Halt { name, ..halt.clone() }),
            form.text("field-code", &halt.code).map(|code| Halt { code, ..halt.clone() }),
            form.km("field-km", line, halt.km).map(|km| Halt { km, ..halt.clone() }),
        ]
        .map(|halt| halt.map(Item::Halt))
        .into(),
        Item::Crossing(crossing) => [
            form.km("field-km", line, crossing.km).map(|km| Crossing { km, ..crossing }),
            form.flag("field-protected", Some(crossing.protected)).map(|protected| Crossing { protected, ..crossing }),
        ]
        .map(|crossing| crossing.map(Item::Crossing))
        .into(),
        Item::Limit(limit) => {
            let named =
                (0..line.most_tracks(line.whole())).map(|index| (Some(Track(index)), Track(index).name().to_owned()));
            let tracks: Vec<_> = [(None, say!(form.desk, "field-all-tracks"))].into_iter().chain(named).collect();
            [
                form.km("field-from-km", line, limit.from).map(|from| SpeedLimit { from, ..limit }),
                form.km("field-to-km", line, limit.to).map(|to| SpeedLimit { to, ..limit }),
                form.speed(Some(limit.speed)).map(|speed| SpeedLimit { speed, ..limit }),
                form.pick("field-track", Some(limit.track), &tracks).map(|track| SpeedLimit { track, ..limit }),
                form.flag("field-temporary", Some(limit.temporary)).map(|temporary| SpeedLimit { temporary, ..limit }),
            ]
            .map(|limit| limit.map(Item::Limit))
            .into()
        }
        item => vec![form.km("field-km", line, line.km_of(part)).map(|km| item.at(km))],
    }
}
