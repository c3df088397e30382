//! Checks the sorts of a term, expands its macros, and gives its value.
//!
//! Invariant: a formula that is named by `let` or passed to a macro is read anew at each use, so no two quantifiers
//! bind one variable. A largest pure part of a formula is one `Assertion::Pure`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::sexp::{Sexp, Shape};
use super::signature::{Function, Parameters, Signature, Sort};
use super::unit::Unit;
use crate::heap::{Assertion, Atom, Origin, Pure, Relation, Term, Token, Tuple};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::limits::{MOST_DEPTH, MOST_DIGITS};
use crate::syntax::{Diagnostic, quoted};

/// Of the terms of a script, once its macros are expanded.
pub const MOST_TERMS: usize = 2_000_000;

#[derive(Clone)]
pub enum Value {
    Formula(Assertion),
    Scalar(Sort, Term),
    /// A constructor with its fields.
    Record(usize, Tuple),
}

enum Binding<'a> {
    Value(Value),
    Formula(&'a Sexp<'a>, Scope<'a>),
}

type Bindings<'a> = FxHashMap<&'a str, Binding<'a>>;

#[derive(Clone, Default)]
pub struct Scope<'a>(Option<Rc<(Bindings<'a>, Scope<'a>)>>);

impl<'a> Scope<'a> {
    fn with(&self, bindings: Bindings<'a>) -> Scope<'a> {
        Scope(Some(Rc::new((bindings, self.clone()))))
    }

    fn get(&self, name: &str) -> Option<&Binding<'a>> {
        let (bindings, outer) = self.0.as_deref()?;
        bindings.get(name).or_else(|| outer.get(name))
    }
}

pub struct Terms<'a, 'b> {
    pub signature: &'b Signature<'a>,
    /// The value of each constant, unless this is the definition of a predicate.
    pub constants: Option<&'b [Value]>,
    pub unit: &'b mut Unit,
    /// How many terms the script has had so far.
    pub size: &'b mut usize,
    pub depth: usize,
}

type Read<T> = Result<T, Diagnostic>;

impl<'a> Terms<'a, '_> {
    /// A new variable of the sort, or one for each field. They are added to `vars`.
    pub fn variable(
        &mut self,
        name: &str,
        sort: Sort,
        origin: Origin,
        at: &Sexp,
        vars: &mut Vec<Var>,
    ) -> Read<Value> {
        let signature = self.signature;
        let constructor = signature.sole_constructor(sort);
        self.grow(constructor.map_or(1, |number| signature.constructors[number].fields.len()), at)?;
        let mut scalar = |sort: &Sort| {
            let var = self.unit.add(name, origin);
            self.unit.integers.extend((*sort == Sort::Int).then_some(var));
            vars.push(var);
            Term::from(var)
        };
        Ok(match (sort, constructor) {
            (_, Some(number)) => {
                Value::Record(number, signature.constructors[number].fields.iter().map(scalar).collect())
            }
            (Sort::Record(_), None) => {
                return Err(at.error("variables of a datatype with several constructors are not supported"));
            }
            (Sort::Bool, _) => {
                Value::Formula(Assertion::Pure(Pure::Compare(scalar(&sort), Relation::Ne, 0.into())))
            }
            _ => Value::Scalar(sort, scalar(&sort)),
        })
    }

    /// The variables that stand for these names, and the scope in which they do.
    pub fn bind(
        &mut self,
        names: &Parameters<'a>,
        origin: Origin,
        at: &Sexp,
        outer: &Scope<'a>,
    ) -> Read<(Vec<Var>, Scope<'a>)> {
        let (mut vars, mut bindings) = (Vec::new(), Bindings::default());
        for (name, sort) in names {
            let value = self.variable(name, *sort, origin, at, &mut vars)?;
            if bindings.insert(name, Binding::Value(value)).is_some() {
                return Err(at.error(format!("{} is bound twice here", quoted(name))));
            }
        }
        Ok((vars, outer.with(bindings)))
    }

    fn grow(&mut self, terms: usize, at: &Sexp) -> Read<()> {
        *self.size += terms;
        if *self.size > MOST_TERMS {
            return Err(at.error(format!("written out, the script is past the limit of {MOST_TERMS} terms")));
        }
        Ok(())
    }

    fn sort_of(&self, value: &Value) -> Sort {
        match value {
            Value::Formula(_) => Sort::Bool,
            Value::Scalar(sort, _) => *sort,
            Value::Record(constructor, _) => self.signature.constructors[*constructor].sort,
        }
    }

    pub fn of_sort(&mut self, sort: Sort, sexp: &'a Sexp<'a>, scope: &Scope<'a>) -> Read<Value> {
        let value = self.value(sexp, scope)?;
        if self.sort_of(&value) != sort {
            let [found, wanted] = [self.sort_of(&value), sort].map(|sort| self.signature.name(sort));
            return Err(sexp.error(format!("this has the sort {found}, and {wanted} is wanted")));
        }
        Ok(value)
    }

    pub fn formula(&mut self, sexp: &'a Sexp<'a>, scope: &Scope<'a>) -> Read<Assertion> {
        let Value::Formula(formula) = self.of_sort(Sort::Bool, sexp, scope)? else {
            unreachable!("by its sort")
        };
        Ok(formula)
    }

    fn formulas(&mut self, sexps: &'a [Sexp<'a>], scope: &Scope<'a>) -> Read<Vec<Assertion>> {
        sexps.iter().map(|sexp| self.formula(sexp, scope)).collect()
    }

    /// The fields of each term, one after another.
    fn fields(
        &mut self,
        sorts: impl Iterator<Item = Sort>,
        sexps: &'a [Sexp<'a>],
        scope: &Scope<'a>,
    ) -> Read<Vec<Term>> {
        let mut fields = Vec::new();
        for (sort, sexp) in sorts.zip(sexps) {
            fields.extend(self.of_sort(sort, sexp, scope)?.fields().iter().cloned());
        }
        Ok(fields)
    }

    fn value(&mut self, sexp: &'a Sexp<'a>, scope: &Scope<'a>) -> Read<Value> {
        if self.depth == MOST_DEPTH {
            return Err(sexp.error(format!("written out, the term is nested past the limit of {MOST_DEPTH}")));
        }
        self.depth += 1;
        let value = match &sexp.shape {
            Shape::Numeral(digits) => match (digits.len() <= MOST_DIGITS).then(|| Int::parse(digits, 10)) {
                Some(Some(number)) => Value::Scalar(Sort::Int, number.into()),
                _ => return Err(sexp.error(format!("the numeral is past the limit of {MOST_DIGITS} digits"))),
            },
            Shape::Literal => return Err(sexp.error("decimals, strings and bit vectors are not supported")),
            Shape::Symbol(_) => self.apply(sexp, sexp, &[], scope)?,
            Shape::List(items) => match items.split_first() {
                Some((head, operands)) => self.apply(sexp, head, operands, scope)?,
                None => return Err(sexp.error("a term is wanted here")),
            },
        };
        self.depth -= 1;
        self.grow(value.fields().iter().map(weight).sum::<usize>().max(1), sexp)?;
        Ok(value)
    }

    fn apply(
        &mut self,
        whole: &'a Sexp<'a>,
        head: &'a Sexp<'a>,
        operands: &'a [Sexp<'a>],
        scope: &Scope<'a>,
    ) -> Read<Value> {
        let Shape::Symbol(name) = head.shape else {
            return Err(head.error("indexed and qualified functions are not supported"));
        };
        let takes = |count: usize| match operands.len() {
            given if given == count => Ok(()),
            given => Err(whole.error(format!("{} takes {count} arguments, and has {given}", quoted(name)))),
        };
        match scope.get(name) {
            Some(Binding::Value(value)) => return takes(0).map(|()| value.clone()),
            Some(Binding::Formula(sexp, scope)) => return takes(0).and_then(|()| self.value(sexp, scope)),
            None => {}
        }
        let signature = self.signature;
        match signature.functions.get(name) {
            None => self.built_in(whole, head, operands, scope),
            Some(Function::Constant(number)) => match self.constants {
                Some(constants) => takes(0).map(|()| constants[*number].clone()),
                None => Err(head.error(format!(
                    "a constant in a recursive definition is not supported; make {} a parameter",
                    quoted(name)
                ))),
            },
            Some(Function::Constructor(number)) => {
                let sorts = &signature.constructors[*number].fields;
                takes(sorts.len())?;
                Ok(Value::Record(*number, self.fields(sorts.iter().copied(), operands, scope)?.into()))
            }
            Some(Function::Selector { constructor, field }) => {
                takes(1)?;
                let own = &signature.constructors[*constructor];
                match self.of_sort(own.sort, &operands[0], scope)? {
                    Value::Record(found, fields) if found == *constructor => {
                        Ok(Value::Scalar(own.fields[*field], fields[*field].clone()))
                    }
                    _ => Err(whole.error("a field of another constructor is not supported")),
                }
            }
            Some(Function::Macro { parameters, body }) => {
                takes(parameters.len())?;
                let mut bindings = Bindings::default();
                for ((name, sort), operand) in parameters.iter().zip(operands) {
                    bindings.insert(name, binding(self.of_sort(*sort, operand, scope)?, operand, scope));
                }
                self.value(body, &Scope::default().with(bindings))
            }
            Some(Function::Predicate { number, parameters }) => {
                takes(parameters.len())?;
                let arguments = self.fields(parameters.iter().map(|(_, sort)| *sort), operands, scope)?;
                self.unit.calls.push((*number, arguments));
                Ok(Value::Formula(Assertion::Variable(self.unit.calls.len() - 1)))
            }
        }
    }

    fn built_in(
        &mut self,
        whole: &'a Sexp<'a>,
        head: &'a Sexp<'a>,
        operands: &'a [Sexp<'a>],
        scope: &Scope<'a>,
    ) -> Read<Value> {
        let name = head.symbol()?;
        Ok(Value::Formula(match (name, operands) {
            ("true" | "false", []) => Assertion::Pure(Pure::Bool(name == "true")),
            ("emp" | "sep.emp", []) => Assertion::Atom(Atom::Emp),
            ("_" | "as", [emp, ..]) if emp.is("emp") || emp.is("sep.emp") => Assertion::Atom(Atom::Emp),
            ("as", [nil, sort]) if nil.is("nil") || nil.is("sep.nil") => {
                return match self.signature.sort(sort)? {
                    sort @ Sort::Declared(_) => {
                        Ok(Value::Scalar(sort, Term::spelled(Linear::default(), [Token::Nil])))
                    }
                    _ => Err(sort.error("`nil` needs a declared sort")),
                };
            }
            ("as", [term, sort]) => return self.of_sort(self.signature.sort(sort)?, term, scope),
            ("!", [term, ..]) => return self.value(term, scope),
            ("let", [definitions, body]) => {
                let mut bindings = Bindings::default();
                for definition in definitions.list()? {
                    let [name, term] = definition.items("(x (+ y 1))")?;
                    bindings.insert(name.symbol()?, binding(self.value(term, scope)?, term, scope));
                }
                return self.value(body, &scope.with(bindings));
            }
            ("+" | "-" | "*", [_, ..]) => return self.arithmetic(whole, name, operands, scope),
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, _, ..]) => {
                self.compare(whole, name, operands, scope)?
            }
            ("pto", [address, contents]) => self.cell(address, contents, scope)?,
            ("sep", [only]) => self.formula(only, scope)?,
            ("sep", [_, ..]) => Assertion::Star(self.formulas(operands, scope)?),
            ("wand", [left, right]) => {
                Assertion::Wand(Box::new(self.formula(left, scope)?), Box::new(self.formula(right, scope)?))
            }
            ("not", [body]) => not(self.formula(body, scope)?),
            ("and" | "or", _) => join(self.formulas(operands, scope)?, name == "and"),
            ("=>", [premises @ .., conclusion]) if !premises.is_empty() => {
                let premises = join(self.formulas(premises, scope)?, true);
                join(vec![not(premises), self.formula(conclusion, scope)?], false)
            }
            ("xor", [left, right]) => not(self.iff(left, right, scope)?),
            ("ite", [condition, yes, no]) => {
                let Value::Formula(yes) = self.value(yes, scope)? else {
                    return Err(head.error("`ite` is supported between formulas only"));
                };
                let first = join(vec![self.formula(condition, scope)?, yes], true);
                let second = join(vec![not(self.formula(condition, scope)?), self.formula(no, scope)?], true);
                join(vec![first, second], false)
            }
            ("exists" | "forall", [names, body]) => {
                let (vars, scope) =
                    self.bind(&self.signature.parameters(names)?, Origin::Bound, names, scope)?;
                match (self.formula(body, &scope)?, name == "exists") {
                    (body, _) if vars.is_empty() => body,
                    (Assertion::Pure(body), true) => Assertion::Pure(Pure::Exists(vars, Box::new(body))),
                    (Assertion::Pure(body), false) => Assertion::Pure(Pure::Forall(vars, Box::new(body))),
                    (body, true) => Assertion::Exists(vars, Box::new(body)),
                    (body, false) => Assertion::Forall(vars, Box::new(body)),
                }
            }
            _ => return Err(head.error(format!("{} {}", quoted(name), complaint(name)))),
        }))
    }

    fn arithmetic(
        &mut self,
        whole: &Sexp,
        name: &str,
        operands: &'a [Sexp<'a>],
        scope: &Scope<'a>,
    ) -> Read<Value> {
        let terms = self.fields(std::iter::repeat(Sort::Int), operands, scope)?;
        let mut result =
            if name == "-" && terms.len() == 1 { -terms[0].linear() } else { terms[0].linear().clone() };
        for term in &terms[1..] {
            result = match (name, result.as_constant(), term.as_constant()) {
                ("+", ..) => &result + term.linear(),
                ("-", ..) => &result - term.linear(),
                (_, Some(factor), _) => term.times(factor),
                (_, _, Some(factor)) => result.times(factor),
                _ => return Err(whole.error("a product of variables is not supported")),
            };
            self.grow(linear_weight(&result), whole)?;
            let mut numbers = result.monomials().iter().map(|(_, number)| number).chain([result.constant()]);
            if numbers.any(|number| number.extra_bytes() > MOST_DIGITS) {
                return Err(whole.error(format!("a number here is past the limit of {MOST_DIGITS} digits")));
            }
        }
        Ok(Value::Scalar(Sort::Int, result.into()))
    }

    fn iff(&mut self, left: &'a Sexp<'a>, right: &'a Sexp<'a>, scope: &Scope<'a>) -> Read<Assertion> {
        let mut implies =
            |from, to| Ok(join(vec![not(self.formula(from, scope)?), self.formula(to, scope)?], false));
        Ok(join(vec![implies(left, right)?, implies(right, left)?], true))
    }

    fn compare(
        &mut self,
        whole: &Sexp,
        name: &str,
        operands: &'a [Sexp<'a>],
        scope: &Scope<'a>,
    ) -> Read<Assertion> {
        let relation = match name {
            "<" => Relation::Lt,
            "<=" => Relation::Le,
            ">" => Relation::Gt,
            ">=" => Relation::Ge,
            _ => Relation::Eq,
        };
        let mut values = vec![match relation {
            Relation::Eq => self.value(&operands[0], scope)?,
            _ => self.of_sort(Sort::Int, &operands[0], scope)?,
        }];
        for operand in &operands[1..] {
            values.push(self.of_sort(self.sort_of(&values[0]), operand, scope)?);
        }
        let mut parts = Vec::new();
        for right in 1..values.len() {
            for left in if name == "distinct" { 0 } else { right - 1 }..right {
                self.grow(
                    values[left].fields().iter().chain(values[right].fields()).map(weight).sum::<usize>() + 1,
                    whole,
                )?;
                let part = match (&values[left], &values[right]) {
                    (Value::Formula(_), _) => self.iff(&operands[left], &operands[right], scope)?,
                    (Value::Record(one, _), Value::Record(other, _)) if one != other => {
                        Assertion::Pure(Pure::Bool(false))
                    }
                    (left, right) => {
                        let pairs = left.fields().iter().zip(right.fields());
                        Assertion::Pure(Pure::all(
                            pairs.map(|(a, b)| Pure::Compare(a.clone(), relation, b.clone())),
                        ))
                    }
                };
                parts.push(if name == "distinct" { not(part) } else { part });
            }
        }
        Ok(join(parts, true))
    }

    fn cell(&mut self, address: &'a Sexp<'a>, contents: &'a Sexp<'a>, scope: &Scope<'a>) -> Read<Assertion> {
        let (location, signature) = (self.value(address, scope)?, self.signature);
        let sort = self.sort_of(&location);
        let Some((_, held)) = signature.heap.iter().find(|(locations, _)| *locations == sort) else {
            let message = format!("no `declare-heap` has made {} a sort of locations", signature.name(sort));
            return Err(address.error(message));
        };
        let contents = self.of_sort(*held, contents, scope)?;
        let constructor = if let Value::Record(constructor, _) = contents { Some(constructor) } else { None };
        let (mut value, layout) = (Tuple::from(contents.fields()), &signature.layout);
        value.resize(layout.width(), 0.into());
        if layout.is_tagged() {
            let kind = layout.kinds.iter().position(|kind| (kind.0, kind.1) == (sort, constructor));
            value[layout.width() - 1] = (kind.expect("each constructor is a kind") as i64).into();
        }
        self.grow(value.len(), address)?;
        Ok(Assertion::Atom(Atom::Cell { address: location.fields()[0].clone(), value }))
    }
}

impl Value {
    fn fields(&self) -> &[Term] {
        match self {
            Value::Formula(_) => &[],
            Value::Scalar(_, term) => std::slice::from_ref(term),
            Value::Record(_, fields) => fields,
        }
    }
}

fn weight(term: &Term) -> usize {
    linear_weight(term)
}

/// How many terms a sum counts as.
fn linear_weight(term: &Linear) -> usize {
    term.monomials().iter().map(|(_, factor)| 1 + factor.extra_bytes() / 16).sum::<usize>()
        + term.constant().extra_bytes() / 16
}

fn binding<'a>(value: Value, sexp: &'a Sexp<'a>, scope: &Scope<'a>) -> Binding<'a> {
    match value {
        Value::Formula(_) => Binding::Formula(sexp, scope.clone()),
        value => Binding::Value(value),
    }
}

fn complaint(name: &str) -> &'static str {
    match name {
        "true" | "false" | "emp" | "as" | "!" | "let" | "+" | "-" | "*" | "=" | "distinct" | "<" | "<="
        | ">" | ">=" | "pto" | "sep" | "wand" | "not" | "=>" | "xor" | "ite" | "exists" | "forall" => {
            "has the wrong number of arguments"
        }
        "div" | "mod" | "abs" | "/" | "_" | "match" | "select" | "store" | "to_real" | "to_int" => {
            "is not supported"
        }
        "nil" | "sep.nil" => "needs its sort, as in `(as nil Loc)`",
        _ => "is not declared",
    }
}

fn not(formula: Assertion) -> Assertion {
    match formula {
        Assertion::Pure(pure) => Assertion::Pure(!pure),
        Assertion::Not(body) => *body,
        other => Assertion::Not(Box::new(other)),
    }
}

/// The conjunction or the disjunction, with its pure parts as one.
pub fn join(parts: Vec<Assertion>, conjunction: bool) -> Assertion {
    let (mut pure, mut spatial) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Assertion::Pure(part) => pure.push(part),
            part => spatial.push(part),
        }
    }
    let pure = if conjunction { Pure::all(pure) } else { Pure::any(pure) };
    if spatial.is_empty() || pure != Pure::Bool(conjunction) {
        spatial.insert(0, Assertion::Pure(pure));
    }
    match spatial.len() {
        1 => spatial.remove(0),
        _ if conjunction => Assertion::And(spatial),
        _ => Assertion::Or(spatial),
    }
}
