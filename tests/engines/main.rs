//! The engines give the right answers, within their bound.

mod differential;
mod families;
