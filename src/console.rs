//! `glasshouse console`

use glasshouse_operator::End;

use crate::operating::Arguments;

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    arguments.operate(|session, files| {
        arguments.make_ready(session, files)?;
        session.run_console()
    })
}
