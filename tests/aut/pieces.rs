//! Random files, with numbers of every length and line ends anywhere in a piece.

use taumin::MAX_STATES;
use taumin_testkit::{Choices, for_seeds, runs_all_seeds};

use crate::{Step, read, written};

fn any_state(choices: &mut Choices) -> u32 {
    let bound = 10_u64.pow(choices.within(1..=10)).min(MAX_STATES.into()) as u32;
    if choices.one_in(8) { bound - 1 } else { choices.below(bound) }
}

/// Labels that look like the rest of a line, and differ in one byte only. Some span many blocks.
fn any_label(choices: &mut Choices) -> String {
    let longest = choices.pick(&[70, 70, 70, 300, 1200]);
    let mut label = "(1,2), 9".repeat(150)[..choices.within(1..=longest) as usize].to_owned();
    let at = choices.below(label.len() as u32) as usize;
    label.replace_range(at..=at, choices.pick(&["x", "y", "\0"]));
    label
}

fn any_file(choices: &mut Choices, lines: u32, labels: u32) -> (String, Vec<Step>) {
    let labels: Vec<_> = (0..labels).map(|_| any_label(choices)).collect();
    let mut text = format!("des (0,{lines},{MAX_STATES})\n");
    let mut steps = Vec::new();
    for _ in 0..lines {
        let (source, target) = (any_state(choices), any_state(choices));
        let label = &labels[choices.below(labels.len() as u32) as usize];
        let gap = choices.pick(&["", "", "", " ", " ", "  "]);
        let end = choices.pick(&["\n", "\n", "\n", "\r\n", "\r\n", "\r", " \n\n"]);
        text += &format!("({source},{gap}\"{label}\",{gap}{target}){end}");
        steps.push((source, label.clone(), target));
    }
    (text, steps)
}

#[test]
fn every_line_is_read_as_it_was_made() {
    for_seeds(150, |choices| {
        let (text, steps) = any_file(choices, 100, 4);
        assert_eq!(read(text).unwrap().steps, steps);
    });
}

#[test]
fn full_pieces_and_more_labels_than_the_cache_holds() {
    let (text, steps) = any_file(&mut Choices::seeded(1), 35_000, 9_000);
    assert!(read(&text).unwrap().steps == steps);
    let lines =
        steps.iter().map(|(source, label, target)| format!("({source},\"{label}\",{target})\n"));
    let plain = format!("des (0,35000,{MAX_STATES})\n") + &lines.collect::<String>();
    assert!(
        written(&taumin::aut::Reader::new().read(text.as_bytes()).unwrap()) == plain.as_bytes()
    );
}

/// A space before each line keeps it from the fast path, and changes neither meaning nor message.
#[test]
fn the_fast_path_and_the_grammar_agree_on_damaged_files() {
    let mut refused = 0;
    for_seeds(500, |choices| {
        let mut text = any_file(choices, 12, 2).0.into_bytes();
        let at = choices.within(30..=text.len() as u32 - 1) as usize;
        text[at] = choices.pick(b"(),\" \t\r\n09/:x\x00\xb9");
        let indent = |(at, &byte): (usize, &u8)| match byte {
            b'\n' => vec![byte, b' '],
            b'\r' if text.get(at + 1) != Some(&b'\n') => vec![byte, b' '],
            _ => vec![byte],
        };
        let mut indented: Vec<_> = text.iter().enumerate().flat_map(indent).collect();
        indented.pop_if(|_| text.ends_with(b"\n") || text.ends_with(b"\r"));
        let outcome = read(&text);
        refused += u32::from(outcome.is_err());
        assert_eq!(outcome, read(indented));
    });
    assert!(!runs_all_seeds() || refused > 100);
}
