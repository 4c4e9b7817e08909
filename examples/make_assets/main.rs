//! Makes every file in `assets/`.
fn main() {}
