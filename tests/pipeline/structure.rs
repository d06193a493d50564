//! The modules at the top of a crate use each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Uses = BTreeMap<String, BTreeSet<String>>;

fn is_name(unit: char) -> bool {
    unit.is_alphanumeric() || unit == '_'
}

/// The source of a file, without its comment lines.
fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The first name of the path that `text` starts with, or of each path in its `{…}`.
fn heads(text: &str) -> Vec<&str> {
    let head = |at: usize| text[at..].trim_start().split(|unit| !is_name(unit)).next().unwrap();
    if !text.starts_with('{') {
        return vec![head(0)];
    }
    let (mut heads, mut depth) = (Vec::new(), 0);
    for (at, unit) in text.char_indices() {
        depth += i32::from(unit == '{') - i32::from(unit == '}');
        match (depth, unit) {
            (0, _) => break,
            (1, '{' | ',') => heads.push(head(at + 1)),
            _ => {}
        }
    }
    heads
}

/// Adds the names that the code at `path` takes from the crate's root, which is `depth` modules up.
fn names_used(path: &Path, depth: usize, names: &mut BTreeSet<String>) {
    if path.is_dir() {
        for file in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
            names_used(&file, depth + usize::from(!file.ends_with("mod.rs")), names);
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        let code = code(path);
        for root in ["crate::".into(), "super::".repeat(depth)] {
            names.extend(code.split(&root).skip(1).flat_map(heads).map(String::from));
        }
    }
}

/// The modules that each module of a crate uses, directly or through a re-export of `lib.rs`.
fn uses(package: &str) -> Uses {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src");
    let mut names = Uses::new();
    for path in fs::read_dir(&root).unwrap().map(|entry| entry.unwrap().path()) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module != "lib" {
            names_used(&path, 1, names.entry(module.into()).or_default());
        }
    }
    let lib = code(&root.join("lib.rs"));
    let mut homes: BTreeMap<&str, &str> = names.keys().map(|name| (&**name, &**name)).collect();
    for item in lib.split("\npub use ").skip(1) {
        let mut words = item.split(';').next().unwrap().split(|unit| !is_name(unit));
        let home = words.find(|word| names.contains_key(*word)).unwrap_or_default();
        words.for_each(|word| _ = homes.entry(word).or_insert(home));
    }
    let modules = |(module, names): (&String, &BTreeSet<String>)| {
        let used =
            names.iter().filter(|name| !name.is_empty()).filter_map(|name| homes.get(&**name));
        (module.clone(), used.filter(|&home| home != module).map(|&home| home.into()).collect())
    };
    names.iter().map(modules).collect()
}

/// Each use that is part of a circle, as `user → used`.
fn circles(uses: &Uses) -> Vec<String> {
    let reaches = |from: &String, goal: &String| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
        while let Some(module) = pending.pop() {
            pending
                .extend(uses.get(module).into_iter().flatten().filter(|next| seen.insert(*next)));
        }
        seen.contains(goal)
    };
    let pairs = uses.iter().flat_map(|(user, all)| all.iter().map(move |used| (user, used)));
    let closed = pairs.filter(|(user, used)| reaches(used, user));
    closed.map(|(user, used)| format!("{user} → {used}")).collect()
}

#[test]
fn the_runtime_has_no_circle() {
    let mut uses = uses("peg-runtime");
    // `Pattern`'s methods return iterators that are generic over a `Pattern`, so those must name
    // each other. Nothing else may lead from the trait back to them.
    assert!(circles(&uses).contains(&"pattern → matches".into()));
    let iterators = ["matches", "stream", "text"];
    uses.get_mut("pattern").unwrap().retain(|used| !iterators.contains(&&**used));
    assert_eq!(circles(&uses), [""; 0]);
}

#[test]
fn the_compiler_has_no_circle() {
    assert_eq!(circles(&uses("peg-compiler")), [""; 0]);
}
