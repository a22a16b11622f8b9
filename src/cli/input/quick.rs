//! Which words are sure to be quick, from a glance at their text. A few bytes such as `(ab)^9999999`
//! or `a^(3^200000)` can take seconds and gigabytes, and the reader has to know that before it parses.

/// A longer text, or a word of more syllables, is not solved too soon for anyone to wait.
const QUICK_BYTES: usize = 1 << 12;
const QUICK_SYLLABLES: usize = 1 << 14;

/// A bracket is written out twice if it is a commutator, and twice again if that conjugates.
const MOST_COPIES_OF_A_BRACKET: usize = 4;

/// The most syllables that the text can stand for, if it is sure to be quick.
pub(super) fn most_syllables(text: &[u8]) -> Option<usize> {
    if !is_short(text) {
        None
    } else if memchr::memchr3(b'(', b'[', b'{', text).is_none() {
        Some(text.len())
    } else {
        most_with_brackets(text)
    }
}

/// Whether the text is quick if it holds only plain letters.
#[inline]
pub(super) fn is_short(text: &[u8]) -> bool {
    text.len() <= QUICK_BYTES
}

/// Counts each byte as a syllable, and multiplies out the brackets. This knows only the most common
/// syntax, in which no exponent needs arithmetic, and gives up on any other.
fn most_with_brackets(text: &[u8]) -> Option<usize> {
    // The count before each bracket that is open.
    let mut outer = Vec::new();
    let mut count: usize = 0;
    for (at, byte) in text.iter().enumerate() {
        let after = &text[at + 1..];
        match byte {
            b'(' | b'[' => outer.push(std::mem::take(&mut count)),
            b')' | b']' => {
                let copies = MOST_COPIES_OF_A_BRACKET.checked_mul(power(after)?)?;
                count = count.checked_mul(copies)?.checked_add(outer.pop()?)?;
            }
            b'^' if !unsigned(after).first()?.is_ascii_alphanumeric() => return None,
            b'*' if after.starts_with(b"*") => return None,
            b' ' | b'\t' | b'*' | b'/' | b'^' | b'-' | b',' | b'=' | b'~' => count += 1,
            _ if byte.is_ascii_alphanumeric() => count += 1,
            _ => return None,
        }
        if count > QUICK_SYLLABLES {
            return None;
        }
    }
    outer.is_empty().then_some(count)
}

/// The size of the power that follows a bracket, and at least 1. `None` if it is huge.
fn power(after_bracket: &[u8]) -> Option<usize> {
    let Some(exponent) = after_bracket.trim_ascii_start().strip_prefix(b"^") else {
        return Some(1);
    };
    let mut power: usize = 0;
    for digit in unsigned(exponent).iter().take_while(|x| x.is_ascii_digit()) {
        power = power.checked_mul(10)?.checked_add((digit - b'0').into())?;
    }
    Some(power.max(1))
}

fn unsigned(exponent: &[u8]) -> &[u8] {
    exponent.strip_prefix(b"-").unwrap_or(exponent)
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::Group;

    #[test]
    fn common_words_are_quick_and_large_ones_are_not() {
        for word in [
            "a^99999999999 b",
            "b*(a*t^-1)^-3*b",
            "[[a, t], a^b] ~ t",
            "bab⁻¹",
        ] {
            assert!(most_syllables(word.as_bytes()).is_some(), "{word}");
        }
        let nest = "[a,".repeat(20) + "t" + &"]".repeat(20);
        let powers = [
            "(ab)^99999",
            "(ab) ^ 99999",
            "(ab)**99999",
            "(ab)'^99999",
            "(ab)⁹⁹⁹⁹⁹",
        ];
        let others = [
            "a^(3^200000)",
            "a^-{3^200000}",
            "(ab)^18446744073709551616",
            &nest,
        ];
        for word in powers.into_iter().chain(others) {
            assert_eq!(most_syllables(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn no_word_has_more_syllables_than_was_said() {
        let pieces = "a|tb|a|(at)|[a,tb]|Comm(a,t)|(|)|[|,|]|^|^|^-|^60|60|⁶⁰|*|/|'| |=|{|}|+";
        let pieces = Vec::from_iter(pieces.split('|'));
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut checked = 0;
        for _ in 0..20_000 {
            let length = random.random_range(1..8);
            let text = String::from_iter((0..length).map(|_| *pieces.choose(&mut random).unwrap()));
            if let Some(most) = most_syllables(text.as_bytes())
                && let Ok(word) = Group::default().parse(&text)
            {
                assert!(word.syllables().len() <= most, "{text}");
                checked += 1;
            }
        }
        assert!(checked > 1000, "{checked}");
    }
}
