//! NumPy's `.npy` and `.npz`: numbers, text and flat records. Pickled objects are never loaded.

use super::{
    archive::Zip,
    binary::{self, Kind, Packing, damaged, piece},
};
use crate::{
    data::{Invalid, require},
    io::{
        Result, Source,
        array::{Array, Column, File},
        limits::Budget,
        names,
    },
};

pub fn is_npy(start: &[u8]) -> bool {
    start.starts_with(b"\x93NUMPY")
}

pub fn read(path: &str, source: &Source, budget: &mut Budget) -> Result<File> {
    // Exdir calls every array data.npy, and names it by its folders.
    let name = match names::stem(path) {
        "data" if path.contains('/') => {
            let mut folders: Vec<&str> = names::folder(path).rsplit('/').skip(1).take(2).collect();
            folders.reverse();
            folders.join("/")
        }
        stem => stem.to_owned(),
    };
    Ok(match array(name, source, budget)? {
        Ok(array) => File::new("NumPy array", vec![array]),
        Err(why) => File::left_out(format!("It {why}.")),
    })
}

pub fn read_npz(source: &Source, budget: &mut Budget) -> Result<File> {
    let (mut zip, mut file) = (Zip::open(source)?, File::new("NumPy archive", Vec::new()));
    for (index, member) in zip.members() {
        let name = member.strip_suffix(".npy").unwrap_or(&member);
        let source = Source::new(name, zip.unpack(index, budget)?);
        match array(name.to_owned(), &source, budget)
            .map_err(|Invalid(why)| Invalid(format!("{why} The fault is in {name}.")))?
        {
            Ok(array) => file.arrays.push(array),
            Err(why) => file
                .warnings
                .push(format!("{name} was not read: it {why}.")),
        }
    }
    Ok(file)
}

/// How one element, or one field of a record, is stored.
#[derive(Clone, Copy)]
enum Element {
    Number(Packing),
    /// So many characters of this packing.
    Text(usize, Packing),
}

impl Element {
    /// Reads a type such as `<f8`, `|b1` or `<U12`.
    fn parse(code: &str) -> Option<Self> {
        let big_endian = code.starts_with('>');
        let (letter, size) = code.get(1..)?.split_at_checked(1)?;
        let size = usize::from(size.parse::<u16>().ok().filter(|&size| size > 0)?);
        let number = |kind| Packing::new(kind, size, big_endian).map(Self::Number);
        let text = |width| {
            Some(Self::Text(
                size,
                Packing::new(Kind::Unsigned, width, big_endian)?,
            ))
        };
        match letter {
            "f" => number(Kind::Float),
            "i" => number(Kind::Signed),
            "u" | "b" => number(Kind::Unsigned),
            "S" => text(1),
            "U" => text(4),
            _ => None,
        }
    }

    fn size(self) -> usize {
        match self {
            Self::Number(packing) => packing.size(),
            Self::Text(length, packing) => length * packing.size(),
        }
    }

    fn column<'a>(self, name: &str, items: impl Iterator<Item = &'a [u8]>) -> Column {
        match self {
            Self::Number(packing) => {
                Column::new(name, items.map(|item| packing.number(item)).collect())
            }
            Self::Text(_, packing) => {
                let letters = |item| {
                    packing
                        .numbers(item)
                        .into_iter()
                        .take_while(|&code| code > 0.0)
                };
                let text = |item| {
                    letters(item)
                        .filter_map(|code| char::from_u32(code as u32))
                        .collect::<String>()
                };
                Column::text(name, items.map(text).collect())
            }
        }
    }
}

/// The header: a Python dictionary with the type, the order and the shape.
struct Header {
    /// One nameless element, or the fields of a record. `None` for other types.
    fields: Option<Vec<(String, Element)>>,
    pickled: bool,
    /// The fastest axis first.
    shape: Vec<u64>,
}

impl Header {
    fn parse(text: &str) -> Option<Self> {
        let after = |key: &str| Some(text.rsplit_once(key)?.1.trim_start());
        let lengths = after("'shape':")?
            .strip_prefix('(')?
            .split_once(')')?
            .0
            .split(',');
        let lengths = lengths
            .map(|length| length.trim().trim_end_matches('L'))
            .filter(|length| !length.is_empty());
        let mut shape: Vec<u64> = lengths
            .map(|length| length.parse().ok())
            .collect::<Option<_>>()?;
        if !after("'fortran_order':")?.starts_with("True") {
            shape.reverse();
        }
        let descr = after("'descr':")?;
        let field = |entry: &str| match entry.split('\'').collect::<Vec<_>>()[..] {
            [_, name, _, code, end] if end.starts_with(')') => {
                Some((name.to_owned(), Element::parse(code)?))
            }
            _ => None,
        };
        let fields = match descr.strip_prefix("[(") {
            Some(list) => list.split_once(']')?.0.split(", (").map(field).collect(),
            None => Element::parse(descr.split('\'').nth(1)?)
                .map(|element| vec![(String::new(), element)]),
        };
        Some(Self {
            fields,
            pickled: descr.contains("'|O"),
            shape,
        })
    }
}

/// The array, or why it is not one to read.
pub fn array(
    name: String,
    source: &Source,
    budget: &mut Budget,
) -> Result<std::result::Result<Array, &'static str>> {
    let (offset, length): (u64, u64) = match piece(source, 0, 12)?[..] {
        [0x93, b'N', b'U', b'M', b'P', b'Y', 1, _, a, b, ..] => {
            (10, u16::from_le_bytes([a, b]).into())
        }
        [0x93, b'N', b'U', b'M', b'P', b'Y', 2 | 3, _, a, b, c, d] => {
            (12, u32::from_le_bytes([a, b, c, d]).into())
        }
        _ => return Err(damaged("it does not start as a NumPy array does")),
    };
    let text = piece(source, offset, length.min(1 << 20))?;
    let header = Header::parse(&String::from_utf8_lossy(&text))
        .ok_or_else(|| damaged("its header cannot be read"))?;
    let Some(fields) = header.fields else {
        return Ok(Err(match header.pickled {
            true => {
                "holds pickled Python objects, which are never loaded; save each array by itself \
                 with numpy.savez"
            }
            false => "holds neither plain numbers nor text",
        }));
    };
    let width: u64 = fields
        .iter()
        .map(|(_, element)| element.size() as u64)
        .sum();
    let (count, start) = (binary::count(&header.shape), offset + length);
    let (needed, there) = (
        count.saturating_mul(width),
        source.size().saturating_sub(start),
    );
    require!(
        needed <= there,
        "It is cut off or damaged: it declares {count} values, which take {needed} bytes, and has \
         {there}. Copy or save it again."
    );
    if !binary::is_wanted(&header.shape) {
        return Ok(Err(
            "has more than two dimensions, or is too large a matrix",
        ));
    }
    budget.values(count.saturating_mul(fields.len() as u64))?;
    budget.arrays(fields.len() as u64)?;
    let bytes = piece(source, start, needed)?;
    if let [(field, Element::Number(packing))] = &fields[..]
        && field.is_empty()
    {
        return binary::matrix(name, packing.numbers(&bytes), &header.shape, budget).map(Ok);
    }
    let (mut columns, mut at) = (Vec::new(), 0_u64);
    for (field, element) in &fields {
        let records = bytes.chunks_exact(usize::try_from(width).unwrap_or(usize::MAX));
        columns.push(element.column(
            field,
            records.map(|record| &record[at as usize..][..element.size()]),
        ));
        at += element.size() as u64;
    }
    Ok(Ok(Array { name, columns }))
}
