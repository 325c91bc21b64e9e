//! The rules of the task as a player meets them (Bernard 2024, Figures 28 and 29).
//!
//! A view passes on the player's turns, presses and the time, and draws the [`Scene`].

use std::f64::consts::PI;

use super::progress::{Progress, Prompt};
use crate::data::{Answer, Movement};
use crate::math::angle::wrap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// The landmark is shown for as long as the player likes.
    Study,
    /// An arrow leads to the starting heading.
    Align,
    /// A press puts out the light.
    Ready,
    /// An arrow leads through the first turn, in darkness.
    Turn,
    /// The player waits and counts backwards.
    Delay,
    /// The player turns to where the landmark should be, and presses.
    Answer,
    /// Only while learning.
    Feedback(Feedback),
    /// The player faces where the landmark stood, and presses.
    Place,
    /// The landmark stands where it was put and follows the player, until a press locks it.
    Refine,
    Done,
}

/// The thesis's four faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feedback {
    /// Under 8°.
    Green,
    /// Under 20°.
    Yellow,
    /// Up to 45°.
    Orange,
    Red,
}

impl Feedback {
    fn of(error_deg: f64) -> Self {
        match error_deg {
            ..8.0 => Self::Green,
            ..20.0 => Self::Yellow,
            ..=45.0 => Self::Orange,
            _ => Self::Red,
        }
    }
}

/// What the player may see.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scene {
    /// Unwrapped.
    pub heading: f64,
    /// All turning so far, in either direction.
    pub travelled: f64,
    /// Whether the arena is visible.
    pub lit: bool,
    pub landmark: Option<f64>,
    /// 1 for an arrow to the left, −1 for one to the right.
    pub arrow: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Game {
    progress: Progress,
    prompt: Prompt,
    stage: Stage,
    heading: f64,
    travelled: f64,
    /// Where the arrow leads, unwrapped.
    target: f64,
    /// The time since the stage began, and when and where it saw movement.
    clock: f64,
    moving: Option<[f64; 2]>,
    began_at: f64,
    turn_speed: Option<f64>,
    count: i32,
}

impl Game {
    /// Starts or resumes a run. A trial that was cut off is played again.
    pub fn new(progress: Progress) -> Self {
        let mut game = Self {
            prompt: progress.prompt(),
            progress,
            stage: Stage::Study,
            heading: 0.0,
            travelled: 0.0,
            target: 0.0,
            clock: 0.0,
            moving: None,
            began_at: 0.0,
            turn_speed: None,
            count: 0,
        };
        // Showing the landmark just before its placement would give the answer away.
        if game.progress.awaits_placement() || game.progress.is_finished() {
            game.next_trial();
        }
        game
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn scene(&self) -> Scene {
        let landmark = match self.stage {
            Stage::Study | Stage::Feedback(_) | Stage::Done => Some(0.0),
            Stage::Align | Stage::Ready => self.progress.is_learning().then_some(0.0),
            Stage::Refine => Some(self.heading),
            _ => None,
        };
        let guided = matches!(self.stage, Stage::Align | Stage::Turn);
        Scene {
            heading: self.heading,
            travelled: self.travelled,
            lit: !matches!(self.stage, Stage::Turn | Stage::Delay | Stage::Answer),
            landmark,
            arrow: guided.then(|| (self.target - self.heading).signum()),
        }
    }

    /// The number that the backward count has reached.
    pub fn count(&self) -> i32 {
        self.count
    }

    /// Offers the next number of the count, which goes down in twos. Returns whether it is right.
    pub fn offer_count(&mut self, number: i32) -> bool {
        let right = self.stage == Stage::Delay && number == self.count - 2;
        if right {
            self.count = number;
        }
        right
    }

    /// Lets time pass.
    pub fn tick(&mut self, seconds: f64) {
        self.clock += seconds;
        if self.stage == Stage::Delay && self.clock >= self.prompt.delay_s {
            self.enter(Stage::Answer);
        }
    }

    /// Turns the head counter-clockwise. A guided turn stops at its target, and the head is held
    /// still while the player waits.
    pub fn turn(&mut self, by: f64) {
        if matches!(self.stage, Stage::Ready | Stage::Delay) || by == 0.0 || !by.is_finite() {
            return;
        }
        self.moving = Some([
            self.moving.map_or(self.clock, |[first, _]| first),
            self.clock,
        ]);
        let to_go = self.target - self.heading;
        let arrives = by * to_go >= 0.0 && by.abs() >= to_go.abs();
        self.heading += by;
        self.travelled += by.abs();
        if arrives && self.stage == Stage::Align {
            self.heading = self.target;
            self.enter(Stage::Ready);
        } else if arrives && self.stage == Stage::Turn {
            self.heading = self.target;
            self.turn_speed = self.speed();
            self.count = self.prompt.count_from;
            self.enter(if self.prompt.delay_s > 0.0 {
                Stage::Delay
            } else {
                Stage::Answer
            });
        }
    }

    /// The player's one button.
    pub fn press(&mut self) {
        match self.stage {
            Stage::Study => self.align(),
            Stage::Ready => {
                self.target = self.heading + self.prompt.first_turn_deg.to_radians();
                self.enter(Stage::Turn);
            }
            Stage::Answer => self.answer(),
            Stage::Feedback(_) => self.next_trial(),
            Stage::Place => self.enter(Stage::Refine),
            Stage::Refine => {
                let placed = Some(wrap(self.heading).to_degrees());
                let block = self
                    .progress
                    .answers
                    .iter_mut()
                    .rev()
                    .take(self.progress.length.block());
                block.for_each(|answer| answer.placed_deg = placed);
                self.next_trial();
            }
            Stage::Align | Stage::Turn | Stage::Delay | Stage::Done => {}
        }
    }

    fn enter(&mut self, stage: Stage) {
        (self.stage, self.clock, self.moving, self.began_at) = (stage, 0.0, None, self.heading);
    }

    /// In °/s, from the stage's first movement to its last.
    fn speed(&self) -> Option<f64> {
        let [first, last] = self.moving?;
        (last > first).then(|| (self.heading - self.began_at).abs().to_degrees() / (last - first))
    }

    fn align(&mut self) {
        self.prompt = self.progress.prompt();
        let start = -(self.prompt.rotation_deg + self.prompt.first_turn_deg).to_radians();
        self.target = self.heading + wrap(start - self.heading);
        self.enter(Stage::Align);
    }

    fn answer(&mut self) {
        let answer_deg = wrap(self.heading).to_degrees();
        if self.progress.is_learning() {
            self.progress.learning_errors_deg.push(answer_deg.abs());
            return self.enter(Stage::Feedback(Feedback::of(answer_deg.abs())));
        }
        let turned = self.heading - self.began_at;
        let Prompt {
            rotation_deg,
            first_turn_deg,
            delay_s,
            ..
        } = self.prompt;
        // Half a circle has no long way round.
        let long_way = rotation_deg != 180.0 && turned * rotation_deg <= 0.0 && turned.abs() > PI;
        let movement = Movement {
            turn_speed: self.turn_speed,
            answer_speed: self.speed(),
            full_circle: Some(long_way.into()),
        };
        self.progress.answers.push(Answer {
            participant: self.progress.participant.clone(),
            group: self.progress.group.clone(),
            delay_s,
            rotation_deg: Some(rotation_deg),
            first_turn_deg: Some(first_turn_deg),
            answer_deg,
            placed_deg: None,
            turned_deg: Some(turned.to_degrees()),
            movement,
        });
        self.next_trial();
    }

    fn next_trial(&mut self) {
        let progress = &self.progress;
        if progress.awaits_placement() {
            // Start well away from the landmark, so that pressing at once is no answer.
            self.heading = self.prompt.first_turn_deg.to_radians();
            self.enter(Stage::Place);
        } else if progress.is_finished() {
            self.enter(Stage::Done);
        } else if !progress.is_learning()
            && progress
                .answers
                .len()
                .is_multiple_of(progress.length.block())
        {
            self.heading = 0.0;
            self.enter(Stage::Study);
        } else {
            self.align();
        }
    }
}
