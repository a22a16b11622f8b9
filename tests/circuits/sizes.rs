//! Sizes and depths, pinned so that every change to a generator shows its cost.

use crate::common::measure;

#[test]
fn sizes_are_as_recorded() {
    let circuits = [
        "-n 1,2,8,12,16,32,64,128,256",
        "-n 256,1024 --nodes 64",
        "-n 1024 --nodes 64 --rings auto",
        "-n 16 --general --nodes 32",
        "-n 32 --reduced",
        "-n 8 --towers 8",
        "-n 32 -g G(1,3)",
        "-n 32 -g G(1,-2)",
        "-n 32 -g G(1,1)",
        "-n 16 -g G(2,4)",
    ];
    let mut table = String::new();
    for options in circuits {
        table += &format!("{options}\n");
        for row in measure(options) {
            let [n, gates, wires, depth] =
                ["n", "gates", "wires", "depth"].map(|key| row[key].to_string());
            table += &format!("{n:>8} {gates:>12} gates {wires:>13} wires {depth:>5} deep\n");
        }
    }
    insta::assert_snapshot!(table);
}

#[test]
#[ignore = "slow: builds circuits for up to a million letters"]
fn every_doubling_adds_one_level_of_the_same_depth_and_families() {
    let rows = measure("-n 2048,4096,8192,524288,1048576");
    let number = |row: usize, key: &str| rows[row][key].to_string().parse::<f64>().unwrap();
    let step = |row: usize, key: &str| number(row + 1, key) - number(row, key);
    for key in ["depth", "families"] {
        assert_eq!(
            [step(1, key), step(2, key) / 6.0, step(3, key)],
            [step(0, key); 3],
            "{key}"
        );
    }
    let levels = rows[4]["levels"].as_array().unwrap();
    assert!(
        levels
            .iter()
            .all(|level| level["depth"].as_u64().unwrap() <= 200)
    );
    assert!(rows.iter().all(|row| row["logspace_families"] == 0));
    assert!((number(4, "gates") / number(3, "gates")).log2() < 3.2);
    assert!((number(4, "wires") / number(3, "wires")).log2() < 3.3);
}
