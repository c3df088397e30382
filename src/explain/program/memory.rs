//! One case of a symbolic state as a strip of memory, or as boxes and arrows if it has predicates or a frame.
//!
//! Addresses are terms, so the picture is of one model, chosen to be telling: arrays have several cells, and atoms
//! touch only where they have to.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::Serialize;
use tsify::Tsify;

use super::formulas::Drawable;
use super::sample::Sample;
use crate::budget::{Budget, Stop};
use crate::entailment::{Strategy, Verdict, decide};
use crate::explain::diagram::Diagram;
use crate::explain::{Binding, Block, Column, Refusal, Strip, Strips};
use crate::heap::Relation::{Lt, Ne};
use crate::heap::predicate::{InductiveEntailment, InductiveHeap};
use crate::heap::{Atom, Entailment, Origin, Problem, Term};
use crate::hoare::facts::compare;
use crate::presburger::{Assignment, Int, Linear, Var};
use crate::syntax::{Printer, Reading, Style, read_formula};

const MOST_ATOMS: usize = 12;
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Serialize, Tsify)]
pub struct Layout {
    /// There are none of a heap without cells.
    #[tsify(optional)]
    pub strips: Option<Strips>,
    /// In place of strips.
    #[tsify(optional)]
    pub diagram: Option<Diagram>,
}

/// A model of the antecedent, which has no existentials to speak of: they get values too.
fn model(question: &Entailment, budget: &Budget) -> Result<Option<Assignment>, Stop> {
    budget.check()?;
    Ok(match decide(question, Strategy::default(), budget).verdict {
        Verdict::Invalid(refuted) => Some(refuted.state().store.clone()),
        _ => None,
    })
}

fn too_large() -> Refusal {
    Refusal("this state is too large to draw".into())
}

/// The picture of a scene of a program that has these definitions.
pub fn layout(definitions: &str, scene: &Drawable) -> Result<Layout, Refusal> {
    let sample = |scene: &Drawable, reading: Reading, earlier: Option<&Sample>| {
        Sample::new(inductive(reading)?, scene, earlier, &Budget::new(PATIENCE))?.ok_or_else(too_large)
    };
    match read(definitions, scene)? {
        Reading { problem: Problem::Symbolic(entailment), .. }
            if scene.rest.is_none() && !is_linked(&entailment) =>
        {
            strips(entailment)
        }
        reading => {
            let earlier =
                scene.earlier.as_ref().and_then(|it| sample(it, read(definitions, it).ok()?, None).ok());
            Ok(Layout {
                strips: None,
                diagram: Some(sample(scene, reading, earlier.as_ref())?.diagram(scene)),
            })
        }
    }
}

fn read(definitions: &str, scene: &Drawable) -> Result<Reading, Refusal> {
    let text = format!("{definitions}{}", scene.text);
    read_formula(&text, 0..text.len()).map_err(|_| too_large())
}

fn inductive(Reading { problem, sequent, .. }: Reading) -> Result<InductiveEntailment, Refusal> {
    match problem {
        Problem::Inductive(entailment) => Ok(entailment),
        Problem::Symbolic(Entailment { names, width, antecedents, .. }) => {
            let antecedents =
                antecedents.into_iter().map(|base| InductiveHeap { base, ..Default::default() }).collect();
            Ok(InductiveEntailment {
                names,
                width,
                predicates: sequent.predicates,
                antecedents,
                succedents: Vec::new(),
            })
        }
        _ => Err(too_large()),
    }
}

/// Whether it has cells only, of which one points to another or two make a record.
fn is_linked(entailment: &Entailment) -> bool {
    let atoms = entailment.antecedents.first().map_or(&[][..], |heap| heap.atoms());
    let is_cell =
        |wanted: &Linear| atoms.iter().filter_map(Atom::ends).any(|(address, _)| address.linear() == wanted);
    let leads_on = |atom: &Atom| {
        let neighbour =
            atom.ends().filter(|(address, _)| address.as_var().is_some()).map(|(address, _)| address.plus(1));
        neighbour.is_some_and(|next| is_cell(&next)) || atom.fields().iter().any(|field| is_cell(field))
    };
    atoms.len() <= MOST_ATOMS
        && atoms.iter().all(|atom| !atom.fields().is_empty())
        && atoms.iter().any(leads_on)
}

fn strips(mut question: Entailment) -> Result<Layout, Refusal> {
    let atoms: Vec<Atom> = question.antecedents.first().ok_or_else(too_large)?.atoms().to_vec();
    let ends: Vec<(&Term, &Term)> = atoms.iter().filter_map(Atom::ends).take(MOST_ATOMS).collect();
    if ends.is_empty() {
        return Ok(Layout { strips: None, diagram: None });
    }
    question.succedents.clear();
    let budget = Budget::new(PATIENCE);
    let mut store = model(&question, &budget)?.ok_or_else(too_large)?;

    let longer = [0, 1]
        .into_iter()
        .flat_map(|more| ends.iter().map(move |(first, last)| compare(&first.plus(more), Lt, last)));
    let pairs = ends.iter().flat_map(|(_, last)| ends.iter().map(move |(first, _)| (last, first)));
    for wish in longer.chain(pairs.map(|(last, first)| compare(&last.plus(1), Ne, first))) {
        question.antecedents[0].pure.push(wish);
        match model(&question, &budget) {
            Ok(Some(better)) => store = better,
            _ => drop(question.antecedents[0].pure.pop()),
        }
    }

    let spans: Vec<(Int, Int)> =
        ends.iter().map(|(first, last)| (first.value(&store), last.value(&store) + Int::ONE)).collect();
    let edges = Vec::from_iter(BTreeSet::from_iter(spans.iter().flat_map(|(start, end)| [start, end])));
    let printer = Printer::new(&question.names, Style::Unicode).within(200);
    let block = |(atom, (start, end)): (&Atom, &(Int, Int))| Block {
        kind: if matches!(atom, Atom::Cell { .. }) { "cell" } else { "array" },
        text: printer.atom(atom),
        from: edges.partition_point(|edge| *edge < start),
        to: edges.partition_point(|edge| *edge < end),
        changed: false,
    };
    let mut blocks: Vec<Block> = atoms.iter().zip(&spans).map(block).collect();
    blocks.sort_by_key(|block| block.from);
    let column = |pair: &[&Int]| Column {
        address: pair[0].to_string(),
        cells: (pair[1] - pair[0]).to_string(),
        used: spans.iter().any(|(start, _)| start == pair[0]),
    };
    let shown: BTreeSet<Var> =
        ends.iter().flat_map(|(first, last)| first.vars().chain(last.vars())).collect();
    let named = shown.into_iter().filter(|var| question.names.origin(*var) != Origin::Anonymous);
    let note = (atoms.len() > MOST_ATOMS).then(|| format!("and {} more", atoms.len() - MOST_ATOMS));
    let strips = Strips {
        columns: edges.windows(2).map(column).collect(),
        rows: vec![Strip { label: "heap".into(), blocks, note }],
        sample: named
            .map(|var| Binding { name: printer.name(var), value: store.get(var).to_string() })
            .collect(),
    };
    Ok(Layout { strips: Some(strips), diagram: None })
}
