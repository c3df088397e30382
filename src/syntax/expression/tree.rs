//! Expressions, and the rows of operands and operators that they are made from.
//!
//! Invariant: operators of one level form one flat [`Kind::Chain`], so only brackets and prefixes add depth, and
//! both are limited.

use crate::heap::Relation;
use crate::presburger::Int;
use crate::syntax::diagnostic::{Diagnostic, Span};
use crate::syntax::limits::MOST_DEPTH;
use crate::syntax::text::brackets::too_deep;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Entails,
    Equivalent,
    Comma,
    Iff,
    Implies,
    Wand,
    Or,
    And,
    Star,
    /// A `*` that may yet be a [`Operator::Star`] or a [`Operator::Times`].
    Asterisk,
    PointsTo,
    /// `↪`.
    HasCell,
    Compare(Relation),
    /// The comma of a record.
    Field,
    /// `::`.
    Cons,
    /// `++`.
    Append,
    Plus,
    Minus,
    Times,
    Over,
    Remainder,
    Power,
}

/// How tightly operators bind, from the loosest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Entails,
    Comma,
    Iff,
    Implies,
    Or,
    And,
    Star,
    Relation,
    Field,
    Sequence,
    Sum,
    Product,
    Power,
}

impl Operator {
    pub fn level(self) -> Level {
        match self {
            Operator::Entails | Operator::Equivalent => Level::Entails,
            Operator::Comma => Level::Comma,
            Operator::Iff => Level::Iff,
            Operator::Implies | Operator::Wand => Level::Implies,
            Operator::Or => Level::Or,
            Operator::And => Level::And,
            Operator::Star | Operator::Asterisk => Level::Star,
            Operator::PointsTo | Operator::HasCell | Operator::Compare(_) => Level::Relation,
            Operator::Field => Level::Field,
            Operator::Cons | Operator::Append => Level::Sequence,
            Operator::Plus | Operator::Minus => Level::Sum,
            Operator::Times | Operator::Over | Operator::Remainder => Level::Product,
            Operator::Power => Level::Power,
        }
    }

    pub fn is_equation(self) -> bool {
        matches!(self, Operator::Compare(Relation::Eq | Relation::Ne))
    }

    /// Whether a cell's value follows it.
    pub fn is_arrow(self) -> bool {
        matches!(self, Operator::PointsTo | Operator::HasCell)
    }
}

/// How far the scope of a quantifier goes, outside all brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Over the next operand: `∃x(A)`.
    Operand,
    /// Up to an or: `Ex x. A`.
    Disjunct,
    /// Over an or too: `exists x, A`.
    Succedent,
}

pub struct Binder {
    pub universal: bool,
    pub variables: Vec<Span>,
    pub reach: Reach,
    /// The operator that ends its scope, where no bracket does.
    pub cut: Option<Operator>,
}

pub enum Prefix {
    Not,
    Negative,
    Bind(Binder),
}

pub enum Kind {
    Name,
    /// `?v`.
    Pattern,
    /// A name that stands for an assertion.
    Variable,
    Number(Int),
    Nil,
    Blank,
    Emp,
    Bool(bool),
    Group(Box<Expr>),
    /// `⌜φ⌝`.
    Fact(Box<Expr>),
    /// `2n`.
    Scaled(Int, Box<Expr>),
    /// With `sized`, the second bound is a number of cells.
    Array {
        sized: bool,
        bounds: Box<Expr>,
    },
    /// A bracket with nothing in it.
    Empty,
    Length(Box<Expr>),
    Reversed(Box<Expr>),
    /// A name, and the operands that hold its [`Expr::arguments`].
    Call(Span, Vec<Expr>),
    Prefixed(Prefix, Box<Expr>),
    /// Operands, and the operators between them.
    Chain(Level, Vec<Expr>, Vec<(Operator, Span)>),
    /// A bracket to which precedence has not been applied yet.
    Row(Vec<Item>),
}

impl Kind {
    pub fn operands(&self) -> &[Expr] {
        match self {
            Kind::Group(part)
            | Kind::Fact(part)
            | Kind::Length(part)
            | Kind::Reversed(part)
            | Kind::Scaled(_, part)
            | Kind::Array { bounds: part, .. }
            | Kind::Prefixed(_, part) => std::slice::from_ref(part),
            Kind::Chain(_, parts, _) | Kind::Call(_, parts) => parts,
            _ => &[],
        }
    }
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// Whether it is a term without variables.
    pub is_constant: bool,
    /// Whether it has the shape of a formula, and not of a term or a tuple.
    pub is_formula: bool,
    /// The most prefixes that stand over one of its operands.
    prefixes: usize,
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Result<Expr, Diagnostic> {
        let parts = kind.operands();
        let below = parts.iter().map(|part| part.prefixes).max().unwrap_or(0);
        let prefixes = below + usize::from(matches!(kind, Kind::Prefixed(..)));
        if prefixes > MOST_DEPTH {
            return Err(too_deep(&span));
        }
        let is_constant = match &kind {
            Kind::Name | Kind::Pattern | Kind::Blank | Kind::Length(_) => false,
            Kind::Row(items) => items.iter().filter_map(Item::operand).all(|part| part.is_constant),
            _ => parts.iter().all(|part| part.is_constant),
        };
        let is_formula = match &kind {
            Kind::Variable
            | Kind::Call(..)
            | Kind::Emp
            | Kind::Bool(_)
            | Kind::Fact(_)
            | Kind::Array { .. } => true,
            Kind::Prefixed(prefix, _) => !matches!(prefix, Prefix::Negative),
            Kind::Group(inner) => inner.is_formula,
            Kind::Chain(level, ..) => *level != Level::Comma && *level <= Level::Relation,
            Kind::Row(items) => is_formula(items),
            _ => false,
        };
        Ok(Expr { kind, span, is_constant, is_formula, prefixes })
    }

    /// The expression inside any brackets.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        loop {
            expr = match &expr.kind {
                Kind::Group(inner) => inner,
                Kind::Row(items) => match &items[..] {
                    [Item::Operand(only)] => only,
                    _ => return expr,
                },
                _ => return expr,
            }
        }
    }

    /// The operands of its operators of this level; itself, if it has none.
    pub fn parts(&self, level: Level) -> &[Expr] {
        match &self.kind {
            Kind::Chain(own, parts, _) if *own == level => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The place of a `|-` anywhere in it.
    pub fn find_turnstile(&self) -> Option<&Span> {
        match &self.kind {
            Kind::Chain(Level::Entails, _, turnstiles) => Some(&turnstiles[0].1),
            kind => kind.operands().iter().find_map(Expr::find_turnstile),
        }
    }

    /// Whether it is a bracket that opens with `[`.
    pub fn is_square(&self, text: &str) -> bool {
        matches!(self.kind, Kind::Group(_) | Kind::Row(_) | Kind::Empty)
            && text.as_bytes()[self.span.start] == b'['
    }

    /// The expression inside any brackets but square ones, which may make a sequence.
    pub fn unparenthesised(&self, text: &str) -> &Expr {
        let mut expr = self;
        while let (Kind::Group(inner), false) = (&expr.kind, expr.is_square(text)) {
            expr = inner;
        }
        expr
    }

    /// Whether it can only be a sequence, whatever its names are.
    pub fn is_plainly_sequence(&self, text: &str) -> bool {
        match &self.kind {
            Kind::Reversed(_) | Kind::Chain(Level::Sequence, ..) => true,
            Kind::Empty => self.is_square(text),
            Kind::Group(inner) => self.is_square(text) && matches!(inner.kind, Kind::Chain(Level::Comma, ..)),
            _ => false,
        }
    }

    /// The arguments of a call: `s`, `x` and `y` for both `lseg(s, x, y)` and `lseg s (x, y)`.
    pub fn arguments<'a>(operands: &'a [Expr], text: &str) -> Vec<&'a Expr> {
        let inside = |operand: &'a Expr| match operand.unparenthesised(text) {
            empty @ Expr { kind: Kind::Empty, .. } if !empty.is_square(text) => &[],
            inner => inner.parts(Level::Comma),
        };
        operands.iter().flat_map(inside).collect()
    }

    pub fn is_numeral(&self) -> bool {
        matches!(self.kind, Kind::Number(_) | Kind::Nil)
    }

    pub fn is_tuple(&self) -> bool {
        match &self.bare().kind {
            Kind::Chain(Level::Comma, ..) => true,
            Kind::Row(items) => items.iter().any(|item| item.operator() == Some(Operator::Comma)),
            _ => false,
        }
    }
}

pub enum Item {
    Operand(Expr),
    /// The place of an operand that is not there.
    Missing(Span),
    Prefix(Prefix, Span),
    Infix(Operator, Span),
}

impl Item {
    pub fn span(&self) -> &Span {
        match self {
            Item::Operand(Expr { span, .. })
            | Item::Missing(span)
            | Item::Prefix(_, span)
            | Item::Infix(_, span) => span,
        }
    }

    pub fn operand(&self) -> Option<&Expr> {
        if let Item::Operand(expr) = self { Some(expr) } else { None }
    }

    pub fn operator(&self) -> Option<Operator> {
        if let Item::Infix(operator, _) = self { Some(*operator) } else { None }
    }

    /// Settles what an infix is.
    pub fn make(&mut self, operator: Operator) {
        *self = Item::Infix(operator, self.span().clone());
    }

    /// Whether it is a formula, or the prefix of one.
    pub fn is_formula(&self) -> bool {
        match self {
            Item::Operand(expr) => expr.is_formula,
            Item::Prefix(prefix, _) => !matches!(prefix, Prefix::Negative),
            _ => false,
        }
    }

    /// Whether it cannot be part of a term or of a record's fields.
    pub fn ends_terms(&self) -> bool {
        match self {
            Item::Infix(operator, _) => {
                *operator != Operator::Asterisk && operator.level() <= Level::Relation
            }
            _ => self.is_formula(),
        }
    }
}

/// Whether a row can only be a formula, or an entailment.
pub fn is_formula(items: &[Item]) -> bool {
    items.iter().any(|item| item.ends_terms() && item.operator() != Some(Operator::Comma))
}

/// The operands to the left and right of the infix `items[at]`, past any prefix.
pub fn neighbours(items: &[Item], at: usize) -> impl Iterator<Item = &Expr> {
    items[at - 1].operand().into_iter().chain(items[at + 1..].iter().find_map(Item::operand))
}

/// Whether there is space on both sides of the infix `items[at]`.
pub fn is_spaced(items: &[Item], at: usize) -> bool {
    let span = items[at].span();
    items[at - 1].span().end < span.start && span.end < items[at + 1].span().start
}

/// Whether the asterisk `items[at]` is written `∗` or `**`.
pub fn is_explicit(text: &str, items: &[Item], at: usize) -> bool {
    &text[items[at].span().clone()] != "*"
}

/// Whether the asterisk `items[at]` is written as a star would be, and a product seldom is.
pub fn is_wide(text: &str, items: &[Item], at: usize) -> bool {
    is_explicit(text, items, at) || is_spaced(items, at)
}
