//! Multiplies out brackets, conjugates and commutators.
//!
//! The parser only records the shape of a word and the length of each part, so a word past the
//! limit is refused before any of it is written. Afterwards one pass from the root gives each part
//! its place, and one pass from the leaves fills the places in, each syllable once.

use super::{Letter, Syllable, long_power};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::limits;

/// A subword, not yet written out. Each is used once.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// In syllables.
    length: u32,
    shape: Shape,
}

/// Children are indices into [`Expansion::parts`], and come before their parents.
#[derive(Clone, Copy)]
enum Shape {
    /// Syllables as typed, from this index of [`Expansion::typed`] on.
    Typed(u32),
    Product(u32, u32),
    /// As many copies of the base, or of its inverse, as fill the length.
    Power {
        base: u32,
        is_negative: bool,
    },
    /// y⁻¹ x y, for the children x and y.
    Conjugate(u32, u32),
    /// x⁻¹ y⁻¹ x y.
    Commutator(u32, u32),
}

/// Where a part is written in the word. Any further copies of it are made from there.
#[derive(Clone, Copy)]
struct Place {
    start: u32,
    is_inverted: bool,
}

impl Place {
    fn new(start: u32, is_inverted: bool) -> Self {
        Self { start, is_inverted }
    }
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
    /// All syllables, in the order in which they were typed.
    typed: Vec<Syllable>,
    /// The parts that are children of others.
    parts: Vec<Part>,
}

/// The length, unless a word may not be so long.
pub(crate) fn within_limit(length: u64) -> Result<u32> {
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

    /// Stores a part, and returns its index.
    fn child(&mut self, part: Part) -> Result<u32> {
        let end = within_limit(self.parts.len() as u64 + 1)?;
        self.parts.push(part);
        Ok(end - 1)
    }

    /// The part of this shape and length with the children x and y.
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

    /// x y. Letters that were typed one after the other stay one part.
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
        let length = within_limit(count.unsigned_abs().saturating_mul(x.length.into()))?;
        if length == 0 {
            return Ok(Part::EMPTY);
        }
        let shape = Shape::Power {
            base: self.child(x)?,
            is_negative: count < 0,
        };
        Ok(Part { length, shape })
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

    /// Writes out the word whose outermost part is `root`.
    pub(super) fn finish(mut self, root: Part, integers: &mut Integers) -> Result<Vec<Syllable>> {
        if matches!(root.shape, Shape::Typed(_)) && root.length as usize == self.typed.len() {
            return Ok(self.typed);
        }
        self.parts.push(root);
        let places = self.places();
        // The word grows only as needed, so that a long power is refused before memory is touched.
        let mut word = Vec::with_capacity(root.length as usize);
        for (part, place) in self.parts.iter().zip(places) {
            let Some(place) = place else {
                continue;
            };
            let start = place.start as usize;
            let length = part.length as usize;
            if let Shape::Power { base, .. } = part.shape {
                let period = self.parts[base as usize].length as usize;
                long_power::check(&word[start..][..period], length / period, integers)?;
            }
            if word.len() < start + length {
                word.resize(start + length, Syllable::new(Letter::Blank, Int::ZERO));
            }
            let span = &mut word[start..][..length];
            self.fill(span, part.shape, place.is_inverted, integers);
        }
        Ok(word)
    }

    /// The place of each part. Parts under a zeroth power have none.
    fn places(&self) -> Vec<Option<Place>> {
        let length_of = |child: u32| self.parts[child as usize].length;
        let mut places = vec![None; self.parts.len()];
        places[self.parts.len() - 1] = Some(Place::new(0, false));
        for (index, part) in self.parts.iter().enumerate().rev() {
            let Some(Place { start, is_inverted }) = places[index] else {
                continue;
            };
            let in_order = |x, y| if is_inverted { (y, x) } else { (x, y) };
            let mut put = |child: u32, start, is_inverted| {
                places[child as usize] = Some(Place::new(start, is_inverted));
            };
            match part.shape {
                Shape::Typed(_) => {}
                Shape::Power { base, is_negative } => put(base, start, is_inverted != is_negative),
                Shape::Product(x, y) => {
                    let (first, second) = in_order(x, y);
                    put(first, start, is_inverted);
                    put(second, start + length_of(first), is_inverted);
                }
                // The inverse of y⁻¹ x y is y⁻¹ x⁻¹ y. The children make up its end.
                Shape::Conjugate(x, y) => {
                    put(x, start + length_of(y), is_inverted);
                    put(y, start + length_of(y) + length_of(x), false);
                }
                // The inverse of [x,y] is [y,x]. The children make up its second half.
                Shape::Commutator(x, y) => {
                    let (first, second) = in_order(x, y);
                    let middle = start + part.length / 2;
                    put(first, middle, false);
                    put(second, middle + length_of(first), false);
                }
            }
        }
        places
    }

    /// Completes the `span` of a part, whose children already stand in their places.
    fn fill(
        &self,
        span: &mut [Syllable],
        shape: Shape,
        is_inverted: bool,
        integers: &mut Integers,
    ) {
        let length = span.len();
        let length_of = |child: u32| self.parts[child as usize].length as usize;
        match shape {
            Shape::Typed(from) => {
                span.copy_from_slice(&self.typed[from as usize..][..length]);
                if is_inverted {
                    invert(span, integers);
                }
            }
            Shape::Product(..) => {}
            Shape::Power { base, .. } => {
                let period = length_of(base);
                for index in period..length {
                    span[index] = span[index - period];
                }
            }
            Shape::Conjugate(_, y) => {
                span.copy_within(length - length_of(y).., 0);
                invert(&mut span[..length_of(y)], integers);
            }
            Shape::Commutator(x, y) => {
                span.copy_within(length / 2.., 0);
                let first = length_of(if is_inverted { y } else { x });
                invert(&mut span[..first], integers);
                invert(&mut span[first..length / 2], integers);
            }
        }
    }
}

/// Replaces a word by its inverse.
pub(super) fn invert(word: &mut [Syllable], integers: &mut Integers) {
    word.reverse();
    for syllable in word {
        *syllable = syllable.inverse(integers);
    }
}
