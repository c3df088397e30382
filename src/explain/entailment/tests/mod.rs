//! The views against the procedure that they show, on entailments that between them use every clause.

mod readable;

use std::collections::HashSet;
use std::iter::successors;

use super::numbering::{factorial, number_of, order_of};
use super::numbering::{index, int};
use super::step::{ClauseName, Step};
use super::strips::Strips;
use super::verdict::Answer;
use crate::explain::*;
use crate::heap::{Atom, Term};
use crate::transcript;

const TEXTS: [&str; 11] = [
    "Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y",
    "Array(x,x) |- x -> 0",
    "3 -> 10 * 4 -> 11 |- Array(3,4)",
    "emp * x -> 1 |- emp * Array(x,x) | emp",
    "x -> 1 * y -> 2 |- x != y",
    "x -> y * y -> x |- x -> y",
    "Array(1,1) |- Array(3,1)",
    "i <= n & Array(a,a+n) |- Array(a,a+i) * Array(a+i+1,a+n)",
    "Array(1,5) |- Ex y,y'. Array(y,y+1) * Array(y',y'+2)",
    "x -> (1,2) | Array(x,x+1) |- x -> (_,_) | x -> (_,_) * x+1 -> (0,_)",
    "x -> 1 * y -> 2 * Array(p,p+1) |- y -> 2 * x -> 1 * p -> _ * p+1 -> _",
];

fn subject(text: &str, frame: bool, prune: bool) -> Subject {
    Subject { method: ChosenMethod::Translation, frame, prune, exact: true, ..Subject::of(text) }
}

/// Each text with F and U, and all but the largest without them.
fn subjects() -> impl Iterator<Item = Subject> {
    let without = TEXTS[..TEXTS.len() - 1].iter().map(|text| subject(text, false, false));
    TEXTS.iter().map(|text| subject(text, true, true)).chain(without)
}

fn walk(subject: &Subject, start: Move, onward: Move) -> Vec<String> {
    successors(go(subject, "", start).unwrap(), |path| go(subject, path, onward).unwrap()).collect()
}

fn step_at(subject: &Subject, path: &str) -> Step {
    step(subject, path, 0, 0).unwrap().step.unwrap()
}

fn visited(subject: &Subject) -> Vec<Step> {
    walk(subject, Move::First, Move::Next).iter().map(|path| step_at(subject, path)).collect()
}

fn paper_name(clause: ClauseName) -> String {
    format!("{clause:?}").replace("Cell", "↦").replace("Array", "Arr").replace("Empty", "empty")
}

#[test]
fn the_stepper_visits_the_calls_that_are_printed() {
    let mut clauses = HashSet::new();
    for subject in subjects() {
        let mut text = String::new();
        transcript::steps_of(
            &crate::syntax::read(&subject.text, 0..subject.text.len()).unwrap(),
            subject.strategy(),
            &subject.budget(),
            &mut text,
        )
        .unwrap();
        let calls = text.lines().filter_map(|line| line.split_once(") P("));
        let printed: Vec<_> = calls.map(|(start, _)| start.rsplit_once('(').unwrap().1).collect();
        let steps = visited(&subject);
        assert_eq!(
            steps.iter().map(|step| paper_name(step.clause)).collect::<Vec<_>>(),
            printed,
            "{subject:?}"
        );
        clauses.extend(steps.iter().map(|step| step.clause));
    }
    assert_eq!(clauses.len(), 10);
}

#[test]
fn back_retraces_next_and_the_count_agrees() {
    for subject in subjects() {
        let mut backwards = walk(&subject, Move::Last, Move::Back);
        backwards.reverse();
        assert_eq!(walk(&subject, Move::First, Move::Next), backwards, "{subject:?}");
        let calls = count(&subject).unwrap().calls;
        assert!(!calls.exact || calls.number == backwards.len().to_string(), "{subject:?}");
    }
}

#[test]
fn the_failing_leaf_is_the_first_that_fails_and_cooper_agrees_on_each() {
    for subject in subjects() {
        let mut first = None;
        for step in visited(&subject).into_iter().filter(|step| step.leaf.is_some()) {
            let (holds, shown) =
                (truth(&subject, &step.path).unwrap().holds, elimination(&subject, &step.path).unwrap());
            assert!(
                matches!(shown.end, super::elimination::CooperEnd::Decided { holds: found } if found == holds),
                "{subject:?} at {}",
                step.path
            );
            first = first.or((!holds).then_some(step.path));
        }
        assert_eq!(go(&subject, "", Move::Failing).unwrap(), first, "{subject:?}");
        let direct = Subject { method: ChosenMethod::Direct, ..subject.clone() };
        let of_countermodel = go(&direct, "", Move::Failing).unwrap();
        assert_eq!(
            of_countermodel.map(|path| truth(&subject, &path).unwrap().holds),
            first.as_ref().map(|_| false)
        );
        let verdict = if first.is_some() { Answer::Invalid } else { Answer::Valid };
        assert_eq!(ruling(&subject).unwrap().verdict, verdict, "{subject:?}");
    }
}

#[test]
fn the_trail_has_a_row_for_each_call_on_the_way() {
    for subject in subjects() {
        for path in walk(&subject, Move::First, Move::Next) {
            let pages = trail(&subject, &path, 0).unwrap().branches;
            assert_eq!(pages.len(), path.split('.').count());
            for (page, number) in pages.iter().zip(path.split('.')) {
                assert!(
                    page.children.items.iter().any(|node| node.number == number),
                    "{subject:?} at {path}"
                );
            }
        }
    }
}

#[test]
fn the_pages_of_a_call_list_each_case_once_and_the_pruned_last() {
    let subject =
        subject("Array(a,a+n) |- Array(a,a+1) | Array(a,a+2) | Array(a,a+3) | Array(a,b)", false, false);
    let mut nodes = Vec::new();
    loop {
        let page = branches(&subject, "0", nodes.len(), 0).unwrap().branches.remove(0).children;
        nodes.extend(page.items);
        if !page.more {
            break;
        }
    }
    assert!(nodes.is_sorted_by_key(|node| node.pruned) && nodes[45].pruned);
    let mut numbers: Vec<usize> = nodes.iter().map(|node| node.number.parse().unwrap()).collect();
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(0..3 * 16 - 2));
    assert!(step_at(&subject, &format!("0.{}", nodes[45].number)).pruned);
}

#[test]
fn a_path_that_names_no_call_shows_the_nearest() {
    let subject = subject(TEXTS[0], true, true);
    for (path, shown) in [("", "0"), ("7", "0"), ("0.1.99", "0.1"), ("0.x", "0"), (&"9".repeat(50), "0")] {
        assert_eq!(step_at(&subject, path).path, shown);
    }
}

#[test]
fn each_repair_marks_its_conjuncts() {
    let steps = visited(&subject("Array(1,3) |- Array(1,x)", false, false));
    let sides = steps.iter().flat_map(|step| [&step.left].into_iter().chain(&step.right.items));
    let repairs: HashSet<u8> = sides.flat_map(|side| &side.pure).filter_map(|part| part.repair).collect();
    assert_eq!(repairs, HashSet::from([1, 2, 3]));
}

#[test]
fn a_split_array_lies_under_the_whole_and_size_costs_no_columns() {
    let text = "Array(1,1000000000) |- Array(1,5) * Array(6,1000000000)";
    let strips = step_at(&subject(text, true, true), "").strips.unwrap();
    let spans =
        |row: usize| strips.rows[row].blocks.iter().map(|block| (block.from, block.to)).collect::<Vec<_>>();
    assert_eq!((spans(0), spans(1)), (vec![(0, 2)], vec![(0, 1), (1, 2)]));
    assert_eq!(strips.columns[1].cells, "999999995");
}

#[test]
fn a_countermodel_says_why_each_succedent_fails() {
    let text = "x = 1 & x -> 5 * x+1 -> 6 |- x = 2 & Array(1,2) | Array(2,1) | Array(1,3) | x -> 0 * 2 -> 6 \
        | x -> 5 * Array(1,2) | x -> 5 | Ex y. y < 0 & Array(y,2) | Ex y. y < 2 & 2 < y & Array(y,2) \
        | Ex y. Array(y,y) | Ex v. 1 -> v * 2 -> v";
    let subject = Subject { method: ChosenMethod::Direct, ..subject(text, true, true) };
    let failures = ruling(&subject).unwrap().countermodel.unwrap().failures;
    let expected = [
        "is false",
        "from 2 back to 1",
        "needs a cell at address 3",
        "address 1 holds 5",
        "both claim the cell at address 1",
        "address 2 is left over",
        "No choice of `y` makes `y < 0` true",
        "makes its facts true",
        "cover exactly these addresses",
        "the stored values",
    ];
    assert_eq!(failures.len(), expected.len());
    for (failure, words) in failures.iter().zip(expected) {
        assert!(failure.reason.contains(words), "{}: {}", failure.succedent, failure.reason);
    }
}

#[test]
fn a_model_from_elsewhere_counts_only_if_the_evaluator_confirms_it() {
    let subject = subject("x -> y |- x -> 0", true, true);
    let names = subject.entailment().unwrap().names;
    let script = query(&subject).unwrap().script;
    let symbols: Vec<_> =
        script.lines().filter_map(|line| line.strip_prefix("(declare-")?.split(' ').nth(1)).collect();
    assert_eq!(symbols.len(), names.count() as usize);
    for (values, verdict) in
        [(["1", "7"], Answer::Invalid), (["1", "0"], Answer::Unknown), (["-1", "7"], Answer::Unknown)]
    {
        let model =
            symbols.iter().zip(values).map(|(name, value)| (name.trim_matches('|').into(), value.into()));
        assert_eq!(finding(&subject, &Finding { model: model.collect() }).unwrap().verdict, verdict);
    }
}

#[test]
fn positions_count_code_units() {
    let text = "𝑥 ↦ 1 ⊢ 𝑥 ↦ 1\nx₁ ↦ 𝑥 @ ⊢ emp";
    let units: Vec<u16> = text.encode_utf16().collect();
    let slice = |from: usize, to: usize| String::from_utf16(&units[from..to]).unwrap();
    let entries = outline(text).entries;
    assert_eq!(slice(entries[0].from, entries[0].to), "𝑥 ↦ 1 ⊢ 𝑥 ↦ 1");
    let problem = entries[1].problem.as_ref().unwrap();
    assert_eq!(slice(problem.from, problem.to), "@");
}

#[test]
fn orders_are_numbered_without_gaps_and_emp_stays_put() {
    let array = |at| Atom::Array { first: Term::from(int(at)), last: Term::from(int(at)) };
    let atoms = [array(1), Atom::Emp, array(2), array(3), array(4)];
    let orders: Vec<_> =
        (0..index(&factorial(4)).unwrap()).map(|number| order_of(&atoms, &int(number))).collect();
    assert!(orders.windows(2).all(|pair| pair[0] < pair[1]));
    for (number, order) in orders.iter().enumerate() {
        assert_eq!((order[1], number_of(&atoms, order)), (1, int(number)));
    }
}

#[test]
fn memory_stays_put_along_the_steps_that_the_first_picture_fits() {
    let subject =
        subject("Array(a,a+n) & 0 < i < n |- Array(a,a+i-1) * a+i -> _ * Array(a+i+1,a+n)", true, true);
    let pictures = visited(&subject).into_iter().filter_map(|step| step.strips);
    let values =
        |strips: Strips| strips.sample.into_iter().map(|one| (one.name, one.value)).collect::<Vec<_>>();
    let samples: Vec<_> = pictures.map(values).collect();
    assert!(samples.len() > 3 && samples.iter().all(|sample| *sample == samples[0]), "{samples:?}");
}

#[test]
fn a_blank_gets_a_name_that_is_not_taken() {
    let step = step_at(&subject("x -> (v, v₁) |- x -> (_, _)", true, true), "");
    assert_eq!(step.right.items[0].exists, "w₁, w₂");
}

#[test]
fn a_first_call_accounts_for_what_it_lacks() {
    let text = "x -> 1 * 1 -> 2 |- x -> 1 * Array(5,6) | x -> 1 * 1 -> _ | x = 0";
    let missing = step_at(&subject(text, true, true), "").missing.join(" ");
    for words in ["moved into the facts", "F has taken `x ↦ 1`", "U has dropped right side 1,"] {
        assert!(missing.contains(words), "{missing}");
    }
}
