// Every edge of every patch is cut into the same number of segments, so neighbours always fit.

layout(vertices = 4) out;

uniform float tessellation;

in vec4 control_point[];

out vec4 corner[];

void main() {
    corner[gl_InvocationID] = control_point[gl_InvocationID];

    gl_TessLevelOuter[0] = tessellation;
    gl_TessLevelOuter[1] = tessellation;
    gl_TessLevelOuter[2] = tessellation;
    gl_TessLevelOuter[3] = tessellation;
    gl_TessLevelInner[0] = tessellation;
    gl_TessLevelInner[1] = tessellation;
}
