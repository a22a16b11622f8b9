//! Rules as text: a formula for people, and Python expressions for programs.
//!
//! A gate's indices are called `i0, i1, …`, and those of a rule's spans `j0, j1, …`.

use crate::{Atom, Expr, Family, FamilyId, Kind, Rule, Source};

/// Writes the expressions of one family.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    axes: u32,
    style: Style,
}

/// How a gate is written. Expressions are the same in both styles.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    /// `F7[i0,j0]`.
    Formula,
    /// `F(7, i0, j0)`.
    Python,
}

/// A term or the constant of a sum.
struct Summand {
    is_negative: bool,
    /// Without the sign.
    text: String,
}

impl Notation {
    pub(crate) fn of(family: &Family, style: Style) -> Notation {
        let axes = family.shape.len() as u32;
        Notation { axes, style }
    }

    /// An expression as the left operand of `//` or `%`.
    fn operand(self, expr: &Expr) -> String {
        match (expr.constant, &expr.terms[..]) {
            (0, [(Atom::Index(_), 1)]) => self.expr(expr),
            _ => format!("({})", self.expr(expr)),
        }
    }

    pub(crate) fn atom(self, atom: &Atom) -> String {
        match atom {
            Atom::Index(at) if *at < self.axes => format!("i{at}"),
            Atom::Index(at) => format!("j{}", at - self.axes),
            Atom::Quotient(x, by) => format!("{}//{by}", self.operand(x)),
            Atom::Remainder(x, by) => format!("{}%{by}", self.operand(x)),
            Atom::Digit { value, base, place } => {
                format!("digit({}, {base}, {})", self.expr(value), self.expr(place))
            }
        }
    }

    /// A term without its sign. `-x//2` and `3*x//2` would divide last, so quotients and remainders
    /// get brackets unless they stand alone.
    pub(crate) fn term(self, atom: &Atom, factor: i64) -> String {
        let text = match atom {
            Atom::Quotient(..) | Atom::Remainder(..) if factor != 1 => {
                format!("({})", self.atom(atom))
            }
            _ => self.atom(atom),
        };
        match factor.unsigned_abs() {
            1 => text,
            size => format!("{size}*{text}"),
        }
    }

    fn expr(self, expr: &Expr) -> String {
        let terms = expr.terms.iter().map(|(atom, factor)| Summand {
            is_negative: *factor < 0,
            text: self.term(atom, *factor),
        });
        let mut summands: Vec<Summand> = terms.collect();
        if expr.constant != 0 || summands.is_empty() {
            summands.push(Summand {
                is_negative: expr.constant < 0,
                text: expr.constant.unsigned_abs().to_string(),
            });
        }
        // Start with a positive summand if there is one: `7 - i0`, not `-i0 + 7`.
        if let Some(first) = summands.iter().position(|summand| !summand.is_negative) {
            summands[..=first].rotate_right(1);
        }
        let mut text = String::new();
        for summand in summands {
            if !text.is_empty() {
                text += if summand.is_negative { " - " } else { " + " };
            } else if summand.is_negative {
                text += "-";
            }
            text += &summand.text;
        }
        text
    }

    fn gate(self, family: FamilyId, index: &[Expr]) -> String {
        let index: Vec<String> = index.iter().map(|x| self.expr(x)).collect();
        match self.style {
            Style::Python if index.is_empty() => format!("F({family})"),
            Style::Python => format!("F({family}, {})", index.join(", ")),
            Style::Formula => format!("F{family}[{}]", index.join(",")),
        }
    }

    fn source(self, source: &Source) -> String {
        match source {
            Source::Constant(value) => u8::from(*value).to_string(),
            Source::Gate(family, index) => self.gate(*family, index),
            Source::Choice(test, yes, no) => {
                let yes = self.bracketed(yes);
                let test = self.expr(test);
                let no = self.source(no);
                format!("{yes} if {test} >= 0 else {no}")
            }
        }
    }

    fn bracketed(self, source: &Source) -> String {
        match source {
            Source::Choice(..) => format!("({})", self.source(source)),
            _ => self.source(source),
        }
    }

    fn rule(self, rule: &Rule) -> String {
        let mut text = self.bracketed(&rule.source);
        for (at, span) in rule.spans.iter().enumerate() {
            text += &format!(" for j{at} < {}", self.expr(&span.len));
            if span.weight > 1 {
                text += &format!(" ({}^j{at} times)", span.weight);
            }
        }
        text
    }
}

impl Family {
    /// The general gate of the family whose number is `id`, such as `F9[i0] = OR(F0[j0] for j0 < i0)`.
    pub fn formula(&self, id: FamilyId) -> String {
        let notation = Notation::of(self, Style::Formula);
        let gate = notation.gate(id, &self.axes());
        let rules: Vec<String> = self.rules.iter().map(|rule| notation.rule(rule)).collect();
        match self.kind {
            Kind::Input => format!("{gate} = INPUT"),
            kind => format!(
                "{gate} = {}({})",
                kind.name().to_uppercase(),
                rules.join(", ")
            ),
        }
    }

    /// The conditions on the indices of a gate, which all count from 0: `i0 < 8`, `i1 <= i0 - 1`.
    pub fn ranges(&self) -> Vec<String> {
        let sides = self.shape.iter().enumerate();
        let sides = sides.map(|(axis, len)| format!("i{axis} < {len}"));
        let corner = self.triangle.map(|triangle| {
            let bound = Expr::from(Atom::Index(triangle.row)) + triangle.offset.into();
            format!("i{} <= {}", triangle.column, self.python_expr(&bound))
        });
        sides.chain(corner).collect()
    }

    /// An expression of this family's rules, in Python.
    pub fn python_expr(&self, expr: &Expr) -> String {
        Notation::of(self, Style::Python).expr(expr)
    }

    /// A source of this family's rules, in Python.
    pub fn python_source(&self, source: &Source) -> String {
        Notation::of(self, Style::Python).source(source)
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::{Array, Index, all, any, at_least, build, each, output, weighted};

    #[test]
    fn operators_bind_as_in_python() {
        let written = |index: fn(Index) -> Index| {
            let circuit = build(1 << 20, |x| {
                output("y", Array::new(99, |i| x.at(index(i) + 1000) & x.at(0)));
            });
            let family = &circuit.families()[3];
            family.python_source(&family.rules[0].source)
        };
        assert_eq!(written(|i| -(i / 2)), "F(0, 1000 - (i0//2))");
        assert_eq!(written(|i| (-i) / 2), "F(0, (-i0)//2 + 1000)");
        assert_eq!(written(|i| (i + 1) % 5 * 3), "F(0, 3*((i0 + 1)%5) + 1000)");
        assert_eq!(
            written(|i| i.digit(3, i - 1)),
            "F(0, digit(i0, 3, i0 - 1) + 1000)"
        );
    }

    #[test]
    fn formulas_show_spans_weights_choices_and_triangles() {
        let circuit = build(8, |x| {
            let run = |i, j| all(each(j, i + 1, |k| x.at(k)) + x.get(j - 1));
            output(
                "runs",
                Array::new(8, |i| any(each(0, i + 1, |j| run(i, j)))),
            );
            output("large", at_least(5, weighted(3, 2, |i| x.at(i))));
        });
        let family = |id: u32| &circuit.families()[id as usize];
        assert_eq!(family(0).formula(0), "F0[i0] = INPUT");
        assert_eq!(
            family(3).formula(3),
            "F3[i0,i1] = AND(F0[i1 + j0] for j0 < i0 - i1 + 1, (F0[i1 - 1] if i1 - 1 >= 0 else 0))"
        );
        assert_eq!(family(3).ranges(), ["i0 < 8", "i1 < 8", "i1 <= i0"]);
        assert_eq!(
            family(5).formula(5),
            "F5[] = MAJORITY(F0[j0] for j0 < 3 (2^j0 times), 0 for j0 < 2)"
        );
    }
}
