//! What each block on power circuits must output, by the solver's arithmetic.

use std::collections::HashMap;

use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};

use super::{Instance, Outcome};
use crate::error::{Error, Result};
use crate::verify::nodes::Nodes;
use crate::{Group, Word};

/// The numbers on each output. A truth is 0 or 1, and the output `nodes` has their places.
pub(super) type Results = HashMap<String, Vec<Int>>;

fn truth(holds: bool) -> Vec<Int> {
    vec![Int::tiny(holds.into())]
}

fn total(z: &mut Integers, numbers: &[Int]) -> Int {
    numbers.iter().fold(Int::ZERO, |sum, &x| z.add(sum, x))
}

/// The place of the lowest digit, unless the number is 0.
fn valuation(z: &mut Integers, x: Int) -> Option<Int> {
    z.digits(x).first().map(|&(_, place)| place)
}

/// The sum of x · qʸ over the pairs x, y, if it is an integer. |q| is the base.
fn shifted_sum(z: &mut Integers, pairs: &[Int], q_is_negative: bool) -> Option<Int> {
    let lowest = pairs
        .chunks(2)
        .fold(Int::ZERO, |low, pair| z.min(low, pair[1]));
    let mut sum = Int::ZERO;
    for &[x, y] in pairs.as_chunks().0 {
        let x = if q_is_negative && z.is_odd(y) {
            z.negate(x)
        } else {
            x
        };
        let places = z.subtract(y, lowest);
        let term = z.shift(x, places);
        sum = z.add(sum, term);
    }
    let is_integer = valuation(z, sum).is_none_or(|place| z.add(place, lowest).signum() >= 0);
    is_integer.then(|| z.shift(sum, lowest))
}

/// The remainder of x modulo r · base^k.
fn remainder(z: &mut Integers, x: Int, r: i64, k: Int) -> Int {
    let mut low = z.digits(x);
    let high = low.split_off(low.partition_point(|term| z.compare(term.1, k).is_lt()));
    let (high, down) = (z.sum(high), z.negate(k));
    let high = z.shift(high, down);
    low.push((z.remainder(high, r as u64) as i64, k));
    let rest = z.sum(low);
    let modulus = z.sum(vec![(if rest.signum() < 0 { r } else { 0 }, k)]);
    z.add(rest, modulus)
}

/// The pieces, none of them 0, into which the heights of a product of powers of t cut each power.
fn aligned_pieces(z: &mut Integers, powers: &[Int]) -> Vec<Vec<Int>> {
    let mut heights = vec![Int::ZERO];
    for (at, &power) in powers.iter().enumerate() {
        heights.push(z.add(heights[at], power));
    }
    let mut levels = heights.clone();
    levels.sort_by(|&x, &y| z.compare(x, y));
    levels.dedup();
    let cut = |leg: &[Int; 2]| {
        let [from, to] =
            leg.map(|height| levels.partition_point(|&x| z.compare(x, height).is_lt()));
        let mut passed = levels[from.min(to)..=from.max(to)].to_vec();
        if from > to {
            passed.reverse();
        }
        passed
            .windows(2)
            .map(|step| z.subtract(step[1], step[0]))
            .collect()
    };
    heights.array_windows().map(cut).collect()
}

/// The word t^x₁ a^k₁ t^x₂ a^k₂ …, and whether it is Britton-reduced. It is if it has no more letters
/// t and t⁻¹ than the solver leaves.
fn word_and_whether_reduced(
    group: Group,
    z: &mut Integers,
    exponents: &[Int],
) -> Result<(Word, bool)> {
    let syllables = [Letter::T, Letter::A].into_iter().cycle().zip(exponents);
    let syllables = syllables
        .map(|(letter, &x)| Syllable::new(letter, x))
        .collect();
    let word = Word::new(group, z.clone(), syllables);
    let mut t_letters = |word: &Word| {
        let import = z.import(word.integers());
        let powers = word.syllables().iter().filter(|x| x.letter == Letter::T);
        let lengths: Vec<Int> = powers.map(|x| z.abs(import(x.exponent))).collect();
        total(z, &lengths)
    };
    let is_reduced = t_letters(&word) == t_letters(&word.reduce()?);
    Ok((word, is_reduced))
}

fn judge_product(
    group: Group,
    z: &mut Integers,
    (u, v): (&[Int], &[Int]),
    found: &[Int],
) -> Result<Outcome> {
    let mut word = |exponents| word_and_whether_reduced(group, z, exponents);
    let ((u, true), (v, true)) = (word(u)?, word(v)?) else {
        return Ok(Outcome::Unspecified);
    };
    let (found, is_reduced) = word(found)?;
    Ok(
        match is_reduced && u.multiply(&v)?.multiply(&found.inverse())?.is_trivial()? {
            true => Outcome::Right,
            false => Outcome::Wrong("exponents".to_owned()),
        },
    )
}

pub(super) fn judge(
    instance: Instance,
    given: &mut Nodes,
    x: &[Int],
    found: &Results,
) -> Result<Outcome> {
    let (
        Instance {
            block,
            group,
            shape,
        },
        z,
    ) = (instance, &mut given.integers);
    let constant = block.constant(shape).unwrap_or(0);
    let port = |name: &str| found.get(name).map_or(&[][..], Vec::as_slice);
    let wrong = |name: &str| Ok(Outcome::Wrong(name.to_owned()));
    if !port("nodes").is_sorted_by(|&x, &y| z.compare(x, y).is_lt()) {
        return wrong("nodes");
    }
    // An output that says whether there is a result, and the result, which is 0 if there is none.
    let partial = |exists, name, result: Option<Int>| {
        vec![
            (exists, truth(result.is_some())),
            (name, vec![result.unwrap_or(Int::ZERO)]),
        ]
    };
    let expected = match block.name {
        "compare" | "compare-offset" => {
            let right = total(z, &x[1..]);
            let order = z.compare(x[0], right);
            let truths = [order.is_lt(), order.is_eq(), order.is_gt()].map(truth);
            ["less", "equal", "greater"]
                .into_iter()
                .zip(truths)
                .collect()
        }
        "long-chain" | "extend-chains" => {
            let (starts, steps) = match block.name {
                "long-chain" => (&given.places[..1], constant),
                _ => (&given.places[..], constant + 1),
            };
            for (&start, step) in starts
                .iter()
                .flat_map(|x| (0..steps).map(move |step| (x, step)))
            {
                let step = z.int(step);
                let place = z.add(start, step);
                if port("nodes")
                    .binary_search_by(|&x| z.compare(x, place))
                    .is_err()
                {
                    return wrong("nodes");
                }
            }
            vec![("value", x.to_vec())]
        }
        "update-nodes" if x.iter().any(|x| x.signum() < 0) => vec![("defined", truth(false))],
        "update-nodes" => {
            let powers = x.iter().map(|&x| z.shift(Int::ONE, x)).collect();
            vec![("defined", truth(true)), ("powers", powers)]
        }
        "addition" => vec![("sum", vec![total(z, x)])],
        "mult-by-power" | "shifted-sum" => partial("integer", "value", shifted_sum(z, x, false)),
        "mult-by-negative-power" => partial("integer", "value", shifted_sum(z, x, true)),
        "max-q-power" => match valuation(z, x[0]) {
            None => vec![("U", vec![Int::ZERO])],
            Some(place) => {
                let down = z.negate(place);
                vec![("U", vec![z.shift(x[0], down)]), ("E", vec![place])]
            }
        },
        "logarithm" => {
            let places = valuation(z, x[0]).zip(valuation(z, x[1]));
            let exponent = places.map(|(first, second)| z.subtract(first, second));
            let fits = |&e: &Int| shifted_sum(z, &[x[1], e], group.q() < -1) == Some(x[0]);
            partial("defined", "E", exponent.filter(fits))
        }
        "modulo" => {
            let rest = (x[1].signum() >= 0).then(|| remainder(z, x[0], constant, x[1]));
            partial("defined", "remainder", rest)
        }
        "t-align" => {
            let pieces = port("pieces").chunks(x.len());
            let pieces =
                pieces.map(|row| row.iter().copied().filter(|&x| x != Int::ZERO).collect());
            if pieces.collect::<Vec<Vec<Int>>>() != aligned_pieces(z, x) {
                return wrong("pieces");
            }
            Vec::new()
        }
        "reduced-product" => {
            let group = Group::baumslag_solitar(group.p(), group.q())?;
            return judge_product(
                group,
                z,
                x.split_at(2 * constant as usize),
                port("exponents"),
            );
        }
        name => {
            return Err(Error::new(format!(
                "there is nothing to check {name} against"
            )));
        }
    };
    match expected
        .iter()
        .find(|(name, numbers)| port(name) != numbers)
    {
        Some((name, _)) => wrong(name),
        None => Ok(Outcome::Right),
    }
}
