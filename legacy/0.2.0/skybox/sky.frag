// One lookup. The sampler picks the face by the direction's longest axis, so it need not be a unit vector.

uniform samplerCube sky;

in vec3 direction;

out vec4 pixel;

void main() {
    pixel = vec4(texture(sky, direction).rgb, 1.0);
}
