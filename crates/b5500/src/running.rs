//! The main loop: syllables up to the next event, then the event.
//!
//! Each processor has its own clock, and the one that is behind goes next. Processor 2 runs half a
//! clock out of step, so there is never a tie, and the order does not depend on how a run is cut.

use glasshouse_machine::{Limit, Stop, Time};

use crate::B5500;
use crate::central::Signal;
use crate::fast::{self, Core, Request, Used};
use crate::memory::cell;
use crate::panel::State;
use crate::processor::{CAUSE, INVALID_ADDRESS, PARITY, Processor, STACK_OVERFLOW};
use crate::system::{P1, P2, Second};

const HALF_A_CLOCK: Time = Time::nanos(500);

impl B5500 {
    pub(crate) fn run_to(&mut self, limit: Limit) -> Stop {
        let first = self.instructions;
        loop {
            self.catch_up();
            if self.io.take_typewriter_notice() {
                return Stop::Typewriter;
            }
            let executing = self.is_executing();
            if !executing && let Some(stop) = self.rest() {
                return stop;
            }
            let idle = executing && !limit.patient && self.is_idle();
            // A loop is told of only after a step of it, so that the next call goes on.
            if idle && self.instructions != first {
                return Stop::Idle;
            }
            if executing && self.instructions >= limit.instructions {
                return Stop::Instructions;
            }
            let now = self.time();
            if now >= limit.time {
                return Stop::Time;
            }
            let until = self.io.next_event().min(self.central.next_interrupt()).min(limit.time);
            if executing {
                let most = if idle { 1 } else { limit.instructions - self.instructions };
                self.execute(until.min(self.watch.next_look(now)), most);
            } else {
                self.clocks = self.clocks.map(|clock| clock + (until - now));
            }
        }
    }

    /// The processor that has the next syllable.
    pub(crate) fn turn(&self) -> usize {
        if self.second == Second::Running && self.clocks[P2] < self.clocks[P1] { P2 } else { P1 }
    }

    pub(crate) fn time(&self) -> Time {
        self.clocks[self.turn()]
    }

    fn is_executing(&self) -> bool {
        self.state == State::Running && self.processors.iter().all(|each| !each.context.hung)
    }

    /// Why a machine that is not executing will stay so, once its units have finished.
    fn rest(&self) -> Option<Stop> {
        (self.io.next_event() == Time::NEVER).then(|| match &self.state {
            State::LoadFailed(cause) => Stop::Fault(cause.clone()),
            State::Running => Stop::Fault(
                "a processor is in an operator that will never end, such as the search of a \
                 circular list; only a load frees it"
                    .to_owned(),
            ),
            State::AtConditionalHalt => Stop::Halted("conditional halt".to_owned()),
            State::Halted | State::Loading => Stop::Halted("halted".to_owned()),
        })
    }

    /// Does all that has come due: the timer, the units, and the interrupts that they ask for.
    fn catch_up(&mut self) {
        loop {
            let now = self.time();
            let ticked = self.central.count(now);
            if self.io.catch_up(now, &mut self.memory, &mut self.central) || ticked {
                self.watch.disturb(now);
            }
            if self.state == State::Loading {
                self.finish_load();
            }
            if !self.is_executing() {
                return;
            }
            if self.second == Second::Running && self.has_own_interrupt(P2) {
                self.halt_p2();
            } else if self.processors[P1].context.ncsf && self.interrupt_is_pending() {
                self.act(P1, |core| core.store_for_interrupt());
                self.interrogate_interrupt();
            } else {
                return self.look_for_loop();
            }
        }
    }

    fn has_own_interrupt(&self, which: usize) -> bool {
        self.processors[which].context.i & (PARITY | INVALID_ADDRESS | STACK_OVERFLOW | CAUSE) != 0
    }

    pub(crate) fn interrupt_is_pending(&self) -> bool {
        self.central.has_pending() || self.has_own_interrupt(P1) || self.has_own_interrupt(P2)
    }

    fn charge(&mut self, which: usize, used: Used) {
        self.clocks[which] += Processor::CLOCK * used.clocks as usize;
        self.instructions = self.instructions.saturating_add(used.syllables);
    }

    fn act(&mut self, which: usize, action: impl FnOnce(&mut Core)) {
        let (used, ()) = fast::act(&mut self.processors[which], &mut self.memory, action);
        self.charge(which, used);
    }

    /// Executes up to `most` syllables of one processor, and begins none from `until` on.
    fn execute(&mut self, mut until: Time, most: u64) {
        let which = self.turn();
        if self.second == Second::Running {
            until = until.min(self.clocks[1 - which]);
        }
        let nanoseconds = (until - self.clocks[which]).as_nanos();
        let clock = Processor::CLOCK.as_nanos();
        if let Some(skipped) = self.watch.whole_rounds(nanoseconds / clock, most) {
            return self.charge(which, skipped);
        }
        // A syllable takes a clock at least, so a bound on clocks is a bound on syllables too.
        let clocks = nanoseconds.div_ceil(clock).min(most);
        let (used, request) = fast::run(&mut self.processors[which], &mut self.memory, clocks);
        self.charge(which, used);
        if let Some(request) = request {
            self.serve(which, request);
        }
    }

    /// Finishes an operator that needs central control.
    fn serve(&mut self, which: usize, request: Request) {
        match request {
            Request::Stored | Request::StoredForTest if which == P2 => self.second = Second::Idle,
            Request::InterrogateInterrupt | Request::Stored => self.interrogate_interrupt(),
            Request::InitiateIo => self.initiate_io(),
            Request::InitiateP2 => self.initiate_p2(),
            Request::HaltP2 if self.second == Second::Running => self.halt_p2(),
            Request::ConditionalHalt if self.stop_operator => self.state = State::AtConditionalHalt,
            _ => {
                if self.central.count(self.time()) {
                    self.watch.disturb(self.time());
                }
                if let Some(answer) = self.central.answer(request) {
                    self.act(which, |core| core.push(answer));
                }
            }
        }
    }

    fn interrogate_interrupt(&mut self) {
        let [p1, p2] = self.processors.each_mut().map(|processor| &mut processor.context);
        if !p1.ncsf
            && let Some(vector) = self.central.take_interrupt(&mut p1.i, &mut p2.i)
        {
            self.act(P1, |core| core.enter_handler(vector));
        }
    }

    fn initiate_io(&mut self) {
        let Some(channel) = self.central.free_channel() else {
            return self.central.signal(Signal::IO_BUSY);
        };
        let now = self.clocks[P1];
        self.central.busy |= 1 << channel;
        let noticeable = self.io.initiate(channel, &self.memory, now);
        self.central.ready = self.io.ready();
        if self.io.is_refused(channel) {
            self.note_attempt(now);
        } else {
            self.watch.restart(now, noticeable);
        }
    }

    fn initiate_p2(&mut self) {
        if self.second != Second::Idle {
            return self.central.signal(Signal::P2_BUSY);
        }
        self.second = Second::Running;
        self.clocks[P2] = self.clocks[P1] + HALF_A_CLOCK;
        let initiate_word = self.memory.words[cell::INITIATE.index()];
        self.act(P2, |core| core.initiate(initiate_word));
    }

    fn halt_p2(&mut self) {
        self.act(P2, |core| core.store_for_interrupt());
        self.second = Second::Idle;
    }
}
