//! Exercises in which a law is refuted: the answer is a formula for each assertion variable.

use super::mark::{Evidence, Mark};
use super::verdict::{ILLUSTRATING_SECONDS, Referee, undecided};
use crate::entailment::general::{Verdict, decide};
use crate::explain::assertion::{Instances, Scene};
use crate::explain::{Refusal, Subject};
use crate::heap::{Assertion, Problem, Pure, Sequent};
use crate::report::describe_general;

/// The assertion variables of a law.
pub fn variables(subject: &Subject) -> Result<Vec<String>, Refusal> {
    let reading = subject.reading()?;
    if reading.is_formula || reading.sequent.variables.is_empty() {
        return Err(Refusal("a law is an entailment with an assertion variable, such as `P`".into()));
    }
    if matches!(reading.problem, Problem::Inductive(_) | Problem::Mixed(_)) {
        return Err(Refusal("a law to refute has no predicates and no sequences".into()));
    }
    Ok(reading.sequent.variables)
}

/// Marks the instances, each after the name of its variable.
pub fn refute(subject: &Subject, given: &[(String, String)]) -> Result<Mark, Refusal> {
    variables(subject)?;
    let (reading, referee) = (subject.reading()?, Referee::new(subject));
    let instances = match Instances::read(&reading.sequent, given) {
        Ok(instances) => instances,
        Err(problem) => return Ok(Mark::malformed(problem)),
    };
    let mut named = reading.sequent.clone();
    instances.put_into(&mut named.antecedent, &mut named.names);
    instances.put_into(&mut named.succedent, &mut named.names);
    let each = instances.each(&mut named.names);
    let concrete = Sequent { variables: Vec::new(), ..named.clone() };
    let evidence = |state: &_| Evidence::Scene {
        scene: Scene::new(&named, state, &each),
        about: Some(subject.text.clone()),
    };

    let converse = reading.converse.map(|_| concrete.converse());
    let mut open = None;
    for direction in [&concrete].into_iter().chain(&converse) {
        match decide(direction, &referee.subject("").budget()) {
            Verdict::Valid(_) => {}
            Verdict::Unknown(reason) => open = Some(describe_general(&reason, direction)),
            Verdict::Invalid(refuted) => {
                let mark = Mark::new(true, "With these instances the law fails, as this state shows.");
                return Ok(Mark { evidence: Some(evidence(refuted.state())), ..mark });
            }
        }
    }
    if let Some(reason) = open {
        return Err(undecided(&reason));
    }
    let left = Sequent { succedent: Assertion::Pure(Pure::Bool(false)), ..concrete };
    let (advice, example) =
        match decide(&left, &Subject { seconds: ILLUSTRATING_SECONDS, ..subject.clone() }.budget()) {
            Verdict::Valid(_) => (" No state fits its left side.", None),
            Verdict::Invalid(found) => {
                (" Here is a state that fits both sides.", Some(evidence(found.state())))
            }
            Verdict::Unknown(_) => ("", None),
        };
    Ok(Mark::wrong(format!("With these instances the law holds.{advice}"), example))
}
