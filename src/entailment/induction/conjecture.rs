//! Generalises a goal into a statement that an induction can carry.
//!
//! Counts that the recursion changes become variables, and so do other arguments that it changes and that something
//! else shares. All facts and the frame are dropped. Then each small counterexample brings back a condition that
//! excludes it, from a pool of conditions that the goal implies, until none is found.

use std::sync::Arc;

use super::context::Context;
use super::library::Library;
use super::refute::{Counterexample, Effort, Refuter, Trial};
use crate::budget::Stop;
use crate::heap::Relation::{Eq, Le, Lt, Ne};
use crate::heap::predicate::Argument;
use crate::heap::{Lowered, Names, Origin, Pure, Term};
use crate::kernel::induction::{Fact, Heap, Kind, Part, Rule, Statement, Syntax, Usage, lookup, renaming};
use crate::presburger::{Assignment, Int, Var};

/// The most conditions that are brought back.
const MOST_CONDITIONS: usize = 16;

/// Of the other places where an argument stands, only so many may be renamed with it.
const MOST_OCCURRENCES: usize = 4;

#[derive(Clone)]
enum Condition {
    Fact(Fact),
    /// A part of the frame, with its place in the goal's.
    Frame(Part, usize),
}

/// A statement without facts or frame on the left, of which the goal is an instance.
#[derive(Clone)]
struct Shape {
    statement: Statement,
    /// The new variables, with what they stand for in the goal.
    meanings: Vec<(Var, Argument)>,
}

/// An argument, by its side (0 is the left), its part, and its place there.
type Occurrence = (usize, usize, usize);

impl Shape {
    fn occurrences(&self) -> impl Iterator<Item = (Occurrence, Kind, &Argument)> {
        let sides = [&self.statement.left].into_iter().chain(&self.statement.right).enumerate();
        let parts = sides
            .flat_map(|(side, heap)| heap.parts.iter().enumerate().map(move |(at, part)| (side, at, part)));
        parts.flat_map(|(side, at, part)| {
            part.arguments
                .iter()
                .enumerate()
                .map(move |(place, argument)| ((side, at, place), part.kind, argument))
        })
    }

    fn variable(&mut self, name: &str, meaning: &Argument) -> Argument {
        let var = Arc::make_mut(&mut self.statement.names).add(name, Origin::Bound);
        self.meanings.push((var, meaning.bound(&self.meanings)));
        Argument::Number(var.into())
    }

    /// Puts one new variable at places that have the same argument.
    fn rename(&mut self, places: &[Occurrence], library: &Library) {
        let Some((_, kind, old)) = self.occurrences().find(|(at, ..)| *at == places[0]) else { return };
        let parameter = library.system.definition(kind).map(|d| d.names.name(d.parameters[places[0].2]));
        let new = self.variable(parameter.unwrap_or("v"), &old.clone());
        for (side, part, place) in places {
            let heap =
                if *side == 0 { &mut self.statement.left } else { &mut self.statement.right[side - 1] };
            heap.parts[*part].arguments[*place] = new.clone();
        }
    }
}

pub struct Conjecturer<'a> {
    pub library: &'a Library,
    pub refuter: Refuter<'a>,
    pub effort: Effort,
    pub goal: &'a Statement,
    pub context: &'a mut Context,
}

impl Conjecturer<'_> {
    /// A statement, for induction on the part at this place if there is one, and how it gives the goal. Its parts keep their places.
    pub fn generalise(&mut self, part: Option<usize>) -> Result<Option<(Statement, Usage)>, Stop> {
        let Library { profiles, .. } = self.library;
        let mut shape = Shape { statement: self.bare()?, meanings: Vec::new() };
        let binders = self.goal.binders();
        let is_moving = |kind, place: usize| profiles.of(kind).moving.get(place) == Some(&true);
        let is_free_number =
            |a: &Argument| a.as_number().is_some() && !a.mentions(|var| binders.contains(&var));
        let counts = shape.occurrences().filter(|((_, _, place), kind, argument)| {
            let is_count =
                is_moving(*kind, *place) && *kind != Kind::Array && self.library.counts(*kind, *place);
            is_count && is_free_number(argument) && argument.as_var().is_none()
        });
        let mut counts: Vec<(Occurrence, Argument)> =
            counts.map(|(place, _, count)| (place, count.clone())).collect();
        while let Some((_, count)) = counts.first().cloned() {
            let alike: Vec<Occurrence> =
                counts.extract_if(.., |(_, other)| *other == count).map(|(place, _)| place).collect();
            // Two equal numerals are more likely to be so by chance than two equal terms.
            let together = if count.mentions(|_| true) { alike.len() } else { 1 };
            alike.chunks(together).for_each(|places| shape.rename(places, self.library));
        }
        let best = self.abduce(shape.clone())?;
        let (Some(mut best), Some(part)) = (best.clone(), part) else { return Ok(best) };

        let call = &self.goal.left.parts[part];
        for place in (0..call.arguments.len()).filter(|place| is_moving(call.kind, *place)) {
            let (own, argument) =
                ((0, part, place), shape.statement.left.parts[part].arguments[place].clone());
            let others = shape.occurrences().filter(|(at, _, other)| *at != own && **other == argument);
            let mut others: Vec<_> = others.map(|(at, kind, _)| (at, is_moving(kind, at.2))).collect();
            let is_variable = argument.as_var().is_some();
            let is_shared = others.iter().any(|(at, _)| at.0 == 0) || others.len() > 1;
            if !is_free_number(&argument) || is_variable && !is_shared {
                continue;
            }
            others.sort_by_key(|(at, is_moving)| (at.0 == 0, !is_moving));
            let count = others.len().min(MOST_OCCURRENCES);
            let mut subsets: Vec<usize> =
                (0..(1 << count) - usize::from(is_variable && count == others.len())).collect();
            subsets.sort_by_key(|subset| subset.count_ones());
            for subset in subsets {
                let chosen = (0..count).filter(|bit| subset >> bit & 1 == 1).map(|bit| others[bit].0);
                let mut renamed = shape.clone();
                renamed.rename(&[own].into_iter().chain(chosen).collect::<Vec<_>>(), self.library);
                if let Some(general) = self.abduce(renamed.clone())? {
                    (shape, best) = (renamed, general);
                    break;
                }
            }
        }
        Ok(Some(best))
    }

    /// The goal without its frame, its facts on the left, and those on the right that follow from them.
    fn bare(&mut self) -> Result<Statement, Stop> {
        let mut bare = Statement { frame: Vec::new(), ..self.goal.clone() };
        bare.left.facts.clear();
        for right in &mut bare.right {
            for fact in std::mem::take(&mut right.facts) {
                if fact.mentions(|var| right.exists.contains(&var)) || !self.context.implies(&fact)? {
                    right.facts.push(fact);
                }
            }
        }
        Ok(bare)
    }

    /// The conditions that the goal implies, those first that an induction is likeliest to keep.
    fn pool(&mut self, shape: &mut Shape) -> Result<Vec<Condition>, Stop> {
        let (Library { profiles, .. }, binders) = (self.library, self.goal.binders());
        let mut guesses = Vec::new();
        if let [right] = &shape.statement.right[..] {
            guesses = necessities(self.library, &shape.statement.left.parts, &right.parts);
        }
        let is_numeric = |kind, place: usize| kind == Kind::Cell || profiles.of(kind).numeric[place];
        let mut neighbours: Vec<(bool, Term)> = Vec::new();
        for (at, kind, argument) in shape.occurrences().filter(|(_, kind, _)| *kind != Kind::Any) {
            let neighbour = argument.as_number().map(|term| (is_numeric(kind, at.2), term.clone()));
            neighbours.extend(neighbour.filter(|neighbour| !neighbours.contains(neighbour)));
        }
        let mut late = Vec::new();
        for (var, meaning) in &shape.meanings {
            let own = Term::from(*var);
            let is_numeric = neighbours.contains(&(true, own.clone()));
            for (_, other) in
                neighbours.iter().filter(|other| other.0 == is_numeric && other.1 != own).take(24)
            {
                let is_new = other.as_var().is_some_and(|other| lookup(&shape.meanings, other).is_some());
                let compare = |relation| Fact::compare(own.clone(), relation, other.clone());
                if is_new || is_numeric && other.as_var().is_some() && meaning.as_var().is_none() {
                    guesses.push(compare(Eq));
                }
                match is_numeric {
                    true => late.extend([Le, Lt].into_iter().flat_map(|order| {
                        [compare(order), Fact::compare(other.clone(), order, own.clone())]
                    })),
                    false => late.push(compare(Ne)),
                }
            }
            let is_sum = meaning.as_var().is_none() && meaning.mentions(|_| true);
            late.extend(is_sum.then(|| Fact::equation(&Argument::Number(own), meaning)));
        }
        guesses.extend(late);
        guesses.retain(|guess| !guess.mentions(|var| binders.contains(&var)));

        let mut pool = Vec::new();
        for guess in guesses {
            if self.context.implies(&guess.bound(&shape.meanings))? {
                pool.push(Condition::Fact(guess));
            }
        }
        for (place, part) in self.goal.frame.iter().enumerate() {
            let mut part = part.clone();
            if part.kind == Kind::Cell {
                part.arguments[1..].iter_mut().for_each(|field| *field = shape.variable("v", field));
            }
            pool.push(Condition::Frame(part, place));
        }
        pool.extend(self.goal.left.facts.iter().cloned().map(Condition::Fact));
        Ok(pool)
    }

    fn abduce(&mut self, mut shape: Shape) -> Result<Option<(Statement, Usage)>, Stop> {
        let mut pool: Option<Vec<Condition>> = None;
        let mut chosen: Vec<Condition> = Vec::new();
        let mut needed = 0;
        while let Trial::Refuted(counterexample) = self.refuter.trial(&shape.with(&chosen), self.effort)? {
            let pool = match &mut pool {
                Some(pool) => pool,
                None => pool.insert(self.pool(&mut shape)?),
            };
            let exclusion = self.exclusion(&shape, pool, &counterexample)?;
            if exclusion.is_empty() || chosen.len() >= MOST_CONDITIONS {
                return Ok(None);
            }
            needed = chosen.len();
            chosen.extend(exclusion);
        }
        for place in (0..needed).rev() {
            let condition = chosen.remove(place);
            if !matches!(
                self.refuter.trial(&shape.with(&chosen), self.effort)?,
                Trial::Passed | Trial::Exhausted
            ) {
                chosen.insert(place, condition);
            }
        }
        let mut statement = shape.with(&chosen);
        // Two bounds that pin a new variable down undo the generalisation.
        let facts = &statement.left.facts;
        let is_pin = |fact: &Fact| matches!(fact, Fact::Number(Pure::Compare(one, Le, other)) if facts.contains(&Fact::compare(other.clone(), Le, one.clone())) && one.as_var().is_some_and(|var| lookup(&shape.meanings, var).is_some()));
        if facts.iter().any(is_pin) {
            return Ok(None);
        }
        statement.simplify(self.refuter.budget)?;
        let value = |var: Var| Argument::of(var, &statement.names).bound(&shape.meanings);
        let (compact, renamed) = compact(&statement);
        let values = statement
            .free_variables()
            .into_iter()
            .filter_map(|var| Some((lookup(&renamed, var)?.as_var()?, value(var))));
        let count = self.goal.left.parts.len();
        let frame = chosen.iter().filter_map(|condition| match condition {
            Condition::Frame(_, place) => Some(count + place),
            Condition::Fact(_) => None,
        });
        Ok(Some((
            compact,
            Usage { values: values.collect(), parts: (0..count).collect(), frame: frame.collect() },
        )))
    }

    /// Some conditions that together exclude a counterexample, or none if all of them do not.
    fn exclusion(
        &mut self,
        shape: &Shape,
        pool: &[Condition],
        state: &Counterexample,
    ) -> Result<Vec<Condition>, Stop> {
        let mut pool = pool.to_vec();
        if let Some((size, divisor)) = self.library.total_size(&shape.statement.left.parts) {
            let larger = Fact::compare(&divisor * Int::from(state.cells.len() as i64), Lt, size);
            if self.context.implies(&larger.bound(&shape.meanings))? {
                let guessed = pool.len() - self.goal.left.facts.len();
                pool.insert(guessed, Condition::Fact(larger));
            }
        }
        let cell = |(address, _): &(Int, _)| Part::of_numbers(Kind::Cell, [address.clone().into()]);
        let cells: Vec<Part> = state.cells.iter().map(cell).collect();
        let excludes = |conditions: &[Condition]| -> Result<bool, Stop> {
            let (mut facts, mut frame) = (Vec::new(), Vec::new());
            for condition in conditions {
                match condition {
                    Condition::Fact(fact) => facts.push(fact.bound(&state.values)),
                    Condition::Frame(part, _) => frame.push(part.bound(&state.values)),
                }
            }
            let logic = &mut Lowered::new(shape.statement.names.count(), self.refuter.budget);
            let parts = frame.iter().chain(cells.iter().filter(|_| !frame.is_empty()));
            let known = self.library.theory().known(&facts, parts, logic)?;
            Ok(logic.satisfy(known, &Assignment::default())?.is_none())
        };
        let is_valued = |var| lookup(&state.values, var).is_some();
        for condition in &pool {
            let is_near = match condition {
                Condition::Fact(fact) => fact.mentions(is_valued),
                Condition::Frame(part, _) => part.mentions(is_valued),
            };
            if is_near && excludes(std::slice::from_ref(condition))? {
                return Ok(vec![condition.clone()]);
            }
        }
        if !excludes(&pool)? {
            return Ok(Vec::new());
        }
        for place in (0..pool.len()).rev() {
            let condition = pool.remove(place);
            if !excludes(&pool)? {
                pool.insert(place, condition);
            }
        }
        Ok(pool)
    }
}

impl Shape {
    fn with(&self, conditions: &[Condition]) -> Statement {
        let mut statement = self.statement.clone();
        for condition in conditions.iter().cloned() {
            match condition {
                Condition::Fact(fact) => statement.left.facts.push(fact),
                Condition::Frame(part, _) => statement.frame.push(part),
            }
        }
        statement
    }
}

/// Makes the counts on the right universal, so that a lemma can be about any way to split the cells.
pub fn choice(library: &Library, goal: &Statement) -> Option<Rule> {
    let [right] = &goal.right[..] else { return None };
    library.total_size(&goal.left.parts)?;
    let (size, _) = library.total_size(&right.parts)?;
    let counts = right
        .parts
        .iter()
        .filter_map(|part| library.size(part))
        .flat_map(|(size, _)| size.vars().collect::<Vec<_>>());
    let mut variables: Vec<_> = counts.chain(size.vars()).filter(|var| right.exists.contains(var)).collect();
    variables.sort_unstable();
    variables.dedup();
    if variables.is_empty() || variables.iter().any(|var| goal.names.is_sequence(*var)) {
        return None;
    }
    let mut facts = [necessities(library, &goal.left.parts, &right.parts), right.facts.clone()].concat();
    facts.retain(|fact| {
        fact.mentions(|var| variables.contains(&var))
            && !fact.mentions(|var| right.exists.contains(&var) && !variables.contains(&var))
    });
    Some(Rule::Choose { succedent: 0, variables, facts })
}

/// What is likely needed for `right` to hold on the cells of `left`: as many cells, and what its summaries say.
fn necessities(library: &Library, left: &[Part], right: &[Part]) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(((own, divisor), (other, other_divisor))) =
        library.total_size(left).zip(library.total_size(right))
    {
        facts.push(Fact::compare(own.times(&other_divisor), Eq, other.times(&divisor)));
    }
    for part in right {
        let multiple = library.size(part).filter(|(_, divisor)| !divisor.is_one());
        facts.extend(
            multiple.map(|(size, divisor)| Fact::Number(Pure::Remainder(size.into(), divisor, 0.into()))),
        );
        let plain =
            library.theory().summary(part).facts.into_iter().filter(|fact| matches!(fact, Pure::Compare(..)));
        facts.extend(plain.map(Fact::Number).chain(part.naturals()));
    }
    facts
}

/// The statement with its variables numbered in order of first occurrence, and what each has become.
pub fn compact(statement: &Statement) -> (Statement, Vec<(Var, Argument)>) {
    let mut names = Names::default();
    let renamed = renaming(&statement.variables(), &statement.names, &mut names);
    let mut compact = Statement { names: Arc::new(names), ..statement.bound(&renamed) };
    compact.right.iter_mut().for_each(|Heap { exists, .. }| exists.sort_unstable());
    (compact, renamed)
}
