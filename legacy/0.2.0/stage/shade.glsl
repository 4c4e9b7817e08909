// The end of every ground's and model's fragment shader: snow, water, light, haze, clouds.

#include "stage/land.glsl"
#include "stage/surface.glsl"
#include "hook/murk.glsl"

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

// How much brighter a surface is where it mirrors the sun.
float highlight_on(vec3 normal) {
#ifdef HIGHLIGHT
    vec3 halfway = normalize(normalize(eye - surface.position) + to_sun);
    return highlight * pow(saturate(dot(normal, halfway)), 300.0);
#else
    return 0.0;
#endif
}

// `grain` is the surface's own unevenness, about 0: snow lies more readily where it is high.
void shade(vec3 colour, vec3 normal, float grain) {
    // No snow lies on a lake's bed.
    vec3 snowy = colour;
    float exposure = cover_with_snow(surface.position, grain, snowy, normal);
    colour = mix(colour, snowy, dryness_at(surface.position, grain));

    if (unit_normals) normal = normalize(normal);
    drown(surface.position, colour, normal);

    vec3 lit = reflectance(colour) * light_on(surface.position, normal);
    lit *= 1.0 + exposure * highlight_on(normal);
    pixel = vec4(behind_clouds(finish(lit, surface_haze()), surface.position), 1.0);
}
