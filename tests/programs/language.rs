//! Triples as trees, and their text. A statement's number is its line.

use std::fmt::{Display, Formatter, Result};

#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Name(char),
    /// One of `+ - * / %`.
    Binary(Box<Expr>, char, Box<Expr>),
    Read(Box<Expr>),
    Index(char, Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Test {
    Compare(Expr, &'static str, Expr),
    Not(Box<Test>),
    And(Box<Test>, Box<Test>),
    Or(Box<Test>, Box<Test>),
}

#[derive(Clone, Debug)]
pub enum Atom {
    /// Without a value, the cell may hold anything.
    Cell(Expr, Option<Expr>),
    Array(Expr, Expr),
}

/// If it mentions [`WITNESS`], that is bound, and stands alone somewhere in an atom.
#[derive(Clone, Debug, Default)]
pub struct Disjunct {
    pub facts: Vec<Test>,
    pub atoms: Option<Vec<Atom>>,
}

pub const WITNESS: char = 'w';

#[derive(Clone, Debug, Default)]
pub struct Assertion(pub Vec<Disjunct>);

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(Expr, Expr),
    Malloc(char, Expr),
    Free(Expr),
    Assert(Assertion),
    If(Test, Block, Block),
    While(Test, Assertion, Block),
}

#[derive(Clone, Debug, Default)]
pub struct Block(pub Vec<Statement>);

#[derive(Clone, Debug)]
pub struct Triple {
    pub pre: Assertion,
    pub body: Block,
    pub post: Assertion,
}

impl Expr {
    pub fn with(self, operator: char, other: Expr) -> Expr {
        Expr::Binary(Box::new(self), operator, Box::new(other))
    }

    pub fn plus(self, offset: i64) -> Expr {
        match offset {
            0 => self,
            _ => self.with(if offset < 0 { '-' } else { '+' }, Expr::Number(offset.abs())),
        }
    }
}

impl Disjunct {
    pub fn binds(&self) -> bool {
        let is_witness = |expr: &Expr| matches!(expr, Expr::Name(WITNESS));
        self.atoms.iter().flatten().any(|atom| match atom {
            Atom::Cell(_, value) => value.as_ref().is_some_and(is_witness),
            Atom::Array(_, last) => is_witness(last),
        })
    }
}

impl Statement {
    pub fn lines(&self) -> usize {
        match self {
            Statement::If(_, yes, no) => 3 + yes.lines() + no.lines(),
            Statement::While(_, _, body) => 2 + body.lines(),
            _ => 1,
        }
    }
}

impl Block {
    pub fn lines(&self) -> usize {
        self.0.iter().map(Statement::lines).sum()
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expr::Number(number) => write!(f, "{number}"),
            Expr::Name(name) => write!(f, "{name}"),
            Expr::Binary(left, operator, right) => write!(f, "({left} {operator} {right})"),
            Expr::Read(address) => write!(f, "*{address}"),
            Expr::Index(base, offset) => write!(f, "{base}[{offset}]"),
        }
    }
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Test::Compare(left, relation, right) => write!(f, "{left} {relation} {right}"),
            Test::Not(test) => write!(f, "!({test})"),
            Test::And(left, right) => write!(f, "({left} && {right})"),
            Test::Or(left, right) => write!(f, "({left} || {right})"),
        }
    }
}

impl Display for Disjunct {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let atom = |atom: &Atom| match atom {
            Atom::Cell(address, Some(value)) => format!("({address} -> {value})"),
            Atom::Cell(address, None) => format!("({address} -> _)"),
            Atom::Array(first, last) => format!("Array({first}, {last})"),
        };
        let spatial = match &self.atoms {
            None => "true".into(),
            Some(atoms) if atoms.is_empty() => "emp".into(),
            Some(atoms) => atoms.iter().map(atom).collect::<Vec<_>>().join(" * "),
        };
        let facts: String = self.facts.iter().map(|fact| format!("{fact} & ")).collect();
        write!(f, "({}{facts}{spatial})", if self.binds() { "Ex w. " } else { "" })
    }
}

impl Display for Assertion {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{{ {} }}", self.0.iter().map(Disjunct::to_string).collect::<Vec<_>>().join(" | "))
    }
}

impl Display for Block {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.0.iter().try_for_each(|statement| match statement {
            Statement::Assign(place, value) => writeln!(f, "{place} = {value};"),
            Statement::Malloc(name, size) => writeln!(f, "{name} = malloc({size});"),
            Statement::Free(address) => writeln!(f, "free({address});"),
            Statement::Assert(assertion) => writeln!(f, "assert {assertion};"),
            Statement::If(test, yes, no) => writeln!(f, "if ({test}) {{\n{yes}}} else {{\n{no}}}"),
            Statement::While(test, invariant, body) => {
                writeln!(f, "while ({test}) invariant {invariant} {{\n{body}}}")
            }
        })
    }
}

impl Display for Triple {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{}\n{}{}", self.pre, self.body, self.post)
    }
}
