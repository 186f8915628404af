# Night power is cheap, but the feeder cannot carry everyone's demand. The figures are invented.
# Run it again with --set market.predispatch=false: all then plan to buy at night with their units off, and must start them
# at the last moment.
version: 2
name: congested-feeder
time: {start: 2026-01-12T00:00:00+00:00}
grid:
  import_limit: 1.6
  export_limit: 0.8
  import_fee: 6
  day_ahead_price: [30, 24, 20, 18, 19, 26, 48, 82, 104, 92, 78, 70, 66, 64, 68, 80, 112, 138, 130, 108, 86, 66, 50, 38]
  reserve_price: 5
market: {reserve_requirement: 0.2, deviation_penalty: 5}
microgrids:
  - name: works
    count: 2
    retail_price: 120
    value_of_lost_load: 3000
    assets:
      - {type: load, name: demand, power: {forecast: 0.6, error: &error {distribution: normal, relative_sd: 0.04}}}
      - {type: generator, name: engine, min_power: 0.2, max_power: 0.8, cost: {constant: 4, linear: 58, quadratic: 10}, emission: 480,
         start_up_cost: 15, min_up_hours: 3, min_down_hours: 2, max_reserve: 0.25, reserve_cost: 1}
  - name: estate
    count: 2
    retail_price: 160
    value_of_lost_load: 3000
    assets:
      - type: load
        name: demand
        power:
          forecast: [0.42, 0.4, 0.4, 0.4, 0.4, 0.42, 0.5, 0.62, 0.6, 0.5, 0.46, 0.46, 0.48, 0.46, 0.46, 0.52, 0.66, 0.8, 0.82, 0.76, 0.68, 0.6, 0.52, 0.46]
          error: *error
      - {type: battery, name: store, capacity: 0.8, max_charge: 0.25, max_discharge: 0.25, charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 5}
      - {type: generator, name: turbine, min_power: 0.1, max_power: 0.4, cost: {constant: 2, linear: 95}, emission: 620,
         start_up_cost: 6, max_reserve: 0.15, reserve_cost: 1}
monte_carlo: {runs: 500}
