//! What kind of place a row is, from its own column or from a word in its name.

use super::marks::without_pictures;
use super::plain;

/// A place that is of several kinds counts as the last of them here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A border, a bridge or the like, which plays no part in the block.
    Landmark,
    /// A cargadero: points on the open line.
    Siding,
    Halt,
    Station,
    Junction,
    Disused,
}

/// For each kind, the words that mean it even beside a name, and those that do so only in brackets or in their own
/// column: «Empalme» and «Estación de Francia» are names.
const WORDS: [(Kind, &str, &str); 6] = [
    (
        Kind::Landmark,
        "salto de km,salto de pk,salto kilometrico,cambio de kilometracion,cambio de km,cambio de pk",
        "frontera,limite,tunel,puente,viaducto,pn,paso a nivel,salto,saut km,km sprung,frontiere,gp,grenze,\
         eigentumsgrenze,strw,dkst,museum,gleisende,gleisend,cul de sac,fine binario,border",
    ),
    (
        Kind::Siding,
        "cgd,cargadero,carregador,cargadoiro,anst,awanst",
        "carg,derivacion,zamatokia,embranchement,embr,ite,agl,anschluss,racc,siding",
    ),
    (
        Kind::Halt,
        "apd,apead,apeadero,apeadoiro,baixador,geralekua,halte,hp,haltepunkt,halt",
        "ap,apdo,parada,geraleku,pang,arret,point d arret,hst,haltestelle,stop",
    ),
    (
        Kind::Station,
        "apt",
        "estacion,estacio,est,station,geltokia,gare,bahnhof,bf,bft,apartadero,apartador,pb,pba,pca,paet,\
         puesto de bloqueo,puesto de banalizacion,bk,ust,spw,c bin,diag,terminal",
    ),
    (
        Kind::Junction,
        "bif,bifurcacion,bifurcacio,abzw,abzweig,junction",
        "bifurcation,adarkatzea,bidebanatzea,empalme,verzw,vzw,dira,jct",
    ),
    (
        Kind::Disused,
        "",
        "ab,fuera de servicio,clausurada,clausurado,suprimida,suprimido,desmantelada,desmantelado,disused",
    ),
];

fn of_words(words: &str, is_set_apart: bool) -> Option<Kind> {
    let has = |list: &str| !words.is_empty() && list.split(',').any(|listed| listed == words);
    let one = WORDS.iter().find(|(_, anywhere, set_apart)| has(anywhere) || (is_set_apart && has(set_apart)));
    one.map(|&(kind, ..)| kind)
}

/// As in `apeadero`, `APD-CGD` or `Hp Abzw`: all of the text has to be kinds.
fn of_text(text: &str, is_set_apart: bool) -> Option<Kind> {
    let words = plain(text);
    let each = words.split(' ').map(|word| of_words(word, is_set_apart));
    of_words(&words, is_set_apart).or_else(|| each.collect::<Option<Vec<_>>>()?.into_iter().max())
}

pub fn kind(text: &str) -> Option<Kind> {
    of_text(text, true)
}

/// The place's name, and its kind: the one `stated` in its column, or else the one that the name gives.
pub fn name_and_kind(text: &str, stated: Option<Kind>) -> (String, Kind) {
    let name = without_pictures(text);
    let found = in_brackets(&name).or_else(|| beside(&name));
    let kind = stated.or(found.as_ref().map(|(_, kind)| *kind)).unwrap_or(Kind::Station);
    match found {
        // A junction is often named after a station, and needs the word to be told from it.
        Some((rest, said)) if said == kind && matches!(kind, Kind::Halt | Kind::Station) && !rest.is_empty() => {
            (rest, kind)
        }
        _ => (name, kind),
    }
}

/// With no «(apd)» or the like, which one list of stations has and another lacks.
pub fn bare_name(name: &str) -> String {
    let is_bare = |(rest, kind): &(String, Kind)| matches!(kind, Kind::Halt | Kind::Station) && !rest.is_empty();
    in_brackets(name).filter(is_bare).map_or_else(|| name.to_owned(), |(rest, _)| rest)
}

fn in_brackets(name: &str) -> Option<(String, Kind)> {
    name.match_indices(['(', '[']).find_map(|(at, _)| {
        let (inner, after) = name[at + 1..].split_once([')', ']'])?;
        // The kind may be qualified, as in «apeadero facultativo».
        let kind = kind(inner).or_else(|| of_text(inner.split(' ').next()?, false))?;
        Some((format!("{} {}", name[..at].trim(), after.trim()).trim().to_owned(), kind))
    })
}

/// At either end, as in «Apeadero de Vegalta», «Apd.Vegalta» or «Vegalta - APD».
fn beside(name: &str) -> Option<(String, Kind)> {
    const PARTINGS: [char; 7] = [' ', '.', ',', '-', '–', ':', '/'];
    if of_text(name, false) == Some(Kind::Landmark) {
        return Some((String::new(), Kind::Landmark));
    }
    let cuts = || name.match_indices(PARTINGS).map(|(at, _)| name.split_at(at));
    let leading = cuts().take(6).filter_map(|(word, rest)| Some((rest, of_text(word, false)?))).last();
    let trailing = || cuts().rev().take(6).filter_map(|(rest, word)| Some((rest, of_text(word, false)?))).last();
    let (rest, kind) = leading.or_else(trailing)?;
    let rest = rest.trim_matches(PARTINGS);
    let bare = ["de ", "De ", "DE ", "d'", "d’"].iter().find_map(|link| rest.strip_prefix(link)).unwrap_or(rest);
    Some((bare.to_owned(), kind))
}
