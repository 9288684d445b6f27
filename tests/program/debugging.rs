//! Examining, depositing, breakpoints and the profile.

use crate::desk::{Desk, Run, program};

/// Adds 10, 9, ... 1 into `SUM`.
fn script(commands: &str) -> Run {
    let body = "\
FIRST    LA    3,10
LOOP     A     4,=F'0'
         AR    4,3
         ST    4,SUM
         BCT   3,LOOP
         LPSW  HALT
SUM      DC    F'0'
PRICE    DC    P'-12.50'
HALF     DC    E'0.5'
NAME     DC    C'ADA'";
    Desk::new().put("sum.asm", program(body)).script("ibm360-50 sum.asm", commands)
}

fn words(run: &Run) -> Vec<String> {
    run.out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn memory_is_shown_and_changed_in_each_format() {
    let run = script(
        "x name 3; x price as packed; examine HALF as short; x loop+4 2 as inst;\
         deposit half as short -2.5e3; x half 4; deposit name+1 d5 c4; x name 3 as characters; deposit r4 ff; x r4",
    );
    let expected = [
        "001024 c1 c4 c1 \"ADA\"",
        "00101c PRICE -01250",
        "001020 HALF 5.000000e-1",
        "00100a AR 4,3",
        "00100c ST 4,22(0,12)",
        "001020 c3 9c 40 00 \"Cæ ·\"",
        "001024 NAME \"AND\"",
        "r4 000000ff",
    ];
    assert_eq!(words(&run.ends(0, "")), expected);
}

#[test]
fn a_wrong_place_or_value_is_explained() {
    script("x prize").ends(2, "script:1: `prize` is not a place in memory; did you mean `PRICE`?");
    script("deposit sum 1 100").ends(2, "100 cannot be stored at 1019");
    script("x sum as octal").ends(2, "the views are characters, instructions");
    script("examin sum")
        .ends(2, "script:1:1: there is no command `examin`; did you mean `examine`?");
}

#[test]
fn a_breakpoint_stops_when_its_condition_holds_in_either_direction() {
    let run = script(
        "break loop if r3 <= 3; wait; x r4; wait; x r4; wait; wait; x r4; reverse; x r3; reverse; x r3; list",
    );
    let run = run.ends(0, "stopped by 1, the breakpoint at 001006 (LOOP) if r3 <= 3");
    assert_eq!(
        words(&run)[..5],
        ["r4 00000031", "r4 00000034", "r4 00000037", "r3 00000001", "r3 00000002"]
    );
    assert!(words(&run).contains(&"=> 001006 5 LOOP A 4,=F'0'".to_owned()), "{}", run.out);
}

#[test]
fn who_sees_a_store_of_the_same_value() {
    let shown = |machine: &str, name: &str, source: &str| {
        words(
            &Desk::new()
                .put(name, source)
                .script(&format!("{machine} {name}"), "break last; wait; who cell")
                .ends(0, ""),
        )
    };
    // The fourth instruction stores just beside the cell.
    let s360 = " BALR 12,0\n USING *,12\n MVI CELL,7\n MVC CELL(1),SEVEN\n MVI SEVEN,7\n LR 1,1\nLAST LR 1,1\n\
                CELL DC X'00'\nSEVEN DC X'07'\n END\n";
    let cards = [
        "        ORG   1340",
        " START  NOP",
        "        MCW   SEVEN,CELL",
        "        MCW   SEVEN,CELL",
        "        MCW   CELL,SEVEN",
        "        NOP",
        " LAST   H",
        " CELL   DCW   0",
        " SEVEN  DCW   7",
        "        END   START",
    ];
    let easycoder: String = cards.iter().map(|card| format!("      {card}\n")).collect();
    let s360 = format!(" START 4096\n{s360}");
    for lines in [
        shown("ibm360-50", "same.asm", &s360),
        shown("rca70-45", "same.asm", &s360),
        shown("rca70-45 --engine micro", "same.asm", &s360),
        shown("h200", "same.ezc", &easycoder),
    ] {
        assert!(
            lines[0].contains("left it as it was") && lines[0].contains("`back 3`"),
            "{lines:?}"
        );
        assert!(lines[3].contains("last change") && lines[3].contains("`back 4`"), "{lines:?}");
    }
}

#[test]
fn a_watchpoint_and_who_find_the_store() {
    let run = script(
        "watch sum 4 if [sum+3] > 14; wait; x r3; delete 1; wait; who sum+3; x sum as word; back 3; x psw; who name",
    );
    let shown = words(&run.ends(0, "it changes 00101b (SUM+3) from 13 to 1b"));
    assert_eq!(shown[0], "r3 00000008");
    assert!(
        shown[1].contains("00101b (SUM+3) from 36 to 37") && shown[1].contains("`back 3`"),
        "{shown:?}"
    );
    assert_eq!(
        shown[3..],
        [
            "7: ST 4,SUM",
            "001018 SUM 55",
            "psw 000000002000100c",
            "001024 (NAME) has not changed as far back as history goes"
        ]
    );
}

#[test]
fn the_profile_counts_by_address_and_by_instruction() {
    let shown = words(&script("profile on; wait; profile 5").ends(0, ""));
    assert!(shown[1].starts_with("10 23.3% ") && shown[1].ends_with("LOOP"), "{shown:?}");
    let instructions: Vec<&str> = shown[8..12]
        .iter()
        .filter_map(|row| row.strip_prefix("10 23.3% ")?.split(' ').next_back())
        .collect();
    assert_eq!(instructions, ["A", "AR", "BCT", "ST"]);
}

#[test]
fn a_console_without_a_terminal_reads_commands_and_survives_mistakes() {
    let run = Desk::new().run_typing(
        "console ibm360-50",
        "bakc\nhelp back\ndeposit r1 5\nexamine r1\nquit\nexamine r2\n",
    );
    let run = run.ends(0, "error: there is no command `bakc`; did you mean `back`?");
    assert!(
        run.out.contains("    back 100\n") && run.out.ends_with("r1     00000005\n"),
        "{}",
        run.out
    );
}
