# Over 35 years, what do poorly mixed tags cost in catch, when do they endanger the stock, and how much do the spatial
# correction and a designed tagging programme win back? Run it with `isobath mse`. The closure and the moves are ours.
name: What poorly mixed tags cost the fishery
scenario: ../scenarios/south-georgia.yaml
replicates: 20

set:
  estimators:
    - { method: integrated, year_classes: &classes { years: [1995, 2008] } }
    - { method: integrated, label: corrected, year_classes: *classes, spatial_correction: { movement: estimated } }

management:
  until: 2049
  every_years: 2
  procedures: # all under CCAMLR's decision rule
    - { name: perfect knowledge, estimator: truth, rule: &rule { constant_catch: true } }
    - { name: usual assessment, estimator: integrated, rule: *rule }
    - { name: corrected assessment, estimator: corrected, rule: *rule }
    - name: designed tagging
      estimator: integrated
      rule: *rule
      tagging: # the zones that `isobath design` gives for today's effort and number of tags, scored over 2010 to 2014
        releases:
          max_tagged_share: 0.2
          # prettier-ignore
          zones:
            - { per_tonne: 0.62, boxes: [1, 2, 3, 4, 5, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77] }
            - { per_tonne: 9.5, boxes: [6, 7] }
            - { per_tonne: 0.076, boxes: [8, 9, 10] }
            - { per_tonne: 7.4, boxes: [11, 12, 13] }
            - { per_tonne: 2.8, boxes: [45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63] }

# prettier-ignore
cases:
  - name: the fleet carries on
  - name: a third of the boxes close
    management.future:
      - set: { closures: [{ boxes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26] }] }
  # In these two, a research vessel takes over the tagging, and works in the first half of the boxes.
  - name: the fleet partly leaves the tags
    management.tagging: &half
      releases: { per_tonne: 1, spread: density, boxes: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38] }
    management.future:
      - set:
          fishing.pattern_year: null
          fishing.effort: { thousand_hooks: 15415, spread: density, boxes: [27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77] }
  - name: the fleet wholly leaves the tags
    management.tagging: *half
    management.future:
      - set:
          fishing.pattern_year: null
          fishing.effort: { thousand_hooks: 15415, spread: density, boxes: [39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77] }
