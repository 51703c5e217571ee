// Runs the conformance vectors through the binding. The arguments are their folder, and that of export_models.js.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.Serialization.Json;
using Gloam;

public class Playing
{
    public string name;
    public float seconds, factor;
}

public class Case
{
    public string file;
    public Dictionary<string, float> weights;
    public Dictionary<string, float[]> joints;
    public Playing[] clips;
    public int[] hidden;
    public float[] values;
}

public class Vectors
{
    public float tolerance;
    public Case[] cases;
}

static class VectorsTest
{
    static float LargestError(Bake bake, Case one)
    {
        float[] weights = bake.Targets.Select(name => one.weights.ContainsKey(name) ? one.weights[name] : 0).ToArray();
        float[] joints = one.joints.Count == 0 ? null : bake.RestTransforms();
        foreach (var joint in one.joints)
            joint.Value.CopyTo(joints, Bake.FloatsPerJoint * bake.Joints.ToList().IndexOf(joint.Key));
        ClipTime[] clips = one.clips.Select(clip => new ClipTime
        {
            Clip = bake.Clips.ToList().IndexOf(clip.name), Seconds = clip.seconds, Factor = clip.factor,
        }).ToArray();
        var values = new float[bake.VertexCount];
        bake.Evaluate(weights, joints, clips, values, one.hidden?.Select(flag => (byte)flag).ToArray());
        return one.values.Select((value, vertex) => Math.Abs(value - values[vertex])).Max();
    }

    // The floor is under a lid, so a low sun reaches more of it than one overhead.
    static bool FollowsTheSun(Bake bake)
    {
        var values = new float[bake.VertexCount];
        bake.Evaluate(new float[bake.Targets.Count], null, null, values);
        Func<float, float, float> sunlight = (x, y) =>
        {
            float[] sun = new float[16], lit = new float[Bake.FloatsPerLitVertex * bake.VertexCount];
            Bake.AddLight(sun, x, y, 0, 1);
            bake.EvaluateLight(null, new float[16], sun, new float[9], values, lit);
            return Enumerable.Range(0, bake.VertexCount).Sum(vertex => lit[Bake.FloatsPerLitVertex * vertex + 3]);
        };
        return sunlight(1, 0.3f) > sunlight(0, 1) + 1;
    }

    // The model is props() of the web package's tests.
    static bool AHiddenPropGivesNoDirection(Bake bake)
    {
        float[] values = Enumerable.Repeat(0.5f, bake.VertexCount).ToArray(), sun = new float[16];
        Bake.AddLight(sun, 1, 1, 0, 1);
        Func<float, byte, IEnumerable<float>> other = (shift, isHidden) =>
        {
            float[] joints = bake.RestTransforms(), lit = new float[Bake.FloatsPerLitVertex * bake.VertexCount];
            joints[9] += shift;
            joints[10] += 0.3f;
            bake.EvaluateLight(joints, sun, sun, new float[9], values, lit, new byte[] { 0, isHidden, 0, 0 });
            return lit.Skip(lit.Length - Bake.FloatsPerLitVertex * 9);
        };
        return other(0, 1).SequenceEqual(other(10, 1)) && !other(0, 0).SequenceEqual(other(10, 0));
    }

    static bool IsRefused(byte[] bytes)
    {
        try
        {
            new Bake(bytes).Dispose();
            return false;
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    static int Main(string[] arguments)
    {
        Func<string, byte[]> read = name => File.ReadAllBytes(Path.Combine(arguments[0], name));
        var settings = new DataContractJsonSerializerSettings { UseSimpleDictionaryFormat = true };
        var vectors = (Vectors)new DataContractJsonSerializer(typeof(Vectors), settings)
            .ReadObject(new MemoryStream(read("vectors.json")));
        float error = vectors.cases.Max(one => LargestError(new Bake(read(one.file)), one));
        Console.WriteLine($"C#: {vectors.cases.Length} conformance vectors, largest error {error}");
        var lidded = new Bake(File.ReadAllBytes(Path.Combine(arguments[1], "lit.gloam")));
        var props = new Bake(File.ReadAllBytes(Path.Combine(arguments[1], "props.gloam")));
        return error <= vectors.tolerance && FollowsTheSun(lidded) && AHiddenPropGivesNoDirection(props) &&
               IsRefused(read("all.gloam").Take(200).ToArray()) ? 0 : 1;
    }
}
