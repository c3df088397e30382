//! What a student is told about an answer.

use serde::Serialize;
use tsify::Tsify;

use crate::explain::Refutation;
use crate::explain::assertion::{Figure, Scene};

#[derive(Serialize, Tsify)]
pub struct Mark {
    pub right: bool,
    /// Whether it is wrong in form alone. Saying so gives nothing away.
    pub malformed: bool,
    pub message: String,
    /// What shows that the message is so.
    #[tsify(optional)]
    pub evidence: Option<Evidence>,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Evidence {
    /// A countermodel of an entailment between symbolic heaps.
    Countermodel { countermodel: Refutation },
    /// A state, and the text that is worth evaluating in it.
    Scene { scene: Scene, about: Option<String> },
    /// A state in which predicates are evaluated.
    Figure { figure: Figure },
    /// The failing run of one triple or procedure of a text, by its place.
    Run { text: String, entry: usize },
}

impl Mark {
    pub fn new(right: bool, message: impl Into<String>) -> Mark {
        Mark { right, malformed: false, message: message.into(), evidence: None }
    }

    pub fn wrong(message: impl Into<String>, evidence: Option<Evidence>) -> Mark {
        Mark { evidence, ..Mark::new(false, message) }
    }

    pub fn malformed(message: impl Into<String>) -> Mark {
        Mark { malformed: true, ..Mark::new(false, message) }
    }

    /// `problem` is the reader's.
    pub fn unreadable(problem: &str) -> Mark {
        Mark::malformed(format!("That answer cannot be read: {problem}."))
    }
}

impl Evidence {
    /// The state without the formulas beside it, which would show a solution.
    pub fn alone(self) -> Evidence {
        match self {
            Evidence::Countermodel { countermodel } => {
                let countermodel =
                    Refutation { antecedent: String::new(), failures: Vec::new(), ..countermodel };
                Evidence::Countermodel { countermodel }
            }
            Evidence::Scene { scene, .. } => Evidence::Scene { scene, about: None },
            Evidence::Figure { figure } => {
                Evidence::Figure { figure: Figure { holds: None, fails: Vec::new(), ..figure } }
            }
            run @ Evidence::Run { .. } => run,
        }
    }
}
