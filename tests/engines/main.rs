//! The engines give the right answers, within their bound.

mod bound;
mod differential;
mod families;
mod hand_over;
mod ranks;
mod shortcuts;
mod tiny;
