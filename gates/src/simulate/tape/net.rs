//! A network of gates with any three-input function, each of which is one instruction of the tape.
//!
//! Constants are folded and equal gates are shared as they are added. [`Net::packed`] then moves
//! small gates into their readers, and drops those that no output needs.

/// The bits of a gate's place in the table of recent gates, which is to stay in the cache.
const RECENT_BITS: u32 = 17;

/// Twice a gate's number, plus 1 for its negation. Gate 0 is the constant 0, and the inputs follow.
pub(super) type Signal = u32;

pub(super) const ZERO: Signal = 0;
pub(super) const ONE: Signal = 1;

/// The truth tables of the three operands.
pub(super) const OPERANDS: [u8; 3] = [0xaa, 0xcc, 0xf0];

/// The function with this truth table, lane by lane.
#[inline(always)]
pub(super) fn apply(table: u8, [a, b, c]: [u64; 3]) -> u64 {
    let entry = |row: u8| 0u64.wrapping_sub(u64::from(table >> row & 1));
    let choose = |by: u64, no: u64, yes: u64| no ^ (by & (no ^ yes));
    let pair = |row: u8| choose(a, entry(row), entry(row + 1));
    choose(c, choose(b, pair(0), pair(2)), choose(b, pair(4), pair(6)))
}

#[inline(always)]
pub(super) fn compose(table: u8, operands: [u8; 3]) -> u8 {
    apply(table, operands.map(u64::from)) as u8
}

/// A function that is 0 at zeros, of two or three distinct gates; gate 0 stands for no third.
/// They are in descending order, except in the result of [`Net::depth_first`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Gate {
    pub reads: [u32; 3],
    pub table: u8,
}

impl Gate {
    pub fn operands(&self) -> impl Iterator<Item = usize> + use<> {
        let reads = self.reads.into_iter();
        reads
            .take_while(|&read| read != 0)
            .map(|read| read as usize)
    }
}

/// Adds a gate to at most three, in descending order. Fails if there is no room.
#[inline(always)]
fn insert(set: &mut [u32; 3], mut gate: u32) -> Option<()> {
    for member in set {
        if *member == gate {
            return Some(());
        }
        if *member < gate {
            std::mem::swap(member, &mut gate);
        }
    }
    (gate == 0).then_some(())
}

/// All ones for a negated signal, and zeros for any other.
fn sign(signal: Signal) -> u8 {
    0u8.wrapping_sub(signal as u8 & 1)
}

/// The truth table of a signal over a set that holds its gate.
#[inline(always)]
fn operand(set: &[u32; 3], signal: Signal) -> u8 {
    let at = set.iter().position(|&gate| gate != 0 && gate == signal / 2);
    at.map_or(0, |at| OPERANDS[at]) ^ sign(signal)
}

pub(super) struct Net {
    pub inputs: usize,
    /// The constant and the inputs have entries too, which read nothing.
    pub gates: Vec<Gate>,
    pub outputs: Vec<Signal>,
    /// For each hash, the latest gate that had it. Forgetting a gate only costs a second copy.
    recent: Vec<u32>,
}

impl Net {
    pub fn new(inputs: usize) -> Net {
        Net {
            inputs,
            gates: vec![Gate::default(); 1 + inputs],
            outputs: Vec::new(),
            recent: vec![0; 1 << RECENT_BITS],
        }
    }

    pub fn input(number: usize) -> Signal {
        2 * (number as u32 + 1)
    }

    #[inline(never)]
    fn gate(&mut self, table: u8, signals: [Signal; 3]) -> Signal {
        let mut reads = [0; 3];
        for signal in signals {
            insert(&mut reads, signal / 2);
        }
        self.intern(
            reads,
            compose(table, signals.map(|signal| operand(&reads, signal))),
        )
    }

    /// The signal of any function of these gates.
    #[inline(always)]
    fn intern(&mut self, reads: [u32; 3], table: u8) -> Signal {
        let matters = |at: usize| (table >> (1 << at) ^ table) & !OPERANDS[at] != 0;
        if (0..3).any(|at| reads[at] != 0 && !matters(at)) {
            return self.gate(
                table,
                [0, 1, 2].map(|at| 2 * reads[at] * u32::from(matters(at))),
            );
        }
        let negated = table & 1;
        if reads[1] == 0 {
            return 2 * reads[0] + u32::from(negated);
        }
        self.share(reads, table)
    }

    /// The signal of a function that depends on all its operands, and has at least two.
    #[inline(always)]
    fn share(&mut self, reads: [u32; 3], table: u8) -> Signal {
        let negated = table & 1;
        let table = table ^ 0u8.wrapping_sub(negated);
        let mix =
            |hash: u64, read: &u32| (hash ^ u64::from(*read)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = reads.iter().fold(u64::from(table) << 32, mix) >> (64 - RECENT_BITS);
        let (gate, number) = (Gate { reads, table }, &mut self.recent[hash as usize]);
        // A gate that is older than its first operand cannot be equal, and need not be fetched.
        if *number <= reads[0] || self.gates[*number as usize] != gate {
            *number = self.gates.len() as u32;
            self.gates.push(gate);
        }
        2 * *number + u32::from(negated)
    }

    #[inline]
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a.min(b), a.max(b)) {
            (ZERO, _) => ZERO,
            (low, high) if low == ONE || low == high => high,
            (low, high) if low ^ high == 1 => ZERO,
            (low, high) => {
                let table = (OPERANDS[0] ^ sign(high)) & (OPERANDS[1] ^ sign(low));
                self.share([high / 2, low / 2, 0], table)
            }
        }
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (low, high) = (a.min(b) / 2, a.max(b) / 2);
        match low {
            _ if low == 0 || low == high => a ^ b,
            _ => self.share([high, low, 0], OPERANDS[0] ^ OPERANDS[1] ^ sign(a ^ b)),
        }
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        self.and(a ^ 1, b ^ 1) ^ 1
    }

    /// The sum and the carry.
    pub fn add(&mut self, signals: [Signal; 3]) -> [Signal; 2] {
        [self.gate(0x96, signals), self.gate(0xe8, signals)]
    }

    /// For each gate, how many outputs and needed gates read it.
    pub fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.gates.len()];
        for output in &self.outputs {
            readers[*output as usize / 2] += 1;
        }
        for (number, gate) in self.gates.iter().enumerate().rev() {
            if readers[number] > 0 {
                gate.operands().for_each(|read| readers[read] += 1);
            }
        }
        readers
    }

    /// A function of `signals` as one of the operands of those in `opened`, if three suffice.
    #[inline(always)]
    fn open(&self, table: u8, signals: [Signal; 3], opened: u32) -> Option<([u32; 3], u8)> {
        let inner = |at: usize| {
            let gate = &self.gates[signals[at] as usize / 2];
            (opened >> at & 1 == 1 && gate.table != 0).then_some(gate)
        };
        let mut set = [0; 3];
        for (at, signal) in signals.iter().enumerate() {
            for read in inner(at).map_or([signal / 2, 0, 0], |gate| gate.reads) {
                insert(&mut set, read)?;
            }
        }
        let operands = [0, 1, 2].map(|at| match inner(at) {
            Some(gate) => {
                compose(gate.table, gate.reads.map(|read| operand(&set, 2 * read)))
                    ^ sign(signals[at])
            }
            None => operand(&set, signals[at]),
        });
        Some((set, compose(table, operands)))
    }

    /// A network in which each needed gate is replaced by what `image` makes of it. That gets the
    /// new network, the old gate, the new signals of its operands, and the old numbers of readers.
    pub fn rebuilt(
        &self,
        mut image: impl FnMut(&mut Net, &Gate, [Signal; 3], &[u32]) -> Signal,
    ) -> Net {
        let (readers, mut net) = (self.readers(), Net::new(self.inputs));
        let mut images: Vec<Signal> = (0..self.gates.len() as u32).map(|gate| 2 * gate).collect();
        for (number, gate) in self.gates.iter().enumerate().skip(1 + self.inputs) {
            if readers[number] > 0 {
                let operands = gate.reads.map(|read| images[read as usize]);
                images[number] = image(&mut net, gate, operands, &readers);
            }
        }
        let image = |signal: &Signal| images[*signal as usize / 2] ^ (signal & 1);
        net.outputs = self.outputs.iter().map(image).collect();
        net
    }

    /// The same outputs from fewer gates. With `copying`, a gate may move into several readers,
    /// which pays where a third operand costs nothing.
    pub fn packed(&self, copying: bool) -> Net {
        // What it is worth to move a gate, by the number of its readers.
        let worths: [u8; 9] = match copying {
            true => [0, 64, 16, 7, 4, 2, 1, 1, 1],
            false => [0, 64, 0, 0, 0, 0, 0, 0, 0],
        };
        self.rebuilt(|net, gate, signals, readers| {
            let worth = [0, 1, 2].map(|at| match signals[at] as usize / 2 > net.inputs {
                true => worths[readers[gate.reads[at] as usize].min(8) as usize],
                false => 0,
            });
            let movable = (0..3).fold(0, |set, at| set | u32::from(worth[at] > 0) << at);
            let (mut best, mut opened) = ((0, None), movable);
            while opened != 0 {
                let total = (0..3).map(|at| worth[at] * (opened >> at & 1) as u8).sum();
                if total > best.0
                    && let Some(form) = net.open(gate.table, signals, opened)
                {
                    best = (total, Some(form));
                }
                opened = (opened - 1) & movable;
            }
            match best.1 {
                Some((reads, table)) => net.intern(reads, table),
                None => net.gate(gate.table, signals),
            }
        })
    }

    /// The needed gates in depth-first order, in which most follow closely on their operands.
    pub fn depth_first(&self) -> Net {
        const UNSEEN: u32 = u32::MAX;
        let mut numbers = vec![UNSEEN; self.gates.len()];
        (0..=self.inputs).for_each(|input| numbers[input] = input as u32);
        let mut gates = Vec::with_capacity(self.gates.len());
        gates.resize(1 + self.inputs, Gate::default());
        let mut path = Vec::new();
        for output in &self.outputs {
            let root = *output as usize / 2;
            path.extend((numbers[root] == UNSEEN).then_some(root));
            while let Some(&top) = path.last() {
                let Gate { reads, table } = self.gates[top];
                let new = reads.map(|read| numbers[read as usize]);
                // Taking the oldest operand first leaves fewer values waiting.
                if let Some(at) = new.iter().rposition(|&number| number == UNSEEN) {
                    path.push(reads[at] as usize);
                } else {
                    numbers[top] = gates.len() as u32;
                    gates.push(Gate { reads: new, table });
                    path.pop();
                }
            }
        }
        let image = |signal: &Signal| 2 * numbers[*signal as usize / 2] + (signal & 1);
        Net {
            inputs: self.inputs,
            gates,
            outputs: self.outputs.iter().map(image).collect(),
            recent: Vec::new(),
        }
    }
}
