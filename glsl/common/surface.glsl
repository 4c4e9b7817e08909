// The varyings from every terrain and model to its fragment shader. This is why any ground fits any terrain.

#include "hook/lighting.glsl"
#include "hook/snow.glsl"

VARYING Surface {
    vec3 position; // in world space
    vec3 normal;
    vec2 map_uv;   // or a model's texture coordinates
    float height;  // normalised
#ifndef FOG_PER_PIXEL
    vec4 fog;
#endif
    float tess_level;
} surface;

#ifdef FRAGMENT_STAGE
// Fog is computed per vertex, unless that would burden a geometry shader.
vec4 surface_fog() {
#ifdef FOG_PER_PIXEL
    return fog_at(surface.position);
#else
    return surface.fog;
#endif
}
#else
// Writes a vertex's varyings and its clip distance. Snow, where it piles up, raises `position`.
void pass_surface(inout vec3 position, vec3 normal, vec2 map_uv, float height) {
    vec3 displaced = displace_by_snow(position, normal);

    surface.position = position;
    surface.normal = normal;
    surface.map_uv = map_uv;
    surface.height = height;
#ifndef FOG_PER_PIXEL
    surface.fog = fog_at(position);
#endif
    surface.tess_level = 1.0;

    position = displaced;
    write_clip_distance(position);
}
#endif
