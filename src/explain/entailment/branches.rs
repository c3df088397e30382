//! The children of a call, a page at a time: as rows of the tree, and as conjuncts of the formula.
//!
//! The children of the empty path are the sorted entailments.

use serde::Serialize;
use tsify::Tsify;

use super::cases::{ListedCase, place_of};
use super::changes::added;
use super::facts::Facts;
use super::impossible::{CLASH_SECONDS, clash_in_words};
use super::numbering::{extensions, int, number_of, order_of};
use super::step::{ClauseName, leaf_formula};
use super::tree::{Root, Tree, parse_path, print_path};
use crate::budget::Stop;
use crate::entailment::translation::{Call, Order};
use crate::explain::words::{Words, clipped};
use crate::explain::{Page, Refusal, Subject};

use crate::presburger::{Int, Var};

const ROOTS_A_PAGE: usize = 200;
const CONJUNCTS_A_PAGE: usize = 12;
/// Up to this many members of S, building a call costs nothing worth saving.
const FEW_MEMBERS: usize = 150;
/// A row shows this many members of S.
const MEMBERS_IN_A_ROW: usize = 3;
const CLASHES_IN_A_ROW: usize = 2;

/// A row of the tree.
#[derive(Serialize, Tsify)]
pub struct Node {
    /// The last number of its path.
    pub number: String,
    /// Absent for a sorted entailment whose call has not been built.
    pub clause: Option<ClauseName>,
    /// What sets this case apart from the others.
    pub guard: String,
    /// The spatial parts, in short.
    pub summary: String,
    pub leaf: bool,
    pub pruned: bool,
    /// How many other sorted entailments U drops with this one.
    pub others: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Branch {
    pub path: String,
    pub children: Page<Node>,
    /// Whether all the children after this page are pruned.
    pub rest_pruned: bool,
    /// The children that cannot happen, if they are to stand in one row.
    pub gathered: Option<Gathered>,
}

#[derive(Serialize, Tsify)]
pub struct Gathered {
    pub count: String,
    /// Which facts clash in the first of them.
    pub clashes: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Branches {
    pub branches: Vec<Branch>,
}

fn summary(words: &Words, call: &Call) -> String {
    let shown =
        call.right.iter().take(MEMBERS_IN_A_ROW).map(|member| words.short_star(member.pair.atoms.iter()));
    let mut right: Vec<String> = shown.collect();
    right.extend((call.right.len() > MEMBERS_IN_A_ROW).then(|| "…".into()));
    let right = if right.is_empty() { "∅".into() } else { right.join(", ") };
    clipped(format!("{} ⊢ {right}", words.short_star(call.left.atoms.iter())))
}

impl Tree {
    fn root_row(&mut self, root: &Root, build: bool) -> Result<Node, Stop> {
        let goal = &self.unfoldings[root.goal].goal;
        let (order, others) = match &root.order {
            Order::Kept(order) => (order.clone(), Int::ZERO),
            Order::Dropped(prefix) => {
                let first = number_of(&goal.atoms, prefix);
                (order_of(&goal.atoms, &first), extensions(&goal.atoms, prefix) - Int::ONE)
            }
        };
        let left =
            Words::new(&self.entailment.names).short_star(order.iter().map(|place| &goal.atoms[*place]));
        let mut row = Node {
            number: root.number.to_string(),
            clause: None,
            guard: String::new(),
            summary: clipped(format!("{left} ⊢ …")),
            leaf: false,
            pruned: matches!(root.order, Order::Dropped(_)),
            others: others.is_positive().then(|| others.to_string()),
        };
        if build && let Some(position) = self.at(std::slice::from_ref(&root.number))? {
            let node = position.cursor.node();
            row.clause = Some(node.call.clause().into());
            row.leaf = node.call.clause().is_leaf();
            row.pruned |= node.is_pruned();
            row.summary = summary(&Words::new(&position.entailment.names), &node.call);
        }
        Ok(row)
    }

    /// Whether no sorted entailment has more than a few succedents, even without U.
    fn is_small(&self) -> bool {
        self.unfoldings.iter().all(|unfolding| {
            let orders = unfolding.goal.succedents.iter().map(|succedent| extensions(&succedent.atoms, &[]));
            orders.fold(Int::ZERO, |sum, count| sum + count) <= int(FEW_MEMBERS)
        })
    }

    /// The page of `size` roots that starts at `from`.
    pub fn roots(&mut self, from: usize, size: usize) -> Result<Page<Root>, Stop> {
        let mut items = Vec::new();
        while items.len() <= size
            && let Some(root) = self.root(from.saturating_add(items.len()))?
        {
            items.push(root);
        }
        let more = items.len() > size;
        items.truncate(size);
        let total = if self.prunes() {
            (!more).then(|| int(from + items.len()))
        } else {
            Some(self.all_orders().clone())
        };
        Ok(Page { items, from, size, more, total: total.map(|total| total.to_string()) })
    }

    fn root_branch(&mut self, place: usize, size: usize) -> Result<Branch, Stop> {
        let Page { items: roots, from, size, more, total } = self.roots(place - place % size, size)?;
        let is_kept = |root: &Root| matches!(root.order, Order::Kept(_));
        let (small, lone) = (self.is_small(), roots.iter().filter(|root| is_kept(root)).count() == 1);
        let items = roots
            .iter()
            .map(|root| self.root_row(root, small || lone && is_kept(root)))
            .collect::<Result<_, _>>()?;
        Ok(Branch {
            path: String::new(),
            children: Page { items, from, size, more, total },
            rest_pruned: false,
            gathered: None,
        })
    }

    fn branch(&mut self, path: &[Int], place: usize) -> Result<Branch, Stop> {
        if path.is_empty() {
            return self.root_branch(place, ROOTS_A_PAGE);
        }
        let (cases, rest_pruned) = self.cases(path, place)?;
        let exact = self.subject.exact;
        let position = self.at(path)?;
        let children = cases.map(|ListedCase { number, node, .. }| {
            let position = position.as_ref().expect("a path with cases names a call");
            let (parent, words) = (&position.cursor.node().call, Words::new(&position.entailment.names));
            let mut facts = Facts::new(exact);
            let shown =
                added(&node.call.left, &parent.left).filter_map(|conjunct| facts.read(&conjunct.pure));
            let guards = shown.take(8).map(|guard| words.conjunct(&guard));
            Node {
                number: number.to_string(),
                clause: Some(node.call.clause().into()),
                guard: if parent.case_count().is_one() {
                    String::new()
                } else {
                    clipped(guards.collect::<Vec<_>>().join(" ∧ "))
                },
                summary: summary(&words, &node.call),
                leaf: node.call.clause().is_leaf(),
                pruned: node.is_pruned(),
                others: None,
            }
        });
        Ok(Branch { path: print_path(path), children, rest_pruned, gathered: None })
    }

    /// The pruned children of `path`, of which `children` is a page. Sorted entailments are gathered only if all are on it.
    fn gathered(&mut self, path: &[Int], children: &Page<Node>) -> Result<Option<Gathered>, Stop> {
        let (budget, mut clashes) = (self.subject.budget_within(CLASH_SECONDS), Vec::new());
        let mut count = Int::ZERO;
        if !path.is_empty() {
            let cases = self.impossible_cases(path)?;
            count = cases.total.and_then(|total| Int::parse(&total, 10)).unwrap_or_default();
            if let Some(position) = self.at(path)? {
                let (words, parent) = (Words::new(&position.entailment.names), &position.cursor.node().call);
                let clash =
                    |case: &ListedCase| clash_in_words(&words, &case.node.call, Some(parent), &budget);
                clashes.extend(cases.items.iter().take(CLASHES_IN_A_ROW).filter_map(clash));
            }
        } else if !self.subject.exact && children.from == 0 && !children.more {
            for (place, root) in children.items.iter().filter(|root| root.pruned).enumerate() {
                let others = root.others.as_ref().and_then(|others| Int::parse(others, 10));
                count += &(others.unwrap_or_default() + Int::ONE);
                if place < CLASHES_IN_A_ROW
                    && self.is_small()
                    && let Some(position) = self.at(&parse_path(&root.number))?
                {
                    let words = Words::new(&position.entailment.names);
                    clashes.extend(clash_in_words(&words, &position.cursor.node().call, None, &budget));
                }
            }
        }
        Ok(count.is_positive().then(|| Gathered { count: count.to_string(), clashes }))
    }

    /// A page of the tree.
    fn rows(&mut self, path: &[Int], place: usize) -> Result<Branch, Stop> {
        let branch = self.branch(path, place)?;
        Ok(Branch { gathered: self.gathered(path, &branch.children)?, ..branch })
    }

    /// Adds the page of `path` to `found`, then those of its live children, until `reach` more rows are listed.
    fn open(
        &mut self,
        path: &[Int],
        place: usize,
        reach: &mut usize,
        found: &mut Vec<Branch>,
    ) -> Result<(), Stop> {
        let branch = self.rows(path, place)?;
        let live =
            branch.children.items.iter().filter(|node| !node.leaf && !node.pruned && node.clause.is_some());
        let inner: Vec<Vec<Int>> = live.map(|node| [path, &parse_path(&node.number)].concat()).collect();
        if !path.is_empty() {
            *reach = reach.saturating_sub(branch.children.items.len());
        }
        found.push(branch);
        for child in inner {
            if *reach > 0
                && self
                    .at(&child)?
                    .is_some_and(|position| position.cursor.node().call.right.len() <= FEW_MEMBERS)
            {
                self.open(&child, 0, reach, found)?;
            }
        }
        Ok(())
    }
}

/// The page of the children of `path` that has the one at `place`, and below it about `reach` rows more.
pub fn branches(subject: &Subject, path: &str, place: usize, mut reach: usize) -> Result<Branches, Refusal> {
    let mut branches = Vec::new();
    Tree::with(subject, |tree| tree.open(&parse_path(path), place, &mut reach, &mut branches))?;
    Ok(Branches { branches })
}

/// The pages on which the calls along `path` stand, but for the first `known`.
pub fn trail(subject: &Subject, path: &str, known: usize) -> Result<Branches, Refusal> {
    let path = parse_path(path);
    Tree::with(subject, |tree| {
        let mut branches = Vec::new();
        for (depth, number) in path.iter().enumerate().skip(known) {
            let above = &path[..depth];
            let place =
                if depth == 0 { tree.place_of(number)? } else { place_of(&tree.listed(above)?.0, number) };
            let Some(place) = place else { break };
            branches.push(tree.rows(above, place)?);
        }
        Ok(Branches { branches })
    })
}

/// A leaf of the formula, or a conjunction to be unfolded.
#[derive(Serialize, Tsify)]
pub struct Conjunct {
    /// The first call from this case on that is pruned, is a leaf, or has several cases.
    pub path: String,
    pub clause: Option<ClauseName>,
    pub guard: String,
    pub leaf: Option<String>,
    pub pruned: bool,
}

#[derive(Serialize, Tsify)]
pub struct Conjuncts {
    /// The quantifiers in front of the whole formula.
    pub prefix: String,
    pub conjuncts: Page<Conjunct>,
}

impl Tree {
    fn conjunct(&mut self, above: &[Int], node: Node) -> Result<Conjunct, Stop> {
        let mut path = [above, &parse_path(&node.number)].concat();
        let (mut clause, mut leaf, exact) = (node.clause, None, self.subject.exact);
        while !node.pruned
            && clause.is_some()
            && let Some(position) = self.at(&path)?
        {
            let call = &position.cursor.node().call;
            clause = Some(call.clause().into());
            let names = &position.entailment.names;
            let fresh: Vec<Var> = (names.count()..call.next_fresh).map(Var).collect();
            leaf = leaf_formula(&position, exact).map(|body| match fresh.is_empty() {
                true => body,
                false => format!("∀{}. {body}", Words::new(names).variables(&fresh)),
            });
            if !call.case_count().is_one() || call.right.len() > FEW_MEMBERS {
                break;
            }
            path.push(Int::ZERO);
        }
        Ok(Conjunct { path: print_path(&path), clause, guard: node.guard, leaf, pruned: node.pruned })
    }

    /// `∀` and the variables of the entailment that no leaf binds.
    fn prefix(&self) -> String {
        let names = &self.entailment.names;
        let mut vars: Vec<Var> = names.free().collect();
        vars.extend(self.entailment.antecedents.iter().flat_map(|antecedent| &antecedent.exists));
        vars.sort_unstable();
        vars.dedup();
        if vars.is_empty() { String::new() } else { format!("∀{}.", Words::new(names).variables(&vars)) }
    }
}

/// The conjuncts that the call at `path` stands for, from `place` on.
pub fn conjuncts(subject: &Subject, path: &str, place: usize) -> Result<Conjuncts, Refusal> {
    let path = parse_path(path);
    Tree::with(subject, |tree| {
        let branch = if path.is_empty() {
            tree.root_branch(place, CONJUNCTS_A_PAGE)?
        } else {
            tree.branch(&path, place)?
        };
        let conjuncts = branch.children.try_map(|node| tree.conjunct(&path, node))?;
        Ok(Conjuncts { prefix: tree.prefix(), conjuncts })
    })
}
