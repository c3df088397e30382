//! Why a valid entailment holds: the sentences of [`Why`], with a picture for each case.

use serde::Serialize;
use tsify::Tsify;

use super::strips::{Row, Strips};
use crate::budget::{Budget, Stop};
use crate::entailment::cases::Case;
use crate::entailment::{Verdict, decide};
use crate::explain::{Refusal, Subject, Words};
use crate::heap::Relation::{Le, Lt};
use crate::heap::{Atom, Entailment, Logic, Lowered, Origin};
use crate::kernel::Proved;
use crate::syntax::Style;
use crate::transcript::{Part, Told, Why};

/// Putting a proof into words is given up after this long.
pub const TELLING_SECONDS: f64 = 3.0;

/// The picture tries to set this many atoms apart.
const SPACED_ATOMS: usize = 8;

#[derive(Serialize, Tsify)]
pub struct ReasonCase {
    pub heading: String,
    pub sentences: Vec<String>,
    #[tsify(optional)]
    pub strips: Option<Strips>,
}

#[derive(Serialize, Tsify)]
pub struct ReasonPart {
    pub lead: Vec<String>,
    pub cases: Vec<ReasonCase>,
    pub close: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Reasons {
    /// One for each disjunct of the left side.
    pub parts: Vec<ReasonPart>,
    #[tsify(optional)]
    pub omission: Option<String>,
}

pub fn why(subject: &Subject) -> Result<Reasons, Refusal> {
    let entailment = subject.entailment()?;
    let Verdict::Valid(proved) = decide(&entailment, subject.strategy(), &subject.budget()).verdict else {
        return Err(Refusal("heapfold's own solver has found no proof to show".into()));
    };
    Ok(Reasons::new(&entailment, &proved, &subject.budget_within(TELLING_SECONDS)))
}

impl Reasons {
    pub fn new(entailment: &Entailment, proved: &Proved, budget: &Budget) -> Reasons {
        let Why { parts, omission } = Why::new(entailment, proved, Style::Unicode, budget);
        let parts = parts.iter().zip(&entailment.antecedents).map(|(part, left)| {
            let case = |(told, case): (&Told, &Case)| ReasonCase {
                heading: told.heading.clone(),
                sentences: told.sentences.clone(),
                strips: picture(part, left.atoms(), told, case, budget).ok().flatten(),
            };
            let cases = part.cases.iter().zip(&part.source.cases).map(case).collect();
            ReasonPart { lead: part.lead.clone(), cases, close: part.close.clone() }
        });
        Reasons { parts: parts.collect(), omission }
    }
}

/// Both sides in a model of the case in which, if they can, arrays have several cells and atoms do not touch.
fn picture(
    part: &Part,
    left: &[Atom],
    told: &Told,
    case: &Case,
    budget: &Budget,
) -> Result<Option<Strips>, Stop> {
    if told.atoms.is_empty() {
        return Ok(None);
    }
    let logic = &mut Lowered::new(part.source.first_fresh, budget);
    let given =
        [logic.pure(&part.source.known)?, logic.all(&case.claims, |logic, claim| logic.pure(&claim.pure))?];
    let spaced: Vec<_> = left.iter().filter_map(Atom::ends).take(SPACED_ATOMS).collect();
    let right = told.atoms.iter().filter_map(|(atom, _)| atom.ends()).take(SPACED_ATOMS);
    let mut wishes: Vec<_> =
        spaced.iter().copied().chain(right).map(|(first, last)| logic.compare(first, Lt, last)).collect();
    wishes.extend(spaced.windows(2).map(|pair| logic.compare(&pair[0].1.plus(2), Le, pair[1].0)));
    let given = logic.and(given);
    let Some(model) = logic.grant(given, &wishes)? else { return Ok(None) };
    let words = Words::new(&part.names);
    let row = |label: &str, mut atoms: Vec<(&Atom, &Atom)>| {
        atoms.sort_by_key(|(atom, _)| atom.ends().map(|(first, _)| first.value(&model)));
        Row::new(
            label.into(),
            atoms.into_iter().map(|(atom, named)| (atom, words.atom(named), false)),
            Some(&model),
        )
    };
    let rows = vec![
        row("left", left.iter().map(|atom| (atom, atom)).collect()),
        row("right", told.atoms.iter().map(|(atom, named)| (atom, named)).collect()),
    ];
    let ends = left.iter().chain(told.atoms.iter().map(|(atom, _)| atom)).filter_map(Atom::ends);
    let vars = ends.flat_map(|(first, last)| first.vars().chain(last.vars()));
    Ok(Strips::new(rows, words.bindings(vars.filter(|var| part.names.origin(*var) != Origin::Fresh), &model)))
}
