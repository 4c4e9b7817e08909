// For a pass of your own: the scene's light. to_sun points at the sun, and sun_colour is its light.

#include "hook/lighting.glsl"

// A matt surface as the scene shows its own: in sun, sky, shadow and fog. Both colours are as displayed.
vec3 shade_surface(vec3 albedo, vec3 position, vec3 normal) {
    return to_display(to_linear(albedo) * diffuse_light(position, normalize(normal)), fog_at(position));
}
