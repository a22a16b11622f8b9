//! The theorem's two claims as fitted lines: depth against log n, and log gates against log n.

use std::fmt;

use crate::Measurement;
use crate::system::figures::approximate;

/// A distance from a line that only the rounding of floats can explain.
const ROUNDING_ERROR: f64 = 1e-9;

/// Circuits with this many general levels or more are all built alike.
const SETTLED_GENERAL_LEVELS: usize = 2;

/// The points that a line needs.
const FEWEST_POINTS: usize = 2;

pub(super) struct Line {
    slope: f64,
    intercept: f64,
    /// Whether the points lie on the line, and its coefficients are integers.
    is_exact: bool,
}

impl Line {
    /// By least squares, through points with at least two different `x`.
    fn through(points: &[(f64, f64)]) -> Line {
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
        };
        let mean_x = mean(&|x, _| x);
        let mean_y = mean(&|_, y| y);
        let covariance = mean(&|x, y| (x - mean_x) * (y - mean_y));
        let variance = mean(&|x, _| (x - mean_x).powi(2));
        let slope = covariance / variance;
        let intercept = mean_y - slope * mean_x;
        let miss = |x: f64, y: f64| (slope.round() * x + intercept.round() - y).abs();
        Line {
            slope,
            intercept,
            is_exact: mean(&miss) < ROUNDING_ERROR,
        }
    }

    pub(super) fn at(&self, x: f64) -> f64 {
        self.slope * x + self.intercept
    }
}

pub(super) struct Fit {
    pub(super) shortest: u64,
    pub(super) longest: u64,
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
    let stage = |row: &Measurement| row.general_levels.min(SETTLED_GENERAL_LEVELS);
    let mut runs = rows.chunk_by(|x, y| stage(x) == stage(y));
    let Some(run) = runs.rfind(|run| run.len() >= FEWEST_POINTS) else {
        return &[];
    };
    let taken = run.len().div_ceil(2).max(FEWEST_POINTS);
    &run[run.len() - taken..]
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
            shortest: first.n,
            longest: last.n,
            depth: line(|row| row.total.depth.into()),
            size: line(|row| approximate(&row.total.gates).log2()),
        })
    }

    fn depth_in_words(&self) -> String {
        let Line {
            slope,
            intercept,
            is_exact,
        } = self.depth;
        if is_exact && slope.round() == 0.0 {
            return format!("constant depth {intercept:.0}");
        }
        let tenths = (10.0 * intercept).round();
        let sign = if tenths < 0.0 { '−' } else { '+' };
        let offset = intercept.abs();
        if is_exact {
            format!("depth = {slope:.0}·log₂ n {sign} {offset:.0}")
        } else {
            format!("depth ≈ {slope:.1}·log₂ n {sign} {offset:.1}")
        }
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "From n = {} to {}: ", self.shortest, self.longest)?;
        write!(
            f,
            "{}; size ≈ n^{:.2} gates",
            self.depth_in_words(),
            self.size.slope
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exact_line_is_called_equal() {
        let words = |depths: &[(f64, f64)]| {
            let fit = Fit {
                shortest: 2,
                longest: 8,
                depth: Line::through(depths),
                size: Line::through(&[(1.0, 3.0), (3.0, 12.0)]),
            };
            fit.to_string()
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
