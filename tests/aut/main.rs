//! The reader, the writer and `info`, through the Rust API.

mod dialects;
mod info;
mod labels;
mod pieces;
#[cfg(target_os = "linux")]
mod pipes;
mod refusals;
mod writing;

use std::cell::RefCell;

use taumin::aut::{Internal, Reader};
use taumin::{ErrorKind, Hooks, Lts, Options, TAU};

/// A transition with its label's name, a character for each byte, or [`INTERNAL`].
type Step = (u32, String, u32);

const INTERNAL: &str = "<internal>";

#[derive(Debug, PartialEq)]
struct Contents {
    initial_state: u32,
    states: u32,
    steps: Vec<Step>,
    warnings: Vec<String>,
}

type Outcome = Result<Contents, (ErrorKind, String)>;

/// Each path through the reader and the writer.
fn all_options() -> impl Iterator<Item = Options<'static>> {
    let options = |(tiny_chunks, portable, threads)| {
        Options::new().threads(threads).hooks(Hooks { tiny_chunks, portable, ..Hooks::default() })
    };
    [(false, false, 1), (true, false, 1), (true, true, 1), (true, false, 3), (false, true, 2)]
        .into_iter()
        .map(options)
}

fn steps_of(lts: &Lts) -> Vec<Step> {
    let name = |label| match label {
        TAU => INTERNAL.into(),
        _ => lts.label_name(label).unwrap().iter().copied().map(char::from).collect(),
    };
    lts.transitions().map(|step| (step.source, name(step.label), step.target)).collect()
}

/// Reads `text` on every path, all of which must agree.
fn read_with(reader: Reader, text: impl AsRef<[u8]>) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &text).unwrap();
    let file_name = format!("{}: ", file.path().display());
    let paths = all_options().flat_map(|options| [(options, false), (options, true)]);
    let mut outcomes = paths.map(|(options, from_file)| {
        let warnings = RefCell::new(Vec::new());
        let note = |warning: taumin::aut::Warning| warnings.borrow_mut().push(warning.to_string());
        let reader = reader.options(options).warnings(&note);
        let outcome = if from_file { reader.read_file(&file) } else { reader.read(text.as_ref()) };
        let lts =
            outcome.map_err(|error| (error.kind(), error.to_string().replace(&file_name, "")))?;
        let (initial_state, states) = (lts.initial_state(), lts.state_count());
        Ok(Contents { initial_state, states, steps: steps_of(&lts), warnings: warnings.take() })
    });
    let first = outcomes.next().unwrap();
    outcomes.for_each(|other| assert_eq!(other, first, "{}", text.as_ref().escape_ascii()));
    first
}

fn read(text: impl AsRef<[u8]>) -> Outcome {
    read_with(Reader::new(), text)
}

/// A system of one state with a loop for each label, spelt as given.
fn loops(labels: &[&str]) -> String {
    let lines: String = labels.iter().map(|label| format!("(0,{label},0)\n")).collect();
    format!("des (0,{},1)\n{lines}", labels.len())
}

fn names(contents: &Contents) -> Vec<&str> {
    contents.steps.iter().map(|step| &*step.1).collect()
}

/// Writes `lts` on every path, all of which must agree.
fn written(lts: &Lts) -> Vec<u8> {
    let mut texts = all_options().map(|options| {
        let mut text = Vec::new();
        taumin::aut::write(lts, &mut text, &options).unwrap();
        text
    });
    let first = texts.next().unwrap();
    texts.for_each(|other| assert_eq!(other, first));
    first
}

fn reader_for(internal: Internal) -> Reader<'static> {
    Reader::new().internal(internal)
}
