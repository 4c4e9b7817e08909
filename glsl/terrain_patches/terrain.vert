// A patch's control points pass straight through to the tessellation control shader.

layout(location = 0) in vec4 position; // map_uv in x and z, the ground's height in y and its roughness in w

out vec4 control_point;

void main() {
    control_point = position;
}
