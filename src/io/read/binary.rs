//! What the binary readers share: pieces of a file, packed numbers, and matrices as columns.

use crate::{
    data::{Invalid, require},
    io::{
        Result, Source,
        array::{Array, Column},
        limits::{self, Budget},
    },
};

/// Up to `length` bytes from `offset` on; fewer where the file ends.
pub fn piece(source: &Source, offset: u64, length: u64) -> Result<Vec<u8>> {
    let length = length.min(source.size().saturating_sub(offset));
    require!(
        length <= limits::BYTES,
        "It has {length} bytes to read at once, and the limit is {}. Save only what the analysis \
         needs, or use NWB.",
        limits::BYTES
    );
    let mut bytes = vec![0; length as usize];
    if length > 0 {
        source
            .read_at(offset, &mut bytes)
            .map_err(|error| Invalid(format!("Reading it failed: {error}.")))?;
    }
    Ok(bytes)
}

pub fn whole(source: &Source) -> Result<Vec<u8>> {
    piece(source, 0, source.size())
}

pub fn damaged(detail: impl std::fmt::Display) -> Invalid {
    Invalid(format!(
        "It is cut off or damaged ({detail}). Copy or save it again."
    ))
}

/// The number of elements of an array, or `u64::MAX` if that is more.
pub fn count(shape: &[u64]) -> u64 {
    shape
        .iter()
        .fold(1, |count, &length| count.saturating_mul(length))
}

/// Whether an array could be tracking or spikes. Stacks of images and long many-channel signals are not.
pub fn is_wanted(shape: &[u64]) -> bool {
    let sides: Vec<u64> = shape
        .iter()
        .copied()
        .filter(|&length| length != 1)
        .collect();
    sides.len() < 2 || count(shape) == 0 || (sides.len() == 2 && count(shape) <= limits::MATRIX)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// How one number is stored.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    kind: Kind,
    size: usize,
    big_endian: bool,
}

impl Packing {
    pub fn new(kind: Kind, size: usize, big_endian: bool) -> Option<Self> {
        let known = matches!(size, 4 | 8) || (matches!(size, 1 | 2) && kind != Kind::Float);
        known.then_some(Self {
            kind,
            size,
            big_endian,
        })
    }

    /// As NumPy calls it.
    pub fn name(self) -> String {
        format!(
            "{}{}",
            match self.kind {
                Kind::Signed => "int",
                Kind::Unsigned => "uint",
                Kind::Float => "float",
            },
            8 * self.size
        )
    }

    pub fn size(self) -> usize {
        self.size
    }

    pub fn number(self, bytes: &[u8]) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, push)
        } else {
            bytes.iter().rev().fold(0, push)
        };
        let unused = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (Kind::Float, 4) => f64::from(f32::from_bits(bits as u32)),
            (Kind::Float, _) => f64::from_bits(bits),
            (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Kind::Unsigned, _) => bits as f64,
        }
    }

    pub fn numbers(self, bytes: &[u8]) -> Vec<f64> {
        bytes
            .chunks_exact(self.size)
            .map(|bytes| self.number(bytes))
            .collect()
    }
}

/// The columns of values that are stored `width` to a row.
pub fn columns_of_rows(values: &[f64], width: usize) -> Vec<Column> {
    let column = |first: usize| values.iter().skip(first).step_by(width).copied().collect();
    (0..width)
        .map(|first| Column::new("", column(first)))
        .collect()
}

/// A vector or matrix whose columns run along its longer side. `shape` lists the fastest axis first.
pub fn matrix(name: String, values: Vec<f64>, shape: &[u64], budget: &mut Budget) -> Result<Array> {
    let sides: Vec<u64> = shape
        .iter()
        .copied()
        .filter(|&length| length != 1)
        .collect();
    let columns = match sides[..] {
        [fast, slow] if !values.is_empty() => {
            let width = budget.arrays(fast.min(slow))?;
            if fast > slow {
                values
                    .chunks(fast as usize)
                    .map(|column| Column::new("", column.to_vec()))
                    .collect()
            } else {
                columns_of_rows(&values, width)
            }
        }
        _ => vec![Column::new("", values)],
    };
    Ok(Array { name, columns })
}
