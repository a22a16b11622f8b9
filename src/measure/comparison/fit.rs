//! The theorem's two claims as fitted lines: depth against log n, and log gates against log n.

use std::fmt;

use crate::measure::measurement::Measurement;
use crate::system::figures::approximate;

pub(super) struct Line {
    slope: f64,
    intercept: f64,
    exact: bool,
}

impl Line {
    /// By least squares, through points with at least two different `x`.
    fn through(points: &[(f64, f64)]) -> Line {
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
        };
        let (x0, y0) = (mean(&|x, _| x), mean(&|_, y| y));
        let slope = mean(&|x, y| (x - x0) * (y - y0)) / mean(&|x, _| (x - x0).powi(2));
        let intercept = y0 - slope * x0;
        let miss = |x: f64, y: f64| (slope.round() * x + intercept.round() - y).abs();
        Line {
            slope,
            intercept,
            exact: mean(&miss) < 1e-9,
        }
    }

    pub(super) fn at(&self, x: f64) -> f64 {
        self.slope * x + self.intercept
    }
}

pub(super) struct Fit {
    /// The least and the greatest n that were used.
    pub(super) lengths: (u64, u64),
    /// Depth against log₂ n.
    pub(super) depth: Line,
    /// log₂ of the gates against log₂ n.
    size: Line,
}

/// The lengths that a fit takes by default. The size jumps where the constant chain gives way to a
/// general level, and again where a general level first builds the nodes of another. So these are the
/// last two or more lengths with no such jump between them. Small circuits skip stages that large
/// ones need, so only the larger half of those count.
fn settled<'a, 'm>(rows: &'a [&'m Measurement]) -> &'a [&'m Measurement] {
    let stage = |row: &Measurement| row.general_levels.min(2);
    let mut runs = rows.chunk_by(|x, y| stage(x) == stage(y));
    let run = runs.rfind(|run| run.len() >= 2).unwrap_or_default();
    &run[run.len().saturating_sub(2).min(run.len() / 2)..]
}

impl Fit {
    /// Through rows of ascending length. There is none unless two of them count.
    pub(super) fn new(rows: &[&Measurement], from: Option<u64>) -> Option<Fit> {
        let rows = match from {
            Some(from) => &rows[rows.partition_point(|row| row.n < from)..],
            None => settled(rows),
        };
        let [first, .., last] = rows else {
            return None;
        };
        let line = |y: fn(&Measurement) -> f64| {
            let points = rows.iter().map(|row| ((row.n as f64).log2(), y(row)));
            Line::through(&points.collect::<Vec<_>>())
        };
        Some(Fit {
            lengths: (first.n, last.n),
            depth: line(|row| row.total.depth.into()),
            size: line(|row| approximate(&row.total.gates).log2()),
        })
    }

    pub(super) fn depth_in_words(&self) -> String {
        let Line {
            slope,
            intercept,
            exact,
        } = self.depth;
        if exact && slope.round() == 0.0 {
            return format!("constant depth {intercept:.0}");
        }
        let (relation, places) = if exact { ('=', 0) } else { ('≈', 1) };
        let sign = if intercept < -0.05 { '−' } else { '+' };
        format!(
            "depth {relation} {slope:.places$}·log₂ n {sign} {:.places$}",
            intercept.abs()
        )
    }

    pub(super) fn size_in_words(&self) -> String {
        format!("size ≈ n^{:.2} gates", self.size.slope)
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let ((from, to), depth, size) = (self.lengths, self.depth_in_words(), self.size_in_words());
        write!(f, "From n = {from} to {to}: {depth}; {size}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exact_line_is_called_equal() {
        let words = |depths: &[(f64, f64)]| {
            let (depth, size) = (
                Line::through(depths),
                Line::through(&[(1.0, 3.0), (3.0, 12.0)]),
            );
            Fit {
                lengths: (2, 8),
                depth,
                size,
            }
            .to_string()
        };
        let exact = words(&[(1.0, 5.0), (2.0, 25.0), (3.0, 45.0)]);
        assert_eq!(
            exact,
            "From n = 2 to 8: depth = 20·log₂ n − 15; size ≈ n^4.50 gates"
        );
        assert!(words(&[(1.0, 2.0), (2.0, 6.0), (3.0, 4.0)]).contains("≈ 1.0·log₂ n + 2.0"));
        assert!(words(&[(1.0, 9.0), (2.0, 9.0), (3.0, 9.0)]).contains(": constant depth 9;"));
    }
}
