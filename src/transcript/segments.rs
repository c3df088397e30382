//! The proofs that need no search by induction, in words: by paths of segments, and by invariants of predicates.

use super::sentences::listed;
use crate::heap::predicate::{Argument, Call, InductiveEntailment};
use crate::heap::{Atom, Pure, Term};
use crate::kernel::satisfiability::{self, Alternative, Fact};
use crate::kernel::segments::{Edge, Path, Proved, Step};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::{Printer, Style};

/// A single formula is cut, visibly, past this many bytes.
const MOST_BYTES: usize = 300;

/// Each sentence, with the number of cases that it stands in.
pub fn paths(entailment: &InductiveEntailment, proved: &Proved, style: Style) -> Vec<(usize, String)> {
    let print =
        Printer::new(&entailment.names, style).with_predicates(&entailment.predicates).within(MOST_BYTES);
    let graphs = proved.graphs();
    let edge = |edge: &Edge| match &edge.cell {
        Some(value) => print.atom(&Atom::Cell { address: edge.from.clone(), value: value.clone() }),
        None => {
            let mut arguments = [&edge.from, &edge.to].map(|end| Argument::Number(end.clone())).to_vec();
            arguments.rotate_left(graphs.predicate.1);
            print.call(&Call { predicate: graphs.predicate.0, arguments })
        }
    };
    let cases = graphs.antecedents.iter().zip(&entailment.antecedents).rev();
    let is_one = cases.len() == 1;
    let mut open: Vec<_> = cases
        .map(|(graph, heap)| {
            (graph.clone(), 0, (!is_one).then(|| format!("If `{}`:", print.inductive_heap(heap))))
        })
        .collect();
    let mut told = Vec::new();
    for step in proved.proof() {
        let Some((left, mut depth, heading)) = open.pop() else { break };
        if let Some(heading) = heading {
            told.push((depth, heading));
            depth += 1;
        }
        match step {
            Step::Split { segment, address } => {
                let (at, whole) = (print.term(address), edge(&left.edges[*segment]));
                let headings = [
                    format!("If `{at}` is a node of `{whole}`, which it then cuts in two:"),
                    format!("If `{at}` is no node of `{whole}`:"),
                ];
                let halves =
                    left.split(*segment, address).map_or(Vec::new(), Vec::from).into_iter().zip(headings);
                open.extend(halves.rev().map(|(half, heading)| (half, depth, Some(heading))));
            }
            Step::Match(paths) => {
                let path = |path: &Path| match path.is_empty() {
                    true => "no cells".into(),
                    false => listed(path.iter().map(|place| format!("`{}`", edge(&left.edges[*place])))),
                };
                let before = told.len();
                for (place, (right, paths)) in graphs.succedents.iter().zip(paths).enumerate() {
                    let within = if graphs.succedents.len() > 1 {
                        format!(" in succedent {}", place + 1)
                    } else {
                        String::new()
                    };
                    for (wanted, paths) in
                        right.edges.iter().zip(paths).filter(|(_, paths)| !paths.is_empty())
                    {
                        let ways: Vec<String> = paths.iter().map(path).collect();
                        told.push((
                            depth,
                            format!("`{}`{within} is made of {}.", edge(wanted), ways.join(", or else of ")),
                        ));
                    }
                }
                let closing = match told.len() > before {
                    true => {
                        "Arithmetic shows that in every state these join up, stop at the first visit to their ends, and share out the heap."
                    }
                    false => {
                        "Arithmetic settles this, as a segment that has cells starts at an address of its own, which is not nil."
                    }
                };
                told.push((depth, closing.into()));
            }
        }
    }
    told
}

/// As [`paths`].
pub fn invariants(
    entailment: &InductiveEntailment,
    proved: &satisfiability::Proved,
    style: Style,
) -> Vec<(usize, String)> {
    let mut told = Vec::new();
    for (predicate, invariant) in proved.invariants().iter().enumerate() {
        let definition = &entailment.predicates[predicate];
        let print =
            Printer::new(&definition.names, style).with_predicates(&entailment.predicates).within(MOST_BYTES);
        let parameter = |place: usize| definition.parameters[place];
        let term = |term: &Linear, sign: i64| -> Term {
            let signed = term.times(&sign.into());
            let positive = signed.monomials().iter().filter(|(_, factor)| factor.is_positive());
            let named = positive.map(|(Var(place), factor)| (parameter(*place as usize), factor.clone()));
            Linear::sum(named, signed.constant().clone().max(Int::ZERO)).into()
        };
        let fact = |fact: &Fact| match fact {
            Fact::Compare(sum, relation) => Pure::Compare(term(sum, 1), *relation, term(sum, -1)),
            Fact::Divides(modulus, sum) => Pure::Remainder(
                (term(sum, 1).linear() - term(sum, -1).linear()).into(),
                modulus.clone(),
                0.into(),
            ),
        };
        let alternative = |Alternative { owned, facts }: &Alternative| {
            let facts = facts.iter().map(|each| format!("`{}`", print.pure(&fact(each))));
            let owned =
                owned.iter().map(|place| format!("it has the cell at `{}`", print.name(parameter(*place))));
            listed(facts.chain(owned))
        };
        let alternatives: Vec<String> = invariant.iter().map(alternative).collect();
        let arguments =
            definition.parameters.iter().map(|var| Argument::of(*var, &definition.names)).collect();
        let head = print.call(&Call { predicate, arguments });
        if alternatives.is_empty() {
            told.push((0, format!("By induction on its definition, `{head}` never holds.")));
        } else if !alternatives.iter().any(String::is_empty) {
            told.push((
                0,
                format!("By induction on its definition, wherever `{head}` holds, so does one of these:"),
            ));
            told.extend(alternatives.into_iter().map(|sentence| (1, sentence + ".")));
        }
    }
    told.push((0, "No cell is at nil, and no two are at one address. The rest is arithmetic.".into()));
    told
}
