namespace MicrogridMarket.Assets;

/// <summary>What a store carries from one period into the next.</summary>
/// <param name="StateOfCharge">In MWh.</param>
internal readonly record struct StorageState(double StateOfCharge)
{
    // States of charge that lie closer than this many MWh are the same.
    public const double Tolerance = 1e-6;

    public bool IsAt(StorageState other) => Math.Abs(StateOfCharge - other.StateOfCharge) < Tolerance;
}
