namespace MicrogridMarket.Assets;

/// <summary>Counts a battery's cycles a second time, by the three-point rule of ASTM E1049, section 5.4.4.</summary>
internal sealed class AgeingRule(Battery battery, CycleAgeing ageing, CheckContext context)
    : AssetRule<AgeingRule.Memory>(context)
{
    private readonly StoreRule store = new(battery, battery.MaxReserve, context);

    public override Memory InitialMemory() => new(store.InitialMemory(), [store.InitialEnergy], Counted: 0, Charged: 0);

    public override string? Check(in AssetConditions now, in AssetOutput output, ref Memory memory)
    {
        var points = memory.Points;
        var level = output.StateOfCharge ?? double.NaN;
        if (points is [.., var first, var second] && (second - first) * (level - second) >= 0)
        {
            points[^1] = level;
        }
        else
        {
            points.Add(level);
        }

        var counted = memory.Counted;
        while (points is [.., var a, var b, var c] && Math.Abs(c - b) >= Math.Abs(b - a))
        {
            // A range that holds the starting point is half a cycle, and any other is a whole one.
            var holdsStart = points.Count == 3;
            counted += (holdsStart ? 0.5 : 1) * CostOfCycle(a, b);
            points.RemoveRange(points.Count - 3, holdsStart ? 1 : 2);
        }

        var total = counted + (0.5 * points.Zip(points.Skip(1), CostOfCycle).Sum());
        var stored = memory.Store;
        var rule = store.Check(
            now.Period,
            now.Input,
            output with
            {
                Cost = output.Cost - (total - memory.Charged),
            },
            ref stored
        );
        memory = new Memory(stored, points, counted, total);
        return rule;
    }

    private double CostOfCycle(double from, double to) =>
        ageing.Cost * Math.Pow(Math.Abs(to - from) / battery.Capacity, ageing.Exponent);

    /// <param name="Store">That of the rule for any store.</param>
    /// <param name="Points">The turning points that are not yet counted.</param>
    /// <param name="Counted">The cost of the ranges that are.</param>
    /// <param name="Charged">The cost of all the path so far.</param>
    internal readonly record struct Memory(StoreRule.Memory Store, List<double> Points, double Counted, double Charged);
}
