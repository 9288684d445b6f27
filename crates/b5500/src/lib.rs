//! The Burroughs B5500 with its processors, central control and peripherals.
