//! What earlier releases wrote and offered still works.

mod promises;
mod shader_folders;
