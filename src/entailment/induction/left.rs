//! The steps on the left: which part to unfold, or to start an induction on, and which case split to make.

use super::context::{Context, Weight};
use super::library::Library;
use super::unfoldings::clashes;
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Piece};
use crate::heap::{Pure, Relation};
use crate::kernel::induction::{Fact, Heap, Kind, Part, Rule, Statement, Syntax};
use crate::presburger::Int;

/// A count up to this is unfolded rather than generalised.
const SMALL: i64 = 6;

pub struct Chooser<'a> {
    pub library: &'a Library,
    pub goal: &'a Statement,
    pub budget: &'a Budget,
}

impl Chooser<'_> {
    fn unfoldable(&self) -> impl Iterator<Item = (usize, &Part)> {
        let parts = self.goal.left.parts.iter().enumerate();
        parts.filter(|(_, part)| part.kind != Kind::Any && self.library.system.cases(part.kind).is_some())
    }

    fn wanted(&self) -> impl Iterator<Item = &Part> {
        self.goal.right.iter().flat_map(|right| &right.parts)
    }

    /// The cases of a part that the rest of the left does not plainly rule out.
    fn live_cases(&self, part: &Part, context: &mut Context) -> Result<Vec<Heap>, Stop> {
        let (system, mut names) = (&self.library.system, (*self.goal.names).clone());
        let mut live = Vec::new();
        for case in 0..system.cases(part.kind).map_or(0, <[Heap]>::len) {
            let Some(mut heap) = system.unfold(part, case, &mut names) else { continue };
            heap.simplify(&names, self.budget)?;
            let others = self
                .goal
                .left
                .parts
                .iter()
                .chain(&self.goal.frame)
                .filter(|other| !std::ptr::eq(*other, part));
            let known = heap.facts.iter().filter(|fact| !fact.mentions(|var| heap.exists.contains(&var)));
            if !heap.is_false()
                && !clashes(others.chain(&heap.parts))
                && !matches!(context.weigh(known)?, Weight::Refuted)
            {
                live.push(heap);
            }
        }
        Ok(live)
    }

    /// A step by which nothing is lost: unfolding a part of which only one case is left, unless that leads back to it, or
    /// putting in a count that can have only one value.
    pub fn forced(&self, context: &mut Context) -> Result<Option<Rule>, Stop> {
        let profiles = &self.library.profiles;
        for (place, part) in self.unfoldable().filter(|(_, part)| part.kind != Kind::Array) {
            let is_recursive = profiles.of(part.kind).is_recursive;
            if self.wanted().any(|wanted| wanted == part || !is_recursive && wanted.kind == part.kind) {
                continue;
            }
            let recurs = |case: &Heap| case.parts.iter().any(|inner| profiles.reaches(inner.kind, part.kind));
            let live = self.live_cases(part, context)?;
            if live.len() <= 1 && !live.iter().any(recurs) {
                return Ok(Some(Rule::Unfold { part: place }));
            }
        }
        for size in self
            .goal
            .left
            .parts
            .iter()
            .chain(self.wanted())
            .filter_map(|part| Some(self.library.size(part)?.0))
        {
            let is_open = |var| {
                self.goal.names.is_sequence(var)
                    || self.goal.right.iter().any(|right| right.exists.contains(&var))
            };
            if let [(var, _)] = size.monomials()
                && !is_open(*var)
                && let Some(fact) = context.fixed(*var)?
            {
                return Ok(Some(Rule::Split { fact }));
            }
        }
        Ok(None)
    }

    /// Whether a count on the left is too large to unfold.
    pub fn is_large(&self, context: &mut Context) -> Result<bool, Stop> {
        for (size, divisor) in self
            .goal
            .left
            .parts
            .iter()
            .filter(|part| part.kind != Kind::Cell)
            .filter_map(|part| self.library.size(part))
        {
            if context.implies(&Fact::compare(size, Relation::Gt, &divisor * Int::from(SMALL)))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A case split for an equation between sequences that has no solution as it stands.
    pub fn stuck(facts: &[Fact]) -> Option<Rule> {
        facts.iter().find_map(|fact| {
            let Fact::Sequence(fact) = fact else { return None };
            let (left, right) = (&fact.left.0, &fact.right.0);
            let ends = [(left.first()?, right.first()?, false), (left.last()?, right.last()?, true)];
            ends.into_iter().filter(|_| fact.equal).find_map(|(one, other, last)| match (one, other) {
                (Piece::Element(_), piece) | (piece, Piece::Element(_)) => Some(Rule::Cases {
                    sequence: piece.var()?,
                    last: last != matches!(piece, Piece::Reversed(_)),
                }),
                _ => None,
            })
        })
    }

    /// The parts that start where the right has a cell or where another starts, or that are known to be short.
    pub fn needed(&self) -> Vec<usize> {
        let Library { profiles, .. } = self.library;
        let cells: Vec<_> =
            self.wanted().filter(|part| part.kind == Kind::Cell).filter_map(Part::ends).collect();
        let is_needed = |(place, part): &(usize, &Part)| {
            let is_rooted = |root| profiles.roots(part).any(|own| own == root);
            let others = self.goal.left.parts.iter().enumerate().filter(|(other, _)| other != place);
            let mut counts = part
                .arguments
                .iter()
                .enumerate()
                .filter(|(at, _)| self.library.counts(part.kind, *at))
                .peekable();
            let is_small = |count: &Argument| match count {
                Argument::Number(term) => term.as_constant().is_some_and(|count| *count <= SMALL.into()),
                Argument::Sequence(sequence) => sequence.0.iter().all(|piece| piece.var().is_none()),
            };
            cells.iter().any(|(address, _)| is_rooted(*address))
                || counts.peek().is_some() && counts.all(|(_, count)| is_small(count))
                || others.flat_map(|(_, other)| profiles.roots(other)).any(is_rooted)
        };
        self.unfoldable().filter(is_needed).map(|(place, _)| place).collect()
    }

    /// The parts to try an induction on. The best is one whose recursion moves what that of the right side moves, and
    /// nothing that the rest of the left mentions.
    pub fn inductive(&self) -> Vec<usize> {
        let profiles = &self.library.profiles;
        let moving = |part: &Part| -> Vec<Argument> {
            let profile = profiles.of(part.kind);
            let moves = |place: usize| match part.kind {
                Kind::Cell => place == 0,
                _ if profile.is_recursive => profile.moving[place],
                _ => profile.roots[place],
            };
            part.arguments
                .iter()
                .enumerate()
                .filter(|(place, _)| moves(*place))
                .map(|(_, a)| a.clone())
                .collect()
        };
        let wanted: Vec<Argument> = self.wanted().flat_map(moving).collect();
        let mut parts: Vec<(usize, &Part)> = self.unfoldable().collect();
        parts.sort_by_cached_key(|(place, part)| {
            let own = moving(part).variables();
            let mut others = self.goal.left.parts.iter().enumerate().filter(|(other, _)| other != place);
            let is_shared = others.any(|(_, other)| other.mentions(|var| own.contains(&var)));
            let is_followed = moving(part).iter().any(|a| a.mentions(|_| true) && wanted.contains(a));
            let is_mentioned = self.wanted().any(|wanted| wanted.mentions(|var| own.contains(&var)));
            (part.kind == Kind::Array, !is_followed, is_shared, !is_mentioned)
        });
        parts.into_iter().map(|(place, _)| place).collect()
    }

    /// Case splits for when all else fails: on a disjunction of the left, on `doubts`, and on the sequences in facts.
    pub fn splits(&self, doubts: Vec<Fact>, context: &mut Context) -> Result<Vec<Rule>, Stop> {
        let disjuncts = self.goal.left.facts.iter().flat_map(|fact| match fact {
            Fact::Number(Pure::Or(parts)) => parts.iter().cloned().map(Fact::Number).collect(),
            _ => Vec::new(),
        });
        let open = self.goal.right.iter().filter(|_| self.goal.right.len() > 1).flat_map(|right| {
            right.facts.iter().filter(|fact| !fact.mentions(|var| right.exists.contains(&var))).cloned()
        });
        let mut rules = Vec::new();
        let mut tried: Vec<Fact> = Vec::new();
        for fact in open.chain(disjuncts).chain(doubts) {
            if !tried.contains(&fact) && matches!(context.weigh([&fact])?, Weight::Open(_)) {
                tried.push(fact.clone());
                rules.push(Rule::Split { fact });
            }
        }
        let facts = self.goal.right.iter().chain([&self.goal.left]).flat_map(|heap| &heap.facts);
        let binders = self.goal.binders();
        let mut sequences =
            facts.filter(|fact| matches!(fact, Fact::Sequence(_))).flat_map(Syntax::variables);
        let sequence = sequences.find(|var| self.goal.names.is_sequence(*var) && !binders.contains(var));
        rules.extend(sequence.map(|sequence| Rule::Cases { sequence, last: false }));
        Ok(rules)
    }
}
