//! Circular convolution through the few harmonics that a Gaussian profile lets pass.
//!
//! A weight that depends only on the angle between two cells multiplies each harmonic of the rates
//! by one complex number. That replaces N² products by about 2 · N · harmonics, and folding the ring
//! halves them again.

use wide::f32x4;

use super::lanes::{Layout, total};

/// Harmonics per pass: six running sums fill the processor's pipeline and still fit its registers.
const BLOCK: usize = 3;

/// The cosine and sine coefficient of each harmonic, from 0 up.
pub(super) type Spectrum = Vec<[f32; 2]>;

/// How many harmonics hold a Gaussian of this SD. The first one dropped weighs under 10⁻⁵.
pub(super) fn harmonics_for(width: f64) -> usize {
    ((4.9 / width).ceil() as usize).next_multiple_of(BLOCK)
}

#[derive(Clone, Debug)]
pub(super) struct Basis {
    half: usize,
    /// Cosines and sines over the first half of the ring, block after block.
    waves: Vec<[[f32x4; 2]; BLOCK]>,
    /// Scratch: the parts of a ring that are even and odd about 0°.
    parts: Vec<[f32x4; 2]>,
}

impl Basis {
    pub fn new(layout: Layout, harmonics: usize) -> Self {
        let half = layout.half();
        let wave = |harmonic: usize, vector: usize| {
            [libm::cos, libm::sin].map(|function| {
                f32x4::from_array(std::array::from_fn(|lane| {
                    function(layout.angle(harmonic * (4 * vector + lane) % layout.cells)) as f32
                }))
            })
        };
        let waves = (0..harmonics / BLOCK * half)
            .map(|at| std::array::from_fn(|k| wave(at / half * BLOCK + k, at % half)))
            .collect();
        let parts = vec![[f32x4::ZERO; 2]; half];
        Self { half, waves, parts }
    }

    /// Σ rⱼ cos kθⱼ and Σ rⱼ sin kθⱼ for as many harmonics as `spectrum` holds.
    pub fn analyse(&mut self, rates: &[f32x4], spectrum: &mut [[f32; 2]]) {
        let (upper, lower) = rates.split_at(self.half);
        for ((part, &upper), &lower) in self.parts.iter_mut().zip(upper).zip(lower) {
            *part = [upper + lower, upper - lower];
        }
        let blocks = spectrum.as_chunks_mut::<BLOCK>().0;
        for (block, waves) in blocks.iter_mut().zip(self.waves.chunks_exact(self.half)) {
            let mut sums = [[f32x4::ZERO; 2]; BLOCK];
            for (&[even, odd], waves) in self.parts.iter().zip(waves) {
                for (sum, &[cos, sin]) in sums.iter_mut().zip(waves) {
                    sum[0] += even * cos;
                    sum[1] += odd * sin;
                }
            }
            for (harmonic, [cos, sin]) in block.iter_mut().zip(sums) {
                *harmonic = [total(cos), total(sin)];
            }
        }
    }

    /// Σ aₖ cos kθᵢ + bₖ sin kθᵢ at every cell.
    pub fn synthesise(&mut self, spectrum: &[[f32; 2]], values: &mut [f32x4]) {
        self.parts.fill([f32x4::ZERO; 2]);
        let blocks = spectrum.as_chunks::<BLOCK>().0;
        for (block, waves) in blocks.iter().zip(self.waves.chunks_exact(self.half)) {
            let [a, b, c] = block.map(|harmonic| harmonic.map(f32x4::splat));
            for (part, [x, y, z]) in self.parts.iter_mut().zip(waves) {
                part[0] += a[0] * x[0] + b[0] * y[0] + c[0] * z[0];
                part[1] += a[1] * x[1] + b[1] * y[1] + c[1] * z[1];
            }
        }
        let (upper, lower) = values.split_at_mut(self.half);
        for ((&[even, odd], upper), lower) in self.parts.iter().zip(upper).zip(lower) {
            (*upper, *lower) = (even + odd, even - odd);
        }
    }
}

/// A weight profile as its Fourier series: w(d) = Σ aₖ cos kd + bₖ sin kd.
#[derive(Clone, Debug)]
pub(super) struct Kernel(Spectrum);

impl Kernel {
    /// `profile[d]` is the weight onto the cell that lies `d` cells counter-clockwise of the source.
    pub fn new(layout: Layout, profile: &[f64], harmonics: usize) -> Self {
        let coefficient = |k: usize| {
            let scale = if k == 0 { 1.0 } else { 2.0 } / layout.cells as f64;
            [libm::cos, libm::sin].map(|wave| {
                let terms = profile.iter().enumerate();
                let sum: f64 = terms.map(|(d, w)| w * wave(layout.angle(k * d))).sum();
                (scale * sum) as f32
            })
        };
        Self((0..harmonics).map(coefficient).collect())
    }

    /// The series' value at an angle from the source.
    pub fn at(&self, angle: f64) -> f64 {
        let term = |(k, &[a, b]): (usize, &[f32; 2])| {
            let (sin, cos) = libm::sincos(k as f64 * angle);
            f64::from(a) * cos + f64::from(b) * sin
        };
        self.0.iter().enumerate().map(term).sum()
    }

    /// Adds the spectrum of `factor` · (w ∗ rates) to `input`.
    pub fn add_convolved(&self, factor: f32, rates: &[[f32; 2]], input: &mut [[f32; 2]]) {
        for ((&[a, b], &[cos, sin]), input) in self.0.iter().zip(rates).zip(input) {
            input[0] += factor * (a * cos - b * sin);
            input[1] += factor * (a * sin + b * cos);
        }
    }
}
