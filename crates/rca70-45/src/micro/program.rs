//! The project's own microprogram. RCA's is lost.

use std::sync::{Arc, LazyLock};

use super::assembler::read;
use super::word::Rom;

macro_rules! chapters {
    ($($name:literal)*) => {
        concat!($(include_str!(concat!("../../microprogram/", $name, ".eo"))),*)
    };
}

/// The source of the microprogram that the micro engine runs unless it is given another.
pub const MICROPROGRAM: &str = chapters! {
    "01-macros" "02-interrupts" "03-console" "04-channels" "05-staticizing" "06-control"
    "07-fixed-point" "08-branches-shifts" "09-characters" "10-decimal" "11-floating-point"
};

/// It is assembled at its first use. If that failed, the ROM would be empty and stop the machine.
pub(crate) fn standard() -> Arc<Rom> {
    static ROM: LazyLock<Arc<Rom>> = LazyLock::new(|| {
        Arc::new(read("microprogram", MICROPROGRAM).unwrap_or_else(|_| Vec::new().into()))
    });
    Arc::clone(&ROM)
}
