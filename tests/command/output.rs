//! Exit statuses, JSON, and text.

use serde_json::json;

use super::*;

const UNKNOWN: &str = "Array(1,4) |- Ex y. Array(1,y) * Array(y+1,4)";

#[test]
fn the_exit_status_is_that_of_the_worst_answer() {
    let status = |texts: &[&str], flags: &[&str]| {
        run(&[&["check", "--method", "translation", "-e", &texts.join("\n")], flags].concat()).status
    };
    assert_eq!(status(&[EXAMPLE], &[]), 0);
    assert_eq!(status(&[EXAMPLE, "emp |- false"], &[]), 1);
    assert_eq!(status(&[UNKNOWN, "emp |- false"], &[]), 3);
    assert_eq!(status(&[UNKNOWN, "emp |-"], &[]), 2);
    assert_eq!(status(&["// RESULT:Invalid", "emp |- false"], &["--expect"]), 0);
    assert_eq!(status(&["// RESULT:Invalid", EXAMPLE], &["--expect"]), 1);
    assert_eq!(status(&["// RESULT:Valid", UNKNOWN], &["--expect"]), 1);
    for usage in [["--timeout", "-1"], ["--timeout", "NaN"], ["--jobs", "0"], ["--what", "x"]] {
        assert_eq!(status(&[EXAMPLE], &usage), 2, "{usage:?}");
    }
}

#[test]
fn json_has_the_documented_fields() {
    let text = format!("\n\nx = 9007199254740993 & x -> 7 |- emp\nx ↦ 1 ⊢ 𝑥 ↦ ?; {UNKNOWN}");
    let mut reports = run(&["check", "--json", "--method", "translation", "-e", &text]).reports();
    assert!(reports[0].as_object_mut().unwrap().remove("micros").unwrap().is_u64());
    let x = "9007199254740993";
    let countermodel = json!({"store": {"x": x}, "heap": [{"from": x, "to": x, "value": ["7"]}]});
    assert_eq!(
        reports[0],
        json!({"file": "-e", "line": 3, "verdict": "invalid", "method": "translation", "countermodel": countermodel})
    );
    assert_eq!((&reports[1]["line"], &reports[1]["column"]), (&json!(4), &json!(13)));
    assert!(reports[2]["reason"].as_str().unwrap().contains("`Array(1, y)`"));
}

#[test]
fn a_countermodel_is_printed_in_runs() {
    let ran = run(&["check", "-e", "n = 1000000000 & Array(1, n) |- emp"]);
    assert!(ran.stdout.starts_with("-e:1: invalid"), "{}", ran.stdout);
    assert!(ran.stdout.ends_with("  store: n = 1000000000\n  heap:  1..1000000000 -> 0\n"), "{}", ran.stdout);
}

#[test]
fn steps_follow_the_method() {
    let clauses = |method: &str| -> Vec<String> {
        let ran = run(&["steps", "--method", method, "-e", EXAMPLE]);
        assert_eq!(ran.stdout.contains("(3) the values are equal"), method != "translation");
        ran.stdout.lines().filter_map(|line| Some(line.split_once(" P(")?.0.to_owned())).collect()
    };
    assert_eq!(clauses("translation"), ["1 (Arr↦)", "1.1 (↦↦)", "1.2 (↦↦)", "1.2.1 (EmpEmp)"]);
    assert_eq!(clauses("auto"), clauses("translation"));
    assert_eq!(clauses("direct"), [""; 0]);
    assert!(run(&["steps", "--method", "translation", "-e", UNKNOWN]).stdout.contains("proves nothing"));
}

#[test]
fn smt_has_one_answer_for_each_entailment_and_no_name_is_a_command() {
    let text = format!(
        "div < z & and -> div * assert -> z |- x' -> __proto__\nemp |-\n{UNKNOWN} // ) (exit)\n{EXAMPLE}"
    );
    let ran = run(&["smt", "--method", "translation", "-e", &text]);
    let answers: Vec<_> =
        ran.stdout.lines().filter(|line| line.starts_with("(check") || line.starts_with("(echo")).collect();
    assert_eq!(answers, ["(check-sat)", "(echo \"error\")", "(echo \"unknown\")", "(check-sat)"]);
    let first = ran.stdout.split("(reset)").next().unwrap();
    let declared: Vec<_> =
        first.split("(declare-const ").skip(1).map(|rest| rest.split(' ').next().unwrap()).collect();
    assert!(
        declared.len() >= 4 && declared.iter().all(|name| name.trim_matches('|').starts_with('?')),
        "{declared:?}"
    );
    assert!(!ran.stdout.contains("exit"));
}

#[test]
#[cfg(unix)]
fn nothing_in_a_file_or_its_name_reaches_the_terminal_as_an_escape() {
    let path = scratch("escapes").join("a\u{1b}[2J\n(exit)\u{9b}.sli");
    std::fs::write(&path, "emp |- emp // \u{1b}]0;t\u{7}\nx -> \u{1b}c\u{202e} |- emp // \u{9b}1m").unwrap();
    for arguments in [["check"].as_slice(), &["check", "--json"], &["steps"], &["smt"]] {
        let ran = run(&[arguments, &[path.to_str().unwrap()]].concat());
        let all = ran.stdout + &ran.stderr;
        assert!(
            !all.contains(|char: char| (char.is_control() && char != '\n') || char == '\u{202e}'),
            "{all:?}"
        );
        assert!(all.contains("U+001B") && !all.contains("\n(exit)"), "{all:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for subcommand in ["check", "steps", "smt"] {
        let mut child = command(&[subcommand]).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(format!("{EXAMPLE}\n").repeat(1000).as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr.as_slice()),
            (Some(0), b"".as_slice()),
            "{subcommand}"
        );
    }
}

#[test]
fn help_version_and_completions() {
    assert!(run(&["--help"]).stdout.contains(&format!("heapfold check -e '{EXAMPLE}'")));
    assert_eq!(run(&["--version"]).stdout, format!("heapfold {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).stdout.contains("no-prune"), "{shell}");
    }
}

#[test]
fn texts_and_files_are_answered_in_the_order_given() {
    let reports = run_on(b"emp |- emp", &["check", "--json", "-e", "emp |- false", "-", "-e", "?"]).reports();
    let verdicts: Vec<_> = reports.iter().map(|report| &report["verdict"]).collect();
    assert_eq!(verdicts, ["invalid", "valid", "error"]);
}
