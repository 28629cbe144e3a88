//! Constructions and questions on regular languages, built on the finite automata.
