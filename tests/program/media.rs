//! The media tools.
