//! `gate` against the dumps, which are made by walking the families in order.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use serde_json::Value;

use crate::common::{Dump, assert_refused, attempt, measure, objects, output};

#[test]
fn random_queries_agree_with_the_dump() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for options in ["-n 12", "-n 3 -g G(2,6) --general --nodes 12"] {
        let dump = Dump::of(options);
        for wire in [0, 1, 6] {
            let wide: Vec<_> = dump
                .gates
                .iter()
                .filter(|gate| gate.inputs.len() > wire)
                .collect();
            let gates: Vec<_> = wide.choose_multiple(&mut random, 500).collect();
            let ids: Vec<String> = gates.iter().map(|gate| gate.id.to_string()).collect();
            let line = format!("gate {options} --json --input {wire} {}", ids.join(" "));
            let answers = objects(&output(&line, &[]));
            assert_eq!(answers.len(), 500);
            for (answer, gate) in answers.iter().zip(gates) {
                assert_eq!(answer["id"], gate.id);
                assert_eq!(answer["type"], gate.kind);
                assert_eq!(answer["fan_in"], gate.inputs.len());
                assert_eq!(answer["input"], gate.inputs[wire]);
            }
        }
    }
}

#[test]
fn addresses_lists_of_inputs_and_wires_agree_with_the_dump() {
    let dump = Dump::of("-n 8");
    let gates: Vec<_> = dump.gates.iter().step_by(37).collect();
    let ids: Vec<String> = gates.iter().map(|gate| gate.id.to_string()).collect();
    let query = |names: Vec<String>| {
        let line = format!("gate -n 8 --json --inputs {}", names.join(" "));
        objects(&output(&line, &[]))
    };
    let answers = query(ids);
    for (answer, gate) in answers.iter().zip(&gates) {
        assert_eq!(answer["inputs"], Value::from(&gate.inputs[..]));
    }
    let address = |answer: &Value| format!("{}{}", answer["family"], answer["indices"]);
    assert_eq!(query(answers.iter().map(address).collect()), answers);

    let widest = dump.gates.iter().max_by_key(|x| x.inputs.len()).unwrap();
    for from in [widest.inputs[0], *widest.inputs.last().unwrap(), widest.id] {
        let wires = widest.inputs.iter().filter(|&&input| input == from).count();
        let line = format!("gate -n 8 --wire {from} {}", widest.id);
        assert_eq!(output(&line, &[]), format!("{wires}\n"));
    }
    assert_refused("gate -n 8 --wire 0 0[24]", &[], "i0 < 24");
    assert_refused("gate -n 8 --wire 0 99999[]", &[], "no family 99999");
    assert_refused("gate -n 8 0[1", &[], "an address such as");
}

#[test]
#[ignore = "slow: builds a huge circuit again for each query"]
fn a_shard_of_a_huge_circuit_agrees_with_a_query() {
    let shards = measure("-n 8192")[0]["gates"]
        .to_string()
        .parse::<u128>()
        .unwrap()
        / 10_000;
    let line = format!("compile -n 8192 -o - --shard {}/{shards}", shards / 3);
    let gate = &objects(&output(&line, &[]))[0];
    let answer = &objects(&output(
        &format!("gate -n 8192 --json --input 0 {}", gate["id"]),
        &[],
    ))[0];
    assert_eq!(
        (&answer["type"], &answer["input"]),
        (&gate["type"], &gate["inputs"][0])
    );
}

#[test]
fn a_query_without_an_answer_spoils_no_other() {
    let run = attempt("gate -n 2 --json 5 99999999 7", &[]);
    let answers = objects(&run.stdout);
    assert_eq!(run.status, Some(2));
    assert!(run.stderr.contains("there is no gate 99999999"));
    assert_eq!(
        (&answers[0]["type"], &answers[0]["fan_in"]),
        (&"input".into(), &0.into())
    );
    assert_eq!(answers[2]["block"], "constants");

    let run = attempt("gate -n 2 --input 0 5", &[]);
    assert!(run.status == Some(2) && run.stderr.contains("has no input 0"));
    assert!(run.stdout.starts_with("5\tinput\tfan-in 0\t"));
}

#[test]
fn a_bad_length_is_told_what_a_length_is() {
    let reason = "a length is a whole number such as 100 or 2^20+1";
    for length in ["5.0", "1,000", "3/2", "2^-1", "2^", "ten", "-5", ""] {
        assert_refused(&format!("gate -n={length} 0"), &[], reason);
    }
    assert_refused("gate -n 2^20000 0", &[], "n must be below 2^16384");
}
