//! NWB 2: units, spatial and behavioural series, and tables of intervals. Raw signals are not read.

use super::{
    binary::{columns_of_rows, damaged},
    hdf5::{self, refusal},
};
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        array::{Array, Column, File, Quality, Role},
        limits::{self, Budget},
        names,
    },
};
use hdf5_reader::{Hdf5File, group::Group};
use std::collections::HashSet;

pub fn is_nwb(file: &Hdf5File) -> bool {
    file.root_group()
        .is_ok_and(|root| root.attribute("nwb_version").is_ok() || type_of(&root) == "NWBFile")
}

pub fn read(file: &Hdf5File, budget: &mut Budget) -> Result<File> {
    let root = file.root_group().map_err(refusal)?;
    let format = format!("NWB {}", hdf5::text(root.attribute("nwb_version")));
    let mut reader = Reader {
        file: File::new(format.trim_end(), Vec::new()),
        seen: HashSet::new(),
        budget,
    };
    let (mut groups, _) = root.member_names().map_err(refusal)?;
    // Processed tracking goes before raw tracking.
    groups.sort_by_key(|name| name != "processing");
    for name in groups
        .iter()
        .filter(|name| names::is_among(name, "processing acquisition analysis units intervals"))
    {
        reader.visit(&root.group(name).map_err(refusal)?, &root, 0)?;
    }
    Ok(reader.file)
}

fn type_of(group: &Group) -> String {
    hdf5::text(group.attribute("neurodata_type"))
}

struct Reader<'a> {
    file: File,
    seen: HashSet<u64>,
    budget: &'a mut Budget,
}

impl Reader<'_> {
    fn visit(&mut self, group: &Group, parent: &Group, depth: usize) -> Result<()> {
        limits::check_depth(depth)?;
        self.budget.arrays(1)?;
        if !self.seen.insert(group.address()) {
            return Ok(());
        }
        let kind = type_of(group);
        let is_behaviour = || {
            let words = names::words(group.name());
            names::any_among(
                &words,
                "pos position head heading hd direction angle yaw x y",
            ) && !names::any_among(&words, "eye pupil")
        };
        let array = match kind.as_str() {
            "Units" => self.units(group),
            "TimeIntervals" => self.intervals(group),
            "SpatialSeries" | "PoseEstimationSeries" => self.series(group, parent, true),
            "TimeSeries" if is_behaviour() => self.series(group, parent, false),
            "EyeTracking" | "DynamicTable" => Ok(None),
            other if other.ends_with("Series") => Ok(None),
            _ => {
                // A link to a file that is not here must not keep the rest from being read.
                let children = group.groups().unwrap_or_else(|error| {
                    self.file
                        .warnings
                        .push(format!("Its group {} was not read: {error}.", group.name()));
                    Vec::new()
                });
                return children
                    .iter()
                    .try_for_each(|child| self.visit(child, group, depth + 1));
            }
        };
        let array = array
            .map_err(|Invalid(why)| Invalid(format!("{why} The fault is in {}.", group.name())))?;
        self.file.arrays.extend(array);
        Ok(())
    }

    fn numbers(&mut self, group: &Group, name: &str) -> Result<Vec<f64>> {
        hdf5::numbers(&group.dataset(name).map_err(refusal)?, self.budget)
    }

    /// Splits a ragged column at the ends that its index lists.
    fn ragged<T: Clone>(&mut self, group: &Group, name: &str, values: &[T]) -> Result<Vec<Vec<T>>> {
        let ends = self.numbers(group, &format!("{name}_index"))?;
        self.budget.arrays(ends.len() as u64)?;
        let starts = [0.0].into_iter().chain(ends.iter().copied());
        let rows = starts
            .zip(&ends)
            .map(|(start, &end)| values.get(start as usize..end as usize).map(<[T]>::to_vec));
        let whole = ends.last().map_or(0, |&end| end as usize) == values.len();
        rows.collect::<Option<_>>()
            .filter(|_| whole)
            .ok_or_else(|| damaged(format!("the index of {name} does not fit it")))
    }

    fn units(&mut self, group: &Group) -> Result<Option<Array>> {
        if !group
            .member_names()
            .map_err(refusal)?
            .1
            .iter()
            .any(|name| name == "spike_times")
        {
            return Ok(None);
        }
        let times = self.numbers(group, "spike_times")?;
        let trains = self.ragged(group, "spike_times", &times)?;
        let texts = |name: &str| {
            hdf5::strings(&group.dataset(name).ok()?).filter(|texts| texts.len() == trains.len())
        };
        let ratings = ["quality", "KSLabel"]
            .into_iter()
            .find_map(texts)
            .unwrap_or_default();
        let ids = match texts("unit_name") {
            Some(names) => names,
            None => self
                .numbers(group, "id")?
                .iter()
                .map(f64::to_string)
                .collect(),
        };
        require!(
            ids.len() == trains.len(),
            "{}",
            damaged("the units and their ids differ in number")
        );
        if group.dataset("obs_intervals").is_ok() {
            self.file.warnings.push(
                "Its units have observation intervals, which are not applied. Set epoch if a unit \
                 was not held throughout."
                    .into(),
            );
        }
        let units = ids
            .into_iter()
            .zip(trains)
            .enumerate()
            .map(|(row, (id, times))| {
                let quality = ratings
                    .get(row)
                    .map_or(Quality::Unrated, |word| Quality::named(word));
                Column::new(id, times).declared(Role::Spikes(quality), "s")
            });
        Ok(Some(Array {
            name: group.name().to_owned(),
            columns: units.collect(),
        }))
    }

    fn intervals(&mut self, group: &Group) -> Result<Option<Array>> {
        let mut columns = Vec::new();
        for name in ["start_time", "stop_time"] {
            let Ok(dataset) = group.dataset(name) else {
                return Ok(None);
            };
            columns.push(
                Column::new(name, hdf5::numbers(&dataset, self.budget)?)
                    .declared(Role::Interval, ""),
            );
        }
        if let Some(tags) = group
            .dataset("tags")
            .ok()
            .and_then(|tags| hdf5::strings(&tags))
        {
            let rows = self.ragged(group, "tags", &tags).unwrap_or_default();
            columns.push(
                Column::text("tags", rows.iter().map(|row| row.join("+")).collect())
                    .declared(Role::Interval, ""),
            );
        }
        // The table's own columns may describe a task. Ragged ones have another length.
        let (rows, (_, datasets)) = (
            columns[0].len() as u64,
            group.member_names().map_err(refusal)?,
        );
        for name in datasets.iter().filter(|name| {
            !names::is_among(name, "start_time stop_time id tags timeseries *_index")
        }) {
            let Some(dataset) = group
                .dataset(name)
                .ok()
                .filter(|dataset| dataset.shape() == [rows])
            else {
                continue;
            };
            let column = match hdf5::strings(&dataset) {
                Some(texts) => Some(Column::text(name, texts.iter().collect())),
                None => hdf5::numbers(&dataset, self.budget)
                    .ok()
                    .map(|numbers| Column::new(name, numbers)),
            };
            columns.extend(column.map(|column| column.declared(Role::Interval, "")));
        }
        Ok(Some(Array {
            name: group.name().to_owned(),
            columns,
        }))
    }

    fn series(&mut self, group: &Group, parent: &Group, spatial: bool) -> Result<Option<Array>> {
        let data = group.dataset("data").map_err(refusal)?;
        let (rows, titles): (u64, &[&str]) = match *data.shape() {
            [rows] | [rows, 1] => (rows, &["data"]),
            [rows, 2] => (rows, &["x", "y"]),
            [rows, 3] => (rows, &["x", "y", "z"]),
            [rows, 4] if spatial => (rows, &["x", "y", "x2", "y2"]),
            _ => {
                self.file.warnings.push(format!(
                    "Its series {} was not read: it has more than four columns.",
                    group.name()
                ));
                return Ok(None);
            }
        };
        require!(
            rows <= limits::FRAMES as u64,
            "It has {rows} rows of tracking, and the limit is {}.",
            limits::FRAMES
        );
        let unit = hdf5::text(data.attribute("unit"));
        let angular = type_of(parent) == "CompassDirection"
            || matches!(names::unit(&unit), Some("deg" | "rad"));
        let scale = hdf5::number(data.attribute("conversion"))
            .filter(|scale| scale.is_normal())
            .unwrap_or(1.0);
        let offset = hdf5::number(data.attribute("offset"))
            .filter(|offset| offset.is_finite())
            .unwrap_or(0.0);
        let mut columns = columns_of_rows(&hdf5::numbers(&data, self.budget)?, titles.len());
        for (column, &title) in columns.iter_mut().zip(titles) {
            (column.name, column.unit) = (title.to_owned(), unit.clone());
            column.conversion = Some([scale, offset]);
            column.role = match (angular, spatial) {
                (true, true) => Role::Heading,
                (false, true) => Role::Position,
                (_, false) => Role::Unknown,
            };
        }
        columns.push(
            Column::new("timestamps", self.timestamps(group, rows)?).declared(Role::Time, "s"),
        );
        if group.dataset("confidence").is_ok() {
            columns.push(Column::new(
                "confidence",
                self.numbers(group, "confidence")?,
            ));
        }
        Ok(Some(Array {
            name: format!("{}/{}", parent.name(), group.name()),
            columns,
        }))
    }

    fn timestamps(&mut self, group: &Group, rows: u64) -> Result<Vec<f64>> {
        let Ok(start) = group.dataset("starting_time") else {
            let stamps = self.numbers(group, "timestamps")?;
            require!(
                stamps.len() as u64 == rows,
                "It has {} time stamps for {rows} samples.",
                stamps.len()
            );
            return Ok(stamps);
        };
        let rate = hdf5::number(start.attribute("rate"))
            .filter(|&rate| rate > 0.0)
            .ok_or_else(|| damaged("a series has no rate"))?;
        let start = hdf5::numbers(&start, self.budget)?
            .first()
            .copied()
            .unwrap_or(0.0);
        Ok((0..self.budget.values(rows)?)
            .map(|row| start + row as f64 / rate)
            .collect())
    }
}
