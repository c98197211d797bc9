//! What formulas look like, and how they behave at the extremes.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use taumin::Equivalence::{Branching, DpBranching, DpWeak, Strong, Weak};
use taumin::{MAX_FORMULA_BYTES, NoFormula, Options, Progress, Stage, TAU};
use taumin_testkit::families::{self, DINING};
use taumin_testkit::formula::{Formula, Question, check_formula};
use taumin_testkit::{Choices, System};

use crate::{A, B, C, explain, system};

/// The formula, with `a`, `b` and `c` for the labels.
fn text(first: &System, second: &System, question: Question) -> String {
    let comparison = question.ask(first, second, true).unwrap();
    let text = comparison.formula().unwrap();
    check_formula(text, first, second, &question);
    text.replace("\"1\"", "a").replace("\"2\"", "b").replace("\"3\"", "c")
}

#[test]
fn a_late_choice_against_an_early_one() {
    let late = system(&[(0, A, 1), (1, B, 2), (1, C, 2)]);
    let early = system(&[(0, A, 1), (1, B, 3), (0, A, 2), (2, C, 3)]);
    assert_eq!(text(&early, &late, Question::new(Strong, false)), "<a>!<b>true");
    assert_eq!(text(&early, &late, Question::new(Branching, false)), "<tau*><a>!<tau*><b>true");
    assert_eq!(text(&early, &late, Question::new(Weak, false)), "<tau*><a><tau*>!<tau*><b>true");
}

#[test]
fn divergence_is_a_fixpoint() {
    let (spinning, resting) = (system(&[(0, TAU, 0)]), system(&[]));
    for equivalence in [DpBranching, DpWeak] {
        let question = Question::new(equivalence, false);
        assert_eq!(text(&spinning, &resting, question), "<tau*>(nu X.<tau>X)");
    }
    let steps = [(0, A, 1), (1, TAU, 1), (0, TAU, 2), (2, TAU, 2), (2, A, 3), (0, TAU, 0)];
    assert_eq!(
        text(&system(&steps), &system(&steps[..5]), Question::new(DpBranching, false)),
        "<tau*>(nu X1.(<tau>X1 && <tau*><a><tau*>(nu X.<tau>X)))"
    );
}

#[test]
fn the_fragments_leave_out_what_an_equivalence_does_not_preserve() {
    let depth = |text, equivalence, rooted| Formula::parse(text).depth(equivalence, rooted);
    assert_eq!(depth("<a>true", Branching, false), None);
    assert_eq!(depth("<a>true", Branching, true), Some(1));
    assert_eq!(depth("<a>true", Weak, true), None);
    assert_eq!(depth("<tau*><tau>true", Branching, false), None);
    assert_eq!(depth("<tau*>(<a>true && <b>true)", Branching, false), None);
    assert_eq!(depth("<tau*><a>!<tau*><b>true", Branching, false), Some(2));
    assert_eq!(depth("<tau*><a>!<tau*><b>true", Weak, false), None);
    assert_eq!(depth("<tau*>(nu X.<tau>X)", Branching, false), None);
    assert_eq!(depth("<tau*>(nu X.(<tau>X && !<tau*><a>true))", DpWeak, false), None);
}

#[test]
fn one_changed_transition_in_a_protocol_takes_two_lines_at_most() {
    let (protocol, choices) = (DINING.system(6), &mut Choices::seeded(1));
    for question in Question::all().flat_map(|question| [question; 4]) {
        let mut changed = protocol.clone();
        let position = choices.below(changed.transitions.len() as u32) as usize;
        changed.transitions[position].label = 99;
        let text = text(&protocol, &changed, question);
        assert!(text.len() <= 200, "{text}");
    }
}

fn chain(length: u32) -> System {
    system(&(0..length).map(|state| (state, A, state + 1)).collect::<Vec<_>>())
}

#[test]
fn a_difference_after_100_000_steps_needs_no_stack() {
    let compare = || {
        let (short, long) = (chain(100_000), chain(100_001));
        for (equivalence, step) in [(Strong, "<\"1\">"), (Weak, "<tau*><\"1\">")] {
            let expected = step.repeat(100_001) + "true";
            assert!(explain(&long, &short, equivalence).formula() == Ok(&expected));
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(compare).unwrap().join().unwrap();
}

/// Level k has states x, y and z, which have `a` steps to two each of those on level k - 1.
fn three_rails(levels: u32, initial_state: u32) -> System {
    let mut rails = System { initial_state, ..System::new(3 * levels + 3, &[]) };
    for state in 0..3 * levels {
        let below = state / 3 * 3 + 3;
        (1..3).for_each(|offset| rails.add(state, A, below + (state + offset) % 3));
    }
    (0..3).for_each(|rail| rails.add(3 * levels + rail, B + rail, 3 * levels + rail));
    rails
}

#[test]
fn a_formula_that_doubles_with_each_level_is_never_written_out() {
    let question = Question::new(Strong, false);
    text(&three_rails(5, 0), &three_rails(5, 1), question);
    let [first, second] = [0, 1].map(|start| three_rails(200, start).to_lts().unwrap());
    let options = question.setup.options().formula(true).memory_limit(1 << 20);
    let comparison = taumin::compare(&first, &second, &options).unwrap();
    assert_eq!((comparison.equivalent(), comparison.formula()), (false, Err(NoFormula::TooLarge)));
}

#[test]
fn past_the_limit_the_verdict_stands() {
    // Sixteen modalities, and `true`.
    for (excess, expected) in [(0, Ok(MAX_FORMULA_BYTES - 12)), (1, Err(NoFormula::TooLarge))] {
        let [mut long, short] = [16, 15].map(|length| chain(length).to_lts().unwrap());
        long.set_label_name(A, "a".repeat(MAX_FORMULA_BYTES / 16 - 3 + excess)).unwrap();
        let options = Options::new().equivalence(Strong).formula(true);
        let comparison = taumin::compare(&long, &short, &options).unwrap();
        assert!(!comparison.equivalent());
        assert_eq!(comparison.formula().map(str::len), expected);
    }
}

/// The question, with the search for the least depth given up soon.
fn hurried(mut question: Question) -> Question {
    question.setup.hooks.tiny_formula_budget = true;
    question
}

#[test]
fn past_the_effort_there_is_still_a_formula() {
    for length in [99, 100_000] {
        let question = hurried(Question::new(Branching, false));
        let comparison = question.ask(&chain(length + 1), &chain(length), true).unwrap();
        let expected = "<tau*><\"1\">".repeat(length as usize + 1) + "true";
        assert!(comparison.formula() == Ok(&expected));
    }
}

#[test]
fn splitters_tell_neighbouring_members_of_each_family_apart() {
    for (family, question) in families::all().flat_map(|f| Question::all().map(move |q| (f, q))) {
        let size = family.size_for(30);
        let [first, second] = [size + 1, size].map(|size| family.system(size));
        if !question.ask(&first, &second, false).unwrap().equivalent() {
            text(&first, &second, hurried(question));
        }
    }
}

#[test]
fn a_deep_difference_behind_many_answers_has_a_formula_of_linear_length() {
    for (name, size, modalities) in [("lossy-queue", 300, 600), ("comb", 20_000, 20_001)] {
        let [first, second] = [size, size - 1].map(|n| families::named(name).unwrap().system(n));
        let [first, second] = [first, second].map(|system| system.to_lts().unwrap());
        for Question { setup, rooted } in Question::all().map(hurried) {
            let options = setup.options().rooted(rooted).formula(true).memory_limit(32 << 20);
            let comparison = taumin::compare(&first, &second, &options).expect(name);
            let length = comparison.formula().expect(name).len();
            assert!(
                length <= modalities * "<tau*><\"1\">".len() + 40,
                "{name}: {length} {setup:?}"
            );
        }
    }
}

#[test]
fn nothing_is_explained_unless_asked() {
    for asked in [false, true] {
        let explained = AtomicBool::new(false);
        let watch = |progress: Progress| {
            explained.fetch_or(progress.stage == Stage::Explain, Relaxed);
            ControlFlow::Continue(())
        };
        let [long, short] = [3, 2].map(|length| chain(length).to_lts().unwrap());
        taumin::compare(&long, &short, &Options::new().formula(asked).progress(&watch)).unwrap();
        assert_eq!(explained.into_inner(), asked);
    }
}
