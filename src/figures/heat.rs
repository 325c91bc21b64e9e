//! Values on an even grid, as colours.

use super::Figure;
use super::axes::{Axes, Axis, ColourBar, Frame, Swatch, legend};
use super::scene::Scene;
use super::words::significant;
use crate::math::clusters::Grid;

#[derive(Clone)]
pub struct Heat {
    /// The grid fills their ranges.
    pub axes: [Axis; 2],
    pub grid: Grid,
    /// By column, and within a column by row. A missing one stays blank.
    pub values: Vec<Option<f64>>,
    pub bar: ColourBar,
    /// Sorted bins to draw a line around, and their name in the legend.
    pub outlined: Option<(&'static str, Vec<usize>)>,
    /// Whether a unit is as long on both axes.
    pub equal: bool,
}

impl Heat {
    pub fn new(axes: [Axis; 2], grid: Grid, values: Vec<Option<f64>>, bar: ColourBar) -> Self {
        Self {
            axes,
            grid,
            values,
            bar,
            outlined: None,
            equal: false,
        }
    }

    /// With a scale from zero to the largest value.
    pub fn of_amounts(axes: [Axis; 2], grid: Grid, values: Vec<Option<f64>>, label: &str) -> Self {
        let bar = ColourBar::amounts(label, values.iter().flatten().copied().fold(0.0, f64::max));
        Self::new(axes, grid, values, bar)
    }

    pub fn figure(self, title: impl Into<String>, caption: impl Into<String>) -> Figure {
        Figure::new(title, caption, move |scene| {
            self.draw(scene);
        })
    }

    pub fn draw(&self, scene: &mut Scene) -> Frame {
        let ink = scene.theme.series(1);
        legend(
            scene,
            self.outlined
                .iter()
                .map(|(name, _)| (Swatch::Line, ink, name)),
        );
        let axes = Axes::new(self.axes[0].clone(), self.axes[1].clone())
            .colour_bar(&self.bar)
            .plain();
        let frame = if self.equal { axes.equal() } else { axes }.draw(scene);
        let (grid, sides) = (self.grid, [self.grid.columns, self.grid.rows]);
        let corner = |bin: usize, shares: [f64; 2]| {
            frame.pixel([0, 1].map(|axis| {
                let [low, high] = frame.range(axis);
                low + (high - low)
                    * ([bin / grid.rows, bin % grid.rows][axis] as f64 + shares[axis])
                    / sides[axis] as f64
            }))
        };
        for (bin, value) in self
            .values
            .iter()
            .enumerate()
            .filter_map(|(bin, value)| Some((bin, (*value)?)))
        {
            scene.tile(
                corner(bin, [0.0; 2]),
                corner(bin, [1.0; 2]),
                self.bar.colour(value),
            );
        }
        let inside = self.outlined.as_ref().map_or(&[][..], |(_, bins)| bins);
        for &bin in inside {
            for (step, edge) in [
                ((-1, 0), [[0.0, 0.0], [0.0, 1.0]]),
                ((1, 0), [[1.0, 0.0], [1.0, 1.0]]),
                ((0, -1), [[0.0, 0.0], [1.0, 0.0]]),
                ((0, 1), [[0.0, 1.0], [1.0, 1.0]]),
            ] {
                if grid
                    .beside(bin, step)
                    .is_none_or(|other| inside.binary_search(&other).is_err())
                {
                    scene.line(edge.map(|shares| corner(bin, shares)), ink, 2.0);
                }
            }
        }
        let this = self.clone();
        scene.probe(move |pixel| {
            let at = frame.value(pixel)?;
            let [column, row] = [0, 1].map(|axis| {
                let [low, high] = frame.range(axis);
                (((at[axis] - low) / (high - low) * sides[axis] as f64) as usize)
                    .min(sides[axis] - 1)
            });
            let value = (*this.values.get(column * grid.rows + row)?)?;
            Some(format!(
                "{}; {}; {}: {}",
                this.axes[0].describe(at[0]),
                this.axes[1].describe(at[1]),
                this.bar.label(),
                significant(value)
            ))
        });
        frame
    }
}
