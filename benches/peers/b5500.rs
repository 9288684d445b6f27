//! The B5500 against SimH, on three programs in the style of compiled ALGOL.

use std::path::{Path, absolute};

use serde_json::Value;

use crate::measure::{self, Cost, Workbench, read};
use crate::state::{Notation, Place};
use crate::{Options, Outcome};

const PROGRAMS: [&str; 3] = ["sort", "float", "text"];
const WORDS: Notation = Notation { radix: 8, cell_digits: 16 };
/// Each program folds all its results into this word, which SimH's command file shows.
const CHECKSUM: u64 = 0o1021;

pub(crate) fn compare(options: &Options) -> Outcome {
    let simh = options.simh_b5500.as_deref().map(absolute).transpose()?;
    match simh {
        Some(_) => measure::print_heading("SimH"),
        None => println!("\nThe B5500 alone; give --simh-b5500 to compare it"),
    }
    for name in PROGRAMS {
        let file = |extension| read(&options.programs.join(format!("b5500/{name}.{extension}")));
        let case: Value = serde_json::from_slice(&file("jsonl")?)?;
        let ours = || measure::step("b5500", "", WORDS, &case);
        if let Some(simh) = &simh {
            let commands = file("ini")?;
            measure::side_by_side(name, options.runs, ours, || run_simh(simh, &commands, &case))?;
        } else {
            let (seconds, syllables) = (ours()?.seconds, case["steps"].as_f64().unwrap_or(0.0));
            let rate = syllables / seconds / 1e6;
            println!("{name:12} {seconds:.2} s, {rate:.0} million syllables a second");
        }
    }
    Ok(())
}

fn run_simh(simh: &Path, commands: &[u8], case: &Value) -> Outcome<Cost> {
    let bench = Workbench::new()?;
    bench.write("run.ini", commands)?;
    let cost = bench.run(&[simh, Path::new("run.ini")])?;
    let wanted = WORDS.state(case, &case["final"]).get(&Place::Cell(CHECKSUM));
    match bench.text("output")?.contains(&format!("{wanted:016o}")) {
        true => Ok(cost),
        false => Err(format!("SimH ended {} with the wrong checksum", case["name"]).into()),
    }
}
