//! The LaTeX commands that are read, and how names are written in LaTeX.

use std::collections::HashSet;

use super::fonts::upright;
use crate::syntax::diagnostic::Span;

/// What a command does to the text.
pub enum Command {
    /// It stands for this text.
    Symbol(&'static str),
    /// It changes how its argument looks.
    Font,
    /// It and its argument are no part of the formula.
    Layout,
}

const GREEK: [(&str, &str); 35] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ϵ"),
    ("varepsilon", "ε"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "ϕ"),
    ("varphi", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Delta", "Δ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Pi", "Π"),
    ("Sigma", "Σ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
    ("ell", "ℓ"),
];

/// Papers define a macro for each of these.
const KEYWORDS: [&str; 8] = ["Array", "Arr", "emp", "nil", "null", "true", "false", "Ex"];

pub fn command(name: &str) -> Option<Command> {
    Some(Command::Symbol(match name {
        "vdash" | "Vdash" | "entails" => "⊢",
        "dashv" => "⊣",
        "hookrightarrow" => "↪",
        "ulcorner" => "⌜",
        "urcorner" => "⌝",
        "dagger" | "dag" => "†",
        "triangleq" => "≜",
        "coloneqq" => ":=",
        "div" => "÷",
        "models" | "vDash" => "⊨",
        "mapsto" | "longmapsto" | "pointsto" | "pto" => "↦",
        "to" | "rightarrow" | "longrightarrow" => "→",
        "ast" | "star" | "sep" => "∗",
        "land" | "wedge" => "∧",
        "lor" | "vee" => "∨",
        "mid" | "vert" => "|",
        "neg" | "lnot" => "¬",
        "Rightarrow" | "Longrightarrow" | "implies" => "⇒",
        "Leftrightarrow" | "Longleftrightarrow" | "leftrightarrow" | "iff" => "⇔",
        "wand" | "magicwand" | "multimap" => "-*",
        "exists" => "∃",
        "forall" => "∀",
        "ne" | "neq" => "≠",
        "le" | "leq" | "leqslant" | "leqq" => "≤",
        "ge" | "geq" | "geqslant" | "geqq" => "≥",
        "lt" => "<",
        "gt" => ">",
        "in" => "∈",
        "langle" => "⟨",
        "rangle" => "⟩",
        "top" => "⊤",
        "bot" => "⊥",
        "cdot" => "·",
        "times" => "×",
        "bmod" | "mod" => "%",
        "prime" => "'",
        "colon" => ":",
        "ldotp" => ".",
        "quad" | "qquad" | "enspace" | "thinspace" | "displaystyle" | "nonumber" => " ",
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr" => {
            ""
        }
        "rm" | "it" | "sf" | "tt" | "bf" => "",
        "mathrm" | "mathit" | "mathsf" | "mathtt" | "mathbf" | "mathbb" | "mathop" | "mathbin"
        | "mathrel" | "text" | "textrm" | "textit" | "textsf" | "texttt" | "textbf" | "mbox" | "hbox"
        | "operatorname" => {
            return Some(Command::Font);
        }
        "begin" | "end" | "label" => return Some(Command::Layout),
        _ => {
            let greek = GREEK.iter().find(|(command, _)| *command == name).map(|(_, letter)| *letter);
            greek.or_else(|| KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name)))?
        }
    }))
}

/// Follows a folded text, to tell the characters that only lay LaTeX out from those that mean something.
#[derive(Default)]
pub struct Setting {
    in_math: bool,
    has_command: bool,
    previous: char,
}

impl Setting {
    /// Whether the next character, which comes from `source`, is to be read as a space.
    #[inline]
    pub fn makes_space(&mut self, char: char, text: &str, source: &Span) -> bool {
        let previous = std::mem::replace(&mut self.previous, char);
        self.has_command |= source.len() > 2 && text.as_bytes()[source.start] == b'\\';
        let rest = || &text[source.end..];
        match char {
            '$' => {
                self.in_math ^= previous != '$';
                true
            }
            // A negation among LaTeX commands follows a space or a bracket, and a tie does not.
            '~' if !self.in_math && is_arrow(previous, rest()) => false,
            '~' => {
                let is_tied = !matches!(previous, '\0' | ' ' | '\n' | '(' | '$' | '⌜');
                let is_command =
                    || rest().strip_prefix('\\').is_some_and(|name| name.starts_with(char::is_alphabetic));
                self.in_math || (is_tied && (self.has_command || is_command()))
            }
            // The mark of an alignment.
            '&' => ["\\vdash", "\\models", "\\dashv"]
                .iter()
                .any(|turnstile| rest().trim_start().starts_with(turnstile)),
            // The punctuation of the sentence around the formula.
            ',' => previous == '$' && rest().trim_start().is_empty(),
            _ => false,
        }
    }
}

/// Whether a `~` between these is part of `~~>`.
fn is_arrow(previous: char, rest: &str) -> bool {
    let after = rest.strip_prefix("~>").or(rest.strip_prefix('>').filter(|_| previous == '~'));
    after.is_some_and(|after| !after.starts_with('~'))
}

/// The names as pdflatex can set them, still apart from one another.
pub fn spell_names<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = HashSet::new();
    let apart = |name: &str| {
        let mut spelled = spell(name);
        while !taken.insert(spelled.clone()) {
            spelled.push('\'');
        }
        spelled
    };
    names.map(apart).collect()
}

/// A stem, a numeral as its subscript, and primes. A letter that TeX lacks is written by its code point.
pub fn spell(name: &str) -> String {
    let unprimed = name.trim_end_matches('\'');
    let (stem, index) = split_index(unprimed);
    let mut spelled = match GREEK.iter().find(|(_, letter)| *letter == stem) {
        Some((command, _)) => format!("\\{command}"),
        None => {
            let letter = |char: char| match upright(char) {
                '_' => "\\_".to_owned(),
                char if char.is_ascii_alphanumeric() => char.to_string(),
                char => format!("U{:04X}", u32::from(char)),
            };
            let letters: String = stem.chars().map(letter).collect();
            if letters.len() == 1 { letters } else { format!("\\mathit{{{letters}}}") }
        }
    };
    if !index.is_empty() {
        spelled += &format!("_{{{index}}}");
    }
    spelled + &name[unprimed.len()..]
}

/// `x₁₂` and `x_12` both give `x` and `12`.
fn split_index(name: &str) -> (&str, String) {
    let stem = name.trim_end_matches(|char| ('₀'..='₉').contains(&char));
    if stem.len() < name.len() {
        let digit = |char: char| char::from_digit(u32::from(char) - u32::from('₀'), 10);
        return (stem, name[stem.len()..].chars().filter_map(digit).collect());
    }
    match name.rsplit_once('_') {
        Some((stem, index))
            if !stem.is_empty() && !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit()) =>
        {
            (stem, index.to_owned())
        }
        _ => (name, String::new()),
    }
}
