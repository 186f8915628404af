using System.Text.Json.Nodes;
using MicrogridMarket.Files.Reports;
using MicrogridMarket.Files.Results;
using MicrogridMarket.Studies.Papers;

namespace MicrogridMarket.Tests.Cli;

public class ReproduceCommandTests
{
    [Theory]
    [InlineData("kumar2023", 318)]
    [InlineData("rezaei2018", 14)]
    [InlineData("zhou2022", 9)]
    [InlineData("basu2024", 80)]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task Every_value_and_relation_of_a_paper_holds(string paper, int checks) =>
        AssertHolds((await Command.Run("reproduce", paper, "--json")).Json, checks);

    [Fact]
    [Trait(Suite.Name, Suite.Slow)]
    public async Task So_do_Mas_with_coarser_fronts()
    {
        // The command's own fronts take minutes. The optima keep their tight gap.
        var found = new Reproduction("ma2015", Paths.InRepository("papers/ma2015"));
        await new Ma2015(found, frontGap: 0.03).Reproduce();
        AssertHolds(found.ToJson(), 10);
    }

    [SkippableTheory]
    [InlineData("kumar2023")]
    [InlineData("basu2024")]
    [InlineData("ma2015")]
    public void The_shipped_figures_are_the_independent_ones(string paper)
    {
        var expected = JsonNode
            .Parse(File.ReadAllText(Paths.Shared($"papers/{paper}/expected.json")))["expected"]
            .AsArray()
            .ToDictionary(each => (string)each["name"]);
        foreach (var rows in Csv.Read(Paths.InRepository($"papers/{paper}"), "figures.csv").GroupBy(row => row["name"]))
        {
            // The two tables of outputs stand in files of their own.
            var (values, tolerance) = rows.Key switch
            {
                "table9_MW" => (Outputs("ref_load_sweep.csv", "g"), 0.01),
                "table10_MW" => (Outputs("ref_schedules.csv", "min_cost_g"), 0.01),
                _ => (
                    expected[rows.Key]["value"] is JsonArray list
                        ? list.Numbers()
                        : [(double)expected[rows.Key]["value"]],
                    (double)expected[rows.Key]["tolerance"]
                ),
            };
            Assert.Equal(values, rows.Select(row => row.Number("recomputed")));
            Assert.All(rows, row => Assert.Equal(tolerance, row.Number("tolerance")));
        }

        double[] Outputs(string file, string prefix) =>
            [
                .. Csv.Read(Paths.Shared($"papers/{paper}"), file)
                    .SelectMany(row =>
                        row.Keys.Where(key => key.StartsWith(prefix, StringComparison.Ordinal))
                            .Select(key => row.Number(key))
                    ),
            ];
    }

    [Fact]
    public void A_value_beyond_its_tolerance_fails_the_paper()
    {
        var found = new Reproduction("ma2015", Paths.InRepository("papers/ma2015"));
        found.Add("UC_min_cost_USD", "", true, 994_427);
        Assert.True(found.Holds);
        found.Add("UC_DR_min_cost_USD", "", true, 903_993);
        Assert.False(found.Holds);
    }

    [Fact]
    public void A_misspelt_name_is_an_error() =>
        Assert.Throws<InvalidOperationException>(() =>
            new Reproduction("ma2015", Paths.InRepository("papers/ma2015")).Add("UC_min_cots_USD", "", true, 1)
        );

    [Fact]
    public async Task A_stored_figure_that_is_never_computed_fails_the_paper()
    {
        var found = new Reproduction("ma2015", Paths.InRepository("papers/ma2015"));
        await new OneFigure(found).Reproduce();
        Assert.False(found.Holds);
        Assert.Contains("UC_min_emission_t", Assert.Single(found.Relations).Note);
    }

    private static void AssertHolds(JsonNode found, int checks)
    {
        var verdicts = found["figures"]
            .AsArray()
            .Concat(found["relations"].AsArray())
            .Select(check => (bool?)check["holds"])
            .OfType<bool>()
            .ToList();
        Assert.All(verdicts, Assert.True);
        Assert.True(verdicts.Count >= checks, $"{verdicts.Count} checks");
        Assert.NotEmpty(found["curves"].AsArray());
    }

    private sealed class OneFigure(Reproduction found) : Paper(found)
    {
        protected override Task Compute()
        {
            Found.Add("UC_min_cost_USD", "", StandIn, 994_427);
            return Task.CompletedTask;
        }
    }
}
