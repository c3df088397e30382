//! Long lists, a page at a time.

use serde::Serialize;
use tsify::Tsify;

use crate::budget::Stop;

/// Part of a list.
#[derive(Serialize, Tsify)]
pub struct Page<T> {
    pub items: Vec<T>,
    /// How many items come before these.
    pub from: usize,
    /// The length of a full page.
    pub size: usize,
    pub more: bool,
    /// The length of the whole list, if that is known.
    pub total: Option<String>,
}

impl<T> Page<T> {
    /// The page that starts at `from`, of a list that is at hand.
    pub(super) fn of(list: impl ExactSizeIterator<Item = T>, from: usize, size: usize) -> Page<T> {
        let total = list.len();
        let from = if from < total { from } else { 0 };
        let items = list.skip(from).take(size).collect();
        Page { items, from, size, more: from + size < total, total: Some(total.to_string()) }
    }

    pub(super) fn map<U>(self, view: impl FnMut(T) -> U) -> Page<U> {
        let Page { items, from, size, more, total } = self;
        Page { items: items.into_iter().map(view).collect(), from, size, more, total }
    }

    pub(super) fn try_map<U>(self, view: impl FnMut(T) -> Result<U, Stop>) -> Result<Page<U>, Stop> {
        let Page { items, from, size, more, total } = self.map(view);
        Ok(Page { items: items.into_iter().collect::<Result<_, _>>()?, from, size, more, total })
    }
}
