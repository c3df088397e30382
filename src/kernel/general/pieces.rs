//! The pieces from which all others are put together: that of an atom, and any at all, inside a heap or beside it.

use super::memory::{FAR, Heap, Layer, Memory};
use super::survey::{Point, Survey};
use super::target::{Choice, Made, Target};
use crate::heap::{Atom, Relation};
use crate::presburger::{Linear, Var};

/// The unknowns of some pieces, and the conditions on them.
pub struct Scope<F> {
    pub choices: Vec<Choice>,
    pub vars: Vec<Var>,
    pub conditions: Vec<F>,
}

impl<F> Default for Scope<F> {
    fn default() -> Self {
        Scope { choices: Vec::new(), vars: Vec::new(), conditions: Vec::new() }
    }
}

impl<L: Target> Memory<L> {
    /// The selection of the atom's cells, which have to be there.
    pub fn atom_inside(
        &mut self,
        atom: &Atom,
        heap: &Heap<L::Formula>,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let Some((first, last)) = atom.ends() else { return Ok(Heap::default()) };
        scope
            .conditions
            .extend([self.rising([&1.into(), first, last]), self.has(heap, first, &fields(atom))?]);
        let mut piece = self.between(heap, first, last)?;
        if first == last {
            return Ok(piece);
        }
        // With no counted cells, the array is there if each of its cells but the last has a successor.
        let mut needed = Vec::new();
        if heap.counts.is_empty() {
            needed.extend(self.listed(heap).into_iter().map(|(address, flag)| (address.plus(1), flag)));
        } else {
            piece.counts = self.shares(atom)?;
            scope
                .conditions
                .extend(piece.counts.iter().map(|(gap, share)| self.rising([share, &heap.count(*gap)])));
            let always = self.logic.and([]);
            needed.extend(self.survey.points.iter().map(|point| (point.address.clone(), always.clone())));
        }
        for (address, condition) in needed {
            let premises = [condition, self.rising([first, &address, last])];
            let premise = self.logic.and(premises);
            if !L::is(&premise, false) {
                let is_there = self.has(heap, &address, &[])?;
                scope.conditions.push(self.logic.implies(premise, is_there));
            }
        }
        Ok(piece)
    }

    /// The atom's cells as a new heap. None of them may be there already.
    pub fn atom_beside(
        &mut self,
        atom: &Atom,
        heap: &Heap<L::Formula>,
        survey: &Survey,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let Some((first, last)) = atom.ends() else { return Ok(Heap::default()) };
        scope.conditions.push(self.rising([&1.into(), first, last]));
        if let Atom::Cell { value, .. } = atom {
            scope.conditions.push(!self.has(heap, first, &[])?);
            scope.conditions.extend(value.iter().map(|field| self.logic.natural(field)));
            let (cells, there) = (vec![(first.linear().clone(), fields(atom))], self.logic.and([]));
            return Ok(self.layer(Layer { cells, has_counts: false }, vec![there]));
        }
        let (counts, gaps, points) = (self.shares(atom)?, self.gaps()?, self.points_for(survey));
        let mut flags = Vec::new();
        for Point { address, .. } in &points {
            let (inside, is_taken) = (self.rising([first, address, last]), self.has(heap, address, &[])?);
            scope.conditions.push(!self.logic.and([inside.clone(), is_taken]));
            flags.push(inside);
        }
        for (gap, share) in counts.iter().filter(|(gap, _)| heap.counts.contains_key(gap)) {
            scope.conditions.push(self.rising([&(share + &heap.count(*gap)), &gaps[*gap].width]));
        }
        let layer = self.unknown_contents(&points, &[], scope)?;
        Ok(Heap { counts, ..self.layer(layer, flags) })
    }

    /// Any selection.
    pub fn any_inside(
        &mut self,
        heap: &Heap<L::Formula>,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let mut piece = Heap::default();
        for (layer, flags) in &heap.flags {
            let (mut taken, mut cells) = (Vec::new(), Vec::new());
            for (place, flag) in flags.iter().enumerate() {
                taken.push(if L::is(flag, false) { flag.clone() } else { self.flag(scope) });
                if !L::is(flag, false) {
                    cells.push((
                        self.layers[*layer].cells[place].0.clone(),
                        taken[place].clone(),
                        Vec::new(),
                    ));
                }
            }
            self.agree(&cells, scope)?;
            piece.flags.insert(*layer, taken);
        }
        for (gap, count) in &heap.counts {
            let taken = self.number("count", scope);
            scope.conditions.push(self.rising([&taken, count]));
            piece.counts.insert(*gap, taken);
        }
        Ok(piece)
    }

    /// Any heap apart from this one, as the formulas of the survey see it.
    pub fn any_beside(
        &mut self,
        heap: &Heap<L::Formula>,
        survey: &Survey,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let (points, mut wanted, mut flags) = (self.points_for(survey), Vec::new(), Vec::new());
        for point in &points {
            let conditions =
                [self.rising([&1.into(), &point.address]), !self.has(heap, &point.address, &[])?];
            let is_free = self.logic.and(conditions);
            let flag = if L::is(&is_free, false) { is_free.clone() } else { self.flag(scope) };
            flags.push(self.logic.and([flag.clone(), is_free]));
            wanted.push(flag);
        }
        let layer = self.unknown_contents(&points, &wanted, scope)?;
        let mut piece = self.layer(layer, flags);
        piece.counts.insert(FAR, self.number("far", scope));
        if !survey.arrays.is_empty() {
            for (place, gap) in self.gaps()?.iter().enumerate() {
                let added = self.number("count", scope);
                scope.conditions.push(self.rising([&(&added + &heap.count(place)), &gap.width]));
                piece.counts.insert(place, added);
            }
        }
        Ok(piece)
    }

    /// The points at which an added heap is described. Without arrays these are the wand's own: cells elsewhere might as
    /// well be far. With arrays, all points bound the gaps.
    fn points_for(&self, survey: &Survey) -> Vec<Point> {
        if survey.arrays.is_empty() {
            return survey.points.clone();
        }
        let is_read =
            |point: &Point| survey.points.iter().any(|own| own.is_read && own.address == point.address);
        self.survey.points.iter().map(|point| Point { is_read: is_read(point), ..point.clone() }).collect()
    }

    /// Cells at the points, which hold anything. Those at one address agree, in their `flags` too if they have any.
    fn unknown_contents(
        &mut self,
        points: &[Point],
        flags: &[L::Formula],
        scope: &mut Scope<L::Formula>,
    ) -> Made<Layer> {
        let (mut cells, mut possible) = (Vec::new(), Vec::new());
        for (place, point) in points.iter().enumerate() {
            let flag = flags.get(place).cloned().unwrap_or_else(|| self.logic.and([]));
            let (is_possible, fields) = (!L::is(&flag, false), 0..if point.is_read { self.width } else { 0 });
            let value: Vec<_> =
                fields.map(|_| if is_possible { self.number("value", scope) } else { 0.into() }).collect();
            possible.extend(is_possible.then(|| (point.address.clone(), flag, value.clone())));
            cells.push((point.address.clone(), value));
        }
        self.agree(&possible, scope)?;
        Ok(Layer { cells, has_counts: true })
    }

    /// Cells with equal addresses have equal flags and equal fields.
    fn agree(
        &mut self,
        cells: &[(Linear, L::Formula, Vec<Linear>)],
        scope: &mut Scope<L::Formula>,
    ) -> Made<()> {
        let logic = &mut self.logic;
        for (place, (address, flag, value)) in cells.iter().enumerate() {
            for (other, other_flag, other_value) in &cells[..place] {
                logic.budget().tick()?;
                if address.monomials() == other.monomials() && address != other {
                    continue;
                }
                let mut same: Vec<_> =
                    value.iter().zip(other_value).map(|(a, b)| logic.compare(a, Relation::Eq, b)).collect();
                same.extend(
                    [(flag, other_flag), (other_flag, flag)]
                        .map(|(a, b)| logic.implies(a.clone(), b.clone())),
                );
                let (meet, same) = (logic.compare(address, Relation::Eq, other), logic.and(same));
                scope.conditions.push(logic.implies(meet, same));
            }
        }
        Ok(())
    }

    pub fn choice(&mut self, among: usize, scope: &mut Scope<L::Formula>) -> Linear {
        let var = self.fresh("choice");
        scope.choices.push((var, among));
        var.into()
    }

    fn flag(&mut self, scope: &mut Scope<L::Formula>) -> L::Formula {
        let choice = self.choice(2, scope);
        self.rising([&1.into(), &choice])
    }

    pub fn number(&mut self, name: &str, scope: &mut Scope<L::Formula>) -> Linear {
        let var = self.fresh(name);
        scope.vars.push(var);
        var.into()
    }
}

fn fields(atom: &Atom) -> Vec<Linear> {
    atom.fields().iter().map(|field| field.linear().clone()).collect()
}
