in vec2 place;

uniform sampler2D picture;

out vec4 result;

void main() {
  result = texelFetch(picture, ivec2(place * vec2(textureSize(picture, 0))), 0);
}
