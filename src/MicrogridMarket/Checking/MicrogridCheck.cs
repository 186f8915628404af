using MicrogridMarket.Assets;
using MicrogridMarket.Markets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using static MicrogridMarket.Assets.Rounding;

namespace MicrogridMarket.Checking;

/// <summary>
/// Checks one microgrid's physics in consecutive runs, period by period: each asset by its rule, and then the balances.
/// </summary>
internal sealed class MicrogridCheck(
    Timeline timeline,
    Microgrid microgrid,
    int firstRun,
    int runs,
    Func<int, RunDraws>?[]? draws = null
)
{
    private readonly double efficiency = microgrid.Transformer?.Efficiency ?? 1;
    private readonly RuleRuns[] rules =
    [
        .. microgrid.Assets.Select(
            (asset, a) => asset.CreateRule(new CheckContext(timeline)).StartRuns(runs, draws?[a])
        ),
    ];

    /// <exception cref="ViolationException">A rule is broken.</exception>
    public void Period(
        int run,
        int period,
        in PositionRecord position,
        ReadOnlySpan<double> inputs,
        ReadOnlySpan<AssetOutput> outputs
    )
    {
        var totals = default(Totals);
        for (var a = 0; a < rules.Length; a++)
        {
            ref readonly var output = ref outputs[a];
            var rule = rules[a].Check(run, period, inputs[a], output)
                ?? (output.IsOut ? CheckOutage(microgrid.Assets[a], output) : null);
            if (rule is not null)
            {
                var figures = $"power {output.Power.Show()} MW, reserve {output.Reserve.Show()} MW";
                throw Violation(run, period, $", asset '{microgrid.Assets[a].Name}'", $"{rule} ({figures})");
            }

            totals.Add(output);
        }

        if (
            (CheckElectricity(position, totals) ?? CheckHeat(position, totals) ?? CheckConnection(position)) is
            { } broken
        )
        {
            throw Violation(run, period, "", broken);
        }
    }

    private static string? CheckOutage(Asset asset, in AssetOutput output) =>
        asset is not Equipment { Outage: not null } ? "it is out though it has no outage rate"
        : output.Power != 0 || output.Heat != 0 || output.Reserve != 0 || output.On == true ? "it runs during an outage"
        : null;

    private static string? CheckHeat(in PositionRecord position, in Totals totals) =>
        position.UnservedHeat < 0 || Exceeds(position.UnservedHeat, totals.HeatDemand)
            ? "its unserved heat is not between 0 and its heat demand"
        : position.DumpedHeat < 0 || Differs(totals.Heat + position.UnservedHeat, position.DumpedHeat)
            ? "its heat does not balance"
        : null;

    private string? CheckElectricity(in PositionRecord position, in Totals totals)
    {
        var award = position.RealTime;
        var leavesBus = award.Energy > 0 ? award.Energy / efficiency : award.Energy * efficiency;
        var reserveDiffers =
            Exceeds(efficiency * totals.Reserve, award.Reserve) || Exceeds(efficiency * award.Reserve, totals.Reserve);
        return position.Unserved < 0 || Exceeds(position.Unserved, totals.Demand)
                ? "its unserved load is not between 0 and its demand"
            : position.Spilled < 0 || Exceeds(position.Spilled, totals.Generation)
                ? "its spill is not between 0 and its output"
            : Differs(totals.Power + position.Unserved - position.Spilled, leavesBus)
                ? "its power does not balance its award"
            : reserveDiffers ? "it does not hold the reserve that it sold"
            : null;
    }

    private string? CheckConnection(in PositionRecord position) =>
        position.Islanding.IsCutOff && (Differs(position.RealTime.Energy, 0) || Differs(position.RealTime.Reserve, 0))
            ? "it trades while its connection is out"
        : IsBeyondConnection(position.RealTime) ? "its real-time award exceeds connection_limit"
        : IsBeyondConnection(position.DayAhead) ? "its day-ahead award exceeds connection_limit"
        : null;

    private bool IsBeyondConnection(in Award award) =>
        microgrid.ConnectionLimit is { } limit
        && (Exceeds(-award.Energy, limit) || Exceeds(award.Energy + award.Reserve, limit));

    private ViolationException Violation(int run, int period, string asset, string rule) =>
        ViolationException.At(firstRun + run, timeline, period, $"microgrid '{microgrid.Name}'{asset}", rule);

    /// <summary>Sums over a microgrid's assets, in MW.</summary>
    private struct Totals
    {
        public double Power;
        public double Reserve;
        public double Demand;
        public double Generation;
        public double Heat;
        public double HeatDemand;

        public void Add(in AssetOutput output)
        {
            Power += output.Power;
            Reserve += output.Reserve;
            Demand += output.Demand > 0 ? -output.Power : 0;
            Generation += output.Power > 0 ? output.Power : output.Spilled;
            Heat += output.Heat;
            HeatDemand += output.Demand > 0 ? -output.Heat : 0;
        }
    }
}
