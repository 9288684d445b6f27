//! The common kinds of EO, each of which gets its own copy of the steps.
//!
//! This is only for speed. There is one description of an EO's steps. Given a function and a
//! transfer as constants, the compiler leaves out all that they do not need.

use super::codes::{Destination, Source};
use super::word::{Access, Eo, Function};
use crate::Spectra70;

/// An EO's function and transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub(crate) function: Function,
    pub(crate) access: Access,
    pub(crate) source: Source,
    pub(crate) destination: Destination,
    pub(crate) checks_digits: bool,
}

macro_rules! shapes {
    ($($name:ident: $function:ident $access:ident $source:ident $destination:ident;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Shape {
            $($name,)*
            Other,
        }

        impl Shape {
            pub(crate) fn of(form: Form) -> Self {
                $(if form == form!($function $access $source $destination) {
                    return Self::$name;
                })*
                Self::Other
            }
        }

        impl Spectra70 {
            /// Performs an EO, and gives the address of the next.
            #[inline(always)]
            pub(super) fn cycle(&mut self, eo: &Eo, address: u16) -> u16 {
                match eo.shape {
                    $(Shape::$name => self.steps(eo, form!($function $access $source $destination)),)*
                    Shape::Other => self.any_cycle(eo, address),
                }
            }
        }
    };
}

macro_rules! form {
    ($function:ident $access:ident $source:ident $destination:ident) => {
        Form {
            function: Function::$function,
            access: Access::$access,
            source: Source::$source,
            destination: Destination::$destination,
            checks_digits: false,
        }
    };
}

shapes! {
    Branch:         None          None   None None;
    Count:          SetCondition  None   None None;
    Read:           None          Read   Dr   None;
    Write:          None          Write  None None;
    Shift:          Shift         Read   Dr   None;
    Step:           Increment     Read   Dr   None;
    Clear:          None          Change None Dr;
    StoreConstant:  Constant      Change None Dr;
    ConstantToUr:   Constant      None   None Ur;
    ConstantToR:    Constant      None   None R;
    // The adder
    Set:            SetAdder      None   None None;
    Perform:        Perform       None   None None;
    ZeroOperand:    None          None   None Ur;
    Recall:         None          Read   Dr   Ir;
    SetAndAddTo:    SetAndPerform Read   Dr   None;
    Operand:        None          Read   Dr   Ur;
    FirstOperand:   SetAdder      Read   Dr   Ur;
    Add:            Perform       Read   Dr   None;
    AddOperand:     Perform       Read   Dr   Ur;
    AddAndStore:    Perform       Change Ir   Dr;
    SetAndAdd:      SetAndPerform Read   Dr   Ur;
    StoreResult:    None          Change Ir   Dr;
    StoreAndJudge:  SetCondition  Change Ir   Dr;
    StoreAddress:   None          Change Bir  Dr;
    // Main memory
    Address:        None          Read   Dr   Mar2;
    AddressAndStep: Increment     Read   Dr   Mar2;
    AddressAtOnce:  Increment     Read   Dr   Mar1;
    FetchOpCode:    SetAdder      None   Mr   OrR;
    FetchBase:      SetAdder      None   Mr   UrB;
    FetchHalf:      None          Change Mr   Dr;
    FetchOperand:   None          None   Mr   Ur;
    FetchByte:      SetAndPerform None   Mr   Ur;
    StoreByte:      SetCondition  None   Ir   Mr1;
    StoreLastByte:  None          None   Ir   Mr1;
    StoreHalf:      None          Read   Dr   Mr2;
}
