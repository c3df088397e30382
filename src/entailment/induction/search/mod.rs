//! The search for a proof: depth first, over the kernel's rules, with fuel that a level sets.
//!
//! At each goal it tries to close it, then the steps on the right, and then those on the left, where an induction comes
//! with a generalised statement. A goal at which a step has failed is tried on small states. If it is false there, the
//! search backs up at once. If it seems true, the steps that led to it are not to blame, and few others are tried.

use rustc_hash::FxHashMap;

use super::conjecture::{choice, compact};
use super::context::Context;
use super::leaves::{holds, is_leaf};
use super::left::Chooser;
use super::lemmas::{Key, Lemmas, key};
use super::library::Library;
use super::refute::{Effort, Refuter, Trial};
use super::right::{Matcher, Rank};
use super::usages::{least, uses};
use crate::budget::{Budget, Stop};
use crate::kernel::induction::{Fact, Goal, Kind, Refusal, Rule, Source, Statement, Syntax, atoms};

/// The bytes of the stack that a branch may take. A step takes a few thousand, and a thread has 2 MiB by default.
const MOST_STACK: usize = 1200 << 10;

/// What one trial may take is four times this at the first level, and so on.
const TRIAL_WORK: u64 = 100_000;

/// The steps of a proof of one goal.
#[derive(Clone)]
struct Found {
    steps: Vec<Rule>,
    /// The place of the outermost hypothesis that they use.
    outermost: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    /// The goal has a counterexample.
    False,
    /// It holds on small states.
    Stuck,
    Unclear,
}

type Outcome = Result<Result<Found, Failure>, Stop>;

/// How many more steps of each costly kind a branch may take.
#[derive(Clone, Copy)]
struct Fuel {
    /// It is filled up whenever the left has fewer calls than ever before.
    inductions: usize,
    fewest_calls: usize,
    unfoldings: usize,
    uses: usize,
    splits: usize,
    /// Folds that take no cell, in a row.
    hollows: usize,
    /// What the last conversion has led to.
    converted: Option<Kind>,
    /// Only steps on the right are taken.
    is_closing: bool,
}

struct Search<'a> {
    library: &'a Library,
    budget: &'a Budget,
    level: usize,
    /// How many more goals may be visited at this level.
    visits: usize,
    depth: usize,
    /// Where the stack stood at the root.
    stack: usize,
    lemmas: &'a mut Lemmas,
    /// Inductions that have failed, by their statement, part and number of hypotheses, with the fuel that they had.
    failed: FxHashMap<(Key, Option<usize>, usize), (usize, Failure)>,
    /// The predicates whose conversions are being proved.
    converting: Vec<Kind>,
    trials: FxHashMap<Key, Failure>,
}

/// Returns from the search at a goal if a step has given a proof.
macro_rules! or_failure {
    ($outcome:expr) => {
        match $outcome? {
            Ok(found) => return Ok(Ok(found)),
            Err(failure) => failure,
        }
    };
}

mod cuts;

/// The steps of a proof, if one is found. Each level from 1 on tries more than the one before.
pub fn search(
    goal: &Goal,
    library: &Library,
    lemmas: &mut Lemmas,
    level: usize,
    budget: &Budget,
) -> Result<Option<Vec<Rule>>, Stop> {
    let visits = (500 + 100 * goal.left.parts.len()) << (2 * level).min(16);
    let (failed, converting, trials) = Default::default();
    let mut search = Search {
        library,
        budget,
        level,
        visits,
        depth: 0,
        stack: stack_address(),
        lemmas,
        failed,
        converting,
        trials,
    };
    Ok(search.solve(goal, None, search.full())?.ok().map(|found| found.steps))
}

impl<'a> Search<'a> {
    fn full(&self) -> Fuel {
        let level = self.level;
        Fuel {
            inductions: level + 1,
            fewest_calls: usize::MAX,
            unfoldings: 6 + 2 * level,
            uses: 3 + level,
            splits: 2 + 2 * level,
            hollows: 0,
            converted: None,
            is_closing: false,
        }
    }

    fn refuter(&self) -> Refuter<'a> {
        let Library { sampled: (system, sizes), summaries, .. } = self.library;
        Refuter { system, sizes, summaries, budget: self.budget }
    }

    fn effort(&self, statement: &Statement) -> Effort {
        let unfoldings = 4 + 4 * self.level + calls(statement).min(6) * 2 * self.level;
        Effort {
            unfoldings,
            steps: 3 * unfoldings * (3 + calls(statement)),
            models: 3 + self.level,
            work: TRIAL_WORK << (2 * self.level).min(16),
        }
    }

    /// What small states say of a goal.
    fn trial(&mut self, goal: &Statement) -> Result<Failure, Stop> {
        let (statement, _) = compact(goal);
        if let Some(known) = self.trials.get(&key(&statement)) {
            return Ok(*known);
        }
        let failure = match self.refuter().trial(&statement, self.effort(goal))? {
            Trial::Refuted(_) => Failure::False,
            Trial::Passed | Trial::Exhausted => Failure::Stuck,
            Trial::Untried => Failure::Unclear,
        };
        self.trials.insert(key(&statement), failure);
        Ok(failure)
    }

    /// `context` is that of the goal, if the steps since it was made were all on the right.
    fn solve(&mut self, goal: &Goal, context: Option<&mut Context>, fuel: Fuel) -> Outcome {
        self.budget.tick()?;
        if goal.left.is_false() {
            return Ok(Ok(leaf()));
        }
        if self.visits == 0 || self.stack.abs_diff(stack_address()) > MOST_STACK {
            return Ok(Err(Failure::Unclear));
        }
        (self.visits, self.depth) = (self.visits - 1, self.depth + 1);
        let outcome = match context {
            Some(context) => self.expand(goal, context, false, fuel),
            None => Context::new(goal, self.library.theory(), self.budget)
                .and_then(|mut context| self.expand(goal, &mut context, true, fuel)),
        };
        self.depth -= 1;
        outcome
    }

    fn expand(&mut self, goal: &Goal, context: &mut Context, is_new: bool, fuel: Fuel) -> Outcome {
        if context.is_absurd() || is_leaf(goal, self.library.theory(), context, self.budget)? {
            return Ok(Ok(leaf()));
        }
        if !fuel.is_closing {
            for (rule, _) in self.uses(goal, true, context)?.into_iter().filter(|(_, doubt)| doubt.is_none())
            {
                or_failure!(self.attempt(goal, &[rule], None, Fuel { is_closing: true, ..fuel }));
            }
        }
        if is_new && !fuel.is_closing {
            let chooser = Chooser { library: self.library, goal, budget: self.budget };
            if let Some(rule) = chooser.forced(context)? {
                return self.attempt(goal, &[rule], None, fuel);
            }
            if chooser.is_large(context)?
                && goal.hypotheses.is_empty()
                && self.trial(goal)? == Failure::Unclear
            {
                let failure = or_failure!(self.scale_down(goal, context, fuel));
                if self.level < 3 {
                    return Ok(Err(failure));
                }
            }
            if let Some(rule) = Chooser::stuck(&goal.left.facts).filter(|_| fuel.splits > 0) {
                let failure =
                    or_failure!(self.attempt(goal, &[rule], None, Fuel { splits: fuel.splits - 1, ..fuel }));
                if failure == Failure::False {
                    return Ok(Err(failure));
                }
            }
        }
        let mut doubts = Vec::new();
        let failure = or_failure!(self.on_the_right(goal, context, &mut doubts, fuel));
        if failure != Failure::Unclear || fuel.is_closing || self.visits == 0 {
            return Ok(Err(failure));
        }
        let failure = self.trial(goal)?;
        if failure != Failure::False {
            or_failure!(self.on_the_left(goal, context, doubts, fuel));
        }
        Ok(Err(failure))
    }

    /// Fails as unclear if the steps on the left are worth trying.
    fn on_the_right(
        &mut self,
        goal: &Goal,
        context: &mut Context,
        doubts: &mut Vec<Fact>,
        fuel: Fuel,
    ) -> Outcome {
        let [right] = &goal.right[..] else {
            for succedent in 0..goal.right.len() {
                or_failure!(self.attempt(goal, &[Rule::Pick { succedent }], Some(context), fuel));
            }
            return Ok(Err(Failure::Unclear));
        };
        for fact in right.facts.iter().filter(|fact| !fact.mentions(|var| right.exists.contains(&var))) {
            if !context.implies(fact)? {
                return Ok(Err(Failure::Unclear));
            }
        }
        let mut matcher =
            Matcher { library: self.library, goal, context, budget: self.budget, doubts: Vec::new() };
        let moves = matcher.moves()?;
        *doubts = matcher.doubts;
        for next in moves {
            let is_hollow = next.rank == Rank::Hollow
                || matches!(next.rules[..], [Rule::Fold { .. }]) && next.rank == Rank::Likely;
            let mut fuel = Fuel { hollows: if is_hollow { fuel.hollows + 1 } else { 0 }, ..fuel };
            if next.rank == Rank::Guard && (fuel.is_closing || fuel.splits == 0)
                || fuel.hollows > 4 << self.level
            {
                continue;
            }
            fuel.splits -= usize::from(next.rank == Rank::Guard);
            let context = (next.rank != Rank::Guard).then_some(&mut *context);
            let is_sure = [Rank::Blind, Rank::Guard, Rank::Forced]
                .get(self.level - 1)
                .is_some_and(|rank| next.rank <= *rank);
            match or_failure!(self.attempt(goal, &next.rules, context, fuel)) {
                Failure::False if matches!(next.rank, Rank::Forced | Rank::Guard) => {
                    return Ok(Err(Failure::False));
                }
                Failure::Stuck if is_sure => return Ok(Err(Failure::Stuck)),
                _ if !fuel.is_closing && self.visits > 0 && self.trial(goal)? == Failure::False => {
                    return Ok(Err(Failure::False));
                }
                _ => {}
            }
        }
        Ok(Err(Failure::Unclear))
    }

    fn on_the_left(&mut self, goal: &Goal, context: &mut Context, doubts: Vec<Fact>, fuel: Fuel) -> Outcome {
        if calls(goal) == 0
            && goal.right.iter().any(|right| atoms(&right.parts).is_some())
            && holds(goal, self.library.theory(), self.budget)?
        {
            return Ok(Ok(leaf()));
        }
        if fuel.uses > 0 {
            for (rule, doubt) in self.uses(goal, false, context)? {
                or_failure!(match doubt {
                    None => self.attempt(goal, &[rule], None, Fuel { uses: fuel.uses - 1, ..fuel }),
                    Some(_) if fuel.splits == 0 => continue,
                    Some(fact) => self.attempt(
                        goal,
                        &[Rule::Split { fact }],
                        None,
                        Fuel { splits: fuel.splits - 1, ..fuel }
                    ),
                });
            }
        }
        let chooser = Chooser { library: self.library, goal, budget: self.budget };
        for part in chooser.needed().into_iter().take(self.level).filter(|_| fuel.unfoldings > 0) {
            let fuel = Fuel { unfoldings: fuel.unfoldings - 1, ..fuel };
            or_failure!(self.attempt(goal, &[Rule::Unfold { part }], None, fuel));
        }
        if fuel.uses > 0 {
            or_failure!(self.convert(goal, Fuel { uses: fuel.uses - 1, ..fuel }));
        }
        if let Some(rule) = choice(self.library, goal) {
            or_failure!(self.attempt(goal, &[rule], None, fuel));
        }
        for part in chooser.inductive().into_iter().take(self.level) {
            or_failure!(self.induct(goal, part, context, fuel));
        }
        for rule in chooser.splits(doubts, context)?.into_iter().take(self.level).filter(|_| fuel.splits > 1)
        {
            or_failure!(self.attempt(goal, &[rule], None, Fuel { splits: fuel.splits / 2, ..fuel }));
        }
        if let [right] = &goal.right[..] {
            let sequences = right.facts.variables().into_iter().filter(|var| goal.names.is_sequence(*var));
            for variable in sequences.filter(|var| right.exists.contains(var)).take(1 + self.level) {
                let rule = Rule::Instantiate { succedent: 0, variable, value: least(variable, &goal.names) };
                or_failure!(self.attempt(goal, &[rule], Some(context), fuel));
            }
        }
        Ok(Err(Failure::Unclear))
    }

    /// Applies rules of which all but the last have one premise, and solves the premises of that.
    fn attempt(
        &mut self,
        goal: &Goal,
        rules: &[Rule],
        mut context: Option<&mut Context>,
        fuel: Fuel,
    ) -> Outcome {
        let mut found = Found { steps: rules.to_vec(), outermost: usize::MAX };
        let mut premises: Vec<Goal> = Vec::new();
        for (place, rule) in rules.iter().enumerate() {
            let goal = if place == 0 { goal } else { &premises[0] };
            if let Rule::Apply { source: Source::Hypothesis(depth), .. } = rule {
                found.outermost = goal.hypotheses.len() - 1 - depth;
            }
            match self.premises(rule, goal)? {
                Some(next) if next.len() == 1 || place + 1 == rules.len() => premises = next,
                _ => return Ok(Err(Failure::Unclear)),
            }
        }
        // The largest premise is the likeliest to fail.
        let mut order: Vec<usize> = (0..premises.len()).collect();
        order.sort_by_key(|place| std::cmp::Reverse(premises[*place].left.parts.len()));
        let mut proofs = vec![Vec::new(); premises.len()];
        for place in order {
            match self.solve(&premises[place], context.as_deref_mut(), fuel)? {
                Ok(proof) => {
                    (proofs[place], found.outermost) = (proof.steps, found.outermost.min(proof.outermost))
                }
                failure => return Ok(failure),
            }
        }
        found.steps.extend(proofs.into_iter().flatten());
        Ok(Ok(found))
    }

    fn premises(&self, rule: &Rule, goal: &Goal) -> Result<Option<Vec<Goal>>, Stop> {
        Refusal::filter(rule.premises(goal, &self.library.system, &self.lemmas.statements, self.budget))
    }

    fn uses(
        &self,
        goal: &Goal,
        whole: bool,
        context: &mut Context,
    ) -> Result<Vec<(Rule, Option<Fact>)>, Stop> {
        uses(goal, &self.library.system, &self.lemmas.statements, whole, context, self.budget)
    }
}

fn stack_address() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

fn leaf() -> Found {
    Found { steps: vec![Rule::Leaf], outermost: usize::MAX }
}

/// The number of parts on the left that are not cells.
fn calls(statement: &Statement) -> usize {
    statement.left.parts.iter().filter(|part| part.kind != Kind::Cell).count()
}
