#version 330 core
// Runs once for each corner of the grid, which is level and reaches from -1 to 1 in x and z.

layout(location = 0) in vec3 position; // location 1 has a normal
layout(location = 2) in vec2 uv;       // from 0 to 1

// Declare these, and glscape sets them. So it does with `resolution`, `eye` and `mouse`.
uniform mat4 model, view, projection;
uniform float time;

// Any other uniform gets a slider. Its comment gives the range and the first value.
uniform float flutter; // 0..0.5 = 0.16
uniform float speed;   // 0..10 = 3

out vec3 world_position;
out vec3 world_normal;
out vec2 cloth_uv;

// The point of the cloth at (x, z): waves that travel from the left edge, and grow as they go.
vec3 cloth(vec2 xz) {
    float wave = sin(5.0 * xz.x + 1.5 * xz.y - speed * time);
    float height = flutter * wave * (0.5 + 0.5 * xz.x);
    return (model * vec4(xz.x, height, xz.y, 1.0)).xyz;
}

void main() {
    world_position = cloth(position.xz);
    cloth_uv = uv;

    // Two small steps along the cloth span its tangent plane.
    vec3 along_x = cloth(position.xz + vec2(0.01, 0.0)) - world_position;
    vec3 along_z = cloth(position.xz + vec2(0.0, 0.01)) - world_position;
    world_normal = normalize(cross(along_z, along_x));

    gl_Position = projection * view * vec4(world_position, 1.0);
}
