//! A short drill: a notice and a signal, and whether that signal is nonexistent for the driver.

use super::cab::signal_head::Look;
use super::command::Desk;
use super::schematic::{self, Camera, Element, Geometry, Scene, Spacing};
use super::widgets::{self, citation, note, primary, strong, verdict};
use crate::rules::Treatment;
use crate::sim::drill::{self, Question, TRAIN};
use crate::text::say;
use eframe::egui::{Button, Key, Sense, Ui, vec2};

const QUESTIONS: u32 = 10;
const ANSWERS: [(Treatment, &str, Key); 3] = [
    (Treatment::Obeyed, "drill-obeyed", Key::Num1),
    (Treatment::Nonexistent, "drill-nonexistent", Key::Num2),
    (Treatment::CheckOnly, "drill-check-only", Key::Num3),
];

pub struct Drill {
    seed: u64,
    /// From 1.
    number: u32,
    right: u32,
    asked: Option<Asked>,
}

struct Asked {
    question: Question,
    geometry: Geometry,
    camera: Camera,
    answer: Option<Treatment>,
}

impl Drill {
    pub fn from_seed(seed: u64) -> Self {
        let mut drill = Self { seed, number: 0, right: 0, asked: None };
        drill.go_on();
        drill
    }

    #[cfg(test)]
    pub fn seed(&self) -> u64 {
        self.seed
    }

    fn go_on(&mut self) {
        if self.number == QUESTIONS {
            (self.number, self.right) = (0, 0);
        }
        (self.number, self.seed) = (self.number + 1, self.seed.wrapping_add(1));
        self.asked = drill::question(self.seed).map(|question| {
            let layout = question.run.world().layout;
            Asked {
                geometry: Geometry::new(layout, Spacing::Even),
                camera: Camera::showing(layout.line.whole()),
                question,
                answer: None,
            }
        });
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &Desk) {
        let Some(Asked { question: Question { run, duty }, geometry, camera, answer }) = &mut self.asked else {
            return;
        };
        let (world, duties) = (run.world(), [*duty]);
        let marked = if answer.is_some() { &duties[..] } else { &[] };
        let scene = Scene { highlighted: &[Element::Signal(duty.signal)], ..Scene::of(run, Some(TRAIN), marked) };
        let height = schematic::height_for(world.line(), Spacing::Even)
            .max
            .min(ui.ctx().content_rect().height() - 370.0)
            .max(150.0);
        ui.allocate_ui(vec2(ui.available_width(), height), |ui| schematic::show(ui, desk, &scene, geometry, camera));
        let mut goes_on = false;
        ui.horizontal_top(|ui| {
            let (picture, _) = ui.allocate_exact_size(vec2(90.0, 170.0), Sense::hover());
            let mark = if answer.is_some() { duty.treatment } else { Treatment::Obeyed };
            Look::front(world, duty.signal, mark).paint(ui.painter(), picture.center_bottom(), 160.0, 0.5);
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 4.0;
                ui.label(note(say!(
                    desk,
                    "drill-progress",
                    number = self.number,
                    count = QUESTIONS,
                    right = self.right
                )));
                if let Some(index) = run.record().notice_given(TRAIN) {
                    widgets::telefonema(ui, desk, world, &run.record().messages[index].telefonema, None);
                }
                let (signal, kind) = (
                    desk.language.signal(world, duty.signal),
                    desk.language.signal_kind(world.layout.signal(duty.signal).kind),
                );
                ui.label(strong(
                    say!(desk, "drill-question", signal = signal, kind = kind, train = world.number(TRAIN)),
                    15.5,
                ));
                let Some(given) = *answer else {
                    *answer = ask(ui, desk);
                    return self.right += u32::from(*answer == Some(duty.treatment));
                };
                ui.horizontal_wrapped(|ui| {
                    verdict(ui, desk, given == duty.treatment);
                    ui.label(strong(
                        say!(desk, if given == duty.treatment { "drill-right" } else { "drill-wrong" }),
                        14.0,
                    ));
                    if let Some((_, right, _)) = ANSWERS.iter().find(|(it, ..)| *it == duty.treatment && *it != given) {
                        ui.label(strong(say!(desk, "drill-answer", answer = say!(desk, *right)), 14.0));
                    }
                    ui.label(desk.language.rule(duty.rule));
                    citation(ui, desk, duty.rule);
                });
                if self.number == QUESTIONS {
                    ui.label(strong(say!(desk, "drill-result", right = self.right, count = QUESTIONS), 15.5));
                }
                let next = say!(desk, if self.number == QUESTIONS { "drill-again" } else { "drill-next" });
                goes_on = primary(ui, desk, next).clicked() || ui.input(|input| input.key_pressed(Key::Enter));
            });
        });
        if goes_on {
            self.go_on();
        }
    }
}

fn ask(ui: &mut Ui, desk: &Desk) -> Option<Treatment> {
    let chosen = ui.horizontal(|ui| {
        let is_chosen = |&(_, name, key): &(_, &str, Key)| {
            let button =
                ui.add(Button::new(format!("{} ({})", say!(desk, name), key.name())).min_size(vec2(0.0, 34.0)));
            button.clicked() || ui.input(|input| input.key_pressed(key))
        };
        ANSWERS.into_iter().filter(is_chosen).last().map(|(treatment, ..)| treatment)
    });
    chosen.inner
}
