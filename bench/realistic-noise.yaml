# The default study, with the noise that fisheries have. Every size of noise here is assumed, and none is fitted.
name: South Georgia with realistic noise
scenario: ../scenarios/south-georgia.yaml
replicates: 100

set:
  estimators:
    - chapman
    - { method: integrated, year_classes: { years: [1995, 2008] } }

cases:
  - name: quiet

  - &fleet
    name: a restless fleet
    fishing.effort_cv: 0.8
    fishing.effort_autocorrelation: 0.6
    fishing.catchability_cv: 0.3
    fishing.catchability_autocorrelation: 0.3
    tagging.releases.per_haul: 5

  - &samples
    name: clumped samples
    observations.dispersion: { ages: 5, recaptures: 3 }

  - <<: [*fleet, *samples]
    name: all the noise
    fishing.misreporting: { cv: 0.1 }
    population.recruitment.autocorrelation: 0.5
    estimators:
      - chapman
      - { method: integrated, year_classes: { years: [1995, 2008] } }
      - { method: integrated, label: reweighted, reweighting: true, year_classes: { years: [1995, 2008] } }
