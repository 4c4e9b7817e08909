//! The binary embeds these folders, so a change in either must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=glsl");
}
