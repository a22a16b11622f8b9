//! The bound a·L + b on the depth, by an induction over the rounds.
//!
//! Only who reads whom matters here. Every family is taken to have gates, and every read to be
//! possible, which can only make paths longer.
//!
//! The numbers are multiples of 1/64², and the budget keeps them below 2^40. So they are exact.

use std::collections::BTreeMap;

use super::bounds::{Bound, Line};
use super::budget::Budget;
use super::lengths::FIRST_LONG;
use super::long::Rounds;
use super::short::Case;
use crate::Malformed;
use crate::schema::{Place, Schema, Source, Stage};

/// A read of something that does not exist gives a constant, so any read may have this depth.
const CONSTANT_DEPTH: f64 = 1.0;
/// The rounds over which the growth of a port is observed. Cycles of up to six ports divide it.
const OBSERVED: usize = 60;
/// Gains are rounded up to multiples of one over this.
const GRAIN: f64 = 64.0;
/// The position in a [`Depths`] of the greatest depth of any gate so far.
const DEEPEST: usize = 0;

/// A number for [`DEEPEST`], and then one for each name of a port.
type Depths = Vec<f64>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Read {
    Family(usize),
    Port(usize),
}

/// Who reads whom in one round of a stage.
struct Wiring<'a> {
    place: Place<'a>,
    families: Vec<Vec<Read>>,
    /// By position in a [`Depths`].
    ports: BTreeMap<usize, Vec<Read>>,
    /// What following one round costs.
    steps: f64,
}

/// For a long input, the depths are at most `first + (L − FIRST_LONG) · slope`.
struct Lines {
    first: Depths,
    slope: Depths,
}

pub(super) fn bound(
    schema: &Schema,
    short: &[Case],
    long: &[Rounds],
    budget: &mut Budget,
) -> Result<Bound<Line>, Malformed> {
    let positions = port_positions(schema);
    let stages: Vec<Wiring> = (schema.stages.iter().enumerate())
        .map(|(at, stage)| Wiring::of(stage, Place::stage(at, &stage.name), &positions))
        .collect();
    let start = vec![CONSTANT_DEPTH; 1 + positions.len()];

    let mut lines = Lines {
        first: start.clone(),
        slope: vec![0.0; start.len()],
    };
    for (stage, rounds) in stages.iter().zip(long) {
        lines = stage.after_long(lines, rounds, budget)?;
    }
    let slope = lines.slope[DEEPEST];
    let mut intercept = lines.first[DEEPEST] - slope * FIRST_LONG as f64;

    for case in short {
        let mut depths = start.clone();
        for (stage, rounds) in stages.iter().zip(&case.rounds) {
            depths = stage.after_short(depths, rounds.least, rounds.most, budget)?;
        }
        intercept = intercept.max(depths[DEEPEST] - slope * case.logarithm as f64);
    }
    Ok(Bound {
        function: Line { slope, intercept },
        text: line_text(slope, intercept),
    })
}

fn port_positions(schema: &Schema) -> BTreeMap<&str, usize> {
    let mut positions = BTreeMap::new();
    for port in schema.stages.iter().flat_map(|stage| &stage.ports) {
        let next = 1 + positions.len();
        positions.entry(port.name.as_str()).or_insert(next);
    }
    positions
}

fn line_text(slope: f64, intercept: f64) -> String {
    let growing = if slope == 1.0 {
        "L".to_owned()
    } else {
        format!("{slope}*L")
    };
    if slope == 0.0 {
        format!("{intercept}")
    } else if intercept == 0.0 {
        growing
    } else {
        let sign = if intercept < 0.0 { '-' } else { '+' };
        format!("{growing} {sign} {}", intercept.abs())
    }
}

fn rounded_up(x: f64) -> f64 {
    (x * GRAIN).ceil() / GRAIN
}

fn pairwise(x: &Depths, y: &Depths, combine: impl Fn(f64, f64) -> f64) -> Depths {
    x.iter().zip(y).map(|(&x, &y)| combine(x, y)).collect()
}

impl<'a> Wiring<'a> {
    fn of(stage: &Stage, place: Place<'a>, positions: &BTreeMap<&str, usize>) -> Self {
        let reads = |sources: Vec<&Source>| {
            let leaves = sources.into_iter().flat_map(Source::leaves);
            let reads = leaves.filter_map(|leaf| match leaf {
                Source::Gate(family, _) => Some(Read::Family(*family)),
                Source::Port(name, _) => Some(Read::Port(positions[name.as_str()])),
                _ => None,
            });
            let mut reads: Vec<Read> = reads.collect();
            reads.sort_unstable();
            reads.dedup();
            reads
        };
        let families: Vec<_> = (stage.families.iter())
            .map(|family| reads(family.rules.iter().map(|rule| &rule.source).collect()))
            .collect();
        let ports: BTreeMap<_, _> = (stage.ports.iter())
            .map(|port| (positions[port.name.as_str()], reads(vec![&port.source])))
            .collect();
        let readers = families.iter().chain(ports.values());
        let steps = 1 + positions.len() + readers.map(|reads| 1 + reads.len()).sum::<usize>();
        Wiring {
            place,
            families,
            ports,
            steps: steps as f64,
        }
    }

    /// The longest paths, if each gate adds `gate` and no read gives less than `floor`. A port that
    /// the stage lacks keeps its number, which is no less than that of the constant that it gives.
    fn follow(&self, before: &Depths, floor: f64, gate: f64) -> Depths {
        let deepest = |reads: &[Read], families: &[f64]| {
            let depth = |read: &Read| match *read {
                Read::Family(family) => families[family],
                Read::Port(port) => before[port],
            };
            reads.iter().map(depth).fold(floor, f64::max)
        };
        let mut families = Vec::with_capacity(self.families.len());
        for reads in &self.families {
            families.push(deepest(reads, &families) + gate);
        }
        let mut after = before.clone();
        for (&port, reads) in &self.ports {
            after[port] = deepest(reads, &families);
        }
        after[DEEPEST] = families.into_iter().fold(before[DEEPEST], f64::max);
        after
    }

    /// The depths after one more round.
    fn deepen(&self, depths: &Depths) -> Depths {
        self.follow(depths, CONSTANT_DEPTH, 1.0)
    }

    /// Gives each port the greatest slope among the ports that it depends on. A depth is a maximum
    /// of sums, so for s ≥ 0: deepen(x + s·y) ≤ deepen(x) + s·spread(y).
    fn spread(&self, slopes: &Depths) -> Depths {
        self.follow(slopes, 0.0, 0.0)
    }

    /// The depths after any number of rounds from `fewest` to `most`.
    fn after_short(
        &self,
        mut depths: Depths,
        fewest: f64,
        most: f64,
        budget: &mut Budget,
    ) -> Result<Depths, Malformed> {
        budget.spend(most * self.steps, self.place)?;
        for _ in 0..fewest as u64 {
            depths = self.deepen(&depths);
        }
        let mut deepest = depths.clone();
        for _ in fewest as u64..most as u64 {
            depths = self.deepen(&depths);
            deepest = pairwise(&deepest, &depths, f64::max);
        }
        Ok(deepest)
    }

    /// Follows the rounds that every long input has, and covers the others by induction.
    fn after_long(
        &self,
        mut lines: Lines,
        rounds: &Rounds,
        budget: &mut Budget,
    ) -> Result<Lines, Malformed> {
        // Besides the certain rounds there are two observations, and five calls of `close`.
        let followed = 2.0 * rounds.fewest + (2 * OBSERVED + 5 * self.passes()) as f64;
        budget.spend(followed * self.steps, self.place)?;
        for _ in 0..rounds.fewest as u64 {
            lines.first = self.deepen(&lines.first);
            lines.slope = self.spread(&lines.slope);
        }
        let further_at_first = rounds.most_at_first - rounds.fewest;
        if further_at_first < 1.0 && rounds.slope == 0.0 {
            return Ok(lines);
        }
        let unproved = || self.place.error("the checker finds no bound on the depth");
        let (base, gain) = self.induction(&lines.first).ok_or_else(unproved)?;
        let slope = self
            .close(lines.slope, |x| self.spread(x))
            .ok_or_else(unproved)?;
        Ok(Lines {
            first: pairwise(&base, &gain, |base, gain| base + further_at_first * gain),
            slope: pairwise(&slope, &gain, |slope, gain| slope + rounds.slope * gain),
        })
    }

    /// A base and a gain, such that t more rounds lead from `depths` to at most base + t·gain.
    ///
    /// The induction needs depths ≤ base, deepen(base) ≤ base + gain, and spread(gain) ≤ gain.
    /// [`Wiring::close`] proves all three, so a bad guess of the gain does no harm.
    fn induction(&self, depths: &Depths) -> Option<(Depths, Depths)> {
        self.guesses(depths.len()).into_iter().find_map(|guess| {
            let gain = self.close(guess, |gain| self.spread(gain))?;
            let less_gain = |base: &Depths| pairwise(&self.deepen(base), &gain, |x, gain| x - gain);
            let base = self.close(depths.clone(), less_gain)?;
            Some((base, gain))
        })
    }

    /// What each port gains in a round on average. Failing that, the depth of a whole round.
    fn guesses(&self, count: usize) -> [Depths; 2] {
        let observe = |start: &Depths| (0..OBSERVED).fold(start.clone(), |x, _| self.deepen(&x));
        let start = vec![CONSTANT_DEPTH; count];
        let earlier = observe(&start);
        let later = observe(&earlier);
        let average = |later: f64, earlier: f64| rounded_up((later - earlier) / OBSERVED as f64);
        let whole_round = self.deepen(&start)[DEEPEST];
        [
            pairwise(&later, &earlier, average),
            vec![whole_round; count],
        ]
    }

    /// Raises `x` until `next(x) ≤ x`, unless that takes more than [`Wiring::passes`].
    fn close(&self, mut x: Depths, next: impl Fn(&Depths) -> Depths) -> Option<Depths> {
        for _ in 0..self.passes() {
            let raised = pairwise(&x, &next(&x), f64::max);
            if raised == x {
                return Some(x);
            }
            x = raised;
        }
        None
    }

    /// A path without a cycle meets each port once and ends in [`DEEPEST`]. One more pass shows
    /// that nothing changes.
    fn passes(&self) -> usize {
        self.ports.len() + 2
    }
}
