using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Files.TimeSeries;

/// <summary>Past forecasts and outcomes, from which an empirical error is resampled.</summary>
internal sealed record FileHistory : FileSource
{
    [Key("The header of the column of past forecasts.")]
    public required string Forecast { get; init; }

    [Key("The header of the column of past outcomes.")]
    public required string Actual { get; init; }
}
