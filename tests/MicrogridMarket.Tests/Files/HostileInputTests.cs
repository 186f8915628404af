using System.IO.Compression;
using System.Text.RegularExpressions;
using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Tests.Files;

public sealed partial class HostileInputTests : IDisposable
{
    private const string Scenario = """
        time: {start: 2025-10-26T01:00:00+02:00, zone: Europe/Berlin, periods: 4, step_minutes: 60}
        grid: {import_limit: 2, import_fee: 5, day_ahead_price: {file: p.csv, column: price, scale: 1},
            reserve_price: 4}
        market: {price_floor: -500, price_cap: 5000, reserve_requirement: 0.1, deviation_penalty: 3}
        microgrids:
          - name: a
            count: 2
            retail_price: 100
            assets:
              - {type: load, name: d, power: {forecast: [1, 1.5, 2, 1], error: {distribution: lognormal,
                  relative_sd: 0.1, autocorrelation: 0.5}}}
              - {type: solar, name: s, capacity: 1, availability: {forecast: 0.5, error: {distribution: beta, sd: 0.1}}}
              - {type: battery, name: b, capacity: 1, max_charge: 0.5, max_discharge: 0.5, charge_efficiency: 0.9,
                  cost: 2}
              - {type: generator, name: g, min_power: 0.2, max_power: 2, cost: {linear: 60, quadratic: 5},
                  ramp_up: 1, min_up_hours: 2, max_reserve: 0.5}
        """;

    private const string Series =
        "Datum;Stunde;price\n26.10.2025;01:00;40,5\n26.10.2025;02:00;-3,"
        + "25\n26.10.2025;02:00;1.080,0\n26.10.2025;03:00;71\n";

    private static readonly string[] Intruders =
    [
        "0",
        "-1",
        "1e9",
        "1e-9",
        "1e308",
        "99999999999",
        "0.999999",
        "NaN",
        ".inf",
        "null",
        "",
        "[]",
        "{}",
        "*x",
        "&x",
        "\"",
        "'",
        ",",
        ";",
        ":",
        "\n",
        "\t",
        "#",
        "\0",
        "é",
        "24:00",
        "31",
        "9999",
    ];

    private readonly Scratch scratch = new();

    public static TheoryData<int> Seeds => Given.Seeds(10);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_mutated_scenario_or_series_is_refused_or_gives_finite_results(int seed)
    {
        var random = new Random(seed);
        var completed = 0;
        for (var trial = 0; trial < 60; trial++)
        {
            var (scenario, series) =
                trial % 2 == 0 ? (Mutate(Scenario, random), Series) : (Scenario, Mutate(Series, random));
            scratch.Write("p.csv", series);
            try
            {
                // A count or a length that is merely large is no fault, but would take long.
                if (Given.File(scratch.Write("s.yaml", scenario)) is { Microgrids.Count: < 10 } read)
                {
                    Assert.All((await read.Run(runs: 3)).System, run =>
                        Assert.True(double.IsFinite(run.Cost + run.OperatorSurplus + run.Emission))
                    );
                    completed++;
                }
            }
            catch (Exception error) when (error is not InputException)
            {
                Assert.Fail(
                    $"{error.Message} after "
                        + string.Join(" ", (scenario + series).Split('\n').Except((Scenario + Series).Split('\n')))
                        + "\n"
                        + $"{error.StackTrace}"
                );
            }
            catch (InputException error)
            {
                Assert.Matches("s.yaml|icrogrid", error.Message);
            }
        }

        Assert.InRange(completed, 1, 59);
    }

    [Fact]
    public void An_alias_bomb_and_deep_nesting_are_refused()
    {
        var bomb =
            "a0: &a0 [1, 1]\n"
            + string.Concat(Enumerable.Range(1, 40).Select(k => $"a{k}: &a{k} [*a{k - 1}, *a{k - 1}]\n"));
        Assert.Contains("aliases expand to over 100 million", Refusal(bomb, "s.yaml"));
        Assert.Contains("nested more than 64 deep", Refusal("a: " + new string('[', 100_000), "s.yaml"));
        Assert.Contains("depth of 64", Refusal(new string('[', 100_000), "s.json"));
    }

    [Theory]
    [InlineData("microgrids.a.count=100001", "must be at most 100000")]
    [InlineData("time.periods=2000000", "must be at most 1100000")]
    [InlineData("monte_carlo.runs=2e7", "must be at most 10000000")]
    [InlineData(
        "microgrids=[{name: a, count: 60000, assets: &x [{type: load, name: d, power: 1}]}, {name: b, count: "
            + "60000, assets: *x}]",
        "at most 100000 microgrids"
    )]
    public void Sizes_past_a_limit_are_refused(string assignment, string message) =>
        Assert.Contains(message, Refusal(Scenario, "s.yaml", "grid=null", assignment));

    [Fact]
    public async Task A_huge_file_too_many_rows_and_a_zip_bomb_are_refused()
    {
        using (var huge = File.Create(scratch["huge.csv"]))
        {
            huge.SetLength(257L << 20);
        }

        using (var zip = ZipFile.Open(scratch["bomb.xlsx"], ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var zeros = new byte[1 << 20];
            Enumerable.Range(0, 257).ToList().ForEach(_ => entry.Write(zeros));
        }

        Xlsx.Write(
            scratch["wide.xlsx"],
            "<row r='1'><c r='A1'><v>1</v></c></row><row r='1048576'><c r='XFD1048576'><v>1</v></c></row>"
        );
        scratch.Write("long.csv", "p\n" + string.Concat(Enumerable.Repeat("1\n", 5_000_001)));
        foreach (
            var (file, message) in new[]
            {
                ("huge.csv", "larger than 256 MB"),
                ("bomb.xlsx", "unpacks to more than 256 MB"),
                ("wide.xlsx", "50 million cells"),
                ("long.csv", "5 million rows"),
            }
        )
        {
            (await Command.Run("series", scratch[file], "--column", "p")).AssertRefused(message);
        }
    }

    [Theory]
    [InlineData("microgrids.a.assets.d.power=1500", "has 1500 MW beside the 2 MW of 'g'; is one of them in kW?")]
    [InlineData("microgrids.a.assets.d.power.error.relative_sd=5", "for 5 %, write 0.05")]
    [InlineData("microgrids.a.strategy={type: igdt, budget: 10}", "for 10 %, write 0.1")]
    public void The_usual_slips_get_a_warning(string assignment, string warning) =>
        Assert.Contains(
            warning,
            Assert.Single(ScenarioReader.Parse(Scenario, "s.yaml", ["grid=null", assignment]).Warnings)
        );

    [Theory]
    [InlineData("microgrids.a.assets.b.charge_efficiency=90", "(a fraction: 90 % is 0.9)")]
    [InlineData("microgrids.a.assets.g.start_up_ramp=0.1", "the unit can never start")]
    public void Or_an_error_where_they_cannot_be_meant(string assignment, string message) =>
        Assert.Contains(message, Refusal(Scenario, "s.yaml", "grid=null", assignment));

    private static string Refusal(string text, string file, params string[] overrides) =>
        Assert.Throws<InputException>(() => ScenarioReader.Parse(text, file, overrides)).Message;

    /// <summary>Replaces a number or a word, cuts out a stretch, inserts something, or repeats a line.</summary>
    private static string Mutate(string text, Random random)
    {
        var at = random.Next(text.Length);
        var intruder = Intruders[random.Next(Intruders.Length)];
        var kind = random.Next(8);
        var tokens = (kind < 4 ? Numbers() : Words()).Matches(text);
        var token = tokens[random.Next(tokens.Count)];
        var lines = text.Split('\n');
        return kind switch
        {
            < 5 => text.Remove(token.Index, token.Length)
                .Insert(token.Index, kind < 3 ? Intruders[random.Next(7)] : intruder),
            5 => text.Remove(at, Math.Min(random.Next(1, 30), text.Length - at)),
            6 => text.Insert(at, intruder),
            _ => text + "\n" + lines[random.Next(lines.Length)],
        };
    }

    [GeneratedRegex(@"[0-9]+([.,][0-9]+)?")]
    private static partial Regex Numbers();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Words();
}
