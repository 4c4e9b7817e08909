//! `--device`: which GPU draws, with a window or without.

use anyhow::Result;

/// On a laptop with two GPUs, NVIDIA's and AMD's drivers for Windows give the fast one to a program that exports
/// these. `build.rs` has the linker do that.
#[cfg(windows)]
#[allow(non_upper_case_globals)]
mod fast_gpu {
    #[unsafe(no_mangle)]
    #[used]
    static NvOptimusEnablement: u32 = 1;
    #[unsafe(no_mangle)]
    #[used]
    static AmdPowerXpressRequestHighPerformance: u32 = 1;
}

/// What makes a window use Mesa's software renderer.
#[cfg(not(target_vendor = "apple"))]
pub const SOFTWARE_VARIABLES: [(&str, &str); 2] =
    [("LIBGL_ALWAYS_SOFTWARE", "1"), ("__GLX_VENDOR_LIBRARY_NAME", "mesa")];

#[cfg(not(target_vendor = "apple"))]
pub fn list(ceiling: Option<crate::gl::version::Version>) -> Vec<(usize, String)> {
    let devices = crate::gl::device::list(ceiling).into_iter();
    devices.map(|device| (device.number, device.description)).collect()
}

/// macOS picks the GPU itself.
#[cfg(target_vendor = "apple")]
pub fn list(_: Option<crate::gl::version::Version>) -> Vec<(usize, String)> {
    Vec::new()
}

/// Makes a device the one that draws. Call it before any other thread is started.
#[cfg(not(target_vendor = "apple"))]
pub fn choose(wanted: &str) -> Result<()> {
    use crate::scene::file::usage::WrongUsage;
    let usage = |cause: anyhow::Error| WrongUsage(format!("--device {wanted}: {cause:#}"));
    let device = crate::gl::device::choose(wanted).map_err(usage)?;

    // A window's driver is picked by the window system, which listens only to the environment.
    let bus_address = device.node.and_then(|node| {
        let link = std::path::Path::new("/sys/class/drm")
            .join(node.file_name()?)
            .join("device");
        Some(link.canonicalize().ok()?.file_name()?.to_string_lossy().into_owned())
    });
    for (name, value) in window_variables(device.software, &device.description, bus_address.as_deref()) {
        unsafe { std::env::set_var(name, value) };
    }
    Ok(())
}

/// macOS picks the GPU itself.
#[cfg(target_vendor = "apple")]
pub fn choose(wanted: &str) -> Result<()> {
    anyhow::bail!("--device {wanted}: macOS picks the GPU itself")
}

#[cfg(not(target_vendor = "apple"))]
fn window_variables(software: bool, description: &str, bus_address: Option<&str>) -> Vec<(&'static str, String)> {
    if software {
        return SOFTWARE_VARIABLES.map(|(name, value)| (name, value.into())).into();
    }
    // Only NVIDIA's own driver words its renderer like this.
    if description.contains("/PCIe") {
        return vec![("__NV_PRIME_RENDER_OFFLOAD", "1".into()), ("__GLX_VENDOR_LIBRARY_NAME", "nvidia".into())];
    }
    let for_mesa = bus_address.map(|address| ("DRI_PRIME", format!("pci-{}", address.replace([':', '.'], "_"))));
    for_mesa.into_iter().collect()
}

#[cfg(all(test, not(target_vendor = "apple")))]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_driver_is_asked_in_its_own_way() {
        let first =
            |software: bool, description: &str| window_variables(software, description, Some("0000:01:00.0")).remove(0);
        assert_eq!(first(false, "AMD Radeon RX 6600M"), ("DRI_PRIME", "pci-0000_01_00_0".into()));
        assert_eq!(first(false, "NVIDIA GeForce GTX 1650/PCIe/SSE2").0, "__NV_PRIME_RENDER_OFFLOAD");
        assert_eq!(first(true, "llvmpipe").0, "LIBGL_ALWAYS_SOFTWARE");
    }
}
