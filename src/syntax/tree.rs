//! Expressions, and the precedence that makes one of a row of operands and operators.
//!
//! Invariant: operators of one level form one flat [`Kind::Chain`], so only brackets and prefixes add depth, and
//! both are limited.

use std::iter::Peekable;

use super::brackets::too_deep;
use super::limits::MOST_DEPTH;
use super::{Diagnostic, Span, quoted, stars};
use crate::heap::Relation;
use crate::presburger::Int;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Entails,
    Comma,
    Implies,
    Or,
    And,
    Star,
    PointsTo,
    Compare(Relation),
    Plus,
    Minus,
    Times,
    Remainder,
}

/// How tightly operators bind, from the loosest up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Entails,
    Comma,
    Implies,
    Or,
    And,
    Star,
    Relation,
    Sum,
    Product,
}

impl Operator {
    pub fn level(self) -> Level {
        match self {
            Operator::Entails => Level::Entails,
            Operator::Comma => Level::Comma,
            Operator::Implies => Level::Implies,
            Operator::Or => Level::Or,
            Operator::And => Level::And,
            Operator::Star => Level::Star,
            Operator::PointsTo | Operator::Compare(_) => Level::Relation,
            Operator::Plus | Operator::Minus => Level::Sum,
            Operator::Times | Operator::Remainder => Level::Product,
        }
    }
}

pub struct Binder {
    pub universal: bool,
    pub variables: Vec<Span>,
    /// Whether its scope goes on past the next operand.
    pub far: bool,
    /// Whether an or outside all brackets ends its scope.
    pub is_cut: bool,
}

pub enum Prefix {
    Not,
    Negative,
    Bind(Binder),
}

pub enum Kind {
    Name,
    Number(Int),
    Nil,
    Blank,
    Emp,
    Bool(bool),
    Group(Box<Expr>),
    /// `2n`.
    Scaled(Int, Box<Expr>),
    /// With `sized`, the second bound is a number of cells.
    Array {
        sized: bool,
        bounds: Box<Expr>,
    },
    Prefixed(Prefix, Box<Expr>),
    /// Operands, and the operators between them.
    Chain(Level, Vec<Expr>, Vec<(Operator, Span)>),
}

impl Kind {
    pub fn operands(&self) -> &[Expr] {
        match self {
            Kind::Group(part)
            | Kind::Scaled(_, part)
            | Kind::Array { bounds: part, .. }
            | Kind::Prefixed(_, part) => std::slice::from_ref(part),
            Kind::Chain(_, parts, _) => parts,
            _ => &[],
        }
    }
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// Whether it is a term without variables.
    pub is_constant: bool,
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
        let is_constant =
            !matches!(kind, Kind::Name | Kind::Blank) && parts.iter().all(|part| part.is_constant);
        Ok(Expr { kind, span, is_constant, prefixes })
    }

    /// The expression inside any brackets.
    pub fn bare(&self) -> &Expr {
        let mut expr = self;
        while let Kind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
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

    /// Whether it has the shape of a formula, and not of a term or a tuple.
    pub fn is_formula(&self) -> bool {
        match &self.bare().kind {
            Kind::Emp
            | Kind::Bool(_)
            | Kind::Array { .. }
            | Kind::Prefixed(Prefix::Not | Prefix::Bind(_), _) => true,
            Kind::Chain(level, ..) => *level != Level::Comma && *level <= Level::Relation,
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
}

/// The expression that the items make. `outermost` says that no bracket encloses them.
pub fn build(text: &str, mut items: Vec<Item>, outermost: bool) -> Result<Expr, Diagnostic> {
    if let Some(at) = items.iter().position(|item| matches!(item, Item::Missing(_))) {
        return Err(missing(text, &items, at));
    }
    stars::tell_from_products(text, &mut items)?;
    Row { items: items.into_iter().peekable(), outermost, in_binder: false, depth: 0 }.above(None)
}

fn missing(text: &str, items: &[Item], at: usize) -> Diagnostic {
    let (before, after) = (at.checked_sub(1).map(|before| &items[before]), items.get(at + 1));
    let shown = |item: &Item| quoted(&text[item.span().clone()]);
    let (item, message) = match (before, after) {
        (Some(item @ Item::Infix(Operator::Entails, _)), None) => {
            (item, format!("nothing follows {}; write what should hold, or `false`", shown(item)))
        }
        (None, Some(item @ Item::Infix(Operator::Entails, _))) => (
            item,
            format!("nothing stands before {}; write `emp` for the empty heap, or `true`", shown(item)),
        ),
        (Some(item @ Item::Prefix(Prefix::Negative, _)), _) => {
            (item, "nothing follows `-`; for a value that does not matter write `_`".into())
        }
        (Some(item), None) => (item, format!("nothing follows {}", shown(item))),
        (None, Some(item)) => (item, format!("nothing stands before {}", shown(item))),
        (Some(before), Some(item)) => {
            (item, format!("something is missing between {} and {}", shown(before), shown(item)))
        }
        (None, None) => (&items[at], "a formula or a term is missing here".into()),
    };
    Diagnostic::new(item.span(), message)
}

/// Operands and infixes in turn, with any prefixes before an operand.
struct Row {
    items: Peekable<std::vec::IntoIter<Item>>,
    outermost: bool,
    in_binder: bool,
    depth: usize,
}

impl Row {
    /// The level of the next operator. Outside all brackets, an or ends the scope of a quantifier.
    fn next_level(&mut self) -> Option<Level> {
        match self.items.peek() {
            Some(Item::Infix(Operator::Or, _)) if self.in_binder && self.outermost => None,
            Some(Item::Infix(operator, _)) => Some(operator.level()),
            _ => None,
        }
    }

    /// The longest expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: Option<Level>) -> Result<Expr, Diagnostic> {
        let mut expr = self.prefixed()?;
        while let Some(level) = self.next_level().filter(|level| Some(*level) > floor) {
            let (mut span, mut parts, mut operators) = (expr.span.clone(), vec![expr], Vec::new());
            while self.next_level() == Some(level)
                && let Some(Item::Infix(operator, place)) = self.items.next()
            {
                let part = self.above(Some(level))?;
                span.end = part.span.end;
                parts.push(part);
                operators.push((operator, place));
            }
            expr = Expr::new(Kind::Chain(level, parts, operators), span)?;
        }
        Ok(expr)
    }

    fn prefixed(&mut self) -> Result<Expr, Diagnostic> {
        let (mut prefix, span) = match self.items.next() {
            Some(Item::Operand(expr)) => return Ok(expr),
            Some(Item::Prefix(prefix, span)) => (prefix, span),
            _ => unreachable!("operands and infixes come in turn"),
        };
        if self.depth == MOST_DEPTH {
            return Err(too_deep(&span));
        }
        let was_in_binder = self.in_binder;
        self.depth += 1;
        let body = match &prefix {
            Prefix::Negative => self.prefixed(),
            Prefix::Not | Prefix::Bind(Binder { far: false, .. }) => self.above(Some(Level::Star)),
            Prefix::Bind(_) => {
                self.in_binder = true;
                self.above(Some(Level::Comma))
            }
        }?;
        self.depth -= 1;
        if let Prefix::Bind(binder) = &mut prefix {
            binder.is_cut = binder.far && matches!(self.items.peek(), Some(Item::Infix(Operator::Or, _)));
        }
        self.in_binder = was_in_binder;
        let span = span.start..body.span.end;
        Expr::new(Kind::Prefixed(prefix, Box::new(body)), span)
    }
}
