//! Named arrays to checked data: which array is what, in which unit, and whether that is credible.

mod clock;
mod epoch;
mod heading;
mod lost;
mod markers;
mod pool;
mod position;
mod running;
mod samples;
mod session;
mod shape;
mod spike_clock;
mod spike_sources;
mod spikes;
pub mod trajectories;
pub mod trials;
mod vocabulary;

pub use samples::samples;
pub use session::{Session, sessions};

use super::{Result, dialogue::Dialogue, options::ARENA};
use crate::data::{Arena, Invalid, Recording, Track};
use clock::Clock;
use pool::Pool;

pub fn recording(session: &Session, dialogue: &mut Dialogue) -> Result<Recording> {
    if let Some(doubt) = &session.doubt {
        dialogue.warn(doubt);
    }
    let pool = Pool::new(&session.files);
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
    let arena = arena(&track, dialogue)?;
    let cells = spike_clock::cells(&pool, trains?, &clock, dialogue)?;
    Ok(Recording {
        name: session.name.clone(),
        track,
        cells,
        arena,
        length_unit: path.unit,
    })
}

fn arena(track: &Track, dialogue: &mut Dialogue) -> Result<Arena> {
    let (arena, reason) = match dialogue.stated(&ARENA) {
        Some(text) => {
            dialogue.find(&ARENA, text, "");
            (Arena::parse(text, track)?, "")
        }
        None => Arena::infer(track)?,
    };
    dialogue.find(&ARENA, &arena, reason);
    let outside = track
        .positions()
        .filter(|&p| arena.distance_outside(p) > 0.1 * arena.half());
    let share = 100 * outside.count() as u64 / track.positions().count() as u64;
    if share >= 5 {
        let text = format!("{share}% of the path lies well outside the arena.");
        dialogue.offer(text, "Fit the arena to the path", &[(ARENA, "auto".into())]);
    }
    Ok(arena)
}
