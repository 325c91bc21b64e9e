//! Nested variables, as MATLAB and HDF5 have them, flattened into arrays with names such as
//! `neuron{3}.spikeTimes`.

use super::binary::{self, damaged};
use crate::io::{
    Result,
    array::{Array, Column, File},
    limits::Budget,
    names,
};

pub enum Node {
    /// The shape lists the fastest axis first.
    Numbers {
        values: Vec<f64>,
        shape: Vec<u64>,
    },
    Text(String),
    List(Vec<Node>),
    Fields(Vec<(String, Node)>),
    /// Something that is not read, and what it is if the user should know.
    Unread(Option<&'static str>),
}

pub const TOO_LARGE: &str = "too large a matrix";
pub const OBJECT: &str = "a MATLAB object, such as a table; save it as a struct";

impl Node {
    /// What stands for an array that is not wanted.
    pub fn unwanted(shape: &[u64]) -> Self {
        Self::Unread((shape.len() == 2).then_some(TOO_LARGE))
    }

    /// A matrix stored by compressed columns: `starts` says where each column's `rows` and `values` begin.
    pub fn sparse(
        shape: [u64; 2],
        rows: &[f64],
        starts: &[f64],
        values: &[f64],
        budget: &mut Budget,
    ) -> Result<Self> {
        if !binary::is_wanted(&shape) {
            return Ok(Self::unwanted(&shape));
        }
        let mut dense = vec![0.0; budget.values(binary::count(&shape))?];
        let bad = || damaged("a sparse matrix has an impossible index");
        if !starts.is_sorted() || starts.len() as u64 != shape[1].saturating_add(1) {
            return Err(bad());
        }
        for (column, range) in starts.windows(2).enumerate() {
            for entry in range[0] as usize..range[1] as usize {
                let row = rows
                    .get(entry)
                    .map(|&row| row as u64)
                    .filter(|&row| row < shape[0])
                    .ok_or_else(bad)?;
                dense[column * shape[0] as usize + row as usize] =
                    *values.get(entry).ok_or_else(bad)?;
            }
        }
        Ok(Self::Numbers {
            values: dense,
            shape: shape.to_vec(),
        })
    }
}

pub fn flatten(format: &str, variables: Vec<(String, Node)>, budget: &mut Budget) -> Result<File> {
    let (mut file, mut unread) = (File::new(format, Vec::new()), Vec::new());
    for (name, node) in variables {
        add(name, node, &mut file.arrays, &mut unread, budget)?;
    }
    if !unread.is_empty() {
        file.warnings
            .push(format!("These were not read: {}.", names::some_of(&unread)));
    }
    Ok(file)
}

fn add(
    name: String,
    node: Node,
    arrays: &mut Vec<Array>,
    unread: &mut Vec<String>,
    budget: &mut Budget,
) -> Result<()> {
    // Each name repeats its parents', so long ones would multiply.
    let name = if name.len() > 300 {
        names::quoted(&name)
    } else {
        name
    };
    match node {
        Node::Numbers { values, shape } => {
            arrays.push(binary::matrix(name, values, &shape, budget)?)
        }
        Node::List(items)
            if items.len() > 1 && items.iter().all(|item| matches!(item, Node::Text(_))) =>
        {
            let texts = items.iter().map(|item| {
                if let Node::Text(text) = item {
                    text.as_str()
                } else {
                    ""
                }
            });
            arrays.push(Array {
                name,
                columns: vec![Column::text("", texts.collect())],
            });
        }
        Node::List(items) => {
            for (item, number) in items.into_iter().zip(1..) {
                add(format!("{name}{{{number}}}"), item, arrays, unread, budget)?;
            }
        }
        Node::Fields(fields) => {
            for (field, item) in fields {
                add(format!("{name}.{field}"), item, arrays, unread, budget)?;
            }
        }
        Node::Unread(Some(what)) => unread.push(format!("{name} ({what})")),
        Node::Text(_) | Node::Unread(None) => {}
    }
    Ok(())
}
