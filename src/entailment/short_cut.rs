//! The short cuts of the searches, which tests count to see that their inputs reach each one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ShortCut {
    Frame,
    Joining,
    Counting,
    Guess,
    LazyAgreement,
    Reading,
    Forced,
    SpellingOut,
    WatchedGuess,
    ChoosingFirst,
    SoughtAddresses,
    ShortArrays,
    Slopes,
    Ends,
    Narrowing,
}

#[cfg(test)]
thread_local! {
    pub static TAKEN: std::cell::RefCell<std::collections::BTreeSet<ShortCut>> = Default::default();
}

#[inline]
pub fn taken(_short_cut: ShortCut) {
    #[cfg(test)]
    TAKEN.with_borrow_mut(|taken| taken.insert(_short_cut));
}
