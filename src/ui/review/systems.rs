//! Three block systems to pick, each over its train graph.

use super::Reviewer;
use crate::line::BlockSystem;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::edit::Field;
use crate::ui::simulate::Graph;
use eframe::egui::{Frame, Margin, Ui};
use strum::IntoEnumIterator;

pub fn show(ui: &mut Ui, desk: &Desk, reviewer: &mut Reviewer) {
    let choices: Vec<_> = BlockSystem::iter().map(|block| (block, desk.language.block_choice(block))).collect();
    Frame::new().inner_margin(Margin::symmetric(10, 6)).show(ui, |ui| {
        ui.columns(reviewer.systems.len(), |columns| {
            for (index, ui) in columns.iter_mut().enumerate() {
                let (name, block) = (say!(desk, "contest-system", number = index + 1), &mut reviewer.systems[index]);
                *block = Field { name: &name, width: None }.pick(ui, Some(*block), &choices).unwrap_or(*block);
                if let Some((_, Some(contestant))) = reviewer.contestants().map(|all| &all[index]) {
                    ui.push_id(index, |ui| Graph::of_run(&contestant.run).show(ui, desk));
                }
            }
        });
    });
}
