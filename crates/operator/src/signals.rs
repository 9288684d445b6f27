//! SIGINT, SIGTERM and SIGHUP, which end a run in good order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::End;

#[cfg(unix)]
const SIGNALS: [i32; 3] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// The signal that has come, or zero. Signals belong to the process, so this does too.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Makes those signals end every session with [`End::Interrupted`], and not the process at once.
/// A second one does end the process, in case the run is stuck on a full pipe.
pub fn catch_signals() {
    let already = Arc::default();
    for signal in SIGNALS.into_iter().filter(|&signal| !is_ignored(signal)) {
        // Where this fails the signal keeps its usual effect, and the files are still sound.
        let _ = signal_hook::flag::register_conditional_shutdown(
            signal,
            128 + signal,
            Arc::clone(&already),
        )
        .and_then(|_| signal_hook::flag::register(signal, Arc::clone(&already)))
        .and_then(|_| {
            signal_hook::flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize)
        });
    }
}

/// Whether the process was started with a signal ignored, as `nohup` starts it. Only Linux tells
/// that without `unsafe`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 != 0)
}

pub(crate) fn check() -> Result<(), End> {
    match RECEIVED.load(Ordering::Relaxed) {
        0 => Ok(()),
        signal => Err(End::Interrupted(signal as u8)),
    }
}
