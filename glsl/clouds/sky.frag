// The clouds' low-resolution buffer, upsampled over the sky.

uniform sampler2D cloud_buffer;

in vec2 screen_uv;
out vec4 frag_colour;

void main() {
    frag_colour = texture(cloud_buffer, screen_uv);
}
