//! Letting the machine run, a slice at a time, and passing on what it does.

use glasshouse_machine::{Limit, Output, Stop, Time};
use glasshouse_media::print::Stroke;

use super::{Line, Session, Watcher};
use crate::{End, trace};

impl Session {
    /// Runs one slice, which stops at `instructions` at the latest.
    fn advance(&mut self, instructions: u64, watcher: Watcher) -> Result<Stop, End> {
        self.started = true;
        self.pacer.keep(self.machine.now());
        let deadline = self.settings.limit.unwrap_or(Time::NEVER);
        let limit =
            Limit::at(deadline.min(self.machine.now() + self.pacer.slice())).or_after(instructions);
        let stop = match &mut self.trace {
            Some(file) => trace::run(self.machine.as_mut(), limit, file),
            None => self.machine.run(limit),
        };
        self.pacer.keep(self.machine.now());

        // Whatever ends the run, the rest of what has been written must still reach its file.
        let mut outcome = Ok(());
        for (unit, output) in self.machine.take_output() {
            let delivered = self.deliver(unit, output, watcher);
            outcome = outcome.and(delivered);
        }
        self.flush().and(outcome)?;
        match stop {
            Stop::Fault(cause) | Stop::Disagreement(cause) => Err(End::GuestFailed(cause)),
            Stop::Time if self.machine.now() >= deadline => Err(End::GuestFailed(format!(
                "the limit of {deadline:.3} of simulated time was reached at `{}`; if the program is not in a loop, raise --limit",
                self.machine.next_instruction().split_whitespace().collect::<Vec<_>>().join(" "),
            ))),
            stop => {
                if !(self.keyboard.interactive && self.machine.awaits_line()) {
                    self.streams.show_progress(self.machine.now(), self.machine.instructions());
                }
                Ok(stop)
            }
        }
    }

    fn deliver(&mut self, unit: usize, output: Output, watcher: Watcher) -> Result<(), End> {
        let slot = &mut self.slots[unit];
        slot.blank = None;
        if let Output::Printed(Stroke::Text(text)) = &output {
            watcher(Line::Printed(text));
        }
        match (output, &mut slot.recorder) {
            (Output::Typed(text), _) => {
                self.streams.type_out(&text).and(self.transcribe(&text, watcher))?
            }
            (output, Some(recorder)) => recorder.record(output)?,
            (Output::Printed(stroke), None) => self.streams.strike(&stroke),
            (Output::Punched(_), None) => self.lost_cards += 1,
            (_, None) => {}
        }
        Ok(())
    }

    fn transcribe(&mut self, text: &str, watcher: Watcher) -> Result<(), End> {
        for line in self.transcript.add(text) {
            watcher(Line::Typed(line.trim_end()));
            if self.settings.until.as_ref().is_some_and(|text| line.contains(text)) {
                return Err(End::AsAsked);
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), End> {
        let recorded = self
            .slots
            .iter_mut()
            .filter_map(|slot| slot.recorder.as_mut())
            .map(|recorder| &mut recorder.file);
        recorded.chain(&mut self.trace).try_for_each(|file| file.flush())?;
        self.streams.flush()
    }

    /// Runs until the machine halts, is idle, or has executed `instructions` in all.
    pub(super) fn wait(&mut self, instructions: u64, watcher: Watcher) -> Result<(), End> {
        loop {
            match self.advance(instructions, watcher)? {
                Stop::Halted(how) => return self.report_halt(&how),
                Stop::Idle | Stop::Instructions => return Ok(()),
                _ => {}
            }
        }
    }

    /// Runs until `done`. It is a failure if the machine comes to rest before `what` has happened.
    fn run_until(
        &mut self,
        what: &str,
        done: impl Fn(&mut Self) -> bool,
        watcher: Watcher,
    ) -> Result<(), End> {
        let mut stop = Stop::Time;
        while !done(self) {
            let state = match stop {
                Stop::Halted(how) => format!("has halted ({how})"),
                Stop::Idle if self.machine.awaits_line() => "is waiting for a line".to_owned(),
                Stop::Idle => "is idle".to_owned(),
                _ => {
                    stop = self.advance(u64::MAX, watcher)?;
                    continue;
                }
            };
            return Err(End::GuestFailed(format!(
                "the machine {state} and never {what}; {}",
                self.transcript.recall()
            )));
        }
        Ok(())
    }

    pub(super) fn expect(&mut self, text: &str, watcher: Watcher) -> Result<(), End> {
        self.run_until(&format!("typed {text:?}"), |session| session.transcript.find(text), watcher)
    }

    pub(super) fn type_line(&mut self, line: &str, watcher: Watcher) -> Result<(), End> {
        self.run_until("read the keyboard", |session| session.machine.awaits_line(), watcher)?;
        self.enter(line, false, watcher)
    }

    fn enter(&mut self, line: &str, echoed: bool, watcher: Watcher) -> Result<(), End> {
        self.machine.enter_line(line)?;
        self.streams.entered(line, echoed)?;
        // The reply has ended the line of any prompt.
        self.transcribe(if self.transcript.is_mid_line() { "\n" } else { "" }, watcher)
    }

    /// Types the next line of standard input, which the guest must be waiting for.
    /// Tells whether there was one.
    pub fn type_from_input(&mut self) -> Result<bool, End> {
        self.pass_line(true)
    }

    fn pass_line(&mut self, patient: bool) -> Result<bool, End> {
        let interactive = self.keyboard.interactive;
        while let Some(line) = self.next_line(patient)? {
            match self.enter(&line, interactive, &mut |_| {}) {
                // A person can try again.
                Err(End::BadInput(message)) if interactive => self.tell(message)?,
                entered => return entered.map(|()| true).map_err(|end| end.at("standard input")),
            }
        }
        Ok(false)
    }

    fn next_line(&mut self, patient: bool) -> Result<Option<String>, End> {
        if self.keyboard.interactive {
            self.streams.prompt();
        }
        let line = self.keyboard.line(patient)?;
        if patient || line.is_some() {
            self.pacer.resume();
        }
        Ok(line)
    }

    /// Runs until the machine halts, or is idle with no input to come. Lines of standard input are
    /// typed as the guest reads them.
    pub fn run_to_end(&mut self) -> Result<(), End> {
        loop {
            let idle = match self.advance(u64::MAX, &mut |_| {})? {
                Stop::Halted(how) => return self.report_halt(&how),
                stop => stop == Stop::Idle,
            };
            let typed = self.machine.awaits_line() && self.pass_line(idle)?;
            if idle && !typed {
                let state = if self.machine.awaits_line() {
                    "waits for a line, and the input has ended"
                } else {
                    "is idle"
                };
                return self
                    .tell(format_args!("the machine {state}, after {:.3}", self.machine.now()));
            }
        }
    }

    fn report_halt(&mut self, how: &str) -> Result<(), End> {
        self.tell(format_args!("{how}, after {:.3}", self.machine.now()))
    }
}
