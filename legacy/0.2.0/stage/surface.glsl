// What every terrain and model hands to its fragment shader. This is why any ground fits any terrain.

#include "hook/light.glsl"
#include "hook/snow.glsl"

VARYING Surface {
    vec3 position;
    vec3 normal;
    vec2 place; // a model's texture coordinates
    float level;
#ifndef HAZE_PER_PIXEL
    vec4 haze;
#endif
    float tessellation;
} surface;

#ifdef FRAGMENT_STAGE
// Haze is worked out at the vertices, unless that would burden a geometry shader.
vec4 surface_haze() {
#ifdef HAZE_PER_PIXEL
    return haze_at(surface.position);
#else
    return surface.haze;
#endif
}
#else
void emit_surface(vec3 position, vec3 normal, vec2 place, float level) {
    vec3 piled = pile_snow(position, normal);

    surface.position = position;
    surface.normal = normal;
    surface.place = place;
    surface.level = level;
#ifndef HAZE_PER_PIXEL
    surface.haze = haze_at(position);
#endif
    surface.tessellation = 1.0;
    emit_position(piled);
}
#endif
