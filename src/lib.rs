//! Auto, a language for automata: DFAs, NFAs, regexes, grammars, pushdown automata and Turing
//! machines, typed as textbooks print them.
//!
//! A [`Session`] runs programs in the language. Finite automata can be taken out of it as a [`Dfa`]
//! or an [`Nfa`], and used directly. Whatever can run long takes a [`Budget`].
//!
//! ```
//! use autolang::{Budget, Session};
//!
//! let budget = Budget::default().with_timeout(std::time::Duration::from_secs(60));
//! let mut session = Session::new();
//! let output = session.run("nfa N = /(a|b)*abb/; shortest(N)", &budget)?;
//! assert_eq!(output.text, "\"abb\"\n");
//!
//! let minimal = session.nfa("N").unwrap().determinize(&budget)?.minimize(&budget)?;
//! let word = minimal.alphabet().split("babb").unwrap();
//! assert!(minimal.size() == 4 && minimal.accepts(&word));
//!
//! let error = session.run("minimise(N)", &budget).unwrap_err();
//! assert_eq!(error.output.diagnostics[0].code, "unknown-name");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(test), deny(clippy::disallowed_methods, clippy::disallowed_types))]
// Some of the core has only the command as its user. The default build is where dead code shows.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod declare;
mod diagnostic;
mod document;
mod explain;
mod fault;
mod formats;
#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;
mod interpret;
mod ir;
mod kinds;
mod library;
mod print;
mod render;
mod report;
mod session;
mod source;
mod stack;
mod syntax;
mod theory;
mod types;
mod value;

// For the project's other front ends, and no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod embedding;
#[doc(hidden)]
pub mod fmt;
#[doc(hidden)]
pub mod grade;
#[doc(hidden)]
pub mod ide;
#[doc(hidden)]
pub mod playground;
#[doc(hidden)]
pub mod world;

pub use api::{Diagnostic, Error, Output, Session};
/// The body of the `auto` binary, and no part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{command_line, embedded_command_line};
pub use theory::alphabet::{Alphabet, Symbol, Word};
pub use theory::budget::{Budget, Stop};
pub use theory::finite::{Dfa, Nfa};
pub use theory::states::StateId;
