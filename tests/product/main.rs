//! The product as a whole: its layers, its jobs and saved formats, its exports, and the command.

#[cfg(feature = "cli")]
mod command;
mod exports;
mod jobs;
mod layers;
#[cfg(feature = "cli")]
mod ring;

use bearings::io::Source;
use bearings::simulate::Example;

fn sources(example: Example) -> Vec<Source> {
    example
        .files
        .into_iter()
        .map(|(name, text)| Source::new(name, text.into_bytes()))
        .collect()
}
