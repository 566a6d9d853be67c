//! Which systems each railway used, according to Canosa's lecture, each with its lesson.

use super::{Search, cases, entry};
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::strong;
use eframe::egui::Ui;

/// The railway, the message that describes one of its systems, and the cases that show it.
pub type Usage = (&'static str, &'static str, &'static [&'static str]);

pub const USAGE: [Usage; 21] = [
    ("Adif", "used-adif-telephone", &["lessons/nominal-bt", "lessons/bt-stations"]),
    ("Adif", "used-occupation", &["lessons/occupation", "cases/evb-ctc"]),
    ("Adif", "used-adif-automatic", &["lessons/ba-single-track", "lessons/ba", "lessons/banalised"]),
    ("Adif", "used-bem", &["cases/bem", "cases/bem-given-back"]),
    ("Adif", "used-adif-bca", &["cases/bca"]),
    ("FGC", "used-fgc-local", &["lessons/bt-stations"]),
    ("FGC", "used-fgc-central", &["lessons/radio"]),
    ("FGC", "used-fgc-automatic", &["lessons/ba", "lessons/bla"]),
    ("FGC", "used-fgc-simplified", &["lessons/simplified"]),
    ("FGC", "used-fgc-atp", &["lessons/atp"]),
    ("Feve", "used-adif-telephone", &["lessons/nominal-bt", "lessons/bt-single-track"]),
    ("Feve", "used-feve-time", &["lessons/time-interval"]),
    ("Feve", "used-feve-token", &["lessons/token"]),
    ("Feve", "used-occupation", &["lessons/occupation", "cases/evb-ctc"]),
    ("Feve", "used-feve-radio", &["lessons/radio"]),
    ("Feve", "used-bem", &["cases/bem"]),
    ("Feve", "used-feve-automatic", &["lessons/ba", "lessons/ba-single-track"]),
    ("FCMB", "used-fcmb-central", &["lessons/stuck-signals"]),
    ("FCMB", "used-fcmb-local", &["lessons/bt-stations", "lessons/btv-stations"]),
    ("FCMB", "used-occupation", &["lessons/occupation", "cases/evb-ctc"]),
    ("FCMB", "used-fcmb-automatic", &["lessons/ba", "lessons/atp"]),
];

pub fn found(desk: &Desk, search: &Search) -> Vec<Usage> {
    USAGE.into_iter().filter(|(railway, key, _)| search.finds(&format!("{railway} {}", say!(desk, key)))).collect()
}

pub fn show(ui: &mut Ui, desk: &mut Desk, found: &[Usage]) {
    for same in found.chunk_by(|a, b| a.0 == b.0) {
        entry(
            ui,
            70.0,
            |ui| _ = ui.label(strong(same[0].0, 15.5)),
            |ui| {
                for (_, key, paths) in same {
                    ui.label(say!(desk, key));
                    ui.horizontal_wrapped(|ui| {
                        ui.spacing_mut().interact_size.y = 16.0;
                        paths
                            .iter()
                            .filter_map(|path| cases::by_path(path))
                            .for_each(|case| cases::link(ui, desk, case));
                    });
                    ui.add_space(6.0);
                }
            },
        );
        ui.separator();
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_link_has_its_case() {
        for path in super::USAGE.iter().flat_map(|(.., paths)| *paths) {
            assert!(super::cases::by_path(path).is_some(), "{path}");
        }
    }
}
