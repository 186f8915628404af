using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Operation;

/// <summary>Small scenarios whose answers are worked out by hand, each with its reason in the fixture.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class KnownAnswerTests
{
    private static readonly Dictionary<string, JsonNode> Cases = new[]
    {
        "operation",
        "strategies",
        "networks",
        "designs",
        "assets",
    }
        .SelectMany(folder => JsonNode.Parse(File.ReadAllText(Paths.Fixture($"{folder}/answers.json"))).AsObject())
        .ToDictionary();

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Key)];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public async Task The_answer_holds(string name)
    {
        var known = Cases[name];
        using var scratch = new Scratch();
        if (known["scenario"]["network"] is { } network)
        {
            network["file"] = Paths.Shared($"networks/{Path.GetFileName((string)network["file"])}");
        }

        var scenario = scratch.Write("given.json", known["scenario"].ToJsonString());
        var results = scratch["results"];
        string[] command = [.. known["command"].AsArray().Select(word => (string)word)];
        var output = command[0] is "run" or "share" or "equilibrium"
            ? await Command.Spawn([command[0], scenario, .. command[1..], "--json", "--out", results])
            : await Command.Run(command[0], scenario, "--json");
        JsonNode At(JsonNode path) =>
            ((string)path)
                .Split('.')
                .Aggregate(output.Json, (node, step) => node is JsonArray ? node[step[0] - '0'] : node[step]);

        foreach (var wanted in known["expect"].AsArray())
        {
            if (wanted["equals"] is { } exact)
            {
                Assert.Equal(exact.ToJsonString(), At(wanted["path"]).ToJsonString());
                continue;
            }

            var found = wanted["table"] is { } table
                ? Csv.Read(results, (string)table)
                    .Where(row => wanted["where"].AsObject().All(cell => row[cell.Key] == (string)cell.Value))
                    .Select(row => row.Number((string)wanted["column"]))
                    .Aggregate((sum, value) => sum + value)
                : (double)At(wanted["path"]);
            Assert.InRange(found, (double)wanted["low"], (double)wanted["high"]);
        }
    }
}
