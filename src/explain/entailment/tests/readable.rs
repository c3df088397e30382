//! The simplified steps against the exact ones, and which method gives the page's verdict.

use std::iter::successors;

use fastrand::Rng;

use crate::budget::Budget;
use crate::entailment::tests::generate::Generator;
use crate::explain::entailment::facts::{Facts, shown_leaf};
use crate::explain::entailment::impossible::clash;
use crate::explain::entailment::step::{Part, Step};
use crate::explain::entailment::tree::{Position, is_bookkeeping, parse_path};
use crate::explain::*;
use crate::heap::{Logic, Lowered, Pure};
use crate::presburger::Assignment;
use crate::testing::rounds;

const SPLIT: &str = "a <= m & m < b & Array(a,b) |- Array(a,m) * Array(m+1,b)";

fn exact(subject: &Subject) -> Subject {
    Subject { exact: true, ..subject.clone() }
}

fn walk(subject: &Subject, start: Move, onward: Move) -> impl Iterator<Item = String> {
    successors(go(subject, "", start).unwrap(), move |path| go(subject, path, onward).unwrap())
}

fn step_at(subject: &Subject, path: &str) -> Step {
    step(subject, path, 0, 0).unwrap().step.unwrap()
}

fn texts(parts: &[Part]) -> Vec<&str> {
    parts.iter().map(|part| part.text.as_str()).collect()
}

fn is_satisfiable(pure: &Pure, first_fresh: u32, budget: &Budget) -> bool {
    let logic = &mut Lowered::new(first_fresh, budget);
    let formula = logic.pure(pure).unwrap();
    logic.satisfy(formula, &Assignment::default()).unwrap().is_some()
}

fn are_equivalent(one: &Pure, other: &Pure, first_fresh: u32, budget: &Budget) -> bool {
    let only = |one: &Pure, other: &Pure| Pure::all([one.clone(), !other.clone()]);
    !is_satisfiable(&Pure::any([only(one, other), only(other, one)]), first_fresh, budget)
}

/// The facts of a text that are shown, and whether they are equivalent to all of them.
fn shown(facts: &str) -> (Vec<String>, bool) {
    let subject = Subject::of(&format!("{facts} & emp |- emp"));
    let (entailment, mut read) = (subject.entailment().unwrap(), Facts::new(false));
    let given = &entailment.antecedents[0].pure;
    let shown: Vec<Pure> = given.iter().filter_map(|fact| read.read(fact)).collect();
    let texts = shown.iter().map(|fact| Words::new(&entailment.names).pure(fact)).collect();
    let (given, shown) = (Pure::all(given.clone()), Pure::all(shown));
    (texts, are_equivalent(&given, &shown, entailment.names.count(), &subject.budget()))
}

#[test]
fn a_fact_is_balanced_and_folded_only_if_that_is_plain() {
    for (facts, expected) in [
        ("m-a < b-a & 0 <= m-a & m+1 <= c", &["m < b", "a ≤ m", "m < c"][..]),
        ("b-m-1 = b-m-1 & m < m+1 & 0 <= i & x+1 != 0", &[]),
        ("a < b & b > a & a+1 <= b & a != b & x = y & y = x & y <= x", &["a < b", "x = y"]),
        ("a <= m & m < b & a <= b & a+2 <= b", &["a ≤ m", "m < b", "a+2 ≤ b"]),
        ("v < 3 & x = nil & 1 = 5", &["v < 3", "x = nil", "1 = 5"]),
        ("!(x != y) & !(a < b | a = a+1)", &["x = y", "a ≥ b"]),
    ] {
        assert_eq!(shown(facts), (expected.iter().map(ToString::to_string).collect(), true), "{facts}");
    }
}

fn random_fact(rng: &mut Rng, depth: u32) -> String {
    let mut term = || {
        let summands = ["+x", "+y", "+z", "-x", "-y", "+2*z", "+1", "-1", "+2", ""];
        (0..2).fold(String::from("0"), |sum, _| sum + summands[rng.usize(..summands.len())])
    };
    let (left, right) = (term(), term());
    match rng.u32(..if depth == 0 { 8 } else { 14 }) {
        kind @ 0..7 => format!("{left} {} {right}", ["<", "<=", "=", "!=", ">", ">=", "<="][kind as usize]),
        7 => format!("({left}) % 3 = {right}"),
        8 => format!("!({})", random_fact(rng, depth - 1)),
        kind @ 9..12 => {
            let (one, other) = (random_fact(rng, depth - 1), random_fact(rng, depth - 1));
            format!("!(({one}) {} ({other}))", ["&", "|", "=>"][kind as usize - 9])
        }
        12 => format!("!(Ex z. {})", random_fact(rng, depth - 1)),
        _ => format!("(All y. {})", random_fact(rng, depth - 1)),
    }
}

#[test]
fn any_facts_are_equivalent_to_those_that_are_shown() {
    for seed in 0..rounds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let facts: Vec<String> =
            (0..rng.usize(1..6)).map(|_| format!("!!({})", random_fact(rng, 2))).collect();
        assert!(shown(&facts.join(" & ")).1, "{facts:?}");
    }
}

/// Checks one call, and says whether the simplified stepper should stop at it.
fn check_call(Position { cursor, unfolding, .. }: &Position, budget: &Budget, text: &str) -> bool {
    let (node, goal) = (cursor.node(), &unfolding.goal);
    let (call, fresh) = (&node.call, node.call.next_fresh);
    for pair in call.right.iter().take(4).map(|member| &member.pair).chain([&call.left]) {
        let shown = Pure::all(Facts::new(false).read_all(pair).into_iter().map(|conjunct| conjunct.pure));
        assert!(are_equivalent(&shown, &pair.conjunction(), fresh, budget), "{text}");
    }
    if call.clause().is_leaf() {
        assert!(
            are_equivalent(&shown_leaf(call, goal, false).leaf(goal), &call.leaf(goal), fresh, budget),
            "{text}"
        );
        assert_eq!(shown_leaf(call, goal, true).leaf(goal), call.leaf(goal));
    }
    if node.is_pruned() {
        let facts = clash(call, cursor.parent().map(|parent| &parent.call), budget).unwrap();
        assert!(!is_satisfiable(&Pure::all(facts.clone()), fresh, budget), "{text}");
        for spared in 0..facts.len() {
            let rest = [&facts[..spared], &facts[spared + 1..]].concat();
            assert!(is_satisfiable(&Pure::all(rest), fresh, budget), "{text}");
        }
    }
    !node.is_pruned() && (cursor.depth() == 0 || !is_bookkeeping(call.clause()))
}

#[test]
fn each_simplified_step_is_equivalent_and_the_stepper_passes_over_only_what_it_should() {
    const MOST_CALLS: usize = 80;
    let mut walked = 0;
    for seed in 0..rounds(120) {
        let text = Generator::new(seed).entailment();
        let subject = Subject { frame: seed % 2 == 0, prune: seed % 3 > 0, ..Subject::of(&text) };
        let whole = exact(&subject);
        if !subject.prune && text.matches('*').count() > 5 {
            continue;
        }
        let all: Vec<String> = walk(&whole, Move::First, Move::Next).take(MOST_CALLS).collect();
        let is_stop = |path: &&String| {
            let check = |tree: &mut Tree| {
                Ok(check_call(&tree.at(&parse_path(path))?.unwrap(), &whole.budget(), &text))
            };
            Tree::with(&whole, check).unwrap()
        };
        let stops: Vec<String> = all.iter().filter(is_stop).cloned().collect();
        if all.len() < MOST_CALLS {
            walked += 1;
            assert_eq!(Vec::from_iter(walk(&subject, Move::First, Move::Next)), stops, "{text}");
            assert!(walk(&subject, Move::Last, Move::Back).eq(stops.into_iter().rev()), "{text}");
        }
    }
    assert!(walked > 50, "{walked}");
}

#[test]
fn a_split_array_takes_three_steps_and_ends_in_six_conjuncts() {
    let subject = Subject::of(SPLIT);
    assert_eq!(walk(&exact(&subject), Move::First, Move::Next).count(), 9);
    let steps: Vec<Step> =
        walk(&subject, Move::First, Move::Next).map(|path| step_at(&subject, &path)).collect();
    assert_eq!(steps.len(), 3);
    assert_eq!(steps[2].leaf.as_deref(), Some("a ≤ m ∧ m < b ∧ 0 < a ⇒ 0 < a ∧ a ≤ m ∧ m < b"));
    assert_eq!((texts(&steps[2].left.pure), steps[2].left.folded), (vec!["a ≤ m", "m < b", "0 < a"], 5));
    let clashes: Vec<_> =
        steps[0].impossible.items.iter().map(|case| case.clash.as_deref().unwrap()).collect();
    assert_eq!(
        clashes,
        ["`b < m` clashes with `m < b`", "`b = m` clashes with `m < b`", "`m < a` clashes with `a ≤ m`"]
    );
    assert_eq!(steps[0].cases.items.len(), 1);
    assert_eq!(step_at(&exact(&subject), "0").cases.items.len(), 4);
}

#[test]
fn a_leaf_does_not_repeat_the_left_side_and_says_so() {
    let subject = Subject::of("Array(x,x) |- x -> 0 | Ex y. 0 < y & x -> y");
    let leaf = step_at(&subject, "0.1.0");
    assert_eq!(
        (leaf.leaf.unwrap().as_str(), leaf.omits_given),
        ("0 < x ⇒ z₁ = 0 ∨ (∃y. 0 < y ∧ z₁ = y)", true)
    );
    assert!(!step_at(&exact(&subject), "0.1.0").omits_given);
}

#[test]
fn every_call_opens_in_both_views_and_has_a_row_in_the_tree() {
    for text in [SPLIT, "emp * x -> 1 |- emp * Array(x,x) | emp", "2 -> 0 * 1 -> 0 |- Array(1,2)"] {
        let subject = Subject { prune: false, ..Subject::of(text) };
        for path in Vec::from_iter(walk(&exact(&subject), Move::First, Move::Next)) {
            let step = step_at(&subject, &path);
            assert_eq!((&step.path, step.clash.is_some()), (&path, step.pruned));
            let page = trail(&subject, &path, 0).unwrap().branches.pop().unwrap();
            assert!(page.children.items.iter().any(|node| path.rsplit('.').next() == Some(&node.number)));
            assert!(!step.pruned || page.gathered.is_some(), "{text} at {path}");
        }
    }
}

#[test]
fn a_step_tells_of_the_bookkeeping_that_was_passed_over() {
    let subject = Subject { frame: false, prune: false, ..Subject::of("1 -> y * 2 -> x |- 1 -> y") };
    let leaf = step_at(&subject, &go(&subject, "0", Move::Next).unwrap().unwrap());
    assert_eq!(leaf.arrival, "After (↦↦). Then (NEmpEmp) has dropped right side 1, which has no cell left.");
    assert_eq!(leaf.left.matched.as_deref(), Some("1 ↦ y"));
}

/// The method and the excuse of the embedded solver's verdict, which are those of the question for another solver.
fn decided_by(subject: &Subject) -> (ChosenMethod, String) {
    let (ruling, query) = (ruling(subject).unwrap(), query(subject).unwrap());
    assert_eq!((ruling.verdict, ruling.method), (Answer::Valid, Some(query.method)));
    assert_eq!(ruling.handover, query.handover.filter(|_| query.allowance.is_none()));
    (query.method, ruling.handover.unwrap_or_default())
}

#[test]
fn p_gives_the_verdict_unless_it_proves_nothing_or_is_late() {
    use ChosenMethod::{Direct, Translation};
    let inside = Subject::of(SPLIT);
    assert_eq!(decided_by(&inside), (Translation, String::new()));
    assert_eq!(query(&Subject { allowance: Some(100.0), ..inside.clone() }).unwrap().allowance, Some(100.0));
    assert_eq!(decided_by(&Subject { method: Direct, ..inside.clone() }), (Direct, String::new()));
    assert_eq!(decided_by(&Subject { allowance: Some(0.0), ..inside }), (Direct, String::new()));

    let (method, excuse) = decided_by(&Subject::of("Array(1, 5) |- Ex y. Array(1, 1+y) * Array(2+y, 5)"));
    assert!(method == Direct && excuse.contains("size condition"), "{excuse}");

    // P has 20! sorted entailments here, which no machine gets through.
    let star = |atom: fn(u32) -> String| (0..20).map(atom).collect::<Vec<_>>().join(" * ");
    let text = format!("{} |- {}", star(|k| format!("x{k} -> 0")), star(|k| format!("x{k} -> _")));
    let late = decided_by(&Subject { allowance: None, ..Subject::of(&text) });
    assert_eq!(late, (Direct, "P was not done after 200\u{a0}ms".into()));
}
