//! Context-free grammars.
