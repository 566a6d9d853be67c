//! What a run can be written out as. It is here because its drawings are the window's own.

mod dossier;
mod still;
mod svg;

pub use dossier::Dossier;
pub use still::{Still, around};

use super::simulate::Graph;
use crate::edit::Document;
use crate::files::{self, FileError};
use crate::files::{debrief, page::Figure};
use crate::sim::Timeline;
use crate::text::exploration::Account;
use crate::text::{Language, Phrasebook, phrase, say};
use eframe::egui::vec2;
use std::path::Path;

/// Of a debrief's schematic.
const MOST_ROWS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Run,
    Report,
    Books,
    Svg,
    Png,
    /// These two are of a class.
    Marks,
    MarksTable,
}

/// A run to be written out.
pub struct Subject<'a> {
    pub language: Language,
    pub phrasebook: &'a Phrasebook,
    /// With the run's inputs.
    pub document: &'a Document,
    pub timeline: &'a Timeline,
    /// What the window shows. Without it, a drawing is of the most telling moment.
    pub on_screen: Option<Still>,
}

impl Export {
    pub const ALL: [Self; 5] = [Self::Run, Self::Report, Self::Books, Self::Svg, Self::Png];

    /// Its message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Run => "export-run",
            Self::Report => "export-report",
            Self::Books => "export-books",
            Self::Svg => "export-svg",
            Self::Png => "export-png",
            Self::Marks => "classroom-save-marks",
            Self::MarksTable => "classroom-save-marks-table",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Run => files::EXTENSION,
            Self::Report | Self::Marks => "html",
            Self::Books | Self::MarksTable => "csv",
            Self::Svg => "svg",
            Self::Png => "png",
        }
    }

    /// The report, unless the path names the books or a drawing.
    pub fn by_extension(path: &Path) -> Self {
        let is_named =
            |export: &Self| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(export.extension()));
        [Self::Books, Self::Svg, Self::Png].into_iter().find(is_named).unwrap_or(Self::Report)
    }

    pub fn write(
        self,
        path: &Path,
        Subject { language, phrasebook, document, timeline, on_screen }: Subject,
    ) -> Result<(), FileError> {
        let words = || language.debrief(phrasebook, timeline.farthest());
        let marks = || language.class_marks(phrasebook, timeline.farthest());
        let drawing = || {
            let still = on_screen.unwrap_or_else(|| Still::most_telling(timeline));
            still.to_svg(language).into_string()
        };
        let bytes = match self {
            Self::Run => {
                return files::write_toml(path, files::to_toml(document));
            }
            Self::Report => debrief::to_html(language, document, &words(), &figures(language, timeline)).into(),
            Self::Books => debrief::books_to_csv(language, &words().books)
                .map_err(|error| FileError::of(path, phrase!("file-unwritable", cause = error)))?,
            Self::Marks => files::marks::to_html(language, document, &marks()).into(),
            Self::MarksTable => files::marks::to_csv(&marks())
                .map_err(|error| FileError::of(path, phrase!("file-unwritable", cause = error)))?,
            Self::Svg => drawing().into(),
            Self::Png => svg::to_png(&drawing()).ok_or_else(|| FileError::of(path, phrase!("export-no-picture")))?,
        };
        files::write_bytes(path, &bytes)
    }
}

/// An exploration's report, with a drawing of its first hazard.
pub fn write_exploration(
    path: &Path,
    language: Language,
    document: &Document,
    account: &Account,
) -> Result<(), FileError> {
    let figure = account.findings.first().map(|told| {
        let still = Still::most_telling(&told.replay.timeline);
        let drawings = vec![still.to_svg(language)];
        Figure { title: say!(language, "debrief-schematic"), note: told.heading.clone(), drawings }
    });
    files::write_bytes(path, files::exploration::to_html(language, document, account, figure).as_bytes())
}

fn figures(language: Language, timeline: &Timeline) -> [Figure; 2] {
    let still = Still::most_telling(timeline);
    let drawings = still.rows_to_svg(language, "schematic").take(MOST_ROWS).chain(still.cab_to_svg(language)).collect();
    let graph = svg::draw("graph", vec2(960.0, 380.0), language, |ui, desk| Graph::whole(timeline).show(ui, desk));
    [
        Figure { title: say!(language, "debrief-schematic"), note: still.caption(language), drawings },
        Figure { title: say!(language, "tab-graph"), note: say!(language, "graph-about"), drawings: vec![graph] },
    ]
}
