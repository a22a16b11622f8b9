//! The families of one stage of a schema, whose sizes are formulas in its parameters.

use std::collections::BTreeSet;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::Label;
use super::writer::{Reading, Writer};
use crate::formula::algebra::{Algebra, Origin, Sum, Wire};
use crate::formula::draft::{Family, Port, Region, Rule};
use crate::schema;

/// What tells one origin from another.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Inputs,
    Port(String),
    /// A family as it would be written, but with no label.
    Family(schema::Family),
}

/// The draft of a family. It is written anew once it is known which families the ports need.
struct Labelled {
    family: Family,
    label: Label,
}

/// Every origin by its number. The inputs and the ports have no draft.
type Origins = IndexMap<Identity, Option<Labelled>, FixedState>;

pub struct StageTarget {
    origins: Origins,
    /// Writes the identities.
    writer: Writer,
}

/// Simplifies a rule, and puts its spans in the order in which a weak machine can count its wires.
///
/// Finding the k-th wire takes a division by the count of each span but the first. So a span whose
/// count is no constant times a power of two goes first. No gate depends on the order of its inputs.
fn settle(algebra: &mut Algebra, region: &Region, rule: &mut Rule) {
    rule.spans.sort_by_cached_key(|span| {
        let copies = span.copies(algebra);
        algebra.as_monomial(copies).is_some()
    });
    let in_triangle = region.triangle.map(|x| x.test(algebra, &region.axes));
    let mut facts: Vec<Sum> = in_triangle.into_iter().collect();
    for span in &rule.spans {
        let index = Sum::of_variable(span.variable);
        facts.push(algebra.subtract(span.len.plus(-1), index));
    }
    rule.wire = algebra.assuming(rule.wire, &facts);
}

impl StageTarget {
    pub fn new(parameters: Vec<String>) -> StageTarget {
        StageTarget {
            origins: [(Identity::Inputs, None)].into_iter().collect(),
            writer: Writer::new(parameters),
        }
    }

    /// The origin for a port of the round before.
    pub fn port(&mut self, name: &str) -> Origin {
        let identity = Identity::Port(name.to_owned());
        self.origins.insert_full(identity, None).0 as Origin
    }

    /// How a read of an origin is written, given the position of each family in the stage.
    fn reading(origins: &Origins, origin: Origin, position: impl Fn(Origin) -> usize) -> Reading {
        match &origins.keys()[origin as usize] {
            Identity::Inputs => Reading::Input,
            Identity::Port(name) => Reading::Port(name.clone()),
            Identity::Family(_) => Reading::Family(position(origin)),
        }
    }

    pub(super) fn add(
        &mut self,
        algebra: &mut Algebra,
        mut family: Family,
        label: Label,
    ) -> Origin {
        for rule in &mut family.rules {
            settle(algebra, &family.region, rule);
        }
        let reading = |origin| Self::reading(&self.origins, origin, |origin| origin as usize);
        let written = self.writer.family(algebra, &family, "", &reading);
        let entry = self.origins.entry(Identity::Family(written));
        let origin = entry.index() as Origin;
        entry.or_insert(Some(Labelled { family, label }));
        origin
    }

    /// The origins of the families that some port depends on, in ascending order.
    fn needed_families(&self, algebra: &Algebra, ports: &[Port]) -> Vec<Origin> {
        let mut unvisited = BTreeSet::new();
        let note_reads = |wire: Wire, unvisited: &mut BTreeSet<Origin>| {
            algebra.for_each_origin(wire, &mut |origin| unvisited.extend([origin]));
        };
        for port in ports {
            note_reads(port.wire, &mut unvisited);
        }
        // A family reads only earlier origins, so from the last one backwards each is met once.
        let mut needed = Vec::new();
        while let Some(origin) = unvisited.pop_last() {
            if let Some(Labelled { family, .. }) = &self.origins[origin as usize] {
                needed.push(origin);
                for rule in &family.rules {
                    note_reads(rule.wire, &mut unvisited);
                }
            }
        }
        needed.reverse();
        needed
    }

    /// Fills in the sizes, the families and the ports of a stage.
    pub(in crate::formula) fn finish(
        self,
        algebra: &mut Algebra,
        mut ports: Vec<Port>,
        stage: &mut schema::Stage,
    ) {
        for port in &mut ports {
            port.wire = algebra.assuming(port.wire, &[]);
        }
        let needed = self.needed_families(algebra, &ports);
        let position = |origin| needed.partition_point(|&earlier| earlier < origin);
        let reading = |origin| Self::reading(&self.origins, origin, position);
        let names = stage.parameters.iter().map(|x| x.name.clone());
        let mut writer = Writer::new(names.collect());
        for Labelled { family, label } in needed.iter().flat_map(|&at| &self.origins[at as usize]) {
            let written = writer.family(algebra, family, &label.block, &reading);
            stage.families.push(written);
        }
        for port in &ports {
            stage.ports.push(writer.port(algebra, port, &reading));
        }
        stage.sizes = writer.into_sizes();
    }
}
