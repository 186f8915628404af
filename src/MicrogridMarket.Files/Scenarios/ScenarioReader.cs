using MicrogridMarket.Files.Documents;
using MicrogridMarket.Files.TimeSeries;
using MicrogridMarket.Markets;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.Scenarios;

/// <param name="Scenario">With its series inlined and each count written out.</param>
/// <param name="Warnings">What the user should know, though the study can go ahead.</param>
/// <param name="InputPaths">The full paths of the files that results must not replace.</param>
internal sealed record LoadedScenario(
    Scenario Scenario,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> InputPaths
)
{
    /// <summary>False if its text leaves the version to the default.</summary>
    public bool HasVersion { get; init; } = true;

    /// <summary>The market's rules before any default that depends on the microgrids was filled in.</summary>
    public MarketRules? WrittenMarket { get; init; }

    /// <summary>For a command that plans one microgrid alone. It is null without a network.</summary>
    public string? NetworkIsIgnored =>
        Scenario.Network is null
            ? null
            : "A microgrid that is planned alone meets wholesale prices, so the network is left out.";

    /// <summary>The microgrid that <c>--microgrid</c> names, or the only one.</summary>
    public Participant Choose(string? name)
    {
        var names = Scenario.Microgrids.Select(microgrid => microgrid.Name);
        return name is null
            ? Scenario.Microgrids is [var only]
                ? only
                : throw new InputException(
                    $"The scenario has {Scenario.Microgrids.Count} microgrids, "
                        + "so choose one with --microgrid: "
                        + $"{string.Join(", ", names.Take(8))}{(Scenario.Microgrids.Count > 8 ? ", ..." : "")}"
                )
            : Scenario.Microgrids.FirstOrDefault(microgrid => microgrid.Name == name)
                ?? throw new InputException(
                    $"--microgrid {UserText.Quoted(name)}: there is no such microgrid; {UserText.Suggest(name, names)}"
                );
    }
}

internal static class ScenarioReader
{
    public const string VersionAdvice =
        "The scenario has no version, so it is version 1. With version: 2, units start and stop as prices "
        + "move, plans see 24 hours past midnight, and stores carry energy from day to day.";

    // It names a scenario that is given as text, whose lines would mean nothing to the user.
    private const string InlineSource = "scenario";

    /// <summary>
    /// Reads a scenario file, a folder's <c>scenario.yaml</c>, or JSON text in place of a path. Such text names its
    /// files from the working folder.
    /// </summary>
    /// <exception cref="InputException">It lists every problem.</exception>
    public static LoadedScenario Load(string path, IEnumerable<string>? overrides = null, Catalog? catalog = null) =>
        Open(path, catalog)(overrides);

    /// <summary>The same for several sets of overrides, reading each file once.</summary>
    public static Func<IEnumerable<string>?, LoadedScenario> Open(string path, Catalog? catalog = null)
    {
        if (path.StartsWith("{\"", StringComparison.Ordinal) || path == "{}")
        {
            var nearby = new SeriesFiles(folder: "");
            return overrides => WithAdvice(Parse(path, source: null, overrides, catalog, nearby));
        }

        if (Directory.Exists(path))
        {
            path = ((string[])["scenario.yaml", "scenario.yml", "scenario.json"])
                .Select(name => Path.Combine(path, name))
                .FirstOrDefault(File.Exists)
                ?? throw new InputException($"{path}: this folder has no scenario.yaml");
        }

        var notes = new List<string>();
        var folder = Path.GetDirectoryName(path) ?? "";
        var text = TextFile.Decode(TextFile.ReadBytes(path), path, notes.Add);
        var files = new SeriesFiles(folder);
        return overrides =>
        {
            var loaded = WithAdvice(Parse(text, path, overrides, catalog, files));
            return loaded with
            {
                Warnings = [.. notes, .. loaded.Warnings],
                InputPaths = [Path.GetFullPath(path), .. loaded.InputPaths],
            };
        };
    }

    /// <summary>Reads a scenario's text. Without <paramref name="files"/>, it opens no file.</summary>
    public static LoadedScenario Parse(
        string text,
        string? source,
        IEnumerable<string>? overrides = null,
        Catalog? catalog = null,
        SeriesFiles? files = null
    )
    {
        var problems = new Problems();
        var root = ReadTree(text, source, overrides);
        var scenario = Bind<Scenario>(root, catalog, files, problems);
        return Complete(scenario, new Place(root, "", problems), files?.Paths ?? []) with
        {
            HasVersion = root.Child("version") is not null,
        };
    }

    /// <summary>
    /// Checks a scenario that was built in code, and lays its series out over the periods. It is written and read back,
    /// so the same rules apply as to a file.
    /// </summary>
    /// <exception cref="InputException">It lists every problem.</exception>
    public static LoadedScenario FromCode(Scenario scenario, Catalog catalog)
    {
        var problems = new Problems();
        var root = JsonReader.Read(ScenarioWriter.ToJson(scenario, catalog), _ => new Origin(InlineSource, Line: 0));
        var bound = new PartBinder(catalog, files: null).BindPart(new Place(root, "", problems), typeof(Scenario));
        problems.ThrowIfAny();
        return Complete((Scenario)bound!, new Place(root, "", problems), inputPaths: []);
    }

    /// <summary>Reads what <see cref="ScenarioWriter"/> wrote.</summary>
    public static T FromJson<T>(string json, Catalog catalog)
        where T : MarketSetup =>
        Bind<T>(ReadTree(json, "scenario.json", overrides: null), catalog, files: null, new Problems());

    /// <summary>Reads a strategy or a bidding rule as a scenario would give it, from a command-line option.</summary>
    public static T ParseOption<T>(string text, string option, Catalog catalog)
        where T : ScenarioPart => BindOption<T>(OptionNode(text, option), option.TrimStart('-'), catalog);

    public static Node OptionNode(string text, string option)
    {
        var origin = new Origin(option, 0);
        return YamlReader.Read(text, _ => origin) ?? new Mapping(origin, []);
    }

    /// <summary>Reads a part that command-line options give.</summary>
    public static T BindOption<T>(Node node, string name, Catalog catalog)
        where T : ScenarioPart
    {
        var problems = new Problems();
        var part = new PartBinder(catalog, files: null).BindPart(new Place(node, name, problems), typeof(T));
        problems.ThrowIfAny();
        return (T)part!;
    }

    public static string ClippingWarning(MarketRules rules) =>
        $"Some of the grid's energy prices lie outside {rules.PriceFloor.Show()} to "
        + $"{rules.PriceCap.Show()}, and are clipped to market.price_floor and market.price_cap.";

    private static LoadedScenario Complete(Scenario written, Place root, IReadOnlyList<string> inputPaths)
    {
        var problems = root.Problems;
        NetworkDiagnosis.ProblemsOf(written).ToList().ForEach(root.Report);
        written.ProblemsOfAssets().ToList().ForEach(root.Report);
        problems.ThrowIfAny();
        var scenario = written.Expanded();
        if (ClipsPrices(scenario))
        {
            problems.Warn(ClippingWarning(scenario.Market));
        }

        return new LoadedScenario(scenario, problems.Warnings, inputPaths) { WrittenMarket = written.Market };
    }

    private static LoadedScenario WithAdvice(LoadedScenario loaded) =>
        loaded.HasVersion ? loaded : loaded with { Warnings = [VersionAdvice, .. loaded.Warnings] };

    private static Node ReadTree(string text, string? source, IEnumerable<string>? overrides)
    {
        var root =
            string.IsNullOrWhiteSpace(text) ? null
            : source is null ? JsonReader.Read(text, _ => new Origin(InlineSource, Line: 0))
            : source.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? JsonReader.Read(text, source)
            : YamlReader.Read(text, line => new Origin(source, line));
        if (root is not Mapping)
        {
            throw new InputException($"{source}: a scenario must be a mapping with the keys time and microgrids");
        }

        return (overrides ?? []).Aggregate(root, Overrides.Apply);
    }

    private static T Bind<T>(Node root, Catalog? catalog, SeriesFiles? files, Problems problems)
        where T : MarketSetup
    {
        var part = new PartBinder(catalog ?? Catalog.Default, files).BindPart(new Place(root, "", problems), typeof(T));
        problems.ThrowIfAny();
        return (T)part!;
    }

    private static bool ClipsPrices(Scenario scenario) =>
        scenario.Grid is { } grid
        && new[]
        {
            grid.DayAheadPrice.Forecast,
            grid.DayAheadPrice.Actual,
            grid.RealTimePrice?.Forecast,
            grid.RealTimePrice?.Actual,
        }
            .OfType<Series>()
            .SelectMany(prices =>
                scenario.Timeline.Whole.Map(t => Markets.GridOffer.At(grid, scenario.Market, t, prices[t], null))
            )
            .Any(offer => offer.WasClipped);
}
