# Two microgrids share one feeder for a summer day. Change anything, and check it with `mgmarket validate`.
# Units are MW, MWh, hours and kg. Money is in any one currency. All figures here are invented.
version: 2
name: my-study
time:
  start: 2026-07-01T00:00:00+02:00
  days: 1                   # a list of 24 values repeats each day
grid:                       # leave this out for an island
  import_limit: 0.8
  import_fee: 10            # per MWh, on top of the wholesale price
  emission: 380             # kg per MWh imported
  # A series can also come from a file: {file: prices.csv, column: DA}
  day_ahead_price: &price [52, 46, 42, 40, 43, 55, 74, 88, 80, 64, 48, 36, 30, 32, 42, 58, 84, 118, 152, 146, 112, 86, 70, 60]
  real_time_price:
    forecast: *price        # the list above
    error: {distribution: normal, sd: 18, autocorrelation: 0.6}
market:
  reserve_requirement: 0.1  # MW that the microgrids must hold between them
  deviation_penalty: 5      # per MWh by which real time differs from the day-ahead award
microgrids:
  - name: campus
    retail_price: 130       # earned on the load that it serves
    strategy: deterministic # or {type: igdt, attitude: robust, budget: 0.1}, or {type: stochastic}
    assets:
      - type: load
        name: buildings
        power:
          forecast: [0.4, 0.4, 0.4, 0.4, 0.4, 0.45, 0.6, 0.8, 0.95, 1, 1.05, 1.05, 1.05, 1.05, 1, 0.95, 0.9, 0.85, 0.75, 0.7, 0.6, 0.55, 0.5, 0.45]
          error: {distribution: normal, relative_sd: 0.05, autocorrelation: 0.7}    # each run draws its own load
      - type: generator
        name: engine
        min_power: 0.2
        max_power: 1
        cost: {constant: 5, linear: 85}     # per hour while on, and per MWh
        emission: 550
        start_up_cost: 15
        max_reserve: 0.3
      - {type: battery, name: store, capacity: 1, max_charge: 0.3, max_discharge: 0.3, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 5}
  - name: village
    retail_price: 160
    assets:
      - type: load
        name: homes
        power:
          forecast: [0.2, 0.18, 0.17, 0.17, 0.18, 0.22, 0.32, 0.36, 0.32, 0.28, 0.28, 0.3, 0.32, 0.3, 0.28, 0.3, 0.38, 0.48, 0.54, 0.52, 0.46, 0.38, 0.3, 0.24]
          error: {distribution: normal, relative_sd: 0.08, autocorrelation: 0.7}
      - type: solar
        name: roofs
        capacity: 1
        availability:       # the share of the capacity that the sun allows
          forecast: [0, 0, 0, 0, 0, 0.04, 0.15, 0.32, 0.5, 0.64, 0.74, 0.8, 0.8, 0.76, 0.66, 0.52, 0.35, 0.18, 0.06, 0, 0, 0, 0, 0]
          error: {distribution: normal, relative_sd: 0.15, autocorrelation: 0.8}
      - type: generator
        name: diesel
        max_power: 0.5
        cost: 210           # a bare number is per MWh
        emission: 750
        max_reserve: 0.3
        reserve_cost: 3     # per MW per hour
monte_carlo: {runs: 1000, seed: 1}    # the same seed gives the same results
