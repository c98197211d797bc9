//! A second Rust static library, which allocates and unwinds with its own standard library.

#[unsafe(no_mangle)]
pub extern "C" fn other_catches_its_panic() -> bool {
    let text = std::hint::black_box(String::from("payload"));
    let outcome = std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(text)));
    outcome.is_err_and(|payload| payload.is::<String>())
}
