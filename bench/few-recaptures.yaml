# Petersen against Chapman as recaptures become few. Tags mix fully, so all bias is that of small samples.
name: Petersen and Chapman at few recaptures
scenario: ../scenarios/south-georgia-static.yaml
replicates: 10000

set:
  years: [2003, 2004]
  movement: { model: mixed }
  population.deaths: independent
  fishing: { effort: { spread: area, thousand_hooks: 16000 }, years: [2004, 2004] } # takes 11% of every box
  tagging.releases.years: [2003, 2003]
  estimators:
    - petersen # has no estimate where nothing is recaptured: those replicates count as failed
    - { method: chapman, zero_recaptures: use }
    - { method: chapman, label: chapman_without_zeros }

factors:
  tagging.releases.total: [1000, 300, 100, 50, 30, 10] # a tenth of them come back
