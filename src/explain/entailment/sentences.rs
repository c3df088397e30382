//! The plain sentences of a step: why its clause applies, and what sets each case apart.

use super::tree::is_bookkeeping;
use crate::entailment::Goal;
use crate::entailment::translation::{Call, Clause, Cursor, Family, Member, Pair, Shortest, Sorted};
use crate::explain::words::Words;
use crate::heap::Entailment;
use crate::heap::lowered;
use crate::presburger::Int;

/// At most this many succedents are named in a sentence.
const NAMED: usize = 4;

/// Names the members of S: `right 2` is the second succedent, and `right 2.3` the third of its kept orders.
pub struct Labels<'a> {
    goal: &'a Goal,
    sorted: &'a Sorted,
}

impl<'a> Labels<'a> {
    pub fn new(goal: &'a Goal, sorted: &'a Sorted) -> Labels<'a> {
        Labels { goal, sorted }
    }

    /// The label of the member with this number, without the word.
    fn numeral(&self, number: usize) -> String {
        let kept = &self.sorted.kept;
        let succedent = kept[number].0;
        let first = kept.partition_point(|(other, _)| *other < succedent);
        let given = self.goal.succedents[succedent].index + 1;
        match kept.get(first + 1) {
            Some((next, _)) if *next == succedent => format!("{given}.{}", number - first + 1),
            _ => given.to_string(),
        }
    }

    pub fn numbered(&self, number: usize) -> String {
        format!("right {}", self.numeral(number))
    }

    pub fn of(&self, member: &Member) -> String {
        self.numbered(member.number)
    }

    /// The label as it reads in a sentence.
    fn phrase(&self, member: &Member) -> String {
        format!("right side {}", self.numeral(member.number))
    }

    /// `Π₂`.
    pub fn pure_name(&self, member: &Member) -> String {
        format!("Π{}", lowered(&self.numeral(member.number)))
    }
}

/// `a, b and c`; of many, the first few and how many more.
fn list(mut all: impl Iterator<Item = String>) -> String {
    let mut names: Vec<String> = all.by_ref().take(NAMED).collect();
    let rest = all.count();
    names.extend((rest > 0).then(|| format!("{rest} more")));
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

fn head(words: &Words, pair: &Pair) -> String {
    words.short_star(pair.atoms.head().into_iter())
}

pub fn why(words: &Words, labels: &Labels, call: &Call) -> String {
    let left = head(words, &call.left);
    let right = |place: usize| (labels.phrase(&call.right[place]), head(words, &call.right[place].pair));
    match call.clause() {
        Clause::EmpL => "The left side starts with `emp`, which owns no cell and so can go.".into(),
        Clause::EmpR(place) => format!("`emp` stands first in {}; it owns no cell and so can go.", right(place).0),
        Clause::EmpNEmp(place) => {
            let (label, atom) = right(place);
            format!("The left side has no cell left, but {label} still needs `{atom}`, so it cannot match and is dropped.")
        }
        Clause::NEmpEmp(place) => {
            format!("The left side still has `{left}`, but {} has no cell left, so it cannot match and is dropped.", right(place).0)
        }
        Clause::EmpEmp if call.right.is_empty() => {
            "No memory and no succedent is left, so this call holds only if the facts on the left are impossible.".into()
        }
        Clause::EmpEmp => {
            "All the memory has been matched, so the facts on the left must imply those of some succedent.".into()
        }
        Clause::Empty => format!(
            "No succedent is left to match `{left}`, so this call holds only if the facts on the left are impossible."
        ),
        Clause::CellCell => format!(
            "Every side starts with a single cell, so `{left}` is crossed off, and a succedent can match only if its own first cell has the same address and value."
        ),
        Clause::CellArray(place) => {
            let (label, atom) = right(place);
            format!("The left side starts with the cell `{left}`, but {label} starts with `{atom}`. So that array gives up its first cell, which may hold the same value.")
        }
        Clause::ArrayCell(place) => {
            let (label, atom) = right(place);
            format!("The left side starts with `{left}`, but {label} starts with the cell `{atom}`. So the array gives up its first cell, whose unknown value gets a fresh name.")
        }
        Clause::ArrayArray => format!(
            "Every side starts with an array, so each loses as many cells as the shortest has, and there is a case for each way in which `{left}` and the others can compare in length."
        ),
    }
}

/// What sets a case apart; nothing if it is the only one.
pub fn case_name(words: &Words, labels: &Labels, call: &Call, case: &Int) -> String {
    match (call.clause(), case.to_i64()) {
        (Clause::CellArray(place), case) => {
            let member = &call.right[place];
            let array = head(words, &member.pair);
            match case {
                Some(0) => format!("`{array}` has one cell"),
                Some(1) => format!("`{array}` has several cells"),
                _ => format!("`{array}` ends before it starts, so {} is dropped", labels.phrase(member)),
            }
        }
        (Clause::ArrayCell(_), Some(0)) => format!("`{}` has several cells", head(words, &call.left)),
        (Clause::ArrayCell(_), _) => format!("`{}` has one cell", head(words, &call.left)),
        (Clause::ArrayArray, _) => {
            let Shortest { family, members } = call.shortest(case);
            let chosen = list(
                call.right
                    .iter()
                    .zip(&members)
                    .filter(|(_, is)| **is)
                    .map(|(member, _)| labels.phrase(member)),
            );
            match family {
                Family::Left if chosen.is_empty() => "the left array is the shortest".into(),
                Family::Left if members.iter().all(|is| *is) => "the arrays have one length".into(),
                Family::Left => format!("the left array is the shortest, together with {chosen}"),
                Family::Right => format!("the shortest array is in {chosen}"),
                Family::Backwards => format!("the array in {chosen} ends before it starts, and is false"),
            }
        }
        _ => String::new(),
    }
}

/// What a step of bookkeeping has done.
fn tidied(words: &Words, labels: &Labels, call: &Call) -> String {
    let right = |place: usize| labels.phrase(&call.right[place]);
    let deed = match call.clause() {
        Clause::EmpNEmp(place) => {
            format!("dropped {}, which still needs `{}`", right(place), head(words, &call.right[place].pair))
        }
        Clause::NEmpEmp(place) => format!("dropped {}, which has no cell left", right(place)),
        Clause::EmpR(place) => format!("skipped `emp` in {}", right(place)),
        _ => "skipped `emp` on the left".into(),
    };
    format!("({}) has {deed}", call.clause().name())
}

/// How the current call, at `path`, came about. Unless it is `exact`, it tells of all the bookkeeping that the stepper
/// has passed over, and of the step before that.
pub fn arrival(words: &Words, labels: &Labels, cursor: &Cursor, path: &[Int], exact: bool) -> String {
    if cursor.depth() == 0 {
        return format!(
            "Sorted entailment {} starts here. P reads all sides from low addresses to high, crosses off the memory that matches, and notes the facts that this takes. Each alternative on the right is a succedent.",
            &path[0] + Int::ONE
        );
    }
    let above: Vec<&Call> =
        cursor.ancestors().map(|node| &node.call).take(if exact { 1 } else { usize::MAX }).collect();
    let passed = above.iter().take_while(|call| is_bookkeeping(call.clause())).count();
    let deeds = list(above[..passed].iter().rev().map(|call| tidied(words, labels, call)));
    let Some(before) = above.get(passed) else { return format!("After {deeds}.") };
    let mut text = format!("After ({})", before.clause().name());
    if !before.case_count().is_one() {
        text += &format!(
            ", in the case that {}",
            case_name(words, labels, before, &path[cursor.depth() - passed])
        );
    }
    if passed == 0 { text + "." } else { format!("{text}. Then {deeds}.") }
}

/// What has become of the parts of the entailment that the first call does not have.
pub fn missing(words: &Words, entailment: &Entailment, Labels { goal, sorted }: &Labels) -> Vec<String> {
    let mut notes = Vec::new();
    if goal.succedents.len() < entailment.succedents.len() {
        notes.push(
            "A right side that says nothing of memory has moved into the facts on the left, negated.".into(),
        );
    }
    if !goal.frame.is_empty() {
        notes.push(format!("F has taken `{}` from both sides.", words.short_star(goal.frame.iter())));
    }
    let has_no_order =
        |place: &usize| sorted.kept.binary_search_by_key(place, |(succedent, _)| *succedent).is_err();
    let gone = (0..goal.succedents.len()).filter(has_no_order);
    let gone = list(gone.map(|place| format!("right side {}", goal.succedents[place].index + 1)));
    if !gone.is_empty() {
        notes.push(format!("U has dropped {gone}, which can never match here. “Sort and prune” says why."));
    }
    notes
}
