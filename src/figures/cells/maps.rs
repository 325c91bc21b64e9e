//! A cell's firing over the arena and around the compass, which need no reference point.

use super::CellFigures;
use crate::cells::{Frames, RateMap};
use crate::figures::polar::PolarCurve;
use crate::figures::words::{count, degrees, number, p_value, with_unit};
use crate::figures::{Figure, recording::draw_path};
use crate::figures::{
    axes::{Axis, ColourBar},
    chart::{Chart, Series},
    heat::Heat,
};
use crate::math::clusters::Grid;

/// More dots than this only hide each other.
const MOST_SPIKES: usize = 6000;

impl CellFigures {
    /// The maps that need no reference point.
    pub fn maps(&self) -> Vec<Figure> {
        [
            Some(self.spike_path()),
            Some(self.rate_map()),
            self.heading_curve(),
            self.direction_means(),
            self.place_means(),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn direction_means(&self) -> Option<Figure> {
        let test = self.report.direction.as_ref()?;
        let caption = format!(
            "The paper's test of direction cells, with place held level: F = {}, p = {}.",
            number(test.f, 1),
            p_value(test.p)
        );
        let chart = Chart::new(
            "",
            "Rate (Hz)",
            [Series::line("", 0, super::curve_of_levels(&test.rates_hz)).marked()],
        )
        .x_axis(Axis::degrees("Heading (°)"))
        .covering([0.0]);
        Some(
            chart
                .figure("Direction test", caption)
                .square()
                .of(&self.label),
        )
    }

    fn place_means(&self) -> Option<Figure> {
        let (test, session, floor) = (self.report.place.as_ref()?, self.data().1, self.floor());
        let ([low, _], [_, high]) = (
            session.place_square(0),
            session.place_square(test.rates_hz.len() - 1),
        );
        let axes = [0, 1].map(|axis| {
            Axis::new(
                with_unit(["x", "y"][axis], &floor.unit),
                [low[axis], high[axis]],
            )
        });
        let heat = Heat::of_amounts(
            axes,
            Grid::square(test.rates_hz.len().isqrt()),
            test.rates_hz.clone(),
            "Rate (Hz)",
        );
        let caption = format!(
            "The paper's test of place-like cells, with direction held level: F = {}, p = {}.",
            number(test.f, 1),
            p_value(test.p)
        );
        Some(
            Heat {
                equal: true,
                outlined: Some(("Place bins", test.preferred.clone())),
                ..heat
            }
            .figure("Place test", caption)
            .square()
            .of(&self.label),
        )
    }

    fn spike_path(&self) -> Figure {
        let (recording, _, cell) = self.data();
        let spikes = Frames::new(&recording.track).of_spikes(cell);
        let every = spikes.len().div_ceil(MOST_SPIKES).max(1);
        let thinned = if every > 1 {
            format!(", of which 1 in {every} is drawn")
        } else {
            String::new()
        };
        let coloured = if recording.track.heading().is_some() {
            " Colour is the heading at each spike."
        } else {
            ""
        };
        let caption = format!(
            "The path with {} spikes{thinned}.{coloured}",
            count(spikes.len())
        );
        let (this, floor) = (self.clone(), self.floor());
        let figure = Figure::new("Path and spikes", caption, move |scene| {
            let track = &this.data().0.track;
            let bar = ColourBar::angles("Heading (°)");
            let frame = floor.axes(scene, track.heading().and(Some(&bar)), &[]);
            draw_path(scene, &frame, track);
            floor.walls(scene, &frame);
            let radius = if spikes.len() > 1500 { 1.4 } else { 2.0 };
            for &i in spikes.iter().step_by(every) {
                let heading = track.heading().map(|headings| headings[i].to_degrees());
                let colour = match heading {
                    Some(heading) if heading.is_finite() => bar.colour(heading),
                    Some(_) => scene.theme.muted,
                    None => scene.theme.series(1),
                };
                scene.disc(frame.clipped([track.x()[i], track.y()[i]]), radius, colour);
            }
        });
        figure.square().of(&self.label)
    }

    fn rate_map(&self) -> Figure {
        let (recording, session, cell) = self.data();
        let map = RateMap::new(
            &Frames::new(&recording.track),
            cell,
            session.arena(),
            RateMap::SIDE,
            RateMap::SMOOTHING,
        );
        let peak = map.peak_hz();
        let information = map.information().map_or(String::new(), |bits| {
            format!(", with {} bits per spike", number(bits, 2))
        });
        let caption = format!(
            "Smoothed; blank where never visited. The peak is {} Hz{information}.",
            number(peak, 1)
        );
        let floor = self.floor();
        let figure = Figure::new("Rate map", caption, move |scene| {
            let bar = ColourBar::amounts("Rate (Hz)", peak);
            let frame = floor.axes(scene, Some(&bar), &[]);
            let mut spots = Vec::new();
            for (bin, rate) in map
                .rates_hz
                .iter()
                .enumerate()
                .filter_map(|(bin, rate)| Some((bin, (*rate)?)))
            {
                let at = |share: f64| {
                    [0, 1].map(|axis| {
                        map.origin[axis]
                            + ([bin / map.side, bin % map.side][axis] as f64 + share) * map.bin_size
                    })
                };
                scene.tile(
                    frame.clipped(at(0.0)),
                    frame.clipped(at(1.0)),
                    bar.colour(rate),
                );
                spots.push((
                    frame.pixel(at(0.5)),
                    format!(
                        "{}: {} Hz, from {} s",
                        floor.name(at(0.5)),
                        number(rate, 2),
                        number(map.occupancy_s[bin], 1)
                    ),
                ));
            }
            floor.walls(scene, &frame);
            scene.probe_nearest(spots, 0.75 * map.bin_size * frame.scale());
        });
        figure.square().of(&self.label)
    }

    fn heading_curve(&self) -> Option<Figure> {
        let heading = self.report.heading.clone()?;
        let caption = format!(
            "Rate against heading. The mean vector has length {} and points to {}.",
            number(heading.vector_length, 2),
            degrees(heading.preferred_deg)
        );
        let curve = PolarCurve {
            centres_deg: heading.centres_deg,
            rates_hz: heading.rates_hz,
            occupancy_s: heading.occupancy_s,
            preferred_deg: Some(heading.preferred_deg),
        };
        let figure = Figure::new("Heading tuning", caption, move |scene| {
            curve.draw(
                scene,
                0.0,
                ["+x\n0°", "+y, 90°", "−x\n180°", "−y, −90°"],
                0.0,
            )
        });
        Some(figure.square().of(&self.label))
    }
}
