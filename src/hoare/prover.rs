//! Every question about a path, put to the checker as an entailment.

use super::checker::{Answer, Checker, Effort, Question, is_plain};
use super::choices::Choices;
use super::describe::Renaming;
use super::facts::{anywhere, cell, implied_by, part};
use super::history::Scenario;
use super::lost::{Agreement, Recollections, agreement};
use super::notes::Notes;
use super::outcome::{Doubt, Failed, Halt, Obligation};
use super::path::Path;
use super::replay::{Replay, replay};
use crate::budget::{Budget, Stop};
use crate::entailment::Strategy;
use crate::heap::predicate::{Call, InductiveHeap};
use crate::heap::program::{Annotation, Bodies, Program};
use crate::heap::{Atom, Pure, Written, simplified};
use crate::kernel::induction::{Fact, Model, Part};

/// Of more facts than this, none is tested for being redundant.
const MOST_TIDIED: usize = 24;

/// The work of the search for a run that agrees with what a path has lost: some tens of milliseconds.
const RECOLLECTING_WORK: u64 = 12_000_000;

/// What an execution is for, and what it does about paths that multiply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A proof that splits an array at each access, while the paths are few.
    Few,
    /// A proof that keeps arrays whole, joins paths at once, and forgets cells that no variable leads to. That only adds
    /// states, so what it proves is true.
    Merged,
    /// A proof that splits arrays, however many paths that makes.
    All,
    /// A search for a run that fails. It keeps arrays whole, and proves nothing.
    Runs,
}

/// A run that fails.
struct Run {
    replay: Replay,
    agreement: Agreement,
}

pub struct Prover<'a> {
    pub program: &'a Program,
    pub bodies: Bodies<'a>,
    pub budget: Budget,
    pub checker: Checker<'a>,
    pub notes: Notes,
    pub mode: Mode,
    /// The first obligation that could not be decided.
    pub undecided: Option<(Obligation, Doubt)>,
    pub choices: Choices,
    strategy: Strategy,
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, bodies: Bodies<'a>, strategy: Strategy, budget: &Budget) -> Self {
        Prover {
            program,
            bodies,
            budget: budget.clone(),
            checker: Checker::new(program),
            notes: Notes::default(),
            mode: Mode::Few,
            undecided: None,
            choices: Choices::default(),
            strategy,
        }
    }

    /// Starts another execution. Lemmas are kept.
    pub fn restart(&mut self, mode: Mode, budget: Budget, notes: Notes) {
        (self.mode, self.budget, self.undecided, self.notes) = (mode, budget, None, notes);
        self.choices.restart();
    }

    pub fn keeps_arrays_whole(&self) -> bool {
        matches!(self.mode, Mode::Merged | Mode::Runs)
    }

    /// True only if `left` entails one of the facts.
    fn entails(
        &mut self,
        path: &Path,
        left: InductiveHeap,
        cases: Vec<Pure>,
        effort: Effort,
    ) -> Result<bool, Stop> {
        let question = Question { left, right: cases.into_iter().map(anywhere).collect() };
        let how = (Strategy::default(), effort);
        Ok(matches!(self.checker.decide(path, &question, how, &mut self.notes, &self.budget)?, Answer::Valid))
    }

    /// False only if the path has no state.
    pub fn is_possible(&mut self, path: &Path) -> Result<bool, Stop> {
        Ok(!self.entails(path, path.heap(true), Vec::new(), Effort::Summaries)?)
    }

    /// True only if the path has no state, which may take an induction to show.
    pub fn is_absurd(&mut self, path: &Path) -> Result<bool, Stop> {
        self.entails(path, path.heap(true), Vec::new(), Effort::Quick)
    }

    /// The part of a path in which `fact` holds, unless there is none.
    pub fn restrict(&mut self, path: &Path, fact: Pure) -> Result<Option<Path>, Stop> {
        if fact == Pure::Bool(false) {
            return Ok(None);
        }
        let (mut part, is_free) = (path.clone(), path.leaves_free(&fact));
        part.assume(fact);
        Ok((is_free || part.pure.len() == path.pure.len() || self.is_possible(&part)?).then_some(part))
    }

    /// The possible ones of the two parts of a path in which a fact holds and does not.
    pub fn split(&mut self, path: &Path, fact: &Fact) -> Result<Vec<Path>, Stop> {
        let mut parts = Vec::new();
        for fact in [fact.clone(), fact.negated()] {
            let mut part = path.clone();
            part.assume_fact(if let Fact::Number(pure) = &fact {
                Fact::Number(simplified(pure))
            } else {
                fact
            });
            parts.extend(self.is_possible(&part)?.then_some(part));
        }
        Ok(parts)
    }

    /// Drops those of the facts at `places` that the rest of the path implies, whatever its cells come to hold.
    pub fn tidy(&mut self, path: &mut Path, places: std::ops::Range<usize>) -> Result<(), Stop> {
        if places.len() > MOST_TIDIED || self.mode == Mode::Runs || !self.program.is_plain() {
            return Ok(());
        }
        for place in places.rev() {
            let mut rest = path.heap(true);
            for atom in rest.base.spatial.iter_mut().flatten() {
                if let Atom::Cell { value, .. } = atom {
                    value.fill(0.into());
                }
            }
            let fact = rest.base.pure.remove(place);
            if self.entails(path, rest, vec![fact], Effort::Summaries)? {
                path.pure.remove(place);
            }
        }
        Ok(())
    }

    /// Keeps what parts that have just left the path said of their arguments, and that they lay apart from the rest.
    pub fn remember(&mut self, path: &mut Path, atoms: &[Atom], calls: &[Call]) -> Result<(), Stop> {
        let (others, is_shown) = ([&path.atoms[..], atoms].concat(), self.program.is_plain());
        for (place, atom) in others.iter().enumerate().skip(path.atoms.len()) {
            for fact in implied_by(atom, &others[..place]) {
                self.budget.tick()?;
                if is_shown { path.assume(fact) } else { path.assume_tacitly(fact) }
            }
        }
        if calls.is_empty() && (atoms.is_empty() || path.calls.is_empty()) {
            return Ok(());
        }
        let kept = path.atoms.iter().filter(|_| !calls.is_empty());
        let cells = kept.chain(atoms).filter_map(Part::of_atom);
        let parts: Vec<Part> = cells.chain(calls.iter().chain(&path.calls).map(part)).collect();
        let known = self.checker.theory(&self.budget)?.known(&[], &parts, &mut Written(&self.budget))?;
        path.assume_tacitly(simplified(&known));
        Ok(())
    }

    /// The obligation that one of these facts about the symbols holds.
    pub fn require_fact(&mut self, at: usize, path: &Path, cases: Vec<Pure>) -> Result<(), Halt> {
        self.require(at, path, cases.into_iter().map(anywhere).collect(), 0).map(drop)
    }

    /// The obligation that an assertion holds. Returns whether it is proved.
    ///
    /// The other cells of an open path can lie in more pieces than any disjunct has atoms, so of symbolic heaps only the
    /// pure ones can prove it. One such cell nearly always shows that, and makes the plainer entailment.
    pub fn require_assertion(
        &mut self,
        at: usize,
        path: &Path,
        assertion: &Annotation,
    ) -> Result<bool, Halt> {
        let spatial = assertion.iter().filter_map(|disjunct| disjunct.base.spatial.as_ref());
        let has_calls = !path.calls.is_empty() || assertion.iter().any(|disjunct| !disjunct.calls.is_empty());
        let Some(most_atoms) = spatial.map(Vec::len).max().filter(|_| path.open && !has_calls) else {
            return self.require(at, path, assertion.clone(), 0);
        };
        let mut wider = path.clone();
        let (address, content) = (wider.ghost(None), wider.ghost(None));
        wider.atoms.push(cell(&address, content));
        wider.open = false;
        self.require(at, &wider, assertion.clone(), most_atoms + 1)?;
        let pure = assertion.iter().filter(|disjunct| disjunct.base.spatial.is_none());
        self.require(at, path, pure.cloned().collect(), most_atoms + 1)
    }

    /// Whether the path entails `right`. If it does, that is an obligation of the proof.
    pub fn establish(
        &mut self,
        at: usize,
        path: &Path,
        right: &Annotation,
        effort: Effort,
    ) -> Result<bool, Stop> {
        let (answer, question, _) = self.ask(path, right, effort)?;
        let is_valid = matches!(answer, Answer::Valid);
        if is_valid {
            self.notes.obligation(at, Some(true), || shown(self.program, at, path, &question));
        }
        Ok(is_valid)
    }

    /// Asks without the tacit facts first, which makes the plainer entailment and the easier induction.
    fn ask(
        &mut self,
        path: &Path,
        right: &Annotation,
        effort: Effort,
    ) -> Result<(Answer, Question, Renaming), Stop> {
        let mut attempt = |with_tacit, effort| {
            let (question, renaming) = question(self.program, path, right, with_tacit);
            let answer = self.checker.decide(
                path,
                &question,
                (self.strategy, effort),
                &mut self.notes,
                &self.budget,
            )?;
            Ok((answer, question, renaming))
        };
        let is_inductive = [&path.heap(false)].into_iter().chain(right).any(|heap| !is_plain(heap));
        let is_easier = match effort {
            Effort::Quick => !path.tacit.is_empty(),
            Effort::Full => !path.tacit.is_empty() || is_inductive,
            _ => false,
        };
        if is_easier && let proved @ (Answer::Valid, ..) = attempt(false, Effort::Quick)? {
            return Ok(proved);
        }
        attempt(true, effort)
    }

    /// The obligation that the path entails `right`. A failing run may start with up to `strays` other cells.
    fn require(&mut self, at: usize, path: &Path, right: Annotation, strays: usize) -> Result<bool, Halt> {
        if !path.callers.is_empty() {
            return Ok(false);
        }
        let freed: Vec<Part> = path.freed.iter().filter_map(Part::of_atom).collect();
        let effort = if self.mode == Mode::Runs { Effort::Refute(&freed) } else { Effort::Full };
        let (answer, question, renaming) = self.ask(path, &right, effort)?;
        let program = self.program;
        let shown = || shown(program, at, path, &question);
        let doubt = match answer {
            Answer::Valid => {
                self.notes.obligation(at, Some(true), shown);
                return Ok(true);
            }
            Answer::Invalid(model) => {
                let mut run = self.confirm(at, path, *model, &renaming, strays)?;
                if run.is_none() && !freed.is_empty() && self.mode != Mode::Runs {
                    // The countermodel may have given a predicate a cell that had been freed.
                    if let (Answer::Invalid(model), ..) = self.ask(path, &right, Effort::Refute(&freed))? {
                        run = self.confirm(at, path, *model, &renaming, strays)?;
                    }
                }
                if let Some(run) = run {
                    return Err(self.fail(at, path, (&right, strays), run));
                }
                Doubt::NoRun
            }
            Answer::Unknown(doubt) => doubt,
        };
        self.leave_open(at, shown, doubt).map(|()| false)
    }

    fn with_frame(&self, mut right: Annotation) -> Annotation {
        right
            .iter_mut()
            .filter(|it| !self.program.is_open(it))
            .for_each(|it| it.calls.push(self.program.any_heap()));
        right
    }

    /// Fails if a small state of the path has no cells on which `right` holds, and a run shows that.
    pub fn refute(&mut self, at: usize, path: &Path, right: Annotation) -> Result<(), Halt> {
        if !path.callers.is_empty() {
            return Ok(());
        }
        let freed: Vec<Part> = path.freed.iter().filter_map(Part::of_atom).collect();
        let right = self.with_frame(right);
        let (answer, _, renaming) = self.ask(path, &right, Effort::Refute(&freed))?;
        let Answer::Invalid(model) = answer else { return Ok(()) };
        let run = self.confirm(at, path, *model, &renaming, 0)?;
        run.map_or(Ok(()), |run| Err(self.fail(at, path, (&right, 0), run)))
    }

    /// The obligation is shown as the outline shows the path. Without the tacit facts it is invalid all the more.
    fn fail(&mut self, at: usize, path: &Path, (right, strays): (&Annotation, usize), mut run: Run) -> Halt {
        if run.agreement == Agreement::Unseen {
            let budget = self.budget.share(0.5).for_work(RECOLLECTING_WORK);
            let whole = std::mem::replace(&mut self.budget, budget);
            run = self.recollect(at, path, (right, strays)).ok().flatten().unwrap_or(run);
            self.budget = whole;
        }
        let (replay, is_doubtful) = (run.replay, run.agreement != Agreement::Whole);
        let obligation = shown(self.program, at, path, &question(self.program, path, right, false).0);
        self.notes.obligation(obligation.at, Some(false), || obligation.clone());
        Halt::Failed(Box::new(Failed { obligation, replay, is_doubtful }))
    }

    /// A failing run that agrees with all that the path has lost. It is sought in the cases of one past after another.
    fn recollect(
        &mut self,
        at: usize,
        path: &Path,
        (right, strays): (&Annotation, usize),
    ) -> Result<Option<Run>, Stop> {
        let mut cases = Recollections::new(path);
        while let Some(case) = cases.next(self)? {
            let freed: Vec<Part> = case.freed.iter().filter_map(Part::of_atom).collect();
            let (Answer::Invalid(model), _, renaming) = self.ask(&case, right, Effort::Refute(&freed))?
            else {
                continue;
            };
            let run = match self.confirm(at, &case, *model, &renaming, strays)? {
                Some(Run { agreement: Agreement::Unseen, .. }) => {
                    self.recollect(at, &case, (right, strays))?
                }
                run => run,
            };
            if run.is_some() {
                return Ok(run);
            }
        }
        Ok(None)
    }

    /// The obligation that the path has cells on which `right` holds, though the proof cannot go on from there.
    pub fn give_up(&mut self, at: usize, path: &Path, right: Annotation, doubt: Doubt) -> Result<(), Halt> {
        let (program, right) = (self.program, self.with_frame(right));
        if !self.require(at, path, right.clone(), 0)? || self.mode == Mode::Runs || self.is_absurd(path)? {
            return Ok(());
        }
        let (left, renaming) = path.describe(program, true);
        let question = Question { left, right: right.into_iter().map(|it| renaming.apply(it)).collect() };
        self.leave_open(at, || shown(program, at, path, &question), doubt)
    }

    fn leave_open(&mut self, at: usize, shown: impl Fn() -> Obligation, doubt: Doubt) -> Result<(), Halt> {
        match self.mode {
            Mode::Runs => {}
            Mode::Merged => return Err(Halt::TooCoarse),
            Mode::Few | Mode::All => {
                self.notes.obligation(at, None, &shown);
                self.undecided.get_or_insert_with(|| (shown(), doubt));
            }
        }
        Ok(())
    }

    /// A run that fails at instruction `at`, made from a countermodel of its obligation.
    fn confirm(
        &mut self,
        at: usize,
        path: &Path,
        mut model: Model,
        renaming: &Renaming,
        strays: usize,
    ) -> Result<Option<Run>, Stop> {
        renaming.extend(&mut model.state.store);
        let mut is_true =
            |fact: &Pure| self.checker.is_true(path, &anywhere(fact.clone()), &model.state, &self.budget);
        let mut scenario = Scenario::leading_to(&path.history, &path.atoms, &model, &mut is_true)?;
        scenario.turns = path.turns;
        for _ in 0..=strays {
            if let Some(replay) = replay(self.program, self.bodies, scenario.clone(), at, &self.budget)? {
                let agreement =
                    if replay.start == 0 { Agreement::Whole } else { agreement(self, path, &model)? };
                return Ok(Some(Run { replay, agreement }));
            }
            scenario.add_stray_cell();
        }
        Ok(None)
    }
}

fn question(program: &Program, path: &Path, right: &Annotation, with_tacit: bool) -> (Question, Renaming) {
    let (mut left, renaming) = path.describe(program, with_tacit);
    if path.open && right.iter().any(|right| right.base.spatial.is_some()) {
        left.calls.push(program.any_heap());
    }
    (Question { left, right: right.iter().map(|it| renaming.apply(it.clone())).collect() }, renaming)
}

fn shown(program: &Program, at: usize, path: &Path, question: &Question) -> Obligation {
    Obligation { at, entailment: question.with_names(path.name_ghosts(program, question.sides()).1, program) }
}
