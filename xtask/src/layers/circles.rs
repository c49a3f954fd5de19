//! Files that import each other in a circle.
//!
//! A `lib.rs`, `main.rs` or `mod.rs` both defines what the files under it share and calls on them,
//! so a circle through it is allowed if all the rest of the circle lies under it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use super::imports::{Files, Segments};

/// The shortest circle through each import that is on one. Each ends with its first file.
pub(super) fn find(files: &Files) -> BTreeSet<Vec<&Path>> {
    let mut circles = BTreeSet::new();
    for (user, file) in files {
        for used in &file.imports {
            let depth = user.iter().zip(used).take_while(|(a, b)| a == b).count();
            let is_under =
                |module: &Segments| module.len() > depth && module[..depth] == user[..depth];
            if is_under(user)
                && is_under(used)
                && let Some(way) = way(files, used, user, is_under)
            {
                let mut circle: Vec<&Path> =
                    way.iter().map(|&module| &*files[module].path).collect();
                let first = (0..circle.len()).min_by_key(|&place| circle[place]);
                circle.rotate_left(first.unwrap_or_default());
                circle.push(circle[0]);
                circles.insert(circle);
            }
        }
    }
    circles
}

/// The shortest chain of imports between two modules, through those that are allowed.
fn way<'a>(
    files: &'a Files,
    from: &'a Segments,
    to: &Segments,
    is_allowed: impl Fn(&Segments) -> bool,
) -> Option<Vec<&'a Segments>> {
    let (mut ways, mut queue) = (BTreeMap::from([(from, vec![from])]), VecDeque::from([from]));
    while let Some(module) = queue.pop_front() {
        for next in files[module].imports.iter().filter(|next| is_allowed(next)) {
            if !ways.contains_key(next) {
                ways.insert(next, [&ways[module][..], &[next]].concat());
                queue.push_back(next);
            }
        }
    }
    ways.remove(to)
}

#[cfg(test)]
mod tests {
    use crate::layers::imports;

    /// The circles of a crate with the files `a`, `b`, `f/mod` and `f/x`, which have this code.
    fn circles(lib: &str, [a, b, f, x]: [&str; 4]) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("f")).unwrap();
        let (lib, f) = (format!("mod a; mod b; mod f; {lib}"), format!("mod x; {f}"));
        for (name, code) in [("lib", &*lib), ("a", a), ("b", b), ("f/mod", &f), ("f/x", x)] {
            std::fs::write(folder.path().join(name).with_extension("rs"), code).unwrap();
        }
        let files = imports::read(&folder.path().join("lib.rs")).unwrap();
        let stems = |circle: Vec<&std::path::Path>| {
            let stems = circle.iter().map(|file| file.file_stem().unwrap().to_str().unwrap());
            stems.collect::<Vec<_>>().join(" ")
        };
        super::find(&files).into_iter().map(stems).collect()
    }

    #[test]
    fn a_circle_is_found_however_its_names_are_imported() {
        for (lib, b) in [
            ("", "use crate::a::A;"),
            ("", "use super::{a::{self, A}};"),
            ("", "fn f() { println!(\"{}\", crate::a::g::<u8>()); }"),
            ("", "mod inline { use super::super::a::*; }"),
            ("pub use a::A;", "use crate::{Other, A};"),
            ("pub use a::A as Z;", "use crate::Z;"),
            ("pub use a::*;", "use crate::A;"),
        ] {
            let a = "use crate::b::B; pub struct A;";
            assert_eq!(circles(lib, [a, b, "", ""]), ["a b a"], "{b}");
        }
    }

    #[test]
    fn comments_strings_tests_and_other_crates_import_nothing() {
        let b = r#"use other::{self, a::A};
            /// [`A`](crate::a::A)
            const B: &str = "crate::a::A"; // crate::a::A
            mod tests { use crate::a::A; }"#;
        assert!(circles("", ["use crate::b::B;", b, "", ""]).is_empty());
    }

    #[test]
    fn a_parent_may_be_in_a_circle_with_its_own_files_only() {
        let (f, x) = ("pub use x::X; pub struct F;", "use super::F; use crate::Shared;");
        assert!(circles("fn run() { a::go() }", ["use crate::f::X;", "", f, x]).is_empty());
        let f = "pub use x::X; use crate::a::A; pub struct F;";
        assert_eq!(circles("", ["use crate::f::X;", "", f, x]), ["a x mod a"]);
    }
}
