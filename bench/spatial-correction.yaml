# How much of each estimator's bias does the spatial correction remove, and when does it do harm?
name: The spatial correction
scenario: ../scenarios/south-georgia.yaml
replicates: 100

set:
  estimators:
    - petersen
    - chapman
    - { method: integrated, year_classes: { years: [1995, 2008] } }
    - { method: petersen, label: petersen_corrected, spatial_correction: true }
    - { method: chapman, label: chapman_corrected, spatial_correction: true }
    - {
        method: integrated,
        label: integrated_corrected,
        spatial_correction: true,
        year_classes: { years: [1995, 2008] },
      }
    - { method: chapman, label: chapman_estimated, spatial_correction: { movement: estimated } }
    - {
        method: integrated,
        label: integrated_estimated,
        spatial_correction: { movement: estimated },
        year_classes: { years: [1995, 2008] },
      }
    - overlap

# The uncorrected model is fitted once for each way of tagging, since nothing else here changes it.
# The estimators that estimate the movement are told nothing of it in any case.
cases:
  - name: the true movement

  - &half
    name: half the true movement
    estimators.integrated: null
    estimators.petersen_corrected.spatial_correction: { distance_multiplier: 0.5 }
    estimators.chapman_corrected.spatial_correction: { distance_multiplier: 0.5 }
    estimators.integrated_corrected.spatial_correction: { distance_multiplier: 0.5 }
    estimators.overlap.distance_multiplier: 0.5

  - name: double the true movement
    estimators.integrated: null
    estimators.petersen_corrected.spatial_correction: { distance_multiplier: 2 }
    estimators.chapman_corrected.spatial_correction: { distance_multiplier: 2 }
    estimators.integrated_corrected.spatial_correction: { distance_multiplier: 2 }
    estimators.overlap.distance_multiplier: 2

  - &noisy
    name: noisy CPUE
    estimators.integrated: null
    observations.cpue.box_cv: 0.3

  - <<: *noisy
    name: smoothed noisy CPUE
    estimators.petersen_corrected.spatial_correction: { cpue_smoothing_years: 3 }
    estimators.chapman_corrected.spatial_correction: { cpue_smoothing_years: 3 }
    estimators.integrated_corrected.spatial_correction: { cpue_smoothing_years: 3 }
    estimators.overlap.cpue_smoothing_years: 3

  - name: hyperstable CPUE
    estimators.integrated: null
    observations.cpue.power: 0.5

  - name: tags by density
    tagging.releases.spread: density

  - <<: *half
    name: tags by density and half the true movement
    tagging.releases.spread: density

  - <<: *noisy
    name: tags by density and noisy CPUE
    tagging.releases.spread: density
