// Snow has depth: the vertex shader reads the depth map, and pushes exposed vertices out.

#include "snow/fall.glsl"

uniform float snow_pile;
uniform float snow_depth;
uniform bool open_beyond_map;

// A vertex shader has no derivatives to pick a mip with, so it fetches single texels.
float vertex_exposure(vec3 position) {
    if (SNOW_TAPS == 0) return 1.0;

    const vec2 TAPS[4] = vec2[](vec2(0.0), vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(0.0, -1.0));
    vec3 mapped = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 size = vec2(textureSize(snow_map, 0));

    float exposed = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 uv = mapped.xy + TAPS[tap] * tap_step;
        float nearest = texelFetch(snow_map, ivec2(clamp(uv * size, vec2(0.0), size - 1.0)), 0).r;
        exposed += float(uv == clamp(uv, 0.0, 1.0) ? mapped.z < nearest + snow_bias : open_beyond_map);
    }
    return exposed / 4.0;
}

float pile_at(vec3 position, vec3 normal) {
    float incline = saturate(dot(normal, skyward));
    return snow_pile * snow_depth * vertex_exposure(position) * incline * snowfall_at(position, 0.0);
}

// The normal of the piled surface: guess two neighbours, pile snow on them too, and cross the vectors to them.
vec3 piled_normal(vec3 position, vec3 outward, float pile) {
    float stride = 3.0 * snow_pile * snow_depth + 1e-4;
    vec3 aside = abs(outward.z) < 0.9 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
    vec3 tangent = normalize(cross(outward, aside)) * stride;
    vec3 binormal = cross(outward, tangent);

    vec3 along_tangent = tangent + outward * (pile_at(position + tangent, outward) - pile);
    vec3 along_binormal = binormal + outward * (pile_at(position + binormal, outward) - pile);
    return normalize(cross(along_tangent, along_binormal));
}

// Pushes a vertex out along its normal.
vec3 pile_snow(vec3 position, inout vec3 normal) {
    vec3 outward = normalize(normal);
    float pile = pile_at(position, outward);

    if (SNOW_NORMALS) normal = piled_normal(position, outward, pile);
    return position + outward * pile;
}
