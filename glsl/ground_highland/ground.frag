// Turf where it can hold, scree where rain runs off the heights, and cliffs on all that is steep.

#include "common/meadow.glsl"
#include "common/shading.glsl"
#include "ground_highland/layers.glsl"
#include "hook/ground_detail.glsl"

uniform sampler2D turf_layer;
uniform sampler2D stone_layer;
uniform vec2 cliff_steepness;
uniform vec2 turf_heights;
uniform float crag_size;
uniform float shore_height;
uniform float shingle;
uniform vec3 rock_colour;

out vec4 frag_colour;

// The crags' normal map, projected from the east or from the south: an offset for the normal, and in w a tone about 0.
vec4 planar_crags(bool east, vec3 point) {
    vec3 texel = texture(crag_map, east ? point.zy : point.xy + 0.37).rgb * 2.0 - 1.0;
    return east ? vec4(0.0, texel.y, texel.x, texel.z) : vec4(texel.x, texel.y, 0.0, texel.z);
}

// Triplanar mapping (Geiss, GPU Gems 3, 2007, chapter 1), less its plane from above, which would stretch down a cliff.
// Each face takes the projection that meets it more squarely.
vec4 biplanar_crags(vec3 position, vec3 normal) {
    // Lowering the point as the ground runs out keeps gentler slopes from stretching the texture too.
    vec3 point = vec3(position.x, 1.5 * position.y + 0.2 * (position.x - position.z), position.z) / crag_size;
    vec2 facing = normal.xz * normal.xz + 1e-3;
    facing *= facing;
    vec4 broad = mix(planar_crags(false, point), planar_crags(true, point), facing.x / (facing.x + facing.y));
    if (QUALITY == 0) return broad;

    // Fine crags switch between the projections, along a line that the broad ones make ragged.
    return 0.85 * broad + 0.6 * planar_crags(abs(normal.x) + 0.3 * broad.w > abs(normal.z), 5.7 * point);
}

// Rock is pale where it stands out and stained where water runs, in beds of warmer and cooler stone.
vec3 rock_albedo(TerrainSample terrain, float tone, float grit) {
    float beds = abs(fract(surface.height * 9.0 + 0.8 * terrain.noise + 0.1 * tone) * 2.0 - 1.0);
    vec3 stone = mix(vec3(0.84, 0.88, 0.94), vec3(1.12, 1.06, 0.97), beds * terrain.noise * 1.8);
    return rock_colour * stone * (1.0 + 0.6 * tone + 0.5 * grit - 0.3 * terrain.flow);
}

// Lays shingle along the shore, darker where it is wet. Its stones poke through the snow.
void add_shingle(float grit, inout vec3 albedo, inout float snow_affinity) {
    vec3 stones = vec3(0.42, 0.45, 0.34) * (1.0 + 1.5 * grit);
    if (QUALITY > 0) stones = fade_to_mean(texture(stone_layer, surface.position.xz / turf_size).rgb, stone_mean);

    float above = (surface.position.y - shore_height) / max(shingle, 1e-6);
    stones = mix(stones, stones.rrr, 0.7) * mix(0.7, 1.05, ramp(0.0, 0.3, above));
    albedo = mix(stones, albedo, smooth_ramp(0.5, 1.0, above + 2.0 * (grit + 0.45 - stones.g)));
    snow_affinity -= 12.0 * (stones.g - 0.45) * (1.0 - ramp(1.0, 3.0, above));
}

void main() {
    TerrainSample terrain = sample_terrain(surface.map_uv);
    vec3 position = surface.position;
    vec4 crag = biplanar_crags(position, terrain.normal);
    float steepness = 1.0 - terrain.normal.y;
    float sloping = ramp(0.02, 0.2, steepness);

    vec3 turf = fade_to_mean(texture(turf_layer, position.xz / turf_size).rgb, turf_mean);
    float grit = turf.g - 0.5;
    float noisy_height = surface.height + 0.25 * (terrain.noise - 0.5) + 0.1 * crag.w;
    float thinning = ramp(turf_heights.x, turf_heights.y, noisy_height);
    turf *= meadow_tint(terrain) * mix(vec3(1.0), vec3(1.12, 0.88, 1.1), saturate(2.0 * thinning + 0.4 * sloping));

    // Laid flat, the crags make hummocks, which keep a distant meadow from looking painted. Under trees it is darker.
    vec3 hummock = QUALITY > 1 ? texture(crag_map, position.xz / (0.3 * crag_size)).rgb * 2.0 - 1.0 : vec3(0.0);
    turf *= 1.0 + 0.25 * sloping * crag.w + vec3(0.34, 0.22, 0.2) * hummock.z;
    turf *= mix(vec3(0.6, 0.56, 0.66), vec3(1.0), canopy_at(position));

    // Cliffs go by slope, with noise to make their border ragged.
    float ragged = steepness - 0.1 * crag.w + 0.05 * hummock.z - 0.15 * grit + 0.16 * thinning - 0.08 * terrain.flow;
    float cliff = smooth_ramp(cliff_steepness.x, cliff_steepness.y, ragged);

    // Scree begins where the turf ends, and sooner where much rain drains.
    float washed = 1.1 * terrain.flow * sloping * ramp(0.0, 0.3, thinning + 0.1);
    float scree = smooth_ramp(0.6, 0.85, thinning - 0.5 * grit + washed);
    vec3 rubble = rock_colour * (1.18 + 0.2 * crag.w + 0.8 * grit);

    Layers layers = Layers(turf, rubble, rock_albedo(terrain, crag.w, grit), scree, cliff);
    vec4 detail = add_detail(layers, terrain.normal, crag, grit, thinning);
    vec3 albedo = mix(mix(layers.turf, layers.rubble, layers.scree), layers.rock, layers.cliff);

    vec3 normal = terrain.normal + crag_depth * crag.xyz * mix(0.2 * sloping, 1.0, layers.cliff) + detail.xyz;
    normal.xz += 0.16 * crag_depth * hummock.xy;

    // Snow keeps to gullies and cracks.
    float hollows = 1.2 * terrain.flow + 1.5 * (terrain.noise - 0.5) - (0.3 + 1.1 * crag.w) * layers.cliff + detail.w;
    add_shingle(grit, albedo, hollows);
    frag_colour = shade(albedo, normalize(normal), hollows);
}
