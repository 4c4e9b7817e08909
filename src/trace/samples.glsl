// Lays the samples of some pixels out in a row: for each, its colour and then the three bytes of its depth.

#ifdef VERTEX
void main() {
    gl_Position = vec4(4.0 * vec2(gl_VertexID % 2, gl_VertexID / 2) - 1.0, 0.0, 1.0);
}
#else
uniform highp SAMPLER colours;
uniform highp SAMPLER depths;
uniform ivec2 corner;

out vec4 frag_colour;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    ivec2 pixel = corner + ivec2(at.x / (2 * SAMPLES), at.y);
    int number = at.x / 2 % SAMPLES;

    if (at.x % 2 == 0) {
        frag_colour = texelFetch(colours, pixel, number);
    } else {
        int depth = int(round(texelFetch(depths, pixel, number).r * 16777215.0));
        frag_colour = vec4(ivec4(depth >> 16, depth >> 8, depth, 255) & 255) / 255.0;
    }
}
#endif
