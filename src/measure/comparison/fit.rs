//! What the measured lengths show of the theorem's two claims: lines fitted to the depth and to the
//! logarithm of the gates, against log n. They say nothing of any other length.

use std::fmt;

use crate::Measurement;
use crate::system::figures::approximate;

/// A distance from a line that only the rounding of floats can explain.
const ROUNDING_ERROR: f64 = 1e-9;

/// Circuits with this many general levels or more are all built alike.
const SETTLED_GENERAL_LEVELS: usize = 2;

/// The decimal places of a line that misses some depth, and of the degree.
const DEPTH_PLACES: i32 = 1;
const DEGREE_PLACES: i32 = 2;

/// The points that a line needs.
const FEWEST_POINTS: usize = 2;

/// The least distance in log₂ n between the ends of a fit. Over less, the rounding of floats would
/// decide its slope. Neighbouring lengths up to 2^27 are far enough apart.
const LEAST_SPREAD: f64 = 1e-8;

struct Line {
    slope: f64,
    intercept: f64,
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
        Line { slope, intercept }
    }

    fn rounded(&self, places: i32) -> Line {
        let scale = 10f64.powi(places);
        Line {
            slope: (self.slope * scale).round() / scale,
            intercept: (self.intercept * scale).round() / scale,
        }
    }

    /// The greatest distance of a point above or below it.
    fn miss(&self, points: &[(f64, f64)]) -> f64 {
        let distance = |&(x, y): &(f64, f64)| (self.slope * x + self.intercept - y).abs();
        points.iter().map(distance).fold(0.0, f64::max)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sign = if self.intercept < 0.0 { '−' } else { '+' };
        write!(
            f,
            "{}·log₂ n {sign} {}",
            signed(self.slope),
            self.intercept.abs()
        )
    }
}

/// With a proper minus, and none before 0.
fn signed(number: f64) -> String {
    let sign = if number < 0.0 { "−" } else { "" };
    format!("{sign}{}", number.abs())
}

/// A statement that is true of every point, with the coefficients as they are printed.
fn depth_in_words(depths: &[(f64, f64)]) -> String {
    let line = Line::through(depths);
    let whole = line.rounded(0);
    if whole.miss(depths) > ROUNDING_ERROR {
        let printed = line.rounded(DEPTH_PLACES);
        format!("depth within {} of {printed}", printed.miss(depths).ceil())
    } else if whole.slope == 0.0 {
        format!("constant depth {}", whole.intercept)
    } else {
        format!("depth = {whole}")
    }
}

pub(super) struct Fit {
    shortest: u64,
    longest: u64,
    /// Depth against log₂ n.
    depths: Vec<(f64, f64)>,
    /// The slope of log₂ of the gates against log₂ n.
    degree: f64,
}

/// Why a series has no fit.
pub(super) enum NoFit {
    FewLengthsFrom(u64),
    NoTwoAlike,
    LengthsTooClose,
}

/// The lengths that a fit takes by default. The size jumps where the constant chain gives way to a
/// general level, and again where a general level first builds the nodes of another. So these are the
/// last two or more lengths with no such jump between them. Small circuits skip stages that large
/// ones need, so only the larger half of those count. U_n has no jumps, as it has no constant chain.
fn settled<'a, 'm>(rows: &'a [&'m Measurement]) -> &'a [&'m Measurement] {
    let stage = |row: &Measurement| row.general_levels.min(SETTLED_GENERAL_LEVELS);
    let mut runs = rows.chunk_by(|x, y| x.family.is_uniform() || stage(x) == stage(y));
    let Some(run) = runs.rfind(|run| run.len() >= FEWEST_POINTS) else {
        return &[];
    };
    let taken = run.len().div_ceil(2).max(FEWEST_POINTS);
    &run[run.len() - taken..]
}

impl Fit {
    /// Through rows of ascending length.
    pub(super) fn new(rows: &[&Measurement], from: Option<u64>) -> Result<Fit, NoFit> {
        let rows = match from {
            Some(from) => &rows[rows.partition_point(|row| row.n < from)..],
            None => settled(rows),
        };
        let [first, .., last] = rows else {
            return Err(from.map_or(NoFit::NoTwoAlike, NoFit::FewLengthsFrom));
        };
        if (last.n as f64 / first.n as f64).log2() < LEAST_SPREAD {
            return Err(NoFit::LengthsTooClose);
        }
        let points = |y: fn(&Measurement) -> f64| {
            Vec::from_iter(rows.iter().map(|row| ((row.n as f64).log2(), y(row))))
        };
        let sizes = points(|row| approximate(&row.total.gates).log2());
        Ok(Fit {
            shortest: first.n,
            longest: last.n,
            depths: points(|row| row.total.depth.into()),
            degree: Line::through(&sizes).rounded(DEGREE_PLACES).slope,
        })
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "Observed only at the {} measured lengths from {} to {}: {}; gates grow about as n^{}",
            self.depths.len(),
            self.shortest,
            self.longest,
            depth_in_words(&self.depths),
            signed(self.degree)
        )
    }
}

impl fmt::Display for NoFit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FewLengthsFrom(from) => write!(f, "No fit: it needs two lengths from {from} on."),
            Self::NoTwoAlike => f.write_str("No fit: no two of these circuits are built alike."),
            Self::LengthsTooClose => {
                f.write_str("No fit: the lengths are too close for their size.")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_exact_line_is_called_equal() {
        let words = |[x, y, z]: [f64; 3]| depth_in_words(&[(1.0, x), (2.0, y), (3.0, z)]);
        assert_eq!(words([5.0, 25.0, 45.0]), "depth = 20·log₂ n − 15");
        assert_eq!(words([2.0, 6.0, 4.0]), "depth within 2 of 1·log₂ n + 2");
        assert_eq!(words([9.0, 9.0, 9.0]), "constant depth 9");
    }

    #[test]
    fn all_lengths_of_a_schema_are_built_alike() {
        let family = crate::Spec::word_problem(Default::default()).with_uniform(true);
        let measure = |n| Measurement::new(&family.clone().with_length(n).build().unwrap(), None);
        let rows = [measure(8), measure(16)];
        assert_ne!(rows[0].general_levels, rows[1].general_levels);
        assert!(Fit::new(&rows.each_ref(), None).is_ok());
    }
}
