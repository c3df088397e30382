//! The tree of the calls of P for one goal, with what the solver knows of each call.
//!
//! A call whose Π is unsatisfiable is true whatever it unfolds to, and is *pruned*. The other cases of a clause
//! are found from models: each model of Π lies in one case, which is then excluded, so the `2^|S|` subsets of
//! (ArrArr) are never listed. Inside the size condition the guards mention no existential and exclude one
//! another, so `∀z∃y` distributes over the leaves, and each is decided on its own.

use std::rc::Rc;

use super::decompose::{Tests, given, premises};
use super::{Call, Conjunct, List, Member, Pair, Sorted};
use crate::budget::{Budget, Stop};
use crate::entailment::{Goal, countermodel};
use crate::heap::{Logic, Lowered, State};
use crate::presburger::{Alternative, Assignment, Formula, Int, Solver, Var, Witnesses};

/// A clause with at most this many cases has its pruned ones listed too.
const LISTED_CASES: i64 = 10;

/// Numbers kept for the fresh variables of P, below those that the solver makes.
const FRESH_VALUES: u32 = 1 << 12;

/// A call in the tree.
#[derive(Clone)]
pub struct Node {
    pub call: Call,
    /// What Π has beyond the goal's premises.
    context: Formula,
    /// A model of Π, unless the call is pruned.
    model: Option<Rc<Assignment>>,
}

impl Node {
    /// Whether Π is unsatisfiable.
    pub fn is_pruned(&self) -> bool {
        self.model.is_none()
    }
}

/// The cases of a call that are listed, by increasing number.
#[derive(Clone, Default)]
pub struct Branches {
    pub listed: Vec<(Int, Node)>,
    /// How many more there are, all pruned. [`Unfolding::child`] builds any of them.
    pub unlisted: Int,
}

/// Answers whether formulas are satisfiable together with the goal's premises.
pub(super) struct Oracle {
    pub logic: Lowered,
    premises: Formula,
    /// Absent until it is needed, and after it was stopped half way.
    solver: Option<Solver>,
    latest: Option<Rc<Assignment>>,
}

impl Oracle {
    pub fn model(&mut self, parts: &[Formula]) -> Result<Option<Rc<Assignment>>, Stop> {
        let formulas = &mut self.logic.formulas;
        if parts.contains(&Formula::FALSE) {
            return Ok(None);
        }
        if let Some(latest) = &self.latest
            && parts.iter().rev().all(|part| formulas.is_plainly_true(*part, latest))
        {
            return Ok(Some(latest.clone()));
        }
        let mut solver = match self.solver.take() {
            Some(solver) => solver,
            None => Solver::with(formulas, self.premises)?,
        };
        let model = solver.check(formulas, parts)?.map(Rc::new);
        self.solver = Some(solver);
        self.latest = model.clone().or(self.latest.take());
        Ok(model)
    }
}

pub struct Unfolding {
    pub goal: Goal,
    pub(super) premises: List<Conjunct>,
    pub(super) oracle: Oracle,
    /// Absent when U is off.
    pub(super) tests: Option<Tests>,
}

impl Unfolding {
    /// The unfolding of `goal`, with U if `prune` is set.
    pub fn new(goal: Goal, prune: bool, budget: &Budget) -> Result<Unfolding, Stop> {
        let premises = premises(&goal, budget)?;
        let mut logic = Lowered::new(goal.first_fresh + fresh_values(&goal), budget);
        let lowered = logic.all(premises.iter(), |logic, conjunct| logic.pure(&conjunct.pure))?;
        let tests = prune.then(|| Tests::new(&mut logic, &goal)).transpose()?;
        Ok(Unfolding {
            goal,
            premises,
            oracle: Oracle { logic, premises: lowered, solver: None, latest: None },
            tests,
        })
    }

    /// The part of Π that all the calls share.
    pub fn premises(&self) -> &List<Conjunct> {
        &self.premises
    }

    /// Sets the budget for the work that follows.
    pub fn renew(&mut self, budget: &Budget) {
        self.oracle.logic.formulas.budget = budget.clone();
    }

    /// The first call for a sorted entailment.
    pub fn root(&mut self, sorted: &Sorted) -> Result<Node, Stop> {
        let call = self.first_call(sorted)?;
        let context = self.lower(call.left.pure.since(&self.premises.clone()))?;
        Ok(Node { call, context, model: self.oracle.model(&[context])? })
    }

    /// The first call of P for a sorted entailment.
    fn first_call(&self, sorted: &Sorted) -> Result<Call, Stop> {
        let goal = &self.goal;
        let pure: Vec<_> = goal.succedents.iter().map(|succedent| given(&succedent.pure)).collect();
        let members = sorted.kept.iter().enumerate().map(|(number, (succedent, order))| {
            self.oracle.logic.budget().tick()?;
            let pair = Pair::sorted(&pure[*succedent], &goal.succedents[*succedent].atoms, order);
            Ok(Member { pair, number, succedent: *succedent })
        });
        Ok(Call {
            left: Pair::sorted(&self.premises, &goal.atoms, &sorted.order),
            right: members.collect::<Result<_, Stop>>()?,
            opened: List::default(),
            next_fresh: goal.first_fresh,
            width: goal.width,
        })
    }

    fn lower(&mut self, conjuncts: Vec<&Conjunct>) -> Result<Formula, Stop> {
        self.oracle.logic.all(conjuncts, |logic, conjunct| logic.pure(&conjunct.pure))
    }

    /// A case of `parent`, with no model yet, and what it adds to Π.
    fn extend(&mut self, parent: &Node, case: &Int) -> Result<(Node, Formula), Stop> {
        let budget = self.oracle.logic.budget();
        if parent.call.right.len() > 100 {
            budget.check()?
        } else {
            budget.tick()?
        }
        let call = parent.call.case(case);
        if call.next_fresh > self.goal.first_fresh + fresh_values(&self.goal) {
            return Err(Stop::Memory);
        }
        let guard = self.lower(call.left.pure.since(&parent.call.left.pure))?;
        let context = self.oracle.logic.and([parent.context, guard]);
        Ok((Node { call, context, model: None }, guard))
    }

    /// Any case of `parent`, pruned or not; `None` if it has no such case.
    pub fn child(&mut self, parent: &Node, case: &Int) -> Result<Option<Node>, Stop> {
        if case.is_negative() || *case >= parent.call.case_count() {
            return Ok(None);
        }
        let (mut node, _) = self.extend(parent, case)?;
        if !parent.is_pruned() {
            node.model = self.oracle.model(&[node.context])?;
        }
        Ok(Some(node))
    }

    /// The cases of `parent` that are not pruned.
    pub(super) fn live_branches(&mut self, parent: &Node) -> Result<Branches, Stop> {
        let count = parent.call.case_count();
        let (mut listed, mut uncovered) = (Vec::new(), parent.context);
        let mut next = parent.model.clone().filter(|_| !count.is_zero());
        while let Some(model) = next {
            let case = parent.call.case_at(&model);
            let (node, guard) = self.extend(parent, &case)?;
            assert!(self.oracle.logic.formulas.is_true(guard, &model), "the cases of a clause cover Π");
            listed.push((case, Node { model: Some(model), ..node }));
            if count.is_one() {
                break;
            }
            let unknown = self.oracle.logic.formulas.assuming(guard, parent.context);
            uncovered = self.oracle.logic.and([uncovered, !unknown]);
            next = self.oracle.model(&[uncovered])?;
        }
        listed.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Branches { unlisted: count - Int::from(listed.len() as i64), listed })
    }

    /// The cases of `parent` that are not pruned, and the pruned ones too if there are few.
    pub fn branches(&mut self, parent: &Node) -> Result<Branches, Stop> {
        let mut branches = self.live_branches(parent)?;
        if let Some(count) = parent.call.case_count().to_i64().filter(|count| *count <= LISTED_CASES) {
            for (place, case) in (0..count).map(Int::from).enumerate() {
                if branches.listed.get(place).is_none_or(|(live, _)| *live != case) {
                    let (node, _) = self.extend(parent, &case)?;
                    branches.listed.insert(place, (case, node));
                }
            }
            branches.unlisted = Int::ZERO;
        }
        Ok(branches)
    }

    /// For a leaf whose formula is not valid, the state that a model of its negation stands for.
    pub fn refute(&mut self, leaf: &Node) -> Result<Option<State>, Stop> {
        let Some(model) = leaf.model.as_ref().filter(|_| leaf.call.clause().is_leaf()) else {
            return Ok(None);
        };
        let Oracle { logic, premises, .. } = &mut self.oracle;
        let premise = logic.and([*premises, leaf.context]);
        let conclusion = logic.any(&leaf.call.right, |logic, member| {
            quantified(logic, &self.goal.succedents[member.succedent].exists, member, premise)
        })?;
        let store = if conclusion == Formula::FALSE {
            Some(Assignment::clone(model))
        } else {
            let fails = logic.and([premise, !conclusion]);
            logic.satisfy(fails, model)?
        };
        Ok(store.map(|store| self.state(&leaf.call, store)))
    }

    /// For a live leaf whose formula is valid, terms for the existentials that stand in the atoms of each member.
    pub(super) fn witnesses(&mut self, leaf: &Node) -> Result<Option<Witnesses>, Stop> {
        let Some(model) = leaf.model.as_ref().filter(|_| leaf.call.clause().is_leaf()) else {
            return Ok(None);
        };
        let Oracle { logic, premises, .. } = &mut self.oracle;
        let premise = logic.and([*premises, leaf.context]);
        let mut alternatives = Vec::new();
        for member in &leaf.call.right {
            let succedent = &self.goal.succedents[member.succedent];
            let vars = succedent.spatial_existentials();
            let others: Vec<_> =
                succedent.exists.iter().copied().filter(|var| vars.binary_search(var).is_err()).collect();
            alternatives.push(Alternative { vars, body: quantified(logic, &others, member, premise)? });
        }
        logic.formulas.cover_by_witnesses(premise, &alternatives, model)
    }

    /// The state that `store` stands for in a model of the negation of the whole formula, wherever it was found:
    /// the addresses pick the sorted entailment, and the guards pick the leaf. `None` if Π fails in it.
    pub fn state_at(&mut self, store: &Assignment) -> Result<Option<State>, Stop> {
        let atoms = &self.goal.atoms;
        let (emps, mut order): (Vec<_>, Vec<_>) =
            (0..atoms.len()).partition(|place| atoms[*place].ends().is_none());
        order.sort_by_key(|place| atoms[*place].ends().map(|(first, _)| first.value(store)));
        emps.into_iter().for_each(|place| order.insert(place, place));
        let sorted = self.sorted(&order)?;
        let root = self.root(&sorted)?;
        if !self.oracle.logic.formulas.is_true(root.context, store) {
            return Ok(None);
        }
        let mut call = root.call;
        while !call.clause().is_leaf() {
            self.oracle.logic.budget().check()?;
            call = call.case(&call.case_at(store));
        }
        Ok(Some(self.state(&call, store.clone())))
    }

    fn state(&self, leaf: &Call, store: Assignment) -> State {
        let opened = leaf.opened.iter().map(|(address, value)| (address, &value[..]));
        countermodel::state(&self.goal, store, opened, &vec![Int::ZERO; self.goal.width])
    }
}

/// `∃vars. Πᵢ`, without the conjuncts of `premise`.
fn quantified(logic: &mut Lowered, vars: &[Var], member: &Member, premise: Formula) -> Result<Formula, Stop> {
    let body = logic.all(member.pair.pure.iter(), |logic, conjunct| logic.pure(&conjunct.pure))?;
    let body = logic.formulas.assuming(body, premise);
    logic.exists(vars, body)
}

/// A bound on the fresh values along one branch. Each opened cell uses up a cell of some order of a succedent.
fn fresh_values(goal: &Goal) -> u32 {
    let uses = goal.succedents.iter().fold(0u32, |sum, succedent| {
        let count = succedent.atoms.len() as u32;
        sum.saturating_add((1..=count).fold(count, u32::saturating_mul))
    });
    uses.min(FRESH_VALUES).saturating_mul(goal.width as u32).min(u32::MAX / 2)
}
