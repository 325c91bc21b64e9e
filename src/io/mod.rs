//! Files to checked data: bytes → named arrays (one reader per format) → roles → [`crate::data`].
//!
//! Nothing is guessed silently. Each inference is a [`Finding`] with its reason, which an entry in
//! [`Choices`] overrules. Doubt is a [`Warning`], and what the files cannot tell is a problem.

mod array;
mod dialogue;
mod limits;
mod names;
mod options;
mod orientation;
mod read;
mod review;
mod roles;
mod source;

pub use options::{RECORDING_OPTIONS, SAMPLE_OPTIONS};
pub use orientation::{
    TRAJECTORY_OPTIONS, TRIAL_OPTIONS, import_answers, import_movements, import_trajectories,
};
pub use read::zip;
pub use review::{Choices, Finding, Fix, Found, ImportOption, Imported, Offer, Review, Warning};
pub use source::{Source, Storage};

use crate::data::{Invalid, Recording, Samples};
use dialogue::Dialogue;

type Result<T> = std::result::Result<T, Invalid>;

/// Reads tracking and spikes. There is one entry per recording among the files, and at least one.
pub fn import_recordings(sources: &[Source], choices: &Choices) -> Vec<Imported<Recording>> {
    let files = read::all(sources, choices);
    let sessions = match roles::sessions(&files) {
        Ok(sessions) => sessions,
        Err(refusal) => {
            return vec![Dialogue::new("recordings", &[], choices, &[]).close(Err(refusal))];
        }
    };
    let names: Vec<&str> = sessions.iter().map(|s| s.name.as_str()).collect();
    let import = |session: &roles::Session| {
        let mut dialogue = Dialogue::new(&session.name, &names, choices, RECORDING_OPTIONS);
        let outcome = dialogue
            .open(&session.files)
            .and_then(|()| roles::recording(session, &mut dialogue));
        dialogue.close(outcome)
    };
    sessions.iter().map(import).collect()
}

/// Reads a table with one row per sample and one column per voxel.
pub fn import_samples(sources: &[Source], choices: &Choices) -> Imported<Samples> {
    let files = read::all(sources, choices);
    let files: Vec<&array::File> = files.iter().collect();
    let named = files.iter().find(|file| !file.arrays.is_empty());
    let name = named.or(files.first()).map_or("table", |file| file.stem());
    let names = [name];
    let mut dialogue = Dialogue::new(name, &names, choices, SAMPLE_OPTIONS);
    let outcome = dialogue
        .open(&files)
        .and_then(|()| roles::samples(&files, &mut dialogue));
    dialogue.close(outcome)
}
