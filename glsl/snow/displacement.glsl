// Snow has depth. By vertex texture fetch, every surface's vertices read the exposure map, and exposed ones are
// displaced (Dudash, "Snow Accumulation", 2005).

#include "snow/fall.glsl"

uniform float snow_pile;
uniform float snow_depth;
uniform bool open_beyond_map;

// A vertex shader has no derivatives to pick a mip with, so it fetches single texels.
float vertex_exposure(vec3 position) {
    if (SNOW_TAPS == 0) return 1.0;

    const vec2 TAPS[4] = vec2[](vec2(0.0), vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(0.0, -1.0));
    vec3 snow_coord = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 size = vec2(textureSize(exposure_map, 0));

    float exposed = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 uv = snow_coord.xy + TAPS[tap] * tap_step;
        float nearest = texelFetch(exposure_map, ivec2(clamp(uv * size, vec2(0.0), size - 1.0)), 0).r;
        exposed += float(uv == clamp(uv, 0.0, 1.0) ? snow_coord.z < nearest + snow_bias : open_beyond_map);
    }
    return exposed / 4.0;
}

float snow_thickness(vec3 position, vec3 normal) {
    float incline = saturate(dot(normal, skyward));
    return snow_pile * snow_depth * vertex_exposure(position) * incline * snowfall_at(position, 0.0);
}

// The new normal, by finite differences: displace two neighbours too, and cross the vectors to them.
vec3 displaced_normal(vec3 position, vec3 outward, float thickness) {
    float stride = 3.0 * snow_pile * snow_depth + 1e-4;
    vec3 aside = abs(outward.z) < 0.9 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
    vec3 tangent = normalize(cross(outward, aside)) * stride;
    vec3 bitangent = cross(outward, tangent);

    vec3 along_tangent = tangent + outward * (snow_thickness(position + tangent, outward) - thickness);
    vec3 along_bitangent = bitangent + outward * (snow_thickness(position + bitangent, outward) - thickness);
    return normalize(cross(along_tangent, along_bitangent));
}

// Displaces a vertex along its normal.
vec3 displace_by_snow(vec3 position, inout vec3 normal) {
    vec3 outward = normalize(normal);
    float thickness = snow_thickness(position, outward);

    if (SNOW_NORMALS) normal = displaced_normal(position, outward, thickness);
    return position + outward * thickness;
}
