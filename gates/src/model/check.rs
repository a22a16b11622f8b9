//! The invariants of the data model, tested on a circuit of unknown origin.
//!
//! Counting, numbering and simulation rely on all of them and test none. The checks run in an
//! order in which each may rely on those before it, so that checking itself cannot overflow.

use crate::model::bounds::Facts;
use crate::model::expr::place_value;
use crate::{Atom, Circuit, Expr, Family, Kind, Port, Rule, Source, Span};

/// The bound on every length and partial sum. The prover adds up to eight of them.
pub(crate) const MAGNITUDE: i64 = 1 << 59;
/// The most axes of a family or a port, and the most spans of a rule.
pub(crate) const AXES: usize = 32;
/// The deepest nesting of choices.
pub(crate) const CHOICE_DEPTH: usize = 200;
/// The deepest nesting of quotients, remainders and digits.
pub(crate) const ATOM_DEPTH: usize = 32;

/// Why a circuit is malformed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct Malformed {
    /// The family and its block, or the port.
    pub place: String,
    /// The invariant that fails.
    pub cause: String,
}

pub(crate) type Checked<T = ()> = Result<T, String>;

macro_rules! ensure {
    ($holds:expr, $($cause:tt)+) => {
        if !$holds {
            return Err(format!($($cause)+));
        }
    };
}
pub(crate) use ensure;

impl Circuit {
    /// Tests every invariant that the types document, and proves that no rule reads outside a
    /// family.
    pub fn check(&self) -> Result<(), Malformed> {
        self.check_fixed_families().map_err(|cause| Malformed {
            place: "circuit".to_owned(),
            cause,
        })?;
        for (id, family) in self.families.iter().enumerate() {
            check_family(family, &self.families[..id]).map_err(|cause| Malformed {
                place: format!("family {id} of block {:?}", family.block),
                cause,
            })?;
        }
        for port in self.outputs.iter().chain(&self.probes) {
            check_port(port, &self.families).map_err(|cause| Malformed {
                place: format!("port {:?}", port.name),
                cause,
            })?;
        }
        Ok(())
    }

    fn check_fixed_families(&self) -> Checked {
        let fixed = [(Kind::Input, 1), (Kind::Or, 0), (Kind::And, 0)];
        let matches = |(family, form): (&Family, (Kind, usize))| {
            (family.kind, family.shape.len()) == form && family.rules.is_empty()
        };
        ensure!(
            self.families.len() >= fixed.len() && self.families.iter().zip(fixed).all(matches),
            "it does not start with the inputs and the two constants"
        );
        Ok(())
    }
}

fn check_shape(shape: &[i64], least: i64) -> Checked {
    ensure!(shape.len() <= AXES, "more than {AXES} axes");
    for len in shape {
        ensure!((least..=MAGNITUDE).contains(len), "an axis of length {len}");
    }
    Ok(())
}

pub(crate) fn check_port(port: &Port, families: &[Family]) -> Checked {
    check_shape(&port.shape, 0)?;
    check_source(&port.source, &port.shape, families, 0)?;
    check_confined(Facts::of_box(&port.shape), &port.source, families)
}

pub(crate) fn check_family(family: &Family, earlier: &[Family]) -> Checked {
    check_shape(&family.shape, 1)?;
    if let Some(triangle) = family.triangle {
        let last = triangle.row.max(triangle.column) as usize;
        ensure!(
            triangle.row != triangle.column && last < family.shape.len(),
            "the triangle does not lie on two of the axes"
        );
        ensure!(
            (-MAGNITUDE..=MAGNITUDE).contains(&triangle.offset),
            "the triangle's offset is too large"
        );
    }
    for rule in &family.rules {
        check_rule(family, rule, earlier)?;
    }
    match family.kind {
        Kind::Input => ensure!(earlier.is_empty(), "a second family of inputs"),
        Kind::Not => ensure!(
            family.largest_fan_in() <= 1u8.into() && family.wires() == family.gates(),
            "a NOT gate needs exactly one input"
        ),
        Kind::FreeGroup => ensure!(
            reads_whole_letters(family),
            "a free-group gate needs three inputs for each letter"
        ),
        Kind::And | Kind::Or | Kind::Majority => {}
    }
    Ok(())
}

pub(crate) fn check_rule(family: &Family, rule: &Rule, earlier: &[Family]) -> Checked {
    check_spans(family, rule)?;
    check_source(&rule.source, &family.extents(rule), earlier, 0)?;
    check_confined(Facts::of_rule(family, rule), &rule.source, earlier)
}

/// Whether every gate's fan-in is a multiple of 3. Each rule of varying fan-in must give one by
/// itself, and the rules of fixed fan-in together.
fn reads_whole_letters(family: &Family) -> bool {
    const LETTER: u64 = Kind::WIRES_PER_LETTER as u64;
    let mut left_over = 0;
    for rule in &family.rules {
        let residue = |span: &Span| Some(span.copies_below(span.len.as_constant()?) % LETTER);
        let product = rule
            .spans
            .iter()
            .filter_map(residue)
            .fold(1, |x, y| x * y % LETTER);
        if product != 0 && rule.varying_length().is_some() {
            return false;
        }
        left_over += product;
    }
    left_over % LETTER == 0
}

pub(crate) fn check_spans(family: &Family, rule: &Rule) -> Checked {
    ensure!(rule.spans.len() <= AXES, "more than {AXES} spans");
    let varying = rule.spans.iter().filter(|span| !span.len.terms.is_empty());
    ensure!(varying.count() <= 1, "two spans of varying length");
    for (position, span) in rule.spans.iter().enumerate() {
        check_span(family, position, span)?;
    }
    Ok(())
}

fn check_span(family: &Family, position: usize, Span { len, weight }: &Span) -> Checked {
    ensure!(len.is_affine(), "a span's length is not affine");
    check_expr(len, &family.shape, 0)?;
    match (len.as_constant(), *weight) {
        (_, 0) => return Err("a span of weight 0".to_owned()),
        (Some(..=0), _) => return Err("a span that is always empty".to_owned()),
        (Some(_), 1) => {}
        (Some(len), weight) => {
            let heaviest = place_value(weight.into(), len - 1);
            ensure!(
                heaviest.is_some_and(|copies| copies <= MAGNITUDE),
                "a span's weights are too large"
            );
        }
        // The wires can be counted in closed form only in these two cases.
        (None, 1) => ensure!(
            family.sole_free_axis(len).is_some()
                || family.maximum(|index| -len.eval(index)) <= Some(0),
            "the length of the span j{position} can be negative, which it may be only if it depends \
             on a single axis, and that is not an axis of a triangle"
        ),
        (None, _) => return Err("a weighted span of varying length".to_owned()),
    }
    Ok(())
}

fn check_source(source: &Source, extents: &[i64], earlier: &[Family], depth: usize) -> Checked {
    ensure!(depth <= CHOICE_DEPTH, "choices are nested too deeply");
    match source {
        Source::Constant(_) => {}
        Source::Gate(id, index) => {
            let Some(family) = earlier.get(*id as usize) else {
                return Err(format!("it reads family {id}, which is not an earlier one"));
            };
            let given = index.len();
            let axes = family.shape.len();
            ensure!(
                given == axes,
                "it gives {given} indices to family {id}, which has {axes} axes"
            );
            for expr in index {
                check_expr(expr, extents, 0)?;
            }
        }
        Source::Choice(test, yes, no) => {
            check_expr(test, extents, 0)?;
            check_source(yes, extents, earlier, depth + 1)?;
            check_source(no, extents, earlier, depth + 1)?;
        }
    }
    Ok(())
}

fn check_confined(mut facts: Facts, source: &Source, families: &[Family]) -> Checked {
    ensure!(
        facts.is_confined(source, families),
        "a rule may read outside a family"
    );
    Ok(())
}

/// Whether `inner` keeps within the bound on magnitudes when `index` replaces its indices.
pub(crate) fn can_substitute(inner: &Source, index: &[Expr], extents: &[i64]) -> bool {
    let new_extent = |x| Ok(check_expr(x, extents, 0)? as i64 + 1);
    let Ok(new_extents) = index.iter().map(new_extent).collect::<Checked<Vec<_>>>() else {
        return false;
    };
    let mut fits = true;
    inner.for_each_expr(&mut |expr| fits &= check_expr(expr, &new_extents, 0).is_ok());
    fits
}

/// Returns a bound on the absolute value of the expression and of its partial sums.
pub(crate) fn check_expr(expr: &Expr, extents: &[i64], depth: usize) -> Checked<u64> {
    ensure!(depth <= ATOM_DEPTH, "an expression is nested too deeply");
    let inner = |expr| check_expr(expr, extents, depth + 1);
    let mut bound = expr.constant.unsigned_abs();
    for (atom, factor) in &expr.terms {
        let largest = match atom {
            Atom::Index(i) => match extents.get(*i as usize) {
                Some(extent) => (extent - 1).unsigned_abs(),
                None => return Err(format!("it uses index {i}, which does not exist")),
            },
            Atom::Quotient(_, by @ ..=0) | Atom::Remainder(_, by @ ..=0) => {
                return Err(format!("a division by {by}"));
            }
            Atom::Quotient(x, by) => inner(x)?.div_ceil(*by as u64),
            Atom::Remainder(x, by) => inner(x).map(|_| *by as u64)?,
            Atom::Digit { value, base, place } => {
                ensure!(*base >= 2, "a digit in base {base}");
                inner(value).and(inner(place)).map(|_| *base as u64)?
            }
        };
        ensure!(*factor != 0, "a term with coefficient 0");
        bound = bound.saturating_add(factor.unsigned_abs().saturating_mul(largest.max(1)));
    }
    ensure!(bound <= MAGNITUDE as u64, "an index could overflow");
    ensure!(
        expr.terms.is_sorted_by(|(a, _), (b, _)| a < b),
        "the terms of an expression are out of order"
    );
    Ok(bound)
}

#[cfg(test)]
mod tests {
    use crate::formula::{Array, any, block, build, each, output};
    use crate::samples::random_circuits;
    use crate::{Atom, Expr, Family, Kind, Source, Triangle};

    #[test]
    fn random_circuits_are_well_formed() {
        for circuit in random_circuits(400) {
            assert_eq!(circuit.check(), Ok(()));
        }
    }

    #[test]
    fn each_fault_is_named() {
        fn read(family: &mut Family, index: impl Into<Expr>) {
            family.rules[0].source = Source::Gate(0, vec![index.into()]);
        }
        fn index(i: u32) -> Expr {
            Atom::Index(i).into()
        }
        type Fault = fn(&mut Family);
        let faults: [(Fault, &str); 15] = [
            (|f| f.rules[0].spans[0].len = 0.into(), "always empty"),
            (|f| f.shape[0] = 0, "an axis of length 0"),
            (|f| f.shape[0] = 9, "read outside"),
            (|f| f.kind = Kind::Input, "second family"),
            (|f| f.kind = Kind::Not, "exactly one input"),
            (|f| f.kind = Kind::FreeGroup, "three inputs"),
            (|f| f.rules[0].spans[0].weight = 2, "weighted span"),
            (|f| f.rules[0].source = Source::Gate(3, vec![]), "earlier"),
            (|f| f.rules[0].source = Source::Gate(0, vec![]), "0 indices"),
            (|f| read(f, index(2)), "index 2"),
            (|f| read(f, index(0) * i64::MAX), "overflow"),
            (
                |f| read(f, Atom::Quotient(index(0).into(), 0)),
                "division by 0",
            ),
            (
                |f| {
                    let halve = |x: Expr, _| Expr::from(Atom::Quotient(x.into(), 2));
                    read(f, (0..40).fold(index(0), halve))
                },
                "too deeply",
            ),
            (
                |f| {
                    f.shape.push(4);
                    f.rules[0].spans[0].len = index(0) - index(1);
                },
                "can be negative",
            ),
            (
                |f| {
                    f.triangle = Some(Triangle {
                        row: 0,
                        column: 1,
                        offset: 0,
                    })
                },
                "two of the axes",
            ),
        ];
        let circuit = build(8, |x| {
            let prefix = |i| any(each(0, i + 1, |j| x.at(j)));
            output("or", block("prefix", || Array::new(8, prefix)));
        });
        assert_eq!(circuit.check(), Ok(()));
        for (fault, cause) in faults {
            let mut broken = circuit.clone();
            fault(&mut broken.families[3]);
            let message = broken.check().unwrap_err().to_string();
            assert!(message.starts_with("family 3 of block \"prefix\""));
            assert!(message.contains(cause), "{message}");
        }
    }
}
