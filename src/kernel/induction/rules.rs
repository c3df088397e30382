//! The rules, each a function from a goal to its premises. The search, the checker and a student all apply these.
//!
//! If the premises hold, so does the goal. No rule asks the solver: what has to be shown is a premise, which
//! [`Rule::Leaf`] closes. Every premise comes back simplified, so that equations have been substituted.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::formula::{Fact, Heap, Kind, Part, Syntax, lookup};
use super::goal::{Goal, Hypothesis, Statement};
use super::system::{System, renaming};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Argument, Piece, Sequence};
use crate::heap::{Names, Origin};
use crate::presburger::Var;

/// Parts and succedents are named by their places. A rule that names a succedent drops the others, unless it says not.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Rule {
    /// Leaves the goal for later. A proof with this step is not finished.
    Open,
    /// No premise: the goal follows by arithmetic, or as an entailment without predicates.
    Leaf,
    /// A premise for each case of a part on the left.
    Unfold { part: usize },
    /// The same, with the goal as a new hypothesis.
    Induct { part: usize },
    /// Puts a case of its definition in place of a part on the right. Without a `case` it puts each, as a succedent of
    /// its own, and keeps the other succedents.
    Fold { succedent: usize, part: usize, case: Option<usize> },
    /// The frame rule, for two parts of one kind: the right then has to show their arguments equal. `true` on the right
    /// takes a part of any kind, and stays.
    Match { succedent: usize, left: usize, right: usize },
    /// Keeps only this succedent.
    Pick { succedent: usize },
    /// Gives an existential a value.
    Instantiate { succedent: usize, variable: Var, value: Argument },
    /// First, some values of these existentials satisfy the facts. Second, any such values are witnesses.
    Choose { succedent: usize, variables: Vec<Var>, facts: Vec<Fact> },
    /// The fact holds, or it does not.
    Split { fact: Fact },
    /// The sequence is empty, or it has a first (or last) element.
    Cases { sequence: Var, last: bool },
    /// Uses a statement on some parts of the left. The premises are: the statement itself, for a cut; what it requires,
    /// unless that is plain; and for each of its succedents, the goal with that in place of those parts.
    Apply { source: Source, usage: Usage },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Source {
    /// A lemma that has been proved before, by its place.
    Lemma(usize),
    /// A hypothesis, counted from the innermost, which is 0.
    Hypothesis(usize),
    /// A statement that is proved here, with the goal's hypotheses at hand.
    Cut(Statement),
}

/// How a statement is laid over a goal.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Usage {
    /// A value for each of its free variables.
    pub values: Vec<(Var, Argument)>,
    /// For each part of its left side, one of the goal's.
    pub parts: Vec<usize>,
    /// For each part of its frame, another part: the goal's left side is counted first, and then the goal's frame.
    pub frame: Vec<usize>,
}

/// Why a rule does not apply, or a proof does not stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It names what is not there, pairs things of different kinds, or mentions a variable out of scope.
    Malformed,
    /// The hypothesis is used where nothing has become smaller.
    NoProgress,
    /// A leaf, or the summary of a predicate, does not follow.
    Unproved,
    /// A goal is left open.
    Unfinished,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

impl Refusal {
    /// Nothing in place of a refusal, unless the budget has run out.
    pub fn filter<T>(result: Result<T, Refusal>) -> Result<Option<T>, Stop> {
        if let Err(Refusal::Stopped(stop)) = result { Err(stop) } else { Ok(result.ok()) }
    }
}

pub(super) fn require(condition: bool) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(Refusal::Malformed) }
}

fn at<T>(items: &[T], place: usize) -> Result<&T, Refusal> {
    items.get(place).ok_or(Refusal::Malformed)
}

impl Rule {
    /// The premises of the rule at `goal`, where `lemmas` have been proved. A leaf is not checked here.
    pub fn premises(
        &self,
        goal: &Goal,
        system: &System,
        lemmas: &[Statement],
        budget: &Budget,
    ) -> Result<Vec<Goal>, Refusal> {
        let mut premises = match self {
            Rule::Open | Rule::Leaf => Vec::new(),
            Rule::Unfold { part } => unfold(goal, *part, system, budget)?,
            Rule::Induct { part } => unfold(&assume(goal, *part)?, *part, system, budget)?,
            Rule::Fold { succedent, part, case } => vec![fold(goal, *succedent, *part, *case, system)?],
            Rule::Match { succedent, left, right } => vec![frame(pick(goal, *succedent)?, *left, *right)?],
            Rule::Pick { succedent } => vec![pick(goal, *succedent)?],
            Rule::Instantiate { succedent, variable, value } => {
                vec![instantiate(pick(goal, *succedent)?, *variable, value)?]
            }
            Rule::Choose { succedent, variables, facts } => {
                choose(pick(goal, *succedent)?, variables, facts)?
            }
            Rule::Split { fact } => {
                require(goal.scope(&[]).admits_fact(fact))?;
                vec![given(goal.clone(), [fact.clone()]), given(goal.clone(), [fact.negated()])]
            }
            Rule::Cases { sequence, last } => cases(goal, *sequence, *last)?,
            Rule::Apply { source, usage } => return apply(goal, source, usage, system, lemmas, budget),
        };
        for Goal { statement, .. } in &mut premises {
            match self {
                Rule::Fold { .. } | Rule::Match { .. } => statement.simplify_right(budget)?,
                _ => statement.simplify(budget)?,
            }
        }
        Ok(premises)
    }
}

fn given(mut goal: Goal, facts: impl IntoIterator<Item = Fact>) -> Goal {
    goal.statement.left.facts.extend(facts);
    goal
}

/// Puts `heap` in place of some parts on the left. Its existentials become free, and its parts descend from `parent`.
fn replace(goal: &mut Goal, parts: &[usize], heap: Heap, parent: Option<usize>) {
    fn remove<T>(items: &mut Vec<T>, places: &[usize]) {
        let mut place = 0..;
        items.retain(|_| place.next().is_some_and(|place| !places.contains(&place)));
    }
    for Hypothesis { descendants, .. } in &mut goal.hypotheses {
        let descends = parent.is_some_and(|parent| descendants[parent]);
        remove(descendants, parts);
        descendants.extend(heap.parts.iter().map(|_| descends));
    }
    remove(&mut goal.statement.left.parts, parts);
    goal.statement.left.join(Heap { exists: Vec::new(), ..heap });
}

fn unfold(goal: &Goal, part: usize, system: &System, budget: &Budget) -> Result<Vec<Goal>, Refusal> {
    let call = at(&goal.left.parts, part)?;
    let count = system.cases(call.kind).ok_or(Refusal::Malformed)?.len();
    let premise = |case| {
        budget.tick()?;
        let mut premise = goal.clone();
        let unfolded = system.unfold(call, case, Arc::make_mut(&mut premise.statement.names));
        replace(&mut premise, &[part], unfolded.ok_or(Refusal::Malformed)?, Some(part));
        Ok(premise)
    };
    (0..count).map(premise).collect()
}

/// Adds the goal to its hypotheses, for `part` to be unfolded at once. Using the new hypothesis keeps only that part's
/// derivation short, so the other parts stop counting as descendants for the older ones.
fn assume(goal: &Goal, part: usize) -> Result<Goal, Refusal> {
    at(&goal.left.parts, part)?;
    let only: Vec<bool> = (0..goal.left.parts.len()).map(|place| place == part).collect();
    let mut next = goal.clone();
    for outer in &mut next.hypotheses {
        outer.descendants.iter_mut().zip(&only).for_each(|(descends, keep)| *descends &= keep);
    }
    let statement = Arc::new(goal.statement.clone());
    next.hypotheses.push(Hypothesis { statement, part, is_smaller: false, descendants: only });
    Ok(next)
}

fn pick(goal: &Goal, succedent: usize) -> Result<Goal, Refusal> {
    at(&goal.right, succedent)?;
    let mut next = goal.clone();
    next.statement.right.swap(0, succedent);
    next.statement.right.truncate(1);
    Ok(next)
}

fn fold(
    goal: &Goal,
    succedent: usize,
    part: usize,
    case: Option<usize>,
    system: &System,
) -> Result<Goal, Refusal> {
    let call = at(&at(&goal.right, succedent)?.parts, part)?;
    let count = system.cases(call.kind).ok_or(Refusal::Malformed)?.len();
    let mut next = goal.clone();
    let Statement { names, right, .. } = &mut next.statement;
    let mut rest = right.remove(succedent);
    rest.parts.remove(part);
    if case.is_some() {
        right.clear();
    }
    for case in (0..count).filter(|other| case.is_none_or(|case| case == *other)) {
        let mut folded = rest.clone();
        folded.join(system.unfold(call, case, Arc::make_mut(names)).ok_or(Refusal::Malformed)?);
        right.push(folded);
    }
    require(case.is_none_or(|case| case < count))?;
    Ok(next)
}

fn frame(mut goal: Goal, left: usize, right: usize) -> Result<Goal, Refusal> {
    let own = at(&goal.left.parts, left)?.clone();
    let succedent = &mut goal.statement.right[0];
    if at(&succedent.parts, right)?.kind != Kind::Any {
        let other = succedent.parts.remove(right);
        require(own.kind == other.kind)?;
        succedent.facts.extend(other.equations(&own));
    }
    replace(&mut goal, &[left], Heap::default(), None);
    goal.hypotheses.iter_mut().for_each(|hypothesis| hypothesis.is_smaller |= own.ends().is_some());
    goal.statement.frame.push(own);
    Ok(goal)
}

fn instantiate(mut goal: Goal, variable: Var, value: &Argument) -> Result<Goal, Refusal> {
    let exists = &goal.right[0].exists;
    require(exists.contains(&variable) && goal.scope(exists).admits(value))?;
    require(goal.names.is_sequence(variable) == value.as_number().is_none())?;
    let equation = Fact::equation(&Argument::of(variable, &goal.names), value);
    goal.statement.right[0].facts.insert(0, equation);
    Ok(goal)
}

fn choose(mut goal: Goal, variables: &[Var], facts: &[Fact]) -> Result<Vec<Goal>, Refusal> {
    let scope = goal.scope(variables);
    require(variables.iter().all(|var| goal.right[0].exists.contains(var)))?;
    require(facts.iter().all(|fact| scope.admits_fact(fact)))?;
    let mut some = goal.clone();
    some.statement.right = vec![Heap::pure(variables.to_vec(), facts.to_vec())];
    goal.statement.right[0].exists.retain(|var| !variables.contains(var));
    Ok(vec![some, given(goal, facts.iter().cloned())])
}

fn cases(goal: &Goal, sequence: Var, last: bool) -> Result<Vec<Goal>, Refusal> {
    require(goal.scope(&[]).has(sequence) && goal.names.is_sequence(sequence))?;
    let whole = Argument::of(sequence, &goal.names);
    let mut longer = goal.clone();
    let values = sequence_cases(sequence, last, Arc::make_mut(&mut longer.statement.names));
    let goals = [goal.clone(), longer].into_iter().zip(values);
    Ok(goals.map(|(goal, value)| given(goal, [Fact::equation(&whole, &value)])).collect())
}

/// What a sequence can be: empty, or a new element before (or after) a new sequence.
pub fn sequence_cases(sequence: Var, last: bool, names: &mut Names) -> [Argument; 2] {
    let name = names.name(sequence).to_owned();
    let (element, rest) = (names.add("v", Origin::Bound), names.add(&name, Origin::Bound));
    names.make_sequence(rest);
    let mut pieces = vec![Piece::Element(element.into()), Piece::Whole(rest)];
    pieces.rotate_left(usize::from(last));
    [Sequence::default(), Sequence(pieces)].map(Argument::Sequence)
}

fn apply(
    goal: &Goal,
    source: &Source,
    usage: &Usage,
    system: &System,
    lemmas: &[Statement],
    budget: &Budget,
) -> Result<Vec<Goal>, Refusal> {
    let mut untouched = goal.left.parts.iter().enumerate().filter(|(place, _)| !usage.parts.contains(place));
    let leaves_a_cell = untouched.any(|(_, part)| part.ends().is_some());
    let mut premises = Vec::new();
    let statement = match source {
        Source::Lemma(place) => at(lemmas, *place)?,
        Source::Hypothesis(depth) => {
            let hypothesis = goal.hypotheses.iter().rev().nth(*depth).ok_or(Refusal::Malformed)?;
            let descends = *at(&hypothesis.descendants, *at(&usage.parts, hypothesis.part)?)?;
            if !(hypothesis.is_smaller || leaves_a_cell || descends) {
                return Err(Refusal::NoProgress);
            }
            &hypothesis.statement
        }
        Source::Cut(statement) => {
            require(statement.is_well_formed(system))?;
            premises.push(goal.cut(statement.clone(), leaves_a_cell));
            statement
        }
    };

    let mut next = goal.clone();
    let instance = instance(statement, &usage.values, &mut next.statement)?;
    let mut required = instance.left.facts;
    required.extend(usage.values.iter().flat_map(|(_, value)| Fact::naturals(value)));
    require(usage.parts.len() == instance.left.parts.len() && usage.frame.len() == instance.frame.len())?;
    require(usage.parts.iter().all(|place| *place < goal.left.parts.len()))?;
    let mut unused: Vec<Option<&Part>> = goal.left.parts.iter().chain(&goal.frame).map(Some).collect();
    let wanted = instance.left.parts.iter().chain(&instance.frame);
    for (wanted, place) in wanted.zip(usage.parts.iter().chain(&usage.frame)) {
        let found = unused.get_mut(*place).and_then(Option::take).ok_or(Refusal::Malformed)?;
        require(found.kind == wanted.kind)?;
        required.extend(wanted.equations(found));
    }

    let mut condition = next.clone();
    condition.statement.right = vec![Heap::pure(Vec::new(), required)];
    condition.statement.simplify_right(budget)?;
    if !condition.right.iter().any(|right| right.facts.is_empty()) {
        premises.push(condition);
    }
    for succedent in instance.right {
        let mut premise = next.clone();
        replace(&mut premise, &usage.parts, succedent, None);
        premise.statement.simplify(budget)?;
        premises.push(premise);
    }
    Ok(premises)
}

/// The statement with values for its free variables, and new variables of `host` for its bound ones.
fn instance(
    statement: &Statement,
    values: &[(Var, Argument)],
    host: &mut Statement,
) -> Result<Statement, Refusal> {
    let scope = host.scope(&[]);
    require(values.iter().all(|(_, value)| scope.admits(value)))?;
    let mut binding = renaming(&statement.binders(), &statement.names, Arc::make_mut(&mut host.names));
    for var in statement.free_variables() {
        let value = lookup(values, var).ok_or(Refusal::Malformed)?;
        require(statement.names.is_sequence(var) == value.as_number().is_none())?;
        binding.push((var, value.clone()));
    }
    Ok(statement.bound(&binding))
}

impl Goal {
    /// The goal of a statement that is used on some of this goal's cells, or on `fewer` than all of them.
    pub fn cut(&self, statement: Statement, fewer: bool) -> Goal {
        let inherit = |outer: &Hypothesis| Hypothesis {
            statement: outer.statement.clone(),
            part: outer.part,
            is_smaller: outer.is_smaller || fewer,
            descendants: vec![false; statement.left.parts.len()],
        };
        Goal { hypotheses: self.hypotheses.iter().map(inherit).collect(), statement }
    }
}
