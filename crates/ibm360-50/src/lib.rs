//! The IBM System/360 Model 50 with its channels and devices.

mod loader;
mod opcode;
