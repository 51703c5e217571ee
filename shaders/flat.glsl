// Flat shading, for a primitive whose file has no normals. The renderer then defines FLAT_SHADED.

// The normal of the triangle's front, from the screen-space derivatives of the vector to the eye.
vec3 gloam_face_normal(vec3 to_eye) {
  vec3 toward_eye = normalize(cross(normalize(dFdx(to_eye)), normalize(dFdy(to_eye))));
  return gl_FrontFacing ? toward_eye : -toward_eye;
}
