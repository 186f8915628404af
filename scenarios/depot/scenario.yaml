# A week at a depot with electric vans, and at a hydrogen station beside a wind farm. The figures are invented.
version: 2
name: depot
time: {start: 2026-03-09T12:00:00+00:00, days: 7}
grid:
  import_fee: 15
  import_limit: 1.6
  day_ahead_price:
    forecast: [55, 52, 54, 64, 88, 122, 140, 132, 104, 84, 72, 62, 54, 48, 44, 42, 46, 58, 82, 102, 96, 80, 68, 60]
    error: {distribution: normal, sd: 8, autocorrelation: 0.8}
microgrids:
  - name: depot
    assets:
      - type: ev_fleet
        name: vans
        vehicles: 120
        capacity: 0.075
        min_energy: 0.015
        max_charge: 0.011
        max_discharge: 0.007
        charge_efficiency: 0.93
        discharge_efficiency: 0.93
        cost: 12
        arrival: {time: "17:30", sd_hours: 1}
        departure: {time: "07:00", sd_hours: 0.5}
        arrival_energy: {mean: 0.03, sd: 0.008}
        departure_energy: 0.07
        groups: 8
        value_of_lost_load: 1500
      - {type: load, name: workshop, power: 0.08}
  - name: station
    assets:
      - type: hydrogen
        name: plant
        electrolyser_power: 0.8
        electrolyser_efficiency: 0.65
        electrolyser_min_power: 0.12
        electrolyser_start_cost: 8
        capacity: 30
        demand: 0.2
        fuel_cell_power: 0.25
        value_of_lost_load: 900
      - type: wind
        name: farm
        capacity: 1.2
        availability: {forecast: 0.35, error: {distribution: normal, sd: 0.12, autocorrelation: 0.85}}
