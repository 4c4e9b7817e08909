//! Which of a machine's EGL devices draws.
//!
//! The first is not always the fastest, and Mesa offers its software renderer as one more device.

use super::device_choice::DeviceChoice;
use super::pbuffer::{self, Opened};
use super::version::{NEEDED, Version};
use anyhow::{Context, Result, anyhow};
use glam::UVec2;
use glutin::api::egl::device::Device;
use std::{env, path::Path, sync::OnceLock};

/// The number of the device that the user chose.
static CHOSEN: OnceLock<usize> = OnceLock::new();

/// One device, after a context has been tried on it.
pub struct Found {
    /// Its place among the devices, from 1.
    pub number: usize,
    /// Its renderer and version, or why it cannot be used.
    pub description: String,
    pub software: bool,
    /// Its file under `/dev/dri`.
    pub node: Option<&'static Path>,
}

/// Tries every device. No other context may be current on this thread.
pub fn list(ceiling: Option<Version>) -> Vec<Found> {
    let describe = |(device, number): (&Device, usize)| Found {
        number,
        description: describe(device, ceiling),
        software: is_software(device),
        node: device.drm_device_node_path(),
    };
    all().unwrap_or_default().iter().zip(1..).map(describe).collect()
}

/// Makes every later context use the device with this number, or with this in its description; `software` names
/// the software renderer.
pub fn choose(wanted: &str) -> Result<Found> {
    let devices = list(None);
    let line = |device: &Found| format!("\n  {}  {}", device.number, device.description);
    let listing: String = devices.iter().map(line).collect();

    let is_wanted = |device: &Found| match wanted.parse::<usize>() {
        Ok(number) => device.number == number,
        Err(_) if wanted == "software" => device.software,
        Err(_) => device.description.to_lowercase().contains(&wanted.to_lowercase()),
    };
    let found = devices
        .into_iter()
        .find(is_wanted)
        .with_context(|| match listing.is_empty() {
            true => "this system has no EGL devices to choose from; use its own graphics settings".into(),
            false => format!("no such device; there are:{listing}"),
        })?;
    CHOSEN.get_or_init(|| found.number);
    Ok(found)
}

/// Opens the chosen device, or else the best one that works.
pub fn open(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<(Opened, DeviceChoice)> {
    let no_device = || format!("found no EGL device, but {NEEDED}");
    let mut devices = all().with_context(no_device)?;
    let open = |device: &Device| pbuffer::open(device, size, samples, ceiling);
    if let Some(device) = CHOSEN.get().and_then(|number| devices.get(number - 1)) {
        return Ok((open(device)?, DeviceChoice::Chosen("--device")));
    }
    // Mesa heeds this variable for windows only.
    if env::var("LIBGL_ALWAYS_SOFTWARE").is_ok_and(|value| ["1", "true"].contains(&value.as_str()))
        && let Some(device) = devices.iter().find(|device| is_software(device))
    {
        return Ok((open(device)?, DeviceChoice::Chosen("LIBGL_ALWAYS_SOFTWARE")));
    }

    // Telling GPUs apart takes a context on each, so it is done only where there are several.
    let several = devices.iter().filter(|device| !is_software(device)).count() > 1;
    devices.sort_by_cached_key(|device| match is_software(device) {
        true => u8::MAX,
        false if several => rank(&describe(device, ceiling)),
        false => 0,
    });

    first_that_works(&devices, is_software, open).unwrap_or_else(|| Err(anyhow!(no_device())))
}

/// Tries devices in turn. If none works, the first one's failure is the one that matters.
fn first_that_works<D, T>(
    devices: &[D],
    is_software: impl Fn(&D) -> bool,
    open: impl Fn(&D) -> Result<T>,
) -> Option<Result<(T, DeviceChoice)>> {
    let mut first_failure: Option<anyhow::Error> = None;
    for device in devices {
        match (open(device), &first_failure) {
            (Ok(opened), _) if !is_software(device) => return Some(Ok((opened, DeviceChoice::BestGpu))),
            (Ok(opened), None) => return Some(Ok((opened, DeviceChoice::NoGpu))),
            (Ok(opened), Some(failure)) => return Some(Ok((opened, DeviceChoice::StandsIn(format!("{failure:#}"))))),
            (Err(failure), None) => first_failure = Some(failure),
            (Err(_), Some(_)) => {}
        }
    }
    first_failure.map(Err)
}

fn all() -> Result<Vec<Device>> {
    Ok(Device::query_devices()?.collect())
}

fn is_software(device: &Device) -> bool {
    device.extensions().contains("EGL_MESA_device_software")
}

fn describe(device: &Device, ceiling: Option<Version>) -> String {
    match pbuffer::open(device, UVec2::ONE, 0, ceiling) {
        Ok(opened) => {
            let driver = opened.gpu.capabilities();
            format!("{}, OpenGL {}", driver.renderer, driver.version)
        }
        Err(failure) => format!("cannot be used: {failure:#}"),
    }
}

/// 0 for a card of its own, 1 for what may be one, and 2 for a GPU inside the processor.
fn rank(renderer: &str) -> u8 {
    let is_any = |names: &[&str]| names.iter().any(|name| renderer.contains(name));
    if is_any(&["NVIDIA", "GeForce", "Quadro", "Radeon RX", "Radeon Pro", "Arc(tm) A", "Arc(tm) B"]) {
        0
    } else if is_any(&["Intel", "Radeon Graphics", "Vega"]) {
        2
    } else {
        1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_software_renderer_that_stands_in_for_an_old_card_says_why() {
        let open = |name: &&'static str| if *name == "old card" { Err(anyhow!("found OpenGL 2.1")) } else { Ok(*name) };
        let pick = |devices: &[&'static str]| first_that_works(devices, |name| *name == "llvmpipe", open).unwrap();

        assert_eq!(
            pick(&["old card", "llvmpipe"]).unwrap(),
            ("llvmpipe", DeviceChoice::StandsIn("found OpenGL 2.1".into()))
        );
        assert_eq!(pick(&["old card", "new card", "llvmpipe"]).unwrap(), ("new card", DeviceChoice::BestGpu));
        assert_eq!(pick(&["llvmpipe"]).unwrap().1, DeviceChoice::NoGpu);
        assert_eq!(pick(&["old card"]).unwrap_err().to_string(), "found OpenGL 2.1");
    }

    #[test]
    fn a_laptops_own_card_comes_before_the_processors() {
        let inside = ["Mesa Intel(R) UHD Graphics 620 (KBL GT2)", "AMD Radeon Graphics (renoir, LLVM 15.0.6)"];
        let cards = ["NVIDIA GeForce GTX 1650/PCIe/SSE2", "AMD Radeon RX 6600M (navi23)", "NV137", "AMD OLAND"];
        assert!(
            cards
                .iter()
                .all(|card| inside.iter().all(|other| rank(card) < rank(other)))
        );
    }
}
