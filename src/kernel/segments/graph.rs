//! Symbolic heaps of cells and segments as graphs, and what they say in arithmetic.

use super::definition::{Field, Segment};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Body, InductiveEntailment, InductiveHeap};
use crate::heap::{Atom, Logic, Lowered, Pure, Relation, Term, Tuple};
use crate::presburger::{Formula, Linear};

/// A cell, or a segment.
#[derive(Clone, Debug)]
pub struct Edge {
    pub from: Term,
    pub to: Term,
    /// All the fields, if it is a cell.
    pub cell: Option<Tuple>,
    /// Addresses that are known to be none of this segment's.
    pub outside: Vec<Term>,
}

/// Its edges are the cells of a symbolic heap, and then its segments, both in the order in which they were written.
#[derive(Clone, Debug)]
pub struct Graph {
    pub pure: Vec<Pure>,
    pub edges: Vec<Edge>,
    /// Whether the heap may have more cells. An antecedent's may not.
    pub is_open: bool,
}

/// Edges of an antecedent, by their places.
pub type Path = Vec<usize>;

/// An entailment whose calls are all of one kind of segment, and whose succedents have no existentials.
#[derive(Clone, Debug)]
pub struct Graphs {
    pub fields: Vec<Field>,
    /// A predicate that is such a segment, and the place of its parameter at which it starts.
    pub predicate: (usize, usize),
    pub antecedents: Vec<Graph>,
    pub succedents: Vec<Graph>,
}

impl Graphs {
    pub fn of(entailment: &InductiveEntailment, budget: &Budget) -> Result<Option<Graphs>, Stop> {
        let mut segments = Vec::new();
        for (number, predicate) in entailment.predicates.iter().enumerate() {
            budget.tick()?;
            segments.push(Segment::recognise(predicate, number, budget)?);
        }
        let first = segments.iter().enumerate().find_map(|(place, segment)| Some((place, segment.as_ref()?)));
        let Some((place, Segment { fields, start })) = first else { return Ok(None) };
        let graph = |heap: &InductiveHeap| {
            let is_open = heap.base.spatial.is_none() && heap.calls.is_empty();
            let mut graph = Graph { pure: heap.base.pure.clone(), edges: Vec::new(), is_open };
            let mut add = |from: &Term, to: &Term, cell| {
                graph.edges.push(Edge { from: from.clone(), to: to.clone(), cell, outside: Vec::new() })
            };
            for atom in heap.base.atoms().iter().filter(|atom| **atom != Atom::Emp) {
                let Atom::Cell { address, value } = atom else { return None };
                add(
                    address,
                    &value[fields.iter().position(|field| *field == Field::Next)?],
                    Some(value.clone()),
                );
            }
            for call in &heap.calls {
                if matches!(entailment.predicates[call.predicate].body, Body::AnyHeap) {
                    graph.is_open = true;
                    continue;
                }
                let segment =
                    segments[call.predicate].as_ref().filter(|segment| segment.fields == *fields)?;
                segment.ends(call).map(|(from, to)| add(from, to, None))?;
            }
            heap.sequence_facts.is_empty().then_some(graph)
        };
        let left = entailment.antecedents.iter().map(|heap| graph(heap).filter(|graph| !graph.is_open));
        let right =
            entailment.succedents.iter().map(|heap| graph(heap).filter(|_| heap.base.exists.is_empty()));
        let sides = left.collect::<Option<_>>().zip(right.collect::<Option<_>>());
        Ok(sides.map(|(antecedents, succedents)| Graphs {
            fields: fields.clone(),
            predicate: (place, *start),
            antecedents,
            succedents,
        }))
    }

    /// That a succedent holds in a state of `left`, by one of the `paths` for each of its edges.
    ///
    /// A cell or a segment holds of at most one part of a heap, so all the paths that hold for it have the same cells.
    pub fn holds(
        &self,
        logic: &mut Lowered,
        left: &Graph,
        right: &Graph,
        paths: &[Vec<Path>],
    ) -> Result<Formula, Stop> {
        let mut parts = vec![logic.all(&right.pure, Logic::pure)?];
        let mut owners = vec![Vec::new(); left.edges.len()];
        for (number, atom) in right.edges.iter().enumerate() {
            let mut ways = Vec::new();
            for path in paths.get(number).into_iter().flatten() {
                let way = self.makes_up(logic, left, path, atom)?;
                path.iter().for_each(|edge| owners[*edge].push((number, way)));
                ways.push(way);
            }
            parts.extend([logic.natural(&atom.to), logic.or(ways)]);
        }
        for (edge, owners) in left.edges.iter().zip(owners) {
            let (mut is_owned, mut is_shared) = (Formula::FALSE, Formula::FALSE);
            for ways in owners.chunk_by(|one, other| one.0 == other.0) {
                logic.budget().tick()?;
                let owns = logic.or(ways.iter().map(|(_, way)| *way));
                let again = logic.and([is_owned, owns]);
                (is_owned, is_shared) = (logic.or([is_owned, owns]), logic.or([is_shared, again]));
            }
            let is_placed = logic.or([is_owned, right.is_open.into()]);
            let (is_occupied, is_placed_once) = (edge.is_occupied(logic), logic.and([is_placed, !is_shared]));
            parts.push(logic.implies(is_occupied, is_placed_once));
        }
        Ok(logic.and(parts))
    }

    /// That `atom` holds of exactly the cells of the path.
    fn makes_up(
        &self,
        logic: &mut Lowered,
        left: &Graph,
        path: &[usize],
        atom: &Edge,
    ) -> Result<Formula, Stop> {
        if let Some(wanted) = &atom.cell {
            let [edge] = path else { return Ok(Formula::FALSE) };
            let Edge { from, cell: Some(found), .. } = &left.edges[*edge] else { return Ok(Formula::FALSE) };
            let pairs = found.iter().zip(wanted).chain([(from, &atom.from)]);
            return logic.all(pairs, |logic, (found, wanted)| Ok(equal(logic, found, wanted)));
        }
        let (mut parts, mut reached) = (Vec::new(), &atom.from);
        for number in path {
            let edge = &left.edges[*number];
            parts.extend([equal(logic, reached, &edge.from), left.avoids(logic, *number, &atom.to)?]);
            for (found, field) in edge.cell.iter().flatten().zip(&self.fields) {
                if let Field::Constant(wanted) = field {
                    parts.push(equal(logic, found, &wanted.clone().into()));
                }
            }
            reached = &edge.to;
        }
        parts.push(equal(logic, reached, &atom.to));
        Ok(logic.and(parts))
    }
}

impl Graph {
    /// What is true of the store in each state of an antecedent.
    pub fn facts(&self, logic: &mut Lowered) -> Result<Formula, Stop> {
        let mut parts = vec![logic.all(&self.pure, Logic::pure)?];
        let occupied: Vec<Formula> = self.edges.iter().map(|edge| edge.is_occupied(logic)).collect();
        for (number, edge) in self.edges.iter().enumerate() {
            let terms = edge.cell.iter().flatten().chain([&edge.from, &edge.to]);
            parts.extend(terms.map(|term| logic.natural(term)));
            let nil = Term::from(0);
            let unowned = edge.outside.iter().chain([&nil]).map(|address| (Formula::TRUE, address));
            let earlier = occupied.iter().copied().zip(self.edges[..number].iter().map(|other| &other.from));
            for (is_elsewhere, address) in unowned.chain(earlier) {
                logic.budget().tick()?;
                let clash = [occupied[number], is_elsewhere, equal(logic, &edge.from, address)];
                parts.push(!logic.and(clash));
            }
        }
        Ok(logic.and(parts))
    }

    /// Enough for `address` to be none of an edge's.
    fn avoids(&self, logic: &mut Lowered, number: usize, address: &Term) -> Result<Formula, Stop> {
        let edge = &self.edges[number];
        if edge.cell.is_some() {
            return Ok(!equal(logic, &edge.from, address));
        }
        let nil = Term::from(0);
        let unowned = edge.outside.iter().chain([&edge.to, &nil]);
        let is_unowned = logic.any(unowned, |logic, other| Ok(equal(logic, other, address)))?;
        if is_unowned == Formula::TRUE {
            return Ok(is_unowned);
        }
        let others = self.edges.iter().enumerate().filter(|(other, _)| *other != number);
        let starts_another = logic.any(others, |logic, (_, other)| {
            let parts = [other.is_occupied(logic), equal(logic, &other.from, address)];
            Ok(logic.and(parts))
        })?;
        let is_empty = !edge.is_occupied(logic);
        Ok(logic.or([is_unowned, starts_another, is_empty]))
    }

    /// The states in which `address` is one of a segment's, and the others. In the former it cuts the segment in two,
    /// and the second half is the last edge.
    pub fn split(&self, segment: usize, address: &Term) -> Option<[Graph; 2]> {
        let whole = self.edges.get(segment).filter(|edge| edge.cell.is_none())?;
        let [mut inside, mut outside] = [self.clone(), self.clone()];
        inside.pure.push(Pure::Compare(address.clone(), Relation::Ne, whole.to.clone()));
        inside.edges.push(Edge { from: address.clone(), ..whole.clone() });
        inside.edges[segment].to = address.clone();
        inside.edges[segment].outside.push(whole.to.clone());
        outside.edges[segment].outside.push(address.clone());
        Some([inside, outside])
    }
}

impl Edge {
    fn is_occupied(&self, logic: &mut Lowered) -> Formula {
        if self.cell.is_some() { Formula::TRUE } else { !equal(logic, &self.from, &self.to) }
    }
}

fn equal(logic: &mut Lowered, left: &Linear, right: &Linear) -> Formula {
    logic.compare(left, Relation::Eq, right)
}
