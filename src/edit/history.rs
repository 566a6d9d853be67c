//! Undo and redo, by snapshots.

use super::{Document, Edit, Refused};
use crate::line::Part;

const MOST_STEPS: usize = 500;

/// A document, with the edit that leads to it or away from it.
struct Step {
    document: Document,
    edit: Edit,
}

pub struct History {
    document: Document,
    past: Vec<Step>,
    future: Vec<Step>,
}

impl History {
    pub fn new(document: Document) -> Self {
        Self { document, past: Vec::new(), future: Vec::new() }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn apply(&mut self, edit: Edit) -> Result<Vec<Part>, Refused> {
        let (new, parts) = self.document.edited(&edit)?;
        if new != self.document {
            let document = std::mem::replace(&mut self.document, new);
            self.past.push(Step { document, edit });
            self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
            self.future.clear();
        }
        Ok(parts)
    }

    /// The edit that undo would take back, and the document that it was made on.
    pub fn last(&self) -> Option<(&Edit, &Document)> {
        self.past.last().map(|step| (&step.edit, &step.document))
    }

    /// The same for redo.
    pub fn next(&self) -> Option<(&Edit, &Document)> {
        self.future.last().map(|step| (&step.edit, &self.document))
    }

    pub fn undo(&mut self) {
        travel(&mut self.document, &mut self.past, &mut self.future);
    }

    pub fn redo(&mut self) {
        travel(&mut self.document, &mut self.future, &mut self.past);
    }
}

fn travel(present: &mut Document, from: &mut Vec<Step>, to: &mut Vec<Step>) {
    if let Some(Step { document, edit }) = from.pop() {
        to.push(Step { document: std::mem::replace(present, document), edit });
    }
}
