//! The recurrent input to every cell: the term w ∗ u of Bernard 2024, equation 1.
//!
//! Each weight matrix is split in two. Its expected profile is applied through [`super::fourier`]
//! at every step. What weight noise adds to that is a dense remainder, whose product with the rates
//! is kept and corrected only for the sources whose rate has moved.

use std::f64::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use wide::f32x4;

use super::design::Design;
use super::fourier::{Basis, Kernel, Spectrum, harmonics_for};
use super::lanes::{Lanes, Layout};
use crate::math::{angle::wrap, random::stream};

/// The kept products are rebuilt this often, in steps, so that rounding does not accumulate.
const REBUILD_EVERY: u32 = 1000;

/// A Gaussian of peak 1, wrapped around the circle.
pub(super) fn gaussian(angle: f64, width: f64) -> f64 {
    let bell = |turns: f64| {
        let z = (wrap(angle) + turns * TAU) / width;
        libm::exp(-0.5 * z * z)
    };
    bell(-1.0) + bell(0.0) + bell(1.0)
}

/// The mean of max(0, w + noise · U), U uniform on [−1, 1].
fn expected(weight: f64, noise: f64) -> f64 {
    if weight >= noise {
        weight
    } else {
        (weight + noise) * (weight + noise) / (4.0 * noise)
    }
}

/// The connections from one ring to another.
#[derive(Clone, Debug)]
struct Projection {
    kernel: Kernel,
    remainder: Option<Remainder>,
}

impl Projection {
    fn new(layout: Layout, width: f64, centre: f64, noise: f64, mut random: Pcg32) -> Self {
        let n = layout.cells;
        let angles = || (0..n).map(|d| layout.angle(d));
        let clean: Vec<f64> = angles().map(|d| gaussian(d - centre, width)).collect();
        let mean: Vec<f64> = clean.iter().map(|&w| expected(w, noise)).collect();
        let kernel = Kernel::new(layout, &mean, harmonics_for(width));
        let remainder = (noise > 0.0).then(|| {
            let smooth: Vec<f64> = angles().map(|d| kernel.at(d)).collect();
            let mut columns = vec![layout.zeros(); 8 * layout.half()];
            for source in 0..n {
                columns[layout.slot(source)] = layout.fold(|target| {
                    let d = (target + n - source) % n;
                    let uniform = 2.0 * f64::from(random.random::<f32>()) - 1.0;
                    ((clean[d] + noise * uniform).max(0.0) - smooth[d]) as f32
                });
            }
            Remainder {
                columns,
                product: layout.zeros(),
            }
        });
        Self { kernel, remainder }
    }

    /// Adds `factor` times the remainder's product to `input`.
    fn add_remainder(&self, factor: f32, input: &mut [f32x4]) {
        if let Some(remainder) = &self.remainder {
            let factor = f32x4::splat(factor);
            for (input, &product) in input.iter_mut().zip(&remainder.product) {
                *input += product * factor;
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Remainder {
    /// The weights from each source's slot.
    columns: Vec<Lanes>,
    product: Lanes,
}

impl Remainder {
    /// Takes in changes of rate, as (slot, change), four columns to a pass.
    fn correct(&mut self, changes: &[(usize, f32)]) {
        let (fours, rest) = changes.as_chunks::<4>();
        let length = self.product.len();
        for four in fours {
            let [a, b, c, d] = four.map(|(slot, _)| &self.columns[slot][..length]);
            let by = four.map(|(_, change)| f32x4::splat(change));
            for (i, product) in self.product.iter_mut().enumerate() {
                *product += (a[i] * by[0] + b[i] * by[1]) + (c[i] * by[2] + d[i] * by[3]);
            }
        }
        for &(slot, change) in rest {
            let change = f32x4::splat(change);
            for (product, &weight) in self.product.iter_mut().zip(&self.columns[slot]) {
                *product += weight * change;
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Synapses {
    basis: Basis,
    /// From the excitatory ring to the clockwise and the counter-clockwise ring.
    excitation: [Projection; 2],
    /// From those two to the excitatory ring.
    inhibition: [Projection; 2],
    /// Each ring's rates, as a spectrum.
    spectra: [Spectrum; 3],
    /// Each ring's rates, as the remainders' products know them.
    known: [Lanes; 3],
    /// How far a rate may move before the remainders hear of it.
    tolerance: f32,
    since_rebuild: u32,
    changes: Vec<(usize, f32)>,
    sum: Spectrum,
}

impl Synapses {
    /// The draws depend on the seed alone, so more noise scales one pattern.
    pub fn new(layout: Layout, design: &Design, noise_percent: f64, seed: u32) -> Self {
        let (wiring, noise) = (design.wiring, noise_percent / 100.0);
        let narrow = wiring.excitation_width_deg.to_radians();
        let broad = wiring.inhibition_width_deg.to_radians();
        let shift = wiring.inhibition_shift_deg.to_radians();
        let project = |name: &str, width, centre| {
            let random = Pcg32::from_rng(&mut stream(seed, &format!("ring/weights/{name}")));
            Projection::new(layout, width, centre, noise, random)
        };
        let harmonics = [narrow, broad, broad].map(harmonics_for);
        Self {
            basis: Basis::new(layout, harmonics[0].max(harmonics[1])),
            excitation: [project("e-cw", narrow, 0.0), project("e-ccw", narrow, 0.0)],
            inhibition: [
                project("cw-e", broad, -shift),
                project("ccw-e", broad, shift),
            ],
            spectra: harmonics.map(|count| vec![[0.0; 2]; count]),
            known: std::array::from_fn(|_| layout.zeros()),
            tolerance: design.method.tolerance(),
            since_rebuild: 0,
            changes: Vec::new(),
            sum: Vec::new(),
        }
    }

    /// Takes in the rates of the three rings.
    pub fn listen(&mut self, rates: &[Lanes; 3]) {
        for (rates, spectrum) in rates.iter().zip(&mut self.spectra) {
            self.basis.analyse(rates, spectrum);
        }
        if self.excitation[0].remainder.is_some() {
            self.correct_remainders(rates);
        }
    }

    fn correct_remainders(&mut self, rates: &[Lanes; 3]) {
        let rebuild = self.since_rebuild == REBUILD_EVERY;
        self.since_rebuild = if rebuild { 0 } else { self.since_rebuild + 1 };
        let (clockwise, counter_clockwise) = self.inhibition.split_at_mut(1);
        let outgoing = [&mut self.excitation[..], clockwise, counter_clockwise];
        for ((rates, known), projections) in rates.iter().zip(&mut self.known).zip(outgoing) {
            self.changes.clear();
            if rebuild {
                known.fill(f32x4::ZERO);
            }
            let tolerance = f32x4::splat(self.tolerance);
            for (vector, (&rate, known)) in rates.iter().zip(known).enumerate() {
                let change = rate - *known;
                let moved = change.abs().simd_gt(tolerance);
                let mut lanes = moved.to_bitmask();
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    self.changes
                        .push((4 * vector + lane, change.as_array()[lane]));
                    lanes &= lanes - 1;
                }
                *known = moved.select(rate, *known);
            }
            for remainder in projections.iter_mut().flat_map(|p| &mut p.remainder) {
                if rebuild {
                    remainder.product.fill(f32x4::ZERO);
                }
                remainder.correct(&self.changes);
            }
        }
    }

    /// The population vector of the excitatory ring (equation 4).
    pub fn population_vector(&self) -> [f32; 2] {
        self.spectra[0][1]
    }

    /// Each ring's recurrent input, given the signed factor on each ring's output.
    pub fn deliver(&mut self, factors: [f32; 3], inputs: &mut [Lanes; 3]) {
        let [to_excitatory, to_clockwise, to_counter_clockwise] = inputs;
        self.sum.clear();
        self.sum.resize(self.spectra[1].len(), [0.0; 2]);
        for (side, projection) in self.inhibition.iter().enumerate() {
            let (factor, rates) = (factors[1 + side], &self.spectra[1 + side]);
            projection
                .kernel
                .add_convolved(factor, rates, &mut self.sum);
        }
        self.basis.synthesise(&self.sum, to_excitatory);
        self.inhibition[0].add_remainder(factors[1], to_excitatory);
        self.inhibition[1].add_remainder(factors[2], to_excitatory);

        // Both inhibitory rings expect the same profile, and differ only in the remainder.
        self.sum.clear();
        self.sum.resize(self.spectra[0].len(), [0.0; 2]);
        let shared = &self.excitation[0].kernel;
        shared.add_convolved(factors[0], &self.spectra[0], &mut self.sum);
        self.basis.synthesise(&self.sum, to_clockwise);
        to_counter_clockwise.copy_from_slice(to_clockwise);
        self.excitation[0].add_remainder(factors[0], to_clockwise);
        self.excitation[1].add_remainder(factors[0], to_counter_clockwise);
    }
}
