//! The semantics, as a formula of arithmetic for each connective.
//!
//! `A * B` holds if some piece *inside* the heap satisfies `A`, and what it leaves satisfies `B`. `A -* B` fails if some
//! piece *beside* the heap satisfies `A`, and the two together do not satisfy `B`. So one function finds the pieces of
//! both. An atom says which cells its piece has. For most other assertions the piece has new flags and counts.

use super::form::{Precision, bound_addresses, factors, is_monotone, needed, precision};
use super::memory::{Heap, Memory};
use super::pieces::Scope;
use super::survey::Survey;
use super::target::{Made, Refusal, Target};
use crate::heap::{Assertion, Atom, Relation};
use crate::presburger::{Linear, Substitution, Var};

/// Quantifiers over the addresses of listed cells are written out, if that makes no more copies than this.
const MOST_COPIES: usize = 1000;

/// Where a piece lies.
#[derive(Clone, Copy)]
pub enum Side<'a> {
    /// It is a selection from the heap.
    Inside,
    /// It is a heap apart from this one. Only the formulas of the survey will look at it.
    Beside(&'a Survey),
}

pub struct Encoder<L: Target> {
    pub memory: Memory<L>,
}

impl<L: Target> Encoder<L> {
    pub fn holds(&mut self, assertion: &Assertion, heap: &Heap<L::Formula>) -> Made<L::Formula> {
        self.memory.logic.budget().tick()?;
        let parts = match assertion {
            Assertion::Pure(pure) => return Ok(self.memory.logic.pure(pure)?),
            Assertion::Variable(_) | Assertion::Call(_) | Assertion::Sequences(_) => {
                return Err(Refusal::Variable);
            }
            Assertion::Atom(atom) => return self.atom(atom, heap),
            Assertion::Star(parts) => return self.star(parts, heap),
            Assertion::Wand(left, right) => return self.wand(left, right, heap),
            Assertion::Exists(vars, body) => return self.exists(vars, body, true, heap),
            Assertion::Forall(vars, body) => return Ok(!self.exists(vars, body, false, heap)?),
            _ => assertion.operands().into_iter().map(|part| self.holds(part, heap)),
        };
        let (mut parts, logic) = (parts.collect::<Made<Vec<_>>>()?, &mut self.memory.logic);
        Ok(match assertion {
            Assertion::Not(_) => !parts.remove(0),
            Assertion::Or(_) => logic.or(parts),
            Assertion::Implies(..) => logic.implies(parts.remove(0), parts.remove(0)),
            Assertion::Iff(..) => {
                let both = [(0, 1), (1, 0)].map(|(a, b)| logic.implies(parts[a].clone(), parts[b].clone()));
                logic.and(both)
            }
            _ => logic.and(parts),
        })
    }

    /// Some values of `vars` give the body the truth value `holds`. If that needs a cell at an address with one of them in
    /// it, and all cells are listed, then the address is one of theirs.
    fn exists(
        &mut self,
        vars: &[Var],
        body: &Assertion,
        holds: bool,
        heap: &Heap<L::Formula>,
    ) -> Made<L::Formula> {
        let cells = self.memory.listed(heap);
        let depth = || bound_addresses(&Assertion::Exists(vars.to_vec(), body.clone().into())) as u32;
        let key = needed(body, holds).into_iter().find_map(|address| {
            let var = *vars.iter().find(|var| address[**var].is_unit())?;
            (!address.without(var).vars().any(|other| vars.contains(&other))).then_some((var, address))
        });
        let Some((var, address)) =
            key.filter(|_| heap.counts.is_empty() && cells.len().saturating_pow(depth()) <= MOST_COPIES)
        else {
            let truth = self.holds(body, heap)?;
            return Ok(self.memory.logic.exists(vars, if holds { truth } else { !truth })?);
        };
        let (others, mut cases): (Vec<Var>, _) =
            (vars.iter().copied().filter(|other| *other != var).collect(), Vec::new());
        for (cell, _) in cells {
            let (mut body, mut value) = (body.clone(), Substitution::default());
            let term = (address - &cell).solve_for(var).ok_or(Refusal::Malformed)?;
            let is_natural = self.memory.logic.natural(&term);
            value.define(var, term);
            body.substitute(&value);
            let case = self.exists(&others, &body, holds, heap)?;
            cases.push(self.memory.logic.and([is_natural, case]));
        }
        Ok(self.memory.logic.or(cases))
    }

    /// The heap has the atom's cells, and no others.
    fn atom(&mut self, atom: &Atom, heap: &Heap<L::Formula>) -> Made<L::Formula> {
        let mut scope = Scope::default();
        let own = self.memory.atom_inside(atom, heap, &mut scope)?;
        let rest = self.memory.without(heap.clone(), &own);
        scope.conditions.push(self.memory.is_empty(&rest));
        self.close(scope)
    }

    /// Each part takes a piece, and the last has what is left. A pure part needs no cell, and can have any: so beside it
    /// cells may be left over, or be given to a part that stays true.
    pub fn star<'a>(
        &mut self,
        parts: impl IntoIterator<Item = &'a Assertion>,
        heap: &Heap<L::Formula>,
    ) -> Made<L::Formula> {
        let (pure, mut parts): (Vec<_>, Vec<_>) =
            factors(parts).into_iter().partition(|part| matches!(part, Assertion::Pure(_)));
        let last = if pure.is_empty() {
            Some(parts.pop().unwrap_or(&Assertion::Atom(Atom::Emp)))
        } else {
            parts.iter().rposition(|part| is_monotone(part)).map(|place| parts.remove(place))
        };
        let (mut scope, mut rest) = (Scope::default(), heap.clone());
        for part in parts {
            let piece = self.piece(part, &rest, Side::Inside, &mut scope)?;
            rest = self.memory.without(rest, &piece);
        }
        for part in pure.into_iter().chain(last) {
            scope.conditions.push(self.holds(part, &rest)?);
        }
        self.close(scope)
    }

    fn wand(&mut self, left: &Assertion, right: &Assertion, heap: &Heap<L::Formula>) -> Made<L::Formula> {
        let mut scope = Scope::default();
        self.breach(left, right, heap, &mut scope)?;
        Ok(!self.close(scope)?)
    }

    /// A heap beside this one that satisfies `left`, and whose addition does not satisfy `right`.
    pub fn breach(
        &mut self,
        left: &Assertion,
        right: &Assertion,
        heap: &Heap<L::Formula>,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let added = self.piece(left, heap, Side::Beside(&Survey::of(&[left, right])), scope)?;
        let whole = self.memory.union(heap.clone(), &added);
        match right {
            Assertion::Wand(left, right) => drop(self.breach(left, right, &whole, scope)?),
            _ => scope.conditions.push(!self.holds(right, &whole)?),
        }
        Ok(added)
    }

    /// The conditions hold for some values of the unknowns.
    fn close(&mut self, scope: Scope<L::Formula>) -> Made<L::Formula> {
        let body = self.memory.logic.and(scope.conditions);
        Ok(self.memory.logic.choose(&scope.choices, &scope.vars, body)?)
    }

    /// As the unknowns range over what the conditions allow, the result ranges over the pieces that satisfy `assertion`.
    pub fn piece(
        &mut self,
        assertion: &Assertion,
        heap: &Heap<L::Formula>,
        side: Side,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        self.memory.logic.budget().tick()?;
        match (assertion, side) {
            (Assertion::Atom(atom), Side::Inside) => self.memory.atom_inside(atom, heap, scope),
            (Assertion::Atom(atom), Side::Beside(survey)) => {
                self.memory.atom_beside(atom, heap, survey, scope)
            }
            _ if precision(assertion) == Precision::Loose => self.any_piece(&[assertion], heap, side, scope),
            (Assertion::Exists(vars, body), _) => {
                scope.vars.extend(vars);
                self.piece(body, heap, side, scope)
            }
            (Assertion::And(parts), _) => self.piece_of_all(parts, heap, side, scope),
            (Assertion::Or(parts), _) => self.piece_of_one(parts, heap, side, scope),
            _ => self.pieces(&factors([assertion]), heap, side, scope),
        }
    }

    /// The most precise conjunct gives the piece, and the others hold on it.
    fn piece_of_all(
        &mut self,
        parts: &[Assertion],
        heap: &Heap<L::Formula>,
        side: Side,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let mut parts: Vec<_> = parts.iter().collect();
        parts.sort_by_cached_key(|part| precision(part));
        let piece = self.piece(parts[0], heap, side, scope)?;
        let cells = self.cells_of(&piece, heap, side);
        for part in &parts[1..] {
            scope.conditions.push(self.holds(part, &cells)?);
        }
        Ok(piece)
    }

    /// A choice among the pieces of the disjuncts.
    fn piece_of_one(
        &mut self,
        parts: &[Assertion],
        heap: &Heap<L::Formula>,
        side: Side,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let (choice, mut whole) = (self.memory.choice(parts.len(), scope), Heap::default());
        for (place, part) in parts.iter().enumerate() {
            let relation = if place + 1 == parts.len() { Relation::Ge } else { Relation::Eq };
            let chosen = self.memory.logic.compare(&choice, relation, &(place as i64).into());
            let before = scope.conditions.len();
            let mut piece = self.piece(part, heap, side, scope)?;
            let (mut then, mut otherwise) = (scope.conditions.split_off(before), Vec::new());
            for count in piece.counts.values_mut() {
                let chosen_count = self.memory.number("count", scope);
                then.push(self.memory.equal(&chosen_count, count));
                otherwise.push(self.memory.equal(&chosen_count, &Linear::default()));
                *count = chosen_count;
            }
            let logic = &mut self.memory.logic;
            for flag in piece.flags.values_mut().flatten() {
                *flag = logic.and([chosen.clone(), flag.clone()]);
            }
            let (then, otherwise) = (logic.and(then), logic.and(otherwise));
            scope.conditions.extend([logic.implies(chosen.clone(), then), logic.or([chosen, otherwise])]);
            whole = self.memory.union(whole, &piece);
        }
        Ok(whole)
    }

    /// The pieces of a star's parts, one after the other. The loose parts, which come last, share one.
    fn pieces(
        &mut self,
        parts: &[&Assertion],
        heap: &Heap<L::Formula>,
        side: Side,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let (precise, loose) =
            parts.split_at(parts.partition_point(|part| precision(part) < Precision::Loose));
        let (mut whole, mut heap) = (Heap::default(), heap.clone());
        for part in precise {
            let piece = self.piece(part, &heap, side, scope)?;
            whole = self.memory.union(whole, &piece);
            heap = match side {
                Side::Inside => self.memory.without(heap, &piece),
                Side::Beside(_) => self.memory.union(heap, &piece),
            };
        }
        if !loose.is_empty() {
            let piece = self.any_piece(loose, &heap, side, scope)?;
            whole = self.memory.union(whole, &piece);
        }
        Ok(whole)
    }

    /// Any piece at all on which the star of `parts` holds.
    fn any_piece(
        &mut self,
        parts: &[&Assertion],
        heap: &Heap<L::Formula>,
        side: Side,
        scope: &mut Scope<L::Formula>,
    ) -> Made<Heap<L::Formula>> {
        let piece = match side {
            Side::Inside => self.memory.any_inside(heap, scope)?,
            Side::Beside(survey) => self.memory.any_beside(heap, survey, scope)?,
        };
        let cells = self.cells_of(&piece, heap, side);
        let holds = if let [only] = parts {
            self.holds(only, &cells)
        } else {
            self.star(parts.iter().copied(), &cells)
        };
        scope.conditions.push(holds?);
        Ok(piece)
    }

    fn cells_of(
        &mut self,
        piece: &Heap<L::Formula>,
        heap: &Heap<L::Formula>,
        side: Side,
    ) -> Heap<L::Formula> {
        if matches!(side, Side::Inside) { self.memory.only(heap, piece) } else { piece.clone() }
    }
}
