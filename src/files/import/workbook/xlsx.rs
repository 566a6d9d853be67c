//! Excel's workbooks since 2007.

use crate::files::import::sheets::{Cell, Grid, Sheet};
use calamine::{Data, DataRef, Reader, Xlsx};
use std::io::Cursor;

pub fn read(bytes: &[u8]) -> Option<Vec<Sheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).ok()?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let mut grid = Grid::default();
        // A sheet that is only a chart has no cells.
        let Ok(mut reader) = workbook.worksheet_cells_reader(&name) else { continue };
        while let Some((cell, style)) = reader.next_cell_with_style_id().ok()?.filter(|_| !grid.is_full()) {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let (value, (row, column)) = (Data::from(cell.get_value().clone()), cell.get_position());
            grid.put(row as usize, column as usize, super::cell(&value, format.map(|format| &*format.format_code)));
        }
        drop(reader);
        // A program that writes a workbook may leave its formulas for the spreadsheet to work out.
        let mut reader = workbook.worksheet_cells_reader(&name).ok()?;
        while let Some(cell) = reader.next_cell_with_formula().ok()?.filter(|_| !grid.is_full()) {
            if let (Some(formula), DataRef::Empty) = (cell.formula, cell.value) {
                grid.put(cell.pos.0 as usize, cell.pos.1 as usize, Cell::of_text(&format!("={formula}")));
            }
        }
        drop(reader);
        for merged in workbook.merge_cells_by_sheet_name(&name).ok()? {
            grid.merge_down(merged.start.0 as usize, merged.end.0 as usize, merged.start.1 as usize);
        }
        sheets.push(grid.into_sheet(name));
    }
    Some(sheets)
}
