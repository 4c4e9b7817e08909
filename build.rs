//! The binary embeds these folders, so a change in any must rebuild it.

fn main() {
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=docs/lessons");
    println!("cargo::rerun-if-changed=glsl");
    println!("cargo::rerun-if-changed=legacy");

    // Drivers for Windows look for these among the program's exports; see `src/cli/device.rs`.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        let is_msvc = std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|tools| tools == "msvc");
        let names = ["NvOptimusEnablement", "AmdPowerXpressRequestHighPerformance"];
        if is_msvc {
            names
                .iter()
                .for_each(|name| println!("cargo::rustc-link-arg-bins=/EXPORT:{name}"));
        } else {
            let file = format!("{}/exports.def", std::env::var("OUT_DIR").expect("cargo sets it"));
            std::fs::write(&file, format!("EXPORTS\n{} DATA\n{} DATA\n", names[0], names[1]))
                .expect("OUT_DIR is writable");
            println!("cargo::rustc-link-arg-bins={file}");
        }
    }
}
