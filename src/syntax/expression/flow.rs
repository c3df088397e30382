//! Infers which names stand for sequences. What nothing makes a sequence is a number.
//!
//! Variables and parameters are the nodes of a graph, and being a sequence flows along its edges: both ways across
//! `=` and `!=`, and from a parameter to its argument. It starts where only a sequence can stand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Expr, Kind, Level, Operator, Prefix};
use crate::syntax::signatures::Signatures;

#[derive(Default)]
pub struct Flow {
    /// For each node, whether it is a sequence, and the nodes that then are too.
    nodes: Vec<(bool, Vec<usize>)>,
    free: FxHashMap<String, usize>,
    /// By predicate and place.
    parameters: FxHashMap<(usize, usize), usize>,
}

impl Flow {
    fn add(&mut self) -> usize {
        self.nodes.push((false, Vec::new()));
        self.nodes.len() - 1
    }

    fn mark(&mut self, node: usize) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            self.nodes[node].0 = true;
            pending.append(&mut self.nodes[node].1);
        }
    }

    fn edge(&mut self, from: usize, to: usize) {
        if self.nodes[from].0 { self.mark(to) } else { self.nodes[from].1.push(to) }
    }

    fn free(&mut self, name: &str) -> usize {
        self.free.get(name).copied().unwrap_or_else(|| {
            let node = self.add();
            self.free.insert(name.to_owned(), node);
            node
        })
    }

    fn parameter(&mut self, key: (usize, usize)) -> usize {
        let node = self.parameters.get(&key).copied().unwrap_or_else(|| self.add());
        *self.parameters.entry(key).or_insert(node)
    }

    /// Gives a free variable its sort.
    pub fn declare(&mut self, name: &str, is_sequence: bool) {
        let node = self.free(name);
        if is_sequence {
            self.mark(node);
        }
    }

    /// From here on, the free variables are the parameters of this predicate.
    pub fn begin_definition(&mut self, predicate: usize, parameters: &[String]) {
        let node = |(place, name): (usize, &String)| (name.clone(), self.parameter((predicate, place)));
        self.free = parameters.iter().enumerate().map(node).collect();
    }

    pub fn is_sequence_parameter(&self, predicate: usize, place: usize) -> bool {
        self.parameters.get(&(predicate, place)).is_some_and(|node| self.nodes[*node].0)
    }

    /// Adds what the formula says. Returns the places in it of the names that are sequences, as far as is known.
    pub fn sequences(&mut self, text: &str, formula: &Expr, signatures: &Signatures) -> FxHashSet<usize> {
        if self.nodes.is_empty() && !may_start_flow(text, formula) {
            return FxHashSet::default();
        }
        let mut walk = Walk { flow: self, text, signatures, bound: FxHashMap::default(), uses: Vec::new() };
        walk.visit(formula);
        let uses = walk.uses;
        uses.into_iter().filter(|(_, node)| self.nodes[*node].0).map(|(place, _)| place).collect()
    }
}

fn may_start_flow(text: &str, expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Call(..) | Kind::Length(_))
        || expr.is_plainly_sequence(text)
        || expr.kind.operands().iter().any(|operand| may_start_flow(text, operand))
}

/// Whether a name that nothing binds can stand for the empty sequence.
pub fn is_epsilon(name: &str) -> bool {
    matches!(name, "ε" | "ϵ")
}

struct Walk<'a> {
    flow: &'a mut Flow,
    text: &'a str,
    signatures: &'a Signatures,
    bound: FxHashMap<&'a str, Vec<usize>>,
    /// The place of each name, and its node.
    uses: Vec<(usize, usize)>,
}

impl Walk<'_> {
    /// Returns the node of the expression, if it is a variable.
    fn visit(&mut self, expr: &Expr) -> Option<usize> {
        let expr = expr.unparenthesised(self.text);
        match &expr.kind {
            Kind::Name | Kind::Pattern => {
                let name = self.text[expr.span.clone()].trim_start_matches('?');
                let node = match self.bound.get(name).and_then(|nodes| nodes.last()) {
                    Some(node) => *node,
                    None if is_epsilon(name) && !self.flow.free.contains_key(name) => return None,
                    None => self.flow.free(name),
                };
                self.uses.push((expr.span.start, node));
                return Some(node);
            }
            Kind::Prefixed(Prefix::Bind(binder), body) => {
                let names = || binder.variables.iter().map(|span| &self.text[span.clone()]);
                names().for_each(|name| self.bound.entry(name).or_default().push(self.flow.add()));
                self.visit(body);
                let names = binder.variables.iter().map(|span| &self.text[span.clone()]);
                names.for_each(|name| _ = self.bound.get_mut(name).and_then(Vec::pop));
            }
            Kind::Length(inner) | Kind::Reversed(inner) => self.sequence(inner),
            Kind::Chain(Level::Sequence, parts, operators) => {
                for (at, part) in parts.iter().enumerate() {
                    match operators.get(at) {
                        Some((Operator::Cons, _)) => _ = self.visit(part),
                        _ => self.sequence(part),
                    }
                }
            }
            Kind::Chain(Level::Relation, sides, operators)
                if operators.iter().all(|it| it.0.is_equation()) =>
            {
                let all = self.flow.add();
                for side in sides {
                    if side.unparenthesised(self.text).is_plainly_sequence(self.text) {
                        self.flow.mark(all);
                    }
                    if let Some(node) = self.visit(side) {
                        self.flow.edge(all, node);
                        self.flow.edge(node, all);
                    }
                }
            }
            Kind::Call(name, operands) => self.call(&self.text[name.clone()], operands),
            kind => kind.operands().iter().for_each(|operand| _ = self.visit(operand)),
        }
        None
    }

    fn sequence(&mut self, expr: &Expr) {
        if let Some(node) = self.visit(expr) {
            self.flow.mark(node);
        }
    }

    fn call(&mut self, name: &str, operands: &[Expr]) {
        let arguments = Expr::arguments(operands, self.text);
        let predicate = self.signatures.find(name, arguments.len());
        for (place, argument) in arguments.into_iter().enumerate() {
            let (Some(node), Some(predicate)) = (self.visit(argument), predicate) else { continue };
            let parameter = self.flow.parameter((predicate, place));
            if self.signatures.takes_sequence(predicate, place) {
                self.flow.mark(parameter);
            }
            self.flow.edge(parameter, node);
        }
    }
}
