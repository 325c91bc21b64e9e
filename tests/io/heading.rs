//! Headings that are mirrored, turned, in another unit, smeared or absent.

use crate::{formats::leds, support::*};
use bearings::math::angle::wrap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

fn with_heading(s: &Session, name: &str, change: impl Fn(f64) -> f64) -> [bearings::io::Source; 2] {
    let text = s.table(&format!("time,x,y,{name}"), |i| {
        vec![s.time[i], s.x[i], s.y[i], change(s.heading[i])]
    });
    [file("tracking.csv", text), s.spike_table()]
}

#[check]
fn a_sound_session_draws_no_warning() {
    let s = Session::planted();
    let imported = import(&s.files(), "");
    s.assert_all(&imported);
    assert_eq!(imported.review.warnings, []);
}

#[check]
fn a_rotated_heading_is_measured_and_one_click_mends_it() {
    let s = Session::planted();
    for degrees in [83, -40, 170] {
        let files = with_heading(&s, "heading", |h| wrap(h + f64::from(degrees).to_radians()));
        let imported = import(&files, "");
        assert_warns(&imported, &format!("rotated by {degrees}°"));
        let mended = fixed(&files, &imported, "Turn the heading back");
        s.assert_all(&mended);
        assert_eq!(mended.review.warnings, []);
    }
}

#[check]
fn a_compass_heading_is_mirrored_and_one_click_mends_it() {
    let s = Session::planted();
    let files = with_heading(&s, "heading", |h| (90.0 - h.to_degrees()).rem_euclid(360.0));
    let imported = import(&files, "");
    assert_warns(&imported, "mirrored");
    assert_warns(&imported, "offset of -90°");
    let mended = fixed(&files, &imported, "Mirror the heading");
    s.assert_all(&mended);
    assert_eq!(mended.review.warnings, []);
}

#[check]
fn a_game_engines_rotation_about_the_upright_axis_is_the_heading() {
    let s = Session::planted();
    let log = s.table("Time,Pos.x,Pos.y,Pos.z,Rot.x,Rot.y,Rot.z", |i| {
        let (nod, turn) = (
            (10.0 * s.time[i].sin()).rem_euclid(360.0),
            (90.0 - s.heading[i].to_degrees()).rem_euclid(360.0),
        );
        vec![s.time[i], s.x[i], 1.7, s.y[i], nod, turn, 0.0]
    });
    let files = [file("log.csv", log), s.spike_table()];
    s.assert_all(&fixed(&files, &import(&files, ""), "Mirror the heading"));
}

#[check]
fn y_pointing_down_shows_as_a_mirror_and_one_click_mends_it() {
    let s = Session::planted();
    let video = |heading: fn(f64) -> f64| {
        s.table("time,x,y,heading", |i| {
            vec![s.time[i], s.x[i], -s.y[i], heading(s.heading[i])]
        })
    };
    let files = [
        file("tracking.csv", video(|h| wrap(h + FRAC_PI_2))),
        s.spike_table(),
    ];
    s.assert_all(&fixed(&files, &import(&files, ""), "Mirror the path"));
    // Stating the axis is enough, whether the angle is the video's or as seen from above.
    s.assert_all(&s.with_tracking(video(|h| -h), "y-axis=down"));
    s.assert_all(&s.with_tracking(video(|h| h), "y-axis=down"));
}

#[check]
fn degrees_and_radians_are_told_apart_whatever_the_header_says() {
    let s = Session::planted();
    for (name, factor, lies) in [
        ("hd (deg)", 1.0, true),
        ("hd_rad", 180.0 / PI, true),
        ("hd [°]", 180.0 / PI, false),
    ] {
        let imported = import(&with_heading(&s, name, |h| h * factor), "");
        s.assert_all(&imported);
        assert_eq!(warns(&imported.review, "is declared in"), lies, "{name}");
    }
}

#[check]
fn unwrapped_radians_are_not_taken_for_degrees() {
    let s = Session::planted();
    let mut unwrapped = s.clone();
    for i in 1..s.heading.len() {
        unwrapped.heading[i] = unwrapped.heading[i - 1] + wrap(s.heading[i] - s.heading[i - 1]);
    }
    unwrapped.heading.iter_mut().for_each(|h| *h += 10.0 * TAU);
    s.assert_all(&import(&unwrapped.files(), ""));
}

#[check]
fn a_heading_on_its_own_clock_is_interpolated_on_the_circle_but_not_over_gaps() {
    let s = Session::planted();
    let spin = |t: f64| wrap(2.0 * t);
    let stamps = (0..1300)
        .map(|k| f64::from(k) / 10.0 - 1.03)
        .filter(|t| !(50.0..60.0).contains(t));
    let angles: String = stamps
        .map(|t| format!("{},{}\n", t * 1e3, spin(t)))
        .collect();
    let path = s.table("time,x,y", |i| vec![s.time[i], s.x[i], s.y[i]]);
    let files = [
        file("path.csv", path),
        file("imu.csv", format!("time,yaw\n{angles}")),
        s.spike_table(),
    ];

    let imported = import(&files, "");
    for (&t, &h) in s.time.iter().zip(data(&imported).track.heading().unwrap()) {
        let in_gap = (49.98..60.06).contains(&t);
        assert!(
            if in_gap {
                h.is_nan()
            } else {
                wrap(h - spin(t)).abs() < 0.021
            },
            "{h} at {t}"
        );
    }
}

#[check]
fn angles_that_were_resampled_across_the_wrap_are_left_out() {
    let mut s = Session::planted();
    let truth = s.heading.clone();
    let wraps: Vec<usize> = (1..truth.len() - 1)
        .filter(|&i| (truth[i + 1] - truth[i]).abs() > 6.0)
        .collect();
    wraps
        .iter()
        .for_each(|&i| s.heading[i] = (truth[i - 1] + truth[i + 1]) / 2.0);
    let imported = import(&s.files(), "");
    assert_warns(&imported, "across the wrap");
    let heading = data(&imported).track.heading().unwrap();
    assert!(wraps.len() > 6);
    assert_eq!(
        (0..heading.len())
            .filter(|&i| heading[i].is_nan())
            .collect::<Vec<_>>(),
        wraps
    );
    s.assert_heading(&import(&s.files(), "wrap-glitches=keep"), 1e-9);
}

#[check]
fn two_leds_give_the_heading_in_either_order() {
    let s = Session::planted();
    for header in ["t,x1,y1,x2,y2", "t,red_x,red_y,green_x,green_y", ""] {
        for angle in [0.0, PI] {
            s.assert_all(&s.with_tracking(
                s.table(header, |i| [&[s.time[i]][..], &leds(&s, i, angle)].concat()),
                "",
            ));
        }
    }
}

#[check]
fn leds_side_by_side_are_reported_as_a_quarter_turn() {
    let s = Session::planted();
    let text = s.table("t,x1,y1,x2,y2", |i| {
        [&[s.time[i]][..], &leds(&s, i, FRAC_PI_2)].concat()
    });
    assert_warns(&s.with_tracking(text, ""), "rotated by 90°");
}

#[check]
fn without_a_heading_the_recording_opens_and_movement_is_offered_under_its_name() {
    let s = Session::planted();
    let files = [
        file(
            "path.csv",
            s.table("t,x,y", |i| vec![s.time[i], s.x[i], s.y[i]]),
        ),
        s.spike_table(),
    ];
    let imported = import(&files, "");
    assert!(data(&imported).track.heading().is_none());
    let moving = fixed(&files, &imported, "Use the direction of movement");
    assert_warns(&moving, "direction of movement, not of the head");
    let heading = data(&moving).track.heading().unwrap();
    let near = heading
        .iter()
        .zip(&s.heading)
        .filter(|&(a, b)| wrap(a - b).abs() < 0.05);
    assert!(near.count() > 2900);
}

#[check]
fn a_heading_unrelated_to_running_is_said_to_be_unchecked() {
    let mut s = Session::planted();
    s.heading = s.time.iter().map(|t| wrap(3.1 * t)).collect();
    assert_warns(
        &import(&s.files(), ""),
        "does not follow the running direction",
    );
}

#[check]
fn stand_ins_in_the_heading_are_lost_and_do_not_change_its_unit() {
    for value in [-1.0, 255.0, 1023.0] {
        let mut s = Session::planted();
        s.heading.iter_mut().for_each(|h| *h = h.rem_euclid(TAU));
        s.heading[100..140].fill(value);
        let imported = import(&s.files(), "");
        s.heading[100..140].fill(f64::NAN);
        let wrapped: Vec<f64> = s.heading.iter().map(|&h| wrap(h)).collect();
        assert_close(data(&imported).track.heading().unwrap(), &wrapped, 1e-9);
    }
}
