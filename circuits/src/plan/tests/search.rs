//! Hill climbing on the model, for words that use more than is proven.

use num_bigint::BigInt;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::model::Model;
use super::records::words_for;
use super::usage::{Usage, usage};
use super::{Halves, plan_of};
use crate::Plan;
use crate::plan::growth::Growth;

/// Large numbers slow the search down, so only the longest words may have them.
fn largest_exponent(plan: &Plan) -> i64 {
    if plan.request().n < 512 { 600 } else { 1 << 17 }
}

fn inverse(word: &[u8]) -> Vec<u8> {
    let invert = |letter: &u8| {
        if letter.is_ascii_lowercase() {
            letter.to_ascii_uppercase()
        } else {
            letter.to_ascii_lowercase()
        }
    };
    word.iter().rev().map(invert).collect()
}

/// One change to a half. Most insert a piece and its inverse, since single letters spoil pinches.
fn mutate(rng: &mut impl Rng, plan: &Plan, word: &mut Halves) {
    let side = rng.random_range(0..2);
    let p = plan.request().group.p() as usize;
    let mirrored = inverse(&word.0[1 - side]);
    let half = &mut word.0[side];
    let start = rng.random_range(0..=half.len());
    let end = rng.random_range(start..=half.len());
    let letter = *b"aaAAttTTbB_".choose(rng).unwrap();
    let wrap = |half: &mut Vec<u8>, piece: &[u8]| {
        half.splice(end..end, inverse(piece));
        half.splice(start..start, piece.iter().copied());
    };
    let cut_out = |half: &mut Vec<u8>, at: usize| drop(half.drain(at..half.len().min(at + 1)));
    match rng.random_range(0..12) {
        0 => half.insert(start, letter),
        1 => drop(half.splice(start..start, vec![letter; p])),
        2 => cut_out(half, start),
        3 => drop(half.drain(start..end)),
        4 => [end, start].into_iter().for_each(|at| cut_out(half, at)),
        5 | 6 => wrap(half, &[letter]),
        7 => {
            let piece = half[start..end].to_vec();
            half.splice(start..start, piece);
        }
        8 => {
            // W becomes b W aᵖ W⁻¹ b⁻¹, which is one storey higher.
            let storey = [&vec![b'a'; p][..], &inverse(&half[start..end]), b"B"].concat();
            half.splice(end..end, storey);
            half.insert(start, b'b');
        }
        9 => half[start..end].rotate_left((end - start).min(1)),
        10 => wrap(half, &[&b"b"[..], &vec![letter; p], b"B"].concat()),
        _ => *half = mirrored,
    }
}

/// A few changes. A half that has grown too long loses letters, and first those that spoil few pinches.
fn neighbour(rng: &mut impl Rng, plan: &Plan, word: &Halves) -> Halves {
    let mut changed = word.clone();
    (0..rng.random_range(1..=3)).for_each(|_| mutate(rng, plan, &mut changed));
    for half in &mut changed.0 {
        while half.len() > plan.root().segment_len.value() as usize {
            let at = rng.random_range(0..half.len());
            if b"aA_".contains(&half[at]) || rng.random_bool(0.1) {
                half.remove(at);
            }
        }
    }
    changed
}

/// For each quantity, the word that has used the most of it so far.
struct Search<'a> {
    plan: &'a Plan,
    growth: Growth,
    /// Words with a t-token of a larger exponent are passed over.
    limit: i64,
    best: Vec<Best>,
}

/// The word that has used the most of one quantity.
struct Best {
    usage: Usage,
    word: Halves,
}

impl Search<'_> {
    /// Asserts every bound on a word. It replaces the best words that use no more, so that the search
    /// drifts across level ground.
    fn offer(&mut self, word: &Halves) {
        let model = Model::new(self.plan, self.limit);
        let Some(root) = model.climb(self.plan, &word.placed(self.plan)) else {
            return;
        };
        for (at, usage) in usage(self.plan, &self.growth, model, &root)
            .into_iter()
            .enumerate()
        {
            let is_within = |bound: &BigInt| usage.used <= *bound;
            let is_right = usage.proven.iter().all(is_within) || self.plan.may_overflow();
            assert!(is_right, "{usage:?} on {word} in {:?}", self.plan.request());
            let word = word.clone();
            match self.best.get_mut(at) {
                None => self.best.push(Best { usage, word }),
                Some(best) if best.usage.used <= usage.used => *best = Best { usage, word },
                Some(_) => {}
            }
        }
    }
}

/// Climbs from the given words and the empty one, taking the quantities in turn.
fn search(plan: &Plan, starts: &[Halves], steps: usize, seed: u64) -> Vec<Best> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut search = Search {
        plan,
        growth: Growth::of(plan.request().group),
        limit: largest_exponent(plan),
        best: Vec::new(),
    };
    search.offer(&Halves::parse("|"));
    starts.iter().for_each(|word| search.offer(word));
    for step in 0..steps {
        let Best { word, .. } = &search.best[step % search.best.len()];
        search.offer(&neighbour(&mut rng, plan, word));
    }
    search.best
}

/// Words that use much, and those among them whose halves are made to cancel.
pub fn samples(plan: &Plan, count: usize) -> Vec<Halves> {
    let found = (0..).flat_map(|seed| search(plan, &[], 150, seed));
    let with_trivial = found.flat_map(|Best { word, .. }| {
        let trivial = Halves([word.0[0].clone(), inverse(&word.0[0])]);
        [word, trivial]
    });
    let model = Model::new(plan, largest_exponent(plan));
    let is_held = |word: &Halves| model.climb(plan, &word.placed(plan)).is_some();
    with_trivial.filter(is_held).take(count).collect()
}

/// With `--nocapture` it prints the best words.
#[test]
#[ignore = "slow: searches for minutes"]
fn no_word_is_found_that_uses_more_than_is_proven() {
    let groups = [(1, 2), (1, 3), (1, -2), (1, -1), (2, 2), (2, -3), (3, 2)];
    let sizes = [(14, false), (32, false), (40, true), (128, false)];
    let cases = groups.into_iter().flat_map(|x| sizes.map(|size| (x, size)));
    // G(1,2) also has records of these two lengths to start from.
    for (group, (n, general)) in cases.chain([((1, 2), (256, false)), ((1, 2), (512, false))]) {
        let plan = plan_of(group, n, None, general);
        let steps = 1_200_000 / (n as usize + 16);
        for Best { usage, word } in search(&plan, &words_for(plan.request()), steps, n) {
            let short = |x: &BigInt| match x.bits() {
                ..=40 => x.to_string(),
                bits => format!("{bits} bits"),
            };
            let used = short(&usage.used);
            let proven = usage.proven.as_ref().map(short);
            let proven = proven.unwrap_or_default();
            println!("{group:?}\t{n}\t{}\t{used}\t{proven}\t{word}", usage.name);
        }
    }
}
