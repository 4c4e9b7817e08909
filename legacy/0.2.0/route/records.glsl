// Data for each instance or point, kept in a texture. GL 3.1 has no attributes that advance by instance.

uniform sampler2D records; // 1024 texels to a row

vec4 record(int index) {
    return texelFetch(records, ivec2(index & 1023, index >> 10), 0);
}
