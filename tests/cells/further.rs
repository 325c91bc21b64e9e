//! Each further analysis of Kunz et al. 2021 finds what was planted, and holds its rate where nothing was.

use crate::support::{assert_close, false_positives};
use bearings::cells::population::TimeTest;
use bearings::cells::{Contrast, Counts, Quality, Rules, Session, performance};
use bearings::data::{Arena, CellNotes, SpikeTrain};
use bearings::math::angle::{distance, wrap};
use bearings::math::random::{Stream, stream};
use bearings::simulate::{Cell, Effect, Task, anywhere};
use rand::RngExt;

const POINT: [f64; 2] = [1500.0, -1000.0];
const BEARING: Cell = Cell::Bearing {
    rate_hz: 3.0,
    depth_hz: 3.0,
    point: POINT,
    preferred: 1.0,
};
const FLAT: Cell = Cell::Untuned { rate_hz: 2.0 };

struct Lab {
    task: Task,
    session: Session,
    rng: Stream,
}

impl Lab {
    fn new(
        name: &str,
        play: impl Fn(&mut Stream) -> Result<Task, bearings::data::Invalid>,
    ) -> Self {
        let mut rng = stream(1, name);
        let task = play(&mut rng).unwrap();
        Self {
            session: Session::with_task(&task.track, &task.arena, &task.events, Rules::Sound),
            task,
            rng,
        }
    }

    fn study1(name: &str, seconds: f64) -> Self {
        Self::new(name, |rng| Task::reference_memory(seconds, true, rng))
    }

    fn cell(&mut self, cell: &Cell, effects: &[Effect]) -> (SpikeTrain, Counts, Vec<usize>) {
        let train = self.task.fire("", cell, effects, &mut self.rng);
        let counts = self.session.bins().count(&train);
        (train, counts, self.session.draw_shifts(79, &mut self.rng))
    }
}

#[test]
fn direction_place_memory_and_object_cells_are_found() {
    let mut lab = Lab::study1("classes", 2400.0);
    let (_, counts, shifts) = lab.cell(
        &Cell::Direction {
            peak_hz: 4.0,
            preferred: 2.0,
            sharpness: 0.5,
        },
        &[],
    );
    let test = lab.session.test_direction(&counts, &shifts).unwrap();
    assert!(test.p <= 0.05 && (test.preferred_deg.unwrap().to_radians() - 2.0).abs() < 0.2);
    assert!(lab.session.vector_field(&counts).strength.unwrap() > 0.9);

    let (_, counts, shifts) = lab.cell(
        &Cell::Place {
            peak_hz: 5.0,
            centre: POINT,
            width: 1000.0,
        },
        &[],
    );
    let test = lab.session.test_place(&counts, &shifts).unwrap();
    assert!(
        test.p <= 0.05
            && test.preferred.len() > 3
            && test
                .preferred
                .iter()
                .all(|&level| distance(lab.session.place_square(level)[0], POINT) < 3500.0)
    );

    let (_, counts, shifts) = lab.cell(&FLAT, &[Effect::Memory { hz: 2.0 }]);
    let tuning = lab.session.memory_tuning(&counts, &shifts).unwrap();
    assert!(tuning.p <= 0.05 && tuning.r > 0.0 && tuning.line.unwrap()[0] > 0.5);

    let (train, counts, shifts) = lab.cell(
        &FLAT,
        &[Effect::Objects {
            hz: 2.0,
            objects: vec![2, 5],
        }],
    );
    let test = lab.session.test_objects(&counts, &shifts).unwrap();
    assert!(test.has_preference() && test.preferred == [2, 5]);
    let course = lab
        .session
        .time_courses(&train, &test.preferred, None)
        .remove(0);
    let during = |side: usize| {
        bearings::cells::population::window_mean(
            &course.contrast.times(),
            &course.changes_hz[side],
            [0.0, 3.0],
        )
        .unwrap()
    };
    assert!(course.contrast == Contrast::PreferredCue && (during(0) - during(1) - 2.0).abs() < 0.8);
}

#[test]
fn distance_tuning_fields_stability_and_controls_show_what_was_planted() {
    let mut lab = Lab::study1("distance", 2400.0);
    let (_, counts, shifts) = lab.cell(
        &BEARING,
        &[Effect::Distance {
            hz: 12.0,
            point: POINT,
        }],
    );
    let tuning = lab
        .session
        .distance_tuning(&counts, POINT, &shifts)
        .unwrap();
    assert!(
        tuning.p <= 0.05 && tuning.r > 0.0 && tuning.line.unwrap()[0] > 0.0,
        "{tuning:?}"
    );

    let (_, counts, _) = lab.cell(
        &FLAT,
        &[Effect::Field {
            hz: 8.0,
            point: POINT,
            preferred: 1.0,
            away: 0.6,
        }],
    );
    let map = lab
        .session
        .bearing_distance_map(&counts, POINT, &mut lab.rng)
        .unwrap();
    // 57° is column 15, and 3,000 units are row 15.
    assert!(map.p <= 0.05 && map.field.contains(&(15 * 50 + 15)) && map.extents[0] < 0.5);

    let (train, counts, shifts) = lab.cell(&BEARING, &[]);
    let stability = lab.session.stability(&counts, POINT);
    assert!(
        stability.r.unwrap() > 0.8
            && stability
                .preferred_deg
                .iter()
                .all(|angle| wrap(angle.unwrap().to_radians() - 1.0).abs() < 0.25)
    );
    let controls = lab.session.control_tests(&train, &shifts, &mut lab.rng);
    assert!(controls.without_direction.published && !controls.rotated.published);
    assert!(
        lab.session
            .bearing_sampling()
            .iter()
            .all(|shares| (shares.iter().sum::<f64>() - 1.0).abs() < 1e-9)
    );
}

#[test]
fn single_cell_tests_hold_their_rates() {
    let mut lab = Lab::study1("rates", 900.0);
    false_positives(
        ["direction", "place", "memory", "objects", "distance"],
        200,
        |_| {
            let ((_, counts, shifts), session) = (lab.cell(&FLAT, &[]), &lab.session);
            [
                session.test_direction(&counts, &shifts).unwrap().p,
                session.test_place(&counts, &shifts).unwrap().p,
                session.memory_tuning(&counts, &shifts).unwrap().p,
                session.test_objects(&counts, &shifts).unwrap().p,
                session.distance_tuning(&counts, POINT, &shifts).unwrap().p,
            ]
        },
    );
    false_positives(
        ["bearing-distance field", "without direction", "rotated"],
        60,
        |_| {
            let (train, counts, shifts) = lab.cell(&FLAT, &[]);
            let controls = lab.session.control_tests(&train, &shifts, &mut lab.rng);
            [
                lab.session
                    .bearing_distance_map(&counts, POINT, &mut lab.rng)
                    .unwrap()
                    .p,
                controls.without_direction.p,
                controls.rotated.p,
            ]
        },
    );
}

#[test]
fn goal_tuning_tells_a_goal_from_any_other_point() {
    let mut lab = Lab::study1("goals", 1500.0);
    let places: Vec<[f64; 2]> = lab.session.object_places().into_iter().flatten().collect();
    let elsewhere: Vec<[f64; 2]> = (0..100)
        .map(|_| anywhere(&lab.task.arena, &mut lab.rng))
        .collect();
    let cells: Vec<Counts> = places
        .iter()
        .chain(&elsewhere)
        .map(|&point| {
            lab.cell(
                &Cell::Bearing {
                    rate_hz: 5.0,
                    depth_hz: 8.0,
                    point,
                    preferred: 1.0,
                },
                &[],
            )
            .1
        })
        .collect();
    let tunings: Vec<_> = lab
        .session
        .goal_tuning(&cells, &mut lab.rng)
        .into_iter()
        .flatten()
        .collect();
    assert!(tunings[..8].iter().map(|tuning| tuning.rank).sum::<f64>() / 8.0 > 0.85);
    false_positives(["goal"], 100, |cell| [tunings[8 + cell].p]);
}

#[test]
fn transport_and_recall_show_what_was_planted_and_hold_their_rate() {
    let (mut lab, point) = (
        Lab::new("transport", |rng| Task::treasure_hunt(2400.0, rng)),
        [385.0, 350.0],
    );
    let (train, ..) = lab.cell(
        &Cell::Bearing {
            rate_hz: 3.0,
            depth_hz: 3.0,
            point,
            preferred: 1.0,
        },
        &[Effect::Recall { hz: 6.0 }],
    );
    let tuning = lab
        .session
        .transport_tuning(&lab.task.track, &train, point, 1.0, &mut lab.rng)
        .unwrap();
    assert!(tuning.p <= 0.05 && tuning.r > 0.1);
    let courses = lab.session.time_courses(&train, &[], Some(point));
    for (course, (contrast, window)) in courses.iter().zip([
        (Contrast::ObjectRecall, [0.25, 1.25]),
        (Contrast::LocationRecall, [-1.0, 0.0]),
    ]) {
        let during = |side: usize| {
            bearings::cells::population::window_mean(
                &contrast.times(),
                &course.changes_hz[side],
                window,
            )
            .unwrap()
        };
        assert!(
            courses.len() == 2 && course.contrast == contrast && during(0) - during(1) > 3.0,
            "{course:?}"
        );
    }
    false_positives(["transport"], 100, |_| {
        let (train, ..) = lab.cell(&FLAT, &[]);
        [lab.session
            .transport_tuning(&lab.task.track, &train, point, 1.0, &mut lab.rng)
            .unwrap()
            .p]
    });
}

#[test]
fn cluster_tests_find_a_planted_window_and_hold_their_rate() {
    let (times, mut rng) = (Contrast::NearCue.times(), stream(1, "clusters"));
    let test = TimeTest {
        times: &times,
        permutations: 99,
        threshold: 0.05,
        rules: Rules::Sound,
    };
    let curves = |lift: f64, rng: &mut Stream| -> Vec<Vec<Option<f64>>> {
        (0..15)
            .map(|_| {
                times
                    .iter()
                    .map(|time| {
                        Some(
                            rng.random_range(-1.0..1.0)
                                + lift * f64::from((0.5..1.5).contains(time)),
                        )
                    })
                    .collect()
            })
            .collect()
    };
    let (lifted, flat) = (curves(1.2, &mut rng), curves(0.0, &mut rng));
    for cluster in [
        test.above_zero(&lifted, &mut rng).unwrap(),
        test.above_group(&lifted, &flat, &mut rng).unwrap(),
    ] {
        assert!(cluster.p <= 0.05);
        assert_close(&cluster.window_s, &[0.5, 1.5], 0.26);
    }
    false_positives(["against zero", "between groups"], 200, |_| {
        let (a, b) = (curves(0.0, &mut rng), curves(0.0, &mut rng));
        [
            test.above_zero(&a, &mut rng),
            test.above_group(&a, &b, &mut rng),
        ]
        .map(|cluster| cluster.map_or(1.0, |cluster| cluster.p))
    });
}

#[test]
fn performance_is_the_share_of_random_points_that_do_worse() {
    let (arena, mut rng) = (
        Arena::circle([370.0, 360.0], 50.0).unwrap(),
        stream(1, "performance"),
    );
    for _ in 0..10 {
        let (target, response) = (anywhere(&arena, &mut rng), anywhere(&arena, &mut rng));
        let worse = (0..100_000)
            .filter(|_| distance(anywhere(&arena, &mut rng), target) > distance(response, target))
            .count();
        assert_close(
            &[performance(&arena, target, response)],
            &[worse as f64 / 1e5],
            0.006,
        );
    }
}

#[test]
fn unit_quality_counts_short_intervals() {
    let quality = Quality::new(
        &SpikeTrain::new("", vec![1.0, 1.002, 2.0, 2.004, 3.0]),
        &CellNotes {
            peak_and_noise: Some([-80.0, 10.0]),
            ..CellNotes::default()
        },
    );
    assert_eq!(
        [
            quality.short_intervals_percent,
            quality.mean_rate_hz,
            quality.signal_to_noise
        ],
        [25.0, 2.5, 8.0].map(Some)
    );
}
