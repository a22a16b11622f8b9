//! `family`, and the metadata that says which inputs are which.

use serde_json::Value;
use tempfile::tempdir;

use crate::common::{Dump, assert_refused, measure, objects, output, save, tool};

/// Prints every gate as a jsonl dump does, from the families alone. Python itself evaluates the rules.
const READER: &str = "
import itertools, json

def digit(x, base, place):
    return x // base ** max(place, 0) % base

def box(lengths):
    return itertools.product(*map(range, lengths))

numbers = {}
names = {'digit': digit, 'F': lambda *address: address}
for line in open('families.jsonl'):
    family = json.loads(line)
    assert family['first'] == len(numbers)
    cut = family['triangle']
    rules = [(rule['spans'], compile(rule['source'], '', 'eval')) for rule in family['rules']]
    for index in box(family['shape']):
        if cut and index[cut['column']] > index[cut['row']] + cut['offset']:
            continue
        names.update((f'i{axis}', i) for axis, i in enumerate(index))
        inputs = []
        for spans, source in rules:
            for point in box([eval(span['length'], names) for span in spans]):
                copies = 1
                for at, (span, j) in enumerate(zip(spans, point)):
                    names[f'j{at}'] = j
                    copies *= span['weight'] ** j
                read = eval(source, names)
                inputs += copies * [numbers[(read + 1,) if read in (0, 1) else read]]
        if family['type'] != 'input':
            print(json.dumps({'id': len(numbers), 'type': family['type'], 'inputs': inputs}))
        numbers[(family['family'], *index)] = len(numbers)
";

#[test]
fn python_rebuilds_every_gate_from_the_rules() {
    for options in ["-n 7", "--block iterated-addition -n 9 -g G(1,3) --shallow"] {
        let folder = tempdir().unwrap();
        save(
            &folder,
            "families.jsonl",
            output(&format!("family --json {options}"), &[]),
        );
        let Some(rebuilt) = tool(&folder, "python3", &["-c", READER]) else {
            return;
        };
        let rebuilt = objects(&rebuilt);
        let dump = Dump::of(options);
        assert_eq!(rebuilt.len(), dump.gates.len());
        for (rebuilt, gate) in rebuilt.iter().zip(&dump.gates) {
            let dumped =
                serde_json::json!({"id": gate.id, "type": gate.kind, "inputs": gate.inputs});
            assert_eq!(*rebuilt, dumped);
        }
    }
}

#[test]
fn families_are_selected_as_measure_counts_them() {
    let options = "-n 16 -g G(1,3)";
    let lines = |selection: &str| output(format!("family {options} {selection}").trim_end(), &[]);
    let measured = &measure(&format!("{options} --by path"))[0];
    assert_eq!(measured["families"], lines("").lines().count() - 1);
    assert_eq!(
        measured["levels"][3]["families"],
        lines("--level 3").lines().count()
    );

    let paths = measured["paths"].as_array().unwrap().iter();
    let within = paths.filter(|x| x["path"].as_str().unwrap().split('/').any(|x| x == "count"));
    let families: u64 = within.map(|x| x["families"].as_u64().unwrap()).sum();
    assert_eq!(lines("--within count").lines().count() as u64, families);

    let failing = lines("--logspace-only");
    assert_eq!(measured["logspace_families"], failing.lines().count());
    assert!(
        failing
            .lines()
            .all(|line| line.contains("\tlogspace-only: the "))
    );
    assert!(failing.contains("the weight 3"));

    assert_eq!(
        lines("2 0"),
        "F2[] = AND()\tlevel 0\tblock constants\tone gate\n\
         F0[i0] = INPUT\tlevel 0\tblock inputs\ti0 < 48\n"
    );
    assert_refused("family -n 8 999999", &[], "no family 999999");
    assert_refused("family -n 8 --level 9", &[], "no level 9");
    assert_refused("family -n 8 --within coun", &[], "no block");
}

#[test]
fn every_kind_of_circuit_has_families_and_names_its_inputs() {
    for (options, inputs) in [
        ("-n 2", "letters[2, 3]"),
        ("-n 1 --towers 2", "nodes[2, 2, 2] letters[1, 5]"),
        (
            "--circuit tests/circuits/version1/letters.circuit",
            "letters[8, 3]",
        ),
        ("-n 2 --conjugacy", "first[2, 3] second[2, 3]"),
        ("-n 2 --conjugate-to b", "letters[2, 3]"),
        (
            "-n 1 -g BS(1,3) --nodes 2",
            "nodes[2, 2, 4] syllables[1, 9]",
        ),
        ("-n 4 --block count", "bits[4]"),
        ("-n 2 --block sort --nodes 3 -g G(1,5)", "numbers[2, 3, 4]"),
        ("-n 3 --block compare", "nodes[3, 3, 2] markings[2, 3, 2]"),
    ] {
        let first_shard = output(&format!("compile {options} -o - --shard 1/100000"), &[]);
        let header = &objects(&first_shard)[0];
        assert_eq!(header["metadata"]["inputs"], inputs);
        let family = &objects(&output(&format!("family {options} --json 0"), &[]))[0];
        assert_eq!(family["shape"], Value::from([header["inputs"].clone()]));
    }
}
