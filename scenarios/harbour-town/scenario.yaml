# Five sites share one feeder for three days in May. The plant and the profiles are invented.
# The feeder is too weak for the evening peak, so the local price then parts from the wholesale price.
version: 2
name: harbour-town
time: {start: 2026-05-11T00:00:00+02:00, zone: Europe/Berlin, days: 3}
grid:
  import_limit: 2.5
  export_limit: 1.2
  import_fee: 12
  emission: 350
  day_ahead_price: &price {file: profiles.csv, column: price}
  real_time_price:
    forecast: *price
    error: {distribution: normal, sd: 22, autocorrelation: 0.6}
  reserve_price: 7
market:
  reserve_requirement: 0.7
  deviation_penalty: 4
microgrids:
  - name: hospital
    retail_price: 150
    assets:
      - type: load
        name: wards
        power:
          forecast: {file: profiles.csv, column: industry, scale: 0.9}
          error: &load_error {distribution: normal, relative_sd: 0.04, autocorrelation: 0.6}
      - {type: generator, name: engine, min_power: 0.3, max_power: 1.1, cost: {constant: 7, linear: 68, quadratic: 14}, emission: 470,
         start_up_cost: 30, ramp_up: 0.6, ramp_down: 0.6, min_up_hours: 3, min_down_hours: 2, max_reserve: 0.35, reserve_cost: 2}
      - {type: generator, name: diesel, min_power: 0.05, max_power: 0.6, cost: {constant: 3, linear: 210}, emission: 740,
         start_up_cost: 8, max_reserve: 0.5, reserve_cost: 1}
  - name: campus
    retail_price: 140
    assets:
      - {type: load, name: buildings, power: {forecast: {file: profiles.csv, column: offices, scale: 1.1}, error: *load_error}}
      - type: solar
        name: roofs
        capacity: 1.2
        availability: &sun
          forecast: {file: profiles.csv, column: sun}
          error: {distribution: normal, relative_sd: 0.15, autocorrelation: 0.8}
      - {type: battery, name: store, capacity: 1.6, max_charge: 0.5, max_discharge: 0.5, charge_efficiency: 0.95,
         discharge_efficiency: 0.95, cost: 6, max_reserve: 0.25}
  - name: port
    retail_price: 125
    connection_limit: 1.5
    assets:
      - {type: load, name: cranes, power: {forecast: {file: profiles.csv, column: industry, scale: 0.8}, error: *load_error}}
      - type: wind
        name: pier
        capacity: 2
        availability:
          forecast: {file: profiles.csv, column: wind}
          error: {distribution: lognormal, relative_sd: 0.2, autocorrelation: 0.85}
      - {type: battery, name: store, capacity: 1, max_charge: 0.5, max_discharge: 0.5, charge_efficiency: 0.94,
         discharge_efficiency: 0.94, cost: 6, max_reserve: 0.2}
  - name: cannery
    retail_price: 120
    assets:
      - {type: load, name: lines, power: {forecast: {file: profiles.csv, column: industry, scale: 0.7}, error: *load_error}}
      - {type: generator, name: turbine, min_power: 0.2, max_power: 0.8, cost: {constant: 5, linear: 96}, emission: 590,
         start_up_cost: 18, min_up_hours: 2, min_down_hours: 2, max_reserve: 0.3, reserve_cost: 2}
  - name: old-town
    retail_price: 170
    assets:
      - {type: load, name: homes, power: {forecast: {file: profiles.csv, column: homes, scale: 1.5}, error: *load_error}}
      - {type: solar, name: roofs, capacity: 0.9, availability: *sun}
monte_carlo: {runs: 1000, seed: 1}
