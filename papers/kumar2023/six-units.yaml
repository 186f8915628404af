# Kumar, Dahiya and Parmar (2023), doi:10.22098/joape.2023.12453.1942: six units in one hour (Table 2).
version: 1
name: kumar2023-six-units
time: {start: 2024-01-01T00:00:00+00:00, periods: 1}
solver: {gap: 1.0e-10}
microgrids:
  - name: system
    assets:
      - {type: load, name: demand, power: 900}
      - {type: generator, name: G1, must_run: true, min_power: 10, max_power: 125,
         cost: {constant: 756.79886, linear: 38.5397, quadratic: 0.15247}, emission: {constant: 13.85932, linear: 0.32767, quadratic: 0.00419}}
      - {type: generator, name: G2, must_run: true, min_power: 10, max_power: 150,
         cost: {constant: 451.32513, linear: 46.1591, quadratic: 0.10587}, emission: {constant: 13.85932, linear: 0.32767, quadratic: 0.00419}}
      - {type: generator, name: G3, must_run: true, min_power: 40, max_power: 250,
         cost: {constant: 1049.3251, linear: 40.3965, quadratic: 0.02803}, emission: {constant: 40.2669, linear: -0.54551, quadratic: 0.00683}}
      - {type: generator, name: G4, must_run: true, min_power: 35, max_power: 210,
         cost: {constant: 1243.5311, linear: 38.3055, quadratic: 0.03546}, emission: {constant: 40.2669, linear: -0.54551, quadratic: 0.00683}}
      - {type: generator, name: G5, must_run: true, min_power: 130, max_power: 325,
         cost: {constant: 1658.5696, linear: 36.3278, quadratic: 0.02111}, emission: {constant: 42.89553, linear: -0.51116, quadratic: 0.00461}}
      - {type: generator, name: G6, must_run: true, min_power: 125, max_power: 315,
         cost: {constant: 1356.6592, linear: 38.2704, quadratic: 0.01799}, emission: {constant: 42.89553, linear: -0.51116, quadratic: 0.00461}}
