// Places a model in the world.

#include "stage/surface.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
#ifdef VERTEX_COLOURS
layout(location = 3) in vec3 colour;

out vec3 tint;
#endif

uniform mat4 model_to_world;
uniform mat3 normal_to_world;

void main() {
#ifdef VERTEX_COLOURS
    tint = colour;
#endif
    emit_surface((model_to_world * vec4(position, 1.0)).xyz, normalize(normal_to_world * normal), uv, 0.0);
}
