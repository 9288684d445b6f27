//! The Easycoder assembler, in two passes: `layout` and `generate`.

mod card;
mod constant;
mod directive;
mod generate;
mod instruction;
mod layout;
mod listing;
mod operand;
mod statement;

use glasshouse_assembler::{Assembly, Diagnostic, Line};
use glasshouse_machine::Program;
use glasshouse_media::text::expand_tabs;

use crate::address::{Mode, Modifier};
use crate::loader;
use generate::Generator;
use layout::Layout;

/// Assembles Easycoder source, a card to a line, with LF line ends.
///
/// A tab goes to the next field of the form. If that gives errors and an editor's stops at every
/// eighth column give none, those are taken.
pub fn assemble(source: &str) -> Assembly {
    let by_fields = assemble_cards(source);
    if !by_fields.failed() || !source.contains('\t') {
        return by_fields;
    }
    Some(assemble_cards(&expand_tabs(source))).filter(|other| !other.failed()).unwrap_or(by_fields)
}

fn assemble_cards(source: &str) -> Assembly {
    let Layout { statements, scope, diagnostics, tags, occupied, name, .. } = Layout::of(source);
    let mut generator = Generator::new(scope, diagnostics, occupied);
    listing::heading(&mut generator.listing, name);
    statements.iter().for_each(|statement| generator.generate(statement));
    let Generator {
        scope,
        mut diagnostics,
        occupied,
        mut listing,
        mut map,
        units,
        calls_monitor,
        ..
    } = generator;
    listing::symbols(&mut listing, &scope.symbols);

    let program = loader::link(&units, &occupied, calls_monitor).unwrap_or_else(|cause| {
        let end = statements
            .iter()
            .rfind(|statement| !statement.actions.is_empty())
            .map(|last| last.line);
        let error = |line: Line| Diagnostic::error(line.span(0..line.text.len()), cause);
        diagnostics.extend(end.map(|line| error(line).remedy("start it with ORG 1340")));
        Program::default()
    });
    for tag in tags {
        let symbol = scope.symbols.get(&tag).filter(|symbol| symbol.modifier == Modifier::Direct);
        if let Some(address) = symbol.and_then(|symbol| u32::try_from(symbol.value).ok()) {
            map.symbols.insert(tag, address.into());
        }
    }
    let mut assembly = Assembly::new(source, program, &listing, diagnostics);
    assembly.map = map;
    assembly
}

/// The cells of a source that loads one stretch of memory, with nothing added to start it, or its first
/// error.
pub(crate) fn characters(source: &str) -> Result<Vec<u8>, String> {
    let Layout { statements, scope, diagnostics, occupied, .. } = Layout::of(source);
    let mut generator = Generator::new(scope, diagnostics, occupied);
    statements.iter().for_each(|statement| generator.generate(statement));
    if let Some(error) = generator.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(error.message().to_owned());
    }
    let segments = generator.units.iter().flat_map(|unit| &unit.segments);
    Ok(segments.flat_map(|segment| &segment.cells).map(|&cell| cell as u8).collect())
}

/// The cells of one statement.
pub(crate) fn one_statement(
    operation: &str,
    operands: &str,
    mode: Mode,
) -> Result<Vec<u8>, String> {
    characters(&format!("{0:14}ADMODE{1}\n{0:14}{operation:6}{operands}", "", mode.length()))
}
