//! The one quiet theme, in light and dark. `www/style.css` has the same paper and text colours.

use plotters::style::{Color as _, RGBAColor};
use std::f64::consts::TAU;

pub type Colour = RGBAColor;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    pub paper: Colour,
    pub text: Colour,
    /// Tick labels, axes and outlines.
    pub muted: Colour,
    /// Paths, and marks that are only context.
    pub faint: Colour,
    pub grid: Colour,
    /// Series in order: blue, vermilion, green, purple, amber, sky, pink and olive.
    series: [Colour; 8],
}

const fn hex(rgb: u32) -> Colour {
    RGBAColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8, 1.0)
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: hex(0xffffff),
        text: hex(0x1c2430),
        muted: hex(0x586374),
        faint: hex(0xb9c1cd),
        grid: hex(0xe6eaf0),
        series: [
            hex(0x1f66c1),
            hex(0xd9541e),
            hex(0x0f9470),
            hex(0x8a52c7),
            hex(0xd29a00),
            hex(0x3fb0dd),
            hex(0xd4589b),
            hex(0x6f7a2a),
        ],
    };

    pub const DARK: Self = Self {
        paper: hex(0x181d26),
        text: hex(0xe7ebf2),
        muted: hex(0x9ba6b7),
        faint: hex(0x4d586a),
        grid: hex(0x29313e),
        series: [
            hex(0x6aa9f7),
            hex(0xff8a57),
            hex(0x3ecfa4),
            hex(0xb98cf0),
            hex(0xf2c53d),
            hex(0x8fe0f7),
            hex(0xf58cc2),
            hex(0xb2bf5c),
        ],
    };

    /// The colour of a series. After the eighth they repeat.
    pub fn series(&self, index: usize) -> Colour {
        self.series[index % self.series.len()]
    }
}

pub fn translucent(colour: Colour, opacity: f64) -> Colour {
    colour.mix(opacity)
}

/// The perceptual map for rates and other amounts, from 0 to 1.
pub fn amount(share: f64) -> Colour {
    from_map(colorous::VIRIDIS, share)
}

/// The diverging map for signed values, from 0 to 1: blue, white and red.
pub fn signed(share: f64) -> Colour {
    from_map(colorous::RED_BLUE, 1.0 - share)
}

/// From black to white, for images.
pub fn grey(share: f64) -> Colour {
    let level = (255.0 * share) as u8;
    RGBAColor(level, level, level, 1.0)
}

/// The cyclic map for angles.
pub fn angle(radians: f64) -> Colour {
    from_map(colorous::RAINBOW, (radians / TAU + 0.5).rem_euclid(1.0))
}

fn from_map(map: colorous::Gradient, share: f64) -> Colour {
    let colour = map.eval_continuous(if share.is_nan() { 0.0 } else { share });
    RGBAColor(colour.r, colour.g, colour.b, 1.0)
}
