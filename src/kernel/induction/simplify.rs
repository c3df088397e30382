//! Simplifying facts and solving equations. Every step here is an equivalence over the naturals.

use rustc_hash::FxHashMap;

use super::formula::{Binding, Fact, Heap, MOST_PIECES, Syntax};
use crate::budget::{Budget, Stop};
use crate::heap::Relation::{Eq, Ge, Gt, Le, Lt, Ne};
use crate::heap::predicate::{Argument, Piece, Sequence, SequenceFact};
use crate::heap::{Names, Pure, Relation, Term};
use crate::presburger::{Int, Linear, Var};

impl Heap {
    /// Simplifies the facts, and removes each `eligible` variable that an equation defines. `also` puts its value
    /// wherever else it stands. The parts keep their places.
    pub fn solve(
        &mut self,
        names: &Names,
        eligible: &dyn Fn(Var) -> bool,
        also: &mut dyn FnMut(&Binding) -> Result<(), Stop>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        // An unfolding multiplies lengths too, and each is followed by this.
        let is_long =
            |argument: &Argument| matches!(argument, Argument::Sequence(it) if it.0.len() > MOST_PIECES / 4);
        if self.parts.iter().flat_map(|part| &part.arguments).any(is_long) {
            return Err(Stop::Memory);
        }
        let mut unsimplified = std::mem::take(&mut self.facts);
        loop {
            for fact in std::mem::take(&mut unsimplified) {
                budget.tick()?;
                add(fact, names, &mut self.facts);
            }
            if self.facts.contains(&Fact::FALSE) {
                self.facts = vec![Fact::FALSE];
                return Ok(());
            }
            let solved = self.facts.iter().find_map(|fact| solution(fact, names, eligible));
            let Some((var, value)) = solved else {
                prune(&mut self.facts);
                return Ok(());
            };
            unsimplified.extend(self.facts.extract_if(.., |fact| fact.mentions(|other| other == var)));
            unsimplified.extend(Fact::naturals(&value));
            let binding = &[(var, value)];
            self.exists.retain(|other| *other != var);
            unsimplified.try_bind(binding)?;
            self.parts.try_bind(binding)?;
            also(binding)?;
            crate::budget::charge(self.parts.len() as u64);
        }
    }

    /// Solves for the existentials, and drops those that it does not mention.
    pub fn simplify(&mut self, names: &Names, budget: &Budget) -> Result<(), Stop> {
        let exists = self.exists.clone();
        self.solve(names, &|var| exists.contains(&var), &mut |_| Ok(()), budget)?;
        let Heap { exists, facts, parts } = self;
        exists.retain(|var| parts.mentions(|other| other == *var) || facts.mentions(|other| other == *var));
        Ok(())
    }
}

fn add(fact: Fact, names: &Names, facts: &mut Vec<Fact>) {
    let mut keep = |fact: Fact| facts.push(fact);
    let zero = |var: Var| match names.is_sequence(var) {
        true => Fact::equation(&Argument::of(var, names), &Argument::Sequence(Sequence::default())),
        false => Fact::compare(var, Eq, 0),
    };
    match fact {
        Fact::Number(Pure::Bool(true)) => {}
        Fact::Number(Pure::And(parts)) => {
            parts.into_iter().for_each(|part| add(Fact::Number(part), names, facts))
        }
        Fact::Number(Pure::Not(body)) => match *body {
            Pure::Compare(left, relation, right) => {
                add(Fact::compare(left, opposite(relation), right), names, facts)
            }
            Pure::Or(parts) => parts.into_iter().for_each(|part| add(Fact::Number(!part), names, facts)),
            body => keep(Fact::Number(!body)),
        },
        Fact::Number(Pure::Compare(ref left, relation, ref right)) => match reduce(left, relation, right) {
            Reduced::Settled(true) => {}
            Reduced::Settled(false) => keep(Fact::FALSE),
            Reduced::AllZero(sum) => sum.vars().map(zero).for_each(keep),
            Reduced::No => keep(fact),
        },
        Fact::Number(_) => keep(fact),
        Fact::Sequence(fact) => {
            let (pairs, left, right) = align(&fact);
            let mut rest = left.0.iter().chain(&right.0);
            let one_is_empty = left.0.is_empty() || right.0.is_empty();
            let differ = one_is_empty && rest.clone().any(|piece| piece.var().is_none());
            if differ || !fact.equal && rest.next().is_none() {
                let some_differs = Pure::any(pairs.into_iter().map(|pair| !pair));
                return add(
                    Fact::Number(if differ { Pure::Bool(!fact.equal) } else { some_differs }),
                    names,
                    facts,
                );
            }
            if !fact.equal {
                let shorter = SequenceFact { left, equal: false, right };
                return keep(Fact::Sequence(if pairs.is_empty() { shorter } else { fact }));
            }
            match one_is_empty {
                true => rest.filter_map(Piece::var).map(zero).for_each(keep),
                false => keep(Fact::Sequence(SequenceFact { left, equal: true, right })),
            }
            pairs.into_iter().for_each(|pair| add(Fact::Number(pair), names, facts));
        }
    }
}

/// Drops each fact that repeats another, and of the bounds on one sum all but the tightest.
fn prune(facts: &mut Vec<Fact>) {
    if facts.len() < 2 {
        return;
    }
    // For a comparison of a sum with 0, the place of the fact that says it, and for `≤` the constant of that one.
    let mut places: FxHashMap<(Linear, Relation), (usize, Int)> = FxHashMap::default();
    for fact in std::mem::take(facts) {
        let Fact::Number(Pure::Compare(left, relation, right)) = &fact else {
            crate::budget::charge(facts.len() as u64 / 4);
            if !facts.iter().any(|other| fact.is_same(other)) {
                facts.push(fact);
            }
            continue;
        };
        let is_turned = match relation {
            Eq | Ne => left.vars().next() < right.vars().next(),
            _ => matches!(relation, Ge | Gt),
        };
        let sum = if is_turned { right.linear() - left.linear() } else { left.linear() - right.linear() };
        let (key, constant) = match relation {
            Eq | Ne => ((sum, *relation), Int::ZERO),
            _ => (
                (sum.plus(-sum.constant()), Le),
                sum.constant() + Int::from(i64::from(matches!(relation, Lt | Gt))),
            ),
        };
        let (place, tightest) = places.entry(key).or_insert((facts.len(), constant.clone()));
        if *place == facts.len() {
            facts.push(fact);
        } else if constant > *tightest {
            (facts[*place], *tightest) = (fact, constant);
        }
    }
}

fn opposite(relation: Relation) -> Relation {
    match relation {
        Eq => Ne,
        Ne => Eq,
        Lt => Ge,
        Ge => Lt,
        Le => Gt,
        Gt => Le,
    }
}

enum Reduced {
    Settled(bool),
    /// It holds just when every variable of this term is 0.
    AllZero(Linear),
    No,
}

/// What the signs of a comparison's coefficients show.
fn reduce(left: &Term, relation: Relation, right: &Term) -> Reduced {
    let (up, down) = (left.linear() - right.linear(), right.linear() - left.linear());
    if let Some(constant) = up.as_constant() {
        return Reduced::Settled(relation.admits(constant.cmp(&0.into())));
    }
    let (excess, sign) = match (up.is_natural(), down.is_natural()) {
        (true, _) => (up, std::cmp::Ordering::Greater),
        (_, true) => (down, std::cmp::Ordering::Less),
        _ => return Reduced::No,
    };
    let (apart, level) = (relation.admits(sign), relation.admits(std::cmp::Ordering::Equal));
    if apart == level || excess.constant().is_positive() {
        Reduced::Settled(apart)
    } else if level {
        Reduced::AllZero(excess)
    } else {
        Reduced::No
    }
}

/// Cancels both ends. The sides are equal just when the equations hold and the two remainders are equal.
fn align(fact: &SequenceFact) -> (Vec<Pure>, Sequence, Sequence) {
    let (mut left, mut right, mut equations) = (&fact.left.0[..], &fact.right.0[..], Vec::new());
    let mut cancels = |one: &Piece, other: &Piece| match (one, other) {
        (Piece::Element(one), Piece::Element(other)) if one != other => {
            equations.push(Pure::Compare(one.clone(), Eq, other.clone()));
            true
        }
        _ => one == other,
    };
    while let ([one, lefts @ ..], [other, rights @ ..]) = (left, right)
        && cancels(one, other)
    {
        (left, right) = (lefts, rights);
    }
    while let ([lefts @ .., one], [rights @ .., other]) = (left, right)
        && cancels(one, other)
    {
        (left, right) = (lefts, rights);
    }
    (equations, Sequence(left.to_vec()), Sequence(right.to_vec()))
}

/// An eligible variable and the value that the fact makes it equal to, which does not mention it. The newest goes
/// first, unless only an older one has a value that is natural by its shape.
fn solution(fact: &Fact, names: &Names, eligible: &dyn Fn(Var) -> bool) -> Option<(Var, Argument)> {
    match fact {
        Fact::Number(Pure::Compare(left, Eq, right)) => {
            let difference = left.linear() - right.linear();
            let factors = || difference.monomials().iter().map(|(_, factor)| factor);
            let least = factors().map(Int::abs).min()?;
            let is_common =
                !least.is_one() && factors().chain([difference.constant()]).all(|each| least.divides(each));
            let difference =
                if is_common { difference.map(|each| each.div_floor(&least)) } else { difference };
            let vars = difference.vars().filter(|var| eligible(*var) && !names.is_sequence(*var));
            let solutions = vars.filter_map(|var| Some((var, difference.solve_for(var)?)));
            let (var, value) = solutions.max_by_key(|(_, value)| value.is_natural())?;
            let written = [left, right].into_iter().find(|side| *side.linear() == value);
            Some((var, Argument::Number(written.cloned().unwrap_or_else(|| value.into()))))
        }
        Fact::Sequence(SequenceFact { left, equal: true, right }) => {
            let solutions = [(left, right), (right, left)].into_iter().filter_map(|(side, other)| {
                let (var, value) = match side.0[..] {
                    [Piece::Whole(var)] => (var, other.clone()),
                    [Piece::Reversed(var)] => (var, other.reversed()),
                    _ => return None,
                };
                (eligible(var) && !value.mentions(|inner| inner == var)).then_some((var, value))
            });
            solutions.max_by_key(|(var, _)| *var).map(|(var, value)| (var, Argument::Sequence(value)))
        }
        _ => None,
    }
}

impl Fact {
    /// Whether the two say the same, by symmetry or by reversing both sides.
    pub fn is_same(&self, other: &Fact) -> bool {
        match (self, other) {
            (Fact::Number(Pure::Compare(a, one @ (Eq | Ne), b)), Fact::Number(Pure::Compare(c, two, d))) => {
                one == two && (a == c && b == d || a == d && b == c)
            }
            (Fact::Sequence(one), Fact::Sequence(two)) if one.equal == two.equal => {
                let fits = |a: &Sequence, b: &Sequence| {
                    (a, b) == (&two.left, &two.right) || (b, a) == (&two.left, &two.right)
                };
                fits(&one.left, &one.right) || fits(&one.left.reversed(), &one.right.reversed())
            }
            _ => self == other,
        }
    }

    /// Arithmetic that follows from the fact, where a sequence variable is its length.
    pub fn necessary(&self) -> Pure {
        self.approximation(false)
    }

    /// Arithmetic from which the fact follows, whatever the sequence variables hold.
    pub fn sufficient(&self) -> Pure {
        self.approximation(true)
    }

    fn approximation(&self, sufficient: bool) -> Pure {
        let fact = match self {
            Fact::Number(pure) => return pure.clone(),
            Fact::Sequence(fact) => fact,
        };
        let (mut equal, left, right) = align(fact);
        equal.push(match sufficient == fact.equal {
            true => Pure::Compare((&left.length() + &right.length()).into(), Eq, 0.into()),
            false => Pure::Compare(left.length().into(), Eq, right.length().into()),
        });
        if fact.equal { Pure::all(equal) } else { !Pure::all(equal) }
    }
}
