//! The RCA Spectra 70/45 with its Elementary Operation machine, channels and devices.
