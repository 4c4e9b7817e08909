#version 400 core
// Dark rock in the scene's light, and the glow of what is under it.

#include "crust.glsl"
#include "pass/light.glsl"

uniform vec3 rock_colour; // = 0.4, 0.37, 0.37
uniform float heat;       // 0..2 = 1

in vec3 direction;
out vec4 frag_colour;

void main() {
    vec4 point = crust(normalize(direction));

    // The normal, from how the point moves from this pixel to the next.
    vec3 normal = normalize(cross(dFdx(point.xyz), dFdy(point.xyz)));
    normal = faceforward(normal, point.xyz - view_position, normal);

    // Red at the lips of a crack, and yellow at its bottom.
    float pulse = 0.9 + 0.1 * sin(1.5 * time + 5.0 * direction.y);
    float hot = heat * pulse * (1.0 - point.w);
    vec3 glow = vec3(1.2 * hot * hot, 0.75 * pow(hot, 7.0), 0.25 * pow(hot, 24.0));

    frag_colour = vec4(shade_surface(rock_colour * point.w, point.xyz, normal) + glow, 1.0);
}
