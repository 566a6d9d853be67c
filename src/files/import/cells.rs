//! The values in a table's cells, however they are spelt.

pub use crate::files::syntax::spelling::plain;
use crate::line::{BlockSystem, Control, Km, Metres};
use strum::IntoEnumIterator;
use unicode_normalization::UnicodeNormalization;

/// Whether the cell is empty or holds only a dash.
pub fn is_blank(text: &str) -> bool {
    text.chars().all(|c| "-–—".contains(c))
}

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Option<T> {
    let text = plain(text);
    choices.iter().find(|(names, _)| names.split(',').any(|name| name == text)).map(|&(_, value)| value)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenKm {
    pub km: Km,
    /// Its decimal mark, if it has one.
    pub mark: Option<char>,
    /// That mark could as well part thousands, as in `1.234`.
    pub could_be_thousands: bool,
}

/// As in `15.707`, `15,707`, `15+707`, `1.015,7` or `PK -0+250`.
pub fn km(text: &str) -> Option<WrittenKm> {
    let text: String =
        text.nfkc().filter(|c| !c.is_whitespace()).collect::<String>().to_lowercase().replace(['−', '–'], "-");
    let text = ["p.k.", "pk.", "pk", "km.", "km"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
    let text = text.strip_suffix("km").unwrap_or(text);
    let (sign, digits) =
        text.strip_prefix('-').map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let written = |km: f64, mark, could_be_thousands| {
        Km::RANGE.contains(&km).then(|| WrittenKm { km: Metres::from(Km(sign * km)).km(), mark, could_be_thousands })
    };
    if let Some((whole, metres)) = digits.split_once('+') {
        let (units, fraction) = metres.split_once(['.', ',']).unwrap_or((metres, ""));
        let well_formed = units.len() == 3 && !whole.is_empty() && [whole, units, fraction].into_iter().all(is_digits);
        return written(format!("{whole}.{units}{fraction}").parse().ok().filter(|_| well_formed)?, None, false);
    }
    let mark = digits.chars().rfind(|c| ".,".contains(*c));
    let (whole, fraction) = mark.and_then(|mark| digits.rsplit_once(mark)).unwrap_or((digits, ""));
    let (thousands, units) = whole.split_once(if mark == Some(',') { '.' } else { ',' }).unwrap_or(("", whole));
    let grouped = whole.len() > units.len();
    if ![thousands, units, fraction].into_iter().all(is_digits) || (grouped && units.len() != 3) {
        return None;
    }
    let could_be_thousands = !grouped && fraction.len() == 3 && units.len() == 1 && units != "0";
    written(format!("{thousands}{units}.{fraction}").parse().ok()?, mark, could_be_thousands)
}

/// A whole number, also as a spreadsheet writes it: `2`, `2.0`, `2,00`.
pub fn whole(text: &str) -> Option<u16> {
    let (units, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    units.trim().parse().ok().filter(|_| fraction.len() < 3 && fraction.bytes().all(|byte| byte == b'0'))
}

pub fn tracks(text: &str) -> Option<u8> {
    let named = [
        ("unica,via unica,vu,single,single track,1 via", 1),
        ("doble,via doble,vd,double,double track,2 vias", 2),
        ("triple,via triple,3 vias", 3),
        ("cuadruple,via cuadruple,quadruple,4 vias", 4),
    ];
    one_of(text, &named).or(whole(text).and_then(|count| count.try_into().ok())).filter(|count| (1..=4).contains(count))
}

pub fn speed(text: &str) -> Option<u16> {
    whole(text.to_lowercase().trim_end_matches("km/h").trim())
}

pub fn flag(text: &str) -> Option<bool> {
    let named = [("si,s,yes,y,true,verdadero,1,x,ctc,con ctc", true), ("no,n,false,falso,0,sin ctc", false)];
    one_of(text, &named)
}

pub fn control(text: &str) -> Option<Control> {
    let named = [
        ("ml,local,mando local", Control::Local),
        ("mc,centralizado,mando centralizado,ctc,telemando,telemandada", Control::Central),
    ];
    one_of(text, &named)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Station,
    Halt,
    Junction,
}

pub fn kind(text: &str) -> Option<Kind> {
    let named = [
        ("estacion,est,station,apartadero,apt,pb,pba,pca,paet", Kind::Station),
        ("apeadero,apd,halt", Kind::Halt),
        ("bifurcacion,bif,junction", Kind::Junction),
    ];
    one_of(text, &named)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    System(BlockSystem),
    /// `BA` or `BLA`, given by its single-track system.
    Family(BlockSystem),
}

/// The block, and whether the cell also says that there is a CTC, as in `BAB con CTC`.
pub fn block(text: &str) -> Option<(Block, Option<bool>)> {
    let text = plain(text);
    let endings = [("sin ctc", false), ("without ctc", false), ("con ctc", true), ("with ctc", true), ("ctc", true)];
    let said = endings.into_iter().find_map(|(ending, ctc)| Some((text.strip_suffix(ending)?, Some(ctc))));
    let (name, ctc) = said.unwrap_or((&text, None));
    let name = name.replace(' ', "").to_uppercase();
    let system = BlockSystem::iter()
        .find(|block| plain(block.name()).replace([' ', '-'], "").eq_ignore_ascii_case(&name))
        .map(Block::System);
    let family = BlockSystem::iter().find(|block| block.family().name() == name).map(Block::Family);

    Some((system.or(family)?, ctc))
}
