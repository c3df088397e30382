//! Expressions and conditions. Their reads and calls become instructions, in the order in which C would make them.

use pest::iterators::Pair;

use super::compiler::{Compiled, Compiler};
use super::grammar::Rule;
use crate::heap::program::{Op, Pointer, Request};
use crate::heap::{Pure, Relation};
use crate::presburger::{Int, Linear, Var};
use crate::syntax::diagnostic::quoted;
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
            Operand::Value(_) => {
                self.refuse(&pair, "only a variable, `*e`, `[e]`, `a[i]` or `p->field` can be assigned to")
            }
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

    /// The pointer of `*address`. Its base is its only variable, or else one that an allocation has set.
    pub(super) fn pointer(&self, address: Linear) -> Pointer {
        let is_only = address.monomials().len() == 1;
        let base = address.vars().find(|var| is_only || self.allocated.contains(var));
        Pointer { base: base.map_or_else(|| address.clone(), Linear::from), address }
    }

    fn operand(&mut self, pair: Pair<Rule>) -> Compiled<Operand> {
        Ok(match pair.as_rule() {
            Rule::name => Operand::Place(Place::Variable(self.variable(&pair)?)),
            Rule::cell => {
                let address = self.value(pair.into_inner().next().expect("a cell has an address"))?;
                Operand::Place(Place::Cell(self.pointer(address)))
            }
            Rule::call | Rule::allocation => {
                let target = self.temporary();
                self.call(pair, Some(target))?;
                Operand::Value(target.into())
            }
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

    pub(super) fn variable(&mut self, name: &Pair<Rule>) -> Compiled<Var> {
        if RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name.as_str())) {
            let message = format!("`{}` belongs to assertions, and cannot be a variable", name.as_str());
            return self.refuse(name, &message);
        }
        let var = self.reader.variable(name.as_str());
        let span = self.span(name);
        self.in_code.entry(var).or_insert(span);
        self.ended.remove(&var);
        Ok(var)
    }

    /// A value that is kept, and so must not be negative.
    pub(super) fn natural(&mut self, pair: Pair<Rule>) -> Compiled<Linear> {
        let value = self.value(pair.clone())?;
        self.require_at_least(&value, 0, &pair);
        Ok(value)
    }

    /// Whether the expression is a `malloc`, an `alloc` or a `cons`.
    pub(super) fn allocates(&self, pair: &Pair<Rule>) -> bool {
        let name = pair.clone().into_inner().next().map_or("", |name| name.as_str());
        let is_built_in = ["alloc", "cons"].contains(&name) && !self.context.procedures.contains_key(name);
        pair.as_rule() == Rule::allocation || pair.as_rule() == Rule::call && is_built_in
    }

    /// A call or an allocation, whose result goes to `target`.
    pub(super) fn call(&mut self, call: Pair<Rule>, target: Option<Var>) -> Compiled<()> {
        let mut parts = call.clone().into_inner();
        let name = parts.next().expect("a call has a name");
        let procedure = self.context.procedures.get(name.as_str()).copied();
        if procedure.is_none() && !self.allocates(&call) {
            let message = format!("there is no function {}; define it with `proc`", quoted(name.as_str()));
            return self.refuse(&name, &message);
        }
        let mut arguments = Vec::new();
        for argument in parts {
            let is_size = procedure.is_none() && name.as_str() == "alloc";
            arguments.push(if is_size { self.value(argument)? } else { self.natural(argument)? });
        }
        let request = match (procedure, name.as_str(), &arguments[..]) {
            (_, _, [size]) if name.as_rule() == Rule::malloc_word => Request::Malloc(size.clone()),
            (Some(procedure), ..) => {
                self.emit(Op::Call { procedure, arguments, target }, &call);
                return Ok(());
            }
            (_, "cons", [_, ..]) => Request::Cons(arguments),
            (_, "cons", _) => {
                return self.refuse(&call, "`cons` takes a value for each new cell, and at least one");
            }
            (_, _, [size]) => {
                self.require_at_least(size, 1, &call);
                Request::Alloc(size.clone())
            }
            _ => return self.refuse(&call, "`alloc` takes one argument, the number of cells"),
        };
        let target = target.unwrap_or_else(|| self.temporary());
        self.emit(Op::Allocate { target, request }, &call);
        Ok(())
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
                    self.require_at_least(&dividend, 0, &pair);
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
        for suffix in parts {
            let base = self.load(operand, &pair);
            let inside = suffix.clone().into_inner().next().expect("a suffix has an index or a field");
            let offset = match suffix.as_rule() {
                Rule::field => match self.context.offset(inside.as_str()) {
                    Ok(offset) => (offset as i64).into(),
                    Err(message) => return self.refuse(&inside, &message),
                },
                _ => self.value(inside)?,
            };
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
                    relation_of(relation.as_rule()),
                    self.value(right)?.into(),
                ))
            }
            _ => Ok(match self.value(pair)? {
                value if value.as_constant().is_some() => Pure::Bool(!value.constant().is_zero()),
                value => Pure::Compare(value.into(), Relation::Ne, 0.into()),
            }),
        }
    }
}

/// The expression without the levels of precedence and the brackets that hold nothing else.
pub fn core(mut pair: Pair<Rule>) -> Pair<Rule> {
    while !matches!(pair.as_rule(), Rule::cell | Rule::call)
        && let mut inner = pair.clone().into_inner()
        && let (Some(only), None) = (inner.next(), inner.next())
    {
        pair = only;
    }
    pair
}

/// For `!…!body`, whether the number of `!` is odd, and the body.
fn negation<'a>(pair: &Pair<'a, Rule>) -> Option<(bool, Pair<'a, Rule>)> {
    let mut parts =
        matches!(pair.as_rule(), Rule::negation | Rule::denial).then(|| pair.clone().into_inner())?;
    let body = parts.next_back()?;
    Some((parts.count() % 2 == 1, body))
}

/// Whether it may read, call or divide, so that it matters whether it is evaluated.
fn has_effect(pair: &Pair<Rule>) -> bool {
    let text = pair.as_str();
    let is_call =
        |(at, _)| text[..at].trim_end().ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last));
    text.contains(['*', '∗', '[', '/', '÷', '%', '→'])
        || text.contains("->")
        || text.match_indices('(').any(is_call)
}

fn relation_of(rule: Rule) -> Relation {
    match rule {
        Rule::equal => Relation::Eq,
        Rule::unequal => Relation::Ne,
        Rule::less => Relation::Lt,
        Rule::at_most => Relation::Le,
        Rule::greater => Relation::Gt,
        _ => Relation::Ge,
    }
}
