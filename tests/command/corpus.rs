//! Sets of entailments with expected verdicts; see `tests/corpus/README.md`.

use std::path::Path;

use super::*;

/// The set in the larger corpus, else in the checkout. Without either, this says that it is skipped.
pub fn set(name: &str) -> Option<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let larger = std::env::var_os("HEAPFOLD_CORPUS").map_or(root.join("../shared/corpus"), PathBuf::from);
    let found = [larger, root.join("tests/corpus")]
        .map(|folder| folder.join(name))
        .into_iter()
        .find(|set| set.exists());
    if found.is_none() {
        // `eprintln!` would be captured.
        std::io::stderr()
            .write_all(format!("skipped: the corpus set {name} was not found\n").as_bytes())
            .unwrap();
    }
    found.map(|path| path.display().to_string())
}

/// Checks that no verdict is wrong, and returns the reasons of the unknown ones.
fn unknowns(name: &str, flags: &[&str]) -> Vec<String> {
    let Some(set) = set(name) else { return Vec::new() };
    let patient = if flags.contains(&"--timeout") { [].as_slice() } else { &["--timeout", "600"] };
    let reports = run(&[&["check", "--json", "--expect", &set], flags, patient].concat()).reports();
    assert!(!reports.is_empty());
    let (unknown, decided): (Vec<_>, Vec<_>) =
        reports.iter().partition(|report| report["verdict"] == "unknown");
    for report in decided {
        assert_eq!(report["verdict"], report["expected"], "{flags:?}: {report}");
        assert!(report["verdict"] != "valid" || report["checked"] == true || patient.is_empty(), "{report}");
    }
    unknown.iter().map(|report| report["reason"].to_string()).collect()
}

#[test]
fn every_set_is_decided_by_default() {
    let sets = ["pitfalls.sli", "pitfalls-outside-condition.sli", "spellings.sli", "families", "paper"];
    for name in sets.into_iter().chain(["presburger.sli", "size-condition.sli", "simple-cells.sli"]) {
        assert_eq!(unknowns(name, &[]), [""; 0], "{name}");
    }
    for name in ["open.sli", "faults.sli", "hard.sli"] {
        assert_eq!(unknowns(name, &[]), [""; 0], "{name}");
    }
}

#[test]
fn assertions_and_laws_are_decided() {
    for name in ["general.sli", "readings.sli", "laws.sli", "more-laws.sli"] {
        assert_eq!(unknowns(name, &[]), [""; 0], "{name}");
    }
}

#[test]
fn every_entailment_between_cells_and_segments_is_decided() {
    assert_eq!(unknowns("lists.sli", &[]), [""; 0]);
}

#[test]
fn lemmas_about_predicates_are_decided() {
    for name in ["lemmas.sli", "course.sli", "more-lemmas.sli"] {
        assert_eq!(unknowns(name, &[]), [""; 0], "{name}");
    }
    unknowns("open-lemmas.sli", &["--timeout", "0.5"]);
}

#[test]
fn the_translation_decides_all_that_is_inside_the_size_condition() {
    let sets = [("pitfalls.sli", 0), ("size-condition.sli", 0), ("presburger.sli", 0), ("paper", 22)];
    for (name, outside) in sets.into_iter().chain([("pitfalls-outside-condition.sli", 5)]) {
        let reasons = unknowns(name, &["--method", "translation"]);
        assert!(
            reasons.len() <= outside && reasons.iter().all(|reason| reason.contains("size condition")),
            "{reasons:?}"
        );
    }
}

#[test]
fn turning_off_f_or_u_reverses_no_verdict() {
    for switches in [["--no-frame"].as_slice(), &["--no-prune"], &["--no-frame", "--no-prune"]] {
        for name in ["pitfalls.sli", "pitfalls-outside-condition.sli", "size-condition.sli"] {
            unknowns(name, &[&["--method", "translation", "--timeout", "0.25"], switches].concat());
        }
    }
}

#[test]
fn each_line_of_the_refused_set_gets_an_error_of_its_own() {
    let lines = std::fs::read_to_string(set("refused.txt").unwrap()).unwrap();
    let (texts, causes): (Vec<_>, Vec<_>) = lines.lines().filter_map(|line| line.split_once('\t')).unzip();
    let reports = run_on(texts.join("\n").as_bytes(), &["check", "--json"]).reports();
    assert_eq!(reports.len(), causes.len());
    for (report, cause) in reports.iter().zip(causes) {
        let message = report["message"].as_str().unwrap_or_else(|| panic!("{cause}: {report}"));
        let words: Vec<_> =
            cause.split([' ', ';', ',']).filter(|word| !["", "suggest"].contains(word)).collect();
        let named = words.iter().filter(|word| message.contains(**word)).count();
        assert!(named == words.len(), "{cause}: {message}");
    }
}
