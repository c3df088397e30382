//! The steps on the right: for one part of the succedent, the ways to match or fold it.
//!
//! The part with the surest way goes first, and only its ways are offered, so that no two orders of the same steps are
//! tried.

use super::context::{Context, Weight, is_equation};
use super::library::Library;
use crate::budget::{Budget, Stop};
use crate::heap::Names;
use crate::kernel::induction::{Fact, Heap, Kind, Part, Rule, Statement, Syntax};
use crate::presburger::Var;

/// How sure a step is, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Nothing is lost by it.
    Forced,
    /// Two calls are the same.
    Same,
    /// The two sides start at one address.
    Rooted,
    /// A case without parts holds as it stands.
    Empty,
    /// A case split that decides whether a fold applies.
    Guard,
    /// Some argument agrees.
    Likely,
    /// A case without cells, which may take existentials' values.
    Hollow,
    /// Nothing speaks against it.
    Blind,
}

pub struct Move {
    pub rank: Rank,
    pub rules: Vec<Rule>,
}

pub struct Matcher<'a> {
    pub library: &'a Library,
    /// It has one succedent.
    pub goal: &'a Statement,
    pub context: &'a mut Context,
    pub budget: &'a Budget,
    /// Open facts of cases that were passed over, for a case split when all else fails.
    pub doubts: Vec<Fact>,
}

impl Matcher<'_> {
    pub fn moves(&mut self) -> Result<Vec<Move>, Stop> {
        let right = &self.goal.right[0];
        let mut places: Vec<usize> = (0..right.parts.len()).collect();
        places.sort_by_key(|place| right.parts[*place].kind);
        let (mut ways, mut names): (Vec<Vec<Move>>, _) = (Vec::new(), None);
        for place in places.into_iter().filter(|place| right.parts[*place].kind != Kind::Any) {
            self.budget.tick()?;
            let matches = self.partners(&right.parts[place], &right.exists)?.into_iter();
            let rule = |left| Rule::Match { succedent: 0, left, right: place };
            let mut moves: Vec<Move> =
                matches.map(|(rank, left)| Move { rank, rules: vec![rule(left)] }).collect();
            if self.library.system.cases(right.parts[place].kind).is_some() {
                self.folds(place, names.get_or_insert_with(|| (*self.goal.names).clone()), &mut moves)?;
            }
            moves.sort_by_key(|next| next.rank);
            match moves.first() {
                Some(first) if first.rank <= Rank::Same => return Ok(moves),
                Some(_) => ways.push(moves),
                None => {}
            }
        }
        ways.sort_by_key(|moves| (moves[0].rank, moves.len()));
        let is_sure = ways.first().is_some_and(|moves| moves[0].rank <= Rank::Guard);
        Ok(ways.into_iter().take(if is_sure { 1 } else { 2 }).flatten().collect())
    }

    /// The parts on the left that agree with `wanted`, as far as it mentions no existential.
    fn partners(&mut self, wanted: &Part, exists: &[Var]) -> Result<Vec<(Rank, usize)>, Stop> {
        let known: Vec<bool> =
            wanted.arguments.iter().map(|a| !a.mentions(|var| exists.contains(&var))).collect();
        let roots = &self.library.profiles.of(wanted.kind).roots;
        let rank = match wanted.kind {
            Kind::Cell if known[0] => Rank::Forced,
            _ if !known.contains(&false) => Rank::Same,
            _ if known.iter().zip(roots).any(|(known, is_root)| *known && *is_root) => Rank::Rooted,
            _ if known.contains(&true) => Rank::Likely,
            _ => Rank::Blind,
        };
        let mut partners = Vec::new();
        'parts: for (place, part) in
            self.goal.left.parts.iter().enumerate().filter(|(_, part)| part.kind == wanted.kind)
        {
            self.budget.tick()?;
            for ((own, other), _) in
                wanted.arguments.iter().zip(&part.arguments).zip(&known).filter(|(_, known)| **known)
            {
                if !self.context.equal(own, other)? {
                    continue 'parts;
                }
            }
            partners.push((rank, place));
        }
        Ok(partners)
    }

    fn folds(&mut self, place: usize, names: &mut Names, moves: &mut Vec<Move>) -> Result<(), Stop> {
        let (Library { system, profiles, .. }, right) = (self.library, &self.goal.right[0]);
        let (part, count) =
            (&right.parts[place], system.cases(right.parts[place].kind).map_or(0, <[Heap]>::len));
        let fold = |case| Rule::Fold { succedent: 0, part: place, case: Some(case) };
        if count == 1 && !profiles.of(part.kind).is_recursive {
            let is_same = moves.iter().any(|next| next.rank <= Rank::Rooted);
            moves
                .push(Move { rank: if is_same { Rank::Likely } else { Rank::Forced }, rules: vec![fold(0)] });
            return Ok(());
        }
        for case in 0..count {
            let Some(mut heap) = system.unfold(part, case, names) else { continue };
            let exists = [&right.exists[..], &heap.exists].concat();
            let mut takes_values = false;
            let mut note = |binding: &[(Var, _)]| {
                takes_values |= right.exists.contains(&binding[0].0);
                Ok(())
            };
            heap.solve(names, &|var| exists.contains(&var), &mut note, self.budget)?;
            let is_known = |var: Var| !exists.contains(&var);
            let cells = heap.parts.iter().enumerate().filter(|(_, part)| part.kind == Kind::Cell);
            let openness = |cell: &Part| {
                cell.arguments.iter().map(|a| a.mentions(|var| !is_known(var))).collect::<Vec<_>>()
            };
            let cell = cells.min_by_key(|(_, cell)| openness(cell));
            let partners = match cell {
                Some((_, cell)) => self.partners(cell, &exists)?,
                None => Vec::new(),
            };
            if heap.is_false() || cell.is_some() && partners.is_empty() {
                continue;
            }
            match (
                self.context.weigh(heap.facts.iter().filter(|fact| !fact.mentions(|var| !is_known(var))))?,
                cell,
            ) {
                (Weight::Refuted, _) => {}
                (Weight::Open(fact), Some(_)) if partners[0].0 <= Rank::Likely && !is_equation(&fact) => {
                    moves.push(Move { rank: Rank::Guard, rules: vec![Rule::Split { fact }] })
                }
                (Weight::Open(fact), _) => self.doubts.push(fact),
                (Weight::Implied, None) => {
                    let rank =
                        if heap.parts.is_empty() && !takes_values { Rank::Empty } else { Rank::Hollow };
                    moves.push(Move { rank, rules: vec![fold(case)] });
                }
                (Weight::Implied, Some((index, _))) => {
                    moves.extend(partners.into_iter().map(|(rank, left)| {
                        let take = Rule::Match { succedent: 0, left, right: right.parts.len() - 1 + index };
                        Move { rank: rank.max(Rank::Rooted), rules: vec![fold(case), take] }
                    }))
                }
            }
        }
        Ok(())
    }
}
