// What every terrain and model hands to its fragment shader. This is why any ground fits any terrain.

#include "hook/light.glsl"
#include "hook/snow.glsl"

VARYING Surface {
    vec3 position;
    vec3 normal;
    vec2 place; // a model's texture coordinates
    float level;
    vec4 haze;
    float tessellation;
} surface;

#ifndef FRAGMENT_STAGE
void emit_surface(vec3 position, vec3 normal, vec2 place, float level) {
    vec3 piled = pile_snow(position, normal);

    surface.position = position;
    surface.normal = normal;
    surface.place = place;
    surface.level = level;
    surface.haze = haze_at(position);
    surface.tessellation = 1.0;
    emit_position(piled);
}
#endif
