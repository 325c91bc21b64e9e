//! Masks, atlases and spheres as regions of a series' grid.

use super::options::{LABELS, MASK, NOISE_MASK, RESAMPLE, SPHERES};
use super::shelf::{Filed, Shelf, take};
use crate::data::{Invalid, Space, require};
use crate::io::dialogue::{Dialogue, NONE};
use crate::io::read::nifti::Image;
use crate::io::roles::{pool::Pool, sheets::called};
use crate::io::{Result, names};
use std::collections::BTreeMap;

const MOST_REGIONS: usize = 200;
const NOISE: &str = "white wm csf ventricle*";
const MASKS: &str = "*mask* mask* roi* atlas* *seg label* parc*";

/// Rising voxel numbers, by the region's name.
pub type Named = Vec<(String, Vec<u32>)>;

fn says<T>(file: &Filed<T>, vocabulary: &str) -> bool {
    names::any_among(&names::words(names::base(file.name)), vocabulary)
}

fn named(file: &Filed<Image>) -> String {
    let words: Vec<&str> = file
        .entities
        .kind
        .split('_')
        .filter(|word| !names::is_among(word, "mask space-* res-* task-*"))
        .collect();
    let name = words.join("_").replace("desc-", "").replace("label-", "");
    if name.is_empty() { "mask".into() } else { name }
}

/// An image's values on the series' grid.
fn on_grid(file: &Filed<Image>, space: &Space, dialogue: &mut Dialogue) -> Result<Vec<f64>> {
    let (own, values) = (
        &file.content.space,
        file.content
            .values()
            .map_err(|why| Invalid(format!("{}: {why}", file.name)))?,
    );
    if own.agrees_with(space) {
        return Ok(values);
    }
    let how = if own.shape == space.shape {
        format!(
            "Its affine puts voxels up to {} mm from those of the series",
            names::short(own.offset_from(space))
        )
    } else {
        format!("It has {own}, and the series {space}")
    };
    if dialogue.word(
        &RESAMPLE,
        "refuse",
        "a mask on another grid may belong to other data",
    ) == "refuse"
    {
        dialogue.offer(
            format!("{} is on another grid.", file.name),
            "Resample it",
            &[(RESAMPLE, "nearest".into())],
        );
        return Err(Invalid(format!(
            "{}: {how}. If both are in one space, set resample to nearest.",
            file.name
        )));
    }
    Ok((0..space.voxels())
        .map(|voxel| {
            own.nearest(space.millimetres(space.indices(voxel)))
                .map_or(0.0, |nearest| values[nearest])
        })
        .collect())
}

/// The voxels of each label. Fractions are probabilities, and count from one half.
fn labelled(
    file: &Filed<Image>,
    space: &Space,
    dialogue: &mut Dialogue,
) -> Result<BTreeMap<i64, Vec<u32>>> {
    let values = on_grid(file, space, dialogue)?;
    let whole = values
        .iter()
        .all(|value| !value.is_finite() || (value - value.round()).abs() < 1e-3);
    require!(
        whole
            || values
                .iter()
                .all(|value| !(*value < -1e-3 || *value > 1.001)),
        "{}: it holds neither whole labels nor probabilities, so it is no mask. Threshold it, or \
         set mask.",
        file.name
    );
    if !whole {
        dialogue.warn(format!(
            "{} holds probabilities. Voxels count from 0.5.",
            file.name
        ));
    }
    let mut labels = BTreeMap::<_, Vec<_>>::new();
    (0..)
        .zip(values)
        .filter(|(_, value)| value.is_finite() && value.round() != 0.0)
        .for_each(|(voxel, value)| labels.entry(value.round() as i64).or_default().push(voxel));
    require!(
        !labels.is_empty(),
        "{}: no voxel of the series lies inside it. Check that both are in one space.",
        file.name
    );
    Ok(labels)
}

/// The names of labels, from a table with the columns index and name.
fn label_names(shelf: &Shelf, atlas: &Filed<Image>) -> BTreeMap<i64, String> {
    let read = |table: &super::shelf::Table| {
        let files = [table.content];
        let pool = Pool::new(&files);
        let (numbers, words) = (
            called(&pool.items, "index id value number")?,
            called(&pool.items, "name label region")?.column.to_labels(),
        );
        Some(
            numbers
                .values()
                .iter()
                .map(|&number| number as i64)
                .zip(words.rows().map(str::to_owned))
                .collect(),
        )
    };
    let namesakes = shelf
        .tables
        .iter()
        .filter(|table| table.entities.kind == atlas.entities.kind);
    namesakes
        .chain(shelf.tables.iter().filter(|table| says(table, MASKS)))
        .find_map(read)
        .unwrap_or_default()
}

fn spheres(text: &str, space: &Space) -> Result<Named> {
    let sphere = |(number, entry): (usize, &str)| {
        let (name, list) = entry
            .rsplit_once(':')
            .map_or((format!("sphere {number}"), entry), |(name, list)| {
                (name.trim().to_owned(), list)
            });
        let numbers: Option<Vec<f64>> = list
            .split(',')
            .map(|number| number.trim().replace('−', "-").parse().ok())
            .collect();
        let Some(&[x, y, z, radius]) = numbers.as_deref() else {
            return Err(Invalid(format!(
                "\"{entry}\" is no sphere. Write NAME:X,Y,Z,RADIUS in millimetres, with ; between \
                 spheres."
            )));
        };
        let inside = |voxel: &usize| {
            space
                .millimetres(space.indices(*voxel))
                .iter()
                .zip([x, y, z])
                .map(|(a, b)| (a - b) * (a - b))
                .sum::<f64>()
                .sqrt()
                <= radius
        };
        let voxels: Vec<u32> = (0..space.voxels())
            .filter(inside)
            .map(|voxel| voxel as u32)
            .collect();
        require!(
            !voxels.is_empty(),
            "The sphere {name} holds no voxel of the series. Check its centre and its radius."
        );
        Ok((name, voxels))
    };
    (1..)
        .zip(
            text.split(';')
                .filter(|entry| !entry.trim().is_empty())
                .take(MOST_REGIONS + 1),
        )
        .map(sphere)
        .collect()
}

/// The regions, of which there are none without a mask, and the voxels of white matter and CSF.
pub fn regions(
    shelf: &mut Shelf,
    space: &Space,
    dialogue: &mut Dialogue,
) -> Result<(Named, Vec<u32>)> {
    let drawn = dialogue
        .stated(&SPHERES)
        .filter(|text| !text.eq_ignore_ascii_case(NONE));
    dialogue
        .find(&SPHERES, drawn.unwrap_or(NONE), "none was given")
        .minor();
    let fits = |file: &Filed<Image>| file.content.space.agrees_with(space);
    // Where some masks fit the series, the others belong to another.
    let any_fits = shelf
        .stills
        .iter()
        .any(|file| fits(file) && says(file, MASKS));
    let is_near = |file: &Filed<Image>| fits(file) || !any_fits;
    let noisy = take(
        &mut shelf.stills,
        &NOISE_MASK,
        "their names say so",
        |file| says(file, NOISE) && is_near(file),
        dialogue,
    )?;
    let is_mask = |file: &Filed<Image>| {
        says(file, MASKS)
            || (fits(file)
                && file.content.values().is_ok_and(|values| {
                    values
                        .iter()
                        .all(|value| value.fract() == 0.0 && (0.0..=1.0).contains(value))
                }))
    };
    let masks = take(
        &mut shelf.stills,
        &MASK,
        "they are named as masks, or hold only 0 and 1",
        |file| drawn.is_none() && is_mask(file) && is_near(file),
        dialogue,
    )?;
    let mut regions = spheres(drawn.unwrap_or_default(), space)?;
    for mask in &masks {
        let (labels, words) = (labelled(mask, space, dialogue)?, label_names(shelf, mask));
        let (is_atlas, wanted) = (
            labels.len() > 1,
            dialogue
                .stated(&LABELS)
                .filter(|list| !list.eq_ignore_ascii_case("all")),
        );
        if is_atlas {
            dialogue.find(
                &LABELS,
                wanted.unwrap_or("all"),
                format!("{} has {} labels", names::base(mask.name), labels.len()),
            );
        }
        for (label, voxels) in labels {
            let name = if is_atlas {
                words
                    .get(&label)
                    .cloned()
                    .unwrap_or(format!("{} {label}", named(mask)))
            } else {
                named(mask)
            };
            match regions.iter_mut().find(|(own, _)| *own == name) {
                // fMRIPrep gives each run a mask of its own.
                Some((_, earlier)) if mask.entities.has_run() => {
                    earlier.retain(|voxel| voxels.binary_search(voxel).is_ok())
                }
                Some((_, earlier)) => {
                    *earlier = earlier
                        .iter()
                        .chain(&voxels)
                        .copied()
                        .collect::<std::collections::BTreeSet<_>>()
                        .into_iter()
                        .collect()
                }
                None if is_atlas
                    && wanted.is_some_and(|list| {
                        !list.split(',').any(|pattern| {
                            names::matches(pattern, &name) || pattern.trim() == label.to_string()
                        })
                    }) => {}
                None => regions.push((name, voxels)),
            }
            require!(
                regions.len() <= MOST_REGIONS,
                "{}: there are more than {MOST_REGIONS} regions. Choose some with labels, or \
                 another mask.",
                mask.name
            );
        }
    }
    require!(
        masks.is_empty() || !regions.is_empty(),
        "No label of the atlas is among those chosen. Set labels to all, or to some of its \
         numbers."
    );
    let mut noise = Vec::new();
    for mask in &noisy {
        noise.extend(labelled(mask, space, dialogue)?.into_values().flatten());
    }
    noise.sort_unstable();
    noise.dedup();
    Ok((regions, noise))
}
