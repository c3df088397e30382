//! The heap semantics: whether a symbolic heap holds in a concrete state, and if not, why.
//!
//! Every countermodel passes through here before it is shown, so this file uses nothing of the procedures. What
//! mentions no bound variable is computed outright. For the rest the solver looks for witnesses that put each
//! atom inside the heap, keep the atoms apart, and make their sizes add up to the heap's.

use super::counting::symmetric_order;
use crate::budget::{Budget, Stop};
use crate::heap::{Atom, Entailment, Pure, Relation, Run, State, SymbolicHeap};
use crate::presburger::{Assignment, Formula, Formulas, Int, Linear, Var, satisfy};

/// Why a symbolic heap is false. Atoms and conjuncts are named by their places in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// This conjunct of the pure part is false.
    Pure { conjunct: usize },
    /// The atom starts below address 1, or is an array that ends before it starts.
    Malformed { atom: usize },
    /// The atom needs a cell that the heap does not have.
    Missing { atom: usize, address: Int },
    /// The cell holds something else.
    Value { atom: usize, address: Int, found: Vec<Int>, wanted: Vec<Int> },
    /// Two atoms claim one cell.
    Overlap { atoms: [usize; 2], address: Int },
    /// No atom describes this cell of the heap.
    Leftover { address: Int },
    /// No values of the existentials make the pure part true.
    NoWitnessForPure,
    /// None of those that do make the atoms cover exactly the heap's addresses.
    NoWitnessForShape,
    /// None of those that do give the cells their values.
    NoWitnessForValues,
}

/// Whether `formula`, a symbolic heap over the names of `entailment`, holds in `state`.
pub fn holds(
    entailment: &Entailment,
    formula: &SymbolicHeap,
    state: &State,
    budget: &Budget,
) -> Result<bool, Stop> {
    Ok(Evaluator::new(entailment, state, budget).failure(formula, &formula.exists, false)?.is_none())
}

/// Why `formula` is false in `state`, or `None` if it is true.
pub fn failure(
    entailment: &Entailment,
    formula: &SymbolicHeap,
    state: &State,
    budget: &Budget,
) -> Result<Option<Failure>, Stop> {
    Evaluator::new(entailment, state, budget).failure(formula, &formula.exists, true)
}

/// Whether `state` is a state at all, satisfies the antecedent with the values that its store gives to the
/// existentials, and satisfies no succedent.
pub fn refutes(
    entailment: &Entailment,
    antecedent: usize,
    state: &State,
    budget: &Budget,
) -> Result<bool, Stop> {
    let natural = |value: &Int| !value.is_negative();
    let is_run = |run: &Run| {
        run.from.is_positive()
            && run.from <= run.to
            && run.value.len() == entailment.width
            && run.value.iter().all(natural)
    };
    let is_state = (0..entailment.names.count()).all(|var| natural(state.store.get(Var(var))))
        && state.heap.iter().all(is_run)
        && state.heap.windows(2).all(|pair| pair[0].to < pair[1].from);
    let mut evaluator = Evaluator::new(entailment, state, budget);
    if !is_state || evaluator.failure(&entailment.antecedents[antecedent], &[], false)?.is_some() {
        return Ok(false);
    }
    for succedent in &entailment.succedents {
        if evaluator.failure(succedent, &succedent.exists, false)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Evaluator<'a> {
    state: &'a State,
    budget: &'a Budget,
    /// The maximal intervals of allocated addresses.
    blocks: Vec<(Int, Int)>,
    /// For each variable, whether it is bound here, so that the store says nothing of it.
    open: Vec<bool>,
}

impl<'a> Evaluator<'a> {
    fn new(entailment: &Entailment, state: &'a State, budget: &'a Budget) -> Self {
        let blocks = state.heap.chunk_by(|run, next| &run.to + Int::ONE == next.from);
        let blocks = blocks.map(|runs| (runs[0].from.clone(), runs[runs.len() - 1].to.clone())).collect();
        Evaluator { state, budget, blocks, open: vec![false; entailment.names.count() as usize] }
    }

    fn within<T>(&mut self, bound: &[Var], body: impl FnOnce(&mut Self) -> T) -> T {
        bound.iter().for_each(|var| self.open[var.index()] = true);
        let result = body(self);
        bound.iter().for_each(|var| self.open[var.index()] = false);
        result
    }

    fn failure(
        &mut self,
        formula: &SymbolicHeap,
        bound: &[Var],
        explain: bool,
    ) -> Result<Option<Failure>, Stop> {
        self.within(bound, |this| {
            let mut undecided = Vec::new();
            for (conjunct, pure) in formula.pure.iter().enumerate() {
                this.budget.tick()?;
                match this.truth(pure) {
                    Some(true) => {}
                    Some(false) => return Ok(Some(Failure::Pure { conjunct })),
                    None => undecided.push((conjunct, pure)),
                }
            }
            let settled = match formula.spatial.as_deref().map_or(Ok(true), |atoms| this.compute_atoms(atoms))
            {
                Ok(settled) => settled,
                Err(failure) => return Ok(Some(failure)),
            };
            if settled && undecided.is_empty() {
                return Ok(None);
            }
            this.seek_witnesses(&undecided, if settled { &[] } else { formula.atoms() }, bound, explain)
        })
    }

    fn value(&self, term: &Linear) -> Option<Int> {
        term.vars().all(|var| !self.open[var.index()]).then(|| term.value(&self.state.store))
    }

    /// The truth of a formula, where that needs no witness.
    fn truth(&self, pure: &Pure) -> Option<bool> {
        match pure {
            Pure::Bool(value) => Some(*value),
            Pure::Compare(left, relation, right) => {
                Some(relation.admits(self.value(left)?.cmp(&self.value(right)?)))
            }
            Pure::Remainder(term, modulus, remainder) => {
                Some(self.value(term)?.modulo(modulus) == self.value(remainder)?)
            }
            Pure::Not(body) => Some(!self.truth(body)?),
            Pure::And(parts) => parts.iter().try_fold(true, |all, part| Some(self.truth(part)? && all)),
            Pure::Or(parts) => parts.iter().try_fold(false, |any, part| Some(self.truth(part)? || any)),
            Pure::Implies(premise, conclusion) => Some(!self.truth(premise)? || self.truth(conclusion)?),
            Pure::Exists(..) | Pure::Forall(..) => None,
        }
    }

    /// Checks the atoms as far as they mention no bound variable. Returns whether that was all of them.
    fn compute_atoms(&self, atoms: &[Atom]) -> Result<bool, Failure> {
        let (mut claims, mut all_placed, mut all_valued) = (Vec::new(), true, true);
        for (atom, spatial) in atoms.iter().enumerate() {
            let Some((first, last)) = spatial.ends() else { continue };
            let (Some(first), Some(last)) = (self.value(first), self.value(last)) else {
                all_placed = false;
                continue;
            };
            if !first.is_positive() || last < first {
                return Err(Failure::Malformed { atom });
            }
            match self.blocks.get(self.blocks.partition_point(|(_, to)| *to < first)) {
                Some((from, to)) if *from <= first && last <= *to => {}
                Some((from, to)) if *from <= first => {
                    return Err(Failure::Missing { atom, address: to + Int::ONE });
                }
                _ => return Err(Failure::Missing { atom, address: first }),
            }
            if let Atom::Cell { value, .. } = spatial {
                let found = &self.state.heap[self.state.heap.partition_point(|run| run.to < first)].value;
                match value.iter().map(|field| self.value(field)).collect::<Option<Vec<Int>>>() {
                    Some(wanted) if wanted != *found => {
                        return Err(Failure::Value { atom, address: first, found: found.clone(), wanted });
                    }
                    wanted => all_valued &= wanted.is_some(),
                }
            }
            claims.push((first, last, atom));
        }
        claims.sort_unstable();
        if let Some(pair) = claims.windows(2).find(|pair| pair[1].0 <= pair[0].1) {
            return Err(Failure::Overlap { atoms: [pair[0].2, pair[1].2], address: pair[1].0.clone() });
        }
        let mut claims = claims.into_iter().peekable();
        for (from, to) in self.blocks.iter().filter(|_| all_placed) {
            let mut address = from.clone();
            while let Some((_, last, _)) = claims.next_if(|(first, ..)| *first == address) {
                address = last + Int::ONE;
            }
            if address <= *to {
                return Err(Failure::Leftover { address });
            }
        }
        Ok(all_placed && all_valued)
    }

    fn seek_witnesses(
        &mut self,
        conjuncts: &[(usize, &Pure)],
        atoms: &[Atom],
        bound: &[Var],
        explain: bool,
    ) -> Result<Option<Failure>, Stop> {
        let f = &mut Formulas::new(self.open.len() as u32, self.budget);
        let possible = |f: &mut Formulas, formula| {
            let closed = f.exists(bound, formula)?;
            Ok(satisfy(f, closed, &Assignment::default())?.is_some())
        };
        let mut so_far = Formula::TRUE;
        for (conjunct, pure) in conjuncts {
            let formula = self.formula(f, pure)?;
            if explain && !possible(f, formula)? {
                return Ok(Some(Failure::Pure { conjunct: *conjunct }));
            }
            so_far = f.and([so_far, formula]);
        }
        for failure in [Failure::NoWitnessForPure, Failure::NoWitnessForShape, Failure::NoWitnessForValues] {
            let stage = match failure {
                Failure::NoWitnessForShape if !atoms.is_empty() => {
                    let pure: Vec<&Pure> = conjuncts.iter().map(|(_, pure)| *pure).collect();
                    self.shape(f, atoms, &symmetric_order(bound, &pure, atoms, self.budget)?)?
                }
                Failure::NoWitnessForValues if !atoms.is_empty() => self.values(f, atoms)?,
                _ => Formula::TRUE,
            };
            so_far = f.and([so_far, stage]);
            let is_last = failure == Failure::NoWitnessForValues;
            if (explain || is_last || so_far == Formula::FALSE) && !possible(f, so_far)? {
                return Ok(Some(failure));
            }
        }
        Ok(None)
    }

    /// The term with the store's values put in.
    fn term(&self, term: &Linear) -> Linear {
        let (open, known): (Vec<_>, Vec<_>) =
            term.monomials().iter().partition(|(var, _)| self.open[var.index()]);
        let constant =
            known.iter().fold(term.constant().clone(), |sum, (var, c)| sum + c * self.state.store.get(*var));
        Linear::sum(open.into_iter().cloned(), constant)
    }

    fn formula(&mut self, f: &mut Formulas, pure: &Pure) -> Result<Formula, Stop> {
        self.budget.tick()?;
        Ok(match pure {
            Pure::Bool(value) => (*value).into(),
            Pure::Compare(left, relation, right) => {
                let (left, right) = (&self.term(left), &self.term(right));
                match relation {
                    Relation::Eq => f.eq(left, right),
                    Relation::Ne => !f.eq(left, right),
                    Relation::Lt => f.lt(left, right),
                    Relation::Le => f.le(left, right),
                    Relation::Gt => f.lt(right, left),
                    Relation::Ge => f.le(right, left),
                }
            }
            Pure::Remainder(term, modulus, remainder) => {
                let remainder = self.term(remainder);
                let divides = f.divides(modulus, &(&self.term(term) - &remainder));
                let in_range = between(f, &Int::ZERO, &remainder, &remainder, &(modulus - Int::ONE));
                f.and([divides, in_range])
            }
            Pure::Not(body) => !self.formula(f, body)?,
            Pure::And(parts) | Pure::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(f, part)).collect::<Result<Vec<_>, _>>()?;
                if matches!(pure, Pure::And(_)) { f.and(parts) } else { f.or(parts) }
            }
            Pure::Implies(premise, conclusion) => {
                let parts = [!self.formula(f, premise)?, self.formula(f, conclusion)?];
                f.or(parts)
            }
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                let body = self.within(vars, |this| this.formula(f, body))?;
                if matches!(pure, Pure::Exists(..)) { f.exists(vars, body)? } else { f.forall(vars, body)? }
            }
        })
    }

    /// That the atoms have exactly the heap's addresses, and each pair of `order` increases.
    fn shape(&self, f: &mut Formulas, atoms: &[Atom], order: &[(&Linear, &Linear)]) -> Result<Formula, Stop> {
        let ends: Vec<_> =
            atoms.iter().filter_map(Atom::ends).map(|(a, b)| (self.term(a), self.term(b))).collect();
        let claimed =
            ends.iter().fold(Linear::default(), |sum, (first, last)| (&sum + &(last - first)).plus(1));
        let allocated = self.blocks.iter().fold(Int::ZERO, |sum, (from, to)| sum + to - from + Int::ONE);
        let mut parts = vec![f.eq(&claimed, &allocated.into())];
        for (index, (first, last)) in ends.iter().enumerate() {
            if parts.last() == Some(&Formula::FALSE) {
                break;
            }
            self.budget.tick()?;
            for (other_first, other_last) in &ends[..index] {
                let sides = [f.lt(last, other_first), f.lt(other_last, first)];
                parts.push(f.or(sides));
            }
            let homes: Vec<_> =
                self.blocks.iter().map(|(from, to)| between(f, from, first, last, to)).collect();
            parts.extend([f.le(first, last), f.or(homes)]);
        }
        parts.extend(order.iter().map(|(lower, higher)| f.lt(&self.term(lower), &self.term(higher))));
        Ok(f.and(parts))
    }

    /// That each cell lies in a run with its value. That each run starts in some atom follows from the shape,
    /// and is said too, since it spares the solver a counting argument.
    fn values(&self, f: &mut Formulas, atoms: &[Atom]) -> Result<Formula, Stop> {
        let mut parts = Vec::new();
        let mut owners = vec![Vec::new(); self.state.heap.len()];
        for atom in atoms {
            let Some((first, last)) = atom.ends() else { continue };
            let (first, last) = (self.term(first), self.term(last));
            let fields: Vec<Linear> = atom.fields().iter().map(|field| self.term(field)).collect();
            let mut homes = Vec::new();
            for (run, owners) in self.state.heap.iter().zip(&mut owners) {
                self.budget.tick()?;
                let same: Vec<_> =
                    fields.iter().zip(&run.value).map(|(u, v)| f.eq(u, &v.clone().into())).collect();
                let same = f.and(same);
                if same != Formula::FALSE {
                    let [inside, starts] = [
                        between(f, &run.from, &first, &last, &run.to),
                        between(f, &run.from, &last, &first, &run.from),
                    ];
                    homes.push(f.and([inside, same]));
                    owners.push(f.and([starts, same]));
                }
            }
            if matches!(atom, Atom::Cell { .. }) {
                parts.push(f.or(homes));
            }
        }
        parts.extend(owners.into_iter().map(|owners| f.or(owners)));
        Ok(f.and(parts))
    }
}

/// `from ≤ first ∧ last ≤ to`.
fn between(f: &mut Formulas, from: &Int, first: &Linear, last: &Linear, to: &Int) -> Formula {
    let parts = [f.le(&from.clone().into(), first), f.le(last, &to.clone().into())];
    f.and(parts)
}
