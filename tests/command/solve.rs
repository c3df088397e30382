//! `heapfold solve`, on scripts of its own and on SL-COMP's problems.

use super::corpus::set;
use super::*;

fn script(status: &str, assertion: &str) -> String {
    format!(
        "(set-info :status {status})\n(declare-sort L 0) (declare-heap (L L)) (declare-const x L)\n(check-sat)\n\
         (assert {assertion})\n(check-sat)\n"
    )
}

#[test]
fn each_check_sat_gets_a_line_and_either_answer_is_a_success() {
    for (assertion, answers) in [("(pto x x)", "sat\nsat\n"), ("(sep (pto x x) (pto x x))", "sat\nunsat\n")] {
        let ran = run_on(script("sat", assertion).as_bytes(), &["solve", "-"]);
        assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (0, answers, ""));
    }
}

#[test]
fn json_has_a_line_for_each_file_and_a_bad_one_stops_no_other() {
    let folder = scratch("solve");
    let files = [
        ("a.smt2", script("sat", "(pto x y)")),
        ("b.smt2", script("unsat", "false")),
        ("c.smt2", String::new()),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let ran = run(&["solve", "--json", "--jobs", "2", folder.to_str().unwrap()]);
    let lines = ran.reports();
    assert_eq!((ran.status, lines.len()), (2, 3));
    for (line, (name, answer)) in
        lines.iter().zip([("a.smt2", "error"), ("b.smt2", "unsat"), ("c.smt2", "error")])
    {
        assert!(
            line["file"].as_str().unwrap().ends_with(name)
                && line["answer"] == answer
                && line["micros"].is_u64(),
            "{line}"
        );
    }
    assert!(lines[0]["line"] == 4 && lines[0]["column"] == 16 && lines[1]["checked"] == true);
}

#[test]
fn the_exit_status_tells_a_surprise_from_an_unknown() {
    let status = |text: String, flags: &[&str]| run_on(text.as_bytes(), &[&["solve"], flags].concat()).status;
    assert_eq!(status(script("unsat", "false"), &["--expect"]), 0);
    assert_eq!(status(script("sat", "false"), &["--expect"]), 1);
    assert_eq!(status(script("unknown", "false"), &["--expect"]), 0);
    assert_eq!(
        status(script("sat", "(sep (pto x x) (wand (pto x x) false))"), &["--timeout", "0.000000001"]),
        3
    );
}

#[test]
fn the_divisions_that_have_a_procedure_are_answered_as_labelled() {
    let Some(slcomp) = set("slcomp") else { return };
    let divisions = ["qf_shls_entl", "qf_shls_sat", "qf_shid_sat", "qf_shidlia_sat"];
    let files =
        divisions.iter().flat_map(|name| std::fs::read_dir(PathBuf::from(&slcomp).join(name)).unwrap());
    let files: Vec<String> = files.map(|file| file.unwrap().path().display().to_string()).collect();
    // A counter of n bits takes 2ⁿ steps.
    let is_quick = |file: &&str| {
        !["succ-circuit", "succ-rec"]
            .iter()
            .any(|name| file.contains(name) && !file.contains(&format!("{name}0")))
    };
    let mut arguments = vec!["solve", "--json", "--expect", "--timeout", "600"];
    arguments.extend(files.iter().map(String::as_str).filter(is_quick));
    let lines = run(&arguments).reports();
    assert_eq!(lines.len(), arguments.len() - 5);
    for line in lines {
        assert!(
            line["answer"] == line["expected"] && (line["answer"] == "sat" || line["checked"] == true),
            "{line}"
        );
    }
}
