//! Findings, cards, capacity, staffing and comparison.

mod capacity;
mod concerns;
mod delays;

use super::*;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{Direction, Km, Opening, StationId, Track};
use crate::sim::tests::properties::{Case, any_scenario, config};
use crate::text::sheet::Block;
use crate::text::{Language, Phrasebook};
use proptest::prelude::*;

fn basis() -> Basis {
    Basis::of([].into_iter())
}

fn laid(line: Line) -> Arc<Layout> {
    Arc::new(Layout::new(line).unwrap())
}

fn loopless(mut line: Line, station: StationId) -> Line {
    line.stations[station.index()].loops = [0, 0];
    line
}

fn text(blocks: &[Block]) -> String {
    let each = blocks.iter().map(|block| match block {
        Block::Heading(text) | Block::Lead(text) | Block::Text(text, _) | Block::Note(text) => text.clone(),
        Block::Table(table) => table.rows.iter().map(|row| row.join(" | ")).collect::<Vec<_>>().join("\n"),
    });
    each.collect::<Vec<_>>().join("\n")
}

fn card(line: Line, stretch: Stretch, trouble: Trouble) -> Card {
    Card::of(&laid(line), &basis(), stretch, trouble)
}

fn whole_text(card: &Card, language: Language) -> String {
    let book = Phrasebook::default();
    let trials = card.trials.each_ref().map(|trial| language.card_trial(&book, card, trial));
    text(&[language.card_head(card), trials.concat(), language.card_steps(&book, card)].concat())
}

#[test]
fn a_card_for_a_failed_block_gives_the_stations_bt_in_order() {
    let card = card(line(Bad, false), BC, Trouble::BlockFails(Some(Track::I)));
    assert_eq!(card.run.codes(), "L4.10 L4.11 L4.5 L4.6 L4.17 L4.8 L4.18 L4.19");
    assert_eq!(
        Language::En.card_row(&card)[1..],
        ["BT on track I", "RC of B\nRC of C", "B S1/1, 125, 145, 165", "none"]
    );
    assert!(card.trials[0].has_notice() && !card.trials[1].has_notice());
    assert!(whole_text(&card, Language::En).contains("C → B on track II, under BAD."));
}

#[test]
fn under_the_ctc_a_card_has_one_canton_and_the_inner_exit_signal_counts() {
    let card = card(line(Bau, true), AC, Trouble::BlockFails(None));
    let (row, all) = (Language::En.card_row(&card), whole_text(&card, Language::En));
    assert!(all.contains("In charge: RC of the CTC.\nCantons: A – C."), "{all}");
    assert!(row[3].starts_with("A S1/1") && row[4].starts_with("C S2/1") && !row[3].contains("B S"), "{row:?}");
}

#[test]
fn a_closure_needs_btv_only_where_the_other_track_is_not_signalled_both_ways() {
    let closed = |block| card(line(block, false), BC, Trouble::Closed(Track::II));
    let btv = closed(Bad);
    assert_eq!(Language::En.card_row(&btv)[1..], ["BTV on track I", "RC of B\nRC of C", "none", "C S2/2"]);
    assert!(btv.run.codes().starts_with("L4.24 L4.25") && btv.run.codes().ends_with("L4.37 L4.38"));
    let all = whole_text(&closed(Bab), Language::En);
    assert!(all.starts_with("No BTV: another track") && all.contains("C → B on track I, under BAB."), "{all}");
}

#[test]
fn a_card_says_so_when_a_missing_crossover_stops_one_direction() {
    for (track, stuck) in [(Track::I, 3), (Track::II, 4)] {
        let mut line = line(Bad, false);
        [B, C].iter().for_each(|id| line.stations[id.index()].crossovers = Some(Vec::new()));
        let card = card(line, BC, Trouble::Closed(track));
        assert!(whole_text(&card, Language::En).contains("The nearest stretch that has them is A – D."));
        let row = Language::En.card_row(&card);
        assert_eq!([&row[stuck], &row[7 - stuck]], ["no train gets through", "none"]);
    }
}

#[test]
fn a_closure_over_a_change_of_block_has_btv_only_where_it_is_needed() {
    let mut line = line(Bad, false);
    line.sections[0].block = Bab;
    let all = whole_text(&card(line, AC, Trouble::Closed(Track::II)), Language::En);
    assert!(
        all.contains("Cantons: B – C.")
            && all.contains("C → B contravía on track I, under BTV.\nB → A on track I, under BAB."),
        "{all}"
    );
}

#[test]
fn a_card_gives_the_drivers_duties_and_the_steps_that_have_no_telefonema() {
    let bare = without(line(Bad, false), B, crate::line::Gate::Entrance(Track::I, Direction::Down));
    assert!(
        whole_text(&card(bare, BC, Trouble::Closed(Track::II)), Language::En)
            .contains("does not pass the first points")
    );
    let all = whole_text(&card(line(Bad, true), AC, Trouble::BlockFails(None)), Language::En);
    assert!(
        all.contains("At most 120 km/h under the notice. ASFA: BTS.") && all.contains("The CTC calls for RCs"),
        "{all}"
    );
    assert!(
        whole_text(&card(line(Bt, false), AB, Trouble::BlockFails(None)), Language::En)
            .starts_with("Its own BT goes on\nToward B")
    );
}

#[test]
fn no_rc_is_sent_to_a_station_where_trains_cannot_cross() {
    assert_eq!(staffings(loopless(line_at(Bau, true, &[0.0, 10.0, 14.0, 20.0]), B), 3)[0].staffed, [A, C, D]);
}

fn staffings(line: Line, rcs: u8) -> Vec<Choice> {
    let whole = line.whole();
    Staffings::of(&laid(line), &basis(), whole, rcs).unwrap().choices
}

#[test]
fn rcs_go_to_both_ends_and_then_where_they_even_the_cantons_out() {
    let uneven = || line_at(Bau, true, &[0.0, 5.0, 19.0, 24.0, 40.0]);
    let last = StationId(4);
    assert!(staffings(uneven(), 1).iter().all(|choice| choice.staffed.is_empty() && choice.cantons.len() == 1));
    let choices = staffings(uneven(), 3);
    assert_eq!((&choices[0].staffed[..], choices[0].cantons.len()), (&[A, C, last][..], 2));
    let alone = choices.iter().find(|choice| choice.staffed.is_empty()).unwrap();
    assert!(choices[0].flow.unwrap().trains_per_hour > 1.4 * alone.flow.unwrap().trains_per_hour);
    assert!(0.0 < choices[0].delay.unwrap() && choices[0].delay < alone.delay);
    assert_eq!(staffings(uneven(), 12)[0].cantons.iter().map(|stretch| stretch.high).next_back(), Some(last));
}

#[test]
fn with_no_ctc_an_rc_opens_the_closed_station_that_helps_most() {
    let line = [B, C]
        .into_iter()
        .fold(line_at(Blau, false, &[0.0, 4.0, 15.0, 30.0]), |line, id| with_closed(line, id, Opening::Ac));
    let choices = staffings(line, 1);
    assert_eq!(choices.iter().map(|choice| choice.staffed.clone()).collect::<Vec<_>>(), [vec![C], vec![B], vec![]]);
    assert_eq!(choices[0].cantons, [AC, Stretch { low: C, high: D }]);
}

#[test]
fn a_comparison_gives_the_changes_and_what_they_do() {
    let compare = |before: &Line, after: &Line| {
        text(&Language::En.comparison(&Review::of(before, basis()), &Review::of(after, basis())))
    };
    let (before, mut after) = (line(Bad, false), line(Bad, false));
    assert_eq!(compare(&before, &after), "The two lines are the same.");
    after.stations[2].code = "X".into();
    after.stations[3].km = Km(45.0);
    after.stations[1].crossovers = Some(Vec::new());
    after.crossings.push(crate::line::Crossing { km: Km(5.0), protected: true });
    let all = compare(&before, &after);
    let (gained, rest) = all.split_once("Findings gone\n").unwrap();
    assert!(
        gained.contains("D | Km | 33.0 | 45.0")
            && gained.contains("B | Crossovers, higher-km end | I → II, II → I | —"),
        "{all}"
    );
    assert!(gained.contains("C | Code | C | X") && !gained.contains("removed"));
    assert!(
        gained.contains("| added")
            && gained.contains("C – D is one canton of 24.0 km")
            && gained.contains("At B, a train bound for C")
    );
    assert!(rest.contains("C – D | BT, stations staffed") && !rest.contains("B – C | BT,"), "{rest}");
    assert!(compare(&after, &before).split_once("Findings gone\n").unwrap().1.contains("one canton of 24.0 km"));
}

#[test]
fn a_line_with_an_error_or_with_nothing_drawn_gets_only_its_problems() {
    let mut wrong = line(Bad, false);
    wrong.sections[0].tracks = 1;
    for line in [wrong, Line::empty("None".into())] {
        let review = Review::of(&line, basis());
        assert!(!review.is_sound() && review.capacity.0.is_empty() && review.worst_stretch().is_none());
        assert!(text(&Language::En.concern_blocks(&line, &review.concerns)).starts_with("Error"));
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn any_line_is_reviewed_with_no_hazard_and_degraded_working_never_gains(Case(scenario) in any_scenario(), pick: usize) {
        let (line, language) = (&scenario.layout.line, Language::Es);
        let review = Review::of(line, basis());
        prop_assert!(!text(&language.capacity_blocks(&review)).contains("NaN"));
        prop_assert_eq!(language.groups(&review.concerns).iter().map(|group| group.concerns.len()).sum::<usize>(), review.concerns.len());
        prop_assert!(review.concerns.iter().all(|concern| !language.concern(line, concern).is_empty()));
        for (hop, [normal, by_ctc, staffed, _]) in &review.capacity.0 {
            let gains = |flow: &Flow| normal.is_some_and(|normal| flow.trains_per_hour > normal.trains_per_hour * 1.2);
            // A BT does beat waiting for a token to come back by road.
            let is_in_rcf = line.section(hop.first_section()).block.is_in_rcf();
            prop_assert!(!is_in_rcf || ![by_ctc, staffed].into_iter().flatten().any(gains), "{hop:?} {:?}", review.capacity);
        }
        let Some(stretch) = review.worst_stretch() else { return Ok(()) };
        let troubles = Trouble::each_on(&review.layout, stretch);
        let card = Card::of(&review.layout, &basis(), stretch, troubles[pick % troubles.len()]);
        prop_assert!(!card.run.is_halted() && whole_text(&card, language).contains("Hacia"));
        for choice in Staffings::of(&review.layout, &basis(), stretch, 3).unwrap().choices {
            prop_assert!(choice.staffed.len() <= 3 && !choice.run.is_halted());
        }
    }
}
