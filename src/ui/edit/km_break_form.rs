//! The inspector's fields for a km break.

use super::EditorCommand;
use super::fields::Form;
use crate::edit::{Edit, Item};
use crate::line::{KmBreak, Line, Part};
use crate::text::say;
use eframe::egui::Id;

pub fn show(form: &mut Form, line: &Line, index: usize) -> Option<Edit> {
    let (old, language) = (line.km_breaks[index], form.desk.language);
    let [before, after] = [("field-km-before", line.posted(old.km)), ("field-km-after", old.becomes)]
        .map(|(key, km)| form.field(key, |field, ui, desk| field.posted(ui, desk, km)));
    let id = Id::unique("keeps posted km");
    let keeps_posted = form.ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let choices = [(false, say!(language, "break-keeps-distances")), (true, say!(language, "break-keeps-posted"))];
    if let Some(choice) = form.pick("field-keeps", Some(keeps_posted), &choices) {
        form.ui.data_mut(|data| data.insert_temp(id, choice));
    }
    form.note(if keeps_posted { "break-about-posted" } else { "break-about-distances" });
    let new = (before.map(|km| KmBreak { km: km.less(line.lead_at(old.km)), ..old }))
        .or(after.map(|becomes| KmBreak { becomes, ..old }))?;
    Some(if keeps_posted {
        Edit::CorrectKmBreak(index, new)
    } else {
        Edit::Replace(Part::KmBreak(index), Item::KmBreak(new))
    })
}

/// A way to each break, which also reaches one that lies off the drawing.
pub fn list(form: &mut Form, line: &Line) {
    for part in (0..line.km_breaks.len()).map(Part::KmBreak) {
        let name = say!(form.desk, "break-go-to", km = form.desk.language.both_kms(line, line.km_of(part)));
        form.desk.on_click(form.ui.link(name), EditorCommand::Select(vec![part]));
    }
}
