//! Remainders, digits and alignment: each is decided within one allowance of work, whatever the size of the numbers.

use super::*;
use crate::presburger::Int;

/// `M` is the modulus, `N` is `M + 1`, and `S` is `M²`.
const CASES: [(bool, &str); 18] = [
    (true, "true |- x % M <= x"),
    (true, "a+b < M |- a <= (a+b) % M"),
    (true, "n > 0 & 8n < M & 2q <= n & o = (8q) % M |- o < 8n"),
    (false, "true |- x <= (x+1) % M | x >= M"),
    (true, "n > 0 & 8n < M & (e-b) % M = 8n & s = (8n) % M & 16q <= s < 16q+16 & o = (8q) % M |- o < 8n"),
    (true, "true |- Ex r. n % M = r"),
    (true, "true |- Ex a,b,c. t = S*a + M*b + c & b < M & c < M"),
    (false, "true |- Ex a,b,c. t = S*a + M*b + c & b < M & c+1 < M"),
    (true, "true |- Ex y. (y+p) % M = 0"),
    (true, "a < M & b < N |- Ex y. y % M = a & y % N = b & y < M*N"),
    (false, "a < M & b < N |- Ex y. y % M = a & y % N = b & y+1 < M*N"),
    (true, "n > M & Arr2(p,n) |- Ex y. (y-p) % M = 0 & Array(p,y-1) * Array(y,p+n-1)"),
    (true, "n > M & Arr2(p,n) |- Ex y. y % M = 0 & Array(p,y-1) * Array(y,p+n-1)"),
    (true, "p > 0 & x -> p |- Ex q,r. r < M & x -> M*q + r"),
    (true, "true |- Ex y. y % M <= 3 & x <= y & y < x + M"),
    (true, "true |- Ex y. x <= y & y % M = 0 & (All z. (z % M = 0 & x <= z => y <= z))"),
    (true, "x < S & y < S & (N*x) % S = (N*y) % S |- x = y"),
    (true, "n >= S |- Ex a,b. n = M*a + N*b"),
];

#[test]
fn the_work_does_not_grow_with_the_modulus() {
    for (bits, (is_valid, text)) in
        [4, 16, 32, 64].into_iter().flat_map(|bits| CASES.map(|case| (bits, case)))
    {
        let modulus = Int::power_of_two(bits);
        let numbers = [("M", modulus.clone()), ("N", &modulus + Int::ONE), ("S", &modulus * &modulus)];
        let text = numbers
            .iter()
            .fold(text.to_string(), |text, (name, number)| text.replace(name, &number.to_string()));
        assert_decided(is_valid, &text, 1_000_000);
    }
}
