//! Runs the grammar, and turns each of its formulas into a row of operands and operators.

use pest::Parser;
use pest::iterators::Pair;

use super::calls::Calls;
use super::doubts::Doubts;
use super::mistakes;
use super::tree::{Binder, Expr, Item, Kind, Operator, Prefix, Reach};
use crate::heap::Relation;
use crate::presburger::Int;
use crate::syntax::diagnostic::{Diagnostic, Span, quoted};
use crate::syntax::limits::MOST_DIGITS;
use crate::syntax::signatures::Signatures;
use crate::syntax::text::brackets;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/spellings.pest"]
#[grammar = "syntax/expression/grammar.pest"]
struct Grammar;

/// The outermost row of a cleaned text. In each row, operands and infixes come in turn.
pub fn read(text: &str, signatures: &Signatures, doubts: &mut Doubts) -> Result<Vec<Item>, Diagnostic> {
    // A formula that is copied out of a sentence brings the full stop along.
    let text = text.trim_end();
    let text = text.strip_suffix('.').unwrap_or(text);
    brackets::check(text)?;
    mistakes::dashes(text)?;
    let unreadable = || Diagnostic::new(&(0..text.len()), "this cannot be read as a formula");
    let whole =
        Grammar::parse(Rule::text, text).ok().and_then(|mut pairs| pairs.next()).ok_or_else(unreadable)?;
    row(text, whole, signatures, doubts)
}

/// The parameters of a definition, and where its body starts.
type Rest = (Vec<Span>, usize);

/// The name that a cleaned definition gives, and the rest of its head.
pub fn head(text: &str) -> (Span, Result<Rest, Diagnostic>) {
    let mut parts = Grammar::parse(Rule::head, text).into_iter().flatten();
    let name = parts.next().map_or(0..0, |name| span_of(&name));
    let (Some(parameters), Some(defines)) = (parts.next(), parts.next()) else {
        let message =
            "a definition has a name, parameters that are names, and `=`, as in `pred two(x) = x -> _, _`";
        return (name.clone(), Err(Diagnostic::new(&name, message)));
    };
    let parameters: Vec<Span> = parameters.into_inner().map(|name| span_of(&name)).collect();
    let is_keyword = |span: &&Span| keyword(&text[(*span).clone()]).is_some();
    let is_array = ["arr", "arr2", "array", "array2"].contains(&&*text[name.clone()].to_ascii_lowercase());
    let reserved = parameters.iter().chain([&name]).find(is_keyword).or(is_array.then_some(&name)).cloned();
    let rest = match &reserved {
        Some(span) => {
            Err(Diagnostic::new(span, format!("{} is a keyword, and no name", quoted(&text[span.clone()]))))
        }
        None => Ok((parameters, span_of(&defines).end)),
    };
    (name, rest)
}

fn span_of(pair: &Pair<Rule>) -> Span {
    let span = pair.as_span();
    span.start()..span.end()
}

fn row(
    text: &str,
    formula: Pair<Rule>,
    signatures: &Signatures,
    doubts: &mut Doubts,
) -> Result<Vec<Item>, Diagnostic> {
    let mut items: Vec<Item> = Vec::new();
    let mut has_gap = false;
    for pair in formula.into_inner() {
        let (rule, span) = (pair.as_rule(), span_of(&pair));
        doubts.is_bookish |= matches!(rule, Rule::equivalent | Rule::star | Rule::fact | Rule::pattern);
        let item = match rule {
            Rule::stray => return Err(mistakes::character(text, span)),
            Rule::gap => {
                has_gap = true;
                continue;
            }
            Rule::missing => Item::Missing(span),
            Rule::not => Item::Prefix(Prefix::Not, span),
            Rule::negative => Item::Prefix(Prefix::Negative, span),
            Rule::binder => Item::Prefix(Prefix::Bind(binder(pair)?), span),
            Rule::dagger => match items.pop() {
                Some(Item::Operand(inner)) => {
                    let span = inner.span.start..span.end;
                    Item::Operand(Expr::new(Kind::Reversed(Box::new(inner)), span)?)
                }
                _ => return Err(Diagnostic::new(&span, "`†` follows the sequence that it reverses")),
            },
            _ => match operator(rule) {
                Some(operator) => Item::Infix(operator, span),
                None => Item::Operand(operand(text, pair, signatures, doubts)?),
            },
        };
        items.push(item);
        doubts.is_bookish |= make_blank(text, &mut items)?;
    }
    if has_gap || items.iter().any(|item| matches!(item, Item::Prefix(Prefix::Bind(_), _))) {
        items = Calls { text, signatures }.gather(items)?;
    }
    if !signatures.fields.is_empty() {
        items = Calls { text, signatures }.offsets(items)?;
    }
    let is_gap = |at: &usize| {
        matches!(items[at - 1], Item::Operand(_) | Item::Missing(_)) && items[*at].operator().is_none()
    };
    if let Some(at) = (1..items.len()).find(is_gap) {
        return Err(mistakes::gap(text, &items, at));
    }
    match items.iter().position(|item| matches!(item, Item::Missing(_))) {
        Some(at) => Err(mistakes::missing(text, &items, at)),
        None => Ok(items),
    }
}

/// If the row ends in a `-` that stands for any value, makes it a `_`, and says so.
fn make_blank(text: &str, items: &mut Vec<Item>) -> Result<bool, Diagnostic> {
    let leads_value = |item: &Item| item.operator().is_some_and(|it| it.is_arrow() || it == Operator::Comma);
    let (taken, dash, next) = match &items[..] {
        [.., before, Item::Prefix(Prefix::Negative, dash), Item::Missing(_)] if leads_value(before) => {
            (2, dash.clone(), None)
        }
        // The first field of a tuple.
        [Item::Prefix(Prefix::Negative, dash), Item::Missing(_), Item::Infix(Operator::Comma, comma)] => {
            (3, dash.clone(), Some(Item::Infix(Operator::Comma, comma.clone())))
        }
        // In `x->-*y->-` there is no wand.
        [.., before, Item::Missing(_), Item::Infix(Operator::Wand, both)]
            if leads_value(before) && matches!(&text[both.clone()], "-*" | "-∗") =>
        {
            (2, both.start..both.start + 1, Some(Item::Infix(Operator::Star, both.start + 1..both.end)))
        }
        _ => return Ok(false),
    };
    items.truncate(items.len() - taken);
    items.push(Item::Operand(Expr::new(Kind::Blank, dash)?));
    items.extend(next);
    Ok(true)
}

fn operator(rule: Rule) -> Option<Operator> {
    Some(match rule {
        Rule::entails => Operator::Entails,
        Rule::equivalent => Operator::Equivalent,
        Rule::comma => Operator::Comma,
        Rule::iff => Operator::Iff,
        Rule::implies => Operator::Implies,
        Rule::wand => Operator::Wand,
        Rule::or => Operator::Or,
        Rule::and => Operator::And,
        Rule::star => Operator::Star,
        Rule::asterisk => Operator::Asterisk,
        Rule::points_to => Operator::PointsTo,
        Rule::has_cell => Operator::HasCell,
        Rule::equal => Operator::Compare(Relation::Eq),
        Rule::unequal => Operator::Compare(Relation::Ne),
        Rule::less => Operator::Compare(Relation::Lt),
        Rule::at_most => Operator::Compare(Relation::Le),
        Rule::greater => Operator::Compare(Relation::Gt),
        Rule::at_least => Operator::Compare(Relation::Ge),
        Rule::cons => Operator::Cons,
        Rule::append => Operator::Append,
        Rule::plus => Operator::Plus,
        Rule::minus => Operator::Minus,
        Rule::times => Operator::Times,
        Rule::over => Operator::Over,
        Rule::remainder => Operator::Remainder,
        Rule::power => Operator::Power,
        _ => return None,
    })
}

fn binder(pair: Pair<Rule>) -> Result<Binder, Diagnostic> {
    let (text, span) = (pair.get_input(), span_of(&pair));
    let mut binder = Binder { universal: false, variables: Vec::new(), reach: Reach::Operand, cut: None };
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
            Rule::domain if !["val", "loc"].contains(&part.as_str()) => {
                let message = format!(
                    "variables range over the natural numbers, and not over {}; leave the type out",
                    quoted(part.as_str())
                );
                return Err(Diagnostic::new(&span_of(&part), message));
            }
            Rule::dot => binder.reach = Reach::Disjunct,
            Rule::far => binder.reach = Reach::Succedent,
            Rule::unfinished | Rule::lone => return Err(mistakes::unfinished_binder(text, &span)),
            _ => {}
        }
    }
    Ok(binder)
}

fn operand(
    text: &str,
    pair: Pair<Rule>,
    signatures: &Signatures,
    doubts: &mut Doubts,
) -> Result<Expr, Diagnostic> {
    let span = span_of(&pair);
    let kind = match pair.as_rule() {
        Rule::name | Rule::plain => keyword(pair.as_str()).unwrap_or(Kind::Name),
        Rule::digits => Kind::Number(numeral(text, &span)?),
        Rule::pattern if keyword(&pair.as_str()[1..]).is_some() => {
            return Err(Diagnostic::new(
                &span,
                "`?` names a new variable, as in `x -> ?v`, and this is a keyword",
            ));
        }
        Rule::pattern => Kind::Pattern,
        Rule::truth => Kind::Bool(true),
        Rule::falsity => Kind::Bool(false),
        rule => {
            let mut parts = pair.into_inner();
            match (rule, parts.next(), parts.next()) {
                (Rule::number, _, None) => Kind::Number(numeral(text, &span)?),
                (Rule::number, Some(digits), Some(factor)) => Kind::Scaled(
                    coefficient(text, &span_of(&digits), &span)?,
                    Box::new(operand(text, factor, signatures, doubts)?),
                ),
                (_, Some(word), Some(bounds)) => Kind::Array {
                    sized: word.as_rule() == Rule::block,
                    bounds: Box::new(operand(text, bounds, signatures, doubts)?),
                },
                (Rule::fact, Some(inner), _) => {
                    let inside = span_of(&inner);
                    Kind::Fact(Box::new(Expr::new(Kind::Row(row(text, inner, signatures, doubts)?), inside)?))
                }
                (Rule::length, Some(inner), _) => {
                    Kind::Length(Box::new(operand(text, inner, signatures, doubts)?))
                }
                (_, Some(inner), _) if inner.as_str().trim().is_empty() => Kind::Empty,
                (_, Some(inner), _) => Kind::Row(row(text, inner, signatures, doubts)?),
                (_, None, _) => Kind::Emp,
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
