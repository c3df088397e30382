//! Unfolding the predicates of a path, until the cell at an address shows.

use std::rc::Rc;

use super::facts::{compare, implied_by, inside, part, star};
use super::history::Event;
use super::path::Path;
use super::prover::Prover;
use crate::budget::Stop;
use crate::entailment::induction::{Context, synonym};
use crate::heap::predicate::{Argument, Call, InductiveHeap};
use crate::heap::program::Program;
use crate::heap::{Pure, Relation, Term};
use crate::kernel::induction::{Fact, Heap, Kind, Part, Syntax, System, atoms, lookup};
use crate::presburger::{Linear, Var};

/// For one access, so many unfoldings in a row may have several cases, and so many may be made at all.
const MOST_FORKS: usize = 4;
const MOST_UNFOLDINGS: usize = 200;

/// The call of `outer` that `inner` is the unfolding of, if there is one. An existential needs an argument that `is_lone`.
fn refolded(system: &System, outer: Kind, inner: &Part, is_lone: impl Fn(Var) -> bool) -> Option<Part> {
    let definition = system.definition(outer)?;
    let pattern = synonym(definition).filter(|pattern| pattern.kind == inner.kind)?;
    let mut values: Vec<(Var, Argument)> = Vec::new();
    for (own, found) in pattern.arguments.iter().zip(&inner.arguments) {
        let is_whole = |var: &Var| Argument::of(*var, &definition.names) == *own;
        match own.as_var().filter(is_whole) {
            Some(var) if lookup(&values, var).is_none() => {
                let is_open = definition.parameters.contains(&var) || found.as_var().is_some_and(&is_lone);
                values.push(is_open.then(|| (var, found.clone()))?);
            }
            _ if !own.mentions(|_| true) && own == found => {}
            _ => return None,
        }
    }
    let arguments = definition.parameters.iter().map(|var| lookup(&values, *var).cloned());
    Some(Part { kind: outer, arguments: arguments.collect::<Option<_>>()? })
}

fn written(program: &Program, heap: Heap) -> InductiveHeap {
    let (cells, others): (Vec<Part>, Vec<Part>) =
        heap.parts.into_iter().partition(|part| part.ends().is_some());
    let call = |Part { kind, arguments }| match kind {
        Kind::Call(predicate) => Call { predicate, arguments },
        _ => program.any_heap(),
    };
    let mut written = star(atoms(&cells).unwrap_or_default(), others.into_iter().map(call).collect());
    heap.facts.into_iter().for_each(|fact| written.add_fact(fact));
    written
}

/// The possible cases of the call at `place`. With `to_cells`, a synonym is seen through, and used again for the rest.
pub fn unfold(prover: &mut Prover, path: &Path, place: usize, to_cells: bool) -> Result<Vec<Path>, Stop> {
    let (program, budget) = (prover.program, &prover.budget);
    let system = prover.checker.theory(budget)?.system;
    let (mut names, mut call, mut synonyms) = (path.names(program), part(&path.calls[place]), Vec::new());
    let mut naturals = Vec::new();
    while to_cells
        && !synonyms.contains(&call.kind)
        && system.definition(call.kind).and_then(synonym).is_some()
    {
        synonyms.push(call.kind);
        let Heap { facts, mut parts, .. } =
            system.unfold(&call, 0, &mut names).expect("a synonym has a case");
        naturals.extend(facts);
        call = parts.remove(0);
    }
    let (mut cases, is_new) = (Vec::new(), |var: Var| var.0 >= path.symbols());
    for case in 0..system.cases(call.kind).map_or(0, <[Heap]>::len) {
        let mut names = names.clone();
        let mut heap = system.unfold(&call, case, &mut names).expect("the case exists");
        heap.facts.extend(naturals.iter().cloned());
        heap.solve(&names, &is_new, &mut |_| Ok(()), budget)?;
        for (at, outer) in (0..heap.parts.len()).flat_map(|at| synonyms.iter().rev().map(move |it| (at, *it)))
        {
            let is_lone = |var: Var| {
                let mut count = 0;
                heap.parts.visit(&mut |other| count += usize::from(other == var));
                is_new(var) && count == 1 && !heap.facts.mentions(|other| other == var)
            };
            if let Some(folded) = refolded(system, outer, &heap.parts[at], is_lone) {
                heap.parts[at] = folded;
            }
        }
        cases.extend((!heap.is_false()).then(|| (names, written(program, heap))));
    }
    let mut paths = Vec::new();
    for (names, heap) in cases {
        let mut case = path.clone();
        case.lost.unfold(&case.calls.remove(place), heap.base.atoms(), &heap.calls);
        case.adopt(&names);
        for atom in heap.base.atoms().iter().filter(|_| !path.freed.is_empty()) {
            implied_by(atom, &path.freed).for_each(|fact| case.assume_tacitly(fact));
        }
        case.history.push(Rc::new(Event::Unfolded(heap.base.atoms().to_vec())));
        case.extend(program, heap);
        paths.extend(prover.is_possible(&case)?.then_some(case));
    }
    Ok(paths)
}

/// The call that is likeliest to have the cell at `address`, unless an atom is known to have it.
fn owner(prover: &mut Prover, path: &Path, address: &Linear) -> Result<Option<usize>, Stop> {
    let in_atoms = Pure::any(path.atoms.iter().map(|atom| inside(address, atom, compare)));
    if path.calls.is_empty() || in_atoms == Pure::Bool(true) {
        return Ok(None);
    }
    let statement = prover.checker.statement(path, &prover.budget)?;
    let theory = prover.checker.theory(&prover.budget)?;
    let calls =
        path.calls.iter().map(part).enumerate().filter(|(_, call)| theory.system.cases(call.kind).is_some());
    let calls: Vec<(usize, Part)> = calls.collect();
    let roots = |(place, call): &(usize, Part)| {
        Vec::from_iter(theory.summary(call).owns.into_iter().map(|(_, root)| (*place, root)))
    };
    let roots: Vec<(usize, Term)> = calls.iter().flat_map(roots).collect();
    let is_based_on =
        |root: &Term| (address - root.linear()).as_constant().is_some_and(|it| !it.is_negative());
    let base = address.plus(-address.constant());
    if let Some((place, _)) =
        roots.iter().find(|(_, root)| *root.linear() == *address || *root.linear() == base)
    {
        return Ok(Some(*place));
    }
    let mut context = Context::new(&statement, theory, &prover.budget)?;
    if context.implies(&Fact::Number(in_atoms))? {
        return Ok(None);
    }
    let numbers = calls.iter().flat_map(|(place, call)| {
        call.arguments.iter().filter_map(Argument::as_number).map(|term| (*place, term.clone()))
    });
    for (place, term) in roots.iter().cloned().chain(numbers).filter(|(_, term)| term.as_constant().is_none())
    {
        let mut is_related = is_based_on(&term) || term.mentions(|var| address.coefficient(var).is_some());
        for own in [address.clone(), base.clone()].into_iter().chain(address.vars().map(Linear::from)) {
            is_related = is_related || context.implies(&Fact::compare(own, Relation::Eq, term.clone()))?;
        }
        if is_related {
            return Ok(Some(place));
        }
    }
    let owners = calls
        .iter()
        .filter(|(_, call)| call.arguments.iter().any(|it| it.as_number().is_some_and(is_based_on)));
    Ok(owners.map(|(place, _)| *place).find(|_| address.as_constant().is_some_and(|at| at.is_positive())))
}

/// Cases that cover the path, in each of which no predicate is likely to have the cell at `address`.
pub fn expose(prover: &mut Prover, path: Path, address: &Linear) -> Result<Vec<Path>, Stop> {
    let (mut pending, mut exposed) = (vec![(path, 0, 0)], Vec::new());
    while let Some((path, forks, unfoldings)) = pending.pop() {
        prover.budget.tick()?;
        let is_spent = forks == MOST_FORKS || unfoldings == MOST_UNFOLDINGS;
        let Some(place) = (if is_spent { None } else { owner(prover, &path, address)? }) else {
            exposed.push(path);
            continue;
        };
        let cases = unfold(prover, &path, place, true)?;
        let forks = forks + usize::from(cases.len() > 1);
        pending.extend(cases.into_iter().rev().map(|case| (case, forks, unfoldings + 1)));
    }
    Ok(exposed)
}
