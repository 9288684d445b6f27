//! The front panel's server.
