//! The rules of docs/architecture.md that the compiler does not keep.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const ORDER: [&str; 28] = [
    "platform",
    "cached",
    "frame",
    "scene_state",
    "command",
    "action",
    "settings",
    "ui",
    "notices",
    "dialog",
    "workspace",
    "current_frame",
    "document",
    "appearance",
    "analysis_cache",
    "playback",
    "canvas",
    "follow",
    "agreement",
    "present",
    "compare",
    "editing",
    "inspect",
    "experiments",
    "record",
    "authoring",
    "open_and_save",
    "screen",
];

/// They stand above all features.
const ROOTS: [&str; 4] = ["mod", "shell", "headless", "tests"];

struct SourceFile {
    path: PathBuf,
    feature: String,
    /// Whether `super` is the window's own module.
    is_top_level: bool,
    /// Without its comments and its tests.
    code: String,
}

fn files_within(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(folder) => folder.flat_map(|entry| files_within(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

fn source_files() -> Vec<SourceFile> {
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/app")).unwrap() {
        let top = entry.unwrap().path();
        let feature = top.file_stem().unwrap().to_str().unwrap().to_owned();
        if ROOTS.contains(&feature.as_str()) {
            continue;
        }
        for path in files_within(&top) {
            let text = fs::read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
            let is_top_level = path == top || path.ends_with("mod.rs");
            files.push(SourceFile { path, feature: feature.clone(), is_top_level, code });
        }
    }
    files
}

#[test]
fn a_feature_uses_only_those_before_it() {
    for file in source_files() {
        let place = ORDER.iter().position(|feature| *feature == file.feature);
        let place = place.unwrap_or_else(|| panic!("{} has no place in the order", file.feature));
        for later in &ORDER[place + 1..] {
            let by_full_path = file.code.contains(&format!("crate::app::{later}::"));
            let by_super = file.is_top_level && file.code.contains(&format!("super::{later}::"));
            assert!(!by_full_path && !by_super, "{} uses {later}", file.path.display());
        }
    }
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
    for file in source_files().iter().filter(|file| file.feature != "platform") {
        for trace in traces {
            assert!(!file.code.contains(trace), "{} has {trace}", file.path.display());
        }
    }
}
