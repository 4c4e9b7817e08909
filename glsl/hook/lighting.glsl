// From albedo to the framebuffer: to_framebuffer(to_linear(albedo) * diffuse_light(...), fog_at(...)).
// The ports do this as the originals did, in display values. Daylight swaps in linear light, shadows and fog.

#include "common/maths.glsl"
#include "common/camera.glsl"

uniform vec3 to_sun;
uniform vec3 sun_colour;

#include "hook/clouds.glsl"
#include "hook/outskirts.glsl"
#include "hook/shadow.glsl"

#ifdef DAYLIGHT
#include "daylight/light.glsl"

vec3 clamp_light(vec3 light) {
    return light;
}
#else
uniform vec3 ambient;
uniform float light_limit;

vec3 clamp_light(vec3 light) {
    return min(light, light_limit);
}

vec3 to_linear(vec3 colour) {
    return colour;
}

// 1 where nothing hides the sun.
float sun_visibility(vec3 position) {
    return cloud_shadow(position);
}

vec3 sky_light(vec3 normal) {
    return ambient;
}

vec3 inscattered_light(vec3 ray) {
    return vec3(0.75, 0.84, 0.95);
}

vec3 ambient_light(vec3 position, vec3 normal) {
    return ambient;
}

// Lambert's cosine law (Photometria, 1760), plus a constant ambient term.
vec3 diffuse_light(vec3 position, vec3 normal) {
    float visibility = sun_visibility(position) * shadow_pcf(position, normal);
    float n_dot_l = max(dot(normal, to_sun), 0.0);
    return min(ambient + sun_colour * visibility * n_dot_l, light_limit);
}

// 1 in the open, less under trees.
#ifdef CANOPY
#include "common/terrain.glsl"

uniform sampler2D canopy_map;

float canopy_at(vec3 position) {
    return texture(canopy_map, world_to_map(position)).r;
}
#else
float canopy_at(vec3 position) {
    return 1.0;
}
#endif

// The sun's visibility at a tree's foot and at its top, and the sky's.
vec3 crown_visibility(vec3 root) {
    return vec3(vec2(sun_visibility(root)), 1.0);
}

// The sky's light, and in w a factor for the sun's. `ambient_occlusion` is 1 on the outside of a crown.
vec4 leaf_light(vec3 normal, float sun, float sky, float ambient_occlusion) {
    return (0.4 + 0.6 * ambient_occlusion) * vec4(ambient, sun);
}

#ifdef OUTSKIRTS
#include "outskirts/fog.glsl"
#else
vec4 fog_at(vec3 position) {
    return vec4(0.0);
}

vec3 to_display(vec3 colour, vec4 fog) {
    return colour;
}
#endif

vec3 to_framebuffer(vec3 colour, vec4 fog) {
    return to_display(colour, fog);
}

#endif
