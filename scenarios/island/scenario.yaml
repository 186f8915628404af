# No grid, and so no wholesale price: pre-dispatch finds the local one. The figures are invented.
version: 2
name: island
time: {start: 2026-08-03T00:00:00+00:00, days: 2}
market: {reserve_requirement: 0.35}
microgrids:
  - name: power-house
    assets:
      - {type: generator, name: large, min_power: 0.3, max_power: 1.2, cost: {constant: 18, linear: 150, quadratic: 15}, emission: 690,
         start_up_cost: 40, min_up_hours: 4, min_down_hours: 2, max_reserve: 0.5, reserve_cost: 2, initial_power: 0.4}
      - {type: generator, name: small, min_power: 0.08, max_power: 0.5, cost: {constant: 7, linear: 205}, emission: 760,
         start_up_cost: 10, max_reserve: 0.4, reserve_cost: 2}
  - name: village
    retail_price: 260
    value_of_lost_load: 2000
    assets:
      - type: load
        name: homes
        power:
          forecast: [0.4, 0.36, 0.34, 0.34, 0.36, 0.42, 0.55, 0.68, 0.66, 0.6, 0.58, 0.6, 0.64, 0.62, 0.58, 0.6, 0.7, 0.86, 0.98, 1, 0.9, 0.76, 0.6, 0.48]
          error: &error {distribution: normal, relative_sd: 0.05, autocorrelation: 0.6}
      - type: wind
        name: ridge
        capacity: 0.8
        availability: {forecast: 0.35, error: {distribution: lognormal, relative_sd: 0.25, autocorrelation: 0.85}}
  - name: resort
    retail_price: 300
    value_of_lost_load: 4000
    assets:
      - {type: load, name: rooms, power: {forecast: 0.45, error: *error}}
      - type: solar
        name: field
        capacity: 1.6
        availability:
          forecast: [0, 0, 0, 0, 0, 0, 0.05, 0.2, 0.42, 0.62, 0.76, 0.84, 0.86, 0.82, 0.72, 0.55, 0.34, 0.14, 0.02, 0, 0, 0, 0, 0]
          error: {distribution: normal, relative_sd: 0.12, autocorrelation: 0.8}
      - {type: battery, name: store, capacity: 2.4, min_energy: 0.2, max_charge: 0.7, max_discharge: 0.7, charge_efficiency: 0.95,
         discharge_efficiency: 0.95, cost: 10, max_reserve: 0.4}
monte_carlo: {runs: 500}
