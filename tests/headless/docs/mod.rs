//! The docs and lessons say and show what the program does today.

mod golden;
mod lessons;
mod pages;
