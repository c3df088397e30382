//! What the cells of a heap are for, as the unfolding of a formula over it shows.
//!
//! Cells that one case of a definition puts side by side are a record. Pointers are inferred as types are: variables that
//! are compared, or passed for one another, have one sort, and that of an address is the pointer's.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use tsify::Tsify;

use crate::heap::predicate::Argument;
use crate::heap::{Pure, Relation, Run, Term, Token};
use crate::kernel::induction::{Choice, Derivation, Fact, Heap, Kind, Part, System};
use crate::presburger::{Int, Var};
use crate::syntax::Style;

const MOST_GUESSED: usize = 60;

/// Mathematics, for the page and for TikZ.
#[derive(Clone, Serialize, Tsify)]
pub struct Label {
    pub text: String,
    pub latex: String,
}

impl Label {
    pub fn new(print: impl Fn(Style) -> String) -> Label {
        Label { text: print(Style::Unicode), latex: print(Style::Latex) }
    }
}

/// What one cell is for.
#[derive(Clone, Debug, Default)]
pub struct Role {
    /// A place in [`Shape::groups`].
    pub group: Option<usize>,
    /// Whether it is in one record with the cell before it.
    pub continues: bool,
    /// The places of the fields that are pointers.
    pub pointers: Vec<usize>,
    /// Whether to draw attention to it.
    pub marked: bool,
}

#[derive(Clone, Default)]
pub struct Shape {
    /// By address.
    pub roles: BTreeMap<Int, Role>,
    pub groups: Vec<Label>,
    /// The variables of the formulas that are pointers.
    pub pointers: FxHashSet<Var>,
}

/// A variable of a definition, or with no kind, of the formulas.
type Scoped = (Option<Kind>, Var);

/// The variable that a term is, give or take a constant.
fn base(term: &Term) -> Option<Var> {
    match term.monomials() {
        [(var, coefficient)] if coefficient.is_one() => Some(*var),
        _ => None,
    }
}

fn is_nil(term: &Term) -> bool {
    term.spelling() == Some(&[Token::Nil])
}

fn pointers(system: &System, formulas: &[Heap]) -> FxHashSet<Scoped> {
    let kinds = (0..system.predicates.len()).map(Kind::Call).chain([Kind::Array]);
    let cases =
        kinds.flat_map(|kind| system.cases(kind).into_iter().flatten().map(move |case| (Some(kind), case)));
    let (mut pending, mut alike) = (Vec::new(), FxHashMap::<Scoped, Vec<Scoped>>::default());
    let mut join = |one: Scoped, other: Scoped| {
        alike.entry(one).or_default().push(other);
        alike.entry(other).or_default().push(one);
    };
    for (scope, heap) in formulas.iter().map(|heap| (None, heap)).chain(cases) {
        for fact in &heap.facts {
            let Fact::Number(Pure::Compare(left, Relation::Eq | Relation::Ne, right)) = fact else {
                continue;
            };
            match (left.as_var(), right.as_var()) {
                (Some(one), Some(other)) => join((scope, one), (scope, other)),
                (Some(var), _) | (_, Some(var)) if is_nil(left) || is_nil(right) => {
                    pending.push((scope, var))
                }
                _ => {}
            }
        }
        for Part { kind, arguments } in &heap.parts {
            let vars = arguments.iter().map(|argument| argument.as_number().and_then(base));
            let Some(definition) = system.definition(*kind) else {
                pending.extend(vars.take(1).flatten().map(|var| (scope, var)));
                continue;
            };
            for (var, parameter) in vars.zip(&definition.parameters) {
                var.into_iter().for_each(|var| join((scope, var), (Some(*kind), *parameter)));
            }
        }
    }
    let mut found = FxHashSet::default();
    while let Some(var) = pending.pop() {
        if found.insert(var) {
            pending.extend(alike.remove(&var).into_iter().flatten());
        }
    }
    found
}

impl Shape {
    /// The shape of a heap on which `formula` holds by `derivation`. The `others` over the same variables tell more of
    /// which are pointers. A part of the formula that has a `label` and some cells becomes a group.
    pub fn of(
        system: &System,
        formula: &Heap,
        derivation: &Derivation,
        others: &[Heap],
        label: impl Fn(&Part) -> Option<Label>,
    ) -> Shape {
        let found = pointers(system, &[std::slice::from_ref(formula), others].concat());
        let mut shape = Shape::default();
        shape.pointers.extend(found.iter().filter(|(scope, _)| scope.is_none()).map(|(_, var)| *var));
        // For each part of the unfolding, by its number: whose case it stands in, that case, and itself.
        let mut parts: Vec<_> = formula.parts.iter().map(|part| (None, formula, part)).collect();
        for (number, choice) in &derivation.0 {
            let Some(&(scope, case, part)) = parts.get(*number) else { break };
            match choice {
                Choice::Case { case, .. } => {
                    let Some(case) = system.cases(part.kind).and_then(|cases| cases.get(*case)) else {
                        break;
                    };
                    parts.extend(case.parts.iter().map(|inner| (Some(part.kind), case, inner)));
                }
                Choice::Cell(address) => {
                    let is_pointer = |var| found.contains(&(scope, var));
                    shape.roles.insert(address.clone(), role(part, case, is_pointer));
                }
            }
        }
        for (part, cells) in formula.parts.iter().zip(derivation.cells(formula.parts.len())) {
            let Some(label) = label(part).filter(|_| !cells.is_empty()) else { continue };
            for address in cells {
                shape.roles.entry(address).or_default().group = Some(shape.groups.len());
            }
            shape.groups.push(label);
        }
        shape
    }

    /// For a heap that no formula explains: each stretch of cells that is a whole number of the definitions' first node is
    /// taken for such nodes.
    pub fn guess(&mut self, system: &System, formulas: &[Heap], heap: &[Run]) {
        let found = pointers(system, formulas);
        let cells = |kind: Kind, case: &Heap| -> Vec<Role> {
            let cells = case.parts.iter().filter(|part| part.kind == Kind::Cell);
            let mut roles = cells.map(|part| role(part, case, |var| found.contains(&(Some(kind), var))));
            roles.next().into_iter().chain(roles.take_while(|role| role.continues)).collect()
        };
        let kinds = (0..system.predicates.len()).map(Kind::Call);
        let mut nodes = kinds
            .flat_map(|kind| system.cases(kind).into_iter().flatten().map(move |case| cells(kind, case)));
        let Some(node) = nodes.find(|node| !node.is_empty()) else { return };
        let addresses = heap.iter().flat_map(|run| {
            (0..).map(|offset| &run.from + Int::from(offset)).take_while(|address| *address <= run.to)
        });
        let addresses: Vec<Int> = addresses.take(MOST_GUESSED).collect();
        let stretches = addresses.chunk_by(|one, next| one + Int::ONE == *next);
        for stretch in stretches.filter(|stretch| stretch.len() % node.len() == 0) {
            self.roles.extend(stretch.iter().cloned().zip(node.iter().cloned().cycle()));
        }
    }
}

fn role(part: &Part, case: &Heap, is_pointer: impl Fn(Var) -> bool) -> Role {
    let address = |part: &Part| Some(part.arguments.first().filter(|_| part.kind == Kind::Cell)?.magnitude());
    let before = address(part).map(|address| address.plus(-1));
    let points = |field: &Argument| {
        field.as_number().is_some_and(|term| is_nil(term) || base(term).is_some_and(&is_pointer))
    };
    Role {
        continues: before.is_some() && case.parts.iter().any(|other| address(other) == before),
        pointers: part
            .arguments
            .iter()
            .skip(1)
            .enumerate()
            .filter(|(_, field)| points(field))
            .map(|(at, _)| at)
            .collect(),
        ..Role::default()
    }
}
