//! Carries an author's comments from a TOML file over to the text that is to replace it.
//!
//! Each stays with its key or its table. Where that has gone, it moves up to the table or down to the end of the file.

use toml_edit::{ArrayOfTables, Decor, DocumentMut, Item, RawString, Table, Value};

/// Keys that tell one table of a list from the others.
const IDENTITY: [&str; 3] = ["code", "number", "id"];

/// The comments of each of the old texts that is TOML.
pub fn carried_over(old: &[impl AsRef<str>], new: String) -> String {
    let commented = old.iter().map(AsRef::as_ref).filter(|text| text.contains('#'));
    let old: Vec<DocumentMut> = commented.filter_map(|text| text.parse().ok()).collect();
    let Some(Ok(mut document)) = (!old.is_empty()).then(|| new.parse::<DocumentMut>()) else { return new };
    let homeless: String =
        old.iter().map(|old| carry_keys(old, &mut document) + &in_text(Some(old.trailing()))).collect();
    if !homeless.is_empty() {
        document.set_trailing(format!("\n{homeless}"));
    }
    document.to_string()
}

/// Returns the comments that have no place in the new table. Here and below, each comment ends its own row.
fn carry_keys(old: &Table, new: &mut Table) -> String {
    let mut homeless = String::new();
    for (key, item) in old.iter().filter_map(|(name, _)| old.get_key_value(name)) {
        let above = in_decor(key.leaf_decor());
        match (item, new.get_key_value_mut(key.get())) {
            (Item::ArrayOfTables(old), Some((_, Item::ArrayOfTables(new)))) => homeless += &carry_tables(old, new),
            (_, Some((mut key, Item::Value(value)))) => {
                let beside = item.as_value().map(|value| in_text(value.decor().suffix())).unwrap_or_default();
                let all = in_item(item);
                // Two files that are joined may each have had something to say of the key.
                let earlier = in_text(key.leaf_decor().prefix()) + &in_text(value.decor().suffix());
                key.leaf_decor_mut().set_prefix(earlier + &above + all.strip_suffix(&beside).unwrap_or(&all));
                value.decor_mut().set_suffix("");
                if !beside.is_empty() {
                    value.decor_mut().set_suffix(format!("  {}", beside.trim_end()));
                }
            }
            (_, Some((_, Item::Table(table)))) => head(table, &(above + &in_item(item))),
            _ => homeless += &(above + &in_item(item)),
        }
    }
    homeless
}

fn carry_tables(old: &ArrayOfTables, new: &mut ArrayOfTables) -> String {
    let (mut homeless, mut is_taken) = (String::new(), vec![false; new.len()]);
    for (place, table) in old.iter().enumerate().filter(|(_, table)| !in_table(table).is_empty()) {
        let free = new.iter().enumerate().filter(|&(index, _)| !is_taken[index]);
        let scored =
            free.map(|(index, other)| (likeness(table, other), std::cmp::Reverse(index.abs_diff(place)), index));
        let best = scored.max().filter(|&(likeness, ..)| likeness > 0);
        match best.and_then(|(.., index)| Some((index, new.get_mut(index)?))) {
            Some((index, counterpart)) => {
                is_taken[index] = true;
                let of_keys_gone = carry_keys(table, counterpart);
                head(counterpart, &(in_decor(table.decor()) + &of_keys_gone));
            }
            None => homeless += &in_table(table),
        }
    }
    homeless
}

/// How many values the two share, with more for what identifies them. One that is clearly another counts as none.
fn likeness(old: &Table, new: &Table) -> usize {
    let plain = |item: &Item| {
        item.as_value().map(|value| value.as_str().map_or(value.clone().decorated("", "").to_string(), String::from))
    };
    let shared = || old.iter().filter(|&(key, item)| new.get(key).is_some_and(|other| plain(other) == plain(item)));
    match (shared().any(|(key, _)| IDENTITY.contains(&key)), shared().count()) {
        (true, count) => old.len() + count,
        (false, count) if 2 * count >= old.len() => count,
        (false, _) => 0,
    }
}

fn head(table: &mut Table, comments: &str) {
    table.decor_mut().set_prefix(format!("\n{comments}"));
}

fn in_text(text: Option<&RawString>) -> String {
    let rows = text.and_then(RawString::as_str).unwrap_or_default().lines().map(str::trim);
    rows.filter(|row| row.starts_with('#')).map(|row| format!("{row}\n")).collect()
}

fn in_decor(decor: &Decor) -> String {
    in_text(decor.prefix()) + &in_text(decor.suffix())
}

fn in_table(table: &Table) -> String {
    let of_keys = table.iter().filter_map(|(name, _)| table.get_key_value(name));
    in_decor(table.decor())
        + &of_keys.map(|(key, item)| in_decor(key.leaf_decor()) + &in_item(item)).collect::<String>()
}

fn in_item(item: &Item) -> String {
    match item {
        Item::None => String::new(),
        Item::Value(value) => in_value(value),
        Item::Table(table) => in_table(table),
        Item::ArrayOfTables(tables) => tables.iter().map(in_table).collect(),
    }
}

fn in_value(value: &Value) -> String {
    let inside = match value {
        Value::Array(items) => items.iter().map(in_value).collect::<String>() + &in_text(Some(items.trailing())),
        Value::InlineTable(table) => {
            let of_keys = table.iter().filter_map(|(name, _)| table.get_key_value(name));
            let of_keys = of_keys.map(|(key, item)| in_decor(key.leaf_decor()) + &in_item(item));
            of_keys.collect::<String>() + &in_text(Some(table.trailing()))
        }
        _ => String::new(),
    };
    in_text(value.decor().prefix()) + &inside + &in_text(value.decor().suffix())
}
