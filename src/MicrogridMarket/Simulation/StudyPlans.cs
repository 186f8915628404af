using MicrogridMarket.Planning;
using MicrogridMarket.Predispatch;

namespace MicrogridMarket.Simulation;

/// <summary>All that is decided before the first run.</summary>
/// <param name="Plans">Each microgrid's plan for the whole study, in the scenario's order.</param>
/// <param name="Predispatch">By day; empty if pre-dispatch is off.</param>
internal sealed record StudyPlans(Plan[] Plans, PredispatchDay[] Predispatch);
