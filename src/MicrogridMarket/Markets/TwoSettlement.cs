namespace MicrogridMarket.Markets;

/// <summary>
/// Settles each product twice: the day-ahead award at the day-ahead price, and the change from it at the real-time
/// price. The participants' side comes from their awards, and the operator's side from the feeder's flows. So the
/// checker's test that both agree is a real one.
/// </summary>
internal static class TwoSettlement
{
    public static OperatorIncome Settle(in SettlementPeriod period, Span<Payment> payments)
    {
        var hours = period.Hours;
        var penalty = period.Rules.DeviationPenalty;
        var dayAhead = period.DayAhead.Clearing;
        var realTime = period.RealTime.Clearing;
        var totalDeviation = 0.0;
        var totalUplift = 0.0;
        var marginOnIndividualPrices = 0.0;
        for (var i = 0; i < payments.Length; i++)
        {
            // Eq. (M1).
            ref readonly var forward = ref period.DayAhead.Results[i];
            ref readonly var spot = ref period.RealTime.Results[i];
            var forwardPrice = forward.EnergyPrice.GetValueOrDefault();
            var spotPrice = spot.EnergyPrice.GetValueOrDefault();
            var deviation = spot.Award.Energy - forward.Award.Energy;
            payments[i] = new Payment(
                DayAheadEnergy: (hours * forward.Award.Energy * forwardPrice) + (hours * forward.Uplift),
                RealTimeEnergy: (hours * deviation * spotPrice) + (hours * spot.Uplift),
                Reserve: hours
                    * Amount(forward.Award.Reserve, forward.ReservePrice, spot.Award.Reserve, spot.ReservePrice),
                DeviationPenalty: hours * penalty * Math.Abs(deviation)
            );

            totalDeviation += Math.Abs(deviation);
            totalUplift += forward.Uplift + spot.Uplift;
            marginOnIndividualPrices += Amount(
                forward.Award.Energy,
                dayAhead.EnergyPrice.GetValueOrDefault() - forwardPrice,
                spot.Award.Energy,
                realTime.EnergyPrice.GetValueOrDefault() - spotPrice
            );
            marginOnIndividualPrices += Amount(
                forward.Award.Reserve,
                dayAhead.ReservePrice - forward.ReservePrice,
                spot.Award.Reserve,
                realTime.ReservePrice - spot.ReservePrice
            );
        }

        // Eq. (M2).
        var soldImport = Amount(
            dayAhead.GridImport,
            dayAhead.EnergyPrice.GetValueOrDefault(),
            realTime.GridImport,
            realTime.EnergyPrice.GetValueOrDefault()
        );
        var boughtForGrid = Amount(
            dayAhead.GridReserve,
            dayAhead.ReservePrice,
            realTime.GridReserve,
            realTime.ReservePrice
        );
        var rent = soldImport - boughtForGrid - period.GridPayment + marginOnIndividualPrices;
        var requirement = period.Rules.ReserveRequirement[period.Period];
        var localReserve = Amount(
            requirement - dayAhead.ReserveShortfall,
            dayAhead.ReservePrice,
            requirement - realTime.ReserveShortfall,
            realTime.ReservePrice
        );
        return new OperatorIncome(
            hours * rent,
            hours * (rent + (penalty * totalDeviation) - localReserve - totalUplift)
        );
    }

    /// <summary>The money for a quantity that was agreed day-ahead, and for the change to its final value.</summary>
    public static double Amount(double forward, double forwardPrice, double final, double finalPrice) =>
        (forward * forwardPrice) + ((final - forward) * finalPrice);
}
