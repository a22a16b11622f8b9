//! Families of gates, and the rules that wire them.

use crate::{Circuit, Expr};

/// A family's position in its circuit. A family reads only earlier ones.
pub type FamilyId = u32;

/// The type of all gates of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The circuit's inputs, which are not counted as gates.
    Input,
    /// The negation of its one input.
    Not,
    /// 1 if no input is 0.
    And,
    /// 1 if some input is 1.
    Or,
    /// 1 if more inputs are 1 than 0.
    Majority,
    /// The oracle for the word problem of a free group. Each three inputs are a letter: 1 for an
    /// inverse, then the generator's number, low bit first, with 0 for none. The gate is 1 if the
    /// word reduces freely to the empty word.
    FreeGroup,
}

impl Kind {
    /// The inputs of a free-group gate that make up one letter.
    pub(crate) const WIRES_PER_LETTER: usize = 3;

    /// Its name in files and reports.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Input => "input",
            Kind::Not => "not",
            Kind::And => "and",
            Kind::Or => "or",
            Kind::Majority => "majority",
            Kind::FreeGroup => "free-group",
        }
    }
}

/// Where one wire comes from, as a function of the indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The gate of [`Circuit::ZERO`](crate::Circuit::ZERO) or [`Circuit::ONE`](crate::Circuit::ONE).
    Constant(bool),
    /// The gate of a family at one index per axis.
    Gate(FamilyId, Vec<Expr>),
    /// The first source where the expression is at least 0, the second elsewhere.
    Choice(Expr, Box<Source>, Box<Source>),
}

impl Source {
    /// Calls `visit` on every family that may be read, with its index expressions.
    pub fn for_each_read(&self, visit: &mut dyn FnMut(FamilyId, &[Expr])) {
        match self {
            Source::Constant(_) => {}
            Source::Gate(family, index) => visit(*family, index),
            Source::Choice(_, yes, no) => {
                yes.for_each_read(visit);
                no.for_each_read(visit);
            }
        }
    }

    /// Calls `visit` on every family that may be read, those of the constants included.
    pub fn for_each_family(&self, visit: &mut dyn FnMut(FamilyId)) {
        match self {
            Source::Constant(false) => visit(Circuit::ZERO),
            Source::Constant(true) => visit(Circuit::ONE),
            Source::Gate(family, _) => visit(*family),
            Source::Choice(_, yes, no) => {
                yes.for_each_family(visit);
                no.for_each_family(visit);
            }
        }
    }

    /// Calls `visit` on every expression, tests included.
    pub fn for_each_expr(&self, visit: &mut dyn FnMut(&Expr)) {
        match self {
            Source::Constant(_) => {}
            Source::Gate(_, index) => index.iter().for_each(visit),
            Source::Choice(test, yes, no) => {
                visit(test);
                yes.for_each_expr(visit);
                no.for_each_expr(visit);
            }
        }
    }

    /// The constant or the gate that is chosen at the given indices; never a choice.
    pub fn resolve(&self, indices: &[i64]) -> &Source {
        match self {
            Source::Choice(test, yes, _) if test.eval(indices) >= 0 => yes.resolve(indices),
            Source::Choice(_, _, no) => no.resolve(indices),
            leaf => leaf,
        }
    }

    /// The constants and reads among which it chooses, in the order of [`Source::map_leaves`].
    pub(crate) fn leaves(&self) -> Vec<&Source> {
        match self {
            Source::Choice(_, yes, no) => [yes.leaves(), no.leaves()].concat(),
            leaf => vec![leaf],
        }
    }

    /// Replaces every constant and every read by what `leaf` makes of it.
    pub(crate) fn map_leaves(&self, leaf: &mut dyn FnMut(&Source) -> Source) -> Source {
        match self {
            Source::Choice(test, yes, no) => {
                Source::choice(test.clone(), yes.map_leaves(leaf), no.map_leaves(leaf))
            }
            other => leaf(other),
        }
    }

    /// A choice, unless both sides are the same.
    pub(crate) fn choice(test: Expr, yes: Source, no: Source) -> Source {
        if yes == no {
            yes
        } else {
            Source::Choice(test, Box::new(yes), Box::new(no))
        }
    }

    /// [`Expr::substitute`] throughout, dropping the choices that the extents decide.
    pub fn substitute(
        &self,
        value: &dyn Fn(u32) -> Option<Expr>,
        extent: &dyn Fn(u32) -> i64,
    ) -> Source {
        let inner = |source: &Source| source.substitute(value, extent);
        match self {
            Source::Constant(_) => self.clone(),
            Source::Gate(family, index) => Source::Gate(
                *family,
                index.iter().map(|x| x.substitute(value, extent)).collect(),
            ),
            Source::Choice(test, yes, no) => {
                let test = test.substitute(value, extent);
                match test.range(extent) {
                    (0.., _) => inner(yes),
                    (_, ..0) => inner(no),
                    _ => Source::choice(test, inner(yes), inner(no)),
                }
            }
        }
    }
}

/// One index that a rule runs over, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// How many values the index takes; none where this is negative. It is affine in the family's
    /// axes. If it is negative for a gate that exists, it depends on one axis only, which is not
    /// in the triangle. A constant length is positive.
    pub len: Expr,
    /// The wire for index `x` is laid `weight^x` times. Above 1, the length is a constant.
    pub weight: u32,
}

impl Span {
    /// Its greatest length for any gate in a box of this shape.
    pub(crate) fn longest(&self, shape: &[i64]) -> i64 {
        let (_, high) = self.len.range(&|axis| shape[axis as usize]);
        high.max(0) as i64
    }
}

/// Some of a gate's inputs: one wire for each value of the spans, the last running fastest.
/// Copies of a wire, from weights, follow it directly.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    /// At most one of them has a length that is not constant.
    pub spans: Vec<Span>,
    /// A function of the family's axes and then the spans' indices.
    pub source: Source,
}

impl Rule {
    /// The rule that lays one wire.
    pub(crate) fn single(source: Source) -> Rule {
        Rule {
            spans: Vec::new(),
            source,
        }
    }
}

/// Cuts a corner off a family's box: a gate exists only where `column ≤ row + offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Triangle {
    /// The axis that bounds the other from above. It may come before or after it.
    pub row: u32,
    /// The axis that is bounded.
    pub column: u32,
    /// How far the column may exceed the row.
    pub offset: i64,
}

impl Triangle {
    /// An expression that is at least 0 exactly where `index` lies in the triangle.
    pub fn test(&self, index: &[Expr]) -> Expr {
        index[self.row as usize].clone() - index[self.column as usize].clone() + self.offset.into()
    }
}

/// Gates of one type, indexed by a box and wired by the same rules.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    /// The type of the gates.
    pub kind: Kind,
    /// The length of each axis, at least 1. Gates are numbered with the last axis fastest.
    pub shape: Vec<i64>,
    /// The part of the box that has gates, if not all of it.
    pub triangle: Option<Triangle>,
    /// A gate's inputs are those of the first rule, then those of the second, and so on.
    pub rules: Vec<Rule>,
    /// The level of the construction that the family belongs to.
    pub level: u32,
    /// The nested blocks that it belongs to, outermost first, joined by `/`.
    pub block: String,
}

impl Family {
    /// The expressions that stand for a gate's own indices.
    pub fn axes(&self) -> Vec<Expr> {
        Expr::indices(self.shape.len())
    }

    /// A NOT gate behind each gate of this family, whose number is `id`.
    pub(crate) fn negation(&self, id: FamilyId) -> Family {
        Family {
            kind: Kind::Not,
            shape: self.shape.clone(),
            triangle: self.triangle,
            rules: vec![Rule::single(Source::Gate(id, self.axes()))],
            level: self.level,
            block: self.block.clone(),
        }
    }

    /// The extent of every index of a rule: the shape, then each span's greatest length.
    pub fn extents(&self, rule: &Rule) -> Vec<i64> {
        let spans = rule.spans.iter().map(|span| span.longest(&self.shape));
        self.shape.iter().copied().chain(spans).collect()
    }
}
