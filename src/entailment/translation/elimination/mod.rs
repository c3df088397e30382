//! Cooper's elimination of a leaf's variables as the textbook has it, for a reader to follow.
//!
//! The leaf `∀x. Π → ⋁ ∃yᵢ. Πᵢ` is valid when its negation `∃x. Π ∧ ⋀ ¬∃yᵢ. Πᵢ` is false. The quantifiers go from the
//! inside out, one variable at a time, which leaves true or false. The solver is asked only where a variable has too
//! many test points to list, to pick out those that matter. No verdict rests on this.

mod isolated;
mod lines;
mod plain;

use std::collections::BTreeSet;

use self::isolated::{Bound, Isolated};
pub use self::lines::{Cut, Elimination, Line, Point, Round, Step};
use self::plain::simplified;
use super::Call;
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::heap::{Logic, Lowered, Pure, written};
use crate::presburger::{Formula, Int, Linear, Shape, Solver, Var};

/// Every test point is listed if there are at most this many, and they make at most so many terms.
const ALL_POINTS: i64 = 16;
const TERMS_AT_ALL_POINTS: i64 = 600;
/// Otherwise at most this many may matter.
const MOST_POINTS: usize = 64;
/// How many terms all the lines may have together.
const MOST_TERMS: usize = 100_000;

impl Elimination {
    /// The lines for a leaf, as far as the budget reaches.
    pub fn of(leaf: &Call, goal: &Goal, budget: &Budget) -> Elimination {
        let (renamed, logic) = (Var(leaf.next_fresh), Lowered::new(leaf.next_fresh + 1, budget));
        let mut writer = Writer { rounds: vec![Round::default()], renamed, logic, terms: 0 };
        let outcome = writer.run(leaf, goal);
        writer.rounds.retain(|round| !round.lines.is_empty());
        Elimination { rounds: writer.rounds, renamed, outcome }
    }
}

struct Writer {
    rounds: Vec<Round>,
    renamed: Var,
    logic: Lowered,
    /// How many terms have been written.
    terms: usize,
}

impl Writer {
    fn write(&mut self, step: Step, formula: Pure) -> Result<(), Cut> {
        self.terms += terms_in(&formula);
        self.round().lines.push(Line { step, formula });
        if self.terms > MOST_TERMS { Err(Cut::Length) } else { Ok(self.logic.budget().tick()?) }
    }

    fn round(&mut self) -> &mut Round {
        self.rounds.last_mut().expect("there is a first round")
    }

    fn run(&mut self, leaf: &Call, goal: &Goal) -> Result<bool, Cut> {
        self.write(Step::Leaf, leaf.leaf(goal))?;
        let mut parts = vec![(None, leaf.left.conjunction())];
        parts.extend(leaf.right.iter().map(|member| {
            (
                Some(member.number),
                !member.pair.conjunction().closed_over(&goal.succedents[member.succedent].exists),
            )
        }));
        let body = |parts: &[(_, Pure)]| Pure::all(parts.iter().map(|(_, part)| part.clone()));
        let mut free = BTreeSet::new();
        add_free(&body(&parts), &mut free);
        let free = Vec::from_iter(free);
        self.write(Step::Negate, body(&parts).closed_over(&free))?;
        if parts.iter_mut().map(|(_, part)| remove_forall(part)).sum::<usize>() > 0 {
            self.write(Step::Dual, body(&parts).closed_over(&free))?;
        }
        for place in 0..parts.len() {
            while !matches!(body(&parts), Pure::Bool(_))
                && let (member, part) = &mut parts[place]
                && let Some(quantified) = innermost(part)
            {
                self.rounds.push(Round::default());
                self.write(Step::Pick { member: *member }, quantified.clone())?;
                let Pure::Exists(vars, inner) = &*quantified else { unreachable!("no ∀ is left") };
                *quantified = self.block(vars, inner)?;
                self.write(Step::PutBack, body(&parts).closed_over(&free))?;
            }
        }
        self.rounds.push(Round::default());
        Ok(self.block(&free, &body(&parts))? == Pure::Bool(false))
    }

    /// Eliminates `∃vars. body`, which is the last line. `body` has no quantifier.
    fn block(&mut self, vars: &[Var], body: &Pure) -> Result<Pure, Cut> {
        let (mut vars, mut body) = (vars.to_vec(), body.clone());
        loop {
            let formula = simplified(&mut self.logic, &body)?;
            let (plain, occurring) =
                (written(&self.logic.formulas, formula)?, self.logic.formulas.variables(formula));
            vars.retain(|var| occurring.binary_search(var).is_ok());
            self.write(Step::Simplify, plain.clone().closed_over(&vars))?;
            if vars.is_empty() {
                return Ok(plain);
            }
            if self.round().var.is_some() {
                self.rounds.push(Round::default());
            }
            body = self.remove_easiest(&mut vars, formula)?;
        }
    }

    /// Takes from `vars` the one with the fewest test points, and returns `∃var. formula` without a quantifier.
    fn remove_easiest(&mut self, vars: &mut Vec<Var>, formula: Formula) -> Result<Pure, Cut> {
        let formulas = &self.logic.formulas;
        let conjuncts =
            if let Shape::And(parts) = formulas.shape(formula) { parts.to_vec() } else { vec![formula] };
        let mentions: Vec<_> = conjuncts.iter().map(|part| formulas.variables(*part)).collect();
        let mentioning = |var: Var, wanted: bool| -> Vec<Formula> {
            let parts = conjuncts.iter().zip(&mentions);
            parts
                .filter(|(_, vars)| vars.binary_search(&var).is_ok() == wanted)
                .map(|(part, _)| *part)
                .collect()
        };
        let mut costs = Vec::new();
        for var in vars.iter().copied() {
            let mut trial = Isolated::new(formulas, var, &mentioning(var, true))?;
            let multiple = trial.scale(&formulas.budget)?;
            trial.rename(var, &multiple);
            let count = match trial.equation() {
                Some(_) => Int::ZERO,
                None => Int::from(trial.bounds().len() as i64) * trial.period(&formulas.budget)?.1,
            };
            costs.push((count, multiple, trial.size(), var));
        }
        let (.., var) = costs.into_iter().min().expect("a variable is left");
        vars.retain(|other| *other != var);
        let mut isolated = Isolated::new(formulas, var, &mentioning(var, true))?;
        let outside = mentioning(var, false).into_iter().map(|part| written(formulas, part));
        let outside = Pure::all(outside.collect::<Result<Vec<_>, Stop>>()?);
        let line = |inside: Pure| Pure::all([outside.clone(), inside]).closed_over(vars);
        let quantified =
            |isolated: &Isolated| line(isolated.at(&isolated.var.into()).closed_over(&[isolated.var]));

        self.round().var = Some(var);
        self.write(Step::Normalise { says_natural: isolated.says_natural }, quantified(&isolated))?;
        let multiple = isolated.scale(self.logic.budget())?;
        if !multiple.is_one() {
            self.write(Step::Scale { multiple: multiple.clone() }, quantified(&isolated))?;
            isolated.rename(self.renamed, &multiple);
            self.write(Step::Rename { multiple }, quantified(&isolated))?;
        }
        let (values, left_out) = match isolated.equation() {
            Some(value) => (vec![value.clone()], Int::ZERO),
            None => {
                let (bounds, (moduli, period)) = (isolated.bounds(), isolated.period(self.logic.budget())?);
                self.write(
                    Step::Bounds { bounds: bounds.clone(), moduli, period: period.clone() },
                    quantified(&isolated),
                )?;
                self.test_points(&isolated, &outside, &bounds, &period)?
            }
        };
        let points = values.into_iter().map(|value| {
            let formula = isolated.at(&value);
            let simplified = simplified(&mut self.logic, &formula)?;
            Ok(Point { value, formula, simplified: written(&self.logic.formulas, simplified)? })
        });
        let points = points.collect::<Result<Vec<_>, Stop>>()?;
        let disjunction = Pure::any(points.iter().map(|point| point.formula.clone()));
        let result =
            Pure::all([outside.clone(), Pure::any(points.iter().map(|point| point.simplified.clone()))]);
        self.write(
            Step::Points { points, is_equation: isolated.equation().is_some(), left_out },
            line(disjunction),
        )?;
        Ok(result)
    }

    /// The values to try, and how many of the textbook's are left out, since they add nothing where `outside` holds.
    fn test_points(
        &mut self,
        isolated: &Isolated,
        outside: &Pure,
        bounds: &[Bound],
        period: &Int,
    ) -> Result<(Vec<Linear>, Int), Cut> {
        let (count, body) = (Int::from(bounds.len() as i64) * period, isolated.at(&isolated.var.into()));
        let is_short = count <= ALL_POINTS.into()
            && &count * Int::from(terms_in(&body) as i64) <= TERMS_AT_ALL_POINTS.into();
        if let Some(period) = period.to_i64().filter(|_| is_short || count.is_one()) {
            let above =
                |bound: &Bound| (1..=period).map(|offset| bound.term.plus(offset)).collect::<Vec<_>>();
            return Ok((bounds.iter().flat_map(above).collect(), Int::ZERO));
        }
        let possible = self.logic.all([outside, &body], Lowered::pure)?;
        let (mut solver, mut chosen) = (Solver::with(&mut self.logic.formulas, possible)?, Vec::new());
        while let Some(model) = solver.check(&mut self.logic.formulas, &[])? {
            if chosen.len() == MOST_POINTS {
                return Err(Cut::Points(count));
            }
            // The body stays true as the variable slides down to the nearest bound in whole periods.
            let gaps =
                bounds.iter().map(|bound| model.get(isolated.var) - bound.term.value(&model)).zip(0usize..);
            let (gap, place) =
                gaps.filter(|(gap, _)| gap.is_positive()).min().expect("a conjunct is a lower bound");
            let offset = (gap - Int::ONE).modulo(period) + Int::ONE;
            let covered = self.logic.pure(&isolated.at(&bounds[place].term.plus(offset.clone())))?;
            solver.assert(&mut self.logic.formulas, !covered)?;
            chosen.push((place, offset));
        }
        chosen.sort_unstable();
        let left_out = count - Int::from(chosen.len() as i64);
        Ok((chosen.into_iter().map(|(place, offset)| bounds[place].term.plus(offset)).collect(), left_out))
    }
}

fn terms_in(pure: &Pure) -> usize {
    let mut count = 0;
    pure.for_each_term(&mut |_| count += 1);
    count
}

fn parts_of(pure: &mut Pure) -> Vec<&mut Pure> {
    match pure {
        Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => Vec::new(),
        Pure::Not(body) | Pure::Exists(_, body) | Pure::Forall(_, body) => vec![body],
        Pure::And(parts) | Pure::Or(parts) => parts.iter_mut().collect(),
        Pure::Implies(premise, conclusion) => vec![premise, conclusion],
    }
}

/// Writes each `∀` as `¬∃¬`, and returns how many there were.
fn remove_forall(pure: &mut Pure) -> usize {
    let inside = parts_of(pure).into_iter().map(remove_forall).sum();
    let Pure::Forall(vars, body) = pure else { return inside };
    *pure = !Pure::Exists(vars.clone(), Box::new(!Pure::clone(body)));
    inside + 1
}

/// The first `∃` that has no other inside.
fn innermost(pure: &mut Pure) -> Option<&mut Pure> {
    fn has_one(pure: &mut Pure) -> bool {
        matches!(pure, Pure::Exists(..)) || parts_of(pure).into_iter().any(has_one)
    }
    match parts_of(pure).into_iter().position(has_one) {
        Some(place) => innermost(parts_of(pure).swap_remove(place)),
        None => matches!(pure, Pure::Exists(..)).then_some(pure),
    }
}

/// Outside the size condition, a variable can be free in Π and bound in a member of S.
fn add_free(pure: &Pure, free: &mut BTreeSet<Var>) {
    match pure {
        Pure::Bool(_) | Pure::Compare(..) | Pure::Remainder(..) => {
            pure.for_each_term(&mut |term| free.extend(term.vars()))
        }
        Pure::Not(body) => add_free(body, free),
        Pure::And(parts) | Pure::Or(parts) => parts.iter().for_each(|part| add_free(part, free)),
        Pure::Implies(premise, conclusion) => {
            [premise, conclusion].into_iter().for_each(|part| add_free(part, free))
        }
        Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
            let mut inside = BTreeSet::new();
            add_free(body, &mut inside);
            free.extend(inside.difference(&vars.iter().copied().collect()));
        }
    }
}
