- name: Corrected time decides the places
  rule: A3, A4
  working: A 3600 × 1.004 = 3614.4. B 4500 × 0.784 = 3528. C 3900 × 0.921 = 3591.9.
  ratings: {A: 1.004, B: 0.784, C: 0.921}
  races:
    - {A: 3600, B: 4500, C: 3900}
  corrected: {A: 3614, B: 3528, C: 3592}
  points: {A: 3, B: 1, C: 2}

- name: An exact half second rounds up
  rule: A3, fault 1
  working: 2500 × 0.813 is exactly 2032.5, so A loses to B's 2032. In floats they would tie.
  ratings: {A: 0.813, B: 1}
  races:
    - {A: 2500, B: 2032}
  corrected: {A: 2033, B: 2032}
  points: {A: 2, B: 1}

- name: A club can round to tenths instead
  rule: A3
  working: 2032.5 against 2033.0; to the second they would tie.
  options: {time_decimals: 1}
  ratings: {A: 0.813, B: 1}
  races:
    - {A: 2500, B: 2033}
  corrected: {A: 2032.5, B: 2033}
  points: {A: 1, B: 2}

- name: Portsmouth Yardstick
  rule: A3
  working: A 3600 × 1000 / 1100 = 3272.7. B 3003 × 1000 / 1200 = 2502.5.
  ratings: {A: 1100, B: 1200}
  races:
    - {A: 3600, B: 3003, with: {system: py}}
  corrected: {A: 3273, B: 2503}

- name: One race in order of arrival
  rule: Vreedenburgh, section 2
  working: B wins on handicap, 3200 against 3600, but A is first home.
  ratings: {A: 1, B: 0.8}
  races:
    - {A: 3600, B: 4000}
    - {A: 3600, B: 4000, with: {system: arrival}}
  points: {A: 2 1, B: 1 2}

- name: Tied boats share the points of their places
  rule: A7
  working: Race 1, (2 + 3) / 2 = 2.5. Race 2, (1 + 2 + 3) / 3 = 2. D is fourth in both.
  races:
    - {A: 100, B: 200, C: 200, D: 300}
    - {A: 100, B: 100, C: 100, D: 300}
  places: {A: 1 1, B: 2 1, C: 2 1, D: 4 4}
  points: {A: 1 2, B: 2.5 2, C: 2.5 2, D: 4 4}

- name: A win worth 0.75, also when it is shared
  rule: A4, A7
  working: (0.75 + 2) / 2 = 1.375.
  options: {win_points: 0.75}
  races:
    - {A: 100, B: 200}
    - {A: 100, B: 100}
  points: {A: 0.75 1.375, B: 2 1.375}

- name: A win worth 0.9, shared by three
  rule: A4, A7
  working: (0.9 + 2 + 3) / 3 = 1.9666…, the one share that is rounded, to a thousandth.
  options: {win_points: 0.9}
  races:
    - {A: 100, B: 200, C: 300}
    - {A: 100, B: 100, C: 100}
  points: {A: 0.9 1.967, B: 2 1.967, C: 3 1.967}

- name: A time limit is on elapsed time, and a boat right on it counts
  rule: 35, TLE
  working: C would win on corrected time (1800.5) but sailed 3601 s. She scores entries + 1.
  ratings: {A: 1, B: 1, C: 0.5}
  races:
    - {A: 3000, B: 3600, C: 3601, with: {time_limit_s: 3600}}
  points: {A: 1, B: 2, C: 4}

- name: A finishing window runs from the first boat
  rule: 35, TLE
  working: >
    Race 1, A is within the limit, so the line is open until 3500 + 600. D cut the course and does not open it.
    Race 2, nobody is within the limit. TLE is set to finishers + 1, so 3 and 1.
  options: {code_points: {TLE: {basis: finishers, plus: 1}}}
  races:
    - {A: 3500, B: 4100, C: 4101, D: 100 NSC, with: {time_limit_s: 3600, finishing_window_s: 600}}
    - {A: 3601, B: 3700, C: 3800, D: 3900, with: {time_limit_s: 3600, finishing_window_s: 600}}
  places: {A: 1 -, B: 2 -, C: "- -", D: "- -"}
  points: {A: 1 1, B: 2 1, C: 3 1, D: 5 1}
