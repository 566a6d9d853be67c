//! A document or one act as text that comes from no file, and that can make the reader open none.

use super::opening;
use crate::edit::Document;
use crate::files::disk::source::Source;
use crate::files::syntax::table::Read;
use crate::files::tables::run_file;
use crate::line::Line;
use crate::sim::{Clock, Input};

fn source(text: &str) -> Source {
    Source { path: Default::default(), text: text.to_owned() }
}

/// It has to hold its own line.
pub fn read_document(text: &str) -> Read<Document> {
    Ok(opening::read_whole(source(text))?.document)
}

pub fn read_act(text: &str, line: &Line) -> Read<(Clock, Input)> {
    let source = source(text);
    let table = source.root()?;
    table.allow_only(&run_file::act_keys())?;
    run_file::read_act(&table, line)
}

pub fn write_act(line: &Line, time: Clock, input: &Input) -> String {
    run_file::write_act(line, time, input).rows()
}
