//! Pure formulas in SMT-LIB.
//!
//! Every variable is an `Int` that is said to be at least 0. Its symbol starts with `?` and has only ASCII letters,
//! digits, `_` and `.`, so no name can be a keyword or a command, and no symbol needs quoting.

use std::collections::BTreeSet;
use std::fmt;

use crate::budget::{Budget, Stop};
use crate::heap::{Names, Origin, Pure, Relation};
use crate::presburger::{Assignment, Int, Linear, Var};

/// The symbol of a variable. All but a plain free name carry the variable's number, which keeps them apart.
fn symbol(names: &Names, var: Var) -> String {
    if var.0 >= names.count() {
        return format!("?z.{}", var.0);
    }
    let name = names.name(var);
    let plain: String = name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '_').take(64).collect();
    if plain == name && names.origin(var) == Origin::Free {
        format!("?{name}")
    } else {
        format!("?{plain}.{}", var.0)
    }
}

/// A formula with its free symbols. It is displayed as the script that declares and asserts them, with no `check-sat`.
pub struct Smt {
    symbols: Vec<String>,
    formula: String,
    quantified: bool,
    has_remainder: bool,
}

impl Smt {
    /// A formula that is satisfiable if either is. They may share symbols, whatever those stand for.
    pub fn or(mut self, other: Smt) -> Smt {
        let known: BTreeSet<String> = self.symbols.iter().cloned().collect();
        self.symbols.extend(other.symbols.into_iter().filter(|symbol| !known.contains(symbol)));
        Smt {
            symbols: self.symbols,
            formula: format!("(or {}\n{})", self.formula, other.formula),
            quantified: self.quantified || other.quantified,
            has_remainder: self.has_remainder || other.has_remainder,
        }
    }
}

impl fmt::Display for Smt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The standard's linear logics have no `mod`.
        let logic = match (self.has_remainder, self.quantified) {
            (true, _) => "ALL",
            (false, true) => "LIA",
            (false, false) => "QF_LIA",
        };
        writeln!(f, "(set-logic {logic})")?;
        for symbol in &self.symbols {
            writeln!(f, "(declare-const {symbol} Int) (assert (<= 0 {symbol}))")?;
        }
        writeln!(f, "(assert {})", self.formula)
    }
}

/// The values that a solver's model gives to the symbols of these names.
pub fn assignment<'a>(names: &Names, model: impl IntoIterator<Item = (&'a str, Int)>) -> Assignment {
    let known: rustc_hash::FxHashMap<String, Var> =
        (0..names.count()).map(|n| (symbol(names, Var(n)), Var(n))).collect();
    let mut store = Assignment::default();
    for (name, value) in model {
        let fresh = || name.strip_prefix("?z.")?.parse().ok().filter(|number| *number < 1 << 20).map(Var);
        if let Some(var) = known.get(name).copied().or_else(fresh) {
            store.set(var, value);
        }
    }
    store
}

/// Builds one formula, and notes its free variables.
pub struct Printer<'a> {
    names: &'a Names,
    budget: &'a Budget,
    bound: BTreeSet<Var>,
    free: BTreeSet<Var>,
    quantified: bool,
    has_remainder: bool,
    pub text: String,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names, budget: &'a Budget) -> Self {
        Printer {
            names,
            budget,
            bound: BTreeSet::new(),
            free: BTreeSet::new(),
            quantified: false,
            has_remainder: false,
            text: String::new(),
        }
    }

    pub fn finish(self) -> Smt {
        // The standard's `or` takes at least two operands.
        let formula = self.text.replace("(or false)", "false");
        let symbols = self.free.into_iter().map(|var| symbol(self.names, var)).collect();
        Smt { symbols, formula, quantified: self.quantified, has_remainder: self.has_remainder }
    }

    pub fn pure(&mut self, pure: &Pure) -> Result<(), Stop> {
        self.budget.tick()?;
        match pure {
            Pure::Bool(value) => self.text += if *value { "true" } else { "false" },
            Pure::Compare(left, relation, right) => {
                self.text += match relation {
                    Relation::Eq => "(= ",
                    Relation::Ne => "(distinct ",
                    Relation::Lt => "(< ",
                    Relation::Le => "(<= ",
                    Relation::Gt => "(> ",
                    Relation::Ge => "(>= ",
                };
                self.term(left);
                self.text += " ";
                self.term(right);
                self.text += ")";
            }
            Pure::Remainder(term, modulus, remainder) => {
                self.has_remainder = true;
                self.text += "(= (mod ";
                self.term(term);
                self.text += &format!(" {modulus}) ");
                self.term(remainder);
                self.text += ")";
            }
            Pure::Not(body) => self.apply("not", [&**body])?,
            Pure::And(parts) | Pure::Or(parts) => match (&parts[..], matches!(pure, Pure::And(_))) {
                ([], conjunction) => self.pure(&Pure::Bool(conjunction))?,
                ([only], _) => self.pure(only)?,
                (_, conjunction) => self.apply(if conjunction { "and" } else { "or" }, parts)?,
            },
            Pure::Implies(premise, conclusion) => self.apply("=>", [&**premise, &**conclusion])?,
            Pure::Exists(vars, body) => self.quantify("exists", "and", vars, body)?,
            Pure::Forall(vars, body) => self.quantify("forall", "=>", vars, body)?,
        }
        Ok(())
    }

    fn apply<'p>(
        &mut self,
        operator: &str,
        operands: impl IntoIterator<Item = &'p Pure>,
    ) -> Result<(), Stop> {
        self.text += "(";
        self.text += operator;
        for operand in operands {
            self.text += " ";
            self.pure(operand)?;
        }
        self.text += ")";
        Ok(())
    }

    /// `guard` joins the conditions that the variables are natural to the body.
    fn quantify(&mut self, quantifier: &str, guard: &str, vars: &[Var], body: &Pure) -> Result<(), Stop> {
        if vars.is_empty() {
            return self.pure(body);
        }
        self.quantified = true;
        let each = |shape: fn(String) -> String| {
            vars.iter().map(|var| shape(symbol(self.names, *var))).collect::<Vec<_>>().join(" ")
        };
        let (sorted, natural) =
            (each(|symbol| format!("({symbol} Int)")), each(|symbol| format!("(<= 0 {symbol})")));
        self.text += &format!("({quantifier} ({sorted}) ({guard} {natural} ");
        self.bound.extend(vars);
        self.pure(body)?;
        for var in vars {
            self.bound.remove(var);
        }
        self.text += "))";
        Ok(())
    }

    fn term(&mut self, term: &Linear) {
        let number =
            |value: &Int| if value.is_negative() { format!("(- {})", -value) } else { value.to_string() };
        self.free.extend(term.vars().filter(|var| !self.bound.contains(var)));
        let monomials = term.monomials().iter().map(|(var, coefficient)| match symbol(self.names, *var) {
            symbol if coefficient.is_one() => symbol,
            symbol => format!("(* {} {symbol})", number(coefficient)),
        });
        let mut summands: Vec<String> = monomials.collect();
        if summands.is_empty() || !term.constant().is_zero() {
            summands.push(number(term.constant()));
        }
        self.text +=
            &if let [only] = &summands[..] { only.clone() } else { format!("(+ {})", summands.join(" ")) };
    }
}

/// A script whose answer is `word`.
pub fn echo(word: &str) -> String {
    format!("(echo \"{word}\")")
}
