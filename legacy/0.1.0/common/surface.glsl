// What every terrain and model hands to its fragment shader. This is why any ground fits any terrain.

#ifdef NO_SNOW
#undef SNOW
#undef SNOW_VERTEX
#endif

#include "common/light.glsl"
#ifdef SNOW
#include "snow/snow.glsl"
#endif

VARYING Surface {
    vec3 position;
    vec3 normal;
    vec2 place; // a model's texture coordinates
    float level;
#ifdef DAYLIGHT
    vec4 haze;
#endif
#ifdef SHOW_LEVELS
    float tessellation;
#endif
} surface;

#ifndef FRAGMENT_STAGE
void emit_surface(vec3 position, vec3 normal, vec2 place, float level) {
    surface.position = position;
    surface.normal = normal;
    surface.place = place;
    surface.level = level;
#ifdef DAYLIGHT
    surface.haze = haze_at(position);
#endif
#ifdef SHOW_LEVELS
    surface.tessellation = 1.0;
#endif
#if defined(SNOW_VERTEX) && !defined(SNOW_DEPTH)
    position = pile_snow(position, surface.normal);
#endif
    emit_position(position);
}
#endif
