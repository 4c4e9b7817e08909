// No attributes: the instance number says which cell of its block this point is.

uniform vec2 first_cell;
uniform int block_rows;
uniform int points_per_instance;

out vec2 cell;

void main() {
    int number = gl_InstanceID * points_per_instance + gl_VertexID;
    cell = first_cell + vec2(number / block_rows, number % block_rows);
}
