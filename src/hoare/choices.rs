//! Which division each call takes, where several fit.

/// The divisions of one execution are counted in the order in which it makes them.
#[derive(Default)]
pub struct Choices {
    /// For the first divisions, how many that fit are passed over. Without a plan, none is looked for beyond the first.
    plan: Option<Vec<usize>>,
    /// For each division so far, whether a later one would have fitted too.
    has_more: Vec<bool>,
    /// Whether a call has made a choice among too many to try.
    pub has_guessed: bool,
}

impl Choices {
    pub fn planned(plan: Vec<usize>) -> Choices {
        Choices { plan: Some(plan), ..Choices::default() }
    }

    /// Starts another execution with the same plan.
    pub fn restart(&mut self) {
        (self.has_more, self.has_guessed) = (Vec::new(), false);
    }

    /// Of the divisions that fit next: the place of the one to take, and how many are worth finding.
    pub fn next(&self) -> (usize, usize) {
        let Some(plan) = &self.plan else { return (0, 1) };
        let place = plan.get(self.has_more.len()).copied().unwrap_or_default();
        (place, place + 2)
    }

    pub fn record(&mut self, found: usize) {
        self.has_more.push(found > self.next().0 + 1);
    }

    /// The plans that go on from this one. From the empty plan, these lead to each way of choosing just once.
    pub fn successors(&self) -> impl Iterator<Item = Vec<usize>> {
        let plan = self.plan.as_deref().unwrap_or_default();
        let open = (plan.len().saturating_sub(1)..self.has_more.len()).filter(|place| self.has_more[*place]);
        open.rev().map(|place| {
            let mut next = plan.to_vec();
            next.resize(place + 1, 0);
            next[place] += 1;
            next
        })
    }
}
