using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// A store's best dispatch at given prices, if it holds no reserve. Each period starts from full discharge, and has
/// options that keep more energy at a cost: to discharge less, and then to charge. The least cost of any state of
/// charge takes the cheapest options so far. So the lower limit forces the cheapest ones, and the upper limit rules out
/// the dearest, for good.
/// </summary>
/// <param name="store">Its limits and its efficiencies.</param>
/// <param name="initial">MWh before the first period.</param>
/// <param name="hours">The length of a period.</param>
/// <param name="columns">Its quantities in the model.</param>
internal sealed class StorePass(Store store, double initial, double hours, StorePass.Columns columns) : IExactPass
{
    // A limit may be missed by this many MWh, for rounding.
    private const double Tolerance = 1e-10;

    private readonly double retention = store.Retention(hours);

    public bool TryMinimise(double[] costs, ColumnBounds bounds, double[] values)
    {
        var periods = columns.Charge.Length;
        var options = new Options(periods) { Lowest = initial };
        for (var t = 0; t < periods; t++)
        {
            options.SelfDischarge(retention, store.MinEnergy);
            AddOptions(t, costs, bounds, options);
            var isOpenEnd = t == periods - 1 && columns.End is not null;
            var lower = isOpenEnd ? store.MinEnergy : columns.StateOfCharge[t].LowerIn(bounds);
            var upper = isOpenEnd ? store.Capacity : columns.StateOfCharge[t].UpperIn(bounds);
            options.TakeUpTo(lower, highestPrice: double.PositiveInfinity);
            options.DropAbove(upper);
            if (options.Lowest < lower - Tolerance || options.Lowest > upper + Tolerance)
            {
                return false;
            }
        }

        // Eq. (S5): below its target, a MWh more saves the penalty on a deficit.
        if (columns.End is { } end)
        {
            options.TakeUpTo(end.Target, highestPrice: end.Deficit.CostIn(costs));
            options.TakeUpTo(store.Capacity, highestPrice: -end.Surplus.CostIn(costs));
            end.Deficit.Set(values, Math.Max(0, end.Target - options.Lowest));
            end.Surplus.Set(values, Math.Max(0, options.Lowest - end.Target));
        }

        Write(options, bounds, values);
        return true;
    }

    private void AddOptions(int t, double[] costs, ColumnBounds bounds, Options options)
    {
        var maxDischarge = columns.Discharge[t].UpperIn(bounds);
        var maxCharge = columns.Charge[t].UpperIn(bounds);
        var drawn = hours * maxDischarge / store.DischargeEfficiency;
        var added = hours * maxCharge * store.ChargeEfficiency;
        var toKeep = -columns.Discharge[t].CostIn(costs) * store.DischargeEfficiency / hours;
        var toCharge = columns.Charge[t].CostIn(costs) / store.ChargeEfficiency / hours;

        // At a negative price, losses can pay. The relaxation of eq. (S4) then moves both flows together.
        if (toCharge < toKeep && drawn > 0 && added > 0)
        {
            var price = ((toKeep * drawn) + (toCharge * added)) / (drawn + added);
            options.Add(new Option(t, Kept: 1, Charged: 1, drawn + added, price));
        }
        else
        {
            options.Add(new Option(t, Kept: 1, Charged: 0, drawn, toKeep));
            options.Add(new Option(t, Kept: 0, Charged: 1, added, toCharge));
        }

        options.Lowest -= drawn;
    }

    private void Write(Options options, ColumnBounds bounds, double[] values)
    {
        var stateOfCharge = initial;
        for (var t = 0; t < columns.Charge.Length; t++)
        {
            var charge = options.Charged[t] * columns.Charge[t].UpperIn(bounds);
            var discharge = (1 - options.Kept[t]) * columns.Discharge[t].UpperIn(bounds);
            stateOfCharge =
                (retention * stateOfCharge)
                + ((1 - retention) * store.MinEnergy)
                + (hours * ((charge * store.ChargeEfficiency) - (discharge / store.DischargeEfficiency)));
            columns.Charge[t].Set(values, charge);
            columns.Discharge[t].Set(values, discharge);
            columns.StateOfCharge[t].Set(values, stateOfCharge);
        }
    }

    /// <summary>Its quantities in the model, by period.</summary>
    internal sealed record Columns(Slot[] Charge, Slot[] Discharge, Slot[] StateOfCharge, OpenEnd? End);

    /// <summary>The last state of charge, as a target in MWh and the ways to miss it.</summary>
    internal sealed record OpenEnd(double Target, Slot Deficit, Slot Surplus);

    /// <summary>A way to have more energy in store.</summary>
    /// <param name="Period">When.</param>
    /// <param name="Kept">The share of that period's full discharge that it would keep.</param>
    /// <param name="Charged">The share of its full charge that it would take.</param>
    /// <param name="Energy">The MWh that would be left of that now.</param>
    /// <param name="Price">Per MWh of those.</param>
    private readonly record struct Option(int Period, double Kept, double Charged, double Energy, double Price)
    {
        public Option Share(double share) => new(Period, share * Kept, share * Charged, share * Energy, Price);
    }

    /// <summary>The options that are still open, cheapest first, and what has been taken of the others.</summary>
    private sealed class Options(int periods)
    {
        private readonly Option[] open = new Option[2 * periods];
        private int first;
        private int end;

        /// <summary>The state of charge if no open option is taken.</summary>
        public double Lowest { get; set; }

        /// <summary>By period, the sums of <see cref="Option.Kept"/> and <see cref="Option.Charged"/> taken.</summary>
        public double[] Kept { get; } = new double[periods];

        public double[] Charged { get; } = new double[periods];

        public void Add(Option option)
        {
            if (option.Energy <= 0)
            {
                return;
            }

            var place = end++;
            for (; place > first && open[place - 1].Price > option.Price; place--)
            {
                open[place] = open[place - 1];
            }

            open[place] = option;
        }

        public void SelfDischarge(double retention, double minEnergy)
        {
            Lowest = (retention * Lowest) + ((1 - retention) * minEnergy);
            for (var k = first; k < end && retention < 1; k++)
            {
                open[k] = open[k] with { Energy = retention * open[k].Energy, Price = open[k].Price / retention };
            }
        }

        /// <summary>Takes the cheapest options until a state of charge is reached, or they cost too much.</summary>
        public void TakeUpTo(double stateOfCharge, double highestPrice)
        {
            for (; first < end && Lowest < stateOfCharge && open[first].Price < highestPrice; first++)
            {
                var option = open[first];
                var share = Math.Min(1, (stateOfCharge - Lowest) / option.Energy);
                Kept[option.Period] += share * option.Kept;
                Charged[option.Period] += share * option.Charged;
                Lowest += share * option.Energy;
                if (share < 1)
                {
                    open[first] = option.Share(1 - share);
                    return;
                }
            }
        }

        /// <summary>Rules out the dearest options, as far as they would pass a state of charge.</summary>
        public void DropAbove(double stateOfCharge)
        {
            var room = stateOfCharge - Lowest;
            for (var k = first; k < end; k++)
            {
                if (open[k].Energy >= room)
                {
                    open[k] = open[k].Share(room / open[k].Energy);
                    end = room > 0 ? k + 1 : k;
                    return;
                }

                room -= open[k].Energy;
            }
        }
    }
}
