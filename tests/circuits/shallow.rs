//! `--shallow`, for every kind of circuit.

use rand::{Rng, SeedableRng};
use tempfile::tempdir;

use crate::common::{britton, compile, measure, objects, output, text};

#[test]
#[ignore = "slow: runs six kinds of circuit, both shallow and as an explicit DAG"]
fn every_kind_of_circuit_keeps_its_outputs() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for options in [
        "-n 8 --reduced",
        "-n 6 -g G(1,-3) --general --nodes 16 --reduced",
        "-n 2 --towers 2 --reduced",
        "-n 4 --conjugacy",
        "-n 3 -g BS(2,4) --nodes 2",
        "-n 3 --block addition",
    ] {
        let plain = &measure(options)[0];
        let shallow = &measure(&format!("{options} --shallow"))[0];
        assert!(
            shallow["depth"].as_u64() < plain["depth"].as_u64(),
            "{options}"
        );
        assert!(shallow["not"].as_u64() <= plain["inputs"].as_u64().map(|x| x + 64));
        let mut row = |_| {
            let bits = 0..plain["inputs"].as_u64().unwrap();
            bits.map(|_| ["0", "1"][random.random_range(0..2)])
                .collect::<String>()
                + "\n"
        };
        let rows: String = (0..64).map(&mut row).collect();
        let run = |more: &str| {
            let line = format!("run --bits - {options} {more}");
            let run = britton(&line.split(' ').collect::<Vec<_>>(), &rows[..]);
            assert_eq!(run.status, Some(0), "{line}: {}", run.stderr);
            run.stdout
        };
        assert!(run("--shallow") == run("--explicit"), "{options}");
    }
}

#[test]
#[ignore = "slow: makes large circuits shallow"]
fn a_general_level_is_at_most_140_deep_and_wires_grow_no_faster() {
    let plain = measure("-n 1024,8192");
    let shallow = measure("-n 1024,8192 --shallow");
    for (plain, shallow) in plain.iter().zip(&shallow) {
        let number = |value: &serde_json::Value| value.to_string().parse::<f64>().unwrap();
        let ratio = |key: &str| number(&shallow[key]) / number(&plain[key]);
        assert!(ratio("gates") <= 2.2 && ratio("wires") <= 4.0);
        let mut levels = shallow["levels"].as_array().unwrap().iter();
        assert!(levels.all(|level| number(&level["depth"]) <= 140.0));
        assert_eq!(shallow["logspace_families"], 0);
        assert_eq!(shallow["not"], shallow["inputs"]);
    }
}

#[test]
fn it_is_saved_loaded_and_applied_to_a_saved_circuit() {
    let folder = tempdir().unwrap();
    let plain = compile(&folder, "-n 6", "plain.circuit");
    let shallow = compile(&folder, "-n 6 --shallow", "shallow.circuit");
    let dump = |file, flags: &str| output(&format!("compile -o - {flags}--circuit"), &[text(file)]);
    let expected = output("compile -o - -n 6 --shallow", &[]);
    assert_eq!(objects(&expected)[0]["metadata"]["shallow"], "true");
    assert!(dump(&shallow, "") == expected && dump(&shallow, "--shallow ") == expected);
    assert!(dump(&plain, "--shallow ") == expected);
    assert_eq!(
        output("verify --exhaustive --circuit", &[text(&shallow)]),
        output("verify --exhaustive -n 6", &[])
    );
    assert_eq!(
        output("run --block sort --shallow 3 -1 2", &[]),
        "sorted\t-1 2 3\n"
    );
}
