//! Finding the cases: each model of the antecedent that no case covers yet gives the next.

use super::claims::{About, Claim, spatial_claims, tiling};
use super::premises::{Premise, premises};
use crate::budget::{Budget, Stop};
use crate::entailment::direct::agree;
use crate::entailment::footprint::{lay_out, rounds_down, spans};
use crate::heap::{
    Atom, Entailment, Logic, Lowered, Pure, Relation, SymbolicHeap, Term, Written, unsat_core,
};
use crate::kernel::{Definition, Flaw, Instance, Layout, Proof, Question};
use crate::presburger::{Alternative, Assignment, Formula, Linear, Substitution, Var};

/// The search for cases ends after this many.
const MOST_CASES: usize = 12;

/// An existential that stands in no atom gets a witness if that splits its case in at most this many.
const MOST_CHOICES: usize = 3;

/// How many quotients such witnesses may name in all.
const MOST_QUOTIENTS: u32 = 16;

#[derive(Clone, Debug)]
pub struct Case {
    /// Its layout matches every chain.
    pub instance: Instance,
    /// Witnesses for existentials inside the pure part.
    pub inner: Vec<(Var, Linear)>,
    /// All that the instance needs to hold.
    pub claims: Vec<Claim>,
    /// The claims that imply the others, given the antecedent.
    pub condition: Vec<Pure>,
    /// Each other claim, with what it follows from: some premises, and perhaps the condition.
    pub steps: Vec<(Claim, Vec<Premise>, bool)>,
}

/// The cases for one antecedent. If there is none, nothing satisfies it.
#[derive(Clone, Debug)]
pub struct Cases {
    pub definitions: Vec<Definition>,
    pub cases: Vec<Case>,
    /// The premises by which one of the cases always applies, unless there are more cases than these.
    pub exhaustive: Option<Vec<Premise>>,
    /// The antecedent in arithmetic, and what the definitions say.
    pub known: Pure,
    pub first_fresh: u32,
}

impl Case {
    pub fn witnesses(&self) -> impl Iterator<Item = &(Var, Linear)> {
        self.instance.witnesses.iter().chain(&self.inner)
    }
}

struct Splitter<'a> {
    entailment: &'a Entailment,
    left: &'a SymbolicHeap,
    /// The definitions so far, with no instance.
    named: Proof,
    /// What they say.
    background: Vec<Pure>,
    premises: Vec<(Premise, Pure)>,
    first_fresh: u32,
    logic: Lowered,
    budget: &'a Budget,
}

fn conjunction(claims: &[Claim]) -> Pure {
    Pure::all(claims.iter().map(|claim| claim.pure.clone()))
}

impl Cases {
    /// `proof` is the one that the kernel checked for this antecedent.
    pub fn new(
        entailment: &Entailment,
        antecedent: usize,
        proof: &Proof,
        budget: &Budget,
    ) -> Result<Cases, Stop> {
        let question = Question::new(entailment, antecedent, proof, budget).map_err(|flaw| match flaw {
            Flaw::Stopped(stop) => stop,
            Flaw::Malformed => unreachable!("the kernel has checked the proof"),
        })?;
        let left = &entailment.antecedents[antecedent];
        let first_fresh = proof.first_fresh(entailment) + MOST_QUOTIENTS;
        let mut splitter = Splitter {
            entailment,
            left,
            named: Proof { definitions: proof.definitions.clone(), ..Proof::default() },
            background: Vec::new(),
            premises: premises(left, &proof.rooms, budget)?,
            first_fresh,
            logic: Lowered::new(first_fresh, budget),
            budget,
        };
        let given = left.atoms().iter().filter(|atom| matches!(atom, Atom::Cell { .. })).count();
        for (later, (address, value)) in question.cells.iter().enumerate().skip(given) {
            for (other, held) in &question.cells[..later] {
                splitter.background.push(agree(&mut Written(budget), (address, value), (other, held))?);
            }
        }
        for (vars, definition) in proof.numbered(entailment) {
            if let Definition::Quotient { dividend, divisor } = definition {
                splitter.background.push(rounds_down(Var(vars.start), dividend, divisor, budget));
            }
        }
        let (mut cases, is_complete) = splitter.enumerate(proof, &question)?;
        for place in 0..if is_complete { cases.len() } else { 0 } {
            let others = cases.iter().enumerate().filter(|(other, _)| *other != place);
            if splitter.uncovered(others.flat_map(|(_, case)| case))?.is_none() {
                cases[place] = None;
            }
        }
        let mut cases: Vec<Case> = cases.into_iter().flatten().collect();
        cases.sort_by_key(|case| case.instance.succedent);
        cases.iter_mut().try_for_each(|case| splitter.justify(case))?;
        let some_applies = Pure::any(cases.iter().map(|case| Pure::all(case.condition.iter().cloned())));
        let exhaustive = splitter.because(&some_applies, &[])?.map(|(premises, _)| premises);
        Ok(Cases {
            known: splitter.known(),
            definitions: splitter.named.definitions,
            cases,
            exhaustive,
            first_fresh,
        })
    }
}

impl Splitter<'_> {
    fn known(&self) -> Pure {
        Pure::all(self.premises.iter().map(|(_, fact)| fact).chain(&self.background).cloned())
    }

    /// A model of the antecedent in which none of the cases applies.
    fn uncovered<'c>(&mut self, cases: impl Iterator<Item = &'c Case>) -> Result<Option<Assignment>, Stop> {
        let fails = cases.map(|case| !conjunction(&case.claims));
        let formula = self.logic.pure(&Pure::all([self.known()].into_iter().chain(fails)))?;
        self.logic.satisfy(formula, &lay_out(&spans(self.left.atoms(), Linear::clone)))
    }

    /// The cases, and whether they are all.
    fn enumerate(&mut self, proof: &Proof, question: &Question) -> Result<(Vec<Option<Case>>, bool), Stop> {
        let mut cases: Vec<Option<Case>> = Vec::new();
        'models: while let Some(model) = self.uncovered(cases.iter().flatten())? {
            let instances = proof.instances.iter().zip(&question.instances);
            for (instance, right) in instances.filter(|_| cases.len() < MOST_CASES).collect::<Vec<_>>() {
                if let Some(case) = self.case_at(instance, right, question, &model)? {
                    cases.extend(self.with_witnesses(case, right)?.into_iter().map(Some));
                    continue 'models;
                }
            }
            return Ok((cases, false));
        }
        Ok((cases, true))
    }

    /// The case of an instance that holds in the model.
    fn case_at(
        &mut self,
        instance: &Instance,
        right: &SymbolicHeap,
        question: &Question,
        model: &Assignment,
    ) -> Result<Option<Case>, Stop> {
        let matched = match right.spatial {
            Some(_) => tiling(self.left.atoms(), right.atoms(), &instance.layout, model),
            None => Some(Vec::new()),
        };
        let Some(matched) = matched else { return Ok(None) };
        let spatial = spatial_claims((self.left, right), &matched, &question.cells, model, self.budget)?;
        let Some(mut claims) = spatial else { return Ok(None) };
        let written = self.entailment.succedents[instance.succedent].pure.len();
        let mut open = Vec::new();
        for (place, fact) in right.pure.iter().enumerate() {
            match mentions(fact, &right.exists) {
                true => open.push(fact.clone()),
                false => claims.push(Claim {
                    about: if place < written { About::Fact } else { About::Witness },
                    pure: fact.clone(),
                }),
            }
        }
        if !open.is_empty() {
            claims.push(Claim { about: About::Fact, pure: Pure::all(open).closed_over(&right.exists) });
        }
        let (mut holds, mut values) = (conjunction(&claims), Substitution::default());
        for var in holds.free_variables() {
            values.define(var, model.get(var).clone().into());
        }
        holds.replace(&values);
        let holds = self.logic.pure(&holds)?;
        if self.logic.satisfy(holds, &Assignment::default())?.is_none() {
            return Ok(None);
        }
        let instance = Instance { layout: Layout { matched, ..Layout::default() }, ..instance.clone() };
        Ok(Some(Case { instance, inner: Vec::new(), claims, condition: Vec::new(), steps: Vec::new() }))
    }

    /// The case with terms for the existentials that the proof left to the solver, if few will do and come quickly.
    fn with_witnesses(&mut self, case: Case, right: &SymbolicHeap) -> Result<Vec<Case>, Stop> {
        let mut others = case.claims.clone();
        let open = others.iter().rposition(|claim| matches!(claim.pure, Pure::Exists(..)));
        let Some(Pure::Exists(mut vars, body)) = open.map(|place| others.remove(place).pure) else {
            return Ok(vec![case]);
        };
        vars.sort_unstable();
        let logic = &mut Lowered::new(self.first_fresh, &self.budget.share(0.3));
        let mut choose = || {
            let premise = logic.pure(&Pure::all([self.known(), conjunction(&case.claims)]))?;
            let alternative = Alternative { vars: vars.clone(), body: logic.pure(&body)? };
            logic.formulas.cover_by_witnesses(premise, &[alternative], &Assignment::default())
        };
        let next = self.named.first_fresh(self.entailment);
        let found = choose().ok().flatten().filter(|found| {
            found.choices.len() <= MOST_CHOICES && next + found.quotients.len() as u32 <= self.first_fresh
        });
        let Some(found) = found else { return Ok(vec![case]) };
        let mut renaming = Substitution::default();
        for (number, quotient) in (next..).zip(&found.quotients) {
            let (dividend, divisor) = (renaming.apply(&quotient.dividend), quotient.divisor.clone());
            self.background.push(rounds_down(Var(number), &dividend, &divisor, self.budget));
            self.named.definitions.push(Definition::Quotient { dividend, divisor });
            renaming.define(quotient.var, Var(number).into());
        }
        let chosen = |(_, terms): &(usize, Substitution)| {
            let mut witnesses = Substitution::default();
            terms.definitions().iter().for_each(|(var, term)| witnesses.define(*var, renaming.apply(term)));
            let mut chosen = Case { claims: others.clone(), ..case.clone() };
            chosen.instance.witnesses.iter_mut().for_each(|(_, term)| *term = witnesses.apply(term));
            for witness in witnesses.definitions() {
                let is_outer = right.exists.contains(&witness.0);
                if is_outer { &mut chosen.instance.witnesses } else { &mut chosen.inner }
                    .push(witness.clone());
            }
            let facts = if let Pure::And(parts) = &*body { parts.clone() } else { vec![(*body).clone()] };
            for mut pure in facts {
                pure.replace(&witnesses);
                chosen.claims.push(Claim { about: About::Fact, pure });
            }
            for (_, term) in witnesses.definitions() {
                let pure = Pure::Compare(Term::from(0), Relation::Le, term.clone().into());
                chosen.claims.push(Claim { about: About::Witness, pure });
            }
            chosen
        };
        Ok(found.choices.iter().map(chosen).collect())
    }

    /// Finds the case's condition, and what each other claim follows from.
    fn justify(&mut self, case: &mut Case) -> Result<(), Stop> {
        let fails = Pure::all([self.known(), !conjunction(&case.claims)]);
        let open =
            unsat_core(&fails, case.claims.iter().map(|claim| &claim.pure), self.first_fresh, self.budget)?;
        let open = open.expect("the claims imply themselves");
        case.condition = open.iter().map(|place| case.claims[*place].pure.clone()).collect();
        for (_, claim) in case.claims.iter().enumerate().filter(|(place, _)| !open.contains(place)) {
            let (premises, is_conditional) = match self.logic.pure(&claim.pure)? {
                Formula::TRUE => (Vec::new(), false),
                _ => self.because(&claim.pure, &case.condition)?.expect("the condition implies the claims"),
            };
            case.steps.push((claim.clone(), premises, is_conditional));
        }
        Ok(())
    }

    /// The premises from which `fact` follows, and whether it needs the `condition` too.
    fn because(&self, fact: &Pure, condition: &[Pure]) -> Result<Option<(Vec<Premise>, bool)>, Stop> {
        let fails = Pure::all(self.background.iter().cloned().chain([!fact.clone()]));
        // Where a room will do, the pairs that it stands for are left out: the solver is slow to count them.
        let rooms = self.premises.iter().rposition(|(premise, _)| matches!(premise, Premise::Room(_)));
        for known in rooms.map(|last| &self.premises[..=last]).into_iter().chain([&self.premises[..]]) {
            let facts = known.iter().map(|(_, fact)| fact).chain(condition);
            if let Some(core) = unsat_core(&fails, facts, self.first_fresh, self.budget)? {
                let premises: Vec<_> = core.iter().filter_map(|place| Some(known.get(*place)?.0)).collect();
                let is_conditional = premises.len() < core.len();
                return Ok(Some((premises, is_conditional)));
            }
        }
        Ok(None)
    }
}

fn mentions(fact: &Pure, vars: &[Var]) -> bool {
    fact.free_variables().iter().any(|var| vars.contains(var))
}
