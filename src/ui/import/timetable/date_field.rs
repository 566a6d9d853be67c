//! The day to take from a feed.

use crate::text::say;
use crate::ui::command::Desk;
use crate::ui::widgets::{describe, note, strong};
use chrono::{DateTime, Datelike, NaiveDate};
use eframe::egui::text::{CCursor, CCursorRange};
use eframe::egui::{Button, RichText, Role, TextEdit, Ui};

pub struct DateField {
    /// The last one that could be read.
    pub date: NaiveDate,
    text: String,
    span: [NaiveDate; 2],
}

fn written(date: NaiveDate) -> String {
    format!("{:02}/{:02}/{}", date.day(), date.month(), date.year())
}

/// The day comes first, as in Spain, unless the year does.
fn typed(text: &str) -> Option<NaiveDate> {
    let (year, month, day) = match text.trim().split(['/', '-', '.']).collect::<Vec<_>>()[..] {
        [year, month, day] if year.len() == 4 => (year.parse().ok()?, month, day),
        [day, month, year] if year.len() == 4 => (year.parse().ok()?, month, day),
        [day, month, year] if year.len() == 2 => (2000 + year.parse::<i32>().ok()?, month, day),
        _ => return None,
    };
    NaiveDate::from_ymd_opt(year, month.parse().ok()?, day.parse().ok()?)
}

impl DateField {
    /// Today if the feed covers it, or else `otherwise`.
    pub fn within(span: [NaiveDate; 2], otherwise: NaiveDate) -> Self {
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let today = DateTime::from_timestamp(now as i64, 0).map(|now| now.date_naive());
        let date = today.filter(|today| (span[0]..=span[1]).contains(today)).unwrap_or(otherwise);
        Self { date, text: written(date), span }
    }

    pub fn is_valid(&self) -> bool {
        typed(&self.text).is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &Desk) {
        let [first, last] = self.span;
        ui.horizontal(|ui| {
            let label = ui.label(say!(desk, "feed-date"));
            self.step(ui, "‹", say!(desk, "feed-day-before"), self.date.pred_opt().filter(|&day| day >= first));
            let mut field = TextEdit::singleline(&mut self.text).desired_width(110.0).show(ui);
            if field.response.gained_focus() {
                let all = CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()));
                field.state.cursor.set_char_range(Some(all));
                field.state.store(ui.ctx(), field.response.id);
            }
            field.response.response.labelled_by(label.id);
            self.date = typed(&self.text).unwrap_or(self.date);
            self.step(ui, "›", say!(desk, "feed-day-after"), self.date.succ_opt().filter(|&day| day <= last));
            if self.is_valid() {
                ui.label(strong(say!(desk, "feed-weekday", day = self.date.weekday().number_from_monday()), 14.0));
            } else {
                ui.label(RichText::new(say!(desk, "feed-date-form")).color(desk.palette.red));
            }
            ui.label(note(say!(desk, "feed-span", first = written(first), last = written(last))));
        });
    }

    fn step(&mut self, ui: &mut Ui, arrow: &str, name: String, to: Option<NaiveDate>) {
        let button = ui.add_enabled(to.is_some(), Button::new(arrow)).on_hover_text(&name);
        describe(&button, Role::Button, || name.clone());
        if let Some(date) = to.filter(|_| button.clicked()) {
            (self.date, self.text) = (date, written(date));
        }
    }
}
