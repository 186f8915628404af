namespace MicrogridMarket.Tests.Cluster;

/// <summary>OTLP from end to end: the tool, the real Aspire dashboard, and what Chromium shows of it.</summary>
[Trait(Suite.Name, Suite.Slow)]
public class AspireTests
{
    [SkippableFact]
    public async Task The_dashboard_shows_a_studys_trace_logs_and_running_means()
    {
        using var scratch = new Scratch();
        await using var browser = await Browser.Start();
        var web = $"http://127.0.0.1:{Server.FreePort()}";
        var otlp = $"http://127.0.0.1:{Server.FreePort()}";
        using var dashboard = Server.Start(
            "Aspire.Dashboard",
            Path.GetDirectoryName(Server.Find("Aspire.Dashboard")),
            [],
            [
                ("ASPNETCORE_URLS", web),
                ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", otlp),
                ("ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS", "true"),
                ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"),
                ("ASPIRE_DASHBOARD_DATA_DIRECTORY", scratch["data"]),
            ]
        );
        await dashboard.Until(() => dashboard.Out.Contains(web, StringComparison.Ordinal));

        var study = await Command.Spawn(
            ["run", "scenarios/harbour-town", "--runs", "2000", "--out", scratch["out"], "--json"],
            environment:
            [
                ("OTEL_EXPORTER_OTLP_ENDPOINT", otlp),
                ("OTEL_METRIC_EXPORT_INTERVAL", "500"),
                ("NO_PROXY", "127.0.0.1"),
            ]
        );

        var names = study.Json["microgrids"].AsArray().Select(microgrid => (string)microgrid["name"]).ToArray();
        await Shows(browser, $"{web}/structuredlogs", "runs from run");
        await Shows(browser, $"{web}/traces", "mgmarket: study");
        await Shows(
            browser,
            $"{web}/metrics/resource/mgmarket?meter=MicrogridMarket&instrument=mgmarket.study.profit",
            ["A microgrid's mean profit", "mgmarket.study.time_left", .. names[..1]]
        );
    }

    private static async Task Shows(Browser browser, string url, params string[] texts)
    {
        var page = await browser.Visit(url);
        var seen = "";
        await Server.Until(
            async () =>
            {
                seen = await page.EvaluateExpressionAsync<string>("document.body.innerText");
                return texts.All(seen.Contains);
            },
            () => seen,
            TimeSpan.FromSeconds(60)
        );
    }
}
