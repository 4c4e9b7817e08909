#version 400 core
// How finely each triangle is subdivided.

layout(vertices = 3) out;

uniform mat4 model;
uniform vec3 eye;
uniform float detail; // 1..400 = 300

// Segments for each radian that an edge spans. Both triangles at an edge come to the same number, so no crack opens.
float edge_level(int from, int to) {
    vec3 first = (model * gl_in[from].gl_Position).xyz;
    vec3 second = (model * gl_in[to].gl_Position).xyz;
    return clamp(detail * distance(first, second) / distance(0.5 * (first + second), eye), 1.0, 64.0);
}

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;

    // Each outer level is for the edge opposite that corner.
    vec3 levels = vec3(edge_level(1, 2), edge_level(2, 0), edge_level(0, 1));
    gl_TessLevelOuter[0] = levels.x;
    gl_TessLevelOuter[1] = levels.y;
    gl_TessLevelOuter[2] = levels.z;
    gl_TessLevelInner[0] = max(levels.x, max(levels.y, levels.z));
}
