//! Sheets, merged cells, formulas and number formats, in xlsx, ods and xls.

use super::*;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};
use std::io::Write;

/// Each kind of workbook holds this line: with the block merged down, 250 shown as `0+250`, and 43 as `00043`.
#[track_caller]
fn is_the_sample(name: &str, bytes: &[u8]) {
    let line = imported(name, bytes, None).unwrap().line;
    assert_eq!(outline(&line), "Alba@0 BLAU×1 Peña Alta@0.25 BLAU×1 Cerro@0.4");
    assert_eq!(line.stations[1].code, "00043");
}

fn xlsx(change: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["Estación", "PK", "Código", "Bloqueo"]).unwrap();
    sheet.write_column(1, 0, ["Alba", "Peña Alta", "Cerro"]).unwrap();
    sheet.write_column_with_format(1, 1, [0, 250, 400], &Format::new().set_num_format("0\"+\"000")).unwrap();
    sheet.write_column_with_format(1, 2, [42, 43, 44], &Format::new().set_num_format("00000")).unwrap();
    sheet.merge_range(1, 3, 2, 3, "BLAU", &Format::new()).unwrap();
    change(sheet);
    workbook.save_to_buffer().unwrap()
}

fn ods(cerro: &str) -> Vec<u8> {
    let text = |text: &str| format!("<t:table-cell o:value-type='string'><x:p>{text}</x:p></t:table-cell>");
    let number = |value: u32, shown: &str| {
        format!("<t:table-cell o:value-type='float' o:value='{value}'><x:p>{shown}</x:p></t:table-cell>")
    };
    let merged = "<t:table-cell t:number-rows-spanned='2'><o:annotation><x:p>ojo</x:p></o:annotation><x:p>BLAU</x:p></t:table-cell>";
    let rows = [
        ["Estación", "PK", "Código", "Bloqueo"].map(text).concat(),
        text("Alba") + &number(0, "0+000") + &number(42, "00042") + merged,
        text("Peña<x:s/>Alta") + &number(250, "0+250") + &number(43, "00043") + "<t:covered-table-cell/>",
        text("Cerro") + &number(400, "0+400") + cerro + "<t:table-cell t:number-columns-repeated='16000'/>",
    ];
    let rows = rows.map(|cells| format!("<t:table-row>{cells}</t:table-row>")).concat();
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let table = format!("<t:table>{rows}<t:table-row t:number-rows-repeated='1048000'/></t:table>");
    write!(archive, "<o:spreadsheet xmlns:o='o' xmlns:t='t' xmlns:x='x'>{table}</o:spreadsheet>").unwrap();
    archive.finish().unwrap().into_inner()
}

fn xls() -> Vec<u8> {
    std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tables/formats-and-merged-cells.xls")).unwrap()
}

#[test]
fn merged_cells_and_number_formats_are_read_as_shown() {
    is_the_sample("t.xlsx", &xlsx(|_| {}));
    is_the_sample("t.ods", &ods(""));
    is_the_sample("t.xls", &xls());
}

#[test]
fn a_format_that_rounds_a_km_loses_no_metres() {
    for format in ["0.0", "0", "0.0\" km\"", "#,##0.00"] {
        let format = Format::new().set_num_format(format);
        let bytes = xlsx(|sheet| _ = sheet.write_with_format(3, 1, 21.035, &format).unwrap());
        assert_eq!(imported("t.xlsx", &bytes, None).unwrap().line.stations[2].km.0, 21.035);
    }
}

#[test]
fn a_formula_gives_its_result_or_is_named() {
    let with = |column, result: &str| {
        xlsx(|sheet| _ = sheet.write_formula(3, column, Formula::new("=A9").set_result(result)).unwrap())
    };
    is_the_sample("t.xlsx", &with(1, "0.4"));
    let cause = |name, bytes: Vec<u8>| imported(name, &bytes, None).err().unwrap().describe(Language::En);
    assert!(cause("t.xlsx", with(0, "#REF!")).contains(":4: A formula in this row gives the error #REF!"));
    assert!(cause("t.ods", ods("<t:table-cell t:formula='of:=C3+1'/>")).contains(":4: The formula «=C3+1» has no"));
    let date = Format::new().set_num_format("dd/mm/yyyy");
    assert!(cause("t.xlsx", xlsx(|sheet| _ = sheet.write_with_format(3, 1, 45, &date))).contains("for a date"));
}

proptest::proptest! {
    #[test]
    fn no_number_format_is_fatal(format in r#"[0#?.,;%@*_/Ee+ dhms\\"\[\]<=$€-]{1,12}"#, number in -1e20..1e20f64, scale in -20..1) {
        let format = Format::new().set_num_format(format);
        let bytes = xlsx(|sheet| _ = sheet.write_with_format(3, 1, number * 10f64.powi(scale), &format));
        _ = workbook::read(&bytes);
    }

    #[test]
    fn no_damage_to_an_xls_is_fatal(changes in proptest::collection::vec((0..2600usize, 0..=255u8), 1..6)) {
        let mut bytes = xls();
        changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        _ = workbook::read(&bytes);
    }
}

#[test]
fn a_workbook_gives_the_sheet_that_holds_the_table() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().set_name("Portada").unwrap().write(0, 0, "Línea 100").unwrap();
    let add_table = |workbook: &mut rust_xlsxwriter::Workbook, name| {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (3..).zip(CLEAN.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
        sheet.write(1_000_000, 16_000, "stray").unwrap();
        workbook.save_to_buffer().unwrap()
    };
    let one = add_table(&mut workbook, "Estaciones");
    assert_eq!(outline(&imported("t.xlsx", &one, None).unwrap().line), read(CLEAN));
    let two = add_table(&mut workbook, "Otra");
    assert!(imported("t.xlsx", &two, None).err().unwrap().cause(Language::En).contains("Portada, Estaciones, Otra"));
    assert!(imported("t.xlsx", &two, Some("otra")).is_ok());
    assert!(imported("t.xlsx", &two[..200], None).err().unwrap().cause(Language::En).contains("neither a text table"));
}
