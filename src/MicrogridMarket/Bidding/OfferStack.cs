using System.Runtime.CompilerServices;
using MicrogridMarket.Markets;
using MicrogridMarket.Scenarios;

namespace MicrogridMarket.Bidding;

/// <summary>
/// Collects one period's steps from a microgrid's assets, in merit order. A plan's marginal asset ties with the
/// price, and ramps or storage can make a plan differ from the merit order; so each step's prices are moved just far
/// enough for its planned use to win at the expected prices. The move is that step's opportunity cost.
/// </summary>
internal sealed class OfferStack(MarketRules rules)
{
    private Step[] steps = new Step[32];

    public double Tick { get; } = rules.Tick;

    public bool IsRealTime { get; private set; }

    /// <summary>What the plan takes a MWh inside the microgrid to be worth.</summary>
    public double EnergyValue { get; private set; }

    /// <summary>The same for a MW of reserve.</summary>
    public double ReserveValue { get; private set; }

    /// <summary>The slot of the asset that is adding steps.</summary>
    public int Slot { get; set; }

    /// <summary>Whether the plan leaves that asset's power to real time, so that it binds nothing.</summary>
    public bool IsOpen { get; set; }

    /// <summary>MW of load that is served unless it is shed.</summary>
    public double FirmLoad { get; private set; }

    /// <summary>MW of output that cannot be turned down.</summary>
    public double MustRun { get; private set; }

    public int Count { get; private set; }

    public Span<Step> Steps => steps.AsSpan(0, Count);

    public void Begin(bool isRealTime, double energyValue, double reserveValue)
    {
        (IsRealTime, EnergyValue, ReserveValue) = (isRealTime, energyValue, reserveValue);
        (Count, FirmLoad, MustRun) = (0, 0, 0);
    }

    /// <summary>States the same values for the far side of a transformer.</summary>
    public void Revalue(double energyValue, double reserveValue) => (EnergyValue, ReserveValue) = (energyValue, reserveValue);

    public void AddFirmLoad(double power) => FirmLoad += power;

    public void AddMustRun(double power) => MustRun += power;

    /// <summary>Offers a range of the asset's output, cut where the plan's intent changes. An empty range adds nothing.</summary>
    /// <param name="from">Its lower end, in MW.</param>
    /// <param name="to">Its upper end.</param>
    /// <param name="price">The marginal cost at the lower end, or <see cref="Block.None"/> for reserve only.</param>
    /// <param name="intent">What the plan wants.</param>
    /// <param name="rise">How fast the marginal cost rises, per MW.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double from, double to, double price, in Intent intent, double rise = 0)
    {
        if (to - from > Block.Tolerance)
        {
            Cut(from, to, price, intent, rise);
        }
    }

    /// <summary>Puts a step in its place in the merit order, behind its equals.</summary>
    public void Insert(in Step step)
    {
        var at = Count;
        while (at > 0 && steps[at - 1].Merit > step.Merit)
        {
            at--;
        }

        InsertAt(at, step);
    }

    /// <summary>Divides a step in two, of which the first has the given size.</summary>
    public void Split(int index, double size)
    {
        var rest = steps[index] with { Size = steps[index].Size - size };
        steps[index].Size = size;
        InsertAt(index + 1, rest);
    }

    private void InsertAt(int index, in Step step)
    {
        if (Count == steps.Length)
        {
            Array.Resize(ref steps, 2 * Count);
        }

        var all = steps;
        for (var k = Count++; k > index; k--)
        {
            all[k] = all[k - 1];
        }

        all[index] = step;
    }

    private void Cut(double from, double to, double price, in Intent intent, double rise)
    {
        for (var low = from; to - low > Block.Tolerance;)
        {
            var inside = low + Block.Tolerance;
            var high = to;
            high = intent.Power > inside && intent.Power < high ? intent.Power : high;
            high = intent.ReserveFrom > inside && intent.ReserveFrom < high ? intent.ReserveFrom : high;
            high = intent.HeldFrom > inside && intent.HeldFrom < high ? intent.HeldFrom : high;
            high = to - high > Block.Tolerance ? high : to;
            var middle = (low + high) / 2;
            var canHold = middle > intent.ReserveFrom;
            var step = new Step
            {
                Size = high - low,
                Price = price + (rise * (middle - from)),
                Ask = canHold ? intent.ReserveCost : Block.None,
                Source = new Source(Slot, Slot),
                IsFirm = intent.IsFirm,
                IsBinding = intent.IsBinding && !IsOpen,
                Use = middle < intent.Power ? PlannedUse.Energy : canHold && middle > intent.HeldFrom ? PlannedUse.Reserve : PlannedUse.Idle,
            };
            Favour(ref step);
            Insert(step);
            low = high;
        }
    }

    /// <summary>Moves a step's prices so that its planned use wins.</summary>
    public void Favour(ref Step step)
    {
        if (!step.IsBinding)
        {
            step.Price += step.Use == PlannedUse.Energy ? -Tick : Tick;
        }
        else if (step.Use == PlannedUse.Energy)
        {
            step.Price = double.MinNative(step.Price, double.MinNative(EnergyValue, rules.PriceCap) - Tick - double.MaxNative(0, ReserveValue - step.Ask));
        }
        else if (step.Use == PlannedUse.Reserve)
        {
            step.Ask = double.MaxNative(0, double.MinNative(step.Ask, ReserveValue - Tick));
            step.Price = double.MaxNative(step.Price, EnergyValue + Tick - double.MaxNative(0, ReserveValue - step.Ask));
        }
        else
        {
            step.Ask = double.MaxNative(step.Ask, ReserveValue + Tick);
            step.Price = double.MaxNative(step.Price, EnergyValue + Tick);
        }

        step.Merit = step.Price + double.MaxNative(0, ReserveValue - step.Ask);
    }
}
