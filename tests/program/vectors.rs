//! `glasshouse step`, on the single-step vectors.

use std::path::PathBuf;

use glasshouse_media::archive;
use serde_json::{Value, json};

use crate::desk::{Desk, own, test_data};
use crate::state::{BYTES, Notation};

pub(crate) fn cases(path: PathBuf) -> Vec<Value> {
    let bytes =
        archive::unpack(std::fs::read(path).expect("the vectors")).expect("a good archive").bytes;
    serde_json::Deserializer::from_slice(&bytes)
        .into_iter()
        .map(|case| case.expect("a case"))
        .collect()
}

/// Runs cases, checks each, and returns the answers.
pub(crate) fn check(arguments: &str, notation: Notation, cases: &[Value]) -> Vec<Value> {
    let question = |case: &Value| {
        format!(
            "{}\n",
            json!({ "name": case["name"], "steps": case["steps"], "initial": case["initial"] })
        )
    };
    let run = Desk::new()
        .run_typing(&format!("step {arguments}"), cases.iter().map(question).collect::<String>())
        .ends(0, "");
    let answers: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).expect("JSON")).collect();
    assert!(!cases.is_empty() && answers.len() == cases.len());
    for (case, answer) in cases.iter().zip(&answers) {
        assert_eq!(answer["name"], case["name"]);
        let differences = notation.differences(case, &notation.state(case, &answer["final"]));
        assert!(differences.is_empty(), "{}: {differences:#?}", case["name"]);
    }
    answers
}

#[test]
fn ibm360_50_sample() {
    check("ibm360-50", BYTES, &cases(own("tests/vectors/ibm360-50.jsonl.xz")));
}

macro_rules! full_vectors {
    ($($test:ident: $arguments:literal, $notation:ident, $file:literal;)*) => {$(
        #[test]
        #[ignore = "needs the full vectors in GLASSHOUSE_TEST_DATA"]
        fn $test() {
            check($arguments, $notation, &cases(test_data(concat!("vectors/", $file, ".jsonl.xz"))));
        }
    )*};
}

full_vectors! {
    ibm360_50_general: "ibm360-50", BYTES, "ibm360-50/agreed-general";
    ibm360_50_float: "ibm360-50", BYTES, "ibm360-50/agreed-float";
    ibm360_50_decimal: "ibm360-50", BYTES, "ibm360-50/agreed-decimal";
    ibm360_50_logical: "ibm360-50", BYTES, "ibm360-50/agreed-logical";
    ibm360_50_sequences: "ibm360-50", BYTES, "ibm360-50/agreed-sequences";
    ibm360_50_rules: "ibm360-50", BYTES, "ibm360-50/model50-rules";
}

#[test]
fn ibm360_50_keeps_the_time_of_the_microprogram_over_five_million_instructions() {
    let cases = cases(own("benches/programs/ibm360-50/mixed.jsonl"));
    let answers = check("ibm360-50", BYTES, &cases);
    let cycles = |case: &Value| case["final"]["cycles"].as_f64().unwrap();
    let ratio = cycles(&answers[0]) / cycles(&cases[0]);
    assert!((0.95..1.05).contains(&ratio), "{ratio}");
}

#[test]
fn a_bad_case_is_answered_and_the_next_still_runs() {
    let input = r#"{"name": "a", "steps": 1, "initial": {"regs": {"r16": "1"}}}
not JSON
{"name": "LR", "steps": 1, "initial": {"regs": {"r2": "7"}, "mem": {"0": "1812"}}}"#;
    let run = Desk::new()
        .run_typing("step ibm360-50", input)
        .ends(2, "standard input:1: the Model 50 has no register `r16`");
    let answers: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(answers[0]["error"].is_string() && answers[1]["error"].is_string());
    assert_eq!(answers[2]["final"]["regs"], json!({ "psw": "0000000000000002", "r1": "00000007" }));
}
