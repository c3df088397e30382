//! Every question about a path, put to the checker as an entailment.

use super::history::Scenario;
use super::notes::Notes;
use super::path::Path;
use super::program::{Assertion, Program};
use super::replay::{Replay, replay};
use crate::budget::{Budget, Stop};
use crate::entailment::{Method, Reason, Strategy, Verdict, decide};
use crate::heap::{Atom, Entailment, Origin, Pure, State, SymbolicHeap, holds};

/// Of more facts than this, none is tested for being redundant.
const MOST_TIDIED: usize = 24;

/// An entailment that the proof needs at an instruction.
pub struct Obligation {
    pub at: usize,
    pub entailment: Entailment,
}

/// Why an execution ends before the program does.
pub enum Halt {
    Failed(Box<(Obligation, Replay)>),
    Stopped(Stop),
    /// Splitting arrays has made more paths than this attempt takes.
    Crowded,
    /// An attempt that forgets the contents of arrays has met an obligation that it cannot prove.
    TooCoarse,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

pub struct Prover<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    pub notes: &'a mut Notes,
    /// Whether a value that is read from an array, or written to one, is forgotten.
    pub coarse: bool,
    /// Whether splitting an array has made more than one path of one.
    pub has_split: bool,
    /// The first obligation that the checker could not decide.
    pub undecided: Option<(Obligation, Reason)>,
    strategy: Strategy,
    /// The question at hand. Its ghosts have no names, which only an entailment that is shown needs.
    question: Entailment,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, strategy: Strategy, budget: &'a Budget, notes: &'a mut Notes) -> Self {
        let question = Entailment {
            names: program.names.clone(),
            width: 1,
            antecedents: Vec::new(),
            succedents: Vec::new(),
        };
        Prover {
            program,
            budget,
            notes,
            coarse: false,
            has_split: false,
            undecided: None,
            strategy,
            question,
        }
    }

    fn ask(
        &mut self,
        path: &Path,
        antecedent: SymbolicHeap,
        succedents: Vec<SymbolicHeap>,
        strategy: Strategy,
    ) -> Result<Verdict, Stop> {
        self.budget.check()?;
        while self.question.names.count() < path.symbols() {
            self.question.names.add("", Origin::Fresh);
        }
        self.question.antecedents = vec![antecedent];
        self.question.succedents = succedents;
        let decision = decide(&self.question, strategy, self.budget);
        self.notes.is_translated |= decision.method == Method::Translation;
        match decision.verdict {
            Verdict::Unknown(Reason::Stopped(stop)) => Err(stop),
            verdict => Ok(verdict),
        }
    }

    /// False only if the path has no state.
    pub fn is_possible(&mut self, path: &Path) -> Result<bool, Stop> {
        let verdict = self.ask(path, path.symbolic_heap(), Vec::new(), Strategy::default())?;
        Ok(!matches!(verdict, Verdict::Valid))
    }

    /// The part of a path in which `fact` holds, unless there is none.
    pub fn restrict(&mut self, path: &Path, fact: Pure) -> Result<Option<Path>, Stop> {
        if fact == Pure::Bool(false) {
            return Ok(None);
        }
        let mut part = path.clone();
        part.assume(fact);
        Ok((part.pure.len() == path.pure.len() || self.is_possible(&part)?).then_some(part))
    }

    /// Drops those of the facts at `places` that the rest of the path implies.
    pub fn tidy(&mut self, path: &mut Path, places: std::ops::Range<usize>) -> Result<(), Stop> {
        if places.len() > MOST_TIDIED {
            return Ok(());
        }
        for place in places.rev() {
            let mut rest = path.symbolic_heap();
            let fact = pure(rest.pure.remove(place));
            if matches!(self.ask(path, rest, vec![fact], Strategy::default())?, Verdict::Valid) {
                path.pure.remove(place);
            }
        }
        Ok(())
    }

    /// The obligation that one of these facts about the symbols holds.
    pub fn require_fact(&mut self, at: usize, path: &Path, cases: Vec<Pure>) -> Result<(), Halt> {
        self.require(at, path, cases.into_iter().map(pure).collect(), 0)
    }

    /// The obligation that an assertion holds.
    ///
    /// The other cells of an open path can lie in more pieces than any disjunct has atoms, so only the pure
    /// disjuncts can prove it. One such cell nearly always shows that, and makes the plainer entailment.
    pub fn require_assertion(&mut self, at: usize, path: &Path, assertion: &Assertion) -> Result<(), Halt> {
        let spatial = assertion.iter().filter_map(|disjunct| disjunct.spatial.as_ref());
        let Some(most_atoms) = spatial.map(Vec::len).max().filter(|_| path.open) else {
            return self.require(at, path, assertion.clone(), 0);
        };
        let mut wider = path.clone();
        let (address, content) = (wider.ghost(None), wider.ghost(None));
        wider
            .atoms
            .push(Atom::Cell { address: address.into(), value: [content.into()].into_iter().collect() });
        self.require(at, &wider, assertion.clone(), most_atoms + 1)?;
        let pure = assertion.iter().filter(|disjunct| disjunct.spatial.is_none());
        self.require(at, path, pure.cloned().collect(), most_atoms + 1)
    }

    /// The obligation that the path entails `succedents`. A failing run may start with up to `strays` other cells.
    fn require(
        &mut self,
        at: usize,
        path: &Path,
        succedents: Vec<SymbolicHeap>,
        strays: usize,
    ) -> Result<(), Halt> {
        let (antecedent, renaming) = path.describe(self.program);
        let succedents = succedents.into_iter().map(|succedent| renaming.apply(succedent)).collect();
        let verdict = self.ask(path, antecedent, succedents, self.strategy)?;
        let (program, question) = (self.program, &self.question);
        let shown = || {
            let (_, names) =
                path.name_ghosts(program, question.antecedents.iter().chain(&question.succedents));
            Obligation { at, entailment: Entailment { names, ..question.clone() } }
        };
        let reason = match verdict {
            Verdict::Valid => {
                self.notes.obligation(at, Some(true), shown);
                return Ok(());
            }
            Verdict::Invalid { mut state, .. } => {
                renaming.extend(&mut state.store);
                if let Some(run) = self.confirm(at, path, &state, strays)? {
                    self.notes.obligation(at, Some(false), shown);
                    return Err(Halt::Failed(Box::new((shown(), run))));
                }
                Reason::Unconfirmed
            }
            Verdict::Unknown(reason) => reason,
        };
        if self.coarse {
            return Err(Halt::TooCoarse);
        }
        self.notes.obligation(at, None, shown);
        self.undecided.get_or_insert_with(|| (shown(), reason));
        Ok(())
    }

    /// A run that fails at instruction `at`, made from a countermodel of its obligation.
    fn confirm(&self, at: usize, path: &Path, model: &State, strays: usize) -> Result<Option<Replay>, Stop> {
        let mut is_true = |fact: &Pure| holds(&self.question, &pure(fact.clone()), model, self.budget);
        let mut scenario = Scenario::leading_to(path, model, &mut is_true)?;
        for _ in 0..=strays {
            if let Some(run) = replay(self.program, &self.question, scenario.clone(), at, self.budget)? {
                return Ok(Some(run));
            }
            scenario.add_stray_cell();
        }
        Ok(None)
    }
}

fn pure(fact: Pure) -> SymbolicHeap {
    let pure = match fact {
        Pure::And(parts) => parts,
        fact => vec![fact],
    };
    SymbolicHeap { pure, ..SymbolicHeap::default() }
}
