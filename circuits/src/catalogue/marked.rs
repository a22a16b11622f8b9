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
use crate::power::Capacity;
use crate::power::PowerCircuit;
use crate::power::input::{Extended, extend_input, input_capacity, write_marking};
use crate::power::powers::{
    self, Power, STRIDE, is_fraction, powers_of, realise, shifted, sum_of_powers, valuation,
};
use crate::power::rebuild::rebuild;
use crate::tree::heights::true_sign;

const fn entry(
    (name, lemma, class): (&'static str, &'static str, Class),
    summary: &'static str,
    example: &'static str,
    arity: Arity,
    formula: fn(Operands),
) -> Block {
    Block {
        name,
        lemma,
        class,
        summary,
        example,
        arity,
        parameter: None,
        formula: Formula::Marked(formula),
    }
}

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
    entry(
        ("compare", "Lemma 16 (a)", Class::Ac0),
        "Comparison: the order of X and Y",
        "2^(2^80) 2^(2^80)-1",
        Arity::Exactly(2),
        compare,
    ),
    entry(
        ("compare-offset", "Lemma 16 (b)", Class::Ac0),
        "the order of X and Y + K",
        "2^(2^80) 2^(2^80)-5 5",
        Arity::Exactly(3),
        compare_offset,
    ),
    Block {
        parameter: Some(LENGTH),
        ..entry(
            ("long-chain", "Lemma 18", Class::Tc0),
            "μ, X: the power circuit of X with an initial chain of at least μ nodes",
            "12 2^40",
            Arity::Exactly(1),
            long_chain,
        )
    },
    entry(
        ("update-nodes", "Lemma 19", Class::Tc0),
        "UpdateNodes: a node q^X for each X ≥ 0, equal nodes merged",
        "5 2^70 5",
        Arity::GroupsOf(1),
        update_nodes,
    ),
    Block {
        parameter: Some(LENGTH),
        ..entry(
            ("extend-chains", "Lemma 20", Class::Tc0),
            "ExtendChains: μ, X: the power circuit of X with μ nodes on top of each chain",
            "3 2^40",
            Arity::Exactly(1),
            extend_chains,
        )
    },
    entry(
        ("addition", "Lemma 21", Class::Tc0),
        "Addition: the sum of markings",
        "2^(2^80) 2^(2^80) -1",
        Arity::GroupsOf(1),
        addition,
    ),
    entry(
        ("mult-by-power", "Lemma 22", Class::Tc0),
        "MultByPower: X·q^Y",
        "3 2^80",
        Arity::Exactly(2),
        shifted_sum::<false>,
    ),
    entry(
        ("mult-by-negative-power", "Remark 48", Class::Tc0),
        "X·(−q)^Y",
        "3 2^80+1",
        Arity::Exactly(2),
        shifted_sum::<true>,
    ),
    entry(
        ("max-q-power", "Lemma 22", Class::Tc0),
        "MaxQPower: U and E with X = U·q^E, where q does not divide U",
        "3*2^(2^80)",
        Arity::Exactly(1),
        max_q_power,
    ),
    entry(
        ("shifted-sum", "Lemma 23", Class::Tc0),
        "X₁·q^Y₁ + X₂·q^Y₂ + …, and whether that is an integer",
        "3 -1 1 -1 1 2^80",
        Arity::GroupsOf(2),
        shifted_sum::<false>,
    ),
    entry(
        ("logarithm", "Lemma 24", Class::Tc0),
        "the E with X = Y·q^E, where q keeps its sign",
        "3*2^(2^80) 12",
        Arity::Exactly(2),
        logarithm,
    ),
    Block {
        parameter: Some(MODULUS),
        ..entry(
            ("modulo", "Lemma 25", Class::Tc0),
            "r, X, K: X modulo r·q^K, for K ≥ 0",
            "7 2^(2^80)+5 3",
            Arity::Exactly(2),
            modulo,
        )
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
        let terms = terms.into();
        let count = self.successors.len();
        let nodes = input_capacity(self.base(), count, summands, 0.into()).nodes + 64;
        let result = powers::result_capacity(self.base(), nodes, STRIDE * terms);
        let small = result.nodes + STRIDE * terms;
        extend_input(
            self.successors,
            input_capacity(self.base(), count, summands, small),
        )
    }

    fn number(self, on: Extended, operand: i64) -> Number {
        on.number(self.markings.at(operand))
    }

    fn powers(self, on: Extended, operand: i64) -> Array<Power> {
        powers_of(self.markings.at(operand), on.places)
    }
}

/// Outputs markings under their names, and then their power circuit.
pub(super) fn output_markings(nodes: PowerCircuit, markings: &[(&str, Array<Marking>)]) {
    for (name, markings) in markings {
        output(name, markings.map(write_marking));
    }
    output(
        "nodes",
        nodes.places.map(|place| write_marking(compact(place))),
    );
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
        Number(
            digits
                .map(|digit| Array::from([digit.plus, digit.minus.complement()]))
                .flatten(),
        )
    });
    output_order(keys.at(0), keys.at(1));
}

fn compare_offset(given: Operands) {
    let operands = [0, 1, 2].map(|at| given.markings.at(at));
    let (x, y_plus_k) = offset::sides(given.successors, operands);
    output_order(x, y_plus_k);
}

fn with_capacity(given: Operands, change: impl FnOnce(&mut Capacity)) {
    let count = given.successors.len();
    let mut capacity = input_capacity(given.base(), count, 1, (count + 1) * (given.parameter + 1));
    change(&mut capacity);
    capacity.nodes = capacity.always_marked + count * (capacity.guards + 1);
    let on = extend_input(given.successors, capacity);
    output_markings(
        on.nodes,
        &[("value", [compact(given.number(on, 0))].into())],
    );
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
    let new = rebuild(
        on.nodes,
        exponents,
        exponents.map(|x| Count::of_wire(!x.is_negative())),
        1.into(),
        capacity,
    );
    let marking =
        |hot: Array<Bit>| Marking(hot.map(|is_node| SignedDigit::unit(given.base(), is_node)));
    output("defined", !any(exponents.each(Number::is_negative)));
    output_markings(new.nodes, &[("powers", new.node_of.map(marking))]);
}

fn addition(given: Operands) {
    let on = given.extended(given.markings.len().value(), 0);
    let sum = add_many(given.markings.map(|marking| on.number(marking))).total();
    output_markings(on.nodes, &[("sum", [compact(sum)].into())]);
}

fn shifted_sum<const NEGATIVE: bool>(given: Operands) {
    let pairs = given.markings.chunks(2);
    let on = given.extended(2, pairs.len() * given.successors.len());
    let terms = pairs.map(|pair| {
        let shift = on.number(pair.at(1));
        shifted(
            powers_of(pair.at(0), on.places),
            shift,
            if NEGATIVE { is_odd(shift) } else { Bit::ZERO },
        )
    });
    let sum = sum_of_powers(terms.flatten());
    let (nodes, markings) = realise(on.nodes, sum, on.places.slice(0, 0));
    let is_integer = !is_fraction(sum);
    output("integer", is_integer);
    output_markings(nodes, &[("value", markings.masked(is_integer))]);
}

/// Shifting keeps a marking compact, so no sum is needed.
fn max_q_power(given: Operands) {
    let on = given.extended(2, given.successors.len());
    let x = given.powers(on, 0);
    let exponent = valuation(x);
    let unit = shifted(x, subtract(exponent.zeroed(), exponent), Bit::ZERO);
    let (nodes, markings) = realise(on.nodes, unit, [exponent].into());
    output_markings(
        nodes,
        &[("U", markings.slice(0, 1)), ("E", markings.slice(1, 1))],
    );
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
    output_markings(
        on.nodes,
        &[("E", [compact(exponent).masked(exists)].into())],
    );
}

fn modulo(given: Operands) {
    let on = given.extended(2, given.successors.len() + given.parameter);
    let k = given.number(on, 1);
    let sum = sum_of_powers(powers::modulo(
        given.powers(on, 0),
        k,
        given.parameter,
        on.nodes,
    ));
    let (nodes, markings) = realise(on.nodes, sum, on.places.slice(0, 0));
    output("defined", !k.is_negative());
    output_markings(nodes, &[("remainder", markings.masked(!k.is_negative()))]);
}
