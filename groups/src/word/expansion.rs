//! Multiplies out brackets, conjugates and commutators.
//!
//! The parser only records the shape of a word and the length of each part, so a word past the
//! limit is refused before any of it is written. Afterwards one pass from the root gives each part
//! its place, and one pass from the leaves fills the places in, each syllable once.

use super::{Letter, Syllable};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers, check_digit_count};
use crate::limits;

/// A power of at least this many copies is checked before it is written out.
const LONG_POWER: u32 = 1 << 12;

/// A subword, not yet written out. Each is used once.
#[derive(Clone, Copy)]
pub(super) struct Part {
    length: u32,
    shape: Shape,
}

/// Children are indices into [`Expansion::parts`], and come before their parents.
#[derive(Clone, Copy)]
enum Shape {
    /// Syllables as typed, from this index of [`Expansion::typed`] on.
    Typed(u32),
    Product(u32, u32),
    /// As many copies as fill the length, inverted or not.
    Power(u32, bool),
    Conjugate(u32, u32),
    Commutator(u32, u32),
}

impl Part {
    pub(super) const EMPTY: Self = Self {
        length: 0,
        shape: Shape::Typed(0),
    };

    /// Takes in `next` if the two were typed one after the other.
    fn absorb(&mut self, next: Self) -> bool {
        let adjacent = matches!((self.shape, next.shape),
            (Shape::Typed(start), Shape::Typed(following)) if start + self.length == following);
        if adjacent {
            self.length += next.length;
        }
        adjacent
    }
}

#[derive(Default)]
pub(super) struct Expansion {
    typed: Vec<Syllable>,
    parts: Vec<Part>,
}

pub(super) fn within_limit(length: u64) -> Result<u32> {
    if length <= limits::SYLLABLES as u64 {
        return Ok(length as u32);
    }
    Err(Error::limit(format!(
        "the word expands to more than {} syllables; only powers of single letters stay \
         unexpanded, so write (b a B)^k as b a^k B",
        limits::SYLLABLES
    )))
}

impl Expansion {
    /// The part made of the letters with these position codes.
    pub(super) fn letters(&mut self, codes: &[u8]) -> Result<Part> {
        let shape = Shape::Typed(self.typed.len() as u32);
        within_limit((self.typed.len() + codes.len()) as u64)?;
        self.typed
            .extend(codes.iter().copied().map(Syllable::from_code));
        Ok(Part {
            length: codes.len() as u32,
            shape,
        })
    }

    /// The exponent of a part that is one syllable.
    pub(super) fn sole_exponent(&mut self, part: Part) -> Option<&mut Int> {
        match part {
            Part {
                length: 1,
                shape: Shape::Typed(at),
            } => Some(&mut self.typed[at as usize].exponent),
            _ => None,
        }
    }

    fn child(&mut self, part: Part) -> Result<u32> {
        let end = within_limit(self.parts.len() as u64 + 1)?;
        self.parts.push(part);
        Ok(end - 1)
    }

    fn join(
        &mut self,
        shape: fn(u32, u32) -> Shape,
        x: Part,
        y: Part,
        length: u32,
    ) -> Result<Part> {
        let length = within_limit(length.into())?;
        Ok(Part {
            length,
            shape: shape(self.child(x)?, self.child(y)?),
        })
    }

    pub(super) fn product(&mut self, mut x: Part, y: Part) -> Result<Part> {
        if x.length == 0 {
            return Ok(y);
        }
        if y.length == 0 || x.absorb(y) {
            return Ok(x);
        }
        let length = x.length + y.length;
        if let Shape::Product(_, last) = x.shape
            && self.parts[last as usize].absorb(y)
        {
            return Ok(Part {
                length: within_limit(length.into())?,
                ..x
            });
        }
        self.join(Shape::Product, x, y, length)
    }

    /// x^count, where `None` is a count too large for a machine word.
    pub(super) fn power(&mut self, x: Part, count: Option<i64>) -> Result<Part> {
        let count = count.unwrap_or(i64::MAX);
        Ok(
            match within_limit(count.unsigned_abs().saturating_mul(x.length.into()))? {
                0 => Part::EMPTY,
                length => Part {
                    length,
                    shape: Shape::Power(self.child(x)?, count < 0),
                },
            },
        )
    }

    /// y⁻¹ x y.
    pub(super) fn conjugate(&mut self, x: Part, y: Part) -> Result<Part> {
        if y.length == 0 {
            return Ok(x);
        }
        self.join(Shape::Conjugate, x, y, x.length + 2 * y.length)
    }

    /// x⁻¹ y⁻¹ x y.
    pub(super) fn commutator(&mut self, x: Part, y: Part) -> Result<Part> {
        self.join(Shape::Commutator, x, y, 2 * (x.length + y.length))
    }

    /// Fails for a long power such as `(t^(2^80) a)^16777216`, which would take seconds to write out
    /// and to exhaust the solver's memory. The solver stores the sum of the exponents of t after
    /// each copy, and a sample of those sums tells how many digits they have in all.
    fn check_long_powers(
        &self,
        places: &[Option<(u32, bool)>],
        integers: &mut Integers,
    ) -> Result<()> {
        const SAMPLES: u64 = 16;
        let copies = |index: usize| match self.parts[index].shape {
            Shape::Power(x, _) if places[index].is_some() => {
                let count = self.parts[index].length / self.parts[x as usize].length;
                Some((x as usize, u64::from(count))).filter(|_| count >= LONG_POWER)
            }
            _ => None,
        };
        for (x, count) in (0..self.parts.len()).filter_map(copies) {
            let Some(height) = self.height(x, integers) else {
                continue;
            };
            let mut digits = 0;
            for sample in 1..=SAMPLES {
                // Multiples of the golden ratio spread evenly, and have ordinary digits.
                let index = ((sample.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) * count) >> 32;
                let sum = integers.times(height, index as i64);
                digits += integers.length(sum) as u64 - 1;
            }
            // Multiples of a machine word share their stored digits. The estimate is cut by a third
            // so that no word is refused that the solver could finish.
            if integers.height(height) > 0 {
                check_digit_count((digits * count / SAMPLES * 2 / 3) as usize)?;
            }
        }
        Ok(())
    }

    /// The sum of the exponents of t in a part, unless the part has a letter b.
    fn height(&self, part: usize, integers: &mut Integers) -> Option<Int> {
        let (mut pending, mut terms) = (vec![(part as u32, 1)], Vec::new());
        while let Some((index, factor)) = pending.pop() {
            let Part { length, shape } = self.parts[index as usize];
            match shape {
                Shape::Typed(from) => {
                    for syllable in &self.typed[from as usize..][..length as usize] {
                        if syllable.letter == Letter::B {
                            return None;
                        }
                        if syllable.letter == Letter::T {
                            terms.extend(
                                integers
                                    .terms(syllable.exponent)
                                    .map(|(d, e)| (d * factor, e)),
                            );
                        }
                    }
                }
                Shape::Product(x, y) => pending.extend([(x, factor), (y, factor)]),
                Shape::Power(x, inverse) => {
                    let count = i64::from(length / self.parts[x as usize].length);
                    pending.push((x, if inverse { -factor } else { factor } * count));
                }
                Shape::Conjugate(x, y) => pending.extend([(x, factor), (y, 0)]),
                Shape::Commutator(x, y) => pending.extend([(x, 0), (y, 0)]),
            }
        }
        Some(integers.sum(terms))
    }

    /// Writes out the word whose outermost part is `root`.
    pub(super) fn finish(mut self, root: Part, integers: &mut Integers) -> Result<Vec<Syllable>> {
        if matches!(root.shape, Shape::Typed(_)) && root.length as usize == self.typed.len() {
            return Ok(self.typed);
        }
        self.parts.push(root);
        let places = self.places();
        self.check_long_powers(&places, integers)?;
        let mut word = vec![Syllable::new(Letter::Blank, Int::ZERO); root.length as usize];
        for (index, part) in self.parts.iter().enumerate() {
            let Some((start, inverted)) = places[index] else {
                continue;
            };
            let (start, length) = (start as usize, part.length as usize);
            let span = &mut word[start..start + length];
            let length_of = |child: u32| self.parts[child as usize].length as usize;
            match part.shape {
                Shape::Typed(from) => {
                    span.copy_from_slice(&self.typed[from as usize..][..length]);
                    if inverted {
                        invert(span, integers);
                    }
                }
                Shape::Product(..) => {}
                Shape::Power(x, _) => {
                    (length_of(x)..length).for_each(|i| span[i] = span[i - length_of(x)])
                }
                Shape::Conjugate(_, y) => {
                    span.copy_within(length - length_of(y).., 0);
                    invert(&mut span[..length_of(y)], integers);
                }
                Shape::Commutator(x, y) => {
                    span.copy_within(length / 2.., 0);
                    let first = length_of(if inverted { y } else { x });
                    invert(&mut span[..first], integers);
                    invert(&mut span[first..length / 2], integers);
                }
            }
        }
        Ok(word)
    }

    /// For each part, where one copy of it starts and whether that copy is inverted. Parts under a
    /// zeroth power have no place.
    fn places(&self) -> Vec<Option<(u32, bool)>> {
        let mut places = vec![None; self.parts.len()];
        places[self.parts.len() - 1] = Some((0, false));
        for (index, part) in self.parts.iter().enumerate().rev() {
            let Some((start, inverted)) = places[index] else {
                continue;
            };
            let length_of = |child: u32| self.parts[child as usize].length;
            let ordered = |x, y| if inverted { (y, x) } else { (x, y) };
            let ((first, second), start, inversions) = match part.shape {
                Shape::Typed(_) => continue,
                Shape::Power(x, inverse) => {
                    places[x as usize] = Some((start, inverted != inverse));
                    continue;
                }
                Shape::Product(x, y) => (ordered(x, y), start, [inverted; 2]),
                Shape::Conjugate(x, y) => ((x, y), start + length_of(y), [inverted, false]),
                Shape::Commutator(x, y) => (ordered(x, y), start + part.length / 2, [false; 2]),
            };
            places[first as usize] = Some((start, inversions[0]));
            places[second as usize] = Some((start + length_of(first), inversions[1]));
        }
        places
    }
}

/// Replaces a word by its inverse.
pub(super) fn invert(word: &mut [Syllable], integers: &mut Integers) {
    word.reverse();
    for syllable in word {
        *syllable = syllable.inverse(integers);
    }
}
