//! A list whose tails are shared, so that a call of P costs only what it changes.

use std::rc::Rc;

pub struct List<T>(Option<Rc<(T, List<T>)>>);

impl<T> List<T> {
    pub fn prepend(&self, head: T) -> List<T> {
        List(Some(Rc::new((head, self.clone()))))
    }

    /// The list with the items put in front one by one, so that the last comes first.
    pub fn prepend_all(&self, items: impl IntoIterator<Item = T>) -> List<T> {
        items.into_iter().fold(self.clone(), |list, item| List(Some(Rc::new((item, list)))))
    }

    pub fn head(&self) -> Option<&T> {
        self.0.as_ref().map(|node| &node.0)
    }

    /// All but the head; the empty list is its own tail.
    pub fn tail(&self) -> &List<T> {
        self.0.as_ref().map_or(self, |node| &node.1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        std::iter::successors(self.0.as_deref(), |node| node.1.0.as_deref()).map(|node| &node.0)
    }

    /// The items that were put in front of `older` to make this list, the first of them first.
    pub fn since<'a>(&'a self, older: &List<T>) -> Vec<&'a T> {
        let is_older = |list: &List<T>| list.0.as_ref().map(Rc::as_ptr) == older.0.as_ref().map(Rc::as_ptr);
        let tails = std::iter::successors(Some(self), |list| Some(list.tail()));
        let mut items: Vec<&T> = tails.take_while(|list| !is_older(list)).map_while(List::head).collect();
        items.reverse();
        items
    }

    /// All the items, in the order in which they were put in front.
    pub fn oldest_first(&self) -> Vec<&T> {
        self.since(&List::default())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List(None)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        List(self.0.clone())
    }
}

/// Frees in a loop: a long list would overflow the stack by recursion.
impl<T> Drop for List<T> {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some((_, mut tail)) = next.and_then(Rc::into_inner) {
            next = tail.0.take();
        }
    }
}
