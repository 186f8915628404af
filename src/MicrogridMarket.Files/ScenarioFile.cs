using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Participants;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files;

/// <summary>Reads a scenario into objects that a program can change and run.</summary>
public static class ScenarioFile
{
    /// <summary>Reads a scenario with its series. Each <c>count</c> is written out as that many microgrids.</summary>
    /// <param name="path">A YAML or JSON file, or a folder with a <c>scenario.yaml</c>.</param>
    /// <param name="warn">Takes each warning, such as what was assumed about a file.</param>
    /// <param name="catalog">The kinds that it may name. The default is <see cref="Catalog.Default"/>.</param>
    /// <exception cref="InputException">It lists every problem.</exception>
    public static Scenario Load(string path, Action<string> warn, Catalog? catalog = null)
    {
        ArgumentNullException.ThrowIfNull(warn);
        var loaded = ScenarioReader.Load(path, overrides: null, catalog);
        foreach (var warning in loaded.Warnings)
        {
            warn(warning);
        }

        return loaded.Scenario;
    }
}
