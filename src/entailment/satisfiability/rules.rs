//! Each case of a definition, reduced to what it says of equality and ownership, and its other arithmetic set apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{NIL, Node};
use crate::budget::{Budget, Stop};
use crate::heap::predicate::{Body, InductiveHeap, Predicate};
use crate::heap::{Atom, Pure, Relation};
use crate::kernel::satisfiability::arguments;
use crate::presburger::{Linear, Var};

pub struct Rule<'a> {
    pub predicate: usize,
    pub case: usize,
    /// The case, unless the predicate has no definition.
    pub heap: Option<&'a InductiveHeap>,
    /// One for nil, one for each variable, and one for each argument that is neither.
    pub nodes: usize,
    pub parameters: Vec<Node>,
    pub equal: Vec<(Node, Node)>,
    pub distinct: Vec<(Node, Node)>,
    pub owned: Vec<Node>,
    pub calls: Vec<(usize, Vec<Node>)>,
    /// The places of the calls, in an order in which each brings few new variables.
    pub order: Vec<usize>,
}

pub fn node(var: Var) -> Node {
    var.0 + 1
}

fn as_node(term: &Linear) -> Option<Node> {
    term.as_var().map(node).or(term.as_constant().filter(|value| value.is_zero()).map(|_| NIL))
}

/// The two sides, and whether they are equal, if that is all that the formula says.
fn as_alias(pure: &Pure) -> Option<(Node, Node, bool)> {
    let Pure::Compare(left, relation @ (Relation::Eq | Relation::Ne), right) = pure else { return None };
    Some((as_node(left)?, as_node(right)?, *relation == Relation::Eq))
}

pub fn rules<'a>(predicates: &'a [Predicate], budget: &Budget) -> Result<Vec<Rule<'a>>, Stop> {
    let mut rules = Vec::new();
    for (number, predicate) in predicates.iter().enumerate() {
        let cases = match &predicate.body {
            Body::Cases(cases) => cases.iter().map(Some).collect(),
            Body::AnyHeap | Body::Unknown => vec![None],
        };
        for (case, heap) in cases.into_iter().enumerate() {
            budget.tick()?;
            let mut rule = Rule {
                predicate: number,
                case,
                heap,
                nodes: predicate.names.count() as usize + 1,
                parameters: predicate.parameters.iter().copied().map(node).collect(),
                equal: Vec::new(),
                distinct: Vec::new(),
                owned: Vec::new(),
                calls: Vec::new(),
                order: Vec::new(),
            };
            heap.into_iter().for_each(|heap| rule.read(heap));
            rule.order_calls(budget)?;
            rules.push(rule);
        }
    }
    Ok(rules)
}

impl Rule<'_> {
    fn read(&mut self, heap: &InductiveHeap) {
        for (left, right, is_equal) in heap.base.pure.iter().filter_map(as_alias) {
            if is_equal { &mut self.equal } else { &mut self.distinct }.push((left, right));
        }
        self.owned
            .extend(heap.base.atoms().iter().filter_map(Atom::ends).filter_map(|(first, _)| as_node(first)));
        for call in &heap.calls {
            let mut other = || {
                self.nodes += 1;
                self.nodes as Node - 1
            };
            let nodes = arguments(call).iter().map(|term| as_node(term).unwrap_or_else(&mut other)).collect();
            self.calls.push((call.predicate, nodes));
        }
    }

    fn order_calls(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (mut left, mut seen): (Vec<usize>, _) =
            ((0..self.calls.len()).collect(), vec![false; self.nodes]);
        while !left.is_empty() {
            left.iter().try_for_each(|_| budget.tick())?;
            let cost = |place: &usize| {
                let nodes = &self.calls[left[*place]].1;
                let new = nodes.iter().filter(|node| !seen[**node as usize]).count();
                (new == nodes.len(), new)
            };
            let next = left.remove((0..left.len()).min_by_key(cost).unwrap_or(0));
            self.calls[next].1.iter().for_each(|node| seen[*node as usize] = true);
            self.order.push(next);
        }
        Ok(())
    }
}

/// The variables, each with its predicate, whose values matter beyond which of them are equal.
pub fn numbers(
    predicates: &[Predicate],
    rules: &[Rule],
    budget: &Budget,
) -> Result<FxHashSet<(usize, Node)>, Stop> {
    let (mut neighbours, mut pending) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for rule in rules {
        budget.tick()?;
        let own = |node| (rule.predicate, node);
        let mut link = |one: (usize, Node), other: (usize, Node)| {
            if one.1 != NIL && other.1 != NIL {
                neighbours.entry(one).or_default().push(other);
                neighbours.entry(other).or_default().push(one);
            }
        };
        rule.equal.iter().chain(&rule.distinct).for_each(|(one, other)| link(own(*one), own(*other)));
        let (Some(heap), names) = (rule.heap, &predicates[rule.predicate].names) else { continue };
        let mut add = |term: &Linear| pending.extend(term.vars().map(node).map(own));
        (0..names.count()).map(Var).filter(|var| names.is_sequence(*var)).for_each(|var| add(&var.into()));
        heap.base
            .pure
            .iter()
            .filter(|pure| as_alias(pure).is_none())
            .for_each(|pure| pure.for_each_term(&mut |term| add(term)));
        for call in &heap.calls {
            for (term, parameter) in arguments(call).iter().zip(&predicates[call.predicate].parameters) {
                let parameter = (call.predicate, node(*parameter));
                match as_node(term) {
                    Some(argument) => link(own(argument), parameter),
                    None => pending.extend(term.vars().map(node).map(own).chain([parameter])),
                }
            }
        }
    }
    let mut numbers = FxHashSet::default();
    while let Some(next) = pending.pop() {
        numbers.insert(next);
        pending.extend(neighbours.remove(&next).unwrap_or_default());
    }
    Ok(numbers)
}
