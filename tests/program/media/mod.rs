//! `media` and `get`, and what the program does with hostile files.

mod fuzzing;
