//! The ways to lay a lemma or a hypothesis over a goal.
//!
//! Its left side and frame are matched with the goal's part by part. Variables that this leaves open get their values
//! from equations between arguments, and then from matching the parts and the facts of its right side with the goal's.

use std::sync::Arc;

use super::context::{Context, Weight, is_equation};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Sequence};
use crate::heap::{Names, Pure, Relation, Term};
use crate::kernel::induction::{
    Fact, Goal, Heap, Kind, Part, Refusal, Rule, Source, Statement, Syntax, System, Usage, lookup, renaming,
};
use crate::presburger::Var;

/// No more than this many are returned.
const MOST_USAGES: usize = 6;

/// The most pairs of parts that are tried.
const MOST_TRIES: usize = 4000;

struct Overlay<'a> {
    goal: &'a Statement,
    context: &'a mut Context,
    budget: &'a Budget,
    /// The statement, over variables that are numbered on from the goal's.
    pattern: Statement,
    /// Each of its free variables, with what stands for it in the pattern.
    variables: Vec<(Var, Argument)>,
    /// For each part of its left side and frame, the goal's part.
    places: Vec<Option<usize>>,
    tries: usize,
    found: Vec<Usage>,
}

/// The uses of hypotheses, and with `whole` those of lemmas too that take the whole left side. Each comes with what
/// it still requires, if a case split can settle that.
pub fn uses(
    goal: &Goal,
    system: &System,
    proved: &[Statement],
    whole: bool,
    context: &mut Context,
    budget: &Budget,
) -> Result<Vec<(Rule, Option<Fact>)>, Stop> {
    let hypotheses = goal.hypotheses.iter().rev().enumerate();
    let hypotheses =
        hypotheses.map(|(depth, hypothesis)| (Source::Hypothesis(depth), &*hypothesis.statement));
    let lemmas =
        proved.iter().enumerate().filter(|_| whole).map(|(place, lemma)| (Source::Lemma(place), lemma));
    let kinds = |statement: &Statement| {
        let mut kinds: Vec<Kind> =
            statement.right.iter().flat_map(|right| &right.parts).map(|part| part.kind).collect();
        kinds.sort_unstable();
        kinds
    };
    let mut uses = Vec::new();
    for (source, statement) in hypotheses.chain(lemmas) {
        if whole && (statement.left.parts.len() != goal.left.parts.len() || kinds(statement) != kinds(goal)) {
            continue;
        }
        for usage in usages(statement, goal, whole, context, budget)? {
            let rule = Rule::Apply { source: source.clone(), usage };
            let Some(premises) = Refusal::filter(rule.premises(goal, system, proved, budget))? else {
                continue;
            };
            let weight = match (premises.len() > statement.right.len(), premises.first()) {
                (true, Some(condition)) if condition.right.is_empty() => Weight::Refuted,
                (true, Some(condition)) => context.weigh(&condition.right[0].facts)?,
                _ => Weight::Implied,
            };
            match weight {
                Weight::Implied => uses.push((rule, None)),
                Weight::Open(fact) if !is_equation(&fact) => uses.push((rule, Some(fact))),
                _ => {}
            }
        }
    }
    Ok(uses)
}

/// With `whole`, only those that take every part of the goal's left side.
pub fn usages(
    statement: &Statement,
    goal: &Statement,
    whole: bool,
    context: &mut Context,
    budget: &Budget,
) -> Result<Vec<Usage>, Stop> {
    let (wanted, present) = (&statement.left.parts, &goal.left.parts);
    let count = |parts: &[Part], like: &Part| parts.iter().filter(|part| part.kind == like.kind).count();
    if whole && wanted.len() != present.len()
        || wanted.iter().any(|part| count(wanted, part) > count(present, part))
    {
        return Ok(Vec::new());
    }
    let mut names = (*goal.names).clone();
    let variables = renaming(&statement.free_variables(), &statement.names, &mut names);
    let binding = [&variables[..], &renaming(&statement.binders(), &statement.names, &mut names)].concat();
    let pattern = Statement { names: Arc::new(names), ..statement.bound(&binding) };
    let places = vec![None; wanted.len() + statement.frame.len()];
    let mut overlay =
        Overlay { goal, context, budget, pattern, variables, places, tries: 0, found: Vec::new() };
    overlay.extend(&mut Vec::new())?;
    Ok(overlay.found)
}

impl Overlay<'_> {
    fn is_open(&self, var: Var) -> bool {
        var.0 >= self.goal.names.count()
    }

    fn wanted(&self) -> impl Iterator<Item = &Part> {
        self.pattern.left.parts.iter().chain(&self.pattern.frame)
    }

    /// Places the next part: the one of which most is known, with the frame last.
    fn extend(&mut self, binding: &mut Vec<(Var, Argument)>) -> Result<(), Stop> {
        let own = self.pattern.left.parts.len();
        let known = |part: &Part| {
            part.arguments.iter().filter(|a| a.mentions(|var| lookup(binding, var).is_some())).count()
        };
        let unplaced = self.wanted().enumerate().filter(|(index, _)| self.places[*index].is_none());
        let Some((index, wanted)) =
            unplaced.min_by_key(|(index, part)| (*index >= own, std::cmp::Reverse(known(part))))
        else {
            return self.complete(binding);
        };
        let (wanted, goal, before) = (wanted.clone(), self.goal, binding.len());
        let frame = if index < own { &[][..] } else { &goal.frame };
        for (place, part) in
            goal.left.parts.iter().chain(frame).enumerate().filter(|(_, part)| part.kind == wanted.kind)
        {
            self.budget.tick()?;
            self.tries += 1;
            if self.found.len() >= MOST_USAGES || self.tries > MOST_TRIES {
                break;
            }
            if !self.places.contains(&Some(place)) && self.agrees(&wanted, part, binding)? {
                self.places[index] = Some(place);
                self.extend(binding)?;
                self.places[index] = None;
            }
            binding.truncate(before);
        }
        Ok(())
    }

    /// Binds the arguments that are plain variables, and compares those that are known.
    fn agrees(
        &mut self,
        wanted: &Part,
        part: &Part,
        binding: &mut Vec<(Var, Argument)>,
    ) -> Result<bool, Stop> {
        for (argument, found) in wanted.arguments.iter().zip(&part.arguments) {
            let argument = argument.bound(binding);
            match argument.as_var().filter(|var| self.is_open(*var)) {
                Some(var) if argument == Argument::of(var, &self.pattern.names) => {
                    binding.push((var, found.clone()))
                }
                _ if argument.mentions(|var| self.is_open(var))
                    || self.context.equal(&argument, found)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn complete(&mut self, binding: &[(Var, Argument)]) -> Result<(), Stop> {
        let present: Vec<&Part> = self.goal.left.parts.iter().chain(&self.goal.frame).collect();
        let mut equations = Vec::new();
        for (wanted, place) in self.wanted().zip(self.places.iter().flatten()) {
            equations.extend(wanted.bound(binding).equations(present[*place]));
        }
        let values = self.variables.iter().map(|(_, stand_in)| stand_in.bound(binding)).collect();
        let right = self.pattern.right.iter().flat_map(|right| &right.parts).map(|part| part.bound(binding));
        self.settle(Heap { exists: Vec::new(), facts: equations, parts: right.collect() }, values, 3)
    }

    /// Solves the equations of `heap`, whose parts are the pattern's right side.
    fn settle(&mut self, mut heap: Heap, mut values: Vec<Argument>, depth: usize) -> Result<(), Stop> {
        let (names, binders) = (self.pattern.names.clone(), self.pattern.binders());
        let first_open = self.goal.names.count();
        let is_open = |var: Var| var.0 >= first_open && !binders.contains(&var);
        heap.solve(&names, &is_open, &mut |binding| values.try_bind(binding), self.budget)?;
        if heap.is_false() || self.found.len() >= MOST_USAGES {
            return Ok(());
        }
        let mut guides = Vec::new();
        for right in self.goal.right.iter().filter(|_| depth > 0 && values.mentions(is_open)) {
            for (own, other) in
                heap.parts.iter().flat_map(|own| right.parts.iter().map(move |other| (own, other)))
            {
                let pairs = own.arguments.iter().zip(&other.arguments).filter(|(own, other)| {
                    !own.mentions(|var| binders.contains(&var))
                        && !other.mentions(|var| right.exists.contains(&var))
                });
                if own.kind == other.kind {
                    let agreeing = pairs.clone().filter(|(own, other)| own == other).count();
                    let open = pairs.filter(|(own, _)| own.mentions(is_open));
                    guides.push((
                        agreeing,
                        open.map(|(own, other)| Fact::equation(own, other)).collect::<Vec<_>>(),
                    ));
                }
            }
        }
        guides.retain(|(_, equations)| !equations.is_empty());
        if guides.is_empty() && depth > 0 && values.mentions(is_open) {
            guides.extend(self.by_facts(&values, &is_open).into_iter().map(|equation| (0, vec![equation])));
        }
        guides.sort_by_key(|(agreeing, _)| std::cmp::Reverse(*agreeing));
        if guides.is_empty() {
            let open = values.variables().into_iter().filter(|var| is_open(*var));
            values.bind(&open.map(|var| (var, least(var, &names))).collect::<Vec<_>>());
            self.offer(values);
            return Ok(());
        }
        for (_, equations) in guides.into_iter().take(3) {
            let mut guided = heap.clone();
            guided.facts.extend(equations);
            self.settle(guided, values.clone(), depth - 1)?;
        }
        Ok(())
    }

    /// Equations under which a comparison on the pattern's right is one on the goal's, but for their existentials.
    fn by_facts(&self, values: &[Argument], is_open: &dyn Fn(Var) -> bool) -> Vec<Fact> {
        let comparisons = |heaps: &[Heap]| -> Vec<_> {
            let split = |fact: &Fact, exists: &[Var]| {
                let Fact::Number(Pure::Compare(left, relation, right)) = fact else { return None };
                let difference = left.linear() - right.linear();
                let bound = difference.monomials().iter().filter(|(var, _)| exists.contains(var));
                let factors: Vec<_> = bound.map(|(_, factor)| factor.clone()).collect();
                Some((
                    (*relation, factors),
                    Term::from(exists.iter().fold(difference, |rest, var| rest.without(*var))),
                ))
            };
            heaps
                .iter()
                .flat_map(|heap| heap.facts.iter().filter_map(|fact| split(fact, &heap.exists)))
                .collect()
        };
        let stand_ins = self.variables.iter().filter_map(|(_, stand_in)| stand_in.as_var());
        let binding: Vec<_> = stand_ins.zip(values.iter().cloned()).collect();
        let (own, wanted) = (comparisons(&self.pattern.right.bound(&binding)), comparisons(&self.goal.right));
        let pairs = own
            .iter()
            .filter(|(_, rest)| rest.mentions(is_open))
            .flat_map(|one| wanted.iter().map(move |other| (one, other)));
        pairs
            .filter(|(one, other)| one.0 == other.0)
            .map(|(one, other)| Fact::compare(one.1.clone(), Relation::Eq, other.1.clone()))
            .collect()
    }

    fn offer(&mut self, values: Vec<Argument>) {
        let mut parts: Vec<usize> = self.places.iter().flatten().copied().collect();
        let frame = parts.split_off(self.pattern.left.parts.len());
        let values: Vec<_> = self.variables.iter().map(|(var, _)| *var).zip(values).collect();
        if !self.found.iter().any(|other| other.values == values && other.parts == parts) {
            self.found.push(Usage { values, parts, frame });
        }
    }
}

/// 0, or the empty sequence.
pub fn least(var: Var, names: &Names) -> Argument {
    if names.is_sequence(var) { Argument::Sequence(Sequence::default()) } else { Argument::Number(0.into()) }
}
