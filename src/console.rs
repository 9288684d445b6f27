//! `glasshouse console`

use glasshouse_operator::End;

use crate::run::Arguments;

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    arguments.operate(|session, files| {
        match arguments.system() {
            Some(tape) => {
                arguments.mount(session)?;
                glasshouse_bos::offer_jobs(session, tape, files)?;
            }
            None => drop(arguments.start(session, files)?),
        }
        session.run_console()
    })
}
