//! Series against one axis: lines, bars and bands.

use super::Figure;
use super::axes::{Axes, Axis, Frame, Swatch, legend};
use super::scene::{Point, Scene};
use super::theme::{Colour, Theme, translucent};
use super::words::significant;
use crate::math::{inference::Estimate, stats::extent};

#[derive(Clone, Debug)]
pub struct Series {
    /// One without a name is left out of the legend.
    name: String,
    /// Its place among the theme's series; `None` for the text's colour.
    colour: Option<usize>,
    /// x, y, and half the length of the error bar.
    points: Vec<[f64; 3]>,
    joined: bool,
    marked: bool,
    fill: Fill,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fill {
    None,
    Bars,
    /// The errors as a band around the line.
    Band,
}

impl Series {
    pub fn line(
        name: impl Into<String>,
        colour: impl Into<Option<usize>>,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        Self {
            name: name.into(),
            colour: colour.into(),
            points: points.into_iter().map(|[x, y]| [x, y, 0.0]).collect(),
            joined: true,
            marked: false,
            fill: Fill::None,
        }
    }

    pub fn bars(
        name: impl Into<String>,
        colour: usize,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        Self::line(name, colour, points).into_bars()
    }

    /// Counts in even bins over a range.
    pub fn histogram(
        name: &str,
        colour: usize,
        values: &[f64],
        [low, high]: [f64; 2],
        bins: usize,
    ) -> Self {
        let (mut counts, width) = (vec![0.0; bins], (high - low) / bins as f64);
        values
            .iter()
            .for_each(|value| counts[(((value - low) / width) as usize).min(bins - 1)] += 1.0);
        Self::bars(
            name,
            colour,
            (0..)
                .map(|bin| low + (f64::from(bin) + 0.5) * width)
                .zip(counts)
                .map(Into::into),
        )
    }

    /// The percentage of the values up to each.
    pub fn cumulative(name: &str, colour: usize, mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let step = |(index, &value): (usize, &f64)| {
            [index, index + 1].map(|below| [value, 100.0 * below as f64 / values.len() as f64])
        };
        Self::line(
            name,
            colour,
            [[0.0; 2]]
                .into_iter()
                .chain(values.iter().enumerate().flat_map(step)),
        )
    }

    /// The line of a slope and an intercept, across some points.
    pub fn fit([slope, intercept]: [f64; 2], points: impl IntoIterator<Item = Point>) -> Self {
        Self::line(
            "Line",
            1,
            extent(points.into_iter().map(|[x, _]| x))
                .unwrap_or_default()
                .map(|x| [x, intercept + slope * x]),
        )
    }

    pub fn into_bars(self) -> Self {
        Self {
            joined: false,
            marked: false,
            fill: Fill::Bars,
            ..self
        }
    }

    pub fn into_band(self) -> Self {
        Self {
            marked: false,
            fill: Fill::Band,
            ..self
        }
    }

    /// Means with their standard errors.
    pub fn means(
        name: impl Into<String>,
        colour: usize,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        let point = |(x, y): (f64, Estimate)| [x, y.mean, y.standard_error.unwrap_or(0.0)];
        Self {
            points: points.into_iter().map(point).collect(),
            ..Self::line(name, colour, []).marked()
        }
    }

    /// Puts a dot on each point.
    pub fn marked(self) -> Self {
        Self {
            marked: true,
            ..self
        }
    }

    /// Draws only the dots.
    pub fn unjoined(self) -> Self {
        Self {
            joined: false,
            ..self.marked()
        }
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.points
            .iter_mut()
            .for_each(|[_, y, error]| (*y, *error) = (*y * factor, *error * factor));
        self
    }

    fn colour(&self, theme: &Theme) -> Colour {
        self.colour.map_or(theme.text, |index| theme.series(index))
    }
}

#[derive(Clone, Debug)]
pub struct Chart {
    labels: [String; 2],
    x_axis: Option<Axis>,
    series: Vec<Series>,
    /// Values that the y axis covers besides the data.
    covered: Vec<f64>,
    /// Dashed lines, each at a value of x (0) or y (1).
    rules: Vec<(usize, f64)>,
    /// Stretches of x to draw attention to.
    shaded: Vec<[f64; 2]>,
}

impl Chart {
    pub fn new(
        x: impl Into<String>,
        y: impl Into<String>,
        series: impl IntoIterator<Item = Series>,
    ) -> Self {
        Self {
            labels: [x.into(), y.into()],
            x_axis: None,
            series: series.into_iter().collect(),
            covered: Vec::new(),
            rules: Vec::new(),
            shaded: Vec::new(),
        }
    }

    pub fn rule(mut self, axis: usize, value: f64) -> Self {
        self.rules.push((axis, value));
        self
    }

    pub fn shaded(self, stretches: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            shaded: stretches.into_iter().collect(),
            ..self
        }
    }

    pub fn x_axis(self, axis: Axis) -> Self {
        Self {
            x_axis: Some(axis),
            ..self
        }
    }

    /// Names the values 0, 1, 2 and so on of x.
    pub fn categories(self, names: &[impl AsRef<str>]) -> Self {
        let axis = Axis::categories(&self.labels[0], names);
        self.x_axis(axis)
    }

    /// The least step between the x of two bars.
    fn pitch(&self) -> Option<f64> {
        let mut xs: Vec<f64> = self
            .series
            .iter()
            .filter(|series| series.fill == Fill::Bars)
            .flat_map(|series| &series.points)
            .map(|point| point[0])
            .collect();
        xs.sort_by(f64::total_cmp);
        (!xs.is_empty()).then(|| {
            xs.windows(2)
                .map(|pair| pair[1] - pair[0])
                .filter(|&step| step > 0.0)
                .reduce(f64::min)
                .unwrap_or(1.0)
        })
    }

    /// The left and right edge of a series' bar at x. Bars at one x stand side by side.
    fn edges(&self, series: usize, x: f64, pitch: f64) -> [f64; 2] {
        let there = |all: &[Series]| {
            all.iter()
                .filter(|other| {
                    other.fill == Fill::Bars && other.points.iter().any(|point| point[0] == x)
                })
                .count() as f64
        };
        [0.0, 1.0].map(|side| {
            x + 0.8 * pitch * ((there(&self.series[..series]) + side) / there(&self.series) - 0.5)
        })
    }

    pub fn covering(self, values: impl Into<Vec<f64>>) -> Self {
        Self {
            covered: values.into(),
            ..self
        }
    }

    /// Puts the ticks of the x axis at these values.
    pub fn ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        let ticks: Vec<_> = ticks.into_iter().collect();
        let axis = Axis::around(&self.labels[0], ticks.iter().map(|tick| tick.0)).ticks(ticks);
        Self {
            x_axis: Some(axis),
            ..self
        }
    }

    pub fn figure(self, title: impl Into<String>, caption: impl Into<String>) -> Figure {
        Figure::new(title, caption, move |scene| {
            self.draw(scene);
        })
    }

    pub fn draw(&self, scene: &mut Scene) -> Frame {
        let theme = scene.theme;
        let swatch = |series: &Series| match series.fill {
            Fill::Bars => Swatch::Block,
            _ if series.joined => Swatch::Line,
            _ => Swatch::Dot,
        };
        let named = self
            .series
            .iter()
            .filter(|series| !series.name.is_empty() && !series.points.is_empty());
        legend(
            scene,
            named.map(|series| (swatch(series), series.colour(&theme), &series.name)),
        );
        let points = || self.series.iter().flat_map(|series| &series.points);
        let pitch = self.pitch();
        let xs = points()
            .flat_map(|point| [-0.5, 0.5].map(|side| point[0] + side * pitch.unwrap_or(0.0)));
        let x_axis = match &self.x_axis {
            Some(axis) => axis.clone(),
            None if self.series.iter().any(|series| series.marked) => {
                Axis::around(&self.labels[0], xs)
            }
            None => Axis::new(&self.labels[0], extent(xs).unwrap_or([0.0, 1.0])),
        };
        let ys = points().flat_map(|&[_, y, error]| [y - error, y + error]);
        let ys = ys.chain(self.covered.clone()).chain(
            self.rules
                .iter()
                .filter(|rule| rule.0 == 1)
                .map(|rule| rule.1),
        );
        let y_axis = match (pitch, extent(ys.clone().chain([0.0]))) {
            // Bars stand on the axis.
            (Some(_), Some([low, high])) => Axis::new(
                &self.labels[1],
                [1.07 * low, if high > low { 1.07 * high } else { 1.0 }],
            ),
            _ => Axis::around(&self.labels[1], ys),
        };
        let frame = Axes::new(x_axis.clone(), y_axis).draw(scene);
        for &[from, to] in &self.shaded {
            scene.rectangle(
                frame.pixel([from, frame.range(1)[0]]),
                frame.pixel([to, frame.range(1)[1]]),
                translucent(theme.series(4), 0.18),
            );
        }
        let mut spots = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            let colour = series.colour(&theme);
            if series.fill == Fill::Band {
                let side = |sign: f64| {
                    series
                        .points
                        .iter()
                        .map(move |&[x, y, error]| frame.pixel([x, y + sign * error]))
                };
                scene.polygon(side(1.0).chain(side(-1.0).rev()), translucent(colour, 0.2));
            }
            if series.joined {
                scene.line(
                    series.points.iter().map(|&[x, y, _]| frame.pixel([x, y])),
                    colour,
                    1.5,
                );
            }
            let radius = if series.points.len() > 60 { 1.8 } else { 3.0 };
            for &[x, y, error] in &series.points {
                let bar = pitch
                    .filter(|_| series.fill == Fill::Bars)
                    .map(|pitch| self.edges(index, x, pitch));
                if let Some([left, right]) = bar {
                    scene.rectangle(frame.pixel([left, 0.0]), frame.pixel([right, y]), colour);
                }
                if error > 0.0 && series.fill != Fill::Band {
                    let (x, colour) = bar.map_or((x, colour), |[left, right]| {
                        ((left + right) / 2.0, theme.text)
                    });
                    scene.line(
                        [y - error, y + error].map(|y| frame.pixel([x, y])),
                        colour,
                        1.25,
                    );
                }
                if series.marked {
                    scene.disc(frame.pixel([x, y]), radius, colour);
                }
            }
            spots.push(series.clone());
        }
        self.rules
            .iter()
            .for_each(|&(axis, value)| frame.rule(scene, axis, value, theme.muted));
        let y_label = self.labels[1].clone();
        scene.probe(move |pixel| describe(&spots, (&x_axis, &y_label), &frame, pixel));
        frame
    }
}

/// The point nearest to a pixel, in words.
fn describe(
    series: &[Series],
    (x_axis, y_label): (&Axis, &str),
    frame: &Frame,
    pixel: Point,
) -> Option<String> {
    const REACH: f64 = 24.0;
    let apart = |point: &[f64; 3]| {
        let [x, y] = frame.pixel([point[0], point[1]]);
        (x - pixel[0]).hypot(y - pixel[1])
    };
    let points = series
        .iter()
        .flat_map(|series| series.points.iter().map(move |point| (series, point)));
    let near = points.filter(|(_, point)| apart(point) <= REACH);
    let (series, &[x, y, error]) = near.min_by(|a, b| apart(a.1).total_cmp(&apart(b.1)))?;
    let error = if error > 0.0 {
        format!(" ± {}", significant(error))
    } else {
        String::new()
    };
    let values = format!(
        "{}; {y_label}: {}{error}",
        x_axis.describe(x),
        significant(y)
    );
    Some(if series.name.is_empty() {
        values
    } else {
        format!("{}. {values}", series.name)
    })
}
