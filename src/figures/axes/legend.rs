//! What the marks of a figure stand for.

use crate::figures::scene::{Align, Point, SMALL, Scene, shorten, text_width};
use crate::figures::theme::Colour;

#[derive(Clone, Copy, Debug)]
pub enum Swatch {
    Line,
    Dashes,
    Dot,
    Ring,
    Cross,
    Diamond,
    Block,
}

impl Swatch {
    /// Draws it at a pixel, in a legend or as a marker over other marks.
    pub fn draw(self, scene: &mut Scene, [x, y]: Point, colour: Colour) {
        let layers = [(scene.theme.paper, 4.5), (colour, 2.0)];
        match self {
            Self::Line => scene.line([[x - 7.0, y], [x + 7.0, y]], colour, 2.0),
            Self::Dashes => scene.dashed([x - 8.0, y], [x + 8.0, y], colour),
            Self::Dot => scene.disc([x, y], 4.0, colour),
            Self::Block => scene.rectangle([x - 5.0, y - 5.0], [x + 5.0, y + 5.0], colour),
            Self::Ring => layers
                .into_iter()
                .for_each(|(colour, width)| scene.circle([x, y], 7.5, colour, width)),
            Self::Diamond => [(scene.theme.paper, 6.0), (colour, 4.2)]
                .into_iter()
                .for_each(|(colour, r)| {
                    scene.polygon([[x - r, y], [x, y - r], [x + r, y], [x, y + r]], colour);
                }),
            Self::Cross => layers.into_iter().for_each(|(colour, width)| {
                scene.line([[x - 4.5, y - 4.5], [x + 4.5, y + 4.5]], colour, width);
                scene.line([[x - 4.5, y + 4.5], [x + 4.5, y - 4.5]], colour, width);
            }),
        }
    }
}

/// Draws a legend across the top, in as many rows as it needs, and takes that room from the scene.
pub fn legend<S: AsRef<str>>(
    scene: &mut Scene,
    entries: impl IntoIterator<Item = (Swatch, Colour, S)>,
) {
    const ROW: f64 = 18.0;
    let mut x = f64::INFINITY;
    for (swatch, colour, text) in entries {
        let text = shorten(text.as_ref(), SMALL, scene.size[0] - 36.0);
        let width = 30.0 + text_width(&text, SMALL);
        if x + width > scene.size[0] + 8.0 {
            (x, scene.top) = (4.0, scene.top + ROW);
        }
        let y = scene.top - ROW / 2.0;
        swatch.draw(scene, [x + 8.0, y], colour);
        scene.label(&text, [x + 20.0, y]).align(Align::Left);
        x += width;
    }
}
