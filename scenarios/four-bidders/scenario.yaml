# Four like sites share one feeder and the same weather for a day in May. Each bids with another strategy.
# The plant and the profiles are invented.
version: 1
name: four-bidders
time: {start: 2026-05-11T00:00:00+02:00, zone: Europe/Berlin}
grid:
  import_limit: 3.5
  export_limit: 2.5
  import_fee: 8
  emission: 350
  day_ahead_price: &price {file: ../harbour-town/profiles.csv, column: price}
  real_time_price: {forecast: *price, error: {distribution: normal, sd: 25, autocorrelation: 0.7}}
  reserve_price: 7
market: {deviation_penalty: 12}
microgrids:
  - &site
    name: plain
    strategy: {type: deterministic}
    retail_price: 110
    connection_limit: 1.5
    assets:
      - type: load
        name: demand
        power:
          forecast: {file: ../harbour-town/profiles.csv, column: homes, scale: 1.1}
          error: {distribution: normal, relative_sd: 0.06, autocorrelation: 0.6}
      - type: wind
        name: mast
        capacity: 0.7
        wind_speed: {forecast: 8, error: {distribution: weibull, shape: 3.5, autocorrelation: 0.85, group: wind, correlation: 0.8}}
      - type: solar
        name: roofs
        capacity: 0.5
        irradiance:
          forecast: {file: ../harbour-town/profiles.csv, column: sun, scale: 900}
          error: {distribution: lognormal, relative_sd: 0.18, autocorrelation: 0.8, group: sun}
      - {type: battery, name: store, capacity: 0.6, max_charge: 0.25, max_discharge: 0.25, charge_efficiency: 0.95,
         discharge_efficiency: 0.95, cost: 6, max_reserve: 0.15}
      - {type: generator, name: engine, min_power: 0.15, max_power: 0.7, cost: {constant: 4, linear: 78}, emission: 480,
         start_up_cost: 14, ramp_up: 0.4, ramp_down: 0.4, min_up_hours: 3, min_down_hours: 2, max_reserve: 0.2, reserve_cost: 2}
  - {<<: *site, name: careful, strategy: {type: igdt, attitude: robust, budget: 0.15, uncertain: [price, renewables]}}
  - {<<: *site, name: hopeful, strategy: {type: igdt, attitude: opportunistic, budget: 0.15, uncertain: [renewables]}}
  - {<<: *site, name: hedger, strategy: {type: stochastic, samples: 300, scenarios: 30}}
monte_carlo: {runs: 2000, seed: 1}
