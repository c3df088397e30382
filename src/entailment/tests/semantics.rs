//! The heap semantics as a question for z3, with the contents as an unknown function. It shares nothing with the
//! searches or the kernel.

use crate::heap::{Atom, Entailment, Pure, Relation, SymbolicHeap};
use crate::presburger::{Linear, Var};

fn term(term: &Linear) -> String {
    let number =
        |n: &crate::presburger::Int| if n.is_negative() { format!("(- {})", -n) } else { n.to_string() };
    let products = term.monomials().iter().map(|(var, factor)| format!(" (* {} v{})", number(factor), var.0));
    format!("(+ 0 {}{})", number(term.constant()), products.collect::<String>())
}

fn exists(vars: &[Var], body: String) -> String {
    let each = |shape: fn(u32) -> String| vars.iter().map(|var| shape(var.0)).collect::<String>();
    let (sorted, natural) = (each(|var| format!("(v{var} Int)")), each(|var| format!("(<= 0 v{var})")));
    if vars.is_empty() { body } else { format!("(exists ({sorted}) (and {natural} {body}))") }
}

fn pure(formula: &Pure) -> String {
    let each = |parts: &[Pure]| parts.iter().map(pure).collect::<Vec<_>>().join(" ");
    match formula {
        Pure::Bool(value) => value.to_string(),
        Pure::Compare(left, relation, right) => {
            let symbol = match relation {
                Relation::Eq => "=",
                Relation::Ne => "distinct",
                Relation::Lt => "<",
                Relation::Le => "<=",
                Relation::Gt => ">",
                Relation::Ge => ">=",
            };
            format!("({symbol} {} {})", term(left), term(right))
        }
        Pure::Remainder(left, modulus, right) => {
            format!("(= (mod {} {modulus}) {})", term(left), term(right))
        }
        Pure::Not(body) => format!("(not {})", pure(body)),
        Pure::And(parts) => format!("(and true {})", each(parts)),
        Pure::Or(parts) => format!("(or false {})", each(parts)),
        Pure::Implies(premise, conclusion) => format!("(=> {} {})", pure(premise), pure(conclusion)),
        Pure::Exists(vars, body) => exists(vars, pure(body)),
        Pure::Forall(vars, body) => format!("(not {})", exists(vars, format!("(not {})", pure(body)))),
    }
}

fn spans(heap: &SymbolicHeap) -> Vec<(String, String)> {
    heap.atoms().iter().filter_map(Atom::ends).map(|(first, last)| (term(first), term(last))).collect()
}

/// That `heap` holds on the addresses of `left`. Two unions of spans are equal if they agree wherever a span starts
/// or has just ended.
fn holds(heap: &SymbolicHeap, left: &SymbolicHeap) -> String {
    let mut parts: Vec<String> = heap.pure.iter().map(pure).collect();
    let (own, given) = (spans(heap), spans(left));
    for (place, (first, last)) in own.iter().enumerate() {
        parts.push(format!("(<= 1 {first} {last})"));
        parts
            .extend(own[..place].iter().map(|(from, to)| format!("(or (< {to} {first}) (< {last} {from}))")));
    }
    for atom in heap.atoms() {
        if let Atom::Cell { address, value } = atom {
            parts.push(format!("(= (abs (heap {})) {})", term(address), term(&value[0])));
        }
    }
    for (first, last) in own.iter().chain(&given).filter(|_| heap.spatial.is_some() && own != given) {
        for point in [first.clone(), format!("(+ 1 {last})")] {
            let has = |spans: &[(String, String)]| {
                spans.iter().map(|(from, to)| format!(" (<= {from} {point} {to})")).collect::<String>()
            };
            parts.push(format!("(= (or false{}) (or false{}))", has(&own), has(&given)));
        }
    }
    format!("(and true {})", parts.join(" "))
}

/// A script that is satisfiable exactly if the entailment, with one antecedent and one field, is invalid.
pub fn script(entailment: &Entailment) -> String {
    let ([left], 1) = (&entailment.antecedents[..], entailment.width) else { panic!("{entailment:?}") };
    let mut script = "(declare-fun heap (Int) Int)".to_string();
    for var in entailment.names.free().chain(left.exists.iter().copied()) {
        script += &format!("(declare-const v{0} Int)(assert (<= 0 v{0}))", var.0);
    }
    script += &format!("(assert {})", holds(left, left));
    for right in &entailment.succedents {
        script += &format!("(assert (not {}))", exists(&right.exists, holds(right, left)));
    }
    script
}
