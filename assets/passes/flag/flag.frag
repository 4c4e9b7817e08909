#version 330 core
// Runs once for each pixel that the flag covers.

// The scene's own light. There are also pass/terrain.glsl, pass/fog.glsl, pass/wind.glsl and pass/depth.glsl.
#include "pass/light.glsl"

uniform int stripes;        // 1..13
uniform vec3 first_colour;  // = 0.85, 0.2, 0.12
uniform vec3 second_colour; // = 0.95, 0.9, 0.8

in vec3 world_position;
in vec3 world_normal;
in vec2 cloth_uv;

out vec4 frag_colour;

void main() {
    bool is_odd = int(cloth_uv.y * 0.999 * float(stripes)) % 2 == 1;
    vec3 albedo = is_odd ? second_colour : first_colour;

    // Cloth has two sides.
    vec3 normal = gl_FrontFacing ? world_normal : -world_normal;

    frag_colour = vec4(shade_surface(albedo, world_position, normal), 1.0);
}
