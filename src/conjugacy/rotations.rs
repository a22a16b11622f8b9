//! Conjugacy of cyclically reduced words that contain b.
//!
//! One word is cut open at an anchor and the other at each gap between two letters b in turn. The
//! anchor yields the only possible conjugator, which is then passed through both words side by
//! side. A wrong rotation usually stops it within a few letters.

use super::anchor::{self, Gap};
use super::{Desk, Found, Syllables, b, has_b};
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

/// A b-free block and the power of b after it.
type Piece<'a> = (&'a [Syllable], Int);

/// A cyclic word, written so that it ends in a power of b.
struct Cycle<'a> {
    pieces: Vec<Piece<'a>>,
    /// The letters b before each piece, and at the end their total.
    starts: Vec<Int>,
}

/// A gap of a cycle: in this piece, after this many of its letters b.
#[derive(Clone, Copy)]
struct Cut {
    piece: usize,
    letters: Int,
}

impl<'a> Cycle<'a> {
    fn new(word: &'a [Syllable], z: &mut Integers) -> Self {
        let split = word.split_inclusive(|syllable| syllable.letter == Letter::B);
        let pieces: Vec<Piece> = split
            .filter_map(<[_]>::split_last)
            .map(|(power, block)| (block, power.exponent))
            .collect();
        let mut starts = vec![Int::ZERO];
        for (index, piece) in pieces.iter().enumerate() {
            let letters = z.abs(piece.1);
            starts.push(z.add(starts[index], letters));
        }
        Self { pieces, starts }
    }

    fn length(&self) -> Int {
        self.starts[self.pieces.len()]
    }

    /// The gap after `position` letters b, going round the cycle at most a few times.
    fn cut_at(&self, mut position: Int, z: &mut Integers) -> Cut {
        while position.signum() < 0 {
            position = z.add(position, self.length());
        }
        while z.compare(position, self.length()).is_ge() {
            position = z.subtract(position, self.length());
        }
        let piece = self
            .starts
            .partition_point(|&start| z.compare(start, position).is_le())
            - 1;
        Cut {
            piece,
            letters: z.subtract(position, self.starts[piece]),
        }
    }

    fn gap(&self, cut: Cut) -> Gap<'a> {
        let (block, power) = self.pieces[cut.piece];
        if cut.letters != Int::ZERO {
            return Gap {
                signs: (power.signum(), power.signum()),
                block: &[],
            };
        }
        let before = self.pieces[cut.piece.checked_sub(1).unwrap_or(self.pieces.len() - 1)].1;
        Gap {
            signs: (before.signum(), power.signum()),
            block,
        }
    }

    /// The parts of the piece that a cut falls in: before the cut, if anything is, and after it.
    fn split(&self, cut: Cut, z: &mut Integers) -> (Option<Piece<'a>>, Piece<'a>) {
        let (block, power) = self.pieces[cut.piece];
        if cut.letters == Int::ZERO {
            return (None, (block, power));
        }
        let before = if power.signum() < 0 {
            z.negate(cut.letters)
        } else {
            cut.letters
        };
        (Some((block, before)), (&[], z.subtract(power, before)))
    }

    /// The pieces of the word that starts at a cut.
    fn rotation(
        &self,
        cut: Cut,
        z: &mut Integers,
    ) -> impl Iterator<Item = Piece<'a>> + use<'a, '_> {
        let (last, first) = self.split(cut, z);
        let others = self.pieces[cut.piece + 1..]
            .iter()
            .chain(&self.pieces[..cut.piece]);
        [first].into_iter().chain(others.copied()).chain(last)
    }

    /// The word before a cut, which conjugates the cycle to its rotation.
    fn prefix(&self, cut: Cut, z: &mut Integers) -> Syllables {
        let pieces = self.pieces[..cut.piece]
            .iter()
            .copied()
            .chain(self.split(cut, z).0);
        pieces
            .flat_map(|(block, power)| block.iter().copied().chain([b(power)]))
            .collect()
    }

    /// An anchor with a short block, since the block is read once for every rotation.
    fn anchor(&self, desk: &mut Desk) -> Result<Option<Cut>> {
        let is_long = |piece: &Piece| piece.1 != Int::ONE && piece.1 != Int::MINUS_ONE;
        if let Some(piece) = self.pieces.iter().position(is_long) {
            return Ok(Some(Cut {
                piece,
                letters: Int::ONE,
            }));
        }
        let mut cuts: Vec<Cut> = (0..self.pieces.len())
            .map(|piece| Cut {
                piece,
                letters: Int::ZERO,
            })
            .collect();
        cuts.sort_by_key(|&cut| self.gap(cut).block.len());
        for cut in cuts {
            if anchor::is_anchor(desk, self.gap(cut))? {
                return Ok(Some(cut));
            }
        }
        Ok(None)
    }
}

pub(super) fn decide(desk: &mut Desk, u: &[Syllable], v: &[Syllable]) -> Result<Found> {
    let sum = |desk: &mut Desk, word| desk.total(word, Letter::B, |_, exponent| exponent);
    if desk.count(u, Letter::B)? != desk.count(v, Letter::B)? || sum(desk, u)? != sum(desk, v)? {
        return Ok(Found::NotConjugate);
    }
    let [(u, u_tail), (v, v_tail)] = [u, v].map(|word| {
        let end = word
            .iter()
            .rposition(|syllable| syllable.letter == Letter::B)
            .map_or(0, |at| at + 1);
        ([&word[end..], &word[..end]].concat(), &word[end..])
    });
    let (u, v) = (
        Cycle::new(&u, desk.integers()),
        Cycle::new(&v, desk.integers()),
    );
    Ok(search(desk, &u, &v)?.between(&desk.inverse(u_tail), v_tail))
}

fn search(desk: &mut Desk, u: &Cycle, v: &Cycle) -> Result<Found> {
    let anchor = u.anchor(desk)?;
    // A word without anchors alternates, so one of its first two pieces starts between b and b⁻¹.
    let u_cut = anchor.unwrap_or(Cut {
        piece: usize::from(u.pieces[0].1.signum() > 0),
        letters: Int::ZERO,
    });
    let u_position = desk.integers().add(u.starts[u_cut.piece], u_cut.letters);

    // If the words are conjugate, then in some alignment that works a piece of each starts within
    // one letter of the other's. That leaves fewer rotations when the powers of b are large.
    let near_starts = 3 * u.pieces.len() * v.pieces.len();
    let all = desk
        .integers()
        .to_i64(v.length())
        .map(|length| length as usize)
        .filter(|&all| all <= near_starts);
    for index in 0..all.unwrap_or(near_starts) {
        let z = desk.integers();
        z.check_room()?;
        let position = if all.is_some() {
            z.int(index as i64)
        } else {
            let (i, j) = (index / 3 % u.pieces.len(), index / 3 / u.pieces.len());
            let shift = z.subtract(v.starts[j], u.starts[i]);
            let shift = z.add(shift, Int::tiny((index % 3) as i8 - 1));
            z.add(u_position, shift)
        };
        let v_cut = v.cut_at(position, z);
        let gaps = (u.gap(u_cut), v.gap(v_cut));
        if gaps.0.signs != gaps.1.signs {
            continue;
        }
        let passed = |desk: &mut Desk, d: &[Syllable]| {
            let rotations = (
                u.rotation(u_cut, desk.integers()),
                v.rotation(v_cut, desk.integers()),
            );
            pass(desk, rotations.0, d, rotations.1)
        };
        let candidate = match anchor {
            Some(_) => anchor::conjugator(desk, gaps.0, gaps.1)?,
            None => anchor::unanchored_conjugator(desk, gaps, passed)?,
        };
        if let Some(d) = candidate
            && let Some(image) = passed(desk, &d)?
            && desk.equal(&[&d], &[&image])?
        {
            let (to_u, to_v) = (
                u.prefix(u_cut, desk.integers()),
                v.prefix(v_cut, desk.integers()),
            );
            return Ok(Found::by(d).between(&to_u, &desk.inverse(&to_v)));
        }
    }
    Ok(Found::NotConjugate)
}

/// u⁻¹ d v for words with equally many letters b, if those all cancel.
fn pass<'a>(
    desk: &mut Desk,
    mut u: impl Iterator<Item = Piece<'a>>,
    d: &[Syllable],
    mut v: impl Iterator<Item = Piece<'a>>,
) -> Result<Option<Syllables>> {
    let (mut carried, mut heads) = (d.to_vec(), (u.next(), v.next()));
    while let (Some((u_block, u_power)), Some((v_block, v_power))) = heads {
        if u_power.signum() != v_power.signum() {
            return Ok(None);
        }
        let z = desk.integers();
        let u_shorter = z.compare(u_power, v_power).is_le() == (u_power.signum() > 0);
        let shared = if u_shorter { u_power } else { v_power };
        let mut rest =
            |power| Some((&[][..], z.subtract(power, shared))).filter(|piece| piece.1 != Int::ZERO);
        heads = (
            rest(u_power).or_else(|| u.next()),
            rest(v_power).or_else(|| v.next()),
        );
        desk.divide(&[b(shared)])?;
        desk.divide(u_block)?;
        carried = desk.reduce(&[&carried, v_block, &[b(shared)]])?;
        if has_b(&carried) {
            return Ok(None);
        }
    }
    Ok(Some(carried))
}
