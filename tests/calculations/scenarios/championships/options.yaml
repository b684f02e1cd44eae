- name: her rank in each event, and a missed one scores the boats + 1
  working: Four boats in all, so a missed event is 5. A 1+2+5 = 8, B 2+1+3 = 6, C 3+5+1 = 9, D 5+3+2 = 10.
  stages: [{A: 1, B: 2, C: 3}, {B: 1, A: 2, D: 3}, {C: 1, D: 2, B: 3}]
  points: {A: 1 2 5, D: 5 3 2}
  standings: [1 B 6, 2 A 8, 3 C 9, 4 D 10]

- name: the best two count, and A8 breaks the ties
  working: >
    A keeps 1 and 2, B 2 and 1: both 3, with the same scores. In the last event B has 3 and A 5.
    C keeps 3 and 1 = 4, D 3 and 2 = 5.
  rules: {count_best: 2}
  stages: [{A: 1, B: 2, C: 3}, {B: 1, A: 2, D: 3}, {C: 1, D: 2, B: 3}]
  points: {A: 1 2 (5), B: 2 1 (3), C: 3 (5) 1}
  standings: [1 B 3, 2 A 3 A8.2, 3 C 4, 4 D 5]

- name: with fewer events than may count, all count
  working: A 1+2, B 2+1; B won the last.
  rules: {count_best: 5}
  stages: [{A: 1, B: 2}, {B: 1, A: 2}]
  standings: [1 B 3, 2 A 3 A8.2]

- name: a weight multiplies, a missed event too, and the worst weighted score goes
  working: >
    The second event counts double. A 1, 4, 2 drops 4. B 2, 2, 1 drops the earlier 2. C misses it: 4 x 2 = 8.
    A 1+2 = 3 and B 2+1 = 3 have the same scores; B won the last event.
  rules: {count_best: 2}
  stages: [{A: 1, B: 2, C: 3}, {B: 1, A: 2, with: {weight: 2}}, {B: 1, A: 2, C: 3}]
  points: {A: 1 (4) 2, B: (2) 2 1, C: 3 (8) 3}
  standings: [1 B 3, 2 A 3 A8.2, 3 C 6]

- name: a boat with too few races follows the others, whatever her score
  working: A won one event of 2 races, and needs 3. Her best score is 1, B's is 1 and C's 2.
  rules: {count_best: 1, minimum_races: 3}
  stages: [{A: 1, B: 2, C: 3, with: {races: 2}}, {B: 1, C: 2}]
  standings: [1 B 1, 2 C 2, "- A 1"]

- name: bonus points
  working: The table, then 7 + 6 = 13. Eight boats, so a missed event is place 9, which is 15.
  rules: {points: bonus}
  stages: [{A: 1, B: 2, C: 3, D: 4, E: 5, F: 6, G: 7}, {H: 1}]
  points: {A: 0 15, B: 3 15, C: 5.7 15, D: 8 15, E: 10 15, F: 11.7 15, G: 13 15, H: 15 0}

- name: bonus points for a tie, a penalty and a code
  working: >
    B and C share (3 + 5.7) / 2 = 4.35. A won and has a penalty that makes 2.2: 3 + 0.2 x (5.7 - 3) = 3.54.
    DNF scores 5 in her event, which is 10.
  rules: {points: bonus, per_race: true}
  stages:
    - A: {place: 1, points: 2.2, code: SCP, awarded: true}
      B: {place: 2, points: 2.5, tied: 2}
      C: {place: 2, points: 2.5, tied: 2}
      D: {points: 5, code: DNF}
  points: {A: 3.54, B: 4.35, C: 4.35, D: 10}

- name: percentage points, of which the highest total wins and the lowest is dropped
  working: >
    Of 3: 100, 66.7, 33.3. Of 16: 100, 15/16 = 93.75 so 93.8, and 12/16 = 75. Of 8: 100, 87.5.
    A 100 + 87.5 = 187.5, B 93.8 + 100 = 193.8, C 33.3 + 100 = 133.3.
  rules: {points: percentage, count_best: 2}
  stages:
    - {A: 1, B: 2, C: 3}
    - {C: 1, B: 2, A: 5, with: {entries: 16}}
    - {B: 1, A: 2, with: {entries: 8}}
  points: {A: 100 (75) 87.5, B: (66.7) 93.8 100, C: 33.3 100 (0)}
  standings: [1 B 193.8, 2 A 187.5, 3 C 133.3]

- name: where the highest wins, a tie goes to the highest score
  working: Of 4. A 100 + 50 and B 75 + 75 are both 150.
  rules: {points: percentage}
  stages: [{B: 2, A: 1, with: {entries: 4}}, {B: 2, A: 3, with: {entries: 4}}]
  standings: [1 A 150, 2 B 150 A8.1]

- name: Austrian points
  working: >
    log 10 = 1, log 5 = 0.69897, log 3.333 = 0.52288 and log 1 = 0 give 1101, 800, 624 and 101.
    log 4 = 0.60206 and log 2 = 0.30103 give 703 and 402, which count 1.5 times: 1054.5 and 603.
  rules: {points: austrian}
  stages:
    - {A: 1, B: 2, C: 3, D: 10, with: {entries: 10}}
    - {B: 1, C: 2, with: {entries: 4, weight: 1.5}}
  points: {A: 1101 0, B: 800 1054.5, C: 624 603, D: 101 0}
  standings: [1 B 1854.5, 2 C 1227, 3 A 1101, 4 D 101]

- name: in Austrian points a code scores nothing, redress counts as a place, and DNE stays
  working: Redress of 2.5 points among 10 is 101 + 1000 log 4 = 703. B must keep her 0 and drop her 1101.
  rules: {points: austrian, per_race: true, count_best: 1}
  stages:
    - {A: {points: 2.5, code: RDG, awarded: true}, B: {points: 11, code: DNE}, with: {entries: 10}}
    - {A: {points: 11, code: DNF}, B: 1, with: {entries: 10}}
  points: {A: 703 (0), B: 0 (1101)}

- name: a race that may not be discarded stays
  working: A drops her 2, because her 3 must stay.
  rules: {per_race: true, count_best: 2}
  stages: [{A: 1}, {A: 2}, {A: 3, with: {discardable: false, entries: 3}}]
  points: {A: 1 (2) 3}

- name: an average is of that event's other races in the championship, in its points
  working: >
    Of 4, first and second are 100 and 75. A averages (100 + 75) / 2 = 87.5, and the other event stays out.
    B leaves her DNC out and averages 75.
  rules: {points: percentage, per_race: true}
  stages:
    - {A: 1, B: 2, with: {entries: 4}}
    - {A: 2, with: {entries: 4}}
    - A: {points: 3, code: OOD, awarded: true, average: with-dnc}
      B: {points: 3, code: RDGa, awarded: true, average: without-dnc}
    - {A: 4, with: {entries: 4, event_id: 2}}
  points: {A: 100 75 87.5 25, B: 75 0 75 0}
