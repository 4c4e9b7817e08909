//! The classroom: lessons and the code that they show, exercises and their marking, and uniforms of the user's own.

pub mod excerpt;
pub mod exercise;
pub mod lesson;
pub mod marking;
pub mod user_uniforms;
