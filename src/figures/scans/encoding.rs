//! The encoding model: its results by width and region, and one voxel's way through it.

use super::{dots_and_bars, p_words};
use crate::figures::axes::{Axis, ColourBar};
use crate::figures::chart::{Chart, Series};
use crate::figures::heat::Heat;
use crate::figures::words::{degrees, number, significant};
use crate::figures::{Exhibit, Figure, Table, Value};
use crate::jobs::scans::OneVoxel;
use crate::jobs::scans::{Report, Subject};
use crate::math::{
    angle::wrap,
    clusters::Grid,
    inference::Estimate,
    stats::{argmax, correlation},
};
use crate::voxels::encoding::{Kernels, Steps};
use crate::voxels::encoding::{Tuning, WIDTHS_DEG, WidthScore, lambdas};

fn tunings<'a>(report: &'a Report, name: &'a str) -> impl Iterator<Item = &'a Tuning> {
    report
        .sets(name)
        .filter_map(|(_, set)| set.tuning.as_deref())
}

fn over_subjects(
    report: &Report,
    name: &str,
    width: usize,
    value: fn(&WidthScore) -> f64,
) -> Option<Estimate> {
    Estimate::of(tunings(report, name).map(|tuning| value(&tuning.widths[width])))
}

pub(super) fn exhibit(report: &Report) -> Exhibit {
    let names = report.set_names(|_| true);
    let width_of = |name: &str| {
        argmax((0..WIDTHS_DEG.len()).map(|width| {
            over_subjects(report, name, width, |score| score.mean_r).map_or(f64::NAN, |r| r.mean)
        }))
    };
    let strongest = argmax(names.iter().map(|name| {
        report
            .test("strength", name)
            .map_or(f64::NAN, |test| test.mean)
    }))
    .map(|best| names[best]);
    let headline = strongest.and_then(|name| {
        let (width, test) = (width_of(name)?, report.test("strength", name)?);
        let place = if names.len() > 1 {
            format!(
                " in {name}, the most strongly tuned of {} regions over all widths",
                names.len()
            )
        } else {
            String::new()
        };
        Some(format!(
            "Kernels {}° wide predict the held-out run best{place}, with a mean r of {}{}.",
            WIDTHS_DEG[width],
            number(
                over_subjects(report, name, width, |score| score.mean_r)?.mean,
                3
            ),
            p_words(test)
        ))
    });
    let against_width = |title: &str, label: &str, value: fn(&WidthScore) -> f64, caption: &str| {
        let curve = |(colour, name): (usize, &&str)| {
            Series::means(
                *name,
                colour,
                WIDTHS_DEG.iter().enumerate().filter_map(|(width, &at)| {
                    Some((at, over_subjects(report, name, width, value)?))
                }),
            )
        };
        strongest.map(|_| {
            Chart::new(
                "Kernel width (°)",
                label,
                names.iter().enumerate().take(8).map(curve),
            )
            .ticks(WIDTHS_DEG.map(|width| (width, width.to_string())))
            .rule(1, 0.0)
            .figure(title, caption)
        })
    };
    let each = |value: fn(&Tuning) -> f64| {
        move |name: &str| tunings(report, name).map(value).collect::<Vec<_>>()
    };
    let several = report.subjects.len() > 1 || names.len() > 1;
    let figures = [
        against_width(
            "r against width",
            "Mean held-out r",
            |score| score.mean_r,
            "The width with the highest r is the region's tuning width. Wide tuning can read \
             narrower.",
        ),
        against_width(
            "Z against width",
            "Mean Z",
            |score| score.mean_z,
            "r among shuffles of the weights. A strong signal favours narrow kernels here, so Z \
             does not choose the width.",
        ),
        dots_and_bars(
            "Region",
            "Tuning width (°)",
            &names,
            each(|tuning| tuning.best_width_deg),
            |_| None,
        )
        .filter(|_| several)
        .map(|chart| {
            chart.figure(
                "Tuning width",
                "Dots are participants, and bars their mean. An untuned region has a best width \
                 too.",
            )
        }),
        dots_and_bars(
            "Region",
            "Tuning strength (Z)",
            &names,
            each(|tuning| tuning.strength),
            |name| report.test("strength", name),
        )
        .filter(|_| several)
        .map(|chart| {
            chart.figure(
                "Tuning strength",
                format!(
                    "At the best width, in the quarter of voxels that did best in validation. The \
                     test takes all widths. {}",
                    super::KEY
                ),
            )
        }),
        coverage(report),
        strongest.map(|_| voxel_widths(report, &names)),
    ];
    let sets = || {
        report.subjects.iter().flat_map(|subject| {
            subject.sets.iter().filter_map(move |set| {
                Some((
                    [&subject.name, &set.name].map(Value::text).to_vec(),
                    set,
                    set.tuning.as_ref()?,
                ))
            })
        })
    };
    let by_width = sets().flat_map(|(who, _, tuning)| {
        tuning.widths.iter().map(move |score| {
            [
                who.clone(),
                vec![
                    Value::number(score.width_deg, 0),
                    Value::number(score.mean_r, 4),
                    Value::number(score.mean_z, 3),
                    Value::number(score.lambda, 0),
                ],
            ]
            .concat()
        })
    });
    let by_region = sets().map(|(who, set, tuning)| {
        [
            who,
            vec![
                Value::count(set.voxels),
                Value::number(tuning.best_width_deg, 0),
                Value::number(tuning.strength, 3),
                Value::number(tuning.unbiased_strength, 3),
            ],
        ]
        .concat()
    });
    let tables = [
        Some(Table::new(
            "Widths",
            [
                "Participant",
                "Region",
                "Width (°)",
                "Mean r",
                "Mean Z",
                "λ",
            ],
            by_width,
        )),
        Some(Table::new(
            "Tuning",
            [
                "Participant",
                "Region",
                "Voxels",
                "Width (°)",
                "Strength",
                "Strength over all widths",
            ],
            by_region,
        )),
        super::group_table(report),
    ];
    Exhibit {
        headline,
        ..Exhibit::new("", figures, tables)
    }
}

fn voxel_widths(report: &Report, names: &[&str]) -> Figure {
    let shares = |(colour, name): (usize, &&str)| {
        let widths: Vec<f64> = tunings(report, name)
            .flat_map(|tuning| &tuning.voxels)
            .map(|voxel| voxel.width_deg)
            .collect();
        Series::bars(
            *name,
            colour,
            (0..).zip(WIDTHS_DEG).map(|(at, width)| {
                [
                    f64::from(at),
                    100.0 * widths.iter().filter(|&&own| own == width).count() as f64
                        / widths.len().max(1) as f64,
                ]
            }),
        )
    };
    Chart::new(
        "A voxel's best width (°)",
        "Voxels (%)",
        names.iter().enumerate().take(4).map(shares),
    )
    .categories(&WIDTHS_DEG.map(|width| width.to_string()))
    .figure(
        "Widths of single voxels",
        "Each voxel's own best width. Choosing it raises that voxel's r and Z, even in noise.",
    )
}

fn coverage(report: &Report) -> Option<Figure> {
    let runs: Vec<(String, &Vec<f64>)> = report
        .subjects
        .iter()
        .flat_map(|subject| {
            (1..).zip(&subject.coverage).map(|(run, shares)| {
                (
                    if report.subjects.len() > 1 {
                        format!("{}, {run}", subject.name)
                    } else {
                        run.to_string()
                    },
                    shares,
                )
            })
        })
        .collect();
    let values = (0..runs.first()?.1.len())
        .flat_map(|bin| {
            runs.iter()
                .map(move |(_, shares)| Some(100.0 * shares[bin]).filter(|&share| share > 0.0))
        })
        .collect();
    let axes = [
        Axis::degrees("Heading (°)"),
        Axis::categories("Run", &runs.iter().map(|run| &run.0).collect::<Vec<_>>()),
    ];
    let heat = Heat::of_amounts(
        axes,
        Grid {
            columns: runs[0].1.len(),
            rows: runs.len(),
            wraps: false,
        },
        values,
        "Time (%)",
    );
    Some(heat.figure(
        "Heading coverage",
        "Blank was never faced. Rescaling inflates a kernel there.",
    ))
}

/// The model's steps for one voxel.
pub fn steps(voxel: &OneVoxel, steps: &Steps) -> Option<Exhibit> {
    let (own, kernels) = (&voxel.participant, Kernels::new(voxel.width_deg));
    let run = &own.runs[steps.test_run];
    let (log, end, compass) = (run.headings.as_ref()?, run.volumes as f64 * run.tr, || {
        (-180..180).map(f64::from)
    });
    let samples = log
        .time
        .iter()
        .zip(&log.angle)
        .step_by(log.time.len() / 1500 + 1)
        .map(|(&time, &angle)| [time, wrap(angle).to_degrees()]);
    let heading = Chart::new(
        "Time (s)",
        "Heading (°)",
        [Series::line("", 0, samples).unjoined()],
    )
    .figure(
        "1. Heading",
        format!("Run {}, which is held out for the test.", run.name),
    );
    let curve = kernels.curve(&steps.weights);
    let preferred = argmax(curve.iter().copied()).map_or(0.0, |degree| degree as f64 - 180.0);
    let bump = |kernel: usize| {
        Series::line(
            "",
            usize::from(kernels.at(kernel, preferred.to_radians()) >= 0.5),
            compass().map(|degree| [degree, kernels.at(kernel, degree.to_radians())]),
        )
    };
    let basis = Chart::new("", "Activity", (0..kernels.count).map(bump))
        .x_axis(Axis::degrees("Heading (°)"))
        .figure(
            "2. Kernels",
            format!(
                "{} kernels {}° wide. The voxel's preferred one stands out.",
                kernels.count, kernels.width_deg
            ),
        );
    let from_behind =
        (0..kernels.count).map(|row| (row + kernels.count.div_ceil(2)) % kernels.count);
    let values = (0..run.volumes)
        .flat_map(|volume| from_behind.clone().map(move |kernel| (kernel, volume)))
        .map(|(kernel, volume)| Some(steps.test_regressors[kernel][volume]))
        .collect();
    let lowest = kernels.width_deg * (kernels.count.div_ceil(2) as f64 - 0.5) - 360.0;
    let axes = [
        Axis::new("Time (s)", [0.0, end]),
        Axis::new("Kernel's centre (°)", [lowest, lowest + 360.0]),
    ];
    let regressors = Heat::new(
        axes,
        Grid {
            columns: run.volumes,
            rows: kernels.count,
            wraps: false,
        },
        values,
        ColourBar::amounts("Regressor", 1.0),
    )
    .figure(
        "3. Regressors",
        "Each kernel's median in each volume, through the haemodynamic response.",
    );
    let search = Chart::new(
        "log₁₀ λ",
        "Validation r",
        [Series::line(
            "",
            0,
            lambdas()
                .iter()
                .zip(&steps.search)
                .map(|(lambda, &r)| [lambda.log10(), r]),
        )
        .marked()],
    )
    .rule(0, steps.lambda.log10());
    let search = search.figure(
        "4. The search for λ",
        format!(
            "Each training run is left out in turn. The dashed line is the λ in use, {}.",
            significant(steps.lambda)
        ),
    );
    let tuning = Chart::new(
        "",
        "Weighted sum of kernels",
        [Series::line("", 1, compass().zip(curve).map(Into::into))],
    )
    .x_axis(Axis::degrees("Heading (°)"))
    .rule(0, preferred)
    .figure(
        "5. Tuning curve",
        format!("It peaks at {}.", degrees(preferred)),
    );
    let r = number(
        correlation(
            steps
                .observed
                .iter()
                .zip(&steps.predicted)
                .map(|(&a, &b)| [a, b]),
        )
        .unwrap_or(0.0),
        2,
    );
    let spread = (crate::math::linalg::dot(&steps.predicted, &steps.predicted)
        / run.volumes as f64)
        .sqrt()
        .max(1e-300);
    let in_time = |values: &[f64], scale: f64| {
        values
            .iter()
            .enumerate()
            .map(|(volume, value)| [volume as f64 * run.tr, value / scale])
            .collect::<Vec<_>>()
    };
    let prediction = Chart::new(
        "Time (s)",
        "Signal (SD)",
        [
            Series::line("Observed", 5, in_time(&steps.observed, 1.0)),
            Series::line("Predicted", 1, in_time(&steps.predicted, spread)),
        ],
    )
    .figure(
        "6. Held-out prediction",
        format!("Both are scaled to an SD of 1, and r = {r}."),
    );
    let headline = format!(
        "Voxel {} prefers {}. Kernels {}° wide predict its held-out run with r = {r}.",
        own.voxels[0],
        degrees(preferred),
        kernels.width_deg
    );
    Some(
        Exhibit::new(
            headline,
            [heading, basis, regressors, search, tuning, prediction].map(Some),
            [],
        )
        .of(&format!("{} {}", own.name, own.voxels[0])),
    )
}

/// The column of the voxel that is predicted best.
pub fn best_voxel(subject: &Subject) -> Option<usize> {
    argmax((0..subject.voxels.len()).map(|column| {
        subject
            .tuning(column)
            .map_or(f64::NAN, |(voxel, _)| voxel.r)
    }))
}
