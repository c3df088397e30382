//! One call of P in full: its arguments with what the step before changed, its clause, and what it becomes.

use serde::Serialize;
use tsify::Tsify;

use super::cases::ListedCase;
use super::changes::{added, earlier, replaced};
use super::facts::{Facts, shown_leaf};
use super::impossible::{CLASH_SECONDS, clash_in_words};
use super::sentences::{self, Labels};
use super::strips::{StripPainter, Strips};
use super::tree::{Move, Position, Tree, parse_path, print_path};
use crate::entailment::translation::{Call, Clause, Conjunct, Cursor, Member, Node, Pair, Source};
use crate::explain::words::Words;
use crate::explain::{Page, Refusal, Subject};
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
    /// How many of the latest are folded away.
    pub folded: usize,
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
    /// Its place among the cases, from 0.
    pub place: usize,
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

/// A case that cannot happen.
#[derive(Serialize, Tsify)]
pub struct Impossible {
    pub path: String,
    pub place: usize,
    /// Which facts clash, if they were found in time.
    pub clash: Option<String>,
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
    /// If it is pruned, which facts clash.
    pub clash: Option<String>,
    pub left: Side,
    pub right: Page<Side>,
    /// The call, with its pure parts by name.
    pub call: String,
    pub strips: Option<Strips>,
    pub cases: Page<Case>,
    /// The first of the cases that are left out of `cases`.
    pub impossible: Page<Impossible>,
    pub leaf: Option<String>,
    /// Whether the leaf leaves out facts of a succedent that the left side has too.
    pub omits_given: bool,
}

/// A step, unless the left side has no disjunct at all.
#[derive(Serialize, Tsify)]
pub struct Selected {
    pub step: Option<Step>,
}

/// The call as it is shown, with its first members, if it is a leaf.
fn leaf_start(position: &Position, exact: bool) -> Option<Call> {
    let call = Some(&position.cursor.node().call).filter(|call| call.clause().is_leaf())?;
    let right = call.right.iter().take(MEMBERS_IN_A_LEAF).cloned().collect();
    let start = Call { left: call.left.clone(), right, opened: call.opened.clone(), ..*call };
    Some(shown_leaf(&start, &position.unfolding.goal, exact))
}

/// The formula of the call, if it is a leaf.
pub fn leaf_formula(position: &Position, exact: bool) -> Option<String> {
    let start = leaf_start(position, exact)?;
    let text = Words::new(&position.entailment.names).pure(&start.leaf(&position.unfolding.goal));
    Some(match position.cursor.node().call.right.len() - start.right.len() {
        0 => text,
        rest => format!("{text} ∨ ⋯ ({rest} more)"),
    })
}

fn omits_given(position: &Position, exact: bool) -> bool {
    let is_shorter = |(shown, member): (&Member, &Member)| {
        shown.pair.pure.iter().count() < Facts::new(exact).read_all(&member.pair).len()
    };
    let members = &position.cursor.node().call.right;
    leaf_start(position, exact).is_some_and(|start| start.right.iter().zip(members).any(is_shorter))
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

/// The call against which changes are highlighted: the parent, or the one before the succedents that were dropped unseen.
fn compared(cursor: &Cursor, exact: bool) -> Option<&Call> {
    let is_drop = |node: &&Node| matches!(node.call.clause(), Clause::EmpNEmp(_) | Clause::NEmpEmp(_));
    cursor.ancestors().find(|node| exact || !is_drop(node)).map(|node| &node.call)
}

/// Writes the calls of one step.
struct CallWriter<'a> {
    words: &'a Words<'a>,
    labels: &'a Labels<'a>,
    exact: bool,
}

impl CallWriter<'_> {
    /// The conjunct as it is shown after `facts`, if it is.
    fn part(&self, facts: &mut Facts, conjunct: &Conjunct, changed: bool) -> Option<Part> {
        let repair = match conjunct.source {
            Source::RepairSorted => Some(1),
            Source::RepairStart => Some(2),
            Source::RepairSize => Some(3),
            Source::Given | Source::Frame | Source::Natural | Source::Clause => None,
        };
        Some(Part { text: self.words.conjunct(&facts.read(&conjunct.pure)?), changed, repair })
    }

    /// The first conjuncts that `pair` has and `before` has not, and how many more there are.
    fn additions(&self, pair: &Pair, before: &Pair) -> Vec<Part> {
        let mut facts = Facts::new(self.exact);
        let latest: Vec<_> = before.pure.iter().take(CONJUNCTS_IN_A_SIDE).collect();
        for conjunct in latest.into_iter().rev() {
            facts.read(&conjunct.pure);
        }
        let mut conjuncts = added(pair, before);
        let shown = conjuncts.by_ref().filter_map(|conjunct| self.part(&mut facts, conjunct, false));
        let mut parts: Vec<Part> = shown.take(CONJUNCTS_IN_A_RULE).collect();
        let rest = conjuncts.count();
        parts.extend((rest > 0).then(|| Part {
            text: format!("⋯ ({rest} more)"),
            changed: false,
            repair: None,
        }));
        parts
    }

    fn side(&self, label: String, exists: String, pair: &Pair, before: Option<&Pair>) -> Side {
        let conjuncts = pair.pure.oldest_first();
        let earlier = conjuncts.len().saturating_sub(CONJUNCTS_IN_A_SIDE);
        let old = conjuncts.len() - before.map_or(0, |before| added(pair, before).count());
        let mut facts = Facts::new(self.exact);
        let latest = conjuncts.iter().enumerate().skip(earlier);
        let pure: Vec<Part> =
            latest.filter_map(|(place, conjunct)| self.part(&mut facts, conjunct, place >= old)).collect();
        let new_atoms = replaced(pair, before);
        let atom = |(place, atom): (usize, &Atom)| Part {
            text: self.words.atom(atom),
            changed: place < new_atoms.unwrap_or(0),
            repair: None,
        };
        let matched = before.filter(|_| new_atoms == Some(0)).and_then(|before| before.atoms.head());
        Side {
            label,
            exists,
            folded: conjuncts.len() - earlier - pure.len(),
            pure,
            earlier,
            atoms: pair.atoms.iter().enumerate().map(atom).collect(),
            matched: matched.map(|atom| self.words.atom(atom)),
        }
    }

    /// `call` as an instance of the rule that fires at `parent`, which may be the call itself.
    fn in_rule(&self, call: &Call, parent: &Call) -> String {
        let pair = |name: String, pair: &Pair, before: &Pair| {
            let added = self.additions(pair, before).into_iter().map(|part| part.text);
            let parts: Vec<String> = [name].into_iter().chain(added).collect();
            format!("{}, {}", parts.join(" ∧ "), self.words.short_star(pair.atoms.iter()))
        };
        let shown = in_focus(call, parent, MEMBERS_IN_A_RULE);
        let member = |member: &&Member| {
            let before = earlier(member, Some(parent)).unwrap_or(&member.pair);
            format!("({})", pair(self.labels.pure_name(member), &member.pair, before))
        };
        let mut members: Vec<String> = shown.iter().map(member).collect();
        members.extend(
            (call.right.len() > shown.len()).then(|| format!("⋯ {} more", call.right.len() - shown.len())),
        );
        let set = if members.is_empty() { "∅".into() } else { format!("{{{}}}", members.join(", ")) };
        format!("P({}, {set})", pair("Π".into(), &call.left, &parent.left))
    }

    fn case(&self, position: &Position, painter: &StripPainter, listed: ListedCase) -> Case {
        let (parent, call) = (&position.cursor.node().call, &listed.node.call);
        let members = in_focus(call, parent, MEMBERS_IN_A_RULE);
        let demand = |member: &&Member| {
            let added = self.additions(&member.pair, earlier(member, Some(parent))?);
            (!added.is_empty()).then(|| Demand { label: self.labels.of(member), added })
        };
        Case {
            path: listed.path(position),
            place: listed.place,
            name: sentences::case_name(self.words, self.labels, parent, &listed.number),
            added: self.additions(&call.left, &parent.left),
            demands: members.iter().filter_map(demand).collect(),
            call: self.in_rule(call, parent),
            pruned: listed.node.is_pruned(),
            strips: painter.strips(&listed.node, Some(parent), &members),
        }
    }
}

/// The call at `path`, or the first call, with the pages of its members and of its cases that start as given.
pub fn step(
    subject: &Subject,
    path: &str,
    members_from: usize,
    cases_from: usize,
) -> Result<Selected, Refusal> {
    let exact = subject.exact;
    Tree::with(subject, |tree| {
        let path = match tree.at(&parse_path(path))? {
            Some(position) => position.path(),
            None => tree.go(&[], Move::First, exact)?.unwrap_or(vec![Int::ZERO]),
        };
        let (cases, impossible) = (tree.shown_cases(&path, cases_from)?, tree.impossible_cases(&path)?);
        let Some(position) = tree.at(&path)? else { return Ok(Selected { step: None }) };
        let (node, goal) = (position.cursor.node(), &position.unfolding.goal);
        let (call, before) = (&node.call, compared(position.cursor, exact));
        let (words, labels) = (&Words::new(&position.entailment.names), &Labels::new(goal, position.sorted));
        let writer = CallWriter { words, labels, exact };

        let clashing = subject.budget_within(CLASH_SECONDS);
        let last_possible =
            position.cursor.ancestors().find(|above| !above.is_pruned()).map(|above| &above.call);
        let clash = node.is_pruned().then(|| clash_in_words(words, call, last_possible, &clashing)).flatten();
        let impossible = impossible.map(|listed| Impossible {
            path: listed.path(&position),
            place: listed.place,
            clash: clash_in_words(words, &listed.node.call, Some(call), &clashing),
        });

        let first = &position.cursor.root().call;
        let drawn: Vec<_> = first.right.iter().take(MEMBERS_A_PAGE).collect();
        let painter =
            StripPainter::new(words, labels, goal, (first, &drawn), subject.budget_within(DRAWING_SECONDS));
        let members = Page::of(call.right.iter(), members_from, MEMBERS_A_PAGE);
        let step = Step {
            path: print_path(&path),
            clause: call.clause().into(),
            why: sentences::why(words, labels, call),
            arrival: sentences::arrival(words, labels, position.cursor, &path, exact),
            missing: if path.len() == 1 {
                sentences::missing(words, position.entailment, labels)
            } else {
                Vec::new()
            },
            pruned: node.is_pruned(),
            clash,
            left: writer.side("left".into(), String::new(), &call.left, before.map(|call| &call.left)),
            call: writer.in_rule(call, call),
            strips: painter.strips(node, before, &members.items),
            right: members.map(|member| {
                let exists = words.variables(&goal.succedents[member.succedent].exists);
                writer.side(labels.of(member), exists, &member.pair, earlier(member, before))
            }),
            cases: cases.map(|listed| writer.case(&position, &painter, listed)),
            impossible,
            leaf: leaf_formula(&position, exact),
            omits_given: omits_given(&position, exact),
        };
        Ok(Selected { step: Some(step) })
    })
}
