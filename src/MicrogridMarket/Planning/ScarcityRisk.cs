using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;

namespace MicrogridMarket.Planning;

/// <summary>
/// Finds how much energy each store may need, so that no load is shed later in the study: eq. (V5). It uses samples of
/// the errors and outages with seeds of their own, in which all other plant runs flat out.
/// </summary>
internal static class ScarcityRisk
{
    // The number of samples falls with the study's length, to keep about this many values.
    private const int SampleValues = 200_000;
    private const int MinSamples = 20;
    private const int MaxSamples = 200;

    /// <summary>
    /// The most net MW that a microgrid could sell without those stores, by sample and then by period.
    /// </summary>
    public static double[][] MarginsAtConnection(MarketSetup setup, Microgrid microgrid)
    {
        var margins = Margins(setup, microgrid, FirmElectricity);
        var (connection, _) = ImportLimits(setup, microgrid, margins.Length);
        return
        [
            .. margins.Zip(connection, (sample, limits) =>
                sample.Zip(limits, (margin, limit) => Math.Clamp(margin, -limit, limit)).ToArray()
            ),
        ];
    }

    /// <summary>
    /// For each asset, the <see cref="NeededLevels"/> of period after period. They are empty if it has no risk.
    /// </summary>
    public static double[][] NeededEnergy(MarketSetup setup, Microgrid microgrid, StudyOutlook? outlook)
    {
        var electricity = new Lazy<double[][]>(() => ElectricMargins(setup, microgrid, outlook));
        var heat = new Lazy<double[][]>(() => Margins(setup, microgrid, conversion => conversion.Heat));
        double[] LevelsOf(Asset asset)
        {
            if (asset is not IStore { Cycle: Cycle.Study, Rating: { DeliverableEnergy: > 0 } rating })
            {
                return [];
            }

            var alike = microgrid.Assets.Where(other => other.Conversion == asset.Conversion).OfType<IStore>();
            var share =
                rating.DeliverableEnergy
                / alike.Where(store => store.Cycle == Cycle.Study).Sum(store => store.Rating.DeliverableEnergy);
            var margins = asset.Conversion.Heat > 0 ? heat.Value : electricity.Value;
            var needs = Array.ConvertAll(margins, sample => NeededIn(sample, share, rating, setup.Timeline.Hours));

            // A need that is the same in every sample is no risk, since the plan has allowed for it.
            return Array.TrueForAll(needs, need => need.SequenceEqual(needs[0]))
                ? []
                :
                [
                    .. setup
                        .Timeline.Whole.Map(t => NeededLevels.Of(needs.Select(need => need[t])))
                        .SelectMany(levels => levels),
                ];
        }

        return [.. microgrid.Assets.Select(LevelsOf)];
    }

    /// <summary>
    /// Eq. (V5): the state of charge after each period that covers a store's share of all later shortages.
    /// </summary>
    private static double[] NeededIn(double[] margins, double share, StoreRating store, double hours)
    {
        var needed = new double[margins.Length];
        needed[^1] = store.Min;
        for (var t = margins.Length - 1; t > 0; t--)
        {
            var charge = Math.Clamp(share * margins[t], -store.MaxDischarge, store.MaxCharge);
            var stored = hours * (charge > 0 ? charge * store.ChargeEfficiency : charge / store.DischargeEfficiency);
            needed[t - 1] = Math.Clamp(needed[t] - stored, store.Min, store.Max);
        }

        return needed;
    }

    /// <summary>Its share of the whole system's margin, unless its own connection leaves less.</summary>
    private static double[][] ElectricMargins(MarketSetup setup, Microgrid microgrid, StudyOutlook? outlook)
    {
        if (setup.Grid is { NeverRunsShort: true } && microgrid is { ConnectionLimit: null, Outage: null })
        {
            return [];
        }

        var own = Margins(setup, microgrid, FirmElectricity);
        var system = outlook is { Total.Margins.Length: > 0 } ? outlook.Total.Margins : own;
        var share = outlook?.Share ?? 1;
        var (connection, feeder) = ImportLimits(setup, microgrid, own.Length);
        double[] MarginsIn(int k) =>
            setup.Timeline.Whole.Map(t =>
                Math.Min(own[k][t] + connection[k][t], share * (system[k][t] + feeder[k][t]))
            );
        return [.. Enumerable.Range(0, own.Length).Select(MarginsIn)];
    }

    /// <summary>
    /// The MW that its connection and the feeder can bring in, by sample of their outages and then by period.
    /// </summary>
    private static (double[][] Connection, double[][] Feeder) ImportLimits(
        MarketSetup setup,
        Microgrid microgrid,
        int samples
    )
    {
        var periods = setup.Timeline.Count;
        var draws = new IslandDraws(setup, microgrid, firstRun: 0, samples, isForPlanning: true);
        double[][] connection = [.. Enumerable.Range(0, samples).Select(_ => new double[periods])];
        double[][] feeder = [.. Enumerable.Range(0, samples).Select(_ => new double[periods])];
        for (var t = 0; t < periods; t++)
        {
            draws.Advance();
            var importLimit = setup.ForecastOffer(t).ImportLimit;
            for (var k = 0; k < samples; k++)
            {
                connection[k][t] = draws.IsCutOff(k) ? 0 : microgrid.ConnectionLimit ?? double.PositiveInfinity;
                feeder[k][t] = draws.IsFeederOut(k) ? 0 : importLimit;
            }
        }

        return (connection, feeder);
    }

    /// <summary>A heat pump is taken to stop in a shortage.</summary>
    private static double FirmElectricity(ConversionFactors conversion) => Math.Max(0, conversion.Power);

    /// <summary>The plant's available MW less the demand, in electricity or in heat.</summary>
    private static double[][] Margins(MarketSetup setup, Microgrid microgrid, Func<ConversionFactors, double> carrier)
    {
        var periods = setup.Timeline.Count;
        var samples = Math.Clamp(SampleValues / periods, MinSamples, MaxSamples);
        var draws = AssetDraws.ForPlanning(setup, microgrid, samples);
        double[][] margins = [.. Enumerable.Range(0, samples).Select(_ => new double[periods])];
        for (var t = 0; t < periods; t++)
        {
            draws.Advance();
            foreach (var (a, asset) in microgrid.Assets.Index())
            {
                var factor = carrier(asset.Conversion);
                for (var k = 0; k < samples; k++)
                {
                    margins[k][t] += draws.IsOut(a, k) ? 0 : factor * asset.FirmOutput(draws[a, k]);
                }
            }
        }

        return margins;
    }
}
