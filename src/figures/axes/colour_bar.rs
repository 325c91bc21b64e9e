//! A scale from values to colours, and its bar.

use super::{Axis, rescale, widest};
use crate::figures::scene::{Align, NORMAL, Scene};
use crate::figures::theme::{self, Colour};

/// A colour scale, and what it stands for.
#[derive(Clone, Debug)]
pub struct ColourBar {
    axis: Axis,
    map: fn(f64) -> Colour,
}

impl ColourBar {
    pub fn amounts(label: impl Into<String>, largest: f64) -> Self {
        Self {
            axis: Axis::new(label, [0.0, if largest > 0.0 { largest } else { 1.0 }]),
            map: theme::amount,
        }
    }

    /// From minus `reach` to plus it, pale at zero.
    pub fn signed(label: impl Into<String>, reach: f64) -> Self {
        let reach = if reach > 0.0 { reach } else { 1.0 };
        Self {
            axis: Axis::new(label, [-reach, reach]),
            map: theme::signed,
        }
    }

    /// The perceptual map over any range.
    pub fn over(axis: Axis) -> Self {
        Self {
            axis,
            map: theme::amount,
        }
    }

    pub fn label(&self) -> &str {
        &self.axis.label
    }

    pub fn angles(label: impl Into<String>) -> Self {
        Self {
            axis: Axis::degrees(label),
            map: |share| theme::angle((share - 0.5) * std::f64::consts::TAU),
        }
    }

    pub fn colour(&self, value: f64) -> Colour {
        (self.map)(rescale(value, self.axis.range, [0.0, 1.0]))
    }

    /// It is the same for all but long numbers, so that maps side by side have one size.
    pub(super) fn tick_room(&self) -> f64 {
        (widest(&self.axis.ticks_within(300.0, 40.0)) - 4.0).clamp(28.0, 56.0)
    }

    pub(super) fn draw(&self, scene: &mut Scene, left: f64, [bottom, top]: [f64; 2]) {
        const STEPS: f64 = 64.0;
        let [low, high] = self.axis.range;
        let y = |share: f64| bottom + (top - bottom) * share;
        for step in (0..STEPS as u32).map(f64::from) {
            let colour = self.colour(low + (high - low) * (step + 0.5) / STEPS);
            scene.tile(
                [left, y(step / STEPS)],
                [left + 8.0, y((step + 1.0) / STEPS)],
                colour,
            );
        }
        let ticks = self.axis.ticks_within(bottom - top, 40.0);
        for (value, text) in &ticks {
            scene
                .label(text, [left + 12.0, y((value - low) / (high - low))])
                .align(Align::Left);
        }
        let text = scene.theme.text;
        scene
            .label(
                &self.axis.label,
                [left + 22.0 + widest(&ticks).min(self.tick_room()), y(0.5)],
            )
            .upright()
            .size(NORMAL)
            .colour(text);
    }
}
