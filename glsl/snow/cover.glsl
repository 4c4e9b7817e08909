// Snow cover = exposure * incline, both perturbed by noise (Ohlsson and Seipel, "Real-time Rendering of Accumulated
// Snow", 2004). Every surface's fragment shader calls `cover_with_snow`.

#include "hook/lighting.glsl"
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
uniform float canopy_occlusion;

// Fractional Brownian motion (fBm): octaves of Perlin noise ("An Image Synthesizer", 1985). Two sums, each about 0.
vec2 fbm(vec3 point) {
    vec2 sum = vec2(0.0);
    float amplitude = 1.0;
    for (int octave = 0; octave < SNOW_OCTAVES; ++octave) {
        sum += amplitude * noise_pair(snow_noise, point);
        point *= 2.0;
        amplitude *= octave_gain;
    }
    return 2.0 * sum - noise_middle;
}

// The exposure coefficient, by percentage-closer filtering (PCF): the fraction of the taps that see the sky.
float fragment_exposure(vec3 snow_coord) {
    if (SNOW_TAPS == 0) return 1.0;

    // Nearest first, so each further tap widens the soft edge.
    const ivec2 TAPS[21] = ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(-1, 0), ivec2(0, 1), ivec2(0, -1),
        ivec2(1, 1), ivec2(-1, -1), ivec2(1, -1), ivec2(-1, 1), ivec2(2, 0), ivec2(-2, 0), ivec2(0, 2), ivec2(0, -2),
        ivec2(3, 1), ivec2(-3, -1), ivec2(-1, 3), ivec2(1, -3), ivec2(2, 3), ivec2(-2, -3), ivec2(-3, 2), ivec2(3, -2));

    float exposed = 0.0;
    for (int tap = 0; tap < SNOW_TAPS; ++tap) {
        float nearest = texture(exposure_map, snow_coord.xy + vec2(TAPS[tap]) * tap_step).r;
        exposed += float(snow_coord.z < nearest + snow_bias);
    }
    return exposed / float(max(SNOW_TAPS, 1));
}

// Whitens an albedo, perturbs its normal, and returns the exposure.
float cover_with_snow(vec3 position, float affinity, inout vec3 albedo, inout vec3 normal) {
    vec3 snow_coord = (world_to_snow * vec4(position, 1.0)).xyz;
    vec2 jitter = fbm(noise_tiling * snow_coord) * vec2(1.0, -1.0);

    // Exposure: can the sky be seen from here? Trees are not in the map, but their crowns catch some of the snow.
    float exposure = fragment_exposure(snow_coord + vec3(tap_noise * jitter, 0.0));
    exposure *= 1.0 - canopy_occlusion * smooth_ramp(0.2, 0.65, 1.0 - canopy_at(position) + 0.2 * jitter.x);

    // The incline coefficient: is it flat enough for snow to stay?
    normal = normalize(normal + normal_noise * vec3(jitter.x, 0.0, jitter.y));
    float n_dot_up = dot(normal, skyward);
    float incline = n_dot_up > 0.0 ? saturate(n_dot_up + incline_noise * (jitter.x + affinity)) : 0.0;

    float cover = snow_sum ? 0.5 * (exposure + incline) : exposure * incline;
    cover *= snowfall_at(position, 0.5 * (jitter.x + affinity));
    cover = mix(cover, smooth_ramp(0.45, 0.7, cover), snow_sharpness);

    albedo = mix(albedo, snow_colour, mix(cover, 1.0, snow_base));
    return exposure;
}
