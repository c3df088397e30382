//! A call, by the specification of the procedure alone.

use super::facts::star;
use super::notes::Handover;
use super::outcome::Halt;
use super::path::Path;
use super::prover::Prover;
use super::take::{Demand, Division, take};
use crate::budget::Stop;
use crate::heap::Atom;
use crate::heap::predicate::{Argument, Call, InductiveHeap};
use crate::heap::program::{Annotation, Contract, Program};
use crate::kernel::induction::{Syntax, renaming};
use crate::presburger::{Linear, Var};

/// An assertion of the contract over the symbols of the path: with `values`, and a new ghost for each of `others` and
/// each bound variable. Returns those of `others` too.
fn instance(
    program: &Program,
    path: &mut Path,
    (contract, assertion): (&Contract, &Annotation),
    values: &[(Var, Argument)],
    others: &[Var],
) -> (Annotation, Vec<Var>) {
    let mut binders: Vec<Var> = assertion.iter().flat_map(InductiveHeap::binders).collect();
    binders.sort_unstable();
    binders.dedup();
    let mut names = path.names(program);
    let mut binding = renaming(&[others, &binders].concat(), &contract.names, &mut names);
    path.adopt(&names);
    let ghosts = binding[..others.len()].iter().filter_map(|(_, ghost)| ghost.as_var()).collect();
    binding.extend_from_slice(values);
    (assertion.bound(&binding), ghosts)
}

fn parameters(path: &Path, contract: &Contract, arguments: &[Linear]) -> Vec<(Var, Argument)> {
    let values = arguments.iter().map(|argument| Argument::Number(path.value(argument).into()));
    contract.signature.parameters.iter().copied().zip(values).collect()
}

/// What a call requires of the path.
pub fn demand(program: &Program, path: &mut Path, contract: &Contract, arguments: &[Linear]) -> Demand {
    let values = parameters(path, contract, arguments);
    let (disjuncts, logicals) =
        instance(program, path, (contract, &contract.requires), &values, &contract.logicals);
    Demand { disjuncts, logicals }
}

/// The paths after the call at `at`: the frame, with what the procedure ensures.
pub fn call(
    prover: &mut Prover,
    at: usize,
    mut path: Path,
    (contract, arguments): (&Contract, &[Linear]),
    target: Option<Var>,
) -> Result<Vec<Path>, Halt> {
    let (program, mut paths) = (prover.program, Vec::new());
    let demand = demand(program, &mut path, contract, arguments);
    prover.choices.has_guessed |= contract.keeps_any_heap;
    for mut division in take(prover, at, path, &demand)? {
        let mut values = parameters(&division.frame, contract, arguments);
        values.extend(contract.logicals.iter().copied().zip(division.values.iter().cloned()));
        let result = Vec::from_iter(contract.signature.result);
        let (ensures, result) =
            instance(program, &mut division.frame, (contract, &contract.ensures), &values, &result);
        prover.notes.call(at, || handover(program, &division, &ensures));
        division.frame.store.extend(target.zip(result.first().map(|ghost| Linear::from(*ghost))));
        // What comes back may have the freed cells again.
        let Path { freed, calls, lost, .. } = &mut division.frame;
        if !freed.is_empty() {
            lost.add(program, std::mem::take(freed), [&calls[..], &division.calls].concat());
        }
        for disjunct in &ensures {
            let mut path = division.frame.clone();
            keep_implied(prover, &mut path, &division, disjunct)?;
            path.extend(program, disjunct.clone());
            path.forget_past(at);
            paths.extend((ensures.len() == 1 || prover.is_possible(&path)?).then_some(path));
        }
    }
    Ok(paths)
}

/// Keeps what the parts that were taken implied, unless they all come back.
fn keep_implied(
    prover: &mut Prover,
    path: &mut Path,
    division: &Division,
    back: &InductiveHeap,
) -> Result<(), Stop> {
    let has_atom = |atom: &Atom| back.base.atoms().iter().any(|other| other.ends() == atom.ends());
    let count = |calls: &[Call], call: &Call| calls.iter().filter(|other| *other == call).count();
    let has_call = |call: &Call| count(&back.calls, call) >= count(&division.calls, call);
    if division.atoms.iter().all(has_atom) && division.calls.iter().all(has_call) {
        return Ok(());
    }
    path.lose(prover.program, &division.atoms, &division.calls);
    prover.remember(path, &division.atoms, &division.calls)
}

fn handover(
    program: &Program,
    Division { frame: path, atoms, calls, values }: &Division,
    ensures: &Annotation,
) -> Handover {
    let (mut taken, renaming) = path.describe(program, false);
    let mut frame = star(taken.base.spatial.take().unwrap_or_default(), std::mem::take(&mut taken.calls));
    frame.calls.extend(path.open.then(|| program.any_heap()));
    let parts = renaming.apply(star(atoms.clone(), calls.clone()));
    (taken.base.spatial, taken.calls) = (parts.base.spatial, parts.calls);
    let returned: Annotation = ensures.iter().map(|disjunct| renaming.apply(disjunct.clone())).collect();
    let mut values = renaming.apply(star(Vec::new(), vec![Call { predicate: 0, arguments: values.clone() }]));
    let (_, names) = path.name_ghosts(program, [&taken, &frame, &values].into_iter().chain(&returned));
    Handover { names, taken, frame, returned, values: values.calls.remove(0).arguments }
}
