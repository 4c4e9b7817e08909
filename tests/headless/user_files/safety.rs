//! What the commands do to the user's files, and what they ask of GDAL.

use crate::support::Folder;
use serde_json::Value;
use std::{fs, io::ErrorKind, net::TcpListener, process::Command};

const GRID: &str =
    "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\nNODATA_value -1\n1 2 3\n4 -1 60\n";

/// Has GDAL write [`GRID`] in another form.
fn convert(folder: &Folder, options: &str, name: &str) {
    fs::write(folder.path("grid.asc"), GRID).unwrap();
    let mut command = Command::new("gdal_translate");
    command
        .args(["-q", "-a_srs", "EPSG:32632"])
        .args(options.split(' '))
        .args([folder.path("grid.asc"), folder.path(name)]);
    assert!(command.status().expect("these tests need GDAL").success());
}

fn has_temporary_files(folder: &Folder) -> bool {
    folder.names().iter().any(|name| name.contains("glscape-"))
}

#[test]
fn an_output_that_is_also_an_input_leaves_a_copy() {
    for line in [
        "erode a.png --drops 50 -o a.png",
        "erode a.png --drops 50 -o sub/../a.png",
        "render a.png --size 16x16 -o ./a.png",
        "render island-cells --size 16x16 --set terrain.lake_map=a.png -o a.png",
    ] {
        let folder = Folder::new();
        fs::create_dir(folder.path("sub")).unwrap();
        fs::write(folder.path("a-old.png"), "older still").unwrap();
        folder.ok("generate --size 24 -o a.png");
        let before = folder.bytes("a.png");

        let said = folder.run(line, 0).1;
        assert!(said.contains("a-old-2.png") && folder.bytes("a.png") != before, "{line}: {said}");
        assert_eq!(folder.bytes("a-old-2.png"), before);
        assert_eq!(folder.bytes("a-old.png"), b"older still");
    }
}

#[test]
fn an_output_that_is_no_input_is_simply_replaced() {
    let folder = Folder::new();
    folder.ok("generate --size 8 -o a.png");
    folder.ok("generate --size 9 -o a.png");
    assert_eq!(folder.names().len(), 1);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_temporary_file() {
    use std::os::unix::{fs::PermissionsExt, process::CommandExt, process::ExitStatusExt};

    // This stand-in for GDAL presses Ctrl-C itself, at a moment when there is something to clean up.
    let folder = Folder::new();
    fs::write(folder.path("a.nc"), "CDF").unwrap();
    let script = "#!/bin/sh\nkill -INT $PPID\nwhile kill -0 $PPID; do /bin/sleep 0.05; done\n";
    fs::write(folder.path("gdal_translate"), script).unwrap();
    fs::set_permissions(folder.path("gdal_translate"), fs::Permissions::from_mode(0o755)).unwrap();

    let mut command = folder.command("inspect a.nc").0;
    // A test that runs in a shell's background would pass on that shell's deafness to Ctrl-C.
    let listen = || {
        unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
        Ok(())
    };
    unsafe { command.pre_exec(listen) };
    let status = command.env("PATH", folder.path("")).status().unwrap();
    assert_eq!((status.signal(), has_temporary_files(&folder)), (Some(libc::SIGINT), false));
}

#[test]
fn rare_formats_are_read_through_gdal() {
    let folder = Folder::new();
    for (options, name) in [
        ("-of netCDF", "a.nc"),
        ("-of HFA", "-a;$(b).img"),
        ("-co COMPRESS=LERC", "a.tif"),
        ("-of RRASTER", "a.grd"),
    ] {
        convert(&folder, options, name);
        let facts = folder.ok(&format!("inspect --json --at 2,0 -- {name}"));
        let found = ["width", "max", "value", "voids"].map(|field| facts[field].as_u64());
        assert_eq!(found, [3, 60, 3, 1].map(Some), "{name}: {facts}");
        assert_eq!(facts["cell_size_m"], serde_json::json!([10, 10]));
    }
    assert!(!has_temporary_files(&folder));
}

#[test]
fn without_gdal_the_format_is_named_and_common_ones_are_still_read() {
    let folder = Folder::new();
    for (options, name, format) in [("-of netCDF", "a.nc", "NetCDF"), ("-co COMPRESS=LERC", "a.tif", "LERC")] {
        convert(&folder, options, name);
        let command = folder
            .command(&format!("inspect {name}"))
            .environment(&[("PATH", "")]);
        command.fail(1, &[name, format, "apt install gdal-bin", "convert"]);
    }

    let small_tiles = "-outsize 40 28 -ot Int16 -co COMPRESS=LZW -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    let mask = "-a_nodata none -mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES";
    for (options, name) in [(small_tiles, "b.tif"), (mask, "c.tif"), ("-of EHdr", "d.bil")] {
        convert(&folder, options, name);
        let facts: Value = folder
            .command(&format!("inspect {name}"))
            .environment(&[("PATH", "")])
            .json();
        assert_eq!((facts["voids"] != 0, facts["epsg"].as_u64()), (true, Some(32632)), "{name}");
    }
}

#[test]
fn gdal_fetches_nothing_and_makes_nothing_too_large() {
    let folder = Folder::new();
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let address = format!("http://{}", server.local_addr().unwrap());

    let raster = |side: u32, band: String| {
        format!(
            r#"<VRTDataset rasterXSize="{side}" rasterYSize="{side}"><VRTRasterBand dataType="Byte" band="1">{band}</VRTRasterBand></VRTDataset>"#
        )
    };
    let remote =
        raster(4, format!("<SimpleSource><SourceFilename>/vsicurl/{address}/a.tif</SourceFilename></SimpleSource>"));
    let service = format!(r#"<GDAL_WMS><Service name="TMS"><ServerUrl>{address}/t</ServerUrl></Service></GDAL_WMS>"#);
    for (name, text, cause) in [
        ("remote.vrt", remote, "not a file on this computer"),
        ("service.wms", service, "could not read"),
        ("huge.vrt", raster(60_000, String::new()), "too large"),
    ] {
        fs::write(folder.path(name), text).unwrap();
        folder.command(&format!("inspect {name}")).fail(1, &[name, cause]);
    }
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn a_download_is_recognised_in_its_zip() {
    let folder = Folder::new();
    folder.ok("generate --size 16 -o map.png");
    let mut zip = zip::ZipWriter::new(fs::File::create(folder.path("sample.zip")).unwrap());
    for stem in ["Heightmap", "watermap", "dirt", "clouds"] {
        zip.start_file(format!("Sample/Application Nature/{stem}.png"), zip::write::SimpleFileOptions::default())
            .unwrap();
        std::io::copy(&mut fs::File::open(folder.path("map.png")).unwrap(), &mut zip).unwrap();
    }
    zip.finish().unwrap();

    let said = folder.run("render sample.zip --size 32x20 -o guessed.png", 0).1;
    folder.ok("render nature --assets sample.zip --size 32x20 -o named.png");
    assert!(said.contains("Application Nature/watermap.png"));
    assert_eq!(folder.bytes("guessed.png"), folder.bytes("named.png"));
}
