//! The cases of a call, a page at a time. Those that `heapfold steps` prints come first, and the rest are all pruned.

use super::impossible::CLASHES_IN_A_LINE;
use super::numbering::{index, int};
use super::tree::{Position, Tree, print_path};
use crate::budget::Stop;
use crate::entailment::translation::Node;
use crate::explain::Page;
use crate::presburger::Int;

const CASES_A_PAGE: usize = 12;

pub struct ListedCase {
    /// Its place in the list.
    pub place: usize,
    /// The last number of its path.
    pub number: Int,
    pub node: Node,
}

impl ListedCase {
    pub fn path(&self, parent: &Position) -> String {
        print_path(&[parent.path(), vec![self.number.clone()]].concat())
    }
}

/// The number of the case at a place in a call's list.
fn case_at(listed: &[Int], place: usize) -> Int {
    listed.get(place).cloned().unwrap_or_else(|| {
        listed.iter().fold(
            int(place - listed.len()),
            |case, taken| if *taken <= case { case + Int::ONE } else { case },
        )
    })
}

pub fn place_of(listed: &[Int], case: &Int) -> Option<usize> {
    listed.binary_search(case).map_or_else(|before| index(&(case + int(listed.len() - before))), Some)
}

/// Where the page with `place` starts. The unlisted cases start a page of their own.
fn page_start(place: usize, listed: usize) -> usize {
    let first = if place < listed { 0 } else { listed };
    place - (place - first) % CASES_A_PAGE
}

impl Tree {
    /// The numbers of the cases that are printed, and how many cases there are in all.
    pub fn listed(&mut self, path: &[Int]) -> Result<(Vec<Int>, Int), Stop> {
        let Some(position) = self.at(path)? else { return Ok(Default::default()) };
        let count = position.cursor.node().call.case_count();
        let listed = &position.cursor.branches(position.unfolding)?.listed;
        Ok((listed.iter().map(|(case, _)| case.clone()).collect(), count))
    }

    /// The cases at these places of the list, as far as there are any.
    fn cases_at(
        &mut self,
        path: &[Int],
        places: impl Iterator<Item = usize>,
    ) -> Result<Vec<ListedCase>, Stop> {
        let (listed, mut cases) = (self.listed(path)?.0, Vec::new());
        let Some(position) = self.at(path)? else { return Ok(cases) };
        for place in places {
            let number = case_at(&listed, place);
            let node = position.unfolding.child(position.cursor.node(), &number)?;
            cases.extend(node.map(|node| ListedCase { place, number, node }));
        }
        Ok(cases)
    }

    /// The cases on the page that has `place`, and whether all after them are pruned.
    pub fn cases(&mut self, path: &[Int], place: usize) -> Result<(Page<ListedCase>, bool), Stop> {
        let (listed, count) = self.listed(path)?;
        let from = if int(place) < count { page_start(place, listed.len()) } else { 0 };
        let end = if from < listed.len() { listed.len() } else { index(&count).unwrap_or(usize::MAX) };
        let end = end.min(from.saturating_add(CASES_A_PAGE));
        let items = self.cases_at(path, from..end)?;
        let page =
            Page { items, from, size: CASES_A_PAGE, more: int(end) < count, total: Some(count.to_string()) };
        Ok((page, end >= listed.len()))
    }

    /// The first of the cases that cannot happen. None is set apart in the exact view, or under a pruned call.
    pub fn impossible_cases(&mut self, path: &[Int]) -> Result<Page<ListedCase>, Stop> {
        let Some(possible) = self.possible_places(path)? else { return Ok(Page::of([].into_iter(), 0, 0)) };
        let total = self.listed(path)?.1 - int(possible.len());
        let places = (0..).filter(|place| possible.binary_search(place).is_err()).take(CLASHES_IN_A_LINE);
        let items = self.cases_at(path, places)?;
        let more = int(items.len()) < total;
        Ok(Page { items, from: 0, size: CLASHES_IN_A_LINE, more, total: Some(total.to_string()) })
    }

    /// The page that starts at `from` of the cases that [`Tree::impossible_cases`] does not set apart.
    pub fn shown_cases(&mut self, path: &[Int], from: usize) -> Result<Page<ListedCase>, Stop> {
        let Some(possible) = self.possible_places(path)? else { return Ok(self.cases(path, from)?.0) };
        let Page { items, from, size, more, total } = Page::of(possible.into_iter(), from, CASES_A_PAGE);
        Ok(Page { items: self.cases_at(path, items.into_iter())?, from, size, more, total })
    }

    /// The places of the cases that can happen, if the others are to be set apart.
    fn possible_places(&mut self, path: &[Int]) -> Result<Option<Vec<usize>>, Stop> {
        let exact = self.subject.exact;
        let Some(position) = self.at(path)?.filter(|at| !exact && !at.cursor.node().is_pruned()) else {
            return Ok(None);
        };
        let listed = &position.cursor.branches(position.unfolding)?.listed;
        Ok(Some((0..listed.len()).filter(|place| !listed[*place].1.is_pruned()).collect()))
    }
}
