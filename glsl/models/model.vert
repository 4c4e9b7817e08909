// Takes a model from model space to world space, and on to clip space.

#include "common/surface.glsl"

layout(location = 0) in vec3 local_position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
#ifdef VERTEX_COLOURS
layout(location = 3) in vec3 colour;

out vec3 tint;
#endif

uniform mat4 model_matrix;
uniform mat3 normal_matrix;

void main() {
#ifdef VERTEX_COLOURS
    tint = colour;
#endif
    vec3 position = (model_matrix * vec4(local_position, 1.0)).xyz;
    pass_surface(position, normalize(normal_matrix * normal), uv, 0.0);
    gl_Position = view_projection * vec4(position, 1.0);
}
