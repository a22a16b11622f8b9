//! What each block on power circuits must output, by the solver's arithmetic. There is one function
//! for each block, or for a few that are alike.

use std::collections::HashMap;

use britton_groups::integer::{Int, Integers};
use britton_groups::word::{Letter, Syllable};

use super::arithmetic::{self, SignOfQ, aligned_pieces, is_reduced, sum, valuation};
use super::operands::{Instance, Outcome};
use crate::error::{Error, Result};
use crate::{Group, Word};

/// What a block was given, and what its gates have made of it.
pub(super) struct BlockRun<'a> {
    pub(super) instance: Instance,
    /// The store of all numbers here.
    pub(super) integers: &'a mut Integers,
    /// The places of the given nodes, in ascending order.
    pub(super) places: &'a [Int],
    /// Without the block's constant.
    pub(super) operands: &'a [Int],
    /// The numbers on each output. A truth is 0 or 1, and the output `nodes` has their places.
    pub(super) outputs: &'a HashMap<String, Vec<Int>>,
}

/// Whether the outputs are right. Fails for a block that has no function here.
pub(super) fn judge(run: &mut BlockRun) -> Result<Outcome> {
    // Every power circuit that a block outputs must have its nodes in ascending order, none twice.
    let is_below = |&x: &Int, &y: &Int| run.integers.compare(x, y).is_lt();
    if !run.output("nodes").is_sorted_by(is_below) {
        return Ok(Outcome::wrong("nodes"));
    }
    Ok(match run.instance.block.name {
        "compare" | "compare-offset" => comparison(run),
        "long-chain" => long_chain(run),
        "extend-chains" => extend_chains(run),
        "update-nodes" => update_nodes(run),
        "addition" => addition(run),
        "mult-by-power" | "shifted-sum" => shifted_sum(run, SignOfQ::Positive),
        "mult-by-negative-power" => shifted_sum(run, SignOfQ::Negative),
        "max-q-power" => max_q_power(run),
        "logarithm" => logarithm(run),
        "modulo" => modulo(run),
        "t-align" => t_align(run),
        "reduced-product" => reduced_product(run)?,
        name => {
            return Err(Error::new(format!(
                "there is nothing to check {name} against"
            )));
        }
    })
}

impl<'a> BlockRun<'a> {
    fn constant(&self) -> i64 {
        self.instance.constant().unwrap_or(0)
    }

    /// An output that is missing has no numbers, and so is wrong wherever some are expected.
    fn output(&self, name: &str) -> &'a [Int] {
        self.outputs.get(name).map_or(&[], Vec::as_slice)
    }

    /// The outputs with these names must have these numbers.
    fn expect(&self, expected: &[(&str, &[Int])]) -> Outcome {
        for &(name, numbers) in expected {
            if self.output(name) != numbers {
                return Outcome::wrong(name);
            }
        }
        Outcome::Right
    }

    /// For an operation that may have no result. The output `flag` must say whether there is one,
    /// and the output `name` must have it, or else 0.
    fn expect_if_any(&self, flag: &str, name: &str, result: Option<Int>) -> Outcome {
        self.expect(&[
            (flag, &truth(result.is_some())),
            (name, &[result.unwrap_or(Int::ZERO)]),
        ])
    }

    /// The new power circuit must have a chain of `length` consecutive places from each start on,
    /// and the operand must have kept its value.
    fn expect_chains(&mut self, starts: &[Int], length: i64) -> Outcome {
        let nodes = self.output("nodes");
        for &start in starts {
            for step in 0..length {
                let step = self.integers.int(step);
                let place = self.integers.add(start, step);
                let found = nodes.binary_search_by(|&node| self.integers.compare(node, place));
                if found.is_err() {
                    return Outcome::wrong("nodes");
                }
            }
        }
        self.expect(&[("value", self.operands)])
    }
}

fn truth(holds: bool) -> [Int; 1] {
    [Int::tiny(holds.into())]
}

/// The first operand against the sum of the others.
fn comparison(run: &mut BlockRun) -> Outcome {
    let right = sum(run.integers, &run.operands[1..]);
    let order = run.integers.compare(run.operands[0], right);
    run.expect(&[
        ("less", &truth(order.is_lt())),
        ("equal", &truth(order.is_eq())),
        ("greater", &truth(order.is_gt())),
    ])
}

/// The lowest chain gets as many nodes as the constant says.
fn long_chain(run: &mut BlockRun) -> Outcome {
    run.expect_chains(&run.places[..1], run.constant())
}

/// Every node is followed by as many more as the constant says.
fn extend_chains(run: &mut BlockRun) -> Outcome {
    run.expect_chains(run.places, 1 + run.constant())
}

/// The base to the power of each operand, unless one of them is negative.
fn update_nodes(run: &mut BlockRun) -> Outcome {
    if run.operands.iter().any(|operand| operand.signum() < 0) {
        return run.expect(&[("defined", &truth(false))]);
    }
    let power = |&operand| run.integers.sum(vec![(1, operand)]);
    let powers: Vec<Int> = run.operands.iter().map(power).collect();
    run.expect(&[("defined", &truth(true)), ("powers", &powers)])
}

fn addition(run: &mut BlockRun) -> Outcome {
    let total = sum(run.integers, run.operands);
    run.expect(&[("sum", &[total])])
}

/// The operands are one or more pairs x, y, each of which stands for x · qʸ.
fn shifted_sum(run: &mut BlockRun, sign: SignOfQ) -> Outcome {
    let (pairs, _) = run.operands.as_chunks();
    let value = arithmetic::shifted_sum(run.integers, pairs, sign);
    run.expect_if_any("integer", "value", value)
}

/// The operand as U · baseᴱ with the largest E. For 0, any E will do.
fn max_q_power(run: &mut BlockRun) -> Outcome {
    let operand = run.operands[0];
    let Some(exponent) = valuation(run.integers, operand) else {
        return run.expect(&[("U", &[Int::ZERO])]);
    };
    let down = run.integers.negate(exponent);
    let unit = arithmetic::shift(run.integers, operand, down);
    run.expect(&[("U", &[unit]), ("E", &[exponent])])
}

/// The E with x = y · qᴱ. Only the difference of the two valuations can be that.
fn logarithm(run: &mut BlockRun) -> Outcome {
    let x = run.operands[0];
    let y = run.operands[1];
    // Where |q| = 1, the block takes powers of 2 in place of those of q.
    let sign = if run.instance.group.q() < -1 {
        SignOfQ::Negative
    } else {
        SignOfQ::Positive
    };
    let exponent = valuation(run.integers, x)
        .zip(valuation(run.integers, y))
        .map(|(of_x, of_y)| run.integers.subtract(of_x, of_y))
        .filter(|&e| arithmetic::shifted_sum(run.integers, &[[y, e]], sign) == Some(x));
    run.expect_if_any("defined", "E", exponent)
}

/// x modulo r · baseᵏ, where r is the constant, unless k is negative.
fn modulo(run: &mut BlockRun) -> Outcome {
    let x = run.operands[0];
    let k = run.operands[1];
    let r = run.constant();
    let remainder = (k.signum() >= 0).then(|| arithmetic::remainder(run.integers, x, r, k));
    run.expect_if_any("defined", "remainder", remainder)
}

/// The output has a row for each operand, in which the pieces stand among zeros.
fn t_align(run: &mut BlockRun) -> Outcome {
    let without_zeros = |row: &[Int]| row.iter().copied().filter(|&x| x != Int::ZERO).collect();
    let rows = run.output("pieces").chunks(run.operands.len());
    let found: Vec<Vec<Int>> = rows.map(without_zeros).collect();
    if found == aligned_pieces(run.integers, run.operands) {
        Outcome::Right
    } else {
        Outcome::wrong("pieces")
    }
}

/// The product of two reduced words t^x₁ a^k₁ t^x₂ a^k₂ … must be reduced too. The constant says how
/// many pairs of the operands belong to the first word.
fn reduced_product(run: &mut BlockRun) -> Result<Outcome> {
    let group = Group::baumslag_solitar(run.instance.group.p(), run.instance.group.q())?;
    let word_of = |exponents: &[Int]| {
        let letters = [Letter::T, Letter::A].into_iter().cycle();
        let syllables = letters
            .zip(exponents)
            .map(|(letter, &x)| Syllable::new(letter, x));
        Word::new(group, run.integers.clone(), syllables.collect())
    };
    let (left, right) = run.operands.split_at(2 * run.constant() as usize);
    let [left, right, product] = [left, right, run.output("exponents")].map(word_of);

    if !is_reduced(run.integers, &left)? || !is_reduced(run.integers, &right)? {
        return Ok(Outcome::Unspecified);
    }
    let quotient = left.multiply(&right)?.multiply(&product.inverse())?;
    if is_reduced(run.integers, &product)? && quotient.is_trivial()? {
        Ok(Outcome::Right)
    } else {
        Ok(Outcome::wrong("exponents"))
    }
}
