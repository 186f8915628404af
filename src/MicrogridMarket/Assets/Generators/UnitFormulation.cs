using MicrogridMarket.Scenarios;
using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets.Generators;

/// <summary>
/// Unit commitment with start and stop variables, and output counted above the minimum, which keeps the relaxation
/// tight. Rezaei et al. (2018) state the same rules, but their eq. 14 has the wrong sign and nothing links their
/// start and stop flags to the state.
/// </summary>
internal sealed class UnitFormulation : AssetFormulation
{
    private readonly CommittedUnit unit;
    private readonly LinearModel model;
    private readonly Horizon horizon;
    private readonly InitialConditions history;
    private readonly Func<int, bool> isOut;
    private readonly Expression[] on;
    private readonly Expression[] start;
    private readonly Expression[] stop;

    public UnitFormulation(CommittedUnit unit, FormulationContext scope)
    {
        (this.unit, model, horizon, isOut) = (unit, scope.Model, scope.Horizon, scope.IsOut);
        history = isOut(-1) ? new InitialConditions(false, 0, 0) : InitialConditions.Before(unit, scope.Earlier, horizon.Hours);
        (on, start, stop) = (new Expression[horizon.Count], new Expression[horizon.Count], new Expression[horizon.Count]);
        var up = Math.Max(1, InitialConditions.WholePeriods(unit.MinUpHours, horizon.Hours));
        var down = Math.Max(1, InitialConditions.WholePeriods(unit.MinDownHours, horizon.Hours));

        // An outage wipes the history. Starts and stops bind only from `since`, which is after the first period back.
        var (locked, since) = (history.Locked, 0);
        for (var t = 0; t < horizon.Count; t++)
        {
            (locked, since) = isOut(t) || isOut(t - 1) ? (0, t + 1) : (locked, since);
            on[t] = isOut(t) ? 0 : unit.MustRun ? 1 : t < locked ? (history.On == true ? 1 : 0) : model.Binary();
            if (since > t)
            {
                start[t] = on[t];
            }
            else if (!unit.MustRun && t >= locked && (t > 0 || history.On is not null))
            {
                start[t] = model.Variable(0, 1);
                stop[t] = start[t] - on[t] + OnBefore(t);
                model.AtLeast(stop[t], 0);
                model.AtMost(Expression.Sum(start[Math.Max(since, t - up + 1)..(t + 1)]), on[t]);
                model.AtMost(Expression.Sum(stop[Math.Max(since, t - down + 1)..(t + 1)]), 1 - on[t]);
            }
        }
    }

    private double Range => unit.MaxPower - unit.MinPower;

    public override AssetDispatch AddDispatch(double[] input, SoftConstraints softConstraints)
    {
        var above = horizon.Map(_ => Range > 0 ? model.Variable(0, Range) : 0);
        var mostReserve = Math.Min(unit.Reserve.Most, Range);
        var reserve = horizon.Map(_ => mostReserve > 0 ? model.Variable(0, mostReserve) : 0);
        for (var t = 0; t < horizon.Count && Range > 0; t++)
        {
            model.AtMost(above[t] + reserve[t], Range * on[t]);
            if (mostReserve > 0 && mostReserve < Range)
            {
                model.AtMost(reserve[t], mostReserve * on[t]);
            }

            if (!isOut(t) && (t > 0 || history.Power is not null))
            {
                LimitRamps(t, t > 0 ? above[t - 1] : history.On == true ? history.Power!.Value - unit.MinPower : 0, above[t]);
            }
        }

        var isCurved = Range > 0 && (unit.Cost.Quadratic > 0 || unit.Emission.Quadratic > 0);
        var square = horizon.Map(t => isCurved ? model.SquareOf(above[t], on[t], Range) : 0);
        Expression Along(QuadraticCurve curve, int t) => horizon.Hours
            * ((curve.At(unit.MinPower) * on[t]) + (curve.SlopeAt(unit.MinPower) * above[t]) + (curve.Quadratic * square[t]));

        return new AssetDispatch(horizon.Map(t => (unit.MinPower * on[t]) + above[t]))
        {
            Reserve = reserve,
            CommittedCapacity = horizon.Map(t => unit.MaxPower * on[t]),
            Headroom = horizon.Map(t => (Range * on[t]) - above[t] - reserve[t]),
            On = on,
            Cost = horizon.Map(t => Along(unit.Cost, t) + (horizon.Hours * unit.Reserve.Cost * reserve[t])
                + ((unit.MustRun ? 0 : unit.StartUpCost) * start[t]) + (unit.ShutDownCost * stop[t])),
            Emission = horizon.Map(t => Along(unit.Emission, t)),
        };
    }

    public override string ForcedBy(int t) => string.Join(", ", new[]
    {
        unit.MustRun ? "must_run" : t < history.Locked ? $"min_up_hours {unit.MinUpHours.Show()}" : null,
        unit.MinPower > 0 ? $"min_power {unit.MinPower.Show()}" : null,
        history.Power > unit.MinPower && unit.RampDown is { } ramp ? $"ramp_down {ramp.Show()} from {history.Power.Value.Show()} MW" : null,
        !unit.MustRun && unit.ShutDownRamp is { } last ? $"shut_down_ramp {last.Show()}" : null,
    }.OfType<string>());

    private Expression OnBefore(int t) => t > 0 ? on[t - 1] : history.On == true ? 1 : 0;

    private void LimitRamps(int t, Expression before, Expression now)
    {
        var staysOn = on[t] - start[t];
        Limit(now, before, unit.RampUp, unit.StartUpRamp, start[t], on[t]);
        Limit(before, now, unit.RampDown, unit.ShutDownRamp, stop[t], OnBefore(t));

        // A stop is a start seen backwards in time, so one rule serves both.
        void Limit(Expression high, Expression low, double? ramp, double? edgeRamp, Expression switches, Expression isOn)
        {
            var step = Math.Min(Range, (ramp ?? double.PositiveInfinity) * horizon.Hours);
            var edge = Math.Clamp((edgeRamp ?? double.PositiveInfinity) - unit.MinPower, 0, Range);
            if (step < Range)
            {
                model.AtMost(high - low, (step * staysOn) + (edge * switches));
            }

            if (edge < Range)
            {
                model.AtMost(high, (Range * isOn) - ((Range - edge) * switches));
            }
        }
    }
}
