//! A call as strips of memory, aligned by address.
//!
//! Addresses are terms, so the picture is of one model of Π, chosen to be telling: the succedents lie over the
//! antecedent where they can, and arrays have several cells. Each succedent then picks its own existentials.
//! A column is a stretch of addresses inside which nothing starts or ends, so its cost does not grow with its size.

use serde::Serialize;
use tsify::Tsify;

use super::changes::{earlier, replaced};
use super::sentences::Labels;
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::entailment::translation::{Call, Member, Node, Pair};
use crate::explain::words::{Binding, Words};
use crate::heap::{Atom, Logic, Lowered, Relation};
use crate::presburger::{Assignment, Formula, Int, Linear, Var};

const ATOMS_IN_A_ROW: usize = 8;

#[derive(Serialize, Tsify)]
pub struct Column {
    pub address: String,
    pub cells: String,
    /// Whether some atom covers it.
    pub used: bool,
}

#[derive(Serialize, Tsify)]
pub struct Block {
    #[tsify(type = r#""cell" | "array""#)]
    pub kind: &'static str,
    pub text: String,
    /// Its first column, and the one after its last.
    pub from: usize,
    pub to: usize,
    pub changed: bool,
}

#[derive(Serialize, Tsify)]
pub struct Strip {
    pub label: String,
    pub blocks: Vec<Block>,
    /// What is not drawn, and why.
    pub note: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct Strips {
    pub columns: Vec<Column>,
    pub rows: Vec<Strip>,
    /// The values that the picture is drawn for.
    pub sample: Vec<Binding>,
}

/// A row before its columns are known.
struct Placed<'a> {
    label: String,
    pair: &'a Pair,
    before: Option<&'a Pair>,
    /// Absent if its atoms cannot be laid out.
    model: Option<Assignment>,
}

fn spans(pair: &Pair) -> impl Iterator<Item = (&Linear, &Linear)> {
    pair.atoms.iter().filter_map(Atom::ends).map(|(first, last)| (first.linear(), last.linear()))
}

fn address_variables(pair: &Pair) -> impl Iterator<Item = Var> {
    spans(pair).take(ATOMS_IN_A_ROW).flat_map(|(first, last)| first.vars().chain(last.vars()))
}

/// That the atoms can exist in their order.
fn in_order(logic: &mut Lowered, pair: &Pair) -> Result<Formula, Stop> {
    let mut previous = Linear::default();
    logic.all(spans(pair), |logic, (first, last)| {
        let parts = [logic.compare(&previous, Relation::Lt, first), logic.compare(first, Relation::Le, last)];
        previous = last.clone();
        Ok(logic.and(parts))
    })
}

/// What a member should satisfy, the most important first.
fn wishes(logic: &mut Lowered, left: &Pair, right: &Pair) -> Result<Vec<Formula>, Stop> {
    let mut wishes = vec![in_order(logic, right)?];
    if let (Some((start, _)), Some((right_start, _))) = (spans(left).next(), spans(right).next()) {
        wishes.push(logic.compare(start, Relation::Eq, right_start));
    }
    if let (Some((_, end)), Some((_, right_end))) = (spans(left).last(), spans(right).last()) {
        wishes.push(logic.compare(end, Relation::Eq, right_end));
    }
    wishes.push(logic.pure(&right.conjunction())?);
    Ok(wishes)
}

/// A telling model of the call's Π, and the wishes of each member. It is the `usual` one where that fits the call.
fn sample(
    logic: &mut Lowered,
    call: &Call,
    members: &[&Member],
    usual: &[(Var, Int)],
) -> Result<(Option<Assignment>, Vec<Vec<Formula>>), Stop> {
    let each: Vec<_> =
        members.iter().map(|member| wishes(logic, &call.left, &member.pair)).collect::<Result<_, _>>()?;
    let same = logic.all(usual, |logic, (var, value)| {
        Ok(logic.compare(&(*var).into(), Relation::Eq, &value.clone().into()))
    })?;
    let mut all = [vec![same], each.concat()].concat();
    let pairs = [&call.left].into_iter().chain(members.iter().map(|member| &member.pair));
    for (first, last) in
        pairs.flat_map(|pair| spans(pair).take(ATOMS_IN_A_ROW)).filter(|(first, last)| first != last)
    {
        all.push(logic.compare(first, Relation::Lt, last));
    }
    let premise = logic.pure(&call.left.conjunction())?;
    Ok((logic.grant(premise, &all)?, each))
}

/// What all the pictures of one step have in common.
pub struct StripPainter<'a> {
    words: &'a Words<'a>,
    labels: &'a Labels<'a>,
    goal: &'a Goal,
    budget: Budget,
    /// The values that the first call of the sorted entailment is drawn for, so that memory stays put from step to step.
    usual: Vec<(Var, Int)>,
}

/// The variables in the addresses of a picture that no succedent chooses for itself.
fn shared_variables(goal: &Goal, call: &Call, members: &[&Member]) -> Vec<Var> {
    let own = |member: &&Member| {
        let succedent = &goal.succedents[member.succedent];
        address_variables(&member.pair).filter(|var| !succedent.binds(*var)).collect::<Vec<_>>()
    };
    address_variables(&call.left).chain(members.iter().flat_map(own)).collect()
}

fn place<'a>(
    StripPainter { labels, goal, budget, usual, .. }: &StripPainter,
    (call, before): (&'a Call, Option<&'a Call>),
    members: &[&'a Member],
) -> Result<Vec<Placed<'a>>, Stop> {
    let logic = &mut Lowered::new(call.next_fresh, budget);
    let (Some(store), each) = sample(logic, call, members, usual)? else { return Ok(Vec::new()) };

    // Outside the size condition a guard in Π can fix an existential.
    let guarded = call.left.conjunction().free_variables();
    let mut rows = Vec::new();
    for (member, wishes) in members.iter().zip(&each) {
        let mut given = vec![wishes[0]];
        let binds = |var: &Var| goal.succedents[member.succedent].binds(*var) && !guarded.contains(var);
        let mut shared: Vec<Var> = wishes.iter().flat_map(|wish| logic.formulas.variables(*wish)).collect();
        shared.extend(address_variables(&member.pair));
        for var in shared.into_iter().filter(|var| !binds(var)) {
            given.push(logic.compare(&var.into(), Relation::Eq, &store.get(var).clone().into()));
        }
        let given = logic.and(given);
        let model = logic.grant(given, &wishes[1..])?;
        rows.push(Placed {
            label: labels.of(member),
            pair: &member.pair,
            before: earlier(member, before),
            model,
        });
    }
    let left = Placed {
        label: "left".into(),
        pair: &call.left,
        before: before.map(|call| &call.left),
        model: Some(store),
    };
    rows.insert(0, left);
    Ok(rows)
}

/// The atoms of one strip at their addresses, before the columns are known.
pub struct Row {
    label: String,
    /// Each with its first address, and the one after its last.
    blocks: Vec<(Block, Int, Int)>,
    note: Option<String>,
}

impl Row {
    /// The atoms come by increasing address, each with its text and whether it has changed. Without a model they cannot
    /// be laid out.
    pub fn new<'a>(
        label: String,
        atoms: impl Iterator<Item = (&'a Atom, String, bool)>,
        model: Option<&Assignment>,
    ) -> Row {
        let (mut blocks, mut count) = (Vec::new(), 0);
        for (atom, text, changed) in atoms {
            let Some((first, last)) = atom.ends() else { continue };
            count += 1;
            if let Some(model) = model.filter(|_| count <= ATOMS_IN_A_ROW) {
                let kind = if matches!(atom, Atom::Cell { .. }) { "cell" } else { "array" };
                let block = Block { kind, text, from: 0, to: 0, changed };
                blocks.push((block, first.value(model), last.value(model) + Int::ONE));
            }
        }
        let note = match count {
            0 => Some("no cells left".into()),
            _ if model.is_none() => Some("cannot exist here".into()),
            _ => (count > ATOMS_IN_A_ROW).then(|| format!("and {} more", count - ATOMS_IN_A_ROW)),
        };
        Row { label, blocks, note }
    }
}

impl Strips {
    /// There are none if no row has a block.
    pub(super) fn new(rows: Vec<Row>, sample: Vec<Binding>) -> Option<Strips> {
        let mut edges: Vec<Int> = rows
            .iter()
            .flat_map(|row| &row.blocks)
            .flat_map(|(_, start, end)| [start.clone(), end.clone()])
            .collect();
        edges.sort();
        edges.dedup();
        let column_of = |address: &Int| edges.partition_point(|edge| edge < address);
        let placed = |(block, start, end)| Block { from: column_of(&start), to: column_of(&end), ..block };
        let strip = |Row { label, blocks, note }| Strip {
            label,
            blocks: blocks.into_iter().map(placed).collect(),
            note,
        };
        let rows: Vec<Strip> = rows.into_iter().map(strip).collect();
        let column = |(place, pair): (usize, &[Int])| Column {
            address: pair[0].to_string(),
            cells: (&pair[1] - &pair[0]).to_string(),
            used: rows
                .iter()
                .flat_map(|row| &row.blocks)
                .any(|block| (block.from..block.to).contains(&place)),
        };
        let columns: Vec<Column> = edges.windows(2).enumerate().map(column).collect();
        (!columns.is_empty()).then_some(Strips { columns, rows, sample })
    }
}

impl Placed<'_> {
    fn row(&self, words: &Words) -> Row {
        let new_atoms = replaced(self.pair, self.before).unwrap_or(0);
        let atoms = self
            .pair
            .atoms
            .iter()
            .enumerate()
            .map(|(place, atom)| (atom, words.atom(atom), place < new_atoms));
        Row::new(self.label.clone(), atoms, self.model.as_ref())
    }
}

impl<'a> StripPainter<'a> {
    /// For the calls below `first`, whose picture shows `members`.
    pub fn new(
        words: &'a Words,
        labels: &'a Labels,
        goal: &'a Goal,
        (first, members): (&Call, &[&Member]),
        budget: Budget,
    ) -> StripPainter<'a> {
        let model = sample(&mut Lowered::new(first.next_fresh, &budget), first, members, &[])
            .ok()
            .and_then(|(model, _)| model);
        let values = |model: Assignment| {
            shared_variables(goal, first, members)
                .into_iter()
                .map(|var| (var, model.get(var).clone()))
                .collect()
        };
        StripPainter { words, labels, goal, budget, usual: model.map(values).unwrap_or_default() }
    }

    /// The picture of a call, given with the one before it. There is none of a pruned call, of one without memory,
    /// or when the budget runs out: the table says all that the picture does.
    pub fn strips(&self, node: &Node, before: Option<&Call>, members: &[&Member]) -> Option<Strips> {
        if node.is_pruned() {
            return None;
        }
        let placed = place(self, (&node.call, before), members).ok()?;
        let shared = shared_variables(self.goal, &node.call, members);
        let sample = self.words.bindings(shared, placed.first()?.model.as_ref()?);
        Strips::new(placed.iter().map(|placed| placed.row(self.words)).collect(), sample)
    }
}
