//! Satisfiability without quantifiers. A congruence becomes an equation about a remainder, for the [`Search`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Form, Node, Parts};
use super::search::Search;
use super::{Assignment, Formula, Formulas, Int, Linear, Quotients, Substitution, Var};
use crate::budget::Stop;

/// An incremental solver of formulas without quantifiers.
#[derive(Default)]
pub(super) struct Ground {
    search: Search,
    /// The formulas that the search takes, for those with a congruence.
    lowered: FxHashMap<Formula, Formula>,
    /// A term for the remainder of each form by each modulus.
    remainders: FxHashMap<(Form, Int), Linear>,
    /// The quotients whose definitions have been asserted.
    defined: FxHashSet<Var>,
}

impl Ground {
    pub fn starting_at(hint: &Assignment) -> Ground {
        Ground {
            search: Search::starting_at(hint),
            lowered: FxHashMap::default(),
            remainders: FxHashMap::default(),
            defined: FxHashSet::default(),
        }
    }

    pub fn assert(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<(), Stop> {
        let lowered = self.lower(formulas, formula)?;
        self.search.assert(formulas, lowered)
    }

    /// Asserts the definitions of the quotients that `formula` depends on.
    pub fn define(
        &mut self,
        formulas: &mut Formulas,
        quotients: &Quotients,
        formula: Formula,
    ) -> Result<(), Stop> {
        for quotient in quotients.within(formulas, formula) {
            if self.defined.insert(quotient.var) {
                formulas.budget.tick()?;
                let definition = formulas.definition(quotient);
                self.search.assert(formulas, definition)?;
            }
        }
        Ok(())
    }

    /// A model of what was asserted and of the `assumptions`.
    pub fn check(
        &mut self,
        formulas: &mut Formulas,
        assumptions: &[Formula],
    ) -> Result<Option<Assignment>, Stop> {
        let assumptions =
            assumptions.iter().map(|f| self.lower(formulas, *f)).collect::<Result<Parts, _>>()?;
        self.search.check(formulas, &assumptions)
    }

    /// A formula of bounds and equations alone that is equivalent to `formula`, given the remainders.
    fn lower(&mut self, formulas: &mut Formulas, formula: Formula) -> Result<Formula, Stop> {
        if !formulas.has_congruence(formula) {
            return Ok(formula);
        }
        let positive = formula.positive();
        if let Some(known) = self.lowered.get(&positive) {
            return Ok(known.negated_if(formula.is_negated()));
        }
        formulas.budget.tick()?;
        let lowered = match formulas.node(positive).clone() {
            Node::And(mut parts) => {
                for part in &mut parts {
                    *part = self.lower(formulas, *part)?;
                }
                formulas.and(parts)
            }
            Node::Congruent(form, class) => {
                let remainder = self.remainder(formulas, form, &class.1)?;
                formulas.eq(&remainder, &class.0.into())
            }
            _ => unreachable!("a congruence stands under conjunctions alone"),
        };
        self.lowered.insert(positive, lowered);
        Ok(lowered.negated_if(formula.is_negated()))
    }

    /// `form − modulus · q` for a new `q`, asserted to lie in `0..modulus`. The form is never negative.
    fn remainder(&mut self, formulas: &mut Formulas, form: Form, modulus: &Int) -> Result<Linear, Stop> {
        let key = (form, modulus.clone());
        if let Some(known) = self.remainders.get(&key) {
            return Ok(known.clone());
        }
        let quotient = Linear::from(formulas.fresh());
        let remainder = formulas.difference(form, &Int::ZERO).plus_times(&-modulus, &quotient);
        for bound in [formulas.natural(&remainder), formulas.lt(&remainder, &modulus.clone().into())] {
            self.search.assert(formulas, bound)?;
        }
        self.remainders.insert(key, remainder.clone());
        Ok(remainder)
    }
}

/// A model of `formula`. Its equations are substituted and `hint` is tried, before `search` gets what is left.
pub(super) fn after_equations(
    formulas: &mut Formulas,
    mut formula: Formula,
    hint: &Assignment,
    search: impl FnOnce(&mut Formulas, Formula) -> Result<Option<Assignment>, Stop>,
) -> Result<Option<Assignment>, Stop> {
    let mut substitution = Substitution::default();
    for equation in formulas.equations(&formulas.conjuncts(formula)) {
        formulas.budget.tick()?;
        substitution.solve(&equation, |_| true);
    }
    if !substitution.is_empty() {
        formula = formulas.substitute(formula, &substitution)?;
    }
    let mut model = if formula == Formula::FALSE {
        None
    } else if formulas.is_plainly_true(formula, hint) {
        Some(hint.clone())
    } else {
        search(formulas, formula)?
    };
    if let Some(model) = &mut model {
        substitution.extend(model);
    }
    Ok(model)
}
