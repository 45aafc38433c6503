//! The sample files in `tests/imports`, each against its right reading.

use std::collections::BTreeSet;

use serde_json::Value;

use super::*;
use crate::scene::Measurements;

#[test]
fn every_sample_is_read_right_or_is_one_that_may_be_asked_about() {
    let mut asked = Vec::new();
    for folder in ["tables", "misreads"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/imports").join(folder);
        let expected = std::fs::read_to_string(folder.join("expected.json")).unwrap();
        for (name, right) in serde_json::from_str::<serde_json::Map<String, Value>>(&expected).unwrap() {
            let path = folder.join(&name);
            if let Some(scene) = right["scene"].as_str() {
                let setup = Scene::read(&folder.join(scene)).unwrap().setup;
                let measured = serde_json::to_value(Measurements::read(&path, &setup).unwrap()).unwrap();
                let rows: usize =
                    measured.as_array().unwrap().iter().map(|it| it["alpha"].as_array().unwrap().len()).sum();
                assert!(right["observations"] == rows && Measurements::is_in(&path), "{name}");
                continue;
            }
            match read(&files::extension(&path), &std::fs::read(&path).unwrap(), &ReadOptions::default()) {
                Ok(source) => {
                    let network = source.import(&ImportOptions::default()).unwrap().scene.setup.start;
                    let links: BTreeSet<_> =
                        network.named_links().map(|(from, to)| [from.to_string(), to.to_string()]).collect();
                    assert_eq!(links, serde_json::from_value(right["edges"].clone()).unwrap(), "{name}");
                    assert_eq!(right["agents"], network.len(), "{name}");
                }
                Err(error) => {
                    let names_cause = right["text"].as_str().is_some_and(|text| error.to_string().contains(text));
                    assert!(right["refusal_ok"] == true || names_cause, "{name}: {error}");
                    asked.push(name);
                }
            }
        }
    }
    asked.sort();
    assert_eq!(asked, ["edge-index.txt", "incidence.txt", "many-receivers.csv", "uncached-formulas.xlsx"]);
}
