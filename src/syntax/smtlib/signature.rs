//! The sorts and functions that a script declares.

use rustc_hash::FxHashMap;

use super::sexp::{Sexp, Shape};
use crate::syntax::{Diagnostic, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    /// An infinite set with equality alone, by its place among the sorts.
    Declared(usize),
    Record(usize),
}

pub struct Constructor {
    pub sort: Sort,
    pub fields: Vec<Sort>,
}

pub type Parameters<'a> = Vec<(&'a str, Sort)>;

pub enum Function<'a> {
    /// A constant, by its place among them.
    Constant(usize),
    Constructor(usize),
    Selector {
        constructor: usize,
        field: usize,
    },
    Macro {
        parameters: Parameters<'a>,
        body: &'a Sexp<'a>,
    },
    Predicate {
        number: usize,
        parameters: Parameters<'a>,
    },
}

#[derive(Default)]
pub struct Signature<'a> {
    sorts: FxHashMap<&'a str, Sort>,
    sort_names: Vec<&'a str>,
    /// For each record sort, its constructor, unless it has several.
    sole: FxHashMap<usize, usize>,
    pub constructors: Vec<Constructor>,
    pub functions: FxHashMap<&'a str, Function<'a>>,
    /// Each sort of locations, with the sort of what they hold.
    pub heap: Vec<(Sort, Sort)>,
    pub layout: Layout,
}

/// How the kinds of cell fit in one width. If there are several, or one has no field, the last field says which a cell is.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The sort of a kind's locations, its constructor, and the sorts of its fields.
    pub kinds: Vec<(Sort, Option<usize>, Vec<Sort>)>,
}

impl Layout {
    pub fn is_tagged(&self) -> bool {
        self.kinds.len() > 1 || self.kinds.iter().any(|(.., fields)| fields.is_empty())
    }

    pub fn width(&self) -> usize {
        let widest = self.kinds.iter().map(|(.., fields)| fields.len()).max().unwrap_or(0);
        (widest + usize::from(self.is_tagged())).max(1)
    }
}

/// Of a record's fields, and of the kinds of cell.
const MOST_FIELDS: usize = 100;

impl<'a> Signature<'a> {
    pub fn name(&self, sort: Sort) -> String {
        quoted(match sort {
            Sort::Bool => "Bool",
            Sort::Int => "Int",
            Sort::Declared(number) | Sort::Record(number) => self.sort_names[number],
        })
    }

    pub fn sort(&self, sexp: &Sexp) -> Result<Sort, Diagnostic> {
        match sexp.shape {
            Shape::Symbol("Bool") => Ok(Sort::Bool),
            Shape::Symbol("Int") => Ok(Sort::Int),
            Shape::Symbol(name) => self.sorts.get(name).copied().ok_or_else(|| {
                let why =
                    if matches!(name, "Real" | "String") { "is not supported" } else { "is not declared" };
                sexp.error(format!("the sort {} {why}", quoted(name)))
            }),
            _ => Err(sexp.error("sorts with parameters, such as arrays and bit vectors, are not supported")),
        }
    }

    /// The constructor of a record sort that has only one.
    pub fn sole_constructor(&self, sort: Sort) -> Option<usize> {
        if let Sort::Record(number) = sort { self.sole.get(&number).copied() } else { None }
    }

    pub fn parameters(&self, list: &Sexp<'a>) -> Result<Parameters<'a>, Diagnostic> {
        let parameter = |sexp: &Sexp<'a>| {
            let [name, sort] = sexp.items("(x Int)")?;
            Ok((name.symbol()?, self.sort(sort)?))
        };
        list.list()?.iter().map(parameter).collect()
    }

    pub fn alias(&mut self, name: &Sexp<'a>, sort: Sort) -> Result<(), Diagnostic> {
        if name.is("Int") || name.is("Bool") || self.sorts.insert(name.symbol()?, sort).is_some() {
            return Err(name.error(format!("there is a sort {} already", quoted(name.symbol()?))));
        }
        Ok(())
    }

    pub fn declare_sort(&mut self, name: &Sexp<'a>, kind: fn(usize) -> Sort) -> Result<Sort, Diagnostic> {
        let sort = kind(self.sort_names.len());
        self.sort_names.push(name.symbol()?);
        self.alias(name, sort).map(|()| sort)
    }

    pub fn declare(&mut self, name: &Sexp<'a>, function: Function<'a>) -> Result<(), Diagnostic> {
        if name.is("nil") && matches!(function, Function::Constant(_)) {
            return Err(name.error("`nil` is built in, as `(as nil Loc)`; give this another name"));
        }
        match self.functions.insert(name.symbol()?, function) {
            Some(_) => Err(name.error(format!("{} is declared already", quoted(name.symbol()?)))),
            None => Ok(()),
        }
    }

    pub fn declare_constructors(&mut self, sort: Sort, list: &Sexp<'a>) -> Result<(), Diagnostic> {
        match (sort, list.list()?) {
            (_, []) => return Err(list.error("a datatype needs a constructor")),
            (_, [first, ..]) if first.is("par") => {
                return Err(list.error("datatypes with parameters are not supported"));
            }
            (Sort::Record(number), [_]) => drop(self.sole.insert(number, self.constructors.len())),
            _ => {}
        }
        for declaration in list.list()? {
            let [name, selectors @ ..] = declaration.list()? else {
                return Err(declaration.error("this should look like `(node (next Loc))`"));
            };
            if selectors.len() > MOST_FIELDS {
                return Err(
                    declaration.error(format!("the record is past the limit of {MOST_FIELDS} fields"))
                );
            }
            let (constructor, mut fields) = (self.constructors.len(), Vec::new());
            self.declare(name, Function::Constructor(constructor))?;
            for (field, selector) in selectors.iter().enumerate() {
                let [name, sort] = selector.items("(next Loc)")?;
                self.declare(name, Function::Selector { constructor, field })?;
                fields.push(self.field_sort(sort)?);
            }
            self.constructors.push(Constructor { sort, fields });
        }
        Ok(())
    }

    fn field_sort(&self, sexp: &Sexp) -> Result<Sort, Diagnostic> {
        match self.sort(sexp)? {
            sort @ (Sort::Int | Sort::Declared(_)) => Ok(sort),
            sort => Err(sexp.error(format!(
                "a field of sort {} is not supported; a field holds an `Int` or a declared sort",
                self.name(sort)
            ))),
        }
    }

    pub fn declare_heap(&mut self, pair: &Sexp<'a>) -> Result<(), Diagnostic> {
        let [location, contents] = pair.items("(Loc Node)")?;
        let (from, to) = (self.sort(location)?, self.sort(contents)?);
        if !matches!(from, Sort::Declared(_)) {
            let message =
                format!("locations of sort {} are not supported; use `declare-sort`", self.name(from));
            return Err(location.error(message));
        }
        if self.heap.iter().any(|(other, _)| *other == from) {
            return Err(location.error("this sort of locations has its cells already"));
        }
        self.heap.push((from, to));
        if let Sort::Record(_) = to {
            let own = self.constructors.iter().enumerate().filter(|(_, constructor)| constructor.sort == to);
            self.layout.kinds.extend(own.map(|(number, own)| (from, Some(number), own.fields.clone())));
        } else {
            let field = self.field_sort(contents)?;
            self.layout.kinds.push((from, None, vec![field]));
        }
        if self.layout.kinds.len() > MOST_FIELDS {
            return Err(pair.error(format!("the heap is past the limit of {MOST_FIELDS} kinds of cell")));
        }
        Ok(())
    }
}
