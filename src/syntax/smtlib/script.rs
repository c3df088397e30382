//! The commands of a script, carried out in order.

use super::sexp::{self, Sexp, Shape};
use super::signature::{Function, Layout, Signature, Sort};
use super::terms::{Scope, Terms, Value};
use super::unit::{Spellings, Unit};
use crate::heap::Origin;
use crate::syntax::{Diagnostic, Span, quoted};

/// Of one script.
const MOST_CHECKS: usize = 1000;

#[derive(Default)]
pub struct Script {
    pub(super) layout: Layout,
    pub(super) predicates: Vec<Unit>,
    pub(super) assertions: Unit,
    pub checks: Vec<CheckSat>,
}

pub struct CheckSat {
    pub span: Span,
    /// How many assertions come before it.
    pub(super) assertions: usize,
}

/// Whether the last `:status` of a text is `sat` or `unsat`, if it is either.
pub fn status(text: &str) -> Option<bool> {
    let commands = sexp::parse(text).ok()?;
    let status = commands.iter().rev().find_map(|command| match command.list() {
        Ok([name, key, value]) if name.is("set-info") && key.is(":status") => Some(value),
        _ => None,
    })?;
    (status.is("sat") || status.is("unsat")).then(|| status.is("sat"))
}

pub fn no_question() -> Diagnostic {
    Diagnostic::new(&(0..0), "the script has no `(check-sat)`, so it asks nothing")
}

/// Reads a script, as far as its `exit`.
pub fn read(text: &str) -> Result<Script, Diagnostic> {
    let commands = sexp::parse(text)?;
    let mut reader = Reader::default();
    for command in &commands {
        match command.list() {
            Ok([name]) if name.is("exit") => break,
            Ok([name, operands @ ..]) => reader.command(command, name, operands)?,
            _ => return Err(command.error("a command is wanted here, such as `(check-sat)`")),
        }
    }
    if reader.script.checks.is_empty() {
        return Err(no_question());
    }
    Ok(Script { layout: reader.signature.layout, ..reader.script })
}

#[derive(Default)]
struct Reader<'a> {
    script: Script,
    signature: Signature<'a>,
    constants: Vec<Value>,
    predicate_names: Spellings,
    size: usize,
}

impl<'a> Reader<'a> {
    fn terms(&mut self) -> Terms<'a, '_> {
        let Reader { signature, constants, script, size, .. } = self;
        Terms { signature, constants: Some(constants), unit: &mut script.assertions, size, depth: 0 }
    }

    fn command(
        &mut self,
        whole: &'a Sexp<'a>,
        head: &'a Sexp<'a>,
        operands: &'a [Sexp<'a>],
    ) -> Result<(), Diagnostic> {
        let signature = &mut self.signature;
        match (head.symbol()?, operands) {
            ("set-logic" | "set-info" | "set-option", _) => {}
            ("declare-sort", [name, arity @ ..]) => {
                arity.iter().try_for_each(no_parameters)?;
                signature.declare_sort(name, Sort::Declared)?;
            }
            ("define-sort", [name, parameters, sort]) => {
                no_parameters(parameters)?;
                signature.alias(name, signature.sort(sort)?)?;
            }
            ("declare-datatype", [name, constructors]) => {
                let sort = signature.declare_sort(name, Sort::Record)?;
                signature.declare_constructors(sort, constructors)?;
            }
            ("declare-datatypes", [names, bodies]) if names.list()?.len() == bodies.list()?.len() => {
                let mut sorts = Vec::new();
                for declaration in names.list()? {
                    let [name, arity] = declaration.items("(Node 0)")?;
                    no_parameters(arity)?;
                    sorts.push(signature.declare_sort(name, Sort::Record)?);
                }
                for (sort, constructors) in sorts.into_iter().zip(bodies.list()?) {
                    signature.declare_constructors(sort, constructors)?;
                }
            }
            ("declare-heap", _) if !signature.heap.is_empty() => {
                return Err(head.error("the heap is declared already"));
            }
            ("declare-heap", [_, ..]) => operands.iter().try_for_each(|pair| signature.declare_heap(pair))?,
            ("declare-fun", [_, parameters, _]) if !parameters.list()?.is_empty() => {
                return Err(parameters.error("uninterpreted functions are not supported"));
            }
            ("declare-const", [name, sort]) | ("declare-fun", [name, _, sort]) => {
                let own = signature.sort(sort)?;
                signature.declare(name, Function::Constant(self.constants.len()))?;
                let value =
                    self.terms().variable(name.symbol()?, own, Origin::Free, sort, &mut Vec::new())?;
                self.constants.push(value);
            }
            ("define-fun", [name, list, sort, body]) => {
                let (parameters, sort) = (signature.parameters(list)?, signature.sort(sort)?);
                let mut terms = Terms { unit: &mut Unit::default(), ..self.terms() };
                let (_, scope) = terms.bind(&parameters, Origin::Free, list, &Scope::default())?;
                terms.of_sort(sort, body, &scope)?;
                self.signature.declare(name, Function::Macro { parameters, body })?;
            }
            ("define-fun-rec", [name, parameters, sort, body]) => {
                self.define(&[([name, parameters, sort], body)])?;
            }
            ("define-funs-rec", [heads, bodies]) if heads.list()?.len() == bodies.list()?.len() => {
                let heads =
                    heads.list()?.iter().map(|head| head.items("(p ((x Loc)) Bool)").map(<[_; 3]>::each_ref));
                let heads = heads.collect::<Result<Vec<_>, _>>()?;
                self.define(&heads.into_iter().zip(bodies.list()?).collect::<Vec<_>>())?;
            }
            ("assert", [formula]) => {
                let read = self.terms().formula(formula, &Scope::default())?;
                self.script.assertions.formulas.push((read, formula.span.clone()));
            }
            ("check-sat", []) if self.script.checks.len() == MOST_CHECKS => {
                return Err(whole.error(format!("the script is past the limit of {MOST_CHECKS} questions")));
            }
            ("check-sat", []) => {
                let assertions = self.script.assertions.formulas.len();
                self.script.checks.push(CheckSat { span: whole.span.clone(), assertions });
            }
            (name, _) => return Err(head.error(complaint(name))),
        }
        Ok(())
    }

    /// Defines predicates that may call one another.
    fn define(&mut self, group: &[([&'a Sexp<'a>; 3], &'a Sexp<'a>)]) -> Result<(), Diagnostic> {
        for (place, ([name, list, sort], _)) in group.iter().enumerate() {
            let parameters = self.signature.parameters(list)?;
            if self.signature.sort(sort)? != Sort::Bool {
                return Err(sort.error("recursive functions are not supported, other than predicates"));
            }
            if parameters.iter().any(|(_, sort)| *sort == Sort::Bool) {
                return Err(list.error("a predicate's parameter of sort `Bool` is not supported"));
            }
            let number = self.script.predicates.len() + place;
            self.signature.declare(name, Function::Predicate { number, parameters })?;
        }
        for ([name, list, _], body) in group {
            let (parameters, mut unit) = (self.signature.parameters(list)?, Unit::default());
            let mut terms = Terms { unit: &mut unit, constants: None, ..self.terms() };
            let (parameters, scope) = terms.bind(&parameters, Origin::Free, list, &Scope::default())?;
            let formula = terms.formula(body, &scope)?;
            unit.formulas.push((formula, body.span.clone()));
            (unit.name, unit.parameters) = (self.predicate_names.fresh(name.symbol()?), parameters);
            self.script.predicates.push(unit);
        }
        Ok(())
    }
}

fn no_parameters(arity: &Sexp) -> Result<(), Diagnostic> {
    match &arity.shape {
        Shape::Numeral("0") => Ok(()),
        Shape::List(parameters) if parameters.is_empty() => Ok(()),
        _ => Err(arity.error("sorts with parameters are not supported")),
    }
}

fn complaint(command: &str) -> String {
    let example = match command {
        "declare-sort" => "Loc 0",
        "define-sort" => "Number () Int",
        "declare-datatype" => "Node ((node (next Loc)))",
        "declare-datatypes" => "((Node 0)) (((node (next Loc))))",
        "declare-heap" => "(Loc Node)",
        "declare-const" => "x Loc",
        "declare-fun" => "x () Loc",
        "define-fun" | "define-fun-rec" => "p ((x Loc)) Bool BODY",
        "define-funs-rec" => "((p ((x Loc)) Bool)) (BODY)",
        "assert" => "FORMULA",
        "check-sat" => return "`check-sat` takes no arguments".into(),
        _ => return format!("the command {} is not supported", quoted(command)),
    };
    format!("this should look like `({command} {example})`")
}
