//! Workings and traces for grammars and pushdown automata.
