//! The formulas whose truth an equivalence preserves, and their depth.

use taumin::Equivalence::{self, Branching, DpBranching, DpWeak, Strong, Weak};

use super::Formula::{self, And, Diamond, Diverges, Not, True};
use super::Path::{Action, AnyTaus, OptionalTau, Tau};

impl Formula {
    /// How deeply its moves nest, or `None` if it is outside the equivalence's fragment.
    pub fn depth(&self, equivalence: Equivalence, rooted: bool) -> Option<u32> {
        let inner = |formula: &Self| formula.depth(equivalence, false);
        match (self, equivalence) {
            (True, _) => Some(0),
            (Not(operand), _) => operand.depth(equivalence, rooted),
            (And(parts), _) => deepest(parts.iter().map(|part| part.depth(equivalence, rooted))),
            (Diamond(Action(_) | Tau, after), Strong) => Some(1 + inner(after)?),
            (Diamond(Action(_) | Tau, after), Branching | DpBranching) if rooted => {
                Some(1 + inner(after)?)
            }
            (Diamond(Tau, after), Weak | DpWeak) if rooted => Some(1 + after.drift(equivalence)?),
            (Diamond(AnyTaus, rest), Branching | DpBranching) => {
                Some(1 + rest.branching_step(equivalence)?)
            }
            (Diamond(AnyTaus, rest), Weak | DpWeak) => match &**rest {
                Diamond(Action(_), after) => Some(1 + after.drift(equivalence)?),
                Diverges(after) if equivalence == DpWeak => Some(1 + after.drift(equivalence)?),
                _ => Some(1 + inner(rest)?),
            },
            _ => None,
        }
    }

    /// What follows `<tau*>`: divergence, or conjuncts of which at most one is a bare step.
    fn branching_step(&self, equivalence: Equivalence) -> Option<u32> {
        let parts = match self {
            Diverges(invariant) if equivalence == DpBranching => {
                return invariant.depth(equivalence, false);
            }
            And(parts) => parts,
            _ => std::slice::from_ref(self),
        };
        let (last, others) = parts.split_last()?;
        let last = match last {
            Diamond(Action(_) | OptionalTau, after) => after,
            _ => last,
        };
        deepest(others.iter().chain([last]).map(|part| part.depth(equivalence, false)))
    }

    /// What follows a weak step: it starts with `<tau*>`, which may also begin the next step.
    fn drift(&self, equivalence: Equivalence) -> Option<u32> {
        match self {
            True => Some(0),
            Diamond(AnyTaus, rest) => {
                rest.depth(equivalence, false).or_else(|| self.depth(equivalence, false))
            }
            _ => None,
        }
    }
}

fn deepest(mut depths: impl Iterator<Item = Option<u32>>) -> Option<u32> {
    depths.try_fold(0, |most, depth| Some(most.max(depth?)))
}
