// The control shader runs once for each corner of a patch, and tells the tessellator how finely to subdivide it.

layout(vertices = 4) out;

uniform vec3 terrain_origin;
uniform vec3 terrain_size;
uniform vec3 lod_origin; // the camera
uniform float max_level;
uniform float segments_per_radian; // 0 gives every edge the highest level

in vec4 control_point[]; // map_uv in x and z, the ground's height in y and its roughness in w

out vec4 corner[];

// Screen-space LOD: segments of about equal length on screen (Cantlay, "DirectX 11 Terrain Tessellation", 2011).
// It depends only on the edge's two ends, in either order, so the patches on both sides agree and no crack opens.
float edge_level(vec4 from, vec4 to) {
    if (segments_per_radian == 0.0) return max_level;

    precise vec4 middle = 0.5 * (from + to);
    precise vec3 edge = (to - from).xyz * terrain_size;
    precise vec3 from_camera = terrain_origin + middle.xyz * terrain_size - lod_origin;
    precise float level = segments_per_radian * middle.w * length(edge) / max(length(from_camera), 1e-6);

    // Level 0 would drop the patch.
    return clamp(level, min(2.0, max_level), max_level);
}

void main() {
    corner[gl_InvocationID] = control_point[gl_InvocationID];

    // The levels belong to the whole patch, so one invocation sets them.
    if (gl_InvocationID == 0) {
        float left = edge_level(control_point[0], control_point[3]);   // u = 0
        float bottom = edge_level(control_point[0], control_point[1]); // v = 0
        float right = edge_level(control_point[1], control_point[2]);  // u = 1
        float top = edge_level(control_point[3], control_point[2]);    // v = 1
        gl_TessLevelOuter[0] = left;
        gl_TessLevelOuter[1] = bottom;
        gl_TessLevelOuter[2] = right;
        gl_TessLevelOuter[3] = top;

        // No neighbour shares the inside, so it is free to follow the finest edge.
        float inner = max(max(left, bottom), max(right, top));
        gl_TessLevelInner[0] = inner;
        gl_TessLevelInner[1] = inner;
    }
}
