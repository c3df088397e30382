//! What the encodings need of a [`Logic`], and why one may not be built.

use crate::budget::Stop;
use crate::heap::{Atom, Built, Logic, Lowered, Names, Origin, Pure, Written};
use crate::presburger::{Assignment, Substitution, Var};

/// Why the kernel has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    Stopped(Stop),
    /// A bound variable is in an address of this atom, which is asked of a heap whose cells cannot be listed.
    BoundAddress(Atom),
    /// An assertion variable has no instance.
    Variable,
    /// A proof or a formula breaks a side condition.
    Malformed,
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

pub type Made<T> = Result<T, Refusal>;

/// A variable of which only the values below this number matter: the last stands for all the greater ones.
pub type Choice = (Var, usize);

pub trait Target: Logic {
    /// A new variable. One that will be printed is added to `names`.
    fn fresh(&mut self, names: &mut Names, name: &str) -> Var;

    /// The truth of a formula without quantifiers.
    fn is_true(&self, formula: &Self::Formula, model: &Assignment) -> Result<bool, Stop>;

    /// `∃choices, vars. body`.
    fn choose(&mut self, choices: &[Choice], vars: &[Var], body: Self::Formula) -> Built<Self> {
        quantify(self, choices, vars, body)
    }
}

fn quantify<L: Logic>(logic: &mut L, choices: &[Choice], vars: &[Var], body: L::Formula) -> Built<L> {
    let all: Vec<Var> = choices.iter().map(|(var, _)| *var).chain(vars.iter().copied()).collect();
    logic.exists(&all, body)
}

impl Target for Written<'_> {
    fn fresh(&mut self, names: &mut Names, name: &str) -> Var {
        names.add(name, Origin::Fresh)
    }

    fn is_true(&self, formula: &Pure, model: &Assignment) -> Result<bool, Stop> {
        let mut logic = Lowered::new(0, self.budget());
        let lowered = logic.pure(formula)?;
        logic.is_true(&lowered, model)
    }
}

/// Up to this many cases are written out, which the solver finds easier than a quantifier.
const FEW_CASES: usize = 16;

impl Target for Lowered {
    fn fresh(&mut self, _: &mut Names, _: &str) -> Var {
        self.formulas.fresh()
    }

    fn is_true(&self, formula: &Self::Formula, model: &Assignment) -> Result<bool, Stop> {
        Ok(self.formulas.is_true(*formula, model))
    }

    fn choose(&mut self, choices: &[Choice], vars: &[Var], body: Self::Formula) -> Built<Self> {
        let cases = choices.iter().fold(1, |cases: usize, (_, count)| cases.saturating_mul(*count));
        match choices.split_first() {
            Some(((var, count), others)) if cases <= FEW_CASES => self.any(0..*count, |logic, value| {
                let mut case = Substitution::default();
                case.define(*var, (value as i64).into());
                let body = logic.formulas.substitute(body, &case)?;
                logic.choose(others, vars, body)
            }),
            _ => quantify(self, choices, vars, body),
        }
    }
}
