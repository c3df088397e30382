//! Small changes that may make an invalid entailment valid. They are guesses, and whoever shows one checks it first.

use super::direct::Encoding;
use super::footprint::{disjoint, spans, stands};
use super::goal::Goal;
use crate::budget::{Budget, Stop};
use crate::heap::Relation::Le;
use crate::heap::{Atom, Entailment, Logic, Lowered, Origin, Pure, SymbolicHeap, written};
use crate::presburger::{Assignment, Formula, Linear, Shape, Var};

/// A missing fact is a conjunction of at most this many comparisons.
const MOST_COMPARISONS: usize = 3;

/// Among how many comparisons it is sought.
const MOST_CANDIDATES: usize = 60;

#[derive(Clone, Debug)]
pub enum Repair {
    /// Atoms for the succedent at this place: what the antecedent has beyond it.
    Frame(usize, Vec<Atom>),
    /// Atoms for the antecedent: what a succedent has beyond it.
    Missing(Vec<Atom>),
    /// Facts for the antecedent.
    Facts(Vec<Pure>),
}

impl Repair {
    pub fn apply(&self, entailment: &Entailment, antecedent: usize) -> Entailment {
        let mut repaired = entailment.clone();
        let (side, atoms) = match self {
            Repair::Frame(succedent, atoms) => (&mut repaired.succedents[*succedent], atoms),
            Repair::Missing(atoms) => (&mut repaired.antecedents[antecedent], atoms),
            Repair::Facts(facts) => {
                repaired.antecedents[antecedent].pure.extend_from_slice(facts);
                return repaired;
            }
        };
        for mut atom in atoms.iter().cloned() {
            // A value that the other side binds has no name here.
            if let Atom::Cell { value, .. } = &mut atom {
                for field in value.iter_mut().filter(|field| !is_free(entailment, field)) {
                    let blank = repaired.names.add("_", Origin::Anonymous);
                    side.exists.push(blank);
                    *field = blank.into();
                }
            }
            side.spatial.get_or_insert_default().push(atom);
        }
        repaired
    }
}

fn is_free(entailment: &Entailment, term: &Linear) -> bool {
    term.vars().all(|var| var.0 < entailment.names.count() && entailment.names.origin(var) == Origin::Free)
}

/// The atoms that one side lacks, for an antecedent and a succedent.
pub fn frames(
    entailment: &Entailment,
    antecedent: usize,
    succedent: usize,
    budget: &Budget,
) -> Result<Vec<Repair>, Stop> {
    let (left, right) = (&entailment.antecedents[antecedent], &entailment.succedents[succedent]);
    if left.spatial.is_none() || right.spatial.is_none() {
        return Ok(Vec::new());
    }
    let named = |atoms: &Vec<Atom>| {
        let mut ends = atoms.iter().filter_map(Atom::ends);
        !atoms.is_empty() && ends.all(|(first, last)| is_free(entailment, first) && is_free(entailment, last))
    };
    let frame =
        surplus(entailment, left, right, budget)?.filter(named).map(|atoms| Repair::Frame(succedent, atoms));
    Ok(frame
        .into_iter()
        .chain(surplus(entailment, right, left, budget)?.filter(named).map(Repair::Missing))
        .collect())
}

/// What `whole` has beyond `part`, in a model in which it has all of `part`, and the terms agree where they can.
fn surplus(
    entailment: &Entailment,
    whole: &SymbolicHeap,
    part: &SymbolicHeap,
    budget: &Budget,
) -> Result<Option<Vec<Atom>>, Stop> {
    let logic = &mut Lowered::new(entailment.names.count(), budget);
    let (outer, inner) = (spans(whole.atoms(), Linear::clone), spans(part.atoms(), Linear::clone));
    let mut given = vec![disjoint(logic, &outer)?, disjoint(logic, &inner)?];
    given.extend([stands(logic, &whole.pure, whole.atoms())?, stands(logic, &part.pure, part.atoms())?]);
    for end in inner.iter().flat_map(|span| [&span.first, &span.last]) {
        given.push(logic.any(&outer, |logic, span| Ok(span.contains(logic, end)))?);
    }
    let mut wishes = Vec::new();
    for (cell, other) in
        part.atoms().iter().flat_map(|cell| whole.atoms().iter().map(move |other| (cell, other)))
    {
        if let (Atom::Cell { address, value }, Atom::Cell { address: at, value: held }) = (cell, other) {
            wishes.push(super::direct::agree(logic, (address, value), (at, held))?);
        }
    }
    for (span, other) in inner.iter().flat_map(|span| outer.iter().map(move |other| (span, other))) {
        wishes.extend(
            [logic.compare(&span.first, Le, &other.first), logic.compare(&other.last, Le, &span.last)]
                .map(|it| !it),
        );
    }
    let given = logic.and(given);
    let Some(model) = logic.grant(given, &wishes)? else { return Ok(None) };
    let mut taken: Vec<_> =
        inner.iter().map(|span| (span.first.value(&model), span.last.value(&model), span)).collect();
    taken.sort_by(|a, b| a.0.cmp(&b.0));
    let mut rest = Vec::new();
    for atom in whole.atoms() {
        let Some((first, last)) = atom.ends() else { continue };
        let (mut start, end) = (first.linear().clone(), last.value(&model));
        for (from, _, span) in taken.iter().filter(|(from, to, _)| *from <= end && first.value(&model) <= *to)
        {
            if start.value(&model) < *from {
                rest.push(Atom::Array { first: start.into(), last: span.first.plus(-1).into() });
            }
            start = span.last.plus(1);
        }
        if start == *first.linear() {
            rest.push(atom.clone());
        } else if start.value(&model) <= end {
            rest.push(Atom::Array { first: start.into(), last: last.clone() });
        }
    }
    Ok(Some(rest))
}

/// The weakest few comparisons that can hold with the antecedent, and rule out all its countermodels. They are taken
/// from the direct method's formula, once its quantifiers are eliminated.
pub fn missing_facts(
    entailment: &Entailment,
    antecedent: usize,
    budget: &Budget,
) -> Result<Option<Repair>, Stop> {
    let goal = Goal::new(entailment, antecedent, true, budget)?;
    let encoding = Encoding::new(&goal, budget)?;
    let logic = &mut Lowered::new(encoding.contents.next_fresh(), budget);
    let left = &entailment.antecedents[antecedent];
    let parts =
        [stands(logic, &left.pure, left.atoms())?, disjoint(logic, &spans(left.atoms(), Linear::clone))?];
    let possible = logic.and(parts);
    let fails = logic.pure(&encoding.formula())?;
    let fails = logic.formulas.assuming(fails, possible);
    let fails = logic.formulas.quantifier_free(fails)?;
    let is_nameable = |var: Var| {
        var.0 < goal.first_fresh && matches!(entailment.names.origin(var), Origin::Free | Origin::Bound)
    };
    let (mut candidates, mut pending) = (Vec::new(), vec![!fails]);
    while let Some(formula) = pending.pop().filter(|_| candidates.len() < MOST_CANDIDATES) {
        budget.tick()?;
        match logic.formulas.shape(formula) {
            Shape::And(parts) | Shape::Or(parts) => pending.extend(parts.iter().rev()),
            Shape::Literal(literal)
                if literal.term().vars().all(is_nameable) && !candidates.contains(&formula) =>
            {
                candidates.push(formula);
            }
            _ => {}
        }
    }
    let fails = logic.and([possible, fails]);
    let can_hold = |logic: &mut Lowered, parts: &[Formula], also: Formula| {
        let all = logic.and(parts.iter().copied().chain([also]));
        Ok::<_, Stop>(logic.satisfy(all, &Assignment::default())?.is_some())
    };
    let mut useful = Vec::new();
    for candidate in candidates {
        if can_hold(logic, &[candidate], possible)? && can_hold(logic, &[!candidate], possible)? {
            useful.push(candidate);
        }
    }
    // Each conjunction, with the place of the next comparison that may be added to it.
    let mut conjunctions = vec![(Vec::new(), 0)];
    for _ in 0..MOST_COMPARISONS {
        let mut best: Option<Vec<Formula>> = None;
        for (shorter, next) in std::mem::take(&mut conjunctions) {
            for (place, added) in useful.iter().enumerate().skip(next) {
                let longer = [&shorter[..], &[*added]].concat();
                if !can_hold(logic, &longer, possible)? {
                    continue;
                } else if can_hold(logic, &longer, fails)? {
                    conjunctions.push((longer, place + 1));
                    continue;
                }
                let beyond = logic.and(longer.iter().copied());
                let beyond = logic.and([possible, !beyond]);
                if best
                    .as_ref()
                    .map_or(Ok(false), |best| can_hold(logic, best, beyond))
                    .map(|stays| !stays)?
                {
                    best = Some(longer);
                }
            }
        }
        if let Some(best) = best {
            let mut merged = logic.and(best.iter().copied());
            // Bounds that leave no slack are plainer as an equation.
            for bound in best.iter().filter(|_| best.len() > 1) {
                let Shape::Literal(literal) = logic.formulas.shape(*bound) else { continue };
                let tight = logic.formulas.zero(literal.term().clone());
                if !can_hold(logic, &[merged, !tight], possible)? && !can_hold(logic, &[tight], fails)? {
                    merged = tight;
                }
            }
            return Ok(Some(Repair::Facts(match written(&logic.formulas, merged)? {
                Pure::And(parts) => parts,
                fact => vec![fact],
            })));
        }
    }
    Ok(None)
}
