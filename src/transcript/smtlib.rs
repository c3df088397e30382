//! Pure formulas in SMT-LIB.
//!
//! Every variable is an `Int` that is said to be at least 0. Its symbol starts with `?` and has only ASCII letters,
//! digits, `_` and `.`, so no name can be a keyword or a command, and no symbol needs quoting.

use std::collections::BTreeSet;

use crate::budget::{Budget, Stop};
use crate::heap::{Names, Origin, Pure, Relation};
use crate::presburger::{Int, Linear, Var};

/// The symbol of a variable. All but a plain free name carry the variable's number, which keeps them apart.
pub fn symbol(names: &Names, var: Var) -> String {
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

/// Builds one formula, and notes its free variables.
pub struct Printer<'a> {
    names: &'a Names,
    budget: &'a Budget,
    bound: BTreeSet<Var>,
    free: BTreeSet<Var>,
    quantified: bool,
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
            text: String::new(),
        }
    }

    /// The script that declares the variables and asserts the formula, with no `check-sat`.
    pub fn into_script(self) -> String {
        let mut script = format!("(set-logic {})\n", if self.quantified { "LIA" } else { "QF_LIA" });
        for var in self.free {
            let symbol = symbol(self.names, var);
            script += &format!("(declare-const {symbol} Int) (assert (<= 0 {symbol}))\n");
        }
        script + "(assert " + &self.text + ")\n"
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
