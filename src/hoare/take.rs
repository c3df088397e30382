//! The frame rule: dividing a path into the part that a precondition takes, and the frame.
//!
//! A division that `frame` proposes counts only once the kernel has confirmed that the part entails the precondition.

use super::arrays::{cut, isolate};
use super::checker::Effort;
use super::facts::star;
use super::frame::{Fit, Matcher, Wish};
use super::outcome::{Doubt, Halt};
use super::path::Path;
use super::prover::Prover;
use super::unfold::{expose, unfold};
use crate::budget::Stop;
use crate::heap::predicate::{Argument, Body, Call, InductiveHeap};
use crate::heap::program::Annotation;
use crate::heap::{Atom, Names};
use crate::kernel::induction::{Fact, Syntax, renaming, sequence_cases};
use crate::presburger::Var;

/// So many wishes in a row may tell several cases apart, and so many may be granted at all.
const MOST_FORKS: usize = 8;
const MOST_WISHES: usize = 100;
/// The most proposals that are tried for one disjunct.
const MOST_FITS: usize = 8;

/// A precondition over the symbols of a path. Its logical variables are ghosts that the path does not mention.
pub struct Demand {
    pub disjuncts: Annotation,
    pub logicals: Vec<Var>,
}

pub struct Division {
    /// It has all the facts.
    pub frame: Path,
    pub atoms: Vec<Atom>,
    pub calls: Vec<Call>,
    /// One for each logical variable.
    pub values: Vec<Argument>,
}

impl Demand {
    /// With the logical variables as existentials.
    pub fn closed(&self) -> Annotation {
        let mut disjuncts = self.disjuncts.clone();
        disjuncts.iter_mut().for_each(|disjunct| disjunct.base.exists.extend(&self.logicals));
        disjuncts
    }
}

/// Divisions of cases that cover the path, unless an obligation fails or is left open.
pub fn take(prover: &mut Prover, at: usize, path: Path, demand: &Demand) -> Result<Vec<Division>, Halt> {
    let (mut pending, mut divisions) = (vec![(path, 0, 0)], Vec::new());
    while let Some((path, forks, granted)) = pending.pop() {
        let mut wishes = Vec::new();
        if let Some(division) = divide(prover, at, &path, demand, Effort::Quick, &mut wishes)? {
            divisions.push(division);
            continue;
        }
        wishes.sort_by_key(Wish::rank);
        let mut cases = None;
        for wish in wishes.iter().filter(|_| forks < MOST_FORKS && granted < MOST_WISHES) {
            let told = grant(prover, &path, wish)?;
            if !matches!(&told[..], [same] if same.atoms == path.atoms && same.calls == path.calls && !matches!(wish, Wish::Cases(..)))
            {
                cases = Some(told);
                break;
            }
        }
        // Where cases multiply, the precondition is likely to fail, and a countermodel ends the search.
        if cases.as_ref().is_some_and(|cases| cases.len() > 1) && forks % 2 == 1 {
            prover.refute(at, &path, demand.closed())?;
        }
        if let Some(cases) = cases {
            let forks = forks + usize::from(cases.len() > 1);
            pending.extend(cases.into_iter().rev().map(|case| (case, forks, granted + 1)));
            continue;
        }
        prover.refute(at, &path, demand.closed())?;
        match divide(prover, at, &path, demand, Effort::Full, &mut wishes)? {
            Some(division) => divisions.push(division),
            None => prover.give_up(at, &path, demand.closed(), Doubt::NoFrame)?,
        }
    }
    Ok(divisions)
}

fn grant(prover: &mut Prover, path: &Path, wish: &Wish) -> Result<Vec<Path>, Stop> {
    match wish {
        Wish::Open(place) | Wish::Unfold(place) => {
            let call = place - path.atoms.len();
            let is_defined =
                matches!(prover.program.predicates[path.calls[call].predicate].body, Body::Cases(_));
            if is_defined {
                unfold(prover, path, call, matches!(wish, Wish::Unfold(_)))
            } else {
                Ok(vec![path.clone()])
            }
        }
        Wish::Cell(address) => match &expose(prover, path.clone(), address)?[..] {
            [same] if same.calls == path.calls => isolate(prover, path, address),
            cases => Ok(cases.to_vec()),
        },
        Wish::Cut(place, address) => match path.atoms[*place] {
            Atom::Array { .. } => cut(prover, path, *place, address),
            _ => Ok(vec![path.clone()]),
        },
        Wish::Split(fact) => prover.split(path, fact),
        Wish::Cases(sequence, last) => {
            let (mut names, mut cases) = (path.names(prover.program), Vec::new());
            for value in sequence_cases(*sequence, *last, &mut names) {
                let mut case = path.clone();
                case.adopt(&names);
                case.assume_fact(Fact::equation(&Argument::of(*sequence, &names), &value));
                cases.extend(prover.is_possible(&case)?.then_some(case));
            }
            Ok(cases)
        }
    }
}

/// The first proposal that is confirmed, or a later one if the prover's plan passes over some.
fn divide(
    prover: &mut Prover,
    at: usize,
    path: &Path,
    demand: &Demand,
    effort: Effort,
    wishes: &mut Vec<Wish>,
) -> Result<Option<Division>, Stop> {
    let ((wanted, worth_finding), mut confirmed) = (prover.choices.next(), Vec::new());
    'search: for (tried, enough) in [(0, 1), (1, MOST_FITS)] {
        for (disjunct, closed) in demand.disjuncts.iter().zip(demand.closed()) {
            let statement = prover.checker.statement(path, &prover.budget)?;
            let theory = prover.checker.theory(&prover.budget)?;
            let mut matcher = Matcher::new(statement, theory, &prover.budget)?;
            let fits = matcher.fits(theory.system.heap(&closed), &demand.logicals, enough)?;
            let (names, is_cut_off) = (matcher.names, fits.len() == MOST_FITS);
            wishes.extend(matcher.wishes);
            for fit in fits.into_iter().skip(tried) {
                let is_guess = fit.is_guess || prover.program.is_open(disjunct) && fit.taken.contains(&false);
                let Some(division) =
                    confirm(prover, at, path, (disjunct, &demand.logicals), fit, &names, effort)?
                else {
                    continue;
                };
                let takes_nothing = disjunct.base.spatial.is_none() && demand.logicals.is_empty();
                prover.choices.has_guessed |= is_cut_off || is_guess && !takes_nothing;
                let is_same = |other: &Division| {
                    (&other.atoms, &other.calls, &other.values)
                        == (&division.atoms, &division.calls, &division.values)
                };
                if !confirmed.iter().any(is_same) {
                    confirmed.push(division);
                }
                if confirmed.len() == worth_finding {
                    break 'search;
                }
            }
        }
    }
    if !confirmed.is_empty() {
        prover.choices.record(confirmed.len());
    }
    Ok(confirmed.into_iter().take(wanted + 1).next_back())
}

fn confirm(
    prover: &mut Prover,
    at: usize,
    path: &Path,
    (disjunct, logicals): (&InductiveHeap, &[Var]),
    Fit { wanted, taken, mut values, .. }: Fit,
    names: &Names,
    effort: Effort,
) -> Result<Option<Division>, Stop> {
    let mut frame = path.clone();
    if values.mentions(|var| wanted.exists.contains(&var)) {
        // Some values are only constrained. It has to be shown that there are such, and that any will do.
        let (mut own, mut facts) = (path.names(prover.program), wanted.facts.clone());
        let fresh = renaming(&wanted.binders(), names, &mut own);
        frame.adopt(&own);
        values.bind(&fresh);
        facts.bind(&fresh);
        let mut some = InductiveHeap::default();
        some.base.exists =
            fresh[..wanted.exists.len()].iter().filter_map(|(_, ghost)| ghost.as_var()).collect();
        facts.iter().for_each(|fact| some.add_fact(fact.clone()));
        if !facts.is_empty() && !prover.establish(at, &frame, &vec![some], effort)? {
            return Ok(None);
        }
        facts.into_iter().for_each(|fact| frame.assume_fact(fact));
    }
    let mut requires = disjunct.bound(&Vec::from_iter(logicals.iter().copied().zip(values.iter().cloned())));
    values.iter().flat_map(Fact::naturals).for_each(|fact| requires.add_fact(fact));
    let mut marks = taken.into_iter();
    let atoms: Vec<Atom> = frame.atoms.extract_if(.., |_| marks.next() == Some(true)).collect();
    let calls: Vec<Call> = frame.calls.extract_if(.., |_| marks.next() == Some(true)).collect();
    let mut part = frame.clone();
    let rest = star(
        std::mem::replace(&mut part.atoms, atoms.clone()),
        std::mem::replace(&mut part.calls, calls.clone()),
    );
    part.open = false;
    let requires = vec![requires];
    let mut is_confirmed = prover.establish(at, &part, &requires, effort)?;
    let has_rest = !rest.calls.is_empty() || !rest.base.atoms().is_empty();
    if !is_confirmed && has_rest {
        prover.remember(&mut part, rest.base.atoms(), &rest.calls)?;
        is_confirmed = prover.establish(at, &part, &requires, effort)?;
    }
    Ok(is_confirmed.then_some(Division { frame, atoms, calls, values }))
}
