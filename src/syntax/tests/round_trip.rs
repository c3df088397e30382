//! Printing and parsing again gives the same entailment, in every style.

use fastrand::Rng;

use super::*;
use crate::heap::{Atom, Entailment, Origin, Pure, SymbolicHeap, Term};
use crate::presburger::Var;
use crate::testing::rounds;

fn pick(rng: &mut Rng, choices: &str) -> String {
    rng.choice(choices.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
}

fn name(rng: &mut Rng) -> String {
    pick(
        rng,
        "x x y y' x₁ x_1 x1 xa b1 e5 len my_len _t _1 α αβ 変数 é 𝑛 x'y ex all arr and z1 __proto__ U5909",
    )
}

fn term(rng: &mut Rng, depth: u32) -> String {
    let inner = |rng: &mut Rng| term(rng, depth - 1);
    match rng.u32(..if depth == 0 { 4 } else { 11 }) {
        0..=2 => name(rng),
        3 => pick(rng, "0 1 7 nil 0x1F 18446744073709551616 3y 0y 2α"),
        4 | 5 => format!("{} {} {}", inner(rng), pick(rng, "+ -"), inner(rng)),
        6 => format!("({}*({}))", pick(rng, "0 2 (1+1) -3"), inner(rng)),
        7 => format!("{}·{}", name(rng), pick(rng, "0 2 -1")),
        8 => format!("{}·{}", pick(rng, "0 2"), name(rng)),
        9 => format!("2({})", inner(rng)),
        _ => format!("-({})", inner(rng)),
    }
}

fn pure(rng: &mut Rng, depth: u32) -> String {
    let inner = |rng: &mut Rng| pure(rng, depth - 1);
    match rng.u32(..if depth == 0 { 4 } else { 10 }) {
        0 | 1 => format!("{} {} {}", term(rng, 2), pick(rng, "= != < <= > >="), term(rng, 1)),
        2 => format!("({}) % 3 {} {}", term(rng, 1), pick(rng, "= != <"), term(rng, 0)),
        3 => pick(rng, "true false 0<x<=y"),
        4..=6 => format!("({} {} {})", inner(rng), pick(rng, "& | =>"), inner(rng)),
        7 => format!("!({})", inner(rng)),
        _ => format!("({} {}. {})", pick(rng, "Ex All"), name(rng), inner(rng)),
    }
}

fn spatial(rng: &mut Rng, depth: u32, width: usize) -> String {
    let inner = |rng: &mut Rng| spatial(rng, depth - 1, width);
    let field = |rng: &mut Rng| if rng.u32(..5) == 0 { "_".into() } else { term(rng, 1) };
    match rng.u32(..if depth == 0 { 4 } else { 10 }) {
        0 | 1 => {
            let fields = (0..width).map(|_| field(rng)).collect::<Vec<_>>().join(", ");
            format!("{} -> {}", term(rng, 1), if width > 1 { format!("({fields})") } else { fields })
        }
        2 => format!("{}({}, {})", pick(rng, "Arr Arr2"), field(rng), field(rng)),
        3 => "emp".into(),
        4..=6 => format!("({} {} {})", inner(rng), pick(rng, "* * |"), inner(rng)),
        7 | 8 => format!("({} & {})", pure(rng, 2), inner(rng)),
        _ => format!("(Ex {}. {})", name(rng), inner(rng)),
    }
}

pub fn sample(rng: &mut Rng) -> String {
    let width = rng.usize(1..=2);
    match rng.u32(..4) {
        0 => format!("{} |- {}", pure(rng, 3), pure(rng, 3)),
        1 => format!("{} |- {}, {}", spatial(rng, 2, width), pure(rng, 2), spatial(rng, 2, width)),
        _ => format!("{} |- {}", spatial(rng, 3, width), spatial(rng, 3, width)),
    }
}

/// Writes out the structure of an entailment with no use of the printer, and variables numbered by first use.
struct Structure<'a> {
    entailment: &'a Entailment,
    seen: Vec<Var>,
}

impl Structure<'_> {
    fn var(&mut self, var: Var) -> usize {
        self.seen.iter().position(|seen| *seen == var).unwrap_or_else(|| {
            self.seen.push(var);
            self.seen.len() - 1
        })
    }

    fn term(&mut self, term: &Term) -> String {
        for token in print::spelling::spelling(term).iter() {
            if let crate::heap::Token::Var(var) = token {
                self.var(*var);
            }
        }
        let mut parts: Vec<_> =
            term.monomials().iter().map(|(var, factor)| (self.var(*var), factor)).collect();
        parts.sort();
        format!("{parts:?}{}", term.constant())
    }

    /// A binder's variables are new, even where disjuncts share them.
    fn bound(&mut self, vars: &[Var], body: impl FnOnce(&mut Self) -> String) -> String {
        let body = body(self);
        let mut numbers: Vec<_> =
            vars.iter().filter_map(|var| self.seen.iter().position(|seen| seen == var)).collect();
        numbers.iter().for_each(|number| self.seen[*number] = Var(u32::MAX));
        numbers.sort();
        format!("{numbers:?}({body})")
    }

    fn all(&mut self, parts: &[Pure]) -> String {
        parts.iter().map(|part| self.pure(part) + ",").collect()
    }

    fn pure(&mut self, pure: &Pure) -> String {
        match pure {
            Pure::Bool(value) => value.to_string(),
            Pure::Compare(left, relation, right) => {
                format!("{}{relation:?}{}", self.term(left), self.term(right))
            }
            Pure::Remainder(term, by, rest) => format!("{}%{by}={}", self.term(term), self.term(rest)),
            Pure::Not(body) => format!("not({})", self.pure(body)),
            Pure::And(parts) => format!("and({})", self.all(parts)),
            Pure::Or(parts) => format!("or({})", self.all(parts)),
            Pure::Implies(premise, conclusion) => {
                format!("if({},{})", self.pure(premise), self.pure(conclusion))
            }
            Pure::Exists(vars, body) => format!("some{}", self.bound(vars, |this| this.pure(body))),
            Pure::Forall(vars, body) => format!("every{}", self.bound(vars, |this| this.pure(body))),
        }
    }

    fn heap(&mut self, heap: &SymbolicHeap) -> String {
        self.bound(&heap.exists, |this| {
            let pure = this.all(&heap.pure);
            let mut atom = |atom: &Atom| {
                let terms: Vec<_> = atom.terms().map(|term| this.term(term)).collect();
                format!("{:?}{terms:?}", std::mem::discriminant(atom))
            };
            format!(
                "{pure}{:?}",
                heap.spatial.as_ref().map(|atoms| atoms.iter().map(&mut atom).collect::<Vec<_>>())
            )
        })
    }

    /// The structure, and the names of the free variables in the order of their numbers.
    fn of(entailment: &Entailment) -> ([Vec<String>; 2], Vec<&str>) {
        let mut this = Structure { entailment, seen: Vec::new() };
        let sides = [&entailment.antecedents, &entailment.succedents];
        let sides = sides.map(|side| side.iter().map(|heap| this.heap(heap)).collect());
        let names = &this.entailment.names;
        let free = this.seen.iter().filter(|var| var.0 != u32::MAX && names.origin(**var) == Origin::Free);
        (sides, free.map(|var| names.name(*var)).collect())
    }
}

fn assert_parses_back(text: &str) {
    let first = parse_one(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
    let (structure, names) = Structure::of(&first);
    for style in [Style::Ascii, Style::Unicode, Style::Latex] {
        let printed = Printer::new(&first.names, style).entailment(&first);
        let second = parse_one(&printed).unwrap_or_else(|error| panic!("{text}\n{printed}: {error:?}"));
        let (structure_again, names_again) = Structure::of(&second);
        assert!(structure == structure_again, "{text}\n{printed}");
        // LaTeX respells the names that pdflatex cannot set.
        assert!(style == Style::Latex || names == names_again, "{text}\n{printed}");
        assert!(style != Style::Latex || printed.is_ascii(), "{printed}");
    }
}

#[test]
fn what_is_printed_parses_back() {
    for seed in 0..rounds(3000) {
        assert_parses_back(&sample(&mut Rng::with_seed(seed)));
    }
}

#[test]
fn an_unused_bound_name_is_not_printed_as_the_letters_of_its_body() {
    for (text, printed) in [
        ("emp |- (Ex xy. emp) * x -> y", "emp |- Ex _0. emp * x -> y"),
        (
            "emp |- (Ex xy, v. x -> xy | y -> v * x -> 0)",
            "emp |- Ex xy,v. x -> xy | Ex _0,v. y -> v * x -> 0",
        ),
        ("emp |- (Ex xy. emp) * x -> y * _0 -> 1", "emp |- Ex _1. emp * x -> y * _0 -> 1"),
        ("emp |- (Ex 𝑥𝑦. emp) * x -> y", "emp |- Ex _0. emp * x -> y"),
        ("emp |- (Ex x₁y₂. emp) * x₁ -> y₂", "emp |- Ex _0. emp * x₁ -> y₂"),
        ("x = 0 |- All x'y. All x. x < y", "x = 0 |- All _0. All x'. x' < y"),
        // Only LaTeX spells this one as two of the others.
        ("emp |- (Ex é. emp) * U00 -> E9", "emp |- Ex é. emp * U00 -> E9"),
        ("emp |- Ex len. x -> n", "emp |- Ex len. x -> n"),
    ] {
        let entailment = parse_one(text).unwrap();
        assert_eq!(Printer::new(&entailment.names, Style::Ascii).entailment(&entailment), printed);
        assert_parses_back(text);
    }
}

#[test]
fn a_long_text_is_cut_visibly() {
    let entailment = parse_one(&format!("{} |- true", ["α < 1"; 1000].join(" & "))).unwrap();
    assert_eq!(
        Printer::new(&entailment.names, Style::Unicode).within(13).entailment(&entailment),
        "α < 1 ∧ α…"
    );
}
