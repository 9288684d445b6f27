//! `glasshouse run`

use glasshouse_operator::End;

use crate::operating::Arguments;

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    arguments.operate_alone(|session, files| {
        if arguments.is_for_system(files, true) {
            let tape = arguments.prepare_system(session)?;
            return glasshouse_bos::run_jobs(session, &tape, files);
        }
        match (arguments.start(session, files)?, files.first()) {
            (true, _) => session.run_to_end(),
            (false, Some(file)) => Err(End::bad_file(
                file.path(),
                "it is text, which cannot load itself",
                "name assembler source .asm, or .ezc for Easycoder; for BOS/360 on the ibm360-50, \
                 name source .f, .cob or .rpg, or begin a job with `// JOB NAME`",
            )),
            (false, None) => Err(End::BadInput(
                "there is nothing to run; give a FILE, --boot UNIT, --os or --script".to_owned(),
            )),
        }
    })
}
