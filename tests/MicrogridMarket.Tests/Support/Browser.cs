using PuppeteerSharp;

namespace MicrogridMarket.Tests.Support;

/// <summary>Opens reports in headless Chromium, and reads their charts back through the labels on their axes.</summary>
internal sealed class Browser(IBrowser browser, Scratch profile) : IAsyncDisposable
{
    // Each mark's centre or points, in the values that a reader would take from the axes.
    private const string ReadChart = """
        (kind, selector) => {
          const svg = document.querySelector(`figure[data-kind="${kind}"] svg`);
          const middle = e => { const r = e.getBoundingClientRect(); return [r.x + r.width / 2, r.y + r.height / 2]; };
          const scale = (anchor, k) => {
            const ticks = [...svg.querySelectorAll(`text[text-anchor="${anchor}"]`)]
              .map(t => [middle(t)[k], Number(t.textContent.replaceAll(",", ""))])
              .filter(t => !isNaN(t[1]));
            if (ticks.length < 2) return () => 0;
            const first = ticks[0], last = ticks.at(-1);
            return pixel => first[1] + (pixel - first[0]) * (last[1] - first[1]) / (last[0] - first[0]);
          };
          const x = scale("middle", 0), y = scale("end", 1), marks = [...svg.querySelectorAll(selector)];
          const pixels = marks[0].tagName == "polyline"
            ? [...marks[0].points].map(p => p.matrixTransform(svg.getScreenCTM())).map(p => [p.x, p.y])
            : marks.map(middle);
          return pixels.map(p => [x(p[0]), y(p[1])]);
        }
        """;

    public static async Task<Browser> Start()
    {
        var path = Server.Find("chromium");
        var profile = new Scratch();
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        return new(
            await Puppeteer.LaunchAsync(
                new LaunchOptions
                {
                    ExecutablePath = path,
                    UserDataDir = profile.Folder,
                    Timeout = 120_000,
                    Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
                }
            ),
            profile
        );
    }

    /// <summary>The points of a chart's first line.</summary>
    public static Task<double[][]> Line(IPage page, string kind) =>
        page.EvaluateFunctionAsync<double[][]>(ReadChart, kind, "polyline[style*='rgb(0,114,178)']");

    /// <summary>Its black markers, the legend's last.</summary>
    public static Task<double[][]> Stars(IPage page, string kind) =>
        page.EvaluateFunctionAsync<double[][]>(ReadChart, kind, "polygon[style*='fill:black']");

    /// <summary>Opens a page that a test's own server serves.</summary>
    public async Task<IPage> Visit(string url)
    {
        var page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1280, Height = 720 });
        await page.GoToAsync(url);
        return page;
    }

    /// <summary>Opens a folder's report as a phone would, and checks what must hold for all.</summary>
    public async Task<IPage> Open(string folder)
    {
        var page = await browser.NewPageAsync();
        var url = new Uri(Path.Combine(folder, "report.html")).AbsoluteUri;
        var faults = new List<string>();
        page.Console += (_, said) => faults.Add(said.Message.Text);
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Request += (_, asked) =>
            faults.AddRange(
                asked.Request.Url == url || asked.Request.Url.StartsWith("data:", StringComparison.Ordinal)
                    ? []
                    : [asked.Request.Url]
            );
        await page.SetViewportAsync(new ViewPortOptions { Width = 375, Height = 800 });
        await page.GoToAsync(url);
        Assert.Empty(faults);
        Assert.True(
            await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= 375"),
            "The page is wider than a phone."
        );
        Assert.True(
            await page.EvaluateExpressionAsync<bool>(
                "document.querySelector('svg') != null && [...document.querySelectorAll('svg')].every(svg "
                    + "=> svg.getBoundingClientRect().height > 80 && "
                    + "svg.querySelector('g[clip-path] *') && !svg.innerHTML.includes('NaN'))"
            )
        );
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.CloseAsync();
        await browser.DisposeAsync();
        profile.Dispose();
    }
}
