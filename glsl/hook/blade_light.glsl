// The light on grass. The papers leave it unlit; `grass.lit`, daylight, shadows and haze each change that.

#if defined(LIT_GRASS) || defined(DAYLIGHT) || defined(SHADOW_MAP) || defined(CLOUDS) || defined(OUTSKIRTS)
#include "hook/light.glsl"
#include "stage/meadow.glsl"

// What light, haze and tone mapping together do to the atlas's colour.
VARYING vec3 blade_gain;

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
#ifdef SHADOW_MAP
    return colour * mix(blade_gain_in_shade, blade_gain, unshadowed_leaf(blade_position));
#else
    return colour * blade_gain;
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

// A meadow is many quads deep, so this is worked out for a typical green rather than for each fragment.
vec3 gain_under(vec3 light, vec4 haze) {
    const vec3 GREEN = vec3(0.5, 0.56, 0.3);
    return displayed(reflectance(GREEN) * light, haze) / GREEN;
}

// `v` is 0 at the root and 1 at the tip.
void light_blade(TuftLight tuft, vec3 position, float v) {
    float openness = 1.0;
#ifdef LIT_GRASS
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    openness = mix(mix(0.3, 1.15, v), 0.62, tuft.farness);
#endif
    blade_gain = gain_under(openness * tuft.light, tuft.haze);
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
