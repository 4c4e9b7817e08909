// A patch's corners pass straight through to the control shader.

layout(location = 0) in vec4 position;

out vec4 control_point;

void main() {
    control_point = position;
}
