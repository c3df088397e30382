//! Writes terms, pure formulas and symbolic heaps.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::naming::{Naming, Style};
use super::spelling::{in_term, is_sum, linear_spelling, spelling};
use crate::heap::{Atom, Pure, Relation, SymbolicHeap, Term, Token};
use crate::presburger::Var;

/// Where a formula stands, from the place that asks for the fewest brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Place {
    Alone,
    /// After a quantifier, or as a whole succedent: an or would end it.
    InScope,
    InImplication,
    InOr,
    InAnd,
    InStar,
    InNot,
}

pub struct Out<'a> {
    pub naming: &'a Naming<'a>,
    limit: usize,
    pub text: String,
    /// Whether a quotient is written `t / k`. In a symbolic heap it is a variable, beside the bounds that define it.
    pub writes_quotients: bool,
    /// The variables that the text so far shows to be sequences, and whether an equation has to show it of others.
    pub evident: HashSet<Var>,
    pub shows_sorts: bool,
    /// Whether an equation between sequences could have been read as one between numbers.
    pub has_vague_fact: bool,
    /// How often each `_` of the present symbolic heap occurs. One that occurs once is printed as `_`.
    pub blanks: HashMap<Var, usize>,
    /// The variables of the open binders that no term has used so far.
    unused: HashSet<Var>,
}

pub const AND: [&str; 3] = [" & ", " ∧ ", " \\land "];
pub const OR: [&str; 3] = [" | ", " ∨ ", " \\lor "];
pub const COMMA: [&str; 3] = [", "; 3];
pub const EXISTS: [&str; 3] = ["Ex ", "∃", "\\exists "];
pub const FOR_ALL: [&str; 3] = ["All ", "∀", "\\forall "];
pub const NOT: [&str; 3] = ["!", "¬", "\\lnot "];
pub const IMPLIES: [&str; 3] = [" => ", " ⇒ ", " \\Rightarrow "];
pub const STAR: [&str; 3] = [" * ", " ∗ ", " * "];
const MODULO: [&str; 3] = [" % ", " % ", " \\bmod "];

impl<'a> Out<'a> {
    pub fn new(naming: &'a Naming<'a>, limit: usize) -> Self {
        let (text, evident, blanks, unused) = Default::default();
        Out {
            naming,
            limit,
            text,
            writes_quotients: false,
            evident,
            shows_sorts: false,
            has_vague_fact: false,
            blanks,
            unused,
        }
    }

    /// The text, cut at the limit.
    pub fn finish(mut self) -> String {
        if self.is_full() {
            self.text.truncate((0..=self.limit).rfind(|at| self.text.is_char_boundary(*at)).unwrap_or(0));
            self.text.push('…');
        }
        self.text
    }

    fn tokens<'t>(&self, term: &'t Term) -> Cow<'t, [Token]> {
        if term.is_divided() && !self.writes_quotients {
            linear_spelling(term).into()
        } else {
            spelling(term)
        }
    }

    pub fn is_full(&self) -> bool {
        self.text.len() > self.limit
    }

    pub fn symbol(&mut self, spellings: [&str; 3]) {
        self.text += spellings[self.naming.style as usize];
    }

    pub fn word(&mut self, word: &str) {
        let _ = match self.naming.style {
            Style::Latex => write!(self.text, "\\mathrm{{{word}}}"),
            _ => self.text.write_str(word),
        };
    }

    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        between: [&str; 3],
        write: impl Fn(&mut Self, T),
    ) {
        for (at, item) in items.into_iter().enumerate() {
            if self.is_full() {
                return;
            }
            if at > 0 {
                self.symbol(between);
            }
            write(self, item);
        }
    }

    pub fn bracketed(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        write(self);
        self.text.extend(needed.then_some(')'));
    }

    pub fn var(&mut self, var: Var) {
        self.unused.remove(&var);
        match self.blanks.get(&var) {
            Some(1) => self.symbol(["_", "_", "\\_"]),
            _ => self.text += &self.naming.name_of(var),
        }
    }

    pub fn term(&mut self, term: &Term) {
        let tokens = self.tokens(term);
        for (at, token) in tokens.iter().enumerate() {
            if self.is_full() {
                return;
            }
            match token {
                Token::Var(var) => {
                    let is_length = self.naming.names.is_sequence(*var);
                    // `0x` and `2_` would be read otherwise.
                    if let Some(Token::Number(number)) = tokens[..at].last()
                        && (number.is_zero() || is_length || self.naming.name_of(*var).contains('_'))
                    {
                        self.symbol(["*", "·", " \\cdot "]);
                    }
                    if is_length {
                        self.evident.insert(*var);
                        self.word("len");
                    }
                    self.bracketed(is_length, |out| out.var(*var));
                }
                Token::Number(number) => self.text += &number.to_string(),
                Token::Nil => self.word("nil"),
                Token::Plus => self.text.push('+'),
                Token::Minus => self.symbol(["-", "−", "-"]),
                Token::Times => self.symbol(["*", "·", " \\cdot "]),
                Token::Over => self.text.push('/'),
                Token::Modulo => self.symbol(MODULO),
                Token::Power(exponent) if self.naming.style == Style::Latex => {
                    self.text += &format!("^{{{exponent}}}")
                }
                Token::Power(exponent) => self.text += &format!("^{exponent}"),
                Token::Open => self.text.push('('),
                Token::Close => self.text.push(')'),
            }
        }
    }

    pub fn binder(&mut self, quantifier: [&str; 3], vars: &[Var], body: impl FnOnce(&mut Self)) {
        self.symbol(quantifier);
        let start = self.text.len();
        self.list(vars.iter().copied(), [","; 3], Self::var);
        let listed = start..self.text.len();
        self.symbol([". ", ". ", ".\\, "]);
        if self.is_full() {
            return;
        }
        self.unused.extend(vars);
        body(self);
        if !self.is_full() && vars.iter().any(|var| self.unused.contains(var)) {
            let name = |var: &Var| match self.unused.remove(var) {
                true => self.naming.unused_name(*var),
                false => self.naming.name_of(*var),
            };
            let names: Vec<_> = vars.iter().map(name).collect();
            self.text.replace_range(listed, &names.join(","));
        }
    }

    pub fn pure(&mut self, pure: &Pure, place: Place) {
        let loosest_place = match pure {
            Pure::Implies(..) => Place::Alone,
            Pure::Or(_) if place == Place::InImplication => place,
            Pure::Or(_) => Place::Alone,
            Pure::Exists(..) | Pure::Forall(..) => Place::InScope,
            Pure::And(_) => Place::InOr,
            Pure::Compare(..) | Pure::Remainder(..) => Place::InAnd,
            Pure::Bool(_) | Pure::Not(_) => Place::InNot,
        };
        self.bracketed(place > loosest_place, |out| match pure {
            Pure::Bool(value) => out.word(if *value { "true" } else { "false" }),
            Pure::Compare(left, relation, right) => {
                out.term(left);
                out.symbol(relation_symbol(*relation));
                out.term(right);
            }
            Pure::Remainder(term, modulus, remainder) => {
                let tokens = out.tokens(term);
                out.bracketed(is_sum(&tokens), |out| out.term(term));
                out.symbol(MODULO);
                out.text += &format!("{modulus} = ");
                out.term(remainder);
            }
            Pure::Not(body) => {
                out.symbol(NOT);
                out.pure(body, Place::InNot);
            }
            Pure::And(parts) => out.list(parts, AND, |out, part| out.pure(part, Place::InAnd)),
            Pure::Or(parts) => out.list(parts, OR, |out, part| out.pure(part, Place::InOr)),
            Pure::Implies(premise, conclusion) => {
                out.list([premise, conclusion], IMPLIES, |out, part| out.pure(part, Place::InImplication));
            }
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                let is_universal = matches!(pure, Pure::Forall(..));
                let quantifier = if is_universal { FOR_ALL } else { EXISTS };
                let written = out.naming.names.before_quotients(vars);
                let hides_bounds = out.writes_quotients && written.len() < vars.len();
                let (vars, body) = match &**body {
                    Pure::And(parts) if hides_bounds && parts.len() == 2 => (written, &parts[1]),
                    Pure::Implies(_, body) if hides_bounds => (written, &**body),
                    body => (&vars[..], body),
                };
                out.binder(quantifier, vars, |out| out.pure(body, Place::InScope));
            }
        });
    }

    pub fn atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Emp => self.word("emp"),
            Atom::Cell { address, value } => {
                self.term(address);
                self.symbol([" -> ", " ↦ ", " \\mapsto "]);
                let is_tuple = value.len() != 1 && !self.naming.has_records;
                self.bracketed(is_tuple, |out| out.list(value, COMMA, Self::term));
            }
            Atom::Array { first, last } => {
                self.word(if self.naming.style == Style::Ascii { "Array" } else { "Arr" });
                self.bracketed(true, |out| out.list([first, last], COMMA, Self::term));
            }
        }
    }

    pub fn star(&mut self, atoms: &[Atom]) {
        if atoms.is_empty() {
            self.word("emp");
        }
        self.list(atoms, STAR, Self::atom);
    }

    pub fn count_blanks(&mut self, heap: &SymbolicHeap) {
        let is_blank = |var: &&Var| self.naming.is_blank(**var);
        self.blanks = heap.exists.iter().filter(is_blank).map(|var| (*var, 0)).collect();
        if self.blanks.is_empty() {
            return;
        }
        heap.atoms().iter().flat_map(Atom::terms).flat_map(in_term).for_each(|var| self.count_blank(var, 1));
        for pure in &heap.pure {
            pure.for_each_term(&mut |term| {
                in_term(term).into_iter().for_each(|var| self.count_blank(var, 2))
            });
        }
    }

    pub fn count_blank(&mut self, var: Var, weight: usize) {
        self.blanks.entry(var).and_modify(|count| *count += weight);
    }

    /// The variables that are not printed as `_`.
    pub fn named(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().copied().filter(|var| self.blanks.get(var) != Some(&1)).collect()
    }

    pub fn heap(&mut self, heap: &SymbolicHeap) {
        self.count_blanks(heap);
        let named = self.named(&heap.exists);
        match named[..] {
            [] => self.conjuncts(heap),
            _ => self.binder(EXISTS, &named, |out| out.conjuncts(heap)),
        }
    }

    fn conjuncts(&mut self, heap: &SymbolicHeap) {
        match (&heap.pure[..], &heap.spatial) {
            ([], None) => self.word("true"),
            ([only], None) => self.pure(only, Place::InScope),
            (pure, spatial) => {
                self.list(pure, AND, |out, conjunct| out.pure(conjunct, Place::InAnd));
                if let Some(atoms) = spatial {
                    if !pure.is_empty() {
                        self.symbol(AND);
                    }
                    self.star(atoms);
                }
            }
        }
    }

    pub fn disjunction(&mut self, heaps: &[SymbolicHeap]) {
        if heaps.is_empty() {
            self.word("false");
        }
        self.list(heaps, OR, Self::heap);
    }
}

pub fn relation_symbol(relation: Relation) -> [&'static str; 3] {
    match relation {
        Relation::Eq => [" = "; 3],
        Relation::Ne => [" != ", " ≠ ", " \\neq "],
        Relation::Lt => [" < "; 3],
        Relation::Le => [" <= ", " ≤ ", " \\leq "],
        Relation::Gt => [" > "; 3],
        Relation::Ge => [" >= ", " ≥ ", " \\geq "],
    }
}
