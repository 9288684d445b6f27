//! Runs the benchmark programs on glasshouse and on other emulators, side by side, checks their
//! final states, and prints the ratios. See docs/performance.md.

mod ibm360_50;
mod measure;
#[path = "../../tests/program/state.rs"]
mod state;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Compares glasshouse with other emulators. It needs GNU time, and Hercules on the path.
#[derive(Parser)]
struct Options {
    /// The runs of each program on each emulator
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The folder that has a folder of programs for each machine
    #[arg(long, value_name = "FOLDER", default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs"))]
    programs: PathBuf,
    /// SimH's ibm360 program, to compare with on a BOS/360 job
    #[arg(long, value_name = "PROGRAM", requires = "bos")]
    simh_ibm360: Option<PathBuf>,
    /// The folder that has bos360.tap.xz and fortran.jcl
    #[arg(long, value_name = "FOLDER", requires = "simh_ibm360")]
    bos: Option<PathBuf>,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match ibm360_50::compare(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
