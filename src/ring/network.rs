//! The three rings in time (Bernard 2024, equations 1, 2 and 4, and Table 4.1).
//!
//! Each step is u ← u + (dt/τ)(input − u) and r = 1 / (1 + exp(−α(u − β))), for all rings at once.

use std::f32::consts::TAU;

use rand::{SeedableRng, seq::SliceRandom};
use rand_pcg::Pcg32;
use wide::f32x4;

use super::background::Drive;
use super::bump::Profile;
use super::calibration::velocity_map;
use super::design::{Design, Method};
use super::lanes::{Lanes, Layout, doublings, exp, two_to};
use super::settings::Settings;
use super::synapses::{Synapses, gaussian};
use super::velocity::VelocityMap;
use crate::data::{Invalid, require};
use crate::math::{angle::wrap, random::stream};

/// The thesis's time step in seconds.
pub const STEP: f64 = 0.002;
const TIME_CONSTANT: f64 = 0.04;
const ALPHA: f32x4 = f32x4::splat(0.7);
const BETA: f32x4 = f32x4::splat(6.0);
const EXCITATORY_FACTOR: f64 = 0.45;
pub(super) const INHIBITORY_FACTOR: f64 = 1.15;
const DRIVES: [f64; 3] = [28.0, 0.15, 0.15];
/// No activation is further than this from its input once the network has come to rest.
const SETTLED: f32 = 2e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ring {
    /// Holds the bump that is read as the heading.
    Excitatory,
    /// Inhibits the cells that lie clockwise of the bump.
    Clockwise,
    /// Inhibits the cells that lie counter-clockwise of the bump.
    CounterClockwise,
}

impl Ring {
    pub const ALL: [Self; 3] = [Self::Excitatory, Self::Clockwise, Self::CounterClockwise];
}

/// A running network. Cell i of each ring prefers the heading 2π · i / N.
#[derive(Clone, Debug)]
pub struct Network {
    settings: Settings,
    seed: u32,
    design: Design,
    velocity: VelocityMap,
    layout: Layout,
    synapses: Synapses,
    drives: [Drive; 3],
    random: Pcg32,
    angles: Lanes,
    /// 1 for a living cell, else 0.
    living: [Lanes; 3],
    activations: [Lanes; 3],
    rates: [Lanes; 3],
    inputs: [Lanes; 3],
}

impl Network {
    /// A network that has faced heading 0 in the light for a second.
    pub fn new(settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        Self::designed(settings, &Design::THESIS, seed)
    }

    /// The same with another design. A change of wiring recalibrates the velocity input.
    pub fn designed(settings: &Settings, design: &Design, seed: u32) -> Result<Self, Invalid> {
        settings.check()?;
        design.check()?;
        let velocity = velocity_map(settings.neurons, design)?;
        Ok(Self::assemble(settings, design, velocity, seed))
    }

    /// Takes settings and a design that are already checked.
    pub(super) fn assemble(
        settings: &Settings,
        design: &Design,
        velocity: VelocityMap,
        seed: u32,
    ) -> Self {
        let layout = Layout {
            cells: settings.neurons,
        };
        let zeros = || std::array::from_fn(|_| layout.zeros());
        let mut network = Self {
            settings: *settings,
            seed,
            design: *design,
            velocity,
            layout,
            synapses: Synapses::new(layout, design, settings.weight_noise, seed),
            drives: DRIVES.map(Drive::new),
            random: Pcg32::from_rng(&mut stream(seed, "ring/background")),
            angles: layout.fold(|cell| layout.angle(cell) as f32),
            living: survivors(layout, settings.death, seed),
            activations: zeros(),
            rates: zeros(),
            inputs: zeros(),
        };
        network.restart(0.0);
        network
    }

    /// Puts a fresh bump at a heading and lets it settle there in the light for a second.
    pub fn restart(&mut self, heading: f64) {
        let layout = self.layout;
        let shapes = [(-4.0, 14.0, 25f64), (0.15, 11.0, 22.0), (0.15, 11.0, 22.0)];
        self.activations = shapes.map(|(floor, height, width)| {
            let bell = |cell| gaussian(layout.angle(cell) - heading, width.to_radians());
            layout.fold(|cell| (floor + height * bell(cell)) as f32)
        });
        self.fire();
        (0..self.steps(1.0)).for_each(|_| self.step(0.0, Some(heading)));
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the noise levels and keeps the activity. More death kills the same cells and more.
    pub fn set_noise(&mut self, settings: &Settings) -> Result<(), Invalid> {
        settings.check()?;
        require!(
            settings.neurons == self.settings.neurons,
            "A running network keeps its {} neurons per ring. Make a new one for {}.",
            self.settings.neurons,
            settings.neurons
        );
        if settings.weight_noise != self.settings.weight_noise {
            self.synapses =
                Synapses::new(self.layout, &self.design, settings.weight_noise, self.seed);
        }
        self.living = survivors(self.layout, settings.death, self.seed);
        self.settings = *settings;
        self.fire();
        Ok(())
    }

    /// The seconds in one step: [`STEP`], or twice that by the fast method.
    pub fn time_step(&self) -> f64 {
        self.design.method.time_step()
    }

    /// The number of steps in a time.
    pub(super) fn steps(&self, seconds: f64) -> usize {
        (seconds / self.time_step()).round() as usize
    }

    /// Advances by one step while the head turns at `speed` (rad/s, counter-clockwise).
    /// `seen` is the true heading while the light is on, and `None` in darkness.
    pub fn step(&mut self, speed: f64, seen: Option<f64>) {
        self.step_imbalanced(self.velocity.imbalance(speed), seen);
    }

    /// A step with ΔF given directly.
    pub(super) fn step_imbalanced(&mut self, imbalance: f64, seen: Option<f64>) {
        let scale = self.settings.factor_scale();
        let factors = [
            EXCITATORY_FACTOR * scale,
            -(INHIBITORY_FACTOR * scale + imbalance / 2.0),
            -(INHIBITORY_FACTOR * scale - imbalance / 2.0),
        ];
        self.synapses
            .deliver(factors.map(|factor| factor as f32), &mut self.inputs);
        if let Some(heading) = seen.filter(|heading| heading.is_finite()) {
            self.see(wrap(heading) as f32);
        }
        let leak = f32x4::splat((self.time_step() / TIME_CONSTANT) as f32);
        // A longer step averages more spikes.
        let averaging = (STEP / self.time_step()).sqrt();
        let noise = (self.settings.background_noise / 100.0 * averaging) as f32;
        let rings = self.activations.iter_mut().zip(&mut self.inputs);
        for ((activations, inputs), drive) in rings.zip(&self.drives) {
            if noise > 0.0 {
                drive.add_noise(noise, &mut self.random, inputs);
            }
            let steady = f32x4::splat(drive.mean);
            for (u, &input) in activations.iter_mut().zip(&*inputs) {
                *u += (input + steady - *u) * leak;
            }
        }
        self.fire();
    }

    /// Whether the fast method may skip further steps like the last, which would change nothing.
    pub(super) fn may_skip(&self) -> bool {
        let at_rest = |ring: usize| {
            let cells = self.activations[ring].iter().zip(&self.inputs[ring]);
            cells
                .zip(&self.living[ring])
                .all(|((&u, &input), &living)| {
                    let gap = (input + self.drives[ring].mean - u).abs() * living;
                    gap.simd_lt(f32x4::splat(SETTLED)).all()
                })
        };
        self.design.method == Method::Fast && (0..3).all(at_rest)
    }

    fn see(&mut self, heading: f32) {
        let (height, width) = self.design.cue.shape();
        let [heading, height, sharpness, turn] =
            [heading, height, -0.5 / (width * width), TAU].map(f32x4::splat);
        for (input, &angle) in self.inputs[0].iter_mut().zip(&self.angles) {
            let one_way = (angle - heading).abs();
            let offset = one_way.fast_min((one_way - turn).abs());
            *input += exp(offset * offset * sharpness) * height;
        }
    }

    fn fire(&mut self) {
        let rings = self.rates.iter_mut().zip(&self.activations);
        for ((rates, activations), living) in rings.zip(&self.living) {
            // Short loops let the processor overlap many cells, which one long chain would not.
            for (rate, &u) in rates.iter_mut().zip(activations) {
                *rate = doublings((BETA - u) * ALPHA);
            }
            for rate in rates.iter_mut() {
                *rate = two_to(*rate);
            }
            for (rate, &living) in rates.iter_mut().zip(living) {
                *rate = living / (*rate + f32x4::ONE);
            }
        }
        self.synapses.listen(&self.rates);
    }

    /// Each cell's rate, from 0 to 1.
    pub fn rates(&self, ring: Ring) -> Vec<f32> {
        self.layout.unfold(&self.rates[ring as usize]).collect()
    }

    pub fn living(&self, ring: Ring) -> Vec<bool> {
        let flags = self.layout.unfold(&self.living[ring as usize]);
        flags.map(|flag| flag > 0.0).collect()
    }

    /// The decoded heading, from −π to π.
    pub fn heading(&self) -> f64 {
        let [x, y] = self.synapses.population_vector();
        libm::atan2(y.into(), x.into())
    }

    /// The bump's full width at half maximum, in radians.
    pub fn width(&self) -> f64 {
        self.profile().width()
    }

    /// The highest rate in the excitatory ring.
    pub fn peak(&self) -> f64 {
        let rates = self.layout.unfold(&self.rates[0]);
        rates.fold(0.0, f32::max).into()
    }

    pub(super) fn profile(&self) -> Profile {
        let rates = self.layout.unfold(&self.rates[0]).enumerate();
        let living = rates
            .zip(self.layout.unfold(&self.living[0]))
            .filter(|&(_, flag)| flag > 0.0)
            .map(|((cell, rate), _)| (self.layout.angle(cell), rate.into()));
        Profile::new(self.heading(), living)
    }
}

/// Each ring's cells die in an order that depends on the seed alone.
fn survivors(layout: Layout, death_percent: f64, seed: u32) -> [Lanes; 3] {
    let dead = (death_percent / 100.0 * layout.cells as f64).round() as usize;
    let mut random = stream(seed, "ring/death");
    std::array::from_fn(|_| {
        let mut turn_to_die: Vec<usize> = (0..layout.cells).collect();
        turn_to_die.shuffle(&mut random);
        layout.fold(|cell| f32::from(turn_to_die[cell] >= dead))
    })
}
