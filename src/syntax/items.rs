//! Runs the grammar, and turns each of its formulas into a row of operands and operators for [`super::tree`].

use pest::Parser;
use pest::iterators::Pair;

use super::limits::MOST_DIGITS;
use super::tree::{self, Binder, Expr, Item, Kind, Operator, Prefix};
use super::{Diagnostic, Span, brackets, quoted, stray};
use crate::heap::Relation;
use crate::presburger::Int;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/grammar.pest"]
struct Grammar;

/// The expression that a cleaned text is.
pub fn expression(text: &str) -> Result<Expr, Diagnostic> {
    // A formula that is copied out of a sentence brings the full stop along.
    let text = text.trim_end();
    let text = text.strip_suffix('.').unwrap_or(text);
    brackets::check(text)?;
    stray::dashes(text)?;
    let unreadable = || Diagnostic::new(&(0..text.len()), "this cannot be read as a formula");
    let whole =
        Grammar::parse(Rule::text, text).ok().and_then(|mut pairs| pairs.next()).ok_or_else(unreadable)?;
    formula(text, whole, true)
}

fn span_of(pair: &Pair<Rule>) -> Span {
    pair.as_span().start()..pair.as_span().end()
}

fn formula(text: &str, formula: Pair<Rule>, outermost: bool) -> Result<Expr, Diagnostic> {
    let mut items = Vec::new();
    let mut first_gap = None;
    for pair in formula.into_inner() {
        let span = span_of(&pair);
        items.push(match pair.as_rule() {
            Rule::stray => return Err(stray::character(text, span)),
            Rule::gap => {
                first_gap = first_gap.or(Some(items.len()));
                continue;
            }
            Rule::missing => Item::Missing(span),
            Rule::not => Item::Prefix(Prefix::Not, span),
            Rule::negative => Item::Prefix(Prefix::Negative, span),
            Rule::binder => Item::Prefix(Prefix::Bind(binder(pair)?), span),
            rule => match operator(rule, &span)? {
                Some(operator) => Item::Infix(operator, span),
                None => Item::Operand(operand(text, pair)?),
            },
        });
    }
    match first_gap {
        Some(at) => Err(gap(text, &items, at)),
        None => tree::build(text, items, outermost),
    }
}

/// The complaint about there being no operator before `items[at]`.
fn gap(text: &str, items: &[Item], at: usize) -> Diagnostic {
    let starts_atom = |item: &Item| match item {
        Item::Infix(Operator::PointsTo, _) => Some(true),
        Item::Infix(Operator::Plus | Operator::Minus, _) => None,
        Item::Operand(Expr { kind: Kind::Emp | Kind::Array { .. }, .. }) => Some(true),
        Item::Operand(_) => None,
        _ => Some(false),
    };
    let spatial = items[at..].iter().find_map(starts_atom).unwrap_or(false);
    stray::gap(text, items[at - 1].span(), items[at].span(), spatial)
}

fn operator(rule: Rule, span: &Span) -> Result<Option<Operator>, Diagnostic> {
    let refuse = |message| Err(Diagnostic::new(span, message));
    Ok(Some(match rule {
        Rule::entails => Operator::Entails,
        Rule::comma => Operator::Comma,
        Rule::implies => Operator::Implies,
        Rule::or => Operator::Or,
        Rule::and => Operator::And,
        Rule::star => Operator::Star,
        Rule::points_to => Operator::PointsTo,
        Rule::equal => Operator::Compare(Relation::Eq),
        Rule::unequal => Operator::Compare(Relation::Ne),
        Rule::less => Operator::Compare(Relation::Lt),
        Rule::at_most => Operator::Compare(Relation::Le),
        Rule::greater => Operator::Compare(Relation::Gt),
        Rule::at_least => Operator::Compare(Relation::Ge),
        Rule::plus => Operator::Plus,
        Rule::minus => Operator::Minus,
        Rule::times => Operator::Times,
        Rule::remainder => Operator::Remainder,
        Rule::wand => {
            return refuse("the magic wand `-*` is not in this logic; for `A |- B -* C` check `A * B |- C`");
        }
        Rule::iff => return refuse("there is no symbol for equivalence; write `(A => B) & (B => A)`"),
        _ => return Ok(None),
    }))
}

fn binder(pair: Pair<Rule>) -> Result<Binder, Diagnostic> {
    let span = span_of(&pair);
    let mut binder = Binder { universal: false, variables: Vec::new(), far: false, is_cut: false };
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::forall => binder.universal = true,
            Rule::name if keyword(part.as_str()).is_some() => {
                let message = format!(
                    "{} cannot be a bound variable; if the formula starts here, put a dot before it",
                    quoted(part.as_str())
                );
                return Err(Diagnostic::new(&span_of(&part), message));
            }
            Rule::name => binder.variables.push(span_of(&part)),
            Rule::dot | Rule::far => binder.far = true,
            Rule::unfinished | Rule::lone => {
                let message = "a quantifier takes its variables and then a dot, as in `Ex y. x -> y`";
                return Err(Diagnostic::new(&span, message));
            }
            _ => {}
        }
    }
    Ok(binder)
}

fn operand(text: &str, pair: Pair<Rule>) -> Result<Expr, Diagnostic> {
    let span = span_of(&pair);
    let kind = match pair.as_rule() {
        Rule::name => match keyword(pair.as_str()) {
            Some(keyword) => keyword,
            None if text[span.end..].starts_with(['(', '[']) => return Err(call(text, &span)),
            None => Kind::Name,
        },
        Rule::truth => Kind::Bool(true),
        Rule::falsity => Kind::Bool(false),
        rule => {
            let mut parts = pair.into_inner();
            let first = parts.next().expect("a group, a number or an array has parts");
            match (rule, parts.next()) {
                (Rule::number, None) => Kind::Number(numeral(text, &span)?),
                (Rule::number, Some(factor)) => Kind::Scaled(
                    coefficient(text, &span_of(&first), &span)?,
                    Box::new(operand(text, factor)?),
                ),
                (_, Some(bounds)) => Kind::Array {
                    sized: first.as_rule() == Rule::block,
                    bounds: Box::new(operand(text, bounds)?),
                },
                (_, None) => Kind::Group(Box::new(formula(text, first, false)?)),
            }
        }
    };
    Expr::new(kind, span)
}

/// The words that are never names.
fn keyword(word: &str) -> Option<Kind> {
    let is = |keyword: &str| keyword.eq_ignore_ascii_case(word);
    Some(match word {
        "_" => Kind::Blank,
        _ if is("emp") => Kind::Emp,
        _ if is("nil") || is("null") => Kind::Nil,
        _ if is("true") || is("false") => Kind::Bool(is("true")),
        _ => return None,
    })
}

fn numeral(text: &str, span: &Span) -> Result<Int, Diagnostic> {
    let written = &text[span.clone()];
    let (digits, radix) = match written.get(..2) {
        Some("0x" | "0X") => (&written[2..], 16),
        _ => (written, 10),
    };
    if digits.len() > MOST_DIGITS {
        let message = format!("this numeral has {} digits, past the limit of 1,000 digits", digits.len());
        return Err(Diagnostic::new(span, message));
    }
    Ok(Int::parse(digits, radix).expect("the grammar admits only digits"))
}

/// The numeral of `2n`, unless the whole is likelier a numeral of another kind, or a keyword follows.
fn coefficient(text: &str, digits: &Span, whole: &Span) -> Result<Int, Diagnostic> {
    let (number, name) = (&text[digits.clone()], text[digits.end..whole.end].to_ascii_lowercase());
    let is_other_radix = number == "0" && name.starts_with(['b', 'o', 'x']) && name.len() > 1;
    let is_keyword = keyword(&name).is_some();
    if is_other_radix || is_keyword || (number.contains(['x', 'X']) && !name.starts_with('(')) {
        let written = quoted(&text[whole.clone()]);
        let message =
            format!("{written} is no numeral: write `42` or `0x2A`, and a product as `2n` or `2*n`");
        return Err(Diagnostic::new(whole, message));
    }
    numeral(text, digits)
}

fn call(text: &str, span: &Span) -> Diagnostic {
    let name = &text[span.clone()];
    let message = match name.to_ascii_lowercase().as_str() {
        "ex" | "exists" | "all" | "forall" => {
            "a quantifier names its variables first, as in `Ex y. x -> y`".into()
        }
        "not" => "`not` is read as a variable; for a negation write `!`".into(),
        _ if text[span.end..].starts_with('[') => {
            "a formula does not index an array; that `a[i]` holds `v` is written `a+i -> v`".into()
        }
        _ => format!(
            "{} is not known: inductive predicates and functions are not in this logic, \
             whose heaps are made of `emp`, `t -> u` and `Array(t, u)`",
            quoted(name)
        ),
    };
    Diagnostic::new(span, message)
}
