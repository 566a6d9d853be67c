//! Holds the code to the order in which `docs/architecture.md` lists its parts. Tests may use anything.

use std::path::{Path, PathBuf};

const ARCHITECTURE: &str = include_str!("../docs/architecture.md");

/// Those in the first column of its tables, as `rules/state`.
fn parts() -> Vec<&'static str> {
    ARCHITECTURE.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once("` |")?.0)).collect()
}

/// Each file under `src` as its path with no extension, and its code with no comments.
fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut left, mut sources): (Vec<PathBuf>, _) = (vec![root.clone()], Vec::new());
    while let Some(path) = left.pop() {
        let name = path.strip_prefix(&root).unwrap().with_extension("").to_str().unwrap().replace('\\', "/");
        if name.ends_with("tests") || name.ends_with("samples") {
            continue;
        } else if path.is_dir() {
            left.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
            let before_tests = text.split("#[cfg(test)]\n#[test]").next().unwrap().split("mod tests {").next().unwrap();
            sources.push((name, before_tests.lines().filter(|row| !row.trim().starts_with("//")).collect()));
        }
    }
    sources
}

/// The first name of each path that comes after the prefix, alone or in braces.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let first = |path: &'a str| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let paths = code.match_indices(prefix).flat_map(|(at, _)| match code[at + prefix.len()..].strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').collect(),
        None => vec![&code[at + prefix.len()..]],
    });
    paths.map(first).filter(|name| !name.is_empty()).collect()
}

#[test]
fn each_part_uses_only_those_listed_before_it() {
    let parts = parts();
    for (file, code) in sources() {
        let segments: Vec<_> = file.split('/').collect();
        for depth in 0..segments.len().min(2) {
            let folder: String = segments[..depth].iter().map(|segment| format!("{segment}/")).collect();
            let siblings: Vec<_> =
                parts.iter().filter_map(|part| part.strip_prefix(&folder)).filter(|name| !name.contains('/')).collect();
            if siblings.is_empty() || ["mod", "lib", "main", "bin", "samples"].contains(&segments[depth]) {
                continue;
            }
            let place = siblings.iter().position(|&name| name == segments[depth]);
            let allowed = &siblings[..=place.unwrap_or_else(|| panic!("{file} is in no part that is listed"))];
            let steps_up = segments.len() - depth - usize::from(file.ends_with("/mod"));
            let prefixes = [format!("crate::{}", folder.replace('/', "::")), "super::".repeat(steps_up)];
            for name in prefixes.iter().flat_map(|prefix| names_after(&code, prefix)) {
                assert!(allowed.contains(&name) || name == "super", "{file} uses {folder}{name}");
            }
        }
    }
}

#[test]
fn a_subjects_questions_are_not_methods_of_the_world() {
    let is_subject =
        |file: &str| file.starts_with("rules/") && !file.starts_with("rules/state/") && file != "rules/action";
    for (file, code) in sources().iter().filter(|(file, _)| is_subject(file) || file.starts_with("guide/")) {
        assert!(!code.contains("impl World") && !code.contains("impl<'a> World"), "{file}");
    }
}

#[test]
fn the_guide_raises_no_breach_of_its_own() {
    for (file, code) in sources().iter().filter(|(file, _)| file.starts_with("guide/")) {
        let is_pattern = |rest: &str| rest.split('}').next().unwrap().contains("..");
        let converts = |rest: &str| rest.trim_start_matches(char::is_alphanumeric).starts_with(".into()");
        assert!(
            code.split("Breach {").skip(1).all(is_pattern) && !code.split("Rule::").skip(1).any(converts),
            "{file}"
        );
    }
}
