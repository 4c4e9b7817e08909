// What near and far trees hand to leaf.frag.

#include "common/land.glsl"
#include "common/light.glsl"
#ifdef SNOW
#include "snow/snow.glsl"
#endif

VARYING Leaf {
    vec2 uv;
    vec3 light;
    vec3 tint;
    float snow;
    vec4 haze;
} leaf;

#ifndef FRAGMENT_STAGE
#include "common/wind.glsl"

uniform float tree_sway;
uniform vec3 needle_tint;
uniform vec3 leaf_tint;

// What all the vertices of one tree share.
struct Stand {
    vec3 tint;
    vec3 lean; // how far the wind moves its top, in its own heights
    vec2 sunshine; // at its foot and its top
    float open_sky;
    float snowfall;
    vec4 haze;
};

// `traits` is turn, tone, kind and rank.
Stand stand_at(vec3 root, vec4 traits) {
    Stand stand;
    stand.tint = (traits.z < 2.0 ? needle_tint : leaf_tint) * mix(vec3(0.68, 0.76, 0.86), vec3(1.28, 1.12, 0.9), traits.y);
    float swing = mix(0.5, gust_at(root.xz), gust_share) * (1.0 + 0.35 * sin(wind_phases.y + traits.x));
    stand.lean = tree_sway * wind_force * swing * vec3(wind_heading.x, 0.0, wind_heading.y);
    stand.sunshine = vec2(1.0);
    stand.open_sky = 1.0;
#ifdef DAYLIGHT
    Shelter shelter = shelter_at(root);
    stand.sunshine = shelter.treetop_sunshine * vec2(0.3 + 0.7 * shelter.canopy, 1.0);
    stand.open_sky = shelter.open_sky;
#endif
    stand.snowfall = 0.0;
#ifdef SNOW
    stand.snowfall = snowfall_at(root);
#endif
    stand.haze = haze_at(root);
    return stand;
}

// `up` is the vertex's height in its tree, in 0..1.
void emit_leaf(Stand stand, vec3 position, vec3 normal, vec2 uv, float up, float openness) {
    // Light wraps round a crown, because it filters through the leaves.
    float facing = saturate(0.3 + 0.7 * dot(normal, to_sun)) * mix(stand.sunshine.x, stand.sunshine.y, up);
#ifdef DAYLIGHT
    leaf.light = openness * (sunlight * facing + skylight_on(normal) * stand.open_sky);
#else
    leaf.light = (0.4 + 0.6 * openness) * (sunlight * facing + ambient);
#endif
    leaf.uv = uv;
    leaf.tint = stand.tint;
    leaf.snow = stand.snowfall * saturate(0.55 + 0.7 * normal.y) * openness;
    leaf.haze = stand.haze;
    emit_position(position);
}
#endif
