//! Reads the binary AIGER dump of a circuit with one output.

/// An AND-inverter graph. A literal is twice a variable, plus 1 for its negation. Variable 0 is the
/// constant, the inputs follow, and then the nodes.
pub struct Graph {
    pub inputs: usize,
    /// The two literals that each node reads.
    pub nodes: Vec<[usize; 2]>,
    pub output: usize,
}

impl Graph {
    pub fn read(dump: &[u8]) -> Graph {
        let mut parts = dump.splitn(3, |&byte| byte == b'\n');
        let header = numbers(parts.next().unwrap());
        let output = numbers(parts.next().unwrap());
        let (&[_, inputs, 0, 1, count], &[output]) = (&header[..], &output[..]) else {
            panic!("not the dump of a circuit with one output");
        };
        let mut bytes = parts.next().unwrap().iter();
        // Each operand is stored as its distance below the literal before it.
        let nodes = (0..count).map(|node| {
            let own = 2 * (inputs + 1 + node);
            let first = own - read_delta(&mut bytes);
            [first, first - read_delta(&mut bytes)]
        });
        Graph {
            inputs,
            nodes: nodes.collect(),
            output,
        }
    }

    /// The variable of the first node.
    pub fn first_node(&self) -> usize {
        self.inputs + 1
    }

    /// The literals that a node's variable reads.
    pub fn operands(&self, variable: usize) -> [usize; 2] {
        self.nodes[variable - self.first_node()]
    }
}

fn numbers(line: &[u8]) -> Vec<usize> {
    let line = String::from_utf8_lossy(line);
    line.split(' ')
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// Seven bits to a byte, lowest first; the high bit says that more follow.
fn read_delta(bytes: &mut std::slice::Iter<u8>) -> usize {
    let mut value = 0;
    for (shift, byte) in (0..).step_by(7).zip(bytes) {
        value |= usize::from(byte & 0x7f) << shift;
        if byte & 0x80 == 0 {
            break;
        }
    }
    value
}
