// A corner of a box that is tested for occlusion.

#include "common/camera.glsl"

layout(location = 0) in vec3 corner;

void main() {
    gl_Position = view_projection * vec4(corner, 1.0);
    write_clip_distance(corner);
}
