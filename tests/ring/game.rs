//! The task for people, played by a script.

use std::collections::BTreeMap;

use bearings::math::angle::wrap;
use bearings::ring::people::{Feedback, Game, Length, Progress, Stage};

/// Plays until `stop`, believing that the landmark is at `belief_deg`. Turns are at 60°/s.
fn play(game: &mut Game, belief_deg: f64, stop: impl Fn(&Game) -> bool) {
    while !stop(game) {
        let scene = game.scene();
        match game.stage() {
            Stage::Align | Stage::Turn => {
                game.tick(1.0 / 60.0);
                game.turn(scene.arrow.unwrap().to_radians());
            }
            Stage::Delay => game.tick(1.0),
            Stage::Answer | Stage::Place => {
                assert_eq!(
                    (scene.landmark, scene.lit),
                    (None, game.stage() == Stage::Place)
                );
                game.turn(wrap(belief_deg.to_radians() - scene.heading));
                game.press();
            }
            _ => game.press(),
        }
    }
}

fn start(length: Length) -> Game {
    Game::new(Progress::new(length, "Ada", "young", 5))
}

fn done(game: &Game) -> bool {
    game.stage() == Stage::Done
}

#[test]
fn the_full_task_has_48_kinds_of_trial_three_times_and_errors_count_from_the_placed_landmark() {
    let mut game = start(Length::Full);
    play(&mut game, 6.0, done);
    assert_eq!(game.progress().learning_errors_deg().len(), 5);
    let mut kinds = BTreeMap::<_, u32>::new();
    for trial in game.progress().answers() {
        let kind = [
            trial.delay_s,
            trial.rotation_deg.unwrap(),
            trial.first_turn_deg.unwrap().abs(),
        ];
        *kinds.entry(kind.map(|x| x as i32)).or_default() += 1;
        assert!((trial.answer_deg - 6.0).abs() < 1e-6 && trial.error_deg() < 1e-6);
        let missed = trial.turned_deg.unwrap() - trial.rotation_deg.unwrap() - 6.0;
        assert!(wrap(missed.to_radians()).abs() < 1e-6, "{trial:?}");
        assert!((trial.movement.turn_speed.unwrap() - 60.0).abs() < 1.5);
    }
    assert_eq!(kinds.into_values().collect::<Vec<_>>(), [3; 48]);
}

#[test]
fn learning_gives_feedback_and_lasts_until_the_criterion_or_the_limit() {
    for (belief, face) in [
        (7.0, Feedback::Green),
        (-9.0, Feedback::Yellow),
        (30.0, Feedback::Orange),
        (50.0, Feedback::Red),
    ] {
        let mut game = start(Length::Full);
        play(&mut game, belief, |game| {
            matches!(game.stage(), Stage::Feedback(_))
        });
        assert_eq!(game.stage(), Stage::Feedback(face));
        play(&mut game, belief, |game| !game.progress().is_learning());
        let passed = face == Feedback::Green;
        assert_eq!(game.progress().met_criterion(), passed);
        assert_eq!(
            game.progress().learning_errors_deg().len(),
            if passed { 5 } else { 100 }
        );
    }
}

#[test]
fn the_delay_lasts_20_seconds_of_counting_in_darkness() {
    let mut game = start(Length::Classroom);
    play(&mut game, 0.0, |game| game.stage() == Stage::Delay);
    let from = game.count();
    assert!((90..=110).contains(&from) && !game.scene().lit);
    assert!(!game.offer_count(from - 3) && game.offer_count(from - 2));
    assert_eq!(game.count(), from - 2);
    game.tick(19.9);
    game.press();
    assert_eq!(game.stage(), Stage::Delay);
    game.tick(0.2);
    assert_eq!(game.stage(), Stage::Answer);
}

#[test]
fn an_interrupted_run_resumes_with_the_same_trials() {
    let kinds = |game: &Game| -> Vec<_> {
        let answers = game.progress().answers().iter();
        answers
            .map(|t| {
                (
                    t.delay_s,
                    t.rotation_deg,
                    t.first_turn_deg,
                    t.placed_deg.is_some(),
                )
            })
            .collect()
    };
    let mut whole = start(Length::Classroom);
    play(&mut whole, 0.0, done);
    for cut_at in [Stage::Turn, Stage::Delay, Stage::Refine, Stage::Done] {
        let mut game = start(Length::Classroom);
        play(&mut game, 0.0, |game| game.stage() == cut_at);
        let mut resumed = Game::new(Progress::from_json(&game.progress().to_json()).unwrap());
        play(&mut resumed, 0.0, done);
        assert_eq!(kinds(&resumed), kinds(&whole));
    }
}

#[test]
fn a_run_saved_as_version_1_loads_and_other_text_is_refused() {
    let saved = include_str!("../fixtures/ring/progress_v1.json");
    let progress = Progress::from_json(saved).unwrap();
    assert_eq!(
        (progress.participant(), progress.answers().len()),
        ("Ada", 1)
    );
    let refusal = |text: &str| Progress::from_json(text).unwrap_err().0;
    assert!(refusal(&saved.replace("\"version\": 1", "\"version\": 2")).contains("version 2"));
    assert!(refusal(&saved[..80]).contains("cannot be read"));
}
