//! ABC proves blocks equal to plain Verilog specifications on all inputs. Yosys turns each
//! specification into AND nodes, so nothing of it passes through the generators.
//!
//! A specification takes the block's inputs as `x` and gives its outputs as `y`, wire by wire. It
//! has N numbers of W bits each, and R bits in a result that is longer.

use std::fs;

use tempfile::{TempDir, tempdir};

use crate::common::{compile, save, tool};

const COUNT: &str = "
module specification #(parameter N = 1, W = 1, R = $clog2(N + 1) + 1)
    (input [N-1:0] x, output reg [R-1:0] y);
  integer i;
  always @* begin
    y = 0;
    for (i = 0; i < N; i = i + 1) y = y + x[i];
  end
endmodule";

const ITERATED_ADDITION: &str = "
module specification #(parameter N = 1, W = 1, R = W + $clog2(N))
    (input [N*W-1:0] x, output reg signed [R-1:0] y);
  integer i;
  always @* begin
    y = 0;
    for (i = 0; i < N; i = i + 1) y = y + $signed(x[i*W +: W]);
  end
endmodule";

/// Bubble sort.
const SORT: &str = "
module specification #(parameter N = 1, W = 1) (input [N*W-1:0] x, output reg [N*W-1:0] y);
  integer last, i;
  always @* begin
    y = x;
    for (last = N - 1; last > 0; last = last - 1)
      for (i = 0; i < last; i = i + 1)
        if ($signed(y[i*W +: W]) > $signed(y[(i+1)*W +: W]))
          y[i*W +: 2*W] = {y[i*W +: W], y[(i+1)*W +: W]};
  end
endmodule";

/// Lemma 5 of the paper: the highest node on which two compact markings differ decides. They follow
/// the W successor markings. The wires 11 are no digit, but `cec` tries them: they count as −1/2.
const COMPARE: &str = "
module specification #(parameter N = 1, W = 1) (input [2*W*(W+2)-1:0] x, output reg [2:0] y);
  wire [2*W-1:0] first = x[2*W*W +: 2*W], second = x[2*W*(W+1) +: 2*W];
  reg signed [2:0] a, b;  // twice the digits
  integer i;
  always @* begin
    y = 3'b010;
    for (i = 0; i < W; i = i + 1) begin
      a = first[2*i+1] ? first[2*i] - 3'd2 : 3'd2 * first[2*i];
      b = second[2*i+1] ? second[2*i] - 3'd2 : 3'd2 * second[2*i];
      y = a < b ? 3'b001 : a > b ? 3'b100 : y;
    end
  end
endmodule";

/// The non-adjacent form, digit by digit: an odd rest gives up the ±1 that leaves a multiple of 4.
const COMPACT: &str = "
module specification #(parameter N = 1, W = 1) (input [W-1:0] x, output reg [2*W-1:0] y);
  wire [W:0] extended = {x[W-1], x};
  reg [1:0] rest;  // modulo 4
  reg carry;
  integer i;
  always @* begin
    carry = 0;
    for (i = 0; i < W; i = i + 1) begin
      rest = extended[i +: 2] + carry;
      y[2*i +: 2] = {rest == 2'd3, rest == 2'd1};
      carry = rest == 2'd3 || (x[i] && carry);
    end
  end
endmodule";

/// A folder with the specification as `specification.aig`, unless Yosys is missing.
fn synthesised(specification: &str, n: u32, width: u32) -> Option<TempDir> {
    let folder = tempdir().unwrap();
    save(&folder, "specification.v", specification);
    let script = format!(
        "read_verilog specification.v; chparam -set N {n} -set W {width} specification; proc; \
         opt_expr; opt_clean; techmap; aigmap; opt_clean; write_aiger specification.aig"
    );
    tool(&folder, "yosys", &["-q", "-p", &script])?;
    Some(folder)
}

/// Whether ABC finds the dump equal to the specification, or finds an input on which it is not.
fn is_equivalent(folder: &TempDir, dump: &str) -> Option<bool> {
    let script = format!("cec -n -T 300 -C 100000000 specification.aig {dump}");
    let printed = tool(folder, "berkeley-abc", &["-q", &script])?;
    let proved = "Networks are equivalent";
    let refuted = "Networks are NOT EQUIVALENT";
    assert!(
        printed.contains(proved) || printed.contains(refuted),
        "{printed}"
    );
    Some(printed.contains(proved))
}

fn prove(block: &str, specification: &str, n: u32, width: u32) {
    let Some(folder) = synthesised(specification, n, width) else {
        return;
    };
    compile(
        &folder,
        &format!("--block {block} -n {n} --nodes {width}"),
        "block.aig",
    );
    assert_ne!(
        is_equivalent(&folder, "block.aig"),
        Some(false),
        "{block} {n} × {width}"
    );
}

#[test]
fn abc_proves_small_blocks() {
    prove("count", COUNT, 16, 1);
    prove("iterated-addition", ITERATED_ADDITION, 6, 3);
    prove("sort", SORT, 4, 4);
    prove("compare", COMPARE, 1, 16);
    prove("compact", COMPACT, 1, 32);
}

#[test]
fn abc_proves_a_shallow_block() {
    prove("iterated-addition --shallow", ITERATED_ADDITION, 4, 8);
}

#[test]
#[ignore = "slow: each proof takes seconds"]
fn abc_proves_the_largest_blocks_that_it_can() {
    prove("count", COUNT, 32, 1);
    for (n, width) in [(3, 128), (6, 6), (12, 2)] {
        prove("iterated-addition", ITERATED_ADDITION, n, width);
    }
    for (n, width) in [(4, 16), (6, 3)] {
        prove("sort", SORT, n, width);
    }
    prove("compare", COMPARE, 1, 128);
    prove("compact", COMPACT, 1, 256);
}

#[test]
fn one_altered_gate_fails_the_proof() {
    let Some(folder) = synthesised(ITERATED_ADDITION, 3, 3) else {
        return;
    };
    let dump = compile(&folder, "--block iterated-addition -n 3", "block.v");
    let mut text = fs::read_to_string(dump).unwrap();
    let last_and = text.rfind('&').unwrap();
    text.replace_range(last_and..=last_and, "|");
    save(&folder, "altered.v", text);
    let proofs = ["block.v", "altered.v"].map(|dump| is_equivalent(&folder, dump));
    assert!(matches!(proofs, [Some(true), Some(false)] | [None, None]));
}
