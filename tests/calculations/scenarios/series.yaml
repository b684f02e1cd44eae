- name: Of equal worst scores the earliest is discarded
  rule: A2.1
  working: A has 2, 1, 2. B has 1, 2, 1.
  options: {discards_from: [3]}
  races:
    - {A: 200, B: 100}
    - {A: 100, B: 200}
    - {A: 200, B: 100}
  points: {A: (2) 1 2, B: 1 (2) 1}
  standings: [1 B 2, 2 A 3]

- name: Discards follow the number of races sailed
  rule: A2.1, fault 9
  working: Four races reach the steps at 2 and 4, but not the one at 5.
  options: {discards_from: [2, 4, 5]}
  races:
    - {A: 200, B: 100}
    - {A: DNF, B: 100}
    - {A: 100, B: 200}
    - {A: 200, B: 100}
  points: {A: (2) (3) 1 2}

- name: DNE cannot be discarded
  rule: A2.1, 90.3(b)
  working: A keeps the 3 and drops her 2.
  options: {discards_from: [3]}
  races:
    - {A: DNE, B: 100}
    - {A: 200, B: 100}
    - {A: 100, B: 200}
  points: {A: 3 (2) 1}

- name: A double race that cannot be discarded
  rule: A2.1
  working: The last race gives 2 × 2 and 2 × 1. A drops a 1 and has 5; B drops a 2 and has 4.
  options: {discards_from: [3]}
  races:
    - {A: 100, B: 200}
    - {A: 100, B: 200}
    - {A: 200, B: 100, with: {weight: 2, discardable: false}}
  points: {A: (1) 1 4, B: (2) 2 2}
  standings: [1 B 4, 2 A 5]

- name: A late entry is scored in every race and raises every DNC
  rule: A2.2, fault 6
  working: C first sails race 2. With three entries, DNC is 4 in race 1 too.
  races:
    - {A: 100, B: DNC}
    - {A: 100, B: 200, C: 300}
  points: {B: 4 2, C: 4 3}

- name: An entry that never sails counts by default
  rule: A5.2, fault 6
  working: Three entries, so 4.
  races:
    - {A: 100, B: DNF, C: DNC}
  points: {B: 4, C: 4}

- name: The committee leaves entries that never sailed out of the count
  rule: A5.2, fault 6
  working: Two entries count, so 3.
  options: {count_absent_entries: false}
  races:
    - {A: 100, B: DNF, C: DNC}
  points: {B: 3, C: 3}

- name: A guest gets a corrected time but takes nobody's place
  rule: fault 8
  working: G is fastest. A still wins, and DNF is 2 entries + 1.
  guests: [G]
  races:
    - {G: 50, A: 100, B: DNF}
  corrected: {G: 50}
  points: {G: "-", A: 1, B: 3}
  standings: [1 A 1, 2 B 3]

- name: A series tie goes to the better counted scores
  rule: A8.1
  working: All have 4. A and C count 1 and 3, B counts 2 and 2. C beat A in the last race.
  races:
    - {A: 100, B: 200, C: 300}
    - {A: 300, B: 200, C: 100}
  standings: [1 C 4, 2 A 4 A8.2, 3 B 4 A8.1]

- name: A discarded score plays no part in A8.1
  rule: A8.1, A8.2
  working: >
    A and B both count 1 and 2. A discards a 4 and B only a 3, which A8.1 ignores.
    In the last race A was better.
  options: {discards_from: [3]}
  races:
    - {A: DNF, B: 100, C: 200}
    - {A: 200, B: 300, C: 100}
    - {A: 100, B: 200, C: 300}
  standings: [1 A 3, 2 B 3 A8.2, 3 C 3 A8.2]

- name: A8.2 uses discarded scores, and steps back over a level race
  rule: A8.2
  working: >
    Both count 1, 1.5 and 2. They tie in race 4. In race 3 B's discarded 2.5 beats A's discarded 3,
    although A won the race before it.
  options: {discards_from: [4]}
  races:
    - {A: 200, B: 100}
    - {A: 100, B: 200}
    - {A: DNF, B: RDG 2.5}
    - {A: 100, B: 100}
  points: {A: 2 1 (3) 1.5, B: 1 2 (2.5) 1.5}
  standings: [1 B 4.5, 2 A 4.5 A8.2]

- name: A tie between boats with different numbers of DNCs
  rule: A8.1, fault 7
  working: >
    DNC is 5. A has 1, 5, 5 and B has 3, 3, 5, both 11. A's win decides;
    that she missed more races does not.
  races:
    - {A: 100, B: 300, C: 200, D: 400}
    - {B: 300, C: 100, D: 200}
    - {C: 100, D: 200}
  standings: [1 C 4, 2 D 8, 3 A 11, 4 B 11 A8.1]

- name: Boats still tied share the rank, and the next rank is skipped
  rule: A8
  working: A and B both have 1.5.
  races:
    - {A: 100, B: 100, C: 200}
  standings: [1 A 1.5, 1 B 1.5 unbroken, 3 C 3]
