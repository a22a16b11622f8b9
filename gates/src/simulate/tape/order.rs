//! The order of the interpreter's instructions, and the slots that hold their results.
//!
//! Two things cost more than the logic: a slot that has left the cache, and a jump to the code of
//! another function. The order of the families keeps results fairly close to their readers. Within
//! a window of that order, gates with the same function are run together.

use super::net::{Gate, Net};

/// How many gates may change places.
const WINDOW: usize = 8192;

/// One gate: the slots of its three operands, and of its result.
pub(super) type Instruction = [u32; 4];

pub(super) struct Program {
    /// Truth tables, each with the number of consecutive instructions that use it.
    pub runs: Vec<(u8, u32)>,
    /// Slot 0 holds zeros, and the inputs start in the slots after it.
    pub slots: usize,
    /// The slot of each output, and whether it is negated.
    pub outputs: Vec<(usize, bool)>,
}

/// For each truth table, the order of operands that gives the least table, and that table.
fn canonical_forms() -> Vec<(u8, [usize; 3])> {
    let orders = [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];
    let permuted = |table: u8, order: [usize; 3]| {
        let old_row = |row: u8| (0..3).map(|at| (row >> at & 1) << order[at]).sum::<u8>();
        (
            (0..8).map(|row| (table >> old_row(row) & 1) << row).sum(),
            order,
        )
    };
    let least = |table| orders.map(|order| permuted(table, order)).into_iter().min();
    (0..=255).filter_map(least).collect()
}

/// Reorders a window, always taking the function that the most gates are ready for.
fn group(window: &mut [u32], gates: &[Gate], table: impl Fn(u32) -> u8, places: &mut [u32]) {
    const NONE: u32 = u32::MAX;
    // Readers are linked lists of operands, which are numbered 3 · place + position.
    let (mut first, mut next) = (vec![NONE; window.len()], vec![NONE; 3 * window.len()]);
    let mut waiting = vec![0u8; window.len()];
    let mut ready = vec![Vec::new(); 256];
    for (at, &gate) in window.iter().enumerate() {
        places[gate as usize] = at as u32;
        for (position, read) in gates[gate as usize].operands().enumerate() {
            if window.get(places[read] as usize) == Some(&(read as u32)) {
                let link = 3 * at + position;
                next[link] = std::mem::replace(&mut first[places[read] as usize], link as u32);
                waiting[at] += 1;
            }
        }
        if waiting[at] == 0 {
            ready[table(gate) as usize].push(at);
        }
    }
    let mut tables: Vec<usize> = window.iter().map(|&gate| table(gate).into()).collect();
    tables.sort_unstable();
    tables.dedup();
    let mut order = Vec::with_capacity(window.len());
    while order.len() < window.len()
        && let Some(&chosen) = tables.iter().max_by_key(|&&table| ready[table].len())
    {
        let mut taken = 0;
        while let Some(&at) = ready[chosen].get(taken) {
            order.push(window[at]);
            let mut link = first[at];
            while link != NONE {
                let reader = link as usize / 3;
                waiting[reader] -= 1;
                if waiting[reader] == 0 {
                    ready[table(window[reader]) as usize].push(reader);
                }
                link = next[link as usize];
            }
            taken += 1;
        }
        ready[chosen].clear();
    }
    window.copy_from_slice(&order);
}

impl Program {
    /// Without `grouped` the gates keep their order, which is quicker to make and slower to run.
    pub fn new(net: &Net, grouped: bool) -> (Program, Vec<Instruction>) {
        let forms = canonical_forms();
        let form = |gate: u32| forms[net.gates[gate as usize].table as usize];
        let mut readers = net.readers();
        let gates = 1 + net.inputs as u32..net.gates.len() as u32;
        let mut order: Vec<u32> = gates.filter(|&gate| readers[gate as usize] > 0).collect();
        let mut places = vec![u32::MAX; net.gates.len()];
        for window in order.chunks_mut(WINDOW).filter(|_| grouped) {
            group(window, &net.gates, |gate| form(gate).0, &mut places);
        }

        let mut free = Vec::new();
        let mut slot_of: Vec<u32> = (0..net.gates.len() as u32).collect();
        let mut program = Program {
            runs: Vec::new(),
            slots: 1 + net.inputs,
            outputs: Vec::new(),
        };
        let mut instructions = Vec::with_capacity(order.len());
        for number in order {
            let (gate, (table, positions)) = (net.gates[number as usize], form(number));
            for read in gate.operands() {
                readers[read] -= 1;
                if readers[read] == 0 {
                    free.push(slot_of[read]);
                }
            }
            // The slot that was freed last is the likeliest to be in the cache.
            slot_of[number as usize] = free.pop().unwrap_or_else(|| {
                program.slots += 1;
                program.slots as u32 - 1
            });
            let [a, b, c] = positions.map(|at| slot_of[gate.reads[at] as usize]);
            instructions.push([a, b, c, slot_of[number as usize]]);
            match program.runs.last_mut() {
                Some(run) if run.0 == table => run.1 += 1,
                _ => program.runs.push((table, 1)),
            }
        }
        let output = |signal: &u32| (slot_of[*signal as usize / 2] as usize, signal % 2 == 1);
        program.outputs = net.outputs.iter().map(output).collect();
        (program, instructions)
    }
}
