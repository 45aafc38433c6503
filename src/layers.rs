//! Tests the rules of docs/architecture.md that the compiler does not keep.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// These serve all others, and come before the modules of the manual's code map.
const BASICS: &[&str] = &["limits", "words", "error", "pausable", "progress", "files", "signals"];
/// These are no part of the program, and may use all of it.
const HARNESSES: &[&str] = &["benchmarks", "layers", "testing", "lib", "main"];

/// The window's features. Each may use only those before it.
const FEATURES: &[&str] = &[
    "platform",
    "cached",
    "frame",
    "scene_state",
    "command",
    "action",
    "settings",
    "page_program",
    "ui",
    "notices",
    "dialog",
    "workspace",
    "current_frame",
    "document",
    "viewing",
    "appearance",
    "analysis_cache",
    "playback",
    "canvas",
    "follow",
    "agreement",
    "present",
    "classroom",
    "compare",
    "editing",
    "radio",
    "inspect",
    "experiments",
    "record",
    "authoring",
    "open_and_save",
    "screen",
];

/// These parts of the window stand above all features.
const WINDOW_ROOTS: &[&str] = &["shell", "headless"];

/// A path from the crate's root, such as `["app", "canvas", "Select"]`.
type ItemPath = Vec<String>;

struct SourceFile {
    module: ItemPath,
    /// The file's text, without its comment lines and its tests.
    code: String,
    /// All that the file names through `crate` or `super`.
    uses: Vec<ItemPath>,
}

impl SourceFile {
    fn parse(module: ItemPath, text: &str) -> Self {
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        let mut uses = Vec::new();
        find_paths(code.parse().unwrap(), &module, &mut uses);
        Self { module, code, uses }
    }

    fn name(&self) -> String {
        self.module.join("::")
    }
}

fn find_paths(tokens: TokenStream, module: &[String], found: &mut Vec<ItemPath>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        let continues_a_path = index > 1 && is_separator(&tokens[index - 2..]);
        match token {
            TokenTree::Ident(word) if (word == "crate" || word == "super") && !continues_a_path => {
                read_path(&tokens[index..], module.to_vec(), found);
            }
            // `pub(in crate::picture)` names a module, but uses nothing of it.
            TokenTree::Group(_) if index > 0 && tokens[index - 1].to_string() == "pub" => {}
            TokenTree::Group(group) => find_paths(group.stream(), module, found),
            _ => {}
        }
    }
}

fn is_separator(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Punct(one), TokenTree::Punct(two), ..] if one.as_char() == ':' && two.as_char() == ':')
}

/// Reads the path that `tokens` begin with. A group, as in `a::{b, c::d}`, gives one path for each of its members.
fn read_path(tokens: &[TokenTree], mut path: ItemPath, found: &mut Vec<ItemPath>) {
    match tokens.first() {
        Some(TokenTree::Ident(word)) => {
            match word.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.into()),
            }
            if is_separator(&tokens[1..]) {
                return read_path(&tokens[3..], path, found);
            }
        }
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
            let members: Vec<TokenTree> = group.stream().into_iter().collect();
            for member in members.split(|token| token.to_string() == ",").filter(|member| !member.is_empty()) {
                read_path(member, path.clone(), found);
            }
            return;
        }
        _ => {}
    }
    found.push(path);
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files_within(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(folder) => folder.flat_map(|entry| files_within(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Returns the files of the program itself, without its tests and benchmarks.
fn source_files() -> Vec<SourceFile> {
    let root = in_project("src");
    let mut files = Vec::new();
    for path in files_within(&root) {
        let relative = path.strip_prefix(&root).unwrap().with_extension("");
        let module: ItemPath =
            relative.iter().map(|part| part.to_string_lossy().into()).filter(|part| part != "mod").collect();
        if !HARNESSES.contains(&&*module[0]) && !module.iter().any(|part| part == "tests") {
            files.push(SourceFile::parse(module, &fs::read_to_string(&path).unwrap()));
        }
    }
    files
}

/// Returns the modules in the first column of the manual's code map, in its order.
fn code_map() -> Vec<String> {
    let manual = fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let rows =
        manual.lines().skip_while(|line| !line.starts_with("| Module |")).take_while(|line| line.starts_with('|'));
    rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// Lists each use that a child of `parent` makes of one that comes later in `order`.
fn uses_of_later(files: &[SourceFile], parent: &[&str], order: &[&str]) -> Vec<String> {
    let child_of = |path: &ItemPath| path.get(parent.len()).filter(|_| path[..parent.len()] == *parent).cloned();
    let place_of = |child: &str| order.iter().position(|name| *name == child);
    let mut offences = Vec::new();
    for file in files {
        let Some(own) = child_of(&file.module) else { continue };
        let own_place = place_of(&own).unwrap_or_else(|| panic!("{own} has no place in the order"));
        for used in file.uses.iter().filter_map(child_of).filter(|used| place_of(used) > Some(own_place)) {
            offences.push(format!("{} uses {used}", file.name()));
        }
    }
    offences
}

#[test]
fn a_module_uses_only_those_above_it_in_the_code_map() {
    let map = code_map();
    let order: Vec<&str> = BASICS.iter().copied().chain(map.iter().map(String::as_str)).collect();
    assert_eq!(uses_of_later(&source_files(), &[], &order), [""; 0]);
}

#[test]
fn a_feature_of_the_window_uses_only_those_before_it() {
    assert_eq!(uses_of_later(&source_files(), &["app"], &[FEATURES, WINDOW_ROOTS].concat()), [""; 0]);
}

#[test]
fn every_way_to_name_a_later_feature_is_noticed() {
    let offences = |code: &str| {
        let file = SourceFile::parse(["app", "canvas", "panel"].map(String::from).into(), code);
        uses_of_later(&[file], &["app"], FEATURES)
    };
    for code in [
        "use crate::app::record::Export;",
        "use crate::app::{playback, record};",
        "use crate::{words, app::{record::{self as taking}, ui}};",
        "use super::super::record::*;",
        "fn f() { assert!(crate::app::record::is_on()); }",
    ] {
        assert_eq!(offences(code), ["app::canvas::panel uses record"], "{code}");
    }
    assert_eq!(offences("use super::record; // crate::app::record\nconst A: &str = \"crate::app::record\";"), [""; 0]);
}

/// Only imports that name the other file count, not those through a folder's `mod.rs`.
#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let files = source_files();
    let modules: BTreeSet<&[String]> = files.iter().map(|file| &file.module[..]).collect();
    let mut imports: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
    for file in &files {
        let depth = file.module.len();
        let is_sibling = |other: &&[String]| other[..depth - 1] == file.module[..depth - 1] && **other != file.module;
        let siblings = file.uses.iter().filter_map(|path| path.get(..depth)).filter(is_sibling);
        imports.insert(&file.module, siblings.filter(|sibling| modules.contains(sibling)).collect());
    }
    // A file that imports none of the remaining ones is in no circle. What is left in the end is in one, or leads to one.
    while let Some((&free, _)) = imports.iter().find(|(_, used)| used.iter().all(|it| !imports.contains_key(it))) {
        imports.remove(free);
    }
    assert_eq!(Vec::from_iter(imports.keys().map(|module| module.join("::"))), [""; 0]);
}

#[test]
fn only_the_platform_speaks_to_the_operating_system() {
    let traces = [
        "std::fs",
        "std::thread",
        "std::env",
        "std::process",
        "SystemTime",
        "std::time::Instant",
        "rfd::",
        "wasm",
        "winit",
        ".is_file()",
        ".is_dir()",
    ];
    let is_feature = |file: &SourceFile| match &file.module[..] {
        [app, part, ..] => app == "app" && part != "platform" && FEATURES.contains(&part.as_str()),
        _ => false,
    };
    for file in source_files().iter().filter(|file| is_feature(file)) {
        for trace in traces {
            assert!(!file.code.contains(trace), "{} has {trace}", file.name());
        }
    }
}
