use super::tree::Standing;
use super::*;
use crate::explain::Subject;

const APPEND: &str = "lseg(s,x,y) * list(t,y) |- list(s ++ t, x)";

fn script(steps: &str) -> Vec<String> {
    steps.split(';').filter(|step| !step.is_empty()).map(String::from).collect()
}

fn after(text: &str, steps: &str) -> ProofTree {
    tree(&Subject::of(text), &script(steps)).expect(text)
}

#[test]
fn a_proof_in_words_is_checked_and_marks_its_hypothesis() {
    let steps = "induct 1; match 1 with 1; use 4 1; unfold 3; fold 1 by 1; fold 1 by 2; match 1 with 1; match 1 with 1";
    let almost = after(APPEND, steps);
    assert_eq!((almost.status, almost.open, almost.misfit), (Standing::Open, 1, None));
    let proved = after(APPEND, &format!("{steps}; match 1 with 1"));
    assert_eq!(proved.status, Standing::Proved);
    assert_eq!(proved.rows.iter().filter_map(|row| row.uses).collect::<Vec<_>>(), [0]);
}

#[test]
fn a_wrong_step_leaves_a_false_goal_with_its_countermodel() {
    let (text, steps) = ("list(x) * list(y) |- list(y) * list(x)", "match 1 with 1");
    assert_eq!(after(text, steps).status, Standing::False);
    let figure = goal(&Subject::of(text), &script(steps), 1).unwrap().countermodel.unwrap();
    assert_eq!((figure.holds.as_deref(), figure.fails.len()), (Some("list(y)"), 1));
}

#[test]
fn steps_stop_at_the_first_that_does_not_fit() {
    let lemma = r#"lemma {"names":[],"left":{"exists":[],"facts":[],"parts":[{"kind":"Cell","arguments":[]}]},"frame":[],"right":[]}"#;
    let stray = r#"{"Split":{"fact":{"Number":{"Compare":[[[[99,"1"]],"0"],"Eq",[[],"0"]]}}}}"#;
    for bad in [
        "unfold 9",
        "unfold 0",
        "1: induct 1",
        "99: unfold 1",
        "use 1",
        "\"Leaf\"",
        "{",
        "fold 1 by 3",
        lemma,
        stray,
    ] {
        let tree = after(APPEND, &format!("induct 1;{bad};match 1 with 1"));
        assert_eq!(
            (tree.applied, tree.misfit.as_deref()),
            (1, Some("Step 2 does not fit this text.")),
            "{bad}"
        );
    }
}

#[test]
fn a_lemma_has_to_be_proved_and_cannot_use_itself() {
    let absurd = r#"lemma {"names":[],"left":{"exists":[],"facts":[],"parts":[]},"frame":[],"right":[]}"#;
    let used = after("ls(x,y) |- emp", &format!("{absurd}; 1: use"));
    assert_eq!((used.applied, used.status), (2, Standing::False));
    assert_eq!(after("ls(x,y) |- emp", &format!("{absurd}; 1: use; 2: use")).applied, 2);
}

#[test]
fn the_search_and_its_hints_prove_valid_lemmas() {
    let text = include_str!("../../../tests/corpus/lemmas.sli");
    let entries = crate::syntax::entries(text).filter(|entry| entry.expected == Some(true));
    for entry in entries.step_by(if crate::testing::rounds(1) > 1 { 1 } else { 6 }) {
        let subject = &Subject::of(&(entry.preamble(text) + &text[entry.span.clone()]));
        let steps = found(subject).expect(&subject.text).steps;
        let shown = tree(subject, &steps).unwrap();
        assert_eq!(shown.status, Standing::Proved, "{}", subject.text);
        shown.rows.iter().for_each(|row| drop(goal(subject, &steps, row.node).unwrap()));
        assert!(latex(subject, &steps).unwrap().contains("To prove"));

        let mut steps = Vec::new();
        while let Some(node) = work::Work::new(subject, &steps).unwrap().open().unwrap().first() {
            assert!(steps.len() < 200, "the hints for {} do not end", subject.text);
            steps.push(
                hint(subject, &steps, *node).unwrap_or_else(|why| panic!("{}: {why:?}", subject.text)).step,
            );
        }
        assert_eq!(tree(subject, &steps).unwrap().status, Standing::Proved, "{}", subject.text);
    }
}
