//! Small inputs of kinds that have broken other tools.

use std::fs;

use taumin_testkit::Choices;

use crate::{Run, Scratch, source_path};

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
    assert_eq!(cases.len(), 23);
    cases
}

/// The output of a run whose only warning, if any, is the one for both spellings of `i`.
#[track_caller]
fn output(mut run: Run) -> String {
    run.stderr = run.stderr.lines().filter(|line| !line.contains("both `i` and")).collect();
    run.output()
}

#[test]
fn each_has_its_expected_quotient_and_is_equivalent_to_it() {
    let scratch = Scratch::new();
    for Case { text, options, states, transitions } in cases() {
        scratch.write("in.aut", &text);
        for engine in ["auto", "jgkw"] {
            output(scratch.run(&format!("reduce --engine {engine} {options} in.aut out.aut")));
            let quotient = scratch.read("out.aut");
            let lines = (quotient.lines().count() - 1).to_string();
            assert!(
                quotient.starts_with(&format!("des (0,{lines},{states})\n")),
                "{options} {text}"
            );
            assert!(transitions == "-" || transitions == lines, "{options} {text}");
        }
        for files in ["in.aut out.aut", "out.aut in.aut"] {
            assert_eq!(output(scratch.run(&format!("compare {options} {files}"))), "true\n");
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
            output(scratch.run(&format!("reduce {options} in.aut")))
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

/// Runs the command among the cases.
fn run(arguments: &str) -> Run {
    let mut command = Scratch::new().command(arguments);
    command.current_dir(source_path("tests/cases")).output().unwrap().into()
}

#[test]
fn a_bar_in_a_string_separates_nothing() {
    assert_eq!(run("compare bar-order-1.aut bar-order-2.aut").stdout, "false\n");
}

#[test]
fn the_advice_on_two_dialects_works() {
    let compare = |options| run(&format!("compare {options} i-quoted.aut tau-quoted.aut"));
    for (options, advice) in [("", "--tau i"), ("--internal i", "--tau tau")] {
        let Run { stdout, stderr, .. } = compare(options.to_owned());
        assert!(stdout == "false\n" && stderr.contains(&format!("({advice})")), "{stderr}");
        assert_eq!(compare(format!("{options} {advice}")).output(), "true\n");
    }
}

#[test]
fn a_chosen_spelling_gets_a_warning_only_where_it_is_written() {
    let Run { stdout, stderr, .. } = run("reduce --tau G cadp-without-i.aut");
    assert!(stdout.contains("\"tau\"") && stderr.contains("--internal i"), "{stderr}");
    assert!(run("reduce --tau G --internal i cadp-without-i.aut").output().contains("(0,i,1)"));
    run("reduce --tau G,A,B cadp-without-i.aut").output();
    run("info --tau G cadp-without-i.aut").output();
}
