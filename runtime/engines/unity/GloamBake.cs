// A C# binding of gloam's C evaluator, with no dependency on an engine. See docs/unity-and-unreal.md.
using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;
using System.Text;

namespace Gloam
{
    /// <summary>A baked clip that is playing. In a cross-fade, the factors add up to 1.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct ClipTime
    {
        public int Clip;
        public float Seconds;
        public float Factor;
    }

    /// <summary>A node of the baked file's scene. Parents come first, and siblings are in the file's order.</summary>
    public struct SceneNode
    {
        public string Name;
        /// <summary>Into Nodes and into Joints, or -1.</summary>
        public int Parent, Joint;
    }

    /// <summary>One primitive of one node. docs/gloam-file.md defines the members.</summary>
    public struct Surface
    {
        public string Node;
        public int Primitive, FirstVertex, VertexCount;
        public uint Checksum;
        /// <summary>The vertices that its triangles use, ascending.</summary>
        public int[] Used;
        /// <summary>Which target each of the mesh's own blend shapes is.</summary>
        public int[] Targets;
    }

    /// <summary>An open .gloam file. Use it from one thread at a time.</summary>
    public sealed class Bake : IDisposable
    {
        public const int FloatsPerJoint = 12;
        public const int FloatsPerLitVertex = 8;

        public int VertexCount => (int)bake.VertexCount;
        public IReadOnlyList<string> Targets { get; }
        public IReadOnlyList<string> Joints { get; }
        public IReadOnlyList<string> Clips { get; }
        public IReadOnlyList<string> Expressions { get; }
        public IReadOnlyList<Surface> Surfaces { get; }
        /// <summary>Empty for a file that was exported without them.</summary>
        public IReadOnlyList<SceneNode> Nodes { get; }

        NativeBake bake;
        IntPtr file;
        readonly float[] scratch;
        readonly float[] sceneLight = new float[41];

        /// <exception cref="InvalidDataException">The bytes are not a whole .gloam file.</exception>
        public Bake(byte[] bytes)
        {
            file = Marshal.AllocHGlobal(bytes.Length);
            Marshal.Copy(bytes, 0, file, bytes.Length);
            int status = gloam_open(ref bake, file, (UIntPtr)bytes.Length);
            if (status != 0)
            {
                Dispose();
                throw new InvalidDataException(Text(gloam_status_text(status)));
            }
            scratch = new float[(int)bake.ScratchFloats];
            Targets = Names(bake.TargetCount, index => gloam_target_name(ref bake, index));
            Joints = Names(bake.JointCount, index => gloam_joint_name(ref bake, index));
            Clips = Names(bake.ClipCount, index => gloam_clip_name(ref bake, index));
            Expressions = Names(bake.ExpressionCount, index => gloam_expression_at(ref bake, index).Name);
            Surfaces = List(bake.SurfaceCount, index => gloam_surface_at(ref bake, index).ToSurface());
            Nodes = List(gloam_node_count(ref bake), index => gloam_node_at(ref bake, index).ToSceneNode());
        }

        ~Bake() => Dispose();

        public void Dispose()
        {
            Marshal.FreeHGlobal(file);
            file = IntPtr.Zero;
            GC.SuppressFinalize(this);
        }

        /// <summary>Each joint's local transform at rest: three axes and the translation.</summary>
        public float[] RestTransforms()
        {
            CheckOpen();
            var transforms = new float[FloatsPerJoint * Joints.Count];
            for (int joint = 0; joint < Joints.Count; ++joint)
                Marshal.Copy(gloam_rest_transform(ref bake, (uint)joint), transforms, FloatsPerJoint * joint, FloatsPerJoint);
            GC.KeepAlive(this);
            return transforms;
        }

        /// <summary>Adds to the targets' weights what a VRM's expressions do, with isBinary and overrides applied.</summary>
        /// <param name="expressionWeights">One for each expression.</param>
        /// <param name="weights">One for each target.</param>
        public void AddExpressions(float[] expressionWeights, float[] weights)
        {
            CheckOpen();
            if (expressionWeights.Length != Expressions.Count)
                throw new ArgumentException($"The bake has {Expressions.Count} expressions.", nameof(expressionWeights));
            if (weights.Length != Targets.Count)
                throw new ArgumentException($"The bake has {Targets.Count} targets.", nameof(weights));
            gloam_add_expressions(ref bake, expressionWeights, weights);
            GC.KeepAlive(this);
        }

        /// <summary>Writes a value from 0 (enclosed) to 1 (open sky) for each vertex.</summary>
        /// <param name="weights">One for each target. NaN counts as 0.</param>
        /// <param name="joints">As RestTransforms has them, in glTF's axes. Null is the rest pose.</param>
        /// <param name="clips">May be null.</param>
        /// <param name="values">At least VertexCount long.</param>
        /// <param name="hidden">For each surface, not 0 if it is not drawn. Null is as the baked file opens.</param>
        public void Evaluate(float[] weights, float[] joints, ClipTime[] clips, float[] values, byte[] hidden = null)
        {
            CheckOpen();
            if (weights.Length != Targets.Count)
                throw new ArgumentException($"The bake has {Targets.Count} targets.", nameof(weights));
            if (joints != null && joints.Length != FloatsPerJoint * Joints.Count)
                throw new ArgumentException($"The bake has {Joints.Count} joints.", nameof(joints));
            if (values.Length < VertexCount)
                throw new ArgumentException($"The bake has {VertexCount} vertices.", nameof(values));
            if (hidden != null && hidden.Length != Surfaces.Count)
                throw new ArgumentException($"The bake has {Surfaces.Count} surfaces.", nameof(hidden));
            using (Pin pinnedWeights = new Pin(weights), pinnedJoints = new Pin(joints), pinnedClips = new Pin(clips),
                       pinnedHidden = new Pin(hidden))
            {
                var pose = new NativePose
                {
                    Weights = pinnedWeights.Address,
                    Joints = pinnedJoints.Address,
                    Clips = pinnedClips.Address,
                    ClipCount = (uint)(clips?.Length ?? 0),
                    Hidden = pinnedHidden.Address,
                };
                gloam_evaluate(ref bake, ref pose, scratch, values);
            }
            GC.KeepAlive(this);
        }

        /// <summary>Adds a light or a texel of a panorama to 16 harmonics, as gloam_add_light does.</summary>
        public static void AddLight(float[] harmonics, float towardX, float towardY, float towardZ, float irradiance)
        {
            if (harmonics.Length != 16)
                throw new ArgumentException("A light has 16 harmonics.", nameof(harmonics));
            gloam_add_light(harmonics, new[] { towardX, towardY, towardZ }, irradiance);
        }

        /// <summary>Writes eight floats for each vertex: the factors on ambient red, green and blue and on direct light,
        /// the tilt, and the occlusion.</summary>
        /// <param name="joints">As for Evaluate.</param>
        /// <param name="sky">16 harmonics of all ambient light, in world space.</param>
        /// <param name="direct">Likewise of suns and lamps.</param>
        /// <param name="toWorld">The x, y and z axes of the glTF scene in the world: nine numbers. They may mirror it.</param>
        /// <param name="values">What Evaluate gave for this pose.</param>
        /// <param name="lit">At least FloatsPerLitVertex times VertexCount long.</param>
        /// <param name="hidden">As for Evaluate.</param>
        public void EvaluateLight(
            float[] joints, float[] sky, float[] direct, float[] toWorld, float[] values, float[] lit, byte[] hidden = null)
        {
            CheckOpen();
            if (joints != null && joints.Length != FloatsPerJoint * Joints.Count)
                throw new ArgumentException($"The bake has {Joints.Count} joints.", nameof(joints));
            if (sky.Length != 16 || direct.Length != 16 || toWorld.Length != 9)
                throw new ArgumentException("A light has 16 harmonics, and toWorld nine numbers.");
            if (values.Length < VertexCount || lit.Length / FloatsPerLitVertex < VertexCount)
                throw new ArgumentException($"The bake has {VertexCount} vertices.");
            if (hidden != null && hidden.Length != Surfaces.Count)
                throw new ArgumentException($"The bake has {Surfaces.Count} surfaces.", nameof(hidden));
            sky.CopyTo(sceneLight, 0);
            direct.CopyTo(sceneLight, 16);
            toWorld.CopyTo(sceneLight, 32);
            using (Pin pinnedJoints = new Pin(joints), pinnedHidden = new Pin(hidden))
            {
                var pose = new NativePose { Joints = pinnedJoints.Address, Hidden = pinnedHidden.Address };
                gloam_evaluate_light(ref bake, ref pose, sceneLight, values, scratch, lit);
            }
            GC.KeepAlive(this);
        }

        void CheckOpen()
        {
            if (file == IntPtr.Zero)
                throw new ObjectDisposedException(nameof(Bake));
        }

        static T[] List<T>(uint count, Func<uint, T> itemAt)
        {
            var items = new T[count];
            for (uint index = 0; index < count; ++index)
                items[index] = itemAt(index);
            return items;
        }

        static string[] Names(uint count, Func<uint, IntPtr> nameAt) => List(count, index => Text(nameAt(index)));

        /// <summary>A null array counts from 0.</summary>
        static int[] Indices(IntPtr array, uint count) =>
            List(count, index => array == IntPtr.Zero ? (int)index : Marshal.ReadInt32(array, 4 * (int)index));

        static string Text(IntPtr utf8)
        {
            var bytes = new List<byte>();
            while (Marshal.ReadByte(utf8, bytes.Count) != 0)
                bytes.Add(Marshal.ReadByte(utf8, bytes.Count));
            return Encoding.UTF8.GetString(bytes.ToArray());
        }

        struct Pin : IDisposable
        {
            GCHandle handle;

            public Pin(Array array) => handle = GCHandle.Alloc(array, GCHandleType.Pinned);
            public IntPtr Address => handle.AddrOfPinnedObject();
            public void Dispose() => handle.Free();
        }

        [StructLayout(LayoutKind.Sequential)]
        struct NativeBake
        {
            public IntPtr Bytes;
            public uint VertexCount, SurfaceCount, TargetCount, JointCount, ClipCount, ExpressionCount;
            public UIntPtr ScratchFloats;
        }

        [StructLayout(LayoutKind.Sequential)]
        struct NativePose
        {
            public IntPtr Weights, Joints, Clips;
            public uint ClipCount;
            public IntPtr Hidden;
        }

        [StructLayout(LayoutKind.Sequential)]
        struct NativeSurface
        {
            public IntPtr Node, Mesh;
            public uint Primitive, FirstVertex, VertexCount, Checksum, UsedCount;
            public IntPtr Used;
            public uint TargetCount;
            public IntPtr Targets;

            public Surface ToSurface() => new Surface
            {
                Node = Text(Node), Primitive = (int)Primitive, FirstVertex = (int)FirstVertex, VertexCount = (int)VertexCount,
                Checksum = Checksum, Used = Indices(Used, UsedCount), Targets = Indices(Targets, TargetCount),
            };
        }

        [StructLayout(LayoutKind.Sequential)]
        struct NativeExpression
        {
            public IntPtr Name;
            public uint Count;
            public IntPtr Targets, Weights;
        }

        [StructLayout(LayoutKind.Sequential)]
        struct NativeNode
        {
            public IntPtr Name;
            public int Parent, Joint;
            public IntPtr Rest, InverseBind;

            public SceneNode ToSceneNode() => new SceneNode { Name = Text(Name), Parent = Parent, Joint = Joint };
        }

        const string Library = "gloam_evaluate";

        [DllImport(Library)] static extern int gloam_open(ref NativeBake bake, IntPtr bytes, UIntPtr size);
        [DllImport(Library)] static extern IntPtr gloam_status_text(int status);
        [DllImport(Library)] static extern IntPtr gloam_target_name(ref NativeBake bake, uint target);
        [DllImport(Library)] static extern IntPtr gloam_joint_name(ref NativeBake bake, uint joint);
        [DllImport(Library)] static extern IntPtr gloam_clip_name(ref NativeBake bake, uint clip);
        [DllImport(Library)] static extern IntPtr gloam_rest_transform(ref NativeBake bake, uint joint);
        [DllImport(Library)] static extern NativeSurface gloam_surface_at(ref NativeBake bake, uint surface);
        [DllImport(Library)] static extern NativeExpression gloam_expression_at(ref NativeBake bake, uint expression);
        [DllImport(Library)] static extern uint gloam_node_count(ref NativeBake bake);
        [DllImport(Library)] static extern NativeNode gloam_node_at(ref NativeBake bake, uint node);
        [DllImport(Library)]
        static extern void gloam_add_expressions(ref NativeBake bake, float[] expressionWeights, [In, Out] float[] weights);
        [DllImport(Library)]
        static extern void gloam_evaluate(ref NativeBake bake, ref NativePose pose, [Out] float[] scratch, [Out] float[] values);
        [DllImport(Library)] static extern void gloam_add_light([In, Out] float[] harmonics, float[] toward, float irradiance);
        [DllImport(Library)]
        static extern void gloam_evaluate_light(
            ref NativeBake bake, ref NativePose pose, float[] lights, float[] values, [Out] float[] scratch, [Out] float[] lit);
    }
}
