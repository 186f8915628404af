namespace MicrogridMarket.Agents;

/// <summary>What a learning agent sees, and how far its actions reach.</summary>
internal sealed record AgentSettings
{
    /// <summary>How many periods after the present one it sees forecasts and awards for.</summary>
    public int ForecastPeriods { get; init; }

    /// <summary>How many periods back it sees prices and its own trades.</summary>
    public int PastPeriods { get; init; } = 1;

    /// <summary>The markup at an action of 1, as a fraction of cost.</summary>
    public double MaxMarkup { get; init; } = 1;

    /// <summary>
    /// The shift in a store's value at an action of 1, per MWh. Null stands for the mean size of the expected prices.
    /// </summary>
    public double? MaxValueShift { get; init; }
}

/// <summary>The names of an agent's actions and observations, in their order.</summary>
internal sealed record AgentLayout(string[] Actions, string[] Observations, double MaxValueShift);

/// <summary>What an agent is told between two periods.</summary>
/// <param name="Observations">By run, and then in the order of its layout.</param>
/// <param name="Profits">By run, the profit so far. Only the last period brings the storage adjustment.</param>
internal sealed record AgentView(float[] Observations, double[] Profits);
