//! Which files of a crate name something that another defines.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use proc_macro2::{TokenStream, TokenTree};

/// The segments of a Rust path. That of a module starts below the crate.
pub(super) type Segments = Vec<String>;

/// The files of a crate, under the paths of their modules.
pub(super) type Files = BTreeMap<Segments, File>;

pub(super) struct File {
    pub(super) path: PathBuf,
    pub(super) imports: BTreeSet<Segments>,
}

/// Re-exports are followed this far, since `use rand::{self}` leads to itself.
const MAX_HOPS: usize = 16;
const ITEMS: [&str; 7] = ["struct", "enum", "trait", "type", "fn", "const", "static"];

#[derive(Default)]
struct Module {
    /// The module of the file that holds it, which is another if it is inline.
    owner: Segments,
    /// Every path in it, whether in a `use`, in code or in a macro.
    paths: Vec<Segments>,
    /// What each `use` brings in, under its name here, which may be `*`.
    uses: Vec<(String, Segments)>,
    items: BTreeSet<String>,
}

#[derive(Default)]
struct Crate {
    modules: BTreeMap<Segments, Module>,
    files: Files,
}

/// The files of the crate that starts in `root`. What a `mod tests { … }` imports does not count.
pub(super) fn read(root: &Path) -> Result<Files> {
    let mut all = Crate::default();
    all.read_file(&[], root.into(), root.parent().context("a crate is in a folder")?)?;
    for (name, module) in &all.modules {
        let found = module.paths.iter().map(|path| all.resolve(name.clone(), path, MAX_HOPS));
        let imports: Vec<_> = found.map(|found| all.modules[&found].owner.clone()).collect();
        all.files.entry(module.owner.clone()).and_modify(|file| file.imports.extend(imports));
    }
    Ok(all.files)
}

impl Crate {
    /// The files of the module's children are in `folder`.
    fn read_file(&mut self, name: &[String], path: PathBuf, folder: &Path) -> Result<()> {
        let text = std::fs::read_to_string(&path).with_context(|| path.display().to_string())?;
        let tokens = text.parse().map_err(|error| anyhow!("{}: {error}", path.display()))?;
        self.files.insert(name.into(), File { path, imports: BTreeSet::new() });
        self.scan(name, name, tokens, folder)
    }

    fn module(&mut self, name: &[String]) -> &mut Module {
        self.modules.entry(name.into()).or_default()
    }

    fn scan(
        &mut self,
        name: &[String],
        owner: &[String],
        tokens: TokenStream,
        folder: &Path,
    ) -> Result<()> {
        self.module(name).owner = owner.into();
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                // A module with a `#[path]` is another crate's file, which is checked there.
                (TokenTree::Group(attribute), [TokenTree::Ident(word), _, _, after @ ..])
                    if word == "mod" && attribute.to_string().starts_with("[path") =>
                {
                    after
                }
                (TokenTree::Ident(word), [TokenTree::Ident(child), body, after @ ..])
                    if word == "mod" =>
                {
                    let (inner, folder) =
                        ([name, &[child.to_string()]].concat(), folder.join(child.to_string()));
                    match body {
                        TokenTree::Group(_) if child == "tests" => {}
                        TokenTree::Group(body) => {
                            self.scan(&inner, owner, body.stream(), &folder)?;
                        }
                        _ => {
                            let plain = Some(folder.with_extension("rs")).filter(|it| it.exists());
                            self.read_file(
                                &inner,
                                plain.unwrap_or(folder.join("mod.rs")),
                                &folder,
                            )?;
                        }
                    }
                    after
                }
                (TokenTree::Ident(word), _) if word == "use" || after_colons(after).is_some() => {
                    let mut leaves = Vec::new();
                    let after = tree(if word == "use" { after } else { rest }, &[], &mut leaves);
                    self.module(name).paths.extend(leaves.iter().map(|(_, path)| path.clone()));
                    if word == "use" {
                        self.module(name).uses.extend(leaves);
                    }
                    after
                }
                (TokenTree::Ident(word), [TokenTree::Ident(item), ..])
                    if ITEMS.iter().any(|it| word == it) =>
                {
                    self.module(name).items.insert(item.to_string());
                    after
                }
                (TokenTree::Group(group), _) => {
                    self.scan(name, owner, group.stream(), folder)?;
                    after
                }
                _ => after,
            };
        }
        Ok(())
    }

    /// The module that defines what `path` names in the module `at`. For a name from another crate,
    /// it is the module that imports it.
    fn resolve(&self, mut at: Segments, path: &[String], hops: usize) -> Segments {
        let [first, rest @ ..] = path else { return at };
        let child = [&at[..], &path[..1]].concat();
        match first.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            "self" => {}
            _ if self.modules.contains_key(&child) => at = child,
            _ if hops == 0 => return at,
            _ => {
                let uses = &self.modules[&at].uses;
                let follow = |used: &[String], rest| {
                    self.resolve(at.clone(), &[used, rest].concat(), hops - 1)
                };
                let named = uses.iter().find(|(name, _)| name == first && name != "*");
                let globs = uses.iter().filter(|(name, _)| name == "*");
                let mut through_globs = globs
                    .map(|(_, used)| self.resolve(at.clone(), &[used, path].concat(), hops / 4));
                let found = named.map(|(_, used)| follow(used, rest));
                return found
                    .or_else(|| {
                        through_globs.find(|found| self.modules[found].items.contains(first))
                    })
                    .unwrap_or(at);
            }
        }
        self.resolve(at, rest, hops)
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [TokenTree::Punct(a), TokenTree::Punct(b), rest @ ..]
            if [a.as_char(), b.as_char()] == [':'; 2] =>
        {
            Some(rest)
        }
        _ => None,
    }
}

/// Adds the paths of a tree such as `a::{b as c, d::*}` to `leaves`, each with the name that a `use`
/// gives it, and returns the tokens after the tree.
fn tree<'a>(
    tokens: &'a [TokenTree],
    prefix: &[String],
    leaves: &mut Vec<(String, Segments)>,
) -> &'a [TokenTree] {
    match tokens {
        [TokenTree::Ident(segment), rest @ ..] => {
            let path = [prefix, &[segment.to_string()]].concat();
            if let Some(rest) = after_colons(rest) {
                return tree(rest, &path, leaves);
            }
            let name = match rest {
                [TokenTree::Ident(word), alias, ..] if word == "as" => Some(alias.to_string()),
                _ => path.iter().rfind(|segment| *segment != "self").cloned(),
            };
            leaves.push((name.unwrap_or_default(), path));
            rest
        }
        [TokenTree::Group(group), rest @ ..] => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            for branch in inner.split(|token| token.to_string() == ",").filter(|it| !it.is_empty())
            {
                tree(branch, prefix, leaves);
            }
            rest
        }
        // A glob, or generic arguments.
        _ => {
            let name = tokens.first().map(TokenTree::to_string);
            leaves.push((name.unwrap_or_default(), prefix.into()));
            tokens
        }
    }
}
