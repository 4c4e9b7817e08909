// A boulder has the cliffs' colour. It is darker towards the ground, and mossy on top under trees.

#include "common/shading.glsl"

uniform sampler2D rock_layer;
uniform vec3 rock_mean;
uniform vec3 rock_colour;
uniform float turf_size;

out vec4 frag_colour;

const vec3 MOSS = vec3(0.33, 0.42, 0.16);

void main() {
    // The triangle's own normal keeps edges crisp, and picks the plane that the texture is projected from.
    vec3 position = surface.position;
    vec3 facet = normalize(cross(dFdx(position - view_position), dFdy(position - view_position)));
    facet *= sign(dot(facet, surface.normal));
    vec3 normal = normalize(facet + 1.5 * surface.normal);

    vec3 facing = abs(normal);
    vec2 plane = facing.y > max(facing.x, facing.z) ? position.xz : facing.x > facing.z ? position.zy : position.xy;
    vec3 grain = texture(rock_layer, 1.9 * plane / turf_size).rgb / rock_mean;

    vec2 chance = surface.map_uv;
    vec3 albedo = rock_colour * grain * mix(vec3(1.1, 1.12, 1.16), vec3(1.4, 1.34, 1.24), chance.y);
    float moss = smooth_ramp(0.9, 1.2, normal.y * (1.2 - canopy_at(position) + 0.5 * chance.x) + 0.4 * (1.0 - grain.g));
    albedo = mix(albedo, MOSS * grain, moss) * mix(0.75, 1.0, ramp(-0.3, 0.4, surface.height));

    frag_colour = shade(albedo, normal, -1.0 - 2.0 * (grain.g - 1.0));
}
