using MicrogridMarket.Files.Scenarios;
using MicrogridMarket.Markets;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>
/// Carries a scenario. Between silos it travels as JSON with its series inlined, so a silo opens no file.
/// </summary>
[GenerateSerializer]
[Immutable]
[Alias("ScenarioParcel")]
internal sealed class ScenarioMessage
{
    [NonSerialized]
    private readonly MarketSetup? scenario;

    [NonSerialized]
    private readonly Catalog? sendersCatalog;

    [NonSerialized]
    private string? json;

    public ScenarioMessage(MarketSetup scenario, Catalog catalog)
    {
        this.scenario = scenario;
        sendersCatalog = catalog;
    }

    [Id(0)]
    internal string Json
    {
        get => json ??= ScenarioWriter.ToJson(scenario!, sendersCatalog!);
        set => json = value;
    }

    public T Open<T>(Catalog catalog)
        where T : MarketSetup => scenario as T ?? ScenarioReader.FromJson<T>(Json, catalog);
}
