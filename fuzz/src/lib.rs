//! Connects libFuzzer to the bodies of the targets, which the ordinary tests run too.

#[path = "../bodies/mod.rs"]
mod bodies;

use std::fs;
use std::path::Path;

/// Defines the target of this name.
#[macro_export]
macro_rules! target {
    ($name:literal) => {
        libfuzzer_sys::fuzz_target!(init: $crate::sow($name), |data: &[u8]| $crate::run($name, data));
    };
}

/// Puts a target's seeds into the corpus that `cargo fuzz run` uses.
pub fn sow(name: &str) {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR"));
    let corpus = fuzz.join("corpus").join(name);
    fs::create_dir_all(&corpus).expect("a folder for the corpus");
    for (number, seed) in (bodies::target(name).seeds)(&fuzz.join("..")).into_iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed).expect("room for a seed");
    }
}

/// Gives a target one input.
pub fn run(name: &str, data: &[u8]) {
    (bodies::target(name).body)(data);
}
