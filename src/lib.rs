//! Classic outdoor-rendering techniques in plain OpenGL.
#![allow(dead_code)]

mod format;
mod land;
