//! The three conditions, built for the solver: the antecedent's equations are substituted, neighbouring atoms are
//! joined, and blocks that stand on both sides are left out.

use std::borrow::Cow;

use super::contents::{Contents, Kind};
use super::matching::guess;
use crate::budget::{Budget, Stop};
use crate::entailment::draft::{Draft, Locals};
use crate::entailment::footprint::{Span, disjoint, join_neighbours, lay_out, spans, stands, tiles};
use crate::entailment::goal::{Goal, Succedent};
use crate::entailment::short_cut::{ShortCut, taken};
use crate::heap::{Logic, Lowered, Relation, State};
use crate::kernel::symmetric_order;
use crate::presburger::{Alternative, Assignment, Formula, Quotient, Witnesses};

/// Up to this many pairs of addresses, saying that they agree is cheaper than a second search.
const FEW_PAIRS: usize = 6;

/// How many searches may leave pairs out.
const LAZY_ROUNDS: usize = 3;

/// A countermodel with these contents, if there is one.
///
/// That equal addresses hold equal values takes a formula for each pair, and a model seldom depends on it. So where
/// there are many pairs it is first left out, then said of the pairs that a model breaks, and only then of all.
pub fn seek(goal: &Goal, contents: &Contents, budget: &Budget) -> Result<Option<State>, Stop> {
    let mut question = Question::new(goal, contents, budget)?;
    let ways = question.ways(contents)?;
    let mut formula = !question.logic.or(ways.iter().map(|way| way.holds));
    for _ in 0..if contents.pairs() > FEW_PAIRS { LAZY_ROUNDS } else { 0 } {
        taken(ShortCut::LazyAgreement);
        let Some(model) = question.satisfy(formula)? else { return Ok(None) };
        let Some(mended) = contents.mend(&mut question.logic, &model)? else {
            return Ok(Some(contents.state(goal, model)));
        };
        formula = question.logic.and([formula, mended]);
    }
    let consistent = contents.consistent(&mut question.logic, 0)?;
    let formula = question.logic.and([formula, consistent]);
    Ok(question.satisfy(formula)?.map(|model| contents.state(goal, model)))
}

/// Adds instances of which one holds in every state, if there are such. The contents are exact, and the goal may
/// mention `quotients`.
pub fn prove(
    goal: &Goal,
    contents: &Contents,
    quotients: &[Quotient],
    draft: &mut Draft,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut question = Question::new(goal, contents, budget)?;
    let mut ways = question.ways(contents)?;
    let mut premise = Formula::TRUE;
    match ways.pop_if(|way| way.holds == Formula::TRUE) {
        Some(always) => ways = vec![always],
        None => premise = contents.consistent(&mut question.logic, 0)?,
    }
    let mut alternatives = Vec::new();
    for Way { succedent, body, .. } in &ways {
        let mut vars = draft.original(succedent).spatial_existentials();
        vars.retain(|var| succedent.binds(*var));
        let others: Vec<_> =
            succedent.exists.iter().copied().filter(|var| vars.binary_search(var).is_err()).collect();
        alternatives.push(Alternative { vars, body: question.logic.exists(&others, *body)? });
    }
    let Some(found) = question.witnesses(premise, &alternatives)? else { return Ok(false) };
    let locals = Locals { contents: &contents.watched, quotients: &[quotients, &found.quotients].concat() };
    for (place, terms) in &found.choices {
        draft.add(&ways[*place].succedent, terms, locals, budget)?;
    }
    Ok(true)
}

/// A succedent, or a guess at an instance of it.
struct Way<'a> {
    succedent: Cow<'a, Succedent>,
    /// Its conditions.
    body: Formula,
    /// That some values of its existentials meet them.
    holds: Formula,
}

pub struct Question<'a> {
    goal: &'a Goal,
    pub logic: Lowered,
    assumptions: Formula,
    left: Vec<Span>,
}

impl<'a> Question<'a> {
    pub fn new(goal: &'a Goal, contents: &Contents, budget: &Budget) -> Result<Self, Stop> {
        let mut logic = Lowered::new(contents.next_fresh(), budget);
        logic.assume_equations(&goal.pure)?;
        let rooms = logic.all(&goal.rooms, |logic, (_, suffices)| logic.pure(suffices))?;
        let assumptions = [stands(&mut logic, &goal.pure, goal.all_atoms())?, rooms];
        let assumptions = logic.and(assumptions);
        let left = join_neighbours(spans(&goal.atoms, |term| logic.simplify(term)));
        Ok(Question { goal, logic, assumptions, left })
    }

    /// The conditions of a succedent, with its existentials left free, and alike atoms in order.
    pub fn body(
        &mut self,
        contents: &Contents,
        succedent: &Succedent,
        kinds: &[Kind],
    ) -> Result<Formula, Stop> {
        let body = self.logic.all(0..4, |logic, condition| match condition {
            0 => contents.values(logic, succedent, kinds),
            1 => tiles(logic, &self.left, spans(&succedent.atoms, |term| logic.simplify(term)), |term| {
                succedent.is_fixed(term)
            }),
            2 => stands(logic, &succedent.pure, &succedent.atoms),
            // An instance in order has to sort the antecedent's atoms too, which takes a case for each permutation.
            _ if 2 * self.left.len() > succedent.atoms.len() => Ok(Formula::TRUE),
            _ => {
                let pure: Vec<_> = succedent.pure.iter().collect();
                let order = symmetric_order(&succedent.exists, &pure, &succedent.atoms, logic.budget())?;
                logic.all(order, |logic, (lower, higher)| Ok(logic.compare(lower, Relation::Lt, higher)))
            }
        })?;
        Ok(self.logic.formulas.assuming(body, self.assumptions))
    }

    /// The ways in which a succedent may hold, up to the first that always does.
    fn ways(&mut self, contents: &Contents) -> Result<Vec<Way<'a>>, Stop> {
        let mut ways = Vec::new();
        if self.assumptions == Formula::FALSE {
            return Ok(ways);
        }
        for (general, general_kinds) in self.goal.succedents.iter().zip(&contents.kinds) {
            let guessed = guess(&self.goal.atoms, general, self.logic.budget())?;
            let guessed = guessed.map(|witnesses| Cow::Owned(general.clone().instance(&witnesses)));
            guessed.iter().for_each(|_| taken(ShortCut::Guess));
            for succedent in guessed.into_iter().chain([Cow::Borrowed(general)]) {
                let body = self.body(contents, &succedent, general_kinds)?;
                let holds = self.logic.exists(&succedent.exists, body)?;
                if holds != Formula::FALSE {
                    ways.push(Way { succedent, body, holds });
                }
                if holds == Formula::TRUE {
                    return Ok(ways);
                }
            }
        }
        Ok(ways)
    }

    /// The antecedent and `formula`, and a first guess at a model.
    fn with_antecedent(&mut self, formula: Formula) -> Result<(Formula, Assignment), Stop> {
        let logic = &mut self.logic;
        let formula = logic.and([self.assumptions, formula]);
        if formula == Formula::FALSE {
            return Ok((formula, Assignment::default()));
        }
        let mut all = self.left.clone();
        all.extend(spans(&self.goal.frame, |term| logic.simplify(term)));
        let apart = disjoint(logic, &all)?;
        Ok((logic.and([formula, apart]), self.goal.crowding.clone().unwrap_or_else(|| lay_out(&all))))
    }

    /// A model of the antecedent and `formula`.
    pub fn satisfy(&mut self, formula: Formula) -> Result<Option<Assignment>, Stop> {
        let (formula, hint) = self.with_antecedent(formula)?;
        self.logic.satisfy(formula, &hint)
    }

    /// Choices of which one serves wherever the antecedent and `premise` hold.
    pub fn witnesses(
        &mut self,
        premise: Formula,
        alternatives: &[Alternative],
    ) -> Result<Option<Witnesses>, Stop> {
        let (premise, hint) = self.with_antecedent(premise)?;
        let premise = self.logic.with_equations(premise);
        self.logic.formulas.cover_by_witnesses(premise, alternatives, &hint)
    }
}
