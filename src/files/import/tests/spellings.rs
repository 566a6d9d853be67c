//! Headers, km, names and encodings as other people write them.

use super::*;

#[test]
fn headers_are_known_in_each_language() {
    for headers in [
        "NOMBRE_DEP;PK_DEP;Nº de vías generales;Sist.bloqueo;CTC;Vel. máx. tipo N",
        "Estació;Punt quilomètric;Nombre de vies;Bloqueig;CTC;Velocitat màxima",
        "Nome da estación;Punto quilométrico;Número de vías;Bloqueo;CTC;Velocidade",
        "Geltokia;Puntu kilometrikoa;Trenbide kopurua;Blokeoa;CTC;Gehieneko abiadura",
        "Nom de la gare;Point kilométrique;Nombre de voies;Cantonnement;CTC;Vitesse maximale (km/h)",
        "Betriebsstelle;Streckenkilometer;Gleisanzahl;Blocksystem;CTC;Höchstgeschwindigkeit",
    ] {
        let line = of_line(&format!("{headers}\nAlba;0;3;BAB;oui;90\nBrezo;4,25"), None).expect(headers).line;
        assert_eq!(
            (outline(&line).as_str(), line.sections[0].speed.0),
            ("Alba@0 BAB×3+CTC Brezo@4.25", 90),
            "{headers}"
        );
    }
}

#[test]
fn a_column_that_is_not_read_or_is_guessed_at_is_named() {
    let table =
        "Estación;Km parcial;PK;Vías de apartado;Provincia;Velocidad autorizada;\nA;0;0;3;Soria;80;ojo\nB;7;7;1;Soria";
    assert_eq!(read(table), "A@0 BAD×2 B@7");
    is_noted(table, "not read: «Km parcial», «Vías de apartado», «Provincia».");
    is_noted(table, "«Velocidad autorizada» is taken to hold the speed");
    is_noted(table, "Column 7, which has no header");
}

#[test]
fn of_columns_that_say_the_same_the_best_is_read() {
    let table = "Name,KM_X,KM_Y,Name Haltestelle\nSud,100000000,\"0,0 + 0\",Süd\nOst,100420050,\"4,2 + 50\",Ost";
    assert_eq!(read(table), "Süd@0 BAD×2 Ost@4.25");
    assert_eq!(read("Parada;Estación;PK\nsí;Alba;0\nno;Brezo;4.25E+00"), "Alba@0 BAD×2 Brezo@4.25");
}

#[test]
fn a_km_is_read_in_each_notation() {
    let texts = ["55/310", "55+310", "55,3 + 10", "55310 m", "55'310", "000-142", "-0,1 + -42"];
    assert_eq!(texts.map(|text| typed_km(text).unwrap().0), [55.31, 55.31, 55.31, 55.31, 55.31, -0.142, -0.142]);
    assert_eq!(["55/31", "55-310", "F+489", "+", "1,2+"].map(typed_km), [None; 5]);
    for table in [
        "name;PK (m)\nA;500\nB;4.250\nC;21035",
        "name;pk_m\nA;500\nB;4250\nC;21 035",
        "name;PK\nA;500\nB;4250\nC;21035",
    ] {
        assert_eq!(read(table), "A@0.5 BAD×2 B@4.25 BAD×2 C@21.035");
    }
    is_noted("name;PK\nA;0\nB;4250", "read as metres");
    assert_eq!(read("name;PK\nA;990\nB;1010"), "A@990 BAD×2 B@1010");
}

#[test]
fn the_kind_of_place_may_be_in_its_name() {
    let table = "name;km\nEstación de Francia;0\nVega (APD);2\nApeadero de Olmo;4\nApd.Pino;5\nRoble (apeadero facultativo);5,5\nSoto - apd-cgd;6\n\
        Bif. Enebral;8\nYesera (cgd);10\nEmpalme;12\nAlt (Abzw);14\nRaya (frontera);15\nBrezo (Soria);17\nFin;20";
    let line = of_line(table, None).unwrap().line;
    let stations: Vec<_> =
        line.stations.iter().map(|s| format!("{}{}", s.name, if s.branch.is_some() { "<" } else { "" })).collect();
    assert_eq!(stations, ["Estación de Francia", "Bif. Enebral<", "Empalme", "Alt (Abzw)<", "Brezo (Soria)", "Fin"]);
    assert_eq!(Vec::from_iter(line.halts.iter().map(|halt| &*halt.name)), ["Vega", "Olmo", "Pino", "Roble", "Soto"]);
    assert_eq!(line.sections[1].points, [crate::line::Km(10.0)]);
    is_noted(table, "Row 12 (Raya (frontera)) is neither a station nor a halt");
    is_noted("name;km;art\nA;0;Bf\nB;0,2;Hp\nC;4;Bf\nD;9;Hp a.B.", "Row 3 (B) lies inside a station");
}

#[test]
fn totals_and_wiki_marks_are_no_part_of_the_line() {
    let tables = [
        "Estación[1]\tPK[a]\n🇪🇸 Alba[2]\t0\nSubtotal\t0\nTotana\u{200b}[cita requerida]*\t4,25²\nKM TOTALES\t4,25",
        "| Estación | PK |\n|:--|--:|\n| **<b>Alba</b>** | 0 |\n| Totana | 4,25 |\n| | |\n",
        "{| class=\"wikitable\"\n! Línea !! Estación !! PK\n|-\n| rowspan=\"2\" | 7 || [[Estación de Alba|Alba]] || 0\n|-\n\
         | ''\x27[[Totana]]''\x27<ref>Adif</ref>\n| align=\"right\" | 4,25\n|}",
    ];
    tables.iter().for_each(|table| assert_eq!(read(table), "Alba@0 BAD×2 Totana@4.25"));
    is_noted(tables[0], "Row 5 is a total");
}

#[test]
fn each_old_encoding_keeps_its_accents() {
    let names = "Peña,Cerrón,Dunalía,Albarés,Alcalá de Henares,Ávila,Úbeda,ALBARÉS,LA CORUÑA,Maçanet,Llançà,Güeñes,Köln,Sòl,Ñora";
    for name in names.split(',') {
        let table = format!("name;km\r\n{name};0\r\nB;5");
        let dos = oem_cp::encode_string_checked(&table, &oem_cp::code_table::ENCODING_TABLE_CP850).unwrap();
        let mac = encoding_rs::MACINTOSH.encode(&table.replace('\n', "")).0.into();
        for bytes in [dos, mac, encoding_rs::WINDOWS_1252.encode(&table).0.into()] {
            assert_eq!(read(&bytes), format!("{name}@0 BAD×2 B@5"), "{bytes:x?}");
        }
    }
    for name in ["L’Aldea", "Alba–Brezo", "Alba – Brezo", "Paral·lel", "«Alba»"] {
        let table = format!("name;km\n{name};0\nB;5");
        assert_eq!(read(encoding_rs::WINDOWS_1252.encode(&table).0), format!("{name}@0 BAD×2 B@5"));
    }
}

#[test]
fn a_block_may_be_named_in_full() {
    for (name, block) in [
        ("Bloqueo telefónico", "BT×1"),
        ("Bloqueo Automático de vía Única con CTC", "BAU×1+CTC"),
        ("automático banalizado", "BAB×2"),
        ("Bloqueo de liberación automática en vía doble", "BLAD×2"),
    ] {
        assert_eq!(read(format!("name;km;block\nAlba;0;{name}\nBrezo;9;")), format!("Alba@0 {block} Brezo@9"));
    }
}
