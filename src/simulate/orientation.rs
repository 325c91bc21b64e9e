//! Head turns, and a class's answers in the orientation task, as the files that the ring reads.

use std::f64::consts::PI;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::Example;
use crate::math::{angle::wrap, random::stream};

const TURNS_DEG: [f64; 3] = [50.0, 105.0, 160.0];

/// Four runs of two minutes at 20 Hz: smooth turns to either side, with pauses between them.
pub fn headings_example() -> Example {
    let mut text = String::from("run,time_s,heading_deg\n");
    for run in 1..=4 {
        let mut random = stream(run, "headings example");
        let mut headings = vec![0.0];
        while headings.len() <= 2400 {
            let from = headings[headings.len() - 1];
            let size = TURNS_DEG[random.random_range(0..3u32) as usize];
            let turn = if random.random() { size } else { -size };
            let (moving, still) = (
                (20.0 * size / random.random_range(30.0..110.0)) as u32,
                random.random_range(10..60),
            );
            let share = |frame: u32| {
                (1.0 - libm::cos(PI * f64::from(frame.min(moving)) / f64::from(moving))) / 2.0
            };
            headings.extend((1..=moving + still).map(|frame| from + turn * share(frame)));
        }
        for (frame, heading) in (0..=2400).zip(headings) {
            text += &format!(
                "{run},{:.2},{:.2}\n",
                f64::from(frame) / 20.0,
                wrap(heading.to_radians()).to_degrees()
            );
        }
    }
    Example::of_text([("simulated_headings.csv", text)], Vec::new())
}

/// Twelve young and twelve older people with 144 trials each. Age, the delay and larger rotations
/// each widen the scatter of the answers.
pub fn class_example() -> Example {
    let mut random = stream(1, "class example");
    let mut normal = |sd: f64| sd * random.sample::<f64, _>(StandardNormal);
    let mut text = String::from(
        "participant,group,delay_s,rotation_deg,first_turn_deg,answer_deg,placed_deg,turn_speed,\
         answer_speed\n",
    );
    for (group, scatter) in [("young", 9.0), ("older", 13.0)] {
        for person in 1..=12 {
            let (own_scatter, placed) = (scatter * libm::exp(normal(0.2)), normal(4.0));
            for trial in 0..144u32 {
                let delay = 20.0 * f64::from(trial % 2);
                let rotation = 180.0 - 45.0 * f64::from(trial / 2 % 8);
                let first_turn = TURNS_DEG[trial as usize / 2 % 3].copysign(normal(1.0));
                let answer = placed
                    + normal(own_scatter * (1.0 + delay / 40.0) * (0.7 + rotation.abs() / 300.0));
                let [turn_speed, answer_speed] = [50.0, 25.0 + 0.2 * rotation.abs()]
                    .map(|typical| typical * libm::exp(normal(0.25)));
                text += &format!(
                    "{group}{person},{group},{delay},{rotation},{first_turn},{answer:.1},{placed:.\
                     1},{turn_speed:.0},{answer_speed:.0}\n"
                );
            }
        }
    }
    let truth = [
        (
            "young",
            "answers scatter by 9°, and half as much again after the delay",
        ),
        (
            "older",
            "answers scatter by 13°, and half as much again after the delay",
        ),
    ];
    Example::of_text(
        [("simulated_class.csv", text)],
        truth.map(|(name, text)| (name.into(), text.into())).into(),
    )
}
