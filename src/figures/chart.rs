//! The two plain kinds of figure: series against one axis, and a grid of colours.

use super::Figure;
use super::axes::{Axes, Axis, ColourBar, Frame, Swatch, legend};
use super::scene::{Point, Scene};
use super::theme::{Colour, Theme};
use super::words::number;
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
        }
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
        let swatch = |series: &Series| {
            if series.joined {
                Swatch::Line
            } else {
                Swatch::Dot
            }
        };
        let named = self.series.iter().filter(|series| !series.name.is_empty());
        legend(
            scene,
            named.map(|series| (swatch(series), series.colour(&theme), &series.name)),
        );
        let points = || self.series.iter().flat_map(|series| &series.points);
        let xs = points().map(|point| point[0]);
        let x_axis = match &self.x_axis {
            Some(axis) => axis.clone(),
            None if self.series.iter().any(|series| series.marked) => {
                Axis::around(&self.labels[0], xs)
            }
            None => Axis::new(&self.labels[0], extent(xs).unwrap_or([0.0, 1.0])),
        };
        let ys = points().flat_map(|&[_, y, error]| [y - error, y + error]);
        let frame = Axes::new(
            x_axis,
            Axis::around(&self.labels[1], ys.chain(self.covered.clone())),
        )
        .draw(scene);

        let mut spots = Vec::new();
        for series in &self.series {
            let colour = series.colour(&theme);
            if series.joined {
                scene.line(
                    series.points.iter().map(|&[x, y, _]| frame.pixel([x, y])),
                    colour,
                    1.5,
                );
            }
            let radius = if series.points.len() > 60 { 1.8 } else { 3.0 };
            for &[x, y, error] in &series.points {
                if error > 0.0 {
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
        let labels = self.labels.clone();
        scene.probe(move |pixel| describe(&spots, &labels, &frame, pixel));
        frame
    }
}

/// The point nearest to a pixel, in words.
fn describe(
    series: &[Series],
    labels: &[String; 2],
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
        format!(" ± {}", number(error, 2))
    } else {
        String::new()
    };
    let values = format!(
        "{}: {}; {}: {}{error}",
        labels[0],
        number(x, 1),
        labels[1],
        number(y, 2)
    );
    Some(if series.name.is_empty() {
        values
    } else {
        format!("{}. {values}", series.name)
    })
}

/// Colours the cells of a grid of two lists of levels. `cells` holds (column, row, value), and a cell
/// without a value stays blank.
pub fn draw_grid(
    scene: &mut Scene,
    axes: &[(String, Vec<f64>); 2],
    label: &str,
    largest: f64,
    cells: &[(usize, usize, f64)],
) -> Frame {
    let bar = ColourBar::amounts(label, largest);
    let [x, y] = axes.each_ref().map(|(label, levels)| {
        Axis::categories(
            label,
            &levels.iter().map(f64::to_string).collect::<Vec<_>>(),
        )
    });
    let frame = Axes::new(x, y).colour_bar(&bar).draw(scene);
    let mut spots = Vec::new();
    for &(column, row, value) in cells {
        let [a, centre, b] =
            [-0.5, 0.0, 0.5].map(|side| frame.pixel([column as f64 + side, row as f64 + side]));
        scene.tile(a, b, bar.colour(value));
        if (b[0] - a[0]).min(1.5 * (a[1] - b[1])) > 22.0 {
            let ink = if value > 0.55 * largest {
                Theme::LIGHT.text
            } else {
                Theme::LIGHT.paper
            };
            scene.label(&number(value, 0), centre).colour(ink);
        }
        let [(x, columns), (y, rows)] = axes;
        spots.push((
            centre,
            format!(
                "{x}: {}; {y}: {}; {label}: {}",
                columns[column],
                rows[row],
                number(value, 1)
            ),
        ));
    }
    scene.probe_nearest(spots, 0.7 * frame.scale());
    frame
}
