//! The prompt on a real pseudo-terminal, and signals.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use glasshouse_media::tape::read_tape;
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::tcgetattr;
use nix::unistd::Pid;

use crate::desk::{Desk, program};
use crate::running;

/// Only there so that a failure does not hang the tests.
const GIVING_UP: Duration = Duration::from_secs(60);

struct Terminal {
    child: Child,
    keys: File,
    slave: OwnedFd,
    screen: Receiver<String>,
    unread: String,
}

impl Terminal {
    fn open(desk: &Desk, arguments: &str) -> Self {
        let size = nix::pty::Winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };
        let pty = nix::pty::openpty(&size, None).expect("a pseudo-terminal");
        let end = || Stdio::from(pty.slave.try_clone().expect("a descriptor"));
        let child = desk
            .command(arguments)
            .env("TERM", "xterm")
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .spawn()
            .expect("the program");
        let keys = File::from(pty.master);
        let (mut display, (sender, screen)) =
            (keys.try_clone().expect("a descriptor"), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut buffer) {
                let _ = sender.send(String::from_utf8_lossy(&buffer[..count]).into_owned());
            }
        });
        Self { child, keys, slave: pty.slave, screen, unread: String::new() }
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        while !self.unread.contains(text) {
            let more = self.screen.recv_timeout(GIVING_UP);
            self.unread += &more.unwrap_or_else(|_| panic!("{text:?} is not in {:?}", self.unread));
        }
        self.unread.drain(..self.unread.find(text).expect("the text") + text.len());
        self
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).expect("an open terminal");
        self
    }

    /// Waits for the end, and checks that the terminal is as a new one is.
    fn ends(&mut self, status: i32) {
        assert_eq!(self.child.wait().expect("a child").code(), Some(status));
        let new = nix::pty::openpty(None, None).expect("a pseudo-terminal");
        assert_eq!(tcgetattr(&self.slave), tcgetattr(&new.slave));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

fn signal(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).expect("a child");
}

const PROMPT: &str = "ibm360-50> ";

#[test]
fn keys_go_to_the_prompt_or_to_the_guest_and_ctrl_e_changes_over() {
    let desk = running::echo();
    let mut terminal = Terminal::open(&desk, "console ibm360-50 echo.asm");
    terminal.sees("Ctrl-E returns").sees(PROMPT).types("cont\t").sees("inue").types("\r");
    terminal
        .sees("your keys go to the typewriter")
        .sees("READY")
        .types("hello\r")
        .sees("hello")
        .sees("hello")
        .sees("READY");
    terminal
        .types("unfinished\x05")
        .sees(PROMPT)
        .types("exa\tr2\r")
        .sees("r2     0000001f")
        .sees(PROMPT);
    terminal.types("\x1B[A\r").sees("r2     0000001f").sees(PROMPT).types("\x04").ends(0);
}

#[test]
fn ctrl_c_stops_a_loop_and_a_signal_at_the_prompt_restores_the_terminal() {
    let desk = Desk::new();
    let mut terminal = Terminal::open(
        desk.put("spin.asm", program("         B     *")),
        "console ibm360-50 spin.asm",
    );
    terminal
        .sees(PROMPT)
        .types("wait\r")
        .sees("million instructions")
        .types("\x03")
        .sees("001002  47F0")
        .sees(PROMPT);
    signal(&terminal.child, Signal::SIGTERM);
    terminal.ends(128 + 15);
}

#[test]
fn a_signal_leaves_whole_files() {
    let body = "\
AGAIN    LA    1,WRITE
         LA    2,X'181'
         BAL   14,DO
         LA    2,X'01F'
         BAL   14,DO
         B     AGAIN
WRITE    CCW   X'01',TEXT,X'20',3
TEXT     DC    C'ABC'";
    let desk = Desk::new();
    desk.put("write.asm", program(body));
    // SIGHUP and SIGINT take the same path, but stay ignored if the tests were started so.
    let mut terminal =
        Terminal::open(&desk, "run ibm360-50 write.asm --speed 20 --create tape1=out.tap");
    signal(&terminal.sees("ABCABCABC").child, Signal::SIGTERM);
    terminal.sees("was ended by signal").ends(128 + 15);
    let loaded = read_tape(&desk.bytes("out.tap"), None).unwrap();
    assert!(!loaded.damaged && loaded.tape.blocks().len() >= 3);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::new();
    desk.put("print.asm", program("AGAIN LA 1,PRINT\n LA 2,X'00E'\n BAL 14,DO\n B AGAIN\nPRINT CCW 9,TEXT,X'20',1\nTEXT DC C'A'"));
    let mut child = desk
        .command("run ibm360-50 print.asm")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
