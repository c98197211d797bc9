//! The reader of `STATE BLOCK` lines.

use std::path::Path;

use taumin::for_command::read_blocks;
use taumin::{Hooks, Lts, MAX_STATES, NO_BLOCK, Options};
use taumin_testkit::{Choices, for_seeds};

fn read(mut text: &[u8], states: u32, tiny_chunks: bool) -> Result<Vec<u32>, String> {
    let options = Options::new().hooks(Hooks { tiny_chunks, ..Hooks::default() });
    let (lts, options) = (Lts::new(states).unwrap(), options.memory_limit(1 << 20));
    let blocks = read_blocks(&mut text, Path::new("map"), [&lts, &lts], &options);
    blocks.map(|blocks| blocks.to_vec()).map_err(|error| error.to_string())
}

/// A map, and one of the ways to spell it.
fn any_map(choices: &mut Choices<'_>) -> (Vec<u32>, String) {
    let block = |_| choices.pick(&[0, 1, 2, 37, 1_000_000, MAX_STATES, NO_BLOCK]);
    let mut blocks: Vec<u32> = (0..30).map(block).collect();
    blocks.truncate(choices.below(30) as usize);
    let mut entries: Vec<_> = blocks.iter().enumerate().collect();
    let in_turn = choices.within(0..=entries.len() as u32) as usize;
    choices.shuffle(&mut entries[in_turn..]);
    let mut text = String::new();
    for (state, &block) in entries {
        let block = if block == NO_BLOCK { "-".into() } else { block.to_string() };
        let [before, between] = [["", "", " "], [" ", "\t", "  "]].map(|gaps| choices.pick(&gaps));
        let end = choices.pick(&["\n", "\r\n", "\r", " \n", "\n\n"]);
        text += &format!("{before}{state}{between}{block}{end}");
    }
    (blocks, if choices.one_in(3) { text.trim_end().into() } else { text })
}

#[test]
fn each_spelling_gives_the_same_map() {
    for_seeds(2000, |choices| {
        let (blocks, text) = any_map(choices);
        let marked = format!("\u{feff}{text}");
        let bytes = match choices.below(4) {
            0 => marked.into_bytes(),
            1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.into_bytes(),
        };
        assert_eq!(read(&bytes, blocks.len() as u32, choices.one_in(2)), Ok(blocks));
    });
}

/// The format's definition, for text without a byte-order mark.
fn read_naively(text: &str, states: u32) -> Option<Vec<u32>> {
    let number = |word: &str| word.parse::<u32>().ok().filter(|_| !word.starts_with('+'));
    let mut entries = Vec::new();
    for line in text.split(['\r', '\n']) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [] => {}
            [state, "-"] => entries.push((number(state)?, NO_BLOCK)),
            [state, block] => entries.push((number(state)?, number(block)?)),
            _ => return None,
        }
    }
    entries.sort_unstable();
    let (listed, blocks): (Vec<_>, _) = entries.into_iter().unzip();
    listed.into_iter().eq(0..states).then_some(blocks)
}

#[test]
fn damaged_text_is_refused_or_read_as_it_stands() {
    for_seeds(10_000, |choices| {
        let (blocks, mut text) = any_map(choices);
        let start = choices.within(0..=text.len() as u32) as usize;
        let end = text.len().min(start + choices.pick(&[0, 1, 1, 5, 1000]));
        let scrap =
            choices.pick(&["", "0", "9", "-", "+", " ", "\n", "\r", ",", "(0,\"", "\0", "é"]);
        text.replace_range(start..end, scrap);
        let states = blocks.len() as u32;
        let found = read(text.as_bytes(), states, choices.one_in(2));
        assert_eq!(found.ok(), read_naively(&text, states), "{text:?}");
    });
}

#[test]
fn a_refusal_names_the_line_and_the_cause() {
    let expected = "expected a state and its block, such as `7 2` or `7 -`, but found";
    let cases = [
        ("0 0\r\n\r\n1,0\r\n", 2, format!("line 3: {expected} `1,0`")),
        ("0 4294967296\n", 1, format!("line 1: {expected} `0 4294967296`")),
        ("0 0\n2 0\n", 2, "line 2: state 2 is out of range: there are 2 states".into()),
        ("1 0\n0 0\n1 0\n", 2, "line 3: state 1 is listed a second time".into()),
        ("0 0\n2000000000 0\n", MAX_STATES, "state 1 is not listed".into()),
    ];
    for (text, states, words) in cases {
        let refusal = read(text.as_bytes(), states, false).unwrap_err();
        assert!(refusal.starts_with(&format!("map: {words}")), "{refusal}");
    }
}
