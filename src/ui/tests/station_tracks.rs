//! Giving a station its real tracks, and seeing what is still assumed.

use super::*;
use crate::line::{Direction, Flank, Metres, StationId, StationTrack, TrackDetails};
use eframe::egui::{Shape, vec2};

const SALINAS: StationId = StationId(1);

impl User {
    /// In the editor, with the second of two new stations selected.
    fn at_a_station() -> Self {
        let mut user = Self::new(Language::En);
        user.draw_line().press(Key::V).click("Station Salinas");
        user
    }

    fn scroll_to(&mut self, name: &str) -> &mut Self {
        self.window.query_all_by_label(name).last().unwrap().scroll_to_me();
        self.settle().settle()
    }

    fn track_at_salinas(&self, track: StationTrack) -> TrackDetails {
        self.document().line.station(SALINAS).details(track)
    }
}

#[test]
fn a_ready_layout_is_picked_and_its_tracks_are_filled_in() {
    let mut user = User::at_a_station();
    user.expect("These tracks are assumed")
        .scroll_to("Track layout")
        .choose("Track layout", "Large station, 12 tracks");
    assert!(!user.sees("These tracks are assumed") && user.sees("Track 12 of Salinas"));
    user.scroll_to("Platform, track 3").click("Platform, track 3").enter("Useful length, m, track 3", "420");
    user.choose("Ends, track 3", "buffer at the line's end").enter("Number, track 3", "21");
    let (length, buffer_stop) = (Some(Metres(420.0)), Some(Direction::Up));
    let expected =
        TrackDetails { track: StationTrack::LOOP, number: Some(21), length, has_platform: false, buffer_stop };
    assert_eq!(user.track_at_salinas(StationTrack::LOOP), expected);
    user.expect("Track 21 of Salinas").expect("No problems");
}

#[test]
fn a_dead_end_is_drawn_flipped_and_given_a_length() {
    let (mut user, track) = (User::at_a_station(), StationTrack::Loop(Flank::Even, 0));
    let above = user.centre_of("Track 2 of Salinas") + vec2(10.0, -22.0);
    user.press(Key::Num5).click("dead end").click_at(above);
    assert_eq!(user.track_at_salinas(track).buffer_stop, Some(Direction::Up));
    user.enter("Useful length, m", "5").expect("from 20 to").enter("Useful length, m", "180");
    assert_eq!(user.track_at_salinas(track).length, Some(Metres(180.0)));
    user.click("Flip").expect("No train can reach track 4 of Salinas");
}

#[test]
fn the_review_says_what_is_assumed_until_it_is_confirmed() {
    let mut user = User::at_a_station();
    user.click("Review").await_review().expect("Tracks are assumed at 2 of 2 stations").expect("On assumed equipment");
    user.click("Edit line").scroll_to("These are the real tracks").click("These are the real tracks");
    user.click("Review").await_review().expect("Tracks are assumed at 1 of 2 stations");
}

/// A line with a halt and a station of 12 tracks, at the size of a usual laptop.
fn with_a_large_station() -> User {
    let mut user = User::new(Language::En);
    user.window.set_size(vec2(1366.0, 749.0));
    let table = "name;km;block\nAlba;0;BAB\nBrezo;11;BAD\nVega (apd);14;BAD\nCerro;18;BAU\nDuna;26;";
    user.send(Event::Paste(table.into())).click("Import this line").click("Station Cerro");
    user.scroll_to("Track layout").choose("Track layout", "Large station, 12 tracks").settle();
    user
}

#[test]
fn a_large_station_keeps_its_track_numbers_when_the_whole_line_is_in_view() {
    let user = with_a_large_station();
    let track = user.window.get_by_label("Track 12 of Cerro").rect().expand(4.0);
    let is_number =
        |shape: &Shape| matches!(shape, Shape::Text(text) if text.galley.text() == "12" && track.contains(text.pos));
    assert!(user.window.output().shapes.iter().any(|clipped| is_number(&clipped.shape)));
}

#[test]
fn a_large_station_leaves_the_review_its_signals() {
    with_a_large_station().click("Review").await_review().expect("Signal Alba E");
}
