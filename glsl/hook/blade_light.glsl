// The light on grass. The papers leave it unlit; `grass.lit` and daylight each change that.

#if defined(LIT_GRASS) || defined(DAYLIGHT)
#include "hook/light.glsl"
#include "stage/meadow.glsl"

// What light, haze and tone mapping together do to the atlas's colour.
VARYING vec3 blade_gain;

// All that the corners of one tuft share.
struct TuftLight {
    vec3 light;
    vec4 haze;
    float farness;
};

#ifdef FRAGMENT_STAGE
vec3 lit_blade(vec3 colour) {
    return colour * blade_gain;
}
#else
TuftLight light_tuft(vec3 root, float reach) {
    vec3 light = vec3(1.0);
#ifdef LIT_GRASS
    Relief ground = relief_at(place_of(root));
    light = reflectance(meadow_tint(ground)) * light_on(root, ground.normal);
#endif
    return TuftLight(light, haze_at(root), saturate(distance(root, camera) / reach * 1.5));
}

// `v` is 0 at the root and 1 at the tip.
void light_blade(TuftLight tuft, float v) {
#ifdef LIT_GRASS
    // Distant tufts are seen from their tips, so the dark roots give way to the ground's own brightness.
    tuft.light *= mix(mix(0.3, 1.15, v), 0.62, tuft.farness);
#endif
    // A meadow is many quads deep, so this is worked out for a typical green rather than for each fragment.
    const vec3 GREEN = vec3(0.5, 0.56, 0.3);
    blade_gain = displayed(reflectance(GREEN) * tuft.light, tuft.haze) / GREEN;
}
#endif
#else
struct TuftLight {
    float unused;
};

TuftLight light_tuft(vec3 root, float reach) {
    return TuftLight(0.0);
}

void light_blade(TuftLight tuft, float v) {}

vec3 lit_blade(vec3 colour) {
    return colour;
}
#endif
