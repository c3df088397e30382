//! The families that are aimed at the short cuts, against the evaluator and against z3.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use super::families::{Families, NAMES};
use super::*;
use crate::entailment::short_cut::TAKEN;
use crate::kernel::holds;
use crate::testing::rounds;

#[test]
fn the_families_reach_every_short_cut_and_no_state_contradicts_a_valid() {
    let (mut taken, mut verdicts, mut searched) = (BTreeMap::new(), BTreeMap::new(), 0);
    for seed in 0..rounds(480) {
        let text = Families::entailment(seed);
        let entailment = parse(&text);
        TAKEN.take();
        let verdict = answer(&entailment, by(Method::Direct));
        TAKEN.take().into_iter().for_each(|short_cut| *taken.entry(short_cut).or_insert(0) += 1);
        *verdicts.entry((NAMES[seed as usize % NAMES.len()], verdict)).or_insert(0) += 1;
        for state in
            small::states(&entailment, seed, if verdict == Some(true) { 30 } else { 0 }).iter().take(4)
        {
            let holds = |right| holds(&entailment, right, state, &ample()).unwrap();
            assert!(entailment.succedents.iter().any(holds), "seed {seed}: {text} fails in {state:?}");
            searched += 1;
        }
    }
    println!("of {} entailments, each short cut was taken in {taken:?}\n{verdicts:?}", rounds(480));
    assert!(taken.len() == 15 && searched > 100, "{taken:?}, {searched} states");
    for family in NAMES {
        assert!(
            [true, false].iter().all(|valid| verdicts.contains_key(&(family, Some(*valid)))),
            "{verdicts:?}"
        );
    }
}

#[test]
#[ignore = "it needs z3 on the PATH, and is long"]
fn the_families_agree_with_z3() {
    let mut z3 = Command::new("z3").arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) =
        (z3.stdin.take().unwrap(), BufReader::new(z3.stdout.take().unwrap()).lines());
    let mut counts = BTreeMap::new();
    writeln!(input, "(set-option :timeout 50)").unwrap();
    let mut seen = BTreeSet::new();
    let texts =
        (0..).map(|seed| (seed, Families::entailment(seed))).filter(|(_, text)| seen.insert(text.clone()));
    for (seed, text) in texts.take(rounds(500) as usize) {
        let entailment = parse(&text);
        writeln!(input, "(push){}(check-sat)(pop)", semantics::script(&entailment)).unwrap();
        let verdict = decide(&entailment, Strategy::default(), &Budget::new(Duration::from_secs(2))).verdict;
        let ours = match verdict {
            Verdict::Valid(_) => "unsat",
            Verdict::Invalid(_) => "sat",
            Verdict::Unknown(Reason::Unconfirmed | Reason::Unproved) => panic!("seed {seed}: {text}"),
            Verdict::Unknown(_) => "unknown",
        };
        let theirs = output.next().unwrap().unwrap();
        assert!(
            ours == theirs || ours == "unknown" || theirs == "unknown",
            "seed {seed}: {text}: z3 says {theirs}"
        );
        *counts.entry((ours, theirs)).or_insert(0) += 1;
    }
    drop(input);
    z3.wait().unwrap();
    println!("ours and z3's: {counts:?}");
}
