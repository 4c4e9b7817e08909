//! What the user is told of a compiler's log: the first error with its line and its likely cause, and the warnings.

mod code;
mod errors;
mod log;
mod names;
mod syntax;
mod warnings;

#[cfg(test)]
mod tests;

pub use errors::{compile_error, link_error};
pub use warnings::{compile_warnings, link_warnings};
