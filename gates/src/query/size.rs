//! The size and depth of a whole circuit, and where they are spent.
//!
//! Everything here is a sum or a maximum over families, so it costs the same at every input length.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use num_bigint::BigUint;

use crate::{Circuit, Family, Kind};

/// What some families amount to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Their gates, the two constants included.
    pub gates: BigUint,
    /// The sum of the gates' fan-ins.
    pub wires: BigUint,
    /// How many families there are.
    pub families: usize,
    /// The most inputs of any one gate.
    pub largest_fan_in: BigUint,
    /// The longest path from the inputs that ends in one of them; but see [`Size::by_level`].
    pub depth: u32,
}

impl AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, other: &Tally) {
        self.gates += &other.gates;
        self.wires += &other.wires;
        self.families += other.families;
        if other.largest_fan_in > self.largest_fan_in {
            self.largest_fan_in.clone_from(&other.largest_fan_in);
        }
        self.depth = self.depth.max(other.depth);
    }
}

/// The exact counts of a circuit. The inputs are neither gates nor a counted family.
#[derive(Clone, Debug)]
pub struct Size<'a> {
    /// The number of gates.
    pub gates: BigUint,
    /// The sum of their fan-ins.
    pub wires: BigUint,
    /// The longest path through the families. Inputs have depth 0, and the constants depth 1.
    pub depth: u32,
    /// The most MAJORITY gates on a path through the families.
    pub majority_depth: u32,
    /// The depth if NOT gates do not count.
    pub depth_without_not: u32,
    /// The number of families of gates.
    pub families: usize,
    /// The most inputs of any one gate.
    pub largest_fan_in: BigUint,
    parts: Vec<(&'a Family, Tally)>,
}

impl<'a> Size<'a> {
    /// The tallies of the groups into which `key` sorts the families.
    pub fn by<K: Ord>(&self, key: impl Fn(&'a Family, &Tally) -> K) -> BTreeMap<K, Tally> {
        let mut groups = BTreeMap::<K, Tally>::new();
        for (family, tally) in &self.parts {
            *groups.entry(key(family, tally)).or_default() += tally;
        }
        groups
    }

    /// By type of gate.
    pub fn by_kind(&self) -> BTreeMap<Kind, Tally> {
        self.by(|family, _| family.kind)
    }

    /// By the full path of nested blocks.
    pub fn by_block(&self) -> BTreeMap<&'a str, Tally> {
        self.by(|family, _| &family.block[..])
    }

    /// By depth.
    pub fn by_layer(&self) -> BTreeMap<u32, Tally> {
        self.by(|_, tally| tally.depth)
    }

    /// By level. Here a depth is what the level adds to the greatest depth of the levels before
    /// it, so the depths sum to the circuit's.
    pub fn by_level(&self) -> BTreeMap<u32, Tally> {
        let mut levels = self.by(|family, _| family.level);
        let mut reached = 0;
        for level in levels.values_mut() {
            level.depth = level.depth.saturating_sub(reached);
            reached += level.depth;
        }
        levels
    }
}

/// The most gates on a path that ends in a family, by which gates count.
#[derive(Clone, Copy, Default)]
struct Depths {
    all: u32,
    majority: u32,
    without_not: u32,
}

impl Depths {
    /// Each maximum may belong to another path.
    fn max(self, other: Depths) -> Depths {
        Depths {
            all: self.all.max(other.all),
            majority: self.majority.max(other.majority),
            without_not: self.without_not.max(other.without_not),
        }
    }

    /// With one more gate at the end of every path.
    fn through(self, kind: Kind) -> Depths {
        Depths {
            all: self.all + 1,
            majority: self.majority + u32::from(kind == Kind::Majority),
            without_not: self.without_not + u32::from(kind != Kind::Not),
        }
    }
}

impl Circuit {
    /// The depths of every family.
    fn depths(&self) -> Vec<Depths> {
        let mut depths = vec![Depths::default()];
        for family in &self.families[1..] {
            let mut deepest = Depths::default();
            for rule in &family.rules {
                rule.source
                    .for_each_family(&mut |read| deepest = deepest.max(depths[read as usize]));
            }
            depths.push(deepest.through(family.kind));
        }
        depths
    }

    /// Counts gates, wires and depth, without visiting a gate.
    pub fn size(&self) -> Size<'_> {
        let mut total = Tally::default();
        let mut deepest = Depths::default();
        let mut parts = Vec::new();
        // The first family is the inputs.
        for (family, depths) in self.families.iter().zip(self.depths()).skip(1) {
            let tally = Tally {
                gates: family.gates(),
                wires: family.wires(),
                families: 1,
                largest_fan_in: family.largest_fan_in(),
                depth: depths.all,
            };
            deepest = deepest.max(depths);
            total += &tally;
            parts.push((family, tally));
        }
        Size {
            gates: total.gates,
            wires: total.wires,
            depth: total.depth,
            majority_depth: deepest.majority,
            depth_without_not: deepest.without_not,
            families: total.families,
            largest_fan_in: total.largest_fan_in,
            parts,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Kind;
    use crate::formula::{any, at_least, block, build, output, set_level};

    #[test]
    fn breakdowns_of_a_small_circuit() {
        let circuit = build(5, |x| {
            let negated = block("negate", || x.map(|bit| !bit));
            set_level(1);
            let most = block("count", || at_least(4, negated));
            set_level(2);
            output("some", any(x));
            output("most", most);
        });
        let size = circuit.size();
        // Two constants, five NOTs, a MAJORITY of five wires and two zeros, and an OR of five.
        assert_eq!((&size.gates, &size.wires), (&9u8.into(), &17u8.into()));
        assert_eq!((size.depth, size.families), (2, 5));
        // The path from a constant into the MAJORITY has no NOT.
        assert_eq!((size.majority_depth, size.depth_without_not), (1, 2));
        assert_eq!(size.largest_fan_in, 7u8.into());
        assert_eq!(size.by_kind()[&Kind::Or].gates, 2u8.into());
        assert_eq!(size.by_block()["negate"].wires, 5u8.into());
        assert_eq!(size.by_layer()[&1].gates, 8u8.into());
        let depths: Vec<u32> = size.by_level().values().map(|level| level.depth).collect();
        assert_eq!(depths, [1, 1, 0]);
    }
}
