# Kumar, Dahiya and Parmar (2023), doi:10.22098/joape.2023.12453.1942: four units with wind and sun over a day (Table 3).
# The hourly values are those of Table 10, since Table 4 drops one. The capacities of 1000 MW only scale them.
version: 1
name: kumar2023
time: {start: 2024-01-01T00:00:00+00:00}
solver: {gap: 1.0e-10}
microgrids:
  - name: system
    assets:
      - type: load
        name: demand
        power: [530, 540, 531, 525, 561, 571, 671, 691, 748, 754, 749, 770, 759, 730, 691, 730, 718, 781, 721, 700, 671, 514, 579, 512]
      - type: wind
        name: wind
        capacity: 1000
        availability: [0.0511, 0.0565, 0.0637, 0.1527, 0.2121, 0.3171, 0.3682, 0.3372, 0.281, 0.3361, 0.4341, 0.411, 0.4562, 0.5517, 0.5211, 0.5205, 0.4918, 0.3886, 0.3924, 0.3073, 0.3276, 0.3424, 0.4114, 0.4344]
      - type: solar
        name: pv
        capacity: 1000
        availability: [0, 0, 0, 0, 0.032, 0.072, 0.105, 0.119, 0.236, 0.265, 0.312, 0.445, 0.482, 0.415, 0.407, 0.418, 0.375, 0.207, 0.055, 0, 0, 0, 0, 0]
      - {type: generator, name: G1, must_run: true, min_power: 25, max_power: 210, ramp_up: 35, ramp_down: 35,
         cost: {constant: 789, linear: 38.5, quadratic: 0.16}, emission: {constant: 13, linear: 5, quadratic: 1.6}}
      - {type: generator, name: G2, must_run: true, min_power: 23, max_power: 290, ramp_up: 39, ramp_down: 39,
         cost: {constant: 483, linear: 46.15, quadratic: 0.11}, emission: {constant: 16.3, linear: 4.24, quadratic: 2.4}}
      - {type: generator, name: G3, must_run: true, min_power: 32, max_power: 195, ramp_up: 43, ramp_down: 43,
         cost: {constant: 1030, linear: 40.39, quadratic: 0.03}, emission: {constant: 15.6, linear: 2.15, quadratic: 1.2}}
      - {type: generator, name: G4, must_run: true, min_power: 21, max_power: 263, ramp_up: 51, ramp_down: 51,
         cost: {constant: 1149, linear: 38.3, quadratic: 0.04}, emission: {constant: 16.3, linear: 3.99, quadratic: 1.8}}
