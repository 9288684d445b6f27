//! Keeping simulated time in step with the host's. Nothing else sleeps.

use std::str::FromStr;
use std::time::{Duration, Instant};

use glasshouse_machine::Time;

/// How fast simulated time passes. Written `max`, `real`, or as a factor of the real speed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Speed(Option<f64>);

impl FromStr for Speed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text.to_lowercase().as_str(), text.parse::<f64>()) {
            ("max", _) => Ok(Self(None)),
            ("real", _) => Ok(Self(Some(1.0))),
            (_, Ok(factor)) if factor.is_normal() && factor > 0.0 => Ok(Self(Some(factor))),
            _ => Err("give `max`, `real`, or a factor above zero such as 0.5 or 10".to_owned()),
        }
    }
}

/// At full speed, a few milliseconds of the host's time.
const LONGEST_SLICE: Time = Time::millis(2_000);
/// Host seconds between naps: short enough for output to look continuous.
const NAP: f64 = 0.01;

pub(crate) struct Pacer {
    speed: Speed,
    /// An instant at which the two clocks were in step.
    origin: Option<(Instant, Time)>,
}

impl Pacer {
    pub(crate) fn new(speed: Speed) -> Self {
        Self { speed, origin: None }
    }

    /// How much simulated time to run before the host is attended to.
    pub(crate) fn slice(&self) -> Time {
        self.speed.0.map_or(LONGEST_SLICE, |factor| {
            Time::seconds(factor * NAP).clamp(Time::nanos(1), LONGEST_SLICE)
        })
    }

    /// Sleeps until the host's clock has caught up with `now`.
    pub(crate) fn keep(&mut self, now: Time) {
        let Some(factor) = self.speed.0 else { return };
        let (host, simulated) = *self.origin.get_or_insert_with(|| (Instant::now(), now));
        let due = Duration::try_from_secs_f64((now - simulated).as_seconds() / factor)
            .unwrap_or(Duration::MAX);
        std::thread::sleep(due.saturating_sub(host.elapsed()));
    }

    /// Forgets the time spent waiting for a person, so that the machine does not rush to make it up.
    pub(crate) fn resume(&mut self) {
        self.origin = None;
    }
}
