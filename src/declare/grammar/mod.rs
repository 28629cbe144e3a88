//! The bodies of `grammar` and `unrestricted`.

mod alternatives;
pub mod context_free;
mod guards;
pub mod split;
pub mod unrestricted;
