//! Round trips, damaged files, and a fuzzer whose mutants carry valid checksums.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::samples::{random_circuit, random_circuits};
use crate::{Atom, BitTable, Dag, Expr, Numbering, Settings, Simulator, Source};

fn saved(circuit: &Circuit) -> Vec<u8> {
    frame(&version1::encode(circuit, &Metadata::new()))
}

fn sample() -> Circuit {
    random_circuit(0)
}

#[test]
fn circuits_come_back_unchanged() {
    let metadata = Metadata::from([("group".to_owned(), "G(1,2)\n\0é".to_owned())]);
    for circuit in random_circuits(200) {
        let mut bytes = Vec::new();
        write(&circuit, &metadata, &mut bytes).unwrap();
        assert_eq!(read(&bytes[..]).unwrap(), (circuit, metadata.clone()));
    }
}

#[test]
fn every_cut_and_every_altered_byte_is_noticed() {
    let bytes = saved(&sample());
    for at in 1..bytes.len() {
        assert!(matches!(read(&bytes[..at]), Err(Error::Truncated)));
        let mut altered = bytes.clone();
        altered[at] ^= 1 << (at % 8);
        assert!(read(&altered[..]).is_err(), "byte {at}");
    }
    let longer = [&bytes[..], b"\n"].concat();
    assert!(matches!(read(&longer[..]), Err(Error::Damaged(_))));
}

#[test]
fn the_header_is_judged_before_the_rest_is_read() {
    let header = |version: u32, len: u64| {
        let start = [MAGIC, &version.to_le_bytes()[..], &len.to_le_bytes()].concat();
        read(start.chain(io::repeat(0)))
    };
    assert!(matches!(header(2, 10), Err(Error::Version(2))));
    assert!(matches!(header(1, u64::MAX), Err(Error::TooLong)));
    assert!(matches!(read(io::repeat(b'a')), Err(Error::Foreign)));
    assert!(matches!(read(io::empty()), Err(Error::Foreign)));
}

#[test]
fn an_intact_file_with_a_wild_rule_is_refused() {
    let with_output = |index: Expr| {
        let mut circuit = sample();
        circuit.outputs[0].source = Source::Gate(0, vec![index]);
        read(&saved(&circuit)[..]).unwrap_err()
    };
    assert!(matches!(with_output(6.into()), Error::Malformed(_)));
    let nested = (0..500).fold(0.into(), |x: Expr, _| Atom::Quotient(x.into(), 2).into());
    assert!(matches!(with_output(nested), Error::Damaged(_)));
}

fn mutate(body: &mut Vec<u8>, random: &mut ChaCha8Rng) {
    let at = random.random_range(0..body.len());
    match random.random_range(0..8) {
        0 => body[at] = random.random(),
        1 => body.insert(at, random.random_range(0..8)),
        2 => drop(body.remove(at)),
        3 | 4 => {
            // A number near a power of two, in bincode's nine-byte form.
            let power = 1u64 << random.random_range(30..64);
            let number =
                (power << random.random_range(0..2)).wrapping_sub(random.random_range(0..4));
            body.splice(at..=at, [253].into_iter().chain(number.to_le_bytes()));
        }
        _ => body[at] = random.random_range(0..10),
    }
}

/// Whatever is accepted must be safe to count, to query, to expand and to simulate.
fn exercise(circuit: &Circuit) {
    let size = circuit.size();
    let numbering = Numbering::new(circuit);
    for number in [numbering.end() / 2u8, numbering.end() - 1u8] {
        let gate = numbering.address(&number).unwrap();
        assert_eq!(numbering.number(&gate), number);
        if let Some(input) = numbering.input(&gate, &(numbering.fan_in(&gate) / 2u8)) {
            assert_eq!(numbering.address(&numbering.number(&input)), Some(input));
        }
    }
    let simulator = Simulator::new(circuit, Settings::default());
    // A few rows may get bytes, which have a layout of their own, so each width is compared with itself.
    assert!(simulator.memory(1) <= simulator.memory(16));
    assert!(simulator.memory(64) <= simulator.memory(1000));
    let small = |shape: &[i64]| shape.iter().all(|&len| len < 20);
    if (numbering.end() + &size.wires).bits() < 14
        && simulator.seconds(1) < 0.01
        && circuit.outputs.iter().all(|x| small(&x.shape))
    {
        let dag = Dag::new(circuit).unwrap();
        assert_eq!(size.wires, dag.wire_count().into());
        let mut inputs = BitTable::new(circuit.inputs() as usize);
        inputs.push_zeros()[0] = 1;
        assert_eq!(
            simulator.run(&inputs).unwrap(),
            dag.run(circuit, false, &inputs)
        );
    }
}

/// Mutates each seed's circuit 200 times.
fn fuzz(seeds: impl Iterator<Item = u64>) {
    let mut accepted = 0u64;
    let mut refused = 0u64;
    let mut failed = BTreeSet::new();
    for seed in seeds {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut parent = version1::encode(&random_circuit(seed), &Metadata::new());
        for _ in 0..200 {
            let mut body = parent.clone();
            (0..random.random_range(1..3)).for_each(|_| mutate(&mut body, &mut random));
            let sound = std::panic::catch_unwind(|| {
                read(&frame(&body)[..])
                    .map(|(circuit, _)| exercise(&circuit))
                    .is_ok()
            });
            failed.extend(sound.is_err().then_some(seed));
            if sound.unwrap_or(false) {
                parent = body;
                accepted += 1;
            } else {
                refused += 1;
            }
        }
    }
    println!("{accepted} mutants accepted, {refused} refused");
    assert!(failed.is_empty(), "seeds {failed:?}");
    assert!(accepted > 0 && refused > 0);
}

/// The large seeds have each found a fault.
#[test]
fn mutants_are_refused_or_sound() {
    fuzz((0..10).chain([
        232, 2346, 3468, 4975, 7388, 7669, 9277, 10702, 14688, 16770, 17387, 21144, 23722, 24189,
        24614, 24760, 24810, 25517, 26415, 28032, 30091, 31123, 33743, 33932, 37582,
    ]));
}

#[test]
#[ignore = "slow: 6,000 more mutants"]
fn many_more_mutants_are_refused_or_sound() {
    fuzz(10..40);
}

#[test]
#[ignore = "ten minutes"]
fn fuzz_for_ten_minutes() {
    let start = std::time::Instant::now();
    fuzz((40..).take_while(|_| start.elapsed().as_secs() < 600));
}
