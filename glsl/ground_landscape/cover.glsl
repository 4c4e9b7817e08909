// Land cover, laid on from the lowest to the highest: fields, woods, turf, scree, rock, snow.

#include "common/terrain.glsl"
#include "hook/lighting.glsl"

uniform vec2 altitudes; // of heights 0 and 1
uniform float metres_wide;
uniform float sea_level;
uniform sampler2D crag_map;
uniform sampler2D noise_map;
uniform vec3 lowland;
uniform vec3 woods;
uniform vec3 upland;
uniform vec3 scree;
uniform vec3 rock;
uniform vec2 tree_and_snow_line;
uniform vec2 vegetation; // the share of woods, and how plain the fields are
uniform float strata;
uniform float detail;
uniform bool has_trees;

// What a point of the map is in the real world.
struct Site {
    vec2 metres;     // east and south of the map's corner
    float altitude;  // in metres
    float slope;     // rise over run, with most of any exaggeration taken out
    vec3 normal;     // as drawn
    float flow;      // flow accumulation: how much rain drains through here
    float curvature; // from -1 in a hollow to 1 on a ridge
};

const vec3 SNOW_WHITE = vec3(0.8, 0.81, 0.84);
const vec3 SAND = vec3(0.66, 0.61, 0.48);

// Noise about 0 that repeats so many times across the map.
float noise(vec3 position, float repeats) {
    return texture(noise_map, position.xz * repeats / terrain_size.x, -1.0).r - 0.42;
}

// A normal map in two upright projections, so that it does not stretch down a cliff: an offset, and a tone in w.
vec4 crags(vec3 position, vec3 normal, float repeats) {
    vec3 point = vec3(position.x, 1.4 * position.y + 0.2 * (position.x - position.z), position.z);
    point = point * repeats / terrain_size.x;
    vec3 east = texture(crag_map, point.zy, -0.7).rgb * 2.0 - 1.0;
    vec3 south = texture(crag_map, point.xy + 0.37, -0.7).rgb * 2.0 - 1.0;

    vec2 facing = normal.xz * normal.xz + 1e-3;
    return mix(vec4(south.xy, 0.0, south.z), vec4(0.0, east.y, east.x, east.z), facing.x / (facing.x + facing.y));
}

// Two numbers in 0..1 for each whole point. It works in integers, as the last digits of a sine differ between GPUs.
vec2 hash2(vec2 point) {
    uvec2 cell = uvec2(ivec2(point));
    uint bits = cell.x * 0x9e3779b1u + cell.y * 0x85ebca77u;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 12u)) * 0x297a2d39u;
    return vec2(bits >> 22u, (bits >> 12u) & 1023u) / 1024.0;
}

// The light and dark of treetops, about 0. A texture this fine would repeat like a weave, so each crown is hashed.
float crowns_at(vec2 point) {
    float blur = ramp(0.5, 2.0, length(fwidth(point)));
    point += 0.4 * sin(1.7 * point.yx);

    vec2 cell = mod(floor(point), 251.0);
    vec2 within = smoothstep(0.0, 1.0, fract(point));
    float near = mix(hash2(cell).x, hash2(cell + vec2(1.0, 0.0)).x, within.x);
    float far = mix(hash2(cell + vec2(0.0, 1.0)).x, hash2(cell + 1.0).x, within.x);
    return (mix(near, far, within.y) - 0.5) * (1.0 - blur);
}

// A tint for each field. They lie like bricks, in rows that bend a little.
vec3 field_tint(vec2 metres) {
    vec2 point = mat2(0.9, 0.43, -0.43, 0.9) * metres / max(130.0, metres_wide / 220.0);
    point += 0.7 * sin(0.23 * point.yx) + 1.3 * sin(0.09 * point.yx + 2.0);
    point.x = 0.6 * point.x + 0.37 * floor(point.y) * floor(point.y);

    vec2 random = hash2(floor(point));
    vec3 green = mix(vec3(0.84, 0.92, 0.92), vec3(1.1, 1.06, 1.0), random.x);
    vec3 crop = green * (random.y > 0.8 ? vec3(1.24, 1.08, 1.2) : vec3(1.0));

    // Hedges run between them, until they are thinner than a pixel.
    vec2 to_edge = (0.5 - abs(fract(point) - 0.5)) * vec2(1.6, 1.0);
    float pixel_size = max(fwidth(point.y), 0.01);
    float hedge = (1.0 - ramp(0.0, 0.03 + pixel_size, min(to_edge.x, to_edge.y))) * 0.05 / (0.04 + pixel_size);
    return crop * (1.0 - vec3(0.36, 0.27, 0.22) * hedge);
}

// Noise at three frequencies, each about 0, and the crags.
struct Octaves {
    float broad;
    float patchy;
    float fine;
    vec4 crag;
};

// Woods keep to the slopes and the streams, and fray out at their line. On a wide map a pixel holds
// both woods and clearings, so the edge is softer.
float woods_at(Site site, Octaves octaves, float above_trees) {
    float suited = vegetation.x - 0.45 + 0.6 * ramp(0.03, 0.3, site.slope) + 0.25 * (site.flow - 0.3)
                 - 0.1 * site.curvature;
    suited += 0.55 * octaves.broad + 0.45 * octaves.patchy + 0.3 * octaves.fine + 0.2 * octaves.crag.w
            - 0.9 * ramp(-2.2, 0.3, above_trees);

    float softness = 0.02 + 0.1 * ramp(15000.0, 90000.0, metres_wide);
    return smooth_ramp(0.2 - softness, 0.2 + softness, suited) * (1.0 - ramp(-0.3, 0.3, above_trees));
}

// Snow lasts in hollows and slides off cliffs.
float snow_at(Site site, Octaves octaves, float above_snow) {
    float depth = above_snow + 1.2 * octaves.patchy + 0.8 * octaves.fine - 1.4 * site.curvature
                + 1.5 * (site.flow - 0.3);
    float steep = site.slope + 0.3 * site.curvature + 0.5 * octaves.crag.w - 0.07 * min(depth, 4.0);
    return smooth_ramp(0.0, 0.3, depth) * (1.0 - smooth_ramp(0.8, 1.0, steep));
}

// The albedo of a site. It perturbs `normal` to match.
vec3 land_cover(Site site, vec3 position, inout vec3 normal) {
    vec4 crag = detail * (1.2 * crags(position, normal, 11.0) + 1.0 * crags(position, normal, 47.0));
    Octaves octaves = Octaves(noise(position, 1.3), noise(position.zyx, 6.1), noise(position, 37.0), crag);
    vec3 bumps = texture(crag_map, position.xz * 43.0 / terrain_size.x, -1.0).rgb * 2.0 - 1.0;

    // Heights are measured in bands of the map's relief. Lines are ragged, and lie higher in gullies.
    float band = max(0.07 * (altitudes.y - altitudes.x), 30.0);
    float ragged = site.altitude + band * (1.2 * octaves.patchy + octaves.fine + 0.6 * site.curvature);
    float above_trees = (ragged - tree_and_snow_line.x) / band;
    float thin = ramp(tree_and_snow_line.x, min(tree_and_snow_line.y, tree_and_snow_line.x + 10.0 * band), ragged);

    // Fields on flat ground, and turf that dries out with height and on ridges.
    float farmed = vegetation.y * (1.0 - ramp(0.06, 0.2, site.slope)) * ramp(3.0, 5.0, -above_trees);
    float dry = smooth_ramp(-5.0, 0.5, above_trees) + 0.4 * site.curvature + 0.5 * octaves.broad;
    vec3 albedo = mix(lowland, upland, saturate(dry)) * mix(vec3(1.0), field_tint(site.metres), farmed);
    albedo *= 1.0 + 0.16 * octaves.fine + 0.14 * bumps.z + 0.2 * crag.w * ramp(0.1, 0.4, site.slope) - 0.3 * site.flow;

    // Where single trees stand, only the ground under them is darkened. Mirror images have none.
    float wooded = woods_at(site, octaves, above_trees);
    if (has_trees) wooded = is_on_map(world_to_map(position)) ? 1.0 - canopy_at(position) : wooded;
    vec2 in_crowns = position.xz * 1500.0 / terrain_size.x;
    float crowns = vegetation.y * (0.5 * crowns_at(in_crowns) + crowns_at(3.1 * in_crowns));
    vec3 season = vec3(0.5, 0.3, 0.0) * (octaves.patchy - 0.06 * clamp(above_trees + 4.0, -3.0, 3.0));
    albedo = mix(albedo, woods * (0.95 + 0.9 * crowns + 0.3 * octaves.fine + vegetation.y * season), wooded);

    // Scree spills down the gullies.
    float spill = thin + 0.7 * site.flow * ramp(0.1, 0.4, thin) + 0.3 * crag.w;
    albedo = mix(albedo, scree * (1.0 + 0.3 * octaves.fine + 0.15 * crag.w), smooth_ramp(0.5, 0.9, spill));

    // Rock stands out where nothing can hold, and sooner where little grows.
    float barren = 0.3 * (thin + strata + 0.5 * ramp(-1.0, 1.0, above_trees)) * ramp(0.1, 0.45, site.slope)
                 - 0.25 * wooded * vegetation.y;
    float steep = site.slope + barren + 0.14 * site.curvature - 0.3 * crag.w + 0.2 * octaves.fine;
    float cliff = smooth_ramp(0.85, 1.05, steep);
    float beds = strata * (texture(noise_map, vec2(0.3, 0.14 * site.altitude / band + 0.06 * octaves.broad)).r - 0.42);
    albedo = mix(albedo, rock * (1.0 + 0.5 * crag.w + beds * vec3(0.6, 0.75, 0.8) - 0.25 * site.flow), cliff);

    // A beach, where the shore is gentle.
    float above_shore = (site.altitude - mix(altitudes.x, altitudes.y, sea_level)) / band;
    float beach = 1.0 - smooth_ramp(0.0, 0.07, above_shore + 0.1 * octaves.fine + 0.15 * octaves.patchy);
    albedo = mix(albedo, SAND, beach * (1.0 - cliff));

    float snow = snow_at(site, octaves, (site.altitude - tree_and_snow_line.y) / band);
    normal += crag.xyz * mix((0.2 + 0.3 * thin) * ramp(0.05, 0.5, site.slope), 0.8, cliff) * (1.0 - 0.5 * snow);
    normal.xz += detail * bumps.xy * mix(0.08, 0.14, wooded * vegetation.y) * (1.0 - 0.5 * snow);
    return mix(albedo, SNOW_WHITE, snow);
}
