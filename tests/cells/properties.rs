//! What must hold for any recording.

use bearings::cells::{Frames, HeadingCurve, RateMap, Session};
use bearings::data::{Arena, SpikeTrain, Track};
use bearings::math::{angle::wrap, random::stream};
use bearings::simulate::{Cell, forage};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn arena() -> Arena {
    Arena::square([0.0; 2], 50.0).unwrap()
}

fn recording(seed: u32, cell: &Cell) -> (Track, SpikeTrain) {
    let mut rng = stream(seed, "properties");
    let track = forage(&arena(), 600.0, 20.0, &mut rng).unwrap();
    let spikes = cell.fire("cell", &track, &mut rng);
    (track, spikes)
}

const LEFT: Cell = Cell::Bearing {
    rate_hz: 5.0,
    depth_hz: 8.0,
    point: [12.0, -20.0],
    preferred: 1.0,
};

fn mapped(track: &Track, map: impl Fn([f64; 4]) -> [f64; 4]) -> Track {
    let rows: Vec<[f64; 4]> = (0..track.time().len())
        .map(|i| {
            map([
                track.time()[i],
                track.x()[i],
                track.y()[i],
                track.heading().unwrap()[i],
            ])
        })
        .collect();
    let [time, x, y, heading] = [0, 1, 2, 3].map(|k| rows.iter().map(|row| row[k]).collect());
    Track::new(time, x, y, Some(heading)).unwrap()
}

fn f_map(track: &Track, arena: &Arena, spikes: &SpikeTrain) -> Vec<f64> {
    let session = Session::new(track, arena);
    session
        .f_maps(&session.bins().count(spikes), &[0])
        .remove(0)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn units_origin_and_clock_do_not_matter(seed: u32, scale in 0.01..100.0, offset in -500.0..500.0, start in 0.0..1e4) {
        let (track, spikes) = recording(seed, &LEFT);
        let moved = mapped(&track, |[t, x, y, heading]| [t + start, scale * x + offset, scale * y - offset, heading]);
        let later = SpikeTrain::new("cell", spikes.times().iter().map(|t| t + start).collect());
        let there = f_map(&moved, &Arena::square([offset, -offset], 50.0 * scale).unwrap(), &later);
        for (a, b) in f_map(&track, &arena(), &spikes).iter().zip(there) {
            prop_assert!((a - b).abs() < 1e-6 * a, "{a} against {b}");
        }
    }

    #[test]
    fn a_mirror_swaps_left_and_right(seed: u32) {
        let (track, spikes) = recording(seed, &LEFT);
        let preferred = |track: &Track, point| {
            let session = Session::new(track, &arena());
            session.tuning(&session.bins().count(&spikes), point).preferred_deg.unwrap().to_radians()
        };
        let mirrored = mapped(&track, |[t, x, y, heading]| [t, x, -y, -heading]);
        prop_assert!(wrap(preferred(&track, [12.0, -20.0]) - 1.0).abs() < 0.25);
        prop_assert!(wrap(preferred(&mirrored, [12.0, 20.0]) + 1.0).abs() < 0.25);
    }

    #[test]
    fn spikes_outside_the_tracking_and_in_its_gaps_enter_no_rate(seed: u32) {
        let (track, spikes) = recording(seed, &LEFT);
        let gapped = mapped(&track, |[t, x, y, heading]| [if t > 300.0 { t + 100.0 } else { t }, x, y, heading]);
        let strays = (0..900).map(|k| [-95.0, 305.0, 705.0][k % 3] + k as f64 / 10.0);
        let (clean, noisy): (Vec<f64>, _) = (spikes.times().to_vec(), spikes.times().iter().copied().chain(strays).collect());
        let [clean, noisy] = [clean, noisy].map(|times| SpikeTrain::new("cell", times));
        prop_assert_eq!(f_map(&gapped, &arena(), &clean), f_map(&gapped, &arena(), &noisy));
        prop_assert_eq!(Frames::new(&gapped).of_spikes(&clean), Frames::new(&gapped).of_spikes(&noisy));
    }

    #[test]
    fn any_short_track_is_refused_without_a_panic(rows in prop::collection::vec((0.001..3.0, prop::num::f64::ANY, -9.0..9.0), 2..300)) {
        let time: Vec<f64> = rows.iter().scan(0.0, |time, row| Some(std::mem::replace(time, *time + row.0))).collect();
        let (wild, tame): (Vec<f64>, Vec<f64>) = rows.iter().map(|row| (row.1, row.2)).unzip();
        let Ok(track) = Track::new(time.clone(), tame, wild.clone(), Some(wild)) else { return Ok(()) };
        let session = Session::new(&track, &arena());
        let counts = session.bins().count(&SpikeTrain::new("cell", time));
        let shifts = session.draw_shifts(19, &mut stream(1, "shifts"));
        prop_assert!(session.test_bearing(&counts, &shifts).is_err() && session.verdict(&counts, &mut stream(1, "region")).is_err());
        session.test_direction(&counts, &shifts);
        session.test_place(&counts, &shifts);
    }
}

#[test]
fn a_linear_track_gets_no_verdict() {
    let (track, spikes) = recording(1, &LEFT);
    let narrow = mapped(&track, |[t, x, y, heading]| {
        [t, x + y / 20.0, x - y / 20.0, heading]
    });
    let session = Session::new(&narrow, &arena());
    assert!(
        session
            .verdict(&session.bins().count(&spikes), &mut stream(1, "region"))
            .unwrap_err()
            .0
            .contains("too narrow")
    );
}

#[test]
fn lattices_follow_the_arena() {
    let (track, _) = recording(1, &LEFT);
    let candidates = |text: &str| {
        Session::new(&track, &Arena::parse(text, &track).unwrap())
            .candidates()
            .len()
    };
    assert_eq!(
        ["circle:3,4,50", "square", "rectangle:0,0,55,25"].map(candidates),
        [112, 144, 72]
    );
    // Half of the square, and its diagonal. The next diagonal is 0.7 steps out.
    assert_eq!(candidates("polygon:0,0,11,0,0,11"), 78);
}

#[test]
fn a_cell_that_fires_in_one_half_carries_one_bit() {
    let time: Vec<f64> = (0..4000).map(|k| f64::from(k) / 10.0).collect();
    let x: Vec<f64> = (0..4000).map(|k| f64::from(k % 100) - 49.5).collect();
    let spikes = SpikeTrain::new(
        "cell",
        time.iter()
            .zip(&x)
            .filter(|(_, x)| **x > 0.0)
            .map(|(t, _)| t + 0.01)
            .collect(),
    );
    let track = Track::new(time, x, vec![0.0; 4000], None).unwrap();
    let map = RateMap::new(&Frames::new(&track), &spikes, &arena(), 10, 0.0);
    assert!((map.information().unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(map.rates_hz.iter().flatten().count(), 10);
    assert!((map.rates_hz[9 * 10 + 5].unwrap() - 10.0).abs() < 1e-9);
}

#[test]
fn maps_peak_where_the_tuning_was_planted() {
    let (track, spikes) = recording(
        2,
        &Cell::Place {
            peak_hz: 30.0,
            centre: [25.0, -15.0],
            width: 10.0,
        },
    );
    let map = RateMap::new(&Frames::new(&track), &spikes, &arena(), 20, 1.0);
    let peak =
        bearings::math::stats::argmax(map.rates_hz.iter().map(|rate| rate.unwrap_or(0.0))).unwrap();
    assert!(
        (14..=15).contains(&(peak / 20)) && (6..=7).contains(&(peak % 20)),
        "bin {peak}"
    );

    // Across the wrap. A von Mises curve of concentration 5 on a floor of 3% has length 0.765.
    let (track, spikes) = recording(
        2,
        &Cell::Direction {
            peak_hz: 60.0,
            preferred: 3.1,
            sharpness: 5.0,
        },
    );
    let curve = HeadingCurve::new(&Frames::new(&track), &spikes).unwrap();
    assert!(
        wrap(curve.preferred_deg.to_radians() - 3.1).abs() < 0.05
            && (curve.vector_length - 0.765).abs() < 0.02,
        "{curve:?}"
    );
}
