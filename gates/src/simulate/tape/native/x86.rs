//! An encoder for the few x86-64 instructions that a compiled tape needs.
//!
//! They are a move, four binary operations, `vpternlog` and one loop. A general assembler crate
//! would take longer to compile than this whole crate does.

use crate::simulate::machine::Width;

/// The code gets a pointer to this scratch slot, so that one-byte displacements reach both ways.
pub const SCRATCH_BIAS: usize = 128;

/// The vectors in a slot, one for each of so many rounds. A scratch slot is always one vector.
pub fn slot_vectors(width: Width) -> usize {
    match width {
        // Two vectors share a cache line. With an odd number, half of the slots start in the middle of
        // one, so the rounds miss the cache about equally often. More would push the slots out of it.
        Width::Ymm => 5,
        Width::Zmm => 1,
    }
}

/// The bytes from one slot to the next.
pub fn slot_bytes(width: Width) -> usize {
    slot_vectors(width) * width.bytes()
}

/// Where a vector is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(u8),
    /// The current round's vector in a slot, addressed from `rax`.
    Slot(u32),
    /// A slot that all rounds share, addressed from `rsi`.
    Scratch(u32),
}

/// The binary operations, by their opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    And = 0xdb,
    /// `!a & b`.
    AndNot = 0xdf,
    Or = 0xeb,
    Xor = 0xef,
}

/// The opcode maps `0F` and `0F 3A`.
const MAP_0F: u8 = 1;
const MAP_0F3A: u8 = 3;

/// The numbers of the registers from which slots are addressed.
const RAX: u8 = 0;
const RSI: u8 = 6;

/// The registers that the short prefix of AVX2 can name in the operand `rm`.
const SHORT_VEX_REGISTERS: u8 = 8;

/// The forms of the operand `rm`, as the two high bits of the byte ModRM.
const SHORT_DISPLACEMENT: u8 = 0b01 << 6;
const LONG_DISPLACEMENT: u8 = 0b10 << 6;
const IN_REGISTER: u8 = 0b11 << 6;

/// Writes a System V function of four arguments: the address of slot 0 in the first round (`rdi`),
/// the scratch slots (`rsi`), the bytes by which the former moves in each round (`rdx`), and where it
/// ends (`rcx`).
pub struct Assembler {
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

    /// Starts a loop over the rounds, and returns the position of its body.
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
        // The last operand decides whether the short prefix will do.
        let may_swap = self.width == Width::Ymm && operation != Binary::AndNot;
        let (a, b) = match b {
            Operand::Register(b) if may_swap && b >= SHORT_VEX_REGISTERS => {
                (b, Operand::Register(a))
            }
            _ => (a, b),
        };
        self.vector(MAP_0F, operation as u8, to, a, b);
    }

    /// `vpternlogd a, b, c, table`: each bit of `a` becomes bit `4a + 2b + c` of the table.
    pub fn ternary(&mut self, a: u8, b: u8, c: Operand, table: u8) {
        assert_eq!(self.width, Width::Zmm, "AVX2 has no ternary logic");
        self.vector(MAP_0F3A, 0x25, a, b, c);
        self.code.push(table);
    }

    /// A vector instruction of the group with the prefix `66`. The operands are named after the
    /// fields that hold them in Intel's manual.
    #[inline(always)]
    fn vector(&mut self, map: u8, opcode: u8, reg: u8, vvvv: u8, rm: Operand) {
        let base = match rm {
            Operand::Register(register) => register,
            Operand::Slot(_) => RAX,
            Operand::Scratch(_) => RSI,
        };
        self.prefix_and_opcode(map, opcode, reg, vvvv, base);
        let registers = (reg & 0b111) << 3 | base & 0b111;
        match rm {
            Operand::Register(_) => self.code.push(IN_REGISTER | registers),
            Operand::Slot(slot) => {
                self.address(registers, slot as i32 * slot_bytes(self.width) as i32);
            }
            Operand::Scratch(slot) => {
                let vectors = slot as i32 - SCRATCH_BIAS as i32;
                self.address(registers, vectors * self.width.bytes() as i32);
            }
        }
    }

    /// The prefix VEX or EVEX holds `vvvv`, and the high bits of the other two registers, all inverted.
    #[inline(always)]
    fn prefix_and_opcode(&mut self, map: u8, opcode: u8, reg: u8, vvvv: u8, base: u8) {
        const EVEX: u8 = 0x62;
        const SHORT_VEX: u8 = 0xc5;
        const LONG_VEX: u8 = 0xc4;
        const GROUP_66: u8 = 0b01;
        // VEX reads this as "256 bits", and in EVEX it must always be set.
        const BIT_L: u8 = 0b100;
        const EVEX_512_BITS: u8 = 0b10 << 5;

        let inverted = |register: u8, bit: u8| !register >> bit & 1;
        let bit_r = inverted(reg, 3) << 7;
        let first = bit_r | inverted(base, 4) << 6 | inverted(base, 3) << 5 | map;
        let second = (!vvvv & 0b1111) << 3 | BIT_L | GROUP_66;
        match self.width {
            Width::Zmm => {
                let first = first | inverted(reg, 4) << 4;
                let third = EVEX_512_BITS | inverted(vvvv, 4) << 3;
                self.code.extend([EVEX, first, second, third, opcode]);
            }
            Width::Ymm if base < SHORT_VEX_REGISTERS => {
                self.code.extend([SHORT_VEX, bit_r | second, opcode])
            }
            Width::Ymm => self.code.extend([LONG_VEX, first, second, opcode]),
        }
    }

    /// The byte ModRM with these fields for registers, and the displacement of a slot from its base.
    #[inline(always)]
    fn address(&mut self, registers: u8, bytes: i32) {
        let short = match self.width {
            Width::Ymm => bytes,
            // AVX-512 counts a one-byte displacement in vectors.
            Width::Zmm => bytes / Width::Zmm.bytes() as i32,
        };
        if let Ok(short) = i8::try_from(short) {
            self.code
                .extend([SHORT_DISPLACEMENT | registers, short as u8]);
        } else {
            let [a, b, c, d] = bytes.to_le_bytes();
            self.code
                .extend([LONG_DISPLACEMENT | registers, a, b, c, d]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Operand::{Register, Scratch, Slot};
    use super::*;
    use crate::simulate::machine::Width::{Ymm, Zmm};

    fn hex(width: Width, write: impl FnOnce(&mut Assembler)) -> String {
        let code = Vec::new();
        let mut assembler = Assembler { width, code };
        write(&mut assembler);
        assembler.code.iter().map(|x| format!("{x:02x}")).collect()
    }

    /// The expected bytes are those of the GNU assembler, for the instructions in the comments.
    #[test]
    fn instructions_are_encoded_as_by_an_assembler() {
        // vpand ymm1, ymm2, ymm3
        let code = hex(Ymm, |x| x.binary(Binary::And, 1, 2, Register(3)));
        assert_eq!(code, "c5eddbcb");
        // vpandn ymm9, ymm15, ymm8
        let code = hex(Ymm, |x| x.binary(Binary::AndNot, 9, 15, Register(8)));
        assert_eq!(code, "c44105dfc8");
        // vpor ymm1, ymm10, ymm3, which is a byte shorter than with the sources as they are given
        let code = hex(Ymm, |x| x.binary(Binary::Or, 1, 3, Register(10)));
        assert_eq!(code, "c5adebcb");
        // vpxor ymm12, ymm0, [rax + 320]
        let code = hex(Ymm, |x| x.binary(Binary::Xor, 12, 0, Slot(2)));
        assert_eq!(code, "c57defa040010000");
        // vmovdqa [rsi - 128], ymm7
        let code = hex(Ymm, |x| x.store(Scratch(124), 7));
        assert_eq!(code, "c5fd7f7e80");
        // vpord zmm17, zmm24, zmm11
        let code = hex(Zmm, |x| x.binary(Binary::Or, 17, 24, Register(11)));
        assert_eq!(code, "62c13d40ebcb");
        // vmovdqa32 zmm31, [rsi - 8192]
        let code = hex(Zmm, |x| x.load(31, Scratch(0)));
        assert_eq!(code, "62617d486f7e80");
        // vmovdqa32 [rax + 8192], zmm8
        let code = hex(Zmm, |x| x.store(Slot(128), 8));
        assert_eq!(code, "62717d487f8000200000");
        // vpternlogd zmm2, zmm13, zmm20, 0xe8
        let code = hex(Zmm, |x| x.ternary(2, 13, Register(20), 0xe8));
        assert_eq!(code, "62b3154825d4e8");
        // 1: add rax, rdx; cmp rax, rcx; {disp32} jb 1b
        let code = hex(Ymm, |x| x.end_loop(0));
        assert_eq!(code, "4801d04839c80f82f4ffffff");
    }
}
