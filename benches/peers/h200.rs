//! The Honeywell 2200 against Douglas Miller's Java simulator, whose time is reckoned from Hercules'.
//!
//! That simulator is not needed here. Its run loop was timed once
//! beside Hercules on the System/360 program `integer`, and Hercules stands in for it here.

use serde_json::Value;

use crate::measure::{self, Cost, read};
use crate::state::Notation;
use crate::{Options, Outcome, ibm360_50};

const CHARACTERS: Notation = Notation { radix: 8, cell_digits: 3 };

/// Each program, and how many times as long as Hercules on `integer` the simulator takes on it.
const PROGRAMS: [(&str, f64); 2] = [("payroll", 1.7), ("gauss", 1.3)];

pub(crate) fn compare(options: &Options) -> Outcome {
    let case = |name: &str| -> Outcome<Value> {
        Ok(serde_json::from_slice(&read(&options.programs.join(format!("{name}.jsonl")))?)?)
    };
    let baseline = case("ibm360-50/integer")?;
    measure::print_heading("Java, from Hercules");
    for (name, factor) in PROGRAMS {
        let program = case(&format!("h200/{name}"))?;
        let ours = || measure::step("h200", "", CHARACTERS, &program);
        let scaled = |cost: Cost| Cost { seconds: cost.seconds * factor, ..cost };
        measure::side_by_side(name, options.runs, ours, || {
            ibm360_50::hercules(&baseline).map(scaled)
        })?;
    }
    Ok(())
}
