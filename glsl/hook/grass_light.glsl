// The light on grass. The papers leave it unlit; `grass.lit`, daylight, shadows and fog each change that.

#if defined(LIT_GRASS) || defined(DAYLIGHT) || defined(SHADOW_MAP) || defined(CLOUDS) || defined(OUTSKIRTS)
#include "hook/lighting.glsl"
#include "common/meadow.glsl"

// With `grass.shadow_by_tuft`, `diffuse_light` has looked the shadow map up at the root already.
#if defined(SHADOW_MAP) && !defined(TUFT_SHADOWS)
#define BLADE_SHADOWS
#endif

// A meadow is many quads deep, so its light is worked out for a typical green rather than for each fragment.
const vec3 TYPICAL_GREEN = vec3(0.5, 0.56, 0.3);

// What light, fog and tone mapping together do to that green, and in w how much of the result is fog.
VARYING vec4 blade_gain;

#ifdef BLADE_SHADOWS
VARYING vec3 blade_gain_in_shade;
VARYING vec3 blade_position;
#endif

// All that the corners of one tuft share.
struct TuftLight {
    vec3 light;
    vec3 in_shade;
    vec4 fog;
    float distance_ratio;
};

#ifdef FRAGMENT_STAGE
vec3 light_blade(vec3 albedo) {
    // Fog hides a blade's own albedo, where the gain alone would make it glow.
    albedo = mix(albedo, TYPICAL_GREEN, blade_gain.w);
#ifdef BLADE_SHADOWS
    return albedo * mix(blade_gain_in_shade, blade_gain.rgb, shadow_single_tap(blade_position));
#else
    return albedo * blade_gain.rgb;
#endif
}
#else
TuftLight light_tuft(vec3 root, float draw_distance) {
    float distance_ratio = saturate(distance(root, lod_origin) / draw_distance * 1.5);
#ifdef LIT_GRASS
    TerrainSample ground = sample_terrain(world_to_map(root));
    vec3 tint = to_linear(meadow_tint(ground));
    vec3 in_shade = tint * ambient_light(root, ground.normal);
    return TuftLight(tint * diffuse_light(root, ground.normal), in_shade, fog_at(root), distance_ratio);
#else
    return TuftLight(vec3(0.5 + 0.5 * cloud_shadow(root)), vec3(0.5), fog_at(root), distance_ratio);
#endif
}

vec3 gain_under(vec3 light, vec4 fog) {
    return to_display(to_linear(TYPICAL_GREEN) * light, fog) / TYPICAL_GREEN;
}

float fog_fraction(vec3 light, vec4 fog) {
    float of_blade = (1.0 - fog.a) * to_linear(TYPICAL_GREEN).g * light.g;
    float of_fog = fog.a * fog.g;
    return of_fog / max(of_blade + of_fog, 1e-6);
}

// `v` is 0 at the root and 1 at the tip.
void pass_blade_light(TuftLight tuft, vec3 position, float v) {
    float ambient_occlusion = 1.0;
#ifdef LIT_GRASS
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    ambient_occlusion = mix(mix(0.3, 1.15, v), 0.62, tuft.distance_ratio);
#endif
    vec3 light = ambient_occlusion * tuft.light;
    blade_gain = vec4(gain_under(light, tuft.fog), fog_fraction(light, tuft.fog));
#ifdef BLADE_SHADOWS
    blade_gain_in_shade = gain_under(ambient_occlusion * tuft.in_shade, tuft.fog);
    blade_position = position;
#endif
}
#endif

#else
struct TuftLight {
    float unused;
};

TuftLight light_tuft(vec3 root, float draw_distance) {
    return TuftLight(0.0);
}

void pass_blade_light(TuftLight tuft, vec3 position, float v) {}

vec3 light_blade(vec3 albedo) {
    return albedo;
}
#endif
