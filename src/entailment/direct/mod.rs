//! The direct method: look for a store and array contents where the antecedent holds and no succedent does.
//!
//! A succedent holds when, for some values of its existentials, (1) its pure part holds and its atoms are
//! satisfiable and disjoint, (2) its addresses are the antecedent's, and (3) its cells hold what the heap holds.
//! There are no permutations. No model means valid when the cells are *simple*; see [`contents::Kind`].

mod beyond;
mod contents;
mod matching;

use self::contents::Kind;
pub(super) use self::contents::agree;
pub use self::contents::{Contents, Rest};
use super::footprint::{Span, disjoint, join_neighbours, same_addresses, satisfiable, spans, tiles};
use super::{Goal, Outcome, Place, Succedent};
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Built, Logic, Lowered, Pure, State, Written};
use crate::presburger::{Assignment, Formula, Int, Linear, Var};

/// Up to this many pairs of addresses, saying that they agree is cheaper than a second search.
const FEW_PAIRS: usize = 6;

/// How many searches may leave pairs out.
const LAZY_ROUNDS: usize = 3;

/// The method's question about one goal, as it is shown and exported.
pub struct Encoding {
    pub contents: Contents,
    /// That the antecedent holds, and that equal addresses hold equal values.
    pub antecedent: Pure,
    /// One for each succedent of the goal.
    pub succedents: Vec<Conditions>,
}

/// What it takes for a succedent to hold.
pub struct Conditions {
    pub exists: Vec<Var>,
    /// Its pure part holds, and its atoms are satisfiable and pairwise disjoint.
    pub well_formed: Pure,
    /// Its addresses are exactly the antecedent's.
    pub addresses: Pure,
    /// Each of its cells holds what the heap holds there.
    pub values: Pure,
}

impl Encoding {
    /// The encoding before any solving. Where the cells are not simple, small arrays are spelled out.
    pub fn new(goal: &Goal, budget: &Budget) -> Result<Encoding, Stop> {
        let mut contents = Contents::new(goal);
        if !contents.is_exact() {
            beyond::spell_out(goal, &mut contents, budget)?;
        }
        let logic = &mut Written(budget);
        let left = spans(&goal.atoms, Linear::clone);
        let parts = [assumptions(logic, goal)?, disjoint(logic, &spans(goal.all_atoms(), Linear::clone))?];
        let antecedent = Pure::all(parts.into_iter().chain([contents.consistent(logic, 0)?]));
        let conditions = goal.succedents.iter().zip(&contents.kinds).map(|(succedent, kinds)| {
            let right = spans(&succedent.atoms, Linear::clone);
            Ok(Conditions {
                exists: succedent.exists.clone(),
                well_formed: Pure::all([
                    stands(logic, &succedent.pure, &succedent.atoms)?,
                    disjoint(logic, &right)?,
                ]),
                addresses: same_addresses(logic, &left, &right)?,
                values: values(logic, &contents, succedent, kinds)?,
            })
        });
        Ok(Encoding { antecedent, succedents: conditions.collect::<Result<_, Stop>>()?, contents })
    }

    /// The formula whose models are countermodels.
    pub fn formula(&self) -> Pure {
        let fails = self.succedents.iter().map(|conditions| {
            let parts = [&conditions.well_formed, &conditions.addresses, &conditions.values];
            !Pure::all(parts.map(Pure::clone)).closed_over(&conditions.exists)
        });
        Pure::all([self.antecedent.clone()].into_iter().chain(fails))
    }
}

/// That the pure part holds and each atom is satisfiable.
pub(super) fn stands<'a, L: Logic>(
    logic: &mut L,
    pure: &[Pure],
    atoms: impl IntoIterator<Item = &'a Atom>,
) -> Built<L> {
    let pure = logic.all(pure, L::pure)?;
    if L::is(&pure, false) {
        return Ok(pure);
    }
    let atoms = logic.all(atoms, satisfiable)?;
    Ok(logic.and([pure, atoms]))
}

/// The antecedent, but for the disjointness of its atoms.
fn assumptions<L: Logic>(logic: &mut L, goal: &Goal) -> Built<L> {
    stands(logic, &goal.pure, goal.all_atoms())
}

/// The third condition.
fn values<L: Logic>(logic: &mut L, contents: &Contents, succedent: &Succedent, kinds: &[Kind]) -> Built<L> {
    logic.all(succedent.atoms.iter().zip(kinds), |logic, (atom, kind)| match atom {
        Atom::Cell { address, value } if *kind != Kind::Wildcard => contents.reads(logic, address, value),
        _ => Ok(logic.and([])),
    })
}

/// The first cell that is not simple, if there is one.
pub fn obstacle(goal: &Goal, contents: &Contents) -> Option<Place> {
    goal.succedents.iter().zip(&contents.kinds).filter(|_| !contents.is_exact()).find_map(
        |(succedent, kinds)| {
            let place = kinds.iter().position(|kind| *kind == Kind::NotSimple)?;
            Some(Place { succedent: succedent.index, atom: succedent.places[place] })
        },
    )
}

pub(super) fn decide(goal: &Goal, contents: Contents, budget: &Budget) -> Result<Outcome, Stop> {
    match obstacle(goal, &contents) {
        None => Ok(seek(goal, &contents, budget)?.map_or(Outcome::Valid, Outcome::Invalid)),
        Some(cell) => beyond::decide(goal, contents, cell, budget),
    }
}

/// A countermodel with these contents, if there is one.
///
/// That equal addresses hold equal values takes a formula for each pair, and a model seldom depends on it. So where
/// there are many pairs it is first left out, then said of the pairs that a model breaks, and only then of all.
fn seek(goal: &Goal, contents: &Contents, budget: &Budget) -> Result<Option<State>, Stop> {
    let mut question = Question::new(goal, contents, budget)?;
    let mut formula = !question.some_succedent_holds(contents, &[])?;
    for _ in 0..if contents.pairs() > FEW_PAIRS { LAZY_ROUNDS } else { 0 } {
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

/// The same conditions, built for the solver: the antecedent's equations are substituted, neighbouring atoms are
/// joined, and blocks that stand on both sides are left out.
struct Question<'a> {
    goal: &'a Goal,
    logic: Lowered,
    assumptions: Formula,
    left: Vec<Span>,
}

impl<'a> Question<'a> {
    fn new(goal: &'a Goal, contents: &Contents, budget: &Budget) -> Result<Self, Stop> {
        let mut logic = Lowered::new(contents.next_fresh(), budget);
        logic.assume_equations(&goal.pure)?;
        let assumptions = assumptions(&mut logic, goal)?;
        let left = join_neighbours(spans(&goal.atoms, |term| logic.simplify(term)));
        Ok(Question { goal, logic, assumptions, left })
    }

    /// That some succedent holds, with the sorted existentials `chosen` left free.
    fn some_succedent_holds(&mut self, contents: &Contents, chosen: &[Var]) -> Result<Formula, Stop> {
        if self.assumptions == Formula::FALSE {
            return Ok(Formula::TRUE);
        }
        let holds = |logic: &mut Lowered, succedent: &Succedent, kinds: &[Kind]| {
            let body = logic.all(0..3, |logic, condition| match condition {
                0 => values(logic, contents, succedent, kinds),
                1 => tiles(logic, &self.left, spans(&succedent.atoms, |term| logic.simplify(term)), |term| {
                    succedent.is_fixed(term)
                }),
                _ => stands(logic, &succedent.pure, &succedent.atoms),
            })?;
            let body = logic.formulas.assuming(body, self.assumptions);
            let bound = succedent.exists.iter().copied().filter(|var| chosen.binary_search(var).is_err());
            logic.exists(&bound.collect::<Vec<_>>(), body)
        };
        self.logic.any(self.goal.succedents.iter().zip(&contents.kinds), |logic, (succedent, kinds)| {
            let guessed = match matching::guess(&self.goal.atoms, succedent, logic.budget())? {
                Some(witnesses) => holds(logic, &succedent.clone().instance(&witnesses), kinds)?,
                None => Formula::FALSE,
            };
            if guessed == Formula::TRUE {
                return Ok(guessed);
            }
            let general = holds(logic, succedent, kinds)?;
            Ok(logic.or([guessed, general]))
        })
    }

    /// A model of the antecedent and `formula`.
    fn satisfy(&mut self, formula: Formula) -> Result<Option<Assignment>, Stop> {
        let logic = &mut self.logic;
        let formula = logic.and([self.assumptions, formula]);
        if formula == Formula::FALSE {
            return Ok(None);
        }
        let mut all = self.left.clone();
        all.extend(spans(&self.goal.frame, |term| logic.simplify(term)));
        let apart = disjoint(logic, &all)?;
        let formula = logic.and([formula, apart]);
        logic.satisfy(formula, &lay_out(&all))
    }
}

/// A first guess at a store: the spans one after another, with a gap between them.
fn lay_out(spans: &[Span]) -> Assignment {
    let (mut store, mut placed) = (Assignment::default(), rustc_hash::FxHashSet::default());
    let mut next = Int::ONE;
    for end in spans.iter().flat_map(|span| [(&span.first, 0), (&span.last, 2)]) {
        let (term, gap) = end;
        let unplaced = term.monomials().iter().find(|(var, c)| c.is_positive() && !placed.contains(var));
        let shortfall = &next - term.value(&store);
        if let Some((var, coefficient)) = unplaced.filter(|_| shortfall.is_positive()) {
            store.set(*var, shortfall.div_ceil(coefficient));
        }
        placed.extend(term.vars());
        next = next.max(term.value(&store) + Int::from(gap));
    }
    store
}
