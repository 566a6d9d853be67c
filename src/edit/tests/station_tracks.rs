//! A station's tracks, laid and described.

use super::*;
use crate::files::tests::reread;
use crate::line::BlockSystem::*;
use crate::line::samples::*;
use crate::line::{ProblemKind, StationTrack};

fn after(document: Document, edits: &[Edit]) -> Document {
    edits.iter().fold(document, |document, edit| document.edited(edit).unwrap().0)
}

fn laid(layout: ReadyLayout) -> Document {
    after(Document::of_line(line(Bad, false)), &[Edit::Stations(vec![B], StationField::Layout(layout))])
}

fn numbers(Document { line, .. }: &Document) -> Vec<u8> {
    line.station_tracks(B).map(|track| line.track_number(B, track)).collect()
}

#[test]
fn each_ready_layout_is_sound_at_any_station() {
    assert_eq!(Vec::from_iter(ReadyLayout::iter().map(|layout| numbers(&laid(layout)).len())), [3, 2, 4, 4, 6, 12]);
    for (layout, block) in ReadyLayout::iter().flat_map(|layout| [(layout, Bau), (layout, Bad)]) {
        let everywhere = Edit::Stations(vec![A, B, C, D], StationField::Layout(layout));
        let document = after(Document::of_line(line(block, false)), &[everywhere]);
        assert_eq!((document.findings(), &reread(&document)), (Vec::new(), &document));
        assert_eq!(document.line.is_assumed(Part::Station(B)), layout == ReadyLayout::Assumed);
    }
}

#[test]
fn a_thirteenth_track_is_refused_or_else_is_a_problem() {
    let full = laid(ReadyLayout::Large);
    for edit in [Edit::AddLoop(B, Flank::Odd, None), Edit::Stations(vec![B], StationField::Branch(Some(Direction::Up)))]
    {
        assert_eq!(full.edited(&edit).unwrap_err(), Refused::TooManyTracks);
    }
    let wider = after(full, &[Edit::Sections(vec![SectionId(0)], SectionField::Tracks(3))]);
    assert_eq!(wider.line.problems()[0].kind, ProblemKind::TooManyTracks);
    assert_eq!(numbers(&mended(wider).unwrap()).len(), 12);
}

#[test]
fn tracks_exchange_numbers_and_a_train_keeps_its_track() {
    let mut first = crate::sim::tests::train(1, B, C, "08:00");
    first.service.starts_on = Some(3);
    let edits = [
        Edit::Plan(PlanChange::SetTrain(0, Planned { first, repeat: None })),
        Edit::StationTrack(B, StationTrack::LOOP, TrackField::Number(4)),
    ];
    let document = after(laid(ReadyLayout::LoopEachSide), &edits);
    assert_eq!((numbers(&document), document.plan.trains[0].first.service.starts_on), (vec![1, 2, 4, 3], Some(4)));
}

#[test]
fn described_tracks_keep_their_numbers_and_details_when_one_goes() {
    let inner = Part::StationTrack(B, StationTrack::Loop(Flank::Even, 0));
    let document = after(laid(ReadyLayout::Goods), &[Edit::Delete(vec![inner])]);
    assert_eq!(numbers(&document), [1, 2, 3, 6, 8]);
    let last = document.line.station(B).details(StationTrack::Loop(Flank::Even, 1));
    assert_eq!((last.length, last.buffer_stop), (Some(Metres(350.0)), Some(Direction::Up)));
}
