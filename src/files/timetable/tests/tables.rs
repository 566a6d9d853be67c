//! Timetables as people keep them in spreadsheets.

use super::*;
use rust_xlsxwriter::{Format, Workbook};

const BOTH: [&str; 2] =
    ["00371 Alba 08:00, Brezo 08:10-08:12, Duna 08:30", "372 Duna 09:00, Brezo 09:18-09:20, Alba 09:30"];

fn table(text: &str) -> Result<Published, String> {
    read("t.csv", text.as_bytes(), None)
}

#[track_caller]
fn fitted(text: &str) -> Fitted {
    fit(&table(text).unwrap(), &line(), &Decisions::default()).unwrap()
}

#[test]
fn a_row_per_call() {
    for text in [
        "Horario de verano\n\nNº de tren;Estación;Hora de llegada;Hora de salida\n00371;Alba;;8:00\n;Brezo;8:10;8:12\n\
         ;Duna;8:30;-\n372;Duna;;9.00\n372;Brezo;9h18;0920\n372;Alba;9:30 a. m.;",
        "code,train,arrival,departure\n1001,00371,,8:00\n1001,372,9:30,\n1002,00371,8:10,8:12\n1002,372,9:18,9:20\n\
         1005,00371,8:30,\n1005,372,,9:00",
        "Tren\tParada\tHora\n00371\tALBA\t8:00\n00371\tBrezo\t8:10\n00371\tBrezo\t8:12\n00371\tDuna\t8:30\n\
         372\tDuna\t9:00\n372\tBrezo\t9:18/9:20\n372\t01001\t9:30",
    ] {
        assert_eq!(trains(&fitted(text)), BOTH, "{text}");
    }
}

#[test]
fn a_column_per_train() {
    for text in [
        "Estación;PK;00371;372\nDías;;LMXJV;diario\nAlba;0;8:00;9:30\nBrezo;10.25;8:10;9:20\n;;8:12;9:18\nHoz;15;|;↑\nDuna;30;8:30;9:00",
        ";;Tren 00371;Tren 372\nAlba;;8:00;9:30\nBrezo;lleg.;8:10;9:18\nBrezo;sal.;8:12;9:20\nDuna;;8:30;9:00",
        "Estación;00371;;372;\n;Llegada;Salida;Llegada;Salida\nAlba;;8:00;9:30;\nBrezo;8:10;8:12;9:18;9:20\nDuna;8:30;;;9:00",
        "Ida\nTren;00371\nAlba;8.00\nBrezo (llegada);8.10\nBrezo (salida);8.12\nDuna;8.30\n\nVuelta\nTren;372\nDuna;9.00\n\
         Brezo;9.18 9.20\nAlba;9.30",
        "Estación,Tiempo,00371,372\nAlba,0:00,8:00,9:30\nBrezo,0:10,8:10/8:12,9:18/9:20\nDuna,0:18,8:30,9:00",
        "Línea 1;00371\nAlba;8:00\nBrezo;8:10/8:12\nDuna;8:30\n\nVuelta;372\nDuna;9:00\nBrezo;9:18/9:20\nAlba;9:30",
        ";00371;372\nAlba;8:00;9:30\nBrezo;8:10-8:12;9:18-9:20\nDuna;8:30;9:00",
    ] {
        assert_eq!(trains(&fitted(text)), BOTH, "{text}");
    }
}

#[test]
fn a_repeated_number_is_several_trains_and_midnight_is_crossed() {
    let text = "Tren;Estación;Hora\n1;Alba;8:00\n1;Duna;8:30\n1;Duna;9:00\n1;Alba;9:30\n1;Alba;23:50\n1;Duna;0:20";
    let expected = ["1 Alba 08:00, Duna 08:30", "1 Duna 09:00, Alba 09:30", "1 Alba 23:50, Duna 24:20"];
    assert_eq!(trains(&fitted(text)), expected);
    assert_eq!(trains(&fitted("Estación;2\nAlba;0:20\nDuna;23:50")), ["2 Duna 23:50, Alba 24:20"]);
}

#[test]
fn a_workbooks_times_and_sheets_are_read() {
    let (mut book, time) = (Workbook::new(), Format::new().set_num_format("h:mm"));
    for (name, number, hours) in [("Ida", 371, [6.0, 6.5]), ("Vuelta", 372, [24.25, 23.75])] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_column(0, 0, ["Estación", "Alba", "Duna"]).unwrap();
        sheet.write_with_format(0, 1, number, &Format::new().set_num_format("00000")).unwrap();
        (1..).zip(hours).for_each(|(row, hours)| _ = sheet.write_with_format(row, 1, hours / 24.0, &time).unwrap());
    }
    book.add_worksheet().set_name("Notas").unwrap().write(0, 0, "Provisional").unwrap();
    let day = read("t.xlsx", &book.save_to_buffer().unwrap(), None).unwrap();
    let fitted = fit(&day, &line(), &Decisions::default()).unwrap();
    assert_eq!(trains(&fitted), ["00371 Alba 06:00, Duna 06:30", "00372 Duna 23:45, Alba 24:15"]);
    assert_says(&fitted, "no timetable was found: «Notas»");
}

#[test]
fn what_is_not_read_is_told() {
    let fitted =
        fitted("Tren;Estación;Hora;Días\n1;Alba;8:00;L\n1;Brezzo;8:10\n1;Duna;8:30\n1;Zarza;8:40\n3;Alba;9:00");
    assert_eq!(trains(&fitted), ["1 Alba 08:00, Duna 08:30"]);
    assert!(fitted.stops[0].is_in_doubt() && fitted.stops[0].title == "Brezzo");
    for text in ["not read: «Días»", "call at Brezzo is left out", "call at Zarza is left out", "only at Alba"] {
        assert_says(&fitted, text);
    }
}

#[test]
fn a_cell_that_could_be_misread_is_an_error_at_its_row() {
    let fails = |text: &str, cause| assert_fails(table(text), cause);
    fails("Estación;1\nAlba;8.00\nDuna;8.3", "t.csv:3: «8.3» is not a time");
    fails("Estación;1\nAlba;8:00\nBrezo;8:1O\nDuna;8:30", "t.csv:3: «8:1O» is not a time");
    fails("Estación;1\nAlba;8:00\nBrezo;8:40\nDuna;8:30", "t.csv:4: The time of train 1 at Duna is earlier");
    fails("Tren;Estación;Hora\n;Alba;8:00", "t.csv:2: The row does not say which train");
    fails("Tren;Estación;Hora\n1;Alba;8:00\n1;;8:10", "t.csv:3: The row has times, but no station");
    fails(
        "Tren;Estación;Salida;Hora de salida\n1;Alba;8:00;8:01",
        "t.csv:1: The columns «Salida» and «Hora de salida»",
    );
    fails(STATIONS, "No timetable was found");
    fails(&format!("Estación{}\nAlba{}", ";1".repeat(250), ";8:00".repeat(250)), "more than 200 columns");
}

#[test]
fn a_timetable_is_told_from_a_station_table() {
    let tables = [
        "Estación;PK;1\nAlba;0;8:00\nDuna;30;8:30",
        "Tren;Estación;Hora",
        STATIONS,
        "name;km;v1\nAlba;0;120\nDuna;9;140",
    ];
    assert_eq!(tables.map(|text| is_timetable(&[import::read_text(text)])), [true, true, false, false]);
}

#[test]
fn no_damage_to_a_table_panics_or_gives_a_day_that_cannot_run() {
    for text in [
        "Tren;Parada;Llegada;Salida\n1;Alba;;8:00\n1;Hoz;8:10;8:12\n1;Duna;8:30;8:40\n1;Hoz;8:50;\n2;Duna;;9:00\n2;Alba;9:30;",
        "Parada;;1;2\nAlba;;8:00;9:30\nHoz;ll;8:10;9:18\n;s;8:12;9:20\nDuna;;8:30;9:00",
    ] {
        for (at, new) in (0..text.len()).flat_map(|at| ["9", ";", "", "\n", "ñ"].map(|new| (at, new))) {
            let sheet = import::read_text(&format!("{}{new}{}", &text[..at], &text[at + 1..]));
            if let Ok(day) = Source::of_sheets(Path::new(""), vec![sheet]).day(None, None) {
                trains(&fit(&day, &line(), &Decisions::default()).unwrap());
            }
        }
    }
}

#[test]
fn days_of_running_are_shown_and_a_mixture_is_noted() {
    for text in [
        "Tren;371;373;375\nDías;LMXJV;SD;S\nAlba;8:00;9:00;8:00\nDuna;8:30;9:30;8:30",
        "Tren;371;373;375\nAlba;8:00;9:00;8:00\nDuna;8:30;9:30;8:30\nCircula;LMXJV;SD;S",
        "Tren;Días de circulación;Estación;Hora\n371;LMXJV;Alba;8:00\n;;Duna;8:30\n373;SD;Alba;9:00\n373;SD;Duna;9:30\n\
         375;S;Alba;8:00\n375;;Duna;8:30",
    ] {
        let fitted = fitted(text);
        assert_says(&fitted, "Their days: «LMXJV», «S», «SD».");
        assert_eq!(fitted.trains.iter().map(|train| &train.route).collect::<Vec<_>>(), ["LMXJV, S", "SD"], "{text}");
    }
    let daily = fitted("Tren;371;373\nDías;diario;diario\nAlba;8:00;9:00\nDuna;8:30;9:30");
    assert!(daily.notes.iter().all(|note| note.key != "feed-mixed-days"));
}

#[test]
fn a_bus_is_no_train() {
    for text in [
        "Estación;371;Bus 9\nAlba;8:00;9:00\nDuna;8:30;9:50",
        "Producto;MD;Autobús\nTren;371;9\nAlba;8:00;9:00\nDuna;8:30;9:50",
        "Tipo;MD\nTren;371\nAlba;8:00\nDuna;8:30\nTipo;Bus\nTren;10\nDuna;9:00\nAlba;9:50",
        "Tren;Tipo;Estación;Hora\n9;BUS;Alba;9:00\n;;Duna;9:50\n371;;Alba;8:00\n;;Duna;8:30",
    ] {
        assert_eq!(trains(&fitted(text)), ["371 Alba 08:00, Duna 08:30"], "{text}");
        assert_says(&fitted(text), "buses or the like");
    }
}
