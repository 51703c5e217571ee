/* The C evaluator as a GDExtension, for Godot 4.4 and later. It adds one class, GloamEvaluator:
 *
 *     open(file) -> int                                           a gloam_status
 *     evaluate(weights, joints, clips, values, hidden) -> int     0, or 1 if an array is too short
 *     evaluate_light(joints, lights, values, lit, hidden) -> int  likewise
 *     add_lights(lights, harmonics) -> int                        likewise
 *
 * Every argument is a PackedByteArray that holds what evaluate.h describes. The lights of
 * add_lights are x, y, z and irradiance each. */
#include "gdextension_interface.h"

#include <gloam/evaluate.h>

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

/* Godot's types are opaque. These have their sizes, in either precision. */
typedef struct {
  void* data;
} StringName;

typedef struct {
  uint64_t data[5];
} Variant;

typedef struct {
  uint8_t* data;
  size_t size;
} Bytes;

typedef struct {
  gloam_bake bake;
  void* file;
  float* scratch;
} Evaluator;

typedef struct {
  const char* name;
  int argument_count;
  int64_t (*run)(Evaluator* evaluator, const Bytes* arguments);
} Method;

enum { MAX_ARGUMENTS = 5 };

static GDExtensionInterfaceGetProcAddress find_function;
static GDExtensionClassLibraryPtr library;
static StringName class_name, parent_name, size_name;

#define GODOT(Type, name) ((GDExtensionInterface##Type)(void (*)(void))find_function(name))

/* What each call needs, found once. */
static GDExtensionInterfaceVariantGetType type_of;
static GDExtensionInterfaceVariantCall call_method;
static GDExtensionInterfacePackedByteArrayOperatorIndex byte_at;
static GDExtensionVariantGetInternalPtrFunc array_in;
static GDExtensionTypeFromVariantConstructorFunc to_integer;
static GDExtensionVariantFromTypeConstructorFunc from_integer;

static StringName make_name(const char* text) {
  StringName name;
  GODOT(StringNameNewWithLatin1Chars, "string_name_new_with_latin1_chars")(&name, text, 0);
  return name;
}

static void free_name(StringName* name) {
  GODOT(VariantGetPtrDestructor,
        "variant_get_ptr_destructor")(GDEXTENSION_VARIANT_TYPE_STRING_NAME)(name);
}

static Bytes bytes_of(GDExtensionVariantPtr array) {
  Variant result;
  GDExtensionCallError error;
  int64_t size = 0;
  call_method(array, &size_name, NULL, 0, &result, &error);
  to_integer(&size, &result);
  const Bytes bytes = {size > 0 ? byte_at(array_in(array), 0) : NULL, (size_t)size};
  return bytes;
}

static void close_file(Evaluator* evaluator) {
  free(evaluator->file);
  free(evaluator->scratch);
  memset(evaluator, 0, sizeof *evaluator);
}

static int64_t open_file(Evaluator* evaluator, const Bytes* file) {
  close_file(evaluator);
  if (file->size == 0 || !(evaluator->file = malloc(file->size)))
    return GLOAM_NOT_A_BAKE;
  memcpy(evaluator->file, file->data, file->size);
  const gloam_status status = gloam_open(&evaluator->bake, evaluator->file, file->size);
  if (status == GLOAM_OK)
    evaluator->scratch = calloc(evaluator->bake.scratch_floats + 1, sizeof(float));
  return status;
}

static int64_t evaluate(Evaluator* evaluator, const Bytes* arguments) {
  const gloam_bake* bake = &evaluator->bake;
  const Bytes weights = arguments[0], joints = arguments[1], clips = arguments[2],
              values = arguments[3], hidden = arguments[4];
  if (!evaluator->scratch || weights.size / sizeof(float) < bake->target_count ||
      joints.size / sizeof(float[12]) < bake->joint_count ||
      values.size / sizeof(float) < bake->vertex_count ||
      (hidden.size > 0 && hidden.size < bake->surface_count))
    return 1;
  const gloam_pose pose = {(const float*)weights.data, (const float*)joints.data,
                           (const gloam_clip_time*)clips.data,
                           (uint32_t)(clips.size / sizeof(gloam_clip_time)), hidden.data};
  gloam_evaluate(bake, &pose, evaluator->scratch, (float*)values.data);
  return 0;
}

static int64_t evaluate_light(Evaluator* evaluator, const Bytes* arguments) {
  const gloam_bake* bake = &evaluator->bake;
  const Bytes joints = arguments[0], lights = arguments[1], values = arguments[2],
              lit = arguments[3], hidden = arguments[4];
  if (!evaluator->scratch || joints.size / sizeof(float[12]) < bake->joint_count ||
      lights.size < sizeof(gloam_scene_light) || values.size / sizeof(float) < bake->vertex_count ||
      lit.size / sizeof(gloam_vertex_light) < bake->vertex_count ||
      (hidden.size > 0 && hidden.size < bake->surface_count))
    return 1;
  const gloam_pose pose = {.joints = (const float*)joints.data,
                           .hidden = hidden.size > 0 ? hidden.data : NULL};
  gloam_evaluate_light(bake, &pose, (const gloam_scene_light*)lights.data,
                       (const float*)values.data, evaluator->scratch,
                       (gloam_vertex_light*)lit.data);
  return 0;
}

static int64_t add_lights(Evaluator* evaluator, const Bytes* arguments) {
  (void)evaluator;
  if (arguments[1].size < sizeof(float[16]))
    return 1;
  const float* lights = (const float*)arguments[0].data;
  for (size_t light = 0; light < arguments[0].size / sizeof(float[4]); ++light)
    gloam_add_light((float*)arguments[1].data, lights + 4 * light, lights[4 * light + 3]);
  return 0;
}

static Method methods[] = {{"open", 1, open_file},
                           {"evaluate", MAX_ARGUMENTS, evaluate},
                           {"evaluate_light", MAX_ARGUMENTS, evaluate_light},
                           {"add_lights", 2, add_lights}};

static void call(void* userdata, GDExtensionClassInstancePtr instance,
                 const GDExtensionConstVariantPtr* arguments, GDExtensionInt count,
                 GDExtensionVariantPtr result, GDExtensionCallError* error) {
  const Method* method = userdata;
  Bytes arrays[MAX_ARGUMENTS];
  for (int index = 0; index < method->argument_count; ++index) {
    if (index >= count || type_of(arguments[index]) != GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY) {
      error->error = index >= count ? GDEXTENSION_CALL_ERROR_TOO_FEW_ARGUMENTS
                                    : GDEXTENSION_CALL_ERROR_INVALID_ARGUMENT;
      error->argument = index;
      error->expected =
          index >= count ? method->argument_count : GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY;
      return;
    }
    arrays[index] = bytes_of((GDExtensionVariantPtr)arguments[index]);
  }
  int64_t status = method->run(instance, arrays);
  from_integer(result, &status);
}

static GDExtensionObjectPtr create(void* userdata) {
  (void)userdata;
  Evaluator* evaluator = calloc(1, sizeof *evaluator);
  if (!evaluator)
    return NULL;
  GDExtensionObjectPtr object =
      GODOT(ClassdbConstructObject, "classdb_construct_object")(&parent_name);
  GODOT(ObjectSetInstance, "object_set_instance")(object, &class_name, evaluator);
  return object;
}

static void destroy(void* userdata, GDExtensionClassInstancePtr instance) {
  (void)userdata;
  close_file(instance);
  free(instance);
}

static void register_method(Method* method) {
  StringName name = make_name(method->name);
  StringName no_name = {0}; /* An empty String is all zeros too. */
  GDExtensionPropertyInfo result = {.type = GDEXTENSION_VARIANT_TYPE_INT,
                                    .name = &no_name,
                                    .class_name = &no_name,
                                    .hint_string = &no_name};
  const GDExtensionClassMethodInfo info = {.name = &name,
                                           .method_userdata = method,
                                           .call_func = call,
                                           .method_flags = GDEXTENSION_METHOD_FLAG_NORMAL |
                                                           GDEXTENSION_METHOD_FLAG_VARARG,
                                           .has_return_value = 1,
                                           .return_value_info = &result};
  GODOT(ClassdbRegisterExtensionClassMethod,
        "classdb_register_extension_class_method")(library, &class_name, &info);
  free_name(&name);
}

static void initialize(void* userdata, GDExtensionInitializationLevel level) {
  (void)userdata;
  if (level != GDEXTENSION_INITIALIZATION_SCENE)
    return;
  type_of = GODOT(VariantGetType, "variant_get_type");
  call_method = GODOT(VariantCall, "variant_call");
  byte_at = GODOT(PackedByteArrayOperatorIndex, "packed_byte_array_operator_index");
  array_in = GODOT(GetVariantGetInternalPtrFunc,
                   "variant_get_ptr_internal_getter")(GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY);
  to_integer = GODOT(GetVariantToTypeConstructor,
                     "get_variant_to_type_constructor")(GDEXTENSION_VARIANT_TYPE_INT);
  from_integer = GODOT(GetVariantFromTypeConstructor,
                       "get_variant_from_type_constructor")(GDEXTENSION_VARIANT_TYPE_INT);
  class_name = make_name("GloamEvaluator");
  parent_name = make_name("RefCounted");
  size_name = make_name("size");
  const GDExtensionClassCreationInfo2 info = {
      .is_exposed = 1, .create_instance_func = create, .free_instance_func = destroy};
  GODOT(ClassdbRegisterExtensionClass2, "classdb_register_extension_class2")(library, &class_name,
                                                                             &parent_name, &info);
  for (size_t method = 0; method < sizeof methods / sizeof *methods; ++method)
    register_method(&methods[method]);
}

static void deinitialize(void* userdata, GDExtensionInitializationLevel level) {
  (void)userdata;
  if (level != GDEXTENSION_INITIALIZATION_SCENE)
    return;
  GODOT(ClassdbUnregisterExtensionClass, "classdb_unregister_extension_class")(library,
                                                                               &class_name);
  free_name(&class_name);
  free_name(&parent_name);
  free_name(&size_name);
}

EXPORTED GDExtensionBool gloam_extension_init(GDExtensionInterfaceGetProcAddress get_proc_address,
                                              GDExtensionClassLibraryPtr own_library,
                                              GDExtensionInitialization* initialization) {
  find_function = get_proc_address;
  library = own_library;
  initialization->minimum_initialization_level = GDEXTENSION_INITIALIZATION_SCENE;
  initialization->initialize = initialize;
  initialization->deinitialize = deinitialize;
  return 1;
}
