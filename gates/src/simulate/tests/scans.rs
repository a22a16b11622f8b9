//! Scans that are too long for the explicit DAG.

use super::*;

/// A scan of ORs that is 1 in every lane stores all its remaining gates at once. Here those take many
/// more bytes than a strip, and other workers use their scratch rows meanwhile.
#[test]
fn a_long_scan_ends_early_without_touching_the_rows_of_other_threads() {
    const SCANS: i64 = 4;
    const STEPS: i64 = 300;
    const STRIP: i64 = 16;
    /// From this step on, all gates read an input that is 1 in every row.
    const FIRST_FULL_STEP: i64 = 2;
    let gates = SCANS * STEPS * STRIP;
    let circuit = build(gates + STEPS, |x| {
        let gate = |scan: Index, step: Index, place: Index| {
            let own = each(0, step + 1, |j| x.at((scan * STEPS + j) * STRIP + place));
            any(own + each(0, step + 1, |j| x.at(j + gates)))
        };
        let strip = |scan, step| Array::new(STRIP, |place| gate(scan, step, place));
        let scans = Array::new(SCANS, |scan| Array::new(STEPS, |step| strip(scan, step)));
        output("scans", scans);
    });
    let mut row = bitvec::bitvec![0; (gates + STEPS) as usize];
    row.set((gates + FIRST_FULL_STEP) as usize, true);
    let mut inputs = BitTable::new(row.len());
    inputs.push(&row);

    for width in [GateWidth::Byte, GateWidth::Word] {
        let sizes = WorkSizes {
            stage: 0.0,
            circuit: 0.0,
            width: Some(width),
            ..WorkSizes::default()
        };
        on_threads(2, || {
            let simulator = Simulator::with_sizes(&circuit, Settings::default(), sizes);
            let results = simulator.run(&inputs).unwrap();
            for gate in 0..gates {
                let is_one = gate / STRIP % STEPS >= FIRST_FULL_STEP;
                assert_eq!(results.get(0, gate as usize), is_one, "{width:?}, {gate}");
            }
        });
    }
}
