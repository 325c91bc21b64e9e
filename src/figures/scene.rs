//! A laid-out figure: marks in CSS pixels from the top left, and what they mean under the pointer.

use super::theme::{Colour, Theme};
use plotters::prelude::{Color, DrawingBackend, FontDesc, FontStyle, FontTransform};
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type Point = [f64; 2];

pub const SMALL: f64 = 11.0;
pub const NORMAL: f64 = 12.0;
const FONT: &str = "Helvetica, Arial, sans-serif";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// One line of text, centred vertically on its point.
#[derive(Clone, Debug)]
pub struct Label {
    text: String,
    at: Point,
    size: f64,
    colour: Colour,
    align: Align,
    upright: bool,
    bold: bool,
}

impl Label {
    pub fn align(&mut self, align: Align) -> &mut Self {
        self.align = align;
        self
    }

    pub fn colour(&mut self, colour: Colour) -> &mut Self {
        self.colour = colour;
        self
    }

    pub fn size(&mut self, size: f64) -> &mut Self {
        self.size = size;
        self
    }

    /// Turns it to read upwards.
    pub fn upright(&mut self) -> &mut Self {
        self.upright = true;
        self
    }

    pub fn bold(&mut self) -> &mut Self {
        self.bold = true;
        self
    }
}

/// A generous estimate, since no font is at hand to measure.
pub fn text_width(text: &str, size: f64) -> f64 {
    let width = |letter: char| match letter {
        _ if " iljft.,:;'()-r".contains(letter) => 0.36,
        'm' | 'w' | '%' | '−' | 'A'..='Z' => 0.82,
        _ if letter.len_utf8() > 2 => 1.0,
        _ => 0.62,
    };
    size * text.chars().map(width).sum::<f64>()
}

/// The text, cut with an ellipsis if it is wider than `width`.
pub fn shorten(text: &str, size: f64, width: f64) -> String {
    if text_width(text, size) <= width {
        return text.to_owned();
    }
    let mut kept: String = text.chars().take(200).collect();
    while text_width(&kept, size) + size > width && kept.pop().is_some() {}
    kept + "…"
}

enum Mark {
    Line(Vec<Point>, f64),
    Polygon(Vec<Point>),
    Rectangle(Point, Point),
    Disc(Point, f64),
    Circle(Point, f64, f64),
}

type Probe<T> = Box<dyn Fn(Point) -> Option<T>>;

pub struct Scene {
    pub size: Point,
    pub theme: Theme,
    /// Where the room for marks starts: below the title, in a saved figure.
    pub top: f64,
    marks: Vec<(Mark, Colour)>,
    /// Drawn over all marks.
    labels: Vec<Label>,
    probes: Vec<Probe<String>>,
    locator: Option<Probe<Point>>,
}

impl Scene {
    /// Plotters takes whole coordinates, so a scene is drawn at this many units per pixel.
    pub const UNITS: f64 = 8.0;

    pub fn new(size: Point, theme: Theme) -> Self {
        let paper = (Mark::Rectangle([0.0; 2], size), theme.paper);
        Self {
            size,
            theme,
            top: 0.0,
            marks: vec![paper],
            labels: Vec::new(),
            probes: Vec::new(),
            locator: None,
        }
    }

    /// A line through the points, broken wherever one is NaN.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, colour: Colour, width: f64) {
        let points: Vec<Point> = points.into_iter().collect();
        let pieces = points
            .split(|point| !is_drawable(*point))
            .filter(|piece| piece.len() > 1);
        self.marks
            .extend(pieces.map(|piece| (Mark::Line(piece.to_vec(), width), colour)));
    }

    pub fn dashed(&mut self, from: Point, to: Point, colour: Colour) {
        let dashes = ((to[0] - from[0]).hypot(to[1] - from[1]) / 8.0)
            .round()
            .clamp(1.0, 1000.0);
        let at =
            |dash: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * dash / dashes);
        for dash in (0..dashes as u32).map(f64::from) {
            self.line([at(dash + 0.2), at(dash + 0.8)], colour, 1.25);
        }
    }

    /// An arrow whose head is `head` pixels long.
    pub fn arrow(&mut self, from: Point, to: Point, colour: Colour, width: f64, head: f64) {
        let (sin, cos) = (to[1] - from[1]).atan2(to[0] - from[0]).sin_cos();
        let back = |along: f64, across: f64| {
            [
                to[0] - head * (along * cos + across * sin),
                to[1] - head * (along * sin - across * cos),
            ]
        };
        self.line([from, back(0.7, 0.0)], colour, width);
        self.polygon([to, back(1.0, 0.45), back(1.0, -0.45)], colour);
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Point>, colour: Colour) {
        self.marks.push((
            Mark::Polygon(corners.into_iter().filter(|&p| is_drawable(p)).collect()),
            colour,
        ));
    }

    /// The rectangle between two opposite corners.
    pub fn rectangle(&mut self, a: Point, b: Point, colour: Colour) {
        if is_drawable(a) && is_drawable(b) {
            self.marks.push((
                Mark::Rectangle(
                    [a[0].min(b[0]), a[1].min(b[1])],
                    [a[0].max(b[0]), a[1].max(b[1])],
                ),
                colour,
            ));
        }
    }

    /// A rectangle of a mosaic. It overlaps its neighbours a little, or seams would show between them.
    pub fn tile(&mut self, a: Point, b: Point, colour: Colour) {
        const OVERLAP: f64 = 0.35;
        self.rectangle(
            [a[0].min(b[0]) - OVERLAP, a[1].min(b[1]) - OVERLAP],
            [a[0].max(b[0]) + OVERLAP, a[1].max(b[1]) + OVERLAP],
            colour,
        );
    }

    pub fn disc(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.marks
            .extend(is_drawable(centre).then_some((Mark::Disc(centre, radius), colour)));
    }

    pub fn circle(&mut self, centre: Point, radius: f64, colour: Colour, width: f64) {
        self.marks
            .extend(is_drawable(centre).then_some((Mark::Circle(centre, radius, width), colour)));
    }

    /// Small, muted and centred, until the returned label is told otherwise.
    pub fn label(&mut self, text: &str, at: Point) -> &mut Label {
        // XML has no way to write most control characters.
        let text = text.replace(
            |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
            " ",
        );
        let index = self.labels.len();
        self.labels.push(Label {
            text,
            at,
            size: SMALL,
            colour: self.theme.muted,
            align: Align::Centre,
            upright: false,
            bold: false,
        });
        &mut self.labels[index]
    }

    /// Adds a way to say what lies under a pixel. Later probes are asked first.
    pub fn probe(&mut self, probe: impl Fn(Point) -> Option<String> + 'static) {
        self.probes.push(Box::new(probe));
    }

    /// Adds a probe that names the nearest of some pixels, if it is within `reach`.
    pub fn probe_nearest(&mut self, spots: Vec<(Point, String)>, reach: f64) {
        self.probe(move |pixel| {
            let apart = |spot: &(Point, String)| (spot.0[0] - pixel[0]).hypot(spot.0[1] - pixel[1]);
            let nearest = spots.iter().min_by(|a, b| apart(a).total_cmp(&apart(b)))?;
            (apart(nearest) <= reach).then(|| nearest.1.clone())
        });
    }

    pub fn describe(&self, pixel: Point) -> Option<String> {
        self.probes.iter().rev().find_map(|probe| probe(pixel))
    }

    /// Says how a pixel maps to the data's plane, for figures that can be dragged on.
    pub fn set_locator(&mut self, locator: impl Fn(Point) -> Option<Point> + 'static) {
        self.locator = Some(Box::new(locator));
    }

    pub fn locate(&self, pixel: Point) -> Option<Point> {
        self.locator.as_ref()?(pixel)
    }

    /// Draws at [`UNITS`](Self::UNITS) per pixel. `font_scale` undoes what a backend does to sizes.
    pub fn draw<B: DrawingBackend>(&self, backend: &mut B, font_scale: f64) -> Result<(), String> {
        let units = |length: f64| (length * Self::UNITS).round();
        let at = |point: &Point| (units(point[0]) as i32, units(point[1]) as i32);
        let marks = self.marks.iter().try_for_each(|(mark, colour)| {
            let stroke = |width: f64| colour.stroke_width(units(width) as u32);
            match mark {
                Mark::Line(points, width) => {
                    backend.draw_path(points.iter().map(at), &stroke(*width))
                }
                Mark::Polygon(corners) => {
                    backend.fill_polygon(corners.iter().map(at), &colour.filled())
                }
                Mark::Rectangle(a, b) => backend.draw_rect(at(a), at(b), &colour.filled(), true),
                Mark::Disc(centre, radius) => {
                    backend.draw_circle(at(centre), units(*radius) as u32, &colour.filled(), true)
                }
                Mark::Circle(centre, radius, width) => {
                    backend.draw_circle(at(centre), units(*radius) as u32, &stroke(*width), false)
                }
            }
        });
        let labels = self.labels.iter().try_for_each(|label| {
            let weight = if label.bold {
                FontStyle::Bold
            } else {
                FontStyle::Normal
            };
            let side = match label.align {
                Align::Left => HPos::Left,
                Align::Centre => HPos::Center,
                Align::Right => HPos::Right,
            };
            let font = FontDesc::new(FONT.into(), units(label.size) * font_scale, weight);
            let turn = if label.upright {
                FontTransform::Rotate270
            } else {
                FontTransform::None
            };
            let style = font
                .transform(turn)
                .color(&label.colour)
                .pos(Pos::new(side, VPos::Center));
            backend.draw_text(&label.text, &style, at(&label.at))
        });
        marks
            .and(labels)
            .and_then(|()| backend.present())
            .map_err(|error| error.to_string())
    }
}

fn is_drawable(point: Point) -> bool {
    point[0].abs() < 1e6 && point[1].abs() < 1e6
}
