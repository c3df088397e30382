//! The question that decides a proof: is there a state in which the antecedent holds, and no instance does?
//!
//! Every such state gives a model of the formula, so if the formula has none, the proof stands. The heap's addresses
//! are those of the antecedent's atoms. Of its contents only this is known: what the antecedent's cells hold, and
//! that one address holds one value.

use std::borrow::Cow;

use super::proof::{Chain, Definition, Flaw, Layout, Proof};
use crate::budget::Budget;
use crate::heap::Relation::{Eq, Le, Lt, Ne};
use crate::heap::{Atom, Built, Entailment, Logic, SymbolicHeap, Term, Tuple};
use crate::presburger::{Linear, Var};

/// The first and the last of some adjacent addresses.
type Span<'a> = (&'a Term, &'a Term);

pub struct Question<'a> {
    entailment: &'a Entailment,
    left: &'a SymbolicHeap,
    proof: &'a Proof,
    /// The proof's instances, with their witnesses put in.
    pub instances: Vec<Cow<'a, SymbolicHeap>>,
    /// Addresses with what they hold: the antecedent's cells, and then the contents that the proof defines.
    pub cells: Vec<(Term, Tuple)>,
    given_cells: usize,
    /// From here on each instance has two variables, for addresses that only one side has.
    first_probe: u32,
}

impl<'a> Question<'a> {
    pub fn new(
        entailment: &'a Entailment,
        antecedent: usize,
        proof: &'a Proof,
        budget: &Budget,
    ) -> Result<Question<'a>, Flaw> {
        let left = &entailment.antecedents[antecedent];
        let instances = proof.instantiate(entailment, left, budget)?;
        let mut cells = Vec::new();
        for atom in left.atoms() {
            if let Atom::Cell { address, value } = atom {
                cells.push((address.clone(), value.clone()));
            }
        }
        let given_cells = cells.len();
        for (vars, definition) in proof.numbered(entailment) {
            if let Definition::Contents { address } = definition {
                cells.push((address.clone().into(), vars.map(|var| Var(var).into()).collect()));
            }
        }
        let first_probe = proof.first_fresh(entailment);
        Ok(Question { entailment, left, proof, instances, cells, given_cells, first_probe })
    }

    /// The first number that no variable of the formula has.
    pub fn first_fresh(&self) -> u32 {
        self.first_probe + 2 * self.instances.len() as u32
    }

    /// The whole formula.
    pub fn formula<L: Logic>(&self, logic: &mut L) -> Built<L> {
        let some_holds = logic.any(0..self.instances.len(), |logic, instance| self.holds(logic, instance))?;
        let parts = [self.facts(logic)?, self.pairs(logic)?, !some_holds];
        Ok(logic.and(parts))
    }

    /// What the antecedent says of each atom alone and of each room, and what defines the quotients.
    pub fn facts<L: Logic>(&self, logic: &mut L) -> Built<L> {
        let quotients = logic.all(self.proof.numbered(self.entailment), |logic, (vars, definition)| {
            let Definition::Quotient { dividend, divisor } = definition else { return Ok(logic.and([])) };
            let multiple = Linear::from(Var(vars.start)).times(divisor);
            let rounds = [
                logic.compare(&multiple, Le, dividend),
                logic.compare(dividend, Lt, &multiple.plus(divisor.clone())),
            ];
            let (natural, rounds) = (logic.natural(dividend), logic.and(rounds));
            Ok(logic.implies(natural, rounds))
        })?;
        let rooms = logic.all(&self.proof.rooms, |logic, room| room.suffices(logic, self.left.atoms()))?;
        let parts = [
            logic.all(&self.left.pure, L::pure)?,
            logic.all(self.left.atoms(), is_proper)?,
            quotients,
            rooms,
        ];
        Ok(logic.and(parts))
    }

    /// That the antecedent's atoms are disjoint, and that one address holds one value.
    pub fn pairs<L: Logic>(&self, logic: &mut L) -> Built<L> {
        let agree = logic.all(self.given_cells..self.cells.len(), |logic, later| {
            let (address, value) = &self.cells[later];
            logic.all(&self.cells[..later], |logic, (other, held)| {
                let (here, same) = (logic.compare(address, Eq, other), equal(logic, value, held)?);
                Ok(logic.implies(here, same))
            })
        })?;
        let spans: Vec<Span> = self.left.atoms().iter().filter_map(Atom::ends).collect();
        let parts = [disjoint(logic, &spans)?, agree];
        Ok(logic.and(parts))
    }

    /// That the instance at this place holds. Where the two sides differ, its probes can be put at the difference.
    pub fn holds<L: Logic>(&self, logic: &mut L, place: usize) -> Built<L> {
        let right = &self.instances[place];
        let mut spatial = logic.all(right.atoms(), |logic, atom| match atom {
            Atom::Cell { address, value } => self.heap_holds(logic, address, value),
            _ => Ok(logic.and([])),
        })?;
        if right.spatial.is_some() && !L::is(&spatial, false) {
            let probes = [0, 1].map(|offset| Var(self.first_probe + 2 * place as u32 + offset).into());
            let layout = &self.proof.instances[place].layout;
            let addresses = same_addresses(logic, self.left.atoms(), right.atoms(), layout, &probes)?;
            let parts = [logic.all(right.atoms(), is_proper)?, addresses, spatial];
            spatial = logic.and(parts);
        }
        if L::is(&spatial, false) {
            return Ok(spatial);
        }
        let pure = logic.all(&right.pure, L::pure)?;
        let parts = [logic.exists(&right.exists, pure)?, spatial];
        Ok(logic.and(parts))
    }

    /// That the heap is known to hold `value` at `address`.
    fn heap_holds<L: Logic>(&self, logic: &mut L, address: &Term, value: &[Term]) -> Built<L> {
        if let Some((_, held)) = self.cells.iter().find(|(other, _)| other == address) {
            return equal(logic, value, held);
        }
        logic.any(&self.cells, |logic, (other, held)| {
            let parts = [logic.compare(address, Eq, other), equal(logic, value, held)?];
            Ok(logic.and(parts))
        })
    }
}

/// That the atom starts above 0, does not end before it starts, and holds naturals.
fn is_proper<L: Logic>(logic: &mut L, atom: &Atom) -> Built<L> {
    let Some((first, last)) = atom.ends() else { return Ok(logic.and([])) };
    let fields = logic.all(atom.fields(), |logic, field| Ok(logic.natural(field)))?;
    let parts = [logic.compare(&Linear::default(), Lt, first), logic.compare(first, Le, last), fields];
    Ok(logic.and(parts))
}

fn equal<L: Logic>(logic: &mut L, value: &[Term], other: &[Term]) -> Built<L> {
    logic.all(value.iter().zip(other), |logic, (field, other)| Ok(logic.compare(field, Eq, other)))
}

fn disjoint<L: Logic>(logic: &mut L, spans: &[Span]) -> Built<L> {
    logic.all(0..spans.len(), |logic, later| {
        let (first, last) = spans[later];
        logic.all(&spans[..later], |logic, (other_first, other_last)| {
            if first == last && other_first == other_last {
                return Ok(logic.compare(other_first, Ne, first));
            }
            let orders = [logic.compare(other_last, Lt, first), logic.compare(last, Lt, other_first)];
            Ok(logic.or(orders))
        })
    })
}

fn contains<L: Logic>(logic: &mut L, spans: &[Span], address: &Linear) -> Built<L> {
    logic.any(spans, |logic, (first, last)| {
        let sides = [logic.compare(first, Le, address), logic.compare(address, Le, last)];
        Ok(logic.and(sides))
    })
}

/// That the atoms of `right` are disjoint and have the addresses of `left`, if all are proper and `left` is disjoint.
fn same_addresses<L: Logic>(
    logic: &mut L,
    left: &[Atom],
    right: &[Atom],
    layout: &Layout,
    probes: &[Linear; 2],
) -> Built<L> {
    let mut claims = Vec::new();
    for (left_chain, right_chain) in &layout.matched {
        logic.budget().tick()?;
        let (first, last) = join(logic, left, left_chain, &mut claims);
        let (other_first, other_last) = join(logic, right, right_chain, &mut claims);
        claims.extend([logic.compare(other_first, Eq, first), logic.compare(other_last, Eq, last)]);
    }
    let left: Vec<Span> = layout.left.iter().map(|chain| join(logic, left, chain, &mut claims)).collect();
    let right: Vec<Span> = layout.right.iter().map(|chain| join(logic, right, chain, &mut claims)).collect();
    let mut within = |inner: &[Span], outer: &[Span], probe: &Linear| {
        let (inside, outside) = (contains(logic, inner, probe)?, contains(logic, outer, probe)?);
        Ok(logic.implies(inside, outside))
    };
    // One probe serves both inclusions where it is enough that one fails.
    let covers = within(&left, &right, &probes[0])?;
    let fits = [within(&right, &left, &probes[usize::from(layout.counted)])?, disjoint(logic, &right)?];
    let fits = logic.and(fits);
    if layout.counted {
        let size = |spans: &[Span]| {
            spans.iter().fold(Linear::default(), |sum, (first, last)| (&(&sum + last) - first).plus(1))
        };
        claims.extend([logic.compare(&size(&left), Eq, &size(&right)), logic.or([covers, fits])]);
    } else {
        claims.extend([covers, fits]);
    }
    Ok(logic.and(claims))
}

/// The span of a chain, given the `claims` that are added: that each of its atoms starts right after the one before.
fn join<'a, L: Logic>(
    logic: &mut L,
    atoms: &'a [Atom],
    chain: &Chain,
    claims: &mut Vec<L::Formula>,
) -> Span<'a> {
    let ends = |place: usize| atoms[place].ends().expect("a chain has no emp");
    for pair in chain.windows(2) {
        claims.push(logic.compare(ends(pair[1]).0, Eq, &ends(pair[0]).1.plus(1)));
    }
    (ends(chain[0]).0, ends(chain[chain.len() - 1]).1)
}
