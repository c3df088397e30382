//! What is printed reads back as the same formula.

use super::generate::{KINDS, sequent};
use crate::heap::{Assertion, Atom, Names, Origin, Pure, Sequent};
use crate::presburger::{Linear, Var};
use crate::syntax::{Printer, Style, read_either};
use crate::testing::rounds;

/// A formula as a tree, in which it does not show how `&`, `|` and `*` are grouped, or which parts count as pure.
#[derive(Debug, PartialEq)]
struct Tree(String, Vec<Tree>);

struct Shape<'a> {
    sequent: &'a Sequent,
    bound: Vec<Var>,
}

/// The same formula, with its outermost connective as one of assertions.
fn lifted(pure: &Pure) -> Option<Assertion> {
    let lift = |part: &Pure| Assertion::Pure(part.clone());
    Some(match pure {
        Pure::Not(body) => Assertion::Not(lift(body).into()),
        Pure::And(parts) => Assertion::And(parts.iter().map(lift).collect()),
        Pure::Or(parts) => Assertion::Or(parts.iter().map(lift).collect()),
        Pure::Implies(premise, conclusion) => {
            Assertion::Implies(lift(premise).into(), lift(conclusion).into())
        }
        Pure::Exists(vars, body) => Assertion::Exists(vars.clone(), lift(body).into()),
        Pure::Forall(vars, body) => Assertion::Forall(vars.clone(), lift(body).into()),
        _ => return None,
    })
}

impl Shape<'_> {
    fn term(&self, term: &Linear) -> Tree {
        let names: &Names = &self.sequent.names;
        let name = |var: Var| match self.bound.iter().position(|other| *other == var) {
            Some(depth) => depth.to_string(),
            None if names.origin(var) == Origin::Anonymous => "_".into(),
            None => names.name(var).to_string(),
        };
        let mut monomials: Vec<_> = term.monomials().iter().map(|(var, c)| (name(*var), c)).collect();
        monomials.sort();
        Tree(format!("{monomials:?} + {}", term.constant()), Vec::new())
    }

    fn tree(&mut self, assertion: &Assertion) -> Tree {
        let label = match assertion {
            Assertion::Pure(Pure::Compare(left, relation, right)) => {
                return Tree(format!("{relation:?}"), vec![self.term(left), self.term(right)]);
            }
            Assertion::Pure(pure) => match lifted(pure) {
                Some(lifted) => return self.tree(&lifted),
                None => format!("{pure:?}"),
            },
            Assertion::Atom(atom) => {
                let kind = if let Atom::Array { .. } = atom { "array" } else { "cell or emp" };
                return Tree(kind.into(), atom.terms().map(|term| self.term(term)).collect());
            }
            Assertion::Variable(place) => self.sequent.variables[*place].clone(),
            Assertion::Exists(vars, body) | Assertion::Forall(vars, body) => {
                let depth = self.bound.len();
                self.bound
                    .extend(vars.iter().filter(|var| self.sequent.names.origin(**var) != Origin::Anonymous));
                let quantifier = if let Assertion::Exists(..) = assertion { "Ex" } else { "All" };
                let body = self.tree(body);
                return self.bound.drain(depth..).fold(body, |inner, _| Tree(quantifier.into(), vec![inner]));
            }
            Assertion::Iff(one, other) => {
                let ways = [(one, other), (other, one)]
                    .map(|(from, to)| Assertion::Implies(from.clone(), to.clone()));
                return self.tree(&Assertion::And(ways.into()));
            }
            Assertion::And(_) => "&".into(),
            Assertion::Or(_) => "|".into(),
            Assertion::Star(_) => "*".into(),
            other => format!("{:?}", std::mem::discriminant(other)),
        };
        let is_associative = ["&", "|", "*"].contains(&&*label);
        let parts = assertion.operands().into_iter().map(|part| self.tree(part));
        let parts =
            parts.flat_map(|part| if is_associative && part.0 == label { part.1 } else { vec![part] });
        let mut parts: Vec<Tree> = parts.collect();
        // The reader works out `true` and `false` among pure operands.
        for (connective, neutral) in [("&", true), ("|", false)] {
            let is = |part: &Tree, truth: bool| label == connective && part.0 == format!("Bool({truth})");
            if parts.iter().any(|part| is(part, !neutral))
                || parts.iter().all(|part| is(part, neutral)) && label == connective
            {
                let truth = parts.iter().all(|part| is(part, neutral)) == neutral;
                return Tree(format!("Bool({truth})"), Vec::new());
            }
            parts.retain(|part| !is(part, neutral));
        }
        if is_associative && parts.len() == 1 { parts.remove(0) } else { Tree(label, parts) }
    }
}

fn trees(sequent: &Sequent) -> [Tree; 2] {
    [&sequent.antecedent, &sequent.succedent].map(|side| Shape { sequent, bound: Vec::new() }.tree(side))
}

#[test]
fn every_connective_reads_back_in_every_style() {
    for (seed, kind) in (0..rounds(170)).flat_map(|seed| KINDS.map(|kind| (seed, kind))) {
        let original = sequent(seed, kind);
        for style in [Style::Ascii, Style::Unicode, Style::Latex] {
            let text = Printer::of(&original, style).sequent(&original);
            let again = read_either(&text, 0..text.len()).unwrap_or_else(|error| panic!("{text}: {error:?}"));
            assert_eq!(trees(&again.sequent), trees(&original), "{text}");
        }
    }
}
