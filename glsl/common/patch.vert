// A patch's corners pass straight through to the control shader.

layout(location = 0) in vec3 corner;

out vec3 control_corner;

void main() {
    control_corner = corner;
}
