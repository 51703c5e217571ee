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

    /// <summary>An open .gloam file. Use it from one thread at a time.</summary>
    public sealed class Bake : IDisposable
    {
        public const int FloatsPerJoint = 12;

        public int VertexCount => (int)bake.VertexCount;
        public IReadOnlyList<string> Targets { get; }
        public IReadOnlyList<string> Joints { get; }
        public IReadOnlyList<string> Clips { get; }

        NativeBake bake;
        IntPtr file;
        readonly float[] scratch;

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

        /// <summary>Writes a value from 0 (enclosed) to 1 (open sky) for each vertex.</summary>
        /// <param name="weights">One for each target.</param>
        /// <param name="joints">As RestTransforms has them, in glTF's axes. Null is the rest pose.</param>
        /// <param name="clips">May be null.</param>
        /// <param name="values">At least VertexCount long.</param>
        public void Evaluate(float[] weights, float[] joints, ClipTime[] clips, float[] values)
        {
            CheckOpen();
            if (weights.Length != Targets.Count)
                throw new ArgumentException($"The bake has {Targets.Count} targets.", nameof(weights));
            if (joints != null && joints.Length != FloatsPerJoint * Joints.Count)
                throw new ArgumentException($"The bake has {Joints.Count} joints.", nameof(joints));
            if (values.Length < VertexCount)
                throw new ArgumentException($"The bake has {VertexCount} vertices.", nameof(values));
            using (Pin pinnedWeights = new Pin(weights), pinnedJoints = new Pin(joints), pinnedClips = new Pin(clips))
            {
                var pose = new NativePose
                {
                    Weights = pinnedWeights.Address,
                    Joints = pinnedJoints.Address,
                    Clips = pinnedClips.Address,
                    ClipCount = (uint)(clips?.Length ?? 0),
                };
                gloam_evaluate(ref bake, ref pose, scratch, values);
            }
            GC.KeepAlive(this);
        }

        void CheckOpen()
        {
            if (file == IntPtr.Zero)
                throw new ObjectDisposedException(nameof(Bake));
        }

        static string[] Names(uint count, Func<uint, IntPtr> nameAt)
        {
            var names = new string[count];
            for (uint index = 0; index < count; ++index)
                names[index] = Text(nameAt(index));
            return names;
        }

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
        }

        const string Library = "gloam_evaluate";

        [DllImport(Library)] static extern int gloam_open(ref NativeBake bake, IntPtr bytes, UIntPtr size);
        [DllImport(Library)] static extern IntPtr gloam_status_text(int status);
        [DllImport(Library)] static extern IntPtr gloam_target_name(ref NativeBake bake, uint target);
        [DllImport(Library)] static extern IntPtr gloam_joint_name(ref NativeBake bake, uint joint);
        [DllImport(Library)] static extern IntPtr gloam_clip_name(ref NativeBake bake, uint clip);
        [DllImport(Library)] static extern IntPtr gloam_rest_transform(ref NativeBake bake, uint joint);
        [DllImport(Library)]
        static extern void gloam_evaluate(ref NativeBake bake, ref NativePose pose, [Out] float[] scratch, [Out] float[] values);
    }
}
