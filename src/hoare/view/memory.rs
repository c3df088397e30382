//! One case of a symbolic state as a strip of memory.
//!
//! Addresses are terms, so the picture is of one model, chosen to be telling: arrays have several cells, and atoms
//! touch only where they have to.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::Serialize;
use tsify::Tsify;

use crate::budget::{Budget, Stop};
use crate::entailment::{Strategy, Verdict, decide};
use crate::explain::{Binding, Block, Column, Refusal, Strip, Strips};
use crate::heap::Relation::{Lt, Ne};
use crate::heap::{Atom, Entailment, Origin, Term};
use crate::hoare::facts::compare;
use crate::presburger::{Assignment, Int, Var};
use crate::syntax::{Printer, Reader, Style};

const MOST_ATOMS: usize = 12;
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Serialize, Tsify)]
pub struct Layout {
    /// There are none of a heap without cells.
    #[tsify(optional)]
    pub strips: Option<Strips>,
}

/// A model of the antecedent, which has no existentials to speak of: they get values too.
fn model(question: &Entailment, budget: &Budget) -> Result<Option<Assignment>, Stop> {
    budget.check()?;
    Ok(match decide(question, Strategy::default(), budget).verdict {
        Verdict::Invalid { state, .. } => Some(state.store),
        _ => None,
    })
}

/// The picture of the symbolic heap that `text` spells.
pub fn layout(text: &str) -> Result<Layout, Refusal> {
    let too_large = || Refusal("this state is too large to draw".into());
    let mut reader = Reader::default();
    let antecedents = reader.assertion(text, 0..text.len()).map_err(|_| too_large())?;
    let atoms: Vec<Atom> = antecedents.first().ok_or_else(too_large)?.atoms().to_vec();
    let ends: Vec<(&Term, &Term)> = atoms.iter().filter_map(Atom::ends).take(MOST_ATOMS).collect();
    if ends.is_empty() {
        return Ok(Layout { strips: None });
    }
    let mut question = Entailment { names: reader.finish().0, width: 1, antecedents, succedents: Vec::new() };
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
    Ok(Layout { strips: Some(strips) })
}
