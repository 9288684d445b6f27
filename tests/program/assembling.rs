//! `asm`, `disasm` and `demo`.

use crate::desk::{Desk, own};

const GREETING: &str = "HELLO, WORLD. THIS LINE COMES FROM THE 1403 PRINTER.\n";

#[test]
fn the_demo_prints_a_picture_and_a_schedule_that_adds_up() {
    let run = Desk::new().run("demo ibm360-50").ends(0, "HELLO, OPERATOR.");
    let picture: Vec<&str> = run.out.lines().filter(|line| line.starts_with('|')).collect();
    assert!(picture.len() > 20 && picture.iter().eq(picture.iter().rev()), "the set is symmetric");

    // The schedule again, in cents: 5.75% a year on the balance, rounded each month.
    let (mut balance, mut interest) = (1_850_000_i64, 0);
    while balance > 0 {
        let month = (balance * 575 + 60_000) / 120_000;
        (balance, interest) = (balance + month - 107_525, interest + month);
    }
    let total = run.out.lines().find(|line| line.starts_with("TOTAL")).unwrap();
    assert!(total.contains(&format!(" ${}.{:02} ", interest / 100, interest % 100)), "{total}");
}

#[test]
fn a_deck_loads_itself_in_every_format_that_holds_it() {
    let desk = Desk::new();
    desk.copy("hello.asm", own("examples/ibm360-50/hello.asm"));
    for deck in
        ["hello.ipl", "hello", "hello.bin", "hello.cbn", "hello.h80", "hello.pcd", "hello.txt"]
    {
        desk.run(&format!("asm ibm360-50 hello.asm -o {deck}")).ends(0, "");
        assert_eq!(
            desk.run(&format!("run ibm360-50 {deck}")).ends(0, "disabled wait").out,
            GREETING
        );
        assert!(
            desk.run(&format!("disasm ibm360-50 {deck}"))
                .out
                .contains("001000  05C0            BALR  12,0"),
            "{deck}"
        );
    }
    assert_eq!(desk.run("run ibm360-50 --attach 00C=hello.ipl --boot reader").out, GREETING);
}

#[test]
fn an_error_points_at_the_source_and_leaves_a_listing_but_no_deck() {
    let desk = Desk::new();
    desk.put("bad.asm", "         START 4096\n         LR    1,NOWHERE\n         END\n");
    desk.run("asm ibm360-50 bad.asm -o bad.ipl --listing bad.lst").ends(2, "bad.asm:2:18");
    assert!(!desk.has("bad.ipl") && desk.text("bad.lst").contains("NOWHERE"));
    desk.run("run ibm360-50 bad.asm").ends(2, "bad.asm:2:18");
}

#[test]
fn the_source_is_never_overwritten() {
    let desk = Desk::new();
    desk.copy("hello.asm", own("examples/ibm360-50/hello.asm"));
    desk.run("asm ibm360-50 hello.asm -o new.ipl --listing ./hello.asm")
        .ends(2, "it is also an input");
    assert!(!desk.has("new.ipl") && desk.text("hello.asm").starts_with("* HELLO"));
}
