//! `sample` from outside.

use crate::common::britton;

#[test]
fn the_seed_decides_the_words() {
    let sample =
        |seed| britton(&["sample", "-n", "40", "--count", "50", "--seed", seed], "").stdout;
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
    assert_eq!(
        sample("1")
            .lines()
            .filter(|line| (38..=40).contains(&line.len()))
            .count(),
        50
    );
}

/// A seed is promised to give the same words in every version, so this file never changes.
#[test]
fn the_words_are_those_of_the_first_release() {
    let transcript = include_str!("../vectors/samples.txt");
    for entry in transcript.split("$ ").skip(1) {
        let (command, words) = entry.split_once('\n').unwrap();
        let arguments: Vec<&str> = command.split(' ').collect();
        assert_eq!(britton(&arguments, "").stdout, words, "{command}");
    }
}

/// The 64-bit hash FNV-1a. Unlike the hashes of the standard library, it is the same everywhere.
fn digest(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    text.bytes().fold(OFFSET_BASIS, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(PRIME)
    })
}

/// The same promise, on enough words to meet every family of trivial words and every way to spoil
/// one. The lengths run from too short for a relator to long enough for towers in exponents.
#[test]
#[ignore = "slow: draws many words"]
fn many_words_have_the_digests_of_the_first_release() {
    for (group, expected) in [
        ("G(1,2)", 0x84b5_b373_9408_6f81),
        ("G(1,-2)", 0x7da6_b5bc_8099_fd5a),
        ("G(1,3)", 0x1801_74d1_42c3_d940),
        ("G(2,4)", 0xbb76_69d3_ae4f_cf5d),
        ("G(-2,6)", 0x2ab0_8e1a_7dc9_df4a),
        ("G(6,60)", 0x99fe_a2a3_f682_2394),
        ("G(1,1)", 0x8911_b28b_1aba_674f),
        ("G(1,-1)", 0xeb5b_ede9_c84d_cd91),
        ("G(3,-3)", 0xfb02_a8db_b294_7433),
        ("BS(1,2)", 0x0030_1ea2_77c0_6a81),
        ("BS(2,4)", 0xd41e_b405_79d0_d3a1),
        ("BS(2,-6)", 0x6e6f_462d_e910_13cd),
        ("BS(3,3)", 0xc3d8_2e3d_e8d3_b758),
        ("BS(1,-1)", 0x2897_4077_6be1_e010),
    ] {
        let lengths = if group.starts_with("BS") {
            ["1", "3", "9", "24"]
        } else {
            ["1", "7", "40", "400"]
        };
        let words = lengths.map(|n| {
            let arguments = ["sample", "-g", group, "-n", n, "-c", "120", "-s", "7"];
            britton(&arguments, "").stdout
        });
        assert_eq!(digest(&words.concat()), expected, "{group}");
    }
}

#[test]
fn samples_are_read_back_alike_in_both_conventions() {
    for (group, n) in [("G(2,-6)", "60"), ("BS(2,4)", "12"), ("G(1,2)", "1")] {
        let verdicts = |mirror: &[&str]| {
            let words = britton(
                &[&["sample", "-g", group, "-n", n, "-c", "100"], mirror].concat(),
                "",
            );
            britton(
                &[&["solve", "-g", group, "-"], mirror].concat(),
                words.stdout,
            )
            .column(0)
            .join(" ")
        };
        assert_eq!(verdicts(&[]), verdicts(&["--mirror"]));
        assert_eq!(verdicts(&[]).matches("trivial").count(), 100);
        assert!(
            (30..70).contains(&verdicts(&[]).matches("nontrivial").count()),
            "{group}"
        );
    }
}

#[test]
fn lengths_past_the_limits_are_refused() {
    for n in ["0", "99999999999"] {
        assert_eq!(britton(&["sample", "-n", n], "").status, Some(2));
    }
}
