//! The facts of a tableau as a formula of arithmetic, which has a model if they can all be so.
//!
//! A heap is known only by what it has at some addresses. An atom that holds says so at each of them, and one that fails
//! has an address of its own to fail at. So have two heaps that are said to differ.

use rustc_hash::FxHashMap;

use super::tableau::{Fact, Label, Region, Tableau};
use super::target::Target;
use crate::budget::Stop;
use crate::heap::{Assertion, Atom, Built, Names, Relation};
use crate::presburger::Linear;

/// What a heap has at an address: the fields whose condition is true, and no cell if none is.
type Contents<F> = Vec<(F, Vec<Linear>)>;

pub struct Ground<'a, L: Target> {
    pub logic: L,
    pub names: Names,
    /// For each fact that is drawn on, a formula that is true if the fact is so.
    pub truths: Vec<Option<L::Formula>>,
    tableau: &'a Tableau<'a>,
    /// The addresses that are looked at. The first `named` are terms of the facts and the steps.
    points: Vec<Linear>,
    named: usize,
    contents: FxHashMap<(Label, usize), Contents<L::Formula>>,
}

impl<'a, L: Target> Ground<'a, L> {
    /// The formula, with only those consequences of steps that are `wanted`. Leaving one out only weakens it.
    pub fn of(
        tableau: &'a Tableau,
        logic: L,
        wanted: &dyn Fn(usize) -> bool,
    ) -> Result<(L::Formula, Self), Stop> {
        let (names, truths) = (tableau.names.clone(), vec![None; tableau.facts.len()]);
        let (points, contents) = Default::default();
        let mut ground = Ground { logic, names, truths, tableau, points, named: 0, contents };
        ground.choose_points()?;
        let mut parts = vec![ground.logic.all(&tableau.sequent.definitions, L::pure)?];
        for root in tableau.roots {
            parts.push(ground.truth(root, wanted)?);
        }
        for (heap, address, fields) in &tableau.reads {
            let (point, fields): (_, Vec<_>) =
                (ground.point(address), fields.iter().map(|var| (*var).into()).collect());
            let cases = [!ground.has(*heap, point, &[])?, ground.has(*heap, point, &fields)?];
            parts.push(ground.logic.or(cases));
        }
        for (_, facts, witness) in tableau.contrasts.iter().filter(|(step, ..)| wanted(*step)) {
            let ([one, other], point) =
                (facts.map(|fact| tableau.facts[fact].heap), ground.point(&(*witness).into()));
            let all = [
                ground.truth(facts[0], wanted)?,
                ground.truth(facts[1], wanted)?,
                ground.agree(one, other, point)?,
            ];
            parts.push(!ground.logic.and(all));
        }
        parts.push(ground.unknowns_are_functions()?);
        Ok((ground.logic.and(parts), ground))
    }

    fn point(&mut self, address: &Linear) -> usize {
        self.points.iter().position(|point| point == address).unwrap_or_else(|| {
            self.points.push(address.clone());
            self.points.len() - 1
        })
    }

    fn choose_points(&mut self) -> Result<(), Stop> {
        let Tableau { facts, reads, regions, contrasts, .. } = self.tableau;
        let mut named: Vec<&Linear> = reads.iter().map(|(_, address, _)| address).collect();
        for fact in facts {
            let Assertion::Atom(atom) = &fact.assertion else { continue };
            named.extend(atom.ends().into_iter().flat_map(|(first, last)| [first.linear(), last.linear()]));
        }
        for region in regions {
            let Region::Span(first, last) = region else { continue };
            named.extend([first, last]);
        }
        for address in named {
            self.logic.budget().tick()?;
            self.point(address);
        }
        self.named = self.points.len();
        let witnesses =
            facts.iter().filter_map(|fact| fact.witness).chain(contrasts.iter().map(|contrast| contrast.2));
        for witness in witnesses {
            self.logic.budget().tick()?;
            self.point(&witness.into());
        }
        Ok(())
    }

    fn truth(&mut self, place: usize, wanted: &dyn Fn(usize) -> bool) -> Built<L> {
        if let Some(known) = &self.truths[place] {
            return Ok(known.clone());
        }
        self.logic.budget().tick()?;
        let Fact { holds, assertion, heap, consequences, witness } = &self.tableau.facts[place];
        let mut parts = Vec::new();
        match (assertion, witness) {
            (Assertion::Pure(pure), _) => {
                parts.push(self.logic.pure(pure).map(|is| if *holds { is } else { !is })?)
            }
            (Assertion::Atom(atom), None) => parts.push(self.atom(atom, *heap, 0..self.points.len())?),
            (Assertion::Atom(atom), Some(witness)) => {
                let point = self.point(&(*witness).into());
                parts.push(!self.atom(atom, *heap, point..point + 1)?);
            }
            _ => {}
        }
        // The flag is up just if the fact is so. The rest of the formula may be true even if it is not.
        if self.tableau.contrasts.iter().any(|(_, facts, _)| facts.contains(&place)) {
            parts.push(self.flag());
        }
        for consequence in consequences.iter().filter(|consequence| consequence.step.is_none_or(wanted)) {
            let cases = consequence
                .facts
                .iter()
                .map(|fact| self.truth(*fact, wanted))
                .collect::<Result<Vec<_>, _>>()?;
            parts.push(self.logic.or(cases));
        }
        Ok(self.truths[place].insert(self.logic.and(parts)).clone())
    }

    /// The heap has the atom's first cell, and of these points just those that the atom has.
    fn atom(&mut self, atom: &Atom, heap: Label, points: std::ops::Range<usize>) -> Built<L> {
        let mut parts = Vec::new();
        if let Some((first, last)) = atom.ends() {
            let fields: Vec<_> = atom.fields().iter().map(|field| field.linear().clone()).collect();
            let start = self.point(first);
            parts.extend([self.logic.compare(first, Relation::Le, last), self.has(heap, start, &fields)?]);
        }
        for point in points {
            let is_there = self.has(heap, point, &[])?;
            let inside = atom.ends().map(|(first, last)| self.inside(first, point, last));
            let inside = inside.unwrap_or_else(|| self.logic.or([]));
            parts.push(self.logic.implies(is_there.clone(), inside.clone()));
            parts.push(self.logic.implies(inside, is_there));
        }
        Ok(self.logic.and(parts))
    }

    fn inside(&mut self, first: &Linear, point: usize, last: &Linear) -> L::Formula {
        let point = &self.points[point];
        let bounds =
            [self.logic.compare(first, Relation::Le, point), self.logic.compare(point, Relation::Le, last)];
        self.logic.and(bounds)
    }

    fn flag(&mut self) -> L::Formula {
        let var = self.logic.fresh(&mut self.names, "flag");
        self.logic.compare(&var.into(), Relation::Ge, &1.into())
    }

    /// The heap has a cell at the point, which holds `fields` if any are given.
    pub fn has(&mut self, heap: Label, point: usize, fields: &[Linear]) -> Built<L> {
        let contents = self.at(heap, point)?;
        self.logic.any(contents, |logic, (condition, value)| {
            let same =
                logic.all(value.iter().zip(fields), |logic, (a, b)| Ok(logic.compare(a, Relation::Eq, b)))?;
            Ok(logic.and([condition, same]))
        })
    }

    /// Two heaps differ at a new point, which has nothing to do with the others.
    pub fn differ(&mut self, one: Label, other: Label) -> Built<L> {
        self.points.push(self.logic.fresh(&mut self.names, "a").into());
        Ok(!self.agree(one, other, self.points.len() - 1)?)
    }

    /// Two heaps have the same at the point.
    fn agree(&mut self, one: Label, other: Label, point: usize) -> Built<L> {
        let ends = [self.has(other, point, &[])?, self.has(one, point, &[])?];
        let mut parts = vec![self.logic.implies(ends[0].clone(), ends[1].clone())];
        for (condition, value) in self.at(one, point)? {
            let same = self.has(other, point, &value)?;
            parts.push(self.logic.implies(condition, same));
        }
        Ok(self.logic.and(parts))
    }

    pub fn at(&mut self, heap: Label, point: usize) -> Result<Contents<L::Formula>, Stop> {
        if let Some(known) = self.contents.get(&(heap, point)) {
            return Ok(known.clone());
        }
        self.logic.budget().tick()?;
        let width = self.tableau.sequent.width;
        let positive = self.logic.compare(&self.points[point], Relation::Ge, &1.into());
        let (mut contents, limited, limits) = match &self.tableau.regions[heap] {
            Region::Empty => Default::default(),
            Region::Unknown => {
                let value = (0..width).map(|_| self.logic.fresh(&mut self.names, "value").into()).collect();
                (Vec::new(), vec![(positive, value)], vec![self.flag()])
            }
            Region::Cell(address, value) => {
                let mut limits: Vec<_> = value.iter().map(|field| self.logic.natural(field)).collect();
                limits.push(self.inside(address, point, address));
                (Vec::new(), vec![(positive, value.clone())], limits)
            }
            Region::Span(first, last) => {
                (Vec::new(), vec![(positive, vec![0.into(); width])], vec![self.inside(first, point, last)])
            }
            Region::Within(a, b) => (Vec::new(), self.at(*a, point)?, vec![self.has(*b, point, &[])?]),
            Region::Without(a, b) => (Vec::new(), self.at(*a, point)?, vec![!self.has(*b, point, &[])?]),
            Region::Union(a, b) => {
                (self.at(*a, point)?, self.at(*b, point)?, vec![!self.has(*a, point, &[])?])
            }
        };
        for (condition, value) in limited {
            let condition = self.logic.and(limits.iter().cloned().chain([condition]));
            match contents.iter_mut().find(|(_, other): &&mut (L::Formula, _)| *other == value) {
                Some((other, _)) => *other = self.logic.or([other.clone(), condition]),
                None if L::is(&condition, false) => {}
                None => contents.push((condition, value)),
            }
        }
        self.contents.insert((heap, point), contents.clone());
        Ok(contents)
    }

    /// An unknown heap has the same at a named point as at every other point that is equal to it.
    fn unknowns_are_functions(&mut self) -> Built<L> {
        let mut parts = Vec::new();
        for heap in
            (0..self.tableau.regions.len()).filter(|heap| self.tableau.regions[*heap] == Region::Unknown)
        {
            let seen = |point: usize| Some((point, self.contents.get(&(heap, point))?.first()?));
            let seen: Vec<_> = (0..self.points.len()).filter_map(seen).collect();
            for (place, (point, (flag, value))) in
                seen.iter().enumerate().filter(|(_, (point, _))| *point < self.named)
            {
                for (other, (other_flag, other_value)) in &seen[place + 1..] {
                    let logic = &mut self.logic;
                    logic.budget().tick()?;
                    let mut same: Vec<_> = value
                        .iter()
                        .zip(other_value)
                        .map(|(a, b)| logic.compare(a, Relation::Eq, b))
                        .collect();
                    same.extend(
                        [(flag, other_flag), (other_flag, flag)]
                            .map(|(a, b)| logic.implies(a.clone(), b.clone())),
                    );
                    let (meet, same) = (
                        logic.compare(&self.points[*point], Relation::Eq, &self.points[*other]),
                        logic.and(same),
                    );
                    parts.push(logic.implies(meet, same));
                }
            }
        }
        Ok(self.logic.and(parts))
    }

    pub fn points(&self) -> &[Linear] {
        &self.points
    }
}
