//! A reader of the jsonl dump that shares no code with the program.

use serde::Deserialize;

use super::program::output;

#[derive(Deserialize)]
struct Header {
    inputs: usize,
    outputs: Vec<usize>,
}

#[derive(Deserialize)]
pub struct Gate {
    pub id: usize,
    #[serde(rename = "type")]
    pub kind: String,
    pub inputs: Vec<usize>,
}

pub struct Dump {
    header: Header,
    pub gates: Vec<Gate>,
}

impl Dump {
    pub fn of(options: &str) -> Dump {
        let text = output(&format!("compile --format jsonl -o - {options}"), &[]);
        let mut lines = text.lines();
        Dump {
            header: serde_json::from_str(lines.next().unwrap()).unwrap(),
            gates: lines
                .map(|line| serde_json::from_str(line).unwrap())
                .collect(),
        }
    }

    pub fn wires(&self) -> usize {
        self.gates.iter().map(|gate| gate.inputs.len()).sum()
    }

    pub fn outputs(&self) -> &[usize] {
        &self.header.outputs
    }

    pub fn depth(&self) -> u64 {
        self.depth_in(|_| true)
    }

    /// The most gates on a path whose type counts.
    pub fn depth_in(&self, counts: impl Fn(&str) -> bool) -> u64 {
        let mut depths = vec![0; self.header.inputs];
        for gate in &self.gates {
            assert_eq!(gate.id, depths.len());
            let deepest = gate.inputs.iter().map(|&id| depths[id]).max();
            depths.push(u64::from(counts(&gate.kind)) + deepest.unwrap_or(0));
        }
        depths.into_iter().max().unwrap()
    }

    pub fn evaluate(&self, mut values: Vec<bool>) -> Vec<bool> {
        assert_eq!(values.len(), self.header.inputs);
        for gate in &self.gates {
            let ones = gate.inputs.iter().filter(|&&id| values[id]).count();
            let zeros = gate.inputs.len() - ones;
            values.push(match &gate.kind[..] {
                "not" => (ones, zeros) == (0, 1),
                "and" => zeros == 0,
                "or" => ones > 0,
                "majority" => ones > zeros,
                other => panic!("a gate of type {other}"),
            });
        }
        self.header.outputs.iter().map(|&id| values[id]).collect()
    }
}
