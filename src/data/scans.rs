//! One participant's fMRI: the time series of the chosen voxels, run by run, and what happened meanwhile.

use super::{Space, packed};
use serde::{Deserialize, Serialize};

/// Every run has the same voxels, and each is finite and varies within every run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Participant {
    pub name: String,
    pub voxels: Vec<String>,
    /// Absent for a table.
    pub layout: Option<Layout>,
    /// The first run's mean image, over the whole space. Empty for a table.
    #[serde(with = "packed")]
    pub mean: Vec<f32>,
    /// At least one. They may overlap, and together they hold every voxel.
    pub regions: Vec<Region>,
    pub runs: Vec<Run>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    pub space: Space,
    /// Each chosen voxel's number in the space, rising.
    pub numbers: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Region {
    pub name: String,
    pub columns: Vec<usize>,
}

/// Volume i is at the time i · TR.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Run {
    pub name: String,
    pub tr: f64,
    pub volumes: usize,
    /// One voxel's series after another.
    #[serde(with = "packed")]
    pub series: Vec<f32>,
    /// The same for the voxels of white matter and CSF.
    #[serde(with = "packed")]
    pub noise: Vec<f32>,
    /// Each has a finite value for every volume.
    pub confounds: Vec<(String, Vec<f64>)>,
    pub events: Vec<Block>,
    pub headings: Option<Headings>,
}

/// An event of a condition, in seconds from the run's first volume.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Block {
    pub onset: f64,
    pub duration: f64,
    pub condition: String,
    /// Events of a run that share this are phases of one trial.
    pub trial: String,
    /// Empty unless the event is set apart from the main ones, as errors and controls are.
    pub set: String,
}

/// At least one sample, all finite, with time never falling.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Headings {
    #[serde(with = "packed")]
    pub time: Vec<f64>,
    #[serde(with = "packed")]
    pub angle: Vec<f64>,
    /// The volume that each sample belongs to. It need not be one of the run's.
    #[serde(with = "packed")]
    pub volume: Vec<i32>,
}

impl Run {
    pub fn voxel(&self, column: usize) -> &[f32] {
        &self.series[column * self.volumes..][..self.volumes]
    }
}

impl Participant {
    /// The same participant with one voxel alone, and no place for it.
    pub fn of_voxel(&self, column: usize) -> Self {
        let run = |run: &Run| Run {
            series: run.voxel(column).to_vec(),
            noise: run.noise.clone(),
            confounds: run.confounds.clone(),
            name: run.name.clone(),
            tr: run.tr,
            volumes: run.volumes,
            events: run.events.clone(),
            headings: run.headings.clone(),
        };
        let regions = vec![Region {
            name: String::new(),
            columns: vec![0],
        }];
        Self {
            name: self.name.clone(),
            voxels: vec![self.voxels[column].clone()],
            layout: None,
            mean: Vec::new(),
            regions,
            runs: self.runs.iter().map(run).collect(),
        }
    }

    /// The conditions of the main events, sorted.
    pub fn conditions(&self) -> Vec<String> {
        let main = self
            .runs
            .iter()
            .flat_map(|run| &run.events)
            .filter(|event| event.set.is_empty());
        super::Categories::new(
            &main
                .map(|event| event.condition.as_str())
                .collect::<Vec<_>>(),
        )
        .names()
        .to_vec()
    }
}

impl Region {
    /// Columns named `region_number` belong together. There are no regions unless every column names
    /// one, there are 2 to 50 of them, and each has several columns.
    pub fn named_by(voxels: &[String]) -> Vec<Self> {
        let mut regions: Vec<Self> = Vec::new();
        for (column, voxel) in voxels.iter().enumerate() {
            let named = voxel
                .rsplit_once('_')
                .filter(|(_, number)| number.parse::<u64>().is_ok());
            let Some((name, _)) = named.filter(|_| regions.len() <= 50) else {
                return Vec::new();
            };
            match regions.iter_mut().find(|region| region.name == name) {
                Some(region) => region.columns.push(column),
                None => regions.push(Self {
                    name: name.to_owned(),
                    columns: vec![column],
                }),
            }
        }
        let telling = (2..=50).contains(&regions.len())
            && regions.iter().all(|region| region.columns.len() > 1);
        if telling { regions } else { Vec::new() }
    }
}
