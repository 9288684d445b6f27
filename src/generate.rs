//! `glasshouse generate`

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::Roff;
use glasshouse_operator::{End, print};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Product {
    /// The manual page
    Man,
    Bash,
    Zsh,
    Fish,
    Elvish,
    Powershell,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The manual page, or the shell to complete for
    #[arg(value_enum, ignore_case = true)]
    what: Product,
}

const CLOSING_SECTIONS: &str = r".SH ENVIRONMENT
.TP
GLASSHOUSE_DATA
The folder in which \fBget\fR keeps period software.
.TP
GLASSHOUSE_MIRROR
A server for \fBget\fR to use in place of GitHub.
.SH EXIT STATUS
0 if the run ended as asked, 1 if the guest failed, 2 for bad usage or a bad file, and 128 + N after signal N.
";

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    let mut program = crate::Subcommand::command().disable_help_subcommand(true);
    let shell = match arguments.what {
        Product::Man => return print(manual(program)),
        Product::Bash => Shell::Bash,
        Product::Zsh => Shell::Zsh,
        Product::Fish => Shell::Fish,
        Product::Elvish => Shell::Elvish,
        Product::Powershell => Shell::PowerShell,
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, env!("CARGO_PKG_NAME"), &mut script);
    print(script)
}

/// One page, with a section for each subcommand.
fn manual(mut program: Command) -> String {
    program.build();
    let top = Man::new(program.clone());
    let mut page = section(|out| top.render_title(out));
    page += &section(|out| top.render_name_section(out));
    page += &section(|out| top.render_synopsis_section(out));
    describe_subcommands(&program, &mut page);
    Roff::new().render() + &page + CLOSING_SECTIONS
}

fn describe_subcommands(parent: &Command, page: &mut String) {
    for command in parent.get_subcommands() {
        if command.has_subcommands() {
            describe_subcommands(command, page);
            continue;
        }
        let man = Man::new(command.clone());
        *page += &format!(".SH {}\n", command.get_bin_name().unwrap_or_default().to_uppercase());
        let parts = [
            section(|out| man.render_description_section(out)),
            section(|out| man.render_synopsis_section(out)),
            section(|out| man.render_options_section(out)),
        ];
        for line in parts.iter().flat_map(|part| part.lines()) {
            page.extend([if line.starts_with(".SH") { ".PP" } else { line }, "\n"]);
        }
    }
}

/// What `render` writes, without the definitions that are put before every section.
fn section(render: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    // Writing to memory does not fail.
    let _ = render(&mut bytes);
    String::from_utf8_lossy(&bytes).replacen(&Roff::new().render(), "", 1)
}
