//! Expressions and conditions. Their reads become instructions, in the order in which C would make them.

use pest::iterators::Pair;

use super::{Compiled, Compiler, Rule};
use crate::heap::{Pure, Relation};
use crate::hoare::program::{Op, Pointer};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::limits::{MOST_DEPTH, MOST_DIGITS};

/// What stands on the left of `=`.
#[derive(Clone)]
pub enum Place {
    Variable(Var),
    Cell(Pointer),
}

/// An expression whose last read has not been made, since it may be assigned to.
enum Operand {
    Place(Place),
    Value(Linear),
}

/// Words that mean something in an assertion, where a variable of that name could not be mentioned.
const RESERVED: [&str; 4] = ["_", "emp", "exists", "forall"];

impl Compiler<'_> {
    pub(super) fn value(&mut self, pair: Pair<Rule>) -> Compiled<Linear> {
        let pair = core(pair);
        let operand = self.operand(pair.clone())?;
        Ok(self.load(operand, &pair))
    }

    pub(super) fn place(&mut self, pair: Pair<Rule>) -> Compiled<Place> {
        match self.operand(core(pair.clone()))? {
            Operand::Place(place) => Ok(place),
            Operand::Value(_) => self.refuse(&pair, "only a variable, `*e` or `a[i]` can be assigned to"),
        }
    }

    pub(super) fn read(&mut self, place: Place, pair: &Pair<Rule>) -> Linear {
        match place {
            Place::Variable(var) => var.into(),
            Place::Cell(from) => {
                let target = self.temporary();
                self.emit(Op::Load { target, from }, pair);
                target.into()
            }
        }
    }

    fn load(&mut self, operand: Operand, pair: &Pair<Rule>) -> Linear {
        match operand {
            Operand::Place(place) => self.read(place, pair),
            Operand::Value(value) => value,
        }
    }

    /// The pointer of `*address`. Its base is its only variable, or else one that `malloc` has set.
    pub(super) fn pointer(&self, address: Linear) -> Pointer {
        let is_only = address.monomials().len() == 1;
        let base = address.vars().find(|var| is_only || self.allocated.contains(var));
        Pointer { base: base.map_or_else(|| address.clone(), Linear::from), address }
    }

    fn operand(&mut self, pair: Pair<Rule>) -> Compiled<Operand> {
        Ok(match pair.as_rule() {
            Rule::name if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(pair.as_str())) => {
                return self.refuse(
                    &pair,
                    &format!("`{}` belongs to assertions, and cannot be a variable", pair.as_str()),
                );
            }
            Rule::name => Operand::Place(Place::Variable(self.reader.variable(pair.as_str()))),
            Rule::nil => Operand::Value(Linear::default()),
            Rule::numeral => Operand::Value(self.numeral(&pair)?.into()),
            Rule::sum => Operand::Value(self.sum(pair)?),
            Rule::product => Operand::Value(self.product(pair)?),
            Rule::unary => self.unary(pair)?,
            _ => {
                return self.refuse(
                    &pair,
                    "a condition is not a number, so it cannot be stored, compared or computed with",
                );
            }
        })
    }

    fn numeral(&self, pair: &Pair<Rule>) -> Compiled<Int> {
        let text = pair.as_str();
        let (digits, radix) =
            text.strip_prefix("0x").or(text.strip_prefix("0X")).map_or((text, 10), |hex| (hex, 16));
        if digits.len() > MOST_DIGITS {
            return self
                .refuse(pair, &format!("this numeral is longer than the limit of {MOST_DIGITS} digits"));
        }
        match Int::parse(digits, radix).filter(|_| digits.chars().all(|digit| digit.is_digit(radix))) {
            Some(number) => Ok(number),
            None if text.contains('.') => self.refuse(pair, "values are natural numbers"),
            None => self.refuse(pair, "this is not a numeral; in a program, a product is written `2*n`"),
        }
    }

    fn sum(&mut self, pair: Pair<Rule>) -> Compiled<Linear> {
        let (mut monomials, mut constant, mut sign) = (Vec::new(), Int::ZERO, Int::ONE);
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::plus => sign = Int::ONE,
                Rule::minus => sign = Int::MINUS_ONE,
                _ => {
                    let term = self.value(part)?.times(&sign);
                    monomials.extend_from_slice(term.monomials());
                    constant += term.constant();
                }
            }
        }
        Ok(Linear::sum(monomials, constant))
    }

    fn product(&mut self, pair: Pair<Rule>) -> Compiled<Linear> {
        let mut parts = pair.clone().into_inner();
        let mut left = self.value(parts.next().expect("a product has a factor"))?;
        // The product so far is `scale · left`, so that a long term is multiplied out once.
        let (mut scale, largest) = (Int::ONE, Int::power_of_two(4 * MOST_DIGITS));
        let too_long = || format!("this product is longer than the limit of {MOST_DIGITS} digits");
        while let (Some(operator), Some(factor)) = (parts.next(), parts.next()) {
            let right = self.value(factor.clone())?;
            match (operator.as_rule(), left.as_constant(), right.as_constant()) {
                (Rule::times, _, Some(number)) => scale = &scale * number,
                (Rule::times, Some(number), _) => (scale, left) = (&scale * number, right),
                (Rule::times, ..) => return self.refuse(&pair, "a product of two variables is not linear"),
                (rule, _, Some(divisor)) if divisor.is_positive() => {
                    let (quotient, remainder) = (self.temporary(), self.temporary());
                    let dividend = left.times(&std::mem::replace(&mut scale, Int::ONE));
                    self.require_natural(&dividend, &pair);
                    self.emit(Op::Divide { quotient, remainder, dividend, divisor: divisor.clone() }, &pair);
                    left = if rule == Rule::over { quotient.into() } else { remainder.into() };
                }
                _ => return self.refuse(&factor, "a divisor has to be a numeral above 0"),
            }
            if scale.abs() > largest {
                return self.refuse(&pair, &too_long());
            }
        }
        let product = left.times(&scale);
        let is_large = |number: &Int| number.abs() > largest;
        if is_large(product.constant()) || product.monomials().iter().any(|(_, number)| is_large(number)) {
            self.refuse(&pair, &too_long())
        } else {
            Ok(product)
        }
    }

    fn unary(&mut self, pair: Pair<Rule>) -> Compiled<Operand> {
        let mut parts = pair.clone().into_inner().peekable();
        let is_prefix = |part: &Pair<Rule>| matches!(part.as_rule(), Rule::times | Rule::minus);
        let prefixes: Vec<Pair<Rule>> = std::iter::from_fn(|| parts.next_if(is_prefix)).collect();
        let mut operand = self.operand(core(parts.next().expect("an operand follows the prefixes")))?;
        for index in parts {
            let base = self.load(operand, &pair);
            let offset = self.value(index.into_inner().next().expect("an index has an expression"))?;
            operand = Operand::Place(Place::Cell(Pointer { address: &base + &offset, base }));
        }
        if prefixes.iter().filter(|prefix| prefix.as_rule() == Rule::minus).count() > MOST_DEPTH {
            return self
                .refuse(&pair, &format!("the signs here are past the limit of {MOST_DEPTH} levels deep"));
        }
        for prefix in prefixes.into_iter().rev() {
            let value = self.load(operand, &pair);
            operand = match prefix.as_rule() {
                Rule::times => Operand::Place(Place::Cell(self.pointer(value))),
                _ => Operand::Value(-&value),
            };
        }
        Ok(operand)
    }

    /// Emits a test that jumps if the condition is `truth`, and falls through otherwise. Returns the jumps.
    pub(super) fn jump_if(&mut self, pair: Pair<Rule>, truth: bool) -> Compiled<Vec<usize>> {
        let pair = core(pair);
        if let Some((negated, body)) = negation(&pair) {
            return self.jump_if(body, truth != negated);
        }
        if !matches!(pair.as_rule(), Rule::either | Rule::both) || !has_effect(&pair) {
            let condition = self.condition(pair.clone())?;
            return Ok(vec![self.branch(if truth { condition } else { !condition }, &pair)]);
        }
        // An operand with the decisive value settles the whole, and those after it are not evaluated.
        let decisive = pair.as_rule() == Rule::either;
        let mut operands: Vec<Pair<Rule>> = pair.into_inner().step_by(2).collect();
        let last = operands.pop().expect("a connective has operands");
        let mut settled = Vec::new();
        for operand in operands {
            settled.extend(self.jump_if(operand, decisive)?);
        }
        let mut jumps = self.jump_if(last, truth)?;
        if truth == decisive {
            jumps.extend(settled);
        } else {
            self.land(settled);
        }
        Ok(jumps)
    }

    /// A condition whose reads, if it has any, are all made.
    fn condition(&mut self, pair: Pair<Rule>) -> Compiled<Pure> {
        let pair = core(pair);
        if let Some((negated, body)) = negation(&pair) {
            return self.condition(body).map(|body| if negated { !body } else { body });
        }
        match pair.as_rule() {
            Rule::truth => Ok(Pure::Bool(pair.as_str().eq_ignore_ascii_case("true"))),
            rule @ (Rule::either | Rule::both) => {
                let parts = pair.into_inner().step_by(2).map(|part| self.condition(part));
                let parts = parts.collect::<Compiled<Vec<Pure>>>()?;
                Ok(if rule == Rule::both { Pure::all(parts) } else { Pure::any(parts) })
            }
            Rule::comparison => {
                let Ok([left, relation, right]) =
                    <[_; 3]>::try_from(pair.clone().into_inner().collect::<Vec<_>>())
                else {
                    return self.refuse(&pair, "comparisons do not chain in a program; join them with `&&`");
                };
                Ok(Pure::Compare(
                    self.value(left)?.into(),
                    relation_of(relation.as_str()),
                    self.value(right)?.into(),
                ))
            }
            _ => Ok(Pure::Compare(self.value(pair)?.into(), Relation::Ne, 0.into())),
        }
    }
}

/// The expression without the levels of precedence and the brackets that hold nothing else.
fn core(mut pair: Pair<Rule>) -> Pair<Rule> {
    while let mut inner = pair.clone().into_inner()
        && let (Some(only), None) = (inner.next(), inner.next())
    {
        pair = only;
    }
    pair
}

/// For `!…!body`, whether the number of `!` is odd, and the body.
fn negation<'a>(pair: &Pair<'a, Rule>) -> Option<(bool, Pair<'a, Rule>)> {
    let mut parts = (pair.as_rule() == Rule::negation).then(|| pair.clone().into_inner())?;
    let body = parts.next_back()?;
    Some((parts.count() % 2 == 1, body))
}

/// Whether it may read or divide, so that it matters whether it is evaluated.
fn has_effect(pair: &Pair<Rule>) -> bool {
    pair.as_str().contains(['*', '∗', '[', '/', '%'])
}

fn relation_of(symbol: &str) -> Relation {
    match symbol {
        "==" => Relation::Eq,
        "!=" | "≠" => Relation::Ne,
        "<" => Relation::Lt,
        "<=" | "≤" => Relation::Le,
        ">" => Relation::Gt,
        _ => Relation::Ge,
    }
}
