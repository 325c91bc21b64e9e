//! Classification of time series, by PLS or by the SVM on t maps, and the GLM behind those.

mod tables;

use super::{dots_and_bars, p_words};
use crate::figures::axes::{Axis, ColourBar};
use crate::figures::chart::{Chart, Series};
use crate::figures::heat::Heat;
use crate::figures::voxels::{confusion, grid_search, permutations};
use crate::figures::words::{count, percent};
use crate::figures::{Exhibit, Figure};
use crate::jobs::scans::{Extent, Method, Report, Subject, VoxelSet};
use crate::math::clusters::Grid;
use crate::math::inference::Estimate;
use crate::math::stats::{argmax, mean_of};

fn shown(report: &Report) -> Vec<&str> {
    report.set_names(|extent| extent != Extent::Without)
}

fn percentages(report: &Report, name: &str) -> Vec<f64> {
    report
        .sets(name)
        .filter_map(|(_, set)| Some(100.0 * set.accuracy()?))
        .collect()
}

fn baseline(report: &Report) -> Option<f64> {
    mean_of(report.subjects.iter().map(|subject| subject.baseline))
}

fn headline(report: &Report) -> Option<String> {
    let names = shown(report);
    let joined = report
        .set_names(|extent| extent == Extent::Joined)
        .first()
        .copied();
    let name = joined.or(argmax(names.iter().map(|name| {
        report
            .test("accuracy", name)
            .map_or(f64::NAN, |test| test.mean)
    }))
    .map(|best| names[best]))?;
    let (test, how) = (
        report.test("accuracy", name)?,
        if report.method == Method::Pls {
            "PLS"
        } else {
            "The SVM"
        },
    );
    let what = match &report.classes[..] {
        [a, b] => format!("tells {a} from {b}"),
        classes => format!("names the right one of {} classes", classes.len()),
    };
    let place = if joined.is_some() {
        " from all regions together".into()
    } else if names.len() > 1 {
        format!(" in {name}, the best of {} regions", names.len())
    } else {
        String::new()
    };
    let who = if test.subjects > 1 {
        format!(" over {} participants", test.subjects)
    } else {
        String::new()
    };
    Some(format!(
        "{how} {what} in {} of samples{who}{place}, against a baseline of {}{}.",
        percent(test.mean),
        percent(baseline(report)?),
        p_words(report.test("permutation", name).unwrap_or(test))
    ))
}

pub(super) fn exhibit(report: &Report) -> Exhibit {
    let several = report.subjects.len() > 1 || shown(report).len() > 1;
    let mut figures = vec![
        accuracy(report).filter(|_| several),
        drops(report),
        by_lag(report),
        by_class(report).filter(|_| report.method == Method::Pls),
        applied(report),
        contrast(report).filter(|_| several),
        stability(report),
    ];
    let details = report.subjects.iter().flat_map(|subject| {
        subject
            .sets
            .iter()
            .filter(|set| set.extent != Extent::Without)
            .map(move |set| {
                (
                    format!("{}, {}", subject.name, set.name),
                    detail(report, subject, set),
                )
            })
    });
    let mut details: Vec<(String, Vec<Figure>)> = details.collect();
    if !several {
        figures.splice(0..0, details.drain(..).flat_map(|(_, own)| own).map(Some));
    }
    let fallback = report
        .subjects
        .iter()
        .find_map(|subject| subject.glm.as_ref())
        .map(|glm| {
            format!(
                "The contrast has {} degrees of freedom.",
                count(glm.contrast.freedom)
            )
        });
    let tables = [
        tables::accuracy_table(report),
        super::group_table(report),
        tables::lag_table(report),
        tables::applied_table(report),
        tables::pairs_table(report),
        tables::design_table(report),
    ];
    Exhibit {
        headline: headline(report).or(fallback),
        details,
        ..Exhibit::new("", figures, tables)
    }
}

fn detail(report: &Report, subject: &Subject, set: &VoxelSet) -> Vec<Figure> {
    let decoding = set
        .classified
        .as_ref()
        .map(|classified| &classified.decoding);
    let null: Vec<f64> = set.null.iter().flatten().map(|pair| pair[0]).collect();
    let figures = [
        decoding.map(|decoding| confusion(decoding, &report.classes)),
        decoding.and_then(|decoding| permutations(decoding, &null, set.p)),
        decoding.and_then(grid_search),
        design(subject),
    ];
    figures
        .into_iter()
        .flatten()
        .map(|figure| figure.of(&format!("{} {}", subject.name, set.name)))
        .collect()
}

fn accuracy(report: &Report) -> Option<Figure> {
    let (names, scheme) = (
        shown(report),
        report
            .subjects
            .iter()
            .flat_map(|subject| &subject.sets)
            .find_map(|set| set.classified.as_ref())?
            .decoding
            .cv,
    );
    let chart = dots_and_bars(
        "Region",
        "Accuracy (%)",
        &names,
        |name| percentages(report, name),
        |name| {
            report
                .test("permutation", name)
                .or(report.test("accuracy", name))
        },
    )?;
    Some(
        chart
            .covering([100.0])
            .rule(1, 100.0 * baseline(report)?)
            .figure(
                "Accuracy by region",
                format!(
                    "By {}. The dashed line is the baseline. {}",
                    scheme.label(),
                    super::KEY
                ),
            ),
    )
}

fn drops(report: &Report) -> Option<Figure> {
    let drop = |subject: &Subject, name: &str| {
        Some(
            100.0
                * (subject.whole()?.accuracy()?
                    - subject
                        .sets
                        .iter()
                        .find(|set| set.extent == Extent::Without && set.name == name)?
                        .accuracy()?),
        )
    };
    let names = report.set_names(|extent| extent == Extent::Without);
    let chart = dots_and_bars(
        "Region left out",
        "Accuracy lost (points)",
        &names,
        |name| {
            report
                .subjects
                .iter()
                .filter_map(|subject| drop(subject, name))
                .collect()
        },
        |name| report.test("drop", name),
    )?;
    Some(chart.figure(
        "Each region left out",
        format!("What all regions together lose without one. {}", super::KEY),
    ))
}

fn by_lag(report: &Report) -> Option<Figure> {
    let curve = |(colour, name): (usize, &&str)| {
        let mut points: Vec<[f64; 2]> = report
            .sets(name)
            .flat_map(|(_, set)| set.by_lag.iter().copied())
            .collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let means = points.chunk_by(|a, b| a[0] == b[0]).filter_map(|at| {
            Some([
                at[0][0],
                100.0 * mean_of(at.iter().map(|point| Some(point[1])))?,
            ])
        });
        (!points.is_empty()).then(|| {
            Series::line(
                *name,
                Some(colour).filter(|_| {
                    report
                        .sets(name)
                        .all(|(_, set)| set.extent == Extent::Region)
                }),
                means,
            )
        })
    };
    let series: Vec<Series> = shown(report)
        .iter()
        .enumerate()
        .rev()
        .take(8)
        .rev()
        .filter_map(curve)
        .collect();
    let caption = "The window's start, from the end of each event. The response to an event peaks \
                   about 5 s after it.";
    (!series.is_empty()).then_some(
        Chart::new("Lag (s)", "Accuracy (%)", series)
            .rule(1, 100.0 * baseline(report)?)
            .figure("Accuracy against lag", caption),
    )
}

fn by_class(report: &Report) -> Option<Figure> {
    let names: Vec<&str> = report.classes.iter().map(String::as_str).collect();
    let recall = |subject: &Subject, class: usize| {
        Some(100.0 * subject.whole()?.classified.as_ref()?.decoding.recall(class))
    };
    let of = |name: &str| {
        report
            .subjects
            .iter()
            .filter_map(|subject| recall(subject, names.iter().position(|own| *own == name)?))
            .collect()
    };
    let chart = dots_and_bars("True class", "Accuracy (%)", &names, of, |name| {
        report.test("class", name)
    })?;
    Some(
        chart
            .covering([100.0])
            .rule(1, 100.0 / names.len() as f64)
            .figure(
                "Accuracy by class",
                format!("From all voxels. {}", super::KEY),
            ),
    )
}

fn applied(report: &Report) -> Option<Figure> {
    let all: Vec<_> = report
        .subjects
        .iter()
        .filter_map(|subject| Some(&subject.whole()?.classified.as_ref()?.applied))
        .flatten()
        .collect();
    let names = Vec::from_iter(
        all.iter()
            .map(|applied| applied.events.as_str())
            .collect::<std::collections::BTreeSet<_>>(),
    );
    let share = |name: &str, class: usize| {
        Estimate::of(
            all.iter()
                .filter(|applied| applied.events == name)
                .map(|applied| {
                    100.0 * applied.predicted[class] as f64
                        / applied.predicted.iter().sum::<usize>() as f64
                }),
        )
    };
    let series = report.classes.iter().enumerate().map(|(class, label)| {
        Series::means(
            label,
            class,
            (0..)
                .map(f64::from)
                .zip(&names)
                .filter_map(|(at, name)| Some((at, share(name, class)?))),
        )
        .into_bars()
    });
    let right = |name: &&str| {
        Some(format!(
            " Of {name} events it gets {} right.",
            percent(mean_of(
                all.iter()
                    .filter(|applied| applied.events == *name)
                    .map(|applied| applied.accuracy)
            )?)
        ))
    };
    let caption = format!(
        "What the model trained on all main events takes the others for.{}",
        names.iter().filter_map(right).collect::<String>()
    );
    (!names.is_empty()).then(|| {
        Chart::new("Events", "Predicted class (%)", series)
            .categories(&names)
            .figure("Other trials", caption)
    })
}

fn contrast(report: &Report) -> Option<Figure> {
    let mean_t = |subject: &Subject, name: &str| {
        Some(
            subject.glm.as_ref()?.mean_t[subject
                .regions
                .iter()
                .position(|region| region.name == name)?],
        )
    };
    let chart = dots_and_bars(
        "Region",
        "Mean t",
        &shown(report),
        |name| {
            report
                .subjects
                .iter()
                .filter_map(|subject| mean_t(subject, name))
                .collect()
        },
        |name| report.test("contrast", name),
    )?;
    Some(chart.figure(
        "Contrast by region",
        format!(
            "Fixed effects of {} over runs. {}",
            report.contrast.as_ref()?,
            super::KEY
        ),
    ))
}

fn stability(report: &Report) -> Option<Figure> {
    let names = shown(report);
    let of = |name: &str, class: &String| {
        Estimate::of(report.sets(name).filter_map(|(_, set)| {
            mean_of(
                set.classified
                    .as_ref()?
                    .pairs
                    .iter()
                    .map(|pair| (pair.class == *class).then_some(pair.r)),
            )
        }))
    };
    let series = report.classes.iter().enumerate().map(|(colour, class)| {
        Series::means(
            class,
            colour,
            (0..)
                .map(f64::from)
                .zip(&names)
                .filter_map(|(at, name)| Some((at, of(name, class)?))),
        )
        .into_bars()
    });
    let caption = "Pearson's r between the maps of trials that share a class and a run. They also \
                   share noise and regressors.";
    names
        .iter()
        .any(|name| report.classes.iter().any(|class| of(name, class).is_some()))
        .then(|| {
            Chart::new("Region", "Mean r", series)
                .categories(&names)
                .figure("Pattern stability", caption)
        })
}

fn design(subject: &Subject) -> Option<Figure> {
    let glm = subject.glm.as_ref()?;
    let (names, volumes): (Vec<&String>, _) = (
        glm.design.iter().map(|(name, _)| name).collect(),
        glm.design[0].1.len(),
    );
    let scaled = |volume: usize| {
        glm.design.iter().map(move |(_, column)| {
            Some(
                column[volume]
                    / column
                        .iter()
                        .fold(1e-300, |largest, value| value.abs().max(largest)),
            )
        })
    };
    let axes = [
        Axis::new("Time (s)", [0.0, volumes as f64 * subject.tr]),
        Axis::categories("", &names),
    ];
    let heat = Heat::new(
        axes,
        Grid {
            columns: volumes,
            rows: names.len(),
            wraps: false,
        },
        (0..volumes).flat_map(scaled).collect(),
        ColourBar::signed("Share of its largest", 1.0),
    );
    let components: Vec<String> = glm.noise_components.iter().map(usize::to_string).collect();
    let noise = if glm.noise_components.iter().any(|&count| count > 0) {
        format!(
            " The broken stick keeps {} noise components in the runs.",
            components.join(", ")
        )
    } else {
        String::new()
    };
    let height = (13.5 * names.len() as f64 + 60.0).clamp(240.0, 520.0);
    Some(
        heat.figure(
            "Design matrix",
            format!("The {} regressors of the first run.{noise}", names.len()),
        )
        .height(move |_| height),
    )
}
