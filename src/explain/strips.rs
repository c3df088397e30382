//! A call as strips of memory, aligned by address.
//!
//! Addresses are terms, so the picture is of one model of Π, chosen to be telling: the succedents lie over the
//! antecedent where they can, and arrays have several cells. Each succedent then picks its own existentials.
//! A column is a stretch of addresses inside which nothing starts or ends, so its cost does not grow with its size.

use serde::Serialize;
use tsify::Tsify;

use super::reasons::Labels;
use super::step::{earlier, replaced};
use super::words::{Binding, Words, free_variables};
use crate::budget::{Budget, Stop};
use crate::entailment::Goal;
use crate::entailment::translation::{Call, Member, Node, Pair};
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

/// A model of `given` and of as many of the wishes as can be granted, in their order.
fn grant(logic: &mut Lowered, mut given: Formula, wishes: &[Formula]) -> Result<Option<Assignment>, Stop> {
    let Some(mut model) = logic.satisfy(given, &Assignment::default())? else { return Ok(None) };
    for wish in wishes {
        let both = logic.and([given, *wish]);
        if let Some(better) = logic.satisfy(both, &model)? {
            (given, model) = (both, better);
        }
    }
    Ok(Some(model))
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
    Ok((grant(logic, premise, &all)?, each))
}

/// What all the pictures of one step have in common.
pub struct Easel<'a> {
    pub words: &'a Words<'a>,
    pub labels: &'a Labels<'a>,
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
    Easel { labels, goal, budget, usual, .. }: &Easel,
    (call, before): (&'a Call, Option<&'a Call>),
    members: &[&'a Member],
) -> Result<Vec<Placed<'a>>, Stop> {
    let logic = &mut Lowered::new(call.next_fresh, budget);
    let (Some(store), each) = sample(logic, call, members, usual)? else { return Ok(Vec::new()) };

    // Outside the size condition a guard in Π can fix an existential.
    let guarded = free_variables(&call.left.conjunction());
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
        let model = grant(logic, given, &wishes[1..])?;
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

impl Placed<'_> {
    /// The atoms that are drawn: the place of each, its first address, and the one after its last.
    fn drawn(&self) -> Vec<(usize, &Atom, Int, Int)> {
        let Some(model) = &self.model else { return Vec::new() };
        let ends = |(place, atom)| {
            let (first, last) = Atom::ends(atom)?;
            Some((place, atom, first.value(model), last.value(model) + Int::ONE))
        };
        self.pair.atoms.iter().enumerate().filter_map(ends).take(ATOMS_IN_A_ROW).collect()
    }

    fn strip(&self, words: &Words, edges: &[Int]) -> Strip {
        let column = |address: &Int| edges.partition_point(|edge| edge < address);
        let new_atoms = replaced(self.pair, self.before).unwrap_or(0);
        let block = |(place, atom, start, end): (usize, &Atom, Int, Int)| Block {
            kind: if matches!(atom, Atom::Cell { .. }) { "cell" } else { "array" },
            text: words.atom(atom),
            from: column(&start),
            to: column(&end),
            changed: place < new_atoms,
        };
        let note = match spans(self.pair).count() {
            0 => Some("no cells left".into()),
            _ if self.model.is_none() => Some("cannot exist here".into()),
            count => (count > ATOMS_IN_A_ROW).then(|| format!("and {} more", count - ATOMS_IN_A_ROW)),
        };
        Strip { label: self.label.clone(), blocks: self.drawn().into_iter().map(block).collect(), note }
    }
}

impl<'a> Easel<'a> {
    /// For the calls below `first`, whose picture shows `members`.
    pub fn new(
        words: &'a Words,
        labels: &'a Labels,
        goal: &'a Goal,
        (first, members): (&Call, &[&Member]),
        budget: Budget,
    ) -> Easel<'a> {
        let model = sample(&mut Lowered::new(first.next_fresh, &budget), first, members, &[])
            .ok()
            .and_then(|(model, _)| model);
        let values = |model: Assignment| {
            shared_variables(goal, first, members)
                .into_iter()
                .map(|var| (var, model.get(var).clone()))
                .collect()
        };
        Easel { words, labels, goal, budget, usual: model.map(values).unwrap_or_default() }
    }

    /// The picture of a call, given with the one before it. There is none of a pruned call, of one without memory,
    /// or when the budget runs out: the table says all that the picture does.
    pub fn strips(&self, node: &Node, before: Option<&Call>, members: &[&Member]) -> Option<Strips> {
        if node.is_pruned() {
            return None;
        }
        let placed = place(self, (&node.call, before), members).ok()?;
        let mut edges: Vec<Int> =
            placed.iter().flat_map(Placed::drawn).flat_map(|(.., start, end)| [start, end]).collect();
        edges.sort();
        edges.dedup();
        let rows: Vec<Strip> = placed.iter().map(|row| row.strip(self.words, &edges)).collect();
        let column = |(place, pair): (usize, &[Int])| Column {
            address: pair[0].to_string(),
            cells: (&pair[1] - &pair[0]).to_string(),
            used: rows
                .iter()
                .flat_map(|row| &row.blocks)
                .any(|block| (block.from..block.to).contains(&place)),
        };
        let columns: Vec<Column> = edges.windows(2).enumerate().map(column).collect();
        let shared = shared_variables(self.goal, &node.call, members);
        let sample = self.words.bindings(shared, placed.first()?.model.as_ref()?);
        (!columns.is_empty()).then_some(Strips { columns, rows, sample })
    }
}
