# Writes OUTPUT, a C++ file that holds each file of FOLDER as a string.
file(GLOB names RELATIVE ${FOLDER} ${FOLDER}/*)
set(code "#include \"embedded_shaders.hpp\"\n\n")
string(APPEND code "std::string_view gloam::render::embedded_shader(std::string_view name) {\n")
foreach(name IN LISTS names)
  file(READ ${FOLDER}/${name} text)
  string(APPEND code "  if (name == \"gloam/${name}\")\n    return R\"glsl(${text})glsl\";\n")
endforeach()
file(WRITE ${OUTPUT} "${code}  return {};\n}\n")
