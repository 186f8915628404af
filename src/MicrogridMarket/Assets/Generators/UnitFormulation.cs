using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// Unit commitment with start-up and shut-down variables: eq. (U1) to (U5). Output is counted above the minimum, which
/// keeps the linear relaxation tight. Rezaei et al. (2018) state the same rules, but their eq. 14 has the wrong sign,
/// and nothing links their start and stop flags to the commitment.
/// </summary>
internal sealed class UnitFormulation : AssetFormulation
{
    // The look-ahead's first output is kept to within this many MW, which the solver needs for rounding.
    private const double PowerTolerance = 1e-7;

    private readonly CommittedUnit unit;
    private readonly FormulationContext context;
    private readonly LinearModel model;
    private readonly Horizon horizon;
    private readonly InitialConditions initial;

    // These run on past the horizon, through the look-ahead's fixed commitment.
    private readonly Expression[] on;
    private readonly Expression[] startUp;
    private readonly Expression[] shutDown;

    public UnitFormulation(CommittedUnit unit, FormulationContext context)
    {
        this.unit = unit;
        this.context = context;
        model = context.Model;
        horizon = context.Horizon;
        initial = context.IsOut(-1)
            ? new InitialConditions(On: false, Power: 0, LockedPeriods: 0)
            : InitialConditions.Before(unit, context.Earlier, horizon.Hours);
        on = new Expression[horizon.Count + (context.Later?.On.Length ?? 0)];
        startUp = new Expression[on.Length];
        shutDown = new Expression[on.Length];
        AddCommitment();
    }

    /// <summary>The MW between its minimum and its maximum output.</summary>
    private double Range => unit.MaxPower - unit.MinPower;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var aboveMinimum = horizon.Map(_ => Range > 0 ? model.Variable(0, Range) : 0);
        var reserveLimit = Math.Min(unit.Reserve.Limit, Range);
        var reserve = horizon.Map(_ => reserveLimit > 0 ? model.Variable(0, reserveLimit) : 0);
        for (var t = 0; t < horizon.Count && Range > 0; t++)
        {
            // Eq. (U3): output and reserve share the range of a unit that is on.
            model.AtMost(aboveMinimum[t] + reserve[t], Range * on[t]);
            if (reserveLimit > 0 && reserveLimit < Range)
            {
                model.AtMost(reserve[t], reserveLimit * on[t]);
            }

            if (!context.IsOut(t) && (t > 0 || initial.Power is not null))
            {
                AddRampLimits(t, aboveMinimum);
            }
        }

        var next = horizon.Count;
        if (context.Later is { } later && Range > 0 && !context.IsOut(next))
        {
            var planned = later.On[0] ? later.Power[0] - unit.MinPower : 0;
            AddRampLimits(
                next,
                [.. aboveMinimum, model.Variable(Math.Max(0, planned - PowerTolerance), planned + PowerTolerance)]
            );
        }

        // Eq. (U5): the curves are written around the minimum output.
        var isQuadratic = Range > 0 && (unit.Cost.Quadratic > 0 || unit.Emission.Quadratic > 0);
        var square = horizon.Map(t => isQuadratic ? model.SquareOf(aboveMinimum[t], on[t], Range) : 0);
        if (model.WantsPasses && context.Later is null && !Enumerable.Range(-1, horizon.Count + 1).Any(context.IsOut))
        {
            var columns = new UnitPass.Columns(
                Slot.Of(on),
                Slot.Of(startUp),
                Slot.Of(aboveMinimum),
                Slot.Of(reserve),
                Slot.Of(square)
            );
            model.Passes.Add(new UnitPass(LimitsForPass(reserveLimit, isQuadratic), columns));
        }

        Expression Running(QuadraticCurve curve, int t)
        {
            var atMinimum = curve.At(unit.MinPower) * on[t];
            var linear = curve.SlopeAt(unit.MinPower) * aboveMinimum[t];
            return horizon.Hours * (atMinimum + linear + (curve.Quadratic * square[t]));
        }

        Expression Cost(int t)
        {
            var holding = horizon.Hours * unit.Reserve.Cost * reserve[t];
            return Running(unit.Cost, t) + holding + SwitchingCost(t);
        }

        return new AssetDispatch(horizon.Map(t => (unit.MinPower * on[t]) + aboveMinimum[t]))
        {
            Reserve = reserve,
            HoldsReserveOnlyWhileOn = true,
            CommittedCapacity = horizon.Map(t => unit.MaxPower * on[t]),
            Headroom = horizon.Map(t => (Range * on[t]) - aboveMinimum[t] - reserve[t]),
            On = on[..next],
            LaterCost = next < on.Length ? SwitchingCost(next) : 0,
            Cost = horizon.Map(Cost),
            Emission = horizon.Map(t => Running(unit.Emission, t)),
        };
    }

    /// <summary>
    /// Eq. (T6). Each MWh costs what it does on average in the shortest run, halfway up the unit's range.
    /// </summary>
    internal override AssetDispatch? AddQuickStart()
    {
        if (unit.MustRun || unit.StartUpHours > 0 || unit.MaxPower == 0)
        {
            return null;
        }

        var reach = Math.Clamp(unit.StartUpRamp ?? unit.MaxPower, unit.MinPower, unit.MaxPower);
        var power = horizon.Map(t => context.IsOut(t) ? 0 : model.Variable(0, reach));
        for (var t = 0; t < horizon.Count; t++)
        {
            model.AtMost(power[t], reach * (1 - on[t]));
        }

        var typical = (unit.MinPower + unit.MaxPower) / 2;
        var switching = (unit.StartUpCost + unit.ShutDownCost) / Math.Max(unit.MinUpHours, horizon.Hours);
        Expression[] AtAverage(double anHour) => horizon.Map(t => horizon.Hours * anHour / typical * power[t]);
        return new AssetDispatch(power)
        {
            Cost = AtAverage(unit.Cost.At(typical) + switching),
            Emission = AtAverage(unit.Emission.At(typical)),
        };
    }

    internal override string ForcedBy(int t)
    {
        string?[] causes =
        [
            unit.MustRun ? "must_run"
            : t < initial.LockedPeriods ? $"min_up_hours {unit.MinUpHours.Show()}"
            : null,
            unit.MinPower > 0 ? $"min_power {unit.MinPower.Show()}" : null,
            initial.Power > unit.MinPower && unit.RampDown is { } ramp
                ? $"ramp_down {ramp.Show()} from {initial.Power.Value.Show()} MW"
                : null,
            !unit.MustRun && unit.ShutDownRamp is { } last ? $"shut_down_ramp {last.Show()}" : null,
        ];
        return string.Join(", ", causes.OfType<string>());
    }

    private int Periods(double hours) => Math.Max(1, Timeline.WholePeriods(hours, horizon.Hours));

    /// <summary>The most MW by which a ramp lets the output change between two on periods.</summary>
    private double RunningStep(double? ramp) => Math.Min(Range, (ramp ?? double.PositiveInfinity) * horizon.Hours);

    /// <summary>The most MW above the minimum that a ramp allows in a first or a last on period.</summary>
    private double SwitchingStep(double? ramp) =>
        Math.Clamp((ramp ?? double.PositiveInfinity) - unit.MinPower, 0, Range);

    private UnitPass.Limits LimitsForPass(double reserveLimit, bool isQuadratic) =>
        new()
        {
            Before = initial,
            MinPower = unit.MinPower,
            Range = Range,
            Reserve = reserveLimit,
            RampUp = RunningStep(unit.RampUp),
            RampDown = RunningStep(unit.RampDown),
            StartUpRamp = SwitchingStep(unit.StartUpRamp),
            ShutDownRamp = SwitchingStep(unit.ShutDownRamp),
            MinUp = Math.Min(Periods(unit.MinUpHours), horizon.Count),
            MinDown = Math.Min(Periods(unit.MinDownHours), horizon.Count),
            IsQuadratic = isQuadratic,
        };

    private Expression SwitchingCost(int t) =>
        ((unit.MustRun ? 0 : unit.StartUpCost) * startUp[t]) + (unit.ShutDownCost * shutDown[t]);

    private void AddCommitment()
    {
        var minUp = Periods(unit.MinUpHours);
        var minDown = Periods(unit.MinDownHours);
        var notice = Timeline.WholePeriods(unit.StartUpHours, horizon.Hours);
        var lockedPeriods = initial.LockedPeriods;
        var historyStart = 0;
        for (var t = 0; t < on.Length; t++)
        {
            // An outage waives the minimum up and down times, up to and including the first period back in service.
            var followsOutage = context.IsOut(t) || context.IsOut(t - 1);
            if (followsOutage)
            {
                lockedPeriods = 0;
                historyStart = t + 1;
            }

            on[t] =
                context.IsOut(t) ? 0
                : unit.MustRun ? 1
                : t < lockedPeriods ? OnBefore(0)
                : t >= horizon.Count ? (context.Later!.On[t - horizon.Count] ? 1 : 0)
                : model.Binary();
            if (followsOutage)
            {
                startUp[t] = on[t];
            }
            else if (!unit.MustRun && t >= lockedPeriods && (t > 0 || initial.On is not null))
            {
                // Eq. (U1): start-ups less shut-downs are the change in the commitment.
                startUp[t] = model.Variable(0, 1);
                shutDown[t] = startUp[t] - on[t] + OnBefore(t);
                model.AtLeast(shutDown[t], 0);

                // Eq. (U2): the minimum up and down times.
                var recentStartUps = startUp[Math.Max(historyStart, t - minUp + 1)..(t + 1)];
                var recentShutDowns = shutDown[Math.Max(historyStart, t - minDown + 1)..(t + 1)];
                model.AtMost(Expression.Sum(recentStartUps), on[t]);
                model.AtMost(Expression.Sum(recentShutDowns), 1 - on[t]);
            }

            if (
                t < notice
                && !unit.MustRun
                && context.Announced is { } announced
                && !announced.On.ElementAtOrDefault(t)
            )
            {
                model.AtMost(startUp[t], 0);
            }
        }
    }

    private Expression OnBefore(int t) =>
        t > 0 ? on[t - 1]
        : initial.On == true ? 1
        : 0;

    /// <summary>
    /// Eq. (U4). A shut-down is a start-up seen backwards in time, so one pair of constraints serves both.
    /// </summary>
    private void AddRampLimits(int t, Expression[] aboveMinimum)
    {
        var before =
            t > 0 ? aboveMinimum[t - 1]
            : initial.On == true ? initial.Power!.Value - unit.MinPower
            : 0;
        var staysOn = on[t] - startUp[t];
        Limit(aboveMinimum[t], before, unit.RampUp, unit.StartUpRamp, startUp[t], on[t]);
        Limit(before, aboveMinimum[t], unit.RampDown, unit.ShutDownRamp, shutDown[t], OnBefore(t));

        void Limit(
            Expression high,
            Expression low,
            double? ramp,
            double? switchingRamp,
            Expression switches,
            Expression isOn
        )
        {
            var runningStep = RunningStep(ramp);
            var switchingStep = SwitchingStep(switchingRamp);
            if (runningStep < Range)
            {
                model.AtMost(high - low, (runningStep * staysOn) + (switchingStep * switches));
            }

            if (switchingStep < Range)
            {
                model.AtMost(high, (Range * isOn) - ((Range - switchingStep) * switches));
            }
        }
    }
}
