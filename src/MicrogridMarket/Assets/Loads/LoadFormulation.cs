using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>A firm load has no variables. Shedding it is the microgrid's decision, in eq. (P2).</summary>
internal sealed class LoadFormulation : AssetFormulation
{
    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints) =>
        new([.. input.Select(demand => (Expression)(-demand))])
        {
            Demand = [.. input.Select(demand => (Expression)demand)],
            FirmLoad = input,
            UncontrolledPower = [.. input.Select(demand => -demand)],
        };
}
