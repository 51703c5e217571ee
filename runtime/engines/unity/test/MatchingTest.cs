// Joints, vertices and expressions through the binding. The argument is the folder that export_models.js has written.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Gloam;

static class MatchingTest
{
    sealed class Thing
    {
        public string Name;
        public Thing[] Children;

        public Thing(string name, params Thing[] children)
        {
            Name = name;
            Children = children;
        }
    }

    static int failures;

    static void Expect(bool holds, string what)
    {
        Console.WriteLine($"C#: {(holds ? "ok" : "FAILED")}: {what}");
        failures += holds ? 0 : 1;
    }

    static bool IsRefused(Action action)
    {
        try
        {
            action();
            return false;
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    /// <summary>The names are those that an importer gives the two boxes and their hinges.</summary>
    static void TestJoints(Bake bake, params string[] names)
    {
        Thing[] hinges = { new Thing(names[1], new Thing("lidA")), new Thing(names[3], new Thing("lidB")) };
        var root = new Thing("Player", new Thing("Camera"), new Thing("Scene",
            new Thing(names[0], new Thing("floorA"), hinges[0]), new Thing(names[2], new Thing("floorB"), hinges[1])));
        // The lid under a joint tells which hinge it is.
        IEnumerable<Thing> expected = Enumerable.Range(0, 2).Select(joint =>
            hinges.Single(hinge => hinge.Children[0].Name == bake.Nodes.Single(node => node.Parent >= 0 && bake.Nodes[node.Parent].Joint == joint).Name));
        Expect(bake.FindJoints(root, one => one.Children, one => one.Name).SequenceEqual(expected), $"joints called {names[1]} and {names[3]}");
        Expect(IsRefused(() => bake.FindJoints(new Thing("other"), one => one.Children, one => one.Name)), "another model is refused");
    }

    static void TestVertices(Bake bake)
    {
        // The coarse level, a square, as a second submesh with its triangles turned over.
        var uvs = new float[2 * 14];
        Surface surface = bake.NumberVertices("coarse", 1, new[] { 11, 12, 10, 13, 12, 11 }, uvs);
        Expect(surface.FirstVertex == 25 + 9 && uvs[2 * 13] * 1024 == 25 + 9 + 3.5f && uvs[2 * 13 + 1] * 1024 == 0.5f && uvs[0] == 0,
            "a lower level of detail is numbered after the others");
        Expect(IsRefused(() => bake.NumberVertices("coarse", 0, new[] { 0, 1, 2 }, uvs)), "other triangles are refused");
    }

    static void TestExpressions(Bake bake)
    {
        Func<float, float> openAt = blink =>
        {
            var weights = new float[bake.Targets.Count];
            bake.AddExpressions(bake.Expressions.Select(name => name == "blink" ? blink : 0).ToArray(), weights);
            return weights[bake.Targets.ToList().IndexOf("open")];
        };
        Expect(openAt(0.4f) == 0 && openAt(0.6f) == 1 && openAt(float.NaN) == 0, "a binary expression is off or on");
    }

    static int Main(string[] arguments)
    {
        Func<string, Bake> open = name => new Bake(File.ReadAllBytes(Path.Combine(arguments[0], name + ".gloam")));
        TestJoints(open("duplicate"), "box", "hinge", "box", "hinge");
        TestJoints(open("duplicate"), "box", "hinge", "box_0", "hinge_0");
        TestJoints(open("unnamed"), "Node-0", "Node-2", "Node-4", "Node-6");
        TestVertices(open("levels"));
        TestExpressions(open("avatar"));
        return failures;
    }
}
