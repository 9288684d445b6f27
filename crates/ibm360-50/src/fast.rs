//! The fast engine's main loop: instructions up to the next event, then the event.

use glasshouse_machine::{Limit, Stop, Time};
use glasshouse_s360::{Budget, Exit};

use crate::interruption::TIMER_SIGNAL;
use crate::panel::State;
use crate::{Model50, psw, timer};

impl Model50 {
    pub(crate) fn run_fast(&mut self, limit: Limit) -> Stop {
        let first = self.instructions;
        loop {
            self.catch_up();
            if self.micro.is_in_use() {
                return self.run_micro(limit);
            }
            if self.channels.take_typewriter_notice() {
                return Stop::Typewriter;
            }
            let executing = self.state == State::Operating && !self.control.wait;
            // A loop is told of only after it has been round, so that the next call goes on.
            let standstill = if executing {
                self.futility().filter(|_| self.instructions != first)
            } else {
                self.rest()
            };
            if let Some(stop) = standstill.filter(|stop| !(limit.patient && *stop == Stop::Idle)) {
                return stop;
            }
            if executing && self.instructions >= limit.instructions {
                return Stop::Instructions;
            }
            if self.now >= limit.time {
                return Stop::Time;
            }
            let until = self
                .channels
                .next_event()
                .unwrap_or(Time::NEVER)
                .min(self.next_tick)
                .min(limit.time);
            if executing {
                self.execute(until, limit.instructions);
            } else {
                self.now = self.now.max(until);
            }
        }
    }

    /// Does all that has come due: the timer, the devices, and the interruptions they ask for.
    fn catch_up(&mut self) {
        while self.next_tick <= self.now && self.next_tick < Time::NEVER {
            self.next_tick += timer::PERIOD;
            if self.features.timer
                && self.state == State::Operating
                && timer::tick(&mut self.storage)
            {
                self.external_signals |= TIMER_SIGNAL;
            }
        }
        self.channels.catch_up(&mut self.storage, self.now);
        if self.state == State::Loading {
            self.finish_load();
            self.enter_micro();
        }
        if self.state == State::Operating && !self.micro.is_in_use() {
            self.take_pending_interruptions();
        }
    }

    /// Why a machine that is executing will get nowhere, if that is certain.
    pub(crate) fn futility(&self) -> Option<Stop> {
        if self.channels.next_event().is_some() {
            return None;
        }
        if self.only_polls_keyboard() && !self.awaits_timer() {
            return Some(Stop::Idle);
        }
        self.endless_interruptions().map(Stop::Fault)
    }

    /// Why a machine that is not executing will stay so, if it will. The devices finish first, so
    /// that the last line is printed.
    pub(crate) fn rest(&self) -> Option<Stop> {
        if self.channels.next_event().is_some() {
            return None;
        }
        match &self.state {
            State::Stopped => Some(Stop::Halted("stopped".to_owned())),
            State::LoadFailed(cause) => Some(Stop::Fault(cause.clone())),
            State::Operating if self.control.system_mask == 0 => {
                let psw = psw::display(self.control.psw(&self.processor));
                Some(Stop::Halted(format!("disabled wait, PSW {psw}")))
            }
            State::Operating if self.awaits_timer() => None,
            State::Operating | State::Loading => Some(Stop::Idle),
        }
    }

    fn awaits_timer(&self) -> bool {
        self.features.timer
            && self.control.allows_external()
            && timer::is_running_out(&self.storage)
    }

    /// Executes instructions until `until`, the `last` instruction, or one that needs the machine.
    pub(crate) fn execute(&mut self, until: Time, last: u64) {
        let allowed = Budget {
            nanoseconds: (until - self.now).as_nanos() as i64,
            instructions: last - self.instructions,
        };
        let mut left = allowed;
        let exit =
            self.processor.run(&mut self.storage, &mut self.cache, &self.features, &mut left);
        self.now += Time::nanos((allowed.nanoseconds - left.nanoseconds) as u64);
        self.instructions += allowed.instructions - left.instructions;
        match exit {
            Ok(()) => {}
            Err(Exit::Fetch) => self.fetch_failed(),
            Err(Exit::Exception { exception, length }) => {
                self.program_interruption(exception, length)
            }
            Err(Exit::Foreign(instruction)) => {
                if let Err(exception) = self.execute_foreign(instruction) {
                    self.program_interruption(exception, instruction.length);
                }
            }
        }
    }
}
