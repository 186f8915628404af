using System.Text.Json.Nodes;

namespace MicrogridMarket.Tests.Operation;

/// <summary>Small scenarios whose answers are worked out by hand, each with its reason in the fixture.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class KnownAnswerTests
{
    private static readonly Dictionary<string, JsonNode> Cases = new[] { "operation", "strategies", "networks" }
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
        var verb = (string)known["command"][0];
        var output =
            verb == "run"
                ? await Command.Spawn([verb, scenario, "--json", "--out", results])
                : await Command.Run(verb, scenario, "--json");

        foreach (var wanted in known["expect"].AsArray())
        {
            var found = wanted["table"] is { } table
                ? Csv.Read(results, (string)table)
                    .Where(row => wanted["where"].AsObject().All(cell => row[cell.Key] == (string)cell.Value))
                    .Select(row => row.Number((string)wanted["column"]))
                    .Aggregate((sum, value) => sum + value)
                : (double)
                    ((string)wanted["path"])
                        .Split('.')
                        .Aggregate(output.Json, (node, step) => node is JsonArray ? node[step[0] - '0'] : node[step]);
            Assert.InRange(found, (double)wanted["low"], (double)wanted["high"]);
        }
    }
}
