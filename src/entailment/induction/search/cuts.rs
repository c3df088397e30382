//! The steps of the search that prove a statement of their own: inductions, conversions and generalisations.

use super::{Failure, Found, Fuel, Outcome, Search, calls};
use crate::budget::Stop;
use crate::entailment::induction::conjecture::{Conjecturer, choice, compact};
use crate::entailment::induction::context::Context;
use crate::entailment::induction::conversion::{applications, conversion, pairs};
use crate::entailment::induction::leaves::holds;
use crate::entailment::induction::lemmas::key;
use crate::kernel::induction::{Goal, Kind, Rule, Source, Statement, Usage};

impl Search<'_> {
    /// Turns the calls of one predicate on the left into calls of one that the right needs.
    pub(super) fn convert(&mut self, goal: &Goal, fuel: Fuel) -> Outcome {
        for (from, to) in pairs(self.library, goal) {
            let is_circular = |other: &Kind| *other == from || self.library.profiles.reaches(from, *other);
            if fuel.converted == Some(from) || self.converting.iter().any(is_circular) {
                continue;
            }
            let Some(statement) = self.conversion(from, to)? else { continue };
            self.converting.push(from);
            let established = match self.is_root(goal, &statement) {
                true => self.directly(goal, 0, self.full())?.map(|found| (None, found)),
                false => self
                    .establish(&statement.into(), Some(0), self.full())?
                    .map(|(source, found)| (Some(source), found)),
            };
            self.converting.pop();
            let lemma = match established {
                Ok((None, found)) => return Ok(Ok(found)),
                Ok((Some(Source::Lemma(place)), _)) => place,
                _ => continue,
            };
            let (rules, fuel) = (
                applications(lemma, &self.lemmas.statements[lemma], goal),
                Fuel { converted: Some(to), ..fuel },
            );
            let failure = or_failure!(self.in_turn(goal, &rules, fuel));
            for rule in
                rules.chunks(1).filter(|_| rules.len() > 1 && failure != Failure::Stuck).take(1 + self.level)
            {
                or_failure!(self.attempt(goal, rule, None, fuel));
            }
        }
        Ok(Err(Failure::Unclear))
    }

    /// Uses lemmas one after another. What each requires must be a leaf.
    fn in_turn(&mut self, goal: &Goal, rules: &[Rule], fuel: Fuel) -> Outcome {
        let (mut goal, mut steps) = (goal.clone(), Vec::new());
        for rule in rules {
            let mut premises = self.premises(rule, &goal)?.unwrap_or_default();
            let Some(next) = premises.pop() else { return Ok(Err(Failure::Unclear)) };
            if !premises.iter().try_fold(true, |all, condition| {
                Ok(all && holds(condition, self.library.theory(), self.budget)?)
            })? {
                return Ok(Err(Failure::Unclear));
            }
            steps.extend([rule.clone()].into_iter().chain(premises.iter().map(|_| Rule::Leaf)));
            goal = next;
        }
        Ok(self
            .solve(&goal, None, fuel)?
            .map(|found| Found { steps: [steps, found.steps].concat(), ..found }))
    }

    /// The conjecture that turns one predicate into another.
    fn conversion(&mut self, from: Kind, to: Kind) -> Result<Option<Statement>, Stop> {
        if !self.lemmas.conversions.contains_key(&(from, to)) {
            let statement = conversion(from, to, self.refuter(), self.effort(&Statement::default()))?;
            self.lemmas.conversions.insert((from, to), statement);
        }
        Ok(self.lemmas.conversions[&(from, to)].clone())
    }

    /// Whether a conjecture is just the goal that the search began with, which then needs no lemma.
    fn is_root(&self, goal: &Goal, conjecture: &Statement) -> bool {
        self.depth == 1 && key(conjecture) == key(&compact(goal).0)
    }

    pub(super) fn induct(&mut self, goal: &Goal, part: usize, context: &mut Context, fuel: Fuel) -> Outcome {
        let inductions =
            if calls(goal) < fuel.fewest_calls { self.full().inductions } else { fuel.inductions };
        let Some(inductions) = inductions.checked_sub(1) else { return Ok(Err(Failure::Unclear)) };
        let fuel = Fuel { inductions, fewest_calls: fuel.fewest_calls.min(calls(goal)), ..self.full() };
        let general = self.generalise(goal, Some(part), context)?;
        if let Some(general) = general.filter(|(statement, _)| !self.is_root(goal, statement)) {
            let failure = or_failure!(self.cut(goal, general, Some(part), fuel));
            if self.level < 3 {
                return Ok(Err(failure));
            }
        }
        self.directly(goal, part, fuel)
    }

    fn generalise(
        &self,
        goal: &Goal,
        part: Option<usize>,
        context: &mut Context,
    ) -> Result<Option<(Statement, Usage)>, Stop> {
        let (library, refuter, effort) = (self.library, self.refuter(), self.effort(goal));
        Conjecturer { library, refuter, effort, goal, context }.generalise(part)
    }

    /// Proves a goal that has no small states as an instance of one that has, where the trials can guide the search.
    pub(super) fn scale_down(&mut self, goal: &Goal, context: &mut Context, fuel: Fuel) -> Outcome {
        or_failure!(self.on_the_right(goal, context, &mut Vec::new(), Fuel { is_closing: true, ..fuel }));
        if let Some(rule) = choice(self.library, goal) {
            or_failure!(self.attempt(goal, &[rule], None, fuel));
        }
        match self.generalise(goal, None, context)? {
            Some(general) if self.trial(&general.0)? == Failure::Stuck => self.cut(goal, general, None, fuel),
            _ => Ok(Err(Failure::Unclear)),
        }
    }

    /// Proves a statement, by induction on `part` if there is one, and then the goal from it.
    fn cut(
        &mut self,
        goal: &Goal,
        (statement, usage): (Statement, Usage),
        part: Option<usize>,
        fuel: Fuel,
    ) -> Outcome {
        let cut = Rule::Apply { source: Source::Cut(statement), usage: usage.clone() };
        let Some(mut premises) = self.premises(&cut, goal)? else {
            return part.map_or(Ok(Err(Failure::Unclear)), |part| self.directly(goal, part, fuel));
        };
        let (source, inner) = match self.establish(&premises.remove(0), part, fuel)? {
            Ok(established) => established,
            Err(failure) => return Ok(Err(failure)),
        };
        let mut found = Found { steps: [vec![Rule::Apply { source, usage }], inner.steps].concat(), ..inner };
        for premise in &premises {
            let mut outcome = self.solve(premise, None, Fuel { is_closing: true, ..fuel })?;
            if outcome.is_err() {
                outcome = self.solve(premise, None, Fuel { inductions: 0, fewest_calls: 0, ..fuel })?;
            }
            let Ok(rest) = outcome else { return Ok(Err(Failure::Unclear)) };
            found.steps.extend(rest.steps);
            found.outermost = found.outermost.min(rest.outermost);
        }
        Ok(Ok(found))
    }

    /// Induction on the goal as it is. If no hypothesis is then used, it was a plain unfolding.
    fn directly(&mut self, goal: &Goal, part: usize, fuel: Fuel) -> Outcome {
        let mut outcome = self.attempt(goal, &[Rule::Induct { part }], None, fuel)?;
        if let Ok(found) = &mut outcome {
            if found.outermost == usize::MAX {
                found.steps[0] = Rule::Unfold { part };
            } else if found.outermost >= goal.hypotheses.len() {
                found.outermost = usize::MAX;
            }
        }
        Ok(outcome)
    }

    /// Proves a statement. It becomes a lemma, unless it needs outer hypotheses: then it is a cut, with these steps.
    fn establish(
        &mut self,
        goal: &Goal,
        part: Option<usize>,
        fuel: Fuel,
    ) -> Result<Result<(Source, Found), Failure>, Stop> {
        let (attempt, nothing) =
            ((key(goal), part, goal.hypotheses.len()), Found { steps: Vec::new(), outermost: usize::MAX });
        if let Some(place) = self.lemmas.place(&attempt.0) {
            return Ok(Ok((Source::Lemma(place), nothing)));
        }
        let outcome = match (self.failed.get(&attempt), part) {
            (Some((had, failure)), _) if *had >= fuel.inductions => return Ok(Err(*failure)),
            _ if goal.hypotheses.iter().any(|outer| key(&outer.statement) == attempt.0) => {
                Err(Failure::Unclear)
            }
            (_, Some(part)) => self.directly(goal, part, fuel)?,
            (_, None) => self.solve(goal, None, fuel)?,
        };
        Ok(match outcome {
            Ok(found) if found.outermost == usize::MAX => {
                Ok((Source::Lemma(self.lemmas.add(goal.statement.clone(), found.steps)), nothing))
            }
            Ok(found) => Ok((Source::Cut(goal.statement.clone()), found)),
            Err(failure) => {
                self.failed.insert(attempt, (fuel.inductions, failure));
                Err(failure)
            }
        })
    }
}
