//! Bounds and congruences on the numbers among the arguments of each base pair.
//!
//! They start out false, and are weakened to admit each point that a production allows and they do not. A bound only
//! takes one of a few values before it is dropped, and a modulus only shrinks, so this ends.

use rustc_hash::FxHashSet;

use super::aliases::Node;
use super::pairs::{Pairs, Production};
use super::rules::node;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Body, Predicate};
use crate::heap::{Logic, Lowered, Pure, Relation};
use crate::kernel::satisfiability::{Description, Fact, arguments};
use crate::presburger::{Assignment, Formula, Int, Linear, Var};

/// With at most this many numbers among the parameters, sums of two are compared with a third.
const FEW_NUMBERS: usize = 4;

/// What is known of the values of one term.
#[derive(Clone)]
struct Range {
    least: Option<Int>,
    most: Option<Int>,
    /// One value, from which every other differs by a multiple of the modulus.
    sample: Int,
    modulus: Int,
}

/// The terms that are watched for one predicate, over the places of its parameters, and the bounds that are tried.
struct Template {
    terms: Vec<Linear>,
    thresholds: Vec<Int>,
}

pub struct Bounds<'a> {
    predicates: &'a [Predicate],
    pairs: &'a Pairs<'a>,
    numbers: &'a FxHashSet<(usize, Node)>,
    templates: Vec<Template>,
    /// For each pair, a range for each term, unless no numbers fit it.
    ranges: Vec<Option<Vec<Range>>>,
}

impl<'a> Bounds<'a> {
    /// If there are numbers, the pairs are complete and have kept all their productions.
    pub fn new(
        predicates: &'a [Predicate],
        pairs: &'a Pairs<'a>,
        numbers: &'a FxHashSet<(usize, Node)>,
        budget: &Budget,
    ) -> Result<Bounds<'a>, Stop> {
        let mut bounds = Bounds { predicates, pairs, numbers, templates: Vec::new(), ranges: Vec::new() };
        if numbers.is_empty() {
            return Ok(bounds);
        }
        bounds.templates =
            (0..predicates.len()).map(|number| bounds.template(number, budget)).collect::<Result<_, _>>()?;
        bounds.ranges = vec![None; pairs.pairs.len()];
        // The time at which each pair last changed, and at which its productions were last tried.
        let (mut changed, mut tried, mut time) = (vec![1; pairs.pairs.len()], vec![0; pairs.pairs.len()], 1);
        loop {
            let start = time;
            for (pair, productions) in pairs.productions.iter().enumerate() {
                let last = std::mem::replace(&mut tried[pair], time);
                for production in productions {
                    budget.tick()?;
                    let is_stale = last == 0
                        || production.premises.iter().any(|premise| changed[*premise as usize] > last);
                    while is_stale && bounds.weaken(pair, production, budget)? {
                        time += 1;
                        changed[pair] = time;
                    }
                }
            }
            if time == start {
                return Ok(bounds);
            }
        }
    }

    pub fn is_number(&self, predicate: usize, var: Var) -> bool {
        self.numbers.contains(&(predicate, node(var)))
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    fn template(&self, number: usize, budget: &Budget) -> Result<Template, Stop> {
        let predicate = &self.predicates[number];
        let place = |var: Var| {
            predicate.parameters.iter().position(|other| *other == var).map(|place| Var(place as u32))
        };
        let own = predicate.parameters.iter().filter(|var| self.is_number(number, **var));
        let singles: Vec<Linear> = own.filter_map(|var| place(*var)).map(Linear::from).collect();
        let (mut terms, mut thresholds) = (singles.clone(), Vec::from_iter((-2..=2).map(Int::from)));
        for (count, one) in singles.iter().enumerate() {
            for other in &singles[..count] {
                budget.tick()?;
                terms.push(other - one);
                let thirds = singles
                    .iter()
                    .filter(|third| singles.len() <= FEW_NUMBERS && ![one, other].contains(third));
                terms.extend(thirds.map(|third| &(one + other) - third));
            }
        }
        let cases = if let Body::Cases(cases) = &predicate.body { &cases[..] } else { &[] };
        for pure in cases.iter().flat_map(|case| &case.base.pure) {
            budget.tick()?;
            let Pure::Compare(left, _, right) = pure else { continue };
            let term = left.linear() - right.linear();
            thresholds.extend(
                [term.constant(), &-term.constant()]
                    .into_iter()
                    .flat_map(|c| [c - Int::ONE, c.clone(), c + Int::ONE]),
            );
            let placed = term.monomials().iter().map(|(var, factor)| {
                Some((place(*var).filter(|_| self.is_number(number, *var))?, factor.clone()))
            });
            let placed =
                placed.collect::<Option<Vec<_>>>().map(|monomials| Linear::sum(monomials, Int::ZERO));
            terms.extend(placed.filter(|term| {
                term.as_constant().is_none() && !terms.contains(term) && !terms.contains(&-term)
            }));
        }
        thresholds.sort_unstable();
        thresholds.dedup();
        Ok(Template { terms, thresholds })
    }

    /// What is known of a pair's numbers, unless none fit it.
    pub fn facts(&self, pair: usize) -> Option<Vec<Fact>> {
        let mut facts = Vec::new();
        let Some(ranges) = self.ranges.get(pair) else { return Some(facts) };
        for (term, range) in
            self.templates[self.pairs.pairs[pair].predicate].terms.iter().zip(ranges.as_ref()?)
        {
            let from = |value: &Int| term.plus(-value);
            if range.modulus.is_zero() {
                facts.push(Fact::Compare(from(&range.sample), Relation::Eq));
                continue;
            }
            facts.extend(range.least.iter().map(|least| Fact::Compare(from(least), Relation::Ge)));
            facts.extend(range.most.iter().map(|most| Fact::Compare(from(most), Relation::Le)));
            facts.extend(
                (!range.modulus.is_one()).then(|| Fact::Divides(range.modulus.clone(), from(&range.sample))),
            );
        }
        Some(facts)
    }

    fn admits(&self, logic: &mut Lowered, pair: usize, arguments: &[Linear]) -> Result<Formula, Stop> {
        self.facts(pair)
            .map_or(Ok(Formula::FALSE), |facts| logic.all(facts, |logic, fact| Ok(fact.at(logic, arguments))))
    }

    /// What a production asks of the numbers among its variables.
    pub fn formula(&self, logic: &mut Lowered, production: &Production) -> Result<Formula, Stop> {
        let rule = &self.pairs.rules[production.rule];
        let Some(heap) = rule.heap else { return Ok(Formula::TRUE) };
        let is_arithmetic = |pure: &&Pure| {
            let mut is_arithmetic = true;
            pure.for_each_term(&mut |term| {
                is_arithmetic &= term.vars().all(|var| self.is_number(rule.predicate, var))
            });
            is_arithmetic
        };
        let mut parts = vec![
            logic.all(heap.base.pure.iter().filter(is_arithmetic), Logic::pure)?,
            Description::lengths(logic, heap),
        ];
        for (call, premise) in heap.calls.iter().zip(&production.premises) {
            let arguments = arguments(call);
            parts.extend(arguments.iter().map(|argument| logic.natural(argument)));
            parts.push(self.admits(logic, *premise as usize, &arguments)?);
        }
        Ok(logic.and(parts))
    }

    /// Admits one more point of the production, if there is one.
    fn weaken(&mut self, pair: usize, production: &Production, budget: &Budget) -> Result<bool, Stop> {
        let number = self.pairs.pairs[pair].predicate;
        let Predicate { names, parameters, .. } = &self.predicates[number];
        let logic = &mut Lowered::new(names.count(), budget);
        let terms: Vec<Linear> = parameters.iter().map(|var| (*var).into()).collect();
        let parts = [self.formula(logic, production)?, !self.admits(logic, pair, &terms)?];
        let escapes = logic.and(parts);
        let Some(model) = logic.satisfy(escapes, &Assignment::default())? else { return Ok(false) };
        let mut point = Assignment::default();
        (0..).zip(parameters).for_each(|(place, var)| point.set(Var(place), model.get(*var).clone()));
        let Template { terms, thresholds } = &self.templates[number];
        let mut ranges = Vec::new();
        for (place, term) in terms.iter().enumerate() {
            let value = term.value(&point);
            let least = thresholds.iter().rfind(|threshold| **threshold <= value).cloned();
            let most = thresholds.iter().find(|threshold| **threshold >= value).cloned();
            ranges.push(match self.ranges[pair].as_ref().map(|ranges| ranges[place].clone()) {
                None => Range { least, most, sample: value, modulus: Int::ZERO },
                Some(old) => Range {
                    least: old.least.min(least),
                    most: old.most.zip(most).map(|(old, new)| old.max(new)),
                    modulus: old.modulus.gcd(&(&value - &old.sample), budget)?,
                    sample: old.sample,
                },
            });
        }
        self.ranges[pair] = Some(ranges);
        Ok(true)
    }
}
