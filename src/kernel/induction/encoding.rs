//! How the numbers, terms and names in a proof are stored. Whatever is read keeps the invariant of its type.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::heap::{Names, Origin, Term};
use crate::presburger::{Int, Linear, Var};

impl Serialize for Var {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Var {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Var, D::Error> {
        u32::deserialize(deserializer).map(Var)
    }
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Int, D::Error> {
        let text = String::deserialize(deserializer)?;
        let (negative, digits) = text.strip_prefix('-').map_or((false, &*text), |digits| (true, digits));
        let number = Int::parse(digits, 10).ok_or_else(|| D::Error::custom("not a decimal number"))?;
        Ok(if negative { -number } else { number })
    }
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.monomials(), self.constant()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Term, D::Error> {
        let (monomials, constant) = <(Vec<(Var, Int)>, Int)>::deserialize(deserializer)?;
        Ok(Linear::sum(monomials, constant).into())
    }
}

/// Each name, with whether it stands for a sequence.
impl Serialize for Names {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.count()).map(Var).map(|var| (self.name(var), self.is_sequence(var))))
    }
}

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Names, D::Error> {
        let mut names = Names::default();
        for (name, is_sequence) in Vec::<(String, bool)>::deserialize(deserializer)? {
            let var = names.add(&name, Origin::Bound);
            if is_sequence {
                names.make_sequence(var);
            }
        }
        Ok(names)
    }
}
