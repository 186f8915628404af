using MicrogridMarket.Assets;
using MicrogridMarket.Microgrids;
using MicrogridMarket.Scenarios;
using MicrogridMarket.Uncertainty;
using MicrogridMarket.Vectors;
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

    /// <summary>Checks the next period of a pack of runs.</summary>
    /// <exception cref="ViolationException">A rule is broken.</exception>
    public void Period(
        in RunPack pack,
        in PositionPack position,
        ReadOnlySpan<ConditionsPack> conditions,
        ReadOnlySpan<OutputPack> outputs
    )
    {
        var verdict = new PackVerdict(Mask.First(pack.Count));
        for (var a = 0; a < rules.Length; a++)
        {
            rules[a].Check(pack, conditions[a].Input, outputs[a], ref verdict);
            if (outputs[a].IsOut.Any)
            {
                CheckOutage(microgrid.Assets[a], outputs[a], ref verdict);
            }

            if (verdict.Rule is not null)
            {
                throw AssetViolation(pack, verdict, a, outputs[a].Get(verdict.Lane));
            }
        }

        CheckElectricity(position, outputs, ref verdict);
        CheckHeat(position, outputs, ref verdict);
        CheckConnection(position, ref verdict);
        if (verdict.Rule is not null)
        {
            throw Violation(pack, verdict.Lane, "", verdict.Rule);
        }
    }

    /// <summary>The same where there is only one run.</summary>
    public void Period(int period, in PositionRecord position, double[] inputs, AssetOutput[] outputs) =>
        Period(
            new RunPack(period, index: 0, [position.Islanding]),
            new PositionPack(position),
            Array.ConvertAll(inputs, input => new ConditionsPack { Input = input }),
            Array.ConvertAll(outputs, output => new OutputPack(output))
        );

    private static void CheckOutage(Asset asset, in OutputPack output, ref PackVerdict verdict)
    {
        var standsStill = output.Power.IsEqualTo(0) & output.Heat.IsEqualTo(0) & output.Reserve.IsEqualTo(0);
        verdict.Forbid(
            output.IsOut & (asset is not Equipment { Outage: not null }),
            "it is out though it has no outage rate"
        );
        verdict.Forbid(output.IsOut & (!standsStill | output.On), "it runs during an outage");
    }

    private static void CheckHeat(in PositionPack position, ReadOnlySpan<OutputPack> outputs, ref PackVerdict verdict)
    {
        Pack heat = 0;
        Pack demand = 0;
        foreach (ref readonly var output in outputs)
        {
            heat += output.Heat;
            demand -= Pack.Where(output.Demand > 0, output.Heat, 0);
        }

        verdict.Forbid(
            (position.UnservedHeat < 0) | Exceeds(position.UnservedHeat, demand),
            "its unserved heat is not between 0 and its heat demand"
        );
        verdict.Forbid(
            (position.DumpedHeat < 0) | Differs(heat + position.UnservedHeat, position.DumpedHeat),
            "its heat does not balance"
        );
    }

    private void CheckElectricity(in PositionPack position, ReadOnlySpan<OutputPack> outputs, ref PackVerdict verdict)
    {
        Pack power = 0;
        Pack reserve = 0;
        Pack demand = 0;
        Pack generation = 0;
        foreach (ref readonly var output in outputs)
        {
            power += output.Power;
            reserve += output.Reserve;
            demand -= Pack.Where(output.Demand > 0, output.Power, 0);
            generation += Pack.Where(output.Power > 0, output.Power, output.Spilled);
        }

        var leavesBus = Pack.Where(position.Energy > 0, position.Energy / efficiency, position.Energy * efficiency);
        verdict.Forbid(
            (position.Unserved < 0) | Exceeds(position.Unserved, demand),
            "its unserved load is not between 0 and its demand"
        );
        verdict.Forbid(
            (position.Spilled < 0) | Exceeds(position.Spilled, generation),
            "its spill is not between 0 and its output"
        );
        verdict.Forbid(
            Differs(power + position.Unserved - position.Spilled, leavesBus),
            "its power does not balance its award"
        );
        verdict.Forbid(
            Exceeds(efficiency * reserve, position.Reserve) | Exceeds(efficiency * position.Reserve, reserve),
            "it does not hold the reserve that it sold"
        );
    }

    private void CheckConnection(in PositionPack position, ref PackVerdict verdict)
    {
        verdict.Forbid(
            position.IsCutOff & (Differs(position.Energy, 0) | Differs(position.Reserve, 0)),
            "it trades while its connection is out"
        );
        if (microgrid.ConnectionLimit is { } limit)
        {
            verdict.Forbid(
                Exceeds(-position.Energy, limit) | Exceeds(position.Energy + position.Reserve, limit),
                "its real-time award exceeds connection_limit"
            );
            verdict.Forbid(
                Exceeds(-position.DayAheadEnergy, limit)
                    | Exceeds(position.DayAheadEnergy + position.DayAheadReserve, limit),
                "its day-ahead award exceeds connection_limit"
            );
        }
    }

    private ViolationException AssetViolation(in RunPack pack, in PackVerdict verdict, int asset, in AssetOutput output)
    {
        var figures = $"power {output.Power.Show()} MW, reserve {output.Reserve.Show()} MW";
        return Violation(
            pack,
            verdict.Lane,
            $", asset '{microgrid.Assets[asset].Name}'",
            $"{verdict.Rule} ({figures})"
        );
    }

    private ViolationException Violation(in RunPack pack, int lane, string asset, string rule) =>
        ViolationException.At(
            firstRun + pack.First + lane,
            timeline,
            pack.Period,
            $"microgrid '{microgrid.Name}'{asset}",
            rule
        );
}
