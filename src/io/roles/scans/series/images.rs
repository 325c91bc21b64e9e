//! Images, streamed through their masks.

use super::{CREDIBLE_TR, Read, choose, tr};
use crate::data::{Invalid, Layout, Participant, Region, Run};
use crate::io::dialogue::Dialogue;
use crate::io::read::nifti::Image;
use crate::io::roles::scans::options::TR;
use crate::io::roles::scans::regions::regions;
use crate::io::roles::scans::shelf::{Filed, Shelf};
use crate::io::{Result, limits, names};

/// The mean image is that of so many volumes, evenly spread over the first run.
const AVERAGED: usize = 20;

fn image_tr(file: &Filed<Image>, shelf: &Shelf, dialogue: &mut Dialogue) -> Result<f64> {
    let listed = |sidecar: &Filed<&crate::io::Source>| {
        let json: serde_json::Value = serde_json::from_slice(
            &crate::io::read::binary::piece(sidecar.content, 0, 1 << 22).ok()?,
        )
        .ok()?;
        Some((
            sidecar.entities.fit(&file.entities)?,
            json.get("RepetitionTime")?.as_f64()?,
            sidecar.name.to_owned(),
        ))
    };
    let (sidecar, (step, has_unit)) = (
        shelf
            .sidecars
            .iter()
            .filter_map(listed)
            .max_by_key(|listed| listed.0),
        file.content.step,
    );
    let (told, doubt) = match sidecar {
        Some((_, tr, name)) => (
            (tr, format!("{name} says so")),
            ((tr - step).abs() > 0.01).then(|| {
                format!(
                    "Its header has a TR of {} s, and {name} one of {tr} s, which was taken",
                    names::short(step)
                )
            }),
        ),
        None if step > 20.0 && CREDIBLE_TR.contains(&(step / 1e3)) => (
            (step / 1e3, "the header has it in milliseconds".into()),
            Some(format!(
                "Its TR of {step} s is not plausible, and was read as milliseconds"
            )),
        ),
        None => (
            (step, "the header says so".into()),
            (step == 1.0 && !has_unit).then(|| {
                "Its TR is 1 without a unit, which tools write when they know none".into()
            }),
        ),
    };
    if let Some(doubt) = doubt.filter(|_| dialogue.stated(&TR).is_none()) {
        dialogue.warn(format!("{}: {doubt}. Set tr if that is wrong.", file.name));
    }
    tr(Some(told), file.name, dialogue)
}

/// `room` is how many more values the import may hold.
pub fn of_images(shelf: &mut Shelf, room: &mut u64, dialogue: &mut Dialogue) -> Result<Read> {
    let stills = &shelf.stills;
    let merit = |file: &Filed<Image>| {
        (
            file.name.contains("preproc"),
            stills
                .iter()
                .any(|still| still.content.space.agrees_with(&file.content.space)),
            file.content.space.voxels(),
        )
    };
    let files = choose(std::mem::take(&mut shelf.series), merit, dialogue)?;
    let (first, space) = (files[0].name, files[0].content.space);
    let trs = files
        .iter()
        .map(|file| image_tr(file, shelf, dialogue))
        .collect::<Result<Vec<f64>>>()?;
    if let Some(stray) = files
        .iter()
        .find(|file| !file.content.space.agrees_with(&space))
    {
        let own = stray.content.space;
        return Err(Invalid(format!(
            "{}: it has {own}, up to {} mm from the {space} of {first}. Realign the runs to one \
             grid.",
            stray.name,
            names::short(own.offset_from(&space))
        )));
    }
    if !files[0].content.oriented {
        dialogue.warn(format!(
            "{first} does not say where its voxels lie, so left and right and all coordinates are \
             uncertain."
        ));
    }
    let (mut regions, noise) = regions(shelf, &space, dialogue)?;
    let (volumes, masked) = (
        files
            .iter()
            .map(|file| file.content.volumes as u64)
            .sum::<u64>(),
        !regions.is_empty(),
    );
    let mut numbers: Vec<u32> = regions
        .iter()
        .flat_map(|(_, voxels)| voxels)
        .copied()
        .collect();
    numbers.sort_unstable();
    numbers.dedup();
    let voxels = if masked {
        numbers.len()
    } else {
        space.voxels()
    };
    *room = room
        .checked_sub((voxels + noise.len()) as u64 * volumes)
        .ok_or_else(|| {
            let fix = if masked {
                "Use a smaller mask, or open fewer participants at once"
            } else {
                "Add a mask, or set spheres"
            };
            Invalid(format!(
                "{first}: {voxels} voxels in {volumes} volumes take the import past the limit of \
                 {} values. {fix}.",
                limits::SERIES
            ))
        })?;
    if !masked {
        numbers.extend(0..voxels as u32);
        regions.push(("all voxels".into(), numbers.clone()));
    }
    let (mut mean, mut runs) = (vec![0.0; space.voxels()], Vec::new());
    for (file, tr) in files.iter().zip(trs) {
        let (n, every) = (
            file.content.volumes,
            file.content.volumes.div_ceil(AVERAGED),
        );
        let mut run = Run {
            name: file.entities.run_name(),
            tr,
            volumes: n,
            series: vec![0.0; n * numbers.len()],
            noise: vec![0.0; n * noise.len()],
            ..Run::default()
        };
        let streamed = file.content.for_each_volume(|index, volume| {
            for (voxels, series) in [(&numbers, &mut run.series), (&noise, &mut run.noise)] {
                voxels
                    .iter()
                    .zip(series.chunks_mut(n))
                    .for_each(|(&voxel, series)| series[index] = volume.at(voxel as usize) as f32);
            }
            if runs.is_empty() && index % every == 0 {
                mean.iter_mut().enumerate().for_each(|(voxel, mean)| {
                    *mean += (volume.at(voxel) / n.div_ceil(every) as f64) as f32
                });
            }
        });
        streamed.map_err(|why| Invalid(format!("{}: {why}", file.name)))?;
        runs.push(run);
    }
    let region = |(name, voxels): (String, Vec<u32>)| Region {
        name,
        columns: voxels
            .iter()
            .filter_map(|voxel| numbers.binary_search(voxel).ok())
            .collect(),
    };
    let (regions, voxels) = (
        regions.into_iter().map(region).collect(),
        numbers.iter().map(|number| format!("v{number}")).collect(),
    );
    let participant = Participant {
        name: String::new(),
        voxels,
        layout: Some(Layout { space, numbers }),
        mean,
        regions,
        runs,
    };
    Ok(Read {
        participant,
        entities: files.into_iter().map(|file| file.entities).collect(),
        runs: None,
        conditions: None,
    })
}
