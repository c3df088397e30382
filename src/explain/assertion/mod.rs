//! The views of what P does not decide: any connectives, laws, equivalences, lone formulas and predicates.

mod calls;
mod figure;
mod instances;
mod judgement;
mod reasons;
mod scene;
mod sentences;
#[cfg(test)]
mod tests;
mod tree;

pub use self::figure::{Figure, Figures, Sitter, figures};
pub use self::instances::Instances;
pub use self::judgement::{Judgement, Questions, confirmation, judgement, model_judgement, questions};
pub use self::reasons::{Argument, argument};
pub use self::scene::{Gallery, Scene, gallery};
pub use self::tree::{Evaluation, Sketch, Subformula, evaluation};
