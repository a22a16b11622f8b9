//! Pairs whose verdicts are known, each of which stands for a special case.

use super::verdict;

/// Each row has a group, two words and the verdict. A row that starts with `#` is a comment.
fn check(table: &str) {
    for row in table
        .lines()
        .map(str::trim)
        .filter(|row| !row.starts_with('#'))
    {
        let [group, u, v, expected] = row.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        assert_eq!(verdict(group.parse().unwrap(), u, v), expected, "{row}");
    }
}

#[test]
fn known_pairs_get_their_verdicts() {
    let table = "\
        # The translation part of the block is 0, so it has no logarithm.
        2,4 | BaatAbt | BtaatATbatA | yes
        # The first block does not determine the conjugator when |q| = 1.
        1,1 | BabAbT | BabTbT | yes
        # The conjugator depends on the rotation.
        1,2 | BBaT | BaTB | yes
        1,2 | aba | baa | yes
        # Powers of |q| are not powers of q.
        1,-2 | a^7 t | t | no
        # A wrapped sum that is a non-zero multiple of the modulus.
        1,2 | a^9 t^2 | t^2 | yes
        1,2 | t^2 | t | yes
        BS(1,2) | t^2 | t | no
        1,2 | b^(2^99) t | b^(2^98) a b^(2^98) | yes
        1,2 | b^(2^99) t | b^(2^98) a^2 b^(2^98) | no
        1,2 | a^3 | a^(2^(3*2^99) - 2^(3*2^99 - 3*2^70)) t^(3*2^70) | yes
        1,2 | a^3 | a^(2^(2^99) - 1) t^(3*2^70) | no
        1,2 | a t^2 | a^(2^(2^99) + 3) t^2 | yes
        1,2 | a^5 t^(2^99 + 1) | a^(2^(2^99) + 2) t^(2^99 + 1) | yes
        1,2 | t^(2^(2^99) + 1) | a^(2^(2^(2^100)) + 1) t^(2^(2^99) + 1) | unknown
        1,2 | a^(3^3000) t^9000 | (a^(3^3000) t^9000)^(a t^5000 a) | yes
        1,2 | a^(3^3000) t^9000 | a^(3^3000 + 2) t^9000 | no
        1,-3 | a^(2^900) t^901 | (a^(2^900) t^901)^(a t^333 a) | yes
        1,-3 | a^(2^900) t^901 | a^(2^900 + 4) t^901 | no
        2,4 | a | t | yes
        BS(2,4) | a | t | no
        2,4 | a^2 | a^4 | yes
        2,4 | a | a^2 | no
        2,4 | a t | t a | yes
        2,4 | a | t a T | yes
        2,4 | a^6 t^2 | a^8 | yes
        2,4 | a^2 t^2 | a^8 | no
        # Neither exponent has a short quotient by p, and none is needed.
        3,6 | a^(2^(2^80) - 1) | a^(2^(2^80 + 1) - 2) | yes
        2,4 | a^(2*3^9000) t^(10^9) | (a^(2*3^9000) t^(10^9))^(t^-700 a) | yes
        2,4 | a^(2*3^9000) t^(10^9) | a^(2*3^9000 + 4) t^(10^9) | no
        # Only a rotation by whole periods multiplies the excess by a power of q.
        BS(2,4) | (a T^2)^3 a^2 | (a T^2)^3 a^8 | yes
        BS(2,4) | (a T^2)^3 a^2 | (a T^2)^3 a^4 | no
        1,2 | (b t)^2000 | (b t)^2000 a | no
        1,2 | b^1000000000 a (b t^2 a)^9 | (b t^2 a)^4 b^1000000000 a (b t^2 a)^5 | yes
        2,4 | a | 1 | no
        2,4 | a | b | no";
    check(table);
}

#[test]
#[ignore = "slow: each quotient is worked out to half a million digits before it is given up"]
fn a_quotient_that_is_too_long_costs_the_conjugator_or_the_verdict() {
    let table = "\
        1,2 | a | a^(2^(2^99) - 1) t^(2^70) | unwritten
        3,6 | a^(2^(2^80) - 1) t^2 | a^3 t^2 | unknown
        3,6 | a^(3*2^(2^80) + 1) t^2 | a^4 t^2 | unwritten";
    check(table);
}
