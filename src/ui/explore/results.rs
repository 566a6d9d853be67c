//! The findings, the sweep's table, and the assumptions.

use super::explorer::{Explorer, ExplorerCommand, Tab};
use crate::text::exploration::Told;
use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::keyboard::ScrollByKey;
use crate::ui::widgets::{card, citation, note, split_row, strong, tab, verdict};
use eframe::egui::{Button, Label, RichText, ScrollArea, Stroke, TextWrapMode, Ui, vec2};

pub fn show(ui: &mut Ui, desk: &mut Desk, explorer: &Explorer) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (each, key) in
            [(Tab::Findings, "explore-findings"), (Tab::Sweep, "sweep"), (Tab::Assumptions, "explore-assumptions")]
        {
            desk.on_click(tab(ui, desk, say!(desk, key), explorer.tab == each), ExplorerCommand::ShowTab(each));
        }
        if let Some(notice) = &explorer.notice {
            ui.add(Label::new(note(desk.say(notice)).color(desk.palette.accent)).truncate());
        }
    });
    ScrollArea::vertical().id_salt(explorer.tab as u8).auto_shrink(false).show_main(ui, |ui| {
        ui.set_width(ui.available_width() - 8.0);
        match (explorer.tab, &explorer.account.table) {
            (Tab::Findings, _) if explorer.account.verdict.is_empty() => introduction(ui, desk, explorer),
            (Tab::Findings, _) => findings(ui, desk, explorer),
            (Tab::Sweep, Some((about, sweep))) => {
                ui.label(note(about));
                crate::ui::sheet::table(ui, desk, sweep)
            }
            (Tab::Sweep, None) => {
                ui.label(say!(desk, "sweep-about"));
                if let Err(cause) = crate::analysis::Sweep::stretch_of(&explorer.chosen()) {
                    ui.label(note(desk.language.unsweepable(cause)).color(desk.palette.amber));
                }
            }
            (Tab::Assumptions, _) if explorer.has_results() => {
                explorer.account.assumptions.iter().for_each(|text| _ = ui.label(text))
            }
            (Tab::Assumptions, _) => desk
                .language
                .assumptions(&explorer.chosen(), &explorer.question)
                .iter()
                .for_each(|text| _ = ui.label(text)),
        }
    });
}

fn introduction(ui: &mut Ui, desk: &Desk, explorer: &Explorer) {
    ui.label(say!(desk, "explore-about"));
    ui.label(strong(say!(desk, "explore-orders"), 14.0));
    let run = crate::rules::Railway::new(explorer.scenario.layout.clone(), []);
    let (state, mut events) = (crate::rules::State::at_start(&run), explorer.scenario.events.clone());
    events.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    events
        .iter()
        .take(40)
        .for_each(|&(_, order)| _ = ui.label(RichText::new(desk.language.order(run.view(&state), order)).size(13.0)));
    ui.label(note(say!(desk, "explore-orders-hint")));
}

fn findings(ui: &mut Ui, desk: &mut Desk, explorer: &Explorer) {
    if explorer.is_stale() {
        ui.label(note(say!(desk, "explore-stale")).color(desk.palette.amber));
    }
    ui.horizontal_top(|ui| {
        verdict(ui, desk, explorer.account.is_good);
        ui.add(Label::new(strong(&explorer.account.verdict, 14.0)).wrap());
    });
    let mut heading = None;
    for (index, told) in explorer.listed().enumerate() {
        let key = match told.mistakes {
            _ if index == explorer.account.findings.len() => "explore-dead-ends",
            0 => "explore-with-none",
            1 => "explore-with-one",
            2 => "explore-with-two",
            _ => "explore-with-three",
        };
        if heading.replace(key) != Some(key) {
            ui.label(strong(say!(desk, key), 13.0).color(desk.palette.accent));
        }
        let is_open = index == explorer.selected;
        let edge = Stroke::new(1.0, if is_open { desk.palette.accent } else { desk.palette.border });
        card(desk.palette.panel).stroke(edge).inner_margin(6).show(ui, |ui| finding(ui, desk, index, told, is_open));
    }
}

fn finding(ui: &mut Ui, desk: &mut Desk, index: usize, told: &Told, is_open: bool) {
    let (mut replay, mut select) = (false, false);
    let title = Button::new(strong(&told.heading, 13.5)).frame_when_inactive(false).wrap();
    split_row(
        ui,
        |ui| replay = ui.button(say!(desk, "explore-replay")).clicked(),
        |ui| select = ui.add(title.min_size(vec2(ui.available_width(), 0.0))).clicked(),
    );
    for (is_clicked, command) in [(replay, ExplorerCommand::Replay(index)), (select, ExplorerCommand::Select(index))] {
        desk.commands.extend(is_clicked.then(|| command.into()));
    }
    if !is_open {
        return;
    }
    for step in told.steps.iter().filter(|step| step.is_mistake) {
        ui.label(RichText::new(&step.text).size(13.0).color(desk.palette.amber));
    }
    for &rule in &told.barriers {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            ui.label(note(say!(desk, "explore-barrier", rule = desk.language.rule(rule))));
            ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
            citation(ui, desk, rule);
        });
    }
    let is_lawful = told.mistakes == 0 && told.barriers.is_empty();
    if is_lawful && told.replay.timeline.present().is_halted() {
        let has_incident = told.replay.timeline.present().record().deeds.iter().any(|deed| deed.incident().is_some());
        ui.label(note(say!(desk, if has_incident { "explore-how-with-incident" } else { "explore-how-with-none" })));
    } else if is_lawful {
        ui.label(note(say!(desk, "explore-dead-end-about")));
        told.waits.iter().for_each(|wait| _ = ui.label(RichText::new(wait).size(13.0)));
    }
    ui.push_id(index, |ui| {
        ui.collapsing(note(say!(desk, "explore-steps", count = told.steps.len())), |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            for (number, step) in (1..).zip(&told.steps) {
                let text = RichText::new(format!("{number}. {}", step.text)).size(12.5);
                ui.label(if step.is_mistake { text.color(desk.palette.amber) } else { text });
            }
        })
    });
}
