using MicrogridMarket.Cluster.Grains;
using MicrogridMarket.Participants;

namespace MicrogridMarket.Cluster.Messages;

/// <summary>What a study's grains are told. The operator gets no microgrid, and each microgrid gets no other.</summary>
internal sealed class StudyMessages(Scenario scenario, Catalog catalog)
{
    /// <summary>The start of the key of each of its grains.</summary>
    public string Id { get; } = Lane.NewId();

    public ScenarioMessage ForOperator { get; } = new(scenario.WithoutMicrogrids(), catalog);

    public ScenarioMessage[] ForMicrogrids { get; } =
    [
        .. scenario.Microgrids.Select(microgrid => new ScenarioMessage(
            scenario with
            {
                Microgrids = [microgrid],
            },
            catalog
        )),
    ];
}
