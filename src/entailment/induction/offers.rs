//! The rules that apply to a goal, for a person to choose from. They need not lead to a proof.

use super::context::{Context, Weight};
use super::library::Library;
use super::usages::{least, usages};
use crate::budget::{Budget, Stop};
use crate::heap::Relation::Eq;
use crate::heap::predicate::Argument;
use crate::heap::{Pure, Term};
use crate::kernel::induction::{Fact, Goal, Heap, Kind, Rule, Source, Statement, Syntax};

/// Of the goal's variables and terms, only so many are offered as values, or compared in a case split.
const MOST_TERMS: usize = 12;

/// The ways to lay a hypothesis, the innermost first, or a lemma over the goal. Some may lack progress.
pub fn applications(
    library: &Library,
    goal: &Goal,
    lemmas: &[Statement],
    budget: &Budget,
) -> Result<Vec<Rule>, Stop> {
    let context = &mut Context::new(goal, library.theory(), budget)?;
    let hypotheses = goal.hypotheses.iter().rev().enumerate();
    let hypotheses =
        hypotheses.map(|(depth, hypothesis)| (Source::Hypothesis(depth), &*hypothesis.statement));
    let lemmas = lemmas.iter().enumerate().map(|(place, lemma)| (Source::Lemma(place), lemma));
    let mut rules = Vec::new();
    for (source, statement) in hypotheses.chain(lemmas) {
        let found = usages(statement, goal, false, context, budget)?;
        rules.extend(found.into_iter().map(|usage| Rule::Apply { source: source.clone(), usage }));
    }
    Ok(rules)
}

pub fn offers(
    library: &Library,
    goal: &Goal,
    lemmas: &[Statement],
    budget: &Budget,
) -> Result<Vec<Rule>, Stop> {
    let mut rules = applications(library, goal, lemmas, budget)?;
    let cases = |kind| library.system.cases(kind).map(<[Heap]>::len);
    for (succedent, heap) in goal.right.iter().enumerate() {
        for (right, wanted) in heap.parts.iter().enumerate() {
            budget.tick()?;
            let partners = goal.left.parts.iter().enumerate();
            let partners = partners.filter(|(_, part)| part.kind == wanted.kind || wanted.kind == Kind::Any);
            rules.extend(partners.map(|(left, _)| Rule::Match { succedent, left, right }));
            let count = cases(wanted.kind).filter(|_| wanted.kind != Kind::Any).unwrap_or(0);
            let choices = (0..count).map(Some).chain((count > 1).then_some(None));
            rules.extend(choices.map(|case| Rule::Fold { succedent, part: right, case }));
        }
    }
    for (part, call) in goal.left.parts.iter().enumerate().filter(|(_, part)| cases(part.kind).is_some()) {
        rules.push(Rule::Unfold { part });
        rules.extend(library.profiles.of(call.kind).is_recursive.then_some(Rule::Induct { part }));
    }
    rules.extend(
        (0..goal.right.len()).filter(|_| goal.right.len() > 1).map(|succedent| Rule::Pick { succedent }),
    );

    let free: Vec<_> = goal.free_variables().into_iter().take(MOST_TERMS).collect();
    let terms: Vec<Argument> = free.iter().map(|var| Argument::of(*var, &goal.names)).collect();
    for (succedent, heap) in goal.right.iter().enumerate() {
        for variable in heap.exists.iter().copied() {
            let is_sequence = goal.names.is_sequence(variable);
            let values = terms.iter().filter(|term| term.as_number().is_none() == is_sequence).cloned();
            let values = values.chain([least(variable, &goal.names)]);
            rules.extend(values.map(|value| Rule::Instantiate { succedent, variable, value }));
        }
    }
    let sequences = free.iter().copied().filter(|var| goal.names.is_sequence(*var));
    rules.extend(sequences.flat_map(|sequence| [false, true].map(|last| Rule::Cases { sequence, last })));
    rules.extend(doubts(library, goal, &terms, budget)?.into_iter().map(|fact| Rule::Split { fact }));
    Ok(rules)
}

/// The facts that may go either way: those on the right, the disjuncts on the left, and the equations between `terms`.
fn doubts(library: &Library, goal: &Goal, terms: &[Argument], budget: &Budget) -> Result<Vec<Fact>, Stop> {
    let (context, binders) = (&mut Context::new(goal, library.theory(), budget)?, goal.binders());
    let disjuncts = goal.left.facts.iter().flat_map(|fact| match fact {
        Fact::Number(Pure::Or(parts)) => parts.iter().cloned().map(Fact::Number).collect(),
        _ => Vec::new(),
    });
    let numbers: Vec<Term> =
        terms.iter().filter_map(Argument::as_number).cloned().chain([0.into()]).collect();
    let equations = numbers.iter().enumerate().flat_map(|(place, one)| {
        numbers[place + 1..].iter().map(|other| Fact::compare(one.clone(), Eq, other.clone()))
    });
    let mut doubts: Vec<Fact> = Vec::new();
    for fact in goal.right.iter().flat_map(|right| right.facts.clone()).chain(disjuncts).chain(equations) {
        let is_new =
            !fact.mentions(|var| binders.contains(&var)) && !doubts.iter().any(|old| old.is_same(&fact));
        if is_new && matches!(context.weigh([&fact])?, Weight::Open(_)) {
            doubts.push(fact);
        }
    }
    Ok(doubts)
}
