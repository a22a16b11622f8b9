//! Which words with tower exponents share a circuit. Those whose length and nodes lie within the
//! same doubling go through the least circuit that takes them all.

use std::collections::BTreeMap;

use super::failure::{Failure, Outcome};

/// A length, and the nodes of a power circuit.
pub(super) type Size = (u64, u64);

/// Circuits up to this size are all alike in cost.
const SMALL: Size = (8, 16);

/// The class of a size.
pub(super) fn doubling((n, nodes): Size) -> Size {
    (
        n.max(SMALL.0).next_power_of_two(),
        nodes.max(SMALL.1).next_power_of_two(),
    )
}

/// Calls `send` with the size and the numbers of each class of words. Where it returns false,
/// because that circuit passes a limit, each size of the class is sent on its own.
pub(super) fn send_by_class(
    words: impl IntoIterator<Item = (usize, Size)>,
    mut send: impl FnMut(Size, Vec<usize>) -> Result<bool, Failure>,
) -> Outcome {
    let mut classes: BTreeMap<Size, BTreeMap<Size, Vec<usize>>> = BTreeMap::new();
    for (number, size) in words {
        let class = classes.entry(doubling(size)).or_default();
        class.entry(size).or_default().push(number);
    }
    for class in classes.into_values() {
        let largest = class.keys().fold((1, 1), |most, size| {
            (size.0.max(most.0), size.1.max(most.1))
        });
        let all = class.values().flatten().copied().collect();
        if !send(largest, all)? && class.len() > 1 {
            for (size, alike) in class {
                send(size, alike)?;
            }
        }
    }
    Ok(())
}
