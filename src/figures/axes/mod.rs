//! Cartesian axes with their ticks, and the frame that they enclose.

mod colour_bar;
mod legend;

pub use colour_bar::ColourBar;
pub use legend::{Swatch, legend};

use super::scene::{Align, NORMAL, Point, SMALL, Scene, shorten, text_width};
use super::theme::Colour;
use super::words::{number, significant};
use plotters::coord::{ranged1d::Ranged, types::RangedCoordf64};

#[derive(Clone, Debug)]
pub struct Axis {
    label: String,
    range: [f64; 2],
    /// Values and their text. If absent, round values are chosen to suit the room.
    ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    /// A range may run downwards. One without extent is widened.
    pub fn new(label: impl Into<String>, [low, high]: [f64; 2]) -> Self {
        let range = match (high - low).abs() {
            span if !span.is_finite() => [0.0, 1.0],
            span if span <= 1e-9 * low.abs().max(1e-3) => [
                low - 0.5f64.max(1e-6 * low.abs()),
                low + 0.5f64.max(1e-6 * low.abs()),
            ],
            _ => [low, high],
        };
        Self {
            label: label.into(),
            range,
            ticks: None,
        }
    }

    /// An axis around the values, with a margin.
    pub fn around(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = crate::math::stats::extent(values).unwrap_or([0.0, 1.0]);
        Self::new(
            label,
            [low - 0.07 * (high - low), high + 0.07 * (high - low)],
        )
    }

    /// From −180° to 180°.
    pub fn degrees(label: impl Into<String>) -> Self {
        Self::new(label, [-180.0, 180.0])
            .ticks([-180.0, -90.0, 0.0, 90.0, 180.0].map(|tick| (tick, number(tick, 0))))
    }

    /// One slot per name, centred on 0, 1, 2 and so on.
    pub fn categories(label: impl Into<String>, names: &[impl AsRef<str>]) -> Self {
        Self::new(label, [-0.5, names.len() as f64 - 0.5]).ticks(
            (0..)
                .map(f64::from)
                .zip(names.iter().map(|name| name.as_ref().to_owned())),
        )
    }

    /// A place on it in words: its category, or else its value.
    pub fn describe(&self, value: f64) -> String {
        let named = self
            .ticks
            .iter()
            .flatten()
            .find(|(at, _)| self.range.contains(&-0.5) && *at == value.round());
        format!(
            "{}: {}",
            self.label,
            named.map_or_else(|| significant(value), |(_, name)| name.clone())
        )
    }

    pub fn reversed(self) -> Self {
        Self {
            range: [self.range[1], self.range[0]],
            ..self
        }
    }

    pub fn ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        Self {
            ticks: Some(ticks.into_iter().collect()),
            ..self
        }
    }

    /// Ticks for an axis this many pixels long, at least `spacing` pixels apart.
    fn ticks_within(&self, pixels: f64, spacing: f64) -> Vec<(f64, String)> {
        let most = (pixels / spacing).max(3.0) as usize;
        match &self.ticks {
            Some(ticks) => ticks
                .iter()
                .step_by(
                    ticks
                        .len()
                        .div_ceil((pixels / 13.0).max(1.0) as usize)
                        .max(1),
                )
                .cloned()
                .collect(),
            None => round_ticks(
                [
                    self.range[0].min(self.range[1]),
                    self.range[0].max(self.range[1]),
                ],
                most,
            ),
        }
    }
}

/// Up to about `most` round values in a range, each with as many decimals as their step needs.
pub fn round_ticks([low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let within = |most: usize| RangedCoordf64::from(low..high).key_points(most);
    let values = (most..most + 8)
        .map(within)
        .find(|values| values.len() > 1)
        .unwrap_or_else(|| vec![low, high]);
    let decimals = (-(values[1] - values[0]).log10() - 1e-6)
        .ceil()
        .clamp(0.0, 12.0) as usize;
    values
        .into_iter()
        .map(|value| (value, number(value, decimals)))
        .collect()
}

fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks
        .iter()
        .map(|(_, text)| text_width(text, SMALL))
        .fold(0.0, f64::max)
}

/// The map between data and pixels inside drawn axes.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    ranges: [[f64; 2]; 2],
    /// The pixels of each range's two ends.
    ends: [[f64; 2]; 2],
}

impl Frame {
    pub fn pixel(&self, value: Point) -> Point {
        [0, 1].map(|axis| rescale(value[axis], self.ranges[axis], self.ends[axis]))
    }

    /// The data under a pixel, if it lies inside the axes.
    pub fn value(&self, pixel: Point) -> Option<Point> {
        let inside = (0..2)
            .all(|axis| (0.0..=1.0).contains(&rescale(pixel[axis], self.ends[axis], [0.0, 1.0])));
        inside.then(|| self.nearest_value(pixel))
    }

    /// The data under a pixel, or at the edge nearest to it.
    pub fn nearest_value(&self, pixel: Point) -> Point {
        [0, 1].map(|axis| {
            rescale(
                rescale(pixel[axis], self.ends[axis], [0.0, 1.0]).clamp(0.0, 1.0),
                [0.0, 1.0],
                self.ranges[axis],
            )
        })
    }

    /// The pixel of a value that lies inside the axes, and else NaN, which is not drawn.
    pub fn clipped(&self, value: Point) -> Point {
        Some(self.pixel(value))
            .filter(|&pixel| self.value(pixel).is_some())
            .unwrap_or([f64::NAN; 2])
    }

    /// The two ends of an axis: 0 for x, 1 for y.
    pub fn range(&self, axis: usize) -> [f64; 2] {
        self.ranges[axis]
    }

    /// Pixels per unit of x.
    pub fn scale(&self) -> f64 {
        (self.ends[0][1] - self.ends[0][0]) / (self.ranges[0][1] - self.ranges[0][0])
    }

    /// A dashed line across the axes at a value of x (axis 0) or y (axis 1).
    pub fn rule(&self, scene: &mut Scene, axis: usize, value: f64, colour: Colour) {
        let [from, to] = self.ranges[1 - axis].map(|other| {
            self.pixel(if axis == 0 {
                [value, other]
            } else {
                [other, value]
            })
        });
        scene.dashed(from, to, colour);
    }
}

fn rescale(value: f64, from: [f64; 2], to: [f64; 2]) -> f64 {
    to[0] + (value - from[0]) / (from[1] - from[0]) * (to[1] - to[0])
}

pub struct Axes<'a> {
    x: Axis,
    y: Axis,
    equal: bool,
    grid: bool,
    bar: Option<&'a ColourBar>,
}

impl<'a> Axes<'a> {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            equal: false,
            grid: true,
            bar: None,
        }
    }

    /// Gives a unit the same length on both axes, as a map needs, and draws no grid.
    pub fn equal(self) -> Self {
        Self {
            equal: true,
            ..self.plain()
        }
    }

    /// Draws no grid.
    pub fn plain(self) -> Self {
        Self {
            grid: false,
            ..self
        }
    }

    pub fn colour_bar(self, bar: &'a ColourBar) -> Self {
        Self {
            bar: Some(bar),
            ..self
        }
    }

    /// Draws the axes in the room that the scene has left.
    pub fn draw(self, scene: &mut Scene) -> Frame {
        let ([width, height], theme) = (scene.size, scene.theme);
        let y_ticks = self.y.ticks_within(height - scene.top - 50.0, 34.0);
        let y_room = widest(&y_ticks).min(0.3 * width).max(20.0);
        let (mut left, mut right) = (
            26.0 + y_room,
            width - self.bar.map_or(16.0, |bar| 38.0 + bar.tick_room()),
        );
        let x_ticks = self.x.ticks_within(right - left, 50.0);
        // Names too long to stand side by side are turned upright.
        let upright = widest(&x_ticks) * x_ticks.len() as f64 > (right - left) * 1.1;
        let x_room = if upright {
            widest(&x_ticks).min(0.36 * height)
        } else {
            12.0
        };
        let (mut top, mut bottom) = (scene.top + 9.0, height - 28.0 - x_room);
        if self.equal {
            let [across, up] = [&self.x, &self.y].map(|axis| (axis.range[1] - axis.range[0]).abs());
            let scale = ((right - left) / across).min((bottom - top) / up);
            let [spare_x, spare_y] =
                [right - left - scale * across, bottom - top - scale * up].map(|spare| spare / 2.0);
            (left, right, top, bottom) = (
                left + spare_x,
                right - spare_x,
                top + spare_y,
                bottom - spare_y,
            );
        }
        let frame = Frame {
            ranges: [self.x.range, self.y.range],
            ends: [[left, right], [bottom, top]],
        };

        for (value, text) in &self.x.ticks_within(right - left, 50.0) {
            let x = frame.pixel([*value, 0.0])[0];
            scene.line([[x, bottom], [x, bottom + 4.0]], theme.muted, 1.0);
            match upright {
                true => scene
                    .label(&shorten(text, SMALL, x_room), [x, bottom + 7.0])
                    .upright()
                    .align(Align::Right),
                false => scene.label(text, [x, bottom + 13.0]),
            };
        }
        for (value, text) in &self.y.ticks_within(bottom - top, 34.0) {
            let y = frame.pixel([0.0, *value])[1];
            if self.grid {
                scene.line([[left, y], [right, y]], theme.grid, 1.0);
            }
            scene.line([[left - 4.0, y], [left, y]], theme.muted, 1.0);
            scene
                .label(&shorten(text, SMALL, y_room), [left - 6.0, y])
                .align(Align::Right);
        }
        scene.line(
            [[left, top], [left, bottom], [right, bottom]],
            theme.muted,
            1.0,
        );
        scene
            .label(
                &self.x.label,
                [(left + right) / 2.0, bottom + x_room + 18.0],
            )
            .size(NORMAL)
            .colour(theme.text);
        scene
            .label(&self.y.label, [left - y_room - 17.0, (top + bottom) / 2.0])
            .upright()
            .size(NORMAL)
            .colour(theme.text);
        if let Some(bar) = self.bar {
            let middle = (top + bottom) / 2.0;
            let reach = ((bottom - top) / 2.0).max(50.0);
            bar.draw(scene, right + 8.0, [middle + reach, middle - reach]);
        }
        frame
    }
}
