//! Map projections, as well-known text and GeoTIFF keys name them, in the terms of the `proj4rs` crate.

use super::wkt::Node;
use glam::DVec2;
use proj4rs::Proj;
use std::fmt::Write;

/// The code in GeoTIFF, the name in well-known text, a part that all its other names have, and the
/// name in PROJ. The first that matches counts.
pub const METHODS: [(u16, &str, &str, &str); 13] = [
    (1, "Transverse_Mercator", "transversemercator", "tmerc"),
    (1, "Gauss_Kruger", "gausskruger", "tmerc"),
    (3, "Hotine_Oblique_Mercator", "obliquemercator", "omerc"),
    (7, "Mercator_1SP", "mercator", "merc"),
    (8, "Lambert_Conformal_Conic_2SP", "lambertconformal", "lcc"),
    (9, "Lambert_Conformal_Conic_1SP", "lambertconic", "lcc"),
    (10, "Lambert_Azimuthal_Equal_Area", "lambertazimuthal", "laea"),
    (11, "Albers_Conic_Equal_Area", "albers", "aea"),
    (15, "Polar_Stereographic", "pol", "stere"),
    (16, "Oblique_Stereographic", "stereographic", "sterea"),
    (17, "Equirectangular", "equirectangular", "eqc"),
    (17, "Equidistant_Cylindrical", "equidistantcylindrical", "eqc"),
    (24, "Sinusoidal", "sinusoidal", "sinu"),
];

/// The keys in GeoTIFF, the name in well-known text, parts of its other names, and the name in PROJ.
pub const PARAMETERS: [(&[u16], &str, &[&str], &str); 7] = [
    (&[3078], "standard_parallel_1", &["standardparallel1", "1ststandard", "ofstandardparallel"], "lat_1"),
    (&[3079], "standard_parallel_2", &["standardparallel2", "2ndstandard"], "lat_2"),
    (&[3082, 3086, 3090], "false_easting", &["easting"], "x_0"),
    (&[3083, 3087, 3091], "false_northing", &["northing"], "y_0"),
    (&[3080, 3084, 3088, 3095], "central_meridian", &["centralmeridian", "longitude"], "lon_0"),
    (&[3081, 3085, 3089], "latitude_of_origin", &["latitude"], "lat_0"),
    (&[3092, 3093], "scale_factor", &["scalefactor"], "k_0"),
];

/// A name without its case, spaces and punctuation, on which programs differ.
pub fn plain(name: &str) -> String {
    name.chars()
        .filter(char::is_ascii_alphanumeric)
        .collect::<String>()
        .to_lowercase()
}

/// The PROJ string of a projected system whose coordinates are in units of `unit` metres.
pub fn describe(system: &Node, unit: f64, radius: f64, flattening: f64) -> Option<String> {
    let method = plain(system.find(&["PROJECTION", "METHOD"])?.name());
    let is_polar = method.contains("stereographic") && method.contains("pol");
    let matches =
        |(_, _, part, name): &&(u16, &str, &str, &str)| method.contains(part) && (*name == "stere") == is_polar;
    let (.., name) = *METHODS.iter().find(matches)?;

    let mut values: Vec<(&str, f64)> = Vec::new();
    for parameter in system.all(&["PARAMETER"]) {
        let given = plain(parameter.name());
        let known = PARAMETERS
            .iter()
            .find(|(_, _, parts, _)| parts.iter().any(|part| given.contains(part)));
        if let (Some(&(.., key)), Some(value)) = (known, parameter.number(1)) {
            let is_length = matches!(key, "x_0" | "y_0");
            values.push((key, if is_length { value * parameter.unit().unwrap_or(unit) } else { value }));
        }
    }

    // PROJ has a name of its own for the latitude at which the scale is true.
    let value_of = |wanted: &str| values.iter().find(|(key, _)| *key == wanted).map(|(_, value)| *value);
    let (parallel, origin) = (value_of("lat_1"), value_of("lat_0"));
    match name {
        "merc" | "eqc" => values.extend(parallel.map(|latitude| ("lat_ts", latitude))),
        "lcc" if parallel.is_none() => values.extend(origin.map(|latitude| ("lat_1", latitude))),
        "stere" => {
            let latitude = parallel.or(origin).unwrap_or(90.0);
            values.retain(|(key, _)| *key != "lat_0");
            values.extend([("lat_0", 90_f64.copysign(latitude)), ("lat_ts", latitude)]);
        }
        _ => {}
    }

    // Web Mercator names an ellipsoid, but works on a sphere.
    let names = format!("{method}{}", plain(system.name()));
    let is_web = ["pseudo", "auxiliary", "webmercator", "popular"]
        .iter()
        .any(|part| names.contains(part));
    let polar_radius = if is_web { radius } else { radius * (1.0 - flattening) };

    let mut text = format!("+proj={name} +a={radius} +b={polar_radius} +to_meter={unit}");
    for (key, value) in values {
        write!(text, " +{key}={value}").ok()?;
    }
    Some(text)
}

/// The longitude and latitude, in degrees, of a point of the projection that a PROJ string describes.
pub fn unproject(description: &str, point: DVec2) -> Option<DVec2> {
    let projected = Proj::from_proj_string(description).ok()?;
    let (radius, polar_radius) = projected.ellipse_parameters();
    // With no datum named, none is shifted: a few hundred metres matter neither to scale nor to climate.
    let globe = Proj::from_proj_string(&format!("+proj=longlat +a={radius} +b={polar_radius}")).ok()?;

    let (longitude, latitude) = proj4rs::adaptors::transform_xy(&projected, &globe, point.x, point.y).ok()?;
    Some(DVec2::new(longitude.to_degrees(), latitude.to_degrees())).filter(|place| place.is_finite())
}
