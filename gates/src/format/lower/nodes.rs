//! Literals, and the AND nodes that one gate turns into.

use std::io;
use std::ops::Not;

/// Takes a node and its operands, of which there are at least two, in ascending order.
pub type Emit<'a> = dyn FnMut(Literal, &[Literal]) -> io::Result<()> + 'a;

/// As in AIGER: twice a variable, plus 1 if it is negated. Variable 0 is the constant 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub const FALSE: Literal = Literal(0);
    pub const TRUE: Literal = Literal(1);

    pub fn of_variable(variable: u32) -> Literal {
        Literal(2 * variable)
    }

    /// Its number in an AIGER file.
    pub fn code(self) -> u32 {
        self.0
    }

    pub fn is_constant(self) -> bool {
        self.variable() == 0
    }

    pub fn variable(self) -> u32 {
        self.0 / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

/// Numbers new nodes, and holds them until they are emitted.
pub struct Nodes {
    /// The most operands of a node.
    width: usize,
    /// The greatest variable that has been emitted, or is an input.
    emitted: u32,
    /// The operands of the waiting nodes, one node after the other, and how many each has.
    operands: Vec<Literal>,
    lengths: Vec<usize>,
}

impl Nodes {
    /// The most variables. A literal could name twice as many, which leaves room for the nodes of the
    /// gate that passes the limit.
    pub const LIMIT: u32 = 1 << 30;

    pub fn new(inputs: u32, width: usize) -> Nodes {
        Nodes {
            width,
            emitted: inputs,
            operands: Vec::new(),
            lengths: Vec::new(),
        }
    }

    pub fn variables(&self) -> u32 {
        self.emitted + self.lengths.len() as u32
    }

    /// Emits the nodes that wait.
    pub fn flush(&mut self, emit: &mut Emit) -> io::Result<()> {
        let mut start = 0;
        for len in self.lengths.drain(..) {
            self.emitted += 1;
            let operands = &self.operands[start..start + len];
            emit(Literal::of_variable(self.emitted), operands)?;
            start += len;
        }
        self.operands.clear();
        Ok(())
    }

    fn node(&mut self, operands: &[Literal]) -> Literal {
        if let [only] = operands {
            return *only;
        }
        self.operands.extend(operands);
        self.lengths.push(operands.len());
        Literal::of_variable(self.variables())
    }

    /// The conjunction, as a balanced tree. The list serves as scratch space.
    pub fn all(&mut self, operands: &mut Vec<Literal>) -> Literal {
        operands.retain(|&operand| operand != Literal::TRUE);
        operands.sort_unstable();
        operands.dedup();
        let opposite = |pair: &[Literal]| pair[0] == !pair[1];
        if operands.first() == Some(&Literal::FALSE) || operands.windows(2).any(opposite) {
            return Literal::FALSE;
        }
        while operands.len() > self.width {
            // Each group's node takes the place of an operand that has been used already.
            let groups = operands.len().div_ceil(self.width);
            for group in 0..groups {
                let start = group * self.width;
                let end = operands.len().min(start + self.width);
                operands[group] = self.node(&operands[start..end]);
            }
            operands.truncate(groups);
            operands.sort_unstable();
        }
        match operands[..] {
            [] => Literal::TRUE,
            _ => self.node(operands),
        }
    }

    /// The disjunction, likewise.
    pub fn any(&mut self, operands: &mut Vec<Literal>) -> Literal {
        operands.iter_mut().for_each(|operand| *operand = !*operand);
        !self.all(operands)
    }

    pub fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.min(b), a.max(b)) {
            (low, high) if low == Literal::FALSE || low == !high => Literal::FALSE,
            (low, high) if low == Literal::TRUE || low == high => high,
            (low, high) => self.node(&[low, high]),
        }
    }

    pub fn or(&mut self, a: Literal, b: Literal) -> Literal {
        !self.and(!a, !b)
    }
}
