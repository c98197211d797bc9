//! Checks comparisons: the verdict against the definitions, and the formula by parsing its text
//! and evaluating it. Nothing here is shared with the library's generator.

mod check;
mod definitions;
mod evaluate;
mod fragment;
mod parse;

pub use check::{Question, check_comparison, check_formula, choose_pair};
pub use definitions::rooted_equivalent;

/// A state formula of mCRL2's modal mu-calculus, as far as comparisons use it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// `true`
    True,
    /// `!f`
    Not(Box<Self>),
    /// `f && g && ...`
    And(Vec<Self>),
    /// `<path>f`
    Diamond(Path, Box<Self>),
    /// `nu X.(<tau>X && f)`, the only fixpoint.
    Diverges(Box<Self>),
}

/// What stands between the angle brackets of a modality.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Path {
    /// A visible action, without its quotes and escapes.
    Action(Vec<u8>),
    /// `tau`
    Tau,
    /// `tau*`
    AnyTaus,
    /// `tau + false*`
    OptionalTau,
}

impl Formula {
    /// Each formula that has one conjunct fewer.
    pub fn without_a_conjunct(&self) -> Vec<Self> {
        let within = |inner: &Self, wrap: &dyn Fn(Box<Self>) -> Self| {
            inner.without_a_conjunct().into_iter().map(Box::new).map(wrap).collect()
        };
        match self {
            Self::True => Vec::new(),
            Self::Not(inner) => within(inner, &Self::Not),
            Self::Diamond(path, inner) => within(inner, &|f| Self::Diamond(path.clone(), f)),
            Self::Diverges(inner) => within(inner, &Self::Diverges),
            Self::And(parts) => (0..parts.len())
                .flat_map(|index| {
                    let others = parts[index].without_a_conjunct().into_iter().chain([Self::True]);
                    others.map(move |other| {
                        Self::And([&parts[..index], &[other], &parts[index + 1..]].concat())
                    })
                })
                .collect(),
        }
    }
}
