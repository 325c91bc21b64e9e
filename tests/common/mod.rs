//! Finding the public data sets that cannot be redistributed with the project.

use std::{io::Write, path::PathBuf};

/// A path in the folder that `BEARINGS_DATA` names, by default `shared/data` beside the checkout.
/// Where it is absent this says that the test was skipped, and returns `None`.
pub fn public_data(relative: &str) -> Option<PathBuf> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let path = std::env::var_os("BEARINGS_DATA")
        .map_or_else(beside, PathBuf::from)
        .join(relative);
    if !path.exists() {
        // The test harness would swallow `eprintln!`.
        writeln!(
            std::io::stderr(),
            "skipped: the public data set {relative} is not here"
        )
        .ok();
    }
    path.exists().then_some(path)
}
