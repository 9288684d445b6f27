//! An automatic operator for IBM's Basic Operating System/360.
