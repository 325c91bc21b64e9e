//! Serialises a long array of numbers as one block of bytes, which a worker message transfers
//! without visiting each value. Use it as `#[serde(with = "packed")]`. It is for messages within
//! one machine, never for saved files.

use bytemuck::Pod;
use serde::{Deserialize, Deserializer, Serializer};

pub fn serialize<T: Pod, S: Serializer>(values: &[T], to: S) -> Result<S::Ok, S::Error> {
    to.serialize_bytes(bytemuck::cast_slice(values))
}

pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(from: D) -> Result<Vec<T>, D::Error> {
    let bytes = serde_bytes::ByteBuf::deserialize(from)?;
    Ok(bytemuck::allocation::pod_collect_to_vec(&bytes))
}
