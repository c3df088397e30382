//! Exercises in which the student names each clause of P, down the first branch that is not pruned.

use serde::Serialize;
use tsify::Tsify;

use super::mark::Mark;
use crate::entailment::translation::{Call, Clause, Pair};
use crate::explain::{Move, Refusal, Subject, Tree, print_path};
use crate::heap::Atom;

/// A longer branch is no exercise.
const MOST_STEPS: usize = 30;

/// In the order of the paper's figure. The places mean nothing.
const CLAUSES: [Clause; 10] = [
    Clause::EmpL,
    Clause::EmpR(0),
    Clause::EmpNEmp(0),
    Clause::EmpEmp,
    Clause::NEmpEmp(0),
    Clause::Empty,
    Clause::CellCell,
    Clause::CellArray(0),
    Clause::ArrayCell(0),
    Clause::ArrayArray,
];

#[derive(Serialize, Tsify)]
pub struct Prediction {
    /// The calls of the branch, as paths of the explorer.
    pub paths: Vec<String>,
    /// The clauses that were named rightly, up to the first mistake.
    pub named: Vec<String>,
    /// Right once the whole branch has been named; absent while it is on its way with no mistake.
    #[tsify(optional)]
    pub mark: Option<Mark>,
}

/// What a side starts with.
#[derive(Clone, Copy, PartialEq)]
enum Head {
    Emp,
    Nothing,
    Cell,
    Array,
}

impl Head {
    fn of(pair: &Pair) -> Head {
        match pair.atoms.head() {
            None => Head::Nothing,
            Some(Atom::Emp) => Head::Emp,
            Some(Atom::Cell { .. }) => Head::Cell,
            Some(Atom::Array { .. }) => Head::Array,
        }
    }

    fn phrase(self) -> &'static str {
        match self {
            Head::Emp => "starts with an `emp` under a star",
            Head::Nothing => "is used up",
            Head::Cell => "starts with a cell",
            Head::Array => "starts with an array",
        }
    }
}

/// Why `guess` is not the clause of `call`, without saying which is.
fn objection(guess: Clause, call: &Call) -> String {
    let left = Head::of(&call.left);
    let right = || call.right.iter().map(|member| Head::of(&member.pair));
    let on_the_left = |wanted: Head| {
        (left != wanted)
            .then(|| format!("needs a left side that {}, and this one {}", wanted.phrase(), left.phrase()))
    };
    let in_one = |wanted: Head| {
        right()
            .all(|head| head != wanted)
            .then(|| format!("needs a succedent that {}, and there is none", wanted.phrase()))
    };
    let in_all = |wanted: Head| {
        let other = right().find(|head| *head != wanted)?;
        Some(format!("needs that every succedent {}, and one {}", wanted.phrase(), other.phrase()))
    };
    let unless = |holds: bool, needs: &str| (!holds).then(|| format!("needs {needs}"));
    let unmet = match guess {
        Clause::EmpL => on_the_left(Head::Emp),
        Clause::EmpR(_) => in_one(Head::Emp),
        Clause::EmpNEmp(_) => on_the_left(Head::Nothing).or_else(|| {
            unless(
                right().any(|head| head != Head::Nothing),
                "a succedent with an atom left, and there is none",
            )
        }),
        Clause::EmpEmp => on_the_left(Head::Nothing).or_else(|| in_all(Head::Nothing)),
        Clause::NEmpEmp(_) => unless(left != Head::Nothing, "an atom on the left, which is used up")
            .or_else(|| in_one(Head::Nothing)),
        Clause::Empty => unless(call.right.is_empty(), "that no succedent is left at all, and one still is"),
        Clause::CellCell => on_the_left(Head::Cell).or_else(|| in_all(Head::Cell)),
        Clause::CellArray(_) => on_the_left(Head::Cell).or_else(|| in_one(Head::Array)),
        Clause::ArrayCell(_) => on_the_left(Head::Array).or_else(|| in_one(Head::Cell)),
        Clause::ArrayArray => on_the_left(Head::Array).or_else(|| in_all(Head::Array)),
    };
    format!(
        "({}) {}.",
        guess.name(),
        unmet.as_deref().unwrap_or("fits, but so does an earlier clause, and P takes the first")
    )
}

/// The paths and calls from the first live call down to the first live leaf.
fn branch(subject: &Subject) -> Result<Vec<(String, Call)>, Refusal> {
    let calls = Tree::with(subject, |tree| {
        let mut calls: Vec<(String, Call)> = Vec::new();
        let mut next = tree.go(&[], Move::First, true)?;
        while let Some(path) = next.filter(|_| calls.len() <= MOST_STEPS) {
            let node = tree.at(&path)?.map(|position| position.cursor.node().clone());
            if let Some(node) = node.filter(|node| !node.is_pruned()) {
                let is_leaf = node.call.clause().is_leaf();
                calls.push((print_path(&path), node.call));
                if is_leaf {
                    break;
                }
            }
            next = tree.go(&path, Move::Next, true)?;
        }
        Ok(calls)
    })?;
    match calls.len() {
        0 => Err(Refusal("no state fits the left side, so P has no branch to follow".into())),
        1..=MOST_STEPS => Ok(calls),
        _ => Err(Refusal(format!(
            "the first branch of P is past the limit of {MOST_STEPS} steps for an exercise"
        ))),
    }
}

/// Marks the names of the clauses so far. `->` may stand for `↦`.
pub fn predict(subject: &Subject, guesses: &[String]) -> Result<Prediction, Refusal> {
    let calls = branch(subject)?;
    let (mut named, mut mark) = (Vec::new(), None);
    for (guess, (_, call)) in guesses.iter().zip(&calls) {
        let name = guess.trim().trim_matches(['(', ')']).replace("->", "↦");
        let clause = CLAUSES.into_iter().find(|clause| clause.name().eq_ignore_ascii_case(&name));
        let Some(clause) = clause else {
            mark = Some(Mark::malformed(format!("P has no clause “{guess}”.")));
            break;
        };
        if clause.name() != call.clause().name() {
            mark = Some(Mark::new(false, objection(clause, call)));
            break;
        }
        named.push(clause.name().to_owned());
    }
    if named.len() == calls.len() {
        mark = Some(match guesses.len() - calls.len() {
            0 => Mark::new(true, "You have reached a leaf."),
            _ => {
                Mark::new(false, format!("The branch has {} steps, and not {}.", calls.len(), guesses.len()))
            }
        });
    }
    Ok(Prediction { paths: calls.into_iter().map(|(path, _)| path).collect(), named, mark })
}
