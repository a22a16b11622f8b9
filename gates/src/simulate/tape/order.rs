//! The order of the interpreter's instructions, and the slots that hold their results.
//!
//! Two things cost more than the logic: a slot that has left the cache, and a jump to the code of
//! another function. The order of the families keeps results fairly close to their readers. Within
//! a window of that order, gates with the same function are run together.

use super::net::Net;
use super::net::gate::{Gate, gate_of};
use super::slots::{OutputSlot, Slots};

/// How many gates may change places. More would make longer runs, but keep more results waiting.
const WINDOW: usize = 8192;

/// The number of truth tables.
const TABLES: usize = 256;

/// One gate: the slots of its three operands, and of its result.
pub type Instruction = [u32; 4];

/// Consecutive instructions with the same truth table.
pub struct Run {
    pub table: u8,
    pub len: u32,
}

/// All that the interpreter needs besides the instructions.
pub struct Program {
    pub runs: Vec<Run>,
    pub slots: usize,
    pub outputs: Vec<OutputSlot>,
}

/// A function with its operands in another order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Form {
    table: u8,
    /// For each new operand, which of the old ones it is.
    order: [usize; 3],
}

impl Form {
    fn permuted(old_table: u8, order: [usize; 3]) -> Form {
        let old_row = |row: u8| (0..3).map(|at| (row >> at & 1) << order[at]).sum::<u8>();
        let table = (0..8)
            .map(|row| (old_table >> old_row(row) & 1) << row)
            .sum();
        Form { table, order }
    }

    /// For each truth table, its form with the least table. Functions that differ only in the order
    /// of their operands thus share their code.
    fn canonical() -> Vec<Form> {
        let orders = [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ];
        let least = |table| {
            orders
                .map(|order| Form::permuted(table, order))
                .into_iter()
                .min()
        };
        (0..=u8::MAX).filter_map(least).collect()
    }
}

/// Which gates of a window read which. A gate is known here by its position in the window.
struct Dependencies {
    /// For each gate, how many of its operands are in the window and have not run yet.
    waiting: Vec<u8>,
    /// The reads of each gate form a linked list, which takes no allocation of its own. A read has the
    /// number 3 · reader + operand. These are each gate's first read, and each read's next.
    first_read: Vec<u32>,
    next_read: Vec<u32>,
}

const END_OF_LIST: u32 = u32::MAX;

impl Dependencies {
    /// `positions` has room for every gate of the network, and may hold leftovers of other windows.
    fn new(window: &[u32], gates: &[Gate], positions: &mut [u32]) -> Dependencies {
        let mut waiting = vec![0; window.len()];
        let mut first_read = vec![END_OF_LIST; window.len()];
        let mut next_read = vec![END_OF_LIST; 3 * window.len()];
        for (reader, &gate) in window.iter().enumerate() {
            positions[gate as usize] = reader as u32;
            for (operand, read_gate) in gates[gate as usize].operands().enumerate() {
                let position = positions[read_gate] as usize;
                if window.get(position) == Some(&(read_gate as u32)) {
                    let read = 3 * reader + operand;
                    next_read[read] = std::mem::replace(&mut first_read[position], read as u32);
                    waiting[reader] += 1;
                }
            }
        }
        Dependencies {
            waiting,
            first_read,
            next_read,
        }
    }

    /// Notes that a gate has run, and calls `on_ready` on each reader that waited only for it.
    fn finish(&mut self, gate: usize, mut on_ready: impl FnMut(usize)) {
        let mut read = self.first_read[gate];
        while read != END_OF_LIST {
            let reader = read as usize / 3;
            self.waiting[reader] -= 1;
            if self.waiting[reader] == 0 {
                on_ready(reader);
            }
            read = self.next_read[read as usize];
        }
    }
}

/// Reorders a window, always taking the function that the most gates are ready for.
fn group_by_function(
    window: &mut [u32],
    mut dependencies: Dependencies,
    table_of: impl Fn(u32) -> u8,
) {
    let table_at = |position: usize| usize::from(table_of(window[position]));
    let mut tables: Vec<usize> = (0..window.len()).map(table_at).collect();
    tables.sort_unstable();
    tables.dedup();

    // For each truth table, the gates whose operands have all run.
    let mut ready = vec![Vec::new(); TABLES];
    for position in (0..window.len()).filter(|&position| dependencies.waiting[position] == 0) {
        ready[table_at(position)].push(position);
    }
    let mut order = Vec::with_capacity(window.len());
    while order.len() < window.len()
        && let Some(&chosen) = tables.iter().max_by_key(|&&table| ready[table].len())
    {
        // The list may grow while it is worked through.
        let mut taken = 0;
        while let Some(&position) = ready[chosen].get(taken) {
            order.push(window[position]);
            dependencies.finish(position, |reader| ready[table_at(reader)].push(reader));
            taken += 1;
        }
        ready[chosen].clear();
    }
    window.copy_from_slice(&order);
}

impl Program {
    /// Without `grouped` the gates keep their order, which is quicker to make and slower to run.
    pub fn new(net: &Net, grouped: bool) -> (Program, Vec<Instruction>) {
        let forms = Form::canonical();
        let form_of = |gate: u32| forms[net.gates[gate as usize].table as usize];
        let readers = net.readers();
        let gates = net.first_gate() as u32..net.gates.len() as u32;
        let mut order: Vec<u32> = gates.filter(|&gate| readers[gate as usize] > 0).collect();
        if grouped {
            let mut positions = vec![u32::MAX; net.gates.len()];
            for window in order.chunks_mut(WINDOW) {
                let dependencies = Dependencies::new(window, &net.gates, &mut positions);
                group_by_function(window, dependencies, |gate| form_of(gate).table);
            }
        }
        Program::in_order(net, &order, readers, form_of)
    }

    /// Gives each gate a slot, which is free again once all its `readers` have run.
    fn in_order(
        net: &Net,
        order: &[u32],
        mut readers: Vec<u32>,
        form_of: impl Fn(u32) -> Form,
    ) -> (Program, Vec<Instruction>) {
        let mut slots = Slots::with_taken(net.first_gate());
        // The constant and the inputs are in the slots that have their numbers.
        let mut slot_of: Vec<u32> = (0..net.gates.len() as u32).collect();
        let mut runs: Vec<Run> = Vec::new();
        let mut instructions = Vec::with_capacity(order.len());
        for &number in order {
            let gate = net.gates[number as usize];
            for read in gate.operands() {
                readers[read] -= 1;
                if readers[read] == 0 {
                    slots.release(slot_of[read]);
                }
            }
            let result = slots.take();
            slot_of[number as usize] = result;
            let form = form_of(number);
            let [a, b, c] = form.order.map(|at| slot_of[gate.reads[at] as usize]);
            instructions.push([a, b, c, result]);
            match runs.last_mut() {
                Some(run) if run.table == form.table => run.len += 1,
                _ => runs.push(Run {
                    table: form.table,
                    len: 1,
                }),
            }
        }
        let outputs = net
            .outputs
            .iter()
            .map(|&signal| OutputSlot::new(signal, slot_of[gate_of(signal) as usize]));
        let program = Program {
            runs,
            slots: slots.count(),
            outputs: outputs.collect(),
        };
        (program, instructions)
    }
}
