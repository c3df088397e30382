//! Conjectures that one predicate entails another, with the arguments read off its smallest unfoldings.

use std::sync::Arc;

use super::conjecture::compact;
use super::library::Library;
use super::refute::{Effort, Refuter, Trial};
use super::unfoldings::Unfoldings;
use crate::budget::Stop;
use crate::heap::predicate::Argument;
use crate::kernel::induction::{Heap, Kind, Part, Rule, Source, Statement, Syntax, Truth, Usage, renaming};

/// So many unfoldings are read.
const SAMPLES: usize = 4;

const MOST_TARGETS: usize = 4;

/// `from(x…) ⊢ ∃y…. to(…)`, where each argument is a parameter of `from` if one fits, unless it has a small counterexample.
pub fn conversion(from: Kind, to: Kind, refuter: Refuter, effort: Effort) -> Result<Option<Statement>, Stop> {
    let Refuter { system, sizes, budget, .. } = refuter;
    let Some((source, target)) = system.definition(from).zip(system.definition(to)) else { return Ok(None) };
    let mut names = source.names.clone();
    let unknowns = renaming(&target.parameters, &target.names, &mut names);
    let left = Heap { parts: vec![source.head(from)], ..Heap::default() };
    let exists = unknowns.iter().filter_map(|(_, unknown)| unknown.as_var()).collect();
    let mut right = Heap { exists, facts: Vec::new(), parts: vec![target.head(to).bound(&unknowns)] };

    let mut terms = left.parts[0].arguments.clone();
    for parameter in &left.parts[0].arguments {
        if let Argument::Sequence(sequence) = parameter {
            terms.extend([
                Argument::Sequence(sequence.reversed()),
                Argument::Number(sequence.length().into()),
            ]);
        }
    }
    terms.push(Argument::Number(0.into()));
    let mut fitting: Vec<Option<Vec<usize>>> = vec![None; unknowns.len()];
    let mut unfoldings = Unfoldings::new((system, sizes), &names, &left, terms.clone(), effort.steps);
    for _ in 0..SAMPLES {
        let Some(mut unfolding) = unfoldings.next(budget)? else { break };
        let Some(sample) = refuter.sample(&unfolding, &[], &[])? else { continue };
        let Truth::True(derivation) = refuter.truth(&unfolding, &sample, &right, effort)? else {
            return Ok(None);
        };
        let mut witnesses = right.parts[0].arguments.clone();
        let open = refuter.condition(&mut unfolding, &sample, &right, &derivation, &mut witnesses)?.exists;
        for (witness, fitting) in witnesses.iter().zip(&mut fitting) {
            if !witness.mentions(|var| open.contains(&var)) {
                let fitting = fitting.get_or_insert_with(|| (0..terms.len()).collect());
                fitting.retain(|term| unfolding.tracked[*term] == *witness);
            }
        }
    }
    for (argument, fitting) in right.parts[0].arguments.iter_mut().zip(fitting) {
        if let Some(term) = fitting.unwrap_or_default().first() {
            *argument = terms[*term].clone();
        }
    }
    right.simplify(&names, budget)?;
    let mut statement = Statement { names: Arc::new(names), left, frame: Vec::new(), right: vec![right] };
    let passes =
        |statement: &_| Ok(matches!(refuter.trial(statement, effort)?, Trial::Passed | Trial::Exhausted));
    if !passes(&statement)? {
        return Ok(None);
    }
    // An argument that may be many things, such as a bound, says most as a parameter that is left over.
    for variable in statement.right[0].exists.clone() {
        for parameter in &source.parameters {
            let is_spare = !statement.right.mentions(|var| var == *parameter);
            if is_spare && statement.names.is_sequence(variable) == statement.names.is_sequence(*parameter) {
                let mut sharper = statement.clone();
                sharper.right[0].exists.retain(|var| *var != variable);
                sharper.bind(&[(variable, Argument::of(*parameter, &statement.names))]);
                if passes(&sharper)? {
                    statement = sharper;
                    break;
                }
            }
        }
    }
    Ok(Some(compact(&statement).0))
}

/// Each recursive predicate on the left, with each one that the right needs.
pub fn pairs(library: &Library, goal: &Statement) -> Vec<(Kind, Kind)> {
    let Library { profiles, system, .. } = library;
    let wanted: Vec<Kind> = goal.right.iter().flat_map(|right| &right.parts).map(|part| part.kind).collect();
    let is_target = |kind: &Kind| {
        let is_wrapped = |outer: &Kind| !profiles.of(*outer).is_recursive && profiles.reaches(*outer, *kind);
        profiles.of(*kind).is_recursive && (wanted.contains(kind) || wanted.iter().any(is_wrapped))
    };
    let targets: Vec<Kind> =
        (0..system.predicates.len()).map(Kind::Call).filter(is_target).take(MOST_TARGETS).collect();
    let mut sources: Vec<Kind> = goal.left.parts.iter().map(|part| part.kind).collect();
    sources.retain(|kind| matches!(kind, Kind::Call(_)) && profiles.of(*kind).is_recursive);
    sources.sort_by_key(|kind| (wanted.contains(kind), *kind));
    sources.dedup();
    let pairs = sources.into_iter().flat_map(|from| targets.iter().map(move |to| (from, *to)));
    pairs.filter(|(from, to)| from != to).collect()
}

/// The uses of a conversion, which is the lemma at this place, on each call that it fits. The last call comes first, so
/// that none moves another.
pub fn applications(place: usize, conversion: &Statement, goal: &Statement) -> Vec<Rule> {
    let head = &conversion.left.parts[0];
    let calls = goal.left.parts.iter().enumerate().rev().filter(|(_, part)| part.kind == head.kind);
    let application = |(part, call): (usize, &Part)| {
        let values =
            head.arguments.iter().filter_map(Argument::as_var).zip(call.arguments.iter().cloned()).collect();
        Rule::Apply {
            source: Source::Lemma(place),
            usage: Usage { values, parts: vec![part], frame: Vec::new() },
        }
    };
    calls.map(application).collect()
}
