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

/// Puts a script in the folder, to stand in for GDAL where that is the PATH.
#[cfg(unix)]
fn stand_in_for_gdal(folder: &Folder, script: &str) {
    use std::os::unix::fs::PermissionsExt;
    fs::write(folder.path("gdal_translate"), format!("#!/bin/sh\n{script}")).unwrap();
    fs::set_permissions(folder.path("gdal_translate"), fs::Permissions::from_mode(0o755)).unwrap();
}

#[cfg(unix)]
#[test]
fn no_signal_leaves_a_temporary_file() {
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // The stand-in sends the signal itself, at a moment when there is something to clean up.
        let folder = Folder::new().with("a.nc", "CDF");
        stand_in_for_gdal(&folder, &format!("kill -{signal} $PPID\nwhile kill -0 $PPID; do /bin/sleep 0.05; done"));

        // The others are ignored, as under `nohup` or in a shell's background.
        let listen = move || {
            for each in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                unsafe { libc::signal(each, if each == signal { libc::SIG_DFL } else { libc::SIG_IGN }) };
            }
            Ok(())
        };
        let mut command = folder.command("inspect a.nc").0;
        unsafe { command.pre_exec(listen) };
        let status = command.env("PATH", folder.path("")).status().unwrap();
        assert_eq!((status.signal(), has_temporary_files(&folder)), (Some(signal), false));
    }
}

#[cfg(unix)]
#[test]
fn only_gdals_errors_about_samples_stop_a_map() {
    let folder = Folder::new();
    convert(&folder, "-of HFA", "a.img");
    let inspect = |script: &str| {
        let path = std::env::var("PATH").unwrap();
        stand_in_for_gdal(&folder, &format!("{script} >&2\nPATH='{path}' exec gdal_translate \"$@\""));
        folder
            .command("inspect a.img")
            .environment(&[("PATH", folder.path("").to_str().unwrap())])
    };

    assert!(
        inspect("echo ERROR 1: an old plug-in")
            .succeed()
            .out
            .contains("an old plug-in")
    );
    inspect("[ $3 = VRT ] || echo ERROR 1: PROJ: Cannot find proj.db").succeed();
    inspect("[ $3 = VRT ] || echo ERROR 1: IReadBlock failed").fail(1, &["a.img", "IReadBlock"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf_8_is_read_with_the_files_beside_it() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let folder = Folder::new();
    convert(&folder, "-of HFA", "a.img");
    convert(&folder, "-of EHdr", "a.bil");

    let named = |ending: &str| {
        folder
            .path("")
            .join(OsStr::from_bytes(b"h\xF6he"))
            .with_extension(ending)
    };
    for ending in ["img", "bil", "hdr", "prj"] {
        fs::rename(folder.path("a").with_extension(ending), named(ending)).unwrap();
    }
    for ending in ["img", "bil"] {
        let facts = folder.command("inspect").argument(named(ending)).json();
        assert_eq!((facts["max"].as_u64(), facts["epsg"].as_u64()), (Some(60), Some(32632)), "{ending}");
    }
}

#[test]
fn bare_samples_and_a_missing_temporary_folder_are_named() {
    let folder = Folder::new().with("a.dat", &"\u{1}\u{2}".repeat(81));
    folder.command("inspect a.dat").fail(1, &["a.dat", "--raw"]);
    folder
        .command("inspect a.dat")
        .environment(&[("PATH", "")])
        .fail(1, &["--raw"]);
    folder
        .command("inspect a.dat")
        .environment(&[("TMPDIR", "gone")])
        .fail(1, &["gone (TMPDIR)"]);
    assert_eq!(folder.ok("inspect a.dat --raw 9x9:u16le --json")["max"], 513);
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
