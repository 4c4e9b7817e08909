// The end of every ground's and model's fragment shader: snow, water, light, haze.

#include "common/land.glsl"
#include "common/surface.glsl"
#ifdef MURK
#include "water_mirror/murk.glsl"
#endif

uniform bool unit_normals;
uniform float highlight;

out vec4 pixel;

// The normal of a ground: the terrain's own, or a finer one from the relief map.
vec3 ground_normal() {
#ifdef PIXEL_NORMALS
    return relief_at(surface.place).normal;
#else
    return surface.normal;
#endif
}

// `grain` is the surface's own unevenness, about 0: snow lies more readily where it is high.
void shade(vec3 colour, vec3 normal, float grain) {
    float exposure = 1.0;
#ifdef SNOW
    vec3 bare = colour;
    exposure = cover_with_snow(surface.position, grain, colour, normal);
#ifdef MURK
    // No snow lies on a lake's bed.
    colour = mix(bare, colour, ramp(0.0, 0.02 * clarity, surface.position.y - water_height - 0.03 * clarity * saturate(0.5 - grain)));
#endif
#endif
    if (unit_normals) normal = normalize(normal);
#ifdef MURK
    drown(surface.position, colour, normal);
#endif
    vec3 lit = reflectance(colour) * light_on(surface.position, normal);
#ifdef HIGHLIGHT
    vec3 halfway = normalize(normalize(eye - surface.position) + to_sun);
    lit *= 1.0 + highlight * exposure * pow(saturate(dot(normal, halfway)), 300.0);
#endif
#ifdef DAYLIGHT
    lit = finish(lit, surface.haze);
#endif
    pixel = vec4(lit, 1.0);
}
