# Does reweighting restore the coverage that clumped ages and recaptures take away, where nothing else is wrong?
name: Overdispersion and reweighting
scenario: ../scenarios/well-mixed.yaml
replicates: 300

set:
  estimators:
    - integrated
    - { method: integrated, label: reweighted, reweighting: true }

cases:
  - { name: none }
  - { name: five times the variance, observations.dispersion: { ages: 5, recaptures: 5 } }
