//! From a [`Spec`] to the generator that builds it, and to what its inputs can take.

use britton_circuits::{ConjugacyPlan, Plan, Request, Shape, SolitarOutput, SolitarPlan};

use super::spec::{Problem, Spec};
use crate::encoding::class_of;
use crate::encoding::{Form, InputSpec};
use crate::error::{Error, Result, Term};
use crate::{Block, Rings};

/// A letter has a wire for its sign, and two for its generator.
const LETTER_WIRES: i64 = 3;

/// The names and shapes of a circuit's inputs, in order.
pub(super) type InputPorts = Vec<(&'static str, Vec<i64>)>;

/// A circuit whose parameters have been accepted, but which is not yet built.
pub(super) enum Design {
    WordProblem(Plan),
    Solitar {
        plan: SolitarPlan,
        output: SolitarOutput,
        expand_oracle: bool,
    },
    Conjugacy(ConjugacyPlan),
    Block(Block, britton_circuits::Group, Shape),
    /// The schema of the spec at this n, which must have these inputs.
    Uniform {
        n: u64,
        inputs: InputPorts,
    },
}

impl Design {
    pub(super) fn new(spec: &Spec) -> Result<Design> {
        spec.check_options()?;
        let n = (spec.length).ok_or_else(|| Error::new(format!("{spec} needs a length")))?;
        if spec.is_uniform() {
            let inputs = spec.uniform_inputs(n)?;
            return Ok(Design::Uniform { n, inputs });
        }
        let request = Request {
            group: spec.group.for_circuits()?,
            n,
            nodes: spec.nodes,
            rings: spec.rings.map(Rings::for_circuits),
            general: spec.general,
        };
        let design = match &spec.problem {
            Problem::Words if spec.is_solitar() => Design::of_solitar(spec, request),
            Problem::Words => {
                let form = britton_circuits::Form {
                    given_nodes: spec.towers,
                    reduces: spec.reduced,
                };
                Plan::of_form(request, form).map(Design::WordProblem)
            }
            Problem::Conjugacy => ConjugacyPlan::new(request, None).map(Design::Conjugacy),
            Problem::ConjugateTo(text) => {
                let word = spec.group.parse(text);
                let word = word.map_err(|error| error.within(Term::ConjugateTo))?;
                ConjugacyPlan::new(request, Some(class_of(&word)?)).map(Design::Conjugacy)
            }
            Problem::Formula(name) => {
                return Err(Error::new(format!("only its own formula can build {name}")));
            }
            &Problem::Block(block) => {
                let shape = block.0.shape(n, spec.nodes);
                shape.map(|shape| Design::Block(block, request.group, shape))
            }
        };
        design.map_err(Error::of_generator)
    }

    fn of_solitar(spec: &Spec, request: Request) -> Result<Design, britton_circuits::Error> {
        let output = match spec.result_nodes {
            Some(nodes) => SolitarOutput::ReducedWithin(nodes),
            None if spec.reduced => SolitarOutput::Reduced,
            None => SolitarOutput::Verdict,
        };
        Ok(Design::Solitar {
            plan: SolitarPlan::new(request.group, request.n, spec.solitar_nodes())?,
            output,
            expand_oracle: spec.expand_oracle,
        })
    }

    pub(super) fn inputs(&self) -> u64 {
        match self {
            Design::WordProblem(plan) => plan.inputs(),
            Design::Solitar { plan, .. } => plan.inputs(),
            Design::Conjugacy(plan) => plan.inputs(),
            Design::Block(block, group, shape) => block.0.inputs(*group, *shape),
            Design::Uniform { inputs, .. } => {
                let wires = |(_, shape): &(_, Vec<i64>)| shape.iter().product::<i64>() as u64;
                inputs.iter().map(wires).sum()
            }
        }
    }

    /// The names and shapes of the inputs, in order. `spec` is the one that it was made from.
    pub(super) fn input_ports(&self, spec: &Spec) -> InputPorts {
        let n = spec.length.unwrap_or(0) as i64;
        // A signed digit has |q| − 1 wires for each sign.
        let digit = 2 * (spec.group.base() - 1);
        let nodes = |count: i64| ("nodes", vec![count, count, digit]);
        match (self, spec.towers.map(|count| count as i64)) {
            (Design::Block(block, group, shape), _) => block.0.input_ports(*group, *shape),
            (Design::Uniform { inputs, .. }, _) => inputs.clone(),
            (Design::Solitar { plan, .. }, _) => {
                let count = plan.nodes() as i64;
                vec![nodes(count), ("syllables", vec![n, 1 + count * digit])]
            }
            (_, Some(count)) => vec![nodes(count), ("letters", vec![n, LETTER_WIRES + count])],
            _ if spec.problem == Problem::Conjugacy => {
                vec![
                    ("first", vec![n, LETTER_WIRES]),
                    ("second", vec![n, LETTER_WIRES]),
                ]
            }
            _ => vec![("letters", vec![n, LETTER_WIRES])],
        }
    }

    /// The most nodes that the power circuit holds, if there is one.
    pub(super) fn capacity(&self) -> Option<u64> {
        match self {
            Design::WordProblem(plan) => Some(plan.nodes()),
            Design::Solitar { plan, .. } => Some(plan.nodes()),
            Design::Conjugacy(plan) => Some(plan.nodes()),
            Design::Block(..) | Design::Uniform { .. } => None,
        }
    }

    /// `spec` is the one that it was made from.
    pub(super) fn build(&self, spec: &Spec) -> Result<britton_gates::Circuit> {
        Ok(match *self {
            Design::WordProblem(ref plan) => plan.build(),
            Design::Solitar {
                plan,
                output,
                expand_oracle,
            } => plan.build(output, expand_oracle),
            Design::Conjugacy(ref plan) => plan.build(),
            Design::Block(block, group, shape) => block.0.build(group, shape),
            Design::Uniform { n, .. } => spec.expand(n)?,
        })
    }
}

impl Spec {
    /// Refuses what [`Self::build`] would refuse, without its cost. An open length counts as 1.
    /// What goes wrong inside a [schema](Self::schema) at this length shows only when it is built.
    pub fn check(&self) -> Result<()> {
        if self.is_uniform() {
            self.schema()?;
        }
        Design::new(&self.clone().with_length(self.length.unwrap_or(1))).map(drop)
    }

    /// What its circuits can take. Unless they must be `exact`, an open length also leaves open
    /// whether large exponents enter as a power circuit.
    pub(crate) fn input_spec(&self, exact: bool) -> InputSpec {
        let is_open = self.problem == Problem::Words && self.length.is_none() && !exact;
        let (form, nodes) = match self.towers {
            _ if self.is_solitar() => (Form::Syllables, self.nodes),
            Some(nodes) => (Form::Towers, Some(nodes)),
            None if is_open => (Form::LettersOrTowers, None),
            None => (Form::Letters, None),
        };
        InputSpec {
            group: self.group,
            form,
            length: self.length,
            nodes,
            solver: self.solver(),
        }
    }

    /// Whether a lower budget of nodes would give a smaller circuit for the same inputs.
    pub(super) fn can_shrink(&self) -> bool {
        let capacity = |spec: &Spec| Design::new(spec).ok()?.capacity();
        let least = capacity(&self.clone().with_nodes(1));
        !self.is_solitar() && least.is_some() && least < capacity(self)
    }
}
