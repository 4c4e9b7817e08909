// A far tree is one point, passed straight through.

layout(location = 0) in vec4 root_height;
layout(location = 1) in vec4 traits;

out vec4 tree_root_height;
out vec4 tree_traits;

void main() {
    tree_root_height = root_height;
    tree_traits = traits;
}
