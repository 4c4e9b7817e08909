//! The classroom: lessons and the code that they show, exercises and their marking, and uniforms of the user's own.

pub mod check;
pub mod copy;
pub mod excerpt;
pub mod exercise;
pub mod experiment;
pub mod folder;
pub mod lesson;
pub mod markdown;
pub mod marking;
pub mod pack;
pub mod user_uniforms;
pub mod words;
pub mod workbook;

pub use folder::Course;
