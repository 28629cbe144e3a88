//! Turing machines, and the models as strong as they are.
