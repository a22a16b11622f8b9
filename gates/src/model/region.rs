//! The indices at which a family has gates: a box, less what a triangle cuts off.
//!
//! Counting, numbering and enumerating gates all come down to the geometry of this region. Only
//! the triangle's two axes depend on each other, and they span a [`Trapezoid`].

use std::ops::{Add, Mul, Range};

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::{Atom, Expr, Family, Triangle};

/// What a triangle leaves of the rectangle of its two axes: the pairs of a row below `rows` and a
/// column below `columns` with `column ≤ row + offset`.
#[derive(Clone, Copy)]
pub(crate) struct Trapezoid {
    rows: i64,
    columns: i64,
    offset: i64,
}

impl Trapezoid {
    /// The rows that are neither empty nor full. Each is one wider than the one before.
    fn sloped_rows(&self) -> Range<i64> {
        let start = (-self.offset).clamp(0, self.rows);
        start..(self.columns - 1 - self.offset).clamp(start, self.rows)
    }

    /// The width of a sloped row.
    fn width(&self, row: i64) -> i64 {
        row + self.offset + 1
    }

    /// The number of pairs.
    pub fn count(&self) -> u128 {
        let Range { start, end } = self.sloped_rows();
        let sloped_rows = i128::from(end - start);
        let sloped =
            sloped_rows * i128::from(self.width(start)) + sloped_rows * (sloped_rows - 1) / 2;
        let full = i128::from(self.rows - end) * i128::from(self.columns);
        (sloped + full) as u128
    }

    /// The sum of the rows of all pairs.
    pub fn sum_of_rows(&self) -> BigInt {
        // Sloped row number k adds (start + k)(width + k).
        let Range { start, end } = self.sloped_rows();
        let count = end - start;
        let width = self.width(start);
        let sloped = BigInt::from(count) * start * width
            + sum_below(count) * (start + width)
            + squares_below(count);
        let full = (sum_below(self.rows) - sum_below(end)) * self.columns;
        sloped + full
    }

    /// The sum of the columns of all pairs.
    pub fn sum_of_columns(&self) -> BigInt {
        // Sloped row number k adds the numbers below width + k.
        let Range { start, end } = self.sloped_rows();
        let count = end - start;
        let width = self.width(start);
        let growth = (sum_below(count) * (2 * width - 1) + squares_below(count)) / 2;
        let full = sum_below(self.columns) * (self.rows - end);
        sum_below(width) * count + growth + full
    }

    /// A few points of the trapezoid, as (row, column), among which are all its corners.
    fn corners(&self) -> impl Iterator<Item = (i64, i64)> {
        let Range { start, end } = self.sloped_rows();
        let rows = [start, end, self.rows - 1].into_iter();
        rows.filter(|&row| row < self.rows && row + self.offset >= 0)
            .flat_map(|row| [(row, 0), (row, (row + self.offset).min(self.columns - 1))])
    }
}

/// 0 + 1 + … + (n − 1).
fn sum_below(n: i64) -> BigInt {
    BigInt::from(i128::from(n) * i128::from(n - 1) / 2)
}

/// 0² + 1² + … + (n − 1)².
fn squares_below(n: i64) -> BigInt {
    sum_below(n) * (2 * n - 1) / 3
}

/// Takes the last digit off a number whose last place has this base.
fn take_digit(number: &mut BigUint, base: i64) -> i64 {
    let digit = (&*number % base as u64).to_i64();
    *number /= base as u64;
    digit.expect("a remainder is below its modulus")
}

/// The greatest value below `end` for which `holds` is true. It must be true from 0 up to that value.
fn last_below(end: i64, holds: impl Fn(i64) -> bool) -> i64 {
    let mut value = 0;
    for bit in (0..=end.ilog2()).rev() {
        let greater = value + (1 << bit);
        if greater < end && holds(greater) {
            value = greater;
        }
    }
    value
}

impl Triangle {
    /// Its two axes, the slower one first.
    fn axes(&self) -> (usize, usize) {
        let (row, column) = (self.row as usize, self.column as usize);
        (row.min(column), row.max(column))
    }

    pub(crate) fn has_axis(&self, axis: usize) -> bool {
        axis == self.row as usize || axis == self.column as usize
    }

    pub(crate) fn trapezoid(&self, shape: &[i64]) -> Trapezoid {
        Trapezoid {
            rows: shape[self.row as usize],
            columns: shape[self.column as usize],
            offset: self.offset,
        }
    }

    /// How many pairs lie before `value` on the slower axis.
    fn pairs_before(&self, shape: &[i64], value: i64) -> u128 {
        let mut part = self.trapezoid(shape);
        if self.row < self.column {
            part.rows = value;
        } else {
            part.columns = value;
        }
        part.count()
    }
}

impl Family {
    /// The axes other than the triangle's two.
    pub(crate) fn free_axes(&self) -> impl Iterator<Item = usize> {
        (0..self.shape.len()).filter(|&axis| !self.triangle.is_some_and(|t| t.has_axis(axis)))
    }

    /// The axis and its coefficient, if an expression has a single term and that is a free axis.
    pub(crate) fn sole_free_axis(&self, expr: &Expr) -> Option<(usize, i64)> {
        let [(Atom::Index(axis), coefficient)] = expr.terms[..] else {
            return None;
        };
        let axis = axis as usize;
        self.free_axes()
            .any(|free| free == axis)
            .then_some((axis, coefficient))
    }

    /// The values of an axis at which there are gates, given the indices before it.
    fn axis_range(&self, axis: usize, index: &[i64]) -> Range<i64> {
        let len = self.shape[axis];
        let Some(triangle) = self.triangle.filter(|triangle| triangle.has_axis(axis)) else {
            return 0..len;
        };
        let (row, column) = (triangle.row as usize, triangle.column as usize);
        if axis == row {
            let least = if column < row { index[column] } else { 0 };
            (least - triangle.offset).max(0)..len
        } else if row < column {
            0..len.min(index[row] + triangle.offset + 1)
        } else {
            0..len.min(self.shape[row] + triangle.offset)
        }
    }

    /// Moves to the next gate's indices, or returns `false` after the last gate.
    pub(crate) fn advance(&self, index: &mut [i64]) -> bool {
        let mut axes = (0..self.shape.len()).rev();
        let Some(axis) = axes.find(|&axis| index[axis] + 1 < self.axis_range(axis, index).end)
        else {
            return false;
        };
        index[axis] += 1;
        for later in axis + 1..self.shape.len() {
            index[later] = self.axis_range(later, index).start;
        }
        true
    }

    /// How many of the family's gates come before the one whose indices `index` gives.
    pub(crate) fn rank<T>(&self, index: &[i64]) -> T
    where
        T: From<u128> + Add<Output = T> + Mul<Output = T>,
    {
        let number = |x: i64| T::from(x as u128);
        let append = |rank: T, axes: Range<usize>| {
            axes.fold(rank, |rank, axis| {
                rank * number(self.shape[axis]) + number(index[axis])
            })
        };
        let Some(triangle) = self.triangle else {
            return append(number(0), 0..self.shape.len());
        };
        // An index is read like a number whose places have the axes' lengths as bases. The axes from
        // the triangle's slower one to its faster one make up a single place.
        let (slow, fast) = triangle.axes();
        let pairs = append(number(0), 0..slow) * triangle.trapezoid(&self.shape).count().into()
            + triangle.pairs_before(&self.shape, index[slow]).into();
        let between = &self.shape[slow + 1..fast];
        let before = between.iter().fold(pairs, |all, &len| all * number(len));
        let run = self.axis_range(fast, index);
        let within = append(number(0), slow + 1..fast) * number(run.end - run.start)
            + number(index[fast] - run.start);
        append(before + within, fast + 1..self.shape.len())
    }

    /// The inverse of [`Family::rank`].
    pub(crate) fn unrank(&self, mut rank: BigUint) -> Vec<i64> {
        let take_axes = |rank: &mut BigUint, axes: Range<usize>, index: &mut [i64]| {
            for axis in axes.rev() {
                index[axis] = take_digit(rank, self.shape[axis]);
            }
        };
        let mut index = vec![0; self.shape.len()];
        let Some(triangle) = self.triangle else {
            take_axes(&mut rank, 0..self.shape.len(), &mut index);
            return index;
        };
        let (slow, fast) = triangle.axes();
        take_axes(&mut rank, fast + 1..self.shape.len(), &mut index);
        let between = self.shape[slow + 1..fast].iter();
        let between: BigUint = between.map(|&len| len as u64).product();
        let before = |value| &between * triangle.pairs_before(&self.shape, value);
        let base = before(self.shape[slow]);
        take_axes(&mut (&rank / &base), 0..slow, &mut index);
        rank %= base;
        index[slow] = last_below(self.shape[slow], |value| before(value) <= rank);
        rank -= before(index[slow]);
        let run = self.axis_range(fast, &index);
        index[fast] = run.start + take_digit(&mut rank, run.end - run.start);
        take_axes(&mut rank, slow + 1..fast, &mut index);
        index
    }

    /// The greatest value over all gates, if there is one, of a sum of convex functions that each
    /// depend on one free axis or on the triangle's two. Such a sum peaks at a vertex, and its
    /// parts can be maximised one after the other.
    pub(crate) fn maximum<T: Ord>(&self, value: impl Fn(&[i64]) -> T) -> Option<T> {
        let mut index = vec![0; self.shape.len()];
        if let Some(triangle) = self.triangle {
            let mut place = |(row, column)| {
                index[triangle.row as usize] = row;
                index[triangle.column as usize] = column;
                value(&index)
            };
            let trapezoid = triangle.trapezoid(&self.shape);
            let best = trapezoid.corners().max_by_key(|&corner| place(corner))?;
            place(best);
        }
        let mut best = value(&index);
        for axis in self.free_axes() {
            index[axis] = self.shape[axis] - 1;
            match value(&index) {
                other if other > best => best = other,
                _ => index[axis] = 0,
            }
        }
        Some(best)
    }
}
