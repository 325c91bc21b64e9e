//! Against pynapple 0.11, opexebo 0.7 and SciPy 1.17, and on planted truth.
//! `scripts/fixtures/spatial.py` makes the fixture.

use crate::support::{assert_close, column, false_positives};
use bearings::cells::{Anchor, Autocorrelogram, Frames, HeadingCurve, RateMap, Session};
use bearings::data::{Arena, SpikeTrain, Track};
use bearings::math::{angle::wrap, random::stream};
use bearings::simulate::{Cell, fire_at, forage};
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct Expected {
    raw: Vec<f64>,
    smoothed: Vec<f64>,
    information: f64,
    vector_length: f64,
    lags: Vec<f64>,
    grid_score: f64,
    border_score: f64,
    speed_score: f64,
}

fn arena() -> Arena {
    Arena::square([50.0; 2], 50.0).unwrap()
}

fn for_each_cell(check: impl Fn(&Track, &SpikeTrain, &Expected)) {
    let table = include_str!("../fixtures/spatial/frames.csv");
    let expected: BTreeMap<String, Expected> =
        serde_json::from_str(include_str!("../fixtures/spatial/expected.json")).unwrap();
    let time: Vec<f64> = (0..6000).map(|frame| f64::from(frame) / 10.0).collect();
    let track = Track::new(
        time.clone(),
        column(table, 0),
        column(table, 1),
        Some(column(table, 2).into_iter().map(f64::to_radians).collect()),
    )
    .unwrap();
    for (index, name) in (3..).zip(["grid", "border", "speed", "direction"]) {
        let times = time
            .iter()
            .zip(column(table, index))
            .flat_map(|(time, count)| vec![time + 0.001; count as usize]);
        check(
            &track,
            &SpikeTrain::new(name, times.collect()),
            &expected[name],
        );
    }
}

fn map(track: &Track, cell: &SpikeTrain, smoothing: f64) -> RateMap {
    RateMap::new(&Frames::new(track), cell, &arena(), 20, smoothing)
}

#[test]
fn maps_information_and_vector_length_match() {
    for_each_cell(|track, cell, expected| {
        for (smoothing, theirs) in [(0.0, &expected.raw), (1.0, &expected.smoothed)] {
            assert_close(
                &map(track, cell, smoothing)
                    .rates_hz
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>(),
                theirs,
                1e-6,
            );
        }
        assert_close(
            &[map(track, cell, 0.0).information().unwrap()],
            &[expected.information],
            1e-6,
        );
        assert_close(
            &[HeadingCurve::new(&Frames::new(track), cell)
                .unwrap()
                .vector_length],
            &[expected.vector_length],
            1e-6,
        );
    });
}

/// opexebo is given the same radius of the central peak. It pads the ends of the speed series, so that
/// score agrees only closely.
#[test]
fn autocorrelograms_and_scores_match_opexebo() {
    for_each_cell(|track, cell, expected| {
        let (map, session) = (map(track, cell, 1.0), Session::new(track, &arena()));
        let gram = Autocorrelogram::new(&map);
        let near = || gram.reach - 3..=gram.reach + 3;
        let lags: Vec<f64> = near()
            .flat_map(|column| near().map(move |row| (column, row)))
            .map(|(column, row)| gram.r[column * gram.side() + row].unwrap())
            .collect();
        assert_close(&lags, &expected.lags, 1e-6);
        let (grid, border) = (
            gram.grid_score.unwrap_or(0.0),
            map.border_score(&arena()).unwrap(),
        );
        let speed = session
            .speed_tuning(&session.bins().count(cell), &[100])
            .unwrap()
            .score;
        println!(
            "{}: grid {grid:.3} ({:.3}), border {border:.3} ({:.3}), speed {speed:.3} ({:.3})",
            cell.name(),
            expected.grid_score,
            expected.border_score,
            expected.speed_score
        );
        assert_close(
            &[border, speed],
            &[expected.border_score, expected.speed_score],
            0.02,
        );
        // Without a ring of peaks the score hangs on that crop.
        if cell.name() == "grid" {
            assert_close(&[grid], &[expected.grid_score], 1e-6)
        } else {
            assert!(grid < 0.4)
        }
    });
}

#[test]
fn walls_and_points_each_win_where_they_were_planted() {
    let (arena, mut rng) = (
        Arena::rectangle([0.0; 2], [75.0, 45.0]).unwrap(),
        stream(1, "anchors"),
    );
    let track = forage(&arena, 1500.0, 10.0, &mut rng).unwrap();
    let session = Session::new(&track, &arena);
    let wall_on_the_left = |_, position, heading: f64| {
        0.5 + 12.0
            * (-0.5
                * ((arena.distance_along(position, [-heading.sin(), heading.cos()]) - 15.0) / 6.0)
                    .powi(2))
            .exp()
    };
    let counts = session
        .bins()
        .count(&fire_at("", &track, &mut rng, wall_on_the_left));
    let map = session
        .boundary_map(&counts, &session.draw_shifts(99, &mut rng))
        .unwrap();
    assert!(
        map.p == 0.01
            && wrap((map.preferred_deg - 90.0).to_radians()).abs() < 0.25
            && (map.preferred_distance - 15.0).abs() < 5.0,
        "{} {} {}",
        map.p,
        map.preferred_deg,
        map.preferred_distance
    );
    assert_eq!(
        session.compare_models(&counts).unwrap().anchor,
        Anchor::Walls
    );

    let cell = Cell::Bearing {
        rate_hz: 4.0,
        depth_hz: 6.0,
        point: [35.0, -15.0],
        preferred: 1.0,
    };
    let counts = session.bins().count(&cell.fire("", &track, &mut rng));
    let model = session.compare_models(&counts).unwrap();
    assert!(
        model.anchor == Anchor::Point
            && model.bearing.unique > 10.0 * model.place.unique.max(model.direction.unique),
        "{model:?}"
    );
    let arrows = model
        .vector_field
        .arrows_deg
        .iter()
        .zip(session.vector_field(&counts).arrows_deg);
    assert!(
        bearings::math::stats::mean_of(arrows.map(|(a, b)| Some(((*a)? - b?).to_radians().cos())))
            .unwrap()
            > 0.9
    );
}

#[test]
fn speed_and_boundary_tests_hold_their_rates() {
    let mut rng = stream(1, "spatial");
    let track = forage(&arena(), 400.0, 10.0, &mut rng).unwrap();
    let session = Session::new(&track, &arena());
    let speeds: Vec<f64> = track
        .positions()
        .zip(track.positions().skip(1))
        .map(|(a, b)| 10.0 * bearings::math::angle::distance(a, b))
        .collect();
    let runner = session
        .bins()
        .count(&fire_at("", &track, &mut rng, |time, _, _| {
            0.5 * speeds[(time * 10.0).round() as usize]
        }));
    assert!(
        session
            .speed_tuning(&runner, &session.draw_shifts(39, &mut rng))
            .unwrap()
            .p
            <= 0.05
    );
    false_positives(["speed", "boundary"], 200, |_| {
        let (counts, shifts) = (
            session
                .bins()
                .count(&Cell::Untuned { rate_hz: 2.0 }.fire("", &track, &mut rng)),
            session.draw_shifts(39, &mut rng),
        );
        [
            session.speed_tuning(&counts, &shifts).unwrap().p,
            session.boundary_map(&counts, &shifts).unwrap().p,
        ]
    });
}
