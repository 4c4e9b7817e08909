// The end of every ground's and model's fragment shader: snow, water, lighting, fog and clouds.

#include "common/surface.glsl"
#include "common/terrain.glsl"
#include "hook/water_fog.glsl"

uniform bool renormalise;
uniform float sun_specular;

// The normal of a ground: interpolated from the vertices, or a finer one from the normal map.
vec3 ground_normal() {
#ifdef PIXEL_NORMALS
    return sample_terrain(surface.map_uv).normal;
#else
    return surface.normal;
#endif
}

// The Blinn-Phong specular term (Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977).
float blinn_phong(vec3 normal) {
#ifdef SPECULAR
    vec3 halfway = normalize(normalize(view_position - surface.position) + to_sun);
    return sun_specular * pow(saturate(dot(normal, halfway)), 300.0);
#else
    return 0.0;
#endif
}

// A fragment's final colour. `snow_affinity` is about 0: snow lies more readily where it is high.
vec4 shade(vec3 albedo, vec3 normal, float snow_affinity) {
    // No snow lies on a lake's bed.
    vec3 snowy = albedo;
    float exposure = cover_with_snow(surface.position, snow_affinity, snowy, normal);
    albedo = mix(albedo, snowy, above_water(surface.position, snow_affinity));

    if (renormalise) normal = normalize(normal);
    apply_water_fog(surface.position, albedo, normal);

    vec3 lit = to_linear(albedo) * diffuse_light(surface.position, normal);
    lit *= 1.0 + exposure * blinn_phong(normal);
    return vec4(apply_clouds(to_framebuffer(lit, surface_fog()), surface.position), 1.0);
}
