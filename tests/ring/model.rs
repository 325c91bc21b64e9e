//! The network itself.

use bearings::ring::{Network, Ring, STEP, Settings, turn};

use crate::dense::{Dense, wrap_deg};

pub fn settings(neurons: usize, weight_noise: f64, background_noise: f64, death: f64) -> Settings {
    Settings {
        neurons,
        weight_noise,
        background_noise,
        death,
    }
}

#[test]
fn the_fast_form_equals_the_dense_form() {
    for (neurons, weight_noise, death) in [
        (361, 0.0, 0.0),
        (361, 0.0, 20.0),
        (361, 30.0, 0.0),
        (721, 10.0, 10.0),
    ] {
        let settings = settings(neurons, weight_noise, 0.0, death);
        let mut fast = Network::new(&settings, 7).unwrap();
        let mut dense = Dense::new(&settings, 7);
        for (steps, speed, seen) in [(500, 120f64, None), (200, -40.0, Some(170f64))] {
            for _ in 0..steps {
                fast.step(speed.to_radians(), seen.map(f64::to_radians));
                dense.step(speed, seen);
            }
            let apart = wrap_deg(fast.heading().to_degrees() - dense.heading());
            assert!(apart.abs() < 0.005, "{settings:?}: {apart}°");
            for ring in Ring::ALL {
                for (a, b) in fast.rates(ring).into_iter().zip(dense.rates(ring as usize)) {
                    assert!((f64::from(a) - b).abs() < 5e-4, "{settings:?}: {a}, {b}");
                }
            }
        }
    }
}

#[test]
fn an_intact_bump_is_44_5_degrees_wide_and_stays_put() {
    for neurons in [361, 721] {
        let rest = turn(&settings(neurons, 0.0, 0.0, 0.0), 0.0, 60.0, 1).unwrap();
        assert!((rest.fwhm_deg - 44.5).abs() < 0.1, "{rest:?}");
        assert!((rest.peak - 0.852).abs() < 0.002, "{rest:?}");
        assert!(rest.turned_deg.abs() < 0.001, "{rest:?}");
    }
}

#[test]
fn the_bump_rests_between_cells_too() {
    let mut network = Network::new(&Settings::default(), 1).unwrap();
    network.restart(2.0);
    (0..30_000).for_each(|_| network.step(0.0, None));
    assert!((network.heading() - 2.0).to_degrees().abs() < 0.01);
}

/// The gains come from an independent dense implementation in double precision.
#[test]
fn the_gain_at_each_speed_is_the_reference_value() {
    let speeds = [1.0, 25.0, 50.0, -100.0, 150.0, 200.0, 300.0];
    for (neurons, gains) in [
        (361, [0.962, 0.960, 0.963, 0.982, 1.020, 1.086, 1.398]),
        (721, [1.040, 1.021, 1.008, 0.997, 1.006, 1.035, 1.188]),
    ] {
        let settings = settings(neurons, 0.0, 0.0, 0.0);
        for (speed, expected) in speeds.into_iter().zip(gains) {
            let turned = |seconds| turn(&settings, speed, seconds, 1).unwrap().turned_deg;
            let gain = (turned(3.0) - turned(1.0)) / (2.0 * speed);
            assert!((gain - expected).abs() < 0.002, "{speed}°/s: {gain}");
        }
    }
}

#[test]
fn light_pulls_the_bump_to_the_true_heading() {
    let mut network = Network::new(&Settings::default(), 1).unwrap();
    (0..(2.0 / STEP) as usize).for_each(|_| network.step(0.0, Some(-1.0)));
    assert!((network.heading() + 1.0).to_degrees().abs() < 0.1);
}

#[test]
fn more_death_kills_the_same_cells_and_more_and_keeps_the_bump() {
    let mut network = Network::new(&settings(361, 0.0, 0.0, 5.0), 3).unwrap();
    network.restart(2.0);
    let before = Ring::ALL.map(|ring| network.living(ring));
    let heading = network.heading();
    network.set_noise(&settings(361, 5.0, 20.0, 10.0)).unwrap();
    assert!((network.heading() - heading).abs() < 0.05);
    assert_ne!(before[0], before[1]);
    for (ring, before) in Ring::ALL.into_iter().zip(before) {
        let (after, rates) = (network.living(ring), network.rates(ring));
        let dead = |flags: &[bool]| flags.iter().filter(|&&alive| !alive).count();
        assert_eq!((dead(&before), dead(&after)), (18, 36));
        assert!((0..361).all(|i| (before[i] || !after[i]) && after[i] == (rates[i] > 0.0)));
    }
}

#[test]
fn the_seed_decides_the_noise() {
    for noisy in [
        settings(361, 10.0, 0.0, 0.0),
        settings(361, 0.0, 30.0, 0.0),
        settings(361, 0.0, 0.0, 5.0),
    ] {
        let run = |seed| turn(&noisy, 50.0, 0.5, seed).unwrap();
        assert_eq!(run(1), run(1));
        assert_ne!(run(1), run(2));
    }
}

#[test]
fn settings_out_of_range_are_refused_with_the_range() {
    let refusal = |settings, speed| turn(&settings, speed, 1.0, 1).unwrap_err().0;
    assert!(refusal(settings(500, 0.0, 0.0, 0.0), 0.0).contains("361 or 721, not 500"));
    assert!(refusal(settings(361, 0.0, 0.0, 101.0), 0.0).contains("0 to 30 %, not 101"));
    assert!(refusal(Settings::default(), f64::NAN).contains("-300 to 300"));
}
