//! The blocks on power circuits: the paper's operations, each from a reduced power circuit with
//! compact markings to another. Here q is |q| unless a summary says otherwise.

use britton_gates::formula::{Array, Bit, Size, Wires, all, any, output};

use super::block::{Arity, Block, Class, Formula, Operands, Parameter};
use super::offset;
use crate::digits::Number;
use crate::digits::addition::subtract;
use crate::digits::coding::is_odd;
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::comparison::Order;
use crate::digits::iterated_addition::add_many;
use crate::logic::unary::Count;
use crate::power::input::{
    ALWAYS_MARKED_ALLOWANCE, Extended, extend_input, input_capacity, write_marking,
};
use crate::power::powers::{
    self, Power, STRIDE, is_fraction, powers_of, realise, shifted, sum_of_powers, valuation,
};
use crate::power::rebuild::rebuild;
use crate::power::{Capacity, PowerCircuit};
use crate::tree::heights::true_sign;

const LENGTH: Parameter = Parameter {
    name: "the length μ",
    least: 2,
    most: Block::LARGEST,
    at_size: |n| n.max(2),
};
const MODULUS: Parameter = Parameter {
    name: "the constant r",
    least: 1,
    most: 64,
    at_size: |_| 6,
};

pub const BLOCKS: &[Block] = &[
    Block {
        name: "compare",
        lemma: "Lemma 16 (a)",
        class: Class::Ac0,
        summary: "Comparison: the order of X and Y",
        example: "2^(2^80) 2^(2^80)-1",
        arity: Arity::Exactly(2),
        parameter: None,
        formula: Formula::Marked(compare),
    },
    Block {
        name: "compare-offset",
        lemma: "Lemma 16 (b)",
        class: Class::Ac0,
        summary: "the order of X and Y + K",
        example: "2^(2^80) 2^(2^80)-5 5",
        arity: Arity::Exactly(3),
        parameter: None,
        formula: Formula::Marked(compare_offset),
    },
    Block {
        name: "long-chain",
        lemma: "Lemma 18",
        class: Class::Tc0,
        summary: "μ, X: the power circuit of X with an initial chain of at least μ nodes",
        example: "12 2^40",
        arity: Arity::Exactly(1),
        parameter: Some(LENGTH),
        formula: Formula::Marked(long_chain),
    },
    Block {
        name: "update-nodes",
        lemma: "Lemma 19",
        class: Class::Tc0,
        summary: "UpdateNodes: a node q^X for each X ≥ 0, equal nodes merged",
        example: "5 2^70 5",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Marked(update_nodes),
    },
    Block {
        name: "extend-chains",
        lemma: "Lemma 20",
        class: Class::Tc0,
        summary: "ExtendChains: μ, X: the power circuit of X with μ nodes on top of each chain",
        example: "3 2^40",
        arity: Arity::Exactly(1),
        parameter: Some(LENGTH),
        formula: Formula::Marked(extend_chains),
    },
    Block {
        name: "addition",
        lemma: "Lemma 21",
        class: Class::Tc0,
        summary: "Addition: the sum of markings",
        example: "2^(2^80) 2^(2^80) -1",
        arity: Arity::GroupsOf(1),
        parameter: None,
        formula: Formula::Marked(addition),
    },
    Block {
        name: "mult-by-power",
        lemma: "Lemma 22",
        class: Class::Tc0,
        summary: "MultByPower: X·q^Y",
        example: "3 2^80",
        arity: Arity::Exactly(2),
        parameter: None,
        formula: Formula::Marked(shifted_sum),
    },
    Block {
        name: "mult-by-negative-power",
        lemma: "Remark 48",
        class: Class::Tc0,
        summary: "X·(−q)^Y",
        example: "3 2^80+1",
        arity: Arity::Exactly(2),
        parameter: None,
        formula: Formula::Marked(shifted_sum_in_negative_base),
    },
    Block {
        name: "max-q-power",
        lemma: "Lemma 22",
        class: Class::Tc0,
        summary: "MaxQPower: U and E with X = U·q^E, where q does not divide U",
        example: "3*2^(2^80)",
        arity: Arity::Exactly(1),
        parameter: None,
        formula: Formula::Marked(max_q_power),
    },
    Block {
        name: "shifted-sum",
        lemma: "Lemma 23",
        class: Class::Tc0,
        summary: "X₁·q^Y₁ + X₂·q^Y₂ + …, and whether that is an integer",
        example: "3 -1 1 -1 1 2^80",
        arity: Arity::GroupsOf(2),
        parameter: None,
        formula: Formula::Marked(shifted_sum),
    },
    Block {
        name: "logarithm",
        lemma: "Lemma 24",
        class: Class::Tc0,
        summary: "the E with X = Y·q^E, where q keeps its sign",
        example: "3*2^(2^80) 12",
        arity: Arity::Exactly(2),
        parameter: None,
        formula: Formula::Marked(logarithm),
    },
    Block {
        name: "modulo",
        lemma: "Lemma 25",
        class: Class::Tc0,
        summary: "r, X, K: X modulo r·q^K, for K ≥ 0",
        example: "7 2^(2^80)+5 3",
        arity: Arity::Exactly(2),
        parameter: Some(MODULUS),
        formula: Formula::Marked(modulo),
    },
];

impl Operands {
    fn base(self) -> i64 {
        self.group.base()
    }

    /// The power circuit with guards for sums of `summands` markings. Its lowest chain has room for
    /// a scratch list of `terms` terms, and for the offsets within a power circuit that holds their
    /// sum.
    fn extended(self, summands: i64, terms: impl Into<Size>) -> Extended {
        let base = self.base();
        let slots = STRIDE * terms.into();
        let capacity = |small| input_capacity(base, self.successors.len(), summands, small);
        let most_nodes = capacity(0.into()).nodes + ALWAYS_MARKED_ALLOWANCE;
        let of_result = powers::result_capacity(base, most_nodes, slots);
        extend_input(self.successors, capacity(of_result.nodes + slots))
    }

    fn number(self, on: Extended, operand: i64) -> Number {
        on.number(self.markings.at(operand))
    }

    fn powers(self, on: Extended, operand: i64) -> Array<Power> {
        powers_of(self.markings.at(operand), on.places)
    }
}

pub(super) fn output_markings(name: &str, markings: Array<Marking>) {
    output(name, markings.map(write_marking));
}

fn output_marking(name: &str, marking: Marking) {
    output_markings(name, [marking].into());
}

/// Outputs the power circuit on which the markings lie. It is the last port of a block.
pub(super) fn output_nodes(nodes: PowerCircuit) {
    output_markings("nodes", nodes.places.map(compact));
}

fn output_order(x: Number, y: Number) {
    let Order { more, less } = Order::of(x, y);
    output("less", less);
    output("equal", !less & !more);
    output("greater", more);
}

/// Compact markings compare lexicographically, so this needs no guards.
fn compare(given: Operands) {
    let keys = given.markings.map(|Marking(digits)| {
        let unsigned = digits.map(|digit| Array::from([digit.plus, digit.minus.complement()]));
        Number(unsigned.flatten())
    });
    output_order(keys.at(0), keys.at(1));
}

fn compare_offset(given: Operands) {
    let operands = [0, 1, 2].map(|at| given.markings.at(at));
    let [x, y_plus_k] = offset::sides(given.successors, operands);
    output_order(x, y_plus_k);
}

/// Extends the given power circuit to a changed capacity, and outputs the one operand on it.
fn with_capacity(given: Operands, change: impl FnOnce(&mut Capacity)) {
    let count = given.successors.len();
    let most_added_nodes = (count + 1) * (given.parameter + 1);
    let mut capacity = input_capacity(given.base(), count, 1, most_added_nodes);
    change(&mut capacity);
    capacity.nodes = capacity.always_marked + count * (capacity.guards + 1);
    let on = extend_input(given.successors, capacity);
    output_marking("value", compact(given.number(on, 0)));
    output_nodes(on.nodes);
}

fn long_chain(given: Operands) {
    with_capacity(given, |capacity| {
        capacity.always_marked = capacity.always_marked.max(given.parameter)
    });
}

fn extend_chains(given: Operands) {
    with_capacity(given, |capacity| capacity.guards = given.parameter);
}

fn update_nodes(given: Operands) {
    let count = given.markings.len();
    let on = given.extended(1, count);
    let exponents = given.markings.map(|marking| on.number(marking));
    let capacity = powers::result_capacity(given.base(), on.nodes.nodes(), count);
    let demand = exponents.map(|x| Count::of_wire(!x.is_negative()));
    let new = rebuild(on.nodes, exponents, demand, 1.into(), capacity);
    let marking =
        |hot: Array<Bit>| Marking(hot.map(|is_node| SignedDigit::unit(given.base(), is_node)));
    output("defined", !any(exponents.each(Number::is_negative)));
    output_markings("powers", new.node_of.map(marking));
    output_nodes(new.nodes);
}

fn addition(given: Operands) {
    let on = given.extended(given.markings.len().value(), 0);
    let sum = add_many(given.markings.map(|marking| on.number(marking))).total();
    output_marking("sum", compact(sum));
    output_nodes(on.nodes);
}

fn shifted_sum(given: Operands) {
    output_shifted_sum(given, |_| Bit::ZERO);
}

fn shifted_sum_in_negative_base(given: Operands) {
    output_shifted_sum(given, is_odd);
}

/// The sum of X·q^Y over all pairs, where a term is negated if `is_negated` gives 1 for its Y.
fn output_shifted_sum(given: Operands, is_negated: fn(Number) -> Bit) {
    let pairs = given.markings.chunks(2);
    let on = given.extended(2, pairs.len() * given.successors.len());
    let terms = pairs.map(|pair| {
        let shift = on.number(pair.at(1));
        shifted(powers_of(pair.at(0), on.places), shift, is_negated(shift))
    });
    let sum = sum_of_powers(terms.flatten());
    let result = realise(on.nodes, sum, on.places.slice(0, 0));
    let is_integer = !is_fraction(sum);
    output("integer", is_integer);
    output_marking("value", result.sum.masked(is_integer));
    output_nodes(result.nodes);
}

/// Shifting keeps a marking compact, so no sum is needed.
fn max_q_power(given: Operands) {
    let on = given.extended(2, given.successors.len());
    let x = given.powers(on, 0);
    let exponent = valuation(x);
    let unit = shifted(x, subtract(exponent.zeroed(), exponent), Bit::ZERO);
    let result = realise(on.nodes, unit, [exponent].into());
    output_marking("U", result.sum);
    output_markings("E", result.others);
    output_nodes(result.nodes);
}

/// The lowest digits tell the only candidate, and a sum tells whether it is right.
fn logarithm(given: Operands) {
    let on = given.extended(3, 2 * given.successors.len());
    let (x, y) = (given.powers(on, 0), given.powers(on, 1));
    let exponent = subtract(valuation(x), valuation(y));
    let negate = if given.group.is_flat() {
        Bit::ONE
    } else {
        true_sign(given.group, Bit::ONE, exponent)
    };
    let difference = sum_of_powers(x.then(shifted(y, exponent, negate)));
    let is_zero = |powers: Array<Power>| !any(powers.each(|power| power.digit.is_nonzero()));
    let exists = all([is_zero(difference), !is_zero(y)]);
    output("defined", exists);
    output_marking("E", compact(exponent).masked(exists));
    output_nodes(on.nodes);
}

fn modulo(given: Operands) {
    let r = given.parameter;
    let on = given.extended(2, given.successors.len() + r);
    let k = given.number(on, 1);
    let sum = sum_of_powers(powers::modulo(given.powers(on, 0), k, r, on.nodes));
    let result = realise(on.nodes, sum, on.places.slice(0, 0));
    let is_defined = !k.is_negative();
    output("defined", is_defined);
    output_marking("remainder", result.sum.masked(is_defined));
    output_nodes(result.nodes);
}
