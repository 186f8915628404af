# Two sites that need heat, in a winter week. The plant and the profiles are invented.
version: 2
name: energy-hub
time: {start: 2026-01-12T00:00:00+01:00, zone: Europe/Berlin, days: 2}
gas: {price: 38, emission: 200}     # per MWh of gas
grid:
  import_limit: 2.5
  import_fee: 15
  emission: 380
  follows_gas: 1.5                  # both prices are these series plus 1.5 × the gas price
  day_ahead_price: &price [8, 2, -2, -4, 0, 14, 48, 78, 70, 52, 40, 34, 30, 32, 40, 56, 84, 104, 96, 72, 50, 36, 24, 14]
  real_time_price: {forecast: *price, error: {distribution: normal, sd: 25, autocorrelation: 0.6}}
market: {deviation_penalty: 4, carbon_price: 0.07}    # per kg
microgrids:
  - name: hospital
    retail_price: 190
    value_of_lost_heat: 800
    transformer: {efficiency: 0.98, cost: 2}
    assets:
      - type: load
        name: wards
        power:
          forecast: [0.6, 0.6, 0.6, 0.6, 0.62, 0.7, 0.85, 1, 1.05, 1.05, 1.05, 1.05, 1.05, 1.05, 1.05, 1.05, 1, 0.95, 0.85, 0.8, 0.75, 0.7, 0.65, 0.6]
          error: &error {distribution: normal, relative_sd: 0.05, autocorrelation: 0.7}
      - type: heat_load
        name: heating
        power:
          forecast: [0.9, 0.9, 0.95, 1, 1.1, 1.3, 1.5, 1.45, 1.3, 1.15, 1.05, 1, 0.95, 0.95, 1, 1.05, 1.15, 1.25, 1.25, 1.2, 1.1, 1, 0.95, 0.9]
          error: &cold {distribution: normal, relative_sd: 0.08, autocorrelation: 0.9, group: weather}
      - {type: chp, name: engine, min_power: 0.35, max_power: 0.9, electric_efficiency: 0.39, heat_efficiency: 0.46, cost: 12,
         start_up_cost: 25, min_up_hours: 3, outage: {rate: 0.03, repair_hours: 8}}
      - {type: boiler, name: boiler, max_heat: 1.8, efficiency: 0.92, cost: 2}
      - {type: heat_storage, name: tank, capacity: 3, max_charge: 0.6, max_discharge: 0.6, self_discharge: 0.004}
  - name: estate
    retail_price: 230
    value_of_lost_heat: 400
    assets:
      - type: load
        name: homes
        power:
          forecast: [0.2, 0.18, 0.17, 0.17, 0.18, 0.25, 0.38, 0.42, 0.36, 0.3, 0.3, 0.32, 0.34, 0.3, 0.3, 0.34, 0.44, 0.56, 0.6, 0.56, 0.48, 0.4, 0.32, 0.25]
          error: *error
      - type: heat_load
        name: heating
        power:
          forecast: [0.6, 0.6, 0.62, 0.66, 0.78, 1, 1.15, 1.1, 0.95, 0.8, 0.72, 0.68, 0.66, 0.66, 0.7, 0.8, 0.95, 1.08, 1.1, 1.05, 0.95, 0.82, 0.7, 0.62]
          error: *cold
      - {type: heat_pump, name: pump, max_heat: 1, cop: 2.8, cost: 3, outage: {failures: 4, repair_hours: 36}}
      - {type: boiler, name: boiler, max_heat: 1.2, efficiency: 0.9, cost: 2}
      - {type: heat_storage, name: tank, capacity: 2, max_charge: 0.5, max_discharge: 0.5, self_discharge: 0.006}
monte_carlo: {runs: 500, seed: 1}
