//! Finds a summary for each predicate, by dropping candidates until the rest are inductive (Flanagan and Leino's Houdini).
//!
//! The candidates compare two parameters, repeat a fact of the definition, or say that a parameter is one of the
//! predicate's addresses, either always or unless the facts of an empty case hold.

use super::profile::Profiles;
use crate::budget::{Budget, Stop};
use crate::heap::Relation::{Eq, Ge, Le, Lt, Ne};
use crate::heap::{Logic, Lowered, Pure, Term};
use crate::kernel::induction::{Definition, Heap, Kind, Summary, Syntax, System, Theory};
use crate::presburger::{Assignment, Var};

/// Parameters after these are in no candidate.
const MOST_PARAMETERS: usize = 10;

/// Of the facts of a definition, only so many are candidates.
const MOST_FACTS: usize = 16;

pub fn summaries(system: &System, profiles: &Profiles, budget: &Budget) -> Result<Vec<Summary>, Stop> {
    let count = system.predicates.len();
    let mut summaries = Vec::new();
    for kind in (0..count).map(Kind::Call) {
        budget.tick()?;
        summaries.push(candidates(system, kind, &profiles.of(kind).numeric));
    }
    let mut is_stale = vec![true; count];
    // A predicate comes after those that it calls, unless they call it too.
    let mut order: Vec<usize> = (0..count).collect();
    order
        .sort_by_cached_key(|place| profiles.of(Kind::Call(*place)).reaches.iter().filter(|is| **is).count());
    while let Some(&predicate) = order.iter().find(|predicate| is_stale[**predicate]) {
        is_stale[predicate] = false;
        let mut changed = false;
        let kind = Kind::Call(predicate);
        let first_fresh = system.definition(kind).map_or(0, |definition| definition.names.count());
        for case in system.cases(kind).unwrap_or_default() {
            let theory = Theory { system, summaries: &summaries };
            if let Some(weaker) = weaken(theory, predicate, case, &mut Lowered::new(first_fresh, budget))? {
                (summaries[predicate], changed) = (weaker, true);
            }
        }
        for (caller, is_stale) in is_stale.iter_mut().enumerate().filter(|_| changed) {
            let cases = system.cases(Kind::Call(caller)).unwrap_or_default();
            *is_stale |= cases.iter().flat_map(|case| &case.parts).any(|part| part.kind == kind);
        }
        budget.check()?;
    }
    summaries.iter_mut().for_each(drop_redundant);
    Ok(summaries)
}

fn candidates(system: &System, kind: Kind, numeric: &[bool]) -> Summary {
    let Some(definition @ Definition { cases: Some(_), .. }) = system.definition(kind) else {
        return Summary::default();
    };
    let parameters: Vec<(Var, bool)> =
        definition.parameters.iter().copied().zip(numeric.iter().copied()).take(MOST_PARAMETERS).collect();
    let mut facts = Vec::new();
    for &(one, is_numeric) in &parameters {
        facts.extend(is_numeric.then(|| Pure::Compare(0.into(), Lt, one.into())));
        for &(other, _) in parameters.iter().filter(|other| other.0 != one && other.1 == is_numeric) {
            let relations: &[_] = if is_numeric {
                &[Lt, Le]
            } else if one < other {
                &[Ne, Eq]
            } else {
                &[]
            };
            facts.extend(relations.iter().map(|relation| Pure::Compare(one.into(), *relation, other.into())));
        }
    }
    for fact in definition.cases.iter().flatten().flat_map(|case| &case.facts).take(MOST_FACTS) {
        let Pure::Compare(left, relation, right) = fact.necessary() else { continue };
        let is_new = left.vars().chain(right.vars()).count() > 2
            || !left.constant().is_zero()
            || !right.constant().is_zero();
        if is_new && !fact.mentions(|var| !definition.parameters.contains(&var)) {
            let relations = if relation == Eq { vec![Le, Ge] } else { vec![relation] };
            facts.extend(
                relations.into_iter().map(|relation| Pure::Compare(left.clone(), relation, right.clone())),
            );
        }
    }
    let addresses = parameters.iter().filter(|(var, _)| !definition.names.is_sequence(*var));
    let mut owns: Vec<(Pure, Term)> = addresses.map(|(var, _)| (Pure::Bool(true), (*var).into())).collect();
    let empty = emptiness(system, kind, 3);
    if !matches!(empty, Pure::Bool(_)) {
        facts.extend(facts.clone().into_iter().map(|fact| Pure::Or(vec![empty.clone(), fact])));
        owns.extend(owns.clone().into_iter().map(|(_, address)| (!empty.clone(), address)));
    }
    facts.insert(0, Pure::Bool(false));
    Summary { facts, owns }
}

/// What the parameters satisfy in the cases that may have no cell.
fn emptiness(system: &System, kind: Kind, depth: usize) -> Pure {
    let Some(Definition { parameters, cases: Some(cases), .. }) =
        system.definition(kind).filter(|_| depth > 0)
    else {
        return Pure::Bool(false);
    };
    let empty = cases
        .iter()
        .filter(|case| case.parts.len() <= 4 && case.parts.iter().all(|part| part.ends().is_none()));
    Pure::any(empty.take(4).map(|case| {
        let calls = case.parts.iter().filter_map(|part| {
            Some(emptiness(system, part.kind, depth - 1).bound(&system.definition(part.kind)?.binding(part)))
        });
        let calls = calls.flat_map(|pure| if let Pure::And(parts) = pure { parts } else { vec![pure] });
        let facts = case.facts.iter().map(|fact| fact.necessary()).chain(calls);
        Pure::all(facts.filter(|fact| !fact.mentions(|var| !parameters.contains(&var))))
    }))
}

/// The part of a predicate's summary that one case keeps, unless that is all of it.
fn weaken(
    theory: Theory,
    predicate: usize,
    case: &Heap,
    logic: &mut Lowered,
) -> Result<Option<Summary>, Stop> {
    let Summary { facts, owns } = &theory.summaries[predicate];
    let known = theory.known(&case.facts, &case.parts, logic)?;
    if Lowered::is(&known, false) {
        return Ok(None);
    }
    let owned =
        owns.iter().map(|(when, address)| Pure::any([!when.clone(), theory.owned(&case.parts, address)]));
    let claims = facts.iter().cloned().chain(owned).map(|claim| logic.pure(&claim).map(Some));
    let mut claims = claims.collect::<Result<Vec<_>, Stop>>()?;
    loop {
        let all = logic.and(claims.iter().flatten().copied());
        let fails = logic.and([known, !all]);
        let Some(model) = logic.satisfy(fails, &Assignment::default())? else { break };
        claims
            .iter_mut()
            .for_each(|claim| *claim = claim.filter(|claim| logic.formulas.is_true(*claim, &model)));
    }
    let (mut weaker, mut kept) = (theory.summaries[predicate].clone(), claims.iter().map(Option::is_some));
    weaker.facts.retain(|_| kept.next() == Some(true));
    weaker.owns.retain(|_| kept.next() == Some(true));
    Ok(claims.contains(&None).then_some(weaker))
}

fn drop_redundant(summary: &mut Summary) {
    let Summary { facts, owns } = summary.clone();
    if facts.contains(&Pure::Bool(false)) {
        *summary = Summary { facts: vec![Pure::Bool(false)], owns: Vec::new() };
        return;
    }
    let strict = |fact: &Pure| match fact {
        Pure::Compare(left, Le, right) => Some(Pure::Compare(left.clone(), Lt, right.clone())),
        _ => None,
    };
    summary.facts.retain(|fact| match fact {
        Pure::Or(parts) => {
            let stronger = strict(&parts[1]).map(|strict| Pure::Or(vec![parts[0].clone(), strict]));
            !facts.contains(&parts[1]) && stronger.is_none_or(|stronger| !facts.contains(&stronger))
        }
        _ => strict(fact).is_none_or(|stronger| !facts.contains(&stronger)),
    });
    let always = |address: &Term| owns.contains(&(Pure::Bool(true), address.clone()));
    summary.owns.retain(|(when, address)| *when == Pure::Bool(true) || !always(address));
}
