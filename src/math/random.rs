//! Seeded random streams.

use rand::SeedableRng;
use sha2::{Digest, Sha256};

pub type Stream = rand_pcg::Pcg64Mcg;

/// The stream of one task. It depends on the seed and the task's identity alone, so results do not
/// change with the order of tasks or the number of workers.
pub fn stream(seed: u32, identity: &str) -> Stream {
    let digest = Sha256::new()
        .chain_update(seed.to_le_bytes())
        .chain_update(identity)
        .finalize();
    Stream::from_seed(std::array::from_fn(|i| digest[i]))
}
