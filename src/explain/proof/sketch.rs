//! A symbolic heap as boxes and arrows: a box for each record, and a coloured one for each call, whose cells are unknown.

use serde::Serialize;
use tsify::Tsify;

use super::work::Work;
use crate::explain::diagram::{Diagram, Label, Pointee, Slot, Vertex};
use crate::heap::Names;
use crate::heap::predicate::Argument;
use crate::kernel::induction::{Heap, Kind, Part, Rule};
use crate::presburger::Linear;
use crate::syntax::Style;
use crate::transcript::Wording;

/// A heap with more parts is not drawn, and neither are the cases after so many.
const MOST_PARTS: usize = 24;
const MOST_CASES: usize = 6;

#[derive(Serialize, Tsify)]
pub struct Illustration {
    /// With formulas between backquotes.
    pub caption: String,
    pub diagram: Diagram,
}

/// The `marked` parts stand out.
fn sketch(work: &Work, names: &Names, parts: &[Part], marked: &[usize]) -> Diagram {
    let [text, latex] = [Style::Unicode, Style::Latex].map(|style| Wording::new(names, work.system(), style));
    let start = |part: &Part| work.prover.root(part).map(|root| root.linear().clone());
    let mut order: Vec<usize> = (0..parts.len()).collect();
    order.sort_by_cached_key(|place| start(&parts[*place]).map(|at| at.constant().clone()));

    let mut diagram =
        Diagram { records: Vec::new(), variables: Vec::new(), groups: Vec::new(), omitted: None };
    // The address of each cell and the start of each call, and what each slot may point to.
    let mut places: Vec<(Linear, Kind, Pointee)> = Vec::new();
    let mut pointers: Vec<(Pointee, Vec<&Argument>)> = Vec::new();
    for place in order {
        let (part, address) = (&parts[place], start(&parts[place]));
        let follows = |(at, kind, _): &&(Linear, Kind, _)| {
            *kind == Kind::Cell && part.kind == Kind::Cell && Some(at.plus(1)) == address
        };
        let record = places.iter().find(follows).map_or(diagram.records.len(), |(.., before)| before.record);
        let name = work.prover.root(part).map_or(String::new(), |root| text.printer().term(root));
        if record == diagram.records.len() {
            let group = (part.kind != Kind::Cell).then_some(diagram.groups.len());
            let one = std::slice::from_ref(part);
            diagram.groups.extend(group.map(|_| Label { text: text.parts(one), latex: latex.parts(one) }));
            diagram.records.push(Vertex {
                address: name.clone(),
                last: None,
                slots: Vec::new(),
                group,
                marked: false,
            });
        }
        let vertex = &mut diagram.records[record];
        vertex.marked |= marked.contains(&place);
        places.extend(
            address.clone().map(|address| (address, part.kind, Pointee { record, slot: vertex.slots.len() })),
        );
        let ends = part
            .arguments
            .iter()
            .filter(|end| end.as_number().is_some_and(|end| Some(end.linear()) != address.as_ref()));
        let slots = match part.kind {
            Kind::Cell => {
                part.arguments[1..].iter().map(|field| (text.argument(field), vec![field])).collect()
            }
            _ => vec![("⋯".to_owned(), ends.collect())],
        };
        for (value, ends) in slots {
            pointers.push((Pointee { record, slot: vertex.slots.len() }, ends));
            vertex.slots.push(Slot { address: name.clone(), value, target: None });
        }
    }
    for (Pointee { record, slot }, ends) in pointers {
        let lead = |end: &&Argument| {
            places.iter().find(|(at, ..)| *at == end.magnitude()).map(|(.., target)| *target)
        };
        diagram.records[record].slots[slot].target = ends.iter().rev().find_map(lead);
    }
    diagram
}

/// The side that a rule works on, and what an unfolding makes of it.
pub fn illustrations(work: &Work, node: usize, rule: &Rule) -> Vec<Illustration> {
    let (goal, system) = (&work.nodes[node].goal, work.system());
    let (side, heap, marked) = match rule {
        Rule::Fold { succedent, part, .. } => ("right", &goal.right[*succedent], vec![*part]),
        Rule::Unfold { part } | Rule::Induct { part } | Rule::Match { left: part, .. } => {
            ("left", &goal.left, vec![*part])
        }
        Rule::Apply { usage, .. } => ("left", &goal.left, usage.parts.clone()),
        _ => ("left", &goal.left, Vec::new()),
    };
    if !(1..=MOST_PARTS).contains(&heap.parts.len()) {
        return Vec::new();
    }
    let mut drawn = vec![Illustration {
        caption: format!("The {side} side"),
        diagram: sketch(work, &goal.names, &heap.parts, &marked),
    }];
    let (Rule::Unfold { part } | Rule::Induct { part } | Rule::Fold { part, .. }) = rule else {
        return drawn;
    };
    let cases = 0..system.cases(heap.parts[*part].kind).map_or(0, <[Heap]>::len);
    for case in cases
        .filter(|case| !matches!(rule, Rule::Fold { case: Some(own), .. } if own != case))
        .take(MOST_CASES)
    {
        let (mut names, mut parts) = ((*goal.names).clone(), heap.parts.clone());
        let unfolded = system.unfold(&parts.remove(*part), case, &mut names).unwrap_or_default();
        let new: Vec<usize> = (parts.len()..).take(unfolded.parts.len()).collect();
        let caption =
            format!("Case {}: `{}`", case + 1, Wording::new(&names, system, Style::Unicode).heap(&unfolded));
        parts.extend(unfolded.parts.into_iter().take(MOST_PARTS));
        drawn.push(Illustration { caption, diagram: sketch(work, &names, &parts, &new) });
    }
    drawn
}
