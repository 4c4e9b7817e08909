// A patch's control points pass straight through to the tessellation control shader.

layout(location = 0) in vec4 position;

out vec4 control_point;

void main() {
    control_point = position;
}
