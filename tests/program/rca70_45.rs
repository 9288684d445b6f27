//! The RCA Spectra 70/45, as a user runs it.
