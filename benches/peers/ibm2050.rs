//! The Model 50's micro engine on IBM's microprogram.
//!
//! The peer is microsim360, which has no command line for such a run. It was measured to take 2.8
//! times as long on `mixed` as Hercules takes on `integer`, so Hercules stands in for it.

use std::path::{Path, absolute};

use serde_json::Value;

use crate::ibm360_50::hercules;
use crate::measure::{self, Cost, GLASSHOUSE, Workbench, read};
use crate::state::BYTES;
use crate::{Options, Outcome};

const MICROSIM360_OVER_HERCULES: f64 = 2.8;

pub(crate) fn compare(options: &Options) -> Outcome {
    let Some(ros) = &options.ros else {
        println!("\nThe Model 50's micro engine is left out; name IBM's microprogram with --ros.");
        return Ok(());
    };
    let ros = absolute(ros)?;
    let case = |name| -> Outcome<Value> {
        Ok(serde_json::from_slice(&read(
            &options.programs.join(format!("ibm360-50/{name}.jsonl")),
        )?)?)
    };
    let (mixed, integer) = (case("mixed")?, case("integer")?);
    measure::print_heading("Hercules, integer");
    let ratio = measure::side_by_side(
        "micro, mixed",
        options.runs,
        || micro(&ros, &mixed),
        || hercules(&integer),
    )?;
    println!("{:54} {:7.2}", "against microsim360", ratio * MICROSIM360_OVER_HERCULES);
    Ok(())
}

fn micro(ros: &Path, case: &Value) -> Outcome<Cost> {
    let bench = Workbench::new()?;
    bench.write("input", case.to_string())?;
    let words = [GLASSHOUSE, "step", "ibm360-50", "--engine", "micro", "--ros"].map(Path::new);
    let cost = bench.run(&[&words[..], &[ros]].concat())?;
    let output = bench.text("output")?;
    let answer =
        output.lines().find(|line| line.starts_with('{')).ok_or("glasshouse gave no answer")?;
    let answer: Value = serde_json::from_str(answer)?;
    if answer["final"]["cycles"] != case["final"]["cycles"] {
        return Err(format!("glasshouse took {} cycles", answer["final"]["cycles"]).into());
    }
    measure::check("glasshouse", BYTES, case, &BYTES.state(case, &answer["final"])).map(|()| cost)
}
