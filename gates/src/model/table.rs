//! Many input or output vectors in one allocation.
//!
//! Callers think in rows, one for each input vector, and the engines in columns, one for each
//! wire. At millions of rows a second the change from one to the other must go by whole words.

use bitvec::prelude::BitSlice;

use crate::{Circuit, Readout};

/// The rows that a word holds one wire of. Each bit of the word is a *lane*.
pub(crate) const LANES: usize = u64::BITS as usize;

/// The same value in every lane.
#[inline(always)]
pub(crate) fn in_all_lanes(value: bool) -> u64 {
    0u64.wrapping_sub(value.into())
}

/// The number of words in a row of so many bits, at least 1.
#[inline(always)]
pub(crate) fn row_words(width: usize) -> usize {
    width.div_ceil(64).max(1)
}

/// Rows of bits, all of one width. Bit `i` of a row is bit `i % 64` of its word `i / 64`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitTable {
    width: usize,
    words: Vec<u64>,
}

/// Mirrors a 64 × 64 matrix of bits in its diagonal. Each round cuts it into squares of twice `size`,
/// and swaps the two quarters of each square that lie off its diagonal.
#[inline(always)]
fn transpose(matrix: &mut [u64; 64]) {
    let mut mask = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        mask ^= mask << size;
        for pair in matrix.chunks_exact_mut(2 * size) {
            let (upper, lower) = pair.split_at_mut(size);
            for (a, b) in upper.iter_mut().zip(lower) {
                let change = (*a >> size ^ *b) & mask;
                *a ^= change << size;
                *b ^= change;
            }
        }
    }
}

impl BitTable {
    /// A table of no rows.
    pub fn new(width: usize) -> BitTable {
        BitTable::zeros(width, 0)
    }

    /// A table of so many rows of zeros.
    pub fn zeros(width: usize, rows: usize) -> BitTable {
        let words = vec![0; rows * row_words(width)];
        BitTable { width, words }
    }

    /// The words from one row to the next.
    #[inline]
    fn stride(&self) -> usize {
        row_words(self.width)
    }

    /// The number of bits in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.words.len() / self.stride()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Appends a row of zeros and returns its words. Bits past the width are never read.
    #[inline]
    pub fn push_zeros(&mut self) -> &mut [u64] {
        let start = self.words.len();
        self.words.resize(start + self.stride(), 0);
        &mut self.words[start..]
    }

    /// The words of each row. Bits past the width are never read.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut [u64]> {
        let stride = self.stride();
        self.words.chunks_exact_mut(stride)
    }

    /// Appends a row, filled up with zeros or cut to the width.
    pub fn push(&mut self, bits: &BitSlice) {
        let bits = &bits[..bits.len().min(self.width)];
        let row = self.push_zeros();
        for i in bits.iter_ones() {
            row[i / 64] |= 1 << (i % 64);
        }
    }

    /// One row of a simulation's results, by port: the outputs, and the probes if it holds them.
    pub fn readout(&self, circuit: &Circuit, row: usize) -> Readout {
        let mut readout = Readout::default();
        let mut start = 0;
        for port in circuit.ports(true) {
            if port.len() > self.width - start {
                break;
            }
            let columns = start..start + port.len();
            start = columns.end;
            readout.insert(port, columns.map(|column| self.get(row, column)).collect());
        }
        readout
    }

    /// Each batch of up to `lanes` rows, with the same rows of another table of this length.
    pub(crate) fn batches<'a>(
        &'a self,
        results: &'a mut BitTable,
        lanes: usize,
    ) -> Vec<(&'a [u64], &'a mut [u64])> {
        let size = lanes * results.stride();
        self.words
            .chunks(lanes * self.stride())
            .zip(results.words.chunks_mut(size))
            .collect()
    }

    /// One bit.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        assert!(column < self.width, "no such column");
        self.words[row * self.stride() + column / 64] >> (column % 64) & 1 == 1
    }
}

/// Calls `visit` on each column of up to 64 rows, the first row in the lowest bit. Missing rows
/// repeat the first, since the kernels skip what is 0 in every lane.
#[inline(always)]
pub(crate) fn read_columns(rows: &[u64], width: usize, mut visit: impl FnMut(usize, u64)) {
    let stride = row_words(width);
    for word in 0..width.div_ceil(64) {
        let row = |lane: usize| *rows.get(lane * stride + word).unwrap_or(&rows[word]);
        let mut matrix = std::array::from_fn(row);
        transpose(&mut matrix);
        (64 * word..width)
            .zip(matrix)
            .for_each(|(column, lanes)| visit(column, lanes));
    }
}

/// Fills up to 64 rows from their columns, which are asked for in order.
#[inline(always)]
pub(crate) fn write_columns(rows: &mut [u64], width: usize, mut column: impl FnMut(usize) -> u64) {
    // Most circuits output only a verdict, which is not worth a whole transposition.
    if width == 1 {
        let lanes = column(0);
        for (lane, row) in rows.iter_mut().enumerate() {
            *row = lanes >> lane & 1;
        }
        return;
    }
    let stride = row_words(width);
    for word in 0..width.div_ceil(64) {
        let mut matrix = [0; 64];
        (64 * word..width)
            .zip(&mut matrix)
            .for_each(|(at, lanes)| *lanes = column(at));
        transpose(&mut matrix);
        rows.chunks_exact_mut(stride)
            .zip(matrix)
            .for_each(|(row, bits)| row[word] = bits);
    }
}
