//! Text gives the same data however it was saved, and damage gets a message that names the place.

use crate::{support::*, voxels::TABLE};

fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The same comma-separated table in other clothes.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (header, body) = text.split_once('\n').unwrap();
    let european = text.replace(',', ";").replace('.', ",");
    let texts = [
        ("byte-order mark", format!("\u{feff}{text}")),
        ("semicolons", text.replace(',', ";")),
        ("decimal commas", european.clone()),
        ("decimal commas and tabs", european.replace(';', "\t")),
        ("decimal commas and spaces", european.replace(';', " ")),
        (
            "quoted decimal commas",
            each_line(&european, |line| {
                format!("\"{}\"", line.replace(';', "\",\""))
            }),
        ),
        ("tabs", text.replace(',', "\t")),
        (
            "aligned",
            each_line(text, |line| format!("  {}", line.replace(',', "   "))),
        ),
        ("padded", text.replace(',', " , ")),
        ("CR", text.replace('\n', "\r")),
        ("CRLF", text.replace('\n', "\r\n")),
        ("no final line end", text.trim_end().to_owned()),
        (
            "titles",
            format!("Rat 7, day 2\nSubject,12\nRate,30\n\n{text}"),
        ),
        (
            "comments",
            format!("# made by 3, 4\n{header}\n% note\n{body}# end\n"),
        ),
        ("commented header", format!("# {text}")),
        ("separator line", format!("sep=;\n{european}")),
        ("empty rows", text.replacen('\n', "\n\n,,\n \n", 4)),
        ("trailing delimiters", text.replace('\n', ",\n")),
        ("upper case", format!("{}\n{body}", header.to_uppercase())),
        ("repeated header", format!("{text}{header}\n")),
        ("minus signs", text.replace('-', "−")),
    ];
    let encoded = [
        (
            "UTF-16",
            utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        ),
        (
            "UTF-16, big-endian",
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        ),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        (
            "code page",
            [b"Sitzung f\xfcr M\xe4use\n", text.as_bytes()].concat(),
        ),
    ];
    texts
        .into_iter()
        .map(|(name, text)| (name, text.into_bytes()))
        .chain(encoded)
        .collect()
}

#[check]
fn every_variant_of_tracking_and_spikes_gives_the_same_recording() {
    let s = Session::lasting(600);
    let plain = serde_json::to_string(data(&import(&s.files(), ""))).unwrap();
    let tracking = variants(&s.tracking_text("time,x,y,heading"));
    for ((name, tracking), (_, spikes)) in tracking
        .into_iter()
        .zip(variants(&s.spikes_text("cell,time", |t| t)))
    {
        let imported = import(
            &[file("tracking.csv", tracking), file("spikes.csv", spikes)],
            "",
        );
        assert_eq!(imported.review.problem, None, "{name}");
        assert!(
            serde_json::to_string(data(&imported)).unwrap() == plain,
            "{name}"
        );
    }
}

#[check]
fn every_variant_of_a_voxel_table_gives_the_same_samples() {
    let plain = table(TABLE, "").data.unwrap();
    for (name, text) in variants(TABLE) {
        let imported = table(text, "");
        assert_eq!(imported.review.problem, None, "{name}");
        let samples = data(&imported);
        assert_eq!(
            (samples.values(), samples.labels(), samples.runs()),
            (plain.values(), plain.labels(), plain.runs()),
            "{name}"
        );
    }
}

#[check]
fn units_may_be_in_the_header_or_below_it() {
    let s = Session::lasting(600);
    for header in [
        "Time (s),X (cm),Y (cm),Heading (rad)",
        "time,x,y,heading\ns,cm,cm,rad",
        "t [s],x [cm],y [cm],hd [rad]",
    ] {
        for delimiter in [",", " "] {
            let imported = s.with_tracking(s.tracking_text(header).replace(',', delimiter), "");
            s.assert_all(&imported);
            assert_eq!(data(&imported).length_unit, "cm");
        }
    }
}

#[check]
fn missing_values_have_many_spellings() {
    let mut s = Session::lasting(600);
    for row in [0, 1, 77] {
        (s.x[row], s.y[row]) = (f64::NAN, f64::NAN);
    }
    for spelling in ["", "NA", "nan", "N/A", "#N/A", "null", "None", "-", "."] {
        for header in ["time,x,y,heading", ""] {
            s.assert_all(&s.with_tracking(s.tracking_text(header).replace("NaN", spelling), ""));
        }
    }
}

#[check]
fn one_column_with_decimal_commas_is_not_two() {
    let mut s = Session::planted();
    s.spikes.truncate(1);
    let text = list(s.spikes[0].clone()).replace('.', ",");
    s.assert_all(&import(&[s.tracking(), file("cell.txt", text)], ""));
}

#[check]
fn grouped_thousands_are_read_and_doubt_is_said() {
    let value = |text: &str, stated| {
        let imported = table(format!("label;v\na;{text}\nb;2\na;4\nb;7\n"), stated);
        (
            data(&imported).values()[(0, 0)],
            warns(&imported.review, "grouped thousands"),
        )
    };
    assert_eq!(value("1.234,5", ""), (1234.5, false));
    assert_eq!(value("1,234.5", ""), (1234.5, false));
    assert_eq!(value("1,234", ""), (1.234, true));
    assert_eq!(value("1,234", "decimal=point"), (1234.0, false));
}

#[check]
fn a_code_page_is_a_guess_that_can_be_overruled() {
    let text = b"label,v\n\xe8,1.5\nb,2.5\n\xe8,0.5\nb,1.5\n";
    assert_warns(&table(text, ""), "windows-1252");
    assert_eq!(
        data(&table(text, "encoding=windows-1250")).labels().names(),
        ["b", "č"]
    );
}

#[check]
fn damage_is_named_with_its_line() {
    let s = Session::lasting(600);
    let text = s.tracking_text("time,x,y,heading");
    let with_line = |line: &str| {
        let mut lines: Vec<&str> = text.lines().collect();
        lines[40] = line;
        s.with_tracking(lines.join("\r\n"), "")
    };
    assert_refused(
        &with_line("1.56,5O.1,20,1"),
        "tracking.csv: in x, line 41 holds \"5O.1\"",
    );
    assert_refused(&with_line("1.56,50"), "Line 41 has only 2");
    assert_refused(&with_line("1.56,50,1,20,1"), "Line 41 has 5 fields");
    assert_refused(
        &s.with_tracking(&text[..text.len() - 14], ""),
        "cut off: its last line, 601",
    );
}

#[check]
fn empty_and_wrong_files_are_named() {
    let s = Session::lasting(600);
    assert_refused(&import(&[], ""), "No file");
    assert_refused(
        &s.with_tracking("", ""),
        "tracking.csv was not read: The file is empty",
    );
    assert_refused(&table("label,v1,v2\n", ""), "cut off after its header");
    assert_refused(
        &table("Dear reader,\nthis is a letter.\n", ""),
        "no table of numbers",
    );
    assert_refused(&table([0, 1, 2, 3, 200, 0, 0, 7], ""), "not text");
    assert_refused(&import(&[s.tracking()], ""), "No spikes were found");
    assert_refused(
        &import(&[file("voxels.csv", TABLE)], ""),
        "No tracking was found",
    );
}

#[check]
fn a_flawed_first_row_is_not_taken_for_the_header() {
    let session = Session::planted();
    let spikes = session
        .spikes_text("cell,time", |t| t)
        .replacen("c0,", "c0,about ", 1);
    assert_refused(
        &import(&[session.tracking(), file("spikes.csv", spikes)], ""),
        "line 2 holds \"about",
    );
}
