//! Voxel patterns in the design of Rodriguez 2010: three goals, three runs, two phases a trial, and
//! seven regions with the voxel counts of its Table I.

use crate::data::{Categories, Invalid, Samples};
use crate::math::random::Stream;
use rand::{RngExt, seq::SliceRandom};
use rand_distr::StandardNormal;

/// Name, voxels, and the SD of the planted goal patterns in units of the noise's SD.
pub const REGIONS: [(&str, usize, f64); 7] = [
    ("hippocampus", 523, 0.14),
    ("parahippocampus", 585, 0.08),
    ("inferior_parietal", 1065, 0.115),
    ("superior_parietal", 977, 0.07),
    ("retrosplenial", 2342, 0.055),
    ("striatum", 531, 0.0),
    ("medial_prefrontal", 1616, 0.11),
];
const GOALS: [&str; 3] = ["E", "W", "N"];
const RUNS: usize = 3;
const TRIALS_PER_RUN: usize = 9;
/// The SD of the noise that a trial's two phases share, which is what leave-one-out leaks.
const SHARED_NOISE: f64 = 0.22;

/// 54 samples of 7,639 voxels. `signal` scales every region's pattern; 0 leaves pure noise.
pub fn goal_samples(signal: f64, rng: &mut Stream) -> Result<Samples, Invalid> {
    let strengths: Vec<f64> = REGIONS
        .iter()
        .flat_map(|&(_, voxels, sd)| vec![signal * sd; voxels])
        .collect();
    let noise = |rng: &mut Stream| -> Vec<f64> {
        strengths
            .iter()
            .map(|_| rng.sample(StandardNormal))
            .collect()
    };
    let patterns = GOALS.map(|_| noise(rng));
    let (mut values, mut labels, mut runs, mut trials) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for run in 1..=RUNS {
        let mut goals: Vec<usize> = (0..TRIALS_PER_RUN)
            .map(|trial| trial % GOALS.len())
            .collect();
        goals.shuffle(rng);
        for (trial, goal) in (1..).zip(goals) {
            let shared = noise(rng);
            for own in [noise(rng), noise(rng)] {
                let value =
                    |v: usize| strengths[v] * patterns[goal][v] + SHARED_NOISE * shared[v] + own[v];
                values.extend((0..strengths.len()).map(value));
                labels.push(GOALS[goal]);
                runs.push(run.to_string());
                trials.push(format!("{trial}"));
            }
        }
    }
    let names = REGIONS
        .iter()
        .flat_map(|&(region, voxels, _)| (1..=voxels).map(move |v| format!("{region}_{v}")));
    Samples::new(
        values,
        names.collect(),
        Categories::new(&labels),
        Some(Categories::new(&runs)),
        Some(Categories::new(&trials)),
    )
}
