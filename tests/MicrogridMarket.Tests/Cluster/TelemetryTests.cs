using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MicrogridMarket.Tests.Cluster;

[Trait(Suite.Name, Suite.Slow)]
public partial class TelemetryTests
{
    [SkippableFact]
    public async Task Every_query_of_the_dashboard_gets_data_from_Prometheus_and_one_trace_spans_all_grains()
    {
        Server.Find("prometheus");
        using var cluster = await RealCluster.Start();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        var port = Server.FreePort();
        var web = Server.FreePort();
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

        // A rate needs a counter to be seen before and after it rises, so there are two studies.
        var client = default(Command);
        foreach (var total in new[] { 40, 80 })
        {
            client = await cluster
                .Client(
                    "run",
                    "scenarios/island",
                    "--set",
                    "time.days=1",
                    "--runs",
                    "40",
                    "--out",
                    cluster.Scratch["out"],
                    "--force",
                    "--telemetry",
                    "console",
                    "--json"
                )
                .Ended();
            Assert.Equal(40, (int)client.Json["runs"]);
            await Server.Until(
                async () => (await Ask("sum(mgmarket_runs_total)")).SequenceEqual([total]),
                () => prometheus.Error
            );
        }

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
        Assert.Equal(2, spans.DistinctBy(span => span.Trace).Count());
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
        Task<Command> Run(params string[] more) =>
            Command.Spawn(
                ["run", "scenarios/starter", "--runs", "4", "--out", scratch["out"], "--force", .. more],
                environment:
                [
                    ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Prefixes.Single()),
                    ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
                    ("OTEL_SERVICE_NAME", "my-study"),
                    ("NO_PROXY", "127.0.0.1"),
                ]
            );

        Assert.Equal(0, (await Run("--telemetry", "none")).Code);
        Assert.Empty(received);
        Assert.Equal(0, (await Run()).Code);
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

    private static IEnumerable<(string Trace, string Name)> Spans(string console) =>
        Span().Matches(console).Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    [GeneratedRegex(@"Activity\.TraceId:\s+(\w+).*?Activity\.DisplayName:\s+(\S+)", RegexOptions.Singleline)]
    private static partial Regex Span();
}
