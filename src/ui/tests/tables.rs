//! Choosing a line from a table, and km breaks.

use super::*;

fn kms(user: &User) -> Vec<(f64, f64)> {
    let line = &user.document().line;
    line.stations.iter().map(|station| (station.km.0, line.posted(station.km).0)).collect()
}

fn pasted(table: &str) -> User {
    let mut user = User::new(Language::En);
    user.send(Event::Paste(table.into()));
    user
}

#[test]
fn a_line_is_chosen_from_a_table_of_several() {
    let mut user = pasted("Line;Station;km;Owner\n7;Alba;0\n8;Olmo;41\n7;Brezo;9\n8;Pino;30");
    assert!(!user.expect("The table holds 2 lines").sees("Import this line"));
    user.choose("Line to import", "8 · 2 rows · Olmo, Pino").expect("Columns that are not read: «Owner»");
    assert_eq!(user.click("Import this line").names(), ["Pino", "Olmo"]);
}

#[test]
fn a_line_among_many_is_found_by_one_of_its_stations() {
    let rows: String = (100..130).map(|id| format!("{id};Alba;0\n{id};Peña {id}x;9\n")).collect();
    let mut user = pasted(&format!("Line;Station;km\n{rows}"));
    user.type_into("Find a number or a station", "pena 117x");
    assert_eq!(user.click("Import this line").names(), ["Alba", "Peña 117x"]);
}

#[test]
fn rows_out_of_order_are_sorted_on_request() {
    let mut user = pasted("name;km\nAlba;0\nCerro;9\nBrezo;5\nDuna;14");
    user.expect("Row 4: Km 5 is out of order").click("Sort the rows by km");
    assert!(["name", "Alba", "4", "Cerro", "Duna"].map(|cell| user.centre_of(cell).y).is_sorted(), "Brezo is row 4");
    assert_eq!(user.click("Import this line").names(), ["Alba", "Brezo", "Cerro", "Duna"]);
}

#[test]
fn an_imported_km_break_is_corrected_and_km_are_typed_as_posted() {
    let mut user = pasted("name;km\nAlba;112\nBrezo;120\nCerro;6\nDuna;15");
    user.expect("The km start again").click("Import this line").click("Show the km break 120.0 = 0.0");
    user.choose("A change keeps", "The posted km").enter("Km before", "122").expect("Km break 122.0 = 0.0");
    assert_eq!(kms(&user), [(112.0, 112.0), (120.0, 120.0), (128.0, 6.0), (137.0, 15.0)]);
    user.enter("Km after", "7").expect("would skip the km of a station");
    user.click("Station Cerro").enter("Km", "7+500");
    assert_eq!(kms(&user)[2], (129.5, 7.5));
    user.click("Station Brezo").enter("Km", "125").expect("The line has no km 125");
    assert_eq!(&crate::files::tests::reread(user.document()), user.document());
}

#[test]
fn a_km_break_is_drawn_renumbered_and_deleted() {
    let mut user = pasted("name;km\nAlba;0\nBrezo;10\nCerro;20");
    let brezo = user.click("Import this line").centre_of("Station Brezo");
    user.press(Key::K).click_at(brezo).enter("Km after", "50");
    assert_eq!(kms(&user), [(0.0, 0.0), (10.0, 10.0), (20.0, 60.0)]);
    assert_eq!(kms(user.press(Key::Delete))[2], (20.0, 20.0));
}
