//! What all the assemblers share: symbols, expressions, diagnostics and listings.
