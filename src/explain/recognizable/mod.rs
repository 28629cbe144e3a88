//! Traces of Turing machines, machines with several stacks, and transducers.
