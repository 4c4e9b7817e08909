// The light on grass. The papers leave it unlit; `grass.lit`, daylight, shadows and haze each change that.

#if defined(LIT_GRASS) || defined(DAYLIGHT) || defined(SHADOW_MAP) || defined(CLOUDS) || defined(OUTSKIRTS)
#include "hook/light.glsl"
#include "stage/meadow.glsl"

// A meadow is many quads deep, so its light is worked out for a typical green rather than for each fragment.
const vec3 TYPICAL_GREEN = vec3(0.5, 0.56, 0.3);

// What light, haze and tone mapping together do to that green, and in w how much of the result is haze.
VARYING vec4 blade_gain;

#ifdef SHADOW_MAP
VARYING vec3 blade_gain_in_shade;
VARYING vec3 blade_position;
#endif

// All that the corners of one tuft share.
struct TuftLight {
    vec3 light;
    vec3 in_shade;
    vec4 haze;
    float farness;
};

#ifdef FRAGMENT_STAGE
vec3 lit_blade(vec3 colour) {
    // Haze hides a blade's own colour, where the gain alone would make it glow.
    colour = mix(colour, TYPICAL_GREEN, blade_gain.w);
#ifdef SHADOW_MAP
    return colour * mix(blade_gain_in_shade, blade_gain.rgb, unshadowed_leaf(blade_position));
#else
    return colour * blade_gain.rgb;
#endif
}
#else
TuftLight light_tuft(vec3 root, float reach) {
    float farness = saturate(distance(root, camera) / reach * 1.5);
#ifdef LIT_GRASS
    Relief ground = relief_at(place_of(root));
    vec3 tint = reflectance(meadow_tint(ground));
    return TuftLight(tint * light_on(root, ground.normal), tint * light_in_shade(root, ground.normal), haze_at(root), farness);
#else
    return TuftLight(vec3(0.5 + 0.5 * between_clouds(root)), vec3(0.5), haze_at(root), farness);
#endif
}

vec3 gain_under(vec3 light, vec4 haze) {
    return displayed(reflectance(TYPICAL_GREEN) * light, haze) / TYPICAL_GREEN;
}

float share_of_haze(vec3 light, vec4 haze) {
    float of_blade = (1.0 - haze.a) * reflectance(TYPICAL_GREEN).g * light.g;
    float of_haze = haze.a * haze.g;
    return of_haze / max(of_blade + of_haze, 1e-6);
}

// `v` is 0 at the root and 1 at the tip.
void light_blade(TuftLight tuft, vec3 position, float v) {
    float openness = 1.0;
#ifdef LIT_GRASS
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    openness = mix(mix(0.3, 1.15, v), 0.62, tuft.farness);
#endif
    vec3 light = openness * tuft.light;
    blade_gain = vec4(gain_under(light, tuft.haze), share_of_haze(light, tuft.haze));
#ifdef SHADOW_MAP
    blade_gain_in_shade = gain_under(openness * tuft.in_shade, tuft.haze);
    blade_position = position;
#endif
}
#endif

#else
struct TuftLight {
    float unused;
};

TuftLight light_tuft(vec3 root, float reach) {
    return TuftLight(0.0);
}

void light_blade(TuftLight tuft, vec3 position, float v) {}

vec3 lit_blade(vec3 colour) {
    return colour;
}
#endif
