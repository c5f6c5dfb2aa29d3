# What it costs to assume the wrong natural mortality, tag loss or detection, where nothing else is wrong.
name: Wrong M, tag loss and detection
scenario: ../scenarios/well-mixed.yaml
replicates: 200

set: # the truth, with M at 0.13
  tagging.tag_loss: 0.05
  tagging.detection: 0.9
  estimators: [chapman, integrated]

cases: # what both estimators assume
  - name: true rates
  - { name: M of 0.10, estimators.*.natural_mortality: 0.10 }
  - { name: M of 0.16, estimators.*.natural_mortality: 0.16 }
  - { name: no tag loss, estimators.*.tag_loss: 0 }
  - { name: tag loss of 0.10, estimators.*.tag_loss: 0.10 }
  - { name: full detection, estimators.*.detection: 1 }
  - { name: detection of 0.8, estimators.*.detection: 0.8 }
