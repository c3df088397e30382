//! What can be printed.

use super::naming::{Naming, Style};
use super::writer::{COMMA, Out, Place};
use crate::heap::predicate::{
    Body, Call, InductiveEntailment, InductiveHeap, Predicate, Sequence, SequenceFact,
};
use crate::heap::{Assertion, Atom, Entailment, Names, Pure, Sequent, SymbolicHeap, Term};
use crate::presburger::Var;

const ENTAILS: [&str; 3] = [" |- ", " ⊢ ", " \\vdash "];

/// Prints the formulas of one entailment.
pub struct Printer<'a> {
    naming: Naming<'a>,
    limit: usize,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names, style: Style) -> Self {
        Printer { naming: Naming::new(names, &[], style), limit: usize::MAX }
    }

    /// For the sequent and its subformulas.
    pub fn of(sequent: &'a Sequent, style: Style) -> Self {
        Printer::new(&sequent.names, style)
            .with_variables(&sequent.variables)
            .with_predicates(&sequent.predicates)
    }

    /// Gives it the names of the assertion variables.
    pub fn with_variables(self, variables: &'a [String]) -> Self {
        let naming = Naming::new(self.naming.names, variables, self.naming.style);
        Printer { naming, ..self }.with_predicates(self.naming.predicates)
    }

    /// Gives it the predicates that calls are numbered by.
    pub fn with_predicates(mut self, predicates: &'a [Predicate]) -> Self {
        self.naming.predicates = predicates;
        self
    }

    /// Writes a cell with several fields as the record `x ↦ a, b`.
    pub fn with_records(mut self) -> Self {
        self.naming.has_records = true;
        self
    }

    /// The definition of `predicates[index]`, without a `;`. `true` and an assertion variable have none.
    pub fn definition(predicates: &[Predicate], index: usize, style: Style) -> Option<String> {
        let Predicate { names, parameters, body: Body::Cases(cases), .. } = &predicates[index] else {
            return None;
        };
        Some(Printer::new(names, style).with_predicates(predicates).print_whole(|out| {
            out.word("pred");
            out.symbol([" ", " ", "\\ "]);
            out.text += &out.naming.predicate(index).0;
            out.bracketed(true, |out| out.list(parameters.iter().copied(), COMMA, Out::var));
            out.text += " = ";
            out.inductive_disjunction(cases);
        }))
    }

    /// Every definition, each with a `;` and a line end.
    pub fn definitions(predicates: &[Predicate], style: Style) -> String {
        let all = (0..predicates.len()).filter_map(|index| Printer::definition(predicates, index, style));
        all.map(|definition| definition + ";\n").collect()
    }

    pub fn sequence(&self, sequence: &Sequence) -> String {
        self.print(|out| out.sequence(sequence))
    }

    pub fn sequence_fact(&self, fact: &SequenceFact) -> String {
        self.print(|out| out.sequence_fact(fact))
    }

    pub fn call(&self, call: &Call) -> String {
        self.print(|out| out.call(call))
    }

    pub fn inductive_heap(&self, heap: &InductiveHeap) -> String {
        self.print(|out| out.inductive_heap(heap))
    }

    pub fn inductive_disjunction(&self, heaps: &[InductiveHeap]) -> String {
        self.print(|out| out.inductive_disjunction(heaps))
    }

    /// The entailment, without its [`Printer::definitions`].
    pub fn inductive(&self, entailment: &InductiveEntailment) -> String {
        let sides = [&entailment.antecedents[..], &entailment.succedents];
        self.print_whole(|out| out.list(sides, ENTAILS, Out::inductive_disjunction))
    }

    /// A text that would be longer than about this many bytes is cut, and ends in `…`.
    pub fn within(self, limit: usize) -> Self {
        Printer { limit, ..self }
    }

    pub fn name(&self, var: Var) -> String {
        self.naming.name_of(var).into_owned()
    }

    pub fn term(&self, term: &Term) -> String {
        self.print(|out| out.term(term))
    }

    pub fn pure(&self, pure: &Pure) -> String {
        self.print(|out| out.pure(pure, Place::Alone))
    }

    /// The formula, in brackets if it needs them beside `∧`.
    pub fn conjunct(&self, pure: &Pure) -> String {
        self.print(|out| out.pure(pure, Place::InAnd))
    }

    pub fn atom(&self, atom: &Atom) -> String {
        self.print(|out| out.atom(atom))
    }

    pub fn star(&self, atoms: &[Atom]) -> String {
        self.print(|out| out.star(atoms))
    }

    pub fn heap(&self, heap: &SymbolicHeap) -> String {
        self.print(|out| out.heap(heap))
    }

    pub fn disjunction(&self, heaps: &[SymbolicHeap]) -> String {
        self.print(|out| out.disjunction(heaps))
    }

    pub fn entailment(&self, entailment: &Entailment) -> String {
        self.print(|out| {
            out.disjunction(&entailment.antecedents);
            out.symbol(ENTAILS);
            out.disjunction(&entailment.succedents);
        })
    }

    pub fn assertion(&self, assertion: &Assertion) -> String {
        self.print(|out| out.side(assertion))
    }

    pub fn sequent(&self, sequent: &Sequent) -> String {
        self.sides(sequent, ENTAILS)
    }

    /// The sequent and its converse.
    pub fn equivalence(&self, sequent: &Sequent) -> String {
        self.sides(sequent, [" -||- ", " ⊣⊢ ", " \\dashv\\vdash "])
    }

    fn sides(&self, sequent: &Sequent, between: [&str; 3]) -> String {
        self.print_whole(|out| out.list([&sequent.antecedent, &sequent.succedent], between, Out::side))
    }

    /// Prints a text that has to show by itself which of its variables are sequences.
    fn print_whole(&self, write: impl Fn(&mut Out)) -> String {
        let mut out = Out::new(&self.naming, self.limit);
        write(&mut out);
        if out.has_vague_fact {
            let evident = std::mem::take(&mut out.evident);
            out = Out::new(&self.naming, self.limit);
            (out.evident, out.shows_sorts) = (evident, true);
            write(&mut out);
        }
        out.finish()
    }

    fn print(&self, write: impl FnOnce(&mut Out)) -> String {
        let mut out = Out::new(&self.naming, self.limit);
        write(&mut out);
        out.finish()
    }
}
