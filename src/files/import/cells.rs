//! Tracks, blocks, speeds and the like in a table's cells, however they are spelt.

use super::plain;
use crate::line::{BlockSystem, Control, Speed};
use strum::IntoEnumIterator;

fn one_of<T: Copy>(text: &str, choices: &[(&str, T)]) -> Option<T> {
    let text = plain(text);
    choices.iter().find(|(names, _)| names.split(',').any(|name| name == text)).map(|&(_, value)| value)
}

/// A whole number, also as a spreadsheet writes it: `2`, `2.0`, `2,00`.
pub fn whole(text: &str) -> Option<u16> {
    let (units, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    units.trim().parse().ok().filter(|_| fraction.len() < 3 && fraction.bytes().all(|byte| byte == b'0'))
}

pub fn tracks(text: &str) -> Option<u8> {
    let named = [
        ("unica,via unica,vu,single,single track,1 via,simple,senzilla,bakarra,voie unique,unique,eingleisig", 1),
        ("doble,via doble,vd,double,double track,2 vias,doble via,dobre,via dobre,bikoitza,double voie,zweigleisig", 2),
        ("triple,via triple,3 vias", 3),
        ("cuadruple,via cuadruple,quadruple,4 vias", 4),
    ];
    one_of(text, &named).or(whole(text).and_then(|count| count.try_into().ok())).filter(|count| (1..=4).contains(count))
}

pub fn speed(text: &str) -> Option<u16> {
    whole(text.to_lowercase().trim_end_matches("km/h").trim()).filter(|speed| Speed::RANGE.contains(speed))
}

pub fn flag(text: &str) -> Option<bool> {
    let named = [
        ("si,s,yes,y,true,verdadero,1,x,ctc,con ctc,bai,oui,ja", true),
        ("no,n,false,falso,0,sin ctc,non,ez,nein", false),
    ];
    one_of(text, &named).or(text.starts_with(['✓', '✔', '✅', '☑']).then_some(true))
}

pub fn control(text: &str) -> Option<Control> {
    let named = [
        ("ml,local,mando local", Control::Local),
        ("mc,centralizado,mando centralizado,ctc,telemando,telemandada", Control::Central),
    ];
    one_of(text, &named)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Block {
    System(BlockSystem),
    /// `BA` or `BLA`, given by its single-track system.
    Family(BlockSystem),
}

/// Those of a block that is named in full, as in «bloqueo automático de vía única».
fn initials(name: &str) -> Option<&'static str> {
    let idle = ["bloqueo", "bloqueig", "block", "de", "en", "via"];
    let words: Vec<_> = name.split(' ').filter(|word| !idle.contains(word)).collect();
    let named = [
        ("automatico,automatic", "BA"),
        ("automatico unica", "BAU"),
        ("automatico doble", "BAD"),
        ("automatico banalizado,automatico doble banalizada,automatico doble banalizado", "BAB"),
        ("liberacion automatica", "BLA"),
        ("liberacion automatica unica", "BLAU"),
        ("liberacion automatica doble", "BLAD"),
        (
            "liberacion automatica banalizado,liberacion automatica banalizada,liberacion automatica doble banalizada",
            "BLAB",
        ),
        ("senalizacion lateral", "BSL"),
        ("control automatico", "BCA"),
        ("telefonico,telefonic,telephone", "BT"),
        ("electrico manual", "BEM"),
    ];
    one_of(&words.join(" "), &named)
}

/// The block, and whether the cell also says that there is a CTC, as in `BAB con CTC`.
pub fn block(text: &str) -> Option<(Block, Option<bool>)> {
    let text = plain(text);
    let endings = [
        ("sin ctc", false),
        ("sense ctc", false),
        ("sen ctc", false),
        ("amb ctc", true),
        ("without ctc", false),
        ("con ctc", true),
        ("with ctc", true),
        ("ctc", true),
    ];
    let said = endings.into_iter().find_map(|(ending, ctc)| Some((text.strip_suffix(ending)?, Some(ctc))));
    let (name, ctc) = said.unwrap_or((&text, None));
    let name = initials(name).unwrap_or(name).replace(' ', "").to_uppercase();
    let system = BlockSystem::iter()
        .find(|block| plain(block.name()).replace([' ', '-'], "").eq_ignore_ascii_case(&name))
        .map(Block::System);
    let family = BlockSystem::iter().find(|block| block.family().name() == name).map(Block::Family);

    Some((system.or(family)?, ctc))
}
