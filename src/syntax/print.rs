//! Prints formulas. What is printed in full parses back to the same formula, in every style.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::latex;
use super::letters::ReadNames;
use super::spelling::{is_sum, spelling};
use crate::heap::{Atom, Entailment, Names, Origin, Pure, Relation, SymbolicHeap, Term, Token};
use crate::presburger::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// ASCII symbols. Names stay as they are.
    Ascii,
    Unicode,
    /// For math mode, with no package.
    Latex,
}

/// Prints the formulas of one entailment.
pub struct Printer<'a> {
    names: &'a Names,
    style: Style,
    limit: usize,
    latex_names: Vec<String>,
    /// A variable that a procedure made is this and a number.
    fresh_stem: String,
    read_names: OnceCell<ReadNames>,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names, style: Style) -> Self {
        let all = || (0..names.count()).map(|var| names.name(Var(var)));
        let is_numbered = |name: &&str| name.ends_with(|char: char| char.is_numeric());
        let stems =
            all().filter(is_numbered).map(|name| name.bytes().take_while(|byte| *byte == b'z').count());
        let taken: Vec<usize> = stems.filter(|length| *length > 0).collect();
        let length = (1..).find(|length| !taken.contains(length)).unwrap_or(1);
        let latex_names = if style == Style::Latex { latex::spell_names(all()) } else { Vec::new() };
        let fresh_stem = "z".repeat(length);
        Printer { names, style, limit: usize::MAX, latex_names, fresh_stem, read_names: OnceCell::new() }
    }

    /// A text that would be longer than about this many bytes is cut, and ends in `…`.
    pub fn within(self, limit: usize) -> Self {
        Printer { limit, ..self }
    }

    pub fn name(&self, var: Var) -> String {
        self.name_of(var).into_owned()
    }

    pub fn term(&self, term: &Term) -> String {
        self.print(|out| out.term(term))
    }

    pub fn pure(&self, pure: &Pure) -> String {
        self.print(|out| out.pure(pure, Place::Alone))
    }

    /// The formula, in brackets if it needs them beside `∧`.
    pub fn conjunct(&self, pure: &Pure) -> String {
        self.print(|out| out.pure(pure, Place::InAnd))
    }

    pub fn atom(&self, atom: &Atom) -> String {
        self.print(|out| out.atom(atom))
    }

    pub fn star(&self, atoms: &[Atom]) -> String {
        self.print(|out| out.star(atoms))
    }

    pub fn heap(&self, heap: &SymbolicHeap) -> String {
        self.print(|out| out.heap(heap))
    }

    pub fn disjunction(&self, heaps: &[SymbolicHeap]) -> String {
        self.print(|out| out.disjunction(heaps))
    }

    pub fn entailment(&self, entailment: &Entailment) -> String {
        self.print(|out| {
            out.disjunction(&entailment.antecedents);
            out.symbol([" |- ", " ⊢ ", " \\vdash "]);
            out.disjunction(&entailment.succedents);
        })
    }

    fn name_of(&self, var: Var) -> Cow<'_, str> {
        let Some(number) = (var.0 + 1).checked_sub(self.names.count()).filter(|number| *number > 0) else {
            let spelled = self.latex_names.get(var.index());
            return spelled.map_or(self.names.name(var), String::as_str).into();
        };
        let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
        let name =
            || self.fresh_stem.clone() + &number.to_string().chars().filter_map(lowered).collect::<String>();
        match self.style {
            Style::Ascii => format!("{}{number}", self.fresh_stem).into(),
            Style::Unicode => name().into(),
            Style::Latex => latex::spell(&name()).into(),
        }
    }

    /// The name for a bound variable that is never used. The parser refuses `Ex xy. x -> y`, so `xy` gives way.
    fn unused_name(&self, var: Var) -> Cow<'_, str> {
        let all = || ReadNames::new((0..self.names.count()).map(|var| self.name_of(Var(var))));
        let (name, read) = (self.name_of(var), self.read_names.get_or_init(all));
        match self.style {
            _ if !read.is_compound(&name) => name,
            Style::Latex => latex::spell(&read.spare).into(),
            _ => read.spare.as_str().into(),
        }
    }

    fn print(&self, write: impl FnOnce(&mut Out)) -> String {
        let mut out =
            Out { printer: self, text: String::new(), blanks: HashMap::new(), unused: HashSet::new() };
        write(&mut out);
        if out.is_full() {
            out.text.truncate((0..=self.limit).rfind(|at| out.text.is_char_boundary(*at)).unwrap_or(0));
            out.text.push('…');
        }
        out.text
    }
}

/// Where a pure formula stands, from the place that asks for the fewest brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Alone,
    /// After a quantifier, or as a whole succedent: an or would end it.
    InScope,
    InImplication,
    InOr,
    InAnd,
    InNot,
}

struct Out<'a> {
    printer: &'a Printer<'a>,
    text: String,
    /// How often each `_` of the present symbolic heap occurs. One that occurs once is printed as `_`.
    blanks: HashMap<Var, usize>,
    /// The variables of the open binders that no term has used so far.
    unused: HashSet<Var>,
}

const AND: [&str; 3] = [" & ", " ∧ ", " \\land "];
const OR: [&str; 3] = [" | ", " ∨ ", " \\lor "];
const COMMA: [&str; 3] = [", "; 3];
const EXISTS: [&str; 3] = ["Ex ", "∃", "\\exists "];

impl Out<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.printer.limit
    }

    fn symbol(&mut self, spellings: [&str; 3]) {
        self.text += spellings[self.printer.style as usize];
    }

    fn word(&mut self, word: &str) {
        let _ = match self.printer.style {
            Style::Latex => write!(self.text, "\\mathrm{{{word}}}"),
            _ => self.text.write_str(word),
        };
    }

    fn list<T>(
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

    fn bracketed(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        write(self);
        self.text.extend(needed.then_some(')'));
    }

    fn var(&mut self, var: Var) {
        self.unused.remove(&var);
        match self.blanks.get(&var) {
            Some(1) => self.symbol(["_", "_", "\\_"]),
            _ => self.text += &self.printer.name_of(var),
        }
    }

    fn term(&mut self, term: &Term) {
        let tokens = spelling(term);
        for (at, token) in tokens.iter().enumerate() {
            if self.is_full() {
                return;
            }
            match token {
                Token::Var(var) => {
                    // `0x` and `2_` would be read otherwise.
                    if let Some(Token::Number(number)) = tokens[..at].last()
                        && (number.is_zero() || self.printer.name_of(*var).contains('_'))
                    {
                        self.symbol(["*", "·", " \\cdot "]);
                    }
                    self.var(*var);
                }
                Token::Number(number) => self.text += &number.to_string(),
                Token::Nil => self.word("nil"),
                Token::Plus => self.text.push('+'),
                Token::Minus => self.symbol(["-", "−", "-"]),
                Token::Times => self.symbol(["*", "·", " \\cdot "]),
                Token::Open => self.text.push('('),
                Token::Close => self.text.push(')'),
            }
        }
    }

    fn binder(&mut self, quantifier: [&str; 3], vars: &[Var], body: impl FnOnce(&mut Self)) {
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
                true => self.printer.unused_name(*var),
                false => self.printer.name_of(*var),
            };
            let names: Vec<_> = vars.iter().map(name).collect();
            self.text.replace_range(listed, &names.join(","));
        }
    }

    fn pure(&mut self, pure: &Pure, place: Place) {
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
                let tokens = spelling(term);
                out.bracketed(is_sum(&tokens), |out| out.term(term));
                out.symbol([" % ", " % ", " \\bmod "]);
                out.text += &format!("{modulus} = ");
                out.term(remainder);
            }
            Pure::Not(body) => {
                out.symbol(["!", "¬", "\\lnot "]);
                out.pure(body, Place::InNot);
            }
            Pure::And(parts) => out.list(parts, AND, |out, part| out.pure(part, Place::InAnd)),
            Pure::Or(parts) => out.list(parts, OR, |out, part| out.pure(part, Place::InOr)),
            Pure::Implies(premise, conclusion) => {
                let arrow = [" => ", " ⇒ ", " \\Rightarrow "];
                out.list([premise, conclusion], arrow, |out, part| out.pure(part, Place::InImplication));
            }
            Pure::Exists(vars, body) | Pure::Forall(vars, body) => {
                let is_universal = matches!(pure, Pure::Forall(..));
                let quantifier = if is_universal { ["All ", "∀", "\\forall "] } else { EXISTS };
                out.binder(quantifier, vars, |out| out.pure(body, Place::InScope));
            }
        });
    }

    fn atom(&mut self, atom: &Atom) {
        match atom {
            Atom::Emp => self.word("emp"),
            Atom::Cell { address, value } => {
                self.term(address);
                self.symbol([" -> ", " ↦ ", " \\mapsto "]);
                self.bracketed(value.len() != 1, |out| out.list(value, COMMA, Self::term));
            }
            Atom::Array { first, last } => {
                self.word(if self.printer.style == Style::Ascii { "Array" } else { "Arr" });
                self.bracketed(true, |out| out.list([first, last], COMMA, Self::term));
            }
        }
    }

    fn star(&mut self, atoms: &[Atom]) {
        if atoms.is_empty() {
            self.word("emp");
        }
        self.list(atoms, [" * ", " ∗ ", " * "], Self::atom);
    }

    fn count_blanks(&mut self, heap: &SymbolicHeap) {
        let names = self.printer.names;
        let is_blank = |var: &&Var| var.0 < names.count() && names.origin(**var) == Origin::Anonymous;
        self.blanks = heap.exists.iter().filter(is_blank).map(|var| (*var, 0)).collect();
        if self.blanks.is_empty() {
            return;
        }
        let mut count = |term: &Term, weight: usize| {
            for token in spelling(term).iter() {
                if let Token::Var(var) = token {
                    self.blanks.entry(*var).and_modify(|count| *count += weight);
                }
            }
        };
        heap.atoms().iter().flat_map(Atom::terms).for_each(|term| count(term, 1));
        heap.pure.iter().for_each(|pure| pure.for_each_term(&mut |term| count(term, 2)));
    }

    fn heap(&mut self, heap: &SymbolicHeap) {
        self.count_blanks(heap);
        let named: Vec<Var> =
            heap.exists.iter().copied().filter(|var| self.blanks.get(var) != Some(&1)).collect();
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

    fn disjunction(&mut self, heaps: &[SymbolicHeap]) {
        if heaps.is_empty() {
            self.word("false");
        }
        self.list(heaps, OR, Self::heap);
    }
}

fn relation_symbol(relation: Relation) -> [&'static str; 3] {
    match relation {
        Relation::Eq => [" = "; 3],
        Relation::Ne => [" != ", " ≠ ", " \\neq "],
        Relation::Lt => [" < "; 3],
        Relation::Le => [" <= ", " ≤ ", " \\leq "],
        Relation::Gt => [" > "; 3],
        Relation::Ge => [" >= ", " ≥ ", " \\geq "],
    }
}
