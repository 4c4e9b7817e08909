//! Other drivers and versions of OpenGL, and contexts that belong to other programs.

mod embedding;
mod host;
mod versions;
