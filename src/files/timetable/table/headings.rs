//! What the words over a timetable's columns, or beside its rows, mean.

use crate::files::import::plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Train,
    Place,
    Code,
    Arrive,
    Depart,
    /// The one time of a call.
    Time,
    /// Figures that could pass for times, such as km.
    Other,
}

/// The first row that has one of a heading's words decides, so «hora de llegada» is an arrival.
const WORDS: [(Heading, &str); 8] = [
    (
        Heading::Other,
        "pk,km,kms,kilometro,distancia,distance,velocidad,speed,tiempo,duracion,duration,min,minutos,tipo,type,dias,\
         days,sequence,orden,real",
    ),
    (
        Heading::Arrive,
        "llegada,llegadas,lleg,llega,arribada,chegada,helduera,arrivee,ankunft,arrival,arrive,arrives,arr",
    ),
    (Heading::Depart, "salida,salidas,sal,sale,sortida,saida,irteera,depart,abfahrt,departure,departs,dep"),
    (Heading::Train, "tren,trenes,trens,trena,train,trains,zug,circulacion,trip"),
    (Heading::Code, "codigo,cod,codi,code,kodea,id"),
    (Heading::Time, "hora,horario,paso,ordua,heure,zeit,time"),
    (
        Heading::Place,
        "estacion,estaciones,estacio,estacions,dependencia,dependencias,parada,paradas,apeadero,lugar,nombre,\
         geltokia,gare,bahnhof,station,stations,stop,stops,place,name",
    ),
    (Heading::Train, "numero,num,no,n,number,servicio,service"),
];

pub fn heading(text: &str) -> Option<Heading> {
    let text = plain(text);
    let has = |words: &str| text.split(' ').any(|word| words.split(',').any(|known| known == word));
    WORDS.iter().find(|(_, words)| has(words)).map(|&(heading, _)| heading)
}

/// Whether it heads the days on which each train runs.
pub fn is_of_days(text: &str) -> bool {
    let words =
        "dias,dies,egunak,jours,verkehrstage,days,calendario,calendar,circula,periodicidad,frecuencia,fecha,date";
    matches!(heading(text), None | Some(Heading::Other))
        && plain(text).split(' ').any(|word| words.split(',').any(|known| known == word))
}

/// Whether it heads what kind of service each train is.
pub fn is_of_products(text: &str) -> bool {
    plain(text).split(' ').any(|word| ["tipo", "type", "producto", "product", "medio", "mode"].contains(&word))
}

/// A cell that only says whether the times by it are arrivals or departures.
pub fn side(text: &str) -> Option<Heading> {
    match &*plain(text) {
        "ll" | "a" => Some(Heading::Arrive),
        "s" | "d" => Some(Heading::Depart),
        word if word.contains(' ') => None,
        word => heading(word).filter(|heading| matches!(heading, Heading::Arrive | Heading::Depart)),
    }
}

/// Parts «Brezo (llegada)» or «Brezo sal.» into the name and what follows it.
pub fn name_and_side(text: &str) -> (&str, Option<Heading>) {
    // With no mark to set it apart, the word may be the name's own, as in «Vilanova de la Sal».
    let is_set_apart = |word: &str| word.starts_with(['(', '[']) || word.ends_with('.') || word.len() > 5;
    match text.rsplit_once(' ').filter(|(_, word)| is_set_apart(word)) {
        Some((name, word)) if side(word).is_some() => (name.trim_end_matches([' ', '-', '–', ',']), side(word)),
        _ => (text, None),
    }
}

/// «Tren 371» is train 371.
pub fn train_number(text: &str) -> String {
    let is_word = |word: &&str| !word.contains(|c: char| c.is_ascii_digit()) && heading(word) == Some(Heading::Train);
    let number = text.split(' ').skip_while(is_word).collect::<Vec<_>>().join(" ");
    // A spreadsheet may have made `18300` into `18.300` or `18300.0`.
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match number.split_once(['.', ',', ' ']).filter(|(start, end)| is_digits(start) && is_digits(end)) {
        Some((start, "0" | "00")) => start.to_owned(),
        Some((start, end)) if end.len() == 3 && start.len() <= 3 => format!("{start}{end}"),
        _ => number,
    }
}
