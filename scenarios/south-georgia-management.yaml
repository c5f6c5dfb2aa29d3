# What do five ways of setting the catch do to the default South Georgia stock? Run it with `isobath mse`.
# The rates and the ramp are ours. docs/management.md explains each key.
name: Managing South Georgia
scenario: south-georgia.yaml
replicates: 100

management:
  until: 2049
  every_years: 2
  procedures:
    - name: perfect knowledge
      estimator: truth
      rule: &ramp { harvest_rate: 0.045, ramp: { zero_at: 0.2, full_at: 0.5 } }
    - name: integrated, ramp
      estimator: integrated
      rule: *ramp
    - name: integrated, constant catch # CCAMLR's decision rule
      estimator: integrated
      rule: { constant_catch: true }
    - name: tags alone # as in Subarea 48.4
      estimator: chapman
      rule: { harvest_rate: 0.038, mean_years: 5 }
      max_change: 0.2
    - name: no change
      rule: { catch_t: 4400 }
