//! The experiments in which the head turns (Bernard 2024, Figures 40, 41 and 44).

use std::sync::Arc;

use super::film::{draw_activity, film_table, over_time, wrap_deg};
use super::{Exhibit, with_error};
use crate::figures::axes::{Axes, Axis, Swatch, legend};
use crate::figures::chart::{Chart, Series};
use crate::figures::theme::Theme;
use crate::figures::words::{number, percent};
use crate::figures::{Figure, Table, Value};
use crate::ring::lab::{FollowedTrajectory, Gain, Lab, PassageScan, StuckChance};
use crate::ring::{Calibration, Fate, Passage};

const SPEED: &str = "Turning speed (°/s)";

fn light(lit: bool) -> &'static str {
    if lit { "lit" } else { "dark" }
}

pub(super) fn follow(all: &[FollowedTrajectory]) -> Option<Exhibit> {
    let worst = |lit| {
        all.iter()
            .filter(|t| t.lit == lit)
            .map(|t| t.result.largest_error_deg)
            .reduce(f64::max)
    };
    let [lit, dark] = [worst(true)?, worst(false)?].map(|error| number(error, 1));
    let row = |t: &FollowedTrajectory| {
        let film = &t.result.film;
        let values = [
            film.time_s.last().copied(),
            Some(t.result.mean_error_deg),
            Some(t.result.largest_error_deg),
            film.drift_deg().last(),
        ];
        let names = [Value::text(&t.name), Value::text(light(t.lit))];
        names
            .into_iter()
            .chain(values.map(|value| Value::number(value, 1)))
            .collect()
    };
    let columns = [
        "Trajectory",
        "Light",
        "Followed for (s)",
        "Mean error (°)",
        "Largest error (°)",
        "Final drift (°)",
    ];
    let films: Vec<_> = all
        .iter()
        .map(|t| (format!("{}, {}", t.name, light(t.lit)), &t.result.film))
        .collect();
    let details = all
        .chunk_by(|a, b| a.name == b.name)
        .map(|runs| (runs[0].name.clone(), followed(runs)));
    Some(Exhibit {
        headline: Some(format!(
            "The bump is at most {lit}° from the true heading in the light, and {dark}° in darkness."
        )),
        figures: Vec::new(),
        details: details.collect(),
        tables: vec![
            Table::new("Drift", columns, all.iter().map(row)),
            film_table("Headings", &films),
        ],
    })
}

/// The figures of one trajectory, from its lit and its dark run.
fn followed(runs: &[FollowedTrajectory]) -> Vec<Figure> {
    let headings = |run: &FollowedTrajectory| {
        let film = &run.result.film;
        let series = [
            Series::line("True", None, over_time(film, film.true_deg.clone())),
            Series::line(
                "Decoded",
                usize::from(!run.lit),
                over_time(film, film.decoded_deg.clone()),
            ),
        ];
        let caption = format!(
            "The largest error is {}°.",
            number(run.result.largest_error_deg, 1)
        );
        Chart::new("Time (s)", "Heading, unwrapped (°)", series)
            .figure(format!("Heading, {}", light(run.lit)), caption)
    };
    let drift = |run: &FollowedTrajectory| {
        Series::line(
            light(run.lit),
            usize::from(!run.lit),
            over_time(&run.result.film, run.result.film.drift_deg()),
        )
    };
    let film = &runs[0].result.film;
    let frames = over_time(film, film.true_deg.clone());
    let speeds = frames.windows(2).map(|pair| {
        [
            pair[1][0],
            (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]),
        ]
    });
    let others = [
        Chart::new(
            "Time (s)",
            "Decoded − true heading (°)",
            runs.iter().map(drift),
        )
        .figure("Cumulative drift", "Whole laps count."),
        Chart::new("Time (s)", SPEED, [Series::line("", None, speeds)]).figure(
            "Velocity",
            "Positive is counter-clockwise. The ring follows up to 300°/s.",
        ),
    ];
    runs.iter().map(headings).chain(others).collect()
}

const FATES: [(Fate, &str, usize); 3] = [
    (Fate::Passed, "completes a lap", 2),
    (Fate::Halted, "falls short of a lap", 4),
    (Fate::Collapsed, "collapses", 1),
];

fn fate_words(fate: Fate) -> &'static str {
    FATES
        .iter()
        .find(|known| known.0 == fate)
        .map_or("", |known| known.1)
}

pub(super) fn dead_neuron(
    lab: &Lab,
    [single, three]: [&Option<Box<Passage>>; 2],
    scan: &[PassageScan],
) -> Option<Exhibit> {
    let (single, three) = (single.as_deref()?, three.as_deref()?);
    let headline = format!(
        "At {}°/s the single ring's bump {} with one dead neuron. The three rings' bump {} with {} dead in each ring.",
        lab.speed_deg,
        fate_words(single.fate),
        fate_words(three.fate),
        three.dead_deg.len()
    );
    let both = [("Zhang's single ring", single), ("Three rings", three)];
    let peaks = (0..).zip(both).map(|(colour, (name, passage))| {
        Series::line(
            name,
            colour,
            over_time(&passage.film, passage.film.peak.clone()),
        )
    });
    let mut figures: Vec<Figure> = both
        .map(|(name, passage)| passage_figure(name, passage))
        .into();
    figures.push(
        Chart::new("Time (s)", "Peak rate (0 to 1)", peaks)
            .covering([0.0, 1.0])
            .figure("Bump peak", "The highest rate in each ring."),
    );
    figures.push(scan_figure(scan));
    let row = |row: &PassageScan| {
        let counts = FATES.map(|(fate, ..)| {
            Value::number(
                row.three_rings.iter().filter(|&&f| f == fate).count() as f64,
                0,
            )
        });
        [
            Value::number(row.speed_deg, 0),
            Value::text(fate_words(row.single_ring)),
        ]
        .into_iter()
        .chain(counts)
        .collect()
    };
    let columns = [
        SPEED,
        "Single ring",
        "Three rings: laps",
        "Three rings: short",
        "Three rings: collapsed",
    ];
    Some(Exhibit {
        headline: Some(headline),
        figures,
        details: Vec::new(),
        tables: vec![
            Table::new("Fate by speed", columns, scan.iter().map(row)),
            film_table(
                "Passages",
                &both.map(|(name, passage)| (name.to_owned(), &passage.film)),
            ),
        ],
    })
}

fn passage_figure(name: &str, passage: &Passage) -> Figure {
    let (film, dead) = (Arc::new(passage.film.clone()), passage.dead_deg.clone());
    Figure::new(
        name,
        format!("The bump {}.", fate_words(passage.fate)),
        move |scene| {
            let colour = Theme::DARK.series(1);
            legend(scene, [(Swatch::Line, colour, "Dead neuron")]);
            let frame = draw_activity(scene, &film);
            let [from, to] = frame.range(0);
            // Many lines right across would hide the bump.
            let to = if dead.len() > 12 { 0.04 * to } else { to };
            for &heading in &dead {
                scene.line(
                    [from, to].map(|time| frame.pixel([time, wrap_deg(heading)])),
                    colour,
                    1.0,
                );
            }
        },
    )
}

fn scan_figure(scan: &[PassageScan]) -> Figure {
    let scan = scan.to_vec();
    Figure::new(
        "Fate by speed",
        "A bar of the three rings is split among its networks.",
        move |scene| {
            let theme = scene.theme;
            legend(
                scene,
                FATES.map(|(_, words, colour)| (Swatch::Block, theme.series(colour), words)),
            );
            let speeds: Vec<String> = scan.iter().map(|row| number(row.speed_deg, 0)).collect();
            let models = ["Three", "One"].map(str::to_owned);
            let frame = Axes::new(
                Axis::categories(SPEED, &speeds),
                Axis::categories("Rings", &models),
            )
            .draw(scene);
            let mut spots = Vec::new();
            for (x, row) in (0..).map(f64::from).zip(&scan) {
                for (y, fates) in [(0.0, &row.three_rings[..]), (1.0, &[row.single_ring])] {
                    let mut from = y - 0.4;
                    for (fate, words, colour) in
                        FATES.into_iter().filter(|known| fates.contains(&known.0))
                    {
                        let count = fates.iter().filter(|&&f| f == fate).count();
                        let to = from + 0.8 * count as f64 / fates.len() as f64;
                        scene.rectangle(
                            frame.pixel([x - 0.45, from]),
                            frame.pixel([x + 0.45, to]),
                            theme.series(colour),
                        );
                        spots.push((
                            frame.pixel([x, (from + to) / 2.0]),
                            format!(
                                "At {}°/s, {count} of {}: {words}",
                                row.speed_deg,
                                fates.len()
                            ),
                        ));
                        from = to;
                    }
                }
            }
            scene.probe_nearest(spots, 50.0);
        },
    )
}

pub(super) fn stuck(chances: &[StuckChance]) -> Option<Exhibit> {
    let size = |cells: &[StuckChance]| {
        let speeds = cells
            .iter()
            .take_while(|cell| cell.death == cells[0].death)
            .map(|cell| cell.speed_deg);
        let at_speed = |(colour, speed): (usize, f64)| {
            let points = cells
                .iter()
                .filter(|cell| cell.speed_deg == speed)
                .map(|cell| (cell.death, cell.chance));
            Series::means(format!("{speed}°/s"), colour, points).scaled(100.0)
        };
        let caption = format!(
            "A turn of 90° in darkness by {} networks. Bars are standard errors.",
            cells[0].chance.n
        );
        let chart = Chart::new(
            "Neuron death (%)",
            "Stuck (% of networks)",
            speeds.enumerate().map(at_speed),
        );
        chart
            .covering([0.0, 100.0])
            .figure(format!("{} neurons per ring", cells[0].neurons), caption)
    };
    let small = chances.chunk_by(|a, b| a.neurons == b.neurons).next()?;
    let worst = small.chunk_by(|a, b| a.death == b.death).next_back()?;
    let (slow, fast) = (worst.first()?, worst.last()?);
    let row = |cell: &StuckChance| {
        let condition = [
            cell.neurons as f64,
            cell.death,
            cell.speed_deg,
            cell.chance.n as f64,
        ]
        .map(|value| Value::number(value, 0));
        [&condition[..], &with_error(cell.chance, 2)].concat()
    };
    Some(Exhibit {
        headline: Some(format!(
            "With {}% of {} neurons dead, {} of bumps get stuck at {}°/s and {} at {}°/s.",
            slow.death,
            slow.neurons,
            percent(slow.chance.mean),
            slow.speed_deg,
            percent(fast.chance.mean),
            fast.speed_deg
        )),
        figures: chances
            .chunk_by(|a, b| a.neurons == b.neurons)
            .map(size)
            .collect(),
        details: Vec::new(),
        tables: vec![Table::new(
            "Getting stuck",
            ["Neurons", "Death (%)", SPEED, "Networks", "Chance", "SE"],
            chances.iter().map(row),
        )],
    })
}

pub(super) fn calibration(calibration: &Calibration, gains: &[Gain]) -> Exhibit {
    const IMBALANCE: &str = "Imbalance ΔF";
    let measured = || {
        calibration
            .speed_deg
            .iter()
            .zip(&calibration.imbalance)
            .map(|(&speed, &held)| [speed, held])
    };
    let fitted = (0..=60)
        .map(|i| 5.0 * f64::from(i))
        .map(|speed| [speed, calibration.fitted(speed)]);
    let [first, third, fifth] = calibration.coefficients.map(|c| number(c, 5));
    let curve = Chart::new(
        "Speed of the bump (°/s)",
        IMBALANCE,
        [
            Series::line("Fitted", None, fitted),
            Series::line("Measured", 0, measured()).unjoined(),
        ],
    )
    .figure(
        "Calibration",
        format!(
            "With x in 100°/s, the coefficients of x, x³ and x⁵ are {first}, {third} and {fifth}."
        ),
    );
    let input = |gain: &Gain| {
        if gain.recalibrated {
            "Recalibrated"
        } else {
            "Thesis"
        }
    };
    let inputs = || gains.chunk_by(|a, b| a.recalibrated == b.recalibrated);
    let series = inputs().map(|gains| {
        Series::line(
            input(&gains[0]),
            usize::from(!gains[0].recalibrated),
            gains.iter().map(|g| [g.speed_deg, g.gain]),
        )
        .marked()
    });
    let gain = Chart::new(SPEED, "Gain (bump ÷ head)", series)
        .covering([0.95, 1.05])
        .figure(
            "Gain",
            "In darkness, with the chosen noise. The calibration is always the intact network's.",
        );
    let worst = |gains: &[Gain]| {
        let whose = if gains[0].recalibrated {
            "once recalibrated"
        } else {
            "with the thesis's calibration"
        };
        format!(
            "{} {whose}",
            percent(
                gains
                    .iter()
                    .map(|g| (g.gain - 1.0).abs())
                    .fold(0.0, f64::max)
            )
        )
    };
    let worst: Vec<String> = inputs().map(worst).collect();
    Exhibit {
        headline: (!worst.is_empty()).then(|| {
            format!(
                "Up to 300°/s the bump's speed is off by at most {}.",
                worst.join(", and ")
            )
        }),
        figures: vec![curve, gain],
        details: Vec::new(),
        tables: vec![
            Table::new(
                "Gain",
                ["Input", SPEED, "Gain"],
                gains.iter().map(|g| {
                    vec![
                        Value::text(input(g)),
                        Value::number(g.speed_deg, 0),
                        Value::number(g.gain, 3),
                    ]
                }),
            ),
            Table::new(
                "Calibration",
                ["Speed of the bump (°/s)", IMBALANCE],
                measured()
                    .map(|[speed, held]| vec![Value::number(speed, 1), Value::number(held, 4)]),
            ),
        ],
    }
}
