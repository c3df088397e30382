//! What each spelling means.

use super::*;

fn assert_reads(cases: &[(&str, &str)]) {
    for (text, meaning) in cases {
        assert_eq!(read(text), *meaning, "{text}");
    }
}

fn assert_all_read(meaning: &str, template: &str, spellings: &[&str]) {
    for spelling in spellings {
        let text = template.replace('@', spelling);
        assert_eq!(read(&text), meaning, "{text}");
    }
}

#[test]
fn every_symbol_has_its_spellings() {
    assert_all_read(
        "emp |- emp",
        "emp @ EMP",
        &["|-", "|=", "⊢", "⊨", "\\vdash", "\\models", "\\vDash", "｜－", "|−"],
    );
    assert_all_read(
        "x -> 1 |- emp",
        "x @ 1 |- emp",
        &["->", "|->", "↦", "→", "7→", "\\mapsto", "\\to", "{\\mapsto}", "－＞", "−>"],
    );
    let arrays = [
        "Array",
        "arr",
        "ARR",
        "Arr ",
        "\\Array",
        "\\mathrm{Arr}",
        "{\\rm Arr}",
        "\\operatorname{Array}",
        "𝐴𝑟𝑟",
    ];
    assert_all_read("Array(a, b) |- emp", "@(a, b) |- emp", &arrays);
    assert_all_read(
        "a -> b * c -> d |- emp",
        "a -> b @ c -> d |- emp",
        &["*", "∗", "**", "\\ast", "\\star", "{*}", "＊", "\\mathbin{*}"],
    );
    assert_all_read(
        "a < b & emp |- emp",
        "a < b @ emp |- emp",
        &["&", "&&", "/\\", "∧", "\\land", "\\wedge", "\\&", "／＼"],
    );
    assert_all_read(
        "emp |- a < b | emp",
        "emp |- a < b @ emp",
        &["|", "||", "\\/", "∨", "\\lor", "\\vee", ",", "，"],
    );
    assert_all_read("true |- !(a < b)", "true |- @ a < b", &["!", "~", "¬", "\\neg", "\\lnot"]);
    assert_all_read(
        "true |- (a < b => b < a)",
        "\\top |- a < b @ b < a",
        &["=>", "⇒", "==>", "\\implies", "\\Rightarrow"],
    );
    assert_all_read(
        "true |- a != b",
        "true |- a @ b",
        &["!=", "=/", "<>", "≠", "=\u{338}", "\\ne", "\\neq", "\\not=", "/="],
    );
    assert_all_read("true |- a <= b", "true |- a @ b", &["<=", "≤", "\\le", "\\leq", "⩽"]);
    assert_all_read("true |- a >= b", "true |- a @ b", &[">=", "≥", "\\ge", "\\geq"]);
    assert_all_read("true |- 2*a = b", "true |- 2 @ a == b", &["*", "·", "×", "\\cdot", "\\times"]);
    assert_all_read("true |- a % 4 = 1", "true |- a @ 4 = 1", &["%", "\\%", "\\bmod"]);
    assert_all_read("true |- a = nil", "true |- a = @", &["nil", "NULL", "\\nil", "\\mathsf{nil}"]);
    assert_all_read("true |- a = 255", "true |- a = @", &["255", "0255", "0xff", "0XFF", "２５５"]);
    let binders = [
        "Ex a,b. @",
        "exists a b. @",
        "∃a,b(@)",
        "∃a∃b(@)",
        "exists a b, @",
        "\\exists a, b.\\,@",
        "EX a b : nat, @",
        "∃a,b ∈ ℕ. @",
        "∃ab(@)",
        "∃ (a b : ℕ), @",
        "exists (a : nat) (b : nat), @",
    ];
    let binders = binders.map(|binder| binder.replace('@', "a -> b"));
    assert_all_read("emp |- Ex a,b. a -> b", "emp |- @", &binders.each_ref().map(String::as_str));
    assert_all_read("true |- All k. k < n", "true |- @ k. k < n", &["All", "forall", "∀", "\\forall"]);
}

#[test]
fn latex_is_read_as_it_looks() {
    assert_reads(&[
        (r"\[ x_{1} \mapsto \left( x_1, y^{\prime} \right) \vdash \Emp . \]", "x_1 -> (x_1, y') |- emp"),
        (r"$\mathit{my\_len} < \alpha \;\land\; \mathrm{emp} \vdash \bot$", "my_len < α & emp |- false"),
        (r"$\top \vdash \exists y.~y > 0$", "true |- Ex y. y > 0"),
        (
            r"\begin{equation*} x \mapsto \_ \\ \vdash \mathrm{x} \mapsto 2\mathrm{x} \end{equation*}",
            "x -> _ |- x -> 2x",
        ),
        (r"\top \vdash \exists y.~y > 0~\land~y < 2 \lor ~(a = 1)", "true |- Ex y. y > 0 & y < 2 | !(a = 1)"),
        (r"$x = 1$ |- ~(x = 1)", "x = 1 |- !(x = 1)"),
        (r"$$~x = 1 \vdash x = 1$$,", "x = 1 |- x = 1"),
        (r"\begin{align*} x \mapsto 1 &\vdash \emp \end{align*}", "x -> 1 |- emp"),
        (r"$\emp \vdash \exists y_1y_2(y_1+1 \mapsto y_2)$", "emp |- Ex y_1,y_2. y_1+1 -> y_2"),
        (r"a = 1 /\\exists k. k < a |- true", "a = 1 & (Ex k. k < a) |- true"),
    ]);
    assert!(parse_one(r"x_{i+1} \mapsto 1 \vdash \emp").is_err(), "the subscript must not become `x_i + 1`");
}

#[test]
fn a_star_multiplies_beside_a_numeral_unless_an_atom_follows() {
    assert_reads(&[
        ("x -> 2*y -> 3 |- emp", "x -> 2 * y -> 3 |- emp"),
        ("x -> v * 3 -> 4 |- emp", "x -> v * 3 -> 4 |- emp"),
        ("x -> 2 * v * y -> 3 |- emp", "x -> 2*v * y -> 3 |- emp"),
        ("x -> v*2 * y -> 3 |- x -> v * 2*y -> 3", "x -> v*2 * y -> 3 |- x -> v * 2*y -> 3"),
        ("p -> 0 * p + 2 * i -> 5 |- p->nil*p+2*i->5", "p -> 0 * p+2*i -> 5 |- p -> nil * p+2*i -> 5"),
        ("x -> 2 * n + 1 * y -> 3 |- p ↦ 5 ∗ 2 * n ↦ 1", "x -> 2*n+1 * y -> 3 |- p -> 5 * 2*n -> 1"),
        ("p -> (0, 1) * p + 2 * i -> (1, 1) |- emp", "p -> (0, 1) * p+2*i -> (1, 1) |- emp"),
        ("x -> 1 * p + 2*i -> 3 |- emp", "x -> 1 * p+2*i -> 3 |- emp"),
        ("x -> a * p + 2 * i -> 3 |- emp", "x -> a * p+2*i -> 3 |- emp"),
        ("2 * i -> 3 * Array(1, 2) * 4 * i -> n * 2 |- emp", "2*i -> 3 * Array(1, 2) * 4*i -> n*2 |- emp"),
        ("x -> 2 * (y -> 3) * emp |- x -> 2 * (y + 1) -> 3", "x -> 2 * y -> 3 * emp |- x -> 2 * (y+1) -> 3"),
        ("0 <= 2 * i < n |- 2(i + 1) = -i", "0 <= 2*i & 2*i < n |- 2(i+1) = -i"),
    ]);
}

#[test]
fn a_quantifier_reaches_to_the_end_of_its_succedent_or_bracket() {
    assert_reads(&[
        ("emp |- Ex v. x -> v | y -> v", "emp |- Ex v'. x -> v' | y -> v"),
        ("emp |- (Ex v. x -> v | y -> v)", "emp |- Ex v. x -> v | Ex v. y -> v"),
        ("emp |- ∃v(v > 0) & x -> v", "emp |- (Ex v'. v' > 0) & x -> v"),
        ("emp |- Ex v. (v > 0) & x -> v", "emp |- Ex v. v > 0 & x -> v"),
        ("Ex a. x -> a |- Ex a. Ex a'. x -> a + a'", "Ex a. x -> a |- Ex a'',a'. x -> a''+a'"),
        ("true |- All k. k < 1 | All k. k < 2, k = 0", "true |- All k'. k' < 1 | All k''. k'' < 2 | k = 0"),
        ("true |- All x Ex y. x < y => x < y", "true |- All x. Ex y. (x < y => x < y)"),
    ]);
}

#[test]
fn formulas_are_multiplied_out_into_symbolic_heaps() {
    assert_reads(&[
        ("(a -> 1 | emp) * (b = 1 & b -> 2) |- emp", "b = 1 & a -> 1 * b -> 2 | b = 1 & emp * b -> 2 |- emp"),
        (
            "emp |- Ex n. n > 0 & (p = nil | Arr2(p, n))",
            "emp |- Ex n. n > 0 & p = nil | Ex n. n > 0 & Array(p, n+p-1)",
        ),
        (
            "(a = 1 | a = 2) & emp |- a = 1 => a = 2 => false",
            "(a = 1 | a = 2) & emp |- (a = 1 & a = 2 => false)",
        ),
        ("false |- x -> 1", "false & emp |- x -> 1"),
        ("a % 2 != 0 |- a % 2 < b % 3", "!(a % 2 = 0) |- Ex r,r'. a % 2 = r & b % 3 = r' & r < r'"),
        ("Arr2(_, 2) |- _1 -> _", "Ex _2. Array(_2, _2+1) |- _1 -> _"),
    ]);
}

#[test]
fn names_keep_their_case_and_keywords_are_names_where_they_must_be() {
    assert_reads(&[
        (
            "arr -> ex * all -> Array |- Ex ex, arr. ex -> arr",
            "arr -> ex * all -> Array |- Ex ex',arr'. ex' -> arr'",
        ),
        ("empty -> nile * x -> X |- Example -> allx", "empty -> nile * x -> X |- Example -> allx"),
        ("y’ -> y′ * y″ -> 変数 |- é₁ -> 𝑥 * x -> and", "y' -> y' * y'' -> 変数 |- é₁ -> 𝑥 * 𝑥 -> and"),
    ]);
    assert_reads(&[(
        "emp |- ∃ab(a -> ab + b) | ∃aa(a -> 𝗇𝗂𝗅) | 𝐞𝐦𝐩",
        "emp |- Ex ab. a -> ab+b | Ex aa. a -> nil | emp",
    )]);
    assert_eq!(parse_one("𝛼 + µ + oﬀ = α + μ + off |- true").unwrap().names.count(), 3);
    assert_eq!(parse_one("x1 + x₁ + x_1 + x_{1} = 0 |- true").unwrap().names.count(), 3);
}

#[test]
fn names_that_differ_only_in_normalisation_are_one() {
    for (typed, composed) in [
        ("e\u{301}", "é"),
        ("e\u{200B}\u{301}x", "éx"),
        ("a\u{307}\u{323}", "\u{1EA1}\u{307}"),
        ("α\u{301}", "ά"),
        ("\u{1112}\u{1161}\u{11AB}", "한"),
        ("\u{212B}", "\u{C5}"),
    ] {
        let text = format!("{typed}↦{typed} |- {composed} -> {composed}");
        assert_eq!(crate::syntax::parse_one(&text).unwrap().names.count(), 1, "{text}");
    }
}
