// Runs once for each corner of a patch, and tells the tessellator how finely to cut the patch.

#include "terrain_patches/edge_level.glsl"

layout(vertices = 4) out;

uniform vec3 camera;

in vec4 control_point[];

out vec4 corner[];

void main() {
    corner[gl_InvocationID] = control_point[gl_InvocationID];

    // The levels belong to the whole patch, so one corner sets them.
    if (gl_InvocationID == 0) {
        float left = edge_level(control_point[0], control_point[3], camera);   // u = 0
        float bottom = edge_level(control_point[0], control_point[1], camera); // v = 0
        float right = edge_level(control_point[1], control_point[2], camera);  // u = 1
        float top = edge_level(control_point[3], control_point[2], camera);    // v = 1
        gl_TessLevelOuter[0] = left;
        gl_TessLevelOuter[1] = bottom;
        gl_TessLevelOuter[2] = right;
        gl_TessLevelOuter[3] = top;

        // No neighbour shares the inside, so it is free to follow the finest edge.
        float inside = max(max(left, bottom), max(right, top));
        gl_TessLevelInner[0] = inside;
        gl_TessLevelInner[1] = inside;
    }
}
