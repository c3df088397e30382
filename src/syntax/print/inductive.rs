//! Writes sequences, calls, and the symbolic heaps that have them.

use super::spelling::{in_call, in_sequence};
use super::writer::{AND, COMMA, EXISTS, OR, Out, Place, STAR, relation_symbol};
use crate::heap::Relation;
use crate::heap::predicate::{Argument, Body, Call, InductiveHeap, Piece, Sequence, SequenceFact};
use crate::presburger::Var;

const APPEND: [&str; 3] = [" ++ ", " ++ ", " \\mathbin{+\\!\\!+} "];

fn wholes(sequence: &Sequence) -> impl Iterator<Item = Var> {
    sequence.0.iter().filter_map(|piece| match piece {
        Piece::Whole(var) | Piece::Reversed(var) => Some(*var),
        Piece::Element(_) => None,
    })
}

impl Out<'_> {
    pub fn sequence(&mut self, sequence: &Sequence) {
        // The elements at the end stand between brackets.
        let end = sequence
            .0
            .iter()
            .rposition(|piece| !matches!(piece, Piece::Element(_)))
            .map_or(0, |last| last + 1);
        let (front, back) = sequence.0.split_at(end);
        for (at, piece) in front.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.piece(piece);
            match piece {
                Piece::Element(_) => self.text += " :: ",
                _ if at + 1 < sequence.0.len() => self.symbol(APPEND),
                _ => {}
            }
        }
        if front.is_empty() || !back.is_empty() {
            self.text.push('[');
            self.list(back, COMMA, Self::piece);
            self.text.push(']');
        }
    }

    fn piece(&mut self, piece: &Piece) {
        match piece {
            Piece::Element(term) => self.term(term),
            Piece::Whole(var) => self.var(*var),
            Piece::Reversed(var) => {
                self.word("rev");
                self.bracketed(true, |out| out.var(*var));
            }
        }
    }

    fn make_evident(&mut self, sequence: &Sequence) {
        self.evident.extend(wholes(sequence));
    }

    pub fn sequence_fact(&mut self, SequenceFact { left, equal, right }: &SequenceFact) {
        // `s = t` and `s = [v]` are about numbers, unless something else makes `s` or `t` a sequence.
        let is_vague =
            [left, right].iter().all(|side| matches!(side.0[..], [Piece::Whole(_) | Piece::Element(_)]));
        let needs_proof =
            is_vague && !wholes(left).chain(wholes(right)).any(|var| self.evident.contains(&var));
        self.has_vague_fact |= needs_proof;
        self.sequence(left);
        self.symbol(relation_symbol(if *equal { Relation::Eq } else { Relation::Ne }));
        self.sequence(right);
        if needs_proof && self.shows_sorts {
            self.symbol(APPEND);
            self.text += "[]";
        }
        if !needs_proof || self.shows_sorts {
            [left, right].into_iter().for_each(|side| self.make_evident(side));
        }
    }

    pub fn call(&mut self, call: &Call) {
        let (name, body) = self.naming.predicate(call.predicate);
        match body {
            Some(Body::AnyHeap) => return self.word("true"),
            Some(Body::Unknown) => return self.text += &name,
            _ => self.text += &name,
        }
        self.bracketed(true, |out| {
            out.list(&call.arguments, COMMA, |out, argument| match argument {
                Argument::Number(term) => out.term(term),
                Argument::Sequence(sequence) => {
                    out.make_evident(sequence);
                    out.sequence(sequence)
                }
            })
        });
    }

    pub fn inductive_heap(&mut self, heap: &InductiveHeap) {
        if heap.calls.is_empty() && heap.sequence_facts.is_empty() {
            return self.heap(&heap.base);
        }
        self.count_blanks(&heap.base);
        heap.calls.iter().flat_map(in_call).for_each(|var| self.count_blank(var, 1));
        let sides = heap.sequence_facts.iter().flat_map(|fact| [&fact.left, &fact.right]);
        sides.flat_map(in_sequence).for_each(|var| self.count_blank(var, 2));
        match &self.named(&heap.base.exists)[..] {
            [] => self.inductive_conjuncts(heap),
            named => self.binder(EXISTS, named, |out| out.inductive_conjuncts(heap)),
        }
    }

    fn inductive_conjuncts(&mut self, heap: &InductiveHeap) {
        let (pure, facts, atoms) = (&heap.base.pure, &heap.sequence_facts, heap.base.atoms());
        let count =
            facts.len() + pure.len() + usize::from(heap.base.spatial.is_some() || !heap.calls.is_empty());
        self.list(0..count, AND, |out, at: usize| {
            match (facts.get(at), pure.get(at.wrapping_sub(facts.len()))) {
                (Some(fact), _) => out.sequence_fact(fact),
                (_, Some(conjunct)) => out.pure(conjunct, Place::InAnd),
                _ if heap.calls.is_empty() => out.star(atoms),
                _ => out.list(0..atoms.len() + heap.calls.len(), STAR, |out, at| match atoms.get(at) {
                    Some(atom) => {
                        let is_unknown =
                            matches!(out.naming.predicate(heap.calls[0].predicate).1, Some(Body::Unknown));
                        out.bracketed(
                            is_unknown && at + 1 == atoms.len() && !atom.fields().is_empty(),
                            |out| out.atom(atom),
                        )
                    }
                    None => out.call(&heap.calls[at - atoms.len()]),
                }),
            }
        });
    }

    pub fn inductive_disjunction(&mut self, heaps: &[InductiveHeap]) {
        if heaps.is_empty() {
            self.word("false");
        }
        self.list(heaps, OR, Self::inductive_heap);
    }
}
