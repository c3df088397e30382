//! A state in which predicates are evaluated: its boxes and arrows, and what holds in it.

use serde::Serialize;
use tsify::Tsify;

use crate::budget::{Budget, Stop};
use crate::entailment::induction::models;
use crate::explain::diagram::{Diagram, Label, Shape, Value};
use crate::explain::{Binding, Refusal, Subject};
use crate::heap::{Assertion, Names, Sequent};
use crate::kernel::induction::{
    Derivation, Heap, Kind, Model, Part, Syntax, System, Truth, conjuncts, disjuncts,
};
use crate::presburger::{Int, Var};
use crate::report::instances;
use crate::syntax::Style;
use crate::transcript::Wording;

/// After this long a figure does without colours or reasons. Its state has been checked by then.
pub const DRAWING_SECONDS: f64 = 2.0;

const MOST_FIGURES: usize = 6;
const MOST_FAILURES: usize = 8;

#[derive(Serialize, Tsify)]
pub struct Shortfall {
    pub formula: String,
    pub reason: String,
}

#[derive(Serialize, Tsify)]
pub struct Figure {
    pub diagram: Diagram,
    /// The symbolic heap by which the cells are coloured.
    #[tsify(optional)]
    pub holds: Option<String>,
    /// The first few succedents, none of which holds.
    pub fails: Vec<Shortfall>,
    /// Each assertion variable, with the text of its instance.
    pub instances: Vec<Binding>,
}

/// A model, with the formulas' variables and definitions.
pub struct Sitter<'a> {
    pub system: &'a System,
    pub names: &'a Names,
    pub model: &'a Model,
    pub budget: &'a Budget,
}

impl Sitter<'_> {
    fn derivation(&self, heap: &Heap) -> Result<Option<Derivation>, Stop> {
        let truth = self.model.truth(self.system, heap, self.names, self.budget)?;
        Ok(if let Truth::True(derivation) = truth { Some(derivation) } else { None })
    }

    /// The figure with these variables, coloured by the first of `left` that holds. None of `right` holds.
    pub fn figure(&self, vars: &[Var], left: &[Heap], right: &[Heap]) -> Figure {
        let Sitter { system, names, model, .. } = *self;
        let (text, latex) =
            (Wording::new(names, system, Style::Unicode), Wording::new(names, system, Style::Latex));
        let label = |print: &dyn Fn(&Wording) -> String| Label { text: print(&text), latex: print(&latex) };
        let found = left.iter().find_map(|heap| Some((heap, self.derivation(heap).ok()??)));
        let nothing = (&Heap::default(), Derivation::default());
        let (heap, derivation) = found.as_ref().unwrap_or(&nothing);
        let group = |part: &Part| {
            (part.kind != Kind::Cell).then(|| label(&|wording| wording.parts(std::slice::from_ref(part))))
        };
        let others = [left, right].concat();
        let mut shape = Shape::of(&system.with(&model.assertions), heap, derivation, &others, group);
        if found.is_none() {
            shape.guess(system, &others, &model.state.heap);
        }
        let mut fails = Vec::new();
        for heap in right.iter().take(MOST_FAILURES) {
            let (reason, spare) =
                self.shortfall(heap, &text).unwrap_or(("It does not hold.".into(), Vec::new()));
            spare.into_iter().for_each(|address| shape.roles.entry(address).or_default().marked = true);
            fails.push(Shortfall { formula: text.heap(heap), reason });
        }
        let variable = |var: &Var| {
            let number = model.state.store.get(*var).clone();
            let value = match names.is_sequence(*var) {
                true => Value::Sequence(model.sequences.get(var).cloned().unwrap_or_default()),
                false if shape.pointers.contains(var) => Value::Pointer(number),
                false => Value::Number(number),
            };
            (label(&|wording| wording.printer().name(*var)), value)
        };
        let instances = instances(&system.predicates, system.width, model).into_iter();
        Figure {
            diagram: Diagram::new(vars.iter().map(variable).collect(), &model.state.heap, &shape),
            holds: found.as_ref().map(|(heap, _)| text.heap(heap)),
            fails,
            instances: instances.map(|(name, value)| Binding { name, value }).collect(),
        }
    }

    /// Why a symbolic heap fails, and the cells that it leaves over, if that is why.
    fn shortfall(&self, heap: &Heap, wording: &Wording) -> Result<(String, Vec<Int>), Stop> {
        let open = |facts: &[_], parts: &[Part]| {
            self.derivation(&Heap {
                exists: heap.exists.clone(),
                facts: facts.to_vec(),
                parts: [parts, &[Part::ANY]].concat(),
            })
        };
        if let Some(derivation) = open(&heap.facts, &heap.parts)? {
            let spare = derivation.cells(heap.parts.len() + 1).pop().unwrap_or_default();
            let cells = if spare.len() == 1 { "one cell".into() } else { format!("{} cells", spare.len()) };
            return Ok((format!("It holds on a part of the heap, and leaves {cells} over."), spare));
        }
        let some = |is_bound: bool| if is_bound { ", whatever its existentials are" } else { "" };
        for fact in heap.facts.chunks(1) {
            if open(fact, &[])?.is_none() {
                let some = some(fact[0].mentions(|var| heap.exists.contains(&var)));
                return Ok((format!("`{}` is false here{some}.", wording.facts(fact)), Vec::new()));
            }
        }
        for part in heap.parts.chunks(1) {
            if open(&[], part)?.is_none() {
                let some = some(part[0].mentions(|var| heap.exists.contains(&var)));
                return Ok((
                    format!("`{}` holds on no part of this heap{some}.", wording.parts(part)),
                    Vec::new(),
                ));
            }
        }
        let reason = match heap.exists.is_empty() {
            true => "Each of its parts holds somewhere, but they would have to share cells.",
            false => "Each of its parts holds somewhere, but not on disjoint cells with the same witnesses.",
        };
        Ok((reason.into(), Vec::new()))
    }
}

impl Figure {
    /// Of a model of the antecedent, in which the succedent fails.
    pub fn of(sequent: &Sequent, model: &Model, budget: &Budget) -> Result<Figure, Stop> {
        let system = &System::of(sequent.width, &sequent.predicates, budget)?;
        let sides =
            [&sequent.antecedent, &sequent.succedent].map(|side| system.with_calls(side, &sequent.variables));
        let mut right = disjuncts(&sides[1]).unwrap_or_default();
        right.retain(|heap| !heap.is_false());
        let vars: Vec<Var> = sequent.names.free().collect();
        Ok(Sitter { system, names: &sequent.names, model, budget }.figure(
            &vars,
            &conjuncts(&sides[0]).concat(),
            &right,
        ))
    }
}

#[derive(Serialize, Tsify)]
pub struct Figures {
    pub figures: Vec<Figure>,
}

/// Small states that satisfy the left side, or the lone formula. There may be none.
pub fn figures(subject: &Subject) -> Result<Figures, Refusal> {
    let sequent = Sequent { succedent: Assertion::Or(Vec::new()), ..subject.reading()?.sequent };
    let found = models(&sequent, MOST_FIGURES, &subject.budget_within(DRAWING_SECONDS));
    let budget = &subject.budget_within(DRAWING_SECONDS);
    let figures = found.iter().map(|refuted| Figure::of(&sequent, refuted.model(), budget));
    Ok(Figures { figures: figures.collect::<Result<_, _>>()? })
}
