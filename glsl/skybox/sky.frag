// One cube-map lookup. The direction's major axis picks the face, so it need not be a unit vector.

uniform samplerCube sky;

in vec3 direction;

out vec4 frag_colour;

void main() {
    frag_colour = vec4(texture(sky, direction).rgb, 1.0);
}
