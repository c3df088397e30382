//! Which variable a name means. Every binder makes new variables, so binders are apart.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::heap::{Names, Origin};
use crate::presburger::Var;
use crate::syntax::text::fonts::upright;

#[derive(Default)]
pub struct Scope {
    /// Each variable, with the name that it would like to be shown by.
    variables: Vec<(String, Origin)>,
    /// For each name, the free variable if there is one, and the bound ones from the outermost in.
    meanings: FxHashMap<String, (Option<Var>, Vec<Var>)>,
    /// For each assertion variable, its number and the name that it is shown by.
    assertions: FxHashMap<String, (usize, String)>,
    sequences: Vec<Var>,
}

impl Scope {
    /// A variable that no name means.
    pub fn add(&mut self, shown: &str, origin: Origin) -> Var {
        self.variables.push((shown.to_owned(), origin));
        Var(self.variables.len() as u32 - 1)
    }

    pub fn find(&mut self, name: &str, shown: &str) -> Var {
        if let Some(var) = self.meanings.get(name).and_then(|(free, bound)| bound.last().copied().or(*free)) {
            return var;
        }
        let var = self.add(shown, Origin::Free);
        self.meanings.entry(name.to_owned()).or_default().0 = Some(var);
        var
    }

    pub fn bind(&mut self, name: &str, shown: &str) -> Var {
        let var = self.add(shown, Origin::Bound);
        self.meanings.entry(name.to_owned()).or_default().1.push(var);
        var
    }

    /// The innermost bound variable of this name.
    pub fn bound(&self, name: &str) -> Option<Var> {
        self.meanings.get(name)?.1.last().copied()
    }

    pub fn make_sequence(&mut self, var: Var) {
        self.sequences.push(var);
    }

    pub fn shown(&self, var: Var) -> &str {
        &self.variables[var.index()].0
    }

    pub fn is_free(&self, name: &str) -> bool {
        self.meanings.get(name).is_some_and(|(free, _)| free.is_some())
    }

    /// The number of the assertion variable.
    pub fn assertion(&mut self, name: &str, shown: &str) -> usize {
        let next = self.assertions.len();
        self.assertions.entry(name.to_owned()).or_insert_with(|| (next, shown.to_owned())).0
    }

    /// The names of the assertion variables, by number.
    pub fn assertions(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.assertions.len()];
        self.assertions.values().for_each(|(number, shown)| names[*number].clone_from(shown));
        names
    }

    pub fn unbind(&mut self, name: &str) {
        self.meanings.get_mut(name).and_then(|(_, bound)| bound.pop());
    }

    /// Free variables keep their names. A later variable of the same name becomes `y'`, `y''`, `y_3` and so on.
    pub fn into_names(self) -> Names {
        let key = |name: &str| name.chars().map(upright).collect::<String>();
        let free = self.meanings.iter().filter(|(_, (free, _))| free.is_some());
        let mut used: FxHashSet<String> =
            free.map(|(name, _)| name).chain(self.assertions.keys()).cloned().collect();
        let mut tried: FxHashMap<&str, usize> = FxHashMap::default();
        let mut names = Names::default();
        self.sequences.iter().for_each(|var| names.make_sequence(*var));
        for (wish, origin) in &self.variables {
            let may_have_wish = *origin == Origin::Bound
                || (*origin == Origin::Quotient && !self.meanings.contains_key(wish));
            if *origin == Origin::Free || (may_have_wish && used.insert(key(wish))) {
                names.add(wish, *origin);
                continue;
            }
            let attempt = tried.entry(wish).or_default();
            let name = loop {
                *attempt += 1;
                let name = match *attempt {
                    number if *origin == Origin::Anonymous => format!("_{number}"),
                    primes @ 1..=2 => format!("{wish}{}", "'".repeat(primes)),
                    number => format!("{wish}_{number}"),
                };
                let key = key(&name);
                if !self.meanings.contains_key(&key) && used.insert(key) {
                    break name;
                }
            };
            names.add(&name, *origin);
        }
        names
    }
}
