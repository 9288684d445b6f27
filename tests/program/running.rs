//! How a run goes on and how it ends: the typewriter, scripts, limits and traces.

use crate::desk::{Desk, program};

/// Types `READY`, reads a line and prints it, for ever.
pub(crate) fn echo() -> Desk {
    let body = "\
AGAIN    LA    1,ASK
         LA    2,X'01F'
         BAL   14,DO
         LA    1,PRINT
         LA    2,X'00E'
         BAL   14,DO
         XC    LINE,LINE
         B     AGAIN
ASK      CCW   X'09',READY,X'60',5
         CCW   X'0A',LINE,X'20',80
PRINT    CCW   X'09',LINE,X'20',80
READY    DC    C'READY'";
    let desk = Desk::new();
    desk.put("echo.asm", program(body));
    desk
}

#[test]
fn standard_input_is_typed_until_it_ends() {
    let run = echo()
        .run_typing("run ibm360-50 echo.asm --limit 60", "\u{FEFF}one\r\n\nTwo ¢")
        .ends(0, "the input has ended");
    assert_eq!(run.out, "one\n\nTwo ¢\n");
    assert!(run.err.starts_with("READY\n> one\nREADY\n>\nREADY\n> Two ¢\nREADY\n"), "{}", run.err);
    echo()
        .run_typing("run ibm360-50 echo.asm", "→\n")
        .ends(2, "standard input: the 1052 has no key for '→'");
}

#[test]
fn until_ends_at_its_text_and_fails_without_it() {
    assert_eq!(
        echo().run_typing("run ibm360-50 echo.asm --until EAD", "one\n").ends(0, "").out,
        ""
    );
    echo()
        .run("run ibm360-50 echo.asm --until DONE")
        .ends(1, "\"DONE\" was never typed; the last lines typed were:\n    READY");
}

#[test]
fn a_script_types_and_expects() {
    let desk = echo();
    desk.put("good", "expect \"READY\"\ntype \"a # b\"  # comment\nexpect \"READY\"\n");
    assert_eq!(desk.run("run ibm360-50 echo.asm --script good").ends(0, "").out, "a # b\n");
    desk.put("unmet", "expect \"READY\"\nexpect \"READY\"\n");
    desk.run("run ibm360-50 echo.asm --script unmet")
        .ends(1, "unmet:2: the machine is waiting for a line and never typed \"READY\"");
    desk.put("wrong", "wait\npress panic\n");
    desk.run("run ibm360-50 echo.asm --script wrong")
        .ends(2, "wrong:2: the Model 50 has no key `panic`; its keys are request");
    desk.put("malformed", "wait\nboot\n");
    assert!(
        !desk
            .run("run ibm360-50 echo.asm --script malformed")
            .ends(2, "malformed:2:1")
            .err
            .contains("READY")
    );
}

#[test]
fn a_script_steps_and_shows_registers() {
    let desk = echo();
    let run = desk
        .put("script", "step 2\nstep\nregisters\n")
        .run("run ibm360-50 echo.asm --script script");
    assert!(
        run.out.starts_with("psw    000000000000100a\n") && run.out.contains("r2     0000001f\n"),
        "{}",
        run.out
    );
}

#[test]
fn endless_loops_end_at_the_limit() {
    let desk = Desk::new();
    desk.put("spin.asm", program("         B     *"));
    desk.run("run ibm360-50 spin.asm --limit 0.5")
        .ends(1, "the limit of 0.500 s of simulated time was reached at `001002");
    let channel = " LA 1,LOOP\n LA 2,X'00E'\n BAL 14,DO\nLOOP CCW 3,0,X'60',1\n CCW 8,LOOP,0,1";
    desk.put("channel.asm", program(channel))
        .run("run ibm360-50 channel.asm --limit 0.5")
        .ends(1, "the limit");
}

#[test]
fn an_exception_with_no_handler_is_a_fault_that_names_it() {
    let desk = Desk::new();
    desk.put("data.asm", program("         AP    LINE(2),LINE(2)"));
    desk.run("run ibm360-50 data.asm").ends(1, "data exception at 001002");
}

#[test]
fn a_wait_that_nothing_can_end_is_the_end() {
    let desk = Desk::new();
    desk.put("idle.asm", program(" LPSW IDLE\n DS 0D\nIDLE DC X'FE02000000000000'"));
    desk.run("run ibm360-50 idle.asm").ends(0, "the machine is idle");
    desk.run("run ibm360-50 --boot tape0").ends(1, "the load from 180 failed");
    desk.run("run ibm360-50").ends(2, "there is nothing to run");
}

#[test]
fn neither_a_trace_nor_a_pace_changes_the_run() {
    let desk = echo();
    let plain = desk.run_typing("run ibm360-50 echo.asm", "one\n");
    for option in ["--trace trace", "--speed 50"] {
        let run = desk.run_typing(&format!("run ibm360-50 echo.asm {option}"), "one\n");
        assert_eq!((&run.out, &run.err), (&plain.out, &plain.err));
    }
    let first: Vec<String> = desk
        .text("trace")
        .lines()
        .take(2)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(first[0], "0.000000 s 001000 05C0 BALR 12,0 psw=0000000000001002 r12=40001002");
    assert!(first[1].contains(" s 001002 4110"), "{first:?}");
}
