//! The plain evaluator: layer by layer and gate by gate, with 64 inputs in the bits of a word.

use super::Dag;
use crate::model::table::{LANES, read_columns, write_columns};
use crate::{BitTable, Circuit, Expansion, Kind};

/// A DAG's gates, sorted by their distance from the inputs.
#[derive(Clone, Debug)]
pub struct Layers<'a> {
    dag: &'a Dag,
    layers: Vec<Vec<u32>>,
}

impl Dag {
    /// Sorts the gates into layers, each of which reads only earlier ones.
    pub fn layers(&self) -> Layers<'_> {
        let mut depths = vec![0u32; self.graph.node_count()];
        let mut layers = Vec::new();
        for gate in self.numbers() {
            let below = self.inputs_of(gate).map(|input| depths[input as usize]);
            let below = below.max().unwrap_or(0);
            depths[gate as usize] = below + 1;
            if layers.len() == below as usize {
                layers.push(Vec::new());
            }
            layers[below as usize].push(gate);
        }
        Layers { dag: self, layers }
    }

    /// What [`Simulator::run`](crate::Simulator::run) gives, from the DAG of this circuit.
    ///
    /// # Panics
    ///
    /// If the DAG is not the circuit's, or the table is not as wide as its inputs.
    pub fn run(&self, circuit: &Circuit, probes: bool, inputs: &BitTable) -> BitTable {
        let expansion = Expansion::new(circuit).expect("the DAG was made from this");
        let wires: Vec<_> = circuit
            .ports(probes)
            .flat_map(|port| expansion.port(port))
            .collect();
        let layers = self.layers();
        let mut results = BitTable::zeros(wires.len(), inputs.len());
        for (from, to) in inputs.batches(&mut results, LANES) {
            let mut columns = Vec::new();
            read_columns(from, inputs.width(), |_, lanes| columns.push(lanes));
            let values = layers.evaluate(&columns);
            write_columns(to, wires.len(), |wire| values[wires[wire] as usize]);
        }
        results
    }
}

impl Layers<'_> {
    /// The longest path through single gates.
    pub fn depth(&self) -> usize {
        self.layers.len()
    }

    /// The numbers of each layer's gates, in ascending order.
    pub fn into_gates(self) -> Vec<Vec<u32>> {
        self.layers
    }

    /// The value of every input and gate, by number. Bit `k` of each word belongs to the `k`-th
    /// of 64 independent evaluations.
    ///
    /// # Panics
    ///
    /// Unless there is one word for each input.
    pub fn evaluate(&self, inputs: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.dag.graph.node_count()];
        values[..self.dag.inputs as usize].copy_from_slice(inputs);
        for &gate in self.layers.iter().flatten() {
            let wires = self.dag.inputs_of(gate).map(|x| values[x as usize]);
            values[gate as usize] = match self.dag.kind(gate) {
                Kind::Input => unreachable!("no layer holds an input"),
                Kind::Not => !wires.fold(0, |_, x| x),
                Kind::And => wires.fold(!0, |all, x| all & x),
                Kind::Or => wires.fold(0, |any, x| any | x),
                Kind::Majority => majority(wires),
                Kind::FreeGroup => free_group(&wires.collect::<Vec<_>>()),
            };
        }
        values
    }
}

/// A DAG numbers its wires with a `u32`, and the counter of a MAJORITY needs one more place than that.
const MOST_PLACES: usize = u32::BITS as usize + 1;

/// Counts the 1s of all 64 lanes at once, in a binary counter with one word for each place. The counter
/// starts at 2^top − needed, so its top place turns 1 exactly when a majority is reached.
fn majority(wires: impl ExactSizeIterator<Item = u64>) -> u64 {
    let needed = wires.len() as u64 / 2 + 1;
    let top = needed.ilog2() as usize + 1;
    let mut places = [0u64; MOST_PLACES];
    for (place, word) in places[..top].iter_mut().enumerate() {
        *word = (needed.wrapping_neg() >> place & 1).wrapping_neg();
    }
    for mut carry in wires {
        for word in &mut places[..=top] {
            (*word, carry) = (*word ^ carry, *word & carry);
        }
    }
    places[top]
}

/// The lanes in which the letters on these wires reduce freely to the empty word.
fn free_group(wires: &[u64]) -> u64 {
    let cancels = |lane: &u32| {
        let mut reduced = Vec::new();
        for letter in wires.chunks_exact(Kind::WIRES_PER_LETTER) {
            let bit = |at: usize| letter[at] >> lane & 1;
            let inverse = bit(0);
            let generator = bit(1) + 2 * bit(2);
            if reduced.last() == Some(&(1 - inverse, generator)) {
                reduced.pop();
            } else if generator != 0 {
                reduced.push((inverse, generator));
            }
        }
        reduced.is_empty()
    };
    (0..64).filter(cancels).map(|lane| 1 << lane).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Netlist;
    use crate::formula::{Array, at_least, build, free_group, output};
    use crate::samples::ALL_SIX_BIT_INPUTS;

    #[test]
    fn thresholds_count_their_inputs() {
        let circuit = build(6, |x| output("unary", Array::new(8, |k| at_least(k, x))));
        let dag = Dag::new(&circuit).unwrap();
        let values = dag.layers().evaluate(&ALL_SIX_BIT_INPUTS);
        for (k, output) in (0..).zip(dag.outputs()) {
            let lanes = (0..64u32).filter(|lane| lane.count_ones() >= k);
            assert_eq!(values[output as usize], lanes.map(|x| 1 << x).sum::<u64>());
        }
        assert_eq!(dag.layers().depth(), 2);
    }

    #[test]
    fn the_oracle_cancels_inverse_letters() {
        let circuit = build(6, |x| output("empty", free_group(x.chunks(3))));
        let dag = Dag::new(&circuit).unwrap();
        let answer = dag.layers().evaluate(&ALL_SIX_BIT_INPUTS)[dag.outputs()[0] as usize];
        for lane in 0..64 {
            let (first, second) = (lane % 8, lane / 8);
            let empty = first < 2 && second < 2 || first ^ second == 1;
            assert_eq!(answer >> lane & 1 == 1, empty, "{first} {second}");
        }
    }
}
