//! The task's arena through the player's eyes (Bernard 2024, Figure 27), and what the player is told.

use std::f64::consts::{FRAC_PI_2, TAU};

use plotters::style::RGBAColor;

use super::scene::{Point, Scene};
use super::theme::{self, Colour, Theme};
use super::words::number;
use crate::math::angle::wrap;
use crate::ring::people::{Feedback, Game, Progress, Stage};

/// The angle that the view spans.
const FIELD: f64 = FRAC_PI_2;
const LANDMARK_WIDTH: f64 = 10f64.to_radians();
/// The ground's specks show turning. Each lasts for this much of it, so none can be a landmark.
const SPECK_LIFE: f64 = 50f64.to_radians();
const SPECKS: u32 = 900;

const fn rgb(red: u8, green: u8, blue: u8) -> Colour {
    RGBAColor(red, green, blue, 1.0)
}

/// Sky, ground and specks.
const DAY: [Colour; 3] = [rgb(196, 222, 245), rgb(86, 132, 72), rgb(54, 96, 48)];
const NIGHT: [Colour; 3] = [rgb(8, 10, 16), rgb(14, 22, 16), rgb(70, 104, 72)];
const BLACK: Colour = rgb(0, 0, 0);
const WHITE: Colour = rgb(255, 255, 255);

pub fn first_person(game: &Game, [width, height]: Point) -> Scene {
    let view = game.scene();
    let mut scene = Scene::new([width, height], Theme::DARK);
    let [sky, ground, speck] = if view.lit { DAY } else { NIGHT };
    let horizon = 0.56 * height;
    let across = |angle: f64| width * (0.5 - wrap(angle - view.heading) / FIELD);
    scene.rectangle([0.0, 0.0], [width, horizon], sky);
    scene.rectangle([0.0, horizon], [width, height], ground);
    for index in 0..SPECKS {
        let life = (view.travelled / SPECK_LIFE + scramble(index, 0)) as u32;
        let (x, nearness) = (
            across(TAU * scramble(index, 2 * life + 1)),
            scramble(index, 2 * life + 2),
        );
        if (0.0..width).contains(&x) {
            scene.disc(
                [x, horizon + (height - horizon) * (0.04 + 0.96 * nearness)],
                0.8 + 2.0 * nearness,
                speck,
            );
        }
    }
    if let Some(x) = view.landmark.map(across) {
        let half = width * LANDMARK_WIDTH / FIELD / 2.0;
        scene.rectangle([x - half, 0.08 * height], [x + half, horizon], BLACK);
    }
    if view.lit {
        const STRIPS: u32 = 180;
        for strip in (0..STRIPS).map(f64::from) {
            let [left, right] = [strip, strip + 1.0].map(|edge| edge / f64::from(STRIPS));
            let colour = theme::angle(view.heading + FIELD * (0.5 - (left + right) / 2.0));
            scene.tile(
                [width * left, 0.38 * height],
                [width * right + 0.5, horizon],
                colour,
            );
        }
    }
    for (colour, thickness) in [(BLACK, 4.0), (WHITE, 2.0)] {
        scene.circle([width / 2.0, 0.47 * height], 7.0, colour, thickness);
    }
    if let Some(side) = view.arrow {
        let [from, to] = [50.0, -50.0].map(|reach| [width / 2.0 + side * reach, 0.76 * height]);
        scene.arrow(from, to, WHITE, 12.0, 44.0);
    }
    if let Stage::Feedback(feedback) = game.stage() {
        draw_face(
            &mut scene,
            [width / 2.0, 0.78 * height],
            0.15 * height,
            feedback,
        );
    }
    scene
}

/// A number from 0 to 1 that looks random: SplitMix64's finaliser.
fn scramble(a: u32, b: u32) -> f64 {
    let mut bits = (u64::from(a) << 32 | u64::from(b)).wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits ^ bits >> 31) as f64 / u64::MAX as f64
}

fn draw_face(scene: &mut Scene, [x, y]: Point, radius: f64, feedback: Feedback) {
    let (colour, smile) = match feedback {
        Feedback::Green => (rgb(92, 214, 108), 1.0),
        Feedback::Yellow => (rgb(247, 219, 66), 0.3),
        Feedback::Orange => (rgb(247, 152, 49), -0.3),
        Feedback::Red => (rgb(235, 77, 61), -1.0),
    };
    scene.disc([x, y], radius, colour);
    scene.circle([x, y], radius, BLACK, 2.0);
    for side in [-1.0, 1.0] {
        scene.disc(
            [x + 0.35 * side * radius, y - 0.25 * radius],
            0.1 * radius,
            BLACK,
        );
    }
    let mouth = (-8..=8).map(|i| f64::from(i) / 8.0).map(|u| {
        [
            x + 0.5 * u * radius,
            y + radius * (0.4 + smile * (0.15 - 0.3 * u * u)),
        ]
    });
    scene.line(mouth, BLACK, 3.0);
}

/// What to do now, and the name of the button if it does anything.
pub fn instruction(game: &Game) -> (String, Option<&'static str>) {
    let side = if game.scene().arrow == Some(1.0) {
        "left"
    } else {
        "right"
    };
    let (text, button) = match game.stage() {
        Stage::Study if game.progress().is_learning() => (
            "Look around, and learn where the black landmark stands among the colours.".into(),
            Some("Begin"),
        ),
        Stage::Study => (
            "Study the landmark once more. In the test it is hidden, and there is no feedback."
                .into(),
            Some("Begin"),
        ),
        Stage::Align => (format!("Turn {side} until the arrow goes."), None),
        Stage::Ready => (
            "Note where you face. Then put out the light.".into(),
            Some("Light off"),
        ),
        Stage::Turn => (
            format!("Turn {side} in the dark until the arrow goes."),
            None,
        ),
        Stage::Delay => (
            format!("Count backwards in twos. What follows {}?", game.count()),
            None,
        ),
        Stage::Answer => ("Turn to face the landmark.".into(), Some("Answer")),
        Stage::Feedback(feedback) => {
            let range = match feedback {
                Feedback::Green => "Within 8° of the landmark.",
                Feedback::Yellow => "Between 8° and 20° off.",
                Feedback::Orange => "Between 20° and 45° off.",
                Feedback::Red => "More than 45° off.",
            };
            (range.into(), Some("Next"))
        }
        Stage::Place => (
            "Face the place where the landmark stood.".into(),
            Some("Place it"),
        ),
        Stage::Refine => ("Adjust the landmark if you wish.".into(), Some("Lock it")),
        Stage::Done => ("That was the last trial.".into(), None),
    };
    (text, button)
}

/// How far a run has come.
pub fn standing(progress: &Progress) -> String {
    let (length, learnt) = (progress.length(), progress.learning_errors_deg());
    let tested = format!(
        "{} of {} test trials done",
        progress.answers().len(),
        length.trials()
    );
    match (progress.is_learning(), progress.met_criterion()) {
        (true, _) => format!(
            "Learning: {} of at most {} trials, until the last {} average under 8°",
            learnt.len(),
            length.most_learning(),
            length.window()
        ),
        (_, true) => format!("Learnt in {} trials; {tested}", learnt.len()),
        (_, false) => format!(
            "The 8° criterion was not met (last error {}°); {tested}",
            number(learnt.last().copied().unwrap_or(0.0), 0)
        ),
    }
}
