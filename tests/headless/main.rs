//! Tests that need no window. They use the public API or the binary, and are one program, to link once.
//!
//! Reading a picture back fails if any GL call has, so every test that draws also ends with no GL error.

mod commands;
mod docs;
mod drivers;
mod releases;
mod support;
mod techniques;
mod user_files;
