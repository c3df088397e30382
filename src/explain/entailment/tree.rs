//! All the calls of P for one entailment as one tree, and the moves of the stepper in it.
//!
//! A *path* names a call: the number of its sorted entailment among all the orders of all the antecedents, then
//! the number of the case at each step, joined by dots. It does not depend on what the solver prunes.
//! The last tree is kept between requests, only to spare the work of walking down to a call again.

use std::cell::RefCell;

use serde::Deserialize;
use tsify::Tsify;

use super::numbering::{extensions, index, int, number_of, order_of};
use crate::budget::{Budget, Stop};
use crate::entailment::translation::{Clause, Cursor, Order, Orders, Sorted, Unfolding};
use crate::entailment::{Goal, Verdict, decide};
use crate::explain::{ChosenMethod, Refusal, Subject};
use crate::heap::Entailment;
use crate::presburger::{Assignment, Int};

pub fn parse_path(path: &str) -> Vec<Int> {
    let number =
        |digits: &str| digits.bytes().all(|digit| digit.is_ascii_digit()).then(|| Int::parse(digits, 10))?;
    path.split('.').map_while(number).collect()
}

pub fn print_path(path: &[Int]) -> String {
    path.iter().map(Int::to_string).collect::<Vec<_>>().join(".")
}

/// A sorted entailment, or all those that U drops together, for which the first of them stands.
#[derive(Clone)]
pub struct Root {
    pub number: Int,
    pub goal: usize,
    pub order: Order,
}

/// A call, with what it belongs to.
pub struct Position<'a> {
    pub entailment: &'a Entailment,
    pub unfolding: &'a mut Unfolding,
    pub sorted: &'a Sorted,
    pub cursor: &'a mut Cursor,
    root: &'a Int,
}

impl Position<'_> {
    pub fn path(&self) -> Vec<Int> {
        [self.root.clone()].into_iter().chain(self.cursor.path()).collect()
    }
}

pub struct Tree {
    pub subject: Subject,
    pub entailment: Entailment,
    pub unfoldings: Vec<Unfolding>,
    /// The number of each goal's first order, and after the last goal, the count of them all.
    starts: Vec<Int>,
    /// With U, the roots found so far, and where their enumeration stands.
    roots: Vec<Root>,
    enumeration: Option<(usize, Orders)>,
    current: Option<(Int, Sorted, Cursor)>,
    /// Without U, the same tree with it, once that is needed.
    pruned: Option<Box<Tree>>,
    budget: Budget,
}

thread_local! {
    static LAST: RefCell<Option<Tree>> = const { RefCell::new(None) };
}

impl Tree {
    pub fn new(subject: &Subject, budget: &Budget) -> Result<Tree, Refusal> {
        Ok(Tree::of(subject.clone(), subject.entailment()?, budget)?)
    }

    fn of(subject: Subject, entailment: Entailment, budget: &Budget) -> Result<Tree, Stop> {
        let (mut unfoldings, mut starts) = (Vec::new(), vec![Int::ZERO]);
        for antecedent in 0..entailment.antecedents.len() {
            let goal = Goal::new(&entailment, antecedent, subject.frame, budget)?;
            starts.push(&starts[antecedent] + extensions(&goal.atoms, &[]));
            unfoldings.push(Unfolding::new(goal, subject.prune, budget)?);
        }
        let enumeration = unfoldings.first().map(|unfolding| (0, unfolding.orders()));
        Ok(Tree {
            subject,
            entailment,
            unfoldings,
            starts,
            roots: Vec::new(),
            enumeration,
            current: None,
            pruned: None,
            budget: budget.clone(),
        })
    }

    fn renew(&mut self, budget: &Budget) {
        self.budget = budget.clone();
        self.unfoldings.iter_mut().for_each(|unfolding| unfolding.renew(budget));
        self.pruned.iter_mut().for_each(|pruned| pruned.renew(budget));
    }

    /// Runs `work` on the subject's tree. A tree whose work was stopped is let go, with all its memory.
    pub fn with<T>(subject: &Subject, work: impl FnOnce(&mut Tree) -> Result<T, Stop>) -> Result<T, Refusal> {
        let last = LAST.take().filter(|tree| tree.subject == *subject);
        let budget = subject.budget();
        let mut tree = last.map_or_else(|| Tree::new(subject, &budget), Ok)?;
        tree.renew(&budget);
        let result = work(&mut tree)?;
        LAST.set(Some(tree));
        Ok(result)
    }

    pub fn prunes(&self) -> bool {
        self.subject.prune
    }

    /// How many sorted entailments there are before U drops any.
    pub fn all_orders(&self) -> &Int {
        &self.starts[self.unfoldings.len()]
    }

    /// The sorted entailment with this number, whether or not U keeps it.
    fn numbered(&self, number: &Int) -> Option<Root> {
        let goal = self.starts.partition_point(|start| start <= number).checked_sub(1)?;
        let order = order_of(&self.unfoldings.get(goal)?.goal.atoms, &(number - &self.starts[goal]));
        Some(Root { number: number.clone(), goal, order: Order::Kept(order) })
    }

    /// The root at this place in the list of them.
    pub fn root(&mut self, place: usize) -> Result<Option<Root>, Stop> {
        if !self.prunes() {
            return Ok(self.numbered(&int(place)));
        }
        while self.roots.len() <= place
            && let Some((goal, orders)) = &mut self.enumeration
        {
            let (goal, unfolding) = (*goal, &mut self.unfoldings[*goal]);
            if let Some(order) = unfolding.next_order(orders)? {
                let (Order::Kept(prefix) | Order::Dropped(prefix)) = &order;
                let number = &self.starts[goal] + number_of(&unfolding.goal.atoms, prefix);
                self.roots.push(Root { number, goal, order });
            } else {
                self.enumeration = self.unfoldings.get(goal + 1).map(|next| (goal + 1, next.orders()));
            }
        }
        Ok(self.roots.get(place).cloned())
    }

    /// The place of the root that stands for the sorted entailment with this number.
    pub fn place_of(&mut self, number: &Int) -> Result<Option<usize>, Stop> {
        if !self.prunes() {
            return Ok(index(number));
        }
        while self.roots.last().is_none_or(|last| last.number < *number)
            && self.root(self.roots.len())?.is_some()
        {}
        Ok(self.roots.partition_point(|root| root.number <= *number).checked_sub(1))
    }

    /// The first sorted entailment that U keeps, from this number on.
    pub fn kept_from(&mut self, number: &Int) -> Result<Option<Int>, Stop> {
        if !self.prunes() {
            return Ok((number < self.all_orders()).then(|| number.clone()));
        }
        let mut place = self.place_of(number)?.unwrap_or(0);
        while let Some(root) = self.root(place)? {
            if root.number >= *number && matches!(root.order, Order::Kept(_)) {
                return Ok(Some(root.number));
            }
            place += 1;
        }
        Ok(None)
    }

    /// The last sorted entailment that U keeps, before this number.
    fn kept_before(&mut self, number: &Int) -> Result<Option<Int>, Stop> {
        if !self.prunes() {
            return Ok(number.is_positive().then(|| number - Int::ONE));
        }
        self.place_of(number)?;
        let found =
            self.roots.iter().rfind(|root| root.number < *number && matches!(root.order, Order::Kept(_)));
        Ok(found.map(|root| root.number.clone()))
    }

    /// The call at `path`, or the nearest above it that there is; `None` if there is no such sorted entailment.
    pub fn at(&mut self, path: &[Int]) -> Result<Option<Position<'_>>, Stop> {
        let Some((number, cases)) = path.split_first() else { return Ok(None) };
        let Some(Root { goal, order: Order::Kept(order), .. }) = self.numbered(number) else {
            return Ok(None);
        };
        let unfolding = &mut self.unfoldings[goal];
        self.current.take_if(|(root, ..)| root != number);
        let (root, sorted, cursor) = match &mut self.current {
            Some(current) => current,
            empty => {
                let sorted = unfolding.sorted(&order)?;
                let cursor = Cursor::new(unfolding.root(&sorted)?);
                empty.insert((number.clone(), sorted, cursor))
            }
        };
        cursor.go_to(cases, unfolding)?;
        Ok(Some(Position { entailment: &self.entailment, unfolding, sorted, cursor, root }))
    }

    /// The tree whose sorted entailments the stepper visits. Those that can happen are the ones that U keeps.
    fn visited_roots(&mut self, exact: bool) -> Result<&mut Tree, Stop> {
        if exact || self.prunes() {
            return Ok(self);
        }
        if self.pruned.is_none() {
            let subject = Subject { prune: true, ..self.subject.clone() };
            self.pruned = Some(Box::new(Tree::of(subject, self.entailment.clone(), &self.budget)?));
        }
        Ok(self.pruned.as_mut().expect("it has just been made"))
    }

    /// The first call of the first sorted entailment that is visited, from this number on.
    fn first_from(&mut self, number: &Int, exact: bool) -> Result<Option<Vec<Int>>, Stop> {
        Ok(self.visited_roots(exact)?.kept_from(number)?.map(|root| vec![root]))
    }

    /// The last call that is visited in the sorted entailments before this number.
    fn last_before(&mut self, number: &Int, exact: bool) -> Result<Option<Vec<Int>>, Stop> {
        let root = self.visited_roots(exact)?.kept_before(number)?;
        let Some(position) = self.at(root.as_slice())? else { return Ok(None) };
        position.cursor.descend_to_last(position.unfolding)?;
        while !exact && !is_telling(position.cursor) && position.cursor.retreat(position.unfolding)? {}
        Ok(Some(position.path()))
    }

    /// The leaf in which a countermodel of a goal lies: its addresses pick the order, and the guards pick the cases.
    fn leaf_of(&mut self, goal: usize, store: &Assignment) -> Result<Vec<Int>, Stop> {
        let unfolding = &mut self.unfoldings[goal];
        let atoms = &unfolding.goal.atoms;
        let mut order: Vec<usize> = (0..atoms.len()).collect();
        order.sort_by_key(|place| atoms[*place].ends().map(|(first, _)| first.value(store)));
        let mut path = vec![&self.starts[goal] + number_of(atoms, &order)];
        while let Some(position) = self.at(&path)?
            && let call = &position.cursor.node().call
            && !call.clause().is_leaf()
        {
            path.push(call.case_at(store));
        }
        Ok(path)
    }

    /// The leaf of the countermodel that the subject's method finds. For P, that is the first leaf that fails.
    fn failing(&mut self) -> Result<Option<Vec<Int>>, Stop> {
        if self.subject.method != ChosenMethod::Translation
            && let Verdict::Invalid(refuted) =
                decide(&self.entailment, self.subject.strategy(), &self.subject.budget()).verdict
        {
            return self.leaf_of(refuted.antecedent(), &refuted.state().store).map(Some);
        }
        for (unfolding, start) in self.unfoldings.iter_mut().zip(&self.starts) {
            if let Some(leaf) = unfolding.failing_leaf()? {
                let root = start + number_of(&unfolding.goal.atoms, &leaf.order);
                return Ok(Some([root].into_iter().chain(leaf.path).collect()));
            }
        }
        Ok(None)
    }

    /// Where a move from `path` ends, in the order in which `heapfold steps` prints the calls. Unless it is `exact`,
    /// it passes over those that are not telling.
    pub fn go(&mut self, path: &[Int], direction: Move, exact: bool) -> Result<Option<Vec<Int>>, Stop> {
        match direction {
            Move::First => return self.first_from(&Int::ZERO, exact),
            Move::Last => return self.last_before(&self.all_orders().clone(), exact),
            Move::Failing => return self.failing(),
            Move::Back | Move::Next => {}
        }
        let Some(position) = self.at(path)? else { return self.go(path, Move::First, exact) };
        let forwards = direction == Move::Next;
        let step = if forwards { Cursor::advance } else { Cursor::retreat };
        while step(position.cursor, position.unfolding)? {
            if exact || is_telling(position.cursor) {
                return Ok(Some(position.path()));
            }
        }
        if forwards {
            self.first_from(&(&path[0] + Int::ONE), exact)
        } else {
            self.last_before(&path[0], exact)
        }
    }
}

/// Whether the clause only drops an `emp`, or a succedent whose memory ends too early or too late.
pub fn is_bookkeeping(clause: Clause) -> bool {
    matches!(clause, Clause::EmpL | Clause::EmpR(_) | Clause::EmpNEmp(_) | Clause::NEmpEmp(_))
}

/// Whether the call can happen, and starts a sorted entailment or does more than bookkeeping.
fn is_telling(cursor: &Cursor) -> bool {
    !cursor.node().is_pruned() && (cursor.depth() == 0 || !is_bookkeeping(cursor.node().call.clause()))
}

#[derive(Clone, Copy, PartialEq, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Move {
    First,
    Back,
    Next,
    Last,
    /// To a leaf whose formula is not valid.
    Failing,
}

/// The path at which a move ends, or `None` if there is nowhere to go.
pub fn go(subject: &Subject, path: &str, direction: Move) -> Result<Option<String>, Refusal> {
    let end = Tree::with(subject, |tree| tree.go(&parse_path(path), direction, subject.exact))?;
    Ok(end.as_deref().map(print_path))
}
