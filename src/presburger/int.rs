//! Exact integers: a machine word that spills into a big integer.
//!
//! Invariant: a value that fits `i64` is always `Small`, so equality and hashing are structural.
//! An operation on big integers charges the budget's meter by their sizes.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::budget::charge;

/// An integer of any size.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Box<BigInt>),
}

use Repr::{Big, Small};

impl Int {
    pub const ZERO: Int = Int(Small(0));
    pub const ONE: Int = Int(Small(1));
    pub const MINUS_ONE: Int = Int(Small(-1));

    /// Reads digits in the given base, with an optional sign.
    pub fn parse(digits: &str, radix: u32) -> Option<Int> {
        match i64::from_str_radix(digits, radix) {
            Ok(small) => Some(small.into()),
            Err(_) => BigInt::parse_bytes(digits.as_bytes(), radix).map(Int::from_big),
        }
    }

    pub fn power_of_two(exponent: usize) -> Int {
        if exponent < 63 { Int(Small(1 << exponent)) } else { Int::from_big(BigInt::from(1) << exponent) }
    }

    /// The number with these binary digits, the least significant first.
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Int {
        let digits: Vec<u8> = bits.into_iter().map(u8::from).collect();
        Int::from_big(BigInt::from_radix_le(Sign::Plus, &digits, 2).expect("each digit is 0 or 1"))
    }

    /// The first `count` binary digits of a natural, the least significant first.
    pub fn to_bits(&self, count: usize) -> Vec<bool> {
        let big = self.to_big();
        (0..count).map(|place| big.bit(place as u64)).collect()
    }

    /// The bytes that it takes beyond a machine word.
    pub fn extra_bytes(&self) -> usize {
        match &self.0 {
            Small(_) => 0,
            Big(big) => big.bits() as usize / 8,
        }
    }

    fn from_big(big: BigInt) -> Int {
        Int(big.to_i64().map_or_else(|| Big(Box::new(big)), Small))
    }

    fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(small) => Cow::Owned((*small).into()),
            Big(big) => Cow::Borrowed(big),
        }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(small) => Some(small),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(small) => *small < 0,
            Big(big) => big.is_negative(),
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    #[inline]
    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Applies `small` where both operands and the result fit a word, and `big` otherwise.
    #[inline(always)]
    fn apply(
        &self,
        other: &Int,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        if let (Small(a), Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Int(Small(result));
        }
        self.spill(other, big)
    }

    #[cold]
    #[inline(never)]
    fn spill(&self, other: &Int, big: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        // As much as a product takes by the school method, which none of the operations exceeds.
        let [own, others] = [self, other].map(|number| 1 + number.extra_bytes() as u64 / 8);
        charge(1 + own * others / 8);
        Int::from_big(big(&self.to_big(), &other.to_big()))
    }

    #[cold]
    #[inline(never)]
    fn cmp_big(&self, other: &Int) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }

    /// The quotient, rounded down.
    #[inline]
    pub fn div_floor(&self, divisor: &Int) -> Int {
        match divisor.0 {
            Small(1) => return self.clone(),
            Small(-1) => return -self,
            _ => {}
        }
        self.apply(divisor, |a, b| a.checked_div(b).map(|_| Integer::div_floor(&a, &b)), BigInt::div_floor)
    }

    /// The quotient, rounded up.
    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -(-self).div_floor(divisor)
    }

    /// The quotient, rounded to the nearest integer.
    pub fn div_nearest(&self, divisor: &Int) -> Int {
        (self + self + divisor).div_floor(&(divisor + divisor))
    }

    /// The remainder of [`Int::div_floor`]: for a positive modulus it is in `0..modulus`.
    pub fn modulo(&self, modulus: &Int) -> Int {
        self.apply(modulus, |a, b| a.checked_rem(b).map(|_| a.mod_floor(&b)), BigInt::mod_floor)
    }

    /// Whether this number, which is not zero, divides `other`.
    pub fn divides(&self, other: &Int) -> bool {
        self.is_unit() || other.modulo(self).is_zero()
    }

    /// The leading binary digits of two naturals, cut at the same place so that the larger, `self`, keeps 61.
    pub(super) fn leading_digits(&self, other: &Int) -> [i64; 2] {
        let cut = self.to_big().bits().saturating_sub(61);
        [self, other].map(|number| (&*number.to_big() >> cut).to_i64().expect("61 digits fit a word"))
    }
}

impl Default for Int {
    fn default() -> Self {
        Int::ZERO
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Self {
        Int(Small(value))
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident) => {
        impl $trait<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.apply(other, i64::$checked, |a, b| a.$method(b))
            }
        }
        operator!($trait, $method, Int, &Int);
        operator!($trait, $method, &Int, Int);
        operator!($trait, $method, Int, Int);
    };
    ($trait:ident, $method:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $trait<&Int>>::$method(&self, &other)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        *self = &*self - other;
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(small) => small.fmt(f),
            Big(big) => big.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_integers_at_the_edges_of_a_word() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -1, 0, 1, 2, 6, 1 << 32, i64::MAX];
        let values: Vec<BigInt> =
            edges.iter().flat_map(|&e| [BigInt::from(e), BigInt::from(e) * 3 + 1]).collect();
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (Int::from_big(a.clone()), Int::from_big(b.clone()));
            assert_eq!(&x + &y, Int::from_big(a + b));
            assert_eq!(&x - &y, Int::from_big(a - b));
            assert_eq!(&x * &y, Int::from_big(a * b));
            assert_eq!(x.cmp(&y), a.cmp(b));
            if !y.is_zero() {
                assert_eq!(x.div_floor(&y), Int::from_big(a.div_floor(b)));
                assert_eq!(x.div_ceil(&y), Int::from_big(Integer::div_ceil(a, b)));
                assert_eq!(x.modulo(&y), Int::from_big(a.mod_floor(b)));
            }
        }
    }
}
