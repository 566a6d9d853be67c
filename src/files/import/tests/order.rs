//! Several lines in a table, rows in any order, and km breaks.

use super::*;

/// Each station with its posted km, and its distance from the first.
#[track_caller]
fn course(rows: &str) -> String {
    let line = of_line(&format!("name;km\n{}", rows.replace(", ", "\n")), None).unwrap().line;
    let each = line.stations.iter().map(|station| {
        let distance = Language::En.kilometres(station.km.0 - line.stations[0].km.0);
        format!("{} {} ({distance})", station.name, Language::En.both_kms(&line, station.km))
    });
    each.collect::<Vec<_>>().join(", ")
}

#[test]
fn a_restart_keeps_distances_and_posted_km_however_it_is_written() {
    for rows in [
        "A;112, B;121, C;131.2, D;6.7, E;15",
        "E;15, D;6.7, C;131.2, B;121, A;112",
        "A;112, B;121, C;131.2, C;0, D;6.7, E;15",
        "E;15, D;6.7, C;0, C;131.2, B;121, A;112",
        "A;112, B;121, C;131.2 = 0, D;6.7, E;15",
        "A;112, B;121, C;131+200 / 0+000, D;6.7, E;15",
    ] {
        let expected = "A 112.0 (0.0), B 121.0 (9.0), C 131.2 = 0.0 (19.2), D 6.7 (25.9), E 15.0 (34.2)";
        assert_eq!(course(rows), expected, "{rows}");
    }
    is_noted("name;km\nA;112\nB;121\nC;6.7\nD;15", "start from 0 at B, which puts the two 6.7 km apart");
}

#[test]
fn a_break_may_jump_ahead_or_lie_on_the_open_line() {
    assert_eq!(course("A;0, B;10, B;12.5, C;20"), "A 0.0 (0.0), B 10.0 = 12.5 (10.0), C 20.0 (17.5)");
    assert!(course("A;0, B;10, C;21, D;4, E;12").ends_with("C 21.0 = 0.0 (21.0), D 4.0 (25.0), E 12.0 (33.0)"));
    assert_eq!(course("A;0, Salto de PK;6 = 5.2, B;10"), "A 0.0 (0.0), B 10.0 (10.8)");
}

#[test]
fn a_distance_that_the_table_does_not_give_is_said_to_be_assumed() {
    assert_eq!(course("A;200, B;208, C;86, D;94"), "A 200.0 (0.0), B 208.0 = 78.0 (8.0), C 86.0 (16.0), D 94.0 (24.0)");
    assert_eq!(course("A;200, B;208, C;0, D;8"), "A 200.0 (0.0), B 208.0 (8.0), C 216.0 = 0.0 (16.0), D 8.0 (24.0)");
    is_noted("name;km\nA;200\nB;208\nC;86\nD;94", "does not say how far apart they are. It is assumed to be 8 km");
}

#[test]
fn each_row_of_a_station_at_a_break_describes_its_own_side() {
    assert_eq!(read("name;km;block\nA;90;BAD\nB;99;BAD\nB;0;BAU\nC;7;"), "A@90 BAD×2 B@99 BAU×1 C@106");
    assert_eq!(read("name;km;block\nC;7;BAU\nB;0;BAU\nB;99;BAD\nA;90;"), "A@90 BAD×2 B@99 BAU×1 C@106");
}

#[test]
fn a_slip_is_not_taken_for_a_break() {
    for (kms, row) in [("110 120 13 140 150", 4), ("10 20 300 40 50", 5), ("110 120 130 14", 5), ("102 110 85 92", 4)] {
        let rows: String = kms.split(' ').map(|km| format!("At {km};{km}\n")).collect();
        let error = of_line(&format!("name;km\n{rows}"), None).err().unwrap();
        assert_eq!((error.row, error.cause.key.as_str()), (Some(row), "import-km-out-of-order"), "{kms}");
    }
}

#[test]
fn shuffled_rows_are_sorted() {
    let table = "name;km\nC;9\nA;0\nE;20\nB;4\nF;31\nD;15";
    assert_eq!(read(table), "A@0 BAD×2 B@4 BAD×2 C@9 BAD×2 D@15 BAD×2 E@20 BAD×2 F@31");
    is_noted(table, "put in order of km");
    is_noted(&table.replace('F', "A"), "A is listed at two km far apart");
}

#[test]
fn one_line_is_taken_from_several() {
    for table in [
        "Línea;Estación;PK\n07;A;0\n07;B;5\n07;C;9\n8;X;30\n8;Y;41",
        "Línea;Estación;PK\n07;A;0\n;B;5\n;C;9\nTotal;;9\n8;X;30\n;Y;41\nFuente: nadie",
        "code_ligne;libelle;pk\n8;Y;41\n07;B;5\n07;C;9\n8;X;30\n07;A;0\n07;B;5,01",
        "Línea 07\nEstación;PK\nA;0\nB;5\nC;9\nLínea 8\nEstación;PK\nX;30\nY;41",
    ] {
        let lines = ["7", "8"].map(|id| outline(&of_line(table, Some(id)).expect(table).line));
        assert_eq!(lines, ["A@0 BAD×2 B@5 BAD×2 C@9", "X@30 BAD×2 Y@41"]);
        refused(table, "0: The table holds 2 lines. Say which to import with --line: 07, 8.");
        let unknown = of_line(table, Some("9")).err().unwrap().cause;
        assert_eq!(Language::En.say(&unknown), "The table has no line «9». It has: 07, 8.");
    }
}

#[test]
fn a_published_table_s_crowded_places_are_noted_and_its_line_named() {
    let table =
        "Linie;Linienname;Name;km\n1;Tal;A;0\n1;Tal;B (Abzw);4,98\n1;Tal;B;5\n1;Tal;C;9\n2;Berg;X;0\n2;Berg;Y;3";
    let imported = of_line(table, Some("tal")).unwrap();
    assert_eq!((imported.line.name.as_str(), outline(&imported.line).as_str()), ("1 Tal", "A@0 BAD×2 B@5 BAD×2 C@9"));
    assert!(notes(&imported).contains("Row 3 (B (Abzw)) is less than 0.1 km from B"));
}

proptest::proptest! {
    #[test]
    fn any_km_give_a_cause_or_a_line_that_saves_with_the_km_as_listed(
        rows in proptest::collection::vec((0..9u8, -20..400i32, 0..2u8), 0..9),
        has_lines: bool,
    ) {
        let each = rows.iter().map(|(name, tenths, line)| format!("S{name};{};{line}\n", f64::from(*tenths) / 10.0));
        let table = format!("name;km;{}\n{}", if has_lines { "line" } else { "other" }, each.collect::<String>());
        if let Ok(Imported { line, .. }) = of_line(&table, has_lines.then_some("0")) {
            for station in &line.stations {
                let kms = [Some(line.posted(station.km)), line.km_break_at(station.km).map(|at| at.becomes)];
                let is_listed = |km: &crate::line::Posted| table.contains(&format!("{};{};", station.name, km.0));
                proptest::prop_assert!(kms.iter().flatten().any(is_listed));
            }
            let document = crate::edit::Document::of_line(line);
            proptest::prop_assert_eq!(crate::files::tests::reread(&document), document);
        }
    }
}

#[test]
fn km_that_turn_back_at_a_break_are_named_as_the_cause() {
    refused(
        "name;km\nAlba;120\nBrezo;131,2 = 40\nCerro;33\nDuna;25",
        "3: The km rise on one side of the break at Brezo",
    );
}

#[test]
fn a_row_that_is_only_a_break_is_not_said_to_be_left_out() {
    let notes = notes(&of_line("name;km\nAlba;120\nSalto de PK;125 = 300\nBrezo;306", None).unwrap());
    assert!(notes.contains("125 = 300") && !notes.contains("left out"), "{notes}");
}
