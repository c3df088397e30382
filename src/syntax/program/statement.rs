//! Statements, in C's spelling and in the books'.

use pest::iterators::Pair;

use super::compiler::{Compiled, Compiler};
use super::expression::{Place, core};
use super::grammar::{Rule, only, parts};
use crate::heap::Pure;
use crate::heap::program::{Claim, Op, Passed, assigned};
use crate::presburger::{Linear, Var};
use crate::syntax::diagnostic::{excerpt, quoted};

fn mentions(code: &Pair<Rule>, name: &str) -> bool {
    code.as_str().split(|sign: char| !sign.is_alphanumeric() && sign != '_').any(|word| word == name)
}

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: Pair<Rule>) -> Compiled<()> {
        let (end, mut step) = (Some(self.span(&statement).end), Some(Passed::Statement));
        match statement.as_rule() {
            Rule::conditional => {
                self.conditional(statement.clone())?;
                step = None;
            }
            Rule::repetition => {
                let [test, stated, body] = several(statement);
                return self.repetition(test, stated, body, None, end);
            }
            Rule::counting => return self.counting(statement, end),
            Rule::leave => return self.leave(statement),
            Rule::claim => {
                let claimed = only(statement.clone());
                let assertion = self.assertion(&claimed, false)?;
                self.emit(Op::Check(Claim::Assertion, assertion), &claimed);
            }
            Rule::release => {
                let mut arguments = parts(statement.clone());
                let address = self.value(arguments.next().expect("a release has an address"))?;
                let count = arguments.next().map_or(Ok(1.into()), |count| self.natural(count))?;
                self.emit(Op::Free { first: self.pointer(address), count }, &statement);
            }
            Rule::invocation => self.call(only(statement.clone()), None)?,
            Rule::declaration => self.declarations(only(statement.clone()))?,
            Rule::update => self.change(only(statement.clone()), &statement)?,
            _ => return Ok(()),
        }
        self.mark(end, step, &statement);
        Ok(())
    }

    /// A block, entered with `test` having been `truth`.
    fn block(&mut self, block: Pair<Rule>, test: &Pair<Rule>, truth: bool) -> Compiled<()> {
        let start = block.as_span().start();
        let opening = match block.clone().into_inner().next() {
            Some(word) if block.as_rule() != Rule::block => Some(word.as_str().len()),
            _ => block.as_str().starts_with('{').then_some(1),
        };
        let inside = opening.map(|length| self.clean.source(start..start + length).end);
        self.mark(inside, Some(Passed::Condition(truth)), test);
        self.scoped(|this| parts(block).try_for_each(|statement| this.statement(statement)))
    }

    fn scoped(&mut self, compile: impl FnOnce(&mut Self) -> Compiled<()>) -> Compiled<()> {
        let outer = self.declared.len();
        self.depth += 1;
        compile(self)?;
        self.depth -= 1;
        self.ended.extend(self.declared.drain(outer..));
        Ok(())
    }

    fn conditional(&mut self, conditional: Pair<Rule>) -> Compiled<()> {
        let (mut parts, mut ends) = (parts(conditional).peekable(), Vec::new());
        while let (Some(test), Some(block)) = (parts.next(), parts.next()) {
            self.mind_equals(&test, &block);
            let otherwise = self.jump_if(test.clone(), false)?;
            self.block(block, &test, true)?;
            ends.push(self.branch(Pure::Bool(true), &test));
            self.land(otherwise);
            match parts.next_if(|part| matches!(part.as_rule(), Rule::block | Rule::else_part)) {
                Some(block) => self.block(block, &test, false)?,
                None => self.mark(None, Some(Passed::Condition(false)), &test),
            }
        }
        self.land(ends);
        Ok(())
    }

    /// In C, `=` in a condition would assign.
    fn mind_equals(&mut self, test: &Pair<Rule>, body: &Pair<Rule>) {
        let is_equals = |part: &Pair<Rule>| part.as_rule() == Rule::equal && part.as_str() == "=";
        if body.as_rule() == Rule::block && test.clone().into_inner().flatten().any(|part| is_equals(&part)) {
            let message =
                || format!("In {}, `=` compares, as `==` does. Nothing is assigned.", quoted(test.as_str()));
            self.notes.add(&self.span(test), message);
        }
    }

    fn counting(&mut self, counting: Pair<Rule>, end: Option<usize>) -> Compiled<()> {
        let [first, guard, next, stated, body] = several(counting);
        self.scoped(|this| {
            this.changes(first)?;
            this.repetition(guard, stated, body, Some(next), end)
        })
    }

    /// The first or the last part of a `for`.
    fn changes(&mut self, changes: Pair<Rule>) -> Compiled<()> {
        for change in parts(changes) {
            match change.as_rule() {
                Rule::declared => self.declarations(change.clone())?,
                _ => self.change(change.clone(), &change)?,
            }
            self.mark(None, Some(Passed::Statement), &change);
        }
        Ok(())
    }

    fn repetition(
        &mut self,
        test: Pair<Rule>,
        stated: Pair<Rule>,
        body: Pair<Rule>,
        next: Option<Pair<Rule>>,
        offset: Option<usize>,
    ) -> Compiled<()> {
        self.mind_equals(&test, &body);
        let invariant = self.assertion(&stated, false)?;
        self.emit(Op::Check(Claim::Entry, invariant.clone()), &stated);
        let head = self.code.len();
        self.emit(Op::Loop { invariant: invariant.clone(), assigned: Vec::new(), end: head }, &stated);
        self.mark(Some(self.span(&stated).end), None, &stated);
        let is_endless = test.as_str().trim().is_empty();
        let exits = if is_endless { Vec::new() } else { self.jump_if(test.clone(), false)? };
        self.block(body, &test, true)?;
        next.map_or(Ok(()), |next| self.changes(next))?;
        self.emit(Op::Check(Claim::Kept, invariant), &stated);
        let (changed, last) = (assigned(&self.code[head..], &self.temporaries), self.code.len());
        self.emit(Op::Repeat { head }, &stated);
        if let Op::Loop { assigned, end, .. } = &mut self.code[head].op {
            (*assigned, *end) = (changed, last);
        }
        self.land(exits);
        self.mark(offset, Some(Passed::Condition(false)), &test);
        Ok(())
    }

    fn leave(&mut self, leave: Pair<Rule>) -> Compiled<()> {
        let Some(postcondition) = self.ensures.clone() else {
            return self
                .refuse(&leave, "only a procedure can `return`; a triple runs on to its postcondition");
        };
        match parts(leave.clone()).next() {
            Some(value) => {
                let (value, target) = (self.natural(value)?, self.reader.variable("result"));
                self.emit(Op::Assign { target, value }, &leave);
                self.returns_value = true;
            }
            None => self.bare_return = self.bare_return.take().or(Some(self.span(&leave))),
        }
        self.mark(Some(self.span(&leave).end), Some(Passed::Statement), &leave);
        self.code.push(postcondition);
        Ok(())
    }

    fn declarations(&mut self, declared: Pair<Rule>) -> Compiled<()> {
        for declarator in parts(declared) {
            let mut parts = parts(declarator.clone());
            let name = parts.next().expect("a declarator has a name");
            let (right, is_known) = (parts.next_back(), self.reader.vocabulary.scope.is_free(name.as_str()));
            let var = self.reader.variable(name.as_str());
            let has_ended = self.ended.contains(&var);
            if let Some(objection) = self.objection(var, is_known && !has_ended) {
                return self.refuse(&name, &format!("{} {objection}", quoted(name.as_str())));
            }
            self.variable(&name)?;
            self.declared.push(var);
            if has_ended && right.as_ref().is_none_or(|right| mentions(right, name.as_str())) {
                // It does not have the value of the earlier block's variable, but any.
                let unset = format!("{}_unset{}", name.as_str(), self.code.len());
                let value = self.reader.variable(&unset).into();
                self.emit(Op::Assign { target: var, value }, &declarator);
            }
            if let Some(right) = right {
                self.assign(var, right, &declarator)?;
            }
        }
        Ok(())
    }

    /// A name is one variable throughout, so a declaration is refused where C would make a second one of it.
    fn objection(&self, var: Var, is_in_use: bool) -> Option<&'static str> {
        crate::budget::charge(self.declared.len() as u64 / 16);
        if self.declared.contains(&var) {
            return Some("is declared already; give this one another name");
        }
        // A name of a specification is no variable of the body.
        let is_outer =
            is_in_use && self.depth > 0 && (self.ensures.is_none() || self.in_code.contains_key(&var));
        is_outer.then_some("is a variable outside this block, which this would hide; give it another name, or leave the type out")
    }

    /// Returns the value, unless it is that of an allocation.
    fn assign(&mut self, target: Var, right: Pair<Rule>, whole: &Pair<Rule>) -> Compiled<Option<Linear>> {
        let right = core(right);
        if self.allocates(&right) {
            self.call(right, Some(target))?;
            self.allocated.insert(target);
            return Ok(None);
        }
        let value = self.value(right)?;
        self.require_at_least(&value, 0, whole);
        self.emit(Op::Assign { target, value: value.clone() }, whole);
        Ok(Some(value))
    }

    fn change(&mut self, change: Pair<Rule>, whole: &Pair<Rule>) -> Compiled<()> {
        let mut parts = parts(change);
        let (mut left, mut operator) =
            parts.next().zip(parts.next()).expect("a change has a place and an operator");
        if left.as_rule() == Rule::bump {
            std::mem::swap(&mut left, &mut operator);
        } else if operator.as_rule() == Rule::bump && left.as_str().starts_with(['*', '∗']) {
            return self.refuse(
                &operator,
                "in C `*p++` moves the pointer: write `p++;` for that, or `(*p)++;` for the cell",
            );
        }
        let place = self.place(left.clone())?;
        let old = (operator.as_rule() != Rule::assign).then(|| self.read(place.clone(), &left));
        let mut value = match (parts.next(), &place) {
            (Some(right), Place::Variable(target)) if operator.as_rule() == Rule::assign => {
                let value = self.assign(*target, right.clone(), whole)?;
                if let Some(value) = value.filter(|_| operator.as_str() != "=") {
                    self.mind_owner(*target, &value, &left, &core(right));
                }
                return Ok(());
            }
            (Some(right), _) => self.value(right)?,
            (None, _) => 1.into(),
        };
        if let Some(old) = old {
            value = if operator.as_str().starts_with('+') { &old + &value } else { &old - &value };
        }
        self.require_at_least(&value, 0, whole);
        match place {
            Place::Variable(target) => self.emit(Op::Assign { target, value }, whole),
            Place::Cell(to) => self.emit(Op::Store { to, value }, &left),
        }
        Ok(())
    }

    /// In ML, `a := 6` would store into the cell at `a`. A value that looks like a pointer leaves no such doubt.
    fn mind_owner(&mut self, target: Var, value: &Linear, left: &Pair<Rule>, right: &Pair<Rule>) {
        let is_owner = |var: Var| self.allocated.contains(&var) || self.owners.contains(&var);
        let is_pointer = matches!(right.as_rule(), Rule::nil | Rule::cell | Rule::unary | Rule::call)
            || value.vars().any(is_owner);
        if is_owner(target) && !is_pointer {
            let [name, value] = [left, right].map(|part| excerpt(part.as_str()));
            self.notes.add(&self.span(left), || {
                format!(
                    "`{name} := {value}` changes the variable `{name}`, and not the cell that it points to. \
                     To write to the cell, use `[{name}] := {value}`."
                )
            });
        }
    }
}

fn several<const N: usize>(pair: Pair<Rule>) -> [Pair<Rule>; N] {
    parts(pair).collect::<Vec<_>>().try_into().expect("the rule has so many parts")
}
