//! Tells the names of assertions from the names of numbers, by all the places where each stands.
//!
//! A name is an assertion variable if it stands somewhere where only a formula can. So is one that never stands
//! where only a number can, and that looks like a frame: `x -> 0 * R`, or `x -> v * Rest`, whose product would not be
//! linear.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubts::Doubts;
use super::tree::{self, Expr, Item, Kind, Level, Operator, Prefix, is_explicit, is_wide};
use crate::syntax::diagnostic::{Diagnostic, Span, excerpt};

/// Whether it is one of the names that the books give to assertions: `P`, `Q`, `R`, `F` or `H`, with digits or primes.
pub fn is_frame_name(name: &str) -> bool {
    name.strip_prefix(['P', 'Q', 'R', 'F', 'H']).is_some_and(|rest| {
        !rest.ends_with('_') && rest.chars().all(|char| matches!(char, '0'..='9' | '₀'..='₉' | '\'' | '_'))
    })
}

/// For each name, where it is used, in order.
pub struct Uses<'a>(FxHashMap<&'a str, Evidence>);

impl Uses<'_> {
    pub fn within(&self, name: &str, span: &Span) -> bool {
        let places = self.0.get(name).map_or(&[][..], |evidence| &evidence.places);
        places.get(places.partition_point(|at| *at < span.start)).is_some_and(|at| *at < span.end)
    }
}

/// What can stand at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Formula,
    Number,
    Either,
}

#[derive(Default)]
struct Evidence {
    places: Vec<usize>,
    is_formula: bool,
    /// The first place where it can only be a number, and the operator beside it.
    number: Option<(Span, Option<Operator>)>,
    /// Whether it is a factor beside a numeral, as in `2*P`.
    is_factor: bool,
    is_frame: bool,
    is_bound: bool,
}

/// A `*` beside a name, which gets a note once the name's sort is known.
struct Site {
    name: Span,
    /// The operand on the other side, and the two with their brackets.
    other: Span,
    both: Span,
    /// Whether that is a numeral.
    is_linear: bool,
    /// Whether it is worth a note that the name is a number.
    is_odd_product: bool,
}

pub struct Survey<'a, 'd> {
    text: &'a str,
    names: FxHashMap<&'a str, Evidence>,
    sites: Vec<Site>,
    doubts: &'d mut Doubts,
}

/// A longest run of items that could all belong to terms, and the relations before and after it.
struct Stretch<'r> {
    items: &'r [Item],
    before: Option<Operator>,
    after: Option<Operator>,
}

impl<'a, 'd> Survey<'a, 'd> {
    pub fn of(text: &'a str, row: &[Item], doubts: &'d mut Doubts) -> Self {
        let mut survey = Survey { text, names: FxHashMap::default(), sites: Vec::new(), doubts };
        survey.row(row, Sort::Formula);
        survey
    }

    fn evidence(&mut self, name: &Span) -> &mut Evidence {
        self.names.entry(&self.text[name.clone()]).or_default()
    }

    fn row(&mut self, items: &[Item], sort: Sort) {
        let sort = if tree::is_formula(items) { Sort::Formula } else { sort };
        let relation = |at: usize| items.get(at)?.operator().filter(|it| it.level() == Level::Relation);
        let is_asterisk = |item: &Item| item.operator() == Some(Operator::Asterisk);
        let mut start = 0;
        for end in (0..items.len()).filter(|at| items[*at].ends_terms()).chain([items.len()]) {
            // An asterisk beside a formula is a star.
            let mut run = &items[start..end];
            run = &run[usize::from(run.first().is_some_and(is_asterisk))..];
            run = &run[..run.len() - usize::from(run.last().is_some_and(is_asterisk))];
            let stretch =
                Stretch { items: run, before: start.checked_sub(1).and_then(relation), after: relation(end) };
            self.stretch(
                &stretch,
                if stretch.before.or(stretch.after).is_some() { Sort::Either } else { sort },
            );
            match items.get(end) {
                Some(Item::Operand(formula)) => self.operand(formula, Sort::Formula, None),
                Some(Item::Prefix(Prefix::Bind(binder), _)) => {
                    for name in &binder.variables {
                        let evidence = self.evidence(name);
                        evidence.number.get_or_insert((name.clone(), None));
                        evidence.is_bound = true;
                    }
                }
                _ => {}
            }
            start = end + 1;
        }
    }

    fn stretch(&mut self, stretch: &Stretch, sort: Sort) {
        let items = stretch.items;
        for (at, item) in items.iter().enumerate() {
            let Item::Operand(expr) = item else { continue };
            let beside =
                |item: Option<&Item>, end| item.map_or(end, |it| it.operator().or(Some(Operator::Minus)));
            let sides =
                [beside(items[..at].last(), stretch.before), beside(items.get(at + 1), stretch.after)];
            match sides.into_iter().flatten().find(|operator| *operator != Operator::Asterisk) {
                Some(operator) => self.operand(expr, Sort::Number, Some(operator)),
                None => {
                    self.operand(expr, sort, None);
                    if sort == Sort::Either && matches!(expr.bare().kind, Kind::Name) && items.len() > 1 {
                        self.beside_asterisk(stretch, at, &expr.bare().span);
                    }
                }
            }
        }
    }

    fn operand(&mut self, expr: &Expr, sort: Sort, beside: Option<Operator>) {
        let Expr { kind, span, .. } = expr.bare();
        match kind {
            Kind::Name => {
                let evidence = self.evidence(span);
                evidence.places.push(span.start);
                evidence.is_formula |= sort == Sort::Formula;
                if sort == Sort::Number {
                    evidence.number.get_or_insert((span.clone(), beside));
                }
            }
            Kind::Pattern => {
                self.evidence(&(span.start + 1..span.end)).number.get_or_insert((span.clone(), None));
            }
            Kind::Row(items) => self.row(items, sort),
            Kind::Fact(inner) => self.operand(inner, Sort::Formula, None),
            _ => kind.operands().iter().for_each(|inner| self.operand(inner, Sort::Number, None)),
        }
    }

    /// Weighs the name `stretch.items[at]`, which only `*`s join to its neighbours.
    fn beside_asterisk(&mut self, stretch: &Stretch, at: usize, span: &Span) {
        let (text, items) = (self.text, stretch.items);
        let left = at.checked_sub(2).and_then(|at| items[at].operand());
        let right = items[at + 1..].iter().find_map(Item::operand);
        let is_constant = |expr: &&Expr| expr.is_constant && !expr.is_tuple();
        let name = &text[span.clone()];
        let (is_conventional, is_capital) = (is_frame_name(name), name.starts_with(char::is_uppercase));
        let [in_value, in_address] =
            [stretch.before, stretch.after].map(|it| it.is_some_and(Operator::is_arrow));
        let is_compared = (stretch.before.is_some() && !in_value) || (stretch.after.is_some() && !in_address);
        let (mut is_frame, mut is_factor) = (false, false);
        let mut site = |other: &Expr, is_linear, is_odd_product| {
            let (own, other) = (items[at].span(), other.span.clone());
            let both = own.start.min(other.start)..own.end.max(other.end);
            self.sites.push(Site { name: span.clone(), other, both, is_linear, is_odd_product })
        };
        if let Some(constant) = left.filter(is_constant) {
            let is_last = stretch.after.is_some() || !right.as_ref().is_some_and(is_constant);
            is_frame = is_conventional
                && in_value
                && is_last
                && constant.is_numeral()
                && is_wide(text, items, at - 1);
            is_factor = !is_frame;
            let is_pointless = match &constant.kind {
                Kind::Number(number) => number.is_zero() || number.is_one(),
                kind => matches!(kind, Kind::Nil),
            };
            if stretch.before.is_some() && is_last {
                site(constant, true, is_capital || is_pointless || is_explicit(text, items, at - 1));
            }
        } else if let Some(constant) = right.filter(is_constant) {
            let is_doubtful = in_address && is_wide(text, items, at + 1);
            is_frame = is_doubtful && is_conventional && self.doubts.settle();
            is_factor = !is_doubtful;
            if is_doubtful && is_capital && !is_frame {
                site(constant, false, true);
            }
        } else if let Some(other) = left.or(right) {
            let star = if left.is_some() { at - 1 } else { at + 1 };
            let leads = in_address && stretch.before.is_none() && is_wide(text, items, star);
            is_frame =
                is_conventional || (!is_compared && (is_capital || leads || is_explicit(text, items, star)));
            let other_name = &text[other.span.clone()];
            let is_like_other = other_name.starts_with(char::is_uppercase) && !is_frame_name(other_name);
            if !is_conventional || is_compared || is_like_other {
                site(other, false, false);
            }
        }
        let evidence = self.evidence(span);
        evidence.is_frame |= is_frame;
        evidence.is_factor |= is_factor;
    }

    /// The names that stand where only a number can.
    pub fn numbers(self) -> Vec<&'a str> {
        let is_number = |evidence: &Evidence| evidence.number.is_some() || evidence.is_factor;
        self.names.into_iter().filter(|(_, evidence)| is_number(evidence)).map(|(name, _)| name).collect()
    }

    /// The assertion variables, and the uses of all names.
    pub fn conclude(self, numbers: &FxHashSet<String>) -> Result<(FxHashSet<&'a str>, Uses<'a>), Diagnostic> {
        let Survey { text, names, sites, doubts } = self;
        let formulas = names.iter().filter(|(_, evidence)| evidence.is_formula);
        let clashes = formulas.filter_map(|(name, evidence)| Some((*name, evidence.number.as_ref()?)));
        if let Some((name, (span, beside))) = clashes.min_by_key(|(_, (span, _))| span.start) {
            return Err(clash(name, span, *beside));
        }
        let stands_as_number = |name: &str| names[name].number.is_some() || numbers.contains(name);
        let is_variable = |name: &&str| {
            let evidence = &names[name];
            evidence.is_formula || (evidence.is_frame && !evidence.is_factor && !stands_as_number(name))
        };
        let variables: FxHashSet<&str> = names.keys().copied().filter(is_variable).collect();
        for site in sites {
            let name = &text[site.name.clone()];
            let span = site.both.clone();
            let shown = || (excerpt(name), excerpt(&text[site.other.clone()]), excerpt(&text[span.clone()]));
            if !variables.contains(name) {
                if names[name].is_frame && names[name].is_bound {
                    doubts.notes.add(&span, || {
                        let (name, _, both) = shown();
                        format!(
                            "`{both}` is read as a product, since quantifiers range over numbers only. With no \
                             quantifier, `{name}` stands for every assertion."
                        )
                    });
                } else if site.is_odd_product && !stands_as_number(name) {
                    doubts.notes.add(&span, || {
                        let (name, _, both) = shown();
                        format!(
                            "`{both}` is read as a product, with the number `{name}`. If `{name}` is an assertion, \
                             put brackets around the formula on the other side of the star."
                        )
                    });
                }
            } else if site.is_linear {
                doubts.notes.add(&span, || {
                    let (name, other, both) = shown();
                    format!(
                        "In `{both}`, `{name}` is read as an assertion, and the `*` as the separating star. For a \
                         product write `{other}·{name}`."
                    )
                });
            } else if !names[name].is_formula && !site.is_odd_product {
                doubts.notes.add(&span, || {
                    let (name, _, both) = shown();
                    format!(
                        "In `{both}`, `{name}` is read as an assertion, and the `*` as the separating star, since a \
                         product of two variables is not linear."
                    )
                });
            }
        }
        Ok((variables, Uses(names)))
    }
}

fn clash(name: &str, span: &Span, beside: Option<Operator>) -> Diagnostic {
    let advice = match beside {
        Some(Operator::PointsTo) => "`->` means “points to”, and for an implication write `=>`",
        Some(Operator::Field) => "a comma after a value starts a field, and for a second succedent write `|`",
        Some(Operator::Compare(_)) => "to compare two assertions, write `-||-` or `<=>`",
        Some(_) => "a term alone is no formula, and needs a comparison or a `->`",
        None => "a term alone is no formula, and quantifiers range over numbers only",
    };
    let name = excerpt(name);
    Diagnostic::new(
        span,
        format!("`{name}` is a number here, and elsewhere stands where a formula must; {advice}"),
    )
}
