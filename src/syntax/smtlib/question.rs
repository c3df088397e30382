//! The entailment that a `check-sat` asks about: what is asserted entails what is asserted to be false. It is valid
//! exactly if the answer is `unsat`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::{Case, Multiplier, Unfit};
use super::naturals::rewrite;
use super::script::{CheckSat, Script};
use super::signs::Signed;
use super::terms::join;
use super::unit::Unit;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Body, Call, InductiveEntailment, InductiveHeap, Predicate};
use crate::heap::{Assertion, Entailment, Names, Problem, Sequent, SymbolicHeap};
use crate::syntax::{Diagnostic, Span};

/// Past this many cases, a question without predicates is better left as it was written.
const FEW_CASES: usize = 16;

/// Formulas, each with the place of its command.
type Side<'a> = Vec<(&'a Assertion, &'a Span)>;

impl Script {
    /// The budget is for finding which integers are natural.
    pub fn question(&self, check: &CheckSat, budget: &Budget) -> Result<Result<Problem, Stop>, Diagnostic> {
        let mut units = self.units(check);
        let has_calls = units.len() > 1;
        let mut naturals = FxHashSet::default();
        let mut multiplied = multiply(&units);
        if has_calls || multiplied.is_ok() {
            let (cases, antecedents) = multiplied.as_ref().map_err(|(unfit, span)| {
                Diagnostic::new(span, format!("{unfit} is not supported together with recursive predicates"))
            })?;
            if self.layout.is_tagged() && sees_other_cells(cases, *antecedents) {
                let message = "a pure formula as a part of the heap is not supported together with several kinds of cell, or one without fields";
                return Err(Diagnostic::new(&check.span, message));
            }
            let signed = Signed { layout: &self.layout, units: &units, cases, antecedents: *antecedents };
            if units.iter().any(|unit| !unit.integers.is_empty()) {
                match signed.naturals(budget) {
                    Ok(found) => naturals = found,
                    Err(stop) => return Ok(Err(stop)),
                }
            }
        }
        rewrite(&mut units, &self.layout, &naturals);
        if multiplied.is_ok() {
            multiplied = multiply(&units);
        }
        let width = self.layout.width();
        match multiplied {
            Ok((cases, antecedents)) if has_calls => {
                return Ok(Ok(inductive(units, cases, antecedents, width)));
            }
            Ok((cases, antecedents)) => {
                if let Some(symbolic) = symbolic(&units[0].names, &cases[0], antecedents, width) {
                    return Ok(Ok(Problem::Symbolic(symbolic)));
                }
            }
            Err((unfit, span)) if has_calls || self.layout.is_tagged() => {
                let other = if has_calls {
                    "recursive predicates"
                } else {
                    "several kinds of cell, or one without fields"
                };
                return Err(Diagnostic::new(
                    &span,
                    format!("{unfit} is not supported together with {other}"),
                ));
            }
            Err(_) => {}
        }
        let [left, right] =
            sides(&units[0]).map(|side| side.into_iter().map(|(part, _)| part.clone()).collect());
        Ok(Ok(Problem::General(Sequent {
            names: units[0].names.clone(),
            width,
            variables: Vec::new(),
            predicates: Default::default(),
            definitions: Vec::new(),
            antecedent: join(left, true),
            succedent: join(right, false),
        })))
    }

    /// The predicates that the question calls, directly or not, and then its assertions. Calls are numbered to match.
    fn units(&self, check: &CheckSat) -> Vec<Unit> {
        let mut units = vec![self.assertions.clone()];
        units[0].formulas.truncate(check.assertions);
        let (mut numbers, mut done) = (FxHashMap::default(), 0);
        while done < units.len() {
            let mut unit = std::mem::take(&mut units[done]);
            let written = std::mem::take(&mut unit.calls);
            let mut pending: Vec<_> = unit.formulas.iter_mut().rev().map(|(formula, _)| formula).collect();
            while let Some(formula) = pending.pop() {
                if let Assertion::Variable(call) = formula {
                    let (callee, arguments) = &written[*call];
                    let number = *numbers.entry(*callee).or_insert_with(|| {
                        units.push(self.predicates[*callee].clone());
                        units.len() - 2
                    });
                    *call = unit.calls.len();
                    unit.calls.push((number, arguments.clone()));
                }
                pending.extend(formula.operands_mut().into_iter().rev());
            }
            units[done] = unit;
            done += 1;
        }
        units.rotate_left(1);
        units
    }
}

/// The conjuncts of the assertions: those that are no negations, and what the others negate.
fn sides(unit: &Unit) -> [Side<'_>; 2] {
    let [mut left, mut right] = [Side::new(), Side::new()];
    let mut pending: Side = unit.formulas.iter().rev().map(|(formula, span)| (formula, span)).collect();
    while let Some((formula, span)) = pending.pop() {
        match formula {
            Assertion::And(parts) => pending.extend(parts.iter().rev().map(|part| (part, span))),
            Assertion::Not(body) => right.push((body, span)),
            _ => left.push((formula, span)),
        }
    }
    [left, right]
}

/// The cases of each unit, and how many of the last one's are antecedents.
type Multiplied = (Vec<Vec<Case>>, usize);

fn multiply(units: &[Unit]) -> Result<Multiplied, (Unfit, Span)> {
    let (mut multiplier, mut all) = (Multiplier::default(), Vec::new());
    let (top, predicates) = units.split_last().expect("the assertions are a unit");
    for (body, span) in predicates.iter().flat_map(|unit| &unit.formulas) {
        all.push(multiplier.cases(body).map_err(|unfit| (unfit, span.clone()))?);
    }
    let [left, right] = sides(top);
    let mut cases = vec![Case { is_open: true, ..Case::default() }];
    for (formula, span) in left {
        let product = multiplier.cases(formula).and_then(|factor| multiplier.product(cases, &factor, true));
        cases = product.map_err(|unfit| (unfit, span.clone()))?;
    }
    let antecedents = cases.len();
    for (formula, span) in right {
        cases.extend(multiplier.cases(formula).map_err(|unfit| (unfit, span.clone()))?);
    }
    all.push(cases);
    Ok((all, antecedents))
}

/// Whether the answer could turn on cells that no atom of the antecedent describes, and that may be of no kind.
fn sees_other_cells(cases: &[Vec<Case>], antecedents: usize) -> bool {
    let (top, predicates) = cases.split_last().expect("the assertions are a unit");
    let (left, right) = top.split_at(antecedents);
    !right.iter().all(Case::is_pure) && predicates.iter().flatten().chain(left).any(|case| case.is_open)
}

fn base(case: &Case) -> SymbolicHeap {
    SymbolicHeap { exists: case.exists.clone(), pure: case.pure.clone(), spatial: Some(case.cells.clone()) }
}

fn symbolic(names: &Names, cases: &[Case], antecedents: usize, width: usize) -> Option<Entailment> {
    let is_pure = cases.iter().all(Case::is_pure);
    if cases.len() > FEW_CASES || !is_pure && cases.iter().any(|case| case.is_open) {
        return None;
    }
    let heap = |case| if is_pure { SymbolicHeap { spatial: None, ..base(case) } } else { base(case) };
    let [antecedents, succedents] =
        [&cases[..antecedents], &cases[antecedents..]].map(|side| side.iter().map(heap).collect());
    Some(Entailment { names: names.clone(), width, antecedents, succedents })
}

fn inductive(mut units: Vec<Unit>, cases: Vec<Vec<Case>>, antecedents: usize, width: usize) -> Problem {
    let any_heap = units.len() - 1;
    let heap = |unit: &Unit, case: &Case| {
        let call = |call: &usize| {
            let (predicate, arguments) = unit.calls[*call].clone();
            Call { predicate, arguments: arguments.into_iter().map(Argument::Number).collect() }
        };
        let rest = case.is_open.then(|| Call { predicate: any_heap, arguments: Vec::new() });
        InductiveHeap {
            base: base(case),
            sequence_facts: Vec::new(),
            calls: case.calls.iter().map(call).chain(rest).collect(),
        }
    };
    let mut heaps: Vec<Vec<_>> = units
        .iter()
        .zip(&cases)
        .map(|(unit, cases)| cases.iter().map(|case| heap(unit, case)).collect())
        .collect();
    let (top, mut left) = units.pop().zip(heaps.pop()).expect("the assertions are a unit");
    let predicate = |(Unit { name, names, parameters, .. }, cases)| Predicate {
        name,
        names,
        parameters,
        body: Body::Cases(cases),
    };
    let any_heap = cases.iter().flatten().any(|case| case.is_open).then(|| Predicate {
        name: "true".into(),
        names: Names::default(),
        parameters: Vec::new(),
        body: Body::AnyHeap,
    });
    let predicates = units.into_iter().zip(heaps).map(predicate).chain(any_heap).collect();
    let succedents = left.split_off(antecedents);
    Problem::Inductive(InductiveEntailment {
        names: top.names,
        width,
        predicates,
        antecedents: left,
        succedents,
    })
}
