//! Expands the source of a rule or a port. A read of a port is replaced by that port's own source.

use super::LaidRound;
use super::cases::{Cases, Step};
use super::sums::small;
use crate::model::check::Checked;
use crate::schema::{self, Sum};
use crate::{Circuit, Expr, Family, FamilyId, Source};

const ZERO: Source = Source::Constant(false);

/// What the names and the indices of a source stand for.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub laid: &'a LaidRound<'a>,
    pub axes: &'a [Expr],
    pub spans: &'a [Expr],
}

impl<'a> Frame<'a> {
    pub(super) fn of_axes(laid: &'a LaidRound<'a>, axes: &'a [Expr]) -> Self {
        let spans = &[];
        Frame { laid, axes, spans }
    }

    fn exprs(&self, sums: &[Sum], cases: &mut Cases) -> Step<Vec<Expr>> {
        sums.iter().map(|sum| self.expr(sum, cases)).collect()
    }
}

/// What a source can read.
pub(super) struct Reads<'a> {
    pub families: &'a [Family],
    /// The round whose ports it reads.
    pub before: Option<&'a LaidRound<'a>>,
}

impl Reads<'_> {
    pub(super) fn source(
        &self,
        source: &schema::Source,
        frame: Frame,
        cases: &mut Cases,
    ) -> Checked<Source> {
        cases.split(&|cases| match source {
            schema::Source::Constant(value) => Ok(Source::Constant(*value)),
            schema::Source::Input(index) => {
                self.gate(Circuit::INPUTS, std::slice::from_ref(index), frame, cases)
            }
            schema::Source::Gate(family, index) => match frame.laid.ids[*family] {
                Some(id) => self.gate(id, index, frame, cases),
                None => Ok(ZERO),
            },
            schema::Source::Port(name, index) => self.port(name, index, frame, cases),
            schema::Source::Choice(test, yes, no) => {
                let test = frame.expr(test, cases)?;
                let chosen = if cases.decide(test)? { yes } else { no };
                Ok(self.source(chosen, frame, cases)?)
            }
        })
    }

    fn gate(&self, id: FamilyId, index: &[Sum], frame: Frame, cases: &mut Cases) -> Step<Source> {
        let index = frame.exprs(index, cases)?;
        Ok(cases.confine(id, index, self.families)?)
    }

    fn port(&self, name: &str, index: &[Sum], frame: Frame, cases: &mut Cases) -> Step<Source> {
        let Some(before) = self.before else {
            return Ok(ZERO);
        };
        let Some(port) = before.round.port(name, index.len())? else {
            return Ok(ZERO);
        };
        let shape = before.round.shape(&port.shape)?;
        if shape.contains(&0.into()) {
            return Ok(ZERO);
        }
        let index = frame.exprs(index, cases)?;
        for (x, len) in index.iter().zip(&shape) {
            let room = Expr::from(small(len)? - 1) - x.clone();
            if !(cases.decide(x.clone())? && cases.decide(room)?) {
                return Ok(ZERO);
            }
        }
        let source = self.source(&port.source, Frame::of_axes(before, &index), cases);
        Ok(source.map_err(|cause| format!("through the port {name:?}: {cause}"))?)
    }
}
