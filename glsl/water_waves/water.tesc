// Every edge of every patch gets the same tessellation level, so neighbours always fit.

layout(vertices = 4) out;

uniform float tess_level;

in vec4 control_point[];

out vec4 corner[];

void main() {
    corner[gl_InvocationID] = control_point[gl_InvocationID];

    gl_TessLevelOuter[0] = tess_level;
    gl_TessLevelOuter[1] = tess_level;
    gl_TessLevelOuter[2] = tess_level;
    gl_TessLevelOuter[3] = tess_level;
    gl_TessLevelInner[0] = tess_level;
    gl_TessLevelInner[1] = tess_level;
}
