//! Families and ports whose indices are still the builder's variables.

use std::collections::BTreeSet;

use super::algebra::{Algebra, Atom, Sum, Wire};
use crate::Kind;

/// One index that a rule runs over. The wire for the index x is laid `weight^x` times.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// Its index, which counts from 0.
    pub variable: u32,
    pub len: Sum,
    pub weight: u32,
}

/// Some inputs of a gate: one wire for each value of the spans.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub spans: Vec<Span>,
    pub wire: Wire,
}

/// A gate exists only where `column ≤ row + offset`. Row and column are positions among the axes.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub row: u32,
    pub column: u32,
    pub offset: Sum,
}

/// The indices at which there are wires.
#[derive(Clone, Default)]
pub(super) struct Region {
    /// The variable of each axis, whose extent is the axis' length.
    pub axes: Vec<u32>,
    pub triangle: Option<Triangle>,
}

/// One gate for each index of a region.
pub(super) struct Family {
    pub kind: Kind,
    pub region: Region,
    pub rules: Vec<Rule>,
}

/// A named box of wires.
pub(super) struct Port {
    pub name: String,
    pub shape: Vec<Sum>,
    /// The variable of each axis.
    pub axes: Vec<u32>,
    pub wire: Wire,
}

impl Span {
    /// The wires that it lays for each value of the other spans.
    pub fn copies(self, algebra: &mut Algebra) -> Sum {
        let weight = i64::from(self.weight);
        if weight == 1 {
            return self.len;
        }
        let power = algebra.power(weight, self.len);
        algebra.divide(power.plus(-1), (weight - 1).into()).quotient
    }
}

impl Rule {
    /// The rule that lays one wire.
    pub fn single(wire: Wire) -> Rule {
        let spans = Vec::new();
        Rule { spans, wire }
    }

    /// The number of wires.
    pub fn fan_in(&self, algebra: &mut Algebra) -> Sum {
        self.spans.iter().fold(1.into(), |product, span| {
            let copies = span.copies(algebra);
            if algebra.is_size(copies) {
                return algebra.multiply(product, copies);
            }
            assert!(
                algebra.is_size(product),
                "two nested `each` of one gate both vary in length; only one may"
            );
            algebra.multiply(copies, product)
        })
    }

    /// The variables of a family's axes, and then those of the spans.
    pub fn variables(&self, axes: &[u32]) -> Vec<u32> {
        let spans = self.spans.iter().map(|span| span.variable);
        axes.iter().copied().chain(spans).collect()
    }
}

impl Triangle {
    /// The triangle that says `bound ≥ 0`, if that is an inequality between two of these axes.
    fn of_bound(algebra: &mut Algebra, bound: Sum, axes: &[u32]) -> Option<Triangle> {
        let terms = algebra.terms(bound).iter();
        let mut indices = terms.filter(|term| algebra.has_variable(term.atom));
        let first = *indices.next()?;
        let second = *indices.next()?;
        let (row, column) = match (first.factor, second.factor, indices.next()) {
            (1, -1, None) => (first.atom, second.atom),
            (-1, 1, None) => (second.atom, first.atom),
            _ => return None,
        };
        let position = |atom| axes.iter().position(|&axis| Atom::Variable(axis) == atom);
        let unshifted = Triangle {
            row: position(row)? as u32,
            column: position(column)? as u32,
            offset: 0.into(),
        };
        let difference = unshifted.test(algebra, axes);
        let offset = algebra.subtract(bound, difference);
        Some(Triangle {
            offset,
            ..unshifted
        })
    }

    /// A sum that is at least 0 exactly within the triangle.
    pub fn test(self, algebra: &mut Algebra, axes: &[u32]) -> Sum {
        let [row, column] = [self.row, self.column].map(|at| Sum::of_variable(axes[at as usize]));
        let difference = algebra.subtract(row, column);
        algebra.add(difference, self.offset)
    }

    /// Of the known inequalities between two of these axes, the one that saves the most gates. A
    /// family can have only one.
    fn best(algebra: &mut Algebra, axes: &[u32]) -> Option<Triangle> {
        let variables = axes.iter().map(|&axis| &algebra.variables[axis as usize]);
        let bounds: Vec<Sum> = variables.flat_map(|x| &x.bounds).copied().collect();
        // The further below 0 a bound can fall, the larger is the corner that it cuts off.
        let with_corners = bounds.into_iter().filter_map(|bound| {
            let triangle = Triangle::of_bound(algebra, bound, axes)?;
            let low = algebra.range(bound).low;
            let cuts_something = !algebra.is_never_negative(low);
            cuts_something.then(|| (triangle, -algebra.sample(low)))
        });
        let (best, _) = with_corners.max_by_key(|&(_, corner)| corner)?;
        Some(best)
    }

    /// Whether the span's length follows one of its axes alone, and may turn negative there. The
    /// closed form for the wires cannot handle that.
    fn clips(self, algebra: &mut Algebra, span: &Span, axes: &[u32]) -> bool {
        let own_axes = [self.row, self.column].map(|at| axes[at as usize]);
        let variable = algebra.only_variable(span.len);
        let follows_own_axis = variable.is_some_and(|variable| own_axes.contains(&variable));
        follows_own_axis && !algebra.is_never_negative(span.len)
    }
}

impl Region {
    /// The region of a gate with these rules. Its axes are the variables that no span binds, the
    /// oldest (which is the outermost) first.
    pub fn of_rules(algebra: &mut Algebra, rules: &[Rule]) -> Region {
        let mut free = BTreeSet::new();
        for rule in rules {
            let mut note = |sum| {
                algebra.for_each_variable(sum, &mut |variable| {
                    if rule.spans.iter().all(|span| span.variable != variable) {
                        free.insert(variable);
                    }
                });
            };
            rule.spans.iter().for_each(|span| note(span.len));
            algebra.for_each_sum(rule.wire, &mut note);
        }
        let axes: Vec<u32> = free.into_iter().collect();
        let mut spans = rules.iter().flat_map(|rule| &rule.spans);
        let triangle = Triangle::best(algebra, &axes)
            .filter(|triangle| !spans.any(|span| triangle.clips(algebra, span, &axes)));
        Region { axes, triangle }
    }

    /// Roughly how many wires it has, for typical sizes.
    pub fn volume(&self, algebra: &Algebra) -> f64 {
        let length = |&axis: &u32| algebra.sample(algebra.extent(axis)) as f64;
        let of_box: f64 = self.axes.iter().map(length).product();
        // A triangle is taken to be half of its box.
        if self.triangle.is_some() {
            of_box / 2.0
        } else {
            of_box
        }
    }
}
