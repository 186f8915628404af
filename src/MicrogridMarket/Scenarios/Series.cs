namespace MicrogridMarket.Scenarios;

/// <summary>A value for each period of the study.</summary>
internal sealed class Series
{
    private readonly double[] values;

    private Series(double[] values) => this.values = values;

    /// <summary>One value for each period, or a single one for them all.</summary>
    public IReadOnlyList<double> Values => values;

    public double this[int period] => values[values.Length == 1 ? 0 : period];

    public static implicit operator Series(double constant) => new([constant]);

    public static Series Of(IEnumerable<double> byPeriod) => new([.. byPeriod]);

    public double[] Over(Horizon horizon) => horizon.Map(t => this[horizon.First + t]);
}
