using System.Globalization;
using System.Text.Json.Nodes;
using MicrogridMarket.Files.Reports;

namespace MicrogridMarket.Tests.Reports;

[Trait(Suite.Name, Suite.Slow)]
public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    [SkippableFact]
    public async Task A_network_is_drawn_with_its_voltages_and_the_parts_of_its_prices()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(await Make("run", "scenarios/ieee33-feeder", "--runs", "1"));
        var buses = Csv.Read(scratch["out"], "buses.csv")
            .Where(row => row["market"] == "real_time")
            .GroupBy(row => row["bus"]);
        AssertDrawn(
            [.. buses.Select(rows => rows.Max(row => row.Number("voltage")))],
            (await Browser.Line(page, "voltages")).Select(point => point[1])
        );
        var feeder = await page.EvaluateExpressionAsync<string>(
            "document.querySelector('[data-kind=feeder] svg').textContent"
        );
        Assert.Contains("18*", feeder);
        Assert.Contains("line 95 % or more", feeder);
        Assert.Contains("The price at bus", await page.GetContentAsync());
    }

    [SkippableFact]
    public async Task Each_kind_of_report_draws_the_numbers_of_its_files()
    {
        await using var browser = await Browser.Start();
        var page = await browser.Open(
            await Make("run", "scenarios/harbour-town", "--runs", "60", "--set", "time.days=1")
        );
        AssertDrawn(
            Column("market.csv", "energy_price", row => row["market"] == "real_time"),
            (await Browser.Line(page, "real-time-prices")).Where((_, k) => k % 2 == 0).Select(point => point[1])
        );
        double[] means =
        [
            .. Csv.Read(scratch["out"], "runs.csv")
                .GroupBy(row => row["microgrid"])
                .Select(own => own.Average(row => row.Number("profit")))
                .OrderDescending(),
        ];
        AssertDrawn(means, (await Browser.Stars(page, "profit"))[..^1].Select(point => point[0]));
        AssertDrawn(means, (await Browser.Stars(page, "sources"))[..^1].Select(point => point[0]));
        Assert.Contains(
            means[0].ToString("N2", CultureInfo.InvariantCulture),
            await page.EvaluateExpressionAsync<string>("document.querySelector('.lead').textContent")
        );
        Assert.Superset(
            new HashSet<string> { "distribution", "convergence", "curves", "dispatch", "stored" },
            (
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('figure')].map(f => f.dataset.kind)"
                )
            ).ToHashSet()
        );
        Assert.Contains("feeder congested", await page.GetContentAsync());

        // The button's file is SVG that stands alone.
        var saved = await page.EvaluateExpressionAsync<string>(
            "new Promise(done => { URL.createObjectURL = blob => { done(blob.text()); return '#'; }; "
                + "HTMLAnchorElement.prototype.click = () => {}; document.querySelector('button').click(); })"
        );
        Assert.Equal("{http://www.w3.org/2000/svg}svg", System.Xml.Linq.XDocument.Parse(saved).Root.Name.ToString());

        page = await browser.Open(
            await Make(
                "compare",
                "scenarios/starter",
                "--microgrid",
                "campus",
                "--runs",
                "30",
                "--strategy",
                "deterministic",
                "--strategy",
                "{type: igdt, budget: 0.3}"
            )
        );
        AssertDrawn(
            Column("strategies.csv", "mean"),
            (await Browser.Stars(page, "profit"))[..^1].Select(point => point[0])
        );

        page = await browser.Open(
            await Make(
                "sweep",
                "scenarios/starter",
                "--of",
                "schedule",
                "--microgrid",
                "campus",
                "--set",
                "microgrids.campus.strategy={type: igdt, budget: 0}",
                "--vary",
                "microgrids.campus.strategy.budget=0:0.3:0.1"
            )
        );
        AssertDrawn(
            Column("sweep.csv", "price_horizon"),
            (await Browser.Line(page, "price_horizon")).Select(point => point[1])
        );

        page = await browser.Open(await Make("pareto", "papers/kumar2023"));
        AssertDrawn(Column("front.csv", "emission"), (await Browser.Line(page, "front")).Select(point => point[1]));
        AssertDrawn(Column("front.csv", "cost"), (await Browser.Line(page, "front")).Select(point => point[0]));

        page = await browser.Open(await Make("reproduce", "kumar2023"));
        AssertDrawn(
            Column("curves.csv", "y", row =>
                row["series"] == "exact" && row["chart"].StartsWith("Six", StringComparison.Ordinal)
            ),
            (await Browser.Line(page, "paper")).Select(point => point[1])
        );
    }

    [SkippableFact]
    public async Task Names_stay_plain_text_in_the_report_the_terminal_and_the_files()
    {
        string[] names =
        [
            "<img src=x onerror=alert(1)>",
            "a,\"b\" 'c'; &amp;",
            "Zürich 東京 x_{1}^{2}",
            "</svg><script>throw 1</script>",
            "[red]<!-- title -->[/]",
        ];
        var sites = names
            .Select(name => JsonValue.Create(name).ToJsonString())
            .Select(name =>
                $$"""
                    {"name": {{name}},
                     "assets": [{"type": "battery", "name": {{name}},
                             "capacity": 1, "max_charge": 1, "max_discharge": 1}]}
                    """
            );
        var path = scratch.Write(
            "s.json",
            $$"""
            {"name": "</title><b>", "time": {"start": "2025-07-01T00:00:00Z", "periods": 2},
             "grid": {"day_ahead_price": [1, 9]}, "microgrids": [{{string.Join(',', sites)}}]}
            """
        );
        var run = await Command.Spawn(["run", path, "--out", scratch["out"]]);
        Assert.All(names, name => Assert.Contains(name, run.Out));
        Assert.DoesNotContain('\u001b', run.Out + run.Error);
        Assert.Equal(names, Csv.Read(scratch["out"], "runs.csv").Select(row => row["microgrid"]));
        foreach (
            var (name, rule) in new[]
            {
                ("\"=1+1\"", "formula"),
                ("\"a\\u001b[2J\"", "control characters"),
                ("\"\\tx\"", "control characters"),
            }
        )
        {
            (await Command.Run("validate", path, "--set", $"microgrids.0.name={name}")).AssertRefused(rule);
        }

        await using var browser = await Browser.Start();
        var page = await browser.Open(scratch["out"]);
        Assert.Equal(
            names.Order(),
            (
                await page.EvaluateExpressionAsync<string[]>(
                    "[...document.querySelectorAll('tbody td:first-child')].map(cell => cell.textContent)"
                )
            ).Order()
        );
        Assert.Equal("</title><b>", await page.GetTitleAsync());
        Assert.Equal(1, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, b, script').length"));
    }

    [Theory]
    [InlineData(1000, 1)]
    [InlineData(2, 365)]
    public async Task It_stays_small_with_many_microgrids_or_a_year(int count, int days)
    {
        var text = Given.LoneText(
            string.Join(',', Enumerable.Range(30, 24)),
            "{type: load, name: d, power: {forecast: 1, error: {distribution: normal, sd: "
                + "0.1}}}, {type: battery, name: b, capacity: 2, max_charge: 1, max_discharge: 1}"
        );
        await Make(
            "run",
            scratch.Write("s.yaml", text),
            "--runs",
            "3",
            "--set",
            "time.periods=null",
            "--set",
            $"time.days={days}",
            "--set",
            $"microgrids.m.count={count}"
        );
        Assert.InRange(new FileInfo(scratch["out/report.html"]).Length, 50_000, 1_500_000);
    }

    [Fact]
    public async Task It_is_the_same_when_written_again_from_CSV_or_from_Parquet()
    {
        var first = File.ReadAllText(
            Path.Combine(await Make("run", "scenarios/energy-hub", "--runs", "9"), "report.html")
        );
        foreach (var format in new[] { "csv", "parquet" })
        {
            File.Delete(
                Path.Combine(
                    await Make("run", "scenarios/energy-hub", "--runs", "9", "--format", format),
                    "report.html"
                )
            );
            Assert.Equal(0, (await Command.Run("report", scratch["out"])).Code);
            Assert.Equal(first, File.ReadAllText(scratch["out/report.html"]));
        }

        File.WriteAllText(scratch["out/runs.csv"], "run,microgrid\n0,hospital\n");
        (await Command.Run("report", scratch["out"])).AssertRefused("runs.csv", "has been changed");
        (await Command.Run("report", scratch.Folder)).AssertRefused("no folder of finished results");
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A reader takes a value from an axis to about 2 % of its range.</summary>
    private static void AssertDrawn(double[] expected, IEnumerable<double> drawn) =>
        Near.Equal(
            expected,
            drawn,
            Math.Max(0.02 * (expected.Max() - expected.Min()), expected.Length == 2 ? 0.01 * Math.Abs(expected[0]) : 0)
        );

    private double[] Column(string file, string column, Func<Dictionary<string, string>, bool> keep = null) =>
        [.. Csv.Read(scratch["out"], file).Where(keep ?? (_ => true)).Select(row => row.Number(column))];

    private async Task<string> Make(params string[] args)
    {
        var command = await Command.Spawn([.. args, "--out", scratch["out"], "--force"]);
        Assert.True(command.Code == 0, command.Error);
        return scratch["out"];
    }
}
