//! One call of P in full: its arguments with what the step before changed, its clause, and what it becomes.

use serde::Serialize;
use tsify::Tsify;

use super::reasons::{self, Labels};
use super::strips::{Easel, Strips};
use super::tree::{Move, Position, Tree, parse_path, print_path};
use super::words::Words;
use super::{Page, Refusal, Subject};
use crate::entailment::translation::{Call, Clause, Conjunct, Member, Node, Pair, Source};
use crate::heap::Atom;
use crate::presburger::Int;

const MEMBERS_A_PAGE: usize = 6;
const MEMBERS_IN_A_RULE: usize = 4;
const CONJUNCTS_IN_A_SIDE: usize = 1000;
const MEMBERS_IN_A_LEAF: usize = 12;
/// A rule shows this many of the conjuncts that a case adds; the table has more.
const CONJUNCTS_IN_A_RULE: usize = 12;
/// The pictures of one step are given up after this long.
const DRAWING_SECONDS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Tsify)]
pub enum ClauseName {
    EmpL,
    EmpR,
    EmpNEmp,
    EmpEmp,
    NEmpEmp,
    Empty,
    CellCell,
    CellArray,
    ArrayCell,
    ArrayArray,
}

impl From<Clause> for ClauseName {
    fn from(clause: Clause) -> ClauseName {
        match clause {
            Clause::EmpL => ClauseName::EmpL,
            Clause::EmpR(_) => ClauseName::EmpR,
            Clause::EmpNEmp(_) => ClauseName::EmpNEmp,
            Clause::EmpEmp => ClauseName::EmpEmp,
            Clause::NEmpEmp(_) => ClauseName::NEmpEmp,
            Clause::Empty => ClauseName::Empty,
            Clause::CellCell => ClauseName::CellCell,
            Clause::CellArray(_) => ClauseName::CellArray,
            Clause::ArrayCell(_) => ClauseName::ArrayCell,
            Clause::ArrayArray => ClauseName::ArrayArray,
        }
    }
}

/// A conjunct or an atom.
#[derive(Serialize, Tsify)]
pub struct Part {
    pub text: String,
    /// Whether the step that led here made it.
    pub changed: bool,
    /// The repair that it comes from.
    pub repair: Option<u8>,
}

/// A pair `(Π, Σ)`.
#[derive(Serialize, Tsify)]
pub struct Side {
    pub label: String,
    /// The existentials, separated by commas.
    pub exists: String,
    /// The latest conjuncts, and how many come before them.
    pub pure: Vec<Part>,
    pub earlier: usize,
    pub atoms: Vec<Part>,
    /// The atom that the step that led here took away.
    pub matched: Option<String>,
}

/// What a case adds to the pure part of a member of S.
#[derive(Serialize, Tsify)]
pub struct Demand {
    pub label: String,
    pub added: Vec<Part>,
}

#[derive(Serialize, Tsify)]
pub struct Case {
    pub path: String,
    /// What sets it apart, in words.
    pub name: String,
    /// What it adds to Π.
    pub added: Vec<Part>,
    /// For the members that [`Case::call`] shows.
    pub demands: Vec<Demand>,
    /// Its call, with the pure parts of the present one by name.
    pub call: String,
    pub pruned: bool,
    pub strips: Option<Strips>,
}

#[derive(Serialize, Tsify)]
pub struct Step {
    pub path: String,
    pub clause: ClauseName,
    /// Why the clause applies, and what it does.
    pub why: String,
    /// How the call came about.
    pub arrival: String,
    /// For a first call, what has become of the parts of the entailment that it does not have.
    pub missing: Vec<String>,
    pub pruned: bool,
    pub left: Side,
    pub right: Page<Side>,
    /// The call, with its pure parts by name.
    pub call: String,
    pub strips: Option<Strips>,
    pub cases: Page<Case>,
    pub leaf: Option<String>,
}

/// A step, unless the left side has no disjunct at all.
#[derive(Serialize, Tsify)]
pub struct Selected {
    pub step: Option<Step>,
}

/// The conjuncts that `pair` has and `before` has not.
pub fn added<'a>(pair: &'a Pair, before: &Pair) -> impl Iterator<Item = &'a Conjunct> + use<'a> {
    pair.pure.since(&before.pure).into_iter()
}

/// How many atoms at the head of `pair` were put in place of the head of `before`; `None` if that was left alone.
pub fn replaced(pair: &Pair, before: Option<&Pair>) -> Option<usize> {
    let before = before?;
    let head = |pair: &Pair| pair.atoms.head().map(std::ptr::from_ref);
    (head(pair) != head(before)).then(|| pair.atoms.since(before.atoms.tail()).len())
}

/// What `member` was in the call before. Members keep their order.
pub fn earlier<'a>(member: &Member, before: Option<&'a Call>) -> Option<&'a Pair> {
    let members = &before?.right;
    Some(&members[members.binary_search_by_key(&member.number, |other| other.number).ok()?].pair)
}

/// The formula of the call, if it is a leaf.
pub fn leaf_formula(position: &Position) -> Option<String> {
    let call = &position.cursor.node().call;
    if !call.clause().is_leaf() {
        return None;
    }
    let right = call.right.iter().take(MEMBERS_IN_A_LEAF).cloned().collect();
    let start = Call { left: call.left.clone(), right, opened: call.opened.clone(), ..*call };
    let text = Words::new(&position.entailment.names).pure(&start.leaf(&position.unfolding.goal));
    Some(match call.right.len() - start.right.len() {
        0 => text,
        rest => format!("{text} ∨ ⋯ ({rest} more)"),
    })
}

fn conjunct_part(words: &Words, conjunct: &Conjunct, changed: bool) -> Part {
    let repair = match conjunct.source {
        Source::RepairSorted => Some(1),
        Source::RepairStart => Some(2),
        Source::RepairSize => Some(3),
        Source::Given | Source::Frame | Source::Natural | Source::Clause => None,
    };
    Part { text: words.conjunct(&conjunct.pure), changed, repair }
}

/// The first conjuncts that `pair` has and `before` has not, and how many more there are.
fn additions(words: &Words, pair: &Pair, before: &Pair) -> Vec<Part> {
    let mut conjuncts = added(pair, before);
    let shown = conjuncts.by_ref().take(CONJUNCTS_IN_A_RULE);
    let mut parts: Vec<Part> = shown.map(|conjunct| conjunct_part(words, conjunct, false)).collect();
    let rest = conjuncts.count();
    parts.extend((rest > 0).then(|| Part { text: format!("⋯ ({rest} more)"), changed: false, repair: None }));
    parts
}

fn side(words: &Words, label: String, exists: String, pair: &Pair, before: Option<&Pair>) -> Side {
    let conjuncts = pair.pure.oldest_first();
    let earlier = conjuncts.len().saturating_sub(CONJUNCTS_IN_A_SIDE);
    let old = conjuncts.len() - before.map_or(0, |before| added(pair, before).count());
    let pure = conjuncts
        .iter()
        .enumerate()
        .skip(earlier)
        .map(|(place, conjunct)| conjunct_part(words, conjunct, place >= old));
    let new_atoms = replaced(pair, before);
    let atom = |(place, atom): (usize, &Atom)| Part {
        text: words.atom(atom),
        changed: place < new_atoms.unwrap_or(0),
        repair: None,
    };
    let matched = before.filter(|_| new_atoms == Some(0)).and_then(|before| before.atoms.head());
    Side {
        label,
        exists,
        pure: pure.collect(),
        earlier,
        atoms: pair.atoms.iter().enumerate().map(atom).collect(),
        matched: matched.map(|atom| words.atom(atom)),
    }
}

/// `call` as an instance of the rule that fires at `parent`, which may be the call itself.
fn in_rule(words: &Words, labels: &Labels, call: &Call, parent: &Call) -> String {
    let pair = |name: String, pair: &Pair, before: &Pair| {
        let added = additions(words, pair, before).into_iter().map(|part| part.text);
        let parts: Vec<String> = [name].into_iter().chain(added).collect();
        format!("{}, {}", parts.join(" ∧ "), words.short_star(pair.atoms.iter()))
    };
    let shown = in_focus(call, parent, MEMBERS_IN_A_RULE);
    let member = |member: &&Member| {
        let before = earlier(member, Some(parent)).unwrap_or(&member.pair);
        format!("({})", pair(labels.pure_name(member), &member.pair, before))
    };
    let mut members: Vec<String> = shown.iter().map(member).collect();
    members.extend(
        (call.right.len() > shown.len()).then(|| format!("⋯ {} more", call.right.len() - shown.len())),
    );
    let set = if members.is_empty() { "∅".into() } else { format!("{{{}}}", members.join(", ")) };
    format!("P({}, {set})", pair("Π".into(), &call.left, &parent.left))
}

/// At most `count` members of `call`: the first ones, and the one on which the clause of `parent` acts.
fn in_focus<'a>(call: &'a Call, parent: &Call, count: usize) -> Vec<&'a Member> {
    let acted = match parent.clause() {
        Clause::EmpR(place)
        | Clause::EmpNEmp(place)
        | Clause::NEmpEmp(place)
        | Clause::CellArray(place)
        | Clause::ArrayCell(place) => {
            call.right.iter().skip(count).find(|member| member.number == parent.right[place].number)
        }
        _ => None,
    };
    call.right.iter().take(count - usize::from(acted.is_some())).chain(acted).collect()
}

fn case(position: &Position, easel: &Easel, (number, node): (Int, Node)) -> Case {
    let (parent, call) = (&position.cursor.node().call, &node.call);
    let Easel { words, labels, .. } = easel;
    let members = in_focus(call, parent, MEMBERS_IN_A_RULE);
    let demand = |member: &&Member| {
        let added = additions(words, &member.pair, earlier(member, Some(parent))?);
        (!added.is_empty()).then(|| Demand { label: labels.of(member), added })
    };
    Case {
        path: print_path(&[position.path(), vec![number.clone()]].concat()),
        name: reasons::case_name(words, labels, parent, &number),
        added: additions(words, &call.left, &parent.left),
        demands: members.iter().filter_map(demand).collect(),
        call: in_rule(words, labels, call, parent),
        pruned: node.is_pruned(),
        strips: easel.strips(&node, Some(parent), &members),
    }
}

/// The call at `path`, or the first call, with the pages of its members and of its cases that start as given.
pub fn step(
    subject: &Subject,
    path: &str,
    members_from: usize,
    cases_from: usize,
) -> Result<Selected, Refusal> {
    Tree::with(subject, |tree| {
        let path = match tree.at(&parse_path(path))? {
            Some(position) => position.path(),
            None => tree.go(&[], Move::First)?.unwrap_or(vec![Int::ZERO]),
        };
        let (cases, _) = tree.cases(&path, cases_from)?;
        let Some(position) = tree.at(&path)? else { return Ok(Selected { step: None }) };
        let (node, goal) = (position.cursor.node(), &position.unfolding.goal);
        let (call, before) = (&node.call, position.cursor.parent().map(|parent| &parent.call));
        let (words, labels) = (Words::new(&position.entailment.names), Labels::new(goal, position.sorted));
        let first = &position.cursor.root().call;
        let drawn: Vec<_> = first.right.iter().take(MEMBERS_A_PAGE).collect();
        let easel =
            Easel::new(&words, &labels, goal, (first, &drawn), subject.budget_within(DRAWING_SECONDS));
        let members = Page::of(call.right.iter(), members_from, MEMBERS_A_PAGE);
        let step = Step {
            path: print_path(&path),
            clause: call.clause().into(),
            why: reasons::why(&words, &labels, call),
            arrival: reasons::arrival(&words, &labels, before, &path),
            missing: if before.is_none() {
                reasons::missing(&words, position.entailment, &labels)
            } else {
                Vec::new()
            },
            pruned: node.is_pruned(),
            left: side(&words, "left".into(), String::new(), &call.left, before.map(|call| &call.left)),
            call: in_rule(&words, &labels, call, call),
            strips: easel.strips(node, before, &members.items),
            right: members.map(|member| {
                let exists = words.variables(&goal.succedents[member.succedent].exists);
                side(&words, labels.of(member), exists, &member.pair, earlier(member, before))
            }),
            cases: cases.map(|one| case(&position, &easel, one)),
            leaf: leaf_formula(&position),
        };
        Ok(Selected { step: Some(step) })
    })
}
