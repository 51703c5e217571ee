// Finds a bake's joints and vertices in an imported model, with no dependency on an engine.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;

namespace Gloam
{
    public static class Matching
    {
        /// <summary>The side of the square of texels that the vertex numbers count.</summary>
        const int Side = 1024;

        /// <summary>An object for each of Joints: by name, and where names repeat or are missing, by place.</summary>
        /// <exception cref="InvalidDataException">The bake does not fit the model.</exception>
        public static T[] FindJoints<T>(this Bake bake, T root, Func<T, IEnumerable<T>> children, Func<T, string> name)
        {
            var objects = new List<T> { root };
            for (int index = 0; index < objects.Count; ++index)
                objects.AddRange(children(objects[index]));
            var placed = new Lazy<Dictionary<int, T>>(() => new Aligner<T>(bake.Nodes, children, name).Align(objects));
            return bake.Joints.Select((own, joint) =>
            {
                T[] named = objects.Where(one => name(one) == own).ToArray();
                int namesakes = Math.Max(bake.Joints.Count(other => other == own), bake.Nodes.Count(node => node.Name == own));
                if (own != "" && namesakes == 1 && named.Length == 1)
                    return named[0];
                if (placed.Value.TryGetValue(joint, out T found) && name(found).Contains(own))
                    return found;
                throw new InvalidDataException(bake.Nodes.Count == 0 && (own == "" || named.Length > 0)
                    ? $"Cannot tell which object is the joint '{own}'. Run gloam export again, which now records its place."
                    : $"The bake does not fit the model, which has no joint called '{own}' in its place.");
            }).ToArray();
        }

        /// <summary>
        /// Writes the UVs of --layout index for one submesh, for an importer that drops them but keeps the vertices in
        /// order, as UniVRM does. V is not flipped.
        /// </summary>
        /// <param name="node">The mesh's name, and which submesh it is, decide among equal surfaces.</param>
        /// <param name="triangles">The submesh's indices into the whole mesh.</param>
        /// <param name="uvs">Two numbers for each vertex of the whole mesh.</param>
        /// <exception cref="InvalidDataException">No surface has these triangles.</exception>
        public static Surface NumberVertices(this Bake bake, string node, int submesh, int[] triangles, float[] uvs)
        {
            var corners = new uint[uvs.Length / 2];
            for (int first = 0; first + 2 < triangles.Length; first += 3)
            {
                int a = triangles[first], b = triangles[first + 1], c = triangles[first + 2];
                if (a == b || b == c || c == a)
                    continue;
                ++corners[a];
                ++corners[b];
                ++corners[c];
            }
            int[] used = Enumerable.Range(0, corners.Length).Where(vertex => corners[vertex] > 0).ToArray();
            uint checksum = 0;
            for (int rank = 0; rank < used.Length; ++rank)
            {
                uint hash = unchecked((uint)(rank + 1) * 2654435761u);
                checksum = unchecked(checksum + corners[used[rank]] * (hash ^ (hash >> 15)));
            }
            Surface surface = bake.Surfaces.Where(one => one.Checksum == checksum && one.Used.Length == used.Length)
                .OrderBy(one => one.Node != node).ThenBy(one => one.Primitive != submesh).FirstOrDefault();
            if (surface.Used == null)
                throw new InvalidDataException($"The bake has no surface with the triangles of '{node}'. Use the bake of this very model, and do not optimise its meshes.");
            for (int rank = 0; rank < used.Length; ++rank)
            {
                int number = surface.FirstVertex + surface.Used[rank];
                uvs[2 * used[rank]] = (number % Side + 0.5f) / Side;
                uvs[2 * used[rank] + 1] = (number / Side + 0.5f) / Side;
            }
            return surface;
        }

        /// <summary>Lays the file's hierarchy over the engine's, which may have more objects above and within it.</summary>
        sealed class Aligner<T>
        {
            sealed class Pair
            {
                public int Node, Place, Score;
                public T Object;
                public List<Pair> Children = new List<Pair>();
            }

            readonly IReadOnlyList<SceneNode> nodes;
            readonly ILookup<int, int> nodeChildren;
            readonly Func<T, IEnumerable<T>> children;
            readonly Func<T, string> name;

            public Aligner(IReadOnlyList<SceneNode> nodes, Func<T, IEnumerable<T>> children, Func<T, string> name)
            {
                this.nodes = nodes;
                this.children = children;
                this.name = name;
                nodeChildren = Enumerable.Range(0, nodes.Count).ToLookup(node => nodes[node].Parent);
            }

            /// <summary>The object of each joint that has one. A scene's only root may be the top object itself.</summary>
            public Dictionary<int, T> Align(List<T> objects)
            {
                Pair best = objects.Select(one => Align(-1, new[] { one }))
                    .Concat(objects.Select(one => Align(-1, children(one)))).OrderByDescending(pair => pair.Score).First();
                var pairs = new List<Pair>(best.Children);
                for (int index = 0; index < pairs.Count; ++index)
                    pairs.AddRange(pairs[index].Children);
                return pairs.Where(pair => nodes[pair.Node].Joint >= 0).ToDictionary(pair => nodes[pair.Node].Joint, pair => pair.Object);
            }

            /// <summary>Pairs a node's children with objects: the most alike first, and equals in order.</summary>
            Pair Align(int node, IEnumerable<T> objects)
            {
                T[] all = objects.ToArray();
                var candidates = nodeChildren[node].SelectMany(child => all.Select((one, place) =>
                {
                    Pair pair = Align(child, children(one));
                    pair.Place = place;
                    pair.Object = one;
                    // Importers number the names that repeat, and make up those that are missing.
                    pair.Score += name(one) == nodes[child].Name ? 3 : name(one).Contains(nodes[child].Name) ? 2 : 0;
                    return pair;
                }));
                var result = new Pair { Node = node };
                foreach (Pair pair in candidates.OrderByDescending(one => one.Score))
                {
                    if (result.Children.Any(other => other.Node == pair.Node || other.Place == pair.Place))
                        continue;
                    result.Children.Add(pair);
                    result.Score += pair.Score;
                }
                return result;
            }
        }
    }
}
