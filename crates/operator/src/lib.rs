//! Runs any machine: commands, scripts, pacing and host files.
