//! The room that a gate takes, which is also the number of rows in a batch.

/// How many lanes a gate has. A pass over bytes covers eight times as many gates with each vector,
/// and so is the quicker way for a few rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GateWidth {
    /// 8 lanes. Outside the arena such a gate is still a word, which holds the byte eight times.
    Byte = 1,
    /// 64 lanes.
    Word = 8,
}

impl GateWidth {
    #[inline(always)]
    pub fn bytes(self) -> usize {
        self as usize
    }

    pub fn lanes(self) -> usize {
        self.bytes() * u8::BITS as usize
    }

    /// The gates that fit into so many bytes.
    #[inline(always)]
    pub fn gates_in(self, bytes: usize) -> usize {
        match self {
            GateWidth::Byte => bytes,
            GateWidth::Word => bytes / size_of::<u64>(),
        }
    }
}
