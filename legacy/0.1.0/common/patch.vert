// A patch's corners pass straight through to the control shader.

layout(location = 0) in vec4 corner;

out vec4 control_corner;

void main() {
    control_corner = corner;
}
