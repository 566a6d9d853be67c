//! A line's whole review as one printable page.

use super::{Still, svg};
use crate::analysis::Progress;
use crate::analysis::review::{Basis, Card, Day, Delays, Review, Staffings, Trouble};
use crate::files::{self, FileError, page::page};
use crate::line::{Direction, Line, Stretch};
use crate::sim::{STEP_SECONDS, Simulation};
use crate::text::sheet::Block;
use crate::text::{Language, Phrasebook, say};
use crate::ui::review::plot;
use eframe::egui::vec2;
use maud::{Markup, html};
use rayon::prelude::*;
use std::path::Path;

pub struct Dossier {
    pub language: Language,
    pub phrasebook: Phrasebook,
    pub line: Line,
    pub basis: Basis,
    /// For the cards and the staffing. `None` is the worst one.
    pub stretch: Option<Stretch>,
    pub rcs: u8,
    pub every_card: bool,
    /// Its delays are worked out if it has timed calls.
    pub day: Option<Day>,
    /// An earlier version, with its name.
    pub before: Option<(String, Line)>,
}

fn blocks(blocks: &[Block]) -> Markup {
    html! { @for block in blocks { (block) } }
}

impl Dossier {
    /// Returns whether the line has no error.
    pub fn write(&self, path: &Path) -> Result<bool, FileError> {
        let (language, review) = (self.language, Review::of(&self.line, self.basis));
        let mut chapters = vec![("review-findings", blocks(&language.concern_blocks(&self.line, &review.concerns)))];
        if let Some((name, line)) = &self.before {
            let comparison = blocks(&language.comparison(&Review::of(line, self.basis), &review));
            chapters.push((
                "review-compare",
                html! { p.note { (say!(language, "compare-with", name = name)) } (comparison) },
            ));
        }
        if let Some(stretch) = self.stretch.or(review.worst_stretch()).filter(|_| review.is_sound()) {
            chapters.extend(self.delays(&review).map(|chapter| ("review-delays", chapter)));
            chapters.extend(self.of_sound_line(&review, stretch));
        }
        let body = html! {
            p { (language.words(&self.line.description)) }
            p.note { (language.basis(&self.basis)) }
            p.verdict.bad[!review.is_sound()] { (language.tally(&review.concerns)) }
            p.contents { @for (key, _) in &chapters { a href={ "#" (key) } { (say!(language, key)) } " " } }
            @for (key, chapter) in &chapters { section id=(key) { h2 { (say!(language, key)) } (chapter) } }
        };
        files::write_bytes(path, page(language, &self.line.name, &say!(language, "review-dossier"), body).as_bytes())?;
        Ok(review.is_sound())
    }

    /// The map, and the stretch's failure at the worst hour. With no stretch chosen, it is the worst failure of all.
    fn delays(&self, review: &Review) -> Option<Markup> {
        let day = self.day.clone().filter(|day| day.trains.iter().any(|train| train.planned_times().count() > 1))?;
        let delays = Delays::of(&review.layout, &self.basis, day, &Progress::default())?;
        let (worst, hour, _) = delays.worst_on(self.stretch.unwrap_or(self.line.whole()))?;
        let stretch = delays.usual.world().widen(self.stretch.unwrap_or(worst))?;
        let choices = delays.staffed(&review.layout, &self.basis, stretch, hour, self.rcs).unwrap_or_default();
        Some(blocks(
            &[self.language.delay_map(&delays), self.language.delay_blocks(&delays, stretch, hour, &choices)].concat(),
        ))
    }

    fn of_sound_line(&self, review: &Review, stretch: Stretch) -> [(&'static str, Markup); 5] {
        let (language, layout) = (self.language, &review.layout);
        let card = |(stretch, trouble)| Card::of(layout, &self.basis, stretch, trouble);
        // The block's failing on one track gives the same card, for that track's trains.
        let troubles = |stretch| {
            let each = Trouble::each_on(layout, stretch).into_iter();
            each.filter(|trouble| !matches!(trouble, Trouble::BlockFails(Some(_))))
                .map(move |trouble| (stretch, trouble))
        };
        let of_hop = |&(hop, _): &(Stretch, _)| language.card_rows(&troubles(hop).map(card).collect::<Vec<_>>());
        let rows = review.capacity.0.par_iter().flat_map_iter(of_hop).collect();
        let columns = [("capacity-section", 0.27), ("card-applies", 0.16), ("sweep-in-charge", 0.17)];
        let mut table = language.table(&columns, rows);
        table.columns.extend(Direction::BOTH.map(|heading| {
            (say!(language, "card-toward", station = self.line.station(self.line.whole().end(heading)).name), 0.2)
        }));
        let others = review
            .capacity
            .0
            .iter()
            .filter(|&&(hop, _)| self.every_card && hop != stretch)
            .flat_map(|&(hop, _)| troubles(hop));
        let wanted: Vec<_> = troubles(stretch).chain(others).collect();
        let cards: Vec<_> =
            wanted.into_par_iter().enumerate().map(|(index, case)| self.card(index, &card(case))).collect();
        let staffings = Staffings::of(layout, &self.basis, stretch, self.rcs);
        let at_rest =
            Still { run: Simulation::at_rest(layout.clone(), STEP_SECONDS), viewed: None, stretch: self.line.whole() };
        let graph = svg::draw("capacity", vec2(960.0, 360.0), language, |ui, desk| plot::show(ui, desk, review));
        [
            ("review-capacity", html! { (graph) (blocks(&language.capacity_blocks(review))) }),
            ("review-staffing", blocks(&language.staffing_blocks(&self.basis, self.rcs, staffings.as_ref()))),
            ("review-every-failure", html! { p.note { (say!(language, "review-every-failure-note")) } (table) }),
            ("review-cards", html! { @for card in cards { (card) } }),
            ("debrief-schematic", html! { @for row in at_rest.rows_to_svg(language, "line") { (row) } }),
        ]
    }

    fn card(&self, index: usize, card: &Card) -> Markup {
        let Self { language, phrasebook, .. } = self;
        html! {
            article.card {
                h3.title { (language.card_title(card)) }
                (blocks(&language.card_head(card)))
                @for trial in &card.trials {
                    (blocks(&language.card_trial(phrasebook, card, trial)))
                    @if trial.has_notice() {
                        @for row in Still::of_trial(card, trial).rows_to_svg(*language, &format!("card{index}-{}", trial.heading as u8)) { (row) }
                    }
                }
                (blocks(&language.card_steps(phrasebook, card)))
            }
        }
    }
}
