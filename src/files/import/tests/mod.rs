mod order;
mod spellings;
mod workbooks;

use super::*;
use crate::line::Line;
use crate::text::Language;

const CLEAN: &str = "name,km,tracks,block,ctc\nAlba,0,2,BAD,yes\nMaçanet,15.707,1,BLAU,no\nCerro,21.5,,,\n";

/// Each station with its km, and each section between them.
fn outline(line: &Line) -> String {
    let sections =
        line.sections.iter().map(|s| format!(" {}×{}{} ", s.block.name(), s.tracks, if s.ctc { "+CTC" } else { "" }));
    let stations = line.stations.iter().map(|station| format!("{}@{}", station.name, station.km.0));
    stations.zip(sections.chain([String::new()])).map(|(station, section)| station + &section).collect()
}

fn imported(name: &str, bytes: &[u8], sheet: Option<&str>) -> Result<Imported, FileError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    import(&folder.path().join(name), &Choices { sheet: sheet.map(String::from), ..Choices::default() })
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> String {
    outline(&imported("table.csv", text.as_ref(), None).unwrap().line)
}

#[track_caller]
fn refused(text: &str, expected: &str) {
    let error = imported("table.csv", text.as_bytes(), None).map(|imported| outline(&imported.line)).unwrap_err();
    let found = format!("{}: {}", error.line.unwrap_or(0), error.cause(Language::En));
    assert!(found.starts_with(expected), "{found}");
    assert_ne!(error.cause(Language::Es), error.cause(Language::En));
}

fn of_line(text: &str, line: Option<&str>) -> Result<Imported, RowError> {
    let sheet = read_text(text);
    to_line(&sheet, &Mapping { line: line.map(String::from), ..Mapping::detect(&sheet) })
}

fn notes(imported: &Imported) -> String {
    imported.notes.iter().for_each(|note| assert_ne!(Language::Es.say(note), Language::En.say(note)));
    imported.notes.iter().map(|note| Language::En.say(note) + "\n").collect()
}

#[track_caller]
fn is_noted(text: &str, expected: &str) {
    let notes = notes(&imported("table.csv", text.as_bytes(), None).unwrap());
    assert!(notes.contains(expected), "{notes}");
}

#[test]
fn a_table_reads_the_same_however_it_is_written() {
    assert_eq!(read(CLEAN), "Alba@0 BAD×2+CTC Maçanet@15.707 BLAU×1 Cerro@21.5");
    let spanish = "Línea 100;;\n\nESTACIÓN;P.K.;Vías;Bloqueo;CTC\nAlba;0;doble;bad;Sí\n;;;;\nMaçanet;15,707;única;B.L.A.U.;NO\nCerro;21,5\n";
    let variants = [
        spanish.to_owned(),
        spanish.replace(';', "\t").replace("15,707", "15+707").replace("21,5", "PK 21+500").replace("ESTACIÓN", "Dependencia"),
        format!("sep=;\r\n{}Fuente: inventada\r\n", spanish.replace('\n', "\r\n")),
        "Estación,PK (km),Bloqueo\nAlba,\"0,0\",BAD con CTC\nMaçanet,\"15,707\",BLAU sin CTC\nCerro,\"21,5\",-".into(),
        "name, km, tracks, block, ctc\n\"Alba\", 0, 2.0, \"BAD\", x\nMaçanet, 15.707, 1, BLA,\nCerro, 21.5".into(),
        "name,km,tracks,block,ctc\nCerro,21.5,1,BLAU,no\nMaçanet,15.707,2,BAD,yes\nAlba,0,,,\n".into(),
        "name,km,tracks,block,ctc\nAlba,0,,,\nMaçanet,15.707,2,BAD,yes\nCerro,21.5,1,BLAU,no\n".into(),
        "name,adif_code,pk_km,line_tracks_to_next,block_to_next,ctc_to_next,note\nAlba,1,0,2,BAD,yes,\nMaçanet,,15.707,1,BLAU,no,a note\nCerro,3,21.5,,,,".into(),
    ];
    for text in variants {
        assert_eq!(read(&text), read(CLEAN), "{text}");
    }
    let utf16: Vec<u8> = format!("\u{feff}{spanish}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [encoding_rs::WINDOWS_1252.encode(spanish).0.into(), utf16, format!("\u{feff}{CLEAN}").into_bytes()] {
        assert_eq!(read(bytes), read(CLEAN));
    }
}

#[test]
fn mixed_or_foreign_encodings_are_not_guessed_at() {
    let stray = [CLEAN.as_bytes(), b"Llan\xe7\xe0,30"].concat();
    let cyrillic = encoding_rs::WINDOWS_1251.encode("name,km\nAlba,0\nМосква,5").0;
    let rows = [&stray[..], &cyrillic].map(|bytes| imported("t.csv", bytes, None).err().unwrap().line);
    assert_eq!(rows, [Some(5), Some(3)]);
}

#[test]
fn kilometres_may_be_negative_or_have_thousands() {
    assert_eq!(read("estación;pk\nA;-1+250\nB;−0,4\nC;1.002,5"), "A@-1.25 BAD×2 B@-0.4 BAD×2 C@1002.5");
}

#[test]
fn what_the_table_leaves_unsaid_is_noted() {
    let table =
        "nombre;km;vías;tipo;código;mando\nAlba;0;1;apeadero;01\nVega;4;;apd.\nAlbar;9;3;bifurcación;;ML\nCerro;20";
    let Imported { line, notes, .. } = imported("t.csv", table.as_bytes(), None).unwrap();
    assert_eq!(outline(&line), "Alba@0 BAU×1 Albar@9 BAB×3 Cerro@20");
    assert_eq!([&line.stations[0].code, &line.halts[0].code, &line.stations[1].code], ["01", "VEG", "ALB"]);
    let keys: Vec<_> = notes.iter().map(|note| note.key.as_str()).collect();
    assert_eq!(keys, ["import-no-blocks", "import-end-is-station", "import-check-branch"]);
}

#[test]
fn what_is_ambiguous_or_wrong_names_its_row_and_cause() {
    let with = |from: &str, to: &str| CLEAN.replacen(from, to, 1);
    refused(&with("name", "sitio"), "1: No column is known to hold the stations' names");
    refused(&with("km", "pk (millas)"), "1: No column is known to hold the kilometre points");
    refused(&with("tracks", "PK"), "1: The columns «km» and «PK» mean the same");
    refused(&with("15.707", "15+7"), "3: «15+7» is not a km");
    refused(&with("Maçanet,15.707", "\n\nMaçanet,"), "5: This row has no km");
    refused(&with("Maçanet", ""), "3: This row has no station name");
    refused("name,km\nA,0\nB,15,7\nC,21", "3: This row has more cells than the header");
    refused("name;km\nA;0,5\nB;1.234\nC;2000", "3: In «1.234» the mark could part decimals or thousands");
    refused("name,km\nA,0\nB,5\nC,3\nD,9", "4: Km 3 is out of order after 5");
    refused(&with("15.707", "0"), "3: Km 0 is less than 0.1 km from the row before");
    refused(&with("BAD", "BA"), "2: «BA» could be more than one block");
    refused(&with("BLAU", ""), "3: This row does not give its section's block");
    refused(&with("BLAU", "BAD"), "3: BAD cannot serve 1 track");
    refused(&with("BLAU", "CCR"), "3: «CCR»");
    refused(&with("yes", "quizá"), "2: «quizá» does not say whether there is a CTC");
    refused(&with("yes", ""), "2: This row does not say whether there is a CTC");
    refused(&with("BLAU", "BLAU CTC"), "3: The CTC column contradicts");
    refused("name,km,code\nA,0,X\nB,5,X", "3: The code «X» is already taken");
    refused("name,km,mando\nA,0,ML\nB,5,MC", "3: B is in MC, but no CTC reaches it");
    refused("name,km\nA,0", "0: The table needs at least two stations");
    refused("", "0: No column is known");
}

#[test]
fn columns_can_be_assigned_to_a_table_with_no_headers() {
    let sheet = read_text("0\tAlba\n12,5\tBrezo\n");
    let mut mapping = Mapping::detect(&sheet);
    assert!(to_line(&sheet, &mapping).is_err());
    mapping.assign(0, Some(Column::Name));
    mapping.assign(1, Some(Column::Name));
    mapping.assign(0, Some(Column::Km));
    assert_eq!(outline(&to_line(&sheet, &mapping).unwrap().line), "Alba@0 BAD×2 Brezo@12.5");
}
