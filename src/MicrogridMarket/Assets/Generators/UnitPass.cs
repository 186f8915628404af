using MicrogridMarket.Solving;

namespace MicrogridMarket.Assets;

/// <summary>
/// A unit's best commitment and output at given prices, by dynamic programming over its status, the time that it has
/// had it, and its output. The costs are convex and piecewise linear in the output. So some optimum uses only outputs
/// that lie whole ramps away from a kink or a limit: Guan, Pan and Zhou (2018), doi:10.1080/24725854.2018.1458174.
/// Outputs are in MW above the minimum.
/// </summary>
internal sealed class UnitPass(UnitPass.Limits limits, UnitPass.Columns columns) : IExactPass
{
    // With more levels of output than this, or more states, the solver is as quick.
    private const int MaxLevels = 40;
    private const int MaxStates = 400;

    // Outputs that differ by no more than this many MW are the same.
    private const double Tolerance = 1e-10;

    // The state before the first period.
    private const int Initial = -1;

    // The outputs that it may choose, rising. It is empty if they are too many.
    private double[] Levels => field ??= FindLevels();

    // The states are: off for 1 to MinDown or more periods; then on for 1 to MinUp or more periods, at each level.
    private int States => limits.MinDown + (limits.MinUp * Levels.Length);

    public bool TryMinimise(double[] costs, ColumnBounds bounds, double[] values)
    {
        if (Levels.Length == 0 || States > MaxStates)
        {
            return false;
        }

        var periods = columns.On.Length;
        var previous = new int[periods * States];
        var before = new double[States];
        var after = new double[States];
        for (var t = 0; t < periods; t++)
        {
            var stage = new Stage(after, previous.AsSpan(t * States, States));
            Array.Fill(after, double.PositiveInfinity);
            if (t == 0)
            {
                LeaveInitialState(stage, columns.StartUp[0].CostIn(costs));
            }
            else
            {
                Advance(before, stage, columns.StartUp[t].CostIn(costs));
            }

            AddCostsOfPeriod(t, costs, bounds, after);
            (before, after) = (after, before);
        }

        var state = 0;
        for (var other = 1; other < before.Length; other++)
        {
            state = before[other] < before[state] ? other : state;
        }

        var isFeasible = double.IsFinite(before[state]);
        for (var t = periods - 1; t >= 0 && isFeasible; t--)
        {
            var earlier = previous[(t * States) + state];
            var wasOn = t > 0 ? earlier >= limits.MinDown : limits.Before.On == true;
            Write(t, state, wasOn, costs, values);
            state = earlier;
        }

        return isFeasible;
    }

    private int Off(int periods) => Math.Min(periods, limits.MinDown) - 1;

    private int On(int periods, int level) =>
        limits.MinDown + ((Math.Min(periods, limits.MinUp) - 1) * Levels.Length) + level;

    /// <summary>Eq. (U4).</summary>
    private bool CanRamp(double from, double to) =>
        to - from <= limits.RampUp + Tolerance && from - to <= limits.RampDown + Tolerance;

    /// <summary>The model's bounds keep any minimum time that is still running, so here that has passed.</summary>
    private void LeaveInitialState(Stage stage, double startUpCost)
    {
        var (wasOn, power, _) = limits.Before;
        var output = power - limits.MinPower;
        if (wasOn != true)
        {
            stage.Reach(Off(limits.MinDown), cost: 0, Initial);
        }
        else if (output is null || output <= limits.ShutDownRamp + Tolerance)
        {
            stage.Reach(Off(periods: 1), cost: 0, Initial);
        }

        for (var level = 0; level < Levels.Length; level++)
        {
            if (wasOn == false && Levels[level] <= limits.StartUpRamp + Tolerance)
            {
                stage.Reach(On(periods: 1, level), startUpCost, Initial);
            }
            else if (wasOn != false && (output is not { } from || CanRamp(from, Levels[level])))
            {
                stage.Reach(On(limits.MinUp, level), cost: 0, Initial);
            }
        }
    }

    /// <summary>
    /// Eq. (U1), (U2) and (U4): the cheapest way into each state. A shut-down's cost is in the others.
    /// </summary>
    private void Advance(double[] before, Stage stage, double startUpCost)
    {
        var levels = Levels;
        for (var periods = 1; periods <= limits.MinDown; periods++)
        {
            stage.Reach(Off(periods + 1), before[Off(periods)], Off(periods));
        }

        var freeToStart = Off(limits.MinDown);
        for (var level = 0; level < levels.Length; level++)
        {
            if (levels[level] <= limits.StartUpRamp + Tolerance)
            {
                stage.Reach(On(periods: 1, level), before[freeToStart] + startUpCost, freeToStart);
            }

            if (levels[level] <= limits.ShutDownRamp + Tolerance)
            {
                stage.Reach(Off(periods: 1), before[On(limits.MinUp, level)], On(limits.MinUp, level));
            }
        }

        for (var periods = 1; periods <= limits.MinUp; periods++)
        {
            var from = On(periods, level: 0);
            var to = On(periods + 1, level: 0);
            for (var level = 0; level < levels.Length; level++)
            {
                for (var next = 0; next < levels.Length && before[from + level] < double.PositiveInfinity; next++)
                {
                    if (CanRamp(levels[level], levels[next]))
                    {
                        stage.Reach(to + next, before[from + level], from + level);
                    }
                }
            }
        }
    }

    private void AddCostsOfPeriod(int t, double[] costs, ColumnBounds bounds, double[] totals)
    {
        if (columns.On[t].LowerIn(bounds) > 0)
        {
            Array.Fill(totals, double.PositiveInfinity, 0, limits.MinDown);
        }

        var whileOn = columns.On[t].UpperIn(bounds) > 0 ? columns.On[t].CostIn(costs) : double.PositiveInfinity;
        for (var level = 0; level < Levels.Length; level++)
        {
            var output = Levels[level];
            var cost =
                whileOn
                + (columns.Output[t].CostIn(costs) * output)
                + (columns.Reserve[t].CostIn(costs) * ReserveAt(t, output, costs))
                + (columns.Square[t].CostIn(costs) * SquareOf(output));
            for (var periods = 1; periods <= limits.MinUp; periods++)
            {
                totals[On(periods, level)] += cost;
            }
        }
    }

    private void Write(int t, int state, bool wasOn, double[] costs, double[] values)
    {
        var isOn = state >= limits.MinDown;
        var output = isOn ? Levels[(state - limits.MinDown) % Levels.Length] : 0;
        columns.On[t].Set(values, isOn ? 1 : 0);
        columns.StartUp[t].Set(values, isOn && !wasOn ? 1 : 0);
        columns.Output[t].Set(values, output);
        columns.Reserve[t].Set(values, isOn ? ReserveAt(t, output, costs) : 0);
        columns.Square[t].Set(values, SquareOf(output));
    }

    /// <summary>Eq. (U3): it holds all that it can, if reserve pays.</summary>
    private double ReserveAt(int t, double output, double[] costs) =>
        columns.Reserve[t].CostIn(costs) < 0 ? Math.Min(limits.Reserve, limits.Range - output) : 0;

    private double SquareOf(double output) =>
        limits.IsQuadratic ? OuterApproximation.SquareByFirstTangents(output, limits.Range) : 0;

    private double[] FindLevels()
    {
        var levels = new List<double>();
        void Add(double level)
        {
            if (level >= -Tolerance && level <= limits.Range + Tolerance && !IsAmong(levels, level))
            {
                levels.Add(Math.Clamp(level, 0, limits.Range));
            }
        }

        double[] kinks = limits.IsQuadratic ? OuterApproximation.FirstKinksOfSquare(limits.Range) : [];
        foreach (var level in (double[])[0, limits.Range, limits.Range - limits.Reserve, .. kinks])
        {
            Add(level);
        }

        Add(limits.StartUpRamp);
        Add(limits.ShutDownRamp);
        Add(limits.Before is { On: true, Power: { } power } ? power - limits.MinPower : 0);
        for (var k = 0; k < levels.Count && levels.Count <= MaxLevels; k++)
        {
            Add(levels[k] + limits.RampUp);
            Add(levels[k] - limits.RampUp);
            Add(levels[k] + limits.RampDown);
            Add(levels[k] - limits.RampDown);
        }

        levels.Sort();
        return levels.Count <= MaxLevels ? [.. levels] : [];
    }

    private static bool IsAmong(List<double> levels, double level) =>
        levels.Exists(other => Math.Abs(other - level) <= Tolerance);

    /// <summary>A unit's limits, in MW above its minimum and in periods.</summary>
    internal sealed record Limits
    {
        public required InitialConditions Before { get; init; }

        public required double MinPower { get; init; }

        public required double Range { get; init; }

        public required double Reserve { get; init; }

        public required double RampUp { get; init; }

        public required double RampDown { get; init; }

        public required double StartUpRamp { get; init; }

        public required double ShutDownRamp { get; init; }

        public required int MinUp { get; init; }

        public required int MinDown { get; init; }

        public required bool IsQuadratic { get; init; }
    }

    /// <summary>Its quantities in the model, by period.</summary>
    internal sealed record Columns(Slot[] On, Slot[] StartUp, Slot[] Output, Slot[] Reserve, Slot[] Square);

    /// <summary>One period: the least cost of reaching each state, and the state before it on that way.</summary>
    private readonly ref struct Stage(double[] totals, Span<int> previous)
    {
        private readonly Span<int> previous = previous;

        public void Reach(int state, double cost, int from)
        {
            if (cost < totals[state])
            {
                totals[state] = cost;
                previous[state] = from;
            }
        }
    }
}
