//! One triple or procedure, compiled with no regard to the procedures that it calls.
//!
//! The specification of a procedure speaks of the values at entry. Where the body changes a parameter, or has a local
//! variable with the name of a logical one, the specification gets a variable of its own: `x₀` for `x`.

use std::collections::{BTreeMap, BTreeSet};

use pest::iterators::Pair;

use super::compiler::{Compiled, Compiler};
use super::context::{Context, parse};
use super::grammar::{Rule, parts};
use crate::heap::predicate::{Argument, InductiveHeap};
use crate::heap::program::{Annotation, Claim, Contract, Instruction, Op, Program, Signature};
use crate::heap::{Names, Origin, Pure, Relation};
use crate::kernel::induction::Syntax;
use crate::presburger::Var;
use crate::syntax::diagnostic::{Diagnostic, Note, Span, quoted};
use crate::syntax::reader::clean;
use crate::syntax::signatures::Callee;
use crate::syntax::text::clean::Clean;
use crate::syntax::text::position::Lines;

#[derive(Clone)]
pub struct Unit {
    /// It has no predicates and no contracts yet.
    pub program: Program,
    /// What the calls in its assertions are numbered by, each with the place of its first call.
    pub callees: Vec<(Callee, Span)>,
    /// The names of its assertion variables.
    pub assertions: Vec<String>,
    pub notes: Vec<Note>,
}

pub struct Procedure {
    /// With what its calls are numbered by. A mistake in the body leaves it intact.
    pub contract: Option<(Contract, Vec<Callee>)>,
    pub unit: Compiled<Unit>,
}

/// `lines` has not passed the start of `span`.
pub fn triple(text: &str, span: Span, context: &Context, lines: Lines) -> Compiled<Unit> {
    let clean = clean(text, span, "triple")?;
    let whole = parse(&clean, clean.text.len(), Rule::triple)?;
    let mut compiler = Compiler::new(text, &clean, context, &whole);
    let mut parts = parts(whole);
    let (pre, post) = parts.next().zip(parts.next_back()).expect("a triple has two assertions");
    let precondition = compiler.assertion(&pre, true)?;
    compiler.emit(Op::Require(precondition), &pre);
    compiler.mark(Some(compiler.span(&pre).end), None, &pre);
    parts.try_for_each(|statement| compiler.statement(statement))?;
    let postcondition = compiler.assertion(&post, false)?;
    compiler.emit(Op::Check(Claim::Postcondition, postcondition), &post);
    compiler.finish(lines)
}

pub fn procedure(text: &str, span: Span, context: &Context, lines: Lines) -> Procedure {
    let clean = match clean(text, span, "procedure") {
        Ok(clean) => clean,
        Err(mistake) => return Procedure { contract: None, unit: Err(mistake) },
    };
    let whole = || {
        let whole = parse(&clean, clean.text.len(), Rule::procedure)?;
        let mut compiler = Compiler::new(text, &clean, context, &whole);
        let (header, body) = (parts(whole.clone()).next(), parts(whole).next_back());
        let mut contract = compiler.header(header.expect("a procedure has a header"))?;
        compiler.body(body.expect("a procedure has a body"), &mut contract)?;
        let mut unit = compiler.finish(lines)?;
        contract.names = unit.program.names.clone();
        unit.program.signature = Some(contract.signature.clone());
        set_apart(&mut unit, &contract, &compiler);
        Ok((contract, unit))
    };
    match whole() {
        Ok((contract, unit)) => {
            let callees = unit.callees.iter().map(|(callee, _)| *callee).collect();
            Procedure { contract: Some((contract, callees)), unit: Ok(unit) }
        }
        Err(mistake) => Procedure { contract: header_alone(text, &clean, context), unit: Err(mistake) },
    }
}

fn header_alone(text: &str, clean: &Clean, context: &Context) -> Option<(Contract, Vec<Callee>)> {
    let mut depth = 0;
    let mut ends = clean.text.match_indices(['{', '}']).filter(|(_, brace)| {
        depth += if *brace == "{" { 1 } else { -1 };
        depth == 0
    });
    let header = parse(clean, ends.nth(1)?.0 + 1, Rule::header).ok()?;
    let mut compiler = Compiler::new(text, clean, context, &header);
    let mut contract = compiler.header(header).ok()?;
    contract.signature.result = Some(compiler.reader.variable("result"));
    contract.names = compiler.reader.finish().0;
    let is_sound = !contract.signature.parameters.iter().any(|var| contract.names.is_sequence(*var));
    is_sound.then_some((contract, compiler.reader.vocabulary.callees.all))
}

fn free_variables(assertion: &Annotation) -> BTreeSet<Var> {
    assertion.iter().flat_map(InductiveHeap::free_variables).collect()
}

impl Compiler<'_> {
    /// The contract has no names yet, and a result only if `ensures` speaks of one.
    fn header(&mut self, header: Pair<Rule>) -> Compiled<Contract> {
        let [name, listed, pre, post] =
            parts(header).collect::<Vec<_>>().try_into().expect("a header has four parts");
        let mut parameters = Vec::new();
        for parameter in parts(listed) {
            let var = self.variable(&parameter)?;
            if parameter.as_str() == "result" {
                return self
                    .refuse(&parameter, "`result` is what a procedure returns, and cannot be a parameter");
            }
            if self.in_code.len() == parameters.len() {
                return self.refuse(&parameter, "two parameters have this name; give each its own");
            }
            parameters.push(var);
        }
        self.declared.clone_from(&parameters);
        let requires = self.assertion(&pre, true)?;
        let known = self.reader.vocabulary.scope.assertions();
        let ensures = self.assertion(&post, false)?;
        let mut logicals = free_variables(&requires);
        parameters.iter().for_each(|var| _ = logicals.remove(var));
        let result = self.reader.vocabulary.scope.is_free("result").then(|| self.reader.variable("result"));
        if result.is_some_and(|result| logicals.contains(&result)) {
            let message = "`result` is what the procedure returns, so only `ensures` can speak of it";
            return Err(Diagnostic::new(&self.place_of("result", &pre), message));
        }
        let is_new =
            |var: &Var| !logicals.contains(var) && !self.in_code.contains_key(var) && result != Some(*var);
        let stranger = free_variables(&ensures).into_iter().find(is_new);
        let scope = &self.reader.vocabulary.scope;
        let stranger = stranger.map(|var| scope.shown(var).to_owned());
        if let Some(name) = stranger.or_else(|| scope.assertions().into_iter().nth(known.len())) {
            let message = format!(
                "{} is no parameter, and `requires` does not mention it; bind it with `Ex`, or write `result` for \
                 the value that is returned",
                quoted(&name)
            );
            return Err(Diagnostic::new(&self.place_of(&name, &post), message));
        }
        self.emit(Op::Require(requires.clone()), &pre);
        self.ensures = Some(self.instruction(Op::Check(Claim::Postcondition, ensures.clone()), &post));
        let signature = Signature { name: name.as_str().to_owned(), parameters, result };
        Ok(Contract {
            signature,
            names: Names::default(),
            logicals: Vec::from_iter(logicals),
            requires,
            ensures,
            keeps_any_heap: false,
        })
    }

    /// Where the name first stands in the assertion.
    fn place_of(&self, name: &str, assertion: &Pair<Rule>) -> Span {
        let (text, start) = (assertion.as_str(), assertion.as_span().start());
        let is_letter = |character: char| character.is_alphanumeric() || "_'".contains(character);
        let is_word =
            |at: &usize| !text[..*at].ends_with(is_letter) && !text[at + name.len()..].starts_with(is_letter);
        let found = text.match_indices(name).map(|(at, _)| at).find(is_word);
        found.map_or(self.span(assertion), |at| self.clean.source(start + at..start + at + name.len()))
    }

    fn body(&mut self, body: Pair<Rule>, contract: &mut Contract) -> Compiled<()> {
        let (start, end) = (body.as_span().start(), body.as_span().end());
        self.mark(Some(self.clean.source(start..start + 1).end), None, &body);
        parts(body).try_for_each(|statement| self.statement(statement))?;
        let Signature { name, result, .. } = &mut contract.signature;
        if self.returns_value || result.is_some() {
            let why = if result.is_some() {
                "`ensures` speaks of `result`"
            } else {
                "it returns a value elsewhere"
            };
            if let Some(span) = &self.bare_return {
                return Err(Diagnostic::new(span, format!("this `return` needs a value, since {why}")));
            }
            if runs_off_the_end(&self.code) {
                let message = format!("a `return` is missing: {} can end here, and {why}", quoted(name));
                return Err(Diagnostic::new(&self.clean.source(end - 1..end), message));
            }
            *result = Some(self.reader.variable("result"));
        }
        self.code.extend(self.ensures.clone());
        Ok(())
    }

    fn finish(&mut self, mut lines: Lines) -> Compiled<Unit> {
        let vocabulary = &self.reader.vocabulary;
        let first_call =
            |callee: &Callee| vocabulary.first_calls.get(callee).unwrap_or(&self.code[0].span).clone();
        let callees = vocabulary.callees.all.iter().map(|callee| (*callee, first_call(callee))).collect();
        let assertions = vocabulary.scope.assertions();
        let (names, _) = self.reader.finish();
        let sequences = self.in_code.iter().filter(|(var, _)| names.is_sequence(**var));
        if let Some((var, span)) = sequences.min_by_key(|(_, span)| span.start) {
            let name = quoted(names.name(*var));
            let message = format!(
                "{name} is a sequence in an assertion, and the code has only numbers; rename one of them"
            );
            return Err(Diagnostic::new(span, message));
        }
        let (mut code, temporaries) = (std::mem::take(&mut self.code), std::mem::take(&mut self.temporaries));
        let mut in_order: Vec<&mut Instruction> = code.iter_mut().collect();
        in_order.sort_by_key(|instruction| instruction.span.start);
        for instruction in in_order {
            let position = lines.locate(instruction.span.start);
            (instruction.line, instruction.column) = (position.line, position.column);
        }
        let variables = names.free().filter(|var| temporaries.binary_search(var).is_err()).collect();
        let mut notes = std::mem::take(&mut self.reader.notes);
        notes.append(&mut self.notes.0);
        notes.sort_by_key(|note| note.span.start);
        let (predicates, contracts) = ([].into(), BTreeMap::new());
        let program = Program { names, variables, temporaries, predicates, code, signature: None, contracts };
        Ok(Unit { program, callees, assertions, notes })
    }
}

/// Whether some way through the code, taking each test to go either way, meets no `return`.
fn runs_off_the_end(code: &[Instruction]) -> bool {
    let mut reached = vec![false; code.len() + 1];
    reached[0] = true;
    for (at, instruction) in code.iter().enumerate() {
        let is_reached = reached[at];
        reached[at + 1] |= match &instruction.op {
            Op::Branch { condition, target } => {
                reached[*target] |= is_reached && *condition != Pure::Bool(false);
                is_reached && *condition != Pure::Bool(true)
            }
            Op::Check(Claim::Postcondition, _) | Op::Repeat { .. } => false,
            _ => is_reached,
        };
    }
    reached[code.len()]
}

/// Gives the specification its own variables, where those of the body mean something else.
fn set_apart(Unit { program, notes, .. }: &mut Unit, contract: &Contract, compiler: &Compiler) {
    let (assigned, at_exit) = (program.assigned(), free_variables(&contract.ensures));
    let mut taken: BTreeSet<String> =
        (0..program.names.count()).map(|var| program.names.name(Var(var)).into()).collect();
    // An assertion of the body may name the value at entry.
    let is_spare = |var: &Var| !compiler.in_code.contains_key(var) && !contract.logicals.contains(var);
    let spare = program.names.free().filter(is_spare).map(|var| (program.names.name(var), var));
    let spare: BTreeMap<&str, Var> = spare.filter(|(_, var)| !program.names.is_sequence(*var)).collect();
    let at_entry = |var: &Var| Some((*var, *spare.get(&*format!("{}₀", program.names.name(*var)))?));
    let named: BTreeMap<Var, Var> = contract.signature.parameters.iter().filter_map(at_entry).collect();
    let mut copy = |var: &Var| {
        if let Some(copy) = named.get(var) {
            return (*var, Argument::Number((*copy).into()));
        }
        let mut name = format!("{}₀", program.names.name(*var));
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        let copy = program.names.add(&name, Origin::Free);
        program.variables.push(copy);
        (*var, Argument::Number(copy.into()))
    };
    let is_changed =
        |var: &&Var| named.contains_key(var) || assigned.binary_search(var).is_ok() && at_exit.contains(var);
    let changed: Vec<_> = contract.signature.parameters.iter().filter(is_changed).map(&mut copy).collect();
    let hidden: Vec<_> =
        contract.logicals.iter().filter(|var| compiler.in_code.contains_key(var)).map(copy).collect();
    for (var, copy) in &hidden {
        let [name, copy] =
            [Some(*var), copy.as_var()].map(|var| var.map_or("", |var| program.names.name(var)));
        let message = format!(
            "In the body `{name}` is a local variable, which has nothing to do with the `{name}` of the specification. \
             That one is shown as `{copy}`. To pass a value, make it a parameter."
        );
        notes.push(Note { message, span: compiler.in_code[var].clone() });
    }
    let both = [&changed[..], &hidden].concat();
    for instruction in &mut program.code {
        match &mut instruction.op {
            Op::Require(requires) => {
                requires.bind(&hidden);
                let equations = changed
                    .iter()
                    .map(|(var, copy)| Pure::Compare((*var).into(), Relation::Eq, copy.magnitude().into()));
                requires.iter_mut().for_each(|disjunct| disjunct.base.pure.extend(equations.clone()));
            }
            Op::Check(Claim::Postcondition, ensures) => ensures.bind(&both),
            _ => {}
        }
    }
}
