// Turf where it can hold, scree where rain runs off the heights, and cliffs on all that is steep.

#include "common/meadow.glsl"
#include "common/shade.glsl"

uniform sampler2D turf_layer;
uniform sampler2D stone_layer;
uniform sampler2D crag_map;
uniform vec2 cliff_steepness;
uniform vec2 turf_levels;
uniform float turf_size;
uniform float crag_size;
uniform float crag_depth;
uniform float shore_height;
uniform float shingle;
uniform vec3 rock_colour;

// The crags as seen from the east or from the south: their tilt in the world and, in w, their tone about 0.
vec4 crags_from(bool east, vec3 point) {
    vec3 texel = texture(crag_map, east ? point.zy : point.xy + 0.37).rgb * 2.0 - 1.0;
    return east ? vec4(0.0, texel.y, texel.x, texel.z) : vec4(texel.x, texel.y, 0.0, texel.z);
}

// A picture laid on from above would stretch down a cliff, so each face takes the throw that meets it more squarely.
vec4 crags(vec3 position, vec3 normal) {
    // Lowering the point as the ground runs out keeps gentler slopes from stretching the picture too.
    vec3 point = vec3(position.x, 1.5 * position.y + 0.2 * (position.x - position.z), position.z) / crag_size;
    vec2 facing = normal.xz * normal.xz + 1e-3;
    facing *= facing;
    vec4 broad = mix(crags_from(false, point), crags_from(true, point), facing.x / (facing.x + facing.y));
#if QUALITY > 0
    // Fine crags switch between the throws, along a line that the broad ones make ragged.
    return 0.85 * broad + 0.6 * crags_from(abs(normal.x) + 0.3 * broad.w > abs(normal.z), 5.7 * point);
#else
    return broad;
#endif
}

void main() {
    Relief relief = relief_at(surface.place);
    vec3 position = surface.position;
    vec4 crag = crags(position, relief.normal);
    float steepness = 1.0 - relief.normal.y;
    float sloping = ramp(0.02, 0.2, steepness);

    vec3 turf = texture(turf_layer, position.xz / turf_size).rgb;
    float grit = turf.g - 0.5;
    float thinning = ramp(turf_levels.x, turf_levels.y, surface.level + 0.25 * (relief.patches - 0.5) + 0.1 * crag.w);
    turf *= meadow_tint(relief) * mix(vec3(1.0), vec3(1.12, 0.88, 1.1), saturate(2.0 * thinning + 0.4 * sloping));
#if QUALITY > 1
    // Laid flat, the crags make hummocks, which keep a distant meadow from looking painted.
    vec3 hummock = texture(crag_map, position.xz / (0.3 * crag_size)).rgb * 2.0 - 1.0;
#else
    vec3 hummock = vec3(0.0);
#endif
    turf *= 1.0 + 0.25 * sloping * crag.w + vec3(0.34, 0.22, 0.2) * hummock.z;
#ifdef DAYLIGHT
    turf *= mix(vec3(0.6, 0.56, 0.66), vec3(1.0), shelter_at(position).canopy);
#endif

    // Rock is pale where it stands out and stained where water runs, in beds of warmer and cooler stone.
    float beds = abs(fract(surface.level * 9.0 + 0.8 * relief.patches + 0.1 * crag.w) * 2.0 - 1.0);
    vec3 rock = rock_colour * mix(vec3(0.84, 0.88, 0.94), vec3(1.12, 1.06, 0.97), beds * relief.patches * 1.8);
    rock *= 1.0 + 0.6 * crag.w + 0.5 * grit - 0.3 * relief.flow;
    float cliff = smooth_ramp(cliff_steepness.x, cliff_steepness.y, steepness - 0.1 * crag.w + 0.05 * hummock.z - 0.15 * grit + 0.16 * thinning - 0.08 * relief.flow);
    float scree = smooth_ramp(0.6, 0.85, thinning - 0.5 * grit + 1.1 * relief.flow * sloping * ramp(0.0, 0.3, thinning + 0.1));
    vec3 colour = mix(mix(turf, rock_colour * (1.18 + 0.2 * crag.w + 0.8 * grit), scree), rock, cliff);

    // Shingle along the shore, darker where it is wet.
#if QUALITY > 0
    vec3 stones = texture(stone_layer, position.xz / turf_size).rgb;
#else
    vec3 stones = vec3(0.42, 0.45, 0.34) * (1.0 + 1.5 * grit);
#endif
    float above = (position.y - shore_height) / max(shingle, 1e-6);
    stones = mix(stones, stones.rrr, 0.7) * mix(0.7, 1.05, ramp(0.0, 0.3, above));
    colour = mix(stones, colour, smooth_ramp(0.5, 1.0, above + 2.0 * (grit + 0.45 - stones.g)));

    vec3 normal = relief.normal + crag_depth * crag.xyz * mix(0.2 * sloping, 1.0, cliff);
    normal.xz += 0.16 * crag_depth * hummock.xy;
    // Snow keeps to gullies and cracks, and lets the shore's stones poke through.
    float hollows = 1.2 * relief.flow + 1.5 * (relief.patches - 0.5) - (0.3 + 1.1 * crag.w) * cliff;
    shade(colour, normalize(normal), hollows - 12.0 * (stones.g - 0.45) * (1.0 - ramp(1.0, 3.0, above)));
}
