//! What the compilation of one triple or procedure keeps track of. `expression`, `statement` and `unit` add to it.

use pest::iterators::Pair;
use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::grammar::{Rule, only};
use crate::heap::program::{Annotation, Instruction, Op, Passed};
use crate::heap::{Atom, Pure};
use crate::presburger::{Linear, Var};
use crate::syntax::diagnostic::{Diagnostic, Notes, Span};
use crate::syntax::reader::Reader;
use crate::syntax::text::clean::Clean;

pub type Compiled<T> = Result<T, Diagnostic>;

pub struct Compiler<'a> {
    pub text: &'a str,
    pub clean: &'a Clean,
    pub context: &'a Context,
    pub reader: Reader,
    pub notes: Notes,
    /// The lines and columns are set at the end.
    pub code: Vec<Instruction>,
    pub temporaries: Vec<Var>,
    /// How many of the temporaries the current statement has taken.
    in_use: usize,
    /// The variables that an allocation has set so far.
    pub allocated: FxHashSet<Var>,
    /// The variables at which an assertion has had a cell so far.
    pub owners: FxHashSet<Var>,
    /// Where the code first names each variable.
    pub in_code: FxHashMap<Var, Span>,
    /// The parameters, and the variables of the declarations that are in scope.
    pub declared: Vec<Var>,
    /// The variables that the code has not named since the scope of their declaration ended.
    pub ended: FxHashSet<Var>,
    /// How many scopes are open.
    pub depth: usize,
    /// In a procedure, the check that every `return` makes.
    pub ensures: Option<Instruction>,
    pub returns_value: bool,
    /// The first `return` without a value.
    pub bare_return: Option<Span>,
}

impl<'a> Compiler<'a> {
    /// Tells the reader which names are numbers or sequences anywhere in `whole`, so that each is read alike throughout.
    pub fn new(text: &'a str, clean: &'a Clean, context: &'a Context, whole: &Pair<Rule>) -> Compiler<'a> {
        let mut compiler = Compiler {
            text,
            clean,
            context,
            reader: Reader::new(&context.library.signatures),
            notes: Notes::default(),
            code: Vec::new(),
            temporaries: Vec::new(),
            in_use: 0,
            allocated: FxHashSet::default(),
            owners: FxHashSet::default(),
            in_code: FxHashMap::default(),
            declared: Vec::new(),
            ended: FxHashSet::default(),
            depth: 0,
            ensures: None,
            returns_value: false,
            bare_return: None,
        };
        let mut formulas = Vec::new();
        for pair in whole.clone().into_inner().flatten() {
            match pair.as_rule() {
                Rule::name => compiler.reader.expect_number(pair.as_str()),
                Rule::formula => {
                    compiler.reader.expect_numbers_of(pair.as_str());
                    formulas.push(compiler.span(&pair));
                }
                _ => {}
            }
        }
        formulas.into_iter().for_each(|span| compiler.reader.expect_sequences_of(text, span));
        compiler
    }

    pub fn span(&self, pair: &Pair<Rule>) -> Span {
        let start = pair.as_span().start();
        self.clean.source(start..start + pair.as_str().trim_end().len())
    }

    pub fn refuse<T>(&self, pair: &Pair<Rule>, message: &str) -> Compiled<T> {
        Err(Diagnostic { message: message.into(), span: self.span(pair) })
    }

    pub fn instruction(&self, op: Op, pair: &Pair<Rule>) -> Instruction {
        Instruction { op, span: self.span(pair), line: 0, column: 0 }
    }

    pub fn emit(&mut self, op: Op, pair: &Pair<Rule>) {
        self.code.push(self.instruction(op, pair));
    }

    pub fn mark(&mut self, offset: Option<usize>, step: Option<Passed>, pair: &Pair<Rule>) {
        self.emit(Op::Mark { offset, step }, pair);
        self.in_use = 0;
    }

    /// Emits a jump whose target [`Self::land`] sets, and returns its place.
    pub fn branch(&mut self, condition: Pure, pair: &Pair<Rule>) -> usize {
        self.emit(Op::Branch { condition, target: usize::MAX }, pair);
        self.code.len() - 1
    }

    /// Makes the jumps go to the next instruction that is emitted.
    pub fn land(&mut self, jumps: Vec<usize>) {
        let next = self.code.len();
        for jump in jumps {
            if let Op::Branch { target, .. } = &mut self.code[jump].op {
                *target = next;
            }
        }
    }

    pub fn temporary(&mut self) -> Var {
        if self.in_use == self.temporaries.len() {
            self.temporaries.push(self.reader.variable(&format!("#{}", self.in_use)));
        }
        self.in_use += 1;
        self.temporaries[self.in_use - 1]
    }

    pub fn require_at_least(&mut self, term: &Linear, least: i64, pair: &Pair<Rule>) {
        if !term.plus(-least).is_natural() {
            self.emit(Op::AtLeast(term.clone(), least.into()), pair);
        }
    }

    /// The `?v`s of a precondition stay in scope.
    pub fn assertion(&mut self, pair: &Pair<Rule>, is_precondition: bool) -> Compiled<Annotation> {
        let formula = only(pair.clone());
        if formula.as_str().trim().is_empty() {
            return self
                .refuse(pair, "this assertion is empty; `emp` is the empty heap, and `true` is any heap");
        }
        let disjuncts = self.reader.inductive(self.text, self.span(&formula), is_precondition)?;
        for atom in disjuncts.iter().flat_map(|disjunct| disjunct.base.atoms()) {
            let Atom::Cell { address, value } = atom else { continue };
            if value.len() > 1 {
                return self
                    .refuse(pair, "in a program a cell holds one number; write a pair as `p -> a, b`");
            }
            self.owners.extend(address.as_var());
        }
        Ok(disjuncts)
    }
}
