// Where snow lies: exposure from the depth map, times incline from the normal, both roughened by noise.

#include "hook/light.glsl"
#include "hook/noise_pair.glsl"
#include "snow/fall.glsl"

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
uniform float tree_shelter;

vec2 layered_noise(vec3 point) {
    vec2 sum = vec2(0.0);
    float amplitude = 1.0;
    for (int octave = 0; octave < SNOW_OCTAVES; ++octave) {
        sum += amplitude * noise_pair(snow_noise, point);
        point *= 2.0;
        amplitude *= octave_gain;
    }
    return 2.0 * sum - noise_middle;
}

// The share of the taps that find nothing between this point and the sky.
float pixel_exposure(vec3 mapped) {
    if (SNOW_TAPS == 0) return 1.0;

    // Nearest first, so each further tap widens the soft edge.
    const ivec2 TAPS[21] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(-1, 0), ivec2(0, 1), ivec2(0, -1),
        ivec2(1, 1), ivec2(-1, -1), ivec2(1, -1), ivec2(-1, 1), ivec2(2, 0), ivec2(-2, 0), ivec2(0, 2), ivec2(0, -2),
        ivec2(3, 1), ivec2(-3, -1), ivec2(-1, 3), ivec2(1, -3), ivec2(2, 3), ivec2(-2, -3), ivec2(-3, 2), ivec2(3, -2));

    float exposed = 0.0;
    for (int tap = 0; tap < SNOW_TAPS; ++tap) {
        float nearest = texture(snow_map, mapped.xy + vec2(TAPS[tap]) * tap_step).r;
        exposed += float(mapped.z < nearest + snow_bias);
    }
    return exposed / float(max(SNOW_TAPS, 1));
}

// Whitens a colour, roughens its normal, and returns the exposure.
float cover_with_snow(vec3 position, float grain, inout vec3 colour, inout vec3 normal) {
    vec3 mapped = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 jitter = layered_noise(noise_tiling * mapped) * vec2(1.0, -1.0);

    // Can the sky be seen from here?
    float exposure = pixel_exposure(mapped + vec3(tap_noise * jitter, 0.0));

    // Trees are not in the depth map, but their crowns catch some of the snow.
    exposure *= 1.0 - tree_shelter * smooth_ramp(0.2, 0.65, 1.0 - canopy_at(position) + 0.2 * jitter.x);

    // Is it flat enough for snow to stay?
    normal = normalize(normal + normal_noise * vec3(jitter.x, 0.0, jitter.y));
    float facing = dot(normal, skyward);
    float incline = facing > 0.0 ? saturate(facing + incline_noise * (jitter.x + grain)) : 0.0;

    float cover = snow_sum ? 0.5 * (exposure + incline) : exposure * incline;
    cover *= snowfall_at(position, 0.5 * (jitter.x + grain));
    cover = mix(cover, smooth_ramp(0.45, 0.7, cover), snow_sharpness);

    colour = mix(colour, snow_colour, mix(cover, 1.0, snow_base));
    return exposure;
}
