// A texture, stretched over the viewport.

#ifdef VERTEX
out vec2 uv;

void main() {
    uv = 2.0 * vec2(gl_VertexID % 2, gl_VertexID / 2);
    gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}
#else
in vec2 uv;
out vec4 frag_colour;

#if defined(CUBE)
uniform highp samplerCube picture;

vec4 texel() {
    vec2 angles = (uv - 0.5) * vec2(6.2832, 3.1416);
    return texture(picture, vec3(sin(angles.x), tan(angles.y), -cos(angles.x)));
}
#elif defined(VOLUME)
uniform highp sampler3D picture;

vec4 texel() { return texture(picture, vec3(uv, 0.5)); }
#else
uniform highp sampler2D picture;

vec4 texel() { return texture(picture, uv); }
#endif

void main() {
    // A texture of one channel has neither green nor blue, and reads better as grey.
    vec3 colour = texel().rgb;
    frag_colour = vec4(colour.gb == vec2(0.0) ? colour.rrr : colour, 1.0);
}
#endif
