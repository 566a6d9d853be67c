//! What is painted is legible: every lesson, step by step, at three sizes of screen.

use super::*;
use crate::files::bundled;
use eframe::egui::epaint::ClippedShape;
use eframe::egui::{Rect, Shape, pos2, vec2};
use std::collections::BTreeSet;

const STEPS: usize = 30;

/// A label's ink, and the part of the window where it may show.
struct Ink {
    text: String,
    bounds: Rect,
    clip: Rect,
}

#[derive(Default)]
struct Painted {
    labels: Vec<Ink>,
    lamps: Vec<Rect>,
    tracks: Vec<[Pos2; 2]>,
}

impl Painted {
    fn add(&mut self, shape: &Shape, clip: Rect) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| self.add(shape, clip)),
            Shape::Text(text) if text.angle == 0.0 => {
                let rows =
                    text.galley.rows.iter().map(|row| {
                        (row.text(), row.visuals.mesh_bounds.translate(text.pos.to_vec2() + row.pos.to_vec2()))
                    });
                let shown = rows.map(|(text, bounds)| Ink { text, bounds: bounds.shrink(1.0), clip });
                self.labels.extend(shown.filter(|ink| ink.bounds.is_positive() && ink.bounds.intersects(clip)));
            }
            Shape::Circle(circle) if circle.radius >= 6.0 && circle.fill.is_opaque() => {
                self.lamps.push(Rect::from_center_size(circle.center, vec2(1.6, 1.6) * circle.radius).intersect(clip));
            }
            Shape::LineSegment { points, stroke } if stroke.width >= 2.5 => self.tracks.push(*points),
            Shape::Path(path) if !path.closed && path.stroke.width >= 2.5 => {
                self.tracks.extend(path.points.windows(2).map(|pair| [pair[0], pair[1]]));
            }
            // A plate hides whatever was painted under it.
            Shape::Rect(plate) if plate.fill.is_opaque() => self.cover(plate.rect.intersect(clip)),
            _ => {}
        }
    }

    fn cover(&mut self, plate: Rect) {
        // The gutter, where the tracks are named, cuts off what scrolls under it.
        if plate.width() < 40.0 && plate.height() > 60.0 && plate.left() < 1.0 {
            self.tracks.iter_mut().flatten().for_each(|end| end.x = end.x.max(plate.right()));
            self.labels
                .iter_mut()
                .filter(|ink| ink.bounds.intersects(plate))
                .for_each(|ink| ink.clip.min.x = plate.right());
            self.labels.retain(|ink| ink.bounds.intersects(ink.clip));
        }
        // Only a card as large as a dialog is meant to hide labels.
        if plate.width() > 300.0 && plate.height() > 60.0 {
            self.labels.retain(|ink| !ink.bounds.intersects(plate));
            self.lamps.retain(|lamp| !lamp.intersects(plate));
        }
    }
}

fn crosses([from, to]: [Pos2; 2], area: Rect) -> bool {
    let steps = from.distance(to).ceil().clamp(1.0, 4000.0) as u16;
    Rect::from_two_pos(from, to).intersects(area)
        && (0..=steps).any(|step| area.contains(from.lerp(to, f32::from(step) / f32::from(steps))))
}

impl User {
    fn blemishes(&self) -> Vec<String> {
        let mut painted = Painted::default();
        self.window
            .output()
            .shapes
            .iter()
            .for_each(|ClippedShape { shape, clip_rect, .. }| painted.add(shape, *clip_rect));
        let rect_of =
            |key: &str| self.window.query_all_by_label(&say!(self.language, key)).next().map(|node| node.rect());
        let schematic = rect_of("follow").zip(rect_of("legend")).map_or(Rect::NOTHING, |(above, below)| {
            Rect::from_min_max(pos2(0.0, above.bottom()), pos2(above.right() + 12.0, below.top()))
        });
        // Things seen in perspective do hide one another.
        let windscreen =
            self.window.query_all_by_role(Role::Image).map(|node| node.rect()).find(|rect| rect.width() > 200.0);
        painted.labels.retain(|ink| windscreen.is_none_or(|view| !view.expand(1.0).contains_rect(ink.clip)));
        let is_train = |ink: &Ink| {
            self.run()
                .world()
                .trains()
                .iter()
                .any(|train| ink.text.contains(&self.run().world().number(train.id).to_string()))
        };
        let mut found = Vec::new();
        for (index, ink) in painted.labels.iter().enumerate() {
            let (text, shown, is_drawing) =
                (&ink.text, ink.bounds.intersect(ink.clip), schematic.contains(ink.bounds.center()));
            let others =
                painted.labels[..index].iter().filter(|other| other.bounds.intersect(other.clip).intersects(shown));
            found.extend(others.map(|other| format!("«{text}» overlaps «{}»", other.text)));
            // A list that scrolls is cut at its top and bottom.
            if shown.width() < ink.bounds.width() || (is_drawing && shown != ink.bounds) {
                found.push(format!("«{text}» is clipped"));
            }
            if is_drawing
                && painted
                    .lamps
                    .iter()
                    .any(|lamp| lamp.is_positive() && lamp.intersects(shown) && !lamp.contains(shown.center()))
            {
                found.push(format!("«{text}» overlaps a signal"));
            }
            if is_drawing && !is_train(ink) && painted.tracks.iter().any(|&track| crosses(track, shown)) {
                found.push(format!("«{text}» overlaps a track"));
            }
        }
        found
    }
}

fn every_lesson_is_legible_at(width: f32, height: f32) {
    let mut found = BTreeSet::new();
    let course = bundled::course().unwrap();
    for (chapter, lesson) in
        course.iter().flat_map(|(chapter, lessons)| lessons.iter().map(move |each| (*chapter, each)))
    {
        let (mut user, title) = (User::new(Language::Es), Language::Es.title(lesson));
        user.window.set_size(vec2(width, height));
        user.settle().click(&say!(Language::Es, chapter));
        found.extend(user.blemishes());
        user.settle().window.query_all_by_label_contains(title).next().unwrap().click_accesskit();
        user.settle();
        for _ in 0..STEPS {
            found.extend(user.blemishes().into_iter().map(|blemish| format!("{title}: {blemish}")));
            user.press(Key::Enter);
        }
    }
    assert!(found.is_empty(), "{} blemishes: {found:#?}", found.len());
}

#[test]
fn every_lesson_is_legible_on_a_small_laptop() {
    every_lesson_is_legible_at(1280.0, 720.0);
}

#[test]
fn every_lesson_is_legible_on_a_usual_laptop() {
    every_lesson_is_legible_at(1366.0, 768.0);
}

#[test]
fn every_lesson_is_legible_on_a_desktop() {
    every_lesson_is_legible_at(1920.0, 1080.0);
}

#[test]
fn a_window_far_too_small_is_found_illegible() {
    let mut user = User::new(Language::Es);
    user.click("BT entre estaciones").window.set_size(vec2(480.0, 360.0));
    assert!(!user.settle().blemishes().is_empty());
}

#[test]
fn a_real_line_seen_whole_has_every_name_in_full() {
    let mut user =
        User::with(Language::Es, Store::in_folder(None), || Picked::File(bundled("scenarios/270-traffic.toml")));
    user.click("Abrir…").click("Toda la línea").settle().settle();
    assert_eq!(user.blemishes(), [""; 0]);
    let galleys = user.window.output().shapes.iter().filter_map(|clipped_shape| {
        if let Shape::Text(text) = &clipped_shape.shape { Some(&text.galley) } else { None }
    });
    let written: Vec<_> = galleys.filter(|galley| !galley.elided).map(|galley| galley.text()).collect();
    user.run()
        .world()
        .line()
        .stations
        .iter()
        .for_each(|station| assert!(written.contains(&station.name.as_str()), "{}", station.name));
}
