//! The names that Windows allows a file, which are those that every system does.

const FORBIDDEN: &str = "/\\:*?\"<>|";
const MOST_LETTERS: usize = 80;

fn is_forbidden(letter: char) -> bool {
    letter.is_control() || FORBIDDEN.contains(letter)
}

/// Windows takes these for devices, in any folder and with any extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || port.is_some_and(|number| number.chars().count() == 1 && "0123456789¹²³".contains(number))
}

/// A name with a colon would be written as a hidden stream of another file, and a device's to that device.
pub fn suits_windows(name: &str) -> bool {
    !name.contains(is_forbidden) && !is_device(name)
}

/// A file's name, less its extension, made from any title.
pub fn portable_name(title: &str) -> String {
    let name: String =
        title.chars().take(MOST_LETTERS).map(|letter| if is_forbidden(letter) { '-' } else { letter }).collect();
    let name = name.trim_matches(['.', ' ']);
    if name.is_empty() || is_device(name) { format!("_{name}") } else { name.to_owned() }
}

#[cfg(test)]
#[test]
fn any_title_gives_a_name_that_windows_allows() {
    for (title, name) in [
        ("Maçanet – Portbou", "Maçanet – Portbou"),
        ("Vía I/II: ¿BT?\n", "Vía I-II- ¿BT--"),
        ("aux", "_aux"),
        ("Com1 .sur", "_Com1 .sur"),
        ("Comillas", "Comillas"),
        (" ... ", "_"),
    ] {
        assert_eq!(portable_name(title), name);
        assert!(suits_windows(&format!("{name}.toml")));
    }
    assert!(["NUL.toml", "lpt¹.csv", "08:00.html"].iter().all(|name| !suits_windows(name)));
}
