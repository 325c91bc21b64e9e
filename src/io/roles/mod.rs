//! Named arrays to checked data: which array is what, in which unit, and whether that is credible.

mod arena;
mod cell_names;
mod cell_notes;
mod clock;
mod epoch;
mod events;
mod heading;
mod lost;
mod marker_search;
mod markers;
mod pool;
mod position;
mod running;
mod sample_matrix;
mod sample_roles;
mod samples;
pub mod scans;
mod session;
mod shape;
mod sheets;
mod spike_clock;
mod spike_sources;
mod spike_table;
mod spike_units;
mod spikes;
mod time_units;
pub mod trajectories;
pub mod trials;
mod vocabulary;

pub use samples::samples;
pub use session::{Session, sessions};

use super::{Result, dialogue::Dialogue};
use crate::data::{Invalid, Recording, Track};
use clock::Clock;
use pool::Pool;

pub fn recording(session: &Session, dialogue: &mut Dialogue) -> Result<Recording> {
    if let Some(doubt) = &session.doubt {
        dialogue.warn(doubt);
    }
    let pool = Pool::of_recording(&session.files);
    let markers = markers::choose(&pool, dialogue)?;
    // Spikes are looked for first, so that the review lists them even while time is in question.
    let trains = spikes::choose(&pool, &markers, dialogue);
    let clock = Clock::new(
        &pool,
        markers.first.x,
        trains.as_deref().unwrap_or_default(),
        dialogue,
    )
    .map_err(|why| match &trains {
        Ok(_) => why,
        Err(also) => Invalid(format!("{why} {also}")),
    })?;
    let mut path = position::path(&pool, &markers, &clock, dialogue)?;
    let heading = heading::heading(&pool, &markers, &path, &clock, dialogue)?;
    let epoch = epoch::choose(&pool, &clock, dialogue)?;
    let rows = epoch::restrict(&epoch, &clock.time, &mut path)?;
    let cut = |values: &[f64]| values[rows.clone()].to_vec();
    let track = Track::new(
        cut(&clock.time),
        cut(&path.x),
        cut(&path.y),
        heading.as_deref().map(cut),
    )
    .map_err(|why| Invalid(format!("{}: {why}", markers.first.x.file.name)))?;
    let arena = arena::choose(&track, dialogue)?;
    let cells = spike_clock::cells(&pool, trains?, &clock, dialogue)?;
    Ok(Recording {
        events: events::events(&pool, &clock, path.flipped, dialogue)?,
        notes: cell_notes::notes(&pool, &cells, dialogue)?,
        name: session.name.clone(),
        track,
        cells,
        arena,
        length_unit: path.unit,
    })
}
