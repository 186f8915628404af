using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MicrogridMarket.Cluster.Telemetry;

namespace MicrogridMarket.Tests.Cluster;

[Trait(Suite.Name, Suite.Slow)]
public partial class TelemetryTests
{
    [SkippableFact]
    public async Task After_one_study_every_query_of_the_dashboard_is_sensible_and_one_trace_spans_all_grains()
    {
        Server.Find("prometheus");
        using var cluster = await RealCluster.Start();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        var port = Server.FreePort();
        var web = Server.FreePort();

        // As in the compose file, the client is started first, and waits for a silo.
        string[] study =
        [
            "run",
            "scenarios/island",
            "--set",
            "time.days=1",
            "--runs",
            "40",
            "--out",
            cluster.Scratch["out"],
        ];
        var patience = JsonNode.Parse(File.ReadAllText(Paths.InRepository("silo-config/compose.json")))["wait_seconds"];
        cluster.Config("cluster.json", $"\"wait_seconds\": {patience}");
        var started = cluster.Client([.. study, "--telemetry", "console", "--json"]);
        await Task.Delay(TimeSpan.FromSeconds(3));
        var silo = await cluster.Silo(
            cluster.Config("silo.json", $"\"http_port\": {port}, \"prometheus\": true, \"dashboard\": true"),
            ("OTEL_TRACES_EXPORTER", "console")
        );
        Assert.Equal("ready\n", await http.GetStringAsync($"http://127.0.0.1:{port}/health/ready"));
        Assert.Contains(
            "<html",
            await http.GetStringAsync($"http://127.0.0.1:{port}/dashboard/"),
            StringComparison.OrdinalIgnoreCase
        );
        cluster.Scratch.Write(
            "prometheus.yaml",
            $$"""
            global: {scrape_interval: 1s}
            scrape_configs: [{job_name: silo, static_configs: [{targets: ["127.0.0.1:{{port}}"]}]}]
            """
        );
        var prometheus = cluster.Keep(
            Server.Start(
                "prometheus",
                cluster.Scratch.Folder,
                "--config.file=prometheus.yaml",
                "--storage.tsdb.path=data",
                $"--web.listen-address=127.0.0.1:{web}"
            )
        );
        await prometheus.Until(() => prometheus.Error.Contains("ready to receive", StringComparison.Ordinal));

        async Task<double[]> Ask(string query) =>
            [
                .. JsonNode
                    .Parse(
                        await http.GetStringAsync(
                            $"http://127.0.0.1:{web}/api/v1/query?query={Uri.EscapeDataString(query)}"
                        )
                    )["data"]["result"]
                    .AsArray()
                    .Select(series =>
                        double.TryParse((string)series["value"][1], CultureInfo.InvariantCulture, out var value)
                            ? value
                            : double.NaN
                    ),
            ];

        var client = await started.Ended();
        var summary = client.Json;
        await Server.Until(async () => (await Ask("mgmarket_study_runs")).SequenceEqual([40]), () => prometheus.Error);
        var first = summary["microgrids"][0];
        async Task<double> OfFirst(string metric) =>
            Assert.Single(await Ask($"{metric}{{microgrid=\"{first["name"]}\"}}"));
        Assert.Equal((double)first["profit"]["mean"], await OfFirst("mgmarket_study_profit"), 1e-6);
        Assert.Equal(
            (double)first["profit"]["ci95"][1] - (double)first["profit"]["mean"],
            await OfFirst("mgmarket_study_profit_half_width"),
            1e-6
        );
        Assert.Equal(1, Assert.Single(await Ask("mgmarket_study_progress")));
        Assert.Equal(0, Assert.Single(await Ask("mgmarket_study_time_left_seconds")));
        Assert.Equal(40, Assert.Single(await Ask("mgmarket_runs_total")));
        Assert.True(Assert.Single(await Ask("mgmarket_study_pace")) > 0);

        var queries = JsonNode
            .Parse(File.ReadAllText(Paths.InRepository("silo-config/grafana/dashboards/mgmarket.json")))["panels"]
            .AsArray()
            .SelectMany(panel => panel["targets"].AsArray())
            .Select(target => (string)target["expr"])
            .ToList();
        Assert.True(queries.Count >= 8);
        foreach (var query in queries)
        {
            Assert.True(await Ask(query) is [_, ..] values && values.All(double.IsFinite), query);
        }

        var trace = Assert.Single(Spans(client.Error).Select(span => span.Trace).Distinct());
        string[] names =
        [
            "client.batch",
            "client.plan_day",
            "microgrid.plan",
            "microgrid.trade",
            "operator.batch",
            "operator.plan_day",
            "study",
        ];
        var spans = Spans(client.Error + silo.Error).ToList();
        var grainCalls = spans.FindAll(span => span.Name.Contains('/'));
        var own = spans.FindAll(span => !span.Name.Contains('/'));
        Assert.Equal(names, own.Where(span => span.Trace == trace).Select(span => span.Name).Distinct().Order());

        // Orleans adds the calls that link those spans, but no call of a single period, and no trace of its own.
        Assert.Equal(
            ["BidDayAhead", "Open", "Plan", "PlanDay", "Run"],
            grainCalls.Select(span => span.Name.Split('/')[^1]).Distinct().Order()
        );
        Assert.Single(spans.DistinctBy(span => span.Trace));
    }

    [Fact]
    public async Task OTLP_follows_the_standard_variables_and_none_sends_nothing()
    {
        using var scratch = new Scratch();
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{Server.FreePort()}/" } };
        var received = new System.Collections.Concurrent.ConcurrentQueue<(string Path, string Body)>();
        collector.Start();
        _ = Task.Run(async () =>
        {
            while (await collector.GetContextAsync() is var context)
            {
                received.Enqueue(
                    (
                        context.Request.Url.AbsolutePath,
                        await new StreamReader(context.Request.InputStream, Encoding.Latin1).ReadToEndAsync()
                    )
                );
                context.Response.Close();
            }
        });
        var address = collector.Prefixes.Single();
        async Task Run((string, string)[] variables, params string[] more)
        {
            (string, string)[] common =
            [
                ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
                ("OTEL_SERVICE_NAME", "my-study"),
                ("NO_PROXY", "127.0.0.1"),
            ];
            received.Clear();
            var study = await Command.Spawn(
                ["run", "scenarios/starter", "--runs", "4", "--out", scratch["out"], "--force", .. more],
                environment: [.. common, .. variables]
            );
            Assert.True(study.Code == 0, study.Error);
        }

        await Run([("OTEL_EXPORTER_OTLP_ENDPOINT", address)], "--telemetry", "none");
        Assert.Empty(received);

        await Run([
            ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", address + "own/metrics"),
            ("OTEL_EXPORTER_OTLP_LOGS_ENDPOINT", address + "own/logs"),
            ("OTEL_LOGS_EXPORTER", "OTLP"),
        ]);
        Assert.Equal(["/own/logs", "/own/metrics"], received.Select(request => request.Path).Distinct().Order());

        await Run([("OTEL_EXPORTER_OTLP_ENDPOINT", address)]);
        foreach (
            var (path, text) in new[]
            {
                ("/v1/metrics", "mgmarket.runs"),
                ("/v1/traces", "microgrid.trade"),
                ("/v1/logs", "runs from run"),
            }
        )
        {
            Assert.Contains(received, request =>
                request.Path == path
                && request.Body.Contains(text, StringComparison.Ordinal)
                && request.Body.Contains("my-study", StringComparison.Ordinal)
            );
        }
    }

    [Theory]
    [InlineData(" Console, OTLP", "Console Otlp", 0)]
    [InlineData("none", "", 0)]
    [InlineData("zipkin,otlp", "Otlp", 1)]
    [InlineData("", "Otlp", 0)]
    public void An_exporter_is_named_in_any_case_and_an_unknown_one_is_not_passed_over(
        string value,
        string expected,
        int warned
    )
    {
        var variables = new Dictionary<string, string>
        {
            ["OTEL_LOGS_EXPORTER"] = value,
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = "somewhere",
        };
        var warnings = new List<string>();

        var targets = TelemetryTargets.Of("LOGS", chosen: null, variables.GetValueOrDefault, warnings.Add);

        Assert.Equal((expected, warned), (string.Join(' ', targets), warnings.Count));
    }

    private static IEnumerable<(string Trace, string Name)> Spans(string console) =>
        Span().Matches(console).Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    [GeneratedRegex(@"Activity\.TraceId:\s+(\w+).*?Activity\.DisplayName:\s+(\S+)", RegexOptions.Singleline)]
    private static partial Regex Span();
}
