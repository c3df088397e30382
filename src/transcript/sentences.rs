//! The sentences for the cases of one antecedent. Formulas stand between backquotes.

use std::cell::RefCell;
use std::collections::BTreeSet;

use crate::entailment::cases::{About, Case, Claim, Premise};
use crate::heap::{Atom, Entailment, Pure, SymbolicHeap, Term, simplified};
use crate::kernel::{Chain, Definition, Proof};
use crate::presburger::{Linear, Substitution, Var};
use crate::syntax::Printer;

/// A list names this many, and counts the rest.
const MOST_LISTED: usize = 8;

/// A case in words.
pub struct Told {
    pub heading: String,
    /// The witnesses, which atoms on the right cover which on the left, and why the rest holds.
    pub sentences: Vec<String>,
    /// The succedent's atoms with the witnesses put in, and the same as the sentences name them.
    pub atoms: Vec<(Atom, Atom)>,
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_LISTED {
        let rest = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(", ")),
        None => String::new(),
    }
}

pub struct Teller<'a> {
    pub entailment: &'a Entailment,
    pub left: &'a SymbolicHeap,
    pub printer: Printer<'a>,
    pub aliases: Substitution,
    pub proof: &'a Proof,
    /// The defined variables that a sentence has used, and no witness of its case has explained.
    pub mentioned: RefCell<BTreeSet<Var>>,
}

impl Teller<'_> {
    fn mention(&self, term: &Linear, explained: &[Var]) {
        self.mentioned.borrow_mut().extend(term.vars().filter(|var| !explained.contains(var)));
    }

    fn term(&self, term: &Linear) -> String {
        format!("`{}`", self.printer.term(&self.aliases.apply(term).into()))
    }

    pub fn fact(&self, fact: &Pure) -> String {
        let mut fact = fact.clone();
        fact.replace(&self.aliases);
        format!("`{}`", self.printer.pure(&fact))
    }

    fn left_atom(&self, place: usize) -> String {
        format!("`{}`", self.printer.atom(&self.left.atoms()[place]))
    }

    /// A premise, as a clause.
    pub fn premise(&self, premise: Premise) -> String {
        match premise {
            Premise::Given(place) => self.fact(&self.left.pure[place]),
            Premise::NotEmpty(atom) => format!("{} has at least one cell", self.left_atom(atom)),
            Premise::Positive(atom) => format!("{} lies above address 0", self.left_atom(atom)),
            Premise::Natural(atom) => format!("{} holds no negative number", self.left_atom(atom)),
            Premise::Room(place) => {
                let room = &self.proof.rooms[place];
                let [needed, first, last] =
                    [&room.needed(self.left.atoms()), &room.first, &room.last].map(|term| self.term(term));
                format!(
                    "{} separate atoms, with {needed} cells in all, fit between {first} and {last}",
                    room.atoms.len()
                )
            }
            Premise::Apart(one, other) => {
                format!("{} shares no cell with {}", self.left_atom(one), self.left_atom(other))
            }
        }
    }

    pub fn since(&self, premises: &[Premise], is_conditional: bool) -> String {
        let case = if is_conditional { " in this case" } else { "" };
        match premises {
            [] => case.into(),
            _ => format!("{case}, since {}", listed(premises.iter().map(|premise| self.premise(*premise)))),
        }
    }

    /// What a defined variable stands for.
    fn meaning(&self, var: Var, explained: &[Var]) -> Option<String> {
        let (vars, definition) =
            self.proof.numbered(self.entailment).find(|(vars, _)| vars.contains(&var.0))?;
        Some(match definition {
            Definition::Contents { address } => {
                self.mention(address, explained);
                format!("{} at {}", self.field((var.0 - vars.start) as usize), self.term(address))
            }
            Definition::Quotient { dividend, divisor } => {
                self.mention(dividend, explained);
                format!("{} divided by {divisor}, rounded down", self.term(dividend))
            }
        })
    }

    fn field(&self, place: usize) -> String {
        if self.entailment.width == 1 { "the value".into() } else { format!("field {}", place + 1) }
    }

    /// A sentence for the defined variables that have been mentioned.
    pub fn definitions(&self) -> Option<String> {
        let mut meanings = Vec::new();
        let next = || self.mentioned.borrow_mut().pop_last();
        while let Some(var) = next() {
            meanings.extend(
                self.meaning(var, &[]).map(|meaning| format!("{} be {meaning}", self.term(&var.into()))),
            );
        }
        meanings.reverse();
        (!meanings.is_empty()).then(|| format!("Let {}.", meanings.join(", and ")))
    }

    pub fn case(&self, case: &Case, count: usize) -> Told {
        let right = &self.entailment.succedents[case.instance.succedent];
        let mut chosen = Substitution::default();
        case.witnesses().for_each(|(var, term)| chosen.define(*var, term.clone()));
        let instantiate = |atom: &Atom| {
            let mut actual = atom.clone();
            actual.replace(&chosen);
            let mut named = actual.clone();
            named.replace(&self.aliases);
            (actual, named)
        };
        let atoms: Vec<(Atom, Atom)> = right.atoms().iter().map(instantiate).collect();
        let own = case.witnesses().filter_map(|(var, term)| {
            term.as_var().filter(|defined| self.aliases.get(*defined).and_then(Linear::as_var) == Some(*var))
        });
        let own: Vec<Var> = own.collect();

        let which = match self.entailment.succedents.len() {
            1 => "the right side holds".to_owned(),
            _ => format!("`{}` holds", self.printer.heap(right)),
        };
        case.condition.iter().for_each(|fact| fact.for_each_term(&mut |term| self.mention(term, &[])));
        let heading = match listed(case.condition.iter().map(|fact| self.fact(&simplified(fact)))) {
            condition if condition.is_empty() || count == 1 => {
                let heaps =
                    if self.entailment.antecedents.len() > 1 { "such heap" } else { "heap of the left side" };
                format!("On every {heaps}, {which}.")
            }
            condition => format!("If {condition}, then {which}."),
        };
        let witnesses =
            case.witnesses().filter_map(|(var, term)| self.witness(*var, term, right, &atoms, &own));
        let mut steps: Vec<String> = Vec::new();
        for step in case.steps.iter().filter_map(|(claim, premises, is_conditional)| {
            self.step(claim, premises, *is_conditional, &atoms, &own)
        }) {
            if !steps.contains(&step) {
                steps.push(step);
            }
        }
        let covers = match right.spatial {
            Some(_) => self.covers(&case.instance.layout.matched, &atoms),
            None => vec!["It is pure, so it asks nothing of the heap.".into()],
        };
        Told { heading, sentences: witnesses.chain(covers).chain(steps).collect(), atoms }
    }

    fn witness(
        &self,
        var: Var,
        term: &Linear,
        right: &SymbolicHeap,
        atoms: &[(Atom, Atom)],
        own: &[Var],
    ) -> Option<String> {
        let name = format!("`{}`", self.printer.name(var));
        if let Some(meaning) =
            term.as_var().filter(|var| own.contains(var)).and_then(|var| self.meaning(var, own))
        {
            return Some(format!("{name} is {meaning}."));
        }
        self.mention(term, own);
        let is_it = |field: &Term| field.as_var() == Some(var);
        let stored = right.atoms().iter().zip(atoms).find_map(|(atom, (actual, _))| {
            let field = self.field(atom.fields().iter().position(is_it)?);
            Some(format!(", {field} at {}", self.term(actual.ends()?.0)))
        });
        Some(match stored {
            Some(stored) => format!("{name} is {}{stored}.", self.term(term)),
            None => format!("For {name}, choose {}.", self.term(term)),
        })
    }

    fn covers(&self, matched: &[(Chain, Chain)], atoms: &[(Atom, Atom)]) -> Vec<String> {
        let sides = matched.iter().map(|(left, right)| {
            let left: Vec<Atom> = left.iter().map(|place| self.left.atoms()[*place].clone()).collect();
            (left, right.iter().map(|place| atoms[*place].1.clone()).collect::<Vec<Atom>>())
        });
        let (same, others): (Vec<_>, Vec<_>) = sides.partition(|(left, right)| left == right);
        let star = |atoms: &[Atom]| format!("`{}`", self.printer.star(atoms));
        let mut covers: Vec<String> = others
            .iter()
            .take(MOST_LISTED)
            .map(|(left, right)| format!("{} covers {}.", star(right), star(left)))
            .collect();
        if others.len() > MOST_LISTED {
            covers.push(format!("{} more parts are covered likewise.", others.len() - MOST_LISTED));
        }
        if matched.is_empty() {
            covers.push("Neither side has a cell.".into());
        } else if !same.is_empty() {
            covers.push(format!("Both sides have {}.", listed(same.iter().map(|(left, _)| star(left)))));
        }
        covers
    }

    /// Whether a succedent has the fact as it stands.
    fn is_written(&self, fact: &Pure) -> bool {
        self.entailment.succedents.iter().any(|right| right.pure.contains(fact))
    }

    /// There is no sentence for what is plain from the terms.
    fn step(
        &self,
        claim: &Claim,
        premises: &[Premise],
        is_conditional: bool,
        atoms: &[(Atom, Atom)],
        own: &[Var],
    ) -> Option<String> {
        let is_plain = premises.is_empty() && (claim.about != About::Fact || is_conditional);
        if is_plain
            || claim.about == About::Witness
                && !premises.iter().any(|premise| matches!(premise, Premise::Given(_)))
        {
            return None;
        }
        claim.pure.for_each_term(&mut |term| self.mention(term, own));
        let (since, atom) =
            (self.since(premises, is_conditional), |place: usize| self.printer.atom(&atoms[place].1));
        Some(match claim.about {
            About::Fact if premises.is_empty() && !self.is_written(&claim.pure) => {
                format!("{} holds by this choice.", self.fact(&claim.pure))
            }
            About::Fact if premises.is_empty() => format!("{} is always true.", self.fact(&claim.pure)),
            About::Fact if matches!(premises, [Premise::Given(place)] if self.left.pure[*place] == claim.pure) =>
            {
                format!("{} is given.", self.fact(&claim.pure))
            }
            About::Fact => format!("{} holds{since}.", self.fact(&claim.pure)),
            About::NotEmpty(place) => format!("`{}` is not empty{since}.", atom(place)),
            About::Alignment => format!("The addresses line up{since}."),
            About::Value(place) => format!("`{}` has the right value{since}.", atom(place)),
            About::Witness => format!("No witness is negative{since}."),
        })
    }
}
