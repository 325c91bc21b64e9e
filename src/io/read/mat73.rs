//! MATLAB's v7.3 files, and plain HDF5 files, which they are with a few conventions added.

use super::{
    binary::{self, damaged},
    hdf5::{self, refusal},
    tree::{self, Node},
};
use crate::io::{
    Result,
    array::File,
    limits::{self, Budget},
};
use hdf5_reader::{Dataset, Datatype, Hdf5File, group::Group, reference::read_object_references};
use std::collections::HashMap;

/// The group in which MATLAB keeps the contents of cell arrays.
const REFERENCED: &str = "#refs#";

enum Object {
    Group(Group),
    Dataset(Box<Dataset>),
}

pub fn read(file: &Hdf5File, budget: &mut Budget) -> Result<File> {
    let root = file.root_group().map_err(refusal)?;
    let referenced = root
        .group(REFERENCED)
        .ok()
        .map(|group| members(&group))
        .transpose()?
        .unwrap_or_default();
    let by_address = referenced.into_iter().map(|(_, object)| match &object {
        Object::Group(group) => (group.address(), object),
        Object::Dataset(dataset) => (dataset.address(), object),
    });
    let reader = Reader {
        referenced: by_address.collect(),
        offset_size: root.offset_size(),
    };
    let variables = reader.fields(&root, 0, budget)?;
    let format = if file.superblock().base_address > 0 {
        "MAT v7.3"
    } else {
        "HDF5"
    };
    tree::flatten(format, variables, budget)
}

/// A group's members, with numbers in their names in rising order.
fn members(group: &Group) -> Result<Vec<(String, Object)>> {
    let (groups, datasets) = group.members().map_err(refusal)?;
    let groups = groups
        .into_iter()
        .map(|group| (group.name().to_owned(), Object::Group(group)));
    let datasets = datasets
        .into_iter()
        .map(|set| (set.name().to_owned(), Object::Dataset(Box::new(set))));
    let mut members: Vec<_> = groups.chain(datasets).collect();
    members.sort_by_cached_key(|(name, _)| {
        (
            name.trim_end_matches(char::is_numeric).to_owned(),
            name.len(),
            name.clone(),
        )
    });
    Ok(members)
}

struct Reader {
    referenced: HashMap<u64, Object>,
    offset_size: u8,
}

impl Reader {
    fn fields(
        &self,
        group: &Group,
        depth: usize,
        budget: &mut Budget,
    ) -> Result<Vec<(String, Node)>> {
        let visible = members(group)?
            .into_iter()
            .filter(|(name, _)| !name.starts_with('#'));
        visible
            .map(|(name, object)| Ok((name, self.node(&object, depth + 1, budget)?)))
            .collect()
    }

    fn node(&self, object: &Object, depth: usize, budget: &mut Budget) -> Result<Node> {
        limits::check_depth(depth)?;
        budget.arrays(1)?;
        match object {
            Object::Dataset(dataset) => self.dataset(dataset, depth, budget),
            Object::Group(group) => match hdf5::number(group.attribute("MATLAB_sparse")) {
                None => self.fields(group, depth, budget).map(Node::Fields),
                Some(height) => {
                    let mut part = |name| {
                        group
                            .dataset(name)
                            .map_or(Ok(Vec::new()), |set| hdf5::numbers(&set, budget))
                    };
                    let (rows, starts, values) = (part("ir")?, part("jc")?, part("data")?);
                    let shape = [height as u64, starts.len().saturating_sub(1) as u64];
                    Node::sparse(shape, &rows, &starts, &values, budget)
                }
            },
        }
    }

    fn dataset(&self, dataset: &Dataset, depth: usize, budget: &mut Budget) -> Result<Node> {
        let shape: Vec<u64> = dataset.shape().iter().rev().copied().collect();
        // An empty array holds its shape in place of values.
        if dataset.attribute("MATLAB_empty").is_ok() {
            return Ok(Node::Numbers {
                values: Vec::new(),
                shape: vec![0],
            });
        }
        if dataset.attribute("MATLAB_object_decode").is_ok() {
            return Ok(Node::Unread(Some(tree::OBJECT)));
        }
        if matches!(dataset.dtype(), Datatype::Reference { .. }) && !self.referenced.is_empty() {
            budget.arrays(binary::count(&shape))?;
            let bytes = dataset.read_raw_bytes().map_err(refusal)?;
            let addresses = read_object_references(&bytes, self.offset_size).map_err(refusal)?;
            let items = addresses.iter().map(|address| {
                let object = self
                    .referenced
                    .get(address)
                    .ok_or_else(|| damaged("a cell points nowhere"))?;
                self.node(object, depth + 1, budget)
            });
            return items.collect::<Result<_>>().map(Node::List);
        }
        if hdf5::packing(dataset.dtype()).is_none() {
            let texts = hdf5::strings(dataset).unwrap_or_default();
            budget.values(texts.len() as u64)?;
            return Ok(Node::List(texts.into_iter().map(Node::Text).collect()));
        }
        if !binary::is_wanted(&shape) {
            return Ok(Node::unwanted(&shape));
        }
        let values = hdf5::numbers(dataset, budget)?;
        Ok(
            match hdf5::text(dataset.attribute("MATLAB_class")).as_str() {
                "char" => Node::Text(
                    values
                        .iter()
                        .filter_map(|&code| char::from_u32(code as u32))
                        .collect(),
                ),
                _ => Node::Numbers { values, shape },
            },
        )
    }
}
