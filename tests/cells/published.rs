//! The numbers of Kunz et al. 2021 that their public figure data allow one to work out again, through
//! the product's own reader and functions. Each holds to the last digit that is given.

use crate::common::public_data;
use bearings::cells::population::{centre_bias, share_above_chance, window_mean};
use bearings::cells::{
    BearingDistanceMap, Lattice, Rules, VectorField, cluster_rank, preferred_angle,
};
use bearings::io::{Source, read_arrays};
use bearings::math::counts::{ChiSquare, binomial_p, binomial_upper_p, rayleigh_p, rayleigh_z};
use bearings::math::inference::{Estimate, TTest};
use bearings::math::stats::{extent, finite, line_fit, mean_of};

/// A figure's arrays. Each is a list of columns along its longer side.
struct Data(Vec<(String, Vec<Vec<f64>>)>);

macro_rules! figure {
    ($name:expr) => {{
        let Some(path) = public_data(&format!("cells/kunz2021-figures/Fig_{}_data.mat", $name))
        else {
            return;
        };
        Data(read_arrays(&Source::new("figure.mat", std::fs::read(path).unwrap())).unwrap())
    }};
}

impl Data {
    fn matrix(&self, end: &str) -> &[Vec<f64>] {
        &self
            .0
            .iter()
            .find(|(name, _)| name == end || name.ends_with(&format!(".{end}")))
            .unwrap_or_else(|| panic!("no {end}"))
            .1
    }

    fn get(&self, end: &str) -> Vec<f64> {
        self.matrix(end).concat()
    }

    fn row(&self, end: &str, row: usize) -> Vec<Option<f64>> {
        self.matrix(end)
            .iter()
            .map(|column| finite(column[row]))
            .collect()
    }

    /// The members of a cell array.
    fn members(&self, name: &str) -> Vec<Vec<f64>> {
        self.0
            .iter()
            .filter(|(own, _)| own.starts_with(&format!("{name}{{")))
            .map(|(_, columns)| columns.concat())
            .collect()
    }
}

/// `printed` holds the values as they are printed, with spaces between.
#[track_caller]
fn assert_printed(ours: impl IntoIterator<Item = f64>, printed: &str) {
    let like = |(value, text): (f64, &str)| {
        let decimals = text
            .split('e')
            .next()
            .unwrap()
            .split_once('.')
            .map_or(0, |(_, digits)| digits.len());
        if text.contains('e') {
            format!("{value:.decimals$e}")
        } else {
            format!("{value:.decimals$}")
        }
    };
    assert_eq!(
        ours.into_iter()
            .zip(printed.split(' '))
            .map(like)
            .collect::<Vec<_>>()
            .join(" "),
        printed
    );
}

fn range(values: impl IntoIterator<Item = f64>) -> f64 {
    extent(values).map(|[low, high]| high - low).unwrap()
}

#[test]
fn the_ten_example_cells() {
    let examples = [
        (
            "2A",
            "39 1188.462 -2596.154 1350 -2250 0.9459 45.74 0.5080",
            1.0,
        ),
        (
            "2B",
            "23 1623.913 -3032.609 1350 -3150 1.2667 -177.28 0.2432",
            84.0 / 85.0,
        ),
        (
            "2C",
            "33 -3068.182 777.273 -3150 450 1.1477 -55.33 0.3475",
            1.0,
        ),
        (
            "2D",
            "19 2013.158 3244.737 2250 3150 1.2777 70.87 0.7775",
            93.0 / 94.0,
        ),
        (
            "2E",
            "89 -45.506 -460.112 -450 -450 0.4957 177.09 0.1087",
            1.0,
        ),
        (
            "6C",
            "11 365.909 351.364 365 355 1.0635 -37.19 0.2984",
            f64::NAN,
        ),
        (
            "6D",
            "22 403.182 367.727 405 365 1.0245 105.41 0.4420",
            f64::NAN,
        ),
        (
            "6E",
            "17 370.882 357.353 375 355 0.4385 -153.13 0.1841",
            f64::NAN,
        ),
        (
            "6F",
            "21 330.238 348.810 335 345 0.7792 147.72 0.3854",
            f64::NAN,
        ),
        (
            "6G",
            "103 368.883 358.495 365 355 2.6648 -0.90 0.2778",
            f64::NAN,
        ),
    ];
    for (name, printed, rank) in examples {
        let (data, first) = (figure!(name), name.starts_with('2'));
        let (rules, stored, curves) = if first {
            (Rules::Study1, "COMxy", "locdir_corrFR")
        } else {
            (Rules::Study2, "COMxz", "all_locdir_corrFR")
        };
        let (lattice, [xs, ys]) = (
            Lattice::new(&rules.arena().unwrap(), rules),
            data.matrix("LRPs"),
        ) else {
            panic!()
        };
        let rows: Vec<usize> = lattice
            .points
            .iter()
            .map(|[x, y]| {
                (0..144)
                    .find(|&row| (xs[row] - x).hypot(ys[row] - y) < 1e-6)
                    .unwrap()
            })
            .collect();
        assert!(rows.len() == 112 && rows.iter().all(|&row| data.get("LRPs2Exclude")[row] == 0.0));
        let field: Vec<usize> = (0..112)
            .filter(|&candidate| data.get("largestCluster")[rows[candidate]] > 0.0)
            .collect();
        let nearest = lattice
            .nearest(&field, data.get(stored).try_into().unwrap())
            .unwrap();
        let (curve, [x, y]) = (
            data.row(curves, rows[nearest]),
            lattice.centroid(&field, &[1.0; 112]).unwrap(),
        );
        let arrows = VectorField::new(
            rows.iter()
                .map(|&row| preferred_angle(&data.row("dir_corrFR_perLRP", row), rules))
                .collect(),
        );
        let tuning = [
            range(curve.iter().flatten().copied()),
            preferred_angle(&curve, rules).unwrap().to_degrees(),
            arrows.strength.unwrap(),
        ];
        assert_printed(
            [field.len() as f64, x, y]
                .into_iter()
                .chain(lattice.points[nearest])
                .chain(tuning),
            printed,
        );
        if first {
            assert_eq!(
                cluster_rank(data.get("maxSumF_emp")[0], &data.get("maxSumF_surro")),
                rank
            );
        }
    }
}

#[test]
fn behaviour() {
    let responses = figure!("1C").members("allMemAcc").concat();
    assert_printed(
        [
            responses.len() as f64,
            100.0 * share_above_chance(&responses),
        ],
        "1890 83.1",
    );
    let data = figure!("1D");
    let test = TTest::paired(
        &data.matrix("allMemAcc_trialFirstLast")[1],
        &data.matrix("allMemAcc_trialFirstLast")[0],
    )
    .unwrap();
    assert_printed([test.df, test.t, test.p], "17 3.051 0.007");
    let recalled = Estimate::of(figure!("6BTop").members("objRecallPerf").concat()).unwrap();
    assert_printed(
        [
            recalled.mean,
            recalled.standard_error.unwrap(),
            share_above_chance(&figure!("6BBottom").get("trialLocRecallPerf")),
        ]
        .map(|share| 100.0 * share),
        "43.6 3.5 79.8",
    );
}

#[test]
fn counts_and_overlaps() {
    let counts = [
        (90, 729),
        (59, 729),
        (74, 737),
        (57, 737),
        (17, 90),
        (22, 90),
        (123, 729),
        (78, 729),
        (85, 729),
    ];
    assert_printed(
        counts.map(|(cells, of)| binomial_p(cells, of, 0.05)),
        "9.425e-15 3.361e-4 2.354e-8 0.001274 2.134e-6 4.591e-10 7.76e-32 7.358e-10 1.475e-12",
    );
    assert_printed(
        [rayleigh_p(5.161, 28), rayleigh_p(1.705, 78)],
        "0.0049 0.182",
    );
    for (name, printed) in [("3ELeft", "13.771"), ("6KTop", "6.036")] {
        let data = figure!(name);
        let angles = data
            .get("angleCenters")
            .into_iter()
            .zip(data.get("NcircM"))
            .flat_map(|(angle, cells)| vec![angle; cells as usize]);
        assert_printed([rayleigh_z(&angles.collect::<Vec<_>>(), 2.0)], printed);
    }
    let data = figure!("3A");
    let ([direction, place, bearing], [dp, db, pb, all]) = (
        data.get("A").try_into().unwrap(),
        data.get("I").try_into().unwrap(),
    );
    assert_printed(
        [
            bearing - db - pb + all,
            729.0 - (direction + place + bearing - dp - db - pb + all),
        ],
        "59 523",
    );
    let shares: Vec<[usize; 2]> = figure!("3O")
        .get("percPerCellType")
        .iter()
        .zip([90, 78, 85, 523])
        .map(|(share, of)| [(share * of as f64).round() as usize, of])
        .collect();
    assert_printed(
        (0..3).map(|class| {
            ChiSquare::two_shares(shares[class], shares[3])
                .unwrap()
                .value
        }),
        "11.504 8.807 7.032",
    );

    let data = figure!("3G");
    let linear = (0..90)
        .filter(|&cell| data.row("alphaData", cell).contains(&Some(1.0)))
        .count();
    assert_printed(
        [
            linear as f64,
            binomial_p(linear, 90, 0.05),
            figure!("3K").get("bDistCellField").iter().sum(),
        ],
        "10 0.01452 32",
    );
    let close = figure!("4F")
        .get("ELRPDCells_minDSliceRanksSmaller")
        .iter()
        .filter(|&&rank| rank > 0.95)
        .count();
    assert_printed(
        [
            close as f64,
            binomial_upper_p(close, 90, 0.05),
            binomial_p(close, 90, 0.05),
        ],
        "2 0.943 0.330",
    );
}

#[test]
fn centre_bias_and_permutations() {
    for (name, radius, shown, printed) in [
        ("3D", 5000.0, 0..3, "48 9 4.5e-11 7 1.2e-4 10 4.3e-6"),
        ("6J", 50.0, 1..2, "28 5 0.00497"),
    ] {
        let rings = centre_bias(
            &figure!(name)
                .get("ELRPDCells_allCOMD2Ctr")
                .iter()
                .map(|distance| distance / radius)
                .collect::<Vec<_>>(),
            &[],
        );
        let central = rings[..10].iter().map(|ring| ring.cells as f64).sum();
        assert_printed(
            [central].into_iter().chain(
                rings[shown]
                    .iter()
                    .flat_map(|ring| [ring.cells as f64, ring.area_p.unwrap()]),
            ),
            printed,
        );
    }
    let data = figure!("4B");
    let several = data
        .get("objCells_numPrefObj")
        .iter()
        .filter(|&&objects| objects >= 2.0)
        .count();
    assert_printed(
        [
            several as f64,
            Rules::Study1.lower_p(
                data.get("meanD_prefObjLocs")[0],
                &data.get("meanD_prefObjLocsSurro"),
            ),
        ],
        "44 0.406",
    );
    let data = figure!("S7E");
    let null: Vec<f64> = (0..1001)
        .map(|surrogate| mean_of(data.row("Dsurro", surrogate)).unwrap())
        .collect();
    assert_printed(
        [Rules::Study1.lower_p(
            mean_of(data.get("Demp").into_iter().map(finite)).unwrap(),
            &null,
        )],
        "0.812",
    );
}

#[test]
fn tuning_curves_and_maps() {
    for (name, printed) in [
        ("3FLeft", "0.248 -0.130 0.915"),
        ("3FRight", "-0.147 1.220 0.950"),
    ] {
        let data = figure!(name);
        let [slope, intercept] = line_fit(
            data.get("binCenters")
                .into_iter()
                .zip(data.get("FR"))
                .map(Into::into),
        )
        .unwrap();
        assert_printed([1e3 * slope, intercept, range(data.get("FR"))], printed);
    }
    let data = figure!("3I");
    let (rates_hz, inside) = (
        data.get("firingRate").into_iter().map(finite).collect(),
        data.get("bearingDistanceField"),
    );
    let map = BearingDistanceMap {
        largest_distance: 1e4,
        rates_hz,
        field: (0..inside.len()).filter(|&bin| inside[bin] > 0.0).collect(),
        p: 0.0,
        extents: [0.0; 3],
    };
    assert_printed(map.rates_in_and_out().into_iter().flatten(), "1.079 0.495");
    let data = figure!("3NLeft");
    assert_printed(
        line_fit(
            data.get("memorLevels")
                .into_iter()
                .zip(data.get("empValsCorr"))
                .map(Into::into),
        )
        .unwrap(),
        "0.871 -0.418",
    );
    assert_printed([range(figure!("4A").get("FR"))], "2.948");
}

#[test]
fn t_tests_and_unit_quality() {
    let estimates = |means: Vec<f64>, errors: Vec<f64>, n: [usize; 2]| {
        [0, 1].map(|k| Estimate {
            mean: means[k],
            standard_error: Some(errors[k]),
            n: n[k],
        })
    };
    let data = figure!("7C");
    let [others, bearing] = estimates(
        data.members("m").concat(),
        data.members("ste").concat(),
        [608, 74],
    );
    let between = TTest::of_estimates(bearing, others).unwrap();
    let each = [others, bearing]
        .into_iter()
        .zip(data.members("dp"))
        .flat_map(|(own, null)| {
            [
                TTest::of_estimate(own).unwrap().t,
                Rules::Study2.p(own.mean, &null),
            ]
        });
    assert_printed(
        each.chain([between.df, between.t]),
        "0.664 0.237 3.141 0.000 680 2.732",
    );
    let data = figure!("S5C");
    let [direction, bearing] = estimates(data.get("m"), data.get("ste"), [78, 90]);
    assert_printed(
        TTest::of_estimates(direction, bearing)
            .map(|test| [test.df, test.t])
            .unwrap(),
        "166 6.913",
    );

    let qualities = [
        ("numUnitsPerWire", "AB", "1.516 0.037 1.520 0.034"),
        ("allPercISILessThan3ms", "CD", "0.434 0.031 0.545 0.040"),
        ("allMeanFR", "EF", "2.268 0.112 2.437 0.115"),
        ("allPeakSNR", "GH", "8.820 0.168 8.704 0.164"),
    ];
    for (variable, panels, printed) in qualities {
        let mut ours = Vec::new();
        for panel in panels.chars() {
            let estimate = Estimate::of(
                figure!(format!("S3{panel}"))
                    .get(variable)
                    .into_iter()
                    .filter_map(finite),
            )
            .unwrap();
            ours.extend([estimate.mean, estimate.standard_error.unwrap()]);
        }
        assert_printed(ours, printed);
    }
}

#[test]
fn window_means_of_the_time_courses() {
    let windows = [
        ("5B", [0.25, 2.25], "0.602 -0.070"),
        ("5C", [0.5, 2.25], "1.837 0.269"),
        ("5F", [0.75, 1.5], "0.291 -0.070"),
        ("8B", [0.25, 0.75], "0.446 0.135"),
        ("8D", [0.25, 0.75], "0.311 0.034"),
        ("8F", [-0.75, -0.25], "0.295 -0.118"),
        ("8H", [-0.75, 0.0], "0.350 -0.037"),
    ];
    for (name, window, printed) in windows {
        let data = figure!(name);
        let (times, curves) = (
            data.get(if name == "8H" { "thisTime" } else { "time" }),
            if name == "8F" {
                vec![data.get("mGood"), data.get("mBad")]
            } else {
                data.members("m")
            },
        );
        let mut means: Vec<f64> = curves
            .iter()
            .map(|curve| {
                window_mean(
                    &times,
                    &curve.iter().copied().map(finite).collect::<Vec<_>>(),
                    window,
                )
                .unwrap()
            })
            .collect();
        // The files list the two conditions in either order.
        means.sort_by(|a, b| b.total_cmp(a));
        assert_printed(means, printed);
    }
}
