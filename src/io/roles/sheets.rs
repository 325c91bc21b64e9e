//! The tables that lie beside a recording: one of events, and one with a row per cell. They are told
//! apart first, so that no target is taken for a path and no onset for a spike.

use super::pool::Item;
use crate::io::names;

pub const ONSET: &str = "onset onsets onsettime start starttime tstart begin";
/// An events table has an onset and at least one of these.
const ABOUT_EVENTS: &str = "phase trialtype eventtype object target* response* success correct";
/// A table of cells names them, and has at least one of these.
pub const REGION: &str = "region brainregion area brainarea structure";
pub const WIRE: &str = "wire microwire";

/// The last part of a column's name, run together and without its unit.
pub fn plain_name(item: &Item) -> String {
    let words = item
        .leaf
        .iter()
        .enumerate()
        .filter(|(at, word)| *at == 0 || names::unit(word).is_none());
    words.map(|(_, word)| word.as_str()).collect()
}

pub fn called<'s, 'a>(sheet: &'s [Item<'a>], vocabulary: &str) -> Option<&'s Item<'a>> {
    vocabulary.split(' ').find_map(|entry| {
        sheet
            .iter()
            .find(|item| names::is_among(&plain_name(item), entry))
    })
}

/// What holds a table together: the array of named columns, or the struct around plain arrays.
pub fn table_name<'a>(item: &Item<'a>) -> &'a str {
    let name = item.array.name.as_str();
    if item.column.name.is_empty() {
        name.rsplit_once(['.', '/'])
            .map_or("", |(parent, _)| parent)
    } else {
        name
    }
}

#[derive(Default)]
pub struct Sheets<'a> {
    pub events: Vec<Vec<Item<'a>>>,
    pub cells: Vec<Vec<Item<'a>>>,
}

impl<'a> Sheets<'a> {
    /// Takes these tables' columns out of `items`.
    pub fn take_from(items: &mut Vec<Item<'a>>) -> Self {
        let (mut sheets, mut tables) = (Self::default(), Vec::<Vec<Item>>::new());
        for item in items.drain(..) {
            match tables.last_mut().filter(|table| {
                table[0].shares_file(&item) && table_name(&table[0]) == table_name(&item)
            }) {
                Some(table) => table.push(item),
                None => tables.push(vec![item]),
            }
        }
        for mut table in tables {
            let has = |vocabulary| called(&table, vocabulary).is_some();
            let name = table.iter().find(|item| names::is_identifier(&item.leaf));
            let (key, list) = if has(ABOUT_EVENTS) && !has("x posx") {
                (called(&table, ONSET), &mut sheets.events)
            } else {
                (
                    name.filter(|_| (has(REGION) || has(WIRE)) && !has("time* *time *times t")),
                    &mut sheets.cells,
                )
            };
            // Loose variables of other lengths, such as the tracking in the same MAT file, are no part of it.
            if let Some(rows) = key.map(Item::len) {
                list.push(table.extract_if(.., |item| item.len() == rows).collect());
            }
            items.extend(table);
        }
        sheets
    }
}
