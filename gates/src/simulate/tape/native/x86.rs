//! An encoder for the few x86-64 instructions that a compiled tape needs.
//!
//! They are a move, four binary operations, `vpternlog` and one loop. A general assembler crate
//! would take longer to compile than this whole crate does.

/// The kind of vector register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::simulate) enum Width {
    /// AVX2: 16 registers of 256 bits.
    Ymm,
    /// AVX-512: 32 registers of 512 bits, and ternary logic.
    Zmm,
}

impl Width {
    pub fn bytes(self) -> usize {
        match self {
            Width::Ymm => 32,
            Width::Zmm => 64,
        }
    }

    pub fn registers(self) -> usize {
        self.bytes() / 2
    }
}

/// The code gets a pointer to this scratch slot, so that one-byte displacements reach both ways.
pub(super) const SCRATCH_BIAS: usize = 128;

/// Where a vector is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(u8),
    /// A slot of the current block, addressed from `rax`.
    Slot(u32),
    /// A slot that all blocks share, addressed from `rsi`.
    Scratch(u32),
}

/// The binary operations, by their opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    And = 0xdb,
    /// `!a & b`.
    AndNot = 0xdf,
    Or = 0xeb,
    Xor = 0xef,
}

/// The opcode maps `0F` and `0F 3A`.
const MAP_0F: u8 = 1;
const MAP_0F3A: u8 = 3;

/// Writes a System V function of four arguments: the first block (`rdi`), the scratch slots
/// (`rsi`), the bytes from one block to the next (`rdx`), and the end of the blocks (`rcx`).
pub(super) struct Assembler {
    width: Width,
    code: Vec<u8>,
}

impl Assembler {
    pub fn new(width: Width, capacity: usize) -> Assembler {
        let mut code = Vec::with_capacity(capacity);
        code.extend([0xf3, 0x0f, 0x1e, 0xfa]); // endbr64
        Assembler { width, code }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.code.extend([0xc5, 0xf8, 0x77, 0xc3]); // vzeroupper; ret
        self.code
    }

    /// Starts a loop over the blocks, and returns the position of its body.
    pub fn begin_loop(&mut self) -> usize {
        self.code.extend([0x48, 0x89, 0xf8]); // mov rax, rdi
        self.code.len()
    }

    pub fn end_loop(&mut self, body: usize) {
        self.code.extend([0x48, 0x01, 0xd0]); // add rax, rdx
        self.code.extend([0x48, 0x39, 0xc8]); // cmp rax, rcx
        self.code.extend([0x0f, 0x82]); // jb body
        let distance = body as i32 - (self.code.len() + 4) as i32;
        self.code.extend(distance.to_le_bytes());
    }

    /// `vmovdqa to, from`.
    pub fn load(&mut self, to: u8, from: Operand) {
        self.vector(MAP_0F, 0x6f, to, 0, from);
    }

    /// `vmovdqa to, from`.
    pub fn store(&mut self, to: Operand, from: u8) {
        self.vector(MAP_0F, 0x7f, from, 0, to);
    }

    pub fn binary(&mut self, operation: Binary, to: u8, a: u8, b: Operand) {
        self.vector(MAP_0F, operation as u8, to, a, b);
    }

    /// `vpternlogd a, b, c, table`: each bit of `a` becomes bit `4a + 2b + c` of the table.
    pub fn ternary(&mut self, a: u8, b: u8, c: Operand, table: u8) {
        assert_eq!(self.width, Width::Zmm, "AVX2 has no ternary logic");
        self.vector(MAP_0F3A, 0x25, a, b, c);
        self.code.push(table);
    }

    /// An instruction with the prefix `66`. The operands are named after their fields.
    #[inline(always)]
    fn vector(&mut self, map: u8, opcode: u8, reg: u8, vvvv: u8, rm: Operand) {
        let (base, slot) = match rm {
            Operand::Register(register) => (register, None),
            Operand::Slot(slot) => (0, Some(slot as i32)),
            Operand::Scratch(slot) => (6, Some(slot as i32 - SCRATCH_BIAS as i32)),
        };
        // The prefixes hold the high bits of register numbers inverted.
        let not = |register: u8, bit: u8| !register >> bit & 1;
        let second = (!vvvv & 15) << 3 | 0b101;
        let high = not(reg, 3) << 7 | not(base, 4) << 6 | not(base, 3) << 5 | map;
        match self.width {
            Width::Zmm => {
                let (first, third) = (high | not(reg, 4) << 4, 0x40 | not(vvvv, 4) << 3);
                self.code.extend([0x62, first, second, third, opcode]);
            }
            Width::Ymm if base < 8 => self.code.extend([0xc5, high & 0x80 | second, opcode]),
            Width::Ymm => self.code.extend([0xc4, high, second, opcode]),
        }
        let fields = (reg & 7) << 3 | base & 7;
        let Some(slot) = slot else {
            return self.code.push(0xc0 | fields);
        };
        let bytes = slot * self.width.bytes() as i32;
        // AVX-512 counts a one-byte displacement in vectors.
        match i8::try_from(if self.width == Width::Zmm {
            slot
        } else {
            bytes
        }) {
            Ok(short) => self.code.extend([0x40 | fields, short as u8]),
            Err(_) => {
                let [a, b, c, d] = bytes.to_le_bytes();
                self.code.extend([0x80 | fields, a, b, c, d]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Operand::{Register, Scratch, Slot};
    use super::*;

    fn hex(width: Width, write: impl FnOnce(&mut Assembler)) -> String {
        let code = Vec::new();
        let mut assembler = Assembler { width, code };
        write(&mut assembler);
        assembler.code.iter().map(|x| format!("{x:02x}")).collect()
    }

    /// The expected bytes are those of the GNU assembler, for the instructions in the comments.
    #[test]
    fn instructions_are_encoded_as_by_an_assembler() {
        let (ymm, zmm) = (Width::Ymm, Width::Zmm);
        // vpand ymm1, ymm2, ymm3
        let code = hex(ymm, |x| x.binary(Binary::And, 1, 2, Register(3)));
        assert_eq!(code, "c5eddbcb");
        // vpandn ymm9, ymm15, ymm8
        let code = hex(ymm, |x| x.binary(Binary::AndNot, 9, 15, Register(8)));
        assert_eq!(code, "c44105dfc8");
        // vpxor ymm12, ymm0, [rax + 128]
        let code = hex(ymm, |x| x.binary(Binary::Xor, 12, 0, Slot(4)));
        assert_eq!(code, "c57defa080000000");
        // vmovdqa [rsi - 128], ymm7
        let code = hex(ymm, |x| x.store(Scratch(124), 7));
        assert_eq!(code, "c5fd7f7e80");
        // vpord zmm17, zmm24, zmm11
        let code = hex(zmm, |x| x.binary(Binary::Or, 17, 24, Register(11)));
        assert_eq!(code, "62c13d40ebcb");
        // vmovdqa32 zmm31, [rsi - 8192]
        let code = hex(zmm, |x| x.load(31, Scratch(0)));
        assert_eq!(code, "62617d486f7e80");
        // vmovdqa32 [rax + 8192], zmm8
        let code = hex(zmm, |x| x.store(Slot(128), 8));
        assert_eq!(code, "62717d487f8000200000");
        // vpternlogd zmm2, zmm13, zmm20, 0xe8
        let code = hex(zmm, |x| x.ternary(2, 13, Register(20), 0xe8));
        assert_eq!(code, "62b3154825d4e8");
        // 1: add rax, rdx; cmp rax, rcx; {disp32} jb 1b
        let code = hex(ymm, |x| x.end_loop(0));
        assert_eq!(code, "4801d04839c80f82f4ffffff");
    }
}
