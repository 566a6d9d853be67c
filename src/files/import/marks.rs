//! What comes along with text that is copied from a wiki or a web page.

use unicode_normalization::UnicodeNormalization;

/// With no footnote calls, links, emphasis or invisible characters.
pub fn without_marks(text: &str) -> String {
    if text.is_ascii() && !text.contains(['[', '<', '{', '\'', '*', '&']) {
        return text.to_owned();
    }
    let is_invisible = |c| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    let is_raised_digit = |c| matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹');
    let text: String = text.nfc().filter(|&c| !is_invisible(c) && !is_raised_digit(c)).collect();
    let text = replace_between(&text, "<ref", "</ref>", |_| Some(""));
    let text = replace_between(&text, "<sup", "</sup>", |_| Some(""));
    let text = replace_between(&text, "<", ">", |tag| match tag.trim_matches(['/', ' ']) {
        "br" => Some(" "),
        name => name.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(""),
    });
    let text = replace_between(&text, "{{", "}}", |inner| is_flag_template(inner).then_some(""));
    let text = replace_between(&text, "[[", "]]", |link| link.rsplit('|').next());
    let text = replace_between(&text, "[", "]", |inner| is_footnote_call(inner).then_some(""));
    let text = text.replace("'''", "").replace("''", "").replace("**", "").replace("&nbsp;", " ");
    // A star alone is a tick, and stays.
    Some(text.trim_end_matches(['*', '†', '‡', ' '])).filter(|rest| !rest.is_empty()).unwrap_or(&text).to_owned()
}

/// With no flags or other pictures. They are left in other cells, where a tick means yes.
pub fn without_pictures(name: &str) -> String {
    let is_picture = |c| matches!(c, '\u{2300}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{fe00}'..='\u{fe0f}' | '\u{fffc}' | '\u{1f000}'..);
    crate::edit::tidy_text(&name.replace(is_picture, " "))
}

fn is_flag_template(inner: &str) -> bool {
    ["bandera", "flag", "drapeau"].iter().any(|word| inner.to_lowercase().starts_with(word))
}

/// As in `[1]`, `[a]` or `[nota 2]`, but not the unit in `PK [m]`.
fn is_footnote_call(inner: &str) -> bool {
    let inner = inner.to_lowercase();
    inner.ends_with(|c: char| c.is_ascii_digit())
        || (inner.len() == 1 && inner != "m" && inner != "x")
        || ["not", "cita", "edit", "ref", "réf", "anm", "cal cit"].iter().any(|start| inner.starts_with(start))
}

/// Each stretch from `open` to `close` becomes what `new` makes of its inside, or stays if that is `None`.
fn replace_between(text: &str, open: &str, close: &str, new: impl Fn(&str) -> Option<&str>) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, (inner, after))) =
        rest.split_once(open).and_then(|(before, tail)| Some((before, tail.split_once(close)?)))
    {
        done += before;
        done += new(inner).unwrap_or(&rest[before.len()..rest.len() - after.len()]);
        rest = after;
    }
    done + rest
}
