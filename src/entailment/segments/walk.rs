//! An antecedent under one store, in which no named address lies inside a segment and no cell atom fits a segment.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, Stop};
use crate::heap::{Lowered, Run, State, Term};
use crate::kernel::segments::{Edge, Field, Graph, Graphs, Path};
use crate::presburger::{Assignment, Int, Linear};

pub enum Walked {
    /// By this path for each edge.
    Holds(Vec<Path>),
    /// It holds, but might not if this segment had this address.
    Depends(usize, Term),
    Fails,
}

pub struct Ground<'a> {
    graphs: &'a Graphs,
    edges: &'a [Edge],
    store: &'a Assignment,
    /// The edge that has cells and starts at an address.
    roots: FxHashMap<Int, usize>,
    /// The empty segments that start at a term.
    empty: FxHashMap<Linear, Vec<usize>>,
    /// Each end of an edge on either side, under the antecedent's equations.
    simplified: FxHashMap<&'a Linear, Linear>,
}

impl<'a> Ground<'a> {
    pub fn new(graphs: &'a Graphs, left: &'a Graph, store: &'a Assignment, logic: &Lowered) -> Ground<'a> {
        let edges = graphs.succedents.iter().chain([left]).flat_map(|graph| &graph.edges);
        let ends = edges.flat_map(|edge| [edge.from.linear(), edge.to.linear()]);
        let simplified: FxHashMap<_, _> = ends.map(|end| (end, logic.simplify(end))).collect();
        let (mut roots, mut empty) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        for (number, edge) in left.edges.iter().enumerate() {
            let from = edge.from.value(store);
            if edge.cell.is_some() || from != edge.to.value(store) {
                roots.insert(from, number);
            } else {
                empty.entry(simplified[edge.from.linear()].clone()).or_default().push(number);
            }
        }
        Ground { graphs, edges: &left.edges, store, roots, empty, simplified }
    }

    fn value(&self, term: &Term) -> Int {
        term.value(self.store)
    }

    /// Follows each atom of a succedent through the heap.
    pub fn walk(&self, right: &Graph, budget: &Budget) -> Result<Walked, Stop> {
        let (mut paths, mut taken, mut doubt) = (Vec::new(), FxHashSet::default(), None);
        for atom in &right.edges {
            budget.tick()?;
            let (mut path, mut reached, end) = (Path::new(), &atom.from, self.value(&atom.to));
            while atom.cell.as_ref().map_or_else(|| self.value(reached) != end, |_| path.is_empty()) {
                let next = self.roots.get(&self.value(reached));
                let Some(&next) =
                    next.filter(|next| self.fits(&self.edges[**next], atom) && taken.insert(**next))
                else {
                    return Ok(Walked::Fails);
                };
                if atom.cell.is_none() {
                    path.extend(self.bridge(reached, &self.edges[next].from, budget)?);
                    doubt = doubt.or(self.may_have(&self.edges[next], &end).then_some((next, &atom.to)));
                }
                path.push(next);
                reached = &self.edges[next].to;
            }
            if end.is_negative() {
                return Ok(Walked::Fails);
            }
            if atom.cell.is_none() {
                path.extend(self.bridge(reached, &atom.to, budget)?);
            }
            paths.push(path);
        }
        Ok(match doubt {
            _ if taken.len() < self.roots.len() && !right.is_open => Walked::Fails,
            Some((segment, address)) => Walked::Depends(segment, address.clone()),
            None => Walked::Holds(paths),
        })
    }

    /// Whether the edge's cells hold what the atom's do.
    fn fits(&self, edge: &Edge, atom: &Edge) -> bool {
        match (&edge.cell, &atom.cell) {
            (None, wanted) => wanted.is_none(),
            (Some(found), Some(wanted)) => {
                found.iter().zip(wanted).all(|(a, b)| self.value(a) == self.value(b))
            }
            (Some(found), None) => (found.iter().zip(&self.graphs.fields)).all(
                |(found, field)| !matches!(field, Field::Constant(wanted) if *wanted != self.value(found)),
            ),
        }
    }

    /// Whether another heap with this store could have the address inside the edge.
    fn may_have(&self, edge: &Edge, address: &Int) -> bool {
        edge.cell.is_none()
            && address.is_positive()
            && !self.roots.contains_key(address)
            && edge.outside.iter().chain([&edge.to]).all(|other| self.value(other) != *address)
    }

    /// Empty segments that lead from one term to an equal one, if there are any. A path that includes them works
    /// whether or not they are empty.
    fn bridge(&self, from: &Term, to: &Term, budget: &Budget) -> Result<Path, Stop> {
        let end = |term: &Term| &self.simplified[term.linear()];
        let (mut pending, mut seen) = (VecDeque::from([(end(from), Path::new())]), FxHashSet::default());
        while let Some((reached, path)) = pending.pop_front() {
            budget.tick()?;
            if reached == end(to) {
                return Ok(path);
            }
            for edge in self.empty.get(reached).into_iter().flatten().filter(|edge| seen.insert(**edge)) {
                pending.push_back((end(&self.edges[*edge].to), [&path[..], &[*edge]].concat()));
            }
        }
        Ok(Path::new())
    }

    /// A segment has one cell, or two if a succedent has a cell where it starts.
    pub fn state(&self, budget: &Budget) -> Result<State, Stop> {
        let atoms = || self.graphs.succedents.iter().flat_map(|right| &right.edges);
        let cells: FxHashSet<Int> =
            atoms().filter(|atom| atom.cell.is_some()).map(|atom| self.value(&atom.from)).collect();
        let terms =
            atoms().chain(self.edges).flat_map(|edge| edge.outside.iter().chain([&edge.from, &edge.to]));
        let named: FxHashSet<Int> = terms.map(|term| self.value(term)).collect();
        let mut unnamed = (1..).map(Int::from).filter(|address| !named.contains(address));
        let node = |next: &Int| {
            let value = |field: &Field| match field {
                Field::Next => next.clone(),
                Field::Any => Int::ZERO,
                Field::Constant(value) => value.clone(),
            };
            self.graphs.fields.iter().map(value).collect()
        };
        let mut roots: Vec<_> = self.roots.iter().collect();
        roots.sort_unstable();
        let mut heap = Vec::new();
        for (address, edge) in roots {
            budget.tick()?;
            let mut add =
                |address: &Int, value| heap.push(Run { from: address.clone(), to: address.clone(), value });
            let Edge { to, cell, .. } = &self.edges[*edge];
            if let Some(fields) = cell {
                add(address, fields.iter().map(|field| self.value(field)).collect());
            } else if let Some(middle) = cells.contains(address).then(|| unnamed.next()).flatten() {
                add(address, node(&middle));
                add(&middle, node(&self.value(to)));
            } else {
                add(address, node(&self.value(to)));
            }
        }
        heap.sort_unstable_by(|one, other| one.from.cmp(&other.from));
        Ok(State { store: self.store.clone(), heap })
    }
}
