# The same correction on cells, where fish move deeper and farther as they age, and where much ground is never fished.
name: Movement estimated on the Ross Sea grid
scenario: ../scenarios/ross-sea-grid.yaml
replicates: 40

set:
  recapture: sampled
  observations: { length_bins_cm: { from: 30, to: 200, width: 10 }, ages_per_year: 500 }
  estimators:
    - chapman
    - integrated
    - { method: chapman, label: chapman_corrected, spatial_correction: { movement: estimated } }
    - { method: integrated, label: integrated_corrected, spatial_correction: { movement: estimated } }

cases:
  - &all
    name: all cells fished unevenly
    fishing.catch_by_box: null
    fishing.effort: { thousand_hooks: 10000, spread: area }
    fishing.effort_cv: 1.5
    fishing.effort_autocorrelation: 0.9
    fishing.catch_t: 3000
    tagging.releases: { per_tonne: 1, years: [2001, 2011] }
  - {
      <<: *all,
      name: effort follows the fish,
      fishing.effort_cv: 0,
      fishing.effort_autocorrelation: 0,
      fishing.follows_fish: 1,
    }
  - name: the cells really fished
  - name: the same with a tenth of the density elsewhere
    estimators.chapman_corrected.spatial_correction: { movement: estimated, unfished_density: 0.1 }
    estimators.integrated_corrected.spatial_correction: { movement: estimated, unfished_density: 0.1 }
