//! From the text of a triple to its instructions.

mod expression;
mod mistakes;
mod split;

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use self::expression::Place;
pub use self::split::triples;
use super::program::{Assertion, Claim, Instruction, Op, Passed, Program, assigned};
use crate::heap::{Pure, SymbolicHeap};
use crate::presburger::{Linear, Var};
use crate::syntax::limits::MOST_BYTES;
use crate::syntax::{Clean, Diagnostic, Reader, check_brackets};

#[derive(pest_derive::Parser)]
#[grammar = "hoare/syntax/grammar.pest"]
struct Grammar;

type Compiled<T> = Result<T, Diagnostic>;

/// The complaint about a text without [`triples`].
pub fn no_triple() -> Diagnostic {
    Diagnostic::new(&(0..0), "the text holds no triple; one looks like `{ p -> _ } *p = 5; { p -> 5 }`")
}

/// The triple at `span` of `text`.
pub fn parse(text: &str, span: Range<usize>) -> Compiled<Program> {
    if span.len() > MOST_BYTES {
        let message = format!("this is {} bytes long, past the limit of 1 MiB for one triple", span.len());
        return Err(Diagnostic { message, span: span.start..span.start });
    }
    let clean = Clean::new(text, span);
    let in_source = |mistake: Diagnostic| Diagnostic { span: clean.source(mistake.span), ..mistake };
    if let Some(at) = clean.text.find("/*") {
        return Err(in_source(Diagnostic::new(
            &(at..at + 2),
            "a comment starts with `//` and runs to the end of its line",
        )));
    }
    check_brackets(&clean.text).map_err(in_source)?;
    let parsed = Grammar::parse(Rule::triple, &clean.text).ok().and_then(|mut pairs| pairs.next());
    let triple =
        parsed.ok_or_else(|| in_source(Diagnostic { message: "this is not a triple".into(), span: 0..0 }))?;
    if let Some(mistake) = mistakes::first(&triple) {
        return Err(in_source(mistake));
    }
    let mut compiler = Compiler {
        text,
        clean: &clean,
        reader: Reader::default(),
        code: Vec::new(),
        temporaries: Vec::new(),
        in_use: 0,
        allocated: FxHashSet::default(),
    };
    compiler.triple(triple)?;
    let Compiler { reader, code, temporaries, .. } = compiler;
    let (names, _) = reader.finish();
    let variables = names.free().filter(|var| temporaries.binary_search(var).is_err()).collect();
    Ok(Program { names, variables, temporaries, code })
}

struct Compiler<'a> {
    text: &'a str,
    clean: &'a Clean,
    reader: Reader,
    code: Vec<Instruction>,
    temporaries: Vec<Var>,
    /// How many of the temporaries the current statement has taken.
    in_use: usize,
    /// The variables that a `malloc` has set so far.
    allocated: FxHashSet<Var>,
}

/// The parts of a rule, without its keywords and its `;`.
fn parts(pair: Pair<Rule>) -> impl DoubleEndedIterator<Item = Pair<Rule>> {
    use Rule::{
        EOI, assert_word, else_word, free_word, if_word, invariant_word, malloc_word, semicolon, while_word,
    };
    let silent =
        [EOI, assert_word, else_word, free_word, if_word, invariant_word, malloc_word, semicolon, while_word];
    pair.into_inner().filter(move |part| !silent.contains(&part.as_rule()))
}

fn only(pair: Pair<Rule>) -> Pair<Rule> {
    parts(pair).next().expect("the rule has one part")
}

impl Compiler<'_> {
    fn span(&self, pair: &Pair<Rule>) -> Range<usize> {
        let start = pair.as_span().start();
        self.clean.source(start..start + pair.as_str().trim_end().len())
    }

    fn refuse<T>(&self, pair: &Pair<Rule>, message: &str) -> Compiled<T> {
        Err(Diagnostic { message: message.into(), span: self.span(pair) })
    }

    fn emit(&mut self, op: Op, pair: &Pair<Rule>) {
        self.code.push(Instruction { op, span: self.span(pair) });
    }

    fn mark(&mut self, offset: Option<usize>, step: Option<Passed>, pair: &Pair<Rule>) {
        self.emit(Op::Mark { offset, step }, pair);
        self.in_use = 0;
    }

    /// Emits a jump whose target [`Self::land`] sets, and returns its place.
    fn branch(&mut self, condition: Pure, pair: &Pair<Rule>) -> usize {
        self.emit(Op::Branch { condition, target: usize::MAX }, pair);
        self.code.len() - 1
    }

    /// Makes the jumps go to the next instruction that is emitted.
    fn land(&mut self, jumps: Vec<usize>) {
        let next = self.code.len();
        for jump in jumps {
            if let Op::Branch { target, .. } = &mut self.code[jump].op {
                *target = next;
            }
        }
    }

    fn temporary(&mut self) -> Var {
        if self.in_use == self.temporaries.len() {
            self.temporaries.push(self.reader.variable(&format!("#{}", self.in_use)));
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1]
    }

    fn require_natural(&mut self, term: &Linear, pair: &Pair<Rule>) {
        if !term.is_natural() {
            self.emit(Op::Natural(term.clone()), pair);
        }
    }

    fn assertion(&mut self, pair: &Pair<Rule>) -> Compiled<Assertion> {
        let formula = only(pair.clone());
        if formula.as_str().trim().is_empty() {
            return self
                .refuse(pair, "this assertion is empty; `emp` is the empty heap, and `true` is any heap");
        }
        let disjuncts = self.reader.assertion(self.text, self.span(&formula))?;
        if disjuncts.iter().flat_map(SymbolicHeap::atoms).any(|atom| atom.fields().len() > 1) {
            return self
                .refuse(pair, "in a program a cell holds one number; write a pair as `p -> a * p+1 -> b`");
        }
        Ok(disjuncts)
    }

    fn triple(&mut self, triple: Pair<Rule>) -> Compiled<()> {
        let mut parts = parts(triple);
        let (pre, post) = parts.next().zip(parts.next_back()).expect("a triple has two assertions");
        let precondition = self.assertion(&pre)?;
        self.emit(Op::Require(precondition), &pre);
        self.mark(Some(self.span(&pre).end), None, &pre);
        parts.try_for_each(|statement| self.statement(statement))?;
        let postcondition = self.assertion(&post)?;
        self.emit(Op::Check(Claim::Postcondition, postcondition), &post);
        Ok(())
    }

    fn statement(&mut self, statement: Pair<Rule>) -> Compiled<()> {
        let mut step = Some(Passed::Statement);
        match statement.as_rule() {
            Rule::conditional => {
                self.conditional(statement.clone())?;
                step = None;
            }
            Rule::repetition => {
                let test = self.repetition(statement.clone())?;
                self.mark(Some(self.span(&statement).end), Some(Passed::Condition(false)), &test);
                return Ok(());
            }
            Rule::claim => {
                let claimed = only(statement.clone());
                let assertion = self.assertion(&claimed)?;
                self.emit(Op::Check(Claim::Assertion, assertion), &claimed);
            }
            Rule::release => {
                let address = self.value(only(statement.clone()))?;
                self.emit(Op::Free(self.pointer(address)), &statement);
            }
            Rule::update => self.update(statement.clone())?,
            _ => return Ok(()),
        }
        self.mark(Some(self.span(&statement).end), step, &statement);
        Ok(())
    }

    /// A block, entered with `test` having been `truth`.
    fn block(&mut self, block: Pair<Rule>, test: &Pair<Rule>, truth: bool) -> Compiled<()> {
        let start = block.as_span().start();
        let inside = block.as_str().starts_with('{').then(|| self.clean.source(start..start + 1).end);
        self.mark(inside, Some(Passed::Condition(truth)), test);
        block.into_inner().try_for_each(|statement| self.statement(statement))
    }

    fn conditional(&mut self, conditional: Pair<Rule>) -> Compiled<()> {
        let (mut parts, mut ends) = (parts(conditional).peekable(), Vec::new());
        while let (Some(test), Some(block)) = (parts.next(), parts.next()) {
            let otherwise = self.jump_if(test.clone(), false)?;
            self.block(block, &test, true)?;
            ends.push(self.branch(Pure::Bool(true), &test));
            self.land(otherwise);
            match parts.next_if(|part| part.as_rule() == Rule::block) {
                Some(block) => self.block(block, &test, false)?,
                None => self.mark(None, Some(Passed::Condition(false)), &test),
            }
        }
        self.land(ends);
        Ok(())
    }

    /// Returns the loop's condition.
    fn repetition<'a>(&mut self, repetition: Pair<'a, Rule>) -> Compiled<Pair<'a, Rule>> {
        let [test, stated, body] =
            parts(repetition).collect::<Vec<_>>().try_into().expect("a loop has three parts");
        let invariant = self.assertion(&stated)?;
        self.emit(Op::Check(Claim::Entry, invariant.clone()), &stated);
        let head = self.code.len();
        self.emit(Op::Loop { invariant: invariant.clone(), assigned: Vec::new() }, &stated);
        self.mark(Some(self.span(&stated).end), None, &stated);
        let exits = self.jump_if(test.clone(), false)?;
        self.block(body, &test, true)?;
        self.emit(Op::Check(Claim::Kept, invariant), &stated);
        let changed = assigned(&self.code[head..], &self.temporaries);
        if let Op::Loop { assigned, .. } = &mut self.code[head].op {
            *assigned = changed;
        }
        self.land(exits);
        Ok(test)
    }

    fn update(&mut self, update: Pair<Rule>) -> Compiled<()> {
        let mut parts = parts(update.clone());
        let (mut left, mut operator) =
            parts.next().zip(parts.next()).expect("an update has a place and an operator");
        if left.as_rule() == Rule::bump {
            std::mem::swap(&mut left, &mut operator);
        } else if operator.as_rule() == Rule::bump && left.as_str().starts_with(['*', '∗']) {
            return self.refuse(
                &operator,
                "in C `*p++` moves the pointer: write `p++;` for that, or `(*p)++;` for the cell",
            );
        }
        let place = self.place(left.clone())?;
        let mut value = match parts.next() {
            Some(right) if right.as_rule() == Rule::allocation => {
                let argument = only(right.clone());
                let size = self.value(argument.clone())?;
                self.require_natural(&size, &argument);
                let target = if let Place::Variable(var) = place { var } else { self.temporary() };
                self.emit(Op::Allocate { target, size }, &right);
                if let Place::Variable(var) = place {
                    self.allocated.insert(var);
                    return Ok(());
                }
                target.into()
            }
            Some(right) => self.value(right)?,
            None => 1.into(),
        };
        if operator.as_rule() != Rule::assign {
            let old = self.read(place.clone(), &left);
            value = if operator.as_str().starts_with('+') { &old + &value } else { &old - &value };
        }
        self.require_natural(&value, &update);
        match place {
            Place::Variable(target) => self.emit(Op::Assign { target, value }, &update),
            Place::Cell(to) => self.emit(Op::Store { to, value }, &left),
        }
        Ok(())
    }
}
