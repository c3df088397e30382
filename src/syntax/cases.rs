//! Multiplies an assertion out into a disjunction of symbolic heaps, with any calls and equations between sequences.
//! A pure formula keeps its shape.

use super::diagnostic::{Diagnostic, Span};
use super::limits::{MOST_ATOMS, MOST_CASES, MOST_GROWTH, PAST_ATOMS, PAST_GROWTH};
use super::signatures::{Callee, Callees};
use crate::heap::predicate::{Argument, Call, InductiveHeap, Sequence, SequenceFact};
use crate::heap::{Assertion, Atom, Pure, SymbolicHeap, Term};
use crate::presburger::Var;

/// The bytes that a copy takes, for each byte of its text.
const COPY_COST: usize = 4;

/// Why an assertion cannot be multiplied out.
pub enum Unfit {
    /// It has this.
    Shape(&'static str),
    Limit(&'static str),
}

impl Unfit {
    pub fn at(self, span: &Span) -> Diagnostic {
        match self {
            Unfit::Shape(what) => Diagnostic::new(
                span,
                format!("this has to be a disjunction of symbolic heaps, and it has {what}"),
            ),
            Unfit::Limit(message) => Diagnostic::new(span, message),
        }
    }
}

type Multiplied<T> = Result<T, Unfit>;

/// A disjunction.
struct Cases {
    heaps: Vec<InductiveHeap>,
    /// About how long they would be if they were written out.
    bytes: usize,
}

fn conjuncts(pure: Pure) -> Vec<Pure> {
    match pure {
        Pure::Bool(true) => Vec::new(),
        Pure::And(parts) => parts,
        other => vec![other],
    }
}

fn term_bytes(term: &Term) -> usize {
    1 + term.spelling().map_or(term.monomials().len(), <[_]>::len)
}

fn pure_bytes(pure: &Pure) -> usize {
    match pure {
        Pure::Bool(_) => 4,
        Pure::Compare(left, _, right) | Pure::Remainder(left, _, right) => {
            term_bytes(left) + term_bytes(right)
        }
        Pure::Not(body) => 1 + pure_bytes(body),
        Pure::Exists(vars, body) | Pure::Forall(vars, body) => 2 * vars.len() + pure_bytes(body),
        Pure::And(parts) | Pure::Or(parts) => parts.iter().map(pure_bytes).sum(),
        Pure::Implies(premise, conclusion) => pure_bytes(premise) + pure_bytes(conclusion),
    }
}

fn sequence_bytes(sequence: &Sequence) -> usize {
    2 + 2 * sequence.0.len()
}

fn one_case(base: SymbolicHeap, bytes: usize) -> Cases {
    Cases { heaps: vec![InductiveHeap { base, ..InductiveHeap::default() }], bytes }
}

fn pure_case(pure: Pure) -> Cases {
    let bytes = pure_bytes(&pure);
    one_case(SymbolicHeap { pure: conjuncts(pure), ..SymbolicHeap::default() }, bytes)
}

fn atom_case(atom: &Atom) -> Cases {
    let atoms = if *atom == Atom::Emp { Vec::new() } else { vec![atom.clone()] };
    let bytes = atom.terms().map(term_bytes).sum::<usize>().max(3);
    one_case(SymbolicHeap { spatial: Some(atoms), ..SymbolicHeap::default() }, bytes)
}

fn call_case(call: Call) -> Cases {
    let bytes = |argument: &Argument| match argument {
        Argument::Number(term) => term_bytes(term),
        Argument::Sequence(sequence) => sequence_bytes(sequence),
    };
    let mut cases = atom_case(&Atom::Emp);
    cases.bytes += call.arguments.iter().map(bytes).sum::<usize>();
    cases.heaps[0].calls.push(call);
    cases
}

fn fact_case(fact: SequenceFact) -> Cases {
    let mut cases =
        one_case(SymbolicHeap::default(), sequence_bytes(&fact.left) + sequence_bytes(&fact.right));
    cases.heaps[0].sequence_facts.push(fact);
    cases
}

fn union(parts: Vec<Cases>) -> Cases {
    let bytes = parts.iter().map(|part| part.bytes).sum();
    Cases { heaps: parts.into_iter().flat_map(|part| part.heaps).collect(), bytes }
}

fn append(heap: &mut InductiveHeap, other: InductiveHeap) {
    heap.base.exists.extend(other.base.exists);
    heap.base.pure.extend(other.base.pure);
    if let Some(atoms) = other.base.spatial {
        heap.base.spatial.get_or_insert_default().extend(atoms);
    }
    heap.sequence_facts.extend(other.sequence_facts);
    heap.calls.extend(other.calls);
}

pub struct Product<'a> {
    /// The bytes that multiplying out has added.
    pub growth: &'a mut usize,
    /// `true` under a star and assertion variables become calls, and are added here.
    pub callees: &'a mut Callees,
}

impl Product<'_> {
    /// The disjuncts of `facts ∧ assertion`.
    pub fn disjuncts(&mut self, facts: &[Pure], assertion: &Assertion) -> Multiplied<Vec<InductiveHeap>> {
        let cases = self.cases(assertion)?;
        if facts.is_empty() {
            return Ok(cases.heaps);
        }
        Ok(self.multiply(vec![pure_case(Pure::And(facts.to_vec())), cases])?.heaps)
    }

    /// Says of a pure case what it leaves unsaid: that it holds on any heap, unless it is false.
    pub fn make_spatial(&mut self, heap: &mut InductiveHeap) {
        if heap.base.spatial.is_none() && !heap.base.pure.contains(&Pure::Bool(false)) {
            heap.calls.push(self.plain_call(Callee::AnyHeap));
        }
        heap.base.spatial.get_or_insert_default();
    }

    fn plain_call(&mut self, callee: Callee) -> Call {
        Call { predicate: self.callees.number(callee), arguments: Vec::new() }
    }

    fn grow(&mut self, bytes: usize) -> Multiplied<()> {
        *self.growth = self.growth.saturating_add(bytes);
        if *self.growth > MOST_GROWTH { Err(Unfit::Limit(PAST_GROWTH)) } else { Ok(()) }
    }

    fn each(
        &mut self,
        parts: &[Assertion],
        cases: fn(&mut Self, &Assertion) -> Multiplied<Cases>,
    ) -> Multiplied<Vec<Cases>> {
        parts.iter().map(|part| cases(self, part)).collect()
    }

    fn cases(&mut self, assertion: &Assertion) -> Multiplied<Cases> {
        match assertion {
            Assertion::Pure(pure) => Ok(pure_case(pure.clone())),
            Assertion::Atom(atom) => Ok(atom_case(atom)),
            Assertion::Call(call) => Ok(call_case(call.clone())),
            Assertion::Variable(number) => Ok(call_case(self.plain_call(Callee::Unknown(*number)))),
            Assertion::Sequences(fact) => Ok(fact_case(fact.clone())),
            Assertion::Not(body) => self.negated(body),
            Assertion::Implies(premise, conclusion) => {
                Ok(union(vec![self.negated(premise)?, self.cases(conclusion)?]))
            }
            Assertion::Or(parts) => self.each(parts, Self::cases).map(union),
            Assertion::And(parts) => self.each(parts, Self::cases).and_then(|factors| self.conjoin(factors)),
            Assertion::Star(parts) => {
                self.each(parts, Self::cases).and_then(|factors| self.separate(factors))
            }
            Assertion::Exists(vars, body) => self.cases(body).and_then(|cases| self.bind(vars, cases)),
            Assertion::Wand(..) => Err(Unfit::Shape("a magic wand")),
            Assertion::Iff(..) => Err(Unfit::Shape("a `<=>` between formulas that are not arithmetic")),
            Assertion::Forall(..) => Err(Unfit::Shape("an `All` over a formula that is not arithmetic")),
        }
    }

    fn negated(&mut self, assertion: &Assertion) -> Multiplied<Cases> {
        match assertion {
            Assertion::Pure(pure) => Ok(pure_case(!pure.clone())),
            Assertion::Sequences(fact) => Ok(fact_case(SequenceFact { equal: !fact.equal, ..fact.clone() })),
            Assertion::Not(body) => self.cases(body),
            Assertion::And(parts) => self.each(parts, Self::negated).map(union),
            Assertion::Or(parts) => self.each(parts, Self::negated).and_then(|factors| self.conjoin(factors)),
            Assertion::Implies(premise, conclusion) => {
                let factors = vec![self.cases(premise)?, self.negated(conclusion)?];
                self.conjoin(factors)
            }
            _ => Err(Unfit::Shape("a negation of a spatial or quantified formula")),
        }
    }

    fn conjoin(&mut self, factors: Vec<Cases>) -> Multiplied<Cases> {
        let is_spatial = |factor: &&Cases| factor.heaps.iter().any(|heap| heap.base.spatial.is_some());
        if factors.iter().filter(is_spatial).count() > 1 {
            return Err(Unfit::Shape("two spatial parts joined by `&`"));
        }
        self.multiply(factors)
    }

    fn separate(&mut self, mut factors: Vec<Cases>) -> Multiplied<Cases> {
        for heap in factors.iter_mut().flat_map(|factor| &mut factor.heaps) {
            self.make_spatial(heap);
            if heap.calls.is_empty() && heap.base.atoms().is_empty() {
                heap.base.spatial = Some(vec![Atom::Emp]);
            }
        }
        self.multiply(factors)
    }

    fn bind(&mut self, vars: &[Var], mut cases: Cases) -> Multiplied<Cases> {
        let added = (2 * vars.len()).saturating_mul(cases.heaps.len());
        self.grow(added)?;
        cases.bytes += added;
        for InductiveHeap { base, sequence_facts, .. } in &mut cases.heaps {
            if base.spatial.is_some() || !sequence_facts.is_empty() {
                base.exists.splice(..0, vars.iter().copied());
            } else {
                base.pure = conjuncts(Pure::all(std::mem::take(&mut base.pure)).closed_over(vars));
            }
        }
        Ok(cases)
    }

    /// One case for each way to choose a case of every factor.
    fn multiply(&mut self, factors: Vec<Cases>) -> Multiplied<Cases> {
        let mut product = Cases { heaps: vec![InductiveHeap::default()], bytes: 0 };
        for mut factor in factors {
            let (left, right) = (product.heaps.len(), factor.heaps.len());
            if left > 1 && right > 1 && left.saturating_mul(right) > MOST_CASES {
                return Err(Unfit::Limit(
                    "with its disjunctions multiplied out, this is past the limit of 10,000 symbolic heaps",
                ));
            }
            let added =
                product.bytes.saturating_mul(right - 1).saturating_add(factor.bytes.saturating_mul(left - 1));
            self.grow(added.saturating_mul(COPY_COST))?;
            product.bytes += factor.bytes + added;
            if left == 1 && right == 1 {
                append(&mut product.heaps[0], factor.heaps.remove(0));
            } else {
                let copies = |heap| std::iter::repeat_n(heap, right);
                product.heaps = product.heaps.into_iter().flat_map(copies).collect();
                for (heap, other) in product.heaps.iter_mut().zip(factor.heaps.iter().cycle()) {
                    append(heap, other.clone());
                }
            }
            if product.heaps.iter().any(|heap| heap.base.atoms().len() + heap.calls.len() > MOST_ATOMS) {
                return Err(Unfit::Limit(PAST_ATOMS));
            }
        }
        Ok(product)
    }
}
