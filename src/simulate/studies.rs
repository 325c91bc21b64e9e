//! Both studies of Kunz et al. 2021 as examples: three participants each, with planted cells of every
//! class. The tuning is stronger than in the paper, so that short sessions show it.

use super::examples::{spikes_csv, tracking_csv};
use super::{Cell, Effect, Example, Task, anywhere};
use crate::data::{Invalid, Phase};
use crate::math::random::{Stream, stream};
use rand::RngExt;
use std::f64::consts::PI;

const PARTICIPANTS: [&str; 3] = ["a", "b", "c"];

pub fn study1_example() -> Result<Example, Invalid> {
    study("study 1", |rng| Task::reference_memory(1500.0, true, rng))
}

pub fn study2_example() -> Result<Example, Invalid> {
    study("study 2", |rng| Task::treasure_hunt(2100.0, rng))
}

/// Each cell's name, tuning, further effects and those in words.
fn cells(task: &Task, rng: &mut Stream) -> Vec<(&'static str, Cell, Vec<Effect>, &'static str)> {
    let (places, has_cues) = (
        task.events.object_places(),
        task.events.of(Phase::Cue).next().is_some(),
    );
    let inward = |point: [f64; 2]| {
        [0, 1].map(|axis| (0.75 * point[axis] + 0.25 * task.arena.centre()[axis]).round())
    };
    let [a, b, c, field] = [(); 4].map(|()| inward(anywhere(&task.arena, rng)));
    let goal = places
        .first()
        .copied()
        .flatten()
        .filter(|_| has_cues)
        .map_or(inward(field), |place| place.map(f64::round));
    // Bearings ahead and behind are the commonest, as in the paper.
    let angles = [0.0, PI, 0.0, PI].map(|angle: f64| {
        (angle + rng.random_range(-0.4..0.4))
            .to_degrees()
            .round()
            .to_radians()
    });
    let bearing = |point, preferred| Cell::Bearing {
        rate_hz: 3.0,
        depth_hz: 3.5,
        point,
        preferred: crate::math::angle::wrap(preferred),
    };
    let events = |point| {
        if has_cues {
            Effect::NearCue { hz: 4.0, point }
        } else {
            Effect::Recall { hz: 4.0 }
        }
    };
    let (flat, half) = (Cell::Untuned { rate_hz: 2.0 }, task.arena.half());
    let mut cells = vec![
        ("bearing", bearing(a, angles[0]), vec![events(a)], ""),
        (
            "bearing_goal",
            bearing(goal, angles[1]),
            vec![events(goal)],
            "",
        ),
        (
            "bearing_distance",
            bearing(b, angles[2]),
            vec![events(b), Effect::Distance { hz: 5.0, point: b }],
            "; more the farther the point is",
        ),
        (
            "bearing_field",
            bearing(c, angles[3]),
            vec![
                events(c),
                Effect::Field {
                    hz: 9.0,
                    point: c,
                    preferred: angles[3],
                    away: 0.6,
                },
            ],
            "; most at 0.6 of the radius from it",
        ),
        (
            "direction",
            Cell::Direction {
                peak_hz: 8.0,
                preferred: rng.random_range(-PI..PI),
                sharpness: 1.5,
            },
            Vec::new(),
            "",
        ),
        (
            "place",
            Cell::Place {
                peak_hz: 8.0,
                centre: field,
                width: 0.3 * half,
            },
            Vec::new(),
            "",
        ),
        (
            "memory",
            flat.clone(),
            vec![Effect::Memory { hz: 4.0 }],
            " to space; more in trials with a small error",
        ),
        ("untuned", flat.clone(), Vec::new(), ""),
    ];
    if has_cues {
        cells.push((
            "object",
            flat,
            vec![Effect::Objects {
                hz: 2.5,
                objects: vec![1, 4],
            }],
            " to space; more in trials of the bucket and the globe",
        ));
    }
    cells
}

fn study(
    name: &str,
    play: impl Fn(&mut Stream) -> Result<Task, Invalid>,
) -> Result<Example, Invalid> {
    let mut example = Example::default();
    for who in PARTICIPANTS {
        let mut rng = stream(1, &format!("{name} example/{who}"));
        let task = play(&mut rng)?;
        let (mut trains, mut notes) = (Vec::new(), String::from("cell,region,wire,peak,noise\n"));
        for (index, (kind, cell, effects, more)) in cells(&task, &mut rng).into_iter().enumerate() {
            let name = format!("{who}_{kind}");
            let region = if index < 3 || index == 7 {
                "parahippocampal cortex"
            } else {
                "hippocampus"
            };
            notes += &format!(
                "{name},{region},{},{:.1},{:.1}\n",
                index * 2 / 3 + 1,
                rng.random_range(40.0..110.0),
                rng.random_range(7.0..10.0)
            );
            trains.push(task.fire(&name, &cell, &effects, &mut rng));
            example.truth.push((name, cell.describe("") + more));
        }
        for (file, text) in [
            ("tracking", tracking_csv(&task.track, "")),
            ("spikes", spikes_csv(&trains)),
            ("events", events_csv(&task)),
            ("cells", notes),
        ] {
            example.add(format!("{who}_{file}.csv"), text);
        }
    }
    Ok(example)
}

fn events_csv(task: &Task) -> String {
    let mut text = String::from(
        "onset_s,end_s,trial,phase,object,target_x,target_y,response_x,response_y,success\n",
    );
    let pair =
        |point: Option<[f64; 2]>| point.map_or(",".into(), |[x, y]| format!("{x:.2},{y:.2}"));
    for event in task.events.all() {
        let (object, success) = (
            event
                .object
                .map_or("", |object| &task.events.objects()[object]),
            event
                .success
                .map_or("", |success| if success { "1" } else { "0" }),
        );
        text += &format!(
            "{:.1},{:.1},{},{},{object},{},{},{success}\n",
            event.onset,
            event.end,
            event.trial,
            event.phase.label(),
            pair(event.target),
            pair(event.response)
        );
    }
    text
}
