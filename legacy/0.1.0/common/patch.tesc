// Tells the tessellator how finely to cut one patch.

#include "common/patch.glsl"

layout(vertices = 4) out;

uniform vec3 camera;

in vec4 control_corner[];
out vec4 corner[];

void main() {
    corner[gl_InvocationID] = control_corner[gl_InvocationID];

    if (gl_InvocationID == 0) {
        vec4 edges = edge_levels(control_corner[0], control_corner[1], control_corner[2], control_corner[3], camera);
        gl_TessLevelOuter[0] = edges.x;
        gl_TessLevelOuter[1] = edges.y;
        gl_TessLevelOuter[2] = edges.z;
        gl_TessLevelOuter[3] = edges.w;
        gl_TessLevelInner[0] = inner_level(edges);
        gl_TessLevelInner[1] = inner_level(edges);
    }
}
