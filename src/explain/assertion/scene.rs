//! A state to draw, with what the assertion variables stand for in it.

use serde::Serialize;
use tsify::Tsify;

use crate::entailment::general::{Models, models};
use crate::explain::{Binding, HeapRun, Refusal, StoredVariable, Subject};
use crate::heap::{Assertion, Atom, Pure, Run, Sequent, State};
use crate::kernel::induction::Model;
use crate::presburger::{Int, Var};
use crate::syntax::{Printer, Style};

/// The search for examples is given up after this long.
const SEARCHING_SECONDS: f64 = 3.0;

/// How many states are shown for a lone formula, and for the left side of an entailment.
const MOST_OF_A_FORMULA: usize = 6;
const MOST_OF_A_SIDE: usize = 3;

#[derive(Serialize, Tsify)]
pub struct Scene {
    pub store: Vec<StoredVariable>,
    pub heap: Vec<HeapRun>,
    /// Each assertion variable, with the text of its instance.
    pub instances: Vec<Binding>,
}

/// The runs, with a short one as its single cells, which are easier to read.
pub(super) fn singly(runs: &[Run]) -> Vec<Run> {
    const SHORT: i64 = 3;
    let cells = |run: &Run| match &run.to - &run.from < Int::from(SHORT) {
        true => {
            let addresses = (0..SHORT).map(|offset| &run.from + Int::from(offset)).filter(|at| *at <= run.to);
            addresses.map(|at| Run { from: at.clone(), to: at, value: run.value.clone() }).collect()
        }
        false => vec![run.clone()],
    };
    runs.iter().flat_map(cells).collect()
}

impl Scene {
    /// A sequence stands in its store as `[1, 2]`.
    pub(super) fn of_model(sequent: &Sequent, model: &Model) -> Scene {
        let mut scene = Scene::new(sequent, &model.state, &[]);
        for (var, stored) in
            sequent.names.free().zip(&mut scene.store).filter(|(var, _)| sequent.names.is_sequence(*var))
        {
            let elements: Vec<String> =
                model.sequences.get(&var).into_iter().flatten().map(Int::to_string).collect();
            stored.value = format!("[{}]", elements.join(", "));
        }
        scene
    }

    pub fn new(sequent: &Sequent, state: &State, instances: &[Assertion]) -> Scene {
        let formulas = [&sequent.antecedent, &sequent.succedent].into_iter().chain(instances);
        let parts = formulas.flat_map(Assertion::subformulas);
        let atoms: Vec<&Atom> = parts
            .filter_map(|part| if let Assertion::Atom(atom) = part { Some(atom) } else { None })
            .collect();
        let mut is_address = vec![false; sequent.names.count() as usize];
        for end in atoms.iter().filter_map(|atom| atom.ends()).flat_map(|(first, last)| [first, last]) {
            if let [(var, coefficient)] = end.monomials() {
                is_address[var.index()] |= coefficient.is_one();
            }
        }
        let is_linked = atoms
            .iter()
            .flat_map(|atom| atom.fields())
            .flat_map(|field| field.vars())
            .any(|var| is_address[var.index()]);
        let print = Printer::of(sequent, Style::Unicode);
        let variable = |var: Var| StoredVariable {
            name: print.name(var),
            value: state.store.get(var).to_string(),
            pointer: is_address[var.index()],
        };
        let run = |run: &Run| {
            let value: Vec<String> = run.value.iter().map(Int::to_string).collect();
            let pointers = if is_linked { value.clone() } else { Vec::new() };
            HeapRun { from: run.from.to_string(), to: run.to.to_string(), value, pointers }
        };
        let instance = |(name, instance): (&String, &Assertion)| Binding {
            name: name.clone(),
            value: print.assertion(instance),
        };
        Scene {
            store: sequent.names.free().map(variable).collect(),
            heap: singly(&state.heap).iter().map(run).collect(),
            instances: sequent.variables.iter().zip(instances).map(instance).collect(),
        }
    }
}

#[derive(Serialize, Tsify)]
pub struct Gallery {
    /// Small states that satisfy the left side, or the lone formula. There may be none.
    pub scenes: Vec<Scene>,
    /// The empty heap, to draw on.
    pub blank: Scene,
}

pub fn gallery(subject: &Subject) -> Result<Gallery, Refusal> {
    let reading = subject.reading()?;
    let sequent = &reading.sequent;
    let most = if reading.is_formula { MOST_OF_A_FORMULA } else { MOST_OF_A_SIDE };
    let wanted = Sequent { succedent: Assertion::Pure(Pure::Bool(false)), ..sequent.clone() };
    let budget = subject.budget_within(SEARCHING_SECONDS);
    // A law says little where every variable stands for `emp`, so each is first tried as a cell of its own, and
    // then as at least that cell.
    let cell = |place: usize| {
        let number = place as i64 + 1;
        Assertion::Atom(Atom::Cell { address: number.into(), value: vec![0.into(); sequent.width].into() })
    };
    let cells: Vec<Assertion> = (0..sequent.variables.len()).map(cell).collect();
    let at_least = |cell: &Assertion| Assertion::Star(vec![cell.clone(), Assertion::Pure(Pure::Bool(true))]);
    let found = |wanted: &Sequent, given: Option<&[Assertion]>| match models(wanted, most, &budget) {
        Models::Some(found) => Some(Vec::from_iter(
            found.iter().map(|model| Scene::new(sequent, model.state(), given.unwrap_or(model.instances()))),
        )),
        _ => None,
    };
    let with = |instances: &[Assertion]| {
        let mut concrete = Sequent { variables: Vec::new(), ..wanted.clone() };
        concrete.antecedent.instantiate(instances);
        found(&concrete, Some(instances))
    };
    let mut scenes = with(&cells);
    if scenes.is_none() && !cells.is_empty() {
        scenes = with(&Vec::from_iter(cells.iter().map(at_least))).or_else(|| found(&wanted, None));
    }
    Ok(Gallery { scenes: scenes.unwrap_or_default(), blank: Scene::new(sequent, &State::default(), &cells) })
}
