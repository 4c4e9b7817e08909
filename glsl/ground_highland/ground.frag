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

// The crags' tilt in the world and, in w, their tone about 0. A picture laid on from above would stretch down a
// cliff, so it is thrown from the east and from the south, and each face takes the throw that meets it more squarely.
vec4 crags(vec3 point, vec3 normal) {
    vec3 east = texture(crag_map, point.zy + 0.3 * point.xx).rgb * 2.0 - 1.0;
    vec3 south = texture(crag_map, point.xy + 0.3 * point.zz + 0.37).rgb * 2.0 - 1.0;
    vec2 facing = normal.xz * normal.xz + 1e-3;
    facing *= facing;
    return mix(vec4(south.x, south.y, 0.0, south.z), vec4(0.0, east.y, east.x, east.z), facing.x / (facing.x + facing.y));
}

void main() {
    Relief relief = relief_at(surface.place);
    vec3 position = surface.position;
    vec4 crag = crags(position / crag_size, relief.normal);
#if QUALITY > 1
    crag = 0.8 * crag + 0.6 * crags(position * (5.3 / crag_size), relief.normal);
#endif

    vec3 turf = texture(turf_layer, position.xz / turf_size).rgb;
#if QUALITY > 0
    // The same turf again, turned and far larger, breaks up the repeats and gives distant slopes their mottle.
    vec3 mottle = texture(turf_layer, mat2(0.8, 0.6, -0.6, 0.8) * position.xz / (23.0 * turf_size)).rgb;
    turf *= 0.35 + 0.65 * mottle.g / 0.5;
#endif
    float height = surface.level + 0.25 * (relief.patches - 0.5) + 0.1 * crag.w;
    float thinning = ramp(turf_levels.x, turf_levels.y, height);
    turf *= meadow_tint(relief) * mix(vec3(1.0), vec3(1.2, 0.92, 1.0), saturate(2.0 * thinning));
#ifdef DAYLIGHT
    turf *= mix(vec3(0.62, 0.58, 0.7), vec3(1.0), shelter_at(position).canopy);
#endif

    float steepness = 1.0 - relief.normal.y;
    float cliff = smooth_ramp(cliff_steepness.x, cliff_steepness.y, steepness - 0.12 * crag.w + 0.16 * thinning - 0.1 * relief.flow);
    float scree = smooth_ramp(0.55, 0.85, thinning + 1.1 * relief.flow * ramp(0.04, 0.16, steepness) * ramp(0.0, 0.3, thinning + 0.1));
    vec3 rock = rock_colour * (1.0 + 0.55 * crag.w) * mix(vec3(0.94, 0.98, 1.04), vec3(1.1, 1.0, 0.9), relief.patches);
    vec3 colour = mix(mix(turf, rock_colour * (1.12 + 0.2 * crag.w), scree), rock, cliff);

    // Shingle along the shore, darker where it is wet.
#if QUALITY > 0
    vec3 stones = texture(stone_layer, position.xz / turf_size).rgb;
#else
    vec3 stones = vec3(0.44, 0.46, 0.35) * (0.4 + 1.2 * turf.g);
#endif
    float above = (position.y - shore_height) / max(shingle, 1e-6);
    stones = mix(stones, stones.rrr, 0.55) * mix(0.75, 1.2, ramp(0.0, 0.3, above));
    colour = mix(stones, colour, smooth_ramp(0.5, 1.0, above + 2.0 * (turf.g - stones.g)));

    vec3 normal = relief.normal + crag_depth * crag.xyz * mix(0.25 * ramp(0.02, 0.2, steepness) + 0.1 * scree, 1.0, cliff);
    shade(colour, normalize(normal), 0.7 * relief.flow - 0.8 * crag.w * cliff + 1.5 * (relief.patches - 0.5));
}
