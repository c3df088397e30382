//! A formula as a tree over one state: whether each part holds, on which cells, and why.
//!
//! Invariant: every truth value is the evaluator's, for the part and the cells that stand beside it.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::calls;
use super::figure::Figure;
use super::instances::Instances;
use super::scene::{Scene, singly};
use super::sentences;
use crate::budget::Budget;
use crate::entailment::general::{Part, meaning};
use crate::explain::{Draft, HeapRun, Refusal, Subject};
use crate::heap::{Assertion, Origin, Problem, Pure, Run, State};
use crate::kernel::general::{self, Evaluator, MOST_LISTED, Made, runs};
use crate::presburger::{Int, Var};
use crate::syntax::{Printer, Reading, Style};

/// The tree of one side has this many parts, and the parts of one more.
const MOST_PARTS: usize = 150;
const MOST_OPERANDS: usize = 40;
/// A part shows this many runs of cells.
const MOST_RUNS: usize = 8;
/// A longer formula ends in `…`.
const MOST_BYTES: usize = 600;

/// A state as it was typed, and the text that each assertion variable stands for.
#[derive(Deserialize, Tsify)]
pub struct Sketch {
    pub draft: Draft,
    pub instances: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Holding {
    /// The part is evaluated on it, and it is in the state.
    Own,
    /// The part is evaluated on it, and a wand has added it.
    Added,
    /// The part does not get it.
    Other,
}

#[derive(Serialize, Tsify)]
pub struct Share {
    pub from: String,
    pub to: String,
    pub value: Vec<String>,
    pub holding: Holding,
}

#[derive(Serialize, Tsify)]
pub struct Subformula {
    pub formula: String,
    pub holds: bool,
    pub reason: String,
    /// By address.
    pub cells: Vec<Share>,
    /// How many more cells it has.
    #[tsify(optional)]
    pub more: Option<String>,
    pub parts: Vec<Subformula>,
}

#[derive(Serialize, Tsify)]
pub struct Evaluation {
    /// It has every variable, even if the sketch is no state.
    pub scene: Scene,
    /// The same as boxes and arrows, where there are predicates.
    #[tsify(optional)]
    pub figure: Option<Figure>,
    /// The number of fields of a cell.
    pub width: usize,
    /// The left side and the right, or the lone formula. With a problem there is none.
    pub sides: Vec<Subformula>,
    /// Why the sketch is no state, or cannot be evaluated.
    #[tsify(optional)]
    pub problem: Option<String>,
}

pub fn evaluation(subject: &Subject, Sketch { mut draft, instances }: Sketch) -> Result<Evaluation, Refusal> {
    let reading = subject.reading()?;
    if let Problem::Inductive(_) | Problem::Mixed(_) = reading.problem {
        return Ok(with_calls(&reading, &draft, &subject.budget()));
    }
    let (written, mut sequent) = (&reading.sequent, reading.sequent.clone());
    let instances = Instances::read(written, &instances).map(|instances| {
        instances.put_into(&mut sequent.antecedent, &mut sequent.names);
        instances.put_into(&mut sequent.succedent, &mut sequent.names);
        instances.each(&mut sequent.names)
    });
    // A variable goes when the instance that had it is edited.
    draft.store.retain(|(name, _)| sequent.names.free().any(|var| sequent.names.name(var) == name));
    let (state, instances) =
        match instances.and_then(|all| Ok((draft.state(&sequent.names, sequent.width)?, all))) {
            Ok(both) => both,
            Err(problem) => {
                let scene = Scene::new(&sequent, &State::default(), &[]);
                return Ok(Evaluation {
                    scene,
                    figure: None,
                    width: sequent.width,
                    sides: Vec::new(),
                    problem: Some(problem),
                });
            }
        };
    let budget = &subject.budget();
    let evaluator = Evaluator { sequent: &sequent, budget };
    let sides = [(&written.antecedent, &sequent.antecedent), (&written.succedent, &sequent.succedent)];
    let roots = sides.into_iter().take(if reading.is_formula { 1 } else { 2 });
    let roots = roots.map(|(written, side)| Ok((written, side, evaluator.holds(side, &state)?)));
    let (sides, problem) = match roots.collect::<Made<Vec<_>>>() {
        Ok(roots) => {
            let print = &Printer::of(&sequent, Style::Unicode).within(MOST_BYTES);
            let tree = |(written, side, holds)| {
                let mut grower = Grower { evaluator, print, heap: &state.heap, room: MOST_PARTS };
                grower.grow(written, side, &Part { state: state.clone(), holds }, &state.heap)
            };
            (roots.into_iter().map(tree).collect(), None)
        }
        Err(refusal) => (Vec::new(), Some(format!("This state cannot be evaluated: {}.", cause(&refusal)))),
    };
    Ok(Evaluation {
        scene: Scene::new(&sequent, &state, &instances),
        figure: None,
        width: sequent.width,
        sides,
        problem,
    })
}

/// With predicates, a side is not taken apart.
fn with_calls(Reading { sequent, is_formula, .. }: &Reading, draft: &Draft, budget: &Budget) -> Evaluation {
    let sides = &[&sequent.antecedent, &sequent.succedent][..if *is_formula { 1 } else { 2 }];
    let (truths, scene, figure, problem) = match calls::evaluate(sequent, sides, draft, budget) {
        Ok((truths, scene, figure)) => (truths, scene, Some(figure), None),
        Err(problem) => (Vec::new(), Scene::of_model(sequent, &Default::default()), None, Some(problem)),
    };
    let share = |run: &HeapRun| Share {
        from: run.from.clone(),
        to: run.to.clone(),
        value: run.value.clone(),
        holding: Holding::Own,
    };
    let side = |(side, (holds, reason)): (&&Assertion, (bool, String))| Subformula {
        formula: Printer::of(sequent, Style::Unicode).within(MOST_BYTES).assertion(side),
        holds,
        reason,
        cells: scene.heap.iter().take(MOST_RUNS).map(share).collect(),
        more: (scene.heap.len() > MOST_RUNS).then(|| (scene.heap.len() - MOST_RUNS).to_string()),
        parts: Vec::new(),
    };
    Evaluation {
        sides: sides.iter().zip(truths).map(side).collect(),
        scene,
        figure,
        width: sequent.width,
        problem,
    }
}

fn cause(refusal: &general::Refusal) -> String {
    match refusal {
        general::Refusal::Stopped(stop) => stop.to_string(),
        general::Refusal::BoundAddress(_) => {
            format!(
                "a bound variable is in an address, on a heap that a wand leaves open or that has over {MOST_LISTED} cells"
            )
        }
        _ => "the evaluator refused the formula; please report this fault".into(),
    }
}

struct Grower<'a> {
    evaluator: Evaluator<'a>,
    print: &'a Printer<'a>,
    /// The heap of the whole state.
    heap: &'a [Run],
    /// How many more parts may be opened.
    room: usize,
}

impl Grower<'_> {
    /// `assertion` is `written` with the instances put in. `around` has its cells, and those that it is shown beside.
    fn grow(
        &mut self,
        written: &Assertion,
        assertion: &Assertion,
        part: &Part,
        around: &[Run],
    ) -> Subformula {
        let (reason, parts) = self
            .open(written, assertion, part, around)
            .unwrap_or_else(|refusal| (format!("Its parts are not shown: {}.", cause(&refusal)), Vec::new()));
        let (cells, more) = self.shares(&part.state.heap, around);
        Subformula { formula: self.print.assertion(written), holds: part.holds, reason, cells, more, parts }
    }

    fn open(
        &mut self,
        written: &Assertion,
        assertion: &Assertion,
        part: &Part,
        around: &[Run],
    ) -> Made<(String, Vec<Subformula>)> {
        let (names, Part { state, holds }) = (&self.evaluator.sequent.names, part);
        let is_blank = |var: &Var| names.origin(*var) == Origin::Anonymous;
        match (written, &assertion.operands()[..]) {
            (Assertion::Variable(_), _) => {
                return Ok((
                    "Here it stands for:".into(),
                    vec![self.grow(assertion, assertion, part, around)],
                ));
            }
            (Assertion::Atom(atom), _) => {
                return Ok((sentences::of_atom(atom, &[], state, *holds), Vec::new()));
            }
            (Assertion::Exists(vars, _), [Assertion::Atom(atom)]) if vars.iter().all(is_blank) => {
                return Ok((sentences::of_atom(atom, vars, state, *holds), Vec::new()));
            }
            (Assertion::Pure(_), _) => {
                let values = sentences::values(self.print, names, &assertion.free_variables(), &state.store);
                let reason = values.map_or(format!("It is {holds} on any heap."), |values| {
                    format!("Here {values}. The cells do not matter.")
                });
                return Ok((reason, Vec::new()));
            }
            (_, operands) if self.room == 0 || operands.len() > MOST_OPERANDS => {
                return Ok(("Its parts are too many to show.".into(), Vec::new()));
            }
            _ => {}
        }
        let mut meaning = meaning(self.evaluator, assertion, state)?;
        let (mut operands, mut witness) =
            (Vec::from_iter(written.operands().into_iter().zip(assertion.operands())), None);
        if let (Some((_, shown)), Some((vars, body))) =
            (written.written_binder(names), assertion.written_binder(names))
        {
            if !meaning.is_decisive {
                meaning.parts = vec![self.example(assertion, state)?];
            }
            witness = sentences::values(self.print, names, vars, &meaning.parts[0].state.store);
            operands = vec![(shown, body)];
        }
        let reason =
            sentences::of_connective(assertion, &meaning, witness.as_deref().unwrap_or("some value"));
        self.room = self.room.saturating_sub(operands.len());
        // What a wand adds stands beside the wand's own cells alone, as it may overlap the others.
        let extended = meaning.parts.get(1).filter(|_| matches!(assertion, Assertion::Wand(..)));
        let (around, heap) = (extended.map_or(around, |both| &both.state.heap), self.heap);
        let kept = extended.map(|_| runs::minus(&state.heap, &runs::minus(&state.heap, heap)));
        let mut inner = Grower { heap: kept.as_deref().unwrap_or(heap), ..*self };
        let parts = operands
            .into_iter()
            .zip(&meaning.parts)
            .map(|((written, operand), part)| inner.grow(written, operand, part, around));
        let parts = parts.collect();
        self.room = inner.room;
        Ok((reason, parts))
    }

    /// Values to show a quantifier's body at, where any would do: if there are some, those that fit its first cell.
    fn example(&self, quantified: &Assertion, state: &State) -> Made<Part> {
        let (Assertion::Exists(all, whole) | Assertion::Forall(all, whole)) = quantified else {
            return Err(general::Refusal::Malformed);
        };
        let (vars, body) =
            quantified.written_binder(&self.evaluator.sequent.names).ok_or(general::Refusal::Malformed)?;
        let anything = || Assertion::Pure(Pure::Bool(true));
        let quotients = if vars.len() < all.len() { whole.operands()[0].clone() } else { anything() };
        let inner = body.binders();
        let cell = body.subformulas().find(|part| {
            let free = if part.operands().iter().all(|atom| matches!(atom, Assertion::Atom(_))) {
                part.free_variables()
            } else {
                Vec::new()
            };
            matches!(part, Assertion::Atom(_) | Assertion::Exists(..))
                && free.iter().any(|var| vars.contains(var))
                && !free.iter().any(|var| inner.contains(var))
        });
        let fitting = cell.map(|cell| {
            Assertion::And(vec![quotients.clone(), Assertion::Star(vec![cell.clone(), anything()])])
        });
        let store = match fitting.and_then(|fitting| self.evaluator.witness(all, &fitting, state).ok()?) {
            Some(store) => store,
            None => self.evaluator.witness(all, &quotients, state)?.ok_or(general::Refusal::Malformed)?,
        };
        let state = State { store, heap: state.heap.clone() };
        Ok(Part { holds: self.evaluator.holds(body, &state)?, state })
    }

    /// The cells of a part, and while there is room the others around it; and how many of its own are left out.
    fn shares(&self, cells: &[Run], around: &[Run]) -> (Vec<Share>, Option<String>) {
        let added = runs::minus(cells, self.heap);
        let own = singly(&runs::minus(cells, &added)).into_iter().map(|run| (run, Holding::Own));
        let mut all: Vec<_> =
            own.chain(singly(&added).into_iter().map(|run| (run, Holding::Added))).collect();
        let others = singly(&runs::minus(around, cells));
        if all.len() + others.len() <= MOST_RUNS {
            all.extend(others.into_iter().map(|run| (run, Holding::Other)));
        }
        let more: Vec<Run> = all.drain(all.len().min(MOST_RUNS)..).map(|(run, _)| run).collect();
        all.sort_by(|(one, _), (other, _)| one.from.cmp(&other.from));
        let share = |(run, holding): (Run, Holding)| Share {
            from: run.from.to_string(),
            to: run.to.to_string(),
            value: run.value.iter().map(Int::to_string).collect(),
            holding,
        };
        (all.into_iter().map(share).collect(), (!more.is_empty()).then(|| runs::size(&more).to_string()))
    }
}
