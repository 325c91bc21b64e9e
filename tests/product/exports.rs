//! Tables and figures as they are saved.

use bearings::figures::cells::{CellFigures, SECTIONS, cells_table};
use bearings::figures::{Table, Theme, Value, printable, words};
use bearings::io::Choices;
use bearings::jobs::cells::{CellsJob, Part, Settings};
use bearings::jobs::{Job, Opened, Recipe, Study};
use bearings::simulate::cells_example;
use std::sync::Arc;

#[test]
fn names_stay_text_in_svg_csv_and_file_names() {
    let mut example = cells_example().unwrap();
    example.files[1].1 = String::from_utf8_lossy(&example.files[1].1)
        .replace("bearing_left", "<img src=x>&/../")
        .replace("bearing_ahead", "=1+1")
        .into_bytes()
        .into();
    let opened = Opened::new(&crate::sources(example), &Choices::new()).unwrap();
    let job = Arc::new(
        CellsJob::new(
            &opened,
            &Settings {
                surrogates: Some(19),
                only: [Part::FIRST, Part::FURTHER].concat(),
                ..Settings::default()
            },
            1,
        )
        .unwrap(),
    );
    let report = job.complete();
    assert!(cells_table(&report).csv().contains("\n'=1+1,"));

    let index = report
        .cells
        .iter()
        .position(|cell| cell.name.starts_with('<'))
        .unwrap();
    let cell = CellFigures::new(&job, &report, index).unwrap();
    let page = printable(&report, [cell.printed()]);
    assert!(page.contains("<td class=\"text\">&lt;img src=x&gt;") && !page.contains("<img"));
    assert_eq!(
        Recipe::from_json(&page, "report.html").unwrap(),
        report.recipe
    );
    let exhibits = SECTIONS
        .iter()
        .filter_map(|(_, parts)| cell.section(parts))
        .chain([cell.overview()]);
    let figures: Vec<_> = exhibits.flat_map(|exhibit| exhibit.figures).collect();
    assert_eq!(figures.len(), 20);
    for figure in figures {
        let svg = figure.svg(480.0).unwrap();
        assert!(
            svg.contains("&lt;img src=x&gt;&amp;") && !svg.contains("<img") && !svg.contains("NaN"),
            "{}",
            figure.title
        );
        assert!(
            figure.file_stem().starts_with("img-src-x-")
                && !figure.file_stem().contains(['/', '.'])
        );
        // A window of any size must lay out.
        assert!(
            [1.0, 90.0, 4000.0]
                .iter()
                .all(|&width| figure.scene(width, Theme::DARK).size[0] == width)
        );
    }
}

#[test]
fn cells_that_share_a_name_are_saved_under_their_recordings() {
    let mut example = cells_example().unwrap();
    for (name, bytes) in std::mem::take(&mut example.files) {
        let text = String::from_utf8_lossy(&bytes);
        example.add(format!("monday/{name}"), text.as_bytes());
        example.add(
            format!("tuesday/{name}"),
            text.replace("bearing_ahead", "unique"),
        );
    }
    let opened = Opened::new(&crate::sources(example), &Choices::new()).unwrap();
    let settings = Settings {
        surrogates: Some(19),
        only: vec![Part::Bearing],
        ..Settings::default()
    };
    let job = Arc::new(CellsJob::new(&opened, &settings, 1).unwrap());
    let report = job.complete();
    let first_files = |name: &str| -> Vec<String> {
        (0..report.cells.len())
            .filter(|&index| report.cells[index].name == name)
            .map(|index| CellFigures::new(&job, &report, index).unwrap().overview())
            .flat_map(|overview| {
                [
                    overview.figures[0].file_stem(),
                    overview.tables[0].file_stem(),
                ]
            })
            .collect()
    };
    assert_eq!(
        first_files("bearing_left"),
        [
            "monday-bearing_left-reference-field",
            "monday-bearing_left-candidates",
            "tuesday-bearing_left-reference-field",
            "tuesday-bearing_left-candidates"
        ]
    );
    assert_eq!(
        first_files("unique"),
        ["unique-reference-field", "unique-candidates"]
    );
}

#[test]
fn csv_keeps_every_digit_and_disarms_formulas_alone() {
    let row = ["-1", "-a", "@x", "a,\"b\""]
        .map(Value::text)
        .into_iter()
        .chain([Value::number(-1.0 / 3.0, 1), Value::number(f64::NAN, 1)]);
    let table = Table::new("t", ["+a", "b", "c", "d", "e", "f"], [row.collect()]);
    assert_eq!(
        table.csv(),
        "'+a,b,c,d,e,f\n-1,'-a,'@x,\"a,\"\"b\"\"\",-0.3333333333333333,\n"
    );
}

#[test]
fn columns_sort_naturally_with_blanks_last() {
    let mut values = [
        Value::text("unit 10"),
        Value::Empty,
        Value::text("Unit 2"),
        Value::text("unit 9"),
    ];
    values.sort_by(|a, b| a.order(b, true));
    assert_eq!(
        values.map(|value| value.to_string()),
        ["unit 10", "unit 9", "Unit 2", ""]
    );
}

#[test]
fn numbers_read_well() {
    assert_eq!(
        [
            words::number(-0.004, 2),
            words::number(-1.5, 1),
            words::count(1234567)
        ],
        ["0.00", "−1.5", "1,234,567"]
    );
    assert_eq!(
        [0.005, 0.001, 0.0001].map(words::p_value),
        ["0.005", "0.001", "0.0001"]
    );
    assert_eq!(
        [37.2, -90.0, 0.3].map(words::bearing),
        ["37° to the left", "90° to the right", "straight ahead"]
    );
    assert_eq!(
        [
            words::point([65.4, 54.5], 60.0, "cm"),
            words::point([0.654, 0.5], 0.6, "")
        ],
        ["(65, 54) cm", "(0.65, 0.50)"]
    );
}
