//! A leaf of P: whether its formula is valid, and Cooper's elimination of its variables.

use serde::Serialize;
use tsify::Tsify;

use super::reasons::Labels;
use super::tree::{Position, Tree, parse_path};
use super::words::{Binding, Words, free_variables};
use super::{Refusal, Subject};
use crate::budget::Stop;
use crate::entailment::translation::{self, Disjunct};
use crate::heap::Term;
use crate::presburger::{Anchor, TestPoint};

#[derive(Serialize, Tsify)]
pub struct Truth {
    pub holds: bool,
    /// Values for which it fails.
    pub witness: Vec<Binding>,
}

/// One value that is tried for a variable.
#[derive(Serialize, Tsify)]
pub struct Point {
    pub value: String,
    pub origin: String,
    pub result: String,
}

/// `∃variable. before` is equivalent to `after`.
#[derive(Serialize, Tsify)]
pub struct Round {
    pub variable: String,
    /// The succedent whose existential it is, if it is one.
    pub owner: Option<String>,
    pub before: String,
    pub points: Vec<Point>,
    pub after: String,
}

#[derive(Serialize, Tsify)]
pub struct Elimination {
    pub rounds: Vec<Round>,
    pub holds: bool,
    /// Why the rounds end early.
    pub stopped: Option<String>,
}

fn at_leaf<T>(
    subject: &Subject,
    path: &str,
    view: impl FnOnce(Position) -> Result<T, Stop>,
) -> Result<T, Refusal> {
    let found = Tree::with(subject, |tree| {
        let position = tree.at(&parse_path(path))?;
        position.filter(|position| position.cursor.node().call.clause().is_leaf()).map(view).transpose()
    })?;
    found.ok_or_else(|| Refusal("this call is not a leaf".into()))
}

pub fn truth(subject: &Subject, path: &str) -> Result<Truth, Refusal> {
    at_leaf(subject, path, |Position { entailment, unfolding, cursor, .. }| {
        let Some(state) = unfolding.refute(cursor.node())? else {
            return Ok(Truth { holds: true, witness: Vec::new() });
        };
        let call = &cursor.node().call;
        let vars = free_variables(&call.leaf(&unfolding.goal));
        let witness = Words::new(&entailment.names).bindings(vars, &state.store);
        Ok(Truth { holds: false, witness })
    })
}

fn point(words: &Words, Disjunct { point, formula }: &Disjunct) -> Point {
    let TestPoint { anchor, offset, denominator, .. } = point;
    let numerator = words.term(&Term::from(point.numerator()));
    let origin = match anchor {
        Anchor::Equation => "from an equation",
        Anchor::LowerBound if offset.is_zero() => "a lower bound",
        Anchor::UpperBound if offset.is_zero() => "an upper bound",
        Anchor::LowerBound => "just above a lower bound",
        Anchor::UpperBound => "just below an upper bound",
    };
    Point {
        value: if denominator.is_one() { numerator } else { format!("({numerator}) / {denominator}") },
        origin: origin.into(),
        result: words.pure(formula),
    }
}

pub fn elimination(subject: &Subject, path: &str) -> Result<Elimination, Refusal> {
    let budget = subject.budget();
    at_leaf(subject, path, |Position { entailment, unfolding, sorted, cursor, .. }| {
        let (call, goal) = (&cursor.node().call, &unfolding.goal);
        let (words, labels) = (Words::new(&entailment.names), Labels::new(goal, sorted));
        let translation::Elimination { rounds, outcome } = translation::Elimination::of(call, goal, &budget);
        let round = |round: &translation::Round| Round {
            variable: words.variables(&[round.var]),
            owner: round.member.map(|number| labels.numbered(number)),
            before: words.pure(&round.before),
            points: round.disjuncts.iter().map(|disjunct| point(&words, disjunct)).collect(),
            after: words.pure(&round.after),
        };
        Ok(Elimination {
            rounds: rounds.iter().map(round).collect(),
            holds: outcome == Ok(true),
            stopped: outcome.err().map(|stop| stop.to_string()),
        })
    })
}
