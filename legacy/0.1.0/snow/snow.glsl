// Where snow lies: exposure from the depth map, times incline from the normal, both roughened by noise.

#include "common/maths.glsl"

uniform sampler2D snow_map;
uniform mat4 world_to_snow; // to the map's u, v and depth
uniform vec3 skyward;
uniform vec2 tap_step;
uniform float snow_bias;
uniform vec2 snow_line; // its lowest height, and one over its depth
uniform vec3 snow_colour;

// 0 below the snow line, 1 above it. `drift` moves the line down, by that many times its depth.
float snowfall_at(vec3 position, float drift) {
    return smooth_ramp(0.0, 1.0, (position.y - snow_line.x) * snow_line.y + drift);
}

float snowfall_at(vec3 position) {
    return snowfall_at(position, 0.0);
}

#ifndef FRAGMENT_STAGE
uniform float snow_pile;
uniform float snow_depth;

// A vertex shader has no derivatives to pick a mip with, so it fetches single texels.
float vertex_exposure(vec3 position) {
#if SNOW_TAPS == 0
    return 1.0;
#else
    const vec2 TAPS[4] = vec2[](vec2(0.0), vec2(1.0, 1.0), vec2(-1.0, 1.0), vec2(0.0, -1.0));
    vec3 mapped = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 size = vec2(textureSize(snow_map, 0));
    float exposed = 0.0;
    for (int tap = 0; tap < 4; ++tap) {
        vec2 uv = mapped.xy + TAPS[tap] * tap_step;
        float nearest = texelFetch(snow_map, ivec2(clamp(uv * size, vec2(0.0), size - 1.0)), 0).r;
        exposed += float(uv == clamp(uv, 0.0, 1.0) && mapped.z < nearest + snow_bias);
    }
    return exposed / 4.0;
#endif
}

float pile_at(vec3 position, vec3 normal) {
    return snow_pile * snow_depth * vertex_exposure(position) * saturate(dot(normal, skyward)) * snowfall_at(position);
}

// Pushes a vertex out along its normal.
vec3 pile_snow(vec3 position, inout vec3 normal) {
    vec3 outward = normalize(normal);
    float pile = pile_at(position, outward);
#ifdef SNOW_NORMALS
    // Guess two neighbours, pile snow on them too, and cross the vectors to them.
    float stride = 3.0 * snow_pile * snow_depth + 1e-4;
    vec3 tangent = normalize(cross(outward, abs(outward.z) < 0.9 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0))) * stride;
    vec3 binormal = cross(outward, tangent);
    normal = normalize(cross(tangent + outward * (pile_at(position + tangent, outward) - pile),
                             binormal + outward * (pile_at(position + binormal, outward) - pile)));
#endif
    return position + outward * pile;
}
#else
uniform sampler3D snow_noise;
uniform float noise_tiling;
uniform float octave_gain;
uniform float noise_middle;
uniform float normal_noise;
uniform float incline_noise;
uniform float tap_noise;
uniform float snow_base;
uniform float snow_sharpness;
uniform bool snow_sum;

// Two noises: the volume at a point, and at the same point with its coordinates shifted round.
vec2 noise_pair(vec3 point) {
#ifdef PAIRED_NOISE
    return texture(snow_noise, point).rg;
#else
    return vec2(texture(snow_noise, point).r, texture(snow_noise, point.yzx).r);
#endif
}

vec2 layered_noise(vec3 point) {
    vec2 sum = vec2(0.0);
    float amplitude = 1.0;
    for (int octave = 0; octave < SNOW_OCTAVES; ++octave) {
        sum += amplitude * noise_pair(point);
        point *= 2.0;
        amplitude *= octave_gain;
    }
    return 2.0 * sum - noise_middle;
}

// The share of the taps that find nothing between this point and the sky.
float pixel_exposure(vec3 mapped) {
#if SNOW_TAPS == 0
    return 1.0;
#else
    // Nearest first, so each further tap widens the soft edge.
    const ivec2 TAPS[21] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(-1, 0), ivec2(0, 1), ivec2(0, -1),
        ivec2(1, 1), ivec2(-1, -1), ivec2(1, -1), ivec2(-1, 1), ivec2(2, 0), ivec2(-2, 0), ivec2(0, 2), ivec2(0, -2),
        ivec2(3, 1), ivec2(-3, -1), ivec2(-1, 3), ivec2(1, -3), ivec2(2, 3), ivec2(-2, -3), ivec2(-3, 2), ivec2(3, -2));
    float exposed = 0.0;
    for (int tap = 0; tap < SNOW_TAPS; ++tap) {
        exposed += float(mapped.z < texture(snow_map, mapped.xy + vec2(TAPS[tap]) * tap_step).r + snow_bias);
    }
    return exposed / float(SNOW_TAPS);
#endif
}

// Whitens a colour, roughens its normal, and returns the exposure.
float cover_with_snow(vec3 position, float grain, inout vec3 colour, inout vec3 normal) {
    vec3 mapped = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 jitter = layered_noise(noise_tiling * mapped) * vec2(1.0, -1.0);
    float exposure = pixel_exposure(mapped + vec3(tap_noise * jitter, 0.0));

    normal = normalize(normal + normal_noise * vec3(jitter.x, 0.0, jitter.y));
    float facing = dot(normal, skyward);
    float incline = facing > 0.0 ? saturate(facing + incline_noise * (jitter.x + grain)) : 0.0;

    float cover = snow_sum ? 0.5 * (exposure + incline) : exposure * incline;
    cover *= snowfall_at(position, 0.5 * (jitter.x + grain));
    cover = mix(cover, smooth_ramp(0.45, 0.7, cover), snow_sharpness);
    colour = mix(colour, snow_colour, mix(cover, 1.0, snow_base));
    return exposure;
}
#endif
