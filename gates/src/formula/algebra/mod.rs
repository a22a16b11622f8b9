//! The sums and wires behind a formula's handles.
//!
//! A [`Sum`] is an integer that may depend on *variables*, which are the indices of enclosing
//! formulas, and on *parameters*, which stand for sizes that have no value yet. Sums are kept in a
//! normal form and stored once, so two are the same formula exactly if their handles are equal.
//!
//! Every simplification here holds for all values of the variables and of the parameters. Where all
//! sizes are known, only variables, quotients, remainders and digits occur.

mod division;
mod estimate;
mod operations;
mod range;
mod wire;

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use smallvec::{SmallVec, smallvec};

use estimate::Estimate;
pub use range::Range;
use wire::StoredNode;
pub use wire::{Node, Origin, Wire};

/// A constant plus multiples of atoms. It is a *size* if it has no variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sum {
    pub constant: i64,
    list: List,
}

/// The terms of a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum List {
    Empty,
    /// One variable with the factor 1. Most sums are such, and they need no look-up.
    Variable(u32),
    /// Any other terms, by their position in [`Algebra::lists`].
    Stored(u32),
}

/// A multiple of an atom. The factor is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub atom: Atom,
    pub factor: i64,
}

/// Terms with distinct atoms, in ascending order. Most sums have one or two.
type Terms = SmallVec<[Term; 2]>;

/// A variable or an operation, by its position in the [`Algebra`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Variable(u32),
    Operation(u32),
}

/// What cannot be written as a sum. Only the first operand and a digit's place may have variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The parameter with this number. It is at least 0, and O(log n).
    Parameter(usize),
    Quotient(Sum, i64),
    Remainder(Sum, i64),
    /// A value, the base, and a place.
    Digit(Sum, i64, Sum),
    /// 1 or a bare atom, and a shift that is never negative.
    ShiftLeft(Sum, Sum),
    ShiftRight(Sum, Sum),
    /// The bits that the same shift to the right drops.
    Low(Sum, Sum),
    /// The second factor is never negative.
    Product(Sum, Sum),
    /// A base that is no power of two, and an exponent that is never negative.
    Power(i64, Sum),
    /// The number of bits, or 0 for what is not positive.
    Len(Sum),
    Min(Sum, Sum),
    Max(Sum, Sum),
}

/// A symbolic index, which lies in `0..extent`.
pub struct Variable {
    pub extent: Sum,
    /// Sums in this and older variables that are at least 0 wherever it is used.
    pub bounds: Vec<Sum>,
    /// The variable as a term.
    term: Term,
}

/// The variables that something may depend on, each by its number modulo 64. This lets a substitution
/// skip nearly all that it would not change. The set is empty only if there is no variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Mentions(u64);

impl Mentions {
    fn of(variable: u32) -> Mentions {
        Mentions(1 << (variable % u64::BITS))
    }

    fn union(self, other: Mentions) -> Mentions {
        Mentions(self.0 | other.0)
    }

    fn may_include(self, variable: u32) -> bool {
        self.0 & Mentions::of(variable).0 != 0
    }

    fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// What is remembered of a list of terms.
#[derive(Clone, Copy)]
struct ListNotes {
    mentions: Mentions,
    /// Its range, once that has been asked for.
    range: Option<Range>,
}

/// What is remembered of an operation.
#[derive(Clone, Copy)]
struct OperationNotes {
    mentions: Mentions,
    /// None if it has a variable.
    estimate: Option<Estimate>,
}

/// All sums and wires of one build.
#[derive(Default)]
pub struct Algebra {
    pub variables: Vec<Variable>,
    lists: IndexMap<Terms, ListNotes, FixedState>,
    operations: IndexMap<Operation, OperationNotes, FixedState>,
    nodes: Vec<StoredNode>,
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Sum {
        let list = List::Empty;
        Sum { constant, list }
    }
}

impl Sum {
    pub fn of_variable(variable: u32) -> Sum {
        let list = List::Variable(variable);
        Sum { constant: 0, list }
    }

    /// The value, if it has no terms.
    pub fn known(self) -> Option<i64> {
        (self.list == List::Empty).then_some(self.constant)
    }

    pub fn plus(self, constant: i64) -> Sum {
        let constant = self.constant.saturating_add(constant);
        Sum { constant, ..self }
    }

    fn without_constant(self) -> Sum {
        Sum {
            constant: 0,
            ..self
        }
    }
}

impl Operation {
    /// The sums that it takes.
    fn operands(self) -> SmallVec<[Sum; 2]> {
        use Operation::*;
        match self {
            Parameter(_) => SmallVec::new(),
            Quotient(x, _) | Remainder(x, _) | Power(_, x) | Len(x) => smallvec![x],
            Digit(x, _, y) | ShiftLeft(x, y) | ShiftRight(x, y) | Low(x, y) => smallvec![x, y],
            Product(x, y) | Min(x, y) | Max(x, y) => smallvec![x, y],
        }
    }
}

/// A sum that is being added up. Its numbers saturate, which keeps the signs of a range right, and a
/// circuit with so large an index is refused when it is checked.
#[derive(Default)]
struct Total {
    constant: i64,
    terms: Terms,
}

impl Total {
    fn add_term(&mut self, term: Term) {
        match self.terms.binary_search_by_key(&term.atom, |own| own.atom) {
            Err(at) => self.terms.insert(at, term),
            Ok(at) => match self.terms[at].factor.saturating_add(term.factor) {
                0 => drop(self.terms.remove(at)),
                factor => self.terms[at].factor = factor,
            },
        }
    }

    /// Adds `sum · factor`, for a factor that is not 0.
    fn add(&mut self, algebra: &Algebra, sum: Sum, factor: i64) {
        let constant = sum.constant.saturating_mul(factor);
        self.constant = self.constant.saturating_add(constant);
        for term in algebra.terms(sum) {
            let factor = term.factor.saturating_mul(factor);
            self.add_term(Term { factor, ..*term });
        }
    }
}

impl Algebra {
    /// The terms of a sum, without its constant.
    pub fn terms(&self, sum: Sum) -> &[Term] {
        match sum.list {
            List::Empty => &[],
            List::Variable(at) => std::slice::from_ref(&self.variables[at as usize].term),
            List::Stored(at) => self.lists.get_index(at as usize).expect("a stored list").0,
        }
    }

    /// The operation behind an [`Atom::Operation`].
    pub fn operation(&self, at: u32) -> Operation {
        self.operations.keys()[at as usize]
    }

    /// A new variable in `0..extent`.
    pub fn new_variable(&mut self, extent: Sum) -> u32 {
        let variable = self.variables.len() as u32;
        self.variables.push(Variable {
            extent,
            bounds: Vec::new(),
            term: Term {
                atom: Atom::Variable(variable),
                factor: 1,
            },
        });
        variable
    }

    /// The size below which a variable stays.
    pub fn extent(&self, variable: u32) -> Sum {
        self.variables[variable as usize].extent
    }

    pub fn parameter(&mut self, number: usize) -> Sum {
        self.of_operation(Operation::Parameter(number))
    }

    fn of_atom(&mut self, atom: Atom) -> Sum {
        let terms = smallvec![Term { atom, factor: 1 }];
        self.of_total(Total { constant: 0, terms })
    }

    /// The operation as it stands, with no attempt to simplify it.
    fn of_operation(&mut self, operation: Operation) -> Sum {
        let at = self.operations.get_index_of(&operation).unwrap_or_else(|| {
            let mentions = self.mentions_in(&operation.operands());
            let estimate = mentions.is_empty().then(|| self.estimate_of(operation));
            let notes = OperationNotes { mentions, estimate };
            self.operations.insert_full(operation, notes).0
        });
        self.of_atom(Atom::Operation(at as u32))
    }

    /// The handle of a finished sum. Its terms are stored, unless they are there already.
    fn of_total(&mut self, Total { constant, terms }: Total) -> Sum {
        if terms.is_empty() {
            return constant.into();
        }
        if let [Term { atom, factor: 1 }] = terms[..]
            && let Atom::Variable(variable) = atom
        {
            return Sum::of_variable(variable).plus(constant);
        }
        let of_terms = terms.iter().map(|term| self.atom_mentions(term.atom));
        let notes = ListNotes {
            mentions: of_terms.fold(Mentions::default(), Mentions::union),
            range: None,
        };
        let entry = self.lists.entry(terms);
        let list = List::Stored(entry.index() as u32);
        entry.or_insert(notes);
        Sum { constant, list }
    }

    /// `a + b · factor`.
    pub fn add_multiple(&mut self, a: Sum, b: Sum, factor: i64) -> Sum {
        if factor == 0 || b.list == List::Empty {
            return a.plus(b.constant.saturating_mul(factor));
        }
        if factor == 1 && a.list == List::Empty {
            return b.plus(a.constant);
        }
        let mut total = Total::default();
        total.add(self, a, 1);
        total.add(self, b, factor);
        self.of_total(total)
    }

    pub fn add(&mut self, a: Sum, b: Sum) -> Sum {
        self.add_multiple(a, b, 1)
    }

    pub fn subtract(&mut self, a: Sum, b: Sum) -> Sum {
        self.add_multiple(a, b, -1)
    }

    pub fn scale(&mut self, sum: Sum, factor: i64) -> Sum {
        self.add_multiple(0.into(), sum, factor)
    }

    /// `−1 − test`, which is at least 0 exactly where `test` is not.
    pub fn opposite(&mut self, test: Sum) -> Sum {
        self.subtract((-1).into(), test)
    }

    fn atom_mentions(&self, atom: Atom) -> Mentions {
        match atom {
            Atom::Variable(variable) => Mentions::of(variable),
            Atom::Operation(at) => self.operations[at as usize].mentions,
        }
    }

    fn mentions(&self, sum: Sum) -> Mentions {
        match sum.list {
            List::Empty => Mentions::default(),
            List::Variable(variable) => Mentions::of(variable),
            List::Stored(at) => self.lists[at as usize].mentions,
        }
    }

    fn mentions_in(&self, sums: &[Sum]) -> Mentions {
        let of_sums = sums.iter().map(|&sum| self.mentions(sum));
        of_sums.fold(Mentions::default(), Mentions::union)
    }

    /// Whether the sum has no variable.
    pub fn is_size(&self, sum: Sum) -> bool {
        self.mentions(sum).is_empty()
    }

    pub fn has_variable(&self, atom: Atom) -> bool {
        !self.atom_mentions(atom).is_empty()
    }

    /// Calls `visit` on every variable that occurs.
    pub fn for_each_variable(&self, sum: Sum, visit: &mut dyn FnMut(u32)) {
        for term in self.terms(sum) {
            match term.atom {
                Atom::Variable(variable) => visit(variable),
                Atom::Operation(at) if self.has_variable(term.atom) => {
                    for operand in self.operation(at).operands() {
                        self.for_each_variable(operand, visit);
                    }
                }
                Atom::Operation(_) => {}
            }
        }
    }

    /// The variable of a sum that has exactly one.
    pub fn only_variable(&self, sum: Sum) -> Option<u32> {
        let mut variables: SmallVec<[u32; 4]> = SmallVec::new();
        self.for_each_variable(sum, &mut |variable| variables.push(variable));
        let first = *variables.first()?;
        variables.iter().all(|&x| x == first).then_some(first)
    }
}
