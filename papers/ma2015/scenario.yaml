# Ma, Li, Li and Qin (2015), doi:10.1007/s40565-014-0094-7: five units, with and without demand response.
# The units and offers are the paper's, with emission in kg. The net load is a STAND-IN: the paper gives it only as a figure.
# Every minimum output exceeds its unit's ramp, so a unit is taken to start and stop at that minimum.
version: 1
name: ma2015
time: {start: 2024-01-01T00:00:00+00:00}
solver: {gap: 1.0e-6}
microgrids:
  - name: without-dr
    headroom: {load_share: 0.1}
    assets:
      - type: load
        name: demand
        power: &load [570, 470, 380, 340, 330, 350, 620, 700, 740, 750, 750, 750, 740, 780, 740, 780, 790, 800, 780, 800, 600, 560, 440, 400]
      - &G1 {<<: &rules {type: generator, min_up_hours: 2, min_down_hours: 2, initial_state: free},
         name: G1, min_power: 80, max_power: 200, start_up_cost: 172, shut_down_cost: 50,
         ramp_up: 50, ramp_down: 50, start_up_ramp: 80, shut_down_ramp: 80,
         cost: {constant: 2964, linear: 29.64, quadratic: 0.0492}, emission: {constant: 0.004256, linear: -0.005776, quadratic: 0.006752}}
      - &G2 {<<: *rules, name: G2, min_power: 40, max_power: 100, start_up_cost: 145, shut_down_cost: 30,
         ramp_up: 30, ramp_down: 30, start_up_ramp: 40, shut_down_ramp: 40,
         cost: {constant: 1272, linear: 55.08, quadratic: 0.0636}, emission: {constant: 0.002645, linear: -0.006663, quadratic: 0.005864}}
      - &G3 {<<: *rules, name: G3, min_power: 240, max_power: 600, start_up_cost: 267, shut_down_cost: 85,
         ramp_up: 160, ramp_down: 160, start_up_ramp: 240, shut_down_ramp: 240,
         cost: {constant: 2120, linear: 50.84, quadratic: 0.0508}, emission: {constant: 0.004428, linear: -0.005298, quadratic: 0.004769}}
      - &G4 {<<: *rules, name: G4, min_power: 100, max_power: 300, start_up_cost: 180, shut_down_cost: 52,
         ramp_up: 60, ramp_down: 60, start_up_ramp: 100, shut_down_ramp: 100,
         cost: {constant: 1272, linear: 55.08, quadratic: 0.0636}, emission: {constant: 0.005539, linear: -0.003692, quadratic: 0.003515}}
      - &G5 {<<: *rules, name: G5, min_power: 100, max_power: 300, start_up_cost: 187, shut_down_cost: 60,
         ramp_up: 60, ramp_down: 60, start_up_ramp: 100, shut_down_ramp: 100,
         cost: {constant: 2120, linear: 50.84, quadratic: 0.0508}, emission: {constant: 0.004428, linear: -0.005298, quadratic: 0.004769}}
  - name: with-dr
    headroom: {load_share: 0.1}
    assets:
      # The paper's capacity charges, 700 a day in all, are left out: add them as capacity_charge.
      - type: demand_response
        name: demand
        power: *load
        cuts: &offers [{quantity: 40, price: 5}, {quantity: 40, price: 5.5}, {quantity: 60, price: 36}]
        increases: *offers
        peak_threshold: 0.9
        valley_threshold: 1.1
      - *G1
      - *G2
      - *G3
      - *G4
      - *G5
