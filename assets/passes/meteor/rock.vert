#version 400 core
// The model's corners go on as they are. The evaluation shader places the vertices that are drawn.

layout(location = 0) in vec3 position;

void main() {
    gl_Position = vec4(position, 1.0);
}
