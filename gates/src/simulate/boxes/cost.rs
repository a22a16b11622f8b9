//! A rough model of the cycles that a node takes, given the axes that nodes are stored along.
//!
//! The numbers are estimates for the loops of this engine on a current x86-64 processor. They decide
//! only how a node is run and what time is announced, never a value.

use smallvec::SmallVec;

use super::arena::GateWidth;
use super::bends::bends;
use super::stage::{SHORTEST_STRIP, STRIP_BYTES};
use crate::simulate::plan::sources::{Literal, coefficient, depends, mentions};
use crate::simulate::plan::{Node, Operation, Sweep, TRIANGLE_SHARE, Term};
use crate::{Expr, Source};

/// The cycles to prepare a node, whatever its size.
const SETUP: f64 = 3000.0;
/// The cycles to start the pass that stores a strip.
const STRIP_STORE: f64 = 50.0;
/// The cycles to find one input of a strip.
const STRIP_INPUT: f64 = 22.0;
/// The cycles to find one linear piece of a scattered input, and to start copying it.
const PIECE: f64 = 40.0;
/// The cycles for a byte of gates that lie next to each other, and so go through vectors.
const CONSECUTIVE_BYTE: f64 = 0.025;
/// The cycles for a gate that has to be fetched on its own.
const STRIDED_GATE: f64 = 2.5;
/// The further cycles for a byte that comes from main memory.
const UNCACHED_BYTE: f64 = 1.0;
/// The cycles to store a gate that is computed alone.
const SINGLE_STORE: f64 = 16.0;
/// The cycles to read one input of such a gate.
const SINGLE_INPUT: f64 = 9.0;

/// An input of a count costs as much as this many inputs of an OR, since an adder writes two rows.
const COUNTED_INPUT: f64 = 2.0;
/// The same for the free-group oracle, which works lane by lane.
const ORACLE_INPUT: f64 = 16.0;

/// A choice that changes along a strip cuts it into so many pieces.
const PIECES_OF_A_CHOICE: f64 = 2.0;

/// A copy of more bytes than this is taken to leave the second-level cache.
const CACHED_BYTES: f64 = 1.6e6;
/// A copy pays only if each of its gates is read at least this often.
const LEAST_READS_OF_COPY: f64 = 2.0;
/// To bound the memory, a copy has at most this many times the gates of the largest node it reads.
const MOST_GROWTH_OF_COPY: f64 = 4.0;
/// For that bound, a smaller node counts as one of so many gates.
const SMALL_NODE: f64 = 4096.0;

/// For each node, the axis along which its gates are consecutive in memory, if it has a vector axis.
pub type VectorAxes = [Option<usize>];

/// The strips of a node.
#[derive(Clone, Copy)]
struct Strips {
    axis: usize,
    /// Their usual length.
    len: f64,
    /// The bytes of a gate.
    gate_bytes: f64,
}

impl Strips {
    /// None if the gates are computed one by one.
    fn of(node: &Node, vector: Option<usize>, width: GateWidth) -> Option<Strips> {
        let axis = vector.filter(|&axis| node.shape[axis] >= SHORTEST_STRIP)?;
        let share = if node.is_triangle_axis(axis) {
            TRIANGLE_SHARE
        } else {
            1.0
        };
        let longest = width.gates_in(STRIP_BYTES) as f64;
        Some(Strips {
            axis,
            len: (node.shape[axis] as f64 * share).clamp(1.0, longest),
            gate_bytes: width.bytes() as f64,
        })
    }

    /// The cycles for each gate of a pass that has started.
    fn consecutive_gate(self) -> f64 {
        CONSECUTIVE_BYTE * self.gate_bytes
    }
}

/// The cycles for one gate, if its inputs need no gathering.
struct GateCost {
    store: f64,
    /// For each input of an OR.
    input: f64,
}

impl GateCost {
    fn new(strips: Option<Strips>) -> GateCost {
        match strips {
            Some(strips) => GateCost {
                store: STRIP_STORE / strips.len + strips.consecutive_gate(),
                input: STRIP_INPUT / strips.len + strips.consecutive_gate(),
            },
            None => GateCost {
                store: SINGLE_STORE,
                input: SINGLE_INPUT,
            },
        }
    }
}

/// What an input of a term costs, in inputs of an OR.
fn weight_of_input(node: &Node, term: &Term) -> f64 {
    match node.operation {
        Operation::Or | Operation::Input => 1.0,
        // Weighted inputs are the digits of numbers, and comparing those needs no adders.
        Operation::Count(_) if term.spans.iter().all(|span| span.weight > 1) => 1.0,
        Operation::Count(_) => COUNTED_INPUT,
        Operation::FreeGroup => ORACLE_INPUT,
    }
}

/// A read whose gates are consecutive only if the node that it reads is stored along one axis.
struct AxisRead {
    node: usize,
    axis: usize,
    /// The cycles for a gate if that node is stored along any other.
    cost_otherwise: f64,
}

/// What it costs to *gather* one gate of a factor: to copy it into a row of consecutive gates.
#[derive(Default)]
struct Gather {
    /// The cost if each node that it reads is stored along the right axis. It is 0 for a factor
    /// that then lies in a row already.
    least: f64,
    axis_reads: SmallVec<[AxisRead; 2]>,
}

impl Gather {
    /// None for a factor that never needs gathering.
    fn new(factor: &Source, strips: Strips) -> Option<Gather> {
        let mut gather = Gather::default();
        gather.add_source(factor, strips, 0.0);
        (gather.least > 0.0 || !gather.axis_reads.is_empty()).then_some(gather)
    }

    /// `tests` is the cost of the choices that lead to this source.
    fn add_source(&mut self, source: &Source, strips: Strips, mut tests: f64) {
        match source {
            Source::Constant(_) => {}
            Source::Gate(code, index) => {
                self.add_read(Literal::decode(*code).node, index, strips, tests)
            }
            Source::Choice(test, yes, no) => {
                if mentions(test, strips.axis) {
                    tests +=
                        PIECE * (PIECES_OF_A_CHOICE / strips.len + bends(test, strips.axis, 1));
                    self.least = self.least.max(tests + strips.consecutive_gate());
                }
                self.add_source(yes, strips, tests);
                self.add_source(no, strips, tests);
            }
        }
    }

    fn add_read(&mut self, node: usize, index: &[Expr], strips: Strips, tests: f64) {
        let mut moving_axes = (0..index.len()).filter(|&axis| mentions(&index[axis], strips.axis));
        let Some(axis) = moving_axes.next() else {
            // It is the same gate all along the strip.
            return;
        };
        let bend_rates = index.iter().map(|x| bends(x, strips.axis, 1));
        let bend_rate = bend_rates.fold(0.0, f64::max);
        let finding = tests + PIECE * (1.0 / strips.len + bend_rate);
        let can_be_consecutive =
            moving_axes.next().is_none() && matches!(coefficient(&index[axis], strips.axis), 0 | 1);
        if !can_be_consecutive {
            self.least = self.least.max(finding + STRIDED_GATE);
            return;
        }
        if bend_rate > 0.0 {
            self.least = self.least.max(finding + strips.consecutive_gate());
        }
        self.axis_reads.push(AxisRead {
            node,
            axis,
            cost_otherwise: finding + STRIDED_GATE,
        });
    }

    fn cost(&self, vectors: &VectorAxes) -> f64 {
        let reads = self.axis_reads.iter();
        let strided = reads.filter(|read| vectors[read.node] != Some(read.axis));
        strided.fold(self.least, |most, read| most.max(read.cost_otherwise))
    }
}

/// A node that holds a factor in the right layout, so that it is gathered once and not for each read.
struct FactorCopy {
    gates: f64,
    /// Its cycles, apart from the gathering.
    overhead: f64,
}

impl FactorCopy {
    /// The copy of a factor that is read so often, if one would pay. `extents` describes its indices.
    fn new(
        factor: &Source,
        extents: &[i64],
        reads: f64,
        strips: Strips,
        nodes: &[Node],
    ) -> Option<FactorCopy> {
        let used = (0..extents.len()).filter(|&at| depends(factor, at));
        let gates: f64 = used.map(|at| extents[at] as f64).product();
        let mut largest_read = SMALL_NODE;
        factor.for_each_read(&mut |code, _| {
            largest_read = largest_read.max(nodes[Literal::decode(code).node].gates());
        });
        let pays = gates >= 1.0
            && LEAST_READS_OF_COPY * gates <= reads
            && gates <= MOST_GROWTH_OF_COPY * largest_read;
        let cost = GateCost::new(Some(strips));
        let misses = if gates * strips.gate_bytes > CACHED_BYTES {
            UNCACHED_BYTE * strips.gate_bytes
        } else {
            0.0
        };
        let overhead = SETUP + gates * (cost.store + cost.input + misses);
        pays.then_some(FactorCopy { gates, overhead })
    }
}

/// A factor that changes along the strips, and so may have to be gathered.
pub struct MovingFactor {
    /// The number of its term in the sweep.
    pub term: usize,
    /// Its own number in that term.
    pub factor: usize,
    gather: Gather,
    reads: f64,
    copy: Option<FactorCopy>,
}

impl MovingFactor {
    /// The cost of the copy, if the factor is to be copied.
    pub fn copy_cost(&self, vectors: &VectorAxes) -> Option<f64> {
        let copy = self.copy.as_ref()?;
        let gather = self.gather.cost(vectors);
        (gather > 0.0).then_some(copy.gates * gather + copy.overhead)
    }

    /// The cost of copying the factor, or else of gathering it for each read.
    fn cost(&self, vectors: &VectorAxes) -> f64 {
        let gathered = || self.reads * self.gather.cost(vectors);
        self.copy_cost(vectors).unwrap_or_else(gathered)
    }
}

/// One way to run a node.
pub struct Candidate {
    pub sweep: Sweep,
    /// The cost if no factor has to be gathered.
    fixed: f64,
    pub moving: Vec<MovingFactor>,
}

impl Candidate {
    /// The way to run one of the `nodes` with this vector axis.
    pub fn new(node: &Node, vector: Option<usize>, nodes: &[Node], width: GateWidth) -> Candidate {
        let sweep = Sweep::new(node, vector);
        let strips = Strips::of(node, vector, width);
        let cost = GateCost::new(strips);
        let mut fixed = SETUP + cost.store * node.gates();
        let mut moving = Vec::new();
        for (term_number, (term, reads)) in sweep.terms().zip(sweep.reads(node)).enumerate() {
            fixed += reads * weight_of_input(node, term) * cost.input;
            for (factor_number, factor) in term.factors.iter().enumerate() {
                if let Some(strips) = strips
                    && let Some(gather) = Gather::new(factor, strips)
                {
                    let extents = term.extents(&node.shape);
                    moving.push(MovingFactor {
                        term: term_number,
                        factor: factor_number,
                        gather,
                        reads,
                        copy: FactorCopy::new(factor, &extents, reads, strips, nodes),
                    });
                }
            }
        }
        Candidate {
            sweep,
            fixed,
            moving,
        }
    }

    /// The cycles, those of copies included.
    pub fn cost(&self, vectors: &VectorAxes) -> f64 {
        let factors = self.moving.iter().map(|factor| factor.cost(vectors));
        self.fixed + factors.sum::<f64>()
    }
}
