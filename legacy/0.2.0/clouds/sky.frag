// The clouds' small picture, stretched over the sky.

uniform sampler2D whole_cloud;

in vec2 screen_uv;
out vec4 pixel;

void main() {
    pixel = texture(whole_cloud, screen_uv);
}
