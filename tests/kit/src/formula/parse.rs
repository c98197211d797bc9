//! Reads the text of a formula, and panics at anything else.

use super::{Formula, Path};

impl Formula {
    /// Parses a whole text. `!` and modalities bind more tightly than `&&`.
    pub fn parse(text: &str) -> Self {
        assert!(!text.contains(char::is_control), "{text:?} has a control character");
        let mut parser = Parser { rest: text, variables: Vec::new() };
        let formula = parser.conjunction();
        assert_eq!(parser.rest, "", "the formula {text} goes on");
        formula
    }
}

struct Parser<'a> {
    rest: &'a str,
    /// The variables of the fixpoints that are open.
    variables: Vec<&'a str>,
}

impl Parser<'_> {
    fn accept(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) {
        assert!(self.accept(token), "expected {token:?} at {:?}", self.rest);
    }

    fn conjunction(&mut self) -> Formula {
        let mut parts = vec![self.unary()];
        while self.accept(" && ") {
            parts.push(self.unary());
        }
        if parts.len() == 1 { parts.remove(0) } else { Formula::And(parts) }
    }

    fn unary(&mut self) -> Formula {
        if self.accept("true") {
            return Formula::True;
        } else if self.accept("!") {
            return Formula::Not(Box::new(self.unary()));
        } else if self.accept("<") {
            let path = self.path();
            self.expect(">");
            return Formula::Diamond(path, Box::new(self.unary()));
        }
        self.expect("(");
        let inner = if self.accept("nu ") { self.fixpoint() } else { self.conjunction() };
        self.expect(")");
        inner
    }

    /// The variable occurs once and under no negation, so the fixpoint is monotonic.
    fn fixpoint(&mut self) -> Formula {
        let (name, rest) = self.rest.split_once('.').expect("a dot after the variable");
        assert!(is_identifier(name) && !self.variables.contains(&name), "bad variable {name}");
        self.rest = rest;
        if self.accept(&format!("<tau>{name}")) {
            return Formula::Diverges(Box::new(Formula::True));
        }
        self.expect(&format!("(<tau>{name} && "));
        self.variables.push(name);
        let invariant = self.conjunction();
        self.variables.pop();
        self.expect(")");
        Formula::Diverges(Box::new(invariant))
    }

    fn path(&mut self) -> Path {
        if self.accept("\"") {
            return Path::Action(self.quoted());
        }
        let (text, rest) = self.rest.split_at(self.rest.find('>').expect("a closing bracket"));
        self.rest = rest;
        match text {
            "tau" => Path::Tau,
            "tau*" => Path::AnyTaus,
            "tau + false*" => Path::OptionalTau,
            _ => {
                let first = text.split(['(', '|']).next().unwrap_or(text);
                assert!(is_identifier(first.trim_end()), "{text:?} needs quotes");
                Path::Action(text.into())
            }
        }
    }

    fn quoted(&mut self) -> Vec<u8> {
        let mut name = Vec::new();
        while !self.accept("\"") {
            if self.accept("\\x") {
                name.push(u8::from_str_radix(&self.rest[..2], 16).expect("two hex digits"));
                self.rest = &self.rest[2..];
                continue;
            }
            let is_escaped = self.accept("\\");
            let character = self.rest.chars().next().expect("a closing quote");
            assert!(!is_escaped || "\"\\".contains(character), "unknown escape \\{character}");
            name.extend(character.to_string().bytes());
            self.rest = &self.rest[character.len_utf8()..];
        }
        name
    }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.chars().all(|next| next.is_ascii_alphanumeric() || "_'".contains(next))
}
