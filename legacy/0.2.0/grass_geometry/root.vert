// A tuft's root passes straight through to the geometry shader.

layout(location = 0) in vec3 position;

out vec3 root;

void main() {
    root = position;
}
