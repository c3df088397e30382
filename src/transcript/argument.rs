//! Why a sequent with any connectives is valid, in sentences. Formulas and heaps stand between backquotes.
//!
//! A proof by instances is told as a refutation: suppose that the left side holds on a heap `h`, and the right side fails.
//! Each sentence draws one consequence, and those that hold only in a case are indented under it.

use rustc_hash::FxHashMap;

use super::sentences::listed;
use crate::budget::Budget;
use crate::entailment::general::{self, Argument, Because, Line};
use crate::heap::{Assertion, Atom, Pure, Sequent, lowered};
use crate::kernel::general::{Label, Proof, Proved, Region, Survey, opened};
use crate::presburger::Linear;
use crate::syntax::{Printer, Style};

/// A longer formula ends in `…`.
const MOST_BYTES: usize = 300;

/// A longer argument is not told.
const MOST_SENTENCES: usize = 60;

/// Each sentence, with how far it is indented.
pub fn argument(sequent: &Sequent, proved: &Proved, style: Style, budget: &Budget) -> Vec<(usize, String)> {
    if let Ok(Some(argument)) = general::argument(sequent, proved, budget) {
        let print =
            Printer::new(&argument.names, style).with_variables(&sequent.variables).within(MOST_BYTES);
        let mut teller = Teller {
            argument: &argument,
            print,
            style,
            heaps: FxHashMap::default(),
            told: Vec::new(),
            put_off: None,
        };
        teller.tell();
        if teller.told.len() <= MOST_SENTENCES {
            return teller.told;
        }
    }
    let sentence = match proved.proof() {
        Proof::Encoding => points_and_gaps(sequent, style),
        Proof::Weakening => {
            "With the left side's equations put in, the right side is the left with some of its parts \
                             weakened, and each connective keeps that."
                .into()
        }
        Proof::Instances(_) => {
            "The kernel has checked a proof by instances, which is too long to tell.".into()
        }
    };
    vec![(0, sentence)]
}

fn points_and_gaps(sequent: &Sequent, style: Style) -> String {
    let survey = Survey::of(&[&opened(&sequent.antecedent, true), &opened(&sequent.succedent, false)]);
    let print = Printer::of(sequent, style).within(MOST_BYTES);
    let points = survey.points.iter().map(|point| format!("`{}`", print.term(&point.address.clone().into())));
    let seen = match (&survey.bound, survey.points.len()) {
        (Some(_), _) => "Every part of the heap is some of the cells that the left side names".into(),
        (None, 0) => "The formulas name no address, so they can only count cells".into(),
        (None, 1..=8) => {
            format!("The formulas can look at {}, and can only count other cells", listed(points))
        }
        (None, count) => {
            format!("The formulas can look at {count} addresses, and can only count other cells")
        }
    };
    seen + ". So all states, splits and added heaps are a matter of arithmetic, and in none does the left side hold \
            while the right side fails."
}

/// The alternatives, but for such as that `true` fails, unless there is no other.
fn possible(lines: &[Line]) -> Vec<&Line> {
    let possible: Vec<_> =
        lines.iter().filter(|line| line.assertion != Assertion::Pure(Pure::Bool(!line.holds))).collect();
    if possible.is_empty() { lines.iter().collect() } else { possible }
}

/// The lines about atoms and pure formulas that follow from a line outside all cases, and whether there are cases.
fn gather_ends<'a>(line: &'a Line, ends: &mut Vec<&'a Line>, has_cases: &mut bool) {
    let is_plain = line.assertion == Assertion::Pure(Pure::Bool(line.holds));
    if matches!(line.assertion, Assertion::Atom(_) | Assertion::Pure(_))
        && !is_plain
        && ends.iter().all(|end| end.fact != line.fact)
    {
        ends.push(line);
    }
    for (_, lines) in &line.consequences {
        let lines = possible(lines);
        *has_cases |= lines.len() > 1;
        if let [only] = lines[..] {
            gather_ends(only, ends, has_cases);
        }
    }
}

struct Teller<'a> {
    argument: &'a Argument,
    print: Printer<'a>,
    style: Style,
    /// The names of the heaps that have been mentioned.
    heaps: FxHashMap<Label, String>,
    told: Vec<(usize, String)>,
    /// At first, the lines outside all cases whose choices are still to be told.
    put_off: Option<Vec<&'a Line>>,
}

impl<'a> Teller<'a> {
    fn tell(&mut self) {
        let [left, right] = &self.argument.lines;
        self.heaps.insert(0, "h".into());
        self.told.push((
            0,
            "Suppose that the left side holds on a heap `h`, and that the right side fails there.".into(),
        ));
        // What needs no choice goes first, since it names the heaps that the choices are made of.
        self.put_off = Some(Vec::new());
        self.consequences(left, 0);
        self.consequences(right, 0);
        self.put_off.take().into_iter().flatten().for_each(|line| self.choices(line, 0));
        let contrasts = self.contrasts();
        for (place, line) in contrasts.iter().enumerate() {
            let [holds, fails] = line.map(|line| self.heap(line.heap));
            let (assertion, but) =
                (self.print.assertion(&line[0].assertion), if place == 0 { "But" } else { "And" });
            let sentence = match holds == fails {
                true => format!("{but} `{assertion}` cannot both hold and fail on `{holds}`."),
                false => format!(
                    "{but} `{assertion}` cannot hold on `{holds}` and fail on `{fails}` where those are one heap."
                ),
            };
            self.told.push((0, sentence));
        }
        let (mut ends, mut has_cases) = (Vec::new(), false);
        self.argument.lines.iter().for_each(|line| gather_ends(line, &mut ends, &mut has_cases));
        if contrasts.is_empty() && !has_cases && !ends.is_empty() {
            let same = |line: &Line| self.argument.same[line.heap];
            let is_denied = |one: &&Line| {
                ends.iter().any(|other| {
                    other.assertion == one.assertion && same(other) == same(one) && other.holds != one.holds
                })
            };
            let denied: Vec<&Line> = ends.iter().copied().filter(is_denied).collect();
            let claims: Vec<_> =
                if denied.is_empty() { &ends } else { &denied }.iter().map(|line| self.claim(line)).collect();
            self.told.push((0, format!("But it cannot be that {}.", listed(claims))));
        }
        if contrasts.is_empty() && has_cases && !ends.is_empty() {
            let claims: Vec<_> = ends.iter().map(|line| self.claim(line)).collect();
            self.told.push((0, format!("But none of these cases can be, given that {}.", listed(claims))));
        }
        let cases = if has_cases { ", in every case" } else { "" };
        self.told.push((0, format!("So the supposition is impossible{cases}.")));
    }

    fn contrasts(&self) -> Vec<[&'a Line; 2]> {
        let (mut lines, mut pending) = (FxHashMap::default(), Vec::from_iter(&self.argument.lines));
        while let Some(line) = pending.pop() {
            lines.insert(line.fact, line);
            pending.extend(line.consequences.iter().flat_map(|(_, lines)| lines));
        }
        let both = |[holds, fails]: &[usize; 2]| Some([*lines.get(holds)?, *lines.get(fails)?]);
        self.argument.contrasts.iter().filter_map(both).collect()
    }

    /// The name of a heap. One that is made of others is written out, and an unknown one gets a number.
    fn heap(&mut self, label: Label) -> String {
        let label = self.argument.same[label];
        if let Some(name) = self.heaps.get(&label) {
            return name.clone();
        }
        let operand = |this: &mut Self, label: Label| match this.heap(label) {
            name if name.contains(' ') && !name.ends_with('}') => format!("({name})"),
            name => name,
        };
        let [open, close, within, without, union] = match self.style {
            Style::Latex => [r"\{", r"\}", r"\cap", r"\setminus", r"\cup"],
            _ => ["{", "}", "∩", "∖", "∪"],
        };
        match &self.argument.regions[label] {
            Region::Empty => format!("{open}{close}"),
            Region::Cell(address, fields) => {
                let value = fields.iter().map(|field| field.clone().into()).collect();
                format!(
                    "{open}{}{close}",
                    self.print.atom(&Atom::Cell { address: address.clone().into(), value })
                )
            }
            Region::Span(first, last) if first == last => format!("{open}{}{close}", self.value(first)),
            Region::Span(first, last) => format!("{open}{}..{}{close}", self.value(first), self.value(last)),
            Region::Within(a, b) => format!("{} {within} {}", operand(self, *a), operand(self, *b)),
            Region::Without(a, b) => format!("{} {without} {}", operand(self, *a), operand(self, *b)),
            Region::Union(a, b) => format!("{} {union} {}", operand(self, *a), operand(self, *b)),
            Region::Unknown => self.number(label),
        }
    }

    fn number(&mut self, label: Label) -> String {
        let label = self.argument.same[label];
        let name = match self.style {
            Style::Ascii => format!("h{}", self.heaps.len()),
            Style::Unicode => format!("h{}", lowered(&self.heaps.len().to_string())),
            Style::Latex => format!("h_{{{}}}", self.heaps.len()),
        };
        self.heaps.entry(label).or_insert(name).clone()
    }

    fn claim(&mut self, line: &Line) -> String {
        let (assertion, verb) =
            (self.print.assertion(&line.assertion), if line.holds { "holds" } else { "fails" });
        match line.assertion {
            Assertion::Pure(_) => format!("`{assertion}` {verb}"),
            _ => format!("`{assertion}` {verb} on `{}`", self.heap(line.heap)),
        }
    }

    fn consequences(&mut self, line: &'a Line, depth: usize) {
        let plain: Vec<_> =
            line.consequences.iter().filter(|(because, _)| *because == Because::Meaning).collect();
        if !plain.is_empty() && self.told.len() <= MOST_SENTENCES {
            let (premise, parts) = (self.claim(line), plain.iter().flat_map(|(_, lines)| lines));
            let lead = match line.assertion {
                Assertion::Star(_) => {
                    let parts: Vec<_> = parts.map(|part| format!("`{}`", self.number(part.heap))).collect();
                    format!("it splits into {}, and ", listed(parts))
                }
                Assertion::Wand(..) => {
                    format!(
                        "some heap `{}`, which shares no cell with that one, can be added such that ",
                        self.number(plain[0].1[0].heap)
                    )
                }
                Assertion::Exists(..) | Assertion::Forall(..) => "there are values such that ".into(),
                _ => String::new(),
            };
            let claims: Vec<_> = plain.iter().map(|(_, lines)| self.one_of(lines)).collect();
            self.told.push((depth, format!("As {premise}, {lead}{}.", claims.join(", and "))));
            plain.iter().for_each(|(_, lines)| self.cases(lines, depth));
        }
        match &mut self.put_off {
            Some(put_off) if depth == 0 => put_off.push(line),
            _ => self.choices(line, depth),
        }
    }

    fn choices(&mut self, line: &'a Line, depth: usize) {
        for (because, lines) in line.consequences.iter().filter(|(because, _)| *because != Because::Meaning) {
            let lead = match because {
                Because::Split => "no split works. So".into(),
                Because::Values(terms) => {
                    let terms = terms.iter().map(|term| self.introduce(term)).collect::<Vec<_>>();
                    format!("take {}. Then", listed(terms))
                }
                _ => "whatever is added has to work. So".into(),
            };
            let sentence = format!("As {}, {lead} {}.", self.claim(line), self.one_of(lines));
            self.told.push((depth, sentence));
            self.cases(lines, depth);
        }
    }

    fn value(&self, term: &Linear) -> String {
        self.print.term(&term.clone().into())
    }

    /// A term, with what it stands for if no earlier sentence says.
    fn introduce(&mut self, term: &Linear) -> String {
        let (argument, name) = (self.argument, self.value(term));
        for var in term.vars() {
            let own = self.value(&var.into());
            let subject =
                if own == name { format!("`{name}`,") } else { format!("`{name}`, where `{own}` is") };
            if let Some((heap, address, _)) = argument.reads.iter().find(|(.., fields)| fields.contains(&var))
            {
                return format!("{subject} what `{}` holds at `{}`", self.heap(*heap), self.value(address));
            }
            if let Some((heap, atom, _)) = argument.witnesses.iter().find(|(.., witness)| *witness == var) {
                return match (self.heap(*heap), atom) {
                    (heap, Atom::Emp) => format!("{subject} an address of `{heap}`"),
                    (heap, _) => format!(
                        "{subject} an address at which `{heap}` differs from `{}`",
                        self.print.atom(atom)
                    ),
                };
            }
        }
        format!("`{name}`")
    }

    fn one_of(&mut self, lines: &[Line]) -> String {
        let claims: Vec<_> = possible(lines).into_iter().map(|line| self.claim(line)).collect();
        if claims.len() == 1 { claims.concat() } else { format!("either {}", claims.join(", or ")) }
    }

    fn cases(&mut self, lines: &'a [Line], depth: usize) {
        let lines = possible(lines);
        for line in lines.iter().filter(|line| !line.consequences.is_empty()) {
            let is_case = lines.len() > 1;
            if is_case {
                let heading = format!("If {}:", self.claim(line));
                self.told.push((depth, heading));
            }
            self.consequences(line, depth + usize::from(is_case));
        }
    }
}
