//! The RCA Spectra 70/45, of which no other emulator is known. Its fast engine is measured against
//! the Model 50's on the System/360 programs, and its EO machine against the real one's clock.

use serde_json::{Map, Value, json};

use crate::measure::{self, GLASSHOUSE, Workbench, read};
use crate::state::BYTES;
use crate::{Options, Outcome};

const PROGRAMS: [&str; 3] = ["integer", "commercial", "floating"];
const MODEL_50: &str = "memory = \"256K\"\nfeatures.timer = true\n";
const SPECTRA: &str = "features.clock = true\n";
/// The EO machine runs so many instructions of each program.
const MICRO_STEPS: u64 = 1_500_000;
const UNIT_SECONDS: f64 = 0.48e-6;

pub(crate) fn compare(options: &Options) -> Outcome {
    let case = |name: &str| -> Outcome<Value> {
        Ok(serde_json::from_slice(&read(
            &options.programs.join(format!("ibm360-50/{name}.jsonl")),
        )?)?)
    };
    measure::print_heading("the Model 50");
    for name in PROGRAMS {
        let ibm = case(name)?;
        let rca = in_p1(&ibm)?;
        let ours = || measure::step("rca70-45", SPECTRA, BYTES, &rca);
        measure::side_by_side(name, options.runs, ours, || {
            measure::step("ibm360-50", MODEL_50, BYTES, &ibm)
        })?;
    }
    println!("\n{:12} {:>12} {:>12} {:>7}", "EO machine", "simulated", "host", "ratio");
    for name in PROGRAMS {
        let mut rca = in_p1(&case(name)?)?;
        rca["steps"] = MICRO_STEPS.into();
        let (simulated, host) = micro(&rca)?;
        println!("{name:12} {simulated:10.2} s {host:10.2} s {:7.1}", simulated / host);
    }
    Ok(())
}

/// A System/360 program as a case for state P1, less its last instruction, which loads a PSW.
fn in_p1(case: &Value) -> Outcome<Value> {
    let registers = |state: &Value| -> Outcome<Map<String, Value>> {
        let mut words = Map::new();
        for (name, value) in state["regs"].as_object().ok_or("a case has registers")? {
            let value = u64::from_str_radix(value.as_str().ok_or("a register is a string")?, 16)?;
            let mut set = |word: u8, value: u64| {
                words.insert(format!("sp{word:x}"), format!("{:x}", value as u32).into())
            };
            match name.split_at(1) {
                ("r", number) => set(0x60 + number.parse::<u8>()?, value),
                ("f", number) => {
                    set(0x70 + number.parse::<u8>()?, value >> 32);
                    set(0x71 + number.parse::<u8>()?, value)
                }
                _ => set(0x22, value),
            };
        }
        Ok(words)
    };
    Ok(json!({
        "name": case["name"],
        "steps": case["steps"].as_u64().ok_or("a case has steps")? - 1,
        "initial": { "regs": registers(&case["initial"])?, "mem": case["initial"]["mem"] },
        "final": { "regs": registers(&case["final"])?, "mem": case["final"]["mem"] },
        "ignore": ["sp22", "sp23", "cc"],
        "ignore_mem": case["ignore_mem"],
    }))
}

/// The simulated and the host's seconds of a case under the micro engine, which must end as it
/// does under the fast one.
fn micro(case: &Value) -> Outcome<(f64, f64)> {
    let bench = Workbench::new()?;
    bench.write("input", case.to_string())?;
    let run = |engine: &str| -> Outcome<(Value, f64)> {
        let cost = bench.run(&[GLASSHOUSE, "step", "rca70-45", "--engine", engine])?;
        Ok((serde_json::from_str::<Value>(&bench.text("output")?)?["final"].take(), cost.seconds))
    };
    let ((fast, _), (micro, seconds)) = (run("fast")?, run("micro")?);
    if (&fast["regs"], &fast["mem"]) != (&micro["regs"], &micro["mem"]) {
        return Err(format!("the engines ended {} differently", case["name"]).into());
    }
    Ok((micro["cycles"].as_f64().ok_or("an answer has cycles")? * UNIT_SECONDS, seconds))
}
