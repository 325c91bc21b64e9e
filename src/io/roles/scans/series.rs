//! The time series: images streamed through their masks, or tables with one row per volume.

use super::entities::Entities;
use super::options::{SERIES, TIME_AXIS, TR};
use super::regions::regions;
use super::shelf::{Filed, Shelf, is_listed};
use crate::data::{Invalid, Layout, Participant, Region, Run, require};
use crate::io::array::Labels;
use crate::io::dialogue::{Dialogue, NONE};
use crate::io::options::IGNORE;
use crate::io::read::nifti::Image;
use crate::io::roles::pool::{Item, Pool};
use crate::io::roles::sample_roles::{ABOUT_ROWS, RUNS, is_called, is_named};
use crate::io::{Result, limits, names};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

const CREDIBLE_TR: RangeInclusive<f64> = 0.05..=20.0;
/// The mean image is that of so many volumes, evenly spread over the first run.
const AVERAGED: usize = 20;

/// A participant whose runs have only their series so far.
pub struct Read {
    pub participant: Participant,
    /// For each run.
    pub entities: Vec<Entities>,
    /// Each volume's run and condition, where a lone series has them.
    pub runs: Option<Labels>,
    pub conditions: Option<Labels>,
}

/// Keeps the files of one series, in order of run. `merit` picks among several.
fn choose<'a, T, M: Ord>(
    mut files: Vec<Filed<'a, T>>,
    merit: impl Fn(&Filed<T>) -> M,
    dialogue: &mut Dialogue,
) -> Result<Vec<Filed<'a, T>>> {
    let (kinds, stated): (BTreeSet<String>, _) = (
        files
            .iter()
            .map(|file| file.entities.kind.clone())
            .collect(),
        dialogue.stated(&SERIES),
    );
    let meant = files.iter().filter(|file| {
        stated.is_none_or(|name| {
            names::matches(name, &file.entities.kind) || is_listed(name, file.name)
        })
    });
    let (kind, all) = (
        meant
            .rev()
            .max_by_key(|file| merit(file))
            .map(|file| file.entities.kind.clone()),
        names::some_of(&Vec::from_iter(&kinds)),
    );
    dialogue
        .find(
            &SERIES,
            kind.as_deref().or(stated).unwrap_or_default(),
            if kinds.len() > 1 {
                "it is preprocessed, has a mask, or is the largest"
            } else {
                "it is the only one"
            },
        )
        .offering(&kinds);
    let kind = kind.ok_or_else(|| {
        Invalid(format!(
            "There is no series \"{}\". There are {all}.",
            stated.unwrap_or_default()
        ))
    })?;
    if kinds.len() > 1 && stated.is_none() {
        dialogue.warn(format!(
            "There are several series ({all}), and only {kind} was read. Set series to choose."
        ));
    }
    files.retain(|file| file.entities.kind == kind);
    files.sort_by(|a, b| a.entities.cmp(&b.entities));
    if let Some(pair) = files
        .windows(2)
        .find(|pair| pair[0].entities == pair[1].entities)
    {
        return Err(Invalid(format!(
            "{} and {} have the same subject and run. Leave one out, or put run-N into their names.",
            pair[0].name, pair[1].name
        )));
    }
    Ok(files)
}

/// `told` is what the files say, and why.
fn tr(told: Option<(f64, String)>, file: &str, dialogue: &mut Dialogue) -> Result<f64> {
    let stated = dialogue.stated_number(&TR);
    let tr = stated.or(told.as_ref().map(|told| (told.0 * 1e6).round() / 1e6));
    dialogue.find(
        &TR,
        tr.map_or(String::new(), |tr| tr.to_string()),
        told.map_or("the files do not say".into(), |told| told.1),
    );
    let tr = tr.ok_or_else(|| {
        Invalid(format!(
            "{file}: no file gives the time between volumes. Set tr, in seconds."
        ))
    })?;
    require!(
        CREDIBLE_TR.contains(&tr),
        "{file}: a TR of {} s is not plausible. Set tr to the time between volumes, in seconds from 0.05 to 20.",
        names::short(tr)
    );
    Ok(tr)
}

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
            "{}: it has {own}, up to {} mm from the {space} of {first}. Realign the runs to one grid.",
            stray.name,
            names::short(own.offset_from(&space))
        )));
    }
    if !files[0].content.oriented {
        dialogue.warn(format!("{first} does not say where its voxels lie, so left and right and all coordinates are uncertain."));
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
    *room = room.checked_sub((voxels + noise.len()) as u64 * volumes).ok_or_else(|| {
        let fix = if masked { "Use a smaller mask, or open fewer participants at once" } else { "Add a mask, or set spheres" };
        Invalid(format!("{first}: {voxels} voxels in {volumes} volumes take the import past the limit of {} values. {fix}.", limits::SERIES))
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

/// `seconds` is about how long the events or headings of a file go on, which tells a bare matrix's sides apart.
pub fn of_tables(shelf: &mut Shelf, seconds: Option<f64>, dialogue: &mut Dialogue) -> Result<Read> {
    let size = |file: &super::shelf::Table| {
        file.content
            .arrays
            .iter()
            .map(|array| array.rows() * array.columns.len())
            .max()
    };
    let files = choose(
        std::mem::take(&mut shelf.tables),
        |file| size(file),
        dialogue,
    )?;
    let tr = tr(None, files[0].name, dialogue)?;
    let participant = Participant {
        name: String::new(),
        voxels: Vec::new(),
        layout: None,
        mean: Vec::new(),
        regions: Vec::new(),
        runs: Vec::new(),
    };
    let mut read = Read {
        participant,
        entities: Vec::new(),
        runs: None,
        conditions: None,
    };
    for file in &files {
        let content = [file.content];
        let pool = Pool::new(&content);
        let table = pool
            .items
            .chunk_by(|a, b| a.shares_array(b))
            .max_by_key(|table| table.len() * table[0].len())
            .unwrap_or_default();
        let by_name = |vocabulary: &str| {
            pool.items
                .iter()
                .find(|item| item.is_named() && item.leaf.len() == 1 && item.leaf_says(vocabulary))
        };
        let (runs, conditions, stated) = (
            by_name(RUNS[0]),
            by_name("label labels events condition"),
            dialogue.stated(&IGNORE),
        );
        let is_out = |item: &&Item| {
            item.column.is_text()
                || [runs, conditions]
                    .iter()
                    .flatten()
                    .any(|role| role.is(item))
                || stated.map_or(is_called(item, ABOUT_ROWS), |list| {
                    list.split(',').any(|pattern| is_named(item, pattern))
                })
        };
        let (out, voxels): (Vec<&Item>, Vec<&Item>) = table.iter().partition(is_out);
        let left_out: Vec<&str> = out.iter().map(|item| item.name.as_str()).collect();
        dialogue
            .find(
                &IGNORE,
                stated.map_or(
                    if out.is_empty() {
                        NONE.into()
                    } else {
                        left_out.join(",")
                    },
                    str::to_owned,
                ),
                "they are text, or are named as facts about volumes",
            )
            .minor();
        let columns = voxels
            .iter()
            .map(|voxel| voxel.numbers())
            .collect::<Result<Vec<_>>>()?;
        let (long, short) = (
            columns.first().map_or(0, |column| column.len()),
            columns.len(),
        );
        require!(
            long > 1 && columns.iter().all(|column| column.len() == long),
            "{}: it has no columns of voxels with one row per volume.",
            file.name
        );
        let expected = runs
            .map(|runs| runs.len() as f64)
            .or(seconds.map(|seconds| seconds / tr));
        let is_shorter = expected.is_some_and(|expected| {
            libm::log(short as f64 / expected).abs() < libm::log(long as f64 / expected).abs()
        });
        let turned = !voxels[0].array.name.is_empty()
            && !voxels[0].is_named()
            && dialogue.word(
                &TIME_AXIS,
                if is_shorter { "shorter" } else { "longer" },
                format!("of {long} × {short}, it fits the runs, events or headings best"),
            ) == "shorter";
        let (volumes, series) = match turned {
            true => (
                short,
                (0..long)
                    .flat_map(|voxel| columns.iter().map(move |volume| volume[voxel] as f32))
                    .collect::<Vec<_>>(),
            ),
            false => (
                long,
                columns
                    .iter()
                    .flat_map(|column| column.iter().map(|&value| value as f32))
                    .collect(),
            ),
        };
        let name = |voxel: usize| {
            voxels
                .get(voxel)
                .map(|item| item.column.name.clone())
                .filter(|name| !name.is_empty())
                .unwrap_or(format!("v{}", voxel + 1))
        };
        let own: Vec<String> = (0..series.len() / volumes).map(name).collect();
        require!(
            read.entities.is_empty() || own == read.participant.voxels,
            "{}: its voxels are not those of {}. Give every run the same columns.",
            file.name,
            files[0].name
        );
        [read.runs, read.conditions] = [runs, conditions].map(|item| {
            item.filter(|item| files.len() == 1 && item.len() == volumes)
                .map(|item| item.column.to_labels())
        });
        read.participant.voxels = own;
        read.participant.runs.push(Run {
            name: file.entities.run_name(),
            tr,
            volumes,
            series,
            ..Run::default()
        });
        read.entities.push(file.entities.clone());
    }
    let Participant {
        regions, voxels, ..
    } = &mut read.participant;
    *regions = Some(Region::named_by(voxels))
        .filter(|named| !named.is_empty())
        .unwrap_or(vec![Region {
            name: "all voxels".into(),
            columns: (0..voxels.len()).collect(),
        }]);
    Ok(read)
}

/// Leaves out the voxels that are not finite, or do not vary, in some run.
pub fn drop_unusable(participant: &mut Participant, dialogue: &mut Dialogue) -> Result<()> {
    let is_finite = |series: &[f32]| series.iter().all(|value| value.abs() < 1e30);
    let count = |test: &dyn Fn(&[f32]) -> bool| {
        (0..participant.voxels.len())
            .map(|column| participant.runs.iter().all(|run| test(run.voxel(column))))
            .collect::<Vec<bool>>()
    };
    let (finite, usable) = (
        count(&is_finite),
        count(&|series| is_finite(series) && series.iter().any(|&value| value != series[0])),
    );
    let kept: Vec<usize> = (0..usable.len()).filter(|&column| usable[column]).collect();
    require!(
        !kept.is_empty(),
        "All {} voxels are constant or not finite in some run. Check the mask and the series.",
        usable.len()
    );
    let keep = |series: &mut Vec<f32>, volumes: usize, flags: &[bool]| {
        let mut each = flags
            .iter()
            .flat_map(|&flag| std::iter::repeat_n(flag, volumes));
        series.retain(|_| each.next().unwrap_or(false));
    };
    for run in &mut participant.runs {
        let flags: Vec<bool> = run.noise.chunks(run.volumes).map(is_finite).collect();
        keep(&mut run.noise, run.volumes, &flags);
        keep(&mut run.series, run.volumes, &usable);
    }
    if kept.len() < usable.len() {
        let missing = finite.iter().filter(|&&finite| !finite).count();
        dialogue.warn(format!("Of {} voxels, {} are constant in some run and {missing} hold NaN or infinity. They were left out.", usable.len(), usable.len() - kept.len() - missing));
    }
    participant.voxels = kept
        .iter()
        .map(|&column| participant.voxels[column].clone())
        .collect();
    participant.layout.iter_mut().for_each(|layout| {
        layout.numbers = kept.iter().map(|&column| layout.numbers[column]).collect()
    });
    participant.regions.iter_mut().for_each(|region| {
        region.columns = region
            .columns
            .iter()
            .filter_map(|column| kept.binary_search(column).ok())
            .collect()
    });
    for empty in participant
        .regions
        .extract_if(.., |region| region.columns.is_empty())
    {
        dialogue.warn(format!(
            "The region {} has no usable voxel, and was left out.",
            empty.name
        ));
    }
    Ok(())
}
