//! The tables of the ring's experiments. Each file is imported apart, with a review of its own.

use super::array::File;
use super::dialogue::Dialogue;
use super::roles::{trajectories, trials};
use super::{Choices, ImportOption, Imported, Result, Source, read};
use crate::data::{Answer, Moved, Trajectory};

pub use {trajectories::TRAJECTORY_OPTIONS, trials::TRIAL_OPTIONS};

/// Reads headings over time.
pub fn import_trajectories(
    sources: &[Source],
    choices: &Choices,
) -> Vec<Imported<Vec<Trajectory>>> {
    each_file(
        sources,
        choices,
        TRAJECTORY_OPTIONS,
        trajectories::trajectories,
    )
}

/// Reads trials of the orientation task.
pub fn import_answers(sources: &[Source], choices: &Choices) -> Vec<Imported<Vec<Answer>>> {
    each_file(sources, choices, TRIAL_OPTIONS, trials::answers)
}

/// Reads only the turning speeds and full-circle answers of such trials.
pub fn import_movements(sources: &[Source], choices: &Choices) -> Vec<Imported<Vec<Moved>>> {
    each_file(sources, choices, TRIAL_OPTIONS, trials::movements)
}

fn each_file<T>(
    sources: &[Source],
    choices: &Choices,
    options: &'static [ImportOption],
    interpret: fn(&File, &mut Dialogue) -> Result<T>,
) -> Vec<Imported<T>> {
    let files = read::all(sources, choices);
    let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
    let import = |file: &File| {
        let mut dialogue = Dialogue::new(&file.name, &names, choices, options);
        let outcome = dialogue
            .open(&[file])
            .and_then(|()| interpret(file, &mut dialogue));
        dialogue.close(outcome)
    };
    files.iter().map(import).collect()
}
