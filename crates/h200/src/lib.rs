//! The Honeywell 1200 and 2200 with the Scientific Unit and peripherals.
