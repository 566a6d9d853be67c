//! The inspector's fields for a station's tracks: all of them in a table, or the one that is selected.

use super::EditorCommand;
use super::fields::{Field, Form, common};
use crate::edit::{Edit, ReadyLayout, StationField, TrackField};
use crate::line::{Direction, Flank, Line, Metres, Part, Station, StationId, StationTrack, TrackDetails};
use crate::text::{phrase, say};
use crate::ui::command::Desk;
use crate::ui::widgets::{describe, note};
use eframe::egui::{Align, Checkbox, Label, Layout, Role, Ui, vec2};
use strum::IntoEnumIterator;

/// The widths of the table's columns for the number, the length and the platform. The ends take the rest.
const COLUMNS: [f32; 3] = [36.0, 58.0, 50.0];

/// What several stations can be given at once.
pub fn layout(form: &mut Form, line: &Line, ids: &[StationId]) -> Vec<Option<StationField>> {
    let (each, language) = (|| ids.iter().map(|&id| line.station(id)), form.desk.language);
    let layouts = || ReadyLayout::iter().map(|layout| (layout, language.ready_layout(layout))).collect::<Vec<_>>();
    let picked =
        form.field("field-layout", |field, ui, desk| field.pick_lazily(ui, None, &say!(desk, "ready-pick"), layouts));
    let mut fields = vec![picked.map(StationField::Layout)];
    for (flank, key) in [(Flank::Odd, "field-odd-loops"), (Flank::Even, "field-even-loops")] {
        let most = ids.iter().map(|&id| line.station(id).loops[flank as usize] + line.spare_tracks(id)).min();
        let counts: Vec<_> = (0..=most.unwrap_or(0)).map(|count| (count, count.to_string())).collect();
        let count = common(each().map(|station| station.loops[flank as usize]));
        fields.push(form.pick(key, count, &counts).map(|count| StationField::Loops(flank, count)));
    }
    if each().all(Station::has_assumed_tracks) {
        form.note("assumed-tracks");
        fields.push(
            form.ui.button(say!(form.desk, "field-real-tracks")).clicked().then_some(StationField::ConfirmTracks),
        );
    }
    fields
}

/// A row for each track, in the order in which they are drawn.
pub fn table(form: &mut Form, line: &Line, id: StationId) -> Vec<Option<Edit>> {
    let Form { ui, desk } = form;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (key, width) in std::iter::zip(["track-column-number", "track-column-length", "field-platform"], COLUMNS) {
            cell(ui, width, |ui| ui.add(Label::new(note(say!(desk, key)).size(11.5)).extend()));
        }
        ui.label(note(say!(desk, "field-track-ends")).size(11.5));
    });
    let mut tracks: Vec<_> = line.station_tracks(id).collect();
    tracks.sort_by_key(|&track| match track {
        StationTrack::Loop(Flank::Even, rank) => (0, -i16::from(rank)),
        StationTrack::Main(main) => (1, -i16::from(main.0)),
        StationTrack::Loop(Flank::Odd, rank) => (2, rank.into()),
        StationTrack::Branch => (3, 0),
    });
    if line.runs_on_left {
        tracks.reverse();
    }
    let edits = |track| {
        let fields = ui.push_id(track, |ui| ui.horizontal(|ui| row(ui, desk, Shown { line, id, track })).inner).inner;
        fields.map(|field| Some(Edit::StationTrack(id, track, field?)))
    };
    tracks.into_iter().flat_map(edits).collect()
}

fn cell<T>(ui: &mut Ui, width: f32, body: impl FnOnce(&mut Ui) -> T) -> T {
    let add = |ui: &mut Ui| {
        ui.set_min_width(width);
        body(ui)
    };
    ui.allocate_ui_with_layout(vec2(width, 22.0), Layout::left_to_right(Align::Center), add).inner
}

fn row(ui: &mut Ui, desk: &mut Desk, shown: Shown) -> [Option<TrackField>; 4] {
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().button_padding = vec2(5.0, 3.0);
    let track = shown.line.track_number(shown.id, shown.track);
    let names = ["field-track-number", "field-useful-length", "field-platform", "field-track-ends"]
        .map(|key| say!(desk, "field-of-track", field = say!(desk, key), track = track));
    let field = |column: usize| Field { name: &names[column], width: None };
    [
        cell(ui, COLUMNS[0], |ui| shown.number(field(0), ui, desk)),
        cell(ui, COLUMNS[1], |ui| shown.length(field(1), ui, desk)),
        cell(ui, COLUMNS[2], |ui| shown.platform(field(2), ui)),
        shown.ends(field(3), ui, desk),
    ]
}

pub fn one(form: &mut Form, line: &Line, id: StationId, track: StationTrack) -> Vec<Option<Edit>> {
    let shown = Shown { line, id, track };
    let fields = [
        form.field("field-track-number", |field, ui, desk| shown.number(field, ui, desk)),
        form.field("field-useful-length", |field, ui, desk| shown.length(field, ui, desk)),
        form.field("field-platform", |field, ui, _| shown.platform(field, ui)),
        form.field("field-track-ends", |field, ui, desk| shown.ends(field, ui, desk)),
    ];
    form.ui.label(note(say!(form.desk, "about-station-track", length = line.platform_length(id).0)));
    if line.station(id).has_assumed_tracks() {
        form.note("assumed-tracks");
    }
    let button = form.ui.button(form.desk.language.part(line, Part::Station(id)));
    form.desk.on_click(button, EditorCommand::Select(vec![Part::Station(id)]));
    fields.map(|field| Some(Edit::StationTrack(id, track, field?))).into()
}

/// One track's fields, wherever they are put.
#[derive(Clone, Copy)]
struct Shown<'a> {
    line: &'a Line,
    id: StationId,
    track: StationTrack,
}

impl Shown<'_> {
    fn details(self) -> TrackDetails {
        self.line.station(self.id).details(self.track)
    }

    fn number(self, field: Field, ui: &mut Ui, desk: &mut Desk) -> Option<TrackField> {
        let range = u32::from(*TrackDetails::NUMBERS.start())..=u32::from(*TrackDetails::NUMBERS.end());
        let number = field.whole(ui, desk, Some(self.line.track_number(self.id, self.track).into()), range)?;
        Some(TrackField::Number(number as u8))
    }

    /// It is empty where the track has no length of its own.
    fn length(self, field: Field, ui: &mut Ui, desk: &mut Desk) -> Option<TrackField> {
        let range = TrackDetails::LENGTHS;
        let complaint = phrase!("field-needs-whole", field = field.name, least = range.start(), most = range.end());
        let read = |text: &str| match text.parse().ok().filter(|metres| range.contains(metres)) {
            Some(metres) => Ok(Some(Metres(f64::from(metres)))),
            None if text.is_empty() => Ok(None),
            None => Err(complaint.clone()),
        };
        let own = self.details().length.map(|length| length.0.to_string()).unwrap_or_default();
        let typed = field.hinted_text(ui, &own, &self.line.platform_length(self.id).0.to_string())?;
        read(typed.trim())
            .map_err(|complaint| desk.send(EditorCommand::Complain(complaint)))
            .ok()
            .map(TrackField::Length)
    }

    fn platform(self, field: Field, ui: &mut Ui) -> Option<TrackField> {
        let mut has_platform = self.details().has_platform;
        let response = ui.add(Checkbox::without_text(&mut has_platform));
        describe(&response, Role::CheckBox, || field.name.to_owned());
        response.changed().then_some(TrackField::Platform(has_platform))
    }

    fn ends(self, field: Field, ui: &mut Ui, desk: &mut Desk) -> Option<TrackField> {
        let fixed = match self.track {
            StationTrack::Main(main) => say!(desk, "track-is-main", track = main.name()),
            StationTrack::Branch => say!(desk, "track-is-branch"),
            StationTrack::Loop(..) => {
                let choices = [None, Some(Direction::Down), Some(Direction::Up)]
                    .map(|end| (end, desk.language.buffer_stop(self.line, self.id, end)));
                return field.pick(ui, Some(self.details().buffer_stop), &choices).map(TrackField::BufferStop);
            }
        };
        ui.label(note(fixed));
        None
    }
}
