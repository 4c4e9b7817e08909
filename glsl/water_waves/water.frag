// The original's water: its own colour, the sky and foam, from a normal for each vertex.

#include "hook/fog.glsl"
#include "water_waves/waves.glsl"

uniform samplerCube sky;
uniform mat3 sky_rotation;
uniform mat3 normal_rotation; // a quirk; without it, the identity
uniform vec3 water_colour;
uniform float reflectivity;
uniform float foam_cutoff;

out vec4 frag_colour;

// Cube mapping (Greene, "Environment Mapping and Other Applications of World Projections", 1986).
vec3 environment_reflection(vec3 incident, vec3 normal) {
    return texture(sky, sky_rotation * reflect(incident, normal_rotation * normal)).rgb;
}

// 1 at the waterline, and 0 from the cutoff on.
float shore_foam(float depth) {
    return 1.0 - ramp(0.0, foam_cutoff, depth);
}

void main() {
    vec3 normal = normalize(sea.normal);

    vec3 colour = mix(water_colour, environment_reflection(sea.incident, normal), reflectivity);
    colour = mix(colour, vec3(1.0), shore_foam(sea.height - sea.ground_height));

    float diffuse = 0.7 * max(dot(normal, to_sun), 0.0) + 0.2;
    frag_colour = vec4(apply_fog(colour * diffuse, map_to_world(sea.map_uv, sea.height)), 1.0);
}
