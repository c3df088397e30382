//! Cooper's elimination of a leaf's variables, line by line. The page puts the words to each step.

use serde::Serialize;
use tsify::Tsify;

use super::facts::shown_leaf;
use super::leaf::at_leaf;
use super::sentences::Labels;
use super::tree::Position;
use crate::entailment::translation::elimination::{self, Cut, Line, Point, Round, Step};
use crate::explain::words::Words;
use crate::explain::{Refusal, Subject};
use crate::heap::{Names, Origin};
use crate::presburger::{Int, Linear, Var};

#[derive(Serialize, Tsify)]
pub struct LowerBound {
    pub bound: String,
    /// The fact that it is read from.
    pub fact: String,
}

/// One value that is tried for a variable, and the body of the quantifier there.
#[derive(Serialize, Tsify)]
pub struct TestPoint {
    pub value: String,
    pub formula: String,
    pub simplified: String,
}

/// How a line follows from the one above. Numbers are decimal.
#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum CooperStep {
    Leaf,
    Negate,
    Dual,
    /// `owner` is the succedent that the part stands in.
    Pick {
        owner: Option<String>,
    },
    Normalise {
        natural: bool,
    },
    Scale {
        multiple: String,
    },
    Rename {
        multiple: String,
    },
    Bounds {
        bounds: Vec<LowerBound>,
        moduli: Vec<String>,
        period: String,
    },
    Points {
        points: Vec<TestPoint>,
        equation: bool,
        omitted: String,
    },
    Simplify,
    PutBack,
}

#[derive(Serialize, Tsify)]
pub struct CooperLine {
    pub step: CooperStep,
    pub formula: String,
}

#[derive(Serialize, Tsify)]
pub struct CooperRound {
    /// The variable that it removes, if it removes one.
    pub variable: Option<String>,
    /// The variable that gets the test points: the same, or the one that stands for a multiple of it.
    pub tested: Option<String>,
    pub lines: Vec<CooperLine>,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum CooperEnd {
    Decided { holds: bool },
    TooManyPoints { count: String },
    TooLong,
    Stopped { reason: String },
}

#[derive(Serialize, Tsify)]
pub struct Elimination {
    pub rounds: Vec<CooperRound>,
    pub end: CooperEnd,
}

/// The names of the variables before `renamed`, and for that one the name of `var` with a prime.
fn with_prime(words: &Words, renamed: Var, var: Var) -> Names {
    let taken: Vec<String> = (0..renamed.0).map(|var| words.name(Var(var))).collect();
    let mut primed = words.name(var);
    while taken.contains(&primed) {
        primed.push('\'');
    }
    let mut names = Names::default();
    for name in taken.iter().chain([&primed]) {
        names.add(name, Origin::Fresh);
    }
    names
}

fn step(step: &Step, words: &Words, labels: &Labels) -> CooperStep {
    let term = |term: &Linear| words.term(&term.clone().into());
    match step {
        Step::Leaf => CooperStep::Leaf,
        Step::Negate => CooperStep::Negate,
        Step::Dual => CooperStep::Dual,
        Step::Pick { member } => CooperStep::Pick { owner: member.map(|number| labels.numbered(number)) },
        Step::Normalise { says_natural } => CooperStep::Normalise { natural: *says_natural },
        Step::Scale { multiple } => CooperStep::Scale { multiple: multiple.to_string() },
        Step::Rename { multiple } => CooperStep::Rename { multiple: multiple.to_string() },
        Step::Bounds { bounds, moduli, period } => CooperStep::Bounds {
            bounds: bounds
                .iter()
                .map(|bound| LowerBound { bound: term(&bound.term), fact: words.pure(&bound.fact) })
                .collect(),
            moduli: moduli.iter().map(Int::to_string).collect(),
            period: period.to_string(),
        },
        Step::Points { points, is_equation, left_out } => {
            let point = |Point { value, formula, simplified }: &Point| TestPoint {
                value: term(value),
                formula: words.pure(formula),
                simplified: words.pure(simplified),
            };
            CooperStep::Points {
                points: points.iter().map(point).collect(),
                equation: *is_equation,
                omitted: left_out.to_string(),
            }
        }
        Step::Simplify => CooperStep::Simplify,
        Step::PutBack => CooperStep::PutBack,
    }
}

pub fn elimination(subject: &Subject, path: &str) -> Result<Elimination, Refusal> {
    let budget = subject.budget();
    at_leaf(subject, path, |Position { entailment, unfolding, sorted, cursor, .. }| {
        let goal = &unfolding.goal;
        let leaf = shown_leaf(&cursor.node().call, goal, subject.exact);
        let (plain, labels) = (Words::new(&entailment.names), Labels::new(goal, sorted));
        let elimination::Elimination { rounds, renamed, outcome } =
            elimination::Elimination::of(&leaf, goal, &budget);
        let mut above = String::new();
        let round = |Round { var, lines }: &Round| {
            let is_renamed = lines.iter().any(|line| matches!(line.step, Step::Rename { .. }));
            let primed = var.filter(|_| is_renamed).map(|var| with_prime(&plain, renamed, var));
            let primed = primed.as_ref().map(Words::new);
            let words = primed.as_ref().unwrap_or(&plain);
            // A step that only tidies is left out if it finds nothing to do.
            let line = |line: &Line| {
                let formula = words.pure(&line.formula);
                let is_same = std::mem::replace(&mut above, formula.clone()) == formula;
                let is_idle = is_same
                    && matches!(line.step, Step::Simplify | Step::Normalise { .. } | Step::Scale { .. });
                (!is_idle).then(|| CooperLine { step: step(&line.step, words, &labels), formula })
            };
            CooperRound {
                variable: var.map(|var| words.name(var)),
                tested: var.map(|var| words.name(if is_renamed { renamed } else { var })),
                lines: lines.iter().filter_map(line).collect(),
            }
        };
        Ok(Elimination {
            rounds: rounds.iter().map(round).filter(|round| !round.lines.is_empty()).collect(),
            end: match outcome {
                Ok(holds) => CooperEnd::Decided { holds },
                Err(Cut::Points(count)) => CooperEnd::TooManyPoints { count: count.to_string() },
                Err(Cut::Length) => CooperEnd::TooLong,
                Err(Cut::Stopped(stop)) => CooperEnd::Stopped { reason: stop.to_string() },
            },
        })
    })
}
