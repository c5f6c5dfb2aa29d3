# Does the correction hold when it is told nothing of how fish move, whatever they do?
name: Movement estimated from the recaptures
scenario: ../scenarios/south-georgia.yaml
replicates: 200

set:
  estimators:
    - chapman
    - { method: integrated, year_classes: { years: [1995, 2008] } }
    - { method: chapman, label: chapman_corrected, spatial_correction: { movement: estimated } }
    - {
        method: integrated,
        label: integrated_corrected,
        spatial_correction: { movement: estimated },
        year_classes: { years: [1995, 2008] },
      }

cases:
  - name: published movement
  - { name: half the distances, movement.distance_multiplier: 0.5 }
  - { name: twice the distances, movement.distance_multiplier: 2 }
  - { name: noisy CPUE, observations.cpue.box_cv: 0.3 }
  - { name: a tenth of the tags, tagging.releases.per_tonne: 0.1 }
  - { name: a fleet that shifts, fishing.effort_cv: 0.8, fishing.effort_autocorrelation: 0.7 }
  - { name: tags by density, tagging.releases.spread: density }
  - name: old fish move farther
    movement.by_age: [{ from_age: 1, distance_multiplier: 0.5 }, { from_age: 12, distance_multiplier: 2 }]
  - name: a mixture of stayers and roamers
    population.sexes: [{ name: stayers }, { name: roamers }]
    movement.by_age: [{ sex: stayers, distance_multiplier: 0.25 }, { sex: roamers, distance_multiplier: 4 }]
