- name: An SW number divides, so the higher number gets more time
  rule: A3
  working: A 4200 × 100 / 94 = 4468.09. B 4700 × 100 / 109.5 = 4292.24.
  ratings: {A: 94, B: 109.5}
  races:
    - {with: {system: sw}, A: 4200, B: 4700}
  corrected: {A: 4468, B: 4292}
  points: {A: 2, B: 1}

- name: An exact half second under SW rounds up
  rule: A3, fault 1
  working: 3003 × 100 / 120 is exactly 2502.5.
  ratings: {A: 120}
  races:
    - {with: {system: sw}, A: 3003}
  corrected: {A: 2503}

- name: PHRF time-on-time, with ratings of zero and below
  rule: A3
  working: A 3600 × 650 / 700 = 3342.86. B 2900 × 650 / 550 = 3427.27. C 2600 × 650 / 520 = 3250.
  ratings: {A: 150, B: 0, C: -30}
  races:
    - {with: {system: phrf}, A: 3600, B: 2900, C: 2600}
  corrected: {A: 3343, B: 3427, C: 3250}
  points: {A: 2, B: 3, C: 1}

- name: A club sets its own A and B
  rule: A3
  working: 3600 × 600 / (480 + 150) = 3428.57.
  ratings: {A: 150}
  races:
    - {with: {system: phrf, phrf: {a: 600, b: 480}}, A: 3600}
  corrected: {A: 3429}

- name: Time-on-distance takes the allowance off, against the lowest rating
  rule: A3
  working: >
    Over 6.5 miles, against C's −12. A 4500 − 132 × 6.5 = 3642. B 3700 − 12 × 6.5 = 3622. C 3630.
    D 4000 − 57 × 6.5 = 3629.5, which rounds to C's time.
  ratings: {A: 120, B: 0, C: -12, D: 45}
  races:
    - {with: {system: tod, distance_nm: 6.5}, A: 4500, B: 3700, C: 3630, D: 4000}
  corrected: {A: 3642, B: 3622, C: 3630, D: 3630}
  points: {A: 4, B: 1, C: 2.5, D: 2.5}

- name: The lowest rating of the fleet counts, also if that boat stayed away
  rule: A3
  working: 4500 − (120 − 60) × 5 = 4200.
  ratings: {A: 120}
  races:
    - {with: {system: tod, distance_nm: 5, scratch_rating: 60}, A: 4500}
  corrected: {A: 4200}

- name: Without a distance nobody has a place
  rule: A3
  working: Both score as DNF, 2 entries + 1.
  ratings: {A: 120, B: 90}
  races:
    - {with: {system: tod}, A: 4500, B: 4400}
  places: {A: "-", B: "-"}
  points: {A: 3, B: 3}

- name: Average laps are rounded once
  rule: A3
  working: >
    A 2900 × 1000 / 1100 = 2636.36. B 2701 × 4 / 3 = 3601.33, × 1000 / 1250 = 2881.07.
    C 2006 × 4 / 3 = 2674.67, × 1000 / 800 = 3343.33; had 2674.67 been rounded first, it would be 3344.
  ratings: {A: 1100, B: 1250, C: 800}
  races:
    - {with: {system: py}, A: {is: 2900, laps: 4}, B: {is: 2701, laps: 3}, C: {is: 2006, laps: 3}}
  corrected: {A: 2636, B: 2881, C: 3343}

- name: On laps without ratings the first boat to finish need not win
  rule: A3
  working: A 2400 × 5 / 4 = 3000 against B's 2900.
  races:
    - {with: {system: arrival}, A: {is: 2400, laps: 4}, B: {is: 2900, laps: 5}}
  corrected: {A: 3000, B: 2900}
  points: {A: 2, B: 1}

- name: A penalty in time comes before the laps, and the laps before the allowance
  rule: A3, 44.3(c)
  working: A (3000 + 60) × 3 / 2 − (100 − 40) × 6 = 4230. B 4000.
  ratings: {A: 100, B: 40}
  races:
    - {with: {system: tod, distance_nm: 6}, A: {is: 3000, laps: 2, time_adjustment_s: 60}, B: {is: 4000, laps: 3}}
  corrected: {A: 4230, B: 4000}

- name: A boat without laps is not taken to have sailed them all
  rule: A3
  working: B has no place, and scores 2 entries + 1.
  races:
    - {A: {is: 3000, laps: 3}, B: 2000}
  points: {A: 1, B: 3}

- name: An own duty code is an average, and she did not come
  rule: A5.3, A9
  working: A averages 1 and 2. In race 2 two boats came, so C's DNF is 3.
  options:
    non_finishers: starting-area
    own_codes: [{code: RC, came_to_start: false}]
  races:
    - {A: 100, B: 200, C: 300}
    - {A: RC, B: 200, C: DNF}
    - {A: 200, B: 100, C: 300}
  points: {A: 1 1.5 2, C: 3 3 3}

- name: Own codes score fixed points, a count, or as a standard code
  rule: A5, A10
  working: FIX is 2.5. LATE is 1 finisher + 2. TOW is as RET, 4 entries + 1.
  options:
    own_codes:
      - {code: FIX, scores_as: OOD, points: {basis: fixed, plus: 2.5}}
      - {code: LATE, scores_as: DNF, points: {basis: finishers, plus: 2}}
      - {code: TOW, scores_as: RET}
  races:
    - {A: FIX, B: 100 LATE, C: TOW, D: 200}
  points: {A: 2.5, B: 3, C: 5, D: 1}

- name: An own code that cannot be discarded stays, and counts in an average
  rule: A2, A9
  working: A has 3 for BAD, which stays, then 1, then their average of 2, which goes.
  options:
    discards_from: [3]
    own_codes: [{code: BAD, scores_as: DSQ, discardable: false}, {code: RC}]
  races:
    - {A: BAD, B: 200}
    - {A: 100, B: 200}
    - {A: RC, B: 200}
  points: {A: 3 1 (2)}

- name: An average can leave out her discards
  rule: A9
  working: One discard, so of 1, 2 and DNC's 4 the average is (1 + 2) / 2.
  options:
    discards_from: [4]
    own_codes: [{code: RC, average_without_discards: true}]
  races:
    - {A: 100, B: 200, C: 300}
    - {A: 200, B: 100, C: 300}
    - {B: 100, C: 300}
    - {A: RC, B: 100, C: 300}
  points: {A: 1 2 (4) 1.5}
