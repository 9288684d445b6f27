//! Every reader of text gives the same result however the file was saved.

use crate::desk::{Desk, own};

/// The text with a tab for each run of blanks that ends at one of the stops of an editor.
fn with_tabs(text: &str) -> String {
    let field = |field: &[char]| match String::from_iter(field) {
        field if field.len() == 8 && field.ends_with("  ") => format!("{}\t", field.trim_end()),
        field => field,
    };
    let line =
        |line: &str| Vec::from_iter(line.chars()).chunks(8).map(field).collect::<String>() + "\n";
    text.lines().map(line).collect()
}

fn ways_of_saving(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let utf_16 = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    [
        ("mark", format!("\u{FEFF}{}", text.trim_end()).into()),
        ("UTF-16", utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CR", text.replace('\n', "\r").into()),
        ("Windows-1252", text.bytes().map(|byte| if byte == b' ' { 0xA0 } else { byte }).collect()),
        ("tabs", with_tabs(text).into()),
        ("blank lines and Ctrl-Z", format!("\n{}\u{1A}", text.replace('\n', "\n\n")).into()),
    ]
}

#[test]
fn sources_microprograms_scripts_and_configurations_may_be_saved_in_any_way() {
    let desk = Desk::new();
    let example = |name: &str| std::fs::read_to_string(own(&format!("examples/{name}"))).unwrap();
    desk.put("tiny.cas", example("ibm360-50/tiny.cas")).put("units", "units");
    desk.run("asm ibm360-50 --micro tiny.cas -o listing").ends(0, "");
    for (command, name, text) in [
        ("disasm ibm360-50", "a.asm", example("ibm360-50/loan.asm")),
        ("disasm b5500", "b.asm", example("b5500/hanoi.asm")),
        ("disasm h200", "c.ezc", example("h200/roots.ezc")),
        ("disasm ibm360-50 --micro", "d.cas", example("ibm360-50/tiny.cas")),
        ("disasm ibm360-50 --micro", "e.txt", desk.text("listing")),
        ("disasm rca70-45 --micro", "f.eo", "x:      #0001 -> UR,    goto x\n".to_owned()),
        ("run b5500 --script", "g", "deposit 100     7\nexamine 100\n".to_owned()),
        (
            "run ibm360-50 --script units --config",
            "h",
            "[[device]]\nunit    = \"00f\"\ntype = \"1403\"\n".to_owned(),
        ),
    ] {
        let clean = desk.put(name, &text).run(&format!("{command} {name}")).ends(0, "").out;
        for (way, bytes) in ways_of_saving(&text) {
            let run = desk.put(name, bytes).run(&format!("{command} {name}"));
            assert!(run.status == 0 && run.out == clean, "{name} with {way}: {}", run.err);
        }
    }
}

#[test]
fn a_listing_of_control_words_may_be_indented_and_in_capitals() {
    let desk = Desk::new();
    desk.put("a.cas", "100 IO: N 104\n104: N 100\n")
        .run("asm ibm360-50 --micro a.cas -o a")
        .ends(0, "");
    desk.put("b", desk.text("a").to_uppercase().replace("\n0", "\n  0"));
    let source = desk.run("disasm ibm360-50 --micro b").ends(0, "").out;
    assert_eq!(source, "100 IO: N 104\n104: N 100\n");
}

#[test]
fn what_cannot_be_read_is_named() {
    let desk = Desk::new();
    desk.put("a.asm", " LR 1,2\n\u{1B}[32m END\n")
        .run("asm ibm360-50 a.asm")
        .ends(2, "a.asm:2:1: this is an escape");
    desk.put("a.eo", "X: #0001 -> UR, GOTO X\n")
        .run("asm rca70-45 --micro a.eo")
        .ends(2, "keywords are in small letters");
    desk.run_typing("step h200", b"\xFF\xFE{\0}\0").ends(2, "it is in UTF-16");
}
