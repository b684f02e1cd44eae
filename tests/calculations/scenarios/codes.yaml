- name: Every boat without a place scores entries + 1
  rule: A5.2, A10
  working: Thirteen entries, so 14. RAF is the old name of RET.
  races:
    - {A: 100, B: DNC, C: DNS, D: OCS, E: UFD, F: BFD, G: NSC, H: DNF, I: RET, J: DSQ, K: DNE, L: RAF, M: TLE}
  points: {A: 1, B: 14, C: 14, D: 14, E: 14, F: 14, G: 14, H: 14, I: 14, J: 14, K: 14, L: 14, M: 14}

- name: Those that came score the number that came + 1
  rule: A5.3
  working: Four of the five came, so 5. DNC stays 5 + 1.
  options: {non_finishers: starting-area}
  races:
    - {A: 100, B: DNF, C: DNS, D: OCS, E: DNC}
  points: {A: 1, B: 5, C: 5, D: 5, E: 6}

- name: A club sets the points per code
  rule: A5.3
  working: A, B and D started; A finished. DNF is 3 + 2, RET is 1 + 1, DNS is 10, and DNC is the 4 that came + 3.
  options:
    code_points:
      DNF: {basis: starters, plus: 2}
      RET: {basis: finishers, plus: 1}
      DNS: {basis: fixed, plus: 10}
      DNC: {basis: starting-area, plus: 3}
  races:
    - {A: 100, B: DNF, C: DNS, D: RET, E: DNC}
  points: {A: 1, B: 5, C: 10, D: 2, E: 7}

- name: Boats move up behind DSQ, RET and NSC, and back when one is reinstated
  rule: A6.1
  working: D is fourth home but first of those that count. Without A's code, A's time makes her first again.
  races:
    - {A: 100 DSQ, B: 200 RET, C: 300 NSC, D: 400}
    - {A: 100, B: 200 RET, C: 300 NSC, D: 400}
  corrected: {A: "- 100", D: 400 400}
  points: {A: 5 1, B: 5 5, C: 5 5, D: 1 2}

- name: Redress leaves the other boats' scores alone
  rule: A6.2, A9(c)
  working: B is given 1 point. A keeps her 1, and C stays third behind B's place.
  races:
    - {A: 100, B: 200 RDG 1, C: 300, D: RDG 2.5}
  points: {A: 1, B: 1, C: 3, D: 2.5}

- name: Redress as the average of all other races, before discards, 0.05 up
  rule: A9(a)
  working: (1 + 1 + 1 + 2) / 4 = 1.25, so 1.3. The 2 is in the average although it is discarded.
  options: {discards_from: [4]}
  races:
    - {A: 100, B: 200}
    - {A: RDGa, B: 200}
    - {A: 100, B: 200}
    - {A: 100, B: 200}
    - {A: 300, B: 200}
  points: {A: 1 1.3 1 1 (2)}

- name: Redress as the average of the earlier races
  rule: A9(b)
  working: (1 + 2 + 2) / 3 = 1.67, so 1.7. The later DNF plays no part. With no earlier race, C scores as DNF.
  races:
    - {A: 100, B: 200, C: RDGb}
    - {A: 300, B: 200}
    - {A: 300, B: 200}
    - {A: RDGb, B: 200}
    - {A: DNF, B: 200}
  points: {A: 1 2 2 1.7 4, C: 4 4 4 4 4}

- name: Duty scores her average, and one average never feeds another
  rule: A9, OOD
  working: (1 + 2) / 2 = 1.5 both times. On duty she did not come, so B's DNF is 1 + 1.
  options: {non_finishers: starting-area}
  races:
    - {A: 100, B: 200}
    - {A: OOD, B: DNF}
    - {A: 300, B: 200}
    - {A: RDGa, B: 200}
  points: {A: 1 1.5 2 1.5, B: 2 2 1 1}

- name: A club gives fixed points for duty
  rule: OOD
  working: As set.
  options: {code_points: {OOD: {basis: fixed, plus: 2}}}
  races:
    - {A: 100}
    - {A: OOD, B: 100}
  points: {A: 1 2}

- name: Penalties add 20% of DNF or stated points, never past DNF
  rule: 44.3(c), 30.2, DPI
  working: >
    Six entries, so DNF is 7 and 20% is 1.4. A 1 + 1.4. B 2 + 1.4. C 3 + 0.5. D is unchanged.
    E 5 + 1.5. F 6 + 1.4 stops at 7.
  races:
    - {A: 100 SCP, B: 200 ZFP, C: 300 SCP 0.5, D: 400, E: 500 DPI 1.5, F: 600 SCP}
  places: {A: 1, B: 2, C: 3, D: 4, E: 5, F: 6}
  points: {A: 2.4, B: 3.4, C: 3.5, D: 4, E: 6.5, F: 7}

- name: A penalty is rounded to a tenth, 0.05 up
  rule: 44.3(c)
  working: 15% of 3 is 0.45, so 0.5.
  options: {penalty_percent: 15}
  races:
    - {A: 100 SCP, B: 200}
  points: {A: 1.5, B: 2}

- name: Before 2025 a penalty was a whole number
  rule: 44.3(c)
  working: 20% of 3 is 0.6, so 1.
  options: {penalty_decimals: 0}
  races:
    - {A: 100 ZFP, B: 200}
  points: {A: 2, B: 2}
