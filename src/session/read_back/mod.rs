//! What is printed reads back. The tests are here because reading takes a whole session.

mod recognizable;
mod regular;
