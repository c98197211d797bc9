//! Makes and reads mCRL2's `.lts` files without the library, and without regard to speed or depth.
//!
//! Data is written in prefix form, as in `(+ $x 1)`:
//!
//! | text | term |
//! |---|---|
//! | `7`, `#7` | the Nat 7, and the bare integer |
//! | `$x`, `f` | a variable of sort Nat, and a function |
//! | `(f a b)` | an application |
//! | `%Name`, `(%Name a b)`, `(%% a b)` | any term as it stands, and a list |
//!
//! A label is actions with `;` between them: `send 1 true; read:Pos 2`. The time is the action `@`.

use std::collections::HashMap;

use crate::System;

/// The index of a term in a [`Stream`].
pub type Term = u32;

/// A file that is being made.
#[derive(Default)]
pub struct Stream {
    bytes: Vec<u8>,
    bit_count: usize,
    symbols: HashMap<(String, usize), u32>,
    terms: HashMap<(u32, Vec<u64>), Term>,
    term_count: u32,
    /// Whether a term is written anew for each use.
    pub repeats: bool,
}

fn width(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}

impl Stream {
    /// A stream with nothing after its version.
    pub fn bare(version: u16) -> Self {
        let mut stream = Self::default();
        stream.bits(0x8baf << 16 | u64::from(version), 40);
        stream
    }

    /// A system with no data specification, whose parameters of sort Nat have these names.
    pub fn new(version: u16, parameters: &[&str]) -> Self {
        let mut stream = Self::bare(version);
        stream.item("labelled_transition_system", &[]);
        (0..5).for_each(|_| stream.number(0));
        let parameters = Vec::from_iter(parameters.iter().map(|x| stream.data(&format!("${x}"))));
        stream.list_item(&parameters);
        stream.list_item(&[]);
        stream
    }

    /// Appends a field.
    pub fn bits(&mut self, value: u64, width: u32) {
        for shift in (0..width).rev() {
            self.bytes.resize(self.bit_count / 8 + 1, 0);
            self.bytes[self.bit_count / 8] |=
                ((value >> shift & 1) as u8) << (7 - self.bit_count % 8);
            self.bit_count += 1;
        }
    }

    /// Appends a number, seven bits at a time.
    pub fn groups(&mut self, mut value: u64) {
        while value >= 128 {
            self.bits(value % 128 + 128, 8);
            value /= 128;
        }
        self.bits(value, 8);
    }

    fn symbol(&mut self, name: &str, arity: usize) -> u32 {
        let next = self.symbols.len() as u32 + 1;
        let symbol = *self.symbols.entry((name.into(), arity)).or_insert(next);
        if symbol == next {
            self.bits(0, 2);
            self.groups(name.len() as u64);
            name.bytes().for_each(|byte| self.bits(byte.into(), 8));
            self.groups(arity as u64);
        }
        symbol
    }

    fn packet(&mut self, kind: u64, symbol: u32, arguments: &[Term]) {
        self.bits(kind, 2);
        self.bits(symbol.into(), width(self.symbols.len() + 1));
        arguments.iter().for_each(|&term| self.bits(term.into(), width(self.term_count as usize)));
    }

    fn shared(&mut self, name: &str, arguments: &[Term], integer: Option<u64>) -> Term {
        let symbol = self.symbol(name, arguments.len());
        let key = (symbol, arguments.iter().map(|&term| term.into()).chain(integer).collect());
        if let Some(&term) = self.terms.get(&key).filter(|_| !self.repeats) {
            return term;
        }
        self.packet(1, symbol, arguments);
        integer.into_iter().for_each(|value| self.groups(value));
        self.terms.insert(key, self.term_count);
        self.term_count += 1;
        self.term_count - 1
    }

    /// Any term.
    pub fn term(&mut self, name: &str, arguments: &[Term]) -> Term {
        self.shared(name, arguments, None)
    }

    /// A list of terms.
    pub fn list(&mut self, elements: &[Term]) -> Term {
        let nil = self.term("<empty_list>", &[]);
        elements.iter().rfold(nil, |tail, &head| self.term("<list_constructor>", &[head, tail]))
    }

    /// A data term in prefix form.
    pub fn data(&mut self, text: &str) -> Term {
        let [term] = self.all_data(text)[..] else { panic!("{text} is not one term") };
        term
    }

    fn all_data(&mut self, text: &str) -> Vec<Term> {
        self.sequence(
            &mut text.replace('(', " ( ").replace(')', " ) ").split_whitespace().peekable(),
        )
    }

    fn sequence<'a>(
        &mut self,
        words: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    ) -> Vec<Term> {
        let mut terms = Vec::new();
        while let Some(word) = words.next().filter(|&word| word != ")") {
            if word != "(" {
                terms.push(self.atom(word));
                continue;
            }
            let name = words.next_if(|word| word.starts_with('%')).map_or("DataAppl", |w| &w[1..]);
            let parts = self.sequence(words);
            terms.push(if name == "%" { self.list(&parts) } else { self.term(name, &parts) });
        }
        terms
    }

    fn atom(&mut self, word: &str) -> Term {
        // That of a set's constructor, which is the one function whose sort is ever printed.
        const SORT: &str = "(%SortArrow (%% (%SortArrow (%% (%SortId %Nat)) %B)) (%SortId %Nat))";
        match word.as_bytes() {
            [b'0'..=b'9', ..] => self.data(&format!("(@most_significant_digitNat #{word})")),
            [b'#', _, ..] => self.shared("<aterm_int>", &[], Some(word[1..].parse().unwrap())),
            [b'%', ..] => self.term(&word[1..], &[]),
            [b'$', ..] => self.data(&format!("(%DataVarId %{} (%SortId %Nat))", &word[1..])),
            _ => self.data(&format!("(%OpIdNoIndex %{word} {SORT})")),
        }
    }

    /// An action whose arguments are all of one sort, which may follow its name: `read:Pos`.
    pub fn action(&mut self, name: &str, arguments: &[Term]) -> Term {
        let (name, sort) = name.split_once(':').unwrap_or((name, "Nat"));
        let sorts = format!("(%SortId %{sort}) ").repeat(arguments.len());
        let parts = [self.data(&format!("(%ActId %{name} (%% {sorts}))")), self.list(arguments)];
        self.term("Action", &parts)
    }

    /// The list of actions and the time of a label.
    pub fn label(&mut self, text: &str) -> [Term; 2] {
        let (mut actions, mut time) =
            (vec![], self.data("(%DataVarId %@undefined_real (%SortId %Real))"));
        for part in text.split(';').map(str::trim).filter(|part| !part.is_empty()) {
            let (name, arguments) = part.split_once(' ').unwrap_or((part, ""));
            match (name, self.all_data(arguments)) {
                ("@", stamp) => time = stamp[0],
                (_, arguments) => actions.push(self.action(name, &arguments)),
            }
        }
        [self.list(&actions), time]
    }

    /// Delivers a term.
    pub fn item(&mut self, name: &str, arguments: &[Term]) {
        let symbol = self.symbol(name, arguments.len());
        self.packet(2, symbol, arguments);
    }

    /// Delivers a list, which after the declarations is the label of the next state.
    pub fn list_item(&mut self, elements: &[Term]) {
        let Some((&head, rest)) = elements.split_first() else {
            return self.item("<empty_list>", &[]);
        };
        let tail = self.list(rest);
        self.item("<list_constructor>", &[head, tail]);
    }

    /// Delivers a number.
    pub fn number(&mut self, value: u64) {
        self.bits(3, 2);
        self.groups(value);
    }

    /// Delivers a transition.
    pub fn transition(&mut self, source: u64, label: [Term; 2], target: u64) {
        self.item("transition", &[]);
        self.number(source);
        self.item("TimedMultAct", &label);
        self.number(target);
    }

    /// Ends the file with its initial state.
    pub fn finish(mut self, initial_state: u64) -> Vec<u8> {
        self.item("initial_state", &[]);
        [1, initial_state].into_iter().for_each(|value| self.number(value));
        self.end()
    }

    /// Ends the file, with no more padding than fills a byte.
    pub fn end(mut self) -> Vec<u8> {
        self.packet(1, 0, &[]);
        self.bytes
    }
}

/// A file with these transitions, and without state labels.
pub fn file(steps: &[(u64, &str, u64)]) -> Vec<u8> {
    let mut stream = Stream::new(0x8308, &[]);
    for &(source, label, target) in steps {
        let label = stream.label(label);
        stream.transition(source, label, target);
    }
    stream.finish(0)
}

/// A file in which label `n` is `a(n)`, and state `s` has the vector of `s / 256` and `s % 256`.
pub fn file_of(system: &System) -> Vec<u8> {
    let (mut stream, mut labels) = (Stream::new(0x8308, &["high", "low"]), HashMap::new());
    for step in system.steps() {
        let text = || if step.label == 0 { String::new() } else { format!("a {}", step.label) };
        let label = *labels.entry(step.label).or_insert_with(|| stream.label(&text()));
        stream.transition(step.source.into(), label, step.target.into());
    }
    let mut values = HashMap::new();
    for state in 0..system.state_count {
        let value = |n: u32| *values.entry(n).or_insert_with(|| stream.data(&n.to_string()));
        let vector = [state / 256, state % 256].map(value);
        let vector = stream.term("@node@", &vector);
        stream.list_item(&[vector]);
    }
    stream.finish(system.initial_state.into())
}

/// The items of a well-formed file as text, with lists in brackets and only the names of functions.
pub fn items(bytes: &[u8]) -> Vec<String> {
    let mut all_bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1));
    let mut bits = |width: u32| (0..width).fold(0, |n, _| 2 * n + all_bits.next().unwrap() as u64);
    fn groups(bits: &mut impl FnMut(u32) -> u64) -> u64 {
        let group = bits(8);
        if group < 128 { group } else { group - 128 + 128 * groups(bits) }
    }
    assert_eq!(bits(40) >> 16, 0x8baf);
    let (mut symbols, mut terms, mut items) = (vec![(String::new(), 0)], vec![], vec![]);
    loop {
        let kind = bits(2);
        if kind == 0 {
            let name = (0..groups(&mut bits)).map(|_| bits(8) as u8 as char).collect();
            symbols.push((name, groups(&mut bits)));
            continue;
        } else if kind == 3 {
            items.push(groups(&mut bits).to_string());
            continue;
        }
        let (name, arity) = match bits(width(symbols.len())) {
            0 => return items,
            symbol => &symbols[symbol as usize],
        };
        let parts: Vec<&String> =
            (0..*arity).map(|_| &terms[bits(width(terms.len())) as usize]).collect();
        let text = match (name.as_str(), &parts[..]) {
            ("<aterm_int>", _) => groups(&mut bits).to_string(),
            ("<empty_list>", _) => "[]".into(),
            ("<list_constructor>", [head, tail]) if *tail == "[]" => format!("[{head}]"),
            ("<list_constructor>", [head, tail]) => format!("[{head} {}", &tail[1..]),
            ("OpIdNoIndex", [name, _]) => name.to_string(),
            ("DataAppl", [head, word]) if head.starts_with("@most_significant") => word.to_string(),
            (_, []) => name.clone(),
            _ => format!("{name}({})", Vec::from_iter(parts.iter().map(|p| p.as_str())).join(" ")),
        };
        if kind == 1 { &mut terms } else { &mut items }.push(text);
    }
}
