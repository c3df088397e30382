//! What the left side of a goal implies by arithmetic. Matching a part does not change that, so one context serves
//! for a whole run of steps on the right.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::heap::predicate::Argument;
use crate::heap::{Logic, Lowered, Pure, Relation};
use crate::kernel::induction::{Fact, Statement, Theory};
use crate::presburger::{Assignment, Formula, Var};

/// Room for the variables that steps on the right add.
const SPARE_VARIABLES: u32 = 512;

pub struct Context {
    logic: Lowered,
    known: Formula,
    sequence_facts: Vec<Fact>,
    /// Those found so far, which answer most questions.
    models: Vec<Assignment>,
    implied: FxHashMap<Formula, bool>,
}

impl Context {
    pub fn new(statement: &Statement, theory: Theory, budget: &Budget) -> Result<Context, Stop> {
        let Statement { names, left, frame, .. } = statement;
        let mut logic = Lowered::new(names.count() + SPARE_VARIABLES, budget);
        let known = theory.known(&left.facts, left.parts.iter().chain(frame), &mut logic)?;
        let mut hint = Assignment::default();
        (0..names.count()).rev().for_each(|var| hint.set(Var(var), (16 * (i64::from(var) + 1)).into()));
        let models = logic.satisfy(known, &hint)?.into_iter().collect();
        let sequence_facts =
            left.facts.iter().filter(|fact| matches!(fact, Fact::Sequence(_))).cloned().collect();
        Ok(Context { logic, known, sequence_facts, models, implied: FxHashMap::default() })
    }

    pub fn is_absurd(&self) -> bool {
        self.models.is_empty()
    }

    pub fn implies(&mut self, fact: &Fact) -> Result<bool, Stop> {
        if self.is_absurd() || self.sequence_facts.iter().any(|known| known.is_same(fact)) {
            return Ok(true);
        }
        let formula = self.logic.pure(&fact.sufficient())?;
        let formulas = &self.logic.formulas;
        if formula == Formula::TRUE
            || self.models.iter().any(|model| formulas.is_plainly_true(!formula, model))
        {
            return Ok(formula == Formula::TRUE);
        }
        if let Some(known) = self.implied.get(&formula) {
            return Ok(*known);
        }
        let fails = self.logic.and([self.known, !formula]);
        let model = self.logic.satisfy(fails, &self.models[0])?;
        let implied = model.is_none();
        self.models.extend(model);
        self.implied.insert(formula, implied);
        Ok(implied)
    }

    /// The equation that gives the variable its value, if it can have only one.
    pub fn fixed(&mut self, var: Var) -> Result<Option<Fact>, Stop> {
        let Some(model) = self.models.first() else { return Ok(None) };
        let equation = Fact::compare(var, Relation::Eq, model.get(var).clone());
        Ok(self.implies(&equation)?.then_some(equation))
    }

    pub fn equal(&mut self, left: &Argument, right: &Argument) -> Result<bool, Stop> {
        Ok(left == right || self.implies(&Fact::equation(left, right))?)
    }

    /// Whether the facts all follow, one cannot hold, or else one that may go either way.
    pub fn weigh<'a>(&mut self, facts: impl IntoIterator<Item = &'a Fact>) -> Result<Weight, Stop> {
        let mut weight = Weight::Implied;
        for fact in facts {
            if self.implies(fact)? {
                continue;
            }
            if self.implies(&fact.negated())? {
                return Ok(Weight::Refuted);
            }
            if matches!(weight, Weight::Implied) || is_equation(fact) {
                weight = Weight::Open(fact.clone());
            }
        }
        Ok(weight)
    }
}

pub enum Weight {
    Implied,
    Refuted,
    /// An equation, if any is open.
    Open(Fact),
}

pub fn is_equation(fact: &Fact) -> bool {
    match fact {
        Fact::Number(pure) => matches!(pure, Pure::Compare(_, Relation::Eq, _)),
        Fact::Sequence(fact) => fact.equal,
    }
}
