//! Keeps a command from replacing a file that it reads.

use std::path::Path;

use super::failure::{Failure, Outcome};

/// Fails if the output is one of the inputs, by whatever path. Another hard link needs no check,
/// because a file is replaced and never written in place.
pub(super) fn check_is_no_input<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Outcome {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    let is_target = |input: &Path| input.canonicalize().is_ok_and(|input| input == target);
    // A terminal may well be both read and written.
    if output != "-" && target.is_file() && inputs.into_iter().any(is_target) {
        return Err(Failure::Refused(format!(
            "cannot write {}: this command reads that file; choose another name",
            output.display()
        )));
    }
    Ok(())
}
