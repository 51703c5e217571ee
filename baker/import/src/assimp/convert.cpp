#include "assimp/convert.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <map>

namespace gloam::importing {
namespace {

glm::mat4 matrix_from(const aiMatrix4x4& rows) {
  glm::mat4 matrix;
  for (int row = 0; row < 4; ++row)
    for (int column = 0; column < 4; ++column)
      matrix[column][row] = rows[row][column];
  return {glm::mat4x3(matrix)};
}

void add_corner(const aiMesh& mesh, unsigned vertex, std::uint32_t first_point, Submesh& submesh) {
  if (vertex >= mesh.mNumVertices)
    fail(ErrorKind::malformed, "a polygon uses vertex {} of {}", vertex, mesh.mNumVertices);
  submesh.corners.push_back(first_point + vertex);
  if (mesh.HasNormals())
    submesh.normals.push_back(glm::make_vec3(&mesh.mNormals[vertex].x));
  if (mesh.HasVertexColors(0))
    submesh.colors.push_back(glm::make_vec4(&mesh.mColors[0][vertex].r));
  for (unsigned set = 0; set < submesh.uv_sets.size(); ++set) {
    const aiVector3D uv =
        mesh.HasTextureCoords(set) ? mesh.mTextureCoords[set][vertex] : aiVector3D();
    submesh.uv_sets[set].emplace_back(uv.x, uv.y);
  }
}

class SceneConverter {
public:
  SceneConverter(const aiScene& from, Context& context)
      : from_(from), context_(context), materials_(source_.scene, context) {
    // Without a height, an embedded texture is a whole file of mWidth bytes. Materials name it by
    // its file name or as "*index".
    for (unsigned i = 0; i < from.mNumTextures; ++i)
      if (const aiTexture& texture = *from.mTextures[i]; texture.mHeight == 0 && texture.mWidth > 0)
        for (const std::string& name :
             {std::string(texture.mFilename.C_Str()), fmt::format("*{}", i)})
          materials_.images().embed(
              name, {reinterpret_cast<const char*>(texture.pcData), texture.mWidth});
  }

  Source convert() && {
    source_.is_unindexed = true;
    source_.scene.roots = {add_node(*from_.mRootNode, 0)};
    for (const auto& [mesh, assimp_mesh, first_point] : skinned_)
      add_bones(*assimp_mesh, first_point, source_.meshes[mesh]);
    source_.scene.clips = convert_clips(from_, source_.scene);
    source_.scene.nodes[0].name = context_.model_name();
    return std::move(source_);
  }

private:
  struct Skinned {
    std::size_t mesh = 0;
    const aiMesh* from = nullptr;
    std::uint32_t first_point = 0;
  };

  std::size_t add_node(const aiNode& from, std::size_t depth) {
    std::vector<Node>& nodes = source_.scene.nodes;
    const std::size_t index = nodes.size();
    context_.count_node(index, depth);
    nodes.push_back({.name = name_from(from.mName), .mesh = mesh_of(from)});
    if (const glm::mat4 matrix = matrix_from(from.mTransformation); matrix != glm::mat4(1.0F))
      nodes[index].matrix = matrix;
    for (const aiNode* child : std::span(from.mChildren, from.mNumChildren)) {
      const std::size_t child_index = add_node(*child, depth + 1);
      nodes[index].children.push_back(child_index);
    }
    return index;
  }

  /// Nodes with the same list of assimp meshes share one mesh.
  std::optional<std::size_t> mesh_of(const aiNode& node) {
    const auto [entry, is_new] =
        meshes_.try_emplace({node.mMeshes, node.mMeshes + node.mNumMeshes});
    if (!is_new || node.mNumMeshes == 0)
      return entry->second;
    SourceMesh mesh{.name = name_from(node.mName)};
    for (const unsigned index : entry->first)
      if (index < from_.mNumMeshes && from_.mMeshes[index]->HasPositions())
        add_polygons(*from_.mMeshes[index], mesh);
    if (!mesh.submeshes.empty()) {
      entry->second = source_.meshes.size();
      source_.meshes.push_back(std::move(mesh));
    }
    return entry->second;
  }

  void add_polygons(const aiMesh& from, SourceMesh& mesh) {
    check_point_count(source_.points.size() + from.mNumVertices);
    const auto first_point = static_cast<std::uint32_t>(source_.points.size());
    for (const aiVector3D& position : std::span(from.mVertices, from.mNumVertices))
      source_.points.emplace_back(position.x, position.y, position.z);

    Submesh submesh;
    submesh.uv_sets.resize(from.GetNumUVChannels());
    for (const aiFace& face : std::span(from.mFaces, from.HasFaces() ? from.mNumFaces : 0)) {
      if (face.mNumIndices < 3) {
        context_.warn_of_non_polygons();
        continue;
      }
      submesh.polygon_sizes.push_back(face.mNumIndices);
      for (const unsigned vertex : std::span(face.mIndices, face.mNumIndices))
        add_corner(from, vertex, first_point, submesh);
    }
    if (submesh.corners.empty())
      return;
    if (from.HasVertexColors(1))
      context_.warn_of_color_sets(mesh.name);
    materials_.assign(material_of(from), submesh);
    if (from.HasBones())
      skinned_.push_back({source_.meshes.size(), &from, first_point});
    mesh.submeshes.push_back(std::move(submesh));
  }

  std::size_t material_of(const aiMesh& mesh) {
    if (mesh.mMaterialIndex >= from_.mNumMaterials)
      return materials_.default_material();
    const aiMaterial* material = from_.mMaterials[mesh.mMaterialIndex];
    return materials_.add_once(material, [&] {
      SourceMaterial converted = convert_material(*material);
      if (converted.factors.name.empty())
        converted.factors.name = name_from(mesh.mName);
      return converted;
    });
  }

  void add_bones(const aiMesh& from, std::uint32_t first_point, SourceMesh& mesh) {
    const Character& scene = source_.scene;
    mesh.skin_name = mesh.name;
    for (const aiBone* bone : std::span(from.mBones, from.mNumBones)) {
      const auto node = std::ranges::find(scene.nodes, name_from(bone->mName), &Node::name);
      if (node == scene.nodes.end()) {
        context_.warn_of_missing_joints(mesh.name);
        continue;
      }
      const auto joint = static_cast<std::uint32_t>(mesh.joints.size());
      mesh.joints.push_back(
          {static_cast<std::size_t>(node - scene.nodes.begin()), matrix_from(bone->mOffsetMatrix)});
      for (const aiVertexWeight& weight : std::span(bone->mWeights, bone->mNumWeights))
        if (weight.mVertexId < from.mNumVertices)
          mesh.weights.push_back({first_point + weight.mVertexId, {joint, weight.mWeight}});
    }
  }

  const aiScene& from_;
  Context& context_;
  Source source_;
  MaterialTable materials_;
  std::map<std::vector<unsigned>, std::optional<std::size_t>> meshes_;
  std::vector<Skinned> skinned_; ///< Bones refer to nodes by name, so they are added last.
};

} // namespace

Source convert_scene(const aiScene& scene, Context& context) {
  return SceneConverter(scene, context).convert();
}

} // namespace gloam::importing
