# Rezaei, Ahmadi, Khazali and Aghaei (2018), IEEE Transactions on Industrial Informatics: IGDT bids for energy and reserve.
# The wind, sun, battery, connection and their costs are the paper's, with its costs read as cents per kWh. The five
# units, the demand response, every profile and price, the headroom and the errors are STAND-INS.
version: 1
name: rezaei2018
time: {start: 2024-01-01T00:00:00+00:00}
grid:
  day_ahead_price:
    forecast: [110, 100, 95, 90, 95, 115, 160, 230, 330, 480, 600, 640, 520, 580, 420, 340, 290, 310, 390, 470, 410, 260, 170, 130]
    error: {distribution: normal, relative_sd: 0.05, autocorrelation: 0.7}
  reserve_price: [12, 10, 10, 10, 10, 12, 16, 22, 30, 42, 50, 54, 46, 50, 38, 32, 28, 30, 36, 42, 38, 24, 18, 14]
solver: {gap: 1.0e-6}
microgrids:
  - name: microgrid
    connection_limit: 0.8
    reserve_limits_import: true
    retail_price: 188
    value_of_lost_load: 3000
    headroom: {load_share: 0.05}
    assets:
      - type: demand_response
        name: homes
        power:
          forecast: [0.33, 0.3, 0.29, 0.29, 0.31, 0.37, 0.46, 0.5, 0.48, 0.46, 0.45, 0.46, 0.46, 0.45, 0.46, 0.5, 0.58, 0.68, 0.74, 0.73, 0.66, 0.56, 0.46, 0.38]
          error: &load_error {distribution: normal, relative_sd: 0.03, autocorrelation: 0.7}
        cuts: [{quantity: 0.02, price: 80}, {quantity: 0.02, price: 160}, {quantity: 0.02, price: 300}]
        max_reserve: 0.06
        reserve_cost: 15
      - type: demand_response
        name: works
        power:
          forecast: [0.2, 0.2, 0.2, 0.2, 0.2, 0.24, 0.36, 0.5, 0.58, 0.62, 0.63, 0.62, 0.56, 0.6, 0.6, 0.56, 0.48, 0.38, 0.3, 0.26, 0.24, 0.22, 0.2, 0.2]
          error: *load_error
        cuts: [{quantity: 0.03, price: 120}, {quantity: 0.04, price: 260}]
        max_reserve: 0.07
        reserve_cost: 20
      - &turbine {type: generator, name: MT1, min_power: 0.025, max_power: 0.15, cost: {constant: 1, linear: 165}, emission: 720, start_up_cost: 2,
         ramp_up: 0.1, ramp_down: 0.1, min_up_hours: 2, min_down_hours: 2, max_reserve: 0.06, reserve_cost: 8}
      - {<<: *turbine, name: MT2, cost: {constant: 1, linear: 185}}
      - &cell {type: generator, name: FC1, min_power: 0.02, max_power: 0.1, cost: {constant: 2, linear: 125}, emission: 460, start_up_cost: 4,
         ramp_up: 0.05, ramp_down: 0.05, min_up_hours: 3, min_down_hours: 2, max_reserve: 0.03, reserve_cost: 6}
      - {<<: *cell, name: FC2, cost: {constant: 2, linear: 140}}
      - {type: generator, name: GT, min_power: 0.06, max_power: 0.3, cost: {constant: 3, linear: 225}, emission: 640, start_up_cost: 6,
         ramp_up: 0.2, ramp_down: 0.2, min_up_hours: 2, min_down_hours: 2, max_reserve: 0.12, reserve_cost: 10}
      - type: wind
        name: wind
        capacity: 0.25
        cost: 106.3
        availability: [0.55, 0.58, 0.6, 0.57, 0.52, 0.48, 0.44, 0.4, 0.38, 0.42, 0.48, 0.55, 0.58, 0.56, 0.5, 0.46, 0.44, 0.47, 0.52, 0.56, 0.6, 0.62, 0.6, 0.57]
      - type: solar
        name: pv
        capacity: 0.14
        cost: 548.4
        availability: [0, 0, 0, 0, 0, 0.03, 0.14, 0.3, 0.48, 0.63, 0.74, 0.8, 0.8, 0.74, 0.62, 0.46, 0.28, 0.12, 0.02, 0, 0, 0, 0, 0]
      - {type: battery, name: storage, capacity: 0.09, min_energy: 0.01, initial_energy: 0.03, max_charge: 0.09, max_discharge: 0.09,
         charge_efficiency: 0.95, discharge_efficiency: 0.95, cost: 50}
monte_carlo: {runs: 1000, seed: 1}
