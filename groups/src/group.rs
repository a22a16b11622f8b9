//! Which group a word lives in, and the ways the literature spells its name.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// A Baumslag group G(p,pq) = ⟨a, t, b | t aᵖ t⁻¹ = a^(pq), b a b⁻¹ = t⟩, or its subgroup, the
/// Baumslag–Solitar group BS(p,pq) = ⟨a, t⟩. The default is G(1,2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Group {
    p: i64,
    q: i64,
    baumslag_solitar: bool,
}

impl Group {
    /// G(p,pq). Fails if p or q is zero, or above 1,000,000 in absolute value.
    pub fn baumslag(p: i64, q: i64) -> Result<Self> {
        if p == 0 || q == 0 {
            return Err(Error::new("neither number of a group may be 0"));
        }
        let allowed = -limits::PARAMETER..=limits::PARAMETER;
        if !allowed.contains(&p) || !allowed.contains(&q) {
            return Err(too_large());
        }
        Ok(Self {
            p,
            q,
            baumslag_solitar: false,
        })
    }

    /// BS(p,pq), with the same limits as [`Group::baumslag`].
    pub fn baumslag_solitar(p: i64, q: i64) -> Result<Self> {
        Ok(Self {
            baumslag_solitar: true,
            ..Self::baumslag(p, q)?
        })
    }

    /// The first number of the group's name. Its sign does not change the group.
    pub fn p(self) -> i64 {
        self.p
    }

    /// The second number of the group's name, divided by the first.
    pub fn q(self) -> i64 {
        self.q
    }

    /// Whether this is BS(p,pq), which has no letter b.
    pub fn is_baumslag_solitar(self) -> bool {
        self.baumslag_solitar
    }

    /// The base of the group's power circuits: |q|, or 2 when |q| = 1.
    pub fn base(self) -> i64 {
        self.q.abs().max(2)
    }
}

fn too_large() -> Error {
    Error::limit(format!(
        "in G(p,pq) and BS(p,pq), |p| and |q| may be at most {}",
        limits::PARAMETER
    ))
}

impl Default for Group {
    fn default() -> Self {
        Self {
            p: 1,
            q: 2,
            baumslag_solitar: false,
        }
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.baumslag_solitar { "BS" } else { "G" };
        write!(f, "{name}({},{})", self.p, self.p * self.q)
    }
}

impl FromStr for Group {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.replace('−', "-").to_ascii_uppercase();
        let text = text.trim().trim_matches('$');
        let name_length = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, numbers) = text.split_at(name_length);
        let is_baumslag_solitar = match name {
            "" | "G" | "BG" => false,
            "BS" => true,
            _ => return Err(malformed()),
        };
        let numbers = without_brackets(numbers.trim_start_matches([' ', '_']));
        let (first, second) = numbers.split_once(',').ok_or_else(malformed)?;
        let p = parse_number(first)?;
        let pq = parse_number(second)?;
        if p != 0 && pq.wrapping_rem(p) != 0 {
            return Err(not_a_multiple(is_baumslag_solitar, p, pq));
        }
        // The constructors refuse a p of 0.
        let q = if p == 0 { 0 } else { pq.saturating_div(p) };
        if is_baumslag_solitar {
            Self::baumslag_solitar(p, q)
        } else {
            Self::baumslag(p, q)
        }
    }
}

fn without_brackets(text: &str) -> &str {
    let inside = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    inside('(', ')').or(inside('{', '}')).unwrap_or(text)
}

fn parse_number(text: &str) -> Result<i64> {
    text.trim()
        .parse::<i64>()
        .map_err(|error| match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => too_large(),
            _ => malformed(),
        })
}

fn malformed() -> Error {
    let expected = "expected a group such as G(1,2), G_{2,4}, 2,4 or BS(2,4)";
    Error::of_kind(ErrorKind::Syntax, expected)
}

/// Refuses G(p,r) or BS(p,r) for an r that p does not divide, and says what is known of that group.
fn not_a_multiple(is_baumslag_solitar: bool, p: i64, r: i64) -> Error {
    let name = if is_baumslag_solitar { "BS" } else { "G" };
    let remark = if p.wrapping_rem(r) == 0 {
        format!("Inverting a and t turns this group into {name}({r},{p})")
    } else if is_baumslag_solitar {
        "The word problem of this group is decidable in logarithmic space, but by other methods"
            .to_owned()
    } else {
        "The word problem of this group is decidable, but whether in polynomial time is an open problem".to_owned()
    };
    Error::new(format!(
        "{p} does not divide {r}: p must divide the second number. {remark}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_read() {
        for text in [
            "G(2,4)",
            "2,4",
            "G_{2,4}",
            " g( 2, 4 ) ",
            "$G_{2,4}$",
            "BG(2,4)",
            "(2,4)",
        ] {
            assert_eq!(text.parse(), Group::baumslag(2, 2), "{text}");
        }
        assert_eq!("G(-2,−4)".parse(), Group::baumslag(-2, 2));
        assert_eq!("BS(3,-3)".parse(), Group::baumslag_solitar(3, -1));
        assert_eq!(
            "1000000,1000000000000".parse::<Group>().unwrap().q(),
            1_000_000
        );
    }

    #[test]
    fn refusals_give_the_reason() {
        for (text, reason) in [
            ("G(2,3)", "in polynomial time is an open problem"),
            ("BS(2,3)", "decidable in logarithmic space"),
            ("G(4,2)", "into G(2,4)"),
            ("BS(-6,2)", "into BS(2,-6)"),
            ("G(0,0)", "be 0"),
            ("G(1,0)", "be 0"),
            ("G(1,1000001)", "at most"),
            ("G(-1,-9223372036854775808)", "at most"),
            ("G(1,99999999999999999999)", "at most"),
            ("H(1,2)", "expected"),
            ("G(1,2", "expected"),
            ("G(1 2,24)", "expected"),
            ("", "expected"),
        ] {
            let message = text.parse::<Group>().unwrap_err().to_string();
            assert!(message.contains(reason), "{text}: {message}");
        }
    }
}
