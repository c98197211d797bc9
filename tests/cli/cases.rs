//! Small inputs of kinds that have broken other tools.

use std::fs;

use taumin_testkit::Choices;

use crate::{Scratch, source_path};

struct Case {
    text: String,
    options: String,
    states: String,
    /// `-` where the number is not canonical.
    transitions: String,
}

fn cases() -> Vec<Case> {
    let read = |name: &str| fs::read_to_string(source_path("tests/cases").join(name)).unwrap();
    let case = |row: &str| {
        let fields: Vec<_> = row.split('\t').map(String::from).collect();
        let [file, options, states, transitions] = fields.try_into().unwrap();
        Case { text: read(&file), options, states, transitions }
    };
    let cases: Vec<_> = read("expected.tsv").lines().skip(1).map(case).collect();
    assert_eq!(cases.len(), 17);
    cases
}

#[test]
fn each_has_its_expected_quotient_and_is_equivalent_to_it() {
    let scratch = Scratch::new();
    for Case { text, options, states, transitions } in cases() {
        scratch.write("in.aut", &text);
        for engine in ["auto", "jgkw"] {
            scratch.run(&format!("reduce --engine {engine} {options} in.aut out.aut")).output();
            let quotient = scratch.read("out.aut");
            let lines = (quotient.lines().count() - 1).to_string();
            assert!(
                quotient.starts_with(&format!("des (0,{lines},{states})\n")),
                "{options} {text}"
            );
            assert!(transitions == "-" || transitions == lines, "{options} {text}");
        }
        for files in ["in.aut out.aut", "out.aut in.aut"] {
            assert_eq!(scratch.run(&format!("compare {options} {files}")).output(), "true\n");
        }
    }
}

/// Which label comes last, or which transition comes twice, must never matter.
#[test]
fn neither_order_nor_repetition_of_lines_shows() {
    let (scratch, mut choices) = (Scratch::new(), Choices::seeded(0));
    for Case { text, options, .. } in cases() {
        let reduce = |text: &str| {
            scratch.write("in.aut", text);
            scratch.run(&format!("reduce {options} in.aut")).output()
        };
        let expected = reduce(&text);
        let mut lines: Vec<_> = text.lines().collect();
        let header: Vec<_> = lines.remove(0).split(',').collect();
        lines.extend(lines.clone());
        for _ in 0..3 {
            choices.shuffle(&mut lines);
            let text = format!("{},{},{}\n{}", header[0], lines.len(), header[2], lines.join("\n"));
            assert_eq!(reduce(&text), expected, "{options} {text}");
        }
    }
}
