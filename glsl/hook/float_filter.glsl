// A bilinear lookup in a texture of 32-bit floats.

#if !defined(GL_ES) && !defined(UNFILTERED_FLOATS)
float texture_bilinear(sampler2D map, vec2 uv) {
    return texture(map, uv).r;
}
#else
// OpenGL ES and the Raspberry Pi read only the nearest texel of such a texture, so four of them are blended here.
float texture_bilinear(sampler2D map, vec2 uv) {
    vec2 size = vec2(textureSize(map, 0));
    vec2 point = uv * size - 0.5;
    vec2 low = (floor(point) + 0.5) / size;
    vec2 high = low + 1.0 / size;

    vec2 left = vec2(textureLod(map, low, 0.0).r, textureLod(map, vec2(low.x, high.y), 0.0).r);
    vec2 right = vec2(textureLod(map, vec2(high.x, low.y), 0.0).r, textureLod(map, high, 0.0).r);
    vec2 across = mix(left, right, fract(point.x));
    return mix(across.x, across.y, fract(point.y));
}
#endif
