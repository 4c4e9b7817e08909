#version 400 core
// Displacement mapping: each new vertex is pushed out onto a sphere, and from there to the crust.

#include "crust.glsl"

layout(triangles, fractional_odd_spacing, ccw) in;

uniform mat4 view, projection;

out vec3 direction;

void main() {
    // The tessellator gives barycentric coordinates.
    vec3 corner = gl_TessCoord.x * gl_in[0].gl_Position.xyz + gl_TessCoord.y * gl_in[1].gl_Position.xyz
        + gl_TessCoord.z * gl_in[2].gl_Position.xyz;
    direction = normalize(corner);

    gl_Position = projection * view * vec4(crust(direction).xyz, 1.0);
}
