//! The steps of a decision, for a reader.

use std::fmt::Write;

use super::Interrupted;
use super::induction::proof_of;
use crate::budget::Budget;
use crate::entailment::direct::{self, Encoding};
use crate::entailment::induction::{self, Evidence};
use crate::entailment::translation::{Clash, Cursor, Order, Pair, Sorted, Unfolding};
use crate::entailment::{Goal, Method, Reason, Strategy, method_for};
use crate::heap::predicate::InductiveEntailment;
use crate::heap::{Atom, Entailment, Problem, SymbolicHeap};
use crate::presburger::Int;
use crate::report::describe;
use crate::syntax::{Printer, Reading, Style};

/// A single formula is cut, visibly, past this many bytes.
const LONGEST_FORMULA: usize = 4 << 20;

struct Transcript<'a> {
    entailment: &'a Entailment,
    print: Printer<'a>,
    budget: &'a Budget,
    out: &'a mut dyn Write,
    /// How many sorted entailments have been printed.
    sorted: usize,
}

type Written = Result<(), Interrupted>;

/// Writes the steps of each direction that is an entailment of symbolic heaps, and of any other that there are none.
pub fn steps_of(reading: &Reading, strategy: Strategy, budget: &Budget, out: &mut dyn Write) -> Written {
    for (place, problem) in [&reading.problem].into_iter().chain(&reading.converse).enumerate() {
        write!(out, "{}", if place > 0 { "\nThe converse: " } else { "" })?;
        match problem {
            Problem::Symbolic(entailment) => steps(entailment, strategy, budget, out)?,
            Problem::General(sequent) | Problem::Mixed(sequent) => {
                writeln!(
                    out,
                    "{}",
                    Printer::of(sequent, Style::Unicode).within(LONGEST_FORMULA).sequent(sequent)
                )?;
                writeln!(out, "\nP does not apply, since this is not an entailment of symbolic heaps.")?;
            }
            Problem::Inductive(entailment) => proofs(entailment, budget, out)?,
        }
    }
    Ok(())
}

/// Writes the definitions and the proof that the verdict rests on. If that is not by induction, one that is may follow.
fn proofs(entailment: &InductiveEntailment, budget: &Budget, out: &mut dyn Write) -> Written {
    let print = Printer::new(&entailment.names, Style::Unicode).with_predicates(&entailment.predicates);
    writeln!(out, "{}\n", print.within(LONGEST_FORMULA).inductive(entailment))?;
    write!(out, "{}", Printer::definitions(&entailment.predicates, Style::Unicode))?;
    let induction::Verdict::Valid(evidence) = induction::decide(entailment, budget) else {
        return Ok(budget.check()?);
    };
    let mut write = |heading: &str, evidence: &Evidence| {
        writeln!(out, "\n{heading}")?;
        let mut sentences = proof_of(entailment, evidence, Style::Unicode, budget).into_iter();
        sentences.try_for_each(|(depth, sentence)| {
            writeln!(out, "{}{}", "  ".repeat(depth + 1), sentence.replace('`', ""))
        })
    };
    match evidence {
        Evidence::Segments(_) => write("By paths:", &evidence)?,
        Evidence::Invariants(_) => write("By what each predicate implies:", &evidence)?,
        Evidence::Induction(_) => {}
    }
    if let Some(proved) = induction::by_induction(entailment, &evidence, budget) {
        write("By unfolding, matching and induction:", &Evidence::Induction(proved))?;
    }
    Ok(())
}

/// Writes what F removes, and then what the method does. The translation gives its sorted entailments and every call
/// of P, one on a line after its path; the direct method gives its three conditions. [`Method::Auto`] gives what each
/// method that applies does.
fn steps(entailment: &Entailment, strategy: Strategy, budget: &Budget, out: &mut dyn Write) -> Written {
    let print = Printer::new(&entailment.names, Style::Unicode).within(LONGEST_FORMULA);
    writeln!(out, "{}", print.entailment(entailment))?;
    let is_direct = method_for(entailment, strategy, budget)? == Method::Direct;
    let mut transcript = Transcript { entailment, print, budget, out, sorted: 0 };
    for (index, antecedent) in entailment.antecedents.iter().enumerate() {
        if entailment.antecedents.len() > 1 {
            writeln!(
                transcript.out,
                "\nCase {} of the antecedent: {}",
                index + 1,
                transcript.print.heap(antecedent)
            )?;
        }
        let goal = Goal::new(entailment, index, strategy.frame, budget)?;
        transcript.preparation(&goal, strategy.frame)?;
        if is_direct {
            transcript.conditions(&goal)?;
        }
        if strategy.method == Method::Direct {
            continue;
        }
        let outside = goal.existential_sizes().next();
        if let Some(array) = outside {
            writeln!(transcript.out, "\nNote: {}.", describe(&Reason::SizeCondition(array), entailment))?;
        }
        if outside.is_none() || strategy.method == Method::Translation {
            transcript.translation(Unfolding::new(goal, strategy.prune, budget)?, outside.is_none())?;
        }
    }
    Ok(())
}

impl Transcript<'_> {
    fn preparation(&mut self, goal: &Goal, frame: bool) -> Written {
        let Transcript { out, print, .. } = self;
        for succedent in self.entailment.succedents.iter().filter(|succedent| succedent.spatial.is_none()) {
            self.budget.tick()?;
            writeln!(out, "The pure succedent {} moves to the left, negated.", print.heap(succedent))?;
        }
        for succedent in &goal.succedents {
            for (var, term) in &succedent.defined {
                self.budget.tick()?;
                let (name, term) = (print.name(*var), print.term(&term.clone().into()));
                writeln!(out, "In succedent {}, {term} is put for {name}.", succedent.index + 1)?;
            }
        }
        match (frame, goal.frame.is_empty()) {
            (false, _) => writeln!(out, "F is off.")?,
            (true, true) => writeln!(out, "F finds no frame.")?,
            (true, false) => writeln!(out, "F takes {} from both sides.", print.star(&goal.frame))?,
        }
        Ok(())
    }

    fn conditions(&mut self, goal: &Goal) -> Written {
        let Transcript { out, print, .. } = self;
        let encoding = Encoding::new(goal, self.budget)?;
        writeln!(
            out,
            "\nThe direct method seeks a state in which the antecedent holds and no succedent does."
        )?;
        if let Some(cell) = direct::obstacle(goal, &encoding.contents) {
            writeln!(out, "Note: {}.", describe(&Reason::CellNotSimple(cell), self.entailment))?;
        }
        writeln!(out, "  The antecedent holds when {}", print.pure(&encoding.antecedent))?;
        for (succedent, conditions) in goal.succedents.iter().zip(&encoding.succedents) {
            self.budget.check()?;
            let names: Vec<_> = conditions.exists.iter().map(|var| print.name(*var)).collect();
            let bound =
                if names.is_empty() { String::new() } else { format!(", for some {},", names.join(", ")) };
            writeln!(out, "  Succedent {} holds when{bound}", succedent.index + 1)?;
            writeln!(out, "    (1) it is well-formed:       {}", print.pure(&conditions.well_formed))?;
            writeln!(out, "    (2) the addresses are equal: {}", print.pure(&conditions.addresses))?;
            writeln!(out, "    (3) the values are equal:    {}", print.pure(&conditions.values))?;
        }
        Ok(())
    }

    /// The atoms in the given order, which may be only the start of one.
    fn ordered(&self, atoms: &[Atom], order: &[usize]) -> String {
        let chosen: Vec<Atom> = order.iter().map(|place| atoms[*place].clone()).collect();
        self.print.star(&chosen)
    }

    fn dropped(&self, atoms: &[Atom], prefix: &[usize]) -> String {
        match prefix {
            [] => "every order".into(),
            _ => format!("the orders that start with {}", self.ordered(atoms, prefix)),
        }
    }

    fn translation(&mut self, mut unfolding: Unfolding, judges_leaves: bool) -> Written {
        let mut orders = unfolding.orders();
        while let Some(order) = unfolding.next_order(&mut orders)? {
            match order {
                Order::Dropped(prefix) => {
                    let dropped = self.dropped(&unfolding.goal.atoms, &prefix);
                    writeln!(self.out, "\nU drops, of the antecedent, {dropped}: unsatisfiable.")?;
                }
                Order::Kept(order) => {
                    let sorted = unfolding.sorted(&order)?;
                    self.sorted_entailment(&mut unfolding, &sorted)?;
                    self.calls(&mut unfolding, &sorted, judges_leaves)?;
                }
            }
        }
        Ok(())
    }

    fn sorted_entailment(&mut self, unfolding: &mut Unfolding, sorted: &Sorted) -> Written {
        self.sorted += 1;
        let left = self.ordered(&unfolding.goal.atoms, &sorted.order);
        writeln!(
            self.out,
            "\nSorted entailment {}, with the atoms in order of address: {left} ⊢",
            self.sorted
        )?;
        for (succedent, order) in &sorted.kept {
            self.budget.tick()?;
            let succedent = &unfolding.goal.succedents[*succedent];
            let spatial = Some(order.iter().map(|place| succedent.atoms[*place].clone()).collect());
            let heap =
                SymbolicHeap { exists: succedent.exists.clone(), pure: succedent.pure.clone(), spatial };
            writeln!(self.out, "    {}", self.print.heap(&heap))?;
        }
        if sorted.kept.is_empty() {
            writeln!(self.out, "    false")?;
        }
        for (succedent, prefix) in &sorted.dropped {
            self.budget.tick()?;
            let why = match unfolding.clash(&sorted.order, *succedent)? {
                Clash::Pure => "it contradicts the antecedent or itself",
                Clash::Addresses => "it cannot have the same addresses",
                Clash::Values => "a cell would hold two values",
                Clash::Order => "its atoms cannot lie in that order",
            };
            let succedent = &unfolding.goal.succedents[*succedent];
            let dropped = self.dropped(&succedent.atoms, prefix);
            writeln!(self.out, "  U drops, of succedent {}, {dropped}: {why}.", succedent.index + 1)?;
        }
        Ok(())
    }

    fn pair(&self, pair: &Pair) -> String {
        let atoms: Vec<Atom> = pair.atoms.iter().cloned().collect();
        format!("{}, {}", self.print.pure(&pair.conjunction()), self.print.star(&atoms))
    }

    fn calls(&mut self, unfolding: &mut Unfolding, sorted: &Sorted, judges_leaves: bool) -> Written {
        let mut cursor = Cursor::new(unfolding.root(sorted)?);
        loop {
            let node = cursor.node().clone();
            let (call, clause) = (&node.call, node.call.clause());
            let path: String = cursor.path().iter().map(|case| format!(".{}", case + Int::ONE)).collect();
            let left = self.pair(&call.left);
            write!(self.out, "{}{path} ({}) P({left}, {{", self.sorted, clause.name())?;
            for (place, member) in call.right.iter().enumerate() {
                self.budget.check()?;
                let pair = self.pair(&member.pair);
                write!(self.out, "{}({pair})", if place > 0 { ", " } else { "" })?;
            }
            writeln!(self.out, "}})")?;
            self.budget.check()?;
            if node.is_pruned() {
                writeln!(self.out, "    is true: Π is unsatisfiable.")?;
            } else if clause.is_leaf() {
                writeln!(self.out, "    = {}", self.print.pure(&call.leaf(&unfolding.goal)))?;
                if judges_leaves {
                    let fails = unfolding.refute(&node)?.is_some();
                    writeln!(self.out, "    which {}.", if fails { "fails" } else { "holds" })?;
                }
            } else {
                let unlisted = &cursor.branches(unfolding)?.unlisted;
                if !unlisted.is_zero() {
                    writeln!(
                        self.out,
                        "    has {unlisted} more cases than follow; their Π is unsatisfiable."
                    )?;
                }
            }
            if !cursor.advance(unfolding)? {
                return Ok(());
            }
        }
    }
}
