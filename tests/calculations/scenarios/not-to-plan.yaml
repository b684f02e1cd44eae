- name: The first boat opens the window even if she is disqualified or retires afterwards
  rule: 35, 90.3(a)
  working: >
    A alone is within the limit of 3600 s, so the line is open until 3500 + 600 = 4100.
    B and C are in time and move up to 1 and 2. D is a second late. Four entries, so a code is 5.
  races:
    - {A: 3500 DSQ, B: 3700, C: 4100, D: 4101, with: {time_limit_s: 3600, finishing_window_s: 600}}
    - {A: 3500 RET, B: 3700, C: 4100, D: 4101, with: {time_limit_s: 3600, finishing_window_s: 600}}
  points: {A: 5 5, B: 1 1, C: 2 2, D: 5 5}

- name: Disqualifying the first boat does not keep the line open for longer
  rule: "35"
  working: The window closes at 3000 + 600, not at 3400 + 600, so C is late. A code is 4.
  races:
    - {A: 3000 DSQ, B: 3400, C: 3900, with: {finishing_window_s: 600}}
  points: {A: 4, B: 1, C: 4}

- name: A boat that never started properly opens no window
  rule: 35, 30.4
  working: A was over the line and B should not have been racing. C opens it until 3400 + 600, so D is in time.
  races:
    - {A: 100 OCS, B: {is: 200, carried: {black_flag: true}}, C: 3400, D: 4000, with: {finishing_window_s: 600}}
  points: {A: 5, B: 5, C: 1, D: 2}

- name: A penalty in time counts before the rating, and never puts a boat outside the limit
  rule: 35, 44.3(c)
  working: >
    A sailed 3590 s, within the limit. With 120 s added she has 3710 × 0.9 = 3339, behind B's 3300.
    C sailed 3601 s, and redress in time does not bring her back inside.
  ratings: {A: 0.9, B: 1, C: 1}
  races:
    - {A: {is: 3590, time_adjustment_s: 120}, B: 3300, C: {is: 3601, time_adjustment_s: -600}, with: {time_limit_s: 3600}}
  corrected: {A: 3339, B: 3300, C: "-"}
  points: {A: 2, B: 1, C: 4}

- name: Redress in time changes her place, but not the window
  rule: 35, 64.3
  working: B gets 3200 − 300 = 2900 and wins. The window still closes at 3000 + 600, so C is in time.
  races:
    - {A: 3000, B: {is: 3200, time_adjustment_s: -300}, C: 3600, with: {finishing_window_s: 600}}
  points: {A: 2, B: 1, C: 3}

- name: A Z flag stays through a restart, and can be earned again
  rule: 30.2, 36
  working: Four entries, so DNF is 5 and 20% is 1. A has 1 + 1. B has 2 + 1 + 1. D did not finish and has 5, no more.
  races:
    - {A: {is: 100, carried: {z_flags: 1}}, B: {is: 200 ZFP, carried: {z_flags: 1}}, C: 300, D: {is: DNF, carried: {z_flags: 1}}}
  points: {A: 2, B: 4, C: 3, D: 5}

- name: A black-flagged boat stays BFD, and is DNE if she sails the restart
  rule: 30.4, A2.1
  working: >
    A code is 5. A stayed out and discards her BFD. B finished and C retired, so both took part:
    their 5 stands, and they discard their other race.
  options: {discards_from: [2]}
  races:
    - {A: 100, B: 200, C: 300, D: 400}
    - {A: {is: DNC, carried: {black_flag: true}}, B: {is: 100, carried: {black_flag: true}}, C: {is: RET, carried: {black_flag: true}}, D: 400}
  points: {A: 1 (5), B: (2) 5, C: (3) 5, D: (4) 1}

- name: Several penalties add up, each rounded by itself, and stop at DNF
  rule: 44.3(c)
  working: >
    Six entries, so DNF is 7. A has 1 + 1.4 (20%) + 0.4 (5% is 0.35) + 0.5 = 3.3. B has 2 + 3.5 + 3.5, so 7.
    C takes two penalties of 60 s: 420 s puts her behind D, and costs no points besides.
  races:
    - A: {is: 100 SCP, penalties: [{percent: 5}, {code: DPI, points: 0.5}]}
      B: {is: 200, penalties: [{percent: 50}, {percent: 50}]}
      C: {is: 300, penalties: [{seconds: 60}, {seconds: 60}]}
      D: 400
      E: 500
      F: 600
  points: {A: 3.3, B: 7, C: 4, D: 3, E: 5, F: 6}

- name: Coming to the start is a fact of its own
  rule: A5.3
  working: >
    Race 1, C gets redress but stayed ashore: A and B came, so DNF is 3. Race 2, C came and so did D,
    on duty in her own boat: 4 + 1.
  options: {non_finishers: starting-area, code_points: {OOD: {basis: fixed, plus: 2}}}
  races:
    - {A: 100, B: DNF, C: {is: RDG 2, came_to_start: false}, D: DNC}
    - {A: 100, B: DNF, C: RDG 2, D: {is: OOD, came_to_start: true}}
  points: {B: 3 5, C: 2 2, D: 5 2}

- name: An average can leave out DNCs, or use chosen races
  rule: A9
  working: >
    A code is 4. A has 1, DNC and 2: without the DNC 1.5, where it would be 2.3.
    B's average of races 2 and 3 is 1, where all three would give 1.3. C's is the plain (3 + 2 + 3) / 3 = 2.7.
  races:
    - {A: 100, B: 200, C: 300}
    - {B: 200, C: 300}
    - {A: 200, B: 100, C: 300}
    - {A: {is: RDGa, average_without_dnc: true}, B: {is: RDGa, average_of: [2, 3]}, C: RDGa}
  points: {A: 1 4 2 1.5, B: 2 1 1 1, C: 3 2 3 2.7}

- name: A club leaves DNCs out of every average
  rule: A9, OOD
  working: A has 1 and a DNC of 3. Her duty scores 1, not 2.
  options: {average_without_dnc: true}
  races:
    - {A: 100, B: 200}
    - {B: 200}
    - {A: OOD, B: 200}
  points: {A: 1 3 1}

- name: Rounding to the second can tie boats that finer rounding parts
  rule: A3
  working: 3602 × 0.8 = 2881.6 and 3603 × 0.8 = 2882.4 both round to 2882, but not to a tenth.
  ratings: {A: 0.8, B: 0.8}
  options: {time_decimals: 1}
  races:
    - {A: 3602, B: 3603}
  corrected: {A: 2881.6, B: 2882.4}
  points: {A: 1, B: 2}
